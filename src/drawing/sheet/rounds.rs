//! The round holes, slots and shafts that lie along an axis, found from the surfaces of the meshes.

use std::collections::BTreeMap;

use disjoint::DisjointSet;
use nalgebra::{Matrix3, Point3, Vector2, Vector3};

use crate::drawing::Scene;
use crate::solid::Faceting;
use crate::solid::{Bounds, Mesh};

/// In degrees. A wall that turns by more from one side to the next is a polygon.
const COARSEST_STEP: f64 = 46.0;

#[derive(Clone)]
pub struct Round {
    pub axis: usize,
    /// The middle of each end.
    pub ends: [Point3<f64>; 2],
    pub diameter: f64,
    /// For a slot, from the centre of one half circle to that of the other.
    pub stretch: Vector3<f64>,
    pub is_hole: bool,
    /// Whether it ends on a floor, as a blind hole and a counterbore do.
    pub has_floor: bool,
}

/// Some of the wall of a cylinder, with the normal of each side.
type Wall = (Round, Vec<Vector3<f64>>);

fn flat(vector: &Vector3<f64>, axis: usize) -> Vector2<f64> {
    Vector2::new(vector[(axis + 1) % 3], vector[(axis + 2) % 3])
}

pub fn of(scene: &Scene, with_shafts: bool) -> Vec<Round> {
    let of_mesh = |mesh: Mesh| {
        let (mut rounds, mut halves) = (Vec::new(), Vec::new());
        for (round, normals) in walls(&mesh) {
            let mut bearings: Vec<f64> = normals
                .iter()
                .map(|normal| flat(normal, round.axis))
                .map(|normal| normal.y.atan2(normal.x).to_degrees())
                .collect();
            bearings.sort_by(f64::total_cmp);
            bearings.push(bearings[0] + 360.0);
            let gaps: Vec<f64> = bearings
                .array_windows()
                .map(|[before, after]| after - before)
                .filter(|gap| *gap > COARSEST_STEP)
                .collect();
            match gaps[..] {
                // A keyway may take some of the wall.
                [] | [..100.0] => rounds.push(round),
                [180.0..230.0] if round.is_hole => {
                    halves.push((round, normals.iter().sum::<Vector3<f64>>().normalize()))
                }
                _ => {}
            }
        }
        rounds.into_iter().chain(slots(&halves))
    };
    scene
        .bodies
        .iter()
        .flat_map(|body| of_mesh(body.mesh.transformed(&body.placement)))
        .filter(|round| round.is_hole || with_shafts)
        .collect()
}

/// Each pair of half circles that open toward each other along an axis.
fn slots(halves: &[(Round, Vector3<f64>)]) -> Vec<Round> {
    let slot = |(own, opening): &(Round, Vector3<f64>)| {
        let stretch_to = |other: &Round| other.ends[0] - own.ends[0];
        let is_in_line = |other: &Round| {
            (0..2).all(|end| {
                (other.ends[end] - own.ends[end]).try_normalize(0.0).is_some_and(|way| (way - opening).amax() < 1e-4)
            })
        };
        let (other, its_opening) = halves
            .iter()
            .filter(|(other, _)| is_in_line(other))
            .min_by(|a, b| stretch_to(&a.0).norm().total_cmp(&stretch_to(&b.0).norm()))?;
        let is_partner = (opening + its_opening).amax() < 1e-4 && (other.diameter / own.diameter - 1.0).abs() < 1e-4;
        is_partner.then(|| Round {
            ends: own.ends.map(|end| end + stretch_to(other) / 2.0),
            stretch: stretch_to(other),
            ..own.clone()
        })
    };
    halves.iter().filter(|(_, opening)| opening.max() > 1.0 - 1e-6).filter_map(slot).collect()
}

/// Pieces that are parts of one cylinder, with the same ends, count as one wall.
fn walls(mesh: &Mesh) -> Vec<Wall> {
    let (faceting, mut surfaces) = (Faceting::of(mesh), BTreeMap::<usize, Vec<usize>>::new());
    // One surface may be in several pieces, such as two blind holes that face each other.
    let mut pieces = DisjointSet::with_len(faceting.facets.len());
    faceting
        .edges
        .iter()
        .filter(|edge| !edge.is_real)
        .for_each(|edge| _ = pieces.join(edge.facets[0] as usize, edge.facets[1] as usize));
    faceting
        .facet_of_triangle
        .iter()
        .enumerate()
        .for_each(|(triangle, facet)| surfaces.entry(pieces.root_of(*facet as usize)).or_default().push(triangle));
    let mut walls: BTreeMap<usize, Wall> = surfaces
        .into_iter()
        .filter_map(|(surface, triangles)| Some((surface, fit(mesh, &faceting, &triangles)?)))
        .collect();
    for edge in faceting.edges.iter().filter(|edge| edge.is_real) {
        let [a, b] = edge.facets.map(|facet| facet as usize);
        for (wall, other) in [(a, faceting.facets[b]), (b, faceting.facets[a])] {
            let Some((round, _)) = walls.get_mut(&pieces.root_of(wall)) else { continue };
            let inward = round.ends[0][round.axis].midpoint(round.ends[1][round.axis])
                - mesh.vertices[edge.vertices[0] as usize][round.axis];
            let is_at_an_end = inward.abs() > 0.499 * (round.ends[1] - round.ends[0]).norm();
            round.has_floor |= is_at_an_end && other.normal[round.axis] * inward.signum() > 0.3;
        }
    }
    let (step, mut joined) =
        (1.000_3e-5 * mesh.bounds().map_or(1.0, |bounds| bounds.size().max()), BTreeMap::<_, Wall>::new());
    for (round, normals) in walls.into_values() {
        let numbers = round.ends.iter().flat_map(|end| end.iter()).chain([&round.diameter]);
        let key: (bool, Vec<i64>) = (round.is_hole, numbers.map(|number| (number / step).round() as i64).collect());
        joined.entry(key).or_insert((round, Vec::new())).1.extend(normals);
    }
    joined.into_values().collect()
}

/// The cylinder that some triangles lie on, if they lie on one.
fn fit(mesh: &Mesh, faceting: &Faceting, triangles: &[usize]) -> Option<Wall> {
    let mut facets: Vec<u32> = triangles.iter().map(|&triangle| faceting.facet_of_triangle[triangle]).collect();
    facets.sort_unstable();
    facets.dedup();
    let facets: Vec<_> = facets
        .into_iter()
        .map(|facet| faceting.facets[facet as usize])
        .filter(|facet| facet.normal != Vector3::zeros())
        .collect();
    let axis = (0..3).find(|&axis| facets.len() >= 3 && facets.iter().all(|facet| facet.normal[axis].abs() < 1e-6))?;
    // Every side is as far from the centre as any other, on the side that its normal says.
    let rows = facets.iter().map(|facet| {
        (
            flat(&facet.normal, axis).push(1.0),
            facet.normal.dot(&mesh.vertices[mesh.triangles[facet.triangle][0] as usize].coords),
        )
    });
    let (matrix, sums) = rows.clone().fold((Matrix3::zeros(), Vector3::zeros()), |(matrix, sums), (row, reach)| {
        (matrix + row * row.transpose(), sums + row * reach)
    });
    let solved = matrix.lu().solve(&sums)?;
    if rows.into_iter().any(|(row, reach)| (row.dot(&solved) - reach).abs() > 1e-4 * solved.z.abs()) {
        return None;
    }
    let vertices =
        || triangles.iter().flat_map(|&triangle| mesh.triangles[triangle]).map(|vertex| mesh.vertices[vertex as usize]);
    let bounds = Bounds::of_points(vertices())?;
    let ends = [bounds.low, bounds.high].map(|mut end| {
        (end[(axis + 1) % 3], end[(axis + 2) % 3]) = (solved.x, solved.y);
        end
    });
    let radius = vertices().map(|vertex| (flat(&vertex.coords, axis) - solved.xy()).norm()).fold(0.0, f64::max);
    let round = Round {
        axis,
        ends,
        diameter: 2.0 * radius,
        stretch: Vector3::zeros(),
        is_hole: solved.z < 0.0,
        has_floor: false,
    };
    Some((round, facets.iter().map(|facet| facet.normal).collect()))
}
