//! CLASHES and CLEARANCE, for anything in the world or on the bench.

use rustc_hash::FxHashSet;

use super::crowds::crowd_of_object;
use crate::algebra::Scalar;
use crate::commands::bodies::{empty, warn_of_outer_cuts};
use crate::commands::presentation::table;
use crate::knowledge::interpret::{Call, Interpreter, Object, Word};
use crate::knowledge::model::Value;
use crate::syntax::{Datum, Error, Kind, Result, Symbol, round_to_digits, symbol};
use crate::world::{Clash, Crowd};

pub const WORDS: &[Word] = &[
    Word::new("(CLASHES x...)", "A record A, B, VOLUME for each pair of bodies that overlap, among some objects or in the world. Touching is no clash.")
        .evaluates(clashes)
        .example("(MAKE PAIR (CUBE) (TRANSLATE X .75) (CUBE))\n(GET (NTH (CLASHES PAIR) 1) 'VOLUME)", "0.25"),
    Word::new("(CLEARANCE a b)", "The least distance between two objects, or between a part and the rest of its whole. It is 0 if they touch or overlap.")
        .evaluates(clearance)
        .example("(CLEARANCE (CUBE) ((TRANSLATE 4 5 0) (CUBE)))", "5"),
];

fn objects(interpreter: &mut Interpreter, call: Call) -> Result<Vec<(Object, Crowd)>> {
    let world = [call.form.derive(Kind::Symbol(symbol!("WORLD")))];
    let mut read = |form| {
        let object = interpreter.object(form, call.scope)?;
        warn_of_outer_cuts(interpreter, &object, call.scope)?;
        crowd_of_object(interpreter, &object, call.scope).map(|crowd| (object, crowd))
    };
    if call.arguments.is_empty() { &world } else { call.arguments }.iter().map(&mut read).collect()
}

/// Whether two bodies of the same name in it and in another are the same body. Two descriptions may be namesakes.
fn has_paths(object: &Object) -> bool {
    object.root().named.is_some() || object.placement.borrow().index.is_some()
}

/// A number that has no formula, and that varies if any of the objects does.
fn measure(interpreter: &mut Interpreter, objects: &[Object], value: f64, label: impl Fn() -> Datum) -> Result<Scalar> {
    let mut measures = objects.iter().map(|object| interpreter.measure_of(object, value, &label));
    measures
        .find(|measure| measure.as_ref().is_ok_and(Scalar::varies) || measure.is_err())
        .unwrap_or_else(|| Ok(value.into()))
}

fn clashes(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let (objects, mut crowds): (Vec<Object>, Vec<Crowd>) = objects(interpreter, call)?.into_iter().unzip();
    for (object, crowd) in objects.iter().zip(&mut crowds) {
        let component =
            object.root().named.as_ref().and_then(|named| interpreter.state().world.component(named.recipe.name));
        if component.is_some_and(|component| !component.membership.is_physical) {
            *crowd = Crowd::default();
        }
    }
    let crowd = if crowds.len() == 1 {
        crowds.remove(0)
    } else {
        let mut seen = FxHashSet::default();
        let bodies = objects
            .iter()
            .zip(&crowds)
            .flat_map(|(object, crowd)| crowd.bodies().map(|body| (has_paths(object), body)));
        bodies.filter(|(has_paths, (name, _))| !has_paths || seen.insert(name.clone())).map(|(_, body)| body).collect()
    };
    match &crowd.names[..] {
        [] if call.arguments.is_empty()
            && interpreter.state().latest.is_some()
            && interpreter.state().world.is_empty() =>
        {
            interpreter.remark(
                Error::note("the world is empty, so nothing in it clashes")
                    .hint("for an instance on the bench, write (CLASHES IT)"),
            );
        }
        [only]
            if !call.arguments.is_empty()
                && objects.len() == 1
                && interpreter.geometry(&objects[0])?.solids().nth(1).is_some() =>
        {
            interpreter.remark(
                Error::note(format!("{only} is one body, and a body cannot clash with itself"))
                    .hint("KIND ASSEMBLY keeps its parts apart"),
            );
        }
        _ => {}
    }
    let found = interpreter.working_out(&objects[0], true, |work| crowd.clashes(work))?;
    if interpreter.is_deriving() {
        let count =
            measure(interpreter, &objects, found.len() as f64, || Datum::call("LENGTH", [call.form.to_source()]))?;
        interpreter.hold_still(&count, call.form.span());
    }
    let keys = ["a", "b", "volume"].map(Symbol::new);
    let mut record = |(Clash { bodies, volume }, place): (&Clash, u32)| {
        let label = || {
            Datum::call(
                "GET",
                [Datum::call("NTH", [call.form.to_source(), Datum::Number(place.into())]), Datum::symbol("'VOLUME")],
            )
        };
        let [a, b] = bodies.map(|body| Symbol::new(&crowd.names[body]).into());
        let volume = measure(interpreter, &objects, round_to_digits(*volume, 11), label)?.into();
        Ok(Value::Record(keys.into_iter().zip([a, b, volume]).collect()))
    };
    let records: Value = found.iter().zip(1..).map(&mut record).collect::<Result<_>>()?;
    if interpreter.is_answering() {
        interpreter.present(table(&interpreter.datum(&records)));
    }
    Ok(records)
}

fn clearance(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let (objects, mut crowds): (Vec<Object>, Vec<Crowd>) = objects(interpreter, call)?.into_iter().unzip();
    let (part, whole) = if crowds[0].names.len() <= crowds[1].names.len() { (0, 1) } else { (1, 0) };
    let own = FxHashSet::from_iter(&crowds[part].names);
    if objects.iter().all(has_paths) && crowds[whole].names.iter().any(|name| !own.contains(name)) {
        crowds[whole] = crowds[whole].bodies().filter(|(name, _)| !own.contains(name)).collect();
    }
    let least = interpreter.working_out(&objects[0], true, |work| crowds[0].clearance(&crowds[1], work))?;
    let least = least.ok_or_else(|| empty(&objects[usize::from(!crowds[0].lumps.is_empty())]))?;
    measure(interpreter, &objects, round_to_digits(least, 12), || call.form.to_source()).map(Value::from)
}
