//! Union, difference and intersection, in which faces that are meant to be flush are flush.
//!
//! A kernel sees two faces that differ by rounding as a very thin wall, and at most angles no choice of doubles can
//! make them equal. So planes that nearly coincide across the operands are first made one ([`flush`]), and each face
//! is nudged by a hair to the side that its operation means: a hole a little out through the face
//! that it is flush with, two pieces a little into each other. The kernel then finds the topology in general
//! position. Afterwards every vertex goes back onto its true planes, which leaves the hair-wide faces with no width,
//! and they are collapsed. No trace of the nudge stays in a measure.
//!
//! Every result is checked against the operands' planes and volumes. One that fails is tried again with other
//! nudges, and then is an error.
//!
//! Holes that run through a prism need none of this, and are cut in two dimensions ([`drill`]). A crowd of
//! convex pieces is nudged likewise, but has a quicker way to its topology ([`seams`]).

mod crowd;
mod drill;
mod flush;
mod kernel;
mod seams;
mod snap;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use nalgebra::{Matrix4, Point3};

pub use drill::{Prism, drill};
pub use flush::ASKEW;
pub use kernel::Brake;

use self::flush::{Faces, NUDGES};
use super::polyhedron::{Lump, Polyhedron};
use super::{Bounds, Mesh, SolidError, Work};
use crate::syntax::round_to_digits;

/// The most triangles that go into one boolean.
pub const MAX_OPERAND_TRIANGLES: usize = 4_000_000;

/// The kernel is quadratic in the pieces that lie over one another, so a union of more is done by halves.
const MAX_UNITED_AT_ONCE: usize = 512;

/// Of the first operand with all the others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operation {
    Union,
    Difference,
    Intersection,
}

/// A mesh whose `surfaces` are for now indices into [`Faces`].
type Faceted = Mesh;

/// None if nothing is left.
pub fn combine(operation: Operation, operands: &[Lump], work: &Work) -> Result<Option<Lump>, SolidError> {
    let Some(first) = operands.first() else { return Ok(None) };
    if operands.iter().map(|lump| lump.polyhedron.mesh.triangles.len()).sum::<usize>() > MAX_OPERAND_TRIANGLES {
        return Err(SolidError::TooMany { what: "triangles in pieces that touch", limit: MAX_OPERAND_TRIANGLES });
    }
    let frame = working_frame(first);
    let placed = operands;
    let mut operands: Vec<Lump> = operands.iter().map(|lump| relative(lump, &frame)).collect();
    snap::snap(&mut operands);
    let rounding = operands.iter().map(Lump::placed_rounding).fold(0.0, f64::max);
    let (faces, meshes) = Faces::of(operation, &operands);
    let checked = |result: Faceted| {
        if !result.is_watertight() || !faces.bears_out(&result) {
            return Err(SolidError::Kernel("its result leaks, or strays from the faces of the pieces".to_owned()));
        }
        let result = faces.finish(result);
        check_volume(operation, &operands, result.as_deref().map_or(0.0, |result| result.moments().mass))?;
        if let (Operation::Union, Some(result)) = (operation, &result) {
            check_shells(&operands, result, 1000.0 * faces.hair)?;
        }
        Ok(result.map(|polyhedron| Lump { polyhedron, placement: frame, rounding }))
    };
    if let Some(Ok(result)) = seams::combine(operation, &operands, &meshes, &faces, work).map(checked) {
        return Ok(result);
    }
    if operation == Operation::Union && placed.len() > MAX_UNITED_AT_ONCE {
        return unite_by_halves(placed, work);
    }
    // The first operand of a difference or an intersection is not like the others.
    let apart = usize::from(operation != Operation::Union);
    let sets = crowd::sets_apart(&operands[apart..], 1e4 * faces.hair)
        .into_iter()
        .map(|set| set.into_iter().map(|index| index + apart).collect());
    let operand = |index: usize| (&meshes[index], crowd::longest_edge(&operands[index], operands.len()));
    let sets: Vec<Vec<_>> =
        (0..apart).map(|first| vec![first]).chain(sets).map(|set| set.into_iter().map(operand).collect()).collect();
    let attempt = |nudge| checked(kernel::combine(operation, &sets, &faces, nudge, work)?);
    let [first, others @ ..] = NUDGES;
    others.into_iter().fold(attempt(first), |outcome, nudge| {
        if matches!(outcome, Err(SolidError::Kernel(_))) { attempt(nudge) } else { outcome }
    })
}

fn unite_by_halves(lumps: &[Lump], work: &Work) -> Result<Option<Lump>, SolidError> {
    let (mut lumps, centre) = (lumps.to_vec(), |lump: &Lump| lump.rough_bounds().centre());
    let axis = Bounds::of_points(lumps.iter().map(centre)).map_or(0, |bounds| bounds.size().imax());
    lumps.sort_by(|a, b| centre(a)[axis].total_cmp(&centre(b)[axis]));
    let (low, high) = lumps.split_at(lumps.len() / 2);
    let (low, high) = rayon::join(|| combine(Operation::Union, low, work), || combine(Operation::Union, high, work));
    combine(Operation::Union, &Vec::from_iter(low?.into_iter().chain(high?)), work)
}

/// Of some lumps and some loose points. None if it has no volume.
pub fn hull(lumps: &[Lump], points: &[Point3<f64>]) -> Result<Option<Lump>, SolidError> {
    if lumps.is_empty() && points.len() < 4 {
        return Ok(None);
    }
    let frame = lumps.first().map_or_else(Matrix4::identity, working_frame);
    if points.len() + lumps.iter().map(|lump| lump.polyhedron.mesh.vertices.len()).sum::<usize>()
        > MAX_OPERAND_TRIANGLES
    {
        return Err(SolidError::TooMany { what: "corners in a hull", limit: MAX_OPERAND_TRIANGLES });
    }
    let place = |lump: Lump| {
        lump.polyhedron.mesh.vertices.iter().map(|vertex| lump.placement.transform_point(vertex)).collect::<Vec<_>>()
    };
    let inverse = frame.try_inverse().unwrap_or_else(Matrix4::identity);
    let loose = points.iter().map(|point| inverse.transform_point(point));
    let mut mesh = kernel::hull(lumps.iter().map(|lump| relative(lump, &frame)).flat_map(place).chain(loose))?;
    if lumps.is_empty() {
        mesh = mesh.without_shells_thinner_than(mesh.bounds().map_or(0.0, |bounds| 1e-9 * bounds.size().max()));
    }
    mesh.find_surfaces();
    let rounding = lumps.iter().map(Lump::placed_rounding).fold(0.0, f64::max);
    Ok(Polyhedron::new(Arc::new(mesh), None).map(|polyhedron| Lump { polyhedron, placement: frame, rounding }))
}

/// The convex hull of some points. Its triangles all have one surface.
pub fn hull_of_points(points: &[Point3<f64>]) -> Result<Mesh, SolidError> {
    kernel::hull(points.iter().copied())
}

/// The first operand's own frame, unless that is stretched. However a body is turned, its booleans are the same.
fn working_frame(first: &Lump) -> Matrix4<f64> {
    if first.is_rigid() {
        return first.placement;
    }
    Matrix4::new_translation(&first.placement.column(3).xyz())
}

/// A lump as seen from a frame, with quarter turns and round distances exact again.
fn relative(lump: &Lump, frame: &Matrix4<f64>) -> Lump {
    let mut placement = frame.try_inverse().unwrap_or_else(Matrix4::identity) * lump.placement;
    let distance = frame.column(3).xyz().amax().max(lump.placement.column(3).xyz().amax());
    for (column, mut entries) in placement.column_iter_mut().enumerate() {
        let noise = 4e-15 * if column == 3 { distance } else { entries.amax() };
        for entry in entries.iter_mut().take(3).filter(|entry| entry.fract() != 0.0) {
            let round = if entry.abs() <= noise { 0.0 } else { round_to_digits(*entry, 9) };
            *entry = if (round - *entry).abs() <= noise { round } else { *entry };
        }
    }
    Lump { placement, ..lump.clone() }
}

/// The kernel can drop from a union a crumb that barely touches another piece, which the volume does not show.
fn check_shells(operands: &[Lump], union: &Polyhedron, depth: f64) -> Result<(), SolidError> {
    for lump in operands.iter().filter(|lump| lump.polyhedron.topology().shells > 1) {
        let is_lost = |point: &Point3<f64>| {
            !union.contains(&lump.placement.transform_point(point)) && lump.polyhedron.contains(point)
        };
        if lump.polyhedron.mesh.points_within_shells(depth / lump.stretch()).iter().any(is_lost) {
            return Err(SolidError::Kernel("its result lacks one of the pieces".to_owned()));
        }
    }
    Ok(())
}

/// The kernel can go wrong without saying so, and most such results have a volume that the operands rule out.
fn check_volume(operation: Operation, operands: &[Lump], volume: f64) -> Result<(), SolidError> {
    let volumes: Vec<f64> = operands.iter().map(Lump::volume).collect();
    let (first, others) = (volumes[0], volumes[1..].iter().sum::<f64>());
    let (least, most) = match operation {
        Operation::Union => (volumes.iter().copied().fold(0.0, f64::max), first + others),
        Operation::Difference => (first - others, first),
        Operation::Intersection => (0.0, first.min(others)),
    };
    let slack = 1e-6 * first.max(most);
    if (least.max(0.0) - slack..=most + slack).contains(&volume) {
        return Ok(());
    }
    Err(SolidError::Kernel(format!("its result has a volume of {volume}, where the pieces allow {least} to {most}")))
}
