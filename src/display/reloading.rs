//! When the files are run afresh, what was typed or pointed at since the last time is run again after them.

use std::sync::Arc;

use crate::commands::{is_sketch, replay};
use crate::knowledge::interpret::{Event, Scope, Session};
use crate::knowledge::state::{Named, Recipe, State, Subject};
use crate::syntax::{Error, Form, Symbol, symbol};

/// The instance that a SET changes.
fn set_instance(form: &Form) -> Option<Symbol> {
    let (_, [path, ..]) = form.call().filter(|(head, _)| *head == symbol!("SET"))? else { return None };
    Some(path.symbol()?.split_path().0)
}

/// Brings over from an earlier state all but the SETs of the files' own instances, which would hide edits to them.
pub fn carry_over(session: &mut Session, earlier: &State) {
    let fresh = session.history.present.clone();
    let is_from_file = |present: &State, name: Symbol| {
        let made_by = |state: &State| state.instances.get(&name).map(|named| named.recipe.site.clone());
        made_by(&fresh).zip(made_by(present)).is_some_and(|(first, now)| first.is_same(&now))
    };
    for form in earlier.journal.essentials_since_files(earlier.instances.values().map(|named| named.entry)) {
        if set_instance(form).is_some_and(|name| is_from_file(&session.history.present, name)) {
            continue;
        }
        if let Err(error) = session.command(|interpreter| replay(interpreter, form, &Scope::default())) {
            session.history.present.record(form.clone(), Subject::LeftOut);
            let message = format!("{form} no longer runs, and is left out: {}", error.message());
            warn(session, message, "it is tried again whenever the files change");
        }
    }
    session.history.present.pointer = earlier.pointer.clone();

    let present = session.history.present.clone();
    let sketches = Vec::from_iter(present.instances.values().filter(|named| is_sketch(&present, named.recipe.name)));
    for Recipe { name, site, .. } in fresh.instances_in_order().into_iter().map(|named| &named.recipe) {
        if present.instances.contains_key(name) && !is_from_file(&present, *name) {
            let message = format!("the file's {name} is hidden by one that was typed or built");
            warn(session, message, "give the one in the file another name");
        } else if earlier.instances.get(name).is_some_and(|was| was.recipe.site.to_source() != site.to_source()) {
            let copies = |sketch: &&&Arc<Named>| !sketch.instance.geometry.names().indices(*name).is_empty();
            for sketch in sketches.iter().filter(copies).filter(|sketch| !is_from_file(&present, sketch.recipe.name)) {
                let sketch = sketch.recipe.name;
                let message = format!("{name} has changed, but {sketch} holds a copy of it as it was");
                warn(session, message, &format!("SET the dimensions of {sketch}.{name}"));
            }
        }
    }
}

fn warn(session: &mut Session, message: String, hint: &str) {
    (session.listener)(Event::Remark(Error::warning(message).hint(hint)));
}
