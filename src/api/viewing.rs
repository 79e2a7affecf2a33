//! What the `maquette` command's viewer needs of the library. It is no part of the public face, and may change.

use std::io;
use std::path::PathBuf;

use serde::Serialize;

use super::knowledge_base::{KnowledgeBase, one_form};
use crate::display;
pub use crate::display::{Display, Wishes};
use crate::knowledge::state::{State, Subject};
use crate::syntax::{Form, Result};

fn path_form(text: &str) -> Result<Form> {
    one_form(text).and_then(|form| form.symbol().map(|_| form.clone()).ok_or_else(|| form.expected("a path")))
}

/// Says how VIEWER starts the viewer, and gets its address.
pub fn on_viewer(base: &mut KnowledgeBase, start: impl FnMut() -> io::Result<String> + Send + 'static) {
    base.session.viewer = Some(Box::new(start));
}

/// What has changed since a display was last brought up to date.
pub fn scene(base: &mut KnowledgeBase, display: &mut Display, wishes: &Wishes) -> Result<impl Serialize + use<>> {
    base.command(|interpreter| interpreter.supposing(|interpreter| display.update(interpreter, wishes)))
}

/// The facts about a part or, given a point on it, about its piece that is there.
pub fn details(base: &mut KnowledgeBase, path: &str, at: Option<[f64; 3]>) -> Result<impl Serialize + use<>> {
    base.command(|interpreter| {
        interpreter.supposing(|interpreter| display::details(interpreter, &path_form(path)?, at))
    })
}

/// Some of an object's parts.
pub fn parts(base: &mut KnowledgeBase, path: &str, first: usize) -> Result<impl Serialize + use<>> {
    base.command(|interpreter| display::parts(interpreter, &path_form(path)?, first))
}

/// Does some work whose change takes the place of the latest step for UNDO, as when a slider goes on moving.
pub fn amending(base: &mut KnowledgeBase, work: impl FnOnce(&mut KnowledgeBase) -> Result<()>) -> Result<()> {
    let before = base.session.history.clone();
    work(base).map(|()| base.session.history.amend_step(&before))
}

/// Notes that all so far is the files' own doing.
pub fn end_files(base: &mut KnowledgeBase) -> Result<()> {
    one_form("NIL").map(|form| base.session.history.present.record(form, Subject::EndOfFiles))
}

/// Starts afresh with some work that runs the files, and then does again what was done after them. It is one step
/// for UNDO, and if the work fails nothing changes.
pub fn reload(base: &mut KnowledgeBase, run_files: impl FnOnce(&mut KnowledgeBase) -> Result<()>) -> Result<()> {
    let before = base.session.history.clone();
    base.session.history.present = State::default();
    let outcome = run_files(base).and_then(|()| end_files(base));
    if outcome.is_ok() {
        display::carry_over(&mut base.session, &before.present);
        base.session.history.close_step(&before);
    } else {
        base.session.history = before;
    }
    outcome
}

/// The sources and meshes that have been read since this was last asked, or that could not be.
pub fn take_files_read(base: &mut KnowledgeBase) -> Vec<PathBuf> {
    std::mem::take(&mut base.session.files_read).into_iter().collect()
}
