//! Comparisons, choices and local names. Those that choose or name also work among the items of a structure.

use crate::knowledge::interpret::{Builder, Call, Interpreter, Relation, Scope, Word};
use crate::knowledge::model::Value;
use crate::syntax::{ErrorKind, Form, Result, Symbol, with_stack};

macro_rules! comparison {
    ($relation:ident) => {
        |interpreter, call| ordered(Relation::$relation, interpreter, call)
    };
}

/// Makes a word of something that picks forms: as an expression it gives the last one's
/// value, and in a structure they count as written in place.
macro_rules! chooses {
    ($word:expr, $choose:ident) => {
        $word
            .evaluates(|interpreter, call| {
                let forms = $choose(interpreter, call)?;
                interpreter.evaluate_in_place(forms, call.scope)
            })
            .builds(|builder: &mut Builder, call| {
                let forms = builder.decide(call.form, |interpreter| $choose(interpreter, call))?;
                builder.items(forms, call.scope)
            })
    };
}

pub const WORDS: &[Word] = &[
    Word::new(
        "(= x y z...)",
        "Whether numbers, names, strings or lists are the same. Numbers may differ by a relative 1e-9.",
    )
    .evaluates(|interpreter, call| all_equal(interpreter, call).map(Value::from))
    .example("(= (+ .1 .2) .3)", "T"),
    Word::new("(/= x y)", "Whether two things differ.")
        .evaluates(|interpreter, call| Ok((!all_equal(interpreter, call)?).into()))
        .example("(/= 'HEXAGON 'CIRCLE)", "T"),
    Word::new("(< x y z...)", "Whether each is less than the next.")
        .evaluates(comparison!(Less))
        .example("(< 1 2 3)", "T"),
    Word::new("(> x y z...)", "Whether each is greater than the next.")
        .evaluates(comparison!(Greater))
        .example("(> 1 2)", "NIL"),
    Word::new("(<= x y z...)", "Whether none is greater than the next.")
        .evaluates(comparison!(AtMost))
        .example("(<= 1 1 2)", "T"),
    Word::new("(>= x y z...)", "Whether none is less than the next.")
        .evaluates(comparison!(AtLeast))
        .example("(>= 2 3)", "NIL"),
    Word::new("(AND test...)", "NIL at the first that is NIL, or else the last.")
        .evaluates(|interpreter, call| first_that(Value::is_nil, Value::True, interpreter, call))
        .example("(AND (> 2 1) (> 3 2))", "T"),
    Word::new("(OR test...)", "The first that is not NIL.")
        .evaluates(|interpreter, call| first_that(|value| !value.is_nil(), Value::nil(), interpreter, call))
        .example("(OR NIL 5)", "5"),
    Word::new("(NOT test)", "T for NIL, and NIL for anything else.")
        .evaluates(|interpreter, call| Ok((!interpreter.truth(&call.arguments[0], call.scope)?).into()))
        .example("(NOT NIL)", "T"),
    chooses!(
        Word::new("(IF test then [else])", "One of two expressions, or of two items of a structure."),
        branch_of_if
    )
    .reserved()
    .example("(IF (> 2 1) 'BIG 'SMALL)", "BIG"),
    chooses!(
        Word::new("(WHEN test item...)", "Expressions or items that count only if the test holds."),
        branch_of_when
    )
    .reserved()
    .example("(MAKE A (CUBE) (WHEN (> 1 2) (TRANSLATE Z 1) (CUBE)))\n(COUNT A CUBE)", "1"),
    chooses!(
        Word::new("(COND (test item...)...)", "The expressions or items after the first test that holds."),
        branch_of_cond
    )
    .example("(COND ((< 5 3) 'SHORT) (T 'LONG))", "LONG"),
    chooses!(
        Word::new("(CASE key (label item...)...)", "The expressions or items after the label that equals the key. Any other key is an error that lists the labels."),
        branch_of_case
    )
    .example("(CASE 6 (5 8.5) (6 10) (8 13))", "10"),
    Word::new(
        "(LET ((name value)...) item...)",
        "Names for values, among expressions or items. Each value sees the names before it.",
    )
    .evaluates(|interpreter, call| {
        let scope = bind(interpreter, call)?;
        interpreter.evaluate_in_place(&call.arguments[1..], &scope)
    })
    .builds(|builder, call| {
        let scope = bind(builder.interpreter, call)?;
        builder.items(&call.arguments[1..], &scope)
    })
    .example("(LET ((R 2) (D (* 2 R))) (+ R D))", "6"),
    Word::new("(TRY form [fallback])", "The form's value. If it fails, it changes nothing, and this is the fallback or else the kind of error, such as CLASH.")
        .evaluates(attempt)
        .example("(PLACE A (CUBE))\n(TRY (PLACE B (CUBE)))", "CLASH"),
    Word::new("(QUOTE form)", "The form itself, not its value. 'X is short for it.")
        .evaluates(|interpreter, call| Ok(interpreter.lift(&Value::quoted(&call.arguments[0]))))
        .reserved()
        .example("'HEXAGON", "HEXAGON"),
];

fn attempt(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let (before, has_travelled) = (interpreter.session.history.clone(), interpreter.has_travelled);
    let error = match interpreter.evaluate_in_place(&call.arguments[..1], call.scope) {
        Err(error) if !matches!(error.kind(), ErrorKind::Interrupted | ErrorKind::Limit) => error,
        outcome => return outcome,
    };
    (interpreter.session.history, interpreter.has_travelled) = (before, has_travelled);
    match &call.arguments[1..] {
        [] => Ok(Symbol::new(&format!("{:?}", error.kind()).to_uppercase()).into()),
        fallback => interpreter.evaluate_in_place(fallback, call.scope),
    }
}

fn ordered(relation: Relation, interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let numbers = interpreter.numbers(call.arguments, call.scope)?;
    Ok(numbers.array_windows().all(|[left, right]| interpreter.compare(left, relation, right, call.form.span())).into())
}

fn all_equal(interpreter: &mut Interpreter, call: Call) -> Result<bool> {
    let values: Vec<Value> =
        call.arguments.iter().map(|form| interpreter.evaluate(form, call.scope)).collect::<Result<_>>()?;
    let values: Vec<Value> = values.iter().map(|value| interpreter.detach(value)).collect();
    Ok(values.array_windows().all(|[left, right]| equal(interpreter, left, right, call.form)))
}

fn equal(interpreter: &mut Interpreter, left: &Value, right: &Value, form: &Form) -> bool {
    match (left, right) {
        (Value::Number(left), Value::Number(right)) => interpreter.compare(left, Relation::Equal, right, form.span()),
        (Value::List(left), Value::List(right)) => {
            left.len() == right.len()
                && with_stack(|| left.iter().zip(&**right).all(|(a, b)| equal(interpreter, a, b, form)))
        }
        _ => left == right,
    }
}

fn first_that(stops: fn(&Value) -> bool, mut last: Value, interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    for form in call.arguments {
        last = interpreter.evaluate(form, call.scope)?;
        if stops(&last) {
            break;
        }
    }
    Ok(last)
}

fn branch_of_if<'a>(interpreter: &mut Interpreter, call: Call<'a>) -> Result<&'a [Form]> {
    Ok(if interpreter.truth(&call.arguments[0], call.scope)? { &call.arguments[1..2] } else { &call.arguments[2..] })
}

fn branch_of_when<'a>(interpreter: &mut Interpreter, call: Call<'a>) -> Result<&'a [Form]> {
    Ok(if interpreter.truth(&call.arguments[0], call.scope)? { &call.arguments[1..] } else { &[] })
}

fn branch_of_cond<'a>(interpreter: &mut Interpreter, call: Call<'a>) -> Result<&'a [Form]> {
    for clause in call.arguments {
        let Some(whole @ [test, body @ ..]) = clause.list() else {
            return Err(clause.expected("a clause, such as ((> X 0) 1)"));
        };
        if interpreter.truth(test, call.scope)? {
            return Ok(if body.is_empty() { whole } else { body });
        }
    }
    Ok(&[])
}

fn branch_of_case<'a>(interpreter: &mut Interpreter, call: Call<'a>) -> Result<&'a [Form]> {
    let (key_form, mut labels) = (&call.arguments[0], Vec::new());
    let key = interpreter.evaluate(key_form, call.scope)?;
    for clause in &call.arguments[1..] {
        let Some([label, body @ ..]) = clause.list() else { return Err(clause.expected("a clause, such as (6 10)")) };
        if equal(interpreter, &key, &Value::quoted(label), call.form) {
            return Ok(body);
        }
        labels.push(label.to_string());
    }
    let message = format!(
        "{key_form} is {}, which is not in the table: it has {}",
        interpreter.datum(&key).brief(),
        labels.join(", ")
    );
    Err(key_form.error(ErrorKind::Require, message).hint("give one of those"))
}

/// The scope inside a LET.
pub fn bind(interpreter: &mut Interpreter, call: Call) -> Result<Scope> {
    let mut scope = call.scope.clone();
    for binding in call.arguments[0].expect_list("a list of bindings, such as ((R 2) (H 5))")? {
        let (name, [value]) = binding.expect_entry("a binding in brackets of its own, as in (LET ((R 2)) ...)")? else {
            return Err(binding.expected("a name and one value"));
        };
        let value = interpreter.evaluate(value, &scope)?;
        scope = scope.with(name, value);
    }
    Ok(scope)
}
