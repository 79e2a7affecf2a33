//! What lasts between commands, as persistent values.

mod definitions;
mod groups;
mod history;
mod journal;
mod pointer;
mod recipe;
mod sharing;
mod ties;
mod world;

pub use definitions::{Constant, Definitions};
pub use groups::Group;
pub use history::{History, Mode, State};
pub use journal::{Entry, FORMAT_VERSION, Subject};
pub use pointer::{Accepted, Pointer};
pub use recipe::{Body, Closure, Environment, Feature, Named, Origin, Recipe};
pub use sharing::{Key, Shared};
pub use ties::{Bond, Drive, Joint, Tie, is_same_motion};
pub use world::{Component, Membership, World};

/// The one place that names the persistent map.
type Map<V> = im::HashMap<crate::syntax::Symbol, V, rustc_hash::FxBuildHasher>;
