//! When the files are run afresh, what was typed or pointed at since the last time is run again after them.

use crate::commands::replay;
use crate::knowledge::interpret::{Event, Scope, Session};
use crate::knowledge::state::State;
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
            let warning = Error::warning(format!("{form} no longer runs, and is left out: {}", error.message()));
            (session.listener)(Event::Remark(warning.hint("UNDO goes back to before the file was run again")));
        }
    }
    session.history.present.pointer = earlier.pointer.clone();
}
