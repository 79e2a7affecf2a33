//! Seeded samples of variations, and what they add up to.

use crate::algebra::numeric::{Interval, Random};
use crate::knowledge::interpret::Spread;

const BARS: usize = 15;
const BAR_WIDTH: usize = 40;

/// The rare normal sample beyond three deviations is taken at the limit, as inspection would have it.
pub fn sample(random: &mut Random, Spread { range, is_normal, .. }: &Spread) -> f64 {
    range.nearest(if *is_normal {
        range.middle() + random.normal() * range.width() / 6.0
    } else {
        range.low + random.uniform() * range.width()
    })
}

/// Running statistics. The histogram is of the first samples only, so that memory stays bounded.
pub struct Tally {
    pub count: usize,
    pub mean: f64,
    pub range: Interval,
    squares: f64,
    kept: Vec<f64>,
}

impl Default for Tally {
    fn default() -> Self {
        Self {
            count: 0,
            mean: 0.0,
            range: Interval { low: f64::INFINITY, high: f64::NEG_INFINITY },
            squares: 0.0,
            kept: Vec::new(),
        }
    }
}

impl Tally {
    const KEPT: usize = 1_000_000;

    pub fn add(&mut self, value: f64) {
        self.count += 1;
        let step = value - self.mean;
        self.mean += step / self.count as f64;
        self.squares += step * (value - self.mean);
        self.range = self.range.hull(value.into());
        self.kept.extend((self.count <= Self::KEPT).then_some(value));
    }

    pub fn deviation(&self) -> f64 {
        (self.squares / self.count.saturating_sub(1).max(1) as f64).sqrt()
    }

    /// For each bar, its middle, its drawing and its share.
    pub fn histogram(&self, mark: &str) -> Vec<Vec<String>> {
        let (mut counts, step) = ([0_usize; BARS], self.range.width() / BARS as f64);
        if step <= 1e-12 * self.range.magnitude() {
            return Vec::new();
        }
        self.kept.iter().for_each(|value| counts[(((value - self.range.low) / step) as usize).min(BARS - 1)] += 1);
        let (most, decimals) =
            (counts.into_iter().max().unwrap_or(1), (1.0 - step.log10().floor()).clamp(0.0, 15.0) as usize);
        let row = |(index, count): (usize, usize)| {
            let middle = self.range.low + (index as f64 + 0.5) * step;
            let share = format!("{:5.1}%", 100.0 * count as f64 / self.kept.len() as f64);
            vec![format!("{middle:.decimals$}"), share, mark.repeat((count * BAR_WIDTH + most / 2) / most)]
        };
        counts.into_iter().enumerate().map(row).collect()
    }
}
