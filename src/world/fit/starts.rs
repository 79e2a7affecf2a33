//! Estimates to start from: some from nothing, and some from the best so far.

use std::f64::consts::{PI, TAU};

use nalgebra::{DMatrix, DVector, Isometry3, Quaternion, Rotation3, UnitQuaternion, Vector3};

use super::cloud::{axes_of, first, principal_axes, trimmed_bounds};
use super::morph::{Morph, with};
use super::settle::Estimate;
use super::surface::{Surface, across};
use super::{Point, quantile};

const SPREAD_TURNS: usize = 60;
const SPINS: usize = 24;
/// How firmly a dimension keeps its value when the model is stretched to a box.
const STIFFNESS: f64 = 0.03;

type Turn = UnitQuaternion<f64>;

/// The 24 turns that take a cube onto itself.
fn cube_turns() -> impl Iterator<Item = Turn> {
    let directions = || (0..3).flat_map(|axis| [1.0, -1.0].map(|sign| Vector3::ith(axis, sign)));
    directions().flat_map(move |x| {
        let square = directions().filter(move |y| x.dot(y) == 0.0);
        square.map(move |y| Rotation3::from_basis_unchecked(&[x, y, x.cross(&y)]).into())
    })
}

/// Turns spread evenly over all there are: Alexa's super-Fibonacci spiral.
fn spread_turns() -> impl Iterator<Item = Turn> {
    (0..SPREAD_TURNS).map(|index| {
        let place = index as f64 + 0.5;
        let share = place / SPREAD_TURNS as f64;
        let [(a, b), (c, d)] = [2_f64.sqrt(), 1.533_751_168_755_204].map(|period| (TAU * place / period).sin_cos());
        let (inner, outer) = (share.sqrt(), (1.0 - share).sqrt());
        Turn::from_quaternion(Quaternion::new(inner * a, inner * b, outer * c, outer * d))
    })
}

/// Every way of lining up the principal axes of the points with the model's, and a spread of other turns.
pub fn from_nothing(morph: &Morph, points: &[Point]) -> Vec<Estimate> {
    let (upright, surface) = (principal_axes(points).inverse(), morph.surface(&morph.values));
    let (axes, centre) = (surface_axes(&surface), surface.centroid());
    let stretched = cube_turns().chain(spread_turns()).map(|turn| boxed(morph, &morph.values, points, turn * upright));
    let as_guessed = cube_turns().map(|turn| Estimate {
        into_model: Isometry3::from_parts(centre.into(), axes * turn * upright),
        values: morph.values.clone(),
        noise: 0.0,
    });
    stretched.chain(as_guessed).collect()
}

fn surface_axes(surface: &Surface) -> Turn {
    let centre = surface.centroid();
    let scatter = |triangle: &[Point; 3]| {
        let [a, b, c] = triangle.map(|corner| corner - centre);
        let squares = [a, b, c, a + b + c].map(|arm| arm * arm.transpose());
        squares.iter().sum::<nalgebra::Matrix3<f64>>() * across(triangle).norm()
    };
    axes_of(surface.triangles.iter().map(scatter).sum())
}

/// The model laid on each of its sides in the box of the points. A fit that is nearly right is often one of these away.
pub fn tumbled(morph: &Morph, best: &Estimate, points: &[Point]) -> Vec<Estimate> {
    cube_turns().map(|turn| boxed(morph, &best.values, points, turn * best.into_model.rotation)).collect()
}

/// The model turned end over end about each of its axes.
pub fn flipped(morph: &Morph, best: &Estimate) -> [Estimate; 3] {
    let centre = morph.centre(&best.values);
    [0, 1, 2].map(|axis| Estimate { into_model: turn_about(centre, axis, PI) * best.into_model, ..best.clone() })
}

fn turn_about(centre: Point, axis: usize, angle: f64) -> Isometry3<f64> {
    Isometry3::rotation_wrt_point(Turn::from_scaled_axis(Vector3::ith(axis, angle)), centre)
}

/// The model turned about the axis round which it is most nearly the same, to find the place of a handle or a blade.
pub fn spun(morph: &Morph, best: &Estimate, points: &[Point]) -> Vec<Estimate> {
    let surface = morph.surface(&best.values);
    let centre = surface.centroid();
    let turned = |axis, angle| turn_about(centre, axis, angle) * best.into_model;
    let misfits = [0, 1, 2].map(|axis| {
        quantile(surface.matches(first(points, 200), &turned(axis, 1.0)).iter().map(|found| found.distance.abs()), 0.7)
    });
    let axis = Vector3::from(misfits).imin();
    let spin = |step| Estimate { into_model: turned(axis, TAU * step as f64 / SPINS as f64), ..best.clone() };
    (1..SPINS).map(spin).collect()
}

/// Each dimension made larger, smaller and as guessed, which frees points that are on the wrong side of a wall.
pub fn jolted(morph: &Morph, best: &Estimate, guesses: &[f64]) -> Vec<Estimate> {
    let jolts = |index: usize| {
        let (mode, value) = (&morph.modes[index], best.values[index]);
        let others = [-0.4, -0.12, 0.12, 0.6].map(|share| mode.limits.clamp(value + share * mode.scale(value)));
        others.into_iter().chain([guesses[index]]).map(move |other| resized(morph, best, index, other))
    };
    (0..morph.modes.len()).filter(|&index| morph.modes[index].speed > 0.0).flat_map(jolts).collect()
}

/// With another value for one dimension, and the middle of the model where it was.
pub fn resized(morph: &Morph, estimate: &Estimate, index: usize, value: f64) -> Estimate {
    let mut resized = Estimate { values: with(&estimate.values, index, value), ..estimate.clone() };
    resized.into_model.translation.vector += morph.centre(&resized.values) - morph.centre(&estimate.values);
    resized
}

/// The model stretched and moved so that its box is that of the turned points.
fn boxed(morph: &Morph, values: &[f64], points: &[Point], turn: Turn) -> Estimate {
    let bounds = trimmed_bounds(points, &turn);
    let wanted = bounds.size().add_scalar(0.01 * bounds.size().norm());
    let values = (0..3).fold(values.to_vec(), |values, _| stretched(morph, &values, &wanted).unwrap_or(values));
    let shift = morph.centre(&values) - bounds.centre();
    Estimate { into_model: Isometry3::from_parts(shift.into(), turn), values, noise: 0.0 }
}

/// One step of least squares on the logarithms of the sides of the box.
fn stretched(morph: &Morph, values: &[f64], wanted: &Vector3<f64>) -> Option<Vec<f64>> {
    let (vertices, count) = (morph.vertices(values), values.len());
    let (mut slopes, mut misses) = (DMatrix::zeros(3, count), DVector::zeros(3));
    for axis in 0..3 {
        let order = |a: &usize, b: &usize| vertices[*a][axis].total_cmp(&vertices[*b][axis]);
        let (low, high) = ((0..vertices.len()).min_by(order)?, (0..vertices.len()).max_by(order)?);
        let side = vertices[high][axis] - vertices[low][axis];
        misses[axis] = (wanted[axis] / side).ln();
        for (index, mode) in morph.modes.iter().enumerate().filter(|(_, mode)| mode.limits.is_size) {
            slopes[(axis, index)] = (mode.velocities[high] - mode.velocities[low])[axis] * values[index] / side;
        }
    }
    let matrix = slopes.tr_mul(&slopes) + DMatrix::identity(count, count) * STIFFNESS;
    let growth = matrix.cholesky()?.solve(&slopes.tr_mul(&misses));
    let grown = morph.modes.iter().zip(values).zip(&growth);
    Some(grown.map(|((mode, value), growth)| mode.limits.clamp(value * growth.exp())).collect())
}
