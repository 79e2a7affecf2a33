//! The words of the world model: Comba's placement, GDP's relations and paths, and mechanisms.

mod admission;
mod crowds;
mod ending;
pub mod interference;
pub mod merging;
mod motion;
pub mod moving;
pub mod placing;
mod planning;
mod rebuilt;
pub mod relations;
mod rig;
mod robots;
pub mod selections;
mod sets;
mod upkeep;

pub use admission::admit;
pub use crowds::crowd_of_geometry;
pub use motion::Motion;
pub use rig::rig_instances;
pub use robots::export_robot;
