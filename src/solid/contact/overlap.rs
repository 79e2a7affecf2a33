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

/// Whether any shell of one's core is within the other.
fn is_within(inner: &Lump, outer: &Lump, depth: f64) -> bool {
    let Some(relative) = outer.placement.try_inverse().map(|inverse| inverse * inner.placement) else { return false };
    inner
        .polyhedron
        .core_points(depth / inner.stretch())
        .any(|point| outer.polyhedron.contains(&relative.transform_point(&point)))
}

fn may_cross_as_they_stand(a: &Lump, b: &Lump, depth: f64) -> bool {
    may_cross(a, &Matrix4::identity().into(), b, depth)
}

/// Whether their cores cross, or one is within the other. The answer is never wrongly no.
pub fn may_overlap(a: &Lump, b: &Lump, depth: f64) -> bool {
    a.rough_bounds().meets(&b.rough_bounds())
        && (may_cross_as_they_stand(a, b, depth) || is_within(a, b, depth) || is_within(b, a, depth))
}

/// It is 0 if they are apart, or only touch.
pub fn overlap(a: &Lump, b: &Lump, work: &Work) -> Result<f64, SolidError> {
    let depth = touching_depth(a, b);
    if let Some(volume) = convex_overlap(a, b, depth) {
        return Ok(volume);
    }
    // A boolean is as fine as its first operand is small.
    let [small, large] = if a.size() <= b.size() { [a, b] } else { [b, a] };
    if !may_cross_as_they_stand(small, large, depth) {
        match (is_within(small, large, depth), is_within(large, small, depth)) {
            (false, false) => return Ok(0.0),
            (true, false) if small.polyhedron.topology().shells == 1 => return Ok(small.volume()),
            _ => {}
        }
    }
    let shared = combine(Operation::Intersection, &[small.clone(), large.clone()], work)?;
    Ok(shared.filter(|shared| 3.0 * shared.volume() > depth * shared.area()).map_or(0.0, |shared| shared.volume()))
}
