//! The flat facets of a mesh, and the edges between them.
//!
//! Triangles are an accident of meshing. Joining those that lie in one plane leaves the edges that a drawing may
//! show, and no diagonals.

use nalgebra::Vector3;

use super::creases::Creases;
use crate::solid::Mesh;

/// Neighbours whose unit normals differ by less than this lie in one plane.
const COPLANAR: f64 = 1e-6;
/// A triangle narrower than this, for the size of its mesh, has no normal to trust. Booleans leave such slivers.
const SLIVER_WIDTH: f64 = 1e-12;

/// A connected flat part of a mesh.
#[derive(Clone, Copy, Debug)]
pub struct Facet {
    /// Its largest triangle, which speaks for it.
    pub triangle: usize,
    pub surface: u32,
    /// Of unit length, or zero if the facet has no area.
    pub normal: Vector3<f64>,
}

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub vertices: [u32; 2],
    /// The facets on its two sides.
    pub facets: [u32; 2],
    /// Whether the true solid has it too, as opposed to a line between two facets of a curved wall.
    pub is_real: bool,
}

#[derive(Clone, Debug)]
pub struct Faceting {
    pub facets: Vec<Facet>,
    pub facet_of_triangle: Vec<u32>,
    pub edges: Vec<Edge>,
    pub creases: Creases,
}

impl Faceting {
    pub fn of(mesh: &Mesh) -> Faceting {
        let shapes = TriangleShape::all_of(mesh);
        let sides = sorted_sides(mesh);
        let mesh_edges = || sides.chunk_by(|a, b| a.vertices == b.vertices);

        let mut groups = Groups::new(&shapes);
        for edge in mesh_edges() {
            if let [a, b] = edge
                && belong_together(a, b, &shapes)
            {
                groups.join(a.triangle, b.triangle);
            }
        }

        let mut facets = Vec::new();
        let mut facet_of_leader = vec![None; shapes.len()];
        let facet_of_triangle: Vec<u32> = (0..shapes.len())
            .map(|triangle| {
                let leader = groups.leader_of(triangle);
                *facet_of_leader[leader].get_or_insert_with(|| {
                    let normal = shapes[leader].normal.unwrap_or_default();
                    facets.push(Facet { triangle: leader, surface: mesh.surfaces[leader], normal });
                    facets.len() as u32 - 1
                })
            })
            .collect();

        let edges: Vec<Edge> = mesh_edges()
            .filter_map(|edge| {
                let [a, b] = [0, edge.len() - 1].map(|side| facet_of_triangle[edge[side].triangle]);
                let is_real = edge.len() != 2 || facets[a as usize].surface != facets[b as usize].surface;
                (is_real || a != b).then_some(Edge { vertices: edge[0].vertices, facets: [a, b], is_real })
            })
            .collect();
        Faceting { creases: Creases::of(mesh, &facets, &edges), facets, facet_of_triangle, edges }
    }
}

struct TriangleShape {
    /// `None` for a sliver.
    normal: Option<Vector3<f64>>,
    relative_area: f64,
    longest_side: usize,
}

impl TriangleShape {
    fn all_of(mesh: &Mesh) -> Vec<TriangleShape> {
        let size = mesh.bounds().map_or(1.0, |bounds| bounds.size().max());
        let shape_of = |sides: [Vector3<f64>; 3]| {
            let (longest_side, length) = Vector3::from(sides.map(|side| side.norm())).argmax();
            let area = sides[0].cross(&sides[1]);
            TriangleShape {
                normal: area.try_normalize(SLIVER_WIDTH * length),
                relative_area: area.norm(),
                longest_side,
            }
        };
        mesh.triangle_corners().map(|[a, b, c]| shape_of([b - a, c - b, a - c].map(|side| side / size))).collect()
    }
}

/// One of the three sides of a triangle.
struct Side {
    /// In ascending order, so that both sides of an edge agree.
    vertices: [u32; 2],
    triangle: usize,
    position: usize,
}

fn sorted_sides(mesh: &Mesh) -> Vec<Side> {
    let mut sides = Vec::with_capacity(3 * mesh.triangles.len());
    for (triangle, &[a, b, c]) in mesh.triangles.iter().enumerate() {
        for (position, (from, to)) in [(a, b), (b, c), (c, a)].into_iter().enumerate() {
            sides.push(Side { vertices: [from.min(to), from.max(to)], triangle, position });
        }
    }
    sides.sort_unstable_by_key(|side| side.vertices);
    sides
}

/// A sliver goes with the neighbour on its longest side only, so that it cannot bridge two facets.
fn belong_together(a: &Side, b: &Side, shapes: &[TriangleShape]) -> bool {
    match (shapes[a.triangle].normal, shapes[b.triangle].normal) {
        (Some(first), Some(second)) => (first - second).norm() < COPLANAR,
        _ => [a, b].iter().any(|side| {
            let shape = &shapes[side.triangle];
            shape.normal.is_none() && shape.longest_side == side.position
        }),
    }
}

/// Disjoint sets of triangles, each led by its largest.
struct Groups<'a> {
    parents: Vec<usize>,
    shapes: &'a [TriangleShape],
}

impl<'a> Groups<'a> {
    fn new(shapes: &'a [TriangleShape]) -> Self {
        Groups { parents: (0..shapes.len()).collect(), shapes }
    }

    fn leader_of(&mut self, mut triangle: usize) -> usize {
        while self.parents[triangle] != triangle {
            self.parents[triangle] = self.parents[self.parents[triangle]];
            triangle = self.parents[triangle];
        }
        triangle
    }

    fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.leader_of(a), self.leader_of(b));
        let (smaller, larger) =
            if self.shapes[a].relative_area < self.shapes[b].relative_area { (a, b) } else { (b, a) };
        self.parents[smaller] = larger;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::solid::{Frustum, Section};

    fn brick(width: f64, depth: f64, length: f64) -> Mesh {
        Frustum { section: Section::Rectangle { width, depth }, length, bottom_scale: 1.0, top_scale: 1.0 }.mesh()
    }

    fn cylinder(bottom_scale: f64, top_scale: f64, length: f64) -> Mesh {
        Frustum { section: Section::Circle { facets: 32 }, length, bottom_scale, top_scale }.mesh()
    }

    /// Facets, real edges and facet lines.
    fn counts(mesh: &Mesh) -> [usize; 3] {
        let Faceting { facets, edges, .. } = Faceting::of(mesh);
        let real = edges.iter().filter(|edge| edge.is_real).count();
        [facets.len(), real, edges.len() - real]
    }

    #[test]
    fn diagonals_are_not_edges() {
        assert_eq!(counts(&brick(1.0, 2.0, 3.0)), [6, 12, 0]);
        assert_eq!(counts(&cylinder(2.0, 1.0, 5.0)), [34, 64, 32]);
        assert_eq!(counts(&cylinder(1e-200, 0.0, 1e-200)), [33, 32, 32]);
    }

    #[test]
    fn flush_faces_are_one_facet_whatever_their_surfaces() {
        let mesh = Mesh { surfaces: (0..12).collect(), ..brick(1.0, 2.0, 3.0) };
        assert_eq!(counts(&mesh), [6, 12, 0]);
    }

    #[test]
    fn a_sliver_along_an_edge_only_splits_that_edge() {
        let mut mesh = brick(1.0, 2.0, 3.0);
        let ([a, b, c], middle) = (mesh.triangles[0], mesh.vertices.len() as u32);
        mesh.vertices.push(nalgebra::center(&mesh.vertices[a as usize], &mesh.vertices[b as usize]));
        mesh.triangles[0] = [a, middle, c];
        mesh.triangles.extend([[middle, b, c], [a, b, middle]]);
        mesh.surfaces.extend([mesh.surfaces[0]; 2]);
        assert!(mesh.is_watertight());
        assert_eq!(counts(&mesh), [6, 13, 0]);
    }
}
