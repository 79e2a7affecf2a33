//! Expressions.

use std::sync::Arc;

use super::interpreter::Interpreter;
use super::names::Head;
use super::scope::Scope;
use super::session::Answer;
use super::vocabulary::{Call, Entry};
use crate::algebra::Scalar;
use crate::knowledge::limits;
use crate::knowledge::model::{Procedure, Value, Variables};
use crate::syntax::{Error, ErrorKind, Form, Kind, Result, Unit, listing, with_stack};

impl Interpreter<'_> {
    /// The answer to a form at the top level.
    pub(super) fn answer(&mut self, form: &Form) -> Result<Option<Answer>> {
        let value = self.perform(form, &Scope::default())?;
        Ok(self.shown(&value, 1))
    }

    /// Evaluates a form at the top level, where a description or a structure makes an instance.
    pub fn perform(&mut self, form: &Form, scope: &Scope) -> Result<Value> {
        if self.is_object_form(form, scope) {
            return self.make(None, std::slice::from_ref(form), form, scope).map(Value::from);
        }
        self.evaluate(form, scope)
    }

    pub fn evaluate(&mut self, form: &Form, scope: &Scope) -> Result<Value> {
        match form.kind() {
            Kind::Number(number) => Ok(self.constant(*number).into()),
            Kind::Length(number, unit) => {
                Ok(self.convert(&self.constant(*number), *unit, scope).map_err(|error| error.at(form.span()))?.into())
            }
            Kind::Text(text) => Ok(Value::Text(text.clone())),
            Kind::Symbol(name) if let Some(value) = scope.variable(*name) => Ok(value.clone()),
            Kind::Symbol(name) => self.deeper(form, |this| this.value_of_name(*name, form, scope)),
            Kind::List(items) if items.is_empty() => Ok(Value::nil()),
            Kind::List(_) => self.deeper(form, |this| this.evaluate_list(form, scope)),
        }
    }

    /// The last value of several forms, or NIL.
    pub fn evaluate_body(&mut self, forms: &[Form], scope: &Scope) -> Result<Value> {
        forms.iter().try_fold(Value::nil(), |_, form| self.evaluate(form, scope))
    }

    /// The same, for a word whose answer is that of the last form, and so is best shown as that one's is.
    pub fn evaluate_in_place(&mut self, forms: &[Form], scope: &Scope) -> Result<Value> {
        let Some((last, others)) = forms.split_last() else { return Ok(Value::nil()) };
        self.evaluate_body(others, scope)?;
        self.presentation = None;
        let value = self.evaluate(last, scope)?;
        if let Some((given_at, _)) = self.presentation.as_mut().filter(|(given_at, _)| *given_at == self.depth + 1) {
            *given_at = self.depth;
        }
        Ok(value)
    }

    /// One level further into a recursion.
    pub fn deeper<T>(&mut self, form: &Form, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.tick().map_err(|error| error.at(form.span()))?;
        if self.depth >= limits::EVALUATION_DEPTH {
            let error = limits::exceeded(
                "recursion is too deep, and may be endless",
                format!("{} levels", limits::EVALUATION_DEPTH),
            );
            return Err(error.at(form.span()).hint("give it a case that stops, with IF"));
        }
        self.depth += 1;
        // Looking at the stack takes as long as a small expression does.
        let result = if self.depth.is_multiple_of(4) { with_stack(|| work(self)) } else { work(self) };
        self.depth -= 1;
        result.map_err(|error| error.at(form.span()))
    }

    /// A length in the unit in force.
    pub fn convert(&self, length: &Scalar, from: Unit, scope: &Scope) -> Result<Scalar> {
        let to = self.definitions(scope).unit;
        if from == to {
            return Ok(length.clone());
        }
        let converted = length * f64::from(from.tenths_of_a_millimetre()) / f64::from(to.tenths_of_a_millimetre());
        if converted.value.is_finite() { Ok(converted) } else { Err(Error::too_large()) }
    }

    fn evaluate_list(&mut self, form: &Form, scope: &Scope) -> Result<Value> {
        if let Some((name, arguments)) = form.call() {
            let call = Call { name, arguments, form, scope };
            match self.head(name, form, scope) {
                Head::Word(entry) if !self.is_only_an_item(entry, form, scope) => return self.call_word(entry, call),
                Head::Procedure(procedure) => return self.call_procedure(&procedure, call),
                _ => {}
            }
        }
        if self.is_object_form(form, scope) {
            let object = self.described(form, scope)?;
            return Ok(self.hold(object));
        }
        Err(self.not_callable(form, scope))
    }

    pub fn call_word(&mut self, entry: &Entry, call: Call) -> Result<Value> {
        entry.check_arity(call)?;
        if entry.word.is_command && (call.scope.origin.is_some() || self.is_deriving()) {
            let message = format!("{} is a command, so it cannot be part of a model or a formula", call.name);
            return Err(call
                .form
                .error(ErrorKind::Syntax, message)
                .hint("write it as a form of its own, or DEFINE a name for its answer"));
        }
        let Some(expression) = entry.word.expression else { return Err(self.not_callable(call.form, call.scope)) };
        self.questions_asked += usize::from(entry.word.is_command);
        if self.questions_asked > limits::COMMANDS {
            return Err(limits::exceeded("this runs too many commands", limits::COMMANDS));
        }
        expression(self, call)
    }

    fn call_procedure(&mut self, procedure: &Arc<Procedure>, call: Call) -> Result<Value> {
        if procedure.parameters.len() != call.arguments.len() {
            let (wanted, found) = (procedure.parameters.len(), call.arguments.len());
            let error =
                call.form.error(ErrorKind::Syntax, format!("{} takes {wanted} arguments, not {found}", call.name));
            return Err(error.hint(format!("its arguments are {}", listing(&procedure.parameters))));
        }
        let mut variables: Variables = procedure.variables.clone();
        for (parameter, argument) in procedure.parameters.iter().zip(call.arguments) {
            variables = variables.pushed((*parameter, self.evaluate(argument, call.scope)?));
        }
        let scope = Scope { variables, default: None, ..call.scope.clone() };
        self.evaluate_in_place(&procedure.body, &scope)
            .map_err(|error| error.within(format!("the function {}", call.name), call.form.span()))
    }
}
