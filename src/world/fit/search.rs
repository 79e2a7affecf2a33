//! Finding the right hollow: many starts on few points, and then fewer starts on more.

use std::f64::consts::{PI, TAU};

use rayon::prelude::*;

use super::cloud::{Cloud, first};
use super::morph::Morph;
use super::settle::{Estimate, Held, Schedule, noise_of, settle_surface};
use super::surface::Surface;
use super::{Point, starts};
use crate::solid::Work;

/// A morph with more triangles than this is too slow to reshape at every step of every start.
const FEW_TRIANGLES: usize = 1_000;
const MOST_REVISIONS: usize = 4;
/// Costs that differ by less are as good as each other.
const TIE: f64 = 0.04;
const FEW_POINTS: usize = 120;
const MORE_POINTS: usize = 400;
const JUDGED_POINTS: usize = 1_200;

#[derive(Clone)]
struct Candidate {
    estimate: Estimate,
    cost: f64,
}

struct Search<'a> {
    morph: &'a Morph,
    cloud: &'a Cloud,
    guesses: &'a [f64],
    work: &'a Work,
}

pub fn search(morph: &Morph, cloud: &Cloud, guesses: &[f64], earlier: Option<Estimate>, work: &Work) -> Estimate {
    let search = Search { morph, cloud, guesses, work };
    let mut finalists = search.heats(starts::from_nothing(morph, &cloud.core), 12);
    finalists.extend(search.finals(earlier));
    for _ in 0..MOST_REVISIONS {
        let Some(best) = best_of(finalists.clone(), 1).pop() else { break };
        let revised = search.revisions(&best.estimate);
        let has_improved = revised.iter().any(|candidate| candidate.cost < best.cost - TIE);
        finalists.extend(revised);
        if !has_improved {
            break;
        }
    }
    if let Some(best) = best_of(finalists.clone(), 1).pop() {
        finalists.extend(search.plainer(&best.estimate));
    }
    let unmoved = || Estimate { into_model: nalgebra::one(), values: morph.values.clone(), noise: cloud.size };
    plainest(morph, finalists, guesses).unwrap_or_else(unmoved)
}

impl Search<'_> {
    /// The few that come out best from rough starts.
    fn heats(&self, starts: Vec<Estimate>, kept: usize) -> Vec<Candidate> {
        let (steps, held, kept) = if self.is_small() { (14, Held::None, 2 * kept) } else { (7, Held::All, kept) };
        let rough = Schedule { held, cooling: 0.8, ..self.schedule(0.04, steps) };
        let rough = self.run(starts, first(&self.cloud.core, FEW_POINTS), &rough);
        let closer = self.run(estimates(best_of(rough, kept)), self.some_points(), &self.schedule(0.015, 12));
        self.finals(estimates(best_of(closer, kept / 4)))
    }

    /// The best of the estimates that differ from this one in the ways that a wrong one usually does.
    fn revisions(&self, best: &Estimate) -> Vec<Candidate> {
        let (morph, core) = (self.morph, &self.cloud.core);
        let rigid = Schedule { held: Held::All, ..self.schedule(0.01, 5) };
        let spun = self.run(starts::spun(morph, best, core), self.some_points(), &rigid);
        let jolted = self.run(starts::jolted(morph, best, self.guesses), self.some_points(), &self.schedule(0.006, 7));
        let flipped = self.run(starts::flipped(morph, best), self.some_points(), &self.schedule(0.025, 14));
        let mut revised = self.finals(
            [(spun, 3), (jolted, 2), (flipped, 2)].into_iter().flat_map(|(all, kept)| estimates(best_of(all, kept))),
        );
        revised.extend(self.heats(starts::tumbled(morph, best, core), 12));
        revised
    }

    /// The model on those of its other sides that bring its dimensions nearer to the guesses.
    fn plainer(&self, best: &Estimate) -> Vec<Candidate> {
        let strangeness = |estimate: &Estimate| strangeness(self.morph, estimate, self.guesses);
        let mut starts = starts::tumbled(self.morph, best, &self.cloud.core);
        starts.retain(|start| strangeness(start) < strangeness(best) - 0.002 && self.is_small());
        starts.sort_by(|a, b| strangeness(a).total_cmp(&strangeness(b)));
        self.finals(estimates(self.run(starts.into_iter().take(8), self.some_points(), &self.schedule(0.02, 14))))
    }

    /// Only these costs, which are all on the same points, are compared from one stage to another.
    fn finals(&self, estimates: impl IntoIterator<Item = Estimate>) -> Vec<Candidate> {
        let steps = if self.is_small() { 14 } else { 6 };
        self.run(estimates, self.cloud.sample(JUDGED_POINTS), &self.schedule(0.005, steps))
    }

    fn is_small(&self) -> bool {
        self.morph.mesh.triangles.len() <= FEW_TRIANGLES
    }

    fn some_points(&self) -> &[Point] {
        first(&self.cloud.core, MORE_POINTS)
    }

    fn schedule(&self, first_noise: f64, steps: usize) -> Schedule {
        Schedule::searching(self.cloud.size, first_noise, steps)
    }

    fn run(&self, starts: impl IntoIterator<Item = Estimate>, points: &[Point], schedule: &Schedule) -> Vec<Candidate> {
        let judged = |start| {
            let (estimate, surface) = settle_surface(self.morph, points, start, schedule, self.work);
            Candidate { cost: cost(&surface, &estimate, points, schedule), estimate }
        };
        let starts = Vec::from_iter(starts).into_par_iter().filter(|_| self.work.check().is_ok());
        starts.map(judged).filter(|candidate| candidate.cost.is_finite()).collect()
    }
}

/// The mean surprise at a point, if each is either a stray or lies anywhere on the surface, give or take noise.
/// A model with more surface than it needs makes every point less likely.
fn cost(surface: &Surface, estimate: &Estimate, points: &[Point], schedule: &Schedule) -> f64 {
    const STRAY_SHARE: f64 = 0.1;

    let matches = surface.matches(points, &estimate.into_model);
    let stray = STRAY_SHARE / schedule.size.powi(3);
    let with_noise = |noise: f64| {
        // Noise spreads points round even a model as thin as a wire.
        let depth = noise * TAU.sqrt();
        let peak = (1.0 - STRAY_SHARE) / (depth * (surface.area + depth * schedule.size));
        let densities = matches.iter().map(|found| stray + peak * (-0.5 * (found.distance / noise).powi(2)).exp());
        -densities.map(f64::ln).sum::<f64>() / matches.len() as f64
    };
    let noise = noise_of(&matches).max(schedule.last_noise * schedule.size);
    [1.0, 1.4, 2.0, 3.0].map(|factor| with_noise(factor * noise)).into_iter().fold(f64::INFINITY, f64::min)
}

fn best_of(mut candidates: Vec<Candidate>, count: usize) -> Vec<Candidate> {
    candidates.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    candidates.truncate(count);
    candidates
}

fn estimates(candidates: Vec<Candidate>) -> impl Iterator<Item = Estimate> {
    candidates.into_iter().map(|candidate| candidate.estimate)
}

fn strangeness(morph: &Morph, estimate: &Estimate, guesses: &[f64]) -> f64 {
    morph.differences(guesses, &estimate.values).map(|each| each * each).sum()
}

/// A brick fits as well on any side. Of such equals, this is the nearest to the guesses, and then the least turned.
fn plainest(morph: &Morph, finalists: Vec<Candidate>, guesses: &[f64]) -> Option<Estimate> {
    let least = finalists.iter().map(|candidate| candidate.cost).reduce(f64::min)?;
    let oddness = |Candidate { estimate, cost }: &Candidate| {
        cost + strangeness(morph, estimate, guesses) + 1e-3 * estimate.into_model.rotation.angle() / PI
    };
    let equals = finalists.into_iter().filter(|candidate| candidate.cost <= least + TIE);
    equals.min_by(|a, b| oddness(a).total_cmp(&oddness(b))).map(|candidate| candidate.estimate)
}
