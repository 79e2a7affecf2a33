//! The overlap of two convex polyhedra, by clipping each to the other. It is many times quicker than a boolean.

use nalgebra::{Matrix4, Point3, Vector3};

use crate::solid::polyhedron::{Plane, Polyhedron};
use crate::solid::{Lump, is_mirroring};

/// With more triangles than this, clipping is no quicker.
const MAX_TRIANGLES: usize = 600;

/// The planes of a polyhedron that is all that lies behind them.
pub struct Convex(Vec<Plane>);

impl Convex {
    pub fn of(polyhedron: &Polyhedron) -> Option<Self> {
        let (mesh, slack) = (&polyhedron.mesh, 1e-12 * polyhedron.bounds.size().max());
        if mesh.triangles.len() > MAX_TRIANGLES {
            return None;
        }
        let mut planes: Vec<Plane> = Vec::new();
        for plane in polyhedron.planes().all.iter().filter(|plane| plane.normal != Vector3::zeros()) {
            if mesh.vertices.iter().any(|vertex| plane.height(vertex) > slack) {
                return None;
            }
            if planes.iter().all(|known| (known.normal - plane.normal).amax() > 1e-13) {
                planes.push(*plane);
            }
        }
        Some(Self(planes))
    }
}

/// A convex lump, seen from a point near it.
struct Near<'a> {
    vertices: Vec<Point3<f64>>,
    planes: Vec<Plane>,
    triangles: &'a [[u32; 3]],
    is_mirrored: bool,
}

impl<'a> Near<'a> {
    fn new(lump: &'a Lump, origin: &Point3<f64>) -> Option<Self> {
        let (Convex(planes), mesh) = (lump.polyhedron.convex()?, &lump.polyhedron.mesh);
        let (placement, normals): (Matrix4<f64>, _) =
            (lump.placement.append_translation(&-origin.coords), lump.linear().try_inverse()?.transpose());
        Some(Self {
            vertices: mesh.vertices.iter().map(|vertex| (placement * vertex.to_homogeneous()).xyz().into()).collect(),
            planes: planes.iter().map(|plane| plane.transformed(&placement, &normals)).collect(),
            triangles: &mesh.triangles,
            is_mirrored: is_mirroring(&placement),
        })
    }

    fn has_face_that_parts(&self, other: &Self, depth: f64) -> bool {
        self.planes.iter().any(|plane| other.vertices.iter().all(|vertex| plane.height(vertex) >= -depth))
    }

    /// Adds what is within the other of each of its faces. One that lies in a face of the other is kept or not.
    fn add_faces_within(&self, other: &Self, keeps_flush: bool, depth: f64, tally: &mut Tally) {
        let cutting: Vec<&Plane> = other
            .planes
            .iter()
            .filter(|plane| self.vertices.iter().any(|vertex| plane.height(vertex) > -depth))
            .collect();
        let (mut polygon, mut spare) = (Vec::new(), Vec::new());
        for &[a, b, c] in self.triangles {
            let corners =
                if self.is_mirrored { [a, c, b] } else { [a, b, c] }.map(|vertex| self.vertices[vertex as usize]);
            polygon.clear();
            polygon.extend(corners);
            for plane in &cutting {
                match plane.holds(&corners, depth) {
                    true if keeps_flush => {}
                    true => polygon.clear(),
                    false => plane.clip(&mut polygon, &mut spare),
                }
                if polygon.is_empty() {
                    break;
                }
            }
            tally.add(&polygon);
        }
    }
}

/// Twice the area and six times the volume of a surface, and by how much it fails to close.
#[derive(Default)]
struct Tally {
    apex: Option<Point3<f64>>,
    area: f64,
    volume: f64,
    opening: Vector3<f64>,
}

impl Tally {
    fn add(&mut self, polygon: &[Point3<f64>]) {
        let Some((first, rest)) = polygon.split_first() else { return };
        let across: Vector3<f64> = rest.array_windows().map(|[a, b]| (a - first).cross(&(b - first))).sum();
        self.area += across.norm();
        self.volume += across.dot(&(first - *self.apex.get_or_insert(*first)));
        self.opening += across;
    }
}

/// The volume that they share, which is 0 if it is thinner than `depth`. None unless both are convex, and in the
/// rare case that two faces are so nearly flush that the clipped ones do not close.
pub fn convex_overlap(a: &Lump, b: &Lump, depth: f64) -> Option<f64> {
    let origin = a.placement.transform_point(&a.polyhedron.bounds.centre());
    let (a, b) = (Near::new(a, &origin)?, Near::new(b, &origin)?);
    if a.has_face_that_parts(&b, depth) || b.has_face_that_parts(&a, depth) {
        return Some(0.0);
    }
    let mut tally = Tally::default();
    a.add_faces_within(&b, true, depth, &mut tally);
    b.add_faces_within(&a, false, depth, &mut tally);
    let is_thick = tally.volume > depth * tally.area;
    (tally.opening.norm() <= 1e-7 * tally.area).then_some(if is_thick { tally.volume / 6.0 } else { 0.0 })
}
