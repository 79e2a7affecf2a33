//! VERIFY: that every design in a family can be built, or one that cannot.

use rustc_hash::FxHashSet;

use crate::algebra::numeric::Random;
use crate::knowledge::interpret::{Call, Head, Interpreter, Opening, Scope, Word};
use crate::knowledge::model::{Instance, Value};
use crate::knowledge::survey::{Branch, Survey};

use crate::syntax::{Error, ErrorKind, Form, Kind, Result, Symbol, round_to_digits, symbol};

/// How many corners of the ranges are tried, for faults that no formula shows.
const CORNERS: usize = 12;

pub const WORDS: &[Word] = &[
    Word::new("(VERIFY x)", "Whether every REQUIRE holds and no size is negative over all open variations. A record: VERDICT is PROVED, REFUTED with a WITNESS, or UNDECIDED.")
        .commands(|interpreter, call| {
            let verdict = verify(interpreter, &call.arguments[0], call.scope)?;
            interpreter.present(verdict.to_text());
            Ok(Value::record(verdict.fields()))
        })
        .example("(PUTPROPS PEG DIMENSIONS ((L (BETWEEN 1 9))) REQUIRE ((> L 1)))\n(GET (VERIFY (PEG)) 'WITNESS)", "(PEG (L 1))"),
    Word::new("(VERIFY-ALL)", "The same for each prototype that you have defined, as a list of records.")
        .commands(verify_all)
        .example("(PUTPROPS PEG DIMENSIONS ((L (BETWEEN 1 9))) REQUIRE ((> L 0)))\n(GET (NTH (VERIFY-ALL) 1) 'VERDICT)", "PROVED"),
];

enum Verdict {
    /// With the prototypes that the proof went through.
    Proved {
        variations: usize,
        used: Vec<Symbol>,
    },
    Refuted {
        witness: Option<Form>,
        reason: String,
    },
    Undecided {
        reason: String,
        used: Vec<Symbol>,
    },
}

/// The prototypes that a build is made of.
type Makeup = FxHashSet<Symbol>;

impl Verdict {
    fn name(&self) -> &'static str {
        match self {
            Self::Proved { .. } => "PROVED",
            Self::Refuted { .. } => "REFUTED",
            Self::Undecided { .. } => "UNDECIDED",
        }
    }

    fn fields(&self) -> Vec<(&'static str, Value)> {
        let mut fields = vec![("verdict", Symbol::new(self.name()).into())];
        if let Self::Refuted { witness, .. } = self {
            fields.push(("witness", witness.as_ref().map_or_else(Value::nil, Value::quoted)));
        }
        if let Self::Refuted { reason, .. } | Self::Undecided { reason, .. } = self {
            fields.push(("reason", reason.as_str().into()));
        }
        fields
    }

    fn to_text(&self) -> String {
        let detail = match self {
            Self::Proved { variations: 0, .. } => ": it has no open variation".to_owned(),
            Self::Proved { variations, .. } => {
                format!(" over {variations} open variation{}", if *variations == 1 { "" } else { "s" })
            }
            Self::Refuted { witness: Some(witness), reason } => {
                format!(" by {}\n  {reason}", witness.to_source().one_line())
            }
            Self::Refuted { reason, .. } | Self::Undecided { reason, .. } => format!(": {reason}"),
        };
        format!("{}{detail}", self.name())
    }
}

fn makeup(top: &Instance) -> Makeup {
    let (mut pending, mut seen, mut found) = (vec![top], FxHashSet::default(), Makeup::default());
    while let Some(Instance { prototype, geometry, .. }) = pending.pop() {
        found.extend(&prototype.lineage);
        pending.extend(
            geometry
                .children
                .iter()
                .map(|child| &*child.instance)
                .filter(|part| seen.insert(std::ptr::from_ref(*part))),
        );
    }
    found
}

fn with_place(error: &Error) -> String {
    error.span().map_or_else(|| error.message().to_owned(), |span| format!("{} ({span})", error.message()))
}

fn has_failed(branch: &Branch<Makeup>) -> bool {
    branch.trial.outcome.is_err()
}

fn verify(interpreter: &mut Interpreter, form: &Form, scope: &Scope) -> Result<Verdict> {
    let build = |interpreter: &mut Interpreter, scope: &Scope| {
        let object = interpreter.object(form, scope)?;
        Ok(makeup(&*interpreter.build(&object)?))
    };
    // Letting one pass stand for a loop is far quicker, but a fault that it finds may not be a real one.
    let quick = Opening { verifies: true, abstracts_loops: true, ..Opening::default() };
    let exact = Opening { verifies: true, splits_rounding: true, ..Opening::default() };
    let is_in_doubt = |branch: &Branch<Makeup>| has_failed(branch) || branch.trial.misses_passes;
    let mut survey = Survey::of(interpreter, &quick, scope, &build, is_in_doubt)?;
    if !survey.gaps.is_empty() || survey.branches.iter().any(is_in_doubt) {
        survey = Survey::of(interpreter, &exact, scope, &build, has_failed)?;
    }
    survey.branches.iter().try_for_each(|branch| branch.trial.check_mode())?;
    let doubt = survey
        .gaps
        .first()
        .map(with_place)
        .or_else(|| survey.assumptions().first().map(|assumption| format!("it holds only while {assumption}")));
    let makeups = || survey.branches.iter().filter_map(|branch| branch.trial.outcome.as_ref().ok());
    let (used, variations) = (makeups().flatten().copied().collect(), survey.unknowns.variations().count());

    let mut random = Random::new(1);
    for corner in (0..CORNERS).filter(|_| variations > 0) {
        if survey.branches.last().is_some_and(has_failed) {
            break;
        }
        let mut is_low = || if corner < 2 { corner == 0 } else { random.uniform() < 0.5 };
        let point = survey
            .unknowns
            .variations()
            .map(|(variable, spread)| (variable, if is_low() { spread.range.low } else { spread.range.high }));
        let opening = Opening { point: point.collect(), ..exact.clone() };
        let trial = interpreter.trial(opening.clone(), &mut survey.unknowns, scope, build)?;
        survey.branches.push(Branch { conditions: Vec::new(), point: opening.point, trial });
    }
    let Some((branch, error)) = survey.first_failure() else {
        return Ok(match doubt {
            Some(reason) => Verdict::Undecided { reason, used },
            None => Verdict::Proved { variations, used },
        });
    };
    // A slip in the question is no property of the family.
    if branch.point.is_empty()
        && matches!(error.kind(), ErrorKind::Syntax | ErrorKind::Unknown | ErrorKind::Missing | ErrorKind::File)
    {
        return Err(error.clone());
    }
    let witness = witness(interpreter, form, branch, scope)?;
    let reason = match witness {
        Some(_) => with_place(error),
        None => format!("{}, where {}", with_place(error), branch.whereabouts(&survey.unknowns)),
    };
    Ok(Verdict::Refuted { witness, reason })
}

/// A form that fails as the branch does, once it has been seen to. A variation outside any dimension cannot be set.
fn witness(interpreter: &mut Interpreter, form: &Form, branch: &Branch<Makeup>, scope: &Scope) -> Result<Option<Form>> {
    let is_prototype = |name| matches!(interpreter.head(name, form, scope), Head::Prototype(_));
    let description = form
        .call()
        .or_else(|| Some((form.symbol().filter(|name| interpreter.state().instance(*name).is_none())?, &[][..])))
        .filter(|(name, _)| is_prototype(*name));
    let mut pins: Vec<(Symbol, f64)> = Vec::new();
    for (path, value) in branch.departures().filter_map(|choice| choice.dimension.as_ref()) {
        let path =
            Symbol::new(path.split_once('.').filter(|_| description.is_some()).map_or(path, |(_, relative)| relative));
        pins.extend(pins.iter().all(|(pinned, _)| *pinned != path).then_some((path, *value)));
    }
    for digits in [6, 9, 12, 17] {
        let number = |value: f64| form.derive(Kind::Number(round_to_digits(value, digits)));
        let candidate = match description {
            Some((name, modifiers)) => {
                let kept = modifiers
                    .iter()
                    .filter(|modifier| pins.iter().all(|(path, _)| modifier.head() != Some(*path)))
                    .cloned();
                form.derive_call(
                    name,
                    kept.chain(pins.iter().map(|(path, value)| form.derive_call(*path, [number(*value)]))),
                )
            }
            None if pins.is_empty() || form.symbol().is_none() => return Ok(None),
            None => form.derive_call(
                symbol!("SET"),
                pins.iter().flat_map(|(path, value)| [form.derive(Kind::Symbol(*path)), number(*value)]),
            ),
        };
        let wanted = branch.trial.outcome.as_ref().err().map(Error::kind);
        match interpreter.supposing(|interpreter| interpreter.perform(&candidate, scope).map(drop)) {
            Err(error) if error.kind() == ErrorKind::Interrupted => return Err(error),
            Err(error) if Some(error.kind()) == wanted => return Ok(Some(candidate)),
            _ => {}
        }
    }
    Ok(None)
}

/// A prototype that needs values, or its owner's dimensions, is proved as it is used in those that are proved.
fn verify_all(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let mut own: Vec<_> = interpreter
        .definitions(call.scope)
        .properties
        .values()
        .map(|properties| (properties.span.clone(), properties.name))
        .collect();
    own.sort_by_key(|(span, _)| (span.source.name.clone(), span.range.start));
    let mut verdicts = Vec::new();
    for (span, name) in own {
        let form = Form::new(Kind::Symbol(name), span).derive_call(name, []);
        verdicts.push(match verify(interpreter, &form, call.scope) {
            Err(error) if error.kind() == ErrorKind::Interrupted => return Err(error),
            verdict => (name, verdict),
        });
    }
    let user_of = |part: Symbol| {
        verdicts
            .iter()
            .find(|(_, verdict)| matches!(verdict, Ok(Verdict::Proved { used, .. }) if used.contains(&part)))
            .map(|(name, _)| *name)
    };
    let (mut lines, mut records) = (Vec::new(), Vec::new());
    for (name, verdict) in &verdicts {
        let (text, fields) = match (verdict, user_of(*name)) {
            (Ok(verdict), _) => (verdict.to_text(), verdict.fields()),
            (Err(_), Some(user)) => (
                format!("PROVED as {user} uses it"),
                vec![("verdict", symbol!("PROVED").into()), ("within", user.into())],
            ),
            (Err(error), None) => {
                let is_user = |verdict: &Result<Verdict>| matches!(verdict, Ok(Verdict::Undecided { used, .. }) if used.contains(name));
                let reason = verdicts.iter().find(|(_, verdict)| is_user(verdict)).map_or_else(
                    || with_place(error),
                    |(user, _)| format!("it cannot be built alone, and {user}, which uses it, is undecided"),
                );
                let verdict = Verdict::Undecided { reason, used: Vec::new() };
                (verdict.to_text(), verdict.fields())
            }
        };
        lines.push(format!("{name}: {text}"));
        records.push(Value::record([("prototype", (*name).into())].into_iter().chain(fields)));
    }
    interpreter.present(if lines.is_empty() { "no prototype has been defined".to_owned() } else { lines.join("\n") });
    Ok(records.into_iter().collect())
}
