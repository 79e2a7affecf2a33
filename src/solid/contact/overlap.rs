//! The volume that two lumps share.

use nalgebra::Matrix4;

use super::convex::convex_overlap;
use super::sweep::may_cross;
use crate::solid::boolean::{Operation, combine};
use crate::solid::{Lump, SolidError, Work};

/// How deep into each other two lumps may be and still only touch: a billionth of the smaller, or what rounding
/// may have moved them by.
pub fn touching_depth(a: &Lump, b: &Lump) -> f64 {
    let size = a.size().min(b.size());
    let reach = [a, b].map(|lump| lump.placement.column(3).amax() + lump.size());
    (1e-10 * reach[0].max(reach[1])).clamp(1e-9 * size, 1e-6 * size) + a.placed_rounding() + b.placed_rounding()
}

/// Whether their cores cross, or one is within the other. The answer is never wrongly no.
pub fn may_overlap(a: &Lump, b: &Lump, depth: f64) -> bool {
    let is_within = |inner: &Lump, outer: &Lump| {
        let Some(relative) = outer.placement.try_inverse().map(|inverse| inverse * inner.placement) else {
            return false;
        };
        let mut points = inner.polyhedron.core_points(depth / inner.stretch());
        points.any(|point| outer.polyhedron.contains(&relative.transform_point(&point)))
    };
    a.rough_bounds().meets(&b.rough_bounds())
        && (may_cross(a, &Matrix4::identity().into(), b, depth) || is_within(a, b) || is_within(b, a))
}

/// What they share, by a boolean. None if they are apart, or only touch.
fn intersection(a: &Lump, b: &Lump, work: &Work) -> Result<Option<Lump>, SolidError> {
    let depth = touching_depth(a, b);
    if !may_overlap(a, b, depth) {
        return Ok(None);
    }
    // A boolean is as fine as its first operand is small.
    let operands = if a.size() <= b.size() { [a, b] } else { [b, a] }.map(Lump::clone);
    Ok(combine(Operation::Intersection, &operands, work)?
        .filter(|shared| 3.0 * shared.volume() > depth * shared.area()))
}

/// It is 0 if they are apart, or only touch.
pub fn overlap(a: &Lump, b: &Lump, work: &Work) -> Result<f64, SolidError> {
    match convex_overlap(a, b, touching_depth(a, b)) {
        Some(volume) => Ok(volume),
        None => Ok(intersection(a, b, work)?.map_or(0.0, |shared| shared.volume())),
    }
}
