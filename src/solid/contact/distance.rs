//! The least distance between two lumps.

use super::overlap::{may_overlap, touching_depth};
use super::triangles::{across, between_triangles};
use crate::solid::{Bounds, Lump};

/// The distance, or `within` if that is less. It is 0 if they touch or overlap.
pub fn distance(a: &Lump, b: &Lump, within: f64) -> f64 {
    let depth = touching_depth(a, b);
    if may_overlap(a, b, depth) {
        return 0.0;
    }
    // In the second one's own frame its boxes stay tight, and where that is rigid distances are the same.
    let view = b.placement.try_inverse().filter(|_| b.is_rigid());
    let [a, b] = [a, b].map(|lump| view.map_or_else(|| lump.clone(), |view| lump.moved(&view)));
    let corners =
        |lump: &Lump, index| lump.polyhedron.mesh.corners(index).map(|corner| lump.placement.transform_point(&corner));
    let at_least = |own: &Bounds, other: &Bounds| {
        own.transformed(&a.placement).gap(&other.transformed(&b.placement)) * (1.0 + 1e-12)
    };
    let least = a.polyhedron.collider().triangles.least_of_pairs(
        &b.polyhedron.collider().triangles,
        within,
        at_least,
        |own, other, least| {
            let pair = [corners(&a, own), corners(&b, other)];
            let is_far = |[own, other]: [usize; 2]| {
                let normal = across(&pair[own]).try_normalize(0.0).unwrap_or_default();
                let heights = pair[other].map(|corner| (corner - pair[own][0]).dot(&normal));
                heights.iter().all(|height| *height >= least) || heights.iter().all(|height| *height <= -least)
            };
            match is_far([0, 1]) || is_far([1, 0]) {
                true => least,
                false => Some(between_triangles(&pair[0], &pair[1])).filter(|gap| *gap > 4.0 * depth).unwrap_or(0.0),
            }
        },
    );
    least.min(within)
}
