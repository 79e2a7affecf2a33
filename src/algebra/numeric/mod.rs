//! Formulas put to numbers: guaranteed ranges, the search for points that meet conditions, and equation solving.
//!
//! An expression is compiled to a [`Tape`], which gives values, outward-rounded intervals and interval gradients.
//! One branch-and-bound search over those serves both for ranges and for proofs.

mod conditions;
mod interval;
mod least_squares;
mod minimize;
mod random;
mod range;
mod root;
mod tape;
#[cfg(test)]
mod tests;

pub use conditions::{Condition, Finding, Relation, find_point};
pub use interval::Interval;
pub use least_squares::{Equations, Unknown as SoughtValue, solve};
pub use minimize::Budget;
pub use random::Random;
pub use range::{Range, range};
pub use root::find_roots;
pub use tape::{Implicit, Space, Tape};
