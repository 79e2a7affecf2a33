//! The command line: files and forms from the arguments, piped input, and the REPL.

mod arguments;
mod batch;
mod brackets;
mod completer;
mod editor;
mod entries;
mod history;
mod interrupts;
mod line_helper;
mod lines;
mod output;
mod piped;
mod progress;
mod setting;
mod terminal;
mod viewer;
mod workbench;

use std::io::{self, IsTerminal};
use std::process::ExitCode;

use arguments::Arguments;
use output::{Outcome, Output};
use viewer::{Sources, Viewer};
use workbench::Workbench;

/// Building a model is mostly small allocations.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let is_typed = io::stdin().is_terminal();
    let arguments = Arguments::from_command_line(is_typed);
    let workbench = Workbench::new(Output::new(arguments.json));
    let outcome = run(&workbench, &arguments, is_typed).and(workbench.output().finish());
    // Taking a large model apart would only delay the exit.
    std::mem::forget(workbench);
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(_) => ExitCode::FAILURE,
    }
}

fn run(workbench: &Workbench, arguments: &Arguments, is_typed: bool) -> Outcome {
    if let Some(text) = arguments.reference() {
        workbench.output().print(|| Ok(text));
        return Ok(());
    }
    let viewer =
        Viewer::new(workbench, Sources { files: arguments.files.clone(), settings: arguments.settings.clone() });
    let outcome = batch::run(workbench, &viewer, arguments);
    if arguments.view {
        // An error in the files is shown there, and the next save may mend it.
        workbench.run(|base| base.load_str("--view", "(PRINT (VIEWER))"))?;
    }
    let is_viewing = viewer.is_running();
    if is_typed && (arguments.wants_repl() || is_viewing) {
        // A person has seen the errors and had the chance to mend them, so they do not count against the run.
        return editor::run(workbench);
    }
    let (enter, mut has_left) = (|entry| workbench.enter(piped::NAME, entry), false);
    let piped =
        if arguments.wants_repl() { piped::run_until(workbench.output(), enter, &mut has_left) } else { Ok(()) };
    if is_viewing && !has_left {
        workbench.output().say("the viewer runs until Ctrl-C");
        loop {
            std::thread::park();
        }
    }
    outcome.and(piped)
}
