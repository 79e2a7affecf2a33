//! Which surfaces of a mesh meet at an angle, and which run smoothly into each other, as a fillet does into a face.
//!
//! Facets bend even where the true surfaces are tangent: by half a step of the curve on each side.

use disjoint::DisjointSet;
use rustc_hash::FxHashSet;

use super::facets::{Edge, Facet};
use crate::solid::Mesh;

/// Of the steps on the two sides of a joint. It is a half, with room for uneven steps.
const SHARE_OF_STEPS: f64 = 0.6;
/// In radians. A sharper joint is a crease, however coarse the facets.
const SHARPEST_BLEND: f64 = 0.8;

#[derive(Clone, Debug)]
pub struct Creases {
    /// For each surface, one that stands for all those that smooth joints lead to.
    blends: Vec<usize>,
    /// The pairs of surfaces that meet at an angle somewhere, the lower first.
    sharp: FxHashSet<[u32; 2]>,
}

impl Creases {
    pub fn of(mesh: &Mesh, facets: &[Facet], edges: &[Edge]) -> Self {
        let sides = |edge: &Edge| edge.facets.map(|facet| &facets[facet as usize]);
        let mut steps = vec![Vec::new(); facets.len()];
        for edge in edges.iter().filter(|edge| !edge.is_real) {
            let [a, b] = sides(edge);
            let step = a.normal.cross(&b.normal).try_normalize(0.0).unwrap_or_default() * a.normal.angle(&b.normal);
            edge.facets.iter().for_each(|&facet| steps[facet as usize].push(step));
        }
        let (mut sharp, mut smooth) = (FxHashSet::default(), Vec::new());
        for edge in edges.iter().filter(|edge| edge.is_real) {
            let ([a, b], [from, to]) = (sides(edge), edge.vertices.map(|vertex| mesh.vertices[vertex as usize]));
            let along = (to - from).try_normalize(0.0).unwrap_or_default();
            // Only a curve across the joint accounts for its bend: the wall of a cylinder curves along its rim.
            let step = |facet: u32| steps[facet as usize].iter().map(|step| step.dot(&along).abs()).fold(0.0, f64::max);
            let (bend, pair) = (a.normal.angle(&b.normal), ordered([a.surface, b.surface]));
            if bend < SHARPEST_BLEND && bend < SHARE_OF_STEPS * edge.facets.map(step).iter().sum::<f64>() {
                smooth.push(pair);
            } else {
                sharp.insert(pair);
            }
        }
        let mut blends = DisjointSet::with_len(mesh.triangles.len());
        for [a, b] in
            smooth.into_iter().filter(|pair| !sharp.contains(pair) && (pair[1] as usize) < mesh.triangles.len())
        {
            blends.join(a as usize, b as usize);
        }
        Self { blends: (0..blends.len()).map(|surface| blends.root_of(surface)).collect(), sharp }
    }

    /// Whether a line belongs where two surfaces are seen side by side.
    pub fn part(&self, a: u32, b: u32) -> bool {
        let blend = |surface: u32| self.blends.get(surface as usize).copied().unwrap_or(surface as usize);
        a != b && (blend(a) != blend(b) || self.sharp.contains(&ordered([a, b])))
    }
}

fn ordered([a, b]: [u32; 2]) -> [u32; 2] {
    [a.min(b), a.max(b)]
}

#[cfg(test)]
mod tests {
    use crate::solid::Faceting;
    use crate::solid::{self, Edge, Extrusion, Mesh, Profile};

    fn creased_edges(mesh: &Mesh) -> usize {
        let Faceting { facets, edges, creases, .. } = Faceting::of(mesh);
        let surfaces = edges.iter().map(|edge| edge.facets.map(|facet| facets[facet as usize].surface));
        surfaces.filter(|&[a, b]| creases.part(a, b)).count()
    }

    #[test]
    fn a_fillet_has_no_crease_and_a_chamfer_has_two() {
        for facets in [8, 32, 100] {
            let disc = Profile::Circle { diameter: 3.0 }.region(facets).unwrap();
            let rod = Extrusion { length: 4.0, bottom_scale: 1.0, top_scale: 1.0, twist: 0.0, bend: 0.0, facets };
            let rims = |edge| creased_edges(&solid::extrude_with_edges(&disc, &rod, edge).unwrap());
            assert_eq!([rims(Edge::Fillet(0.5)), rims(Edge::Chamfer(0.5))], [0, 4 * facets as usize]);
            assert_eq!(
                creased_edges(&solid::brick_with_edges(2.0, 3.0, 4.0, 1.0, Edge::Fillet(0.5), facets).unwrap()),
                0
            );
        }
    }

    #[test]
    fn a_slight_angle_between_straight_walls_is_a_crease() {
        let corners = [[0.0, 0.0], [2.0, 0.0], [2.0, 5.0], [1.8, 10.0], [0.0, 10.0]];
        let profile = Profile::Polygon(corners.map(solid::Step::To).into()).region(32).unwrap();
        assert_eq!(creased_edges(&solid::revolve(&profile, 360.0, 32).unwrap()), 3 * 32);
    }
}
