//! SOLVE's equations, put to the solver as formulas where there are any and as measurements where there are none.

use super::ranges::rough;
use super::supposition::{Knob, as_values, supposing};
use crate::algebra::numeric::{Equations, SoughtValue, Tape, solve};
use crate::algebra::{Expr, Scalar};
use crate::knowledge::interpret::{Call, Goal, Interpreter, Scope, sides_of};
use crate::knowledge::limits;
use crate::syntax::{Error, ErrorKind, Form, Result, listing};

const STARTS_WITH_FORMULAS: u32 = 200;
const STARTS_BY_MEASURING: u32 = 10;
/// How nearly the built model must meet each equation, relative to its size.
const MET: f64 = 1e-7;

/// The two sides of each equation; one between points counts as three.
type Sides = Vec<[Scalar; 2]>;

struct System<'a, 's> {
    interpreter: &'a mut Interpreter<'s>,
    call: Call<'a>,
    knobs: &'a [Knob],
    sizes: Vec<f64>,
    /// Of each left side less its right.
    tapes: Option<Vec<Tape>>,
    builds: usize,
    /// Why the model could not be built with values that met the formulas.
    refusal: Option<Error>,
}

/// The sides, and how large each equation's numbers are.
fn evaluate(interpreter: &mut Interpreter, equations: &[Form], scope: &Scope) -> Result<(Sides, Vec<f64>)> {
    let (mut sides, mut sizes) = (Vec::new(), Vec::new());
    for equation in equations {
        let [left, right] = sides_of(equation)?;
        let mut side = |form: &Form| match form.list() {
            Some([_, _, _]) if interpreter.is_tuple(form, scope) => {
                interpreter.point(form, scope).map(|point| point.0.into())
            }
            _ => interpreter.coordinates(form, scope),
        };
        let (left, right): (Vec<Scalar>, Vec<Scalar>) = (side(left)?, side(right)?);
        if left.len() != right.len() {
            return Err(equation
                .error(ErrorKind::Value, "this compares a point with a number")
                .hint("take one coordinate, as in (Z ...)"));
        }
        // A side that is wanted, such as a mass of 1 where it is now 1000, says best how close is close.
        let magnitudes = [&left, &right].map(|side| side.iter().map(|each| each.value.abs()).fold(0.0, f64::max));
        let most = magnitudes[0].max(magnitudes[1]);
        let size = magnitudes.into_iter().filter(|size| *size > 1e-4 * most && *size > 1e-9).reduce(f64::min);
        sizes.extend(left.iter().map(|_| size.unwrap_or(1.0)));
        sides.extend(left.into_iter().zip(right).map(<[Scalar; 2]>::from));
    }
    Ok((sides, sizes))
}

impl System<'_, '_> {
    /// None where the model cannot be built.
    fn measured(&mut self, at: &[f64]) -> Result<Option<Sides>> {
        let equations = &self.call.arguments[1..];
        match supposing(self.interpreter, self.knobs, &as_values(at), self.call, |interpreter, scope| {
            evaluate(interpreter, equations, scope)
        }) {
            Ok((sides, _)) => Ok(Some(sides).filter(|sides| sides.len() == self.sizes.len())),
            Err(error) if error.kind() == ErrorKind::Interrupted => Err(error),
            Err(error) => {
                self.refusal = Some(error);
                Ok(None)
            }
        }
    }

    fn scaled(&self, misses: impl Iterator<Item = f64>) -> Option<Vec<f64>> {
        misses.zip(&self.sizes).map(|(miss, size)| Some(miss / size).filter(|miss| miss.is_finite())).collect()
    }

    fn measured_misses(&mut self, at: &[f64]) -> Result<Option<Vec<f64>>> {
        Ok(self.measured(at)?.and_then(|sides| self.scaled(sides.iter().map(|[left, right]| left.value - right.value))))
    }

    /// The formulas, if they hold everywhere.
    fn compile(&mut self, present: &[f64]) -> Result<Option<Vec<Tape>>> {
        let (knobs, equations) = (self.knobs, &self.call.arguments[1..]);
        supposing(self.interpreter, knobs, &as_values(present), self.call, |interpreter, scope| {
            let goal = Goal::Sought {
                places: knobs.iter().map(|knob| knob.place.span().clone()).collect(),
                names_others: false,
            };
            let ((sides, _), derivation) =
                interpreter.derive(goal, scope, |interpreter, scope| evaluate(interpreter, equations, scope))?;
            let misses: Vec<Expr> = sides.iter().map(|[left, right]| (left - right).expr()).collect();
            let unknowns = &derivation.unknowns;
            let holds = derivation.guards().next().is_none()
                && derivation.assumptions.is_empty()
                && derivation.numbers_only.is_empty()
                && unknowns.measure_in(&misses).is_none();
            let variables = unknowns.all_sought(knobs.len());
            Ok(holds.then(|| misses.iter().map(|miss| Tape::new(miss, &variables, unknowns)).collect()))
        })
    }

    fn no_solution(&mut self, sought: &[SoughtValue], nearest: Option<&[f64]>) -> Result<Error> {
        let ranged = self.knobs.iter().zip(sought).filter(|(_, each)| each.allowed.width().is_finite());
        let ranges: Vec<String> = ranged
            .map(|(knob, each)| {
                format!("{} from {} to {}", knob.path, rough(each.allowed.low), rough(each.allowed.high))
            })
            .collect();
        let mut message = if ranges.is_empty() {
            "no solution was found".to_owned()
        } else {
            format!("no solution was found with {}", listing(ranges))
        };
        if self.builds >= limits::SOLVER_BUILDS {
            message += &format!(" in {} builds of the model", limits::SOLVER_BUILDS);
        }
        let refusal = self
            .refusal
            .take()
            .map(|refusal| format!("some values that were tried cannot be built: {}", refusal.message()));
        let sides = nearest.map(|nearest| self.measured(nearest)).transpose()?.flatten();
        if let (Some(nearest), Some(sides)) = (nearest, sides) {
            let settings =
                self.knobs.iter().zip(nearest).map(|(knob, value)| format!("{} = {}", knob.path, rough(*value)));
            let results = sides.iter().map(|[left, right]| format!("{} for {}", rough(left.value), rough(right.value)));
            message += &format!("; the nearest miss is {}, which gives {}", listing(settings), listing(results));
        }
        Ok(self
            .call
            .form
            .error(ErrorKind::Value, message)
            .or_hint(refusal)
            .hint("widen a range, or let another dimension change too"))
    }
}

impl Equations for System<'_, '_> {
    fn misses(&mut self, at: &[f64]) -> Result<Option<Vec<f64>>> {
        self.interpreter.poll("solving", None)?;
        match &self.tapes {
            Some(tapes) => Ok(self.scaled(tapes.iter().map(|tape| tape.value(at)))),
            None if self.builds >= limits::SOLVER_BUILDS => Ok(None),
            None => {
                self.builds += 1;
                self.measured_misses(at)
            }
        }
    }

    fn gradients(&mut self, at: &[f64]) -> Option<Vec<Vec<f64>>> {
        let row = |(tape, size): (&Tape, &f64)| {
            tape.gradient(at).into_iter().map(|slope| Some(slope / size).filter(|slope| slope.is_finite())).collect()
        };
        self.tapes.as_ref()?.iter().zip(&self.sizes).map(row).collect()
    }

    fn accepts(&mut self, at: &[f64]) -> Result<bool> {
        Ok(self.measured_misses(at)?.is_some_and(|misses| misses.iter().all(|miss| miss.abs() <= MET)))
    }
}

/// The dimensions of a SOLVE, and their values.
pub fn solution(interpreter: &mut Interpreter, call: Call) -> Result<(Vec<Knob>, Vec<f64>)> {
    let header = &call.arguments[0];
    let knobs = Knob::read_all(interpreter, header.list().unwrap_or(std::slice::from_ref(header)), call)?;
    if knobs.is_empty() {
        return Err(header.expected("the dimensions to solve for, such as (S.LENGTH)"));
    }
    let sought: Vec<SoughtValue> = knobs
        .iter()
        .map(|knob| {
            knob.present_and_limits(interpreter, call.scope).map(|(present, allowed)| SoughtValue { present, allowed })
        })
        .collect::<Result<_>>()?;
    let (_, sizes) = evaluate(interpreter, &call.arguments[1..], call.scope)?;
    let mut system = System { interpreter, call, knobs: &knobs, sizes, tapes: None, builds: 0, refusal: None };
    system.tapes = system.compile(&sought.iter().map(|each| each.present).collect::<Vec<_>>())?;
    let starts = if system.tapes.is_some() { STARTS_WITH_FORMULAS } else { STARTS_BY_MEASURING };
    let outcome = match solve(&sought, &mut system, starts)? {
        Some(outcome) if outcome.is_solution => outcome,
        other => return Err(system.no_solution(&sought, other.as_ref().map(|miss| miss.values.as_slice()))?),
    };
    if outcome.freedom > 0 {
        let message = format!(
            "there are too few equations: they settle {} of the {} dimensions, so this is only the nearest solution",
            knobs.len() - outcome.freedom,
            knobs.len()
        );
        interpreter.remark(
            Error::warning(message).at(call.form.span()).hint("add an equation, or solve for fewer dimensions"),
        );
    }
    Ok((knobs, outcome.values))
}
