//! The items of a structure that place pieces.

use std::sync::Arc;

use crate::algebra::{Scalar, floor};
use crate::knowledge::interpret::{Builder, Call, Cause, Interpreter, Relation, Word};
use crate::knowledge::limits;
use crate::knowledge::model::{Mark, Value};
use crate::syntax::{ErrorKind, Form, Result, Symbol};

pub const WORDS: &[Word] = &[
    Word::new(
        "(STACK item...)",
        "Pieces end to end along their axes, up +Z. A rotation bends the stack, and a TRANSLATE leaves a gap.",
    )
    .builds(|builder, call| builder.stack(call.arguments, call.scope))
    .reserved()
    .example("(MAKE A (STACK (CUBE) (ROTATE Y 90) (CYLINDER (LENGTH 3) (DIAMETER 1))))\n(POSITION A TOP)", "(3 0 1)"),
    Word::new("(BY piece point)", "A piece, placed so that one of its own points lies on the cursor.")
        .builds(|builder, call| builder.by(&call.arguments[0], &call.arguments[1], call.scope))
        .reserved()
        .example("(MAKE A (BY (CUBE (LENGTH 2)) CENTER))\n(BOUNDS A)", "((-1 -1 -1) (1 1 1))"),
    Word::new("(AGAINST direction piece [part])", "A piece, moved so that its box touches that of a part, or of all that is placed so far, on one side. It is centred there, and at a side it stands on the same level.")
        .builds(|builder, call| builder.against(call))
        .example("(MAKE A (CUBE (LENGTH 4)) (AGAINST X (SPHERE (DIAMETER 2))))\n(POSITION A.SPHERE)", "(3 0 0)"),
    Word::new("(PART name item...)", "A named object within this one, built as MAKE builds one.")
        .builds(|builder, call| {
            builder.part(
                call.arguments[0].expect_name("a name for the part, without dots")?,
                &call.arguments[1..],
                call.form,
                call.scope,
            )
        })
        .reserved()
        .example("(MAKE A (PART LID (TRANSLATE Z 5) (CUBE)))\n(POSITION A.LID)", "(0 0 5)"),
    Word::new(
        "(REPEAT (name from to [step]) item...) | (REPEAT (name list) item...)",
        "The items once for each number or each item of the list, each time from the same cursor. In a STACK the passes follow one another. At the top level, it also repeats commands.",
    )
    .builds(repeat)
    .evaluates(repeat_commands)
    .reserved()
    .example("(MAKE FENCE (REPEAT (I 0 4) (TRANSLATE X (* I 2)) (CUBE)))\n(POSITION FENCE.CUBE.5)", "(8 0 0)"),
    Word::new(
        "(HOLE item...)",
        "Cuts its pieces from all that this object has placed so far. A hole that is flush with a face goes through.",
    )
    .builds(|builder, call| builder.boolean(Mark::Hole, call))
    .reserved()
    .example("(MAKE NUT (CUBE) (HOLE (CYLINDER (LENGTH 1) (DIAMETER .5))))\n(GENUS NUT)", "1"),
    Word::new(
        "(INTERSECT item...)",
        "Keeps only what is within its pieces, of all that this object has placed so far.",
    )
    .builds(|builder, call| builder.boolean(Mark::Intersect, call))
    .reserved()
    .example("(MAKE HALF (CUBE) (TRANSLATE Z .5) (INTERSECT (HALFSPACE)))\n(SIZE HALF)", "(1 1 0.5)"),
    Word::new("(HULL item...)", "A piece: the convex hull of its pieces.")
        .builds(|builder, call| builder.boolean(Mark::Hull, call))
        .reserved()
        .example("(VOLUME (HULL (CUBE) (TRANSLATE X 3) (CUBE)))", "4"),
    Word::new("(GHOST item...)", "Construction geometry: it can be attached to, but has no substance.")
        .builds(|builder, call| builder.ghost(call.arguments, call.scope))
        .reserved()
        .example(
            "(MAKE A (GHOST (PART GUIDE (CUBE (LENGTH 9)))) (ATTACH GUIDE TOP) (CUBE))\n(BOUNDS A)",
            "((-0.5 -0.5 9) (0.5 0.5 10))",
        ),
];

/// The values that a loop's variable takes.
pub struct Passes {
    pub name: Symbol,
    pub count: usize,
    from: Scalar,
    to: Scalar,
    step: Scalar,
    /// If a list is given, the range only counts through it.
    listed: Option<Arc<[Value]>>,
}

impl Passes {
    /// From `(name from to [step])` or `(name list)`, with how many steps the range is long.
    pub fn read(interpreter: &mut Interpreter, header: &Form, call: Call) -> Result<(Self, Scalar)> {
        let shape = "(name from to [step]) or (name list)";
        let (name, forms) = header.expect_entry(shape)?;
        let (ends, listed) = match forms {
            [list] => {
                let listed =
                    interpreter.list(list, call.scope).map_err(|error| error.hint(format!("write {shape}")))?;
                (vec![1.0.into(), (listed.len() as f64).into()], Some(listed))
            }
            _ => (interpreter.numbers(forms, call.scope)?, None),
        };
        let (from, to, step) = match ends.as_slice() {
            [from, to] => (from.clone(), to.clone(), Scalar::from(1.0)),
            [from, to, step] => (from.clone(), to.clone(), step.clone()),
            _ => return Err(header.expected(shape)),
        };
        interpreter.guard_domain(&step, Relation::Unequal, 0.0, header.span());
        if step.value == 0.0 {
            return Err(header
                .error(ErrorKind::Value, format!("the step of {} is zero, so it would never end", call.name))
                .hint("give a step that moves"));
        }
        let steps = (&to - &from) / &step;
        let count = (floor(steps.value) + 1.0).max(0.0);
        if count > limits::PASSES as f64 {
            return Err(
                limits::exceeded(&format!("{} has too many passes", call.name), limits::PASSES).at(header.span())
            );
        }
        Ok((Self { name, count: count as usize, from, to, step, listed }, steps))
    }

    /// Notes that a formula holds only while the range takes this many steps.
    pub fn guard(&self, interpreter: &mut Interpreter, steps: &Scalar, header: &Form) {
        let count = self.count as f64;
        if self.count > 0 {
            interpreter.guard(&(steps + 1.0), Relation::AtLeast, &count.into(), Cause::Count, header.span());
        }
        interpreter.guard(&(steps + 1.0), Relation::Less, &(count + 1.0).into(), Cause::Count, header.span());
    }

    pub fn value(&self, pass: usize) -> Value {
        let listed = self.listed.as_ref().and_then(|items| items.get(pass));
        listed.cloned().unwrap_or_else(|| (&self.from + &self.step * pass as f64).into())
    }
}

fn repeat_commands(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let (passes, _) = Passes::read(interpreter, &call.arguments[0], call)?;
    (0..passes.count).try_fold(Value::nil(), |_, pass| {
        interpreter.evaluate_body(&call.arguments[1..], &call.scope.with(passes.name, passes.value(pass)))
    })
}

fn repeat(builder: &mut Builder, call: Call) -> Result<()> {
    let (header, items) = (&call.arguments[0], &call.arguments[1..]);
    let (passes, steps) = Passes::read(builder.interpreter, header, call)?;
    if steps.varies() && builder.any_pass([&passes.from, &passes.to], call, passes.name)? {
        return Ok(());
    }
    builder.contained(|builder| {
        builder.decide(call.form, |interpreter| passes.guard(interpreter, &steps, header));
        (0..passes.count).try_for_each(|pass| {
            builder.interpreter.tick()?;
            let scope = call.scope.with(passes.name, passes.value(pass));
            if builder.is_stacking() {
                builder.items(items, &scope)
            } else {
                builder.nested(|builder| builder.items(items, &scope))
            }
        })
    })
}
