//! Bodies on links, and where they first overlap as the links move.
//!
//! A motion is halved until each pair of bodies is shown to stay apart over each stretch of it, or a stretch is too
//! short to matter. Nothing is sampled, so nothing can be stepped over.

use std::cell::Cell;
use std::ops::ControlFlow;

use rustc_hash::FxHashSet;

use super::linkage::Linkage;
use super::stride::{Joint, Stride, chain, common_carrier};
use crate::algebra::Variable;
use crate::algebra::numeric::{Interval, Space, Tape};
use crate::solid::contact::{may_cross, may_overlap, overlap, touching_depth};
use crate::solid::{Bounds, BoxTree, Lump, SolidError, Work};

/// Tests of one pair over one stretch, in one motion.
const MAX_TESTS: usize = 1_000_000;
/// Of a whole motion. What still moves far in so short a stretch has jumped.
const SHORTEST_STRETCH: f64 = 1e-13;
const SAMPLES_OF_A_JOINT: u8 = 12;

type Result<T> = std::result::Result<T, SolidError>;

/// Two lumps by index. The first is on the later link.
type Pair = [usize; 2];

/// A lump of a body, placed in the frame of its link.
pub struct Mounted {
    pub name: String,
    pub link: Option<usize>,
    pub lump: Lump,
}

/// Why a motion cannot go on, and what share of it is done by then.
pub enum Stop {
    Clash(f64, Pair),
    /// A formula has no value, as when a loop cannot close.
    Undefined(f64),
}

pub struct Mechanism {
    joints: Vec<Joint>,
    pub parts: Vec<Mounted>,
    /// The parts that are on no link.
    standing: BoxTree,
    moving: Vec<usize>,
    ignored: FxHashSet<Pair>,
    tests: Cell<usize>,
}

/// An overlap that never gets deeper than about this may pass for touching in a motion.
pub fn crossing_depth(a: &Lump, b: &Lump) -> f64 {
    let thickness = |lump: &Lump| lump.volume() / lump.area();
    (1e-6 * a.size().min(b.size())).min(1e-3 * thickness(a).min(thickness(b))).max(touching_depth(a, b))
}

/// The state that is a share of the way from one to another.
pub fn between(from: &[f64], to: &[f64], share: f64) -> Vec<f64> {
    from.iter().zip(to).map(|(from, to)| if share == 1.0 { *to } else { from + (to - from) * share }).collect()
}

impl Mechanism {
    /// Its state is the values of `variables`, in order.
    pub fn new(linkage: &Linkage, variables: &[Variable], space: &impl Space, parts: Vec<Mounted>) -> Self {
        let joints = linkage.links.iter().map(|link| Joint {
            parent: link.parent,
            origin: link.origin,
            motion: link.motion.map(|amount| Tape::new(amount, variables, space)),
        });
        let (moving, standing): (Vec<usize>, Vec<usize>) =
            (0..parts.len()).partition(|&index| parts[index].link.is_some());
        let standing = BoxTree::new(standing.into_iter().map(|index| (index, parts[index].lump.rough_bounds())));
        Self { joints: joints.collect(), parts, standing, moving, ignored: FxHashSet::default(), tests: Cell::new(0) }
    }

    pub fn names(&self, [a, b]: Pair) -> [&str; 2] {
        [&self.parts[a].name, &self.parts[b].name]
    }

    /// Whether any two of its parts move differently.
    pub fn has_relative_motion(&self) -> bool {
        self.parts.array_windows().any(|[a, b]| a.link != b.link)
    }

    fn still(&self, at: &[f64]) -> Stride<'_> {
        Stride::new(&self.joints, at.to_vec(), at.to_vec())
    }

    /// The pairs whose boxes may meet, in order.
    fn suspects(&self, stride: &Stride) -> Vec<Pair> {
        let everywhere = Bounds { low: [-1e200; 3].into(), high: [1e200; 3].into() };
        let swept = |&index: &usize| {
            let Mounted { link, lump, .. } = &self.parts[index];
            let sweep = stride.within(*link, None).then(&lump.placement.into());
            (index, if sweep.is_finite() { sweep.bounds(&lump.polyhedron.bounds) } else { everywhere })
        };
        let (moving, mut pairs) = (BoxTree::new(self.moving.iter().map(swept)), Vec::new());
        let mut note = |a: usize, b: usize| {
            let pair = if self.parts[a].link > self.parts[b].link { [a, b] } else { [b, a] };
            pairs.extend((self.parts[a].link != self.parts[b].link && !self.ignored.contains(&pair)).then_some(pair));
            ControlFlow::<()>::Continue(())
        };
        _ = moving.visit_own_pairs(&mut note);
        _ = moving.visit_pairs(&self.standing, Bounds::meets, &mut note);
        pairs.sort_unstable();
        pairs
    }

    /// Both lumps in one frame. None if a formula has no value.
    fn posed(&self, still: &Stride, [a, b]: Pair) -> Option<[Lump; 2]> {
        let (a, b) = (&self.parts[a], &self.parts[b]);
        let sweep = still.relative(a.link, b.link).filter(|sweep| sweep.is_finite())?;
        Some([a.lump.moved(&sweep.from), b.lump.clone()])
    }

    fn may_overlap(&self, still: &Stride, pair: Pair) -> bool {
        self.posed(still, pair).is_none_or(|[a, b]| may_overlap(&a, &b, touching_depth(&a, &b)))
    }

    fn overlap(&self, still: &Stride, pair: Pair, work: &Work) -> Result<f64> {
        self.posed(still, pair).map_or(Ok(0.0), |[a, b]| overlap(&a, &b, work))
    }

    /// A quick test, which is never wrongly yes.
    pub fn is_clear_at(&self, at: &[f64]) -> bool {
        let still = self.still(at);
        !self.suspects(&still).into_iter().any(|pair| self.may_overlap(&still, pair))
    }

    /// The first pair that overlaps in one state, and by what volume.
    pub fn clash_at(&self, at: &[f64], work: &Work) -> Result<Option<(Pair, f64)>> {
        let still = self.still(at);
        let mut volumes = self.suspects(&still).into_iter().map(|pair| Ok((pair, self.overlap(&still, pair, work)?)));
        volumes.find(|found| !matches!(found, Ok((_, 0.0)))).transpose()
    }

    /// What first stops it on the straight way from a state in which nothing overlaps to another.
    pub fn first_stop(&self, from: &[f64], to: &[f64], work: &Work) -> Result<Option<Stop>> {
        self.tests.set(0);
        self.search(
            [from, to],
            [0.0, 1.0],
            &self.suspects(&Stride::new(&self.joints, from.to_vec(), to.to_vec())),
            work,
        )
    }

    fn search(
        &self,
        [from, to]: [&[f64]; 2],
        [start, end]: [f64; 2],
        pairs: &[Pair],
        work: &Work,
    ) -> Result<Option<Stop>> {
        work.check()?;
        self.tests.set(self.tests.get() + pairs.len());
        if self.tests.get() > MAX_TESTS {
            return Err(SolidError::TooMany { what: "steps in which bodies come near each other", limit: MAX_TESTS });
        }
        let (stride, mut unsettled) =
            (Stride::new(&self.joints, between(from, to, start), between(from, to, end)), Vec::new());
        for &pair in pairs {
            let [a, b] = pair.map(|index| &self.parts[index]);
            let (sweep, depth) = (stride.relative(a.link, b.link), crossing_depth(&a.lump, &b.lump));
            if sweep.is_some_and(|sweep| !may_cross(&a.lump, &sweep, &b.lump, depth)) {
                continue;
            }
            if end - start > SHORTEST_STRETCH
                && !sweep.is_some_and(|sweep| sweep.travel(&a.lump.rough_bounds()) < depth)
            {
                unsettled.push(pair);
                continue;
            }
            let still = self.still(&between(from, to, end));
            match self.posed(&still, pair) {
                None => return Ok(Some(Stop::Undefined(start))),
                Some([a, b]) if may_overlap(&a, &b, touching_depth(&a, &b)) => return Ok(Some(Stop::Clash(end, pair))),
                Some(_) => {}
            }
        }
        if unsettled.is_empty() {
            return Ok(None);
        }
        match self.search([from, to], [start, start.midpoint(end)], &unsettled, work)? {
            None => self.search([from, to], [start.midpoint(end), end], &unsettled, work),
            stop => Ok(stop),
        }
    }

    /// From a share of a motion at which a pair overlaps, back to the last at which it does not.
    pub fn last_clear(&self, from: &[f64], to: &[f64], mut blocked: f64, pair: Pair) -> f64 {
        let is_clear = |share: f64| {
            let posed = self.posed(&self.still(&between(from, to, share)), pair);
            share <= 0.0 || posed.is_some_and(|[a, b]| !may_overlap(&a, &b, touching_depth(&a, &b) / 100.0))
        };
        let mut steps_back =
            std::iter::successors(Some(1e-9), |step| Some(step * 2.0)).map(|step| (blocked - step).max(0.0));
        let mut clear = steps_back.find(|&share| is_clear(share)).unwrap_or(0.0);
        while blocked - clear > SHORTEST_STRETCH {
            let middle = clear.midpoint(blocked);
            *(if is_clear(middle) { &mut clear } else { &mut blocked }) = middle;
        }
        clear
    }

    /// The one variable that moves one of a pair relative to the other, if there is just one.
    fn only_variable(&self, [a, b]: Pair) -> Option<usize> {
        let links = [self.parts[a].link, self.parts[b].link];
        let (common, mut inputs) = (common_carrier(&self.joints, links[0], links[1]), Vec::new());
        for index in links.into_iter().flat_map(|link| chain(&self.joints, link, common)) {
            self.joints[index].motion.map(|tape| inputs.extend(&tape.inputs));
        }
        inputs.first().copied().filter(|first| inputs.iter().all(|input| input == first))
    }

    /// Stops testing the pairs across one joint that no value of it makes any difference to: those that are always
    /// apart and, among the first `own` parts, those that are always in each other. It gives the latter.
    pub fn settle_neighbours(&mut self, at: &[f64], limits: &[Interval], own: usize, work: &Work) -> Result<Vec<Pair>> {
        let mut joined = Vec::new();
        let slightly = |sign: f64| {
            at.iter().zip(limits).map(|(value, limit)| limit.nearest(value + sign * 1e-3 * limit.width())).collect()
        };
        for pair in self.suspects(&Stride::new(&self.joints, slightly(-1.0), slightly(1.0))) {
            let Some(variable) = self.only_variable(pair) else { continue };
            let [low, high] = [limits[variable].low, limits[variable].high].map(|end| {
                let mut state = at.to_vec();
                state[variable] = end;
                state
            });
            let overlaps_at = |step: u8| {
                self.may_overlap(
                    &self.still(&between(&low, &high, f64::from(step) / f64::from(SAMPLES_OF_A_JOINT))),
                    pair,
                )
            };
            let is_joined = pair[0].max(pair[1]) < own && (0..=SAMPLES_OF_A_JOINT).all(overlaps_at);
            self.tests.set(0);
            if is_joined || !overlaps_at(0) && self.search([&low, &high], [0.0, 1.0], &[pair], work)?.is_none() {
                joined.extend(is_joined.then_some(pair));
                self.ignored.insert(pair);
            }
        }
        Ok(joined)
    }
}
