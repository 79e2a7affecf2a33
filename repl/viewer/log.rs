//! What has been run from the viewer, and what came of it. It is kept here so that any page can show it.

use std::collections::VecDeque;

use maquette::{Error, Event};
use serde::Serialize;

const MAX_ENTRIES: usize = 300;
/// Of one answer, in bytes.
const LONGEST_TEXT: usize = 100_000;

#[derive(Clone, Serialize)]
pub struct Line {
    kind: &'static str,
    text: String,
}

#[derive(Clone, Serialize)]
pub struct Entry {
    id: u64,
    /// The entry that this one takes the place of.
    replaces: Option<u64>,
    input: String,
    lines: Vec<Line>,
    /// The last answer, as data.
    value: Option<maquette::Value>,
    failed: bool,
}

#[derive(Default)]
pub struct Log {
    entries: VecDeque<Entry>,
    count: u64,
}

fn line(kind: &'static str, mut text: String) -> Line {
    if text.len() > LONGEST_TEXT {
        text.replace_range(text.floor_char_boundary(LONGEST_TEXT).., "\n... the rest is cut off");
    }
    Line { kind, text }
}

impl Log {
    /// Whether the latest entry is this one.
    pub fn ends_with(&self, id: u64) -> bool {
        self.count == id
    }

    pub fn add(&mut self, input: &str, events: &[Event], error: Option<&Error>, replaces: Option<u64>) -> Entry {
        let (mut lines, mut value) = (Vec::new(), None);
        for event in events {
            match event {
                Event::Printed(answer) => {
                    let text = answer.to_string();
                    value = (text.len() <= LONGEST_TEXT).then(|| answer.value().clone());
                    lines.extend((!text.is_empty()).then(|| line("answer", text)));
                }
                Event::Remark(remark) => lines.push(line("remark", remark.to_string())),
                Event::Status(status) => lines.push(line("status", status.clone())),
                _ => {}
            }
        }
        lines.truncate(MAX_ENTRIES);
        lines.extend(error.map(|error| line("error", error.to_string())));
        self.count += 1;
        let entry = Entry { id: self.count, replaces, input: input.to_owned(), lines, value, failed: error.is_some() };
        self.entries.pop_back_if(|last| Some(last.id) == replaces);
        self.entries.push_back(entry.clone());
        self.entries.drain(..self.entries.len().saturating_sub(MAX_ENTRIES));
        entry
    }

    pub fn since(&self, id: u64) -> Vec<Entry> {
        self.entries.iter().filter(|entry| entry.id > id).cloned().collect()
    }
}
