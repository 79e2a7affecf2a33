//! The triangle mesh, and ways to move and gather meshes.

use nalgebra::{Matrix4, Point3};
use rustc_hash::FxHashMap;

use super::Bounds;

/// The boundary of a solid: closed, welded, and wound counter-clockwise as seen from outside.
///
/// Whoever builds one keeps every index within `vertices`, `surfaces` as long as `triangles`, and every surface id
/// below that length.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Mesh {
    pub vertices: Vec<Point3<f64>>,
    pub triangles: Vec<[u32; 3]>,
    /// The surface that each triangle belongs to: a whole curved wall, or one flat face.
    pub surfaces: Vec<u32>,
}

impl Mesh {
    /// The mesh under an affine transform. A mirror image still faces outward.
    pub fn transformed(&self, transform: &Matrix4<f64>) -> Mesh {
        let mirrored = is_mirroring(transform);
        Mesh {
            vertices: self.vertices.iter().map(|vertex| transform.transform_point(vertex)).collect(),
            triangles: self.triangles.iter().map(|&[a, b, c]| if mirrored { [a, c, b] } else { [a, b, c] }).collect(),
            surfaces: self.surfaces.clone(),
        }
    }

    /// Adds another mesh as a separate shell with surfaces of its own. Overlaps are not resolved.
    pub fn append(&mut self, other: &Mesh) {
        let first_vertex = self.vertices.len() as u32;
        // Searching for the greatest id in use would make gathering many meshes quadratic. Ids are below the count
        // of triangles, so naming each new surface after its first triangle is as safe.
        let first_triangle = self.triangles.len() as u32;
        let mut renamed = FxHashMap::default();
        let surfaces = other.surfaces.iter().zip(first_triangle..);
        self.surfaces.extend(surfaces.map(|(surface, triangle)| *renamed.entry(surface).or_insert(triangle)));
        self.vertices.extend(&other.vertices);
        self.triangles.extend(other.triangles.iter().map(|triangle| triangle.map(|vertex| vertex + first_vertex)));
    }

    /// `None` for an empty mesh.
    pub fn bounds(&self) -> Option<Bounds> {
        Bounds::of_points(self.vertices.iter().copied())
    }

    pub fn corners(&self, triangle: usize) -> [Point3<f64>; 3] {
        self.triangles[triangle].map(|vertex| self.vertices[vertex as usize])
    }

    /// The three corners of each triangle.
    pub fn triangle_corners(&self) -> impl Iterator<Item = [Point3<f64>; 3]> {
        self.triangles.iter().map(|triangle| triangle.map(|vertex| self.vertices[vertex as usize]))
    }
}

/// Whether a transform turns right hands into left.
pub fn is_mirroring(transform: &Matrix4<f64>) -> bool {
    // Only the sign matters, and the determinant of an extreme scaling would underflow or overflow.
    let [x, y, z] = [0, 1, 2].map(|axis| transform.column(axis).xyz()).map(|axis| axis / axis.amax());
    x.cross(&y).dot(&z) < 0.0
}

#[cfg(test)]
mod tests {
    use nalgebra::vector;
    use rustc_hash::FxHashSet;

    use super::*;
    use crate::solid::{Frustum, Section};

    fn brick() -> Mesh {
        let section = Section::Rectangle { width: 2.0, depth: 3.0 };
        Frustum { section, length: 4.0, bottom_scale: 1.0, top_scale: 1.0 }.mesh()
    }

    #[test]
    fn a_mirror_image_faces_outward() {
        let mirrored = brick().transformed(&Matrix4::new_nonuniform_scaling(&vector![-2.0, 1.0, 1.0]));
        assert_eq!(mirrored.volume(), 48.0);
        assert!(mirrored.is_watertight());
    }

    #[test]
    fn mirroring_is_seen_at_any_scale() {
        for scale in [1e-200, 1.0, 1e200] {
            assert!(is_mirroring(&Matrix4::new_scaling(-scale)));
            assert!(!is_mirroring(&Matrix4::new_scaling(scale)));
        }
    }

    #[test]
    fn appended_surfaces_stay_distinct() {
        let sparse = Mesh { surfaces: brick().surfaces.iter().map(|id| u32::MAX - 7 * id).collect(), ..brick() };
        let mut all = brick();
        all.append(&sparse);
        all.append(&brick());
        assert_eq!(all.surfaces.iter().collect::<FxHashSet<_>>().len(), 18);
        assert_eq!(all.volume(), 72.0);
        assert!(all.is_watertight());
    }
}
