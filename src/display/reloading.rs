//! When the files are run afresh, what was typed or pointed at since the last time is run again after them.

use crate::commands::{is_sketch, replay};
use crate::knowledge::interpret::{Event, Scope, Session};
use crate::knowledge::state::{Recipe, State, Subject};
use crate::syntax::{Error, Form, Symbol, symbol};

/// The instance that a SET changes.
fn set_instance(form: &Form) -> Option<Symbol> {
    let (_, [path, ..]) = form.call().filter(|(head, _)| *head == symbol!("SET"))? else { return None };
    Some(path.symbol()?.split_path().0)
}

/// Whether an instance is still the one that the files made.
fn is_from_file(fresh: &State, present: &State, name: Symbol) -> bool {
    let both = fresh.instances.get(&name).zip(present.instances.get(&name));
    both.is_some_and(|(first, now)| first.recipe.site.is_same(&now.recipe.site))
}

/// Brings over from an earlier state all but the SETs of the files' own instances, which would hide edits to them.
pub fn carry_over(session: &mut Session, earlier: &State) {
    let fresh = session.history.present.clone();
    for form in earlier.journal.essentials_since_files(earlier.instances.values().map(|named| named.entry)) {
        if set_instance(form).is_some_and(|name| is_from_file(&fresh, &session.history.present, name)) {
            continue;
        }
        if let Err(error) = session.command(|interpreter| replay(interpreter, form, &Scope::default())) {
            session.history.present.record(form.clone(), Subject::LeftOut);
            let message = format!("{form} no longer runs, and is left out: {}", error.message());
            warn(session, message, "it is tried again whenever the files change");
        }
    }
    session.history.present.pointer = earlier.pointer.clone();
    warn_of_hidden_edits(session, earlier, &fresh);
}

fn warn_of_hidden_edits(session: &mut Session, earlier: &State, fresh: &State) {
    let present = session.history.present.clone();
    let is_typed = |name: Symbol| present.instances.contains_key(&name) && !is_from_file(fresh, &present, name);
    let sketches =
        Vec::from_iter(present.instances.iter().filter(|(name, _)| is_typed(**name) && is_sketch(&present, **name)));
    for Recipe { name, site, .. } in fresh.instances_in_order().into_iter().map(|named| &named.recipe) {
        if is_typed(*name) {
            let message = format!("the file's {name} is hidden by one that was typed or built");
            warn(session, message, "give the one in the file another name");
        } else if earlier.instances.get(name).is_some_and(|was| was.recipe.site.to_source() != site.to_source()) {
            for (sketch, _) in
                sketches.iter().filter(|(_, named)| !named.instance.geometry.names().indices(*name).is_empty())
            {
                let message = format!("{name} has changed, but {sketch} holds a copy of it as it was");
                warn(session, message, &format!("SET the dimensions of {sketch}.{name}"));
            }
        }
    }
}

fn warn(session: &mut Session, message: String, hint: &str) {
    (session.listener)(Event::Remark(Error::warning(message).hint(hint)));
}
