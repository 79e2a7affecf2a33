//! The work that the arguments ask for: files, settings, forms, proofs, exports. It stops at the first error.

use std::mem;
use std::path::Path;

use maquette::Event;

use crate::arguments::Arguments;
use crate::entries::Entry;
use crate::output::Outcome;
use crate::piped;
use crate::setting::{self, Setting};
use crate::viewer::Viewer;
use crate::workbench::Workbench;

pub fn run(workbench: &Workbench, viewer: &Viewer, arguments: &Arguments) -> Outcome {
    let mut batch = Batch { workbench, waiting: &arguments.settings };
    let loaded = arguments
        .files
        .iter()
        .try_for_each(|file| batch.load(file, viewer))
        .and_then(|()| batch.set_if_anything_is_made());
    viewer.follow_files();
    loaded?;
    if arguments.takes_model_from_pipe() {
        piped::run(workbench.output(), |entry| batch.enter(piped::NAME, entry))?;
    }
    for form in &arguments.forms {
        batch.enter("-e", Entry { first_line: 1, text: form.clone() })?;
    }
    if arguments.verify {
        verify(workbench)?;
    }
    if !(batch.waiting.is_empty() && arguments.exports.is_empty() || batch.is_anything_made()) {
        let hint = "make one, as in (MAKE C (CHAIR)); PUTPROPS alone only defines a prototype";
        return Err(workbench.output().complain("-D and -o act on IT, but no instance has been made", hint));
    }
    arguments.exports.iter().try_for_each(|path| workbench.run(|base| base.export("IT", path)))
}

fn verify(workbench: &Workbench) -> Outcome {
    let mut unproved = 0;
    workbench.run(|base| {
        let answer = base.verify_all()?;
        let verdicts =
            answer.value().as_list().unwrap_or_default().iter().filter_map(|record| record.get("verdict")?.as_str());
        unproved = verdicts.filter(|verdict| *verdict != "PROVED").count();
        workbench.output().event(&Event::Printed(answer));
        Ok(())
    })?;
    if unproved == 0 {
        return Ok(());
    }
    let message = format!("{unproved} {} not proved", if unproved == 1 { "prototype is" } else { "prototypes are" });
    Err(workbench
        .output()
        .complain(&message, "the reasons are above; a witness, pasted at the REPL, shows its error in full"))
}

struct Batch<'a> {
    workbench: &'a Workbench,
    /// If the files make no instance, the settings wait for the first form that does.
    waiting: &'a [Setting],
}

impl Batch<'_> {
    fn load(&self, file: &Path, viewer: &Viewer) -> Outcome {
        if file != Path::new("-") {
            return self.workbench.run(|base| base.load_file(file).inspect_err(|error| viewer.show_fault(error)));
        }
        let text = piped::read_whole(self.workbench.output())?;
        self.workbench.run(|base| base.load_str(piped::NAME, &text))
    }

    fn enter(&mut self, name: &str, mut entry: Entry) -> Outcome {
        // One form at a time, or a question that follows on the same line would be answered before the settings.
        while !self.waiting.is_empty()
            && let Some(first) = entry.take_first_list()
        {
            self.workbench.enter(name, first)?;
            self.set_if_anything_is_made()?;
        }
        self.workbench.enter(name, entry)?;
        self.set_if_anything_is_made()
    }

    fn set_if_anything_is_made(&mut self) -> Outcome {
        if self.waiting.is_empty() || !self.is_anything_made() {
            return Ok(());
        }
        let settings = mem::take(&mut self.waiting);
        self.workbench.run(|base| setting::apply(base, settings))
    }

    fn is_anything_made(&self) -> bool {
        self.workbench.base().describe("IT").is_ok()
    }
}
