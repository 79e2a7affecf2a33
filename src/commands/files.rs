//! LOAD and SAVE, and where file names lead.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use super::logic::bind;
use crate::formats::write_atomically;
use crate::knowledge::interpret::{Call, Event, Interpreter, Scope, Session, Word};
use crate::knowledge::limits;
use crate::knowledge::model::{Value, bundled};
use crate::knowledge::state::{FORMAT_VERSION, State};
use crate::solid::Work;
use crate::syntax::{
    Error, ErrorKind, Form, Kind, LINE_WIDTH, MAX_SOURCE_BYTES, Provenance, Result, Source, Symbol, decode,
    did_you_mean, lay_out, listing, read, symbol, with_stack,
};

pub const WORDS: &[Word] = &[
    Word::new(
        "(LOAD file)",
        "Runs a file, relative to the one that says so; or restores a saved one. A bare name lists a bundled library.",
    )
    .commands(load)
    .example("(MAKE C (CUBE (LENGTH 2)))\n(SAVE \"work.lisp\")\n(SET C.LENGTH 9)\n(LOAD \"work.lisp\")\nC.LENGTH", "2"),
    Word::new(
        "(SAVE file)",
        "Writes everything as readable source, which LOAD restores in place of the present state.",
    )
    .commands(save)
    .example("(CHAIR)\n(SAVE \"work.lisp\")", ""),
    Word::new("(PRINT x more...)", "Prints an answer. A file prints nothing else.")
        .evaluates(print)
        .example("(PRINT (+ 1 2))", "3"),
];

fn print(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let mut last = Value::nil();
    for form in call.arguments {
        let (value, answer) = interpreter.evaluate_for_show(form, call.scope)?;
        interpreter.print(answer);
        last = value;
    }
    Ok(last)
}

/// The file that a form names, relative to the source that the form is in.
pub fn path_argument(interpreter: &mut Interpreter, form: &Form, scope: &Scope) -> Result<PathBuf> {
    if let Some(name) =
        form.symbol().filter(|name| name.is_path() && interpreter.state().instance(name.split_path().0).is_none())
    {
        return Err(form
            .expected("a file name in double quotes")
            .hint(format!("write \"{}\"", name.as_str().to_lowercase())));
    }
    let name = interpreter.text(form, scope)?;
    Ok(form.span().source.path_to(&name))
}

/// Refuses a command that writes a file, if it is in a file that LOAD brought in or is run by one.
pub fn check_may_write(interpreter: &Interpreter, call: Call) -> Result<()> {
    if call.form.span().source.provenance == Provenance::User
        && interpreter.session.loading.iter().all(|(_, how)| *how == Provenance::User)
    {
        return Ok(());
    }
    let error = call
        .form
        .error(ErrorKind::File, format!("a file brought in by LOAD cannot write files, and so cannot {}", call.name));
    Err(error.hint("name that file on the command line, or move this form out of it"))
}

/// Writes a file whole, or leaves the old one as it was.
pub fn write_file(
    interpreter: &mut Interpreter,
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()> + Send,
) -> Result<()> {
    let written = interpreter
        .patiently("writing", |work| write_atomically(path, |out| write(&mut Interruptible { out, work })))?;
    written.map_err(|cause| {
        let hint = match cause.kind() {
            io::ErrorKind::NotFound => "its folder does not exist",
            _ => "any file that was there is unchanged",
        };
        Error::new(ErrorKind::File, format!("cannot write {}: {}", path.display(), plain(&cause))).hint(hint)
    })
}

/// A file whose writing stops when the command is interrupted.
struct Interruptible<'a> {
    out: &'a mut dyn Write,
    work: &'a Work,
}

impl Write for Interruptible<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.work.check().map_err(|fault| io::Error::other(fault.to_string()))?;
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// The cause of a failure, without the system's number for it or the name of a temporary file.
fn plain(cause: &io::Error) -> String {
    cause.to_string().split(" (os error").next().unwrap_or_default().to_owned()
}

/// A file's bytes, if there are no more than `most`.
pub fn read_file(path: &Path, most: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path).and_then(|file| file.take(most + 1).read_to_end(&mut bytes)).map_err(|cause| {
        let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let siblings = folder
            .read_dir()
            .into_iter()
            .flatten()
            .flatten()
            .take(10_000)
            .filter_map(|entry| entry.file_name().into_string().ok());
        let near = did_you_mean(&path.file_name().unwrap_or_default().to_string_lossy(), siblings);
        let error = Error::new(ErrorKind::File, format!("cannot read {}: {}", path.display(), plain(&cause)));
        error
            .or_hint(near)
            .hint(format!("it was looked for in {}", std::path::absolute(folder).unwrap_or_default().display()))
    })?;
    if bytes.len() as u64 > most {
        return Err(limits::exceeded(&format!("{} is too large", path.display()), format!("{} MiB", most >> 20)));
    }
    Ok(bytes)
}

fn load(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let form = &call.arguments[0];
    if let Some(name) = form.symbol().filter(|name| !name.is_path() && !interpreter.is_bound(*name, call.scope)) {
        return load_library(interpreter, name, form);
    }
    let path = path_argument(interpreter, form, call.scope)?;
    load_file(interpreter.session, &path, Provenance::Loaded).map_err(|error| match error.span() {
        Some(_) => error.within(format!("{}, loaded", path.display()), call.form.span()),
        None => error,
    })?;
    interpreter.present(format!("loaded {}", path.display()));
    Ok(Value::True)
}

/// Bundled prototypes are always at hand, so there is nothing to do but say which they are.
fn load_library(interpreter: &mut Interpreter, name: Symbol, form: &Form) -> Result<Value> {
    let libraries = &bundled().libraries;
    let library = libraries
        .iter()
        .find(|(library, _)| *library == name)
        .or_else(|| libraries.iter().find(|(_, names)| names.contains(&name)));
    let Some((_, names)) = library else {
        let error = form.error(ErrorKind::Unknown, format!("there is no bundled library {name}"));
        return Err(error.among(
            name,
            "a file name goes in double quotes; the libraries are",
            libraries.iter().map(|(library, _)| *library),
        ));
    };
    let shadowed: Vec<&Symbol> =
        names.iter().filter(|name| interpreter.state().definitions.properties.contains_key(name)).collect();
    if !shadowed.is_empty() {
        interpreter.remark(Error::note(format!("your own definition of {} stays in force", listing(shadowed))));
    }
    Ok(names.iter().copied().collect())
}

/// Runs a file's forms. The caller makes them one command.
pub fn load_file(session: &mut Session, path: &Path, provenance: Provenance) -> Result<()> {
    session.files_read.insert(path.to_owned());
    let name = path.display().to_string();
    let text = decode(&name, &read_file(path, MAX_SOURCE_BYTES)?)?;
    let identity = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    if let Some(start) = session.loading.iter().position(|(loading, _)| *loading == identity) {
        let circle = session.loading[start..].iter().map(|(loading, _)| loading).chain([&identity]);
        let names: Vec<_> = circle.map(|path| path.file_name().unwrap_or_default().to_string_lossy()).collect();
        return Err(Error::new(ErrorKind::Circular, format!("circular LOAD: {}", names.join(" loads ")))
            .hint("put what they share in a third file"));
    }
    if session.loading.len() >= limits::LOAD_DEPTH {
        return Err(limits::exceeded("files load one another too deeply", limits::LOAD_DEPTH));
    }
    session.loading.push((identity, provenance));
    let result = run_source(
        session,
        Source::new(&name, &text, provenance).in_folder(path.parent().unwrap_or(Path::new("")).to_owned()),
    );
    session.loading.pop();
    result
}

/// Runs the forms of a source, or restores the state that it saves.
pub fn run_source(session: &mut Session, source: Source) -> Result<()> {
    let forms = read(source)?;
    if forms.first().and_then(Form::head) == Some(symbol!("MAQUETTE-FORMAT")) {
        return restore(session, &forms);
    }
    forms.iter().try_for_each(|form| session.run_unheard(form))
}

/// Runs saved forms, in place of the present state.
pub fn restore(session: &mut Session, forms: &[Form]) -> Result<()> {
    let Some((header, rest)) = forms.split_first() else { return Ok(()) };
    match header.call().map(|(_, arguments)| arguments.iter().map(Form::kind).collect::<Vec<_>>()).as_deref() {
        Some([Kind::Number(version)])
            if version.fract() == 0.0 && (1.0..=f64::from(FORMAT_VERSION)).contains(version) => {}
        Some([Kind::Number(version), ..]) if *version > f64::from(FORMAT_VERSION) => {
            let message = format!(
                "this file was saved in format version {version}, and this release reads up to version {FORMAT_VERSION}"
            );
            return Err(header.error(ErrorKind::File, message).hint("open it with a newer release of Maquette"));
        }
        _ => return Err(header.expected("(MAQUETTE-FORMAT version)")),
    }
    session.history.present = State::default();
    let was_restoring = std::mem::replace(&mut session.is_restoring, true);
    let outcome =
        rest.iter().try_for_each(|form| session.command(|interpreter| replay(interpreter, form, &Scope::default())));
    session.is_restoring = was_restoring;
    outcome
}

/// The forms that restore a state.
pub fn saved_forms(state: &State, place: &Form) -> Vec<Form> {
    let unit = Kind::Symbol(Symbol::new(&state.definitions.unit.to_string()));
    let heading = [(symbol!("MAQUETTE-FORMAT"), Kind::Number(FORMAT_VERSION.into())), (symbol!("UNITS"), unit)];
    let heading = heading.map(|(word, value)| place.derive_call(word, [place.derive(value)]));
    heading
        .into_iter()
        .chain(state.journal.essentials(state.instances.values().map(|named| named.entry)).into_iter().cloned())
        .collect()
}

/// Runs a saved form, whose head is a built-in word even if the user has since taken that name.
pub fn replay(interpreter: &mut Interpreter, form: &Form, scope: &Scope) -> Result<()> {
    let vocabulary = interpreter.session.vocabulary;
    let word =
        form.call().and_then(|(name, arguments)| Some((vocabulary.get(name)?, Call { name, arguments, form, scope })));
    match word {
        Some((entry, call)) if call.name == symbol!("LET") => {
            entry.check_arity(call)?;
            let scope = bind(interpreter, call)?;
            call.arguments[1..]
                .iter()
                .try_for_each(|form| interpreter.deeper(form, |interpreter| replay(interpreter, form, &scope)))
        }
        Some((entry, call)) if entry.word.is_command => {
            interpreter.deeper(form, |interpreter| interpreter.call_word(entry, call)).map(drop)
        }
        _ => interpreter.perform(form, scope).map(drop),
    }
}

fn save(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    check_may_write(interpreter, call)?;
    let path = path_argument(interpreter, &call.arguments[0], call.scope)?;

    let folder = std::path::absolute(&path).ok().and_then(|path| Some(path.parent()?.to_owned())).unwrap_or_default();
    let mut meshes = BTreeSet::new();
    let forms = Vec::from_iter(
        saved_forms(interpreter.state(), call.form)
            .iter()
            .map(|form| with_meshes_seen_from(&folder, form, &mut meshes)),
    );
    write_file(interpreter, &path, |out| {
        writeln!(out, "; Saved by Maquette. LOAD restores it in place of the present state.")?;
        forms.iter().enumerate().try_for_each(|(index, form)| {
            let gap = if index < 2 { "" } else { "\n" };
            writeln!(out, "{gap}{}", lay_out(&form.to_source(), LINE_WIDTH))
        })
    })?;
    interpreter.emit(Event::Status(format!("wrote {}", path.display())));
    if !meshes.is_empty() {
        interpreter.remark(
            Error::note(format!("it reads {} again when it is loaded", listing(&meshes)))
                .hint("keep them with it, unchanged"),
        );
    }
    interpreter.present(String::new());
    Ok(path.to_string_lossy().as_ref().into())
}

/// A form whose names of mesh files lead to the same files from another folder. It gathers those names.
fn with_meshes_seen_from(folder: &Path, form: &Form, names: &mut BTreeSet<String>) -> Form {
    match form.kind() {
        Kind::List(items) => form.derive(Kind::List(with_stack(|| {
            items.iter().map(|item| with_meshes_seen_from(folder, item, names)).collect()
        }))),
        Kind::Text(name)
            if [".stl", ".obj", ".3mf"].iter().any(|extension| name.to_lowercase().ends_with(extension)) =>
        {
            let Some(path) = std::path::absolute(form.span().source.path_to(name)).ok().filter(|path| path.exists())
            else {
                return form.clone();
            };
            let name = path.strip_prefix(folder).unwrap_or(&path).to_string_lossy();
            names.insert(name.to_string());
            form.derive(Kind::Text(name.into()))
        }
        _ => form.clone(),
    }
}
