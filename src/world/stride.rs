//! Where the links of a mechanism can be while its variables go straight from one set of values to another.

use std::cell::OnceCell;

use nalgebra::Matrix4;

use crate::algebra::Transform;
use crate::algebra::numeric::{Interval, Tape};
use crate::solid::contact::Sweep;

/// A link whose motion is compiled.
pub struct Joint {
    pub parent: Option<usize>,
    pub origin: Matrix4<f64>,
    pub motion: Transform<Tape>,
}

/// A number that goes evenly from one value to another, give or take `slack`.
struct Swing {
    from: f64,
    to: f64,
    slack: f64,
}

impl Swing {
    /// Whatever keeps its slope within a range strays from its chord by at most a quarter of that range.
    fn of(tape: &Tape, from: &[f64], to: &[f64]) -> Self {
        let moving = || tape.inputs.iter().filter(|&&input| from[input] != to[input]);
        let start = tape.value(from);
        if moving().next().is_none() {
            return Self { from: start, to: start, slack: 0.0 };
        }
        let (range, slopes) =
            tape.slopes(&Vec::from_iter(from.iter().zip(to).map(|(a, b)| Interval::from(*a).hull((*b).into()))));
        let doubt: f64 = moving().map(|&input| slopes[input].width() * (to[input] - from[input]).abs()).sum();
        Self { from: start, to: tape.value(to), slack: (doubt / 4.0).min(range.width()) }
    }
}

fn sweep(motion: &Transform<Swing>) -> Sweep {
    let mut slack = Matrix4::zeros();
    match motion {
        Transform::Rotate(direction, angle) => {
            let ((i, j), turn) = (direction.axis.plane(), (angle.to - angle.from).to_radians());
            let bow = (turn * turn / 8.0 + angle.slack.to_radians()).min(2.0);
            [(i, i), (i, j), (j, i), (j, j)].into_iter().for_each(|entry| slack[entry] = bow);
        }
        Transform::Skew(_, angle) => {
            let [low, high] = [angle.from.min(angle.to) - angle.slack, angle.from.max(angle.to) + angle.slack];
            slack = (motion.map(|_| high).matrix() - motion.map(|_| low).matrix()).abs();
            if ((low + 90.0) / 180.0).floor() != ((high + 90.0) / 180.0).floor() {
                slack.fill(f64::INFINITY);
            }
        }
        // The others have their amounts as entries.
        _ => slack = motion.map(|amount| amount.slack).matrix() - motion.map(|_| 0.0).matrix(),
    }
    Sweep { from: motion.map(|amount| amount.from).matrix(), to: motion.map(|amount| amount.to).matrix(), slack }
}

/// Each link is worked out if it is asked for.
pub struct Stride<'a> {
    joints: &'a [Joint],
    ends: [Vec<f64>; 2],
    /// Of each link in its parent.
    sweeps: Vec<OnceCell<Sweep>>,
}

impl<'a> Stride<'a> {
    pub fn new(joints: &'a [Joint], from: Vec<f64>, to: Vec<f64>) -> Self {
        Self { joints, ends: [from, to], sweeps: vec![OnceCell::new(); joints.len()] }
    }

    /// A link as seen from one that carries it.
    pub fn within(&self, link: Option<usize>, carrier: Option<usize>) -> Sweep {
        let own = |index: usize| {
            *self.sweeps[index].get_or_init(|| {
                let Joint { origin, motion, .. } = &self.joints[index];
                Sweep::from(*origin).then(&sweep(&motion.map(|tape| Swing::of(tape, &self.ends[0], &self.ends[1]))))
            })
        };
        let steps = chain(self.joints, link, carrier).map(own);
        steps.reduce(|inner, outer| outer.then(&inner)).unwrap_or_else(|| Matrix4::identity().into())
    }

    /// One link as seen from another. What carries both takes no part. None if that cannot be bounded.
    pub fn relative(&self, link: Option<usize>, other: Option<usize>) -> Option<Sweep> {
        let common = common_carrier(self.joints, link, other);
        let own = self.within(link, common);
        if other == common { Some(own) } else { Some(self.within(other, common).inverse()?.then(&own)) }
    }
}

/// A link and those that carry it, short of `carrier`.
pub fn chain(joints: &[Joint], link: Option<usize>, carrier: Option<usize>) -> impl Iterator<Item = usize> {
    std::iter::successors(link, |&index| joints[index].parent).take_while(move |&index| Some(index) != carrier)
}

pub fn common_carrier(joints: &[Joint], mut a: Option<usize>, mut b: Option<usize>) -> Option<usize> {
    while a != b {
        (a, b) = (a.min(b), a.max(b).and_then(|later| joints[later].parent));
    }
    a
}
