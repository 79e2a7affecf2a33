//! From a rough estimate down to the nearest good one: robust Gauss-Newton steps on pose and dimensions together.
//!
//! Distances from points to the model cannot tell it from a larger one that has the same faces where the points are.
//! So a slight pressure shrinks its area, and a face that was never seen comes to rest on the outermost points.

use nalgebra::{DMatrix, DVector, Isometry3, Matrix3, Translation3, UnitQuaternion, Vector3};

use super::morph::Morph;
use super::surface::{Match, Surface};
use super::{Point, quantile};
use crate::solid::Work;

/// The distance, in deviations of the noise, at which a point has lost most of its say.
const REACH: f64 = 3.5;
/// What the pull of points that noise has spilled past an edge amounts to, when the edge is where it should be.
const BALANCED_PRESSURE: f64 = 0.25;
/// Keeps the step in a direction that the points leave free to about one deviation.
const DAMPING: f64 = 0.3;
/// Relative to the size of the cloud.
pub const LEAST_NOISE: f64 = 1e-9;

#[derive(Clone)]
pub struct Estimate {
    /// From the cloud's frame to the model's.
    pub into_model: Isometry3<f64>,
    pub values: Vec<f64>,
    /// The deviation of the noise.
    pub noise: f64,
}

/// The noise is first taken to be large, so that far points pull too, and then less at each step.
#[derive(Clone, Copy)]
pub struct Schedule {
    /// Of the cloud. The two noises are relative to it.
    pub size: f64,
    pub first_noise: f64,
    pub last_noise: f64,
    pub cooling: f64,
    pub steps: usize,
    pub pressure: f64,
    pub held: Held,
}

/// The dimensions that may not change.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Held {
    None,
    One(usize),
    All,
}

impl Schedule {
    pub fn searching(size: f64, first_noise: f64, steps: usize) -> Self {
        let last_noise = 1e-3;
        let cooling = (last_noise / first_noise).powf(1.0 / steps as f64);
        Self { size, first_noise, last_noise, cooling, steps, pressure: BALANCED_PRESSURE, held: Held::None }
    }

    pub fn polishing(size: f64) -> Self {
        Self { first_noise: 4e-3, cooling: 0.6, ..Self::finishing(size, 36) }
    }

    pub fn finishing(size: f64, steps: usize) -> Self {
        let (first_noise, last_noise) = (0.0, LEAST_NOISE);
        Self { size, first_noise, last_noise, cooling: 0.0, steps, pressure: BALANCED_PRESSURE, held: Held::None }
    }
}

/// Geman and McClure's loss: half the square of a small distance in deviations, and the same for all large ones.
pub fn loss(distance: f64, noise: f64) -> f64 {
    REACH * REACH / 2.0 * (1.0 - closeness(distance, noise))
}

fn closeness(distance: f64, noise: f64) -> f64 {
    1.0 / (1.0 + (distance / (REACH * noise)).powi(2))
}

/// The deviation of normal noise with the same median, among the points that are not far out.
pub fn noise_of(matches: &[Match]) -> f64 {
    let distances = || matches.iter().map(|found| found.distance.abs());
    let within = |limit: f64| 1.4826 * quantile(distances().filter(|distance| *distance <= limit), 0.5);
    within(REACH * within(f64::INFINITY))
}

pub fn settle(morph: &Morph, points: &[Point], start: Estimate, schedule: &Schedule, work: &Work) -> Estimate {
    settle_surface(morph, points, start, schedule, work).0
}

/// The same, with the surface that it comes to.
pub fn settle_surface(
    morph: &Morph,
    points: &[Point],
    mut estimate: Estimate,
    schedule: &Schedule,
    work: &Work,
) -> (Estimate, Surface) {
    let mut surface = morph.surface(&estimate.values);
    let mut assumed = schedule.first_noise * schedule.size;
    for _ in (0..schedule.steps).take_while(|_| work.check().is_ok()) {
        let matches = surface.matches(points, &estimate.into_model);
        estimate.noise = noise_of(&matches).max(schedule.last_noise * schedule.size);
        let noise = estimate.noise.max(assumed);
        let Some(step) = Equations::new(morph, &surface, &matches, &estimate, noise, schedule).solve() else { break };
        let before = estimate.values.clone();
        let moved = take(&step, morph, &mut estimate, schedule.size);
        surface = morph.reshape(surface, &before, &estimate.values);
        if assumed <= estimate.noise && moved < 0.03 * noise {
            break;
        }

        assumed *= schedule.cooling;
    }
    (estimate, surface)
}

/// The normal equations of one step: a shift, a turn about the cloud's centre, and a change in each dimension.
struct Equations {
    matrix: DMatrix<f64>,
    pull: DVector<f64>,
}

impl Equations {
    fn new(
        morph: &Morph,
        surface: &Surface,
        matches: &[Match],
        estimate: &Estimate,
        noise: f64,
        schedule: &Schedule,
    ) -> Self {
        let count = 6 + morph.modes.len();
        let mut equations = Self { matrix: DMatrix::zeros(count, count), pull: DVector::zeros(count) };
        let (mut row, mut inertia, mut total) = (Vec::with_capacity(count), Matrix3::zeros(), 0.0);
        for found in matches {
            let weight = closeness(found.distance, noise).powi(2);
            let arm = found.point.coords - estimate.into_model.translation.vector;
            row.clear();
            row.extend(found.normal.iter().chain(&arm.cross(&found.normal)));
            row.extend(morph.rates(surface, found).map(|rate| -rate));
            equations.add(&row, found.distance, weight);
            inertia += (Matrix3::from_diagonal_element(arm.norm_squared()) - arm * arm.transpose()) * weight;
            total += weight;
        }
        // Each is damped by how far it moves the surface.
        let damping = (DAMPING * noise / schedule.size).max(1e-10);
        (0..3).for_each(|axis| equations.matrix[(axis, axis)] += damping * total);
        let mut turning = equations.matrix.fixed_view_mut::<3, 3>(3, 3);
        turning += inertia * damping;
        let swelling = if schedule.held == Held::All { vec![0.0; count] } else { morph.swelling(surface) };
        for (index, (mode, &value)) in morph.modes.iter().zip(&estimate.values).enumerate() {
            equations.matrix[(6 + index, 6 + index)] += damping * total * mode.speed.powi(2);
            // A part that is thinner than the noise is taken to be must not be crushed.
            let give = noise.min(0.1 * mode.scale(value) * mode.speed);
            equations.pull[6 + index] -= schedule.pressure * total * noise * give * swelling[index];
            if mode.speed == 0.0 || [Held::All, Held::One(index)].contains(&schedule.held) {
                equations.hold(6 + index);
            }
        }
        equations.hold_at_limits(morph, &estimate.values);
        equations
    }

    fn add(&mut self, row: &[f64], distance: f64, weight: f64) {
        let columns = self.matrix.as_mut_slice().chunks_mut(row.len());
        for ((column, pull), slope) in columns.zip(self.pull.as_mut_slice()).zip(row) {
            *pull -= weight * slope * distance;
            column.iter_mut().zip(row).for_each(|(entry, other)| *entry += weight * slope * other);
        }
    }

    fn hold(&mut self, index: usize) {
        self.matrix.fill_row(index, 0.0);
        self.matrix.fill_column(index, 0.0);
        (self.matrix[(index, index)], self.pull[index]) = (1.0, 0.0);
    }

    /// Holds each dimension that is on a limit and would go past it.
    fn hold_at_limits(&mut self, morph: &Morph, values: &[f64]) {
        while let Some(step) = self.solve() {
            let is_stopped = |&index: &usize| {
                let (value, change) = (values[index], step[6 + index]);
                value + change != value && morph.modes[index].limits.clamp(value + change) == value
            };
            let Some(index) = (0..values.len()).find(is_stopped) else { break };
            self.hold(6 + index);
        }
    }

    fn solve(&self) -> Option<DVector<f64>> {
        Some(self.matrix.clone().cholesky()?.solve(&self.pull)).filter(|step| step.iter().all(|each| each.is_finite()))
    }
}

/// Takes a step, cut short where it is too long to be believed, and says about how far the surface moved.
fn take(step: &DVector<f64>, morph: &Morph, estimate: &mut Estimate, size: f64) -> f64 {
    let [shift, turn]: [Vector3<f64>; 2] = [0, 3].map(|start| step.fixed_rows::<3>(start).into_owned());
    let share = (0.5 / turn.norm()).min(0.3 * size / shift.norm()).min(1.0);
    let Isometry3 { rotation, translation } = estimate.into_model;
    estimate.into_model = Isometry3::from_parts(
        Translation3::from(translation.vector + shift * share),
        UnitQuaternion::from_scaled_axis(turn * share) * rotation,
    );
    let mut moved = share * (shift.norm() + turn.norm() * size / 4.0);
    for ((value, mode), change) in estimate.values.iter_mut().zip(&morph.modes).zip(step.iter().skip(6)) {
        let most = 0.5 * mode.scale(*value);
        let next =
            if *change == 0.0 { *value } else { mode.limits.clamp(*value + (change * share).max(-most).min(most)) };
        moved += (next - *value).abs() * mode.speed;
        *value = next;
    }
    moved
}
