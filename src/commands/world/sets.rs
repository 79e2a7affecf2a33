//! Reading the names of components, groups and sets of them.

use crate::knowledge::interpret::{Call, Interpreter, Scope};
use crate::knowledge::model::Value;
use crate::syntax::{Error, ErrorKind, Form, Kind, Result, Symbol, symbol};

/// What a form names in the world: a component, a part of one or a group, or a list of those.
pub fn paths(interpreter: &mut Interpreter, form: &Form, scope: &Scope) -> Result<Vec<Symbol>> {
    let world = &interpreter.state().world;
    let is_name = |name: &Symbol| {
        let first = name.split_path().0;
        scope.variable(first).is_none() && (world.component(first).is_some() || !interpreter.is_bound(first, scope))
    };
    let mut pending = vec![match form.symbol().filter(is_name) {
        Some(name) => name.into(),
        None => interpreter.evaluate(form, scope).map(|value| interpreter.detach(&value))?,
    }];
    let mut found = Vec::new();
    while let Some(value) = pending.pop() {
        match value {
            Value::Symbol(path) => found.push(in_world(interpreter, path, form)?),
            Value::List(items) => pending.extend(items.iter().rev().cloned()),
            other => return Err(interpreter.wrong_type(form, &other, "the name of something in the world")),
        }
    }
    Ok(found)
}

fn in_world(interpreter: &Interpreter, path: Symbol, form: &Form) -> Result<Symbol> {
    let state = interpreter.state();
    let (first, steps) = state.past_groups(path).split_path();
    let first = if first == symbol!("IT") { state.latest.unwrap_or(first) } else { first };
    if state.world.component(first).is_some() {
        return Ok(Symbol::join(&[&[first], steps].concat()));
    }
    let error = |message| form.error(ErrorKind::Unknown, message);
    if state.instances.contains_key(&first) {
        return Err(error(format!("{first} is on the bench, and not in the world"))
            .hint(format!("(PLACE {first}) puts it there")));
    }
    state.world.group_named(path).ok_or_else(|| {
        let names = state
            .world
            .components()
            .into_iter()
            .map(|each| each.name())
            .chain(state.world.groups().into_iter().map(|(path, _)| path));
        let hint = state.world.is_empty().then(|| {
            "the world is empty; PLACE puts things in it. These are sets of its components, and not shapes".to_owned()
        });
        error(format!("there is no {path} in the world")).or_hint(hint).among(path, "it has", names)
    })
}

fn only_a_part(path: Symbol, form: &Form) -> Error {
    let whole = path.split_path().0;
    form.error(ErrorKind::Value, format!("{path} is a part of {whole}, and a whole component is needed here"))
        .hint(format!("name {whole}, or SET one of its dimensions"))
}

/// Components and groups.
pub fn wholes(interpreter: &mut Interpreter, form: &Form, scope: &Scope) -> Result<Vec<Symbol>> {
    let found = paths(interpreter, form, scope)?;
    match found.iter().find(|path| path.is_path() && interpreter.state().world.group(**path).is_none()) {
        Some(part) => Err(only_a_part(*part, form)),
        None => Ok(found),
    }
}

/// With each group's members in its place, and none twice.
pub fn members(interpreter: &mut Interpreter, form: &Form, scope: &Scope) -> Result<Vec<Symbol>> {
    let names = wholes(interpreter, form, scope)?;
    let world = &interpreter.state().world;
    Ok(world.reached(&Vec::from_iter(names.into_iter().filter_map(|name| world.members(name)).flatten()), |_, _| false))
}

/// One component, or a part of one.
pub fn component_or_part(interpreter: &mut Interpreter, form: &Form, scope: &Scope) -> Result<Symbol> {
    match paths(interpreter, form, scope)?[..] {
        [path] if interpreter.state().world.component(path.split_path().0).is_some() => interpreter
            .object(&form.derive(Kind::Symbol(path)), &Scope::default())
            .map(|object| Symbol::new(&object.path())),
        _ => Err(form
            .error(ErrorKind::Value, format!("{form} is a group, and one component is needed here"))
            .hint(format!("(UNION {form}) lists its members"))),
    }
}

pub fn component(interpreter: &mut Interpreter, form: &Form, scope: &Scope) -> Result<Symbol> {
    let path = component_or_part(interpreter, form, scope)?;
    if path.is_path() { Err(only_a_part(path, form)) } else { Ok(path) }
}

/// A form that names these, whatever IT, a variable or a set may come to mean.
pub fn naming(names: &[Symbol], place: &Form) -> Form {
    match names {
        [only] => place.derive(Kind::Symbol(*only)),
        all => Value::from_iter(all.iter().copied()).to_form(place),
    }
}

/// The call for the journal, with its first arguments settled.
pub fn settled(call: Call, first: &[&[Symbol]]) -> Form {
    let names = first.iter().map(|names| naming(names, call.form));
    call.form.derive_call(call.name, names.chain(call.arguments.iter().skip(first.len()).cloned()))
}
