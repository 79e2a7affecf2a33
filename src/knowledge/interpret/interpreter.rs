//! The working state of one command.

use std::rc::{Rc, Weak};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::context::{Context, Object};
use super::derivation::Derivation;
use super::primitives::Imports;
use super::scope::Scope;
use super::session::{Answer, Event, Session};
use super::twins::Twins;
use crate::algebra::{Expr, Scalar};
use crate::knowledge::limits;
use crate::knowledge::model::{Handle, Value};
use crate::knowledge::state::{Definitions, Named, Origin, State};
use crate::syntax::{Datum, Error, ErrorKind, Form, Result, Symbol};

/// More remarks than this from one command would bury the first.
const MAX_REMARKS: usize = 12;

const STEPS_BETWEEN_CHECKS: u64 = 256;

/// How the answer to a form is shown, if not as its value.
pub(super) enum Presentation {
    Text(String),
    /// It has been printed already.
    Echo,
}

pub struct Interpreter<'a> {
    pub session: &'a mut Session,
    /// Whether UNDO or REDO has run, so that this command is no step itself.
    pub has_travelled: bool,
    pub(super) derivation: Option<Box<Derivation>>,
    pub(super) depth: usize,
    /// The dimensions being evaluated, each needed by the one before it.
    pub(super) evaluating: Vec<(Object, usize)>,
    pub(super) layouts_under_way: usize,
    pub(super) pieces_placed: usize,
    /// The named instances that stored code has taken from the present state.
    pub(super) captured: Vec<(Symbol, Arc<Named>)>,
    pub(super) variations_met: usize,
    /// Commands and derivations, which cannot be run again as part of a formula.
    pub(super) questions_asked: usize,
    pub(super) warnings_raised: usize,
    /// The latest presentation, with the depth of the word that gave it.
    pub(super) presentation: Option<(usize, Presentation)>,
    /// Contexts that hold their pieces, which is a cycle to be broken.
    pub(super) holders: Vec<Weak<Context>>,
    pub(super) imports: Imports,
    pub(super) twins: Twins,
    handles: Vec<Object>,
    remarks: Vec<Error>,
    present_origin: Option<Arc<Origin>>,
    steps: u64,
    is_quiet: bool,
}

impl<'a> Interpreter<'a> {
    pub(super) fn new(session: &'a mut Session) -> Self {
        Self {
            session,
            has_travelled: false,
            derivation: None,
            depth: 0,
            evaluating: Vec::new(),
            layouts_under_way: 0,
            pieces_placed: 0,
            captured: Vec::new(),
            variations_met: 0,
            questions_asked: 0,
            warnings_raised: 0,
            presentation: None,
            holders: Vec::new(),
            imports: Imports::default(),
            twins: Twins::default(),
            handles: Vec::new(),
            remarks: Vec::new(),
            present_origin: None,
            steps: 0,
            is_quiet: false,
        }
    }

    pub fn state(&self) -> &State {
        &self.session.history.present
    }

    pub fn state_mut(&mut self) -> &mut State {
        &mut self.session.history.present
    }

    pub fn definitions<'s>(&'s self, scope: &'s Scope) -> &'s Arc<Definitions> {
        scope.origin.as_ref().map_or(&self.state().definitions, |origin| &origin.definitions)
    }

    /// What an object described in this scope stands on.
    pub(super) fn origin(&mut self, scope: &Scope) -> Arc<Origin> {
        if let Some(origin) = &scope.origin {
            return origin.clone();
        }
        let definitions = &self.session.history.present.definitions;
        self.present_origin.take_if(|origin| !Arc::ptr_eq(&origin.definitions, definitions));
        self.present_origin.get_or_insert_with(|| Arc::new(definitions.clone().into())).clone()
    }

    /// Counts a step of work, and stops the command if it has run too long or been interrupted.
    #[inline]
    pub fn tick(&mut self) -> Result<()> {
        self.steps += 1;
        if self.steps.is_multiple_of(STEPS_BETWEEN_CHECKS) { self.check_on_work() } else { Ok(()) }
    }

    #[cold]
    fn check_on_work(&mut self) -> Result<()> {
        if self.steps > limits::STEPS {
            let error = limits::exceeded("this command takes too many steps", limits::STEPS);
            return Err(error.hint("look for a REPEAT or a recursion that runs further than you meant"));
        }
        self.report_progress("working", None);
        self.check_interrupt()
    }

    pub fn check_interrupt(&self) -> Result<()> {
        if self.session.interrupted.load(Ordering::Relaxed) { Err(Error::interrupted()) } else { Ok(()) }
    }

    pub fn is_deriving(&self) -> bool {
        self.derivation.is_some()
    }

    /// A constant, exact if a formula is being derived.
    pub fn constant(&self, value: f64) -> Scalar {
        Scalar { value, formula: self.is_deriving().then(|| Expr::number(value)) }
    }

    pub fn pi(&self) -> Scalar {
        Scalar { value: std::f64::consts::PI, formula: self.is_deriving().then(Expr::pi) }
    }

    /// A stored value with its numbers made constants.
    pub fn lift(&self, value: &Value) -> Value {
        if !self.is_deriving() {
            return value.clone();
        }
        value.map_leaves(&mut |leaf| {
            leaf.as_scalar().map_or_else(|| leaf.clone(), |scalar| self.constant(scalar.value).into())
        })
    }

    pub fn hold(&mut self, object: Object) -> Value {
        self.handles.push(object);
        Value::Object(Handle(self.handles.len() - 1))
    }

    pub(super) fn held(&self, handle: Handle) -> Option<&Object> {
        self.handles.get(handle.0)
    }

    /// The value with paths in place of objects, so that it can outlast the command.
    pub fn detach(&self, value: &Value) -> Value {
        value.map_leaves(&mut |leaf| match leaf {
            Value::Object(handle) => {
                self.held(*handle).map_or_else(Value::nil, |object| Symbol::new(&object.path()).into())
            }
            other => other.clone(),
        })
    }

    /// The same without formulas, so that it can be kept in the state.
    pub fn storable(&self, value: &Value) -> Value {
        if let Value::Number(number) = value {
            return number.value.into();
        }
        self.detach(value)
            .map_leaves(&mut |leaf| leaf.as_scalar().map_or_else(|| leaf.clone(), |scalar| scalar.value.into()))
    }

    pub fn datum(&self, value: &Value) -> Datum {
        value.to_datum(&mut |leaf| match leaf {
            Value::Object(handle) => Datum::Symbol(self.held(*handle).map(Context::path).unwrap_or_default()),
            other => other.to_plain_datum(),
        })
    }

    pub(super) fn remember_holder(&mut self, object: &Object) {
        if self.holders.len() == self.holders.capacity() {
            self.holders.retain(|holder| holder.strong_count() > 0);
            self.holders.reserve(self.holders.len());
        }
        self.holders.push(Rc::downgrade(object));
    }

    /// Does some work whose objects are of no use afterwards, and lets go of them.
    pub(super) fn briefly<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let (outer, handles) = (std::mem::take(&mut self.holders), self.handles.len());
        let (variations, captured, result) = (self.variations_met, self.captured.len(), work(self));
        self.variations_met = variations;
        self.captured.truncate(captured);
        release(&std::mem::replace(&mut self.holders, outer));
        self.handles.truncate(handles);
        result
    }

    /// Does some work in silence, and takes back whatever it changes.
    pub fn supposing<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let (before, was_quiet) = (self.state().clone(), std::mem::replace(&mut self.is_quiet, true));
        let result = self.briefly(work);
        (*self.state_mut(), self.is_quiet) = (before, was_quiet);
        result
    }

    /// For long searches: reports progress, and stops if interrupted.
    pub fn poll(&mut self, task: &'static str, fraction: Option<f64>) -> Result<()> {
        self.report_progress(task, fraction);
        self.check_interrupt()
    }

    pub fn emit(&mut self, event: Event) {
        (self.session.listener)(event);
    }

    /// Passes on a warning or a note, once for each place. Deriving a formula repeats none of them.
    pub fn remark(&mut self, remark: Error) {
        if self.is_deriving() {
            return;
        }
        self.warnings_raised += 1;
        let is_repeat = |earlier: &Error| {
            earlier.span() == remark.span() && (remark.span().is_some() || earlier.message() == remark.message())
        };
        if !self.is_quiet && self.remarks.len() < MAX_REMARKS && !self.remarks.iter().any(is_repeat) {
            self.remarks.push(remark.clone());
            self.emit(Event::Remark(remark));
        }
    }

    /// Whether the running word's answer may be the one that is shown, so that it is worth laying out.
    pub fn is_answering(&self) -> bool {
        !self.is_deriving() && self.evaluating.is_empty() && self.layouts_under_way == 0
    }

    /// Says how the value that the running word gives is best shown to a person.
    pub fn present(&mut self, text: String) {
        self.presentation = Some((self.depth, Presentation::Text(text)));
    }

    /// Prints the running word's answer now, so that it is not printed again as the answer to the command.
    pub fn print(&mut self, answer: Option<Answer>) {
        if let Some(answer) = answer.filter(|_| !self.is_deriving()) {
            self.emit(Event::Printed(answer));
        }
        self.presentation = Some((self.depth, Presentation::Echo));
    }

    /// A form's value, and its answer unless it has printed that itself.
    pub fn evaluate_for_show(&mut self, form: &Form, scope: &Scope) -> Result<(Value, Option<Answer>)> {
        self.presentation = None;
        let value = self.evaluate(form, scope)?;
        let answer = self.shown(&value, self.depth + 1);
        Ok((value, answer))
    }

    pub(super) fn shown(&mut self, value: &Value, depth: usize) -> Option<Answer> {
        let text = match (self.presentation.take().filter(|(given_at, _)| *given_at == depth), value) {
            (Some((_, Presentation::Echo)), _) => return None,
            (Some((_, Presentation::Text(text))), _) => Some(text),
            (None, Value::Text(text)) => Some(text.to_string()),
            (None, _) => None,
        };
        Some(Answer { value: self.datum(value), text })
    }

    /// The error for a form whose value is of the wrong sort.
    pub fn wrong_type(&self, form: &Form, value: &Value, wanted: &str) -> Error {
        let found = match value {
            Value::Object(_) => format!("the object {}", self.datum(value).brief()),
            _ => self.datum(value).brief(),
        };
        let message = match form.to_string() {
            written if written == found => format!("expected {wanted}, but found {found}"),
            written => format!("expected {wanted}, but {written} is {found}"),
        };
        let hint = matches!(value, Value::Object(_)).then(|| match form.symbol() {
            Some(_) => format!("name one of its dimensions, as in {form}.LENGTH"),
            None => "measure it, as with SIZE or POSITION".to_owned(),
        });
        form.error(ErrorKind::Value, message).or_hint(hint)
    }
}

impl Drop for Interpreter<'_> {
    fn drop(&mut self) {
        release(&self.holders);
    }
}

fn release(holders: &[Weak<Context>]) {
    // All are taken hold of first, so that none is dropped with a long line of pieces still below it.
    let holders: Vec<Object> = holders.iter().filter_map(Weak::upgrade).collect();
    holders.iter().for_each(|holder| holder.release());
}
