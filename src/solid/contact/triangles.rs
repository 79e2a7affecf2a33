//! Distances between points, segments and triangles, and the test of whether a moving triangle can meet another.

use nalgebra::{Point3, Vector3};

pub type Triangle = [Point3<f64>; 3];

fn sides([a, b, c]: &Triangle) -> [[Point3<f64>; 2]; 3] {
    [[*a, *b], [*b, *c], [*c, *a]]
}

pub fn across([a, b, c]: &Triangle) -> Vector3<f64> {
    (b - a).cross(&(c - a))
}

fn nearest_on_segment([from, to]: [Point3<f64>; 2], point: &Point3<f64>) -> Point3<f64> {
    let along = to - from;
    from + along * ((point - from).dot(&along) / along.norm_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0)
}

/// Whether a point is over or under the inside of a triangle that has some area.
fn is_over(triangle: &Triangle, point: &Point3<f64>) -> bool {
    let normal = across(triangle);
    normal.norm_squared() > 0.0
        && sides(triangle).iter().all(|[from, to]| (to - from).cross(&(point - from)).dot(&normal) >= 0.0)
}

pub fn nearest_on_triangle(triangle: &Triangle, point: &Point3<f64>) -> Point3<f64> {
    if is_over(triangle, point) {
        let normal = across(triangle);
        return point - normal * ((point - triangle[0]).dot(&normal) / normal.norm_squared());
    }
    let nearer =
        |a: Point3<f64>, b: Point3<f64>| if (a - point).norm_squared() <= (b - point).norm_squared() { a } else { b };
    let [a, b, c] = sides(triangle).map(|side| nearest_on_segment(side, point));
    nearer(nearer(a, b), c)
}

/// How far along a line, in steps of `direction`, it goes through a triangle.
pub fn line_through(triangle: &Triangle, origin: &Point3<f64>, direction: &Vector3<f64>) -> Option<f64> {
    let normal = across(triangle);
    let steps = (triangle[0] - origin).dot(&normal) / direction.dot(&normal);
    (steps.is_finite() && is_over(triangle, &(origin + direction * steps))).then_some(steps)
}

/// The distance between two segments if it is between their middles, and otherwise no less than their distance.
fn between_segments([p, q]: [Point3<f64>; 2], other @ [r, s]: [Point3<f64>; 2]) -> f64 {
    let square = (q - p).cross(&(s - r));
    let share = (r - p).cross(&(s - r)).dot(&square) / square.norm_squared().max(f64::MIN_POSITIVE);
    let point = p + (q - p) * share.clamp(0.0, 1.0);
    (point - nearest_on_segment(other, &point)).norm()
}

/// The distance between two triangles that do not cross.
pub fn between_triangles(a: &Triangle, b: &Triangle) -> f64 {
    let corners = [(a, b), (b, a)]
        .into_iter()
        .flat_map(|(own, other)| own.map(|corner| (corner - nearest_on_triangle(other, &corner)).norm()));
    let edges = sides(a).into_iter().flat_map(|own| sides(b).map(|other| between_segments(own, other)));
    corners.chain(edges).fold(f64::INFINITY, f64::min)
}

/// A triangle whose corners each go straight from one place to another, give or take `slack` along each axis.
pub struct MovingTriangle {
    pub from: Triangle,
    pub to: Triangle,
    pub slack: [Vector3<f64>; 3],
}

impl MovingTriangle {
    /// Whether some plane is found that stays between the two. It always is if the motion is a translation.
    pub fn is_clear_of(&self, other: &Triangle) -> bool {
        let separates = |axis: Vector3<f64>| {
            let (mut low, mut high, reach) = (f64::INFINITY, f64::NEG_INFINITY, axis.abs());
            for corner in 0..3 {
                let slack = self.slack[corner].dot(&reach);
                let [from, to] = [self.from[corner], self.to[corner]].map(|point| (point - other[0]).dot(&axis));
                (low, high) = (low.min(from.min(to) - slack), high.max(from.max(to) + slack));
            }
            let [second, third] = [other[1], other[2]].map(|point| (point - other[0]).dot(&axis));
            low > second.max(third).max(0.0) || high < second.min(third).min(0.0)
        };
        let normals = [across(other), across(&self.from)];
        if normals.into_iter().any(separates) {
            return true;
        }
        let [own, others] = [&self.from, other].map(|triangle| sides(triangle).map(|[from, to]| to - from));
        let motion: Vector3<f64> = (0..3).map(|corner| self.to[corner] - self.from[corner]).sum();
        own.iter().any(|edge| others.iter().any(|second| separates(edge.cross(second))))
            || own
                .iter()
                .chain(&others)
                .any(|edge| [motion, normals[0], normals[1]].iter().any(|way| separates(edge.cross(way))))
            || normals.iter().any(|normal| separates(normal.cross(&motion)))
    }
}
