//! Numbers, and points as vectors.

use std::array::from_fn;

use crate::algebra::{Function, Scalar};
use crate::knowledge::interpret::{Call, Interpreter, Relation, Word};
use crate::knowledge::model::Value;
use crate::syntax::{Error, ErrorKind, Form, Result, show_number};

#[derive(Clone, Copy)]
enum Operation {
    Plus,
    Difference,
    Times,
    Quotient,
}

macro_rules! operation {
    ($name:ident, $lone_start:literal) => {
        |interpreter, call| fold(interpreter, call, Operation::$name, $lone_start)
    };
}

/// The action of a word that is one of the algebra's functions.
macro_rules! function {
    ($name:ident) => {
        |interpreter, call| apply(Function::$name, interpreter, call)
    };
}

pub const WORDS: &[Word] = &[
    Word::new("(PLUS x...)", "The sum of numbers, or of points.")
        .alias("+")
        .evaluates(operation!(Plus, 0.0))
        .example("(PLUS 1 2 3)", "6"),
    Word::new("(DIFFERENCE x y...)", "The first less the rest; with one argument, its negative.")
        .alias("-")
        .evaluates(operation!(Difference, 0.0))
        .example("(- (LIST 5 5 5) (LIST 1 2 3))", "(4 3 2)"),
    Word::new("(MINUS x)", "The negative.").evaluates(operation!(Difference, 0.0)).example("(MINUS 2)", "-2"),
    Word::new("(TIMES x...)", "The product. One factor may be a point.")
        .alias("*")
        .evaluates(operation!(Times, 1.0))
        .example("(TIMES .35 14)", "4.9"),
    Word::new("(QUOTIENT x y...)", "The first divided by the rest; with one argument, its reciprocal.")
        .alias("/")
        .evaluates(operation!(Quotient, 1.0))
        .example("(QUOTIENT 3 8)", "0.375"),
    Word::new("(SQRT x)", "The square root.").evaluates(function!(Sqrt)).example("(SQRT 16)", "4"),
    Word::new("(EXPT x power)", "A power.").evaluates(function!(Expt)).example("(EXPT 2 10)", "1024"),
    Word::new("(ABS x)", "The size, without the sign.").evaluates(function!(Abs)).example("(ABS -3)", "3"),
    Word::new("(MIN x y...)", "The least.").evaluates(function!(Min)).example("(MIN 3 1 2)", "1"),
    Word::new("(MAX x y...)", "The greatest.").evaluates(function!(Max)).example("(MAX 3 1 2)", "3"),
    Word::new("(FLOOR x)", "The whole number at or below. Rounding never loses one.")
        .evaluates(function!(Floor))
        .example("(FLOOR (/ .3 .1))", "3"),
    Word::new("(CEILING x)", "The whole number at or above. Rounding never adds one.")
        .evaluates(ceiling)
        .example("(CEILING (/ 2.1 .7))", "3"),
    Word::new("(ROUND x)", "The nearest whole number; halves go away from zero.")
        .evaluates(function!(Round))
        .example("(ROUND 2.5)", "3"),
    Word::new("(MOD x divisor)", "The remainder, with the sign of the divisor.")
        .evaluates(function!(Mod))
        .example("(MOD -1 3)", "2"),
    Word::new("(SIN degrees)", "The sine.").evaluates(function!(Sin)).example("(SIN 30)", "0.5"),
    Word::new("(COS degrees)", "The cosine.").evaluates(function!(Cos)).example("(COS 90)", "0"),
    Word::new("(TAN degrees)", "The tangent.").evaluates(function!(Tan)).example("(TAN 45)", "1"),
    Word::new("(ASIN x)", "The angle with this sine, in degrees.")
        .evaluates(function!(Asin))
        .example("(ASIN .5)", "30"),
    Word::new("(ACOS x)", "The angle with this cosine, in degrees.")
        .evaluates(function!(Acos))
        .example("(ACOS .5)", "60"),
    Word::new("(ATAN slope) | (ATAN y x)", "The angle of a slope, or of a point from +X, in degrees.")
        .evaluates(function!(Atan))
        .example("(ATAN 1 -1)", "135"),
];

/// Folds the arguments from the left. A lone argument is folded into `lone_start`.
fn fold(interpreter: &mut Interpreter, call: Call, operation: Operation, lone_start: f64) -> Result<Value> {
    let (mut result, rest) = match call.arguments {
        [first, rest @ ..] if !rest.is_empty() => (operand(interpreter, first, call)?, rest),
        lone => (interpreter.constant(lone_start).into(), lone),
    };
    for form in rest {
        let step = |left: &Scalar, right: &Scalar| {
            let result = match operation {
                Operation::Plus => left + right,
                Operation::Difference => left - right,
                Operation::Times => left * right,
                Operation::Quotient if right.value == 0.0 => return Err(division_by_zero(form)),
                Operation::Quotient => left / right,
            };
            if result.value.is_finite() { Ok(Value::Number(result)) } else { Err(Error::too_large()) }
        };
        let next = operand(interpreter, form, call)?;
        if let (Operation::Quotient, Value::Number(divisor)) = (operation, &next) {
            interpreter.guard_domain(divisor, Relation::Unequal, 0.0, form.span());
        }
        result = match (&result, &next) {
            (Value::Number(left), Value::Number(right)) => step(left, right)?,
            (left, right) => coordinates(operation, left, right, call)?
                .iter()
                .map(|[left, right]| step(left, right))
                .collect::<Result<_>>()?,
        };
    }
    Ok(result)
}

fn operand(interpreter: &mut Interpreter, form: &Form, call: Call) -> Result<Value> {
    let value = interpreter.evaluate(form, call.scope)?;
    if matches!(value, Value::Number(_)) || value.as_vector().is_some() {
        Ok(value)
    } else {
        Err(interpreter.wrong_type(form, &value, "a number"))
    }
}

/// The pairs to combine where one operand or both are points.
fn coordinates(operation: Operation, left: &Value, right: &Value, call: Call) -> Result<[[Scalar; 2]; 3]> {
    let is_meant = match (operation, left.as_scalar().is_some(), right.as_scalar().is_some()) {
        (Operation::Plus | Operation::Difference, is_number, other) => is_number == other || call.arguments.len() == 1,
        (Operation::Times, is_number, other) => is_number != other,
        (Operation::Quotient, _, is_number) => is_number,
    };
    let spread = |value: &Value| {
        value.as_scalar().map(|number| from_fn(|_| number.clone())).or_else(|| Some(value.as_vector()?.0))
    };
    let (Some(left), Some(right), true): (Option<[Scalar; 3]>, _, _) = (spread(left), spread(right), is_meant) else {
        let error = Error::new(ErrorKind::Value, format!("{} cannot combine these points and numbers", call.name));
        return Err(error.hint("points add to points, and are multiplied or divided by numbers"));
    };
    Ok(from_fn(|i| [left[i].clone(), right[i].clone()]))
}

fn division_by_zero(divisor: &Form) -> Error {
    let hint = match divisor.to_string().as_str() {
        "0" => "divide by something else".to_owned(),
        written => format!("{written} is 0 here; test for that with IF, or rule it out with REQUIRE"),
    };
    divisor.error(ErrorKind::Arithmetic, "division by zero").hint(hint)
}

/// Notes where a function's arguments must stay for it to have a value.
fn guard_arguments(function: Function, arguments: &[Scalar], interpreter: &mut Interpreter, call: Call) {
    let mut guard =
        |number: &Scalar, relation, bound| interpreter.guard_domain(number, relation, bound, call.form.span());
    match (function, arguments) {
        (Function::Sqrt, [x]) => guard(x, Relation::AtLeast, 0.0),
        (Function::Asin | Function::Acos, [x]) => {
            guard(x, Relation::AtLeast, -1.0);
            guard(x, Relation::AtMost, 1.0);
        }
        (Function::Tan, [x]) => guard(&x.apply(Function::Cos), Relation::Unequal, 0.0),
        (Function::Mod, [_, divisor]) => guard(divisor, Relation::Unequal, 0.0),
        (Function::Expt, [base, power]) => {
            if power.varies() || power.value.fract() != 0.0 {
                guard(base, Relation::AtLeast, 0.0);
            }
            if base.value < 0.0 {
                guard(power, Relation::Equal, power.value.round());
            }
            if power.varies() || power.value < 0.0 {
                guard(base, Relation::Unequal, 0.0);
            }
        }
        _ => {}
    }
}

fn apply(function: Function, interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let arguments = interpreter.numbers(call.arguments, call.scope)?;
    value_at(function, &arguments, interpreter, call).map(Value::from)
}

fn ceiling(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let negative = -interpreter.number(&call.arguments[0], call.scope)?;
    Ok((-value_at(Function::Floor, &[negative], interpreter, call)?).into())
}

fn value_at(function: Function, arguments: &[Scalar], interpreter: &mut Interpreter, call: Call) -> Result<Scalar> {
    let result = Scalar::call(function, arguments);
    if interpreter.opening().is_some() {
        guard_arguments(function, arguments, interpreter, call);
        if matches!(function, Function::Floor | Function::Round)
            && let Some(whole) = interpreter.split_rounding(function, &arguments[0], result.value, call.form.span())
        {
            return Ok(whole);
        }
    }
    if result.value.is_finite() {
        return Ok(result);
    }
    let first = arguments[0].value;
    let refuse = |cause: &str, hint: &str| {
        Error::new(ErrorKind::Arithmetic, format!("{cause} {}", show_number(first))).hint(hint)
    };
    Err(match function {
        Function::Sqrt => refuse("there is no square root of the negative number", "a size before it may be too small"),
        Function::Asin | Function::Acos => refuse("no angle has a sine or cosine of", "it must be from -1 to 1"),
        Function::Tan => refuse("division by zero in the tangent of", "the tangent of a right angle is infinite"),
        Function::Mod if arguments[1].value == 0.0 => division_by_zero(&call.arguments[1]),
        Function::Expt if first == 0.0 => division_by_zero(&call.arguments[0]),
        Function::Expt if result.value.is_nan() => {
            refuse("there is no fractional power of the negative number", "use ABS")
        }
        _ => Error::too_large(),
    })
}
