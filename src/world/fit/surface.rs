//! The nearest point of a mesh.

use nalgebra::{Isometry3, Vector3};
use rayon::prelude::*;

use super::Point;
use crate::solid::contact::nearest_on_triangle;
use crate::solid::{Bounds, BoxTree};

/// Relative to the root of the area.
const GREATEST_SLACK: f64 = 0.004;

pub struct Surface {
    pub triangles: Vec<[Point; 3]>,
    pub tree: BoxTree,
    pub area: f64,
    /// How far a triangle may have strayed from its box in the tree.
    slack: f64,
}

/// A point, in the model's frame, and the nearest one on the surface.
pub struct Match {
    pub point: Point,
    pub foot: Point,
    pub triangle: usize,
    /// The outward direction in which the distance grows.
    pub normal: Vector3<f64>,
    /// Negative inside.
    pub distance: f64,
}

/// The outward normal, as long as twice the area.
pub fn across([a, b, c]: &[Point; 3]) -> Vector3<f64> {
    (b - a).cross(&(c - a))
}

fn area(triangles: &[[Point; 3]]) -> f64 {
    triangles.iter().map(|triangle| across(triangle).norm() / 2.0).sum()
}

impl Surface {
    /// There is at least one triangle.
    pub fn new(triangles: Vec<[Point; 3]>) -> Self {
        let bounds = |[a, b, c]: &[Point; 3]| Bounds { low: a.inf(b).inf(c), high: a.sup(b).sup(c) };
        let tree = BoxTree::new(triangles.iter().map(bounds).enumerate());
        Self { area: area(&triangles), triangles, tree, slack: 0.0 }
    }

    /// The same triangles, moved by at most some distance. The tree is slow to build, so it is kept if that is small.
    pub fn reshaped(self, triangles: Vec<[Point; 3]>, moved: f64) -> Self {
        let slack = self.slack + moved;
        if slack > GREATEST_SLACK * self.area.sqrt() {
            return Self::new(triangles);
        }
        Self { area: area(&triangles), triangles, tree: self.tree, slack }
    }

    pub fn nearest(&self, point: Point) -> Match {
        let (mut triangle, mut foot) = (0, self.triangles[0][0]);
        let to_box = |Bounds { low, high }: &Bounds| {
            let gap = |low: f64, at: f64, high: f64| ((low - at).max(at - high) - self.slack).max(0.0).powi(2);
            gap(low.x, point.x, high.x) + gap(low.y, point.y, high.y) + gap(low.z, point.z, high.z)
        };
        let square = self.tree.least(f64::INFINITY, to_box, |index, least| {
            let corners = &self.triangles[index];
            let normal = across(corners);
            if (point - corners[0]).dot(&normal).powi(2) > least * normal.norm_squared() {
                return least;
            }
            let near = nearest_on_triangle(corners, &point);
            let square = (point - near).norm_squared();
            if square < least {
                (triangle, foot) = (index, near);
            }
            square
        });
        let (face, offset) = (across(&self.triangles[triangle]), point - foot);
        let distance = square.sqrt().copysign(offset.dot(&face));
        let is_off = square > 1e-20 * self.area;
        let normal = if is_off { offset / distance } else { face.try_normalize(0.0).unwrap_or_default() };
        Match { point, foot, triangle, normal, distance }
    }

    pub fn matches(&self, points: &[Point], into_model: &Isometry3<f64>) -> Vec<Match> {
        points.par_iter().with_min_len(512).map(|point| self.nearest(into_model * point)).collect()
    }

    /// The share that each corner of its triangle has in a match's foot.
    pub fn shares(&self, found: &Match) -> [f64; 3] {
        let [a, b, c] = self.triangles[found.triangle];
        let areas = [[b, c], [c, a], [a, b]].map(|[from, to]| across(&[found.foot, from, to]).norm());
        let total = areas.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        areas.map(|area| area / total)
    }

    pub fn centroid(&self) -> Point {
        let moment = |corners @ [a, b, c]: &[Point; 3]| (a.coords + b.coords + c.coords) * across(corners).norm();
        (self.triangles.iter().map(moment).sum::<Vector3<f64>>() / (6.0 * self.area)).into()
    }
}
