//! Dimensions, evaluated on demand and once.

use std::rc::Rc;

use super::context::{Context, Object, Slot};
use super::interpreter::Interpreter;
use super::scope::Scope;
use crate::knowledge::model::{DEFAULT_FACETS, INHERITED, Name, Rank, Value, slots};
use crate::syntax::{Error, ErrorKind, Form, Kind, Result, Symbol, listing, symbol};

/// The expression that gives a dimension its value.
pub(super) struct Setting<'a> {
    pub rank: Rank,
    pub form: &'a Form,
    /// None for the object's own scope.
    pub writer: Option<&'a Scope>,
}

/// The highest-ranked modifier or default of a dimension, below some rank.
pub(super) fn setting(object: &Object, slot: usize, below: Rank) -> Option<Setting<'_>> {
    let given =
        object.given.own.iter().enumerate().filter(|(_, modifier)| modifier.target == slot).map(|(index, modifier)| {
            Setting { rank: object.prototype.rank + 1 + index, form: &modifier.form, writer: modifier.writer.as_ref() }
        });
    let defaults = object.prototype.dimensions[slot].defaults.iter().map(|(rank, form)| Setting {
        rank: *rank,
        form,
        writer: None,
    });
    defaults.chain(given).rfind(|setting| setting.rank < below)
}

fn is_crosswise(object: &Object) -> bool {
    object.prototype.is_crosswise || object.given.is_crosswise
}

/// The other name for a size, and this one in terms of it, if that was set later than this.
pub(super) fn later_rival(object: &Object, slot: usize, below: Rank) -> Option<&(usize, Form)> {
    let rank = |slot| setting(object, slot, below).map_or(0, |setting| setting.rank);
    object.prototype.dimensions[slot]
        .rival
        .as_ref()
        .filter(|(rival, _)| !is_crosswise(object) && rank(*rival) > rank(slot))
}

/// The setting that a user would change to change a dimension.
pub(super) fn culprit_setting(object: &Object, slot: usize) -> Option<Setting<'_>> {
    let slot = later_rival(object, slot, Rank::MAX).map_or(slot, |(rival, _)| *rival);
    setting(object, slot, Rank::MAX).filter(|setting| setting.rank > 0)
}

/// The form of that setting, or else the description.
pub(super) fn culprit(object: &Object, slot: usize) -> &Form {
    culprit_setting(object, slot).map_or(&object.site, |setting| setting.form)
}

impl Context {
    /// The expression that someone wrote for a dimension, unless it follows from a primitive's nature.
    pub fn written(self: &Rc<Self>, slot: usize) -> Option<&Form> {
        let setting = setting(self, slot, Rank::MAX).filter(|_| later_rival(self, slot, Rank::MAX).is_none());
        setting.filter(|setting| setting.rank > 0).map(|setting| setting.form)
    }
}

impl Interpreter<'_> {
    /// A dimension that the object is known to have, such as a primitive's.
    pub fn dimension_named(&mut self, object: &Object, name: Symbol) -> Result<Value> {
        let slot = object
            .prototype
            .slot(Name::Dimension(name))
            .ok_or_else(|| object.prototype.no_such_dimension(name, object.site.span()))?;
        self.dimension(object, slot)
    }

    pub fn dimension(&mut self, object: &Object, slot: usize) -> Result<Value> {
        if let Some(instance) = object.view() {
            return instance.dimensions[slot]
                .as_ref()
                .map(|value| self.lift(value))
                .ok_or_else(|| missing(object, &[slot]));
        }
        if let Some(Slot::Done(value)) = object.slots.borrow().get(slot) {
            self.note_mention(object);
            return Ok(value.clone());
        }
        // Most objects only pass the inherited ones on, and every one is asked for them.
        let plain = if slot < INHERITED.len() {
            passed_down(object, slot)
        } else {
            untouched_default(object, slot).map(|number| self.constant(number).into())
        };
        if let Some(value) = plain {
            set_slot(object, slot, Slot::Done(value.clone()));
            return Ok(value);
        }
        self.evaluate_dimension(object, slot)
    }

    fn evaluate_dimension(&mut self, object: &Object, slot: usize) -> Result<Value> {
        self.note_mention(object);
        let before = object.slots.borrow().get(slot).cloned().unwrap_or_default();
        match before {
            // A dimension may measure a part, and the structure then need that dimension for a later one.
            Slot::Busy(layouts) if layouts >= self.layouts_under_way => return Err(self.circle(object, slot)),
            _ => {}
        }
        set_slot(object, slot, Slot::Busy(self.layouts_under_way));
        self.evaluating.push((object.clone(), slot));
        let result = self
            .busy_with(object, |this| this.traced(object, slot, |this| this.dimension_below(object, slot, Rank::MAX)));
        self.evaluating.pop();
        if let Some(Slot::Done(value)) = object.slots.borrow().get(slot) {
            return result.map(|_| value.clone());
        }
        set_slot(object, slot, result.as_ref().map_or(before, |value| Slot::Done(value.clone())));
        result
    }

    pub(super) fn busy_with<T>(&mut self, object: &Object, work: impl FnOnce(&mut Self) -> T) -> T {
        object.busy.set(object.busy.get() + 1);
        let result = work(self);
        object.busy.set(object.busy.get() - 1);
        result
    }

    /// The value that a dimension would have without its settings from this rank up.
    pub(super) fn dimension_below(&mut self, object: &Object, slot: usize, below: Rank) -> Result<Value> {
        let dimension = &object.prototype.dimensions[slot];
        if let Some((rival, link)) = later_rival(object, slot, below) {
            let mut scope = Scope::inside(object);
            if below < Rank::MAX {
                let name = object.prototype.dimensions[*rival].name.symbol();
                scope = scope.with(name, self.dimension_below(object, *rival, below)?);
            }
            return self.evaluate(link, &scope);
        }
        let setting = setting(object, slot, below);
        if is_crosswise(object)
            && dimension.name.symbol() == symbol!("DEPTH")
            && setting.as_ref().is_none_or(|setting| setting.rank == 0)
        {
            return self.dimension_named(object, symbol!("LENGTH"));
        }
        let Some(Setting { rank, form, writer }) = setting else {
            return if slot < INHERITED.len() { self.inherited(object, slot) } else { Err(missing(object, &[slot])) };
        };
        let mut scope = writer.cloned().unwrap_or_else(|| Scope::inside(object));
        scope.default = Some((object.clone(), slot, rank));
        if let Some(viewed) = scope.object.take() {
            scope.object = Some(self.twin(&viewed)?);
        }
        match dimension.name {
            Name::Dimension(_) => self
                .episode((object.address, slot, rank), Some((object, slot)), |this| this.evaluate(form, &scope))
                .map(|value| if value.as_scalar().is_some() { value } else { self.detach(&value) }),
            Name::Direction(_) => {
                self.direction(form, &scope).map(|direction| Symbol::new(&direction.to_string()).into())
            }
        }
    }

    fn inherited(&mut self, object: &Object, slot: usize) -> Result<Value> {
        // A part's own material outranks a density that is passed down to it.
        let is_overruled = slot == slots::DENSITY && setting(object, slots::MATERIAL, Rank::MAX).is_some();
        match &object.parent {
            Some(parent) if !is_overruled => self.deeper(&object.site, |this| this.dimension(parent, slot)),
            _ if slot == slots::FACETS => Ok(self.constant(DEFAULT_FACETS).into()),
            _ => Ok(Value::nil()),
        }
    }

    fn circle(&self, object: &Object, slot: usize) -> Error {
        let start =
            self.evaluating.iter().rposition(|(other, same)| Rc::ptr_eq(other, object) && *same == slot).unwrap_or(0);
        let circle = &self.evaluating[start..];
        let is_built_in = |(member, slot): &(Object, usize)| {
            setting(member, *slot, Rank::MAX).is_some_and(|setting| setting.rank == 0)
        };
        if circle.iter().all(|member| Rc::ptr_eq(&member.0, object) && is_built_in(member)) {
            let mut alternatives: Vec<usize> = circle.iter().map(|(_, slot)| *slot).collect();
            alternatives.sort_unstable();
            return missing(object, &alternatives);
        }
        let label = |(member, slot): &(Object, usize)| {
            let name = member.prototype.dimensions[*slot].name;
            if Rc::ptr_eq(member, object) { name.to_string() } else { format!("{}.{name}", member.name) }
        };
        let mut labels: Vec<String> = circle.iter().chain(circle.first()).map(label).collect();
        if labels.len() > 12 {
            labels.splice(6..labels.len() - 4, ["...".to_owned()]);
        }
        let hint = match &labels[..labels.len().saturating_sub(1)] {
            [_] => "a dimension cannot mention itself; in a modifier, DEFAULT is the value that it would have had"
                .to_owned(),
            all => format!("give one of {} a value of its own", listing(all)),
        };
        culprit(object, slot)
            .error(ErrorKind::Circular, format!("circular definition: {}", labels.join(" needs ")))
            .hint(hint)
    }
}

/// A primitive's own default, where that is a plain number and nothing overrides it. Most TWISTs and BENDs are.
fn untouched_default(object: &Object, slot: usize) -> Option<f64> {
    let [(0, form)] = object.prototype.dimensions[slot].defaults.as_slice() else { return None };
    let Kind::Number(number) = form.kind() else { return None };
    let is_given = object.given.own.iter().any(|modifier| modifier.target == slot);
    (!is_given && later_rival(object, slot, Rank::MAX).is_none()).then_some(*number)
}

/// An inherited value that the parent already has, where the object sets none of those four itself.
fn passed_down(object: &Object, slot: usize) -> Option<Value> {
    let sets_none = || {
        object.given.own.iter().all(|modifier| modifier.target >= INHERITED.len())
            && object.prototype.dimensions[..INHERITED.len()].iter().all(|dimension| dimension.defaults.is_empty())
    };
    match object.parent.as_ref().filter(|_| !object.is_symbolic && sets_none())?.slots.borrow().get(slot)? {
        Slot::Done(value) => Some(value.clone()),
        Slot::Untouched | Slot::Busy(_) => None,
    }
}

fn set_slot(object: &Object, slot: usize, state: Slot) {
    let mut slots = object.slots.borrow_mut();
    if slots.is_empty() {
        slots.resize_with(object.prototype.dimensions.len(), Slot::default);
    }
    slots[slot] = state;
}

/// The error for a dimension with no value, any of whose `alternatives` would give it one.
fn missing(object: &Object, alternatives: &[usize]) -> Error {
    let names: Vec<&str> =
        alternatives.iter().map(|&slot| object.prototype.dimensions[slot].name.symbol().as_str()).collect();
    let (prototype, first) = (object.prototype.name, names.first().copied().unwrap_or_default());
    let error = object.site.error(ErrorKind::Missing, format!("{prototype} needs a value for {}", names.join(" or ")));
    error.hint(format!("it has no default, so give one: ({prototype} ({first} 2) ...)"))
}
