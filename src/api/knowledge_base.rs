//! The knowledge base, as other programs see it.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::entry::{forms_of, has_inch_mark};
use super::instance::Instance;
use crate::commands;
use crate::knowledge::interpret::{Answer, Event, Interpreter, Scope, Screen, Session};
use crate::syntax::{Datum as Value, Error, ErrorKind, Form, Provenance, Result, Source, Unit, decode, read};

/// Prototypes, instances and the history that UNDO steps back through.
///
/// A call that fails changes nothing, unless it says otherwise.
pub struct KnowledgeBase {
    pub(super) session: Session,
}

/// Stops the running command from another thread, or from a signal handler.
#[derive(Clone, Debug)]
pub struct Interrupter(Arc<AtomicBool>);

impl Interrupter {
    /// Makes the command that is running, if any, fail with [`ErrorKind::Interrupted`].
    pub fn interrupt(&self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// Whether a text ends inside a bracket or a string, so that more lines should be read before it is run.
pub fn is_unfinished(text: &str) -> bool {
    !has_inch_mark(text)
        && read(Source::new("", text, Provenance::User)).is_err_and(|error| error.kind() == ErrorKind::Unfinished)
}

/// The text of a source that is in UTF-8, UTF-16 or Windows-1252. `name` is for the error if it is not text.
pub fn decode_source(name: &str, bytes: &[u8]) -> Result<String> {
    decode(name, bytes)
}

impl Default for KnowledgeBase {
    fn default() -> Self {
        Self::new()
    }
}

impl std::fmt::Debug for KnowledgeBase {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("KnowledgeBase").field("unit", &self.unit()).finish_non_exhaustive()
    }
}

impl KnowledgeBase {
    /// An empty one, in inches, with the bundled prototypes at hand.
    pub fn new() -> Self {
        Self { session: Session::new(commands::vocabulary()) }
    }

    /// Runs a file, or restores a saved one.
    pub fn load_file(&mut self, path: impl AsRef<Path>) -> Result<()> {
        self.command(|interpreter| commands::load_file(interpreter.session, path.as_ref(), Provenance::User))
    }

    /// Runs a source. Errors in it give `name` as their file.
    pub fn load_str(&mut self, name: &str, text: &str) -> Result<()> {
        self.command(|interpreter| commands::run_source(interpreter.session, Source::new(name, text, Provenance::User)))
    }

    /// Runs one form, and gives its value.
    pub fn ask(&mut self, form: &str) -> Result<Value> {
        let form = one_form(form)?;
        self.command(|interpreter| interpreter.perform(&form, &Scope::default()).map(|value| interpreter.datum(&value)))
    }

    /// The instance for a description, such as `(CHAIR (SEAT-WIDTH 20))`, or at a path, such as `C.LEG.1`.
    /// It names nothing, and later changes do not reach it.
    pub fn describe(&mut self, description: &str) -> Result<Instance> {
        let (form, unit, scope) = (one_form(description)?, self.unit(), Scope::default());
        self.command(|interpreter| {
            let object = interpreter.object(&form, &scope)?;
            let placement = interpreter.frame(&object, &scope)?.matrix;
            Ok(Instance::new(object.path(), interpreter.build(&object)?, placement, unit))
        })
    }

    /// Writes a description or a path to a file, in the format that the file's extension names.
    pub fn export(&mut self, description: &str, path: impl AsRef<Path>) -> Result<()> {
        let (form, scope) = (one_form(description)?, Scope::default());
        self.command(|interpreter| {
            let object = interpreter.object(&form, &scope)?;
            commands::export(interpreter, &object, path.as_ref(), &[], &scope)
        })
    }

    /// Verifies every prototype that has been defined. The answer is a list of records, each with a `prototype` and
    /// a `verdict`.
    pub fn verify_all(&mut self) -> Result<Answer> {
        let form = one_form("(VERIFY-ALL)")?;
        self.session.begin();
        Ok(self.session.run(&form)?.unwrap_or(Answer { value: Value::List(Vec::new()), text: None }))
    }

    /// Runs text as the REPL does: a line may be English, or a command without its outer brackets, and each answer is sent as
    /// [`Event::Printed`]. Each form is a command of its own, so those before one that fails stay done.
    /// Errors give `name` as their file, and count lines from `first_line`.
    pub fn enter(&mut self, name: &str, first_line: usize, text: &str) -> Result<()> {
        let source = Source::new(name, text, Provenance::User).starting_at_line(first_line);
        for form in self.command(|interpreter| forms_of(interpreter, source))? {
            if let Some(answer) = self.session.run(&form)? {
                (self.session.listener)(Event::Printed(answer));
            }
        }
        Ok(())
    }

    /// Where the unfinished name at the end of `text` begins, and the names that would finish it.
    pub fn complete(&self, text: &str) -> (usize, Vec<String>) {
        commands::complete(&self.session, text)
    }

    /// The unit that bare numbers are in.
    pub fn unit(&self) -> Unit {
        self.session.history.present.definitions.unit
    }

    /// Says who hears what commands print and warn of. At first nobody does.
    pub fn on_event(&mut self, listener: impl FnMut(Event) + Send + 'static) {
        self.session.listener = Box::new(listener);
    }

    /// Says where SHOW draws.
    pub fn set_screen(&mut self, screen: Screen) {
        self.session.screen = screen;
    }

    /// A handle that stops a long command.
    pub fn interrupter(&self) -> Interrupter {
        Interrupter(self.session.interrupted.clone())
    }

    pub(super) fn command<T>(&mut self, work: impl FnOnce(&mut Interpreter) -> Result<T>) -> Result<T> {
        self.session.begin();
        self.session.command(work)
    }
}

pub(super) fn one_form(text: &str) -> Result<Form> {
    match <[Form; 1]>::try_from(read(Source::new("<form>", text, Provenance::User))?) {
        Ok([form]) => Ok(form),
        Err(forms) => Err(Error::new(ErrorKind::Syntax, format!("expected one form, but found {}", forms.len()))),
    }
}
