//! Telling cavities from solids.
//!
//! A shell is a cavity if it lies within the material of a solid and is wound the other way. That holds as well when
//! the whole file is inside out. Any other shell is a solid, even one buried in another.

use std::cell::{Cell, OnceCell};

use nalgebra::{Point3, Vector3};
use rustc_hash::FxHashSet;

use super::{ReadError, Result};
use crate::solid::{Bounds, BoxTree, Mesh};

/// A shell this thin for its size is a sheet with two faces.
const FLAT: f64 = 1e-7;
/// Along no axis or diagonal, so that it does not run into the edges of regular shapes.
const RAY: Vector3<f64> = Vector3::new(0.031_415_926_5, 0.017_320_508_1, 1.0);
const MOST_SAMPLES: usize = 16;
/// A few seconds' work. Only thousands of shells, each within the last, come near it.
const MOST_BOX_TESTS: u64 = 200_000_000;

/// One connected, closed piece of a mesh, wound either way.
pub struct Shell {
    mesh: Mesh,
    bounds: Bounds,
    volume: f64,
    faces_outward: bool,
    triangles: OnceCell<BoxTree>,
}

/// Returns each solid, facing outward, with its cavities facing into them.
pub fn gather_cavities(shells: Vec<Shell>) -> Result<Vec<Mesh>> {
    let owners = find_owners(&shells)?;
    let meshes = shells.into_iter().zip(&owners).map(|(shell, owner)| shell.into_mesh(owner.is_none()));
    let mut meshes: Vec<_> = meshes.collect();
    for (cavity, &owner) in owners.iter().enumerate() {
        if let Some(owner) = owner {
            let cavity = std::mem::take(&mut meshes[cavity]);
            meshes[owner].append(&cavity);
        }
    }
    meshes.retain(|mesh| !mesh.triangles.is_empty());
    Ok(meshes)
}

/// For each shell, the solid of which it is a cavity.
fn find_owners(shells: &[Shell]) -> Result<Vec<Option<usize>>> {
    let mut owners = vec![None; shells.len()];
    if shells.iter().all(|shell| shell.faces_outward == shells[0].faces_outward) {
        return Ok(owners);
    }
    let tree = BoxTree::new(shells.iter().map(|shell| shell.bounds).enumerate());
    let by_volume = |a: &usize, b: &usize| shells[*a].volume.total_cmp(&shells[*b].volume);
    let mut order: Vec<_> = (0..shells.len()).collect();
    order.sort_by(by_volume);
    let work = Work::default();
    for &index in order.iter().rev() {
        let shell = &shells[index];
        let holds = |bounds: &Bounds| work.count(bounds.low <= shell.bounds.low && bounds.high >= shell.bounds.high);
        let mut around: Vec<_> = tree.search(holds).filter(|&other| shells[other].volume > shell.volume).collect();
        around.sort_by(by_volume);
        // Solids that are hollow where this shell is.
        let mut hollow = FxHashSet::default();
        for other in around {
            let encloses = || shell.samples().all(|point| shells[other].contains(point, &work));
            if let Some(owner) = owners[other] {
                hollow.extend(encloses().then_some(owner));
            } else if shells[other].faces_outward != shell.faces_outward && !hollow.contains(&other) && encloses() {
                owners[index] = Some(other);
                break;
            }
        }
        if work.0.get() > MOST_BOX_TESTS {
            return Err(ReadError::new("too many shells lie within one another to tell which are cavities"));
        }
    }
    Ok(owners)
}

#[derive(Default)]
struct Work(Cell<u64>);

impl Work {
    fn count(&self, outcome: bool) -> bool {
        self.0.update(|tests| tests + 1);
        outcome
    }
}

impl Shell {
    /// `None` if it encloses nothing.
    pub fn new(mesh: Mesh) -> Option<Self> {
        let bounds = mesh.bounds()?;
        let (volume, area) = mesh.triangle_corners().fold((0.0, 0.0), |(volume, area), [a, b, c]| {
            let normal = (b - a).cross(&(c - a));
            (volume + normal.dot(&(a - bounds.low)) / 6.0, area + normal.norm() / 2.0)
        });
        let (volume, faces_outward) = (volume.abs(), volume > 0.0);
        let has_thickness = 2.0 * volume > area * FLAT * bounds.size().max();
        has_thickness.then(|| Self { mesh, bounds, volume, faces_outward, triangles: OnceCell::new() })
    }

    fn into_mesh(mut self, facing_outward: bool) -> Mesh {
        if self.faces_outward != facing_outward {
            self.mesh.triangles.iter_mut().for_each(|triangle| triangle.swap(1, 2));
        }
        self.mesh
    }

    fn corners(&self, triangle: usize) -> [Point3<f64>; 3] {
        self.mesh.triangles[triangle].map(|vertex| self.mesh.vertices[vertex as usize])
    }

    /// Points spread over the shell, and just within it, because it may touch the one around it.
    fn samples(&self) -> impl Iterator<Item = Point3<f64>> {
        let count = self.mesh.triangles.len();
        let depth = 1e-5 * self.bounds.size().min() * if self.faces_outward { 1.0 } else { -1.0 };
        (0..count).step_by(count.div_ceil(MOST_SAMPLES)).filter_map(move |triangle| {
            let [a, b, c] = self.corners(triangle);
            Some(a + (b - a) * 0.31 + (c - a) * 0.37 - (b - a).cross(&(c - a)).try_normalize(0.0)? * depth)
        })
    }

    /// Whether a ray from the point crosses the shell an odd number of times.
    fn contains(&self, point: Point3<f64>, work: &Work) -> bool {
        let tree = self.triangles.get_or_init(|| {
            let boxes = self.mesh.triangle_corners().filter_map(|corners| Bounds::of_points(corners.map(along_ray)));
            BoxTree::new(boxes.enumerate())
        });
        let start = along_ray(point);
        let is_in_the_way = |bounds: &Bounds| work.count(bounds.low.xy() <= start.xy() && bounds.high >= start);
        let is_crossed = |&triangle: &usize| is_overhead(self.corners(triangle).map(|at| along_ray(at) - start));
        tree.search(is_in_the_way).filter(is_crossed).count() % 2 == 1
    }
}

/// Shears space so that the ray points straight up.
fn along_ray(point: Point3<f64>) -> Point3<f64> {
    Point3::new(point.x - point.z * RAY.x, point.y - point.z * RAY.y, point.z)
}

/// Whether a triangle crosses the Z axis above the origin.
fn is_overhead([a, b, c]: [Vector3<f64>; 3]) -> bool {
    let weights = Vector3::from([(b, c), (c, a), (a, b)].map(|(from, to)| from.xy().perp(&to.xy())));
    let weights = weights * weights.sum().signum();
    weights.min() > 0.0 && weights.dot(&Vector3::new(a.z, b.z, c.z)) > 0.0
}
