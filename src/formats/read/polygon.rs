//! Cutting a face into triangles, by clipping ears.
//!
//! Whatever the face is like (warped, crossed, or joined to a hole by a slit), its own sides are kept and it gives two
//! triangles fewer than it has corners, so a closed mesh stays closed.

use std::collections::VecDeque;

use nalgebra::{Point2, Point3, Vector3};

use crate::solid::{Bounds, BoxTree};

/// Adds the triangles of a face with three corners or more.
pub fn triangulate(vertices: &[Point3<f64>], face: &[u32], triangles: &mut Vec<[u32; 3]>) {
    if let [a, b, c] = *face {
        return triangles.push([a, b, c]);
    }
    let mut ring = Ring::new(flatten(vertices, face));
    let dents = (0..face.len()).filter(|&corner| !ring.is_convex(corner));
    let dents = BoxTree::new(dents.map(|corner| (corner, box_round(ring.points[corner]))));

    // Clipping changes only the two neighbours. They go to the back of the queue, which keeps the ears small.
    let mut changes = vec![0; face.len()];
    let mut queue: VecDeque<_> = (0..face.len()).map(|corner| (corner, 0)).collect();
    let (mut remaining, mut survivor) = (face.len(), 0);
    while remaining > 3
        && let Some((corner, changes_then)) = queue.pop_front()
    {
        if changes[corner] == changes_then && ring.is_ear(corner, &dents) {
            let [before, _, after] = ring.clip(corner);
            triangles.push([face[before], face[corner], face[after]]);
            for neighbour in [before, after] {
                changes[neighbour] += 1;
                queue.push_back((neighbour, changes[neighbour]));
            }
            (remaining, survivor) = (remaining - 1, after);
        }
    }
    // One triangle is left, unless the face crosses itself or has no area.
    triangles.extend((2..remaining).map(|_| ring.clip(ring.after[survivor]).map(|corner| face[corner])));
}

/// The corners as seen along whichever axis is nearest the face's normal, running counter-clockwise.
fn flatten(vertices: &[Point3<f64>], face: &[u32]) -> Vec<Point2<f64>> {
    let offsets: Vec<_> = face.iter().map(|&vertex| vertices[vertex as usize] - vertices[face[0] as usize]).collect();
    let normal: Vector3<f64> = offsets.windows(2).map(|pair| pair[0].cross(&pair[1])).sum();
    let axis = normal.iamax();
    let seen = |offset: &Vector3<f64>| [offset[(axis + 1) % 3] * normal[axis].signum(), offset[(axis + 2) % 3]];
    offsets.iter().map(|offset| seen(offset).into()).collect()
}

/// The corners that have not been clipped, each linked to its neighbours.
struct Ring {
    points: Vec<Point2<f64>>,
    before: Vec<usize>,
    after: Vec<usize>,
    is_clipped: Vec<bool>,
}

impl Ring {
    fn new(points: Vec<Point2<f64>>) -> Self {
        let count = points.len();
        let shifted = |steps| (0..count).map(|corner| (corner + steps) % count).collect();
        Self { points, before: shifted(count - 1), after: shifted(1), is_clipped: vec![false; count] }
    }

    fn triangle_at(&self, corner: usize) -> [usize; 3] {
        [self.before[corner], corner, self.after[corner]]
    }

    fn is_convex(&self, corner: usize) -> bool {
        let [a, b, c] = self.triangle_at(corner).map(|corner| self.points[corner]);
        !is_left_of_or_on([a, c], b)
    }

    /// If any corner lies within a triangle, one that is not convex does, so only those are looked for.
    fn is_ear(&self, corner: usize, dents: &BoxTree) -> bool {
        let [a, b, c] = self.triangle_at(corner).map(|corner| self.points[corner]);
        let extent = box_round(a).union(&box_round(b)).union(&box_round(c));
        let may_reach = |Bounds { low, high }: &Bounds| {
            let corners = [[low.x, low.y], [low.x, high.y], [high.x, low.y], [high.x, high.y]].map(Point2::from);
            let reaches = |side| corners.iter().any(|&corner| is_left_of_or_on(side, corner));
            *low <= extent.high && *high >= extent.low && [[a, b], [b, c], [c, a]].into_iter().all(reaches)
        };
        let is_in_the_way = |dent: usize| !self.is_clipped[dent] && ![a, b, c].contains(&self.points[dent]);
        self.is_convex(corner) && !dents.search(may_reach).any(is_in_the_way)
    }

    fn clip(&mut self, corner: usize) -> [usize; 3] {
        let [before, _, after] = self.triangle_at(corner);
        (self.after[before], self.before[after], self.is_clipped[corner]) = (after, before, true);
        [before, corner, after]
    }
}

/// Points that were in line before their coordinates were rounded to 64 bits count as in line.
fn is_left_of_or_on([from, to]: [Point2<f64>; 2], point: Point2<f64>) -> bool {
    (to - from).perp(&(point - from)) >= -1e-12 * (to - from).norm_squared()
}

fn box_round(point: Point2<f64>) -> Bounds {
    let point = Point3::new(point.x, point.y, 0.0);
    Bounds { low: point, high: point }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;
    use crate::formats::test_meshes::Dice;

    /// Triangles that all face the way the outline does cover it exactly.
    fn assert_is_covered(outline: &[[f64; 2]]) {
        let vertices: Vec<_> = outline.iter().map(|&[x, y]| Point3::new(x, 7.0, y)).collect();
        let mut triangles = Vec::new();
        triangulate(&vertices, &(0..outline.len() as u32).collect::<Vec<_>>(), &mut triangles);
        assert_eq!(triangles.len(), outline.len() - 2);
        for [a, b, c] in triangles.iter().map(|triangle| triangle.map(|vertex| vertices[vertex as usize])) {
            assert!((b - a).cross(&(c - a)).y < 0.0, "{a} {b} {c}");
        }
    }

    #[test]
    fn stars_of_any_size_are_covered() {
        let mut dice = Dice(1);
        for count in (4..80).chain([5000]) {
            let ray = |corner| (f64::from(corner) / f64::from(count) * TAU).sin_cos();
            let corners = (0..count).map(ray).map(|(sin, cos)| ([cos, sin], 1.0 + dice.below(1000) as f64));
            assert_is_covered(&corners.map(|(ray, radius)| ray.map(|part| part * radius)).collect::<Vec<_>>());
        }
    }

    #[test]
    fn corners_in_line_and_a_slit_to_a_hole_are_covered_from_any_start() {
        let frame = [[0, 0], [2, 0], [4, 0], [4, 4], [0, 4], [0, 0], [1, 1], [1, 3], [3, 3], [3, 1], [1, 1]];
        let mut outline = frame.map(|corner| corner.map(f64::from));
        for _ in 0..outline.len() {
            outline.rotate_left(1);
            assert_is_covered(&outline);
        }
    }
}
