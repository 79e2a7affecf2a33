//! Making and changing named instances.

use super::presentation;
use super::world::admit;
use crate::knowledge::interpret::{Call, Interpreter, Word};
use crate::knowledge::model::Value;
use crate::knowledge::state::{History, Mode, Subject};
use crate::syntax::{Error, ErrorKind, Form, Kind, Result, Symbol, columns, symbol};

pub const WORDS: &[Word] = &[
    Word::new(
        "(MAKE name item more...)",
        "Names a structure. If that is transforms and then one description, the name is that instance.",
    )
    .commands(make)
    .example("(MAKE TOWER (STACK (CUBE (LENGTH 2)) (CUBE)))\n(SIZE TOWER)", "(2 2 3)"),
    Word::new(
        "(SET path value more...)",
        "Changes a dimension, and all that follows from it. Further paths and values change at the same time.",
    )
    .commands(set)
    .example("(MAKE S (SCREWDRIVER))\n(SET S.LENGTH 20)\n(X (SIZE S))", "20"),
    Word::new(
        "(DIMENSIONS x)",
        "Every dimension of an object as a record; at the REPL, with its expression and its allowed range.",
    )
    .evaluates(dimensions)
    .example("(GET (DIMENSIONS (CUBE (LENGTH 2))) 'WIDTH)", "2"),
    Word::new("(NUMBERED name number)", "A name with a number after it, for what is made or placed in a REPEAT.")
        .evaluates(|interpreter, call| {
            let (name, number) = (
                call.arguments[0].expect_name("a name without dots")?,
                interpreter.whole_number(&call.arguments[1], call.scope)?,
            );
            Ok(Symbol::new(&format!("{name}{number}")).into())
        })
        .example("(REPEAT (I 1 3) (PLACE (NUMBERED BOX I) (TRANSLATE X I) (CUBE)))\n(POSITION BOX3)", "(3 0 0)"),
    Word::new("(INSTANCES)", "The named instances.")
        .evaluates(instances)
        .example("(CUBE)\n(MAKE C (CHAIR))\n(LENGTH (INSTANCES))", "2"),
    Word::new("(UNDO)", "Takes back the last command that changed anything.")
        .commands(|interpreter, call| travel(History::undo, interpreter, call))
        .example("(MAKE C (CUBE))\n(SET C.LENGTH 5)\n(UNDO)\nC.LENGTH", "1"),
    Word::new("(REDO)", "Does again what UNDO took back.")
        .commands(|interpreter, call| travel(History::redo, interpreter, call))
        .example("(MAKE C (CUBE))\n(SET C.LENGTH 5)\n(UNDO)\n(REDO)\nC.LENGTH", "5"),
    Word::new(
        "(MODE [mode])",
        "Whether new instances keep their expressions (SYMBOLIC, the default) or numbers only (NUMERIC).",
    )
    .commands(mode)
    .example("(MODE NUMERIC)\n(MAKE C (CUBE (LENGTH 2)))\n(FORMULA (Z (POSITION C TOP)))", "2"),
];

/// The name that a call's first argument gives to something new.
pub fn instance_name(interpreter: &mut Interpreter, call: Call) -> Result<Symbol> {
    let form = &call.arguments[0];
    if form.head() == Some(symbol!("NUMBERED")) {
        return interpreter.label(form, call.scope, "a name");
    }
    let wanted = "a name for the instance, without dots";
    let name = form
        .expect_name(wanted)
        .map_err(|error| error.hint(format!("the name comes first, as in ({} C (CHAIR))", call.name)))?;
    let name = call
        .scope
        .variable(name)
        .and_then(Value::as_symbol)
        .filter(|given| !given.as_str().contains('.'))
        .unwrap_or(name);
    let is_reserved = interpreter.session.vocabulary.get(name).is_some_and(|entry| entry.word.is_reserved);
    if is_reserved || matches!(name.as_str(), "IT" | "SELF" | "DEFAULT") {
        return Err(form
            .error(ErrorKind::Syntax, format!("{name} has a meaning of its own"))
            .hint("choose another name"));
    }
    Ok(name)
}

fn make(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let name = instance_name(interpreter, call)?;
    interpreter.make(Some(name), &call.arguments[1..], call.form, call.scope).map(Value::from)
}

fn set(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let (pairs, []) = call.arguments.as_chunks::<2>() else {
        return Err(call.form.expected("paths and values in pairs").hint("write (SET S.LENGTH 20)"));
    };
    let path = |place: &Form| place.symbol().ok_or_else(|| place.expected("a path to a dimension, such as S.LENGTH"));
    let settings: Vec<_> =
        pairs.iter().map(|[place, value]| Ok((path(place)?, place, value))).collect::<Result<_>>()?;
    let before = interpreter.state().world.clone();
    let changed = interpreter.set(&settings, call.form, call.scope)?;
    admit(interpreter, &before, &changed, None)?;
    // Parts of one name may now differ, in which case there is no one value to give.
    let values: Vec<Value> =
        pairs.iter().map(|[place, _]| interpreter.evaluate(place, call.scope).unwrap_or(Value::True)).collect();
    Ok(<[Value; 1]>::try_from(values).map_or_else(Value::from_iter, |[only]| only))
}

fn dimensions(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let object = interpreter.object(&call.arguments[0], call.scope)?;
    let (record, table) = presentation::dimensions(interpreter, &object)?;
    interpreter.present(table);
    Ok(record)
}

fn instances(interpreter: &mut Interpreter, _: Call) -> Result<Value> {
    let named = interpreter.state().instances_in_order();
    let rows: Vec<Vec<String>> =
        named.iter().map(|each| vec![each.recipe.name.to_string(), presentation::summary(&each.instance)]).collect();
    let names: Value = named.iter().map(|each| each.recipe.name).collect();
    interpreter.present(if rows.is_empty() { "nothing has been made yet".to_owned() } else { columns(&rows) });
    Ok(names)
}

fn travel(step: fn(&mut History) -> bool, interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    if !step(&mut interpreter.session.history) {
        let error = Error::new(ErrorKind::Value, format!("there is nothing to {}", call.name.as_str().to_lowercase()));
        return Err(error.hint("UNDO takes back a command that changed something, and REDO follows UNDO"));
    }
    interpreter.has_travelled = true;
    interpreter.present(if call.name == symbol!("UNDO") { "undone" } else { "redone" }.to_owned());
    Ok(Value::True)
}

fn mode(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    if let Some(form) = call.arguments.first() {
        let name = interpreter.label(form, call.scope, "SYMBOLIC or NUMERIC")?;
        let mode = match name.as_str() {
            "SYMBOLIC" => Mode::Symbolic,
            "NUMERIC" => Mode::Numeric,
            _ => {
                return Err(form.error(ErrorKind::Unknown, format!("unknown mode {name}")).among(
                    name,
                    "the modes are",
                    ["SYMBOLIC", "NUMERIC"],
                ));
            }
        };
        let state = interpreter.state_mut();
        if std::mem::replace(&mut state.mode, mode) != mode {
            state.record(call.form.derive_call(call.name, [form.derive(Kind::Symbol(name))]), Subject::Lasting);
        }
    }
    Ok(Symbol::new(&format!("{:?}", interpreter.state().mode)).into())
}
