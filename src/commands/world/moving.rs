//! The words about motion, and FIRST-CLASH.

use super::ending::{Ending, roundest};
use super::planning::plan;
use super::rebuilt::first_clash_by_building;
use super::rig::rigging;
use crate::algebra::numeric::Interval;
use crate::commands::ranges::rough;
use crate::commands::supposition::{Knob, supposing};
use crate::knowledge::interpret::{Call, Interpreter, Word};
use crate::knowledge::model::Value;
use crate::solid::{SolidError, Work};
use crate::syntax::{Datum, Error, ErrorKind, Result};
use crate::world::{Mechanism, Stop};

pub const WORDS: &[Word] = &[
    Word::new("(FIRST-CLASH dimension from to x...)", "The value at which bodies first overlap as a dimension moves, or NIL. If objects are named, only their bodies count. It changes nothing.")
        .commands(first_clash)
        .example("(PUTPROPS RAM DIMENSIONS ((D 0)) STRUCTURE (((TRANSLATE X 8) (PART STOP (CUBE))) (JOINT (TRANSLATE X D)) (PART HEAD (CUBE))))\n(MAKE R (RAM))\n(FIRST-CLASH R.D 0 20)", "7 ; R.HEAD meets R.STOP"),
    Word::new("(PLAN name point) | (PLAN (dimension value) more...)", "A way with no clash, for a component's origin to a point or for joints to values; a last (SEED n) varies the latter. It is a record POINTS, LENGTH, MOVES, and moves nothing.")
        .commands(plan)
        .example("(PLACE WALL (BRICK (WIDTH 1) (DEPTH 5) (LENGTH 20)))\n(PLACE BOX (TRANSLATE -5 0 9) (CUBE))\n(GET (PLAN BOX (5 0 9)) 'LENGTH)", "12"),
];

fn search(mechanism: &Mechanism, from: f64, to: f64, work: &Work) -> Result<Ending, SolidError> {
    if let Some((pair, _)) = mechanism.clash_at(&[from], work)? {
        return Ok(Ending::Overlap(mechanism.names(pair).map(str::to_owned)));
    }
    Ok(match mechanism.first_stop(&[from], &[to], work)? {
        None => Ending::Clear,
        Some(Stop::Undefined(share)) => Ending::Undefined(from + (to - from) * share),
        Some(Stop::Clash(share, pair)) => {
            let value = from + (to - from) * mechanism.last_clear(&[from], &[to], share, pair);
            Ending::Meeting(
                roundest(value, (to - from).abs(), |round| mechanism.is_clear_at(&[round])),
                mechanism.names(pair).map(str::to_owned),
            )
        }
    })
}

fn first_clash(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let knobs = [Knob::read(interpreter, &call.arguments[0], call)?];
    let (from, to, path) = (
        interpreter.number(&call.arguments[1], call.scope)?.value,
        interpreter.number(&call.arguments[2], call.scope)?.value,
        knobs[0].path,
    );
    interpreter.number(&knobs[0].place, call.scope)?;
    let chosen = call.arguments[3..]
        .iter()
        .map(|form| interpreter.object(form, call.scope).map(|object| object.path()))
        .collect::<Result<Vec<_>>>()?;
    let counts = |name: &str| {
        chosen.is_empty()
            || chosen
                .iter()
                .any(|path| name.strip_prefix(path).is_some_and(|rest| rest.is_empty() || rest.starts_with('.')))
    };
    let ending = match rigging(interpreter, &knobs, [&[from], &[to]], &[Interval::from(from).hull(to.into())], call)? {
        Ok(mut rigging) => {
            rigging.parts.retain(|part| counts(&part.name));
            let mechanism = rigging.into_mechanism();
            if !mechanism.has_relative_motion() {
                let note = Error::note(format!("{path} moves no body relative to another, so nothing can clash"));
                interpreter.remark(
                    note.at(call.form.span())
                        .hint("the bodies must be parts of one assembly, or be in the world and in its ISET"),
                );
            }
            interpreter.working_on(path.as_str(), true, move |work| search(&mechanism, from, to, work))?
        }
        Err(reason) => first_clash_by_building(interpreter, &knobs, [from, to], &counts, &reason, call)?,
    };
    let (value, comment) = match ending {
        // Where nothing is in the way, the far end may still be one that cannot be built.
        Ending::Clear => return supposing(interpreter, &knobs, &[to.into()], call, |_, _| Ok(Value::nil())),
        Ending::Meeting(value, [a, b]) => (value, format!("{a} meets {b}")),
        Ending::Overlap([a, b]) => (from, format!("{a} and {b} overlap from the start")),
        Ending::Undefined(value) => {
            let error = call.form.error(
                ErrorKind::Arithmetic,
                format!("the mechanism cannot go past {path} = {}: a formula has no value there", rough(value)),
            );
            return Err(error.hint("nothing clashes up to there; a loop may be unable to close"));
        }
    };
    supposing(interpreter, &knobs, &[value.into()], call, |_, _| Ok(()))?;
    interpreter.present(format!("{} ; {comment}", Datum::Number(value)));
    Ok(value.into())
}
