//! Whether solids overlap, by how much, how far apart they are, and whether they can meet as they move.
//!
//! Touching is not overlapping, and at most angles rounding makes two touching faces cross. So each solid is tested
//! by its *core*: the same mesh with every face moved a small depth inward. The cores of solids that touch are apart,
//! and those of solids that overlap either cross or lie one within the other.

mod collider;
mod convex;
mod distance;
mod overlap;
mod pieces;
mod sweep;
#[cfg(test)]
mod tests;
mod triangles;

pub use collider::Collider;
pub use convex::Convex;
pub use distance::distance;
pub use overlap::{may_overlap, overlap, touching_depth};
pub use pieces::{convex_pieces, corners_behind};
pub use sweep::{Sweep, may_cross};
pub use triangles::{line_through, nearest_on_triangle};
