//! A convex obstacle, grown by a convex mover: the places where the mover's origin may not be.

use nalgebra::{Point3, Vector3};
use rustc_hash::FxHashMap;

use crate::solid::contact::corners_behind;
use crate::solid::{Bounds, Plane, SolidError, hull_of_points};

/// Where two faces meet, with their normals.
#[derive(Clone, Copy)]
pub struct Edge {
    pub ends: [Point3<f64>; 2],
    pub normals: [Vector3<f64>; 2],
}

/// An obstacle with more faces than this is curved, and has an outline with fewer.
const FEW_FACES: usize = 48;
/// The cosine of the least angle between two faces of an outline.
const APART: f64 = 0.85;

pub struct Grown {
    pub bounds: Bounds,
    /// Those of its outline come first, since they soonest show that something is clear of it.
    pub planes: Vec<Plane>,
    pub edges: Vec<Edge>,
    /// A simpler solid round it, if it is curved.
    pub outline: Option<Box<Grown>>,
    /// The radius of a ball within it, about the middle of its box.
    core: f64,
}

/// The planes of the hull of some points, the largest triangle's first, and its edges.
fn hull(points: &[Point3<f64>], centre: &Point3<f64>) -> Result<(Vec<Plane>, Vec<Edge>), SolidError> {
    let mut hull = hull_of_points(&Vec::from_iter(points.iter().map(|point| point - centre.coords)))?;
    hull.vertices.iter_mut().for_each(|vertex| *vertex += centre.coords);
    let (mut planes, mut edges, mut sides) = (Vec::new(), Vec::new(), FxHashMap::default());
    for (&[a, b, c], corners) in hull.triangles.iter().zip(hull.triangle_corners()) {
        let (normal, mut is_new) = (Plane::through(corners).normal, true);
        for (from, to) in [(a, b), (b, c), (c, a)] {
            match sides.insert((from.min(to), from.max(to)), normal) {
                Some(other) if (other - normal).amax() < 1e-11 => is_new = false,
                Some(other) => edges
                    .push(Edge { ends: [from, to].map(|end| hull.vertices[end as usize]), normals: [normal, other] }),
                None => {}
            }
        }
        if is_new && normal != Vector3::zeros() {
            // A sliver's normal is a little off, and its plane must still have all the rest behind it.
            let offset = hull.vertices.iter().map(|vertex| normal.dot(&vertex.coords)).fold(f64::MIN, f64::max);
            planes.push(((corners[1] - corners[0]).cross(&(corners[2] - corners[0])).norm(), Plane { normal, offset }));
        }
    }
    planes.sort_by(|a, b| b.0.total_cmp(&a.0));
    Ok((planes.into_iter().map(|(_, plane)| plane).collect(), edges))
}

impl Grown {
    /// From the corners of each, with the mover's relative to its origin. None if it has no volume.
    pub fn new(obstacle: &[Point3<f64>], mover: &[Point3<f64>]) -> Result<Option<Self>, SolidError> {
        let corners: Vec<Point3<f64>> =
            obstacle.iter().flat_map(|own| mover.iter().map(move |other| own - other.coords)).collect();
        let Some(bounds) = Bounds::of_points(corners.iter().copied()) else { return Ok(None) };
        let ((all, edges), mut planes, mut rest) = (hull(&corners, &bounds.centre())?, Vec::<Plane>::new(), Vec::new());
        for plane in all {
            let is_apart = planes.iter().all(|kept| kept.normal.dot(&plane.normal) < APART);
            if is_apart { &mut planes } else { &mut rest }.push(plane);
        }
        let is_curved = planes.len() + rest.len() > FEW_FACES;
        let outline = is_curved.then(|| hull(&corners_behind(planes.iter(), &bounds), &bounds.centre())).transpose()?;
        planes.append(&mut rest);
        let core = planes.iter().map(|plane| -plane.height(&bounds.centre())).fold(f64::INFINITY, f64::min);
        let outline = outline.map(|(planes, edges)| Box::new(Self { bounds, planes, edges, outline: None, core }));
        Ok((planes.len() > 3).then_some(Self { bounds, planes, edges, outline, core }))
    }

    /// Its outline and that one's edges; but itself for the former, if the outline holds an end of the way.
    pub fn simplified(&self, ends: &[Point3<f64>; 2]) -> (&Self, &[Edge]) {
        let outline = self.outline.as_deref().unwrap_or(self);
        let holds_an_end = ends.iter().any(|end| outline.stretch_within(&[*end; 2], 0.0).is_some());
        (if holds_an_end { self } else { outline }, &outline.edges)
    }

    /// A quick test that finds most of the segments that go deep into it.
    pub fn has_core_on(&self, [from, to]: &[Point3<f64>; 2]) -> bool {
        let (along, centre) = (to - from, self.bounds.centre());
        let nearest = from + along * ((centre - from).dot(&along) / along.norm_squared()).clamp(0.0, 1.0);
        (nearest - centre).norm() < 0.99 * self.core
    }

    /// Draws a face back from a point that is just inside, where the mover is known only to touch.
    pub fn make_room_for(&mut self, point: &Point3<f64>, deepest: f64) {
        let nearest = self.planes.iter_mut().max_by(|a, b| a.height(point).total_cmp(&b.height(point)));
        if let Some(plane) = nearest.filter(|plane| (-deepest..0.0).contains(&plane.height(point))) {
            plane.offset += plane.height(point);
        }
    }

    /// The shares of a segment between which it is more than `slack` inside.
    pub fn stretch_within(&self, [from, to]: &[Point3<f64>; 2], slack: f64) -> Option<[f64; 2]> {
        let (mut entry, mut exit) = (0.0_f64, 1.0_f64);
        for plane in &self.planes {
            let (before, after) = (plane.height(from) + slack, plane.height(to) + slack);
            match (before >= 0.0, after >= 0.0) {
                (true, true) => return None,
                (true, false) => entry = entry.max(before / (before - after)),
                (false, true) => exit = exit.min(before / (before - after)),
                (false, false) => {}
            }
            if entry >= exit {
                return None;
            }
        }
        Some([entry, exit])
    }
}

/// Whether a segment meets a box.
pub fn passes_through([from, to]: &[Point3<f64>; 2], bounds: &Bounds) -> bool {
    let (half, reach) = ((to - from) / 2.0, bounds.size() / 2.0);
    let apart = from + half - bounds.centre();
    let (across, length) = (apart.cross(&half).abs(), half.abs());
    (0..3).all(|i| apart[i].abs() <= reach[i] + length[i])
        && [(0, 1, 2), (1, 2, 0), (2, 0, 1)]
            .into_iter()
            .all(|(i, j, k)| across[i] <= reach[j] * length[k] + reach[k] * length[j])
}
