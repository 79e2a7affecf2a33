//! Recovering the pose and the dimensions of a model from a cloud of points, and simulating such clouds.
//!
//! Building a mesh is slow, so the search works on a [`Morph`]: one mesh whose vertices move in proportion to each
//! dimension. The model is built again only where the search has led, until the two agree.

mod cloud;
mod determination;
mod morph;
mod residuals;
mod scan;
mod search;
mod settle;
mod starts;
mod surface;

use nalgebra::{Isometry3, Point3, Translation3};

use crate::solid::{Mesh, Work};
use crate::syntax::{Error, ErrorKind, Result};
pub use cloud::Cloud;
pub use determination::Finding;
use morph::Morph;
pub use residuals::{Flaw, Residuals};
pub use scan::Scanner;
use settle::{Estimate, Schedule, settle};

/// Searches from scratch, each on a mesh built where the last one ended.
const MOST_SEARCHES: usize = 3;
/// The relative change in a dimension past which a morph is not trusted to have found the best pose.
const TRUSTED_CHANGE: f64 = 0.3;
const MOST_POLISHES: usize = 6;
const POLISHED_POINTS: usize = 3_000;
const FINAL_POINTS: usize = 40_000;

/// What is fitted.
pub trait Model {
    /// The mesh with these values for the unknowns, unless they cannot be built.
    fn mesh(&mut self, values: &[f64]) -> Result<Option<Mesh>>;

    /// Runs a long job, and fails if that was interrupted.
    fn watch<T: Send>(&mut self, job: impl FnOnce(&Work) -> T + Send) -> Result<T>;
}

/// A dimension that is sought, and the values that it is allowed.
#[derive(Clone, Copy)]
pub struct Unknown {
    pub guess: f64,
    pub low: f64,
    pub high: f64,
}

pub struct Fit {
    pub values: Vec<f64>,
    /// How well the points tell each value.
    pub findings: Vec<Finding>,
    /// From the model's frame to the cloud's.
    pub pose: Isometry3<f64>,
    /// Whether the model could slide along the points.
    pub slides: bool,
    pub residuals: Residuals,
}

pub fn fit(model: &mut impl Model, unknowns: &[Unknown], cloud: &Cloud) -> Result<Fit> {
    let (morph, estimate) = locate(model, unknowns, cloud)?;
    let (morph, estimate) = polish(model, morph, estimate, cloud)?;

    // What is reported is measured on a mesh that was really built.
    let (values, built) = match model.mesh(&estimate.values)? {
        Some(mesh) => (estimate.values.clone(), Morph::rigid(mesh)),
        None => (morph.values.clone(), Morph::rigid(morph.mesh.clone())),
    };
    model.watch(|work| {
        let start = Estimate { values: Vec::new(), ..estimate };
        let placed = settle(&built, cloud.sample(FINAL_POINTS), start, &Schedule::finishing(cloud.size, 2), work);
        let surface = built.surface(&[]);
        let (residuals, inliers) = Residuals::measure(&surface, &placed.into_model, cloud, work);
        let found = Estimate { values, ..placed };
        Fit {
            findings: determination::findings(&morph, &found, &inliers, cloud.size, work),
            slides: determination::slides(&surface, &found, &inliers, cloud.size),
            pose: Translation3::from(cloud.centre) * found.into_model.inverse(),
            values: found.values,
            residuals,
        }
    })
}

/// The best of many starts, and a morph built there.
fn locate(model: &mut impl Model, unknowns: &[Unknown], cloud: &Cloud) -> Result<(Morph, Estimate)> {
    let guesses: Vec<f64> = unknowns.iter().map(|unknown| unknown.guess.max(unknown.low).min(unknown.high)).collect();
    let mut morph = Morph::new(model, unknowns, &guesses)?;
    let mut best = model.watch(|work| search::search(&morph, cloud, &guesses, None, work))?;
    for _ in 1..MOST_SEARCHES {
        if morph.relative_change(&best.values) < TRUSTED_CHANGE {
            break;
        }
        let rebuilt = morph.toward(model, &best.values)?;
        let is_faithful = rebuilt.agrees_with(&morph, cloud.size);
        morph = rebuilt;
        best.values.clone_from(&morph.values);
        if !is_faithful {
            best = model.watch(|work| search::search(&morph, cloud, &guesses, Some(best), work))?;
        }
    }
    Ok((morph, best))
}

/// Settles on more points, building the model again until it no longer changes.
fn polish(model: &mut impl Model, mut morph: Morph, mut best: Estimate, cloud: &Cloud) -> Result<(Morph, Estimate)> {
    for round in 0..MOST_POLISHES {
        if morph.relative_change(&best.values) > 0.0 {
            morph = morph.toward(model, &best.values)?;
            if round > 0 {
                morph.fence_off(model, &best.values)?;
            }
            best.values.clone_from(&morph.values);
        }
        let schedule = Schedule::polishing(cloud.size);
        best = model.watch(|work| settle(&morph, &cloud.core, best, &schedule, work))?;
        // A morph errs by about the square of the change.
        if morph.relative_change(&best.values) < 0.01 {
            break;
        }
    }
    let best = model.watch(|work| {
        // The core keeps an unseen face from catching on a stray, but it lacks the outermost points.
        let widening = Schedule { first_noise: 1e-3, ..Schedule::polishing(cloud.size) };
        let widened = settle(&morph, cloud.sample(POLISHED_POINTS), best, &widening, work);
        settle(&morph, cloud.sample(FINAL_POINTS), widened, &Schedule::finishing(cloud.size, 4), work)
    })?;
    Ok((morph, best))
}

fn unbuildable() -> Error {
    Error::new(ErrorKind::Geometry, "the model has no solid at the starting values")
        .hint("give starting values that are within the allowed ranges")
}

/// The value below which a share of them lie; zero if there are none.
fn quantile(values: impl IntoIterator<Item = f64>, share: f64) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    let Some(last) = values.len().checked_sub(1) else { return 0.0 };
    *values.select_nth_unstable_by((last as f64 * share).round() as usize, f64::total_cmp).1
}

type Point = Point3<f64>;
