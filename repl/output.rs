//! Answers to standard output, and everything else to standard error.

use std::io::{self, IsTerminal, Write};
use std::sync::OnceLock;

use maquette::{Answer, Error, ErrorKind, Event, Screen};

use crate::progress::Progress;
use crate::terminal::{self, Style};

/// A failure that the user has already been told of.
pub struct Reported(());

pub type Outcome<T = ()> = Result<T, Reported>;

pub struct Output {
    is_json: bool,
    colors_messages: bool,
    pub progress: Progress,
    /// Why standard output takes no more. Later answers are dropped, so that exports do not depend on the reader.
    blockage: OnceLock<io::Error>,
}

impl Output {
    pub fn new(is_json: bool) -> Self {
        Self {
            is_json,
            colors_messages: terminal::shows_color(&io::stderr()),
            progress: Progress::default(),
            blockage: OnceLock::new(),
        }
    }

    /// Where SHOW draws. JSON is for a program, even on a terminal.
    pub fn screen(&self) -> Screen {
        if self.is_json { Screen::default() } else { terminal::screen() }
    }

    pub fn event(&self, event: &Event) {
        if let Event::Progress { task, fraction } = event {
            return self.progress.show(task, *fraction);
        }
        self.progress.clear();
        match event {
            Event::Printed(answer) => self.answer(answer),
            Event::Remark(remark) => self.say(&remark.render(self.colors_messages)),
            Event::Status(line) => self.say(line),
            _ => {}
        }
    }

    pub fn error(&self, error: &Error) -> Reported {
        if error.kind() == ErrorKind::Interrupted && io::stderr().is_terminal() {
            // Ends the line on which the terminal has echoed ^C.
            self.say("");
        }
        self.say(&error.render(self.colors_messages));
        Reported(())
    }

    /// An error of the command line's own, laid out like the library's.
    pub fn complain(&self, message: &str, hint: &str) -> Reported {
        self.say(&format!("{}: {message}\n  |\n  = hint: {hint}", self.paint(Style::Error, "error")));
        Reported(())
    }

    pub fn warn(&self, message: &str) {
        self.say(&format!("{}: {message}", self.paint(Style::Warning, "warning")));
    }

    /// Writes a line to standard error. If that fails, there is nowhere left to say so.
    pub fn say(&self, line: &str) {
        let _ = write_line(io::stderr().lock(), line.to_owned());
    }

    /// Styled, if standard error shows colour.
    pub fn paint(&self, style: Style, text: &str) -> String {
        if self.colors_messages { style.paint(text) } else { text.to_owned() }
    }

    pub fn is_closed(&self) -> bool {
        self.blockage.get().is_some()
    }

    /// Fails if answers were lost, unless that is because the reader had seen enough.
    pub fn finish(&self) -> Outcome {
        match self.blockage.get() {
            Some(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
                Err(self.complain(&format!("cannot write to standard output: {cause}"), "answers have been lost"))
            }
            _ => Ok(()),
        }
    }

    fn answer(&self, answer: &Answer) {
        self.print(|| Ok(if self.is_json { serde_json::to_string(answer.value())? } else { answer.to_string() }));
    }

    /// Writes some lines to standard output, unless that takes no more.
    pub fn print(&self, text: impl FnOnce() -> io::Result<String>) {
        let write = |text: String| if text.is_empty() { Ok(()) } else { write_line(io::stdout().lock(), text) };
        if !self.is_closed()
            && let Err(cause) = text().and_then(write)
        {
            self.blockage.get_or_init(|| cause);
        }
    }
}

/// In one piece and at once, because a program may be waiting for it.
fn write_line(mut stream: impl Write, mut line: String) -> io::Result<()> {
    line.push('\n');
    stream.write_all(line.as_bytes())?;
    stream.flush()
}
