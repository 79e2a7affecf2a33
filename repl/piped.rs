//! Standard input that is not a person: read as the REPL reads, or whole, as a file.

use std::io::{self, Read};

use maquette::decode_source;

use crate::entries::{Entry, Gatherer};
use crate::lines::{Fault, Lines, MOST_BYTES};
use crate::output::{Outcome, Output, Reported};

/// The file that errors name.
pub const NAME: &str = "<stdin>";

/// The line ends that Unicode adds. The reader counts them too.
const RARE_LINE_ENDS: [char; 3] = ['\u{85}', '\u{2028}', '\u{2029}'];

/// Hands over each entry as soon as it is complete. It goes on after one fails, and then fails at the end.
pub fn run(output: &Output, enter: impl FnMut(Entry) -> Outcome) -> Outcome {
    run_until(output, enter, &mut false)
}

/// The same, and says whether the input asked to leave rather than just ending.
pub fn run_until(output: &Output, mut enter: impl FnMut(Entry) -> Outcome, has_left: &mut bool) -> Outcome {
    let refuse = |fault| report(output, fault);
    let mut lines = Lines::new(NAME, io::stdin().lock()).map_err(refuse)?;
    let (mut gatherer, mut outcome) = (Gatherer::default(), Ok(()));
    while let Some(line) = lines.read().map_err(refuse)? {
        for entry in line.split(RARE_LINE_ENDS).filter_map(|line| gatherer.push(line)) {
            if entry.is_farewell() {
                *has_left = true;
                return outcome;
            }
            outcome = outcome.and(enter(entry));
            if output.is_closed() {
                return outcome;
            }
        }
        if gatherer.bytes_gathered() > MOST_BYTES {
            return Err(refuse(Fault::TooLong(format!("the form that begins at line {}", gatherer.first_line()))));
        }
    }
    // The reader says best what is wrong with a form that was never closed.
    outcome.and(gatherer.take().map_or(Ok(()), enter))
}

pub fn read_whole(output: &Output) -> Outcome<String> {
    let mut bytes = Vec::new();
    let text = match io::stdin().lock().take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes) {
        Ok(..=MOST_BYTES) => decode_source(NAME, &bytes).map_err(Fault::NotText),
        Ok(_) => Err(Fault::TooLong("the file".to_owned())),
        Err(cause) => Err(Fault::Unreadable(cause)),
    };
    text.map_err(|fault| report(output, fault))
}

fn report(output: &Output, fault: Fault) -> Reported {
    let hint = "standard input should be text in Maquette's language";
    match fault {
        Fault::NotText(error) => output.error(&error),
        Fault::Unreadable(cause) => output.complain(&format!("cannot read {NAME}: {cause}"), hint),
        Fault::TooLong(what) => {
            output.complain(&format!("in {NAME}, {what} is too long: the limit is {} MiB", MOST_BYTES >> 20), hint)
        }
    }
}
