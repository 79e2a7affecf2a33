//! Which dimensions give an answer: equations, slopes and tables.

use super::equations::solution;
use super::formulas::answer;
use super::lists::spliced;
use super::presentation::table;
use super::supposition::{Knob, as_values, set_all, supposing};
use super::world::admit;
use crate::algebra::{Expr, Scalar, Variable};
use crate::knowledge::interpret::{Call, Derivation, Goal, Head, Interpreter, Scope, Word};
use crate::knowledge::limits;
use crate::knowledge::model::Value;
use crate::syntax::{Datum, Error, Form, Result, Symbol, listing, round_to_digits};

/// The step of a finite difference, relative to the dimension.
const STEP: f64 = 1e-5;

pub const WORDS: &[Word] = &[
    Word::new(
        "(SOLVE (dimension...) equation more...)",
        "The values, within their allowed ranges and nearest the present ones, that meet the equations.",
    )
    .commands(|interpreter, call| solution(interpreter, call).map(|(_, values)| values.into_iter().collect()))
    .example("(MAKE S (SCREWDRIVER))\n(SOLVE (S.LENGTH) (= S.HANDLE-LENGTH 6))", "(15)"),
    Word::new("(ADJUST (dimension...) equation more...)", "The same, and SETs them.")
        .commands(|interpreter, call| {
            let (knobs, values) = solution(interpreter, call)?;
            let before = interpreter.state().world.clone();
            let changed = set_all(interpreter, &knobs, &as_values(&values), call)?;
            admit(interpreter, &before, &changed, None).map(|()| values.into_iter().collect())
        })
        .example("(MAKE C (CUBE))\n(ADJUST (C.LENGTH) (= (VOLUME C) 27))\n(SIZE C)", "(3 3 3)"),
    Word::new(
        "(ROOT (name low high) equation)",
        "The lowest value of a name that meets an equation. As a default, it closes a linkage.",
    )
    .evaluates(|interpreter, call| {
        interpreter.root(&call.arguments[0], &call.arguments[1], call.scope).map(Value::from)
    })
    .example("(ROOT (A 0 90) (= (SIN A) .5))", "30"),
    Word::new(
        "(DERIVATIVE expression dimension)",
        "How fast a number or a point changes with a dimension, as a formula.",
    )
    .commands(derivative)
    .example("(MAKE C (CUBE (LENGTH 2)))\n(DERIVATIVE (IDEAL-VOLUME C) C.LENGTH)", "(TIMES 3 (EXPT LENGTH 2))"),
    Word::new(
        "(TABULATE (dimension value...)... (expression...))",
        "A record of answers for every combination of values: a table at the REPL, and CSV through EXPORT.",
    )
    .commands(tabulate)
    .example("(MAKE C (CUBE))\n(GET (NTH (TABULATE (C.LENGTH 1 2 3) (C.WIDTH (VOLUME C))) 3) \"(VOLUME C)\")", "27"),
];

/// One number as itself, and three as a point.
fn number_or_point(mut items: Vec<Datum>) -> Datum {
    if items.len() == 1 { items.remove(0) } else { Datum::List(items) }
}

/// The derivatives as formulas, unless one rests on something that has none.
fn slopes(numbers: &[Scalar], by: &[Variable], derivation: &Derivation) -> Result<Option<Datum>> {
    let formulas: Vec<Expr> = numbers.iter().map(Scalar::expr).collect();
    if derivation.unknowns.measure_in(&formulas).is_some() || !derivation.numbers_only.is_empty() {
        return Ok(None);
    }
    let slope = |formula: &Expr| {
        by.iter().map(|&variable| formula.derivative(variable, &derivation.unknowns)).sum::<Option<Expr>>()
    };
    let Some(slopes) = formulas.iter().map(slope).collect::<Option<Vec<Expr>>>() else { return Ok(None) };
    Ok(Some(number_or_point(slopes.iter().map(|slope| derivation.write(slope)).collect::<Result<_>>()?)))
}

fn derivative(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let (form, by) = (&call.arguments[0], &call.arguments[1]);
    let evaluate = |interpreter: &mut Interpreter, scope: &Scope| interpreter.coordinates(form, scope);
    if let Some(name) = by.symbol().filter(|name| interpreter.definitions(call.scope).constants.contains_key(name)) {
        let (numbers, derivation) = interpreter.derive(Goal::Formula { stops: vec![name] }, call.scope, evaluate)?;
        let formula = slopes(&numbers, &derivation.unknowns.named(name), &derivation)?;
        let formula = formula.ok_or_else(|| {
            form.expected("something that has a formula").hint("differentiate by a dimension instead")
        })?;
        return answer(interpreter, &derivation, &formula);
    }
    let knobs = [Knob::read(interpreter, by, call)?];
    let present = interpreter.number(&knobs[0].place, call.scope)?.value;
    let derived = supposing(interpreter, &knobs, &[present.into()], call, |interpreter, scope| {
        let goal = Goal::Sought { places: vec![knobs[0].place.span().clone()], names_others: true };
        let (numbers, derivation) = interpreter.derive(goal, scope, evaluate)?;
        let Some(formula) = slopes(&numbers, derivation.unknowns.sought(0).as_slice(), &derivation)? else {
            return Ok(None);
        };
        let mut caveats = derivation.caveats()?;
        if numbers.iter().any(|number| derivation.simplified(&number.expr()).has_choices()) {
            caveats.push(Error::note("the formula holds only while each MIN and MAX has its present winner"));
        }
        Ok(Some((formula, caveats)))
    })?;
    let (formula, notes) = match derived {
        Some(derived) => derived,
        None => {
            let step = STEP * if present == 0.0 { 1.0 } else { present.abs() };
            let mut at = |value: f64| {
                supposing(interpreter, &knobs, &[value.into()], call, evaluate).map(|numbers| (value, numbers))
            };
            // At the end of what can be built, one side must do.
            let ((low, below), (high, above)) = match (at(present - step), at(present + step)) {
                (Ok(below), Ok(above)) => (below, above),
                (Err(_), above) => (at(present)?, above?),
                (below, Err(_)) => (below?, at(present)?),
            };
            let slope = |(below, above): (&Scalar, &Scalar)| {
                Datum::Number(round_to_digits((above.value - below.value) / (high - low), 7))
            };
            let note = Error::note("this has no formula, so the derivative is a number, measured from a small change");
            (number_or_point(below.iter().zip(&above).map(slope).collect()), vec![note])
        }
    };
    notes.into_iter().for_each(|note| interpreter.remark(note));
    Ok((&formula).into())
}

fn tabulate(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let shape = "(dimension value...)";
    let Some((last, axes @ [_, ..])) = call.arguments.split_last() else {
        return Err(call.form.expected("dimensions with their values, and then expressions"));
    };
    let is_lone = last
        .head()
        .is_some_and(|head| matches!(interpreter.head(head, last, call.scope), Head::Word(_) | Head::Procedure(_)));
    let questions = last.list().filter(|_| !is_lone).unwrap_or(std::slice::from_ref(last));
    let (mut places, mut choices) = (Vec::new(), Vec::<Vec<Value>>::new());
    for axis in axes {
        let Some([place, forms @ ..]) = axis.list().filter(|items| items.len() > 1) else {
            return Err(axis.expected(shape));
        };
        let mut values = Vec::new();
        spliced(interpreter, forms, call.scope, &mut |interpreter, form, scope| {
            interpreter.evaluate(form, scope).map(|value| values.push(interpreter.storable(&value)))
        })?;
        places.push(place);
        choices.push(values);
    }
    let knobs = Knob::read_all(interpreter, places, call)?;
    let count =
        choices.iter().map(Vec::len).try_fold(1, usize::checked_mul).filter(|count| *count <= limits::TABLE_ROWS);
    let count = count.ok_or_else(|| limits::exceeded("the table has too many rows", limits::TABLE_ROWS))?;
    let key = |form: &Form| Symbol::new(&form.to_source().one_line());
    let keys: Vec<Symbol> = knobs.iter().map(|knob| knob.path).chain(questions.iter().map(key)).collect();
    let mut rows = Vec::new();
    for index in 0..count {
        interpreter.poll("tabulating", Some(index as f64 / count as f64))?;
        let mut stride = count;
        let pick = |values: &Vec<Value>| {
            stride /= values.len();
            values[index / stride % values.len()].clone()
        };
        let values: Vec<Value> = choices.iter().map(pick).collect();
        let answers = supposing(interpreter, &knobs, &values, call, |interpreter, scope| {
            questions
                .iter()
                .map(|form| interpreter.evaluate(form, scope).map(|value| interpreter.storable(&value)))
                .collect::<Result<Vec<_>>>()
        });
        let answers = answers.map_err(|error| {
            let settings = knobs
                .iter()
                .zip(&values)
                .map(|(knob, value)| format!("{} is {}", knob.path, interpreter.datum(value).brief()));
            error.within(format!("the row where {}", listing(settings)), call.form.span())
        })?;
        rows.push(Value::Record(keys.iter().copied().zip(values.into_iter().chain(answers)).collect()));
    }
    let rows: Value = rows.into_iter().collect();
    interpreter.present(table(&interpreter.datum(&rows)));
    Ok(rows)
}
