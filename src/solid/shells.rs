//! The closed surfaces that a mesh is made of.

use disjoint::DisjointSet;
use nalgebra::Point3;

use super::Mesh;

impl Mesh {
    /// For each vertex, one vertex that stands for its shell.
    pub(super) fn shell_of_vertices(&self) -> Vec<usize> {
        let mut shells = DisjointSet::with_len(self.vertices.len());
        for &[a, b, c] in &self.triangles {
            shells.join(a as usize, b as usize);
            shells.join(a as usize, c as usize);
        }
        (0..self.vertices.len()).map(|vertex| shells.root_of(vertex)).collect()
    }

    /// A cavity is a shell of its own.
    pub fn shell_count(&self) -> usize {
        self.shell_of_vertices().iter().enumerate().filter(|(vertex, shell)| vertex == *shell).count()
    }

    /// For each shell, the point at some depth behind the middle of its largest triangle.
    pub(super) fn points_within_shells(&self, depth: f64) -> Vec<Point3<f64>> {
        let (shell_of, mut largest) = (self.shell_of_vertices(), vec![(0.0, None); self.vertices.len()]);
        for (triangle, [a, b, c]) in self.triangles.iter().zip(self.triangle_corners()) {
            let (across, best) = ((b - a).cross(&(c - a)), &mut largest[shell_of[triangle[0] as usize]]);
            if across.norm() > best.0 {
                *best = (across.norm(), Some(a + ((b - a) + (c - a)) / 3.0 - across.normalize() * depth));
            }
        }
        largest.into_iter().filter_map(|(_, point)| point).collect()
    }

    /// The number of handles of all its shells, by Euler's formula.
    pub fn genus(&self) -> usize {
        (2 * self.shell_count() + self.triangles.len() / 2).saturating_sub(self.vertices.len()) / 2
    }

    /// Without the shells that are only skins, and without unused vertices.
    pub fn without_shells_thinner_than(&self, thickness: f64) -> Self {
        let (shell_of, mut sizes) = (self.shell_of_vertices(), vec![(0.0, 0.0); self.vertices.len()]);
        for (triangle, [a, b, c]) in self.triangles.iter().zip(self.triangle_corners()) {
            let (shell, across) = (shell_of[triangle[0] as usize], (b - a).cross(&(c - a)));
            sizes[shell].0 += across.dot(&(a - self.vertices[shell])) / 6.0;
            sizes[shell].1 += across.norm() / 2.0;
        }
        let (mut kept, mut renumbered) = (Self::default(), vec![None; self.vertices.len()]);
        for (triangle, &surface) in self.triangles.iter().zip(&self.surfaces) {
            let (volume, area): (f64, f64) = sizes[shell_of[triangle[0] as usize]];
            if volume.abs() > thickness * area && area > (100.0 * thickness).powi(2) {
                let mut renumber = |vertex: u32| {
                    *renumbered[vertex as usize].get_or_insert_with(|| {
                        kept.vertices.push(self.vertices[vertex as usize]);
                        kept.vertices.len() as u32 - 1
                    })
                };
                let triangle = triangle.map(&mut renumber);
                kept.triangles.push(triangle);
                kept.surfaces.push(surface);
            }
        }
        kept
    }
}
