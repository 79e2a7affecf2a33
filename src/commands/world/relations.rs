//! GDP's relations: attachments, constraints, assemblies and features, and questions about them.

use std::sync::Arc;

use nalgebra::Vector3;

use super::sets::{component, component_or_part, members, settled};
use super::upkeep::{are_touching, up_in};
use crate::algebra::numeric::Interval;
use crate::algebra::{Direction, Frame};
use crate::commands::instances::instance_name;
use crate::commands::picture_options::one_of;
use crate::commands::presentation::table;
use crate::commands::ranges::rough;
use crate::knowledge::interpret::{Call, Interpreter, Scope, Word};
use crate::knowledge::model::Value;
use crate::knowledge::state::{Bond, Drive, Group, Joint, Named, Tie};
use crate::syntax::{Error, ErrorKind, Form, Kind, Result, Symbol, symbol};
use crate::world::FeatureKind;

const FEATURES: [(&str, FeatureKind); 3] =
    [("FACE", FeatureKind::Face), ("EDGE", FeatureKind::Edge), ("POINT", FeatureKind::Point)];
const RELATIONS: &str =
    "RIGID, (JOINT (ROTATE direction amount)), (JOINT (TRANSLATE direction amount)) or (RESTING max-tilt)";

pub const WORDS: &[Word] = &[
    Word::new("(AFFIX a b [relation])", "Makes a go where b, a component or a part of one, goes: RIGID (the default, and both ways), (JOINT transform) or (RESTING max-tilt).")
        .commands(affix)
        .example("(PLACE TRAY (BRICK (WIDTH 9) (LENGTH 1)))\n(PLACE CUP (TRANSLATE 3 0 1) (CUBE))\n(AFFIX CUP TRAY (RESTING 10))\n(MOVE TRAY (ROTATE Z 90))\n(POSITION CUP)", "(0 3 1)"),
    Word::new("(UNFIX a b)", "Ends every attachment and constraint between two components.")
        .commands(unfix)
        .example("(PLACE A (CUBE))\n(PLACE B (TRANSLATE X 1) (CUBE))\n(AFFIX A B)\n(UNFIX A B)\n(MOVES-WITH B)", "NIL"),
    Word::new("(CONSTRAIN a b transform [force])", "Says that b stops a from moving the way of a TRANSLATE or a ROTATE in the world's axes, unless by a greater FORCE.")
        .commands(constrain)
        .example("(PLACE CLIP (CUBE))\n(PLACE PIN (TRANSLATE Z 1) (CUBE))\n(CONSTRAIN PIN CLIP (TRANSLATE Z 1) 20)\n(TRY (MOVE PIN (TRANSLATE Z 5)))", "CONSTRAINT"),
    Word::new("(ASSEMBLY name component)", "Names the group of all that is attached to a component, directly or not, now or later.")
        .commands(assembly)
        .example("(PLACE A (CUBE))\n(PLACE B (TRANSLATE X 1) (CUBE))\n(AFFIX A B)\n(ASSEMBLY PAIR A)\n(SIZE PAIR)", "(2 1 1)"),
    Word::new("(FEATURE name x kind near)", "Names the FACE, EDGE or POINT of an object that is nearest a point in the world. It is then one of its attachment points.")
        .commands(feature)
        .example("(PLACE A (CUBE (LENGTH 2)))\n(FEATURE TIP A POINT (9 9 9))\n(POSITION A TIP)", "(1 1 2)"),
    Word::new("(MOVES-WITH set)", "The other components that move if these do.")
        .evaluates(|interpreter, call| {
            let names = members(interpreter, &call.arguments[0], call.scope)?;
            Ok(interpreter.state().world.with_followers(&names).into_iter().skip(names.len()).collect())
        })
        .example("(PLACE A (CUBE))\n(PLACE B (TRANSLATE Z 1) (CUBE))\n(AFFIX B A (RESTING 5))\n(MOVES-WITH A)", "(B)"),
    Word::new("(RELATIONS [set])", "A record for each relation of some components, or of all: A, B, RELATION and DETAIL.")
        .evaluates(relations)
        .example("(PLACE A (CUBE))\n(PLACE B (TRANSLATE Z 1) (CUBE))\n(AFFIX B A)\n(GET (NTH (RELATIONS) 1) 'RELATION)", "RIGID"),
];

/// The two ends of a relation, of which the second may be a part.
fn ends(interpreter: &mut Interpreter, call: Call) -> Result<(Arc<Named>, Symbol)> {
    let (mut first, mut second) = (&call.arguments[0], &call.arguments[1]);
    let is_rigid =
        call.name == symbol!("AFFIX") && call.arguments.get(2).is_none_or(|relation| relation.symbol().is_some());
    if is_rigid && component_or_part(interpreter, first, call.scope)?.is_path() {
        std::mem::swap(&mut first, &mut second);
    }
    let (a, b) = (component(interpreter, first, call.scope)?, component_or_part(interpreter, second, call.scope)?);
    let named = interpreter.state().instance(a).filter(|_| a != b.split_path().0);
    let named = named.ok_or_else(|| {
        second
            .error(ErrorKind::Value, format!("{a} cannot be related to itself"))
            .hint("within one object, use JOINT in its structure")
    })?;
    Ok((named.clone(), b))
}

fn relate(
    interpreter: &mut Interpreter,
    call: Call,
    bond: fn(&mut Interpreter, Call, &Named, Symbol) -> Result<Bond>,
) -> Result<Value> {
    let tie = interpreter.change_world(call.scope, |interpreter| {
        let (named, b) = ends(interpreter, call)?;
        let a = named.recipe.name;
        Ok((Tie { a, b, bond: bond(interpreter, call, &named, b)? }, settled(call, &[&[a], &[b]])))
    })?;
    let (a, holder) = (tie.a, tie.holder());
    if matches!(tie.bond, Bond::Resting { .. })
        && !interpreter.session.is_restoring
        && !are_touching(interpreter, a, holder)?
    {
        interpreter.remark(
            Error::warning(format!("{a} does not touch {holder}"))
                .at(call.form.span())
                .hint("it goes where that goes all the same"),
        );
    }
    let world = &mut interpreter.state_mut().world;
    if tie.is_attachment() {
        world.untie(a, |old| old.is_attachment() && old.other_than(a) == holder);
    }
    world.tie(tie);
    Ok(a.into())
}

fn affix(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    relate(interpreter, call, |interpreter, call, named, _| {
        let Some(form) = call.arguments.get(2) else { return Ok(Bond::Rigid) };
        match form.call().or_else(|| Some((form.symbol()?, &[]))).map(|(name, rest)| (name.as_str(), rest)) {
            Some(("RIGID", [])) => Ok(Bond::Rigid),
            Some(("JOINT", [transform])) => joint(interpreter, transform, named, call.scope).map(Bond::Joint),
            Some(("RESTING", [tilt])) => {
                let is_angle = |value: &Value| {
                    value.as_scalar().map(|tilt| tilt.value).filter(|tilt| (0.0..=180.0).contains(tilt))
                };
                let most_tilt = interpreter.typed(tilt, call.scope, "a tilt from 0 to 180 degrees", is_angle)?;
                Ok(Bond::Resting { most_tilt, up: up_in(&named.placement) })
            }
            _ => Err(form.expected("a relation").hint(format!("write {RELATIONS}"))),
        }
    })
}

/// A ROTATE or a TRANSLATE along one direction: whether it turns, which way, and by what.
fn one_way<'a>(
    interpreter: &mut Interpreter,
    form: &'a Form,
    scope: &Scope,
) -> Result<Option<(bool, Direction, Option<&'a Form>)>> {
    match form.call().map(|(name, rest)| (name.as_str(), rest)) {
        Some((name @ ("ROTATE" | "TRANSLATE"), [way, amount @ ..]))
            if amount.len() == 1 || amount.is_empty() && way.symbol().is_some() =>
        {
            Ok(Some((name == "ROTATE", interpreter.direction(way, scope)?, amount.first())))
        }
        _ => Ok(None),
    }
}

/// Its amount is a dimension of the component, or a BETWEEN for its limits, or a number for where it now stands.
fn joint(interpreter: &mut Interpreter, form: &Form, named: &Named, scope: &Scope) -> Result<Joint> {
    let unreadable = || form.expected("a ROTATE or a TRANSLATE with a direction").hint(format!("write {RELATIONS}"));
    let (is_turn, direction, amount) = one_way(interpreter, form, scope)?.ok_or_else(unreadable)?;
    let own = amount.and_then(Form::symbol).and_then(|name| match name.split_path() {
        (name, []) => Some(name).filter(|name| scope.variable(*name).is_none()),
        (first, [name]) => (first == named.recipe.name).then_some(*name),
        _ => None,
    });
    let drive = match (own.filter(|name| named.instance.number(*name).is_some()), amount) {
        (Some(dimension), _) => Drive::Dimension(dimension),
        (None, None) => Drive::Free { value: 0.0, limits: Interval::ALL },
        (None, Some(amount)) => match amount.call() {
            Some((head, ends @ ([_, _] | [_, _, _]))) if head == symbol!("BETWEEN") => {
                let numbers = interpreter.numbers(ends, scope)?;
                let (low, high, value) =
                    (numbers[0].value, numbers[1].value, numbers.get(2).map_or(0.0, |value| value.value));
                if !(low..=high).contains(&value) {
                    let error = amount
                        .error(ErrorKind::Value, format!("the joint stands at {}, outside its limits", rough(value)));
                    return Err(error.hint("a third number says where it stands now; without one, that is 0"));
                }
                Drive::Free { value, limits: Interval::new(low, high) }
            }
            _ => Drive::Free { value: interpreter.number(amount, scope)?.value, limits: Interval::ALL },
        },
    };
    Ok(Joint { direction, is_turn, drive })
}

fn constrain(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    relate(interpreter, call, |interpreter, call, _, b| {
        let form = &call.arguments[2];
        let (is_turn, way) = match one_way(interpreter, form, call.scope)? {
            Some((is_turn, direction, amount)) => {
                let amount = amount
                    .map_or(Ok(1.0), |amount| interpreter.number(amount, call.scope).map(|amount| amount.value))?;
                (is_turn, Vector3::ith(direction.axis.index(), direction.sign() * amount))
            }
            None if form.head() == Some(symbol!("TRANSLATE")) => {
                (false, interpreter.plain_motion(std::slice::from_ref(form), call.scope)?.column(3).xyz())
            }
            None => {
                return Err(form.expected("a TRANSLATE or a ROTATE").hint("write (CONSTRAIN a b (TRANSLATE -Z 1))"));
            }
        };
        let (holder, steps) = b.split_path();
        let frame = Frame::from(
            interpreter.state().instance(holder).and_then(|named| named.placement_of(steps)).unwrap_or_default(),
        );
        let handedness = if is_turn && crate::solid::is_mirroring(&frame.matrix) { -1.0 } else { 1.0 };
        // The square of a huge or a tiny amount is out of range.
        let way = way / way.amax().max(f64::MIN_POSITIVE);
        let way = frame.inverse().matrix.transform_vector(&(way * handedness)).try_normalize(0.0);
        let way = way.ok_or_else(|| {
            form.error(ErrorKind::Value, "this goes nowhere, so it names no way").hint("give an amount other than 0")
        })?;
        let force = call
            .arguments
            .get(3)
            .map(|force| match force.call() {
                Some((head, [amount])) if head == symbol!("FORCE") => interpreter.number(amount, call.scope),
                _ => interpreter.number(force, call.scope),
            })
            .transpose()?;
        Ok(Bond::Constraint { way, is_turn, force: force.map(|force| force.value) })
    })
}

fn unfix(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    interpreter.change_world(call.scope, |interpreter| {
        let mut whole = |form| component_or_part(interpreter, form, call.scope).map(|path| path.split_path().0);
        let (a, b) = (whole(&call.arguments[0])?, whole(&call.arguments[1])?);
        if interpreter.state_mut().world.untie(a, |tie| tie.other_than(a) == b) == 0 {
            return Err(Error::new(ErrorKind::Value, format!("{a} and {b} have no relation to end"))
                .hint(format!("(RELATIONS {a}) lists those that it has")));
        }
        Ok((a.into(), settled(call, &[&[a], &[b]])))
    })
}

fn assembly(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    interpreter.change_world(call.scope, |interpreter| {
        let (name, of) = (instance_name(interpreter, call)?, component(interpreter, &call.arguments[1], call.scope)?);
        let state = interpreter.state_mut();
        if state.instances.contains_key(&name) || state.world.group(name) == Some(Group::Configuration) {
            return Err(call.arguments[0]
                .error(ErrorKind::Value, format!("{name} already names something else"))
                .hint("choose another name"));
        }
        state.world.add_group(name, Group::Assembly(of));
        Ok((name.into(), settled(call, &[&[name], &[of]])))
    })
}

fn feature(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let name = call.arguments[0].expect_name("a name for the feature, without dots")?;
    let object = interpreter.object(&call.arguments[1], call.scope)?;
    let kind = one_of(interpreter, &call.arguments[2], call.scope, "kind", &FEATURES)?;
    let near = interpreter.plain_point(&call.arguments[3], call.scope)?;
    interpreter.name_feature(name, &object, kind, near, call.form).map(|()| name.into())
}

fn described(tie: &Tie, interpreter: &Interpreter) -> (&'static str, String) {
    match &tie.bond {
        Bond::Rigid => ("RIGID", String::new()),
        Bond::Resting { most_tilt, .. } => ("RESTING", format!("up to a tilt of {}", rough(*most_tilt))),
        Bond::Joint(Joint { direction, is_turn, drive }) => {
            let drive = match drive {
                Drive::Dimension(name) => format!("by {}.{name}", tie.a),
                Drive::Free { value, limits } if *limits == Interval::ALL => format!("now at {}", rough(*value)),
                Drive::Free { value, limits } => {
                    format!("from {} to {}, now at {}", rough(limits.low), rough(limits.high), rough(*value))
                }
            };
            ("JOINT", format!("{} its own {direction} {drive}", if *is_turn { "turns about" } else { "slides along" }))
        }
        Bond::Constraint { way, is_turn, force } => {
            let placement =
                interpreter.state().instance(tie.holder()).and_then(|named| named.placement_of(tie.b.split_path().1));
            let way = placement
                .unwrap_or_default()
                .transform_vector(way)
                .normalize()
                .map(|each| (each * 1e6).round() / 1e6 + 0.0);
            let force = force.map(|force| format!(", up to a force of {}", rough(force))).unwrap_or_default();
            (
                "CONSTRAINT",
                format!(
                    "no {} ({} {} {}){force}",
                    if *is_turn { "turn about" } else { "move along" },
                    way.x,
                    way.y,
                    way.z
                ),
            )
        }
    }
}

fn relations(interpreter: &mut Interpreter, call: Call) -> Result<Value> {
    let all = call.form.derive(Kind::Symbol(symbol!("WORLD")));
    let (names, mut seen) =
        (members(interpreter, call.arguments.first().unwrap_or(&all), call.scope)?, rustc_hash::FxHashSet::default());
    let ties = names
        .iter()
        .flat_map(|name| interpreter.state().world.ties_of(*name))
        .filter(|tie| seen.insert(Arc::as_ptr(tie)));
    let record = |tie: &Arc<Tie>| {
        let (relation, detail) = described(tie, interpreter);
        Value::record([
            ("a", tie.a.into()),
            ("b", tie.b.into()),
            ("relation", Symbol::new(relation).into()),
            ("detail", detail.as_str().into()),
        ])
    };
    let records: Value = ties.map(record).collect();
    interpreter.present(table(&interpreter.datum(&records)));
    Ok(records)
}
