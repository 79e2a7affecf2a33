//! Whether the points really settle each answer, found by changing it and fitting the rest again.

use nalgebra::{Translation3, Vector3};
use rayon::prelude::*;

use super::Point;
use super::cloud::{axes_of, first};
use super::morph::Morph;
use super::settle::{Estimate, Held, Schedule, loss, settle, settle_surface};
use super::starts::resized;
use super::surface::Surface;
use crate::solid::Work;

/// The relative change that the points must be able to refute.
const TRIAL_CHANGE: f64 = 0.1;
/// Relative to the size of the cloud: a trial is not settled more finely than this.
const FINEST_NOISE: f64 = 3e-4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finding {
    Determined,
    /// It does not move the surface.
    Inert,
    /// A larger value fits as well, and a smaller does not.
    AtLeast,
    AtMost,
    Free,
    /// It is at an end of its allowed range.
    OnLimit,
    /// The model cannot be built any further that way.
    Blocked,
}

/// Compares other estimates with the one that was found.
struct Judge<'a> {
    inliers: &'a [Point],
    noise: f64,
    /// The greatest loss that is no worse than that of what was found.
    tolerated: f64,
}

impl<'a> Judge<'a> {
    fn new(surface: &Surface, found: &Estimate, inliers: &'a [Point], size: f64) -> Self {
        let mut judge = Self { inliers, noise: found.noise.max(FINEST_NOISE * size), tolerated: 0.0 };
        // Noise puts a few points nearer to a face that was never seen than to their own.
        let chance = 4.0 + 2.0 * inliers.len() as f64 * judge.noise / size;
        judge.tolerated = judge.loss(surface, found) + chance;
        judge
    }

    fn loss(&self, surface: &Surface, estimate: &Estimate) -> f64 {
        surface.matches(self.inliers, &estimate.into_model).iter().map(|found| loss(found.distance, self.noise)).sum()
    }

    fn accepts(&self, surface: &Surface, estimate: &Estimate) -> bool {
        self.loss(surface, estimate) <= self.tolerated
    }
}

pub fn findings(morph: &Morph, found: &Estimate, inliers: &[Point], size: f64, work: &Work) -> Vec<Finding> {
    let judge = Judge::new(&morph.surface(&found.values), found, inliers, size);
    let fits_as_well = |index: usize, sign: f64| {
        let (mode, value) = (&morph.modes[index], found.values[index]);
        let change = TRIAL_CHANGE * mode.scale(value);
        let first_noise = (0.5 * change * mode.speed / size).max(2e-3);
        let rough = Schedule { pressure: 0.0, held: Held::One(index), ..Schedule::searching(size, first_noise, 6) };
        let fine = Schedule { first_noise: 2e-3, last_noise: FINEST_NOISE, cooling: 0.5, steps: 4, ..rough };
        let trial =
            settle(morph, first(inliers, 500), resized(morph, found, index, value + sign * change), &rough, work);
        let (trial, surface) = settle_surface(morph, inliers, trial, &fine, work);
        judge.accepts(&surface, &trial)
    };
    let finding = |index: usize| {
        let (limits, value) = (morph.modes[index].limits, found.values[index]);
        if morph.modes[index].speed == 0.0 {
            return Finding::Inert;
        }
        match rayon::join(|| fits_as_well(index, -1.0), || fits_as_well(index, 1.0)) {
            (true, true) => Finding::Free,
            (false, true) if value < limits.high => Finding::AtLeast,
            (true, false) if value > limits.low => Finding::AtMost,
            _ if value <= limits.allowed.low || value >= limits.allowed.high => Finding::OnLimit,
            _ if value <= limits.low || value >= limits.high => Finding::Blocked,
            _ => Finding::Determined,
        }
    };
    (0..morph.modes.len()).into_par_iter().map(finding).collect()
}

/// Whether the model fits as well when moved in the direction that the fewest of the points face.
pub fn slides(surface: &Surface, found: &Estimate, inliers: &[Point], size: f64) -> bool {
    let judge = Judge::new(surface, found, inliers, size);
    let matches = surface.matches(inliers, &found.into_model);
    let axes = axes_of(matches.iter().map(|found| found.normal * found.normal.transpose()).sum());
    // Noise tilts that direction a little, and what slides mostly does so along an axis of the model.
    let loosest = axes * Vector3::z();
    let ways = [loosest, Vector3::ith(loosest.iamax(), 1.0)].into_iter().flat_map(|way| [way, -way]);
    ways.map(|way| Translation3::from(way * TRIAL_CHANGE / 2.0 * size) * found.into_model)
        .any(|into_model| judge.accepts(surface, &Estimate { into_model, ..found.clone() }))
}
