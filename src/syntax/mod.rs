//! Text to forms with spans, and back; diagnostics.
//!
//! Bytes become a [`Source`], which the reader turns into [`Form`]s that remember where they were written. Anything
//! that goes wrong later points back at a form. A [`Datum`] is the same kind of tree without a past: an answer.

mod data;
mod decode;
mod error;
mod form;
mod number;
mod print;
mod read;
mod render;
mod source;
mod suggest;
mod symbol;
mod typography;
mod unit;

pub use data::Value as Datum;
pub use decode::{MAX_SOURCE_BYTES, decode};
pub use error::{Error, ErrorKind, Result};
pub use form::{Form, Kind};
pub use number::{round_to_digits, show_decimals, show_mass, show_number, spell_number};
pub use print::{LINE_WIDTH, columns, lay_out, listing};
pub use read::read;
pub use source::{Provenance, Source, Span};
pub use suggest::{did_you_mean, nearest};
pub use symbol::Symbol;
pub(crate) use symbol::symbol;
pub use typography::{DASHES, SOFT_HYPHEN, is_blank, is_invisible};
pub use unit::Unit;

/// Runs one level of a recursion, on a fresh stack segment if this one is nearly used up.
pub fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 * 1024, 4 * 1024 * 1024, work)
}
