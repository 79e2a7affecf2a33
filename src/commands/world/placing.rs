//! Putting things in the world, moving them, and taking them out.

use nalgebra::{Matrix4, Point3};

use super::admission::{admit, test_placement};
use super::sets::{component, members, settled, wholes};
use crate::algebra::Frame;
use crate::commands::instances::instance_name;
use crate::commands::pointing::{erase_piece, move_piece};
use crate::knowledge::interpret::{Call, Interpreter, Word};
use crate::knowledge::model::Value;
use crate::knowledge::state::{Membership, World};
use crate::solid::Bounds;
use crate::syntax::{Error, ErrorKind, Kind, Result, Symbol, listing, symbol};

pub const WORDS: &[Word] = &[
    Word::new("(PLACE name item...)", "As MAKE, but into the world, unless it would be out of BOUNDS or CLASH. With no items, it places an instance from the bench.")
        .commands(place)
        .example("(PLACE A (CUBE))\n(PLACE B (ATTACH A TOP) (CUBE))\n(SIZE WORLD)", "(1 1 2)"),
    Word::new("(REPLACE name transform...)", "Puts a component at a new place, with all that is affixed to it, and with the tests of PLACE.")
        .commands(replace)
        .example("(PLACE A (TRANSLATE X 5) (CUBE))\n(REPLACE A (TRANSLATE Y 2))\n(POSITION A)", "(0 2 0)"),
    Word::new("(MOVE set transform...)", "Moves components or groups in the world's axes, likewise. Only the end is tested; PLAN tests the way. A last (FORCE n) may overcome a constraint.")
        .commands(|interpreter, call| move_piece(interpreter, call).unwrap_or_else(|| move_word(interpreter, call)))
        .example("(PLACE A (TRANSLATE X 5) (CUBE))\n(MOVE A (ROTATE Z 90))\n(POSITION A)", "(0 5 0)"),
    Word::new("(REMOVE set more...)", "Takes components out of the world, with their relations. What was affixed to them stays.")
        .commands(remove)
        .example("(PLACE A (CUBE))\n(REMOVE A)\n(UNION WORLD)", "NIL"),
    Word::new("(DRAW name item...)", "As PLACE, for a graphic component: it shows in pictures of the world, but has no substance and never clashes.")
        .commands(place)
        .example("(PLACE A (CUBE))\n(DRAW GUIDE (CYLINDER (LENGTH 9) (DIAMETER .1)))\n(VOLUME WORLD)", "1"),
    Word::new("(REDRAW name transform...)", "As REPLACE, for a graphic component.")
        .commands(replace)
        .example("(DRAW GUIDE (CUBE))\n(REDRAW GUIDE (TRANSLATE Z 4))\n(POSITION GUIDE)", "(0 0 4)"),
    Word::new("(ERASE set)", "As REMOVE, for graphic components, and for a piece that ENTER made.")
        .commands(|interpreter, call| erase_piece(interpreter, call).unwrap_or_else(|| remove(interpreter, call)))
        .example("(DRAW GUIDE (CUBE))\n(ERASE GUIDE)", "GUIDE"),
];

fn place(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let (form, items) = (&call.arguments[0], &call.arguments[1..]);
    let name = match interpreter.state().latest {
        Some(latest) if items.is_empty() && form.symbol() == Some(symbol!("IT")) => latest,
        _ => instance_name(interpreter, call)?,
    };
    let world = &interpreter.state().world;
    if world.group_named(name).is_some() {
        return Err(form.error(ErrorKind::Value, format!("{name} is the name of a group")).hint("choose another name"));
    }
    let membership = Membership {
        is_physical: call.name == symbol!("PLACE"),
        configuration: world.selections.configuration,
        label: name,
    };
    let had_relations = !world.ties_of(name).is_empty();
    if items.is_empty() {
        interpreter.change_world(call.scope, |interpreter| {
            let object = interpreter
                .state()
                .instance(name)
                .is_some()
                .then(|| interpreter.object(&form.derive(Kind::Symbol(name)), &Default::default()));
            let missing = || {
                form.error(ErrorKind::Unknown, format!("there is no instance {name}"))
                    .hint(format!("say what it is, as in ({} {name} (CUBE))", call.name))
            };
            object.ok_or_else(missing)?.map(|_| ((), settled(call, &[&[name]])))
        })?;
    } else {
        interpreter.make_by(call.name, Some(name), items, call.form, call.scope)?;
    }
    let state = interpreter.state_mut();
    if let Some(named) = state.instances.get(&name) {
        state.world.put(named.clone(), membership);
    }
    state.latest = Some(name);
    test_placement(interpreter, &World::default(), &[name])?;
    if had_relations && !items.is_empty() && !interpreter.session.is_restoring {
        interpreter.remark(
            Error::note(format!("the relations of the earlier {name} have ended")).hint("REPLACE and SET keep them"),
        );
    }
    Ok(name.into())
}

/// REDRAW and ERASE are for graphic components alone, so that a slip cannot lose a real one.
fn check_graphic(interpreter: &Interpreter, call: Call, names: &[Symbol]) -> Result<()> {
    let is_physical =
        |name: &&Symbol| interpreter.state().world.component(**name).is_some_and(|each| each.membership.is_physical);
    match names.iter().find(is_physical).filter(|_| matches!(call.name.as_str(), "REDRAW" | "ERASE")) {
        Some(name) => Err(call.arguments[0]
            .error(ErrorKind::Value, format!("{name} was placed, and {} is for what was drawn", call.name))
            .hint("use REPLACE or REMOVE")),
        None => Ok(()),
    }
}

/// The transforms that a structure begins with move its pieces and not its origin, which is easily forgotten.
pub fn note_far_origin(interpreter: &mut Interpreter, name: Symbol, call: Call) {
    let Some(component) =
        interpreter.state().world.component(name).filter(|each| each.named.instance.prototype.is_unnamed())
    else {
        return;
    };
    let origin = Point3::from(component.named.placement.column(3).xyz());
    let is_far = component.rough_bounds().is_some_and(|bounds| !bounds.touches(&Bounds { low: origin, high: origin }));
    if is_far && !interpreter.session.is_restoring {
        let place = Value::from_iter(origin.iter().copied()).to_plain_datum();
        let note = Error::note(format!(
            "{} goes by the origin of {name}, which is at {place}, away from its pieces",
            call.name
        ));
        interpreter.remark(
            note.at(call.form.span())
                .hint("a structure stands where it began; make it a prototype to give it an origin of its own"),
        );
    }
}

/// Moves some components and all that follows them, untested, and gives the names of all those.
pub fn shift(interpreter: &mut Interpreter, names: &[Symbol], motion: &Matrix4<f64>) -> Vec<Symbol> {
    let state = interpreter.state_mut();
    state.world.with_followers(names).into_iter().map(|name| state.shift(name, motion)).collect()
}

fn answer(interpreter: &mut Interpreter, named: &[Symbol], moved: &[Symbol]) -> Value {
    if moved.len() > named.len() {
        interpreter.present(format!("{}, with {}", listing(named), listing(&moved[named.len()..])));
    }
    match named {
        [only] => (*only).into(),
        all => all.iter().copied().collect(),
    }
}

fn replace(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let before = interpreter.state().world.clone();
    let (name, placement) = interpreter.change_world(call.scope, |interpreter| {
        let name = component(interpreter, &call.arguments[0], call.scope)?;
        Ok(((name, interpreter.plain_motion(&call.arguments[1..], call.scope)?), settled(call, &[&[name]])))
    })?;
    check_graphic(interpreter, call, &[name])?;
    note_far_origin(interpreter, name, call);
    let Some(old) = before.component(name).map(|each| &each.named) else { return Ok(Value::nil()) };
    let moved = shift(interpreter, &[name], &(placement * Frame::from(old.placement).inverse().matrix));
    interpreter.state_mut().revise(old.put_at(placement));
    admit(interpreter, &before, &moved, None)?;
    Ok(answer(interpreter, &[name], &moved))
}

fn move_word(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let before = interpreter.state().world.clone();
    let (transforms, force) = match call.arguments[1..].split_last().map(|(last, rest)| (rest, last.call())) {
        Some((rest, Some((head, [force])))) if head == symbol!("FORCE") => (rest, Some(force)),
        _ => (&call.arguments[1..], None),
    };
    let (names, motion, force) = interpreter.change_world(call.scope, |interpreter| {
        let (written, names) = (
            wholes(interpreter, &call.arguments[0], call.scope)?,
            members(interpreter, &call.arguments[0], call.scope)?,
        );
        let force = force.map(|force| interpreter.number(force, call.scope)).transpose()?.map(|force| force.value);
        Ok(((names, interpreter.plain_motion(transforms, call.scope)?, force), settled(call, &[&written])))
    })?;
    let moved = shift(interpreter, &names, &motion);
    admit(interpreter, &before, &moved, force)?;
    Ok(answer(interpreter, &names, &moved))
}

fn remove(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let names = interpreter.change_world(call.scope, |interpreter| {
        let names = call
            .arguments
            .iter()
            .map(|form| members(interpreter, form, call.scope))
            .collect::<Result<Vec<_>>>()?
            .concat();
        let form = settled(Call { arguments: &[], ..call }, &[&names]);
        Ok((names, form))
    })?;
    check_graphic(interpreter, call, &names)?;
    names.iter().for_each(|name| interpreter.state_mut().remove(*name));
    Ok(answer(interpreter, &names, &[]))
}
