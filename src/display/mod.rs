//! What the viewer is told of a model: its bodies, its sliders, and the facts about a part.
//!
//! A [`Display`] remembers what one page has been sent. As in Agin's display, only what has changed is sent again.

mod bodies;
mod details;
mod meshes;
mod reloading;
mod scene;
mod sliders;

pub use details::{details, parts};
pub use reloading::carry_over;
pub use scene::{Display, Wishes};
