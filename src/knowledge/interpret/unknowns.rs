//! What the variables of formulas stand for. They can outlast one derivation, so that the next finds the same ones.

use rustc_hash::FxHashMap;

use super::context::Object;
use crate::algebra::numeric::{Implicit, Interval, Space};
use crate::algebra::{Expr, Variable};
use crate::syntax::{Datum, Span, Symbol};

pub struct Unknown {
    /// The top instance that it is a dimension of.
    pub root: Option<Object>,
    /// A path from that instance, a free name, or a measure that has no formula.
    pub label: Datum,
    pub value: f64,
    pub meaning: Meaning,
}

pub enum Meaning {
    Name,
    /// A number that has no formula, such as a measure of a solid.
    Measure,
    Variation(Spread),
    /// How far a REPEAT has got, from 0 to 1.
    Pass,
    Root(Implicit),
}

/// The values that a variable for a variation takes. Where the bounds themselves vary, it is a part of the whole.
#[derive(Clone)]
pub struct Spread {
    pub range: Interval,
    pub nominal: f64,
    /// Whether it is normal with the range at three deviations, rather than uniform.
    pub is_normal: bool,
    /// The range of the whole variation, as it was first met.
    pub written: Interval,
    pub span: Span,
}

#[derive(PartialEq, Eq, Hash)]
pub(super) enum Key {
    /// The address of a top instance, a label and a value.
    Label(usize, String, u64),
    /// Where in a model it is met, and its range.
    Place(u64, [u64; 2]),
    Sought(usize),
    Root(u64, [Expr; 3]),
}

#[derive(Default)]
pub struct Unknowns {
    all: Vec<Unknown>,
    pub(super) by_key: FxHashMap<Key, Variable>,
}

impl Unknowns {
    pub fn get(&self, variable: Variable) -> Option<&Unknown> {
        self.all.get(variable.0 as usize)
    }

    pub(super) fn get_mut(&mut self, variable: Variable) -> Option<&mut Unknown> {
        self.all.get_mut(variable.0 as usize)
    }

    pub(super) fn add(&mut self, unknown: Unknown) -> Variable {
        self.all.push(unknown);
        Variable(self.all.len() as u32 - 1)
    }

    pub(super) fn keyed(&mut self, key: Key, make: impl FnOnce() -> Unknown) -> Variable {
        self.by_key.get(&key).copied().unwrap_or_else(|| {
            let variable = self.add(make());
            self.by_key.insert(key, variable);
            variable
        })
    }

    /// The variable for one of the dimensions that are sought, if the derivation came to it.
    pub fn sought(&self, index: usize) -> Option<Variable> {
        self.by_key.get(&Key::Sought(index)).copied()
    }

    /// Those of the first so many. One that it never came to is given a variable that is in no formula.
    pub fn all_sought(&self, count: usize) -> Vec<Variable> {
        (0..count).map(|index| self.sought(index).unwrap_or(Variable(u32::MAX - index as u32))).collect()
    }

    /// The variables that stand for a constant.
    pub fn named(&self, name: Symbol) -> Vec<Variable> {
        let is_it = |variable: &Variable| {
            self.get(*variable).is_some_and(|each| each.root.is_none() && each.label.as_str() == Some(name.as_str()))
        };
        (0..self.all.len() as u32).map(Variable).filter(is_it).collect()
    }

    pub fn spread(&self, variable: Variable) -> Option<&Spread> {
        match &self.get(variable)?.meaning {
            Meaning::Variation(spread) => Some(spread),
            _ => None,
        }
    }

    /// Every variation that has been met.
    pub fn variations(&self) -> impl Iterator<Item = (Variable, &Spread)> {
        (0..self.all.len() as u32).map(Variable).filter_map(|variable| Some((variable, self.spread(variable)?)))
    }

    /// A measure with no formula that these depend on, if there is one.
    pub fn measure_in<'a>(&'a self, exprs: impl IntoIterator<Item = &'a Expr>) -> Option<&'a Datum> {
        let mut unknowns = self.free_variables(exprs).into_iter().filter_map(|variable| self.get(variable));
        unknowns.find(|unknown| matches!(unknown.meaning, Meaning::Measure)).map(|unknown| &unknown.label)
    }
}

impl Space for Unknowns {
    fn range(&self, variable: Variable) -> Interval {
        match self.get(variable).map(|unknown| &unknown.meaning) {
            Some(Meaning::Variation(spread)) => spread.range,
            Some(Meaning::Pass) => Interval::new(0.0, 1.0),
            _ => Interval::ALL,
        }
    }

    fn present(&self, variable: Variable) -> f64 {
        self.get(variable).map_or(f64::NAN, |unknown| unknown.value)
    }

    fn implicit(&self, variable: Variable) -> Option<&Implicit> {
        match &self.get(variable)?.meaning {
            Meaning::Root(implicit) => Some(implicit),
            _ => None,
        }
    }
}
