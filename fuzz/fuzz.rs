//! Coverage-guided fuzzing through the public API. `FUZZ_TARGET` names the target.

#![no_main]

use std::io::{Cursor, Write};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::Duration;
use std::{env, fs, panic, process, thread};

use maquette::{KnowledgeBase, decode_source};
use unicode_normalization::UnicodeNormalization;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

/// After this an input is interrupted, so libFuzzer's timeout finds only work that does not listen.
const PATIENCE: Duration = Duration::from_millis(700);
const WORDS_THAT_TOUCH_FILES: [&str; 7] = ["SAVE", "EXPORT", "SCAN", "LOAD", "MERGE", "FILE", "VIEWER"];

libfuzzer_sys::fuzz_target!(init: abort_on_our_own_panics(), |bytes: &[u8]| {
    match env::var("FUZZ_TARGET").as_deref() {
        Ok("source") => source(bytes),
        Ok("english") => english(bytes),
        Ok("meshes") => file(bytes, &["stl", "obj", "3mf"], "(VOLUME (MESH (FILE $PATH)))"),
        Ok("clouds") => file(bytes, &["xyz", "csv", "ply"], "(FIT (CUBE (LENGTH 1)) $PATH)"),
        _ => panic!("set FUZZ_TARGET to source, english, meshes or clouds"),
    }
});

fn source(bytes: &[u8]) {
    if let Some(text) = harmless_text(bytes) {
        watched(|base| show(base.load_str("fuzz.lisp", &text)));
    }
}

fn english(bytes: &[u8]) {
    if let Some(text) = harmless_text(bytes) {
        watched(|base| text.lines().take(12).for_each(|line| show(base.enter("fuzz", 1, line))));
    }
}

/// The last byte picks the extension.
fn file(bytes: &[u8], extensions: &[&str], form: &str) {
    let Some((&choice, contents)) = bytes.split_last() else { return };
    let folder = tempfile::tempdir().expect("a temporary folder");
    let extension = extensions[usize::from(choice) % extensions.len()];
    let path = folder.path().join("input").with_extension(extension);
    let is_bare_model = extension == "3mf" && !contents.starts_with(b"PK");
    let contents = if is_bare_model { packed(contents).expect("an archive in memory") } else { contents.to_vec() };
    fs::write(&path, contents).expect("room for the input");
    watched(|base| show(base.ask(&form.replace("$PATH", &format!("{path:?}")))));
}

/// A change within an archive only fails its checksum, so the XML is mutated bare and packed afterwards.
fn packed(model: &[u8]) -> zip::result::ZipResult<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    archive.start_file("3D/3dmodel.model", SimpleFileOptions::default())?;
    archive.write_all(model)?;
    Ok(archive.finish()?.into_inner())
}

fn harmless_text(bytes: &[u8]) -> Option<String> {
    let text = decode_source("fuzz", bytes).ok()?;
    let capitals = text.nfkc().collect::<String>().to_uppercase();
    let may_name_a_cloud = capitals.contains("FIT") && capitals.contains(['"', '“', '”', '„']);
    let may_touch_files = may_name_a_cloud || WORDS_THAT_TOUCH_FILES.iter().any(|word| capitals.contains(word));
    (!may_touch_files).then_some(text)
}

/// Showing an error slices its source by spans, which can go wrong too.
fn show<T>(outcome: maquette::Result<T>) {
    if let Err(error) = outcome {
        std::hint::black_box((error.to_string(), error.render(false)));
    }
}

fn watched(work: impl FnOnce(&mut KnowledgeBase)) {
    let mut base = KnowledgeBase::new();
    let interrupter = base.interrupter();
    let (running, finished) = channel::<()>();
    let watchdog = thread::spawn(move || {
        let mut wait = PATIENCE;
        // Each new command forgets an earlier interrupt.
        while finished.recv_timeout(wait) == Err(RecvTimeoutError::Timeout) {
            interrupter.interrupt();
            wait = Duration::from_millis(10);
        }
    });
    work(&mut base);
    drop(running);
    watchdog.join().expect("the watchdog does not panic");
}

/// A panic of the boolean kernel is caught and becomes an error. Any other is a finding, even if it is caught.
fn abort_on_our_own_panics() {
    panic::set_hook(Box::new(|panic| {
        if !panic.location().is_some_and(|location| location.file().contains("manifold-rust")) {
            eprintln!("{panic}\n{}", std::backtrace::Backtrace::capture());
            process::abort();
        }
    }));
}
