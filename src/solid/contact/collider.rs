//! What tests of contact need to know of a polyhedron. It is worked out once.

use nalgebra::{Point3, Vector3};

use super::triangles::{Triangle, across, line_through};
use crate::solid::boolean::ASKEW;
use crate::solid::polyhedron::Polyhedron;
use crate::solid::{Bounds, BoxTree};

/// How many times the depth of a core a sharp corner may move in.
pub const SHARPEST: f64 = 30.0;

pub struct Collider {
    pub triangles: BoxTree,
    /// For each vertex, the step that takes all of its faces inward by at least 1.
    inward: Vec<Vector3<f64>>,
    /// One triangle of each shell, and not a small one.
    seeds: Vec<usize>,
}

/// The least step against which each of some unit normals reaches 1. It is the opposite of the point of their hull
/// that is nearest the origin, which Gilbert's iteration finds.
fn step_inward(normals: &[Vector3<f64>]) -> Vector3<f64> {
    let least = |point: &Vector3<f64>| {
        normals.iter().map(|normal| (normal.dot(point), *normal)).min_by(|a, b| a.0.total_cmp(&b.0))
    };
    let mut nearest = normals.iter().sum::<Vector3<f64>>() / normals.len().max(1) as f64;
    for _ in 0..1000 {
        let Some((_, normal)) = least(&nearest).filter(|(reach, _)| *reach < 0.7 * nearest.norm_squared()) else {
            break;
        };
        let toward = normal - nearest;
        nearest -= toward * (nearest.dot(&toward) / toward.norm_squared());
    }
    let Some(outward) = nearest.try_normalize(1e-9) else { return Vector3::zeros() };
    -outward / least(&outward).map_or(1.0, |(reach, _)| reach.max(1.0 / SHARPEST))
}

impl Collider {
    pub fn of(polyhedron: &Polyhedron) -> Self {
        let (mesh, planes) = (&polyhedron.mesh, polyhedron.planes());
        let mut normals = vec![Vec::new(); mesh.vertices.len()];
        for (triangle, &plane) in mesh.triangles.iter().zip(&planes.of_triangle) {
            let normal = planes.all[plane as usize].normal;
            for &vertex in triangle.iter().filter(|_| normal != Vector3::zeros()) {
                let known: &mut Vec<Vector3<f64>> = &mut normals[vertex as usize];
                known.extend((known.last() != Some(&normal)).then_some(normal));
            }
        }
        let (shells, mut largest) = (mesh.shell_of_vertices(), std::collections::BTreeMap::new());
        for (index, corners) in mesh.triangle_corners().enumerate() {
            let (area, seed) = (across(&corners).norm(), largest.entry(shells[mesh.triangles[index][0] as usize]));
            let seed = seed.or_insert((area, index));
            *seed = if area > seed.0 { (area, index) } else { *seed };
        }
        Self {
            triangles: BoxTree::new(mesh.triangle_corners().filter_map(Bounds::of_points).enumerate()),
            inward: normals.iter().map(|normals| step_inward(normals)).collect(),
            seeds: largest.into_values().map(|(_, index)| index).collect(),
        }
    }
}

impl Polyhedron {
    /// A triangle of its core.
    pub(super) fn core_triangle(&self, index: usize, depth: f64) -> Triangle {
        let inward = &self.collider().inward;
        self.mesh.triangles[index].map(|vertex| self.mesh.vertices[vertex as usize] + inward[vertex as usize] * depth)
    }

    /// A point on each shell of its core.
    pub(super) fn core_points(&self, depth: f64) -> impl Iterator<Item = Point3<f64>> {
        self.collider().seeds.iter().map(move |&seed| {
            let [a, b, c] = self.core_triangle(seed, depth);
            a + (b - a) * 0.283 + (c - a) * 0.397
        })
    }

    /// Whether the first face that a ray from a point meets is met from behind.
    pub fn contains(&self, point: &Point3<f64>) -> bool {
        let entry = |bounds: &Bounds| {
            let [near, far] = [bounds.low, bounds.high].map(|corner| (corner - point).component_div(&ASKEW));
            Some(near.max().max(0.0)).filter(|entry| *entry <= far.min() * (1.0 + 1e-12)).unwrap_or(f64::INFINITY)
        };
        let mut is_inside = false;
        self.collider().triangles.least(f64::INFINITY, entry, |index, nearest| {
            let triangle = self.mesh.corners(index);
            let hit = line_through(&triangle, point, &ASKEW).filter(|steps| (0.0..nearest).contains(steps));
            is_inside = hit.map_or(is_inside, |_| across(&triangle).dot(&ASKEW) > 0.0);
            hit.unwrap_or(nearest)
        });
        is_inside
    }
}
