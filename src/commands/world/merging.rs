//! MERGE: the components of another world, brought into this one.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::admission::test_placement;
use super::selections::find_or_make_configuration;
use crate::commands::files::{load_file, path_argument, restore, saved_forms};
use crate::knowledge::interpret::{Call, Interpreter, Word};
use crate::knowledge::model::Value;
use crate::knowledge::state::{Group, Membership, State, Tie, World};
use crate::syntax::{Error, ErrorKind, Form, Kind, Provenance, Result, Symbol, listing, symbol};

pub const WORDS: &[Word] = &[Word::new(
    "(MERGE file [name] transform...)",
    "Brings in the world of another file, with its relations and with the tests of PLACE: as a configuration if it is named, and moved if you say.",
)
.commands(merge)
.example("(PLACE A (CUBE))\n(SAVE \"cell.lisp\")\n(REMOVE A)\n(MERGE \"cell.lisp\" LEFT (TRANSLATE X -4))\n(POSITION LEFT.A)", "(-4 0 0)")];

/// The state that a file leads to by itself. A saved MERGE holds the forms in place of the file's name.
fn state_of(interpreter: &mut Interpreter, call: Call) -> Result<State> {
    let source = &call.arguments[0];
    let inline = source.list().filter(|forms| forms.first().and_then(Form::head) == Some(symbol!("MAQUETTE-FORMAT")));
    let path = inline.is_none().then(|| path_argument(interpreter, source, call.scope)).transpose()?;
    let (unit, session) = (interpreter.state().definitions.unit, &mut *interpreter.session);
    let own = std::mem::take(&mut session.history);
    session.history.present.definitions =
        session.history.present.definitions.changed(|definitions| definitions.unit = unit);
    let outcome = match &path {
        Some(path) => load_file(session, path, Provenance::Loaded),
        None => restore(session, inline.unwrap_or_default()),
    };
    let other = std::mem::replace(&mut session.history, own).present;
    outcome.map(|()| other)
}

fn check_unit(interpreter: &mut Interpreter, other: &State, call: Call) -> Result<()> {
    let (state, unit) = (interpreter.state_mut(), other.definitions.unit);
    if state.definitions.unit != unit && !state.is_blank() {
        let message = format!("that world is in {unit}, and this one in {}", state.definitions.unit);
        return Err(call.arguments[0]
            .error(ErrorKind::Value, message)
            .hint(format!("put (UNITS {unit}) before everything else")));
    }
    state.definitions = state.definitions.changed(|definitions| definitions.unit = unit);
    Ok(())
}

/// Its own name if that is free, and otherwise one that says where it is from.
fn free_name(state: &State, other: &World, own: Symbol, configuration: Option<Symbol>) -> Symbol {
    let prefixed = configuration.map(|path| format!("{}-{own}", path.as_str().replace('.', "-")));
    let others =
        prefixed.into_iter().chain((2..).map(|number| format!("{own}-{number}"))).map(|name| Symbol::new(&name));
    let is_free = |name: &Symbol| !state.instances.contains_key(name) && state.world.group(*name).is_none();
    [own].into_iter().chain(others.filter(|name| other.component(*name).is_none())).find(is_free).unwrap_or(own)
}

/// Adds another world's groups, components and relations, and gives the new name of each component.
fn bring_in(
    interpreter: &mut Interpreter,
    other: &World,
    into: Option<Symbol>,
    motion: &nalgebra::Matrix4<f64>,
) -> Result<Vec<(Symbol, Symbol)>> {
    let within = |path: Option<Symbol>| {
        into.zip(path).map(|(outer, inner)| Symbol::new(&format!("{outer}.{inner}"))).or(into).or(path)
    };
    for (path, _) in other.groups().into_iter().filter(|(_, group)| *group == Group::Configuration) {
        find_or_make_configuration(interpreter, Symbol::new(&format!("WORLD.{}", within(Some(path)).unwrap_or(path))))?;
    }
    let (state, mut names) = (interpreter.state_mut(), Vec::new());
    let is_fresh = into.and_then(|path| state.world.members(path)).is_some_and(|members| members.is_empty());
    for component in other.components() {
        let (mut named, name) = (component.named.moved(motion), free_name(state, other, component.name(), into));
        (named.recipe.name, named.entry) = (name, usize::MAX);
        let Membership { is_physical, configuration, label } = component.membership;
        let named: Arc<_> = state.revise(named);
        state.world.put(
            named,
            Membership {
                is_physical,
                configuration: within(configuration),
                label: if is_fresh { label } else { name },
            },
        );
        names.push((component.name(), name));
    }
    let renamed: FxHashMap<Symbol, Symbol> = names.iter().copied().collect();
    for tie in names.iter().flat_map(|(old, _)| other.ties_of(*old).into_iter().filter(|tie| tie.a == *old)) {
        let b = Symbol::join(&[&[renamed[&tie.holder()]], tie.b.split_path().1].concat());
        state.world.tie(Tie { a: renamed[&tie.a], b, bond: tie.bond.clone() });
    }
    for (name, group) in other.groups() {
        if let Group::Assembly(of) = group {
            state.world.add_group(free_name(state, other, name, into), Group::Assembly(renamed[&of]));
        }
    }
    Ok(names)
}

fn merge(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let other = state_of(interpreter, call)?;
    if other.world.is_empty() {
        return Err(call.arguments[0]
            .error(ErrorKind::Value, format!("{} places nothing", call.arguments[0]))
            .hint("LOAD brings in prototypes and instances"));
    }
    check_unit(interpreter, &other, call)?;
    let name = call.arguments.get(1).filter(|form| form.list().is_none() || form.head() == Some(symbol!("QUOTE")));
    let (into, motion) = interpreter.change_world(call.scope, |interpreter| {
        let into =
            match name.map(|form| interpreter.label(form, call.scope, "the name of a configuration")).transpose()? {
                Some(name) => find_or_make_configuration(interpreter, name)?,
                None => interpreter.state().world.selections.configuration,
            };
        let motion = interpreter.plain_motion(&call.arguments[1 + usize::from(name.is_some())..], call.scope)?;
        // What was merged is saved with the rest, so that it outlasts its file.
        let forms = call.form.derive(Kind::List(saved_forms(&other, call.form)));
        Ok((
            (into, motion),
            call.form.derive_call(call.name, [forms].into_iter().chain(call.arguments[1..].iter().cloned())),
        ))
    })?;
    let names = bring_in(interpreter, &other.world, into, &motion)?;

    // Among themselves they are as they were saved, which was allowed there.
    let (mut before, arrivals): (World, Vec<Symbol>) = (World::default(), names.iter().map(|(_, new)| *new).collect());
    let world = &interpreter.state().world;
    arrivals
        .iter()
        .filter_map(|name| world.component(*name))
        .for_each(|each| before.put(each.named.clone(), each.membership));
    test_placement(interpreter, &before, &arrivals)?;
    let renamed: Vec<String> =
        names.iter().filter(|(old, new)| old != new).map(|(old, new)| format!("{old} is now {new}")).collect();
    if !renamed.is_empty() && !interpreter.session.is_restoring {
        interpreter.remark(Error::note(format!("some names were taken, so {}", listing(renamed))));
    }
    Ok(arrivals.into_iter().collect())
}
