//! A cloud made ready: shuffled, centred, and with a first idea of which points are strays.

use nalgebra::{Matrix3, Rotation3, UnitQuaternion, Vector3};

use super::{Point, quantile};
use crate::algebra::numeric::Random;
use crate::solid::Bounds;
use crate::syntax::{Error, ErrorKind, Result};

/// As many as can all be compared with one another.
pub const SURVEYED_POINTS: usize = 2_000;
const NEIGHBOURS: usize = 6;
const SMALLEST_SIZE: f64 = 1e-30;

pub struct Cloud {
    /// Relative to the centre, and in random order, so that the first few are a fair sample.
    pub(super) points: Vec<Point>,
    /// A sample without the points that stand alone.
    pub(super) core: Vec<Point>,
    pub(super) centre: Vector3<f64>,
    /// The diagonal of the core's box.
    pub size: f64,
}

impl Cloud {
    /// Refuses points that cannot settle a pose and so many dimensions.
    pub fn new(mut points: Vec<Point>, dimensions: usize) -> Result<Self> {
        let (count, needed) = (points.len(), 6 + dimensions);
        if count <= needed {
            let message = format!("too few points: {count}, for {needed} unknowns");
            let hint = "a pose is 6 unknowns and each dimension one more; a good fit takes hundreds of points";
            return Err(Error::new(ErrorKind::Value, message).hint(hint));
        }
        let mut random = Random::new(0);
        for last in (1..count).rev() {
            points.swap(last, (random.uniform() * (last + 1) as f64) as usize);
        }
        let mut core = crowded(&distinct(&points));
        let centre = centroid(&core).coords;
        points.iter_mut().chain(&mut core).for_each(|point| *point -= centre);
        let extent = trimmed_bounds(&core, &principal_axes(&core).inverse()).size();
        if extent.yz().norm() <= 1e-5 * extent.x || extent.x < SMALLEST_SIZE {
            let error = Error::new(ErrorKind::Value, "the points are collinear, so they do not determine a pose");
            return Err(error.hint("they must spread over a surface; see that the right three columns were read"));
        }
        Ok(Self { points, core, centre, size: extent.norm() })
    }

    pub(super) fn sample(&self, most: usize) -> &[Point] {
        first(&self.points, most)
    }
}

pub fn first(points: &[Point], most: usize) -> &[Point] {
    &points[..points.len().min(most)]
}

/// A sample with no point twice. Some scanners write one and the same point for every ray that misses.
fn distinct(points: &[Point]) -> Vec<Point> {
    let mut seen = rustc_hash::FxHashSet::default();
    let is_new = |point: &Point| seen.insert(point.coords.map(f64::to_bits));
    points.iter().copied().filter(is_new).take(SURVEYED_POINTS).collect()
}

/// How far each point has to look for a few neighbours.
pub fn spacings(points: &[Point]) -> Vec<f64> {
    let share = (NEIGHBOURS as f64 / points.len() as f64).min(1.0);
    points
        .iter()
        .map(|point| quantile(points.iter().map(|other| (other - point).norm_squared()), share).sqrt())
        .collect()
}

/// Those that do not stand alone.
pub fn crowded(points: &[Point]) -> Vec<Point> {
    let spacings = spacings(points);
    let widest = 2.0 * quantile(spacings.iter().copied(), 0.45);
    points.iter().zip(spacings).filter(|(_, spacing)| *spacing <= widest).map(|(point, _)| *point).collect()
}

pub fn centroid(points: &[Point]) -> Point {
    (points.iter().map(|point| point.coords).sum::<Vector3<f64>>() / points.len().max(1) as f64).into()
}

/// The turn that takes X to the direction in which the points spread most, and Z to that of least.
pub fn principal_axes(points: &[Point]) -> UnitQuaternion<f64> {
    let centre = centroid(points);
    axes_of(points.iter().map(|point| (point - centre) * (point - centre).transpose()).sum())
}

/// The same for a sum of outer products.
pub fn axes_of(scatter: Matrix3<f64>) -> UnitQuaternion<f64> {
    let Some(eigen) = scatter.try_symmetric_eigen(f64::EPSILON, 200) else { return UnitQuaternion::identity() };
    let mut order = [0, 1, 2];
    order.sort_by(|&a, &b| eigen.eigenvalues[b].total_cmp(&eigen.eigenvalues[a]));
    let [x, y, _] = order.map(|index| eigen.eigenvectors.column(index).into_owned());
    Rotation3::from_basis_unchecked(&[x, y, x.cross(&y)]).into()
}

/// The box of the points once turned, without the outermost few.
pub fn trimmed_bounds(points: &[Point], turn: &UnitQuaternion<f64>) -> Bounds {
    let turned: Vec<Point> = points.iter().map(|point| turn * point).collect();
    let corner = |share| [0, 1, 2].map(|axis| quantile(turned.iter().map(|point| point[axis]), share)).into();
    Bounds { low: corner(0.005), high: corner(0.995) }
}
