//! At most 256 colours that stand for many.

use std::array::from_fn;

use nalgebra::Vector3;
use rustc_hash::FxHashMap;

type Color = [u8; 3];

const MOST_COLORS: usize = 256;

pub struct Palette {
    pub colors: Vec<Color>,
    indices: FxHashMap<Color, u8>,
}

impl Palette {
    /// Fits colours that have so many pixels each, by splitting the worst cluster in two until there is no more room.
    /// `exact` comes first, and stands for nothing else.
    pub fn fitting(counts: FxHashMap<Color, usize>, exact: Color) -> Self {
        let others: Vec<_> = counts.into_iter().filter(|(color, _)| *color != exact).collect();
        let mut clusters = vec![Cluster::of(vec![(exact, 1)])];
        clusters.extend((!others.is_empty()).then(|| Cluster::of(others)));
        while clusters.len() < MOST_COLORS {
            let divisible = clusters.iter_mut().filter(|cluster| cluster.members.len() > 1);
            let Some(worst) = divisible.max_by(|a, b| a.error.sum().total_cmp(&b.error.sum())) else { break };
            let half = worst.split_off();
            clusters.push(half);
        }
        let indices = (clusters.iter().zip(0..=u8::MAX))
            .flat_map(|(cluster, index)| cluster.members.iter().map(move |(color, _)| (*color, index)))
            .collect();
        let colors = clusters.iter().map(|cluster| from_fn(|channel| cluster.mean[channel].round() as u8)).collect();
        Self { colors, indices }
    }

    /// What stands for one of the colours that it was fitted to.
    pub fn index(&self, color: Color) -> u8 {
        self.indices.get(&color).copied().unwrap_or_default()
    }
}

struct Cluster {
    members: Vec<(Color, usize)>,
    mean: Vector3<f64>,
    /// Squared, summed over the pixels, for each channel.
    error: Vector3<f64>,
}

impl Cluster {
    fn of(members: Vec<(Color, usize)>) -> Self {
        let weighted = || members.iter().map(|&(color, count)| (Vector3::from(color.map(f64::from)), count as f64));
        let pixels: f64 = weighted().map(|(_, count)| count).sum();
        let mean = weighted().map(|(color, count)| color * count).sum::<Vector3<f64>>() / pixels;
        let error = weighted().map(|(color, count)| (color - mean).map(|miss| miss * miss * count)).sum();
        Self { members, mean, error }
    }

    /// Gives up what is above the mean in the channel that varies most.
    fn split_off(&mut self) -> Self {
        let channel = self.error.imax();
        let (low, high) = self.members.iter().partition(|(color, _)| f64::from(color[channel]) <= self.mean[channel]);
        *self = Self::of(low);
        Self::of(high)
    }
}
