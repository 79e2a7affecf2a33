//! A polyhedron as convex pieces, by dividing space with the planes of its own faces.

use nalgebra::{Point3, Vector3};

use crate::solid::polyhedron::{Plane, Polyhedron};
use crate::solid::{Bounds, SolidError, Work};

/// How many faces are tried for each division.
const CANDIDATES: usize = 12;

#[derive(Clone)]
struct Face {
    plane: Plane,
    corners: Vec<Point3<f64>>,
}

/// Whether any of a face is in front of a plane, and whether any is behind it.
fn sides(face: &Face, plane: &Plane, slack: f64) -> (bool, bool) {
    let heights = || face.corners.iter().map(|corner| plane.height(corner));
    (heights().any(|height| height > slack), heights().any(|height| height < -slack))
}

/// A plane with nothing in front of it divides nothing. Failing that, the best cuts few faces and parts them evenly.
fn divider(faces: &[Face], slack: f64) -> Option<Plane> {
    let cost = |plane: &Plane| {
        let (mut before, mut behind, mut cut) = (0_usize, 0_usize, 0);
        for face in faces {
            match sides(face, plane, slack) {
                (true, true) => cut += 1,
                (true, false) => before += 1,
                (false, true) => behind += 1,
                (false, false) => {}
            }
        }
        if before + cut == 0 { 0 } else { 1 + 4 * cut + before.abs_diff(behind) }
    };
    faces.iter().step_by(faces.len().div_ceil(CANDIDATES).max(1)).map(|face| face.plane).min_by_key(cost)
}

/// The corners of what there is of a box behind all of some planes.
pub fn corners_behind<'a>(planes: impl Iterator<Item = &'a Plane>, bounds: &Bounds) -> Vec<Point3<f64>> {
    let (centre, reach, mut spare) = (bounds.centre(), bounds.size().norm(), Vec::new());
    let wall = |(axis, sign): (usize, f64)| Plane {
        normal: Vector3::ith(axis, sign),
        offset: sign * centre[axis] + bounds.size()[axis] / 2.0,
    };
    let walls = (0..3).flat_map(|axis| [(axis, 1.0), (axis, -1.0)]).map(wall);
    let mut faces: Vec<Face> = Vec::new();
    for (index, plane) in walls.chain(planes.copied()).enumerate() {
        if index >= 6 && !faces.iter().any(|face| sides(face, &plane, 1e-12 * reach).0) {
            continue;
        }
        let middle = centre - plane.normal * plane.height(&centre);
        let along = plane.normal.cross(&Vector3::ith(plane.normal.iamin(), 1.0)).normalize() * 2.0 * reach;
        let across = plane.normal.cross(&along);
        let mut corners = vec![middle + along, middle + across, middle - along, middle - across];
        for face in &mut faces {
            face.plane.clip(&mut corners, &mut spare);
            plane.clip(&mut face.corners, &mut spare);
        }
        faces.push(Face { plane, corners });
        faces.retain(|face| !face.corners.is_empty());
    }
    let mut corners: Vec<Point3<f64>> = Vec::new();
    for corner in faces.into_iter().flat_map(|face| face.corners) {
        if corners.iter().all(|known| (known - corner).amax() > 1e-11 * reach) {
            corners.push(corner);
        }
    }
    corners
}

/// The corners of each piece. None if there would be more than `most` pieces.
pub fn convex_pieces(
    polyhedron: &Polyhedron,
    most: usize,
    work: &Work,
) -> Result<Option<Vec<Vec<Point3<f64>>>>, SolidError> {
    let (planes, bounds) = (polyhedron.planes(), polyhedron.bounds);
    let (reach, mut cells, mut spare) = (bounds.size().norm(), Vec::new(), Vec::new());
    let faces = polyhedron.mesh.triangle_corners().zip(&planes.of_triangle);
    let faces = faces.map(|(corners, &plane)| Face { plane: planes.all[plane as usize], corners: corners.into() });
    let mut pending =
        vec![(faces.filter(|face| face.plane.normal != Vector3::zeros()).collect::<Vec<_>>(), Vec::new())];
    while let Some((faces, mut walls)) = pending.pop() {
        work.check()?;
        // A cell without faces is always one that is behind the last, and so is solid.
        let Some(plane) = divider(&faces, 1e-10 * reach) else {
            cells.push(walls);
            if cells.len() > most {
                return Ok(None);
            }
            continue;
        };
        let (mut before, mut behind) = (Vec::new(), Vec::new());
        for mut face in faces {
            match sides(&face, &plane, 1e-10 * reach) {
                (true, true) => {
                    let mut front = face.clone();
                    plane.flipped().clip(&mut front.corners, &mut spare);
                    plane.clip(&mut face.corners, &mut spare);
                    before.push(front);
                    behind.push(face);
                }
                (true, false) => before.push(face),
                (false, true) => behind.push(face),
                // One that faces the other way has solid in front of the plane, and must go on to say so.
                (false, false) if face.plane.normal.dot(&plane.normal) < -0.5 => before.push(face),
                (false, false) => {}
            }
        }
        pending.extend((!before.is_empty()).then(|| (before, [&walls[..], &[plane.flipped()]].concat())));
        walls.push(plane);
        pending.push((behind, walls));
    }
    // The latest walls are the tightest, and leave the others least to do.
    let pieces = cells.iter().map(|walls| corners_behind(walls.iter().rev(), &bounds));
    Ok(Some(pieces.filter(|corners| corners.len() > 3).collect()))
}
