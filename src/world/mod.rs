//! Bodies among one another: clashes, motion, paths, stable poses and fitting. Nothing here knows of the language.

mod crowd;
mod enclosure;
mod feature;
pub mod fit;
mod index;
mod joint_path;
mod linkage;
mod mechanism;
mod route;
pub mod stable;
mod stride;

pub use crowd::{Clash, Crowd};
pub use enclosure::Enclosure;
pub use feature::{FeatureKind, feature_near};
pub use index::Index;
pub use joint_path::{JOINT_ATTEMPTS, joint_path};
pub use linkage::{Link, Linkage};
pub use mechanism::{Mechanism, Mounted, Stop, between, crossing_depth};
pub use route::route;
