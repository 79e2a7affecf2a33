//! Comba's selections, which govern the placements after them, and his algebra of sets.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::sets::{members, naming, wholes};
use crate::commands::bodies::empty;
use crate::knowledge::interpret::{Call, Interpreter, Object, Word};
use crate::knowledge::model::Value;
use crate::knowledge::state::Group;
use crate::solid::Placed;
use crate::syntax::{Error, ErrorKind, Kind, Result, Symbol, listing, symbol};
use crate::world::Enclosure;

/// What the wall round the working region is called when something is in its way.
pub const WALL: &str = "the edge of the working region";

pub const WORDS: &[Word] = &[
    Word::new("(WREGION item...)", "Sets the working region, which all that is placed, drawn or moved must stay inside. With no items, it clears it.")
        .commands(working_region)
        .example("(WREGION (CUBE (LENGTH 4)))\n(TRY (PLACE A (TRANSLATE X 2) (CUBE)))", "BOUNDS"),
    Word::new("(IREGION item...)", "Sets the interference region: an overlap outside it is no clash. With no items, it clears it.")
        .commands(|interpreter, call| {
            interpreter.state_mut().world.selections.interference_region = region(interpreter, call)?.map(|(_, solid)| solid);
            Ok((!call.arguments.is_empty()).into())
        })
        .example("(PLACE A (CUBE))\n(IREGION (TRANSLATE X 9) (CUBE))\n(PLACE B (CUBE))", "B"),
    Word::new("(ISET set...)", "Sets the interference set: only its members are in the way. A group's later members count too. With no sets, all are.")
        .commands(interference_set)
        .example("(PLACE A (CUBE))\n(ISET (EXCEPT WORLD A))\n(PLACE B (CUBE))", "B"),
    Word::new("(CONFIGURATION [name])", "Selects a group that later placements join, making it if need be. SHIP.ENGINE is one within another. With no name, none.")
        .commands(configuration)
        .example("(CONFIGURATION SHIP.ENGINE)\n(PLACE PUMP (CUBE))\n(MOVE SHIP (TRANSLATE X 3))\n(POSITION PUMP)", "(3 0 0)"),
    Word::new("(UNION set...)", "The names of the components in any of the sets. A set is a component, a group, or a list of those.")
        .evaluates(|interpreter, call| combined(interpreter, call, None))
        .example("(PLACE A (CUBE))\n(DRAW B (CUBE))\n(UNION WORLD)", "(A B)"),
    Word::new("(INTERSECTION set more...)", "Those that are in all of the sets. For solids, see INTERSECT.")
        .evaluates(|interpreter, call| combined(interpreter, call, Some(true)))
        .example("(PLACE A (CUBE))\n(DRAW B (CUBE))\n(INTERSECTION WORLD B)", "(B)"),
    Word::new("(EXCEPT set more...)", "Those of the first set that are in none of the others.")
        .evaluates(|interpreter, call| combined(interpreter, call, Some(false)))
        .example("(PLACE A (CUBE))\n(DRAW B (CUBE))\n(EXCEPT WORLD B)", "(A)"),
];

/// The solid that a call's items make, if it has any.
fn region(interpreter: &mut Interpreter, call: Call) -> Result<Option<(Object, Placed)>> {
    interpreter.change_world(call.scope, |interpreter| {
        if call.arguments.is_empty() {
            return Ok((None, call.form.clone()));
        }
        let object = interpreter.object_of_items(symbol!("REGION"), call.arguments, call.form, call.scope)?;
        let solid = interpreter.geometry(&object)?.solid.clone();
        Ok((Some((object, solid)), call.form.clone()))
    })
}

fn working_region(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let enclosure = match region(interpreter, call)? {
        Some((object, solid)) => Some(
            interpreter
                .working_out(&object, true, |work| Enclosure::new(WALL, &solid, work))?
                .ok_or_else(|| empty(&object))?,
        ),
        None => None,
    };
    interpreter.state_mut().world.selections.working_region = enclosure.map(Arc::new);
    Ok((!call.arguments.is_empty()).into())
}

fn interference_set(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let names = interpreter.change_world(call.scope, |interpreter| {
        let names = call
            .arguments
            .iter()
            .map(|form| wholes(interpreter, form, call.scope))
            .collect::<Result<Vec<_>>>()?
            .concat();
        let form = call.form.derive_call(call.name, call.arguments.first().map(|place| naming(&names, place)));
        Ok((names, form))
    })?;
    interpreter.present(match (call.arguments, &names[..]) {
        ([], _) => "everything can clash".to_owned(),
        (_, []) => "nothing can clash".to_owned(),
        _ => format!("only {} can be clashed with", listing(&names)),
    });
    interpreter.state_mut().world.selections.interference_set =
        call.arguments.first().map(|_| names.iter().copied().collect());
    Ok(names.into_iter().collect())
}

/// The whole path of a configuration, which is made if there is none, with any that it is in.
pub fn find_or_make_configuration(interpreter: &mut Interpreter, name: Symbol) -> Result<Option<Symbol>> {
    let (state, (first, steps)) = (interpreter.state_mut(), name.split_path());
    let mut path = state.world.group_named(first).unwrap_or(first);
    for step in steps.iter().map(Some).chain([None]) {
        if state.instances.contains_key(&path)
            || matches!(state.world.group(path), Some(Group::Assembly(_)))
            || path == symbol!("IT")
        {
            return Err(Error::new(
                ErrorKind::Value,
                format!("{path} already names something that is no configuration"),
            )
            .hint("choose another name"));
        }
        let is_world = path == symbol!("WORLD");
        if !is_world {
            state.world.add_group(path, Group::Configuration);
        }
        path = step.map_or(path, |step| if is_world { *step } else { Symbol::new(&format!("{path}.{step}")) });
    }
    Ok(Some(path).filter(|path| *path != symbol!("WORLD")))
}

fn configuration(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let path = interpreter.change_world(call.scope, |interpreter| {
        let name = call
            .arguments
            .first()
            .map(|form| interpreter.label(form, call.scope, "the name of a configuration"))
            .transpose()?;
        let path = find_or_make_configuration(interpreter, name.unwrap_or(symbol!("WORLD")))?;
        Ok((path, call.form.derive_call(call.name, name.map(|name| call.form.derive(Kind::Symbol(name))))))
    })?;
    interpreter.state_mut().world.selections.configuration = path;
    Ok(path.unwrap_or(symbol!("WORLD")).into())
}

/// All of them, or else those of the first that are, or are not, in each of the others.
fn combined(interpreter: &mut Interpreter, call: Call, keeps_shared: Option<bool>) -> Result<Value> {
    if let Some(solid) = call.arguments.iter().find(|form| interpreter.is_object_form(form, call.scope)) {
        let error = solid.expected("the name of something in the world");
        return Err(error.hint("solids are united by listing them, and cut by HOLE or INTERSECT"));
    }
    let sets = call.arguments.iter().map(|form| members(interpreter, form, call.scope)).collect::<Result<Vec<_>>>()?;
    let Some((keeps_shared, (first, others))) = keeps_shared.zip(sets.split_first()) else {
        return Ok(interpreter.state().world.reached(&sets.concat(), |_, _| false).into_iter().collect());
    };
    let others: Vec<FxHashSet<&Symbol>> = others.iter().map(FxHashSet::from_iter).collect();
    Ok(first.iter().copied().filter(|name| others.iter().all(|set| set.contains(name) == keeps_shared)).collect())
}
