//! A knowledge base at work: runs forms one at a time, each wholly or not at all.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::interpreter::Interpreter;
use super::scope::Scope;
use super::vocabulary::Vocabulary;
use crate::knowledge::state::History;
use crate::syntax::{Datum, Error, Form, Provenance, Result};

/// The answer to a form, as data and as text for a person.
#[derive(Clone, Debug, PartialEq)]
pub struct Answer {
    pub(crate) value: Datum,
    pub(crate) text: Option<String>,
}

impl Answer {
    /// The answer as data.
    pub fn value(&self) -> &Datum {
        &self.value
    }

    /// The answer as data.
    pub fn into_value(self) -> Datum {
        self.value
    }
}

/// Laid out for reading: a tree as a tree, a table as a table. It is empty if there is nothing worth saying.
impl std::fmt::Display for Answer {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.text {
            Some(text) => out.write_str(text),
            None => self.value.fmt(out),
        }
    }
}

/// Something that a command says while it runs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Event {
    /// From PRINT or SHOW.
    Printed(Answer),
    /// A warning or a note, which does not stop the command.
    Remark(Error),
    /// A line such as `wrote out.stl, 381 x 38 x 38 mm`.
    Status(String),
    /// A command has run for over a second. These come several times a second until it ends.
    Progress {
        /// What it is doing, such as `merging solids`.
        task: &'static str,
        /// How much of that is done, from 0 to 1, if that is known.
        fraction: Option<f64>,
    },
}

/// How a terminal takes pictures made of pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Images {
    /// It shows only text.
    #[default]
    None,
    /// By the kitty graphics protocol, which Ghostty has too.
    Kitty,
    /// By the protocol of iTerm2, which WezTerm has too.
    Iterm,
}

/// Where SHOW draws.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Screen {
    /// The width in characters.
    pub columns: u32,
    /// The height in lines.
    pub rows: u32,
    /// How many bits of colour it shows: 0, 8 or 24.
    pub color_bits: u8,
    /// Whether it shows more than ASCII.
    pub unicode: bool,
    /// Whether it shows pictures made of pixels, and how.
    pub images: Images,
}

impl Default for Screen {
    fn default() -> Self {
        Self { columns: 80, rows: 30, color_bits: 0, unicode: true, images: Images::None }
    }
}

pub struct Session {
    pub history: History,
    pub vocabulary: &'static Vocabulary,
    pub interrupted: Arc<AtomicBool>,
    pub listener: Box<dyn FnMut(Event) + Send>,
    pub screen: Screen,
    /// When the user's command began, and how long after that it last reported progress.
    pub(super) started: Instant,
    pub(super) last_report: Duration,
    /// The files being loaded, each by the one before it.
    pub loading: Vec<(PathBuf, Provenance)>,
    /// Whether a saved file is being run, so that what it places is not tested again.
    pub is_restoring: bool,
    /// The sources and meshes that have been read or looked for.
    pub files_read: BTreeSet<PathBuf>,
    /// Starts the viewer, and gives its address.
    pub viewer: Option<Box<dyn FnMut() -> std::io::Result<String> + Send>>,
}

impl Session {
    pub fn new(vocabulary: &'static Vocabulary) -> Self {
        let (history, interrupted, screen, loading, last_report) = Default::default();
        Self {
            history,
            vocabulary,
            interrupted,
            listener: Box::new(drop),
            screen,
            loading,
            is_restoring: false,
            files_read: BTreeSet::new(),
            viewer: None,
            started: Instant::now(),
            last_report,
        }
    }

    /// Gets ready for what the user has just asked for.
    pub fn begin(&mut self) {
        self.interrupted.store(false, Ordering::Relaxed);
        (self.started, self.last_report) = (Instant::now(), Duration::ZERO);
    }

    /// Runs a form. There is no answer if the form has printed its own.
    pub fn run(&mut self, form: &Form) -> Result<Option<Answer>> {
        self.command(|interpreter| interpreter.answer(form))
    }

    /// Runs a form whose answer nobody wants.
    pub fn run_unheard(&mut self, form: &Form) -> Result<()> {
        self.command(|interpreter| interpreter.perform(form, &Scope::default()).map(drop))
    }

    /// Does some work as one command: one step for UNDO, or nothing at all if it fails.
    pub fn command<T>(&mut self, work: impl FnOnce(&mut Interpreter) -> Result<T>) -> Result<T> {
        let before = self.history.clone();
        let mut interpreter = Interpreter::new(self);
        let result = interpreter.check_interrupt().and_then(|()| work(&mut interpreter));
        let has_travelled = interpreter.has_travelled;
        drop(interpreter);
        match result {
            Ok(_) if has_travelled => {}
            Ok(_) => self.history.close_step(&before),
            Err(_) => self.history = before,
        }
        result
    }
}
