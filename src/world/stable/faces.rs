//! The flat faces of a convex hull, as seen from a point inside it.

use nalgebra::{Matrix3, Point3, Vector3};
use rustc_hash::FxHashMap;

use crate::solid::{Mesh, Plane, SolidError, hull_of_points};

/// Corners this close to a plane, as a fraction of the body's thickness that way, are on it. That is enough for
/// meshes that were stored in 32 bits.
const FLATNESS: f64 = 1e-6;

pub struct Face {
    /// Outward, and of unit length.
    pub normal: Vector3<f64>,
    /// The distance of its plane from the origin.
    pub height: f64,
    pub solid_angle: f64,
    pub edges: Vec<Edge>,
}

pub struct Edge {
    /// The face on its other side.
    pub neighbour: usize,
    /// How far inside it the origin projects onto the face; negative if outside.
    pub margin: f64,
}

impl Face {
    pub fn margin(&self) -> f64 {
        self.edges.iter().map(|edge| edge.margin).fold(f64::INFINITY, f64::min)
    }
}

/// The faces of the hull of points around the origin, each of which may be out by `rounding`.
///
/// Neither a hull nor flatness is changed by stretching. So both are worked out with the points spread equally in all
/// directions, where one tolerance suits a foil, a needle and a body of any size.
pub fn faces_of_hull(points: &[Vector3<f64>], rounding: f64) -> Result<Vec<Face>, SolidError> {
    let too_thin = || SolidError::Kernel("the body is too thin to have a hull".to_owned());
    let spread = points.iter().map(|point| point * point.transpose()).sum::<Matrix3<f64>>() / points.len() as f64;
    let stretch = spread.cholesky().ok_or_else(too_thin)?.unpack();
    let squeeze = stretch.try_inverse().ok_or_else(too_thin)?;
    let hull = hull_of_points(&points.iter().map(|point| Point3::from(squeeze * point)).collect::<Vec<_>>())?;
    let across = triangles_across(&hull).filter(|across| !across.is_empty()).ok_or_else(too_thin)?;
    let (planes, face_of) = flat_patches(&hull, &across, FLATNESS.max(rounding * squeeze.norm()));
    // Rounding as great as the thickness makes opposite faces one.
    if planes.len() < 4 {
        return Err(too_thin());
    }

    let face = |plane: &Plane| {
        let normal = squeeze.tr_mul(&plane.normal).normalize();
        let normal = normal.map(|part| if part.abs() < 1e-12 { 0.0 } else { part }).normalize();
        Face { normal, height: 0.0, solid_angle: 0.0, edges: Vec::new() }
    };
    let mut faces: Vec<Face> = planes.iter().map(face).collect();
    for (triangle, &index) in face_of.iter().enumerate() {
        let (face, corners) = (&mut faces[index], hull.corners(triangle).map(|corner| stretch * corner.coords));
        face.solid_angle += solid_angle(corners);
        for side in 0..3 {
            let (from, to, neighbour) = (corners[side], corners[(side + 1) % 3], face_of[across[triangle][side]]);
            face.height = face.height.max(face.normal.dot(&from));
            if neighbour != index {
                face.edges.push(Edge { neighbour, margin: (to - from).cross(&face.normal).normalize().dot(&from) });
            }
        }
    }
    Ok(faces)
}

/// The triangle beyond each side of each triangle, if the mesh is closed.
fn triangles_across(mesh: &Mesh) -> Option<Vec<[usize; 3]>> {
    let owners: FxHashMap<(u32, u32), usize> = (mesh.triangles.iter().enumerate())
        .flat_map(|(triangle, &[a, b, c])| [(a, b), (b, c), (c, a)].map(|side| (side, triangle)))
        .collect();
    let owner = |from, to| owners.get(&(from, to)).copied();
    mesh.triangles.iter().map(|&[a, b, c]| Some([owner(b, a)?, owner(c, b)?, owner(a, c)?])).collect()
}

/// The plane of each face, and the face of each triangle.
///
/// A face grows from its largest triangle. Slivers cannot tell their own planes, and a curve that was compared one
/// step at a time could pass for flat.
fn flat_patches(hull: &Mesh, across: &[[usize; 3]], slack: f64) -> (Vec<Plane>, Vec<usize>) {
    let sizes: Vec<f64> = hull.triangle_corners().map(|[a, b, c]| (b - a).cross(&(c - a)).norm_squared()).collect();
    let mut seeds: Vec<usize> = (0..sizes.len()).collect();
    seeds.sort_by(|&a, &b| sizes[b].total_cmp(&sizes[a]));
    let (mut planes, mut face_of) = (Vec::new(), vec![None; sizes.len()]);
    for seed in seeds {
        if face_of[seed].is_some() {
            continue;
        }
        let (plane, mut pending) = (Plane::through(hull.corners(seed)), vec![seed]);
        face_of[seed] = Some(planes.len());
        while let Some(triangle) = pending.pop() {
            for next in across[triangle] {
                if face_of[next].is_none() && plane.holds(&hull.corners(next), slack) {
                    face_of[next] = Some(planes.len());
                    pending.push(next);
                }
            }
        }
        planes.push(plane);
    }
    (planes, face_of.into_iter().flatten().collect())
}

/// Of a triangle from the origin, by the formula of Van Oosterom and Strackee.
fn solid_angle(corners: [Vector3<f64>; 3]) -> f64 {
    let [a, b, c] = corners.map(|corner| corner.normalize());
    2.0 * a.dot(&b.cross(&c)).abs().atan2(1.0 + a.dot(&b) + b.dot(&c) + c.dot(&a))
}
