//! A simulated range finder.

use nalgebra::Vector3;

use super::Point;
use super::surface::{Surface, across};
use crate::algebra::numeric::Random;
use crate::solid::contact::line_through;
use crate::solid::{Bounds, Mesh, Work};

/// So many hidden points in a row mean that nothing can be seen.
const MOST_MISSES: usize = 20_000;

pub struct Scanner {
    pub count: usize,
    /// The deviation of each coordinate.
    pub noise: f64,
    /// The share of the points that lie anywhere in a box a little larger than the object's.
    pub outliers: f64,
    /// Without one, all of the surface is seen.
    pub eye: Option<Point>,
    pub seed: u64,
}

impl Scanner {
    /// Points spread evenly over what is in sight. None if nothing is, or if the work is interrupted.
    pub fn scan(&self, mesh: &Mesh, work: &Work) -> Option<Vec<Point>> {
        let room = mesh.bounds().map(|bounds| bounds.grown(0.1 * bounds.size().norm()))?;
        let (surface, mut random) = (Surface::new(mesh.triangle_corners().collect()), Random::new(self.seed));
        let running_total = |total: &mut f64, triangle| {
            *total += across(triangle).norm() / 2.0;
            Some(*total)
        };
        let areas: Vec<f64> = surface.triangles.iter().scan(0.0, running_total).collect();
        let strays_among = |count: usize| (count as f64 * self.outliers).round();
        let point = |index: usize| {
            work.check().ok()?;
            if strays_among(index + 1) > strays_among(index) {
                return Some(room.low + room.size().map(|side| side * random.uniform()));
            }
            let seen = (0..MOST_MISSES).find_map(|_| self.sighting(&surface, &areas, &mut random))?;
            Some(seen + Vector3::from_fn(|_, _| self.noise * random.normal()))
        };
        (0..self.count).map(point).collect()
    }

    /// A random point of the surface, if it is in sight.
    fn sighting(&self, surface: &Surface, areas: &[f64], random: &mut Random) -> Option<Point> {
        let place = random.uniform() * surface.area;
        let triangle @ [a, b, c] = surface.triangles.get(areas.partition_point(|total| *total <= place))?;
        let (out, along) = (random.uniform().sqrt(), random.uniform());
        let point = a + ((b - a) + (c - b) * along) * out;
        let is_seen = |eye: Point| across(triangle).dot(&(eye - point)) > 0.0 && !is_hidden(surface, point, eye);
        self.eye.is_none_or(is_seen).then_some(point)
    }
}

fn is_hidden(surface: &Surface, point: Point, eye: Point) -> bool {
    let (reach, way) = ((eye - point).norm(), (eye - point).normalize());
    let nearest = 1e-9 * surface.area.sqrt();
    let is_crossed = |bounds: &Bounds| {
        let [low, high] = [bounds.low, bounds.high].map(|corner| (corner - point).component_div(&way));
        low.inf(&high).max().max(0.0) <= low.sup(&high).min().min(reach) + nearest
    };
    let crossings = surface.tree.search(is_crossed).map(|index| line_through(&surface.triangles[index], &point, &way));
    crossings.flatten().any(|distance| (nearest..reach).contains(&distance))
}
