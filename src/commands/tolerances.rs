//! Tolerance stack-ups: what each variation contributes, and how the answer is distributed.

use super::ranges::{Coordinates, failure_at, ranges, remark_on, rough, span_of, survey};
use super::sampling::{Tally, sample};
use crate::algebra::numeric::{Condition, Random, Space, Tape};
use crate::algebra::{Expr, Scalar, Variable};
use crate::knowledge::interpret::{Call, Interpreter, Opening, Point, Spread, Word};
use crate::knowledge::limits;
use crate::knowledge::model::Value;
use crate::knowledge::survey::{Branch, Survey};
use crate::syntax::{Error, ErrorKind, Result, columns, round_to_digits};

const USUAL_SAMPLES: usize = 100_000;
const USUAL_BUILT_SAMPLES: usize = 200;
const CONTRIBUTORS_SHOWN: usize = 10;
/// The step of a finite difference, as a fraction of a variation's range.
const STEP: f64 = 1e-4;

pub const WORDS: &[Word] = &[
    Word::new("(RSS expression)", "The root-sum-square half-width: each variation's half-width times its slope at the nominal.")
        .evaluates(rss)
        .example("(RSS (+ (TOLERANCE 10 .3) (TOLERANCE 5 .4)))", "0.5"),
    Word::new("(SPREAD expression [samples [seed]])", "A record of MEAN, DEVIATION, LOW and HIGH over samples. A TOLERANCE is normal at ±3σ, and the rest are uniform.")
        .evaluates(spread)
        .example("(ROUND (GET (SPREAD (TOLERANCE 10 3) 5000) 'DEVIATION))", "1"),
    Word::new("(STACK-UP expression [samples [seed]])", "RANGE, RSS and SPREAD in one report, with what each variation contributes.")
        .evaluates(stack_up)
        .example("(GET (STACK-UP (- (TOLERANCE 10 .3) (TOLERANCE 5 .4))) 'RANGE)", "(4.3 5.7)"),
];

/// One number, and every branch that it can take.
struct Study<'a> {
    call: Call<'a>,
    survey: Survey<Coordinates>,
    nominal: Scalar,
}

struct Contributor {
    name: String,
    spread: Spread,
    /// How far the answer moves, to first order, when it moves by half its range.
    effect: f64,
}

/// A branch as tapes: the tests of whether a sample is in it, and the answer if it has one.
struct Compiled<'a> {
    tests: Vec<(Tape, &'a Condition, Tape)>,
    answer: Option<Tape>,
}

impl<'a> Study<'a> {
    fn new(interpreter: &mut Interpreter, call: Call<'a>) -> Result<Self> {
        let survey = survey(interpreter, call)?;
        let answers = || survey.branches.iter().filter_map(|branch| branch.trial.outcome.as_ref().ok());
        let Some(nominal) =
            answers().next().filter(|_| answers().all(|answer| answer.len() == 1)).map(|answer| answer[0].clone())
        else {
            let error = call.arguments[0].error(ErrorKind::Value, format!("{} takes a number, not a point", call.name));
            return Err(error.hint("ask for one coordinate, as in (Z ...), or for a DISTANCE"));
        };
        Ok(Self { call, survey, nominal })
    }

    /// The answer at a point, from the model itself.
    fn built_at(&mut self, interpreter: &mut Interpreter, point: Point) -> Result<f64> {
        let (opening, form) = (Opening { point: point.clone(), ..Opening::default() }, &self.call.arguments[0]);
        let trial = interpreter.trial(opening, &mut self.survey.unknowns, self.call.scope, |interpreter, scope| {
            interpreter.coordinates(form, scope)
        })?;
        let branch = Branch { conditions: Vec::new(), point, trial };
        branch
            .trial
            .outcome
            .as_ref()
            .map(|answer| answer[0].value)
            .map_err(|error| failure_at(error, &branch, &self.survey).hint("VERIFY finds such designs"))
    }

    fn variations(&self) -> Vec<(Variable, Spread)> {
        self.survey.unknowns.variations().map(|(variable, spread)| (variable, spread.clone())).collect()
    }

    /// The greatest first.
    fn contributors(&mut self, interpreter: &mut Interpreter) -> Result<Vec<Contributor>> {
        let (variations, formula) = (self.variations(), self.nominal.expr());
        let (variables, nominals): (Vec<_>, Vec<_>) =
            variations.iter().map(|(variable, spread)| (*variable, spread.nominal)).unzip();
        let slopes = if self.survey.unknowns.measure_in([&formula]).is_some() {
            let slope = |(variable, spread): &(Variable, Spread)| {
                let [low, high] =
                    [-STEP, STEP].map(|step| spread.range.nearest(spread.nominal + step * spread.range.width()));
                let mut at = |value| self.built_at(interpreter, Point::from_iter([(*variable, value)]));
                Ok((at(high)? - at(low)?) / (high - low))
            };
            variations.iter().map(slope).collect::<Result<_>>()?
        } else {
            Tape::new(&formula, &variables, &self.survey.unknowns).gradient(&nominals)
        };
        let mut contributors = Vec::new();
        for ((variable, spread), slope) in variations.into_iter().zip(slopes) {
            let name = self
                .survey
                .unknowns
                .get(variable)
                .and_then(|unknown| unknown.label.as_str())
                .unwrap_or_default()
                .to_owned();
            let effect = slope * spread.range.width() / 2.0;
            if !effect.is_finite() {
                let error = Error::new(ErrorKind::Arithmetic, format!("this has no slope by {name} at the nominal"));
                return Err(error.at(&spread.span).hint("RANGE and SPREAD need none"));
            }
            contributors.extend((effect.abs() > 1e-13 * self.nominal.value.abs()).then_some(Contributor {
                name,
                spread,
                effect,
            }));
        }
        contributors.sort_by(|a, b| round_to_digits(b.effect.abs(), 9).total_cmp(&round_to_digits(a.effect.abs(), 9)));
        Ok(contributors)
    }

    fn note_curvature(&self, interpreter: &mut Interpreter) {
        let is_straight = self.nominal.expr().is_linear()
            && self
                .nominal
                .expr()
                .variables()
                .into_iter()
                .all(|variable| self.survey.unknowns.spread(variable).is_some());
        if !is_straight || self.survey.branches.len() > 1 || !self.survey.gaps.is_empty() {
            interpreter.remark(
                Error::note("the RSS is an estimate from the slopes at the nominal, and these change within the range")
                    .hint("SPREAD does not rest on slopes"),
            );
        }
    }

    /// The samples, and their seed.
    fn sampled(&mut self, interpreter: &mut Interpreter) -> Result<(Tally, u64)> {
        let formulas: Vec<Expr> = self
            .survey
            .branches
            .iter()
            .flat_map(|branch| branch.trial.outcome.iter().flatten())
            .map(Scalar::expr)
            .collect();
        let has_formulas = self.survey.gaps.is_empty() && self.survey.unknowns.measure_in(&formulas).is_none();
        let (usual, most) =
            if has_formulas { (USUAL_SAMPLES, limits::SAMPLES) } else { (USUAL_BUILT_SAMPLES, limits::BUILT_SAMPLES) };
        let mut whole = |index: usize| {
            self.call.arguments.get(index).map(|form| interpreter.whole_number(form, self.call.scope)).transpose()
        };
        let (count, seed) = (whole(1)?.unwrap_or(usual as i64), whole(2)?.unwrap_or(1).cast_unsigned());
        let count = usize::try_from(count).ok().filter(|count| (2..=most).contains(count)).ok_or_else(|| {
            let hint = if has_formulas {
                "a hundred thousand is usually plenty"
            } else {
                "there is no formula for this, so the model is built for each"
            };
            Error::new(ErrorKind::Limit, format!("{} takes from 2 to {most} samples here", self.call.name)).hint(hint)
        })?;
        let (mut random, mut tally) = (Random::new(seed), Tally::default());
        if has_formulas {
            self.sample_formulas(interpreter, &formulas, count, &mut random, &mut tally)?;
            remark_on(interpreter, &self.survey);
        }
        for index in (0..count).filter(|_| !has_formulas) {
            interpreter.poll("sampling", Some(index as f64 / count as f64))?;
            let point = self
                .survey
                .unknowns
                .variations()
                .map(|(variable, spread)| (variable, sample(&mut random, spread)))
                .collect();
            tally.add(self.built_at(interpreter, point)?);
        }
        if tally.count == 0 {
            return Err(Error::new(ErrorKind::Value, "none of the samples can be built").hint("VERIFY says why"));
        }
        Ok((tally, seed))
    }

    fn sample_formulas(
        &self,
        interpreter: &mut Interpreter,
        formulas: &[Expr],
        count: usize,
        random: &mut Random,
        tally: &mut Tally,
    ) -> Result<()> {
        let Survey { unknowns, branches, .. } = &self.survey;
        let tested = branches.iter().flat_map(|branch| &branch.conditions).flat_map(|each| [&each.left, &each.right]);
        let variables = unknowns.free_variables(formulas.iter().chain(tested));
        let spreads: Vec<&Spread> = variables.iter().filter_map(|variable| unknowns.spread(*variable)).collect();
        let tape = |expr: &Expr| Tape::new(expr, &variables, unknowns);
        let compiled: Vec<Compiled> = (branches.iter())
            .map(|branch| Compiled {
                tests: branch.conditions.iter().map(|each| (tape(&each.left), each, tape(&each.right))).collect(),
                answer: branch.trial.outcome.as_ref().ok().map(|answer| tape(&answer[0].expr())),
            })
            .collect();
        let (mut at, mut room) = (vec![0.0; variables.len()], Vec::new());
        for index in 0..count {
            if index % 256 == 0 {
                interpreter.poll("sampling", Some(index as f64 / count as f64))?;
            }
            at.iter_mut().zip(&spreads).for_each(|(value, spread)| *value = sample(random, spread));
            let mut passes = |(left, test, right): &(Tape, &Condition, Tape)| {
                test.relation.holds(left.value_using(&at, &mut room), right.value_using(&at, &mut room))
            };
            let answer = compiled
                .iter()
                .find(|branch| branch.tests.iter().all(&mut passes))
                .and_then(|branch| branch.answer.as_ref());
            answer
                .map(|answer| answer.value_using(&at, &mut room))
                .filter(|value| value.is_finite())
                .into_iter()
                .for_each(|value| tally.add(value));
        }
        Ok(())
    }
}

fn root_sum_square(contributors: &[Contributor]) -> f64 {
    round_to_digits(contributors.iter().map(|each| each.effect.powi(2)).sum::<f64>().sqrt(), 13) + 0.0
}

impl Contributor {
    fn slope(&self) -> f64 {
        self.effect / (self.spread.written.width() / 2.0).max(f64::MIN_POSITIVE)
    }

    fn share(&self, total: f64) -> f64 {
        (self.effect / total).powi(2)
    }
}

fn table_of(contributors: &[Contributor]) -> String {
    let total = root_sum_square(contributors);
    let row = |each: &Contributor| {
        let range = format!("{} to {}", rough(each.spread.written.low), rough(each.spread.written.high));
        vec![
            each.name.clone(),
            range,
            rough(round_to_digits(each.slope(), 4)),
            format!("{:5.1}%", 100.0 * each.share(total)),
        ]
    };
    let (shown, rest) = contributors.split_at(contributors.len().min(CONTRIBUTORS_SHOWN));
    let mut rows = vec![["contributor", "range", "slope", " share"].map(str::to_owned).to_vec()];
    rows.extend(shown.iter().map(row));
    let left = format!("{:5.1}%", 100.0 * rest.iter().map(|each| each.share(total)).sum::<f64>());
    rows.extend((!rest.is_empty()).then(|| vec![format!("{} more", rest.len()), String::new(), String::new(), left]));
    if shown.is_empty() { "no variation has a slope here".to_owned() } else { columns(&rows) }
}

fn summary_of(tally: &Tally, seed: u64) -> String {
    format!(
        "mean {}, deviation {}, {} in {} samples (seed {seed})",
        rough(tally.mean),
        rough(round_to_digits(tally.deviation(), 4)),
        span_of(tally.range),
        tally.count
    )
}

/// A heading, a histogram, and the contributors.
fn present(interpreter: &mut Interpreter, heading: String, tally: &Tally, contributors: Option<&[Contributor]>) {
    let histogram = columns(&tally.histogram(if interpreter.session.screen.unicode { "█" } else { "#" }));
    let parts = [heading, histogram, contributors.map(table_of).unwrap_or_default()];
    interpreter.present(parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n\n"));
}

fn fields_of(tally: &Tally, seed: u64) -> impl Iterator<Item = (&'static str, Value)> {
    let numbers = [
        tally.mean,
        tally.deviation(),
        tally.range.low,
        tally.range.high,
        tally.count as f64,
        seed.cast_signed() as f64,
    ];
    ["mean", "deviation", "low", "high", "samples", "seed"].into_iter().zip(numbers.map(Value::from))
}

fn rss(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let mut study = Study::new(interpreter, call)?;
    let contributors = study.contributors(interpreter)?;
    study.note_curvature(interpreter);
    Ok(root_sum_square(&contributors).into())
}

fn spread(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let mut study = Study::new(interpreter, call)?;
    let (tally, seed) = study.sampled(interpreter)?;
    let contributors = study.contributors(interpreter).ok();
    present(interpreter, summary_of(&tally, seed), &tally, contributors.as_deref());
    Ok(Value::record(fields_of(&tally, seed)))
}

fn stack_up(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let mut study = Study::new(interpreter, call)?;
    let (worst, contributors) = (ranges(interpreter, &study.survey)?[0], study.contributors(interpreter)?);
    let ((tally, seed), total) = (study.sampled(interpreter)?, root_sum_square(&contributors));
    study.note_curvature(interpreter);
    // A tolerance that is lopsided is centred on the middle of its range, not on its nominal.
    let shift = |each: &Contributor| {
        each.effect * (each.spread.range.middle() - each.spread.nominal) * 2.0 / each.spread.range.width()
    };
    let centre = study.nominal.value + contributors.iter().map(shift).sum::<f64>();
    let lines = [
        ("nominal", rough(study.nominal.value)),
        ("worst case", span_of(worst)),
        ("RSS", format!("{} ± {}", rough(centre), rough(round_to_digits(total, 4)))),
        ("sampled", summary_of(&tally, seed)),
    ];
    present(interpreter, columns(&lines.map(|(name, text)| vec![name.to_owned(), text])), &tally, Some(&contributors));
    let contributor = |each: &Contributor| {
        Value::record([
            ("path", each.name.as_str().into()),
            ("slope", each.slope().into()),
            ("share", each.share(total).into()),
        ])
    };
    let fields = [
        ("nominal", study.nominal.value.into()),
        ("range", Value::from_iter([worst.low, worst.high])),
        ("rss", total.into()),
    ];
    Ok(Value::record(
        fields
            .into_iter()
            .chain(fields_of(&tally, seed))
            .chain([("contributors", contributors.iter().map(contributor).collect())]),
    ))
}
