//! The data that the interpreter reads and makes. Nothing here evaluates.

mod bodies;
mod bundled;
mod chain;
mod finish;
mod geometry;
mod instance;
mod likeness;
mod procedure;
mod properties;
mod prototype;
mod value;

pub use bodies::{Body, Content, Region};
pub use bundled::bundled;
pub use chain::Chain;
pub use finish::{Color, Finish, MATERIALS, Material};
pub use geometry::{Child, Geometry, Mark, Role};
pub use instance::{Instance, Names, Spine};
pub use likeness::{Modifiers, resolve};
pub use procedure::{Procedure, Variables};
pub use properties::{PROPERTY_NAMES, Properties};
pub use prototype::{DEFAULT_FACETS, INHERITED, Name, Primitive, Prototype, Rank, slots};
pub use value::{Handle, Value};
