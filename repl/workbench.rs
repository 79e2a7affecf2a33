//! The knowledge base, wired to the terminal and to Ctrl-C.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use maquette::{Event, Interrupter, KnowledgeBase, Screen};
use tokio::sync::watch;

use crate::entries::Entry;
use crate::interrupts::Interrupts;
use crate::output::{Outcome, Output};

/// Clones share one knowledge base, and may go to other threads.
#[derive(Clone)]
pub struct Workbench {
    base: Arc<Mutex<KnowledgeBase>>,
    output: Arc<Output>,
    interrupts: Interrupts,
    interrupter: Interrupter,
    /// While work is done for the viewer, what it says goes here and not to the terminal.
    overheard: Arc<Mutex<Option<Vec<Event>>>>,
    /// How many commands have been run.
    revision: watch::Sender<u64>,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Workbench {
    pub fn new(output: Output) -> Self {
        let (mut base, output, overheard) =
            (KnowledgeBase::new(), Arc::new(output), Arc::<Mutex<Option<Vec<Event>>>>::default());
        let (terminal, viewer) = (output.clone(), overheard.clone());
        base.on_event(move |event| match &mut *locked(&viewer) {
            Some(events) => events.extend((!matches!(event, Event::Progress { .. })).then_some(event)),
            None => terminal.event(&event),
        });
        let (interrupts, interrupter) = (Interrupts::catch(base.interrupter()), base.interrupter());
        Self {
            base: Arc::new(Mutex::new(base)),
            output,
            interrupts,
            interrupter,
            overheard,
            revision: watch::Sender::new(0),
        }
    }

    /// For a quick look. Commands go through [`Self::run`].
    pub fn base(&self) -> MutexGuard<'_, KnowledgeBase> {
        locked(&self.base)
    }

    pub fn output(&self) -> &Output {
        &self.output
    }

    pub fn interrupts(&self) -> &Interrupts {
        &self.interrupts
    }

    pub fn interrupter(&self) -> &Interrupter {
        &self.interrupter
    }

    pub fn revision(&self) -> u64 {
        *self.revision.borrow()
    }

    pub fn revisions(&self) -> watch::Receiver<u64> {
        self.revision.subscribe()
    }

    /// Runs a command, and reports its error.
    pub fn run(&self, command: impl FnOnce(&mut KnowledgeBase) -> maquette::Result<()>) -> Outcome {
        let mut base = self.base();
        // The window may have been resized since the last command.
        base.set_screen(self.output.screen());
        let result = self.interrupts.shield(|| command(&mut base));
        self.output.progress.clear();
        self.revision.send_modify(|count| *count += 1);
        result.map_err(|error| self.output.error(&error))
    }

    /// Runs an entry as the REPL does. Errors give `name` as their file.
    pub fn enter(&self, name: &str, entry: Entry) -> Outcome {
        self.run(|base| base.enter(name, entry.first_line, &entry.text))
    }

    fn overhearing<T>(&self, base: &mut KnowledgeBase, work: impl FnOnce(&mut KnowledgeBase) -> T) -> (T, Vec<Event>) {
        base.set_screen(Screen::default());
        *locked(&self.overheard) = Some(Vec::new());
        (self.interrupts.shield(|| work(base)), locked(&self.overheard).take().unwrap_or_default())
    }

    /// Does some work that changes nothing, without a word to the terminal.
    pub fn aside<T>(&self, work: impl FnOnce(&mut KnowledgeBase) -> T) -> T {
        self.overhearing(&mut self.base(), work).0
    }

    /// Runs a command likewise. `conclude` hears what it said, before anyone learns that it has run.
    pub fn run_aside<T, U>(
        &self,
        command: impl FnOnce(&mut KnowledgeBase) -> T,
        conclude: impl FnOnce(T, Vec<Event>) -> U,
    ) -> U {
        let mut base = self.base();
        let (outcome, events) = self.overhearing(&mut base, command);
        let conclusion = conclude(outcome, events);
        self.revision.send_modify(|count| *count += 1);
        conclusion
    }
}
