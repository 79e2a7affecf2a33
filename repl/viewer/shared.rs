//! What all the pages have in common, and what each has been sent.

use std::sync::{Mutex, MutexGuard, PoisonError};

use maquette::viewing::{self, Display, Wishes};
use serde::Deserialize;
use serde_json::json;

use super::log::{Entry, Log};
use super::sources::{Sources, Watched};
use crate::workbench::Workbench;

/// A page that is forgotten is only sent everything again.
const MAX_PAGES: usize = 8;
const NAME: &str = "<viewer>";

/// What a page has, and wants.
#[derive(Deserialize)]
pub struct Sight {
    /// Names the last update that it received, if any.
    pub update: Option<u64>,
    /// The count of commands that this was good for.
    pub revision: Option<u64>,
    /// The latest entry of the log that it has.
    logged: u64,
    wishes: Wishes,
}

#[derive(Deserialize)]
pub struct Command {
    text: String,
    /// The entry of the log that this goes on from, as a slider does while it is dragged.
    amends: Option<u64>,
}

#[derive(Default)]
pub struct Notes {
    pub log: Log,
    /// Why the files did not run, the last time.
    pub fault: Option<String>,
    pub watched: Watched,
    /// Each by the last update that it was sent, the most recent last.
    pages: Vec<(u64, Display)>,
    updates: u64,
    /// The count of commands, just after the viewer's last one that worked.
    revision_after_own: u64,
}

pub struct Shared {
    pub workbench: Workbench,
    pub sources: Sources,
    notes: Mutex<Notes>,
}

impl Shared {
    pub fn new(workbench: Workbench, sources: Sources) -> Self {
        Self { workbench, sources, notes: Mutex::default() }
    }

    /// Whoever needs the knowledge base too takes that first.
    pub fn notes(&self) -> MutexGuard<'_, Notes> {
        self.notes.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// What a page needs in order to be up to date, as JSON.
    pub fn update(&self, sight: &Sight) -> serde_json::Result<String> {
        let scene = self.workbench.aside(|base| {
            let known = self.notes().pages.extract_if(.., |(update, _)| Some(*update) == sight.update).next();
            let (is_whole, mut display) = (known.is_none(), known.map(|(_, display)| display).unwrap_or_default());
            let scene = viewing::scene(base, &mut display, &sight.wishes);
            let mut notes = self.notes();
            notes.updates += 1;
            let (update, excess) = (notes.updates, notes.pages.len().saturating_sub(MAX_PAGES));
            notes.pages.splice(..excess, []);
            notes.pages.push((update, display));
            let fault = notes.fault.clone().or_else(|| scene.as_ref().err().map(ToString::to_string));
            let news = json!({
                "update": update,
                "revision": self.workbench.revision(),
                "isWhole": is_whole,
                "title": self.sources.title(),
                "fault": fault,
                "log": notes.log.since(sight.logged),
            });
            (news, scene.ok())
        });
        serde_json::to_string(&scene)
    }

    pub fn run(&self, command: &Command) -> Entry {
        self.workbench.run_aside(
            |base| {
                let notes = self.notes();
                let amends = command
                    .amends
                    .filter(|id| notes.log.ends_with(*id) && notes.revision_after_own == self.workbench.revision());
                drop(notes);
                let enter = |base: &mut maquette::KnowledgeBase| base.enter(NAME, 1, &command.text);
                (amends, if amends.is_some() { viewing::amending(base, enter) } else { enter(base) })
            },
            |(amends, outcome), events| {
                let mut notes = self.notes();
                // A drag that has changed nothing yet has no step of its own to amend.
                if outcome.is_ok() || amends.is_some() {
                    notes.revision_after_own = self.workbench.revision() + 1;
                }
                notes.log.add(&command.text, &events, outcome.as_ref().err(), amends)
            },
        )
    }
}
