//! The interpreter.
//!
//! Each object being worked on has a [`Context`], whose dimensions are evaluated on demand and whose structure is
//! laid out on demand. *Building* a context forces all of it and yields a shared instance; a context can also be a
//! mere view of an instance that is already built. While a [`Derivation`] is under way, numbers carry formulas and
//! nothing is shared, because each variation in each instance is its own unknown.
//!
//! The built-in words are not here. The interpreter is handed a [`Vocabulary`] and calls back into it.

mod against;
mod arguments;
mod bounds;
mod build;
mod carrying;
mod context;
mod derivation;
mod description;
mod dimensions;
mod evaluate;
mod features;
mod finish;
mod guards;
mod interpreter;
mod joints;
mod layout;
mod making;
mod names;
mod opening;
mod paths;
mod patience;
mod points;
mod primitives;
mod roots;
mod scope;
mod session;
mod slips;
mod stacking;
mod structure;
mod twins;
mod unknowns;
mod variation;
mod vocabulary;
mod writing;

pub use crate::algebra::numeric::Relation;
pub use context::Object;
pub use derivation::{Derivation, Goal, How};
pub use guards::{Cause, Guard};
pub use interpreter::Interpreter;
pub use joints::JointMark;
pub use making::with_variables;
pub use names::Head;
pub use opening::{Choice, Opening, Point, Trial};
pub use primitives::{Curve, ImportedMesh};
pub use roots::sides_of;
pub use scope::Scope;
pub use session::{Answer, Event, Images, Screen, Session};
pub use structure::Builder;
pub use unknowns::{Spread, Unknowns};
pub use variation::VariationKind;
pub use vocabulary::{Call, ItemAction, Section, Vocabulary, Word};
