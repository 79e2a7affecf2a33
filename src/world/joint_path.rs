//! A way for a mechanism between two states: two random trees grow until they meet, and the way is then shortened.
//! The method is Kuffner and LaValle's RRT-Connect.

use super::mechanism::{Mechanism, between};
use crate::algebra::numeric::{Interval, Random};
use crate::solid::{SolidError, Work};
use crate::syntax::round_to_digits;

/// How many random states the trees reach for.
pub const JOINT_ATTEMPTS: usize = 20_000;
/// As a share of the joints' ranges.
const STEP: f64 = 0.12;
const SHORTCUTS: usize = 200;

type Result<T> = std::result::Result<T, SolidError>;
type State = Vec<f64>;
/// Each state with the index of the one that it was reached from.
type Tree = Vec<(State, Option<usize>)>;

struct Planner<'a> {
    mechanism: &'a Mechanism,
    limits: &'a [Interval],
    random: Random,
    work: &'a Work,
}

/// The corners of a way, from `start` to `goal`. Every leg has been shown to be clear all along.
pub fn joint_path(
    mechanism: &Mechanism,
    [start, goal]: [&[f64]; 2],
    limits: &[Interval],
    seed: u64,
    work: &Work,
) -> Result<Option<Vec<State>>> {
    let mut planner = Planner { mechanism, limits, random: Random::new(seed), work };
    if planner.is_clear(start, goal)? {
        return Ok(Some(vec![start.to_vec(), goal.to_vec()]));
    }
    planner.connect(start, goal)?.map(|path| planner.shortened(path)).transpose()
}

fn back_from(tree: &Tree, tip: usize) -> impl Iterator<Item = State> {
    std::iter::successors(Some(tip), |&index| tree[index].1).map(|index| tree[index].0.clone())
}

impl Planner<'_> {
    fn distance(&self, from: &[f64], to: &[f64]) -> f64 {
        let shares = from
            .iter()
            .zip(to)
            .zip(self.limits)
            .map(|((from, to), limit)| (to - from) / limit.width().max(f64::MIN_POSITIVE));
        shares.map(|share| share * share).sum::<f64>().sqrt()
    }

    /// In round numbers, so that the state that is shown is the one that was tested.
    fn partway(&self, from: &[f64], to: &[f64], share: f64) -> State {
        between(from, to, share)
            .into_iter()
            .zip(self.limits)
            .map(|(value, limit)| limit.nearest(round_to_digits(value, 5)))
            .collect()
    }

    /// From a state that is clear. A few samples refuse most legs much sooner than the whole test would.
    fn is_clear(&self, from: &[f64], to: &[f64]) -> Result<bool> {
        let samples = (4.0 * self.distance(from, to) / STEP).ceil().clamp(1.0, 40.0) as u32;
        Ok((1..=samples)
            .rev()
            .all(|sample| self.mechanism.is_clear_at(&between(from, to, f64::from(sample) / f64::from(samples))))
            && self.mechanism.first_stop(from, to, self.work)?.is_none())
    }

    /// Grows a tree toward a state by at most so many steps, and says whether it grew at all.
    fn reach(&self, tree: &mut Tree, target: &[f64], steps: usize) -> Result<bool> {
        let distances = tree.iter().map(|(state, _)| self.distance(state, target)).enumerate();
        let (mut tip, size) = (distances.min_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |(index, _)| index), tree.len());
        for _ in 0..steps {
            let (from, left) = (&tree[tip].0, self.distance(&tree[tip].0, target));
            let next = if left <= STEP { target.to_vec() } else { self.partway(from, target, STEP / left) };
            if left == 0.0 || !self.is_clear(from, &next)? {
                break;
            }
            tree.push((next, Some(tip)));
            tip = tree.len() - 1;
        }
        Ok(tree.len() > size)
    }

    fn connect(&mut self, start: &[f64], goal: &[f64]) -> Result<Option<Vec<State>>> {
        let (mut first, mut second): (Tree, Tree) = (vec![(start.to_vec(), None)], vec![(goal.to_vec(), None)]);
        self.work.expect(JOINT_ATTEMPTS);
        for attempt in 0..JOINT_ATTEMPTS {
            self.work.check()?;
            self.work.advance(1);
            // The smaller tree is the one in the tighter place, and gets most of the turns.
            let is_first = (first.len() <= second.len()) != attempt.is_multiple_of(4);
            let (own, other) = if is_first { (&mut first, &mut second) } else { (&mut second, &mut first) };
            let anywhere: State =
                self.limits.iter().map(|limit| limit.low + self.random.uniform() * limit.width()).collect();
            if self.reach(own, &self.partway(start, &anywhere, 1.0), 1)?
                && self.reach(other, &own[own.len() - 1].0, 100)?
                && first[first.len() - 1].0 == second[second.len() - 1].0
            {
                let mut path: Vec<State> = back_from(&first, first.len() - 1).collect();
                path.reverse();
                path.extend(back_from(&second, second.len() - 1).skip(1));
                return Ok(Some(path));
            }
        }
        Ok(None)
    }

    fn length(&self, path: &[State]) -> f64 {
        path.array_windows().map(|[from, to]| self.distance(from, to)).sum()
    }

    fn without_needless_corners(&self, mut path: Vec<State>) -> Result<Vec<State>> {
        let mut from = 0;
        while from + 2 < path.len() {
            for to in (from + 2..path.len()).rev() {
                if self.is_clear(&path[from], &path[to])? {
                    path.drain(from + 1..to);
                    break;
                }
            }
            from += 1;
        }
        Ok(path)
    }

    /// Tries straight ways between random places on it.
    fn shortened(&mut self, path: Vec<State>) -> Result<Vec<State>> {
        let mut path = self.without_needless_corners(path)?;
        for _ in 0..SHORTCUTS {
            let [a, b] = [(); 2].map(|()| self.random.uniform() * (path.len() - 1) as f64);
            let (first, last) = (a.min(b) as usize, a.max(b) as usize);
            let [off, on] = [a.min(b), a.max(b)]
                .map(|place| self.partway(&path[place as usize], &path[place as usize + 1], place.fract()));
            let cut = [path[first].clone(), off, on, path[last + 1].clone()];
            if self.length(&cut) < self.length(&path[first..=last + 1]) - 2e-3 * self.length(&path)
                && self.mechanism.is_clear_at(&cut[1])
                && self.is_clear(&cut[1], &cut[2])?
                && self.is_clear(&cut[0], &cut[1])?
                && self.is_clear(&cut[2], &cut[3])?
            {
                path.splice(first..=last + 1, cut);
            }
        }
        self.without_needless_corners(path)
    }
}
