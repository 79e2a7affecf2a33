//! Showing an address in the user's browser.

use std::env;
use std::process::{Command, Stdio};
use std::thread;

const SYSTEM_OPENER: &str = if cfg!(target_os = "macos") {
    "open"
} else if cfg!(windows) {
    "explorer"
} else {
    "xdg-open"
};

/// One entry of BROWSER: a program with its arguments, where `%s` is the address.
fn command(entry: &str, address: &str) -> Option<Command> {
    let is_path = std::path::Path::new(entry).is_file();
    let mut words = if is_path { vec![entry] } else { entry.split_whitespace().collect() }.into_iter();
    let mut command = Command::new(words.next()?);
    command.args(words.map(|word| word.replace("%s", address))).args((!entry.contains("%s")).then_some(address));
    command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    Some(command)
}

/// With the first entry of BROWSER that starts. If none does, the address has been printed all the same.
pub fn show(address: &str) {
    let choices = env::var_os("BROWSER").unwrap_or(SYSTEM_OPENER.into());
    let started = env::split_paths(&choices).find_map(|entry| command(entry.to_str()?, address)?.spawn().ok());
    if let Some(mut child) = started {
        _ = thread::Builder::new().spawn(move || child.wait());
    }
}
