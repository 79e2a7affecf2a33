//! What went wrong, where, how it was reached, and what to try.

use std::fmt;

use super::{Span, did_you_mean, listing};

/// A result whose error is the crate's.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Text or a form that is not well made.
    Syntax,
    /// A bracket or string that is still open where the text ends.
    Unfinished,
    /// A name that means nothing where it stands.
    Unknown,
    /// A dimension that is needed and has no value.
    Missing,
    /// A value of the wrong type, or one that makes no sense, such as a negative size.
    Value,
    /// A division by zero, the root of a negative number, or the like.
    Arithmetic,
    /// A definition that needs itself.
    Circular,
    /// A structure that cannot be put together.
    Structure,
    /// A broken REQUIRE.
    Require,
    /// A solid or a picture that cannot be made.
    Geometry,
    /// A placement or a move that would make two bodies overlap.
    Clash,
    /// One that would leave the working region.
    Bounds,
    /// A move that a relation or a joint's limits forbid.
    Constraint,
    /// A search that found no path.
    Path,
    /// A file that cannot be read or written.
    File,
    /// Input past one of the stated limits.
    Limit,
    /// The command was stopped.
    Interrupted,
}

/// Whether a message stops the command.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
    Note,
}

/// An error, a warning or a note. It displays with its source line, the parts that led there, and a hint.
#[derive(Clone)]
pub struct Error(pub(super) Box<Details>);

#[derive(Clone)]
pub(super) struct Details {
    pub kind: ErrorKind,
    pub severity: Severity,
    pub message: String,
    pub span: Option<Span>,
    pub hint: Option<String>,
    /// How the place was reached, innermost first.
    pub chain: Vec<(String, Span)>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let (severity, message) = (Severity::Error, message.into());
        Self(Box::new(Details { kind, severity, message, span: None, hint: None, chain: Vec::new() }))
    }

    pub(crate) fn interrupted() -> Self {
        Self::new(ErrorKind::Interrupted, "interrupted; nothing has changed")
    }

    pub(crate) fn too_large() -> Self {
        Self::new(ErrorKind::Arithmetic, "the result is too large for a number to hold")
            .hint("numbers reach about 1e308")
    }

    pub(crate) fn warning(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Value, message).with_severity(Severity::Warning)
    }

    pub(crate) fn note(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Value, message).with_severity(Severity::Note)
    }

    fn with_severity(mut self, severity: Severity) -> Self {
        self.0.severity = severity;
        self
    }

    /// Points the error at a place, unless it has a closer one.
    pub(crate) fn at(mut self, span: &Span) -> Self {
        self.0.span.get_or_insert_with(|| span.clone());
        self
    }

    pub(crate) fn hint(self, hint: impl Into<String>) -> Self {
        self.or_hint(Some(hint.into()))
    }

    /// Adds a hint, unless it has one.
    pub(crate) fn or_hint(mut self, hint: Option<String>) -> Self {
        self.0.hint = self.0.hint.take().or(hint);
        self
    }

    /// Hints at the nearest of the names that would do, or else lists them after `lead`.
    pub(crate) fn among<T: AsRef<str>>(
        self,
        name: impl AsRef<str>,
        lead: &str,
        names: impl IntoIterator<Item = T>,
    ) -> Self {
        let names: Vec<T> = names.into_iter().collect();
        let hint = did_you_mean(name.as_ref(), &names).unwrap_or_else(|| format!("{lead} {}", listing(&names)));
        self.hint(hint)
    }

    /// Adds a link to the chain that led to the error.
    pub(crate) fn within(mut self, what: impl Into<String>, span: &Span) -> Self {
        self.0.chain.push((what.into(), span.clone()));
        self
    }

    pub(crate) fn span(&self) -> Option<&Span> {
        self.0.span.as_ref()
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The cause in one sentence, without the source or the hint.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The name of the source that it points at.
    pub fn file(&self) -> Option<&str> {
        Some(&self.span()?.source.name)
    }

    /// The line that it points at, from 1.
    pub fn line(&self) -> Option<usize> {
        Some(self.span()?.line())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.render(false))
    }
}

/// The same as `Display`, so that `unwrap` and `?` in `main` show the whole story.
impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl std::error::Error for Error {}
