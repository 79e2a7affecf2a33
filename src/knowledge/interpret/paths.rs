//! From names and paths to objects and their dimensions.

use std::rc::Rc;
use std::sync::Arc;

use super::context::{Object, Progress};
use super::interpreter::Interpreter;
use super::names::Head;
use super::scope::Scope;
use crate::knowledge::model::{Handle, Name, Value};
use crate::syntax::{Error, ErrorKind, Form, Kind, Result, Symbol, did_you_mean, symbol};

/// The steps of a path that follow some name in it.
#[derive(Clone, Copy, Default)]
pub(super) struct Rest {
    steps: &'static [Symbol],
    /// Whether the path may end with a dimension, so that it need not matter where its parts are placed.
    reads_dimension: bool,
}

impl Rest {
    /// Splits off the `2` of `LEG.2.LENGTH`.
    fn ordinal(self) -> (Option<usize>, Self) {
        match self.next().and_then(|(first, rest)| Some((first.ordinal()?, rest))) {
            Some((ordinal, rest)) => (Some(ordinal), rest),
            None => (None, self),
        }
    }

    fn next(self) -> Option<(Symbol, Self)> {
        self.steps.split_first().map(|(&first, steps)| (first, Self { steps, ..self }))
    }
}

impl Interpreter<'_> {
    /// The object that a question is about: a path, a description, a structure, or an expression that gives one.
    pub fn object(&mut self, form: &Form, scope: &Scope) -> Result<Object> {
        let path = match form.symbol() {
            Some(path) => path,
            None if self.is_object_form(form, scope) => return self.deeper(form, |this| this.described(form, scope)),
            None => match self.evaluate(form, scope)? {
                Value::Object(handle) => return self.object_held(handle, form),
                Value::Symbol(path) => path,
                other => return Err(self.wrong_type(form, &other, "an object")),
            },
        };
        self.deeper(form, |this| this.object_at(path, form, scope))
    }

    fn object_held(&mut self, handle: Handle, form: &Form) -> Result<Object> {
        let object = self.held(handle).cloned().ok_or_else(|| form.expected("an object"))?;
        self.twin(&object)
    }

    fn object_at(&mut self, path: Symbol, form: &Form, scope: &Scope) -> Result<Object> {
        Ok(self.walk_path(path, false, form, scope)?.0)
    }

    /// The object that a path begins with, and the steps that are left.
    fn start_of_path(&mut self, first: Symbol, steps: Rest, form: &Form, scope: &Scope) -> Result<(Object, Rest)> {
        let mut held = scope.variable(first).cloned();
        if held.is_none() {
            if let Some(object) = &scope.object
                && let Some(part) = self.part_in_sight(object, first, steps, form)?
            {
                return Ok((part, steps.ordinal().1));
            }
            if let Some(object) = self.object_named(first, steps, form, scope)? {
                return Ok((object, steps.ordinal().1));
            }
            if self.is_bound(first, scope) {
                held = Some(self.value_of_name(first, form, scope)?);
            }
        }
        let object = match held {
            Some(Value::Object(handle)) => self.object_held(handle, form)?,
            Some(Value::Symbol(path)) if path != first => {
                self.deeper(form, |this| this.object_at(path, form, scope))?
            }
            Some(other) => return Err(self.wrong_type(&form.derive(Kind::Symbol(first)), &other, "an object")),
            None if matches!(self.head(first, form, scope), Head::Prototype(_)) => {
                self.described(&form.derive_call(first, []), scope)?
            }
            None => {
                return Err(self
                    .unknown_name(first, form, scope)
                    .or_hint(did_you_mean(first.as_str(), self.heads_in_sight(scope))));
            }
        };
        Ok((object, steps))
    }

    /// A part that PARTS or PART names in this object, or in one that it is written in.
    pub(super) fn part_in_sight(
        &mut self,
        object: &Object,
        name: Symbol,
        after: Rest,
        form: &Form,
    ) -> Result<Option<Object>> {
        let is_placed = |writer: &&Object| writer.with_names(|names| !names.indices(name).is_empty());
        let Some(declarer) = object.writers().find(|writer| writer.prototype.names_part(name)) else { return Ok(None) };
        self.part(object.writers().find(is_placed).unwrap_or(declarer), name, after, form).map(Some)
    }

    /// SELF, a named instance, or a piece that goes by its prototype's name.
    pub(super) fn object_named(
        &mut self,
        name: Symbol,
        after: Rest,
        form: &Form,
        scope: &Scope,
    ) -> Result<Option<Object>> {
        if name == symbol!("SELF") {
            return Ok(scope.object.clone());
        }
        let is_prototype = matches!(self.head(name, form, scope), Head::Prototype(_));
        let holder = scope.object.as_ref().filter(|object| {
            object.with_names(|names| !names.indices(name).is_empty())
                || is_prototype && object.prototype.may_place(name)
        });
        if let Some(holder) = holder.filter(|_| is_prototype) {
            return self.part(holder, name, after, form).map(Some);
        }
        match (self.named_instance(name, scope), holder) {
            (Some(named), _) if after.ordinal().0.is_none() => self.open(&named, scope).map(Some),
            (_, Some(holder)) => self.part(holder, name, after, form).map(Some),
            _ => Ok(None),
        }
    }

    /// An object's part. `after` is the rest of the path, which may begin with the part's number.
    fn part(&mut self, object: &Object, name: Symbol, after: Rest, form: &Form) -> Result<Object> {
        let (ordinal, after) = after.ordinal();
        let is_declared = object.view().is_none() && object.prototype.parts.contains_key(&name);
        let reads_dimension = after.reads_dimension && !after.steps.is_empty();
        // A declared part's dimensions can be read without laying out the structure, which may depend on them.
        if is_declared && reads_dimension && ordinal.is_none() {
            return self.declared_part(object, name);
        }
        self.lay_out(object)?;
        let indices = object.with_names(|names| names.indices(name).iter().take(2).copied().collect::<Vec<_>>());
        let numbered =
            |ordinal: usize| object.with_names(|names| names.indices(name).get(ordinal.checked_sub(1)?).copied());
        let index = match (ordinal, indices.as_slice()) {
            (Some(ordinal), _) => numbered(ordinal),
            (None, []) if is_declared && object.progress.get() == Progress::Begun => {
                return self.declared_part(object, name);
            }
            (None, []) => None,
            (None, [only]) => Some(*only),
            (None, _) if object.progress.get() == Progress::Begun => {
                object.with_names(|names| names.indices(name).last().copied())
            }
            (None, [first, ..]) if reads_dimension => {
                self.check_alike(object, name, after, form)?;
                Some(*first)
            }
            (None, _) => return Err(ambiguous(object, name, form)),
        };
        match index {
            Some(index) => self.piece(object, index),
            None => Err(no_such_part(object, name, ordinal, form)),
        }
    }

    /// `C.LEG.LENGTH` has an answer only if every leg agrees.
    fn check_alike(&mut self, object: &Object, name: Symbol, after: Rest, form: &Form) -> Result<()> {
        let geometry = self.geometry(object)?;
        let indices = geometry.names().indices(name);
        let instance = |index: usize| &geometry.children[index].instance;
        let value = |index: usize| match after.steps {
            [dimension] => instance(index)
                .prototype
                .slot(Name::Dimension(*dimension))
                .map(|slot| &instance(index).dimensions[slot]),
            _ => None,
        };
        let agrees = |&index: &usize| {
            Arc::ptr_eq(instance(index), instance(indices[0]))
                || value(index).is_some() && value(index) == value(indices[0])
        };
        if indices.iter().all(agrees) { Ok(()) } else { Err(ambiguous(object, name, form)) }
    }

    pub(super) fn value_of_path(&mut self, path: Symbol, form: &Form, scope: &Scope) -> Result<Value> {
        match self.follow(path, form, scope)? {
            (object, Some(slot)) => self.dimension(&object, slot).map_err(|error| error.at(form.span())),
            (object, None) if path.split_path().1.last() == Some(&symbol!("CYL-LENGTH")) => {
                Ok(self.required_spine(&object, form)?.length.into())
            }
            _ => {
                let object = self.object_at(path, form, scope)?;
                Ok(self.hold(object))
            }
        }
    }

    /// The object that a path leads to, and the slot of the dimension that it ends with, if it ends with one.
    pub fn follow(&mut self, path: Symbol, form: &Form, scope: &Scope) -> Result<(Object, Option<usize>)> {
        self.walk_path(path, true, form, scope)
    }

    fn walk_path(
        &mut self,
        path: Symbol,
        reads_dimension: bool,
        form: &Form,
        scope: &Scope,
    ) -> Result<(Object, Option<usize>)> {
        let may_be_group =
            scope.object.is_none() && scope.origin.is_none() && scope.variable(path.split_path().0).is_none();
        let (first, steps) = if may_be_group { self.state().past_groups(path) } else { path }.split_path();
        let (mut object, mut steps) = self.start_of_path(first, Rest { steps, reads_dimension }, form, scope)?;
        while let Some((name, rest)) = steps.next() {
            if reads_dimension && rest.steps.is_empty() {
                let slot = object.prototype.slot(Name::Dimension(name));
                let slot =
                    slot.or_else(|| object.prototype.modifiable(name).filter(|_| !object.prototype.may_place(name)));
                if slot.is_some() || name == symbol!("CYL-LENGTH") {
                    return Ok((object, slot));
                }
            }
            object = self.part(&object, name, rest, form)?;
            steps = rest.ordinal().1;
        }
        Ok((object, None))
    }

    /// The part that some steps lead to from an object.
    pub(super) fn descend(&mut self, mut object: Object, steps: &'static [Symbol], form: &Form) -> Result<Object> {
        let mut steps = Rest { steps, reads_dimension: false };
        while let Some((name, rest)) = steps.next() {
            (object, steps) = (self.part(&object, name, rest, form)?, rest.ordinal().1);
        }
        Ok(object)
    }

    /// Checks that some steps lead to a dimension. A name that is placed several times may go without a number.
    pub(super) fn check_reaches_dimension(
        &mut self,
        mut object: Object,
        steps: &'static [Symbol],
        form: &Form,
    ) -> Result<()> {
        let mut steps = Rest { steps, reads_dimension: false };
        while let Some((name, rest)) = steps.next() {
            if rest.steps.is_empty() {
                return object.prototype.settable_slot(name, form.span()).map(drop);
            }
            let (ordinal, after) = rest.ordinal();
            let index =
                object.with_names(|names| names.indices(name).get(ordinal.unwrap_or(1).checked_sub(1)?).copied());
            let index = index.ok_or_else(|| no_such_part(&object, name, ordinal, form))?;
            (object, steps) = (self.piece(&object, index)?, after);
        }
        Err(form.error(ErrorKind::Value, format!("{form} is a part")).hint("name one of its dimensions"))
    }

    /// Whether `inner` is `outer` or within it.
    pub fn is_within(inner: &Object, outer: &Object) -> bool {
        inner.ancestry().any(|each| Rc::ptr_eq(each, outer))
    }
}

fn ambiguous(object: &Object, name: Symbol, form: &Form) -> Error {
    let (path, count) = (object.path(), object.with_names(|names| names.indices(name).len()));
    let error = form.error(ErrorKind::Value, format!("{path} has {count} parts named {name}"));
    error.hint(format!("say which, from {path}.{name}.1 to {path}.{name}.{count}"))
}

fn no_such_part(object: &Object, name: Symbol, ordinal: Option<usize>, form: &Form) -> Error {
    let (path, count) = (object.path(), object.with_names(|names| names.indices(name).len()));
    let refuse = |message: String| form.error(ErrorKind::Unknown, message);
    match ordinal {
        Some(ordinal) if count > 0 => {
            refuse(format!("{path} has no {name}.{ordinal}")).hint(format!("they are numbered from 1 to {count}"))
        }
        _ if object.omits(name) => refuse(format!("{path} is without its {name}")).hint("WITHOUT leaves it out"),
        _ if object.prototype.names_part(name) && object.progress.get() == Progress::Begun => {
            refuse(format!("{name} has not been placed yet"))
                .hint("place it earlier in the structure, or declare it in PARTS")
        }
        _ if object.prototype.names_part(name) => {
            refuse(format!("{name} is not placed in {path}")).hint("the structure leaves it out")
        }
        _ => {
            let dimensions = object.prototype.declared().map(|(_, dimension)| dimension.name.symbol());
            let names: Vec<Symbol> = object.with_names(|names| names.all()).into_iter().chain(dimensions).collect();
            let hint = names.contains(&name).then(|| format!("{name} is a dimension, and an object is needed here"));
            refuse(format!("{path} has no part or dimension {name}")).or_hint(hint).among(name, "it has", names)
        }
    }
}
