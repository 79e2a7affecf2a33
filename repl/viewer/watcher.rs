//! Runs the files again when one of them changes, or one that they read.
//!
//! It looks at their times and sizes ten times a second. That costs next to nothing, and unlike the systems' own
//! notices it works for editors that replace a file, for links, and for folders shared with a container.

use std::path::Path;
use std::thread;
use std::time::Duration;

use maquette::{KnowledgeBase, viewing};

use super::shared::Shared;
use super::sources::{Watched, stamps};

const INTERVAL: Duration = Duration::from_millis(100);

pub fn note_first_run(shared: &Shared) {
    let mut base = shared.workbench.base();
    let read = viewing::take_files_read(&mut base);
    _ = viewing::end_files(&mut base);
    // Standard input cannot be read a second time.
    let can_run_again = shared.sources.files.iter().all(|file| file != Path::new("-"));
    shared.notes().watched = stamps(read.into_iter().filter(|_| can_run_again));
}

pub fn watch(shared: &Shared) {
    let mut seen = Watched::new();
    loop {
        thread::sleep(INTERVAL);
        let watched = shared.notes().watched.clone();
        let now = stamps(watched.keys().cloned());
        // A file that is still being written differs from one look to the next.
        if std::mem::replace(&mut seen, now.clone()) == now && now != watched {
            run_again(shared, &now);
        }
    }
}

fn run_again(shared: &Shared, before: &Watched) {
    let work = |base: &mut KnowledgeBase| {
        viewing::take_files_read(base);
        (viewing::reload(base, |base| shared.sources.run(base)), viewing::take_files_read(base))
    };
    shared.workbench.run_aside(work, |(outcome, read), events| {
        // A file that changed again while it was being run keeps its earlier stamp, and so is run once more.
        let mut watched = stamps(read);
        watched.iter_mut().for_each(|(path, stamp)| *stamp = before.get(path).copied().unwrap_or(*stamp));
        let (mut notes, input) =
            (shared.notes(), format!("; {} has changed", shared.sources.title().unwrap_or_default()));
        (notes.watched, notes.fault) = (watched, outcome.as_ref().err().map(ToString::to_string));
        notes.log.add(&input, &events, outcome.as_ref().err(), None);
        if !shared.workbench.interrupts().is_in_repl() {
            events.iter().for_each(|event| shared.workbench.output().event(event));
            outcome.iter().for_each(|()| shared.workbench.output().say("ran the files again"));
            outcome.err().into_iter().for_each(|error| _ = shared.workbench.output().error(&error));
        }
    });
}
