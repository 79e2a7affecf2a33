//! Finds the faces that lie in one plane, nudges them apart before a boolean, and puts them back after it.

use std::sync::Arc;

use disjoint::DisjointSet;
use nalgebra::{Matrix3, Point3, Vector3};
use rustc_hash::FxHashMap;

use super::{Faceted, Operation};
use crate::solid::Mesh;
use crate::solid::polyhedron::{Lump, Plane, Planes, Polyhedron};

/// Planes are one if they differ by less than this: in angle, and in distance relative to the size of the result.
const TOLERANCE: f64 = 1e-9;
/// A direction that no model's planes are likely to be square to.
pub const ASKEW: Vector3<f64> = Vector3::new(0.563_247_1, 0.713_902_3, 0.416_037_9);

/// One way to nudge the faces. Where the kernel goes wrong with one, it seldom does with another.
#[derive(Clone, Copy)]
pub struct Nudge {
    /// In hairs.
    size: f64,
    /// What sets one operand's nudge apart from the next one's.
    stride: f64,
    /// Whether faces that are flush with nothing move too, which settles edges and corners that just touch a face.
    moves_all: bool,
}

pub const NUDGES: [Nudge; 4] = [
    Nudge { size: 1.0, stride: 0.618_033_988_749_895, moves_all: true },
    Nudge { size: 1.0, stride: 0.732_050_807_568_877, moves_all: false },
    Nudge { size: 0.37, stride: -0.414_213_562_373_095, moves_all: false },
    Nudge { size: 0.0, stride: 0.0, moves_all: false },
];

/// The triangles of one operand that have one plane and one surface.
struct Face {
    /// An index into the planes.
    plane: usize,
    /// Whether it faces against its plane's normal.
    is_reversed: bool,
    surface: usize,
    operand: usize,
}

/// The faces of all the operands of a boolean.
pub struct Faces {
    faces: Vec<Face>,
    planes: Vec<Plane>,
    /// For each plane, whether it has faces of several operands.
    is_shared: Vec<bool>,
    operation: Operation,
    /// How far apart two planes may be and still be one, which is also about the size of a nudge.
    pub hair: f64,
}

impl Faces {
    /// The faces, and the operands' meshes.
    pub fn of(operation: Operation, operands: &[Lump]) -> (Self, Vec<Faceted>) {
        let reach = |lumps: &[Lump]| {
            let bounds = lumps.iter().map(Lump::rough_bounds).reduce(|a, b| a.union(&b));
            bounds.map_or(0.0, |bounds| bounds.reach())
        };
        // The kernel rounds in proportion to the largest operand, even one that only cuts.
        let size = if operation == Operation::Union {
            reach(operands)
        } else {
            reach(&operands[..1]).max(reach(operands) / 10.0)
        };
        let mut faces =
            Self { faces: Vec::new(), planes: Vec::new(), is_shared: Vec::new(), operation, hair: TOLERANCE * size };
        let mut surface_count = 0;
        let meshes: Vec<Faceted> =
            operands.iter().enumerate().map(|(operand, lump)| faces.add(operand, lump, &mut surface_count)).collect();
        faces.merge_planes(size);
        faces.merge_surfaces(surface_count);
        (faces, meshes)
    }

    fn add(&mut self, operand: usize, lump: &Lump, surface_count: &mut usize) -> Faceted {
        let (own, mut mesh) = (lump.polyhedron.planes(), lump.polyhedron.mesh.transformed(&lump.placement));
        let normals = lump.linear().try_inverse().unwrap_or_default().transpose();
        let (mut known, mut surfaces) = (FxHashMap::default(), FxHashMap::default());
        for (surface, &plane) in mesh.surfaces.iter_mut().zip(&own.of_triangle) {
            *surface = *known.entry((*surface, plane)).or_insert_with(|| {
                let next = *surface_count + surfaces.len();
                let surface = *surfaces.entry(*surface).or_insert(next);
                self.faces.push(Face { plane: self.planes.len(), is_reversed: false, surface, operand });
                self.planes.push(own.all[plane as usize].transformed(&lump.placement, &normals));
                self.faces.len() as u32 - 1
            });
        }
        *surface_count += surfaces.len();
        mesh
    }

    /// Gives faces whose planes nearly coincide the plane of the earliest of them.
    fn merge_planes(&mut self, size: f64) {
        let facing = |plane: &Plane| if plane.normal.dot(&ASKEW) < 0.0 { plane.flipped() } else { *plane };
        let planes: Vec<Plane> = self.planes.iter().map(facing).collect();
        // Planes that are near each other are near in this key, so only a short run of the sorted ones can match.
        let mut order: Vec<(f64, usize)> =
            planes.iter().map(|plane| plane.normal.dot(&ASKEW) + 0.377 * plane.offset / size).zip(0..).collect();
        order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let is_near = |a: &Plane, b: &Plane| {
            (a.normal - b.normal).amax() <= TOLERANCE && (a.offset - b.offset).abs() <= self.hair
        };
        let (mut groups, mut group_of): (Vec<(f64, usize)>, _) = (Vec::new(), vec![0; planes.len()]);
        for (key, index) in order {
            let mut recent =
                groups.iter().enumerate().rev().take_while(|(_, (other, _))| key - other <= 3.0 * TOLERANCE);
            group_of[index] = recent
                .find(|(_, (_, first))| is_near(&planes[*first], &planes[index]))
                .map(|(group, _)| group)
                .unwrap_or_else(|| {
                    groups.push((key, index));
                    groups.len() - 1
                });
        }
        let mut earliest = vec![None; groups.len()];
        self.is_shared = vec![false; planes.len()];
        for (index, face) in self.faces.iter_mut().enumerate() {
            let (plane, operand) = *earliest[group_of[index]].get_or_insert((index, face.operand));
            (face.plane, face.is_reversed) = (plane, self.planes[index].normal.dot(&self.planes[plane].normal) < 0.0);
            self.is_shared[plane] |= operand != face.operand && self.planes[plane].normal != Vector3::zeros();
        }
    }

    /// Flat faces in one plane become one surface, as do curved walls that have a facet's plane in common, so that
    /// no seam is drawn between them.
    fn merge_surfaces(&mut self, count: usize) {
        let (mut first_plane, mut is_curved) = (vec![None; count], vec![false; count]);
        let faces = || self.faces.iter().filter(|face| self.planes[face.plane].normal != Vector3::zeros());
        faces().for_each(|face| {
            is_curved[face.surface] |= *first_plane[face.surface].get_or_insert(face.plane) != face.plane
        });
        let (mut surfaces, mut met) = (DisjointSet::with_len(count), FxHashMap::default());
        for face in faces() {
            surfaces.join(face.surface, *met.entry((face.plane, is_curved[face.surface])).or_insert(face.surface));
        }
        self.faces.iter_mut().for_each(|face| face.surface = surfaces.root_of(face.surface));
    }

    /// Whether any plane has faces of two operands.
    pub fn has_flush(&self) -> bool {
        self.is_shared.contains(&true)
    }

    /// Whether any face is too thin to have a plane.
    pub fn has_sliver(&self) -> bool {
        self.planes.iter().any(|plane| plane.normal == Vector3::zeros())
    }

    /// An operand with its faces moved a little. Each operand moves by an amount of its own, so none stay flush.
    pub fn nudged(&self, mesh: &Faceted, nudge: Nudge) -> Faceted {
        let mut mesh = mesh.clone();
        self.move_onto_planes(&mut mesh, |face| {
            let outward = match (self.operation, face.operand) {
                _ if !nudge.moves_all && !self.is_shared[face.plane] => 0.0,
                (Operation::Difference | Operation::Intersection, 0) => 0.0,
                (Operation::Intersection, _) => -1.0,
                _ => 1.0,
            };
            let own = nudge.size * (1.0 + (face.operand as f64 * nudge.stride).rem_euclid(1.0));
            outward * own * if face.is_reversed { -self.hair } else { self.hair }
        });
        mesh
    }

    /// Whether every triangle of a result lies in its face's plane and faces the same way, as it must.
    pub fn bears_out(&self, result: &Faceted) -> bool {
        let slack = 100.0 * self.hair;
        result.triangle_corners().zip(&result.surfaces).all(|(corners @ [a, b, c], &face)| {
            let Plane { normal, offset } = self.plane(face);
            corners.iter().all(|corner| (normal.dot(&corner.coords) - offset).abs() <= slack)
                && (b - a).cross(&(c - a)).dot(&normal) >= -slack * (b - a).amax().max((c - a).amax())
        })
    }

    /// What a face of the result has in common with those that it may be merged with.
    pub fn identity(&self, face: u32) -> (usize, bool, usize) {
        let face = &self.faces[face as usize];
        (face.plane, self.faces_backward(face), face.surface)
    }

    fn faces_backward(&self, face: &Face) -> bool {
        face.is_reversed != (self.operation == Operation::Difference && face.operand > 0)
    }

    /// The true plane of a face of the result, facing outward.
    pub fn plane(&self, face: u32) -> Plane {
        let face = &self.faces[face as usize];
        if self.faces_backward(face) { self.planes[face.plane].flipped() } else { self.planes[face.plane] }
    }

    /// Puts the vertices of a result back where their true planes meet.
    pub fn restore(&self, mesh: &mut Faceted) {
        self.move_onto_planes(mesh, |_| 0.0);
    }

    /// Moves each vertex as little as it can to lie on its faces' planes, each shifted by some amount. Where more
    /// than three meet and it cannot lie on all, the shared planes count for more.
    fn move_onto_planes(&self, mesh: &mut Faceted, shift: impl Fn(&Face) -> f64) {
        let mut systems =
            vec![(Matrix3::<f64>::identity() * 1e-13, Vector3::<f64>::zeros(), [None; 3]); mesh.vertices.len()];
        for (triangle, &face) in mesh.triangles.iter().zip(&mesh.surfaces) {
            let face = &self.faces[face as usize];
            let (Plane { normal, offset }, weight) =
                (self.planes[face.plane], if self.is_shared[face.plane] { 1.0 } else { 1e-4 });
            let offset = offset + shift(face);
            let square_to = (0..3).find(|&axis| normal[axis].abs() == 1.0 && normal.abs().sum() == 1.0);
            for &vertex in triangle {
                let miss = offset - normal.dot(&mesh.vertices[vertex as usize].coords);
                let (matrix, pull, exact) = &mut systems[vertex as usize];
                // A plane that is far off is that of a sliver which has been swapped away from it.
                if miss.abs() <= 16.0 * self.hair {
                    *matrix += normal * normal.transpose() * weight;
                    *pull += normal * (miss * weight);
                    square_to.into_iter().for_each(|axis| exact[axis] = Some(offset * normal[axis]));
                }
            }
        }
        for (vertex, (matrix, pull, exact)) in mesh.vertices.iter_mut().zip(systems) {
            let step = matrix.cholesky().map(|factors| factors.solve(&pull)).unwrap_or_default();
            // Planes that are almost parallel meet far away, and it is better to stay near.
            let moved = *vertex + step.cap_magnitude(1000.0 * self.hair);
            *vertex = Point3::from([0, 1, 2].map(|axis| exact[axis].unwrap_or(moved[axis])));
        }
    }

    /// The polyhedron for a result, with its planes and surfaces.
    pub fn finish(&self, result: Faceted) -> Option<Arc<Polyhedron>> {
        let mut mesh: Mesh = result.without_shells_thinner_than(self.hair);
        let (mut planes, mut plane_ids, mut surface_ids) =
            (Planes::default(), FxHashMap::default(), FxHashMap::default());
        for face in &mut mesh.surfaces {
            let (plane, is_backward, surface) = self.identity(*face);
            planes.of_triangle.push(*plane_ids.entry((plane, is_backward)).or_insert_with(|| {
                planes.all.push(self.plane(*face));
                planes.all.len() as u32 - 1
            }));
            let next = surface_ids.len() as u32;
            *face = *surface_ids.entry(surface).or_insert(next);
        }
        Polyhedron::new(Arc::new(mesh), Some(planes))
    }
}
