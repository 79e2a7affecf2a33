//! The relations between things in the world, and what moves because of them.

use std::collections::VecDeque;
use std::sync::Arc;

use nalgebra::{Matrix4, Vector3};
use rustc_hash::{FxHashMap, FxHashSet};

use super::world::World;
use crate::algebra::numeric::Interval;
use crate::algebra::{Direction, Transform};
use crate::syntax::Symbol;

/// The first goes where the second goes, or is stopped by it.
pub struct Tie {
    /// A component.
    pub a: Symbol,
    /// A component, or the path of one of its parts.
    pub b: Symbol,
    pub bond: Bond,
}

#[derive(Clone)]
pub enum Bond {
    Rigid,
    Joint(Joint),
    /// `up` is in the first one's frame.
    Resting {
        most_tilt: f64,
        up: Vector3<f64>,
    },
    /// `way` is in the second one's frame: a direction, or the axis of a turn.
    Constraint {
        way: Vector3<f64>,
        is_turn: bool,
        force: Option<f64>,
    },
}

/// A turn about, or a slide along, one of the first one's own axes.
#[derive(Clone)]
pub struct Joint {
    pub direction: Direction,
    pub is_turn: bool,
    pub drive: Drive,
}

#[derive(Clone)]
pub enum Drive {
    /// It follows this dimension of the first one.
    Dimension(Symbol),
    /// MOVE works it.
    Free { value: f64, limits: Interval },
}

impl Joint {
    pub fn by<N: From<f64> + Clone + std::ops::Neg<Output = N>>(&self, amount: N) -> Transform<N> {
        if self.is_turn {
            return Transform::Rotate(self.direction, amount);
        }
        let amount = if self.direction.is_negative { -amount } else { amount };
        Transform::Translate(std::array::from_fn(|i| {
            if i == self.direction.axis.index() { amount.clone() } else { 0.0.into() }
        }))
    }
}

impl Tie {
    /// The component that the second is, or is a part of.
    pub fn holder(&self) -> Symbol {
        self.b.split_path().0
    }

    pub fn is_attachment(&self) -> bool {
        !matches!(self.bond, Bond::Constraint { .. })
    }

    pub fn other_than(&self, name: Symbol) -> Symbol {
        if self.a == name { self.holder() } else { self.a }
    }

    /// Whether the other end goes where this one goes.
    pub fn is_led_by(&self, name: Symbol) -> bool {
        matches!(self.bond, Bond::Rigid) || self.is_attachment() && self.holder() == name
    }
}

/// Whether two motions, or two placements, differ only by rounding, for things that reach so far from the origin.
pub fn is_same_motion(a: &Matrix4<f64>, b: &Matrix4<f64>, reach: f64) -> bool {
    let (difference, reach) = ((a - b).abs(), reach.max(a.column(3).xyz().amax()));
    difference.columns(0, 3).max() <= 1e-10 && difference.column(3).max() <= 1e-10 * reach
}

impl World {
    /// Some components, and all that they lead to through the ties that pass a test, the nearest first.
    pub fn reached(&self, from: &[Symbol], passes: impl Fn(&Tie, Symbol) -> bool) -> Vec<Symbol> {
        let mut seen = FxHashSet::default();
        let (mut found, mut next): (Vec<Symbol>, _) =
            (from.iter().copied().filter(|name| seen.insert(*name)).collect(), 0);
        while let Some(&name) = found.get(next) {
            let others = self.ties_of(name).into_iter().filter(|tie| passes(tie, name)).map(|tie| tie.other_than(name));
            found.extend(others.filter(|other| seen.insert(*other)));
            next += 1;
        }
        found
    }

    /// Some components, and all that goes where they go.
    pub fn with_followers(&self, names: &[Symbol]) -> Vec<Symbol> {
        self.reached(names, Tie::is_led_by)
    }

    /// The motion of all that follows a component whose parts move in different ways. An error is one that would
    /// have to go two ways.
    pub fn motions_from(
        &self,
        source: Symbol,
        leads: Vec<(Symbol, Matrix4<f64>)>,
    ) -> Result<Vec<(Symbol, Matrix4<f64>)>, Symbol> {
        let (mut pending, mut known, mut motions) = (VecDeque::from(leads), FxHashMap::default(), Vec::new());
        while let Some((name, motion)) = pending.pop_front() {
            match known.insert(name, motion) {
                Some(other)
                    if is_same_motion(&other, &motion, self.component(name).map_or(0.0, |each| each.reach())) =>
                {
                    continue;
                }
                Some(_) => return Err(name),
                None => motions.push((name, motion)),
            }
            let followers =
                self.ties_of(name).into_iter().filter(|tie| tie.is_led_by(name)).map(|tie| tie.other_than(name));
            pending.extend(followers.filter(|other| *other != source).map(|other| (other, motion)));
        }
        Ok(motions)
    }

    /// The tie by which a component, and all that is rigidly one with it, hangs on something else.
    pub fn suspension(&self, name: Symbol) -> Option<Arc<Tie>> {
        let is_plain = |tie: &Tie| matches!(tie.bond, Bond::Rigid) && !tie.b.is_path();
        let whole = self.reached(&[name], |tie, _| is_plain(tie));
        let hanging = |&member: &Symbol| {
            self.ties_of(member)
                .into_iter()
                .find(|tie| tie.a == member && tie.is_attachment() && !is_plain(tie) && !whole.contains(&tie.holder()))
        };
        whole.iter().find_map(hanging).cloned()
    }
}
