//! Lists, points and records.

use super::logic::bind;
use super::structures::Passes;
use crate::knowledge::interpret::{Call, Interpreter, Scope, Word};
use crate::knowledge::limits;
use crate::knowledge::model::Value;
use crate::syntax::{Error, ErrorKind, Form, Result, Symbol, listing};

pub const WORDS: &[Word] = &[
    Word::new(
        "(LIST x...)",
        "A list of values; a REPEAT among them gives those of each pass. A point is a list of three numbers.",
    )
    .evaluates(list)
    .example("(LIST 1 (+ 1 1) 3)", "(1 2 3)"),
    Word::new("(APPEND list...)", "The items of the lists, as one list.")
        .evaluates(append)
        .example("(APPEND (LIST 1 2) (LIST 3))", "(1 2 3)"),
    Word::new("(NTH list n)", "An item of a list, counting from 1.")
        .evaluates(nth)
        .example("(NTH (LIST 7 8 9) 2)", "8"),
    Word::new("(LENGTH list)", "How many items a list has.").evaluates(length).example("(LENGTH (LIST 7 8 9))", "3"),
    Word::new("(GET record key)", "A field of a record, or of a list of (key value) pairs.")
        .evaluates(get)
        .example("(GET '((M3 2.4) (M4 3.2)) 'M4)", "3.2"),
    Word::new("(X point)", "The first coordinate.")
        .evaluates(|interpreter, call| coordinate(0, interpreter, call))
        .example("(X (LIST 7 8 9))", "7"),
    Word::new("(Y point)", "The second coordinate.")
        .evaluates(|interpreter, call| coordinate(1, interpreter, call))
        .example("(Y (LIST 7 8 9))", "8"),
    Word::new("(Z point)", "The third coordinate.")
        .evaluates(|interpreter, call| coordinate(2, interpreter, call))
        .example("(Z (SIZE (CUBE)))", "1"),
    Word::new("(DISTANCE p q)", "The distance between two points.")
        .evaluates(distance)
        .example("(DISTANCE (0 0 0) (3 4 0))", "5"),
];

fn list(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let mut items = Vec::new();
    spliced(interpreter, call.arguments, call.scope, &mut |interpreter, form, scope| {
        items.push(interpreter.evaluate(form, scope)?);
        Ok(())
    })?;
    checked(interpreter, items.into_iter().collect())
}

fn append(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let lists = call.arguments.iter().map(|form| interpreter.list(form, call.scope)).collect::<Result<Vec<_>>>()?;
    let items = lists.iter().flat_map(|items| items.iter().cloned()).take(limits::LIST_ITEMS + 1).collect();
    checked(interpreter, items)
}

type Visit<'a> = dyn FnMut(&mut Interpreter, &Form, &Scope) -> Result<()> + 'a;

/// Visits forms in order, with those inside a REPEAT once for each pass. Inside one, a LET or a WHEN is opened too.
pub fn spliced(interpreter: &mut Interpreter, forms: &[Form], scope: &Scope, visit: &mut Visit) -> Result<()> {
    splice(interpreter, forms, scope, false, visit)
}

fn splice(
    interpreter: &mut Interpreter,
    forms: &[Form],
    scope: &Scope,
    is_in_loop: bool,
    visit: &mut Visit,
) -> Result<()> {
    forms.iter().try_for_each(|form| {
        let Some((name, arguments @ [first, rest @ ..])) = form.call() else { return visit(interpreter, form, scope) };
        let call = Call { name, arguments, form, scope };
        let mut inside = |interpreter: &mut Interpreter, scope: &Scope| {
            interpreter.deeper(form, |interpreter| splice(interpreter, rest, scope, true, visit))
        };
        match name.as_str() {
            "REPEAT" => {
                let (passes, steps) = Passes::read(interpreter, first, call)?;
                passes.guard(interpreter, &steps, first);
                (0..passes.count).try_for_each(|pass| inside(interpreter, &scope.with(passes.name, passes.value(pass))))
            }
            "LET" if is_in_loop => bind(interpreter, call).and_then(|scope| inside(interpreter, &scope)),
            "WHEN" if is_in_loop => {
                if interpreter.truth(first, scope)? {
                    inside(interpreter, scope)
                } else {
                    Ok(())
                }
            }
            _ => visit(interpreter, form, scope),
        }
    })
}

/// A list, if it is within the limits.
pub fn checked(interpreter: &mut Interpreter, list: Value) -> Result<Value> {
    // Shared lists can double in size with each step, so they are counted as they would be written.
    let (mut pending, mut count) = (vec![(&list, 1)], 0);
    while let Some((value, depth)) = pending.pop() {
        interpreter.tick()?;
        let Value::List(items) = value else { continue };
        count += items.len();
        if depth > limits::LIST_DEPTH {
            return Err(limits::exceeded("lists are nested too deeply", limits::LIST_DEPTH));
        }
        if count > limits::LIST_ITEMS {
            return Err(limits::exceeded("a list has too many items", limits::LIST_ITEMS));
        }
        pending.extend(items.iter().map(|item| (item, depth + 1)));
    }
    Ok(list)
}

fn nth(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let items = interpreter
        .list(&call.arguments[0], call.scope)
        .map_err(|error| error.hint("the list comes first: (NTH list n)"))?;
    let place = interpreter.whole_number(&call.arguments[1], call.scope)?;
    usize::try_from(place).ok().and_then(|place| items.get(place.checked_sub(1)?)).cloned().ok_or_else(|| {
        let error = call.arguments[1].error(ErrorKind::Value, format!("a list of {} has no item {place}", items.len()));
        error.hint("items are counted from 1")
    })
}

fn length(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let count = interpreter.list(&call.arguments[0], call.scope)?.len();
    Ok(interpreter.constant(count as f64).into())
}

fn get(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let pair = |item: &Value| match item {
        Value::List(pair) if pair.len() == 2 => Some((pair[0].clone(), pair[1].clone())),
        _ => None,
    };
    let fields: Vec<(Value, Value)> =
        interpreter.typed(&call.arguments[0], call.scope, "a record", |value| match value {
            Value::Record(fields) => Some(fields.iter().map(|(key, value)| ((*key).into(), value.clone())).collect()),
            Value::List(items) => items.iter().map(pair).collect(),
            _ => None,
        })?;
    let form = &call.arguments[1];
    let key = match form.symbol().filter(|name| !name.is_path() && !interpreter.is_bound(*name, call.scope)) {
        Some(name) => name.into(),
        None => interpreter.evaluate(form, call.scope)?,
    };
    let key = match key {
        Value::Text(text) => Symbol::new(&text).into(),
        other => other,
    };
    key.as_scalar().into_iter().for_each(|number| interpreter.hold_still(number, form.span()));
    fields.iter().find(|(known, _)| *known == key).map(|(_, value)| value.clone()).ok_or_else(|| {
        let written = |key: &Value| interpreter.datum(key).brief();
        let error = form.error(ErrorKind::Unknown, format!("there is no entry for {}", written(&key)));
        error.hint(format!("the entries are {}", listing(fields.iter().map(|(known, _)| written(known)))))
    })
}

fn coordinate(index: usize, interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let form = &call.arguments[0];
    interpreter.typed(form, call.scope, "a point", |value| match value {
        Value::List(items) => items.get(index).filter(|item| item.as_scalar().is_some()).cloned(),
        _ => None,
    })
}

fn distance(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let (from, to) =
        (interpreter.point(&call.arguments[0], call.scope)?, interpreter.point(&call.arguments[1], call.scope)?);
    let distance = (&to - &from).length();
    if distance.value.is_finite() { Ok(distance.into()) } else { Err(Error::too_large()) }
}
