//! Deriving with the variations left open: each is a variable, and stands at a chosen value rather than its nominal.
//!
//! A model is run many times over, and a variation must be the same variable each time. So each has an address,
//! made from that of the episode that meets it: the evaluation of one dimension, structure or point of one object.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::context::{Object, Slot};
use super::derivation::{Derivation, Goal};
use super::guards::{Cause, Guard};
use super::interpreter::Interpreter;
use super::scope::Scope;
use super::unknowns::{Key, Meaning, Spread, Unknown, Unknowns};
use super::variation::Variation;
use crate::algebra::numeric::{Interval, Relation};
use crate::algebra::{Expr, Function, Scalar, Variable};
use crate::syntax::{Datum, ErrorKind, Form, Result, Span, Symbol};

/// Values for some of the variables. The rest stand at their nominals.
pub type Point = FxHashMap<Variable, f64>;

/// How a model is run with its variations open.
#[derive(Clone, Default)]
pub struct Opening {
    pub point: Point,
    /// Whether everything is built, and each size leaves a guard.
    pub verifies: bool,
    /// Whether one pass, somewhere in its range, may stand for all those of a REPEAT whose count varies.
    pub abstracts_loops: bool,
    /// Whether each value of a FLOOR or a ROUND is a branch of its own.
    pub splits_rounding: bool,
    /// Whether BETWEEN and ABOUT, which are choices and not errors of making, stay at their nominals.
    pub only_tolerances: bool,
}

#[derive(Default)]
pub(super) struct Episode {
    address: u64,
    /// How often each form has asked for an address.
    counts: FxHashMap<(usize, usize), u32>,
    dimension: Option<(Object, usize)>,
}

/// An open variation, its value, and the dimension that it is in.
pub(super) type Meeting = (Variable, f64, Option<(Object, usize)>);

/// A variation as one run met it.
pub struct Choice {
    pub variable: Variable,
    pub value: f64,
    /// The path of the dimension that it is in, and the value that this came to.
    pub dimension: Option<(String, f64)>,
}

/// One run of some work.
pub struct Trial<T> {
    pub outcome: Result<T>,
    /// It goes the same way wherever these hold.
    pub guards: Vec<Guard>,
    pub choices: Vec<Choice>,
    pub assumptions: Vec<&'static str>,
    pub numbers_only: Vec<Symbol>,
    /// Whether something may depend on the passes that were left out.
    pub misses_passes: bool,
}

pub(super) fn address_of(parts: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    parts.hash(&mut hasher);
    hasher.finish()
}

pub(super) fn place_of(span: &Span) -> (usize, usize) {
    (Arc::as_ptr(&span.source).addr(), span.range.start)
}

impl Derivation {
    fn choices(&mut self) -> Vec<Choice> {
        let choice = |(variable, value, owner): Meeting| {
            let path = |(object, slot): &(Object, usize)| {
                format!("{}.{}", object.path(), object.prototype.dimensions[*slot].name)
            };
            let path = owner.as_ref().map(path);
            if let (Some(path), Some(unknown)) = (&path, self.unknowns.get_mut(variable)) {
                unknown.label = Datum::Symbol(path.clone());
            }
            let whole = owner.and_then(|(object, slot)| match object.slots.borrow().get(slot)? {
                Slot::Done(whole) => Some(whole.as_scalar()?.value),
                Slot::Untouched | Slot::Busy(_) => None,
            });
            Choice { variable, value, dimension: path.zip(whole) }
        };
        std::mem::take(&mut self.variations).into_iter().map(choice).collect()
    }

    fn misses_passes(&self) -> bool {
        self.abstracted.iter().any(|(object, names)| {
            let needed = self.relied_on.get(&Rc::as_ptr(object).addr());
            self.has_measured
                || needed
                    .is_some_and(|needed| needed.iter().any(|(index, name)| index.is_none() || names.contains(name)))
        })
    }
}

impl Interpreter<'_> {
    /// Runs some work with the variations open. Only an interruption or a limit is an error here.
    pub fn trial<T>(
        &mut self,
        opening: Opening,
        unknowns: &mut Unknowns,
        scope: &Scope,
        work: impl FnOnce(&mut Self, &Scope) -> Result<T>,
    ) -> Result<Trial<T>> {
        let verifies = opening.verifies;
        self.briefly(|this| {
            let (outcome, mut derivation) =
                this.derive_over(Goal::Open(opening), std::mem::take(unknowns), scope, work)?;
            if let Err(error) = &outcome
                && matches!(error.kind(), ErrorKind::Interrupted | ErrorKind::Limit)
            {
                return Err(error.clone());
            }
            let guards = if verifies || outcome.is_err() {
                std::mem::take(&mut derivation.guards)
            } else {
                derivation.guards().cloned().collect()
            };
            let (choices, misses_passes) = (derivation.choices(), derivation.misses_passes());
            let Derivation { assumptions, numbers_only, .. } = derivation;
            *unknowns = derivation.unknowns;
            Ok(Trial { outcome, guards, choices, assumptions, numbers_only, misses_passes })
        })
    }

    pub fn opening(&self) -> Option<&Opening> {
        match &self.derivation.as_ref()?.goal {
            Goal::Open(opening) => Some(opening),
            _ => None,
        }
    }

    /// Whether instances that are built already are of no use, because the numbers differ or all must be checked.
    pub(super) fn builds_afresh(&self) -> bool {
        self.opening().is_some_and(|opening| opening.verifies || !opening.point.is_empty())
    }

    fn open_derivation(&mut self) -> Option<&mut Derivation> {
        self.derivation.as_deref_mut().filter(|derivation| matches!(derivation.goal, Goal::Open(_)))
    }

    /// Does some work as an episode. Doing it again with the same name meets the same variables.
    pub(super) fn episode<T>(
        &mut self,
        name: impl Hash,
        dimension: Option<(&Object, usize)>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.open_derivation().map(|derivation| {
            let dimension = dimension.map(|(object, slot)| (object.clone(), slot));
            std::mem::replace(
                &mut derivation.episode,
                Episode { address: address_of(name), dimension, ..Episode::default() },
            )
        });
        let result = work(self);
        if let (Some(outer), Some(derivation)) = (outer, &mut self.derivation) {
            derivation.episode = outer;
        }
        result
    }

    /// An address for what a form is making now.
    pub(super) fn next_address(&mut self, form: &Form) -> u64 {
        let Some(Derivation { episode, .. }) = self.open_derivation() else { return 0 };
        let count = episode.counts.entry(place_of(form.span())).or_default();
        *count += 1;
        address_of((episode.address, place_of(form.span()), *count))
    }

    /// The variable that a form makes now, at its chosen value.
    fn open_variable(
        &mut self,
        form: &Form,
        range: Interval,
        nominal: f64,
        meaning: Meaning,
    ) -> Option<(Variable, Scalar)> {
        let key = Key::Place(self.next_address(form), [range.low, range.high].map(f64::to_bits));
        let Derivation { goal: Goal::Open(opening), unknowns, .. } = self.open_derivation()? else { return None };
        let label = || Datum::Symbol(format!("{} at {}", form.to_source().brief(), form.span()));
        let variable = unknowns.keyed(key, || Unknown { root: None, label: label(), value: nominal, meaning });
        let value = opening.point.get(&variable).copied().unwrap_or(nominal);
        unknowns.get_mut(variable)?.value = value;
        Some((variable, Scalar::new(value, Expr::variable(variable))))
    }

    /// The value of a variation, if they are open and it leaves any room.
    pub(super) fn open_variation(&mut self, variation: &Variation, is_normal: bool, form: &Form) -> Option<Scalar> {
        self.opening().filter(|opening| is_normal || !opening.only_tolerances)?;
        let Variation { nominal, low, high } = variation;
        let (width, written) = (high - low, Interval::new(low.value, high.value));
        if !width.varies() && width.value <= 0.0 {
            return None;
        }
        let (start, scale, range, usual) = if width.varies() {
            let fraction = if width.value > 0.0 { (nominal.value - low.value) / width.value } else { 0.5 };
            (low.clone(), width, Interval::new(0.0, 1.0), fraction)
        } else if low.varies() {
            (
                low.clone(),
                1.0.into(),
                Interval::new(0.0, width.expr().as_number().unwrap_or(width.value)),
                nominal.value - low.value,
            )
        } else {
            (0.0.into(), 1.0.into(), written, nominal.value)
        };
        let spread = Spread { range, nominal: usual, is_normal, written, span: form.span().clone() };
        let (variable, part) = self.open_variable(form, range, usual, Meaning::Variation(spread))?;
        let mut whole = start + scale * &part;
        if part.value == usual {
            whole.value = nominal.value;
        }
        let derivation = self.open_derivation()?;
        derivation.variations.push((variable, whole.value, derivation.episode.dimension.clone()));
        Some(whole)
    }

    /// A value from one end of a loop to the other, if that may stand for all its passes.
    pub fn any_pass(&mut self, from: &Scalar, to: &Scalar, header: &Form) -> Option<Scalar> {
        self.opening().filter(|opening| opening.abstracts_loops)?;
        Some(from + (to - from) * self.open_variable(header, Interval::new(0.0, 1.0), 0.0, Meaning::Pass)?.1)
    }

    /// The result of a FLOOR or a ROUND as a constant, if each of its values is to be a branch.
    pub fn split_rounding(&mut self, function: Function, argument: &Scalar, whole: f64, span: &Span) -> Option<Scalar> {
        self.opening().filter(|opening| opening.splits_rounding && argument.varies())?;
        let (low, high) = if function == Function::Floor { (whole, whole + 1.0) } else { (whole - 0.5, whole + 0.5) };
        // Halves round away from zero.
        let above = if function == Function::Round && whole <= 0.0 { Relation::Greater } else { Relation::AtLeast };
        let below = if function == Function::Round && whole < 0.0 { Relation::AtMost } else { Relation::Less };
        self.guard(argument, above, &low.into(), Cause::Fixed, span);
        self.guard(argument, below, &high.into(), Cause::Fixed, span);
        Some(self.constant(whole))
    }

    /// Whether any open variation bears on an object's shape, mass or place. All those that do are then known.
    pub fn is_varied(&mut self, object: &Object) -> Result<bool> {
        let is_moved = object.ancestry().any(|each| each.placement.borrow().frame.varies());
        Ok(self.is_varied_within(object)? | is_moved)
    }

    /// The same, wherever it is placed.
    pub fn is_varied_within(&mut self, object: &Object) -> Result<bool> {
        let mut is_varied = false;
        for slot in (0..object.prototype.dimensions.len()).filter(|_| object.prototype.primitive.is_some()) {
            match self.dimension(object, slot) {
                Ok(value) => is_varied |= value.varies(),
                Err(error) if error.kind() == ErrorKind::Missing => {}
                Err(error) => return Err(error),
            }
        }
        for index in 0..self.piece_count(object)? {
            let piece = self.piece(object, index)?;
            is_varied |= self.deeper(&piece.site, |this| this.is_varied_within(&piece))?
                | piece.placement.borrow().frame.varies();
        }
        Ok(is_varied)
    }

    /// A measure of an object, which has no formula. It stands in formulas as `label`.
    pub fn measure_of(&mut self, object: &Object, value: f64, label: impl FnOnce() -> Datum) -> Result<Scalar> {
        if self.opening().is_some() && !self.is_varied(object)? {
            return Ok(self.constant(value));
        }
        Ok(self.opaque(value, label))
    }
}
