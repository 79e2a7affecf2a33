//! Evaluating with formulas: what stands as a symbol, and the record of how the answer came about.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::context::{Context, Object};
use super::guards::{Guard, Reach};
use super::interpreter::Interpreter;
use super::joints::JointMark;
use super::opening::{Episode, Meeting, Opening};
use super::scope::Scope;
use super::unknowns::{Key, Meaning, Unknown, Unknowns};
use crate::algebra::{Expr, Frame, Scalar, Signs, Variable};
use crate::knowledge::model::{Name, Value};
use crate::knowledge::state::Constant;
use crate::syntax::{Datum, Error, ErrorKind, Form, Result, Span, Symbol, with_stack};

/// What a derivation is for, which decides what stands as a symbol.
pub enum Goal {
    /// The top instance's independent dimensions, and these.
    Formula { stops: Vec<Symbol> },
    /// The same, keeping every step.
    Why,
    /// Names that have no value. Each attempt carries other numbers along with them.
    Simplify { attempt: u32 },
    /// The dimensions that are set at these places and, if asked, the independent ones too.
    Sought { places: Vec<Span>, names_others: bool },
    /// As for a formula, with each joint marked.
    Joints,
    /// The variations.
    Open(Opening),
}

/// A dimension that was evaluated, or an object whose place was needed.
pub struct Step {
    pub name: String,
    pub how: How,
    pub span: Span,
}

pub enum How {
    Evaluated(Form, Value),
    Placed(Frame),
}

pub struct Derivation {
    pub goal: Goal,
    pub unknowns: Unknowns,
    pub signs: Signs,
    pub steps: Vec<Step>,
    /// The top instances that the question itself names.
    pub asked_about: Vec<Object>,
    /// Instances that have no formulas to give.
    pub numbers_only: Vec<Symbol>,
    pub stops_met: Vec<Symbol>,
    pub joints: Vec<JointMark>,
    /// What a formula takes for granted that no guard can say.
    pub assumptions: Vec<&'static str>,
    pub(super) has_picked_winners: Cell<bool>,
    pub(super) guards: Vec<Guard>,
    pub(super) deciding_for: Option<Reach>,
    /// By an object's address, the indices and names of the pieces that were needed; none stands for all.
    pub(super) relied_on: FxHashMap<usize, BTreeMap<Option<usize>, Symbol>>,
    /// By the address of what they were opened from, which is kept alive beside them.
    roots: FxHashMap<usize, (Object, Option<Object>)>,
    constants: FxHashMap<usize, (Value, Arc<Constant>)>,
    pub(super) is_muted: bool,
    pub(super) episode: Episode,

    pub(super) variations: Vec<Meeting>,
    /// The objects in which one pass stood for a whole REPEAT, with the names that it placed.
    pub(super) abstracted: Vec<(Object, Vec<Symbol>)>,
    pub(super) has_measured: bool,
    /// Whether the dimension being evaluated has read another of the same top instance.
    mentions_another: bool,
}

impl Derivation {
    fn new(goal: Goal, unknowns: Unknowns) -> Self {
        Self {
            goal,
            unknowns,
            signs: Signs::default(),
            steps: Vec::new(),
            asked_about: Vec::new(),
            numbers_only: Vec::new(),
            stops_met: Vec::new(),
            joints: Vec::new(),
            assumptions: Vec::new(),
            has_picked_winners: Cell::new(false),
            guards: Vec::new(),
            deciding_for: None,
            relied_on: FxHashMap::default(),
            roots: FxHashMap::default(),
            constants: FxHashMap::default(),
            is_muted: false,
            episode: Episode::default(),
            variations: Vec::new(),
            abstracted: Vec::new(),
            has_measured: false,
            mentions_another: false,
        }
    }

    pub fn unknown(&self, variable: Variable) -> Option<&Unknown> {
        self.unknowns.get(variable)
    }

    /// The guards that bear on what was asked.
    pub fn guards(&self) -> impl Iterator<Item = &Guard> {
        let is_relied_on = |Reach { object, pieces, choice }: &Reach| {
            self.relied_on.get(&Rc::as_ptr(object).addr()).is_some_and(|needed| {
                // Another piece of the same name would change which one a path or an ATTACH means.
                needed
                    .iter()
                    .any(|(index, name)| index.is_none_or(|index| pieces.contains(&index)) || choice.mentions(*name))
            })
        };
        self.guards.iter().filter(move |guard| guard.reach.as_ref().is_none_or(is_relied_on))
    }

    /// A symbol in place of a number. The same label for the same number is the same symbol.
    fn stand_in(&mut self, root: Option<&Object>, label: Datum, value: f64, meaning: Meaning) -> Scalar {
        let key = Key::Label(root.map_or(0, |root| Rc::as_ptr(root).addr()), label.one_line(), value.to_bits());
        Scalar::new(
            value,
            Expr::variable(self.unknowns.keyed(key, || Unknown { root: root.cloned(), label, value, meaning })),
        )
    }

    /// The symbol for a dimension that is sought, which is one however many parts of a name it is set in.
    fn sought(&mut self, object: &Object, slot: usize, value: f64) -> Option<Scalar> {
        let Goal::Sought { places, .. } = &self.goal else { return None };
        let index = places.iter().position(|place| object.written(slot).is_some_and(|form| form.span() == place))?;
        let (root, meaning) = (Some(object.root().clone()), Meaning::Name);
        let make = || Unknown {
            root,
            label: relative_path(object, object.prototype.dimensions[slot].name.symbol()),
            value,
            meaning,
        };
        Some(Scalar::new(value, Expr::variable(self.unknowns.keyed(Key::Sought(index), make))))
    }

    /// Whether a stop names this dimension, with or without the top instance and the numbers of parts.
    fn stop_at(&mut self, object: &Object, name: Symbol) -> bool {
        let Goal::Formula { stops } = &self.goal else { return false };
        let names_it = |stop: &&Symbol| {
            let Some((&last, parts)) = stop.steps().split_last() else { return false };
            last == name && {
                let path = Symbol::new(&object.path());
                let unnumbered: Vec<Symbol> =
                    path.steps().iter().copied().filter(|step| step.ordinal().is_none()).collect();
                let parts = if parts.first().is_some_and(|first| first.as_str() == "IT") { &parts[1..] } else { parts };
                [path.steps(), &unnumbered].iter().any(|steps| *steps == parts || steps[1..] == *parts)
            }
        };
        let met: Vec<Symbol> = stops.iter().filter(names_it).copied().collect();
        self.stops_met.extend(&met);
        !met.is_empty()
    }
}

/// The path of a dimension from its top instance.
fn relative_path(object: &Object, name: Symbol) -> Datum {
    let path = format!("{}.{name}", object.path());
    Datum::symbol(path.split_once('.').map_or(path.as_str(), |(_, relative)| relative))
}

impl Interpreter<'_> {
    /// Does some work with formulas, and gives the record of it. The work gets the scope with formulas too.
    pub fn derive<T>(
        &mut self,
        goal: Goal,
        scope: &Scope,
        work: impl FnOnce(&mut Self, &Scope) -> Result<T>,
    ) -> Result<(T, Derivation)> {
        let (result, derivation) = self.derive_over(goal, Unknowns::default(), scope, work)?;
        Ok((result?, derivation))
    }

    /// The same, from variables that are known already, and with a record even if the work fails.
    pub(super) fn derive_over<T>(
        &mut self,
        goal: Goal,
        unknowns: Unknowns,
        scope: &Scope,
        work: impl FnOnce(&mut Self, &Scope) -> Result<T>,
    ) -> Result<(Result<T>, Derivation)> {
        if scope.origin.is_some() {
            let error =
                Error::new(ErrorKind::Syntax, "this is a question about formulas, so it cannot be part of a model");
            return Err(error.hint("ask it of the instance once that is made"));
        }
        self.questions_asked += 1;
        let outer = self.derivation.replace(Box::new(Derivation::new(goal, unknowns)));
        let result = scope
            .object
            .as_ref()
            .map(|object| self.twin(object))
            .transpose()
            .and_then(|object| work(self, &Scope { object, ..scope.clone() }));
        let derivation = std::mem::replace(&mut self.derivation, outer)
            .map_or_else(|| Derivation::new(Goal::Why, Unknowns::default()), |derivation| *derivation);
        Ok((result, derivation))
    }

    /// The object that has this one's formulas; itself, unless it was in hand before the derivation began.
    pub(super) fn twin(&mut self, object: &Object) -> Result<Object> {
        if !self.is_deriving() || object.is_symbolic {
            return Ok(object.clone());
        }
        let index = object.placement.borrow().index;
        match (&object.parent, index, &object.named) {
            (Some(parent), Some(index), _) => {
                let parent = with_stack(|| self.twin(parent))?;
                self.lay_out(&parent)?;
                self.piece(&parent, index)
            }
            (None, _, Some(named)) => self.open(named, &Scope::default()),
            _ => {
                let address = Rc::as_ptr(object).addr();
                if let Some(known) = self.opened_root(address) {
                    return Ok(known);
                }
                let mut context =
                    Context::new(object.name, object.prototype.clone(), object.origin.clone(), None, &object.site);
                (context.given, context.variables) = (object.given.clone(), object.variables.clone());
                let twin = self.episode(address, None, |this| this.adopt(context))?;
                self.note_root(&twin, &Scope::default());
                self.derivation
                    .iter_mut()
                    .for_each(|derivation| _ = derivation.roots.insert(address, (twin.clone(), Some(object.clone()))));
                Ok(twin)
            }
        }
    }

    pub(super) fn opened_root(&self, address: usize) -> Option<Object> {
        Some(self.derivation.as_ref()?.roots.get(&address)?.0.clone())
    }

    pub(super) fn keep_root(&mut self, address: usize, object: &Object) {
        self.derivation.iter_mut().for_each(|derivation| _ = derivation.roots.insert(address, (object.clone(), None)));
    }

    pub(super) fn note_root(&mut self, object: &Object, asker: &Scope) {
        if let Some(derivation) = self.derivation.as_mut().filter(|_| asker.origin.is_none())
            && !derivation.asked_about.iter().any(|known| Rc::ptr_eq(known, object))
        {
            derivation.asked_about.push(object.clone());
        }
    }

    pub(super) fn note_numbers_only(&mut self, name: Symbol) {
        if let Some(derivation) = self.derivation.as_mut().filter(|derivation| !derivation.numbers_only.contains(&name))
        {
            derivation.numbers_only.push(name);
        }
    }

    pub(super) fn note_mention(&mut self, object: &Object) {
        if let (Some(derivation), Some((reader, _))) = (&mut self.derivation, self.evaluating.last()) {
            derivation.mentions_another |= reader.parent.is_none() && Rc::ptr_eq(reader, object.root());
        }
    }

    /// Evaluates a dimension, and puts a symbol in its place if the derivation stops there.
    pub(super) fn traced(
        &mut self,
        object: &Object,
        slot: usize,
        evaluate: impl FnOnce(&mut Self) -> Result<Value>,
    ) -> Result<Value> {
        let Some(derivation) = &mut self.derivation else { return evaluate(self) };
        let outer = std::mem::take(&mut derivation.mentions_another);
        let value = self.deciding_for(None, evaluate);
        let Some(derivation) = &mut self.derivation else { return value };
        let mentions_another = std::mem::replace(&mut derivation.mentions_another, outer);
        let Name::Dimension(name) = object.prototype.dimensions[slot].name else { return value };
        let value = value?;
        if let (Goal::Why, Some(form)) = (&derivation.goal, object.written(slot)) {
            let how = How::Evaluated(form.clone(), value.clone());
            derivation.steps.push(Step { name: format!("{}.{name}", object.path()), how, span: form.span().clone() });
        }
        let Value::Number(number) = &value else { return Ok(value) };
        if let Some(sought) = derivation.sought(object, slot, number.value) {
            return Ok(sought.into());
        }
        let is_of_this_instance = |variable| {
            derivation
                .unknown(variable)
                .is_some_and(|unknown| unknown.root.as_ref().is_some_and(|root| Rc::ptr_eq(root, object)))
        };
        let is_independent = object.parent.is_none()
            && object.written(slot).is_some()
            && !mentions_another
            && matches!(
                derivation.goal,
                Goal::Formula { .. } | Goal::Why | Goal::Joints | Goal::Sought { names_others: true, .. }
            )
            && !number.expr().variables().into_iter().any(is_of_this_instance);
        if !derivation.stop_at(object, name) && !is_independent {
            return Ok(value);
        }
        Ok(derivation.stand_in(Some(object.root()), relative_path(object, name), number.value, Meaning::Name).into())
    }

    pub(super) fn trace_placement(&mut self, object: &Object) {
        let Some(derivation) = self.derivation.as_mut().filter(|derivation| matches!(derivation.goal, Goal::Why))
        else {
            return;
        };
        let (name, frame) = (object.path(), object.placement.borrow().frame.clone());
        let is_known = derivation.steps.iter().rev().take(200).any(|step| step.name == name);
        if !is_known && (object.parent.is_some() || frame.matrix != Frame::default().matrix) {
            let place = object.parent.as_ref().and_then(|parent| parent.prototype.structure.as_ref());
            let place =
                place.filter(|structure| !structure.span().contains(object.site.span())).unwrap_or(&object.site);
            derivation.steps.push(Step { name, how: How::Placed(frame), span: place.span().clone() });
        }
    }

    /// A constant is evaluated once in a derivation, so that a variation in it is one unknown.
    pub(super) fn derived_constant(&mut self, name: Symbol, constant: &Arc<Constant>) -> Result<Value> {
        let address = Arc::as_ptr(constant).addr();
        if let Some((known, _)) = self.derivation.as_ref().and_then(|derivation| derivation.constants.get(&address)) {
            return Ok(known.clone());
        }
        let mut value = match &constant.open {
            Some(closure) => {
                let evaluate = |this: &mut Self| this.evaluate(&closure.form, &Scope::from(&closure.environment));
                self.deciding_for(None, |this| this.episode(address, None, evaluate))?
            }
            None => self.lift(&constant.value),
        };
        let Some(derivation) = &mut self.derivation else { return Ok(value) };
        match (&derivation.goal, &value) {
            (Goal::Formula { stops }, Value::Number(number)) if stops.contains(&name) => {
                derivation.stops_met.push(name);
                value = derivation.stand_in(None, Datum::symbol(name), number.value, Meaning::Name).into();
            }
            (Goal::Why, _) => {
                let how = How::Evaluated(constant.written.clone(), value.clone());
                derivation.steps.push(Step { name: name.to_string(), how, span: constant.written.span().clone() });
            }
            _ => {}
        }
        derivation.constants.insert(address, (value.clone(), constant.clone()));
        Ok(value)
    }

    /// A name that has no value, where that is allowed. Its number is only there to be carried along.
    pub(super) fn free_symbol(&mut self, name: Symbol) -> Option<Value> {
        let derivation = self.derivation.as_mut()?;
        let Goal::Simplify { attempt } = derivation.goal else { return None };
        let mix = |mixed: f64, byte: u8| (mixed * 7.13 + f64::from(byte) * 0.618 * f64::from(attempt + 1)).fract();
        let number = (0.25 + name.as_str().bytes().fold(0.37, mix) / 2.0) * 10_f64.powf(f64::from(attempt % 5));
        Some(derivation.stand_in(None, Datum::symbol(name), number, Meaning::Name).into())
    }

    /// A number that has no formula, such as a measure of a solid. It stands in formulas as `label`.
    pub fn opaque(&mut self, value: f64, label: impl FnOnce() -> Datum) -> Scalar {
        self.derivation
            .as_mut()
            .map_or(value.into(), |derivation| derivation.stand_in(None, label(), value, Meaning::Measure))
    }
}
