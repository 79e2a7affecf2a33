//! From descriptions and structures to contexts that are not yet evaluated.

use std::rc::Rc;
use std::sync::Arc;

use super::context::{Context, Given, Modifier, Object};
use super::interpreter::Interpreter;
use super::names::Head;
use super::scope::Scope;
use super::vocabulary::{Entry, ItemAction};
use crate::knowledge::limits;
use crate::knowledge::model::{Modifiers, Prototype};
use crate::syntax::{ErrorKind, Form, Kind, Result, Symbol, did_you_mean, symbol, with_stack};

impl Interpreter<'_> {
    /// Whether a use of a word has no value. A REPEAT has one only if it repeats commands.
    pub(super) fn is_only_an_item(&self, entry: &Entry, form: &Form, scope: &Scope) -> bool {
        entry.word.expression.is_none() || form.head() == Some(symbol!("REPEAT")) && !self.repeats_commands(form, scope)
    }

    fn repeats_commands(&self, form: &Form, scope: &Scope) -> bool {
        let is_command = |item: &Form| match item.head().map(|name| (name.as_str(), self.head(name, item, scope))) {
            Some(("REPEAT" | "LET" | "IF" | "WHEN", _)) => with_stack(|| self.repeats_commands(item, scope)),
            Some((name, Head::Word(entry))) => entry.word.is_command || matches!(name, "TRY" | "PRINT"),
            Some((_, head)) => matches!(head, Head::Procedure(_)),
            None => false,
        };
        scope.origin.is_none() && form.list().unwrap_or_default().iter().skip(2).any(is_command)
    }

    /// Whether a list is a description or a structure, rather than an expression.
    pub fn is_object_form(&self, form: &Form, scope: &Scope) -> bool {
        let Some([first, ..]) = form.list() else { return false };
        let Some(name) = first.symbol() else {
            let is_item = |name| matches!(self.head(name, first, scope), Head::Word(entry) if self.is_only_an_item(entry, first, scope));
            return first.head().is_some_and(is_item) || with_stack(|| self.is_object_form(first, scope));
        };
        match self.head(name, form, scope) {
            Head::Prototype(_) => true,
            Head::Word(entry) => {
                self.is_only_an_item(entry, form, scope) && matches!(entry.word.item, Some(ItemAction::Other(_)))
            }
            Head::Procedure(_) => false,
            Head::Unknown => self.state().instance(name).is_some(),
        }
    }

    /// The prototype, if a form in a structure is a description of one rather than a part or a nested structure.
    pub(super) fn described_prototype(&self, form: &Form, scope: &Scope) -> Result<Option<Arc<Prototype>>> {
        let Some((name, rest)) = form.call().or_else(|| Some((form.symbol()?, &[]))) else { return Ok(None) };
        let is_piece = |name| self.names_piece(name, scope);
        let is_listed = scope
            .object
            .iter()
            .flat_map(|object| object.writers())
            .any(|writer| writer.prototype.parts.contains_key(&name));
        let Head::Prototype(properties) = self.head(name, form, scope) else { return Ok(None) };
        if is_listed && scope.origin.is_some() || form.symbol().is_some() && is_piece(name) {
            return Ok(None);
        }
        let prototype = self.definitions(scope).prototype(&properties)?;
        let is_modifier = |next: &Form| {
            next.head().is_some_and(|head| {
                let is_item = match self.head(head, next, scope) {
                    Head::Word(entry) => entry.word.item.is_some(),
                    Head::Prototype(_) => true,
                    Head::Procedure(_) | Head::Unknown => is_piece(head),
                };
                prototype.modifiable(head).is_some() || !is_item
            })
        };
        // Anything that cannot be an item is taken for a modifier, so that the error speaks of modifiers.
        let is_stray = |next: &Form| match next.kind() {
            Kind::Symbol(name) => prototype.modifiable(*name).is_some() && !is_piece(*name),
            Kind::List(_) => false,
            _ => true,
        };
        Ok(rest.first().is_none_or(|next| is_modifier(next) || is_stray(next)).then_some(prototype))
    }

    /// Whether a bare name in a structure is a declared part or a named instance.
    pub(super) fn names_piece(&self, name: Symbol, scope: &Scope) -> bool {
        let mut writers = scope.object.iter().flat_map(|object| object.writers());
        writers.any(|writer| writer.prototype.parts.contains_key(&name))
            || scope.origin.as_ref().is_some_and(|origin| origin.instances.contains_key(&name))
            || self.state().instance(name).is_some()
    }

    /// An object that a question or an expression describes. It is placed nowhere, but sees the object in scope.
    pub(super) fn described(&mut self, form: &Form, scope: &Scope) -> Result<Object> {
        let parent = scope.prototype_object();
        let as_written = Scope { object: None, ..scope.clone() };
        let context = match self.described_prototype(form, &as_written)? {
            Some(prototype) => self.describe(prototype.name, prototype, form, scope, parent)?,
            None => {
                self.structure(symbol!("STRUCTURE"), Arc::new(Prototype::unnamed(form.clone())), form, scope, parent)
            }
        };
        let object = self.adopt(context)?;
        if parent.is_none() {
            self.note_root(&object, scope);
            if self.builds_afresh() {
                return Ok(object);
            }
            if object.is_symbolic && scope.object.is_none() {
                // Built apart, so that what building evaluates leaves no guards on the formula.
                let derivation = self.derivation.take();
                let built = self.described(form, scope).and_then(|plain| self.build(&plain));
                self.derivation = derivation;
                _ = object.instance.set(built?);
            }
            self.build(&object)?;
        }
        Ok(object)
    }

    /// The context for the description of a declared part.
    pub(super) fn describe_part(
        &mut self,
        name: Symbol,
        description: &Form,
        scope: &Scope,
        parent: &Object,
    ) -> Result<Context> {
        let Some(head) = description.head().or(description.symbol()) else {
            return Ok(self.structure(
                name,
                Arc::new(Prototype::unnamed(description.clone())),
                description,
                scope,
                Some(parent),
            ));
        };
        match self.head(head, description, scope) {
            Head::Prototype(properties) => {
                let prototype = self.definitions(scope).prototype(&properties)?;
                self.describe(name, prototype, description, scope, Some(parent))
            }
            Head::Word(entry) if entry.word.item.is_some() => Ok(self.structure(
                name,
                Arc::new(Prototype::unnamed(description.clone())),
                description,
                scope,
                Some(parent),
            )),
            _ => {
                let place = description.list().and_then(<[Form]>::first).unwrap_or(description);
                let error =
                    place.error(ErrorKind::Unknown, format!("the part {name} is of an unknown prototype {head}"));
                Err(error
                    .or_hint(did_you_mean(head.as_str(), self.definitions(scope).prototype_names()))
                    .hint("define it with PUTPROPS"))
            }
        }
    }

    pub(super) fn describe(
        &mut self,
        name: Symbol,
        prototype: Arc<Prototype>,
        form: &Form,
        scope: &Scope,
        parent: Option<&Object>,
    ) -> Result<Context> {
        let modifiers = Modifiers::read(&prototype, form.call().map_or(&[], |(_, rest)| rest))?;
        modifiers.warnings.into_iter().for_each(|warning| self.remark(warning));
        let writer = || Some(Scope { default: None, ..scope.clone() });
        let inherited = prototype.reaching.iter().map(|(path, form)| Modifier {
            target: path.steps(),
            form: form.clone(),
            writer: None,
        });
        let reaching = modifiers.reaching.iter().map(|&(path, form)| Modifier {
            target: path.steps(),
            form: form.clone(),
            writer: writer(),
        });
        let given = Given {
            own: modifiers
                .own
                .iter()
                .map(|&(target, form)| Modifier { target, form: form.clone(), writer: writer() })
                .collect(),
            reaching: inherited.chain(reaching).collect(),
            without: modifiers.without,
            is_crosswise: modifiers.is_crosswise,
        };
        let mut context = Context::new(name, prototype, self.origin(scope), parent, form);
        context.given = given;
        Ok(context)
    }

    /// The context for an unnamed structure, which sees the variables of the place where it is written.
    pub(super) fn structure(
        &mut self,
        name: Symbol,
        prototype: Arc<Prototype>,
        site: &Form,
        scope: &Scope,
        parent: Option<&Object>,
    ) -> Context {
        let mut context = Context::new(name, prototype, self.origin(scope), parent, site);
        context.variables = scope.variables.clone();
        context
    }

    /// Makes a context an object of the present kind, numeric or symbolic.
    pub(super) fn adopt(&mut self, mut context: Context) -> Result<Object> {
        if context.depth > limits::PART_DEPTH {
            let what =
                format!("{} is within itself too deeply, so its recursion may be endless", context.prototype.name);
            let error = limits::exceeded(&what, format!("{} levels of parts", limits::PART_DEPTH));
            return Err(error
                .at(context.site.span())
                .hint("give it a case that stops, such as (WHEN (> DEPTH 0) ...)"));
        }
        context.address = self.next_address(&context.site);
        context.is_symbolic = self.is_deriving() && context.instance.get().is_none();
        Ok(Rc::new(context))
    }
}

impl Context {
    /// Adds a modifier that outranks those it has. The path is a dimension, or leads into a part.
    pub(super) fn modify(&mut self, path: &'static [Symbol], form: &Form, writer: Scope) -> Result<()> {
        let (form, writer) = (form.clone(), Some(writer));
        match path {
            [name] => self.given.own.push(Modifier {
                target: self.prototype.settable_slot(*name, form.span())?,
                form,
                writer,
            }),
            _ => self.given.reaching.push(Modifier { target: path, form, writer }),
        }
        Ok(())
    }

    /// Takes those of an owner's modifiers that reach into this part, which is the `ordinal`th of its name.
    pub(super) fn receive(&mut self, owner: &Object, ordinal: Option<usize>) -> Result<()> {
        for modifier in &owner.given.reaching {
            let path = match modifier.target {
                [name, number, rest @ ..] if *name == self.name && number.ordinal().is_some() => {
                    if number.ordinal() == ordinal && !rest.is_empty() { rest } else { continue }
                }
                [name, rest @ ..] if *name == self.name => rest,
                _ => continue,
            };
            self.modify(path, &modifier.form, modifier.writer.clone().unwrap_or_else(|| Scope::inside(owner)))?;
        }
        Ok(())
    }
}
