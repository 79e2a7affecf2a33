//! A model as a mechanism: rigid bodies, each at a frame that has a formula.

use nalgebra::Matrix4;

use super::crowds::{lumps_of, obstacles};
use crate::algebra::numeric::{Interval, Relation, Space, Tape};
use crate::algebra::{Expr, Frame, Variable};
use crate::commands::bodies::check_body_count;
use crate::commands::supposition::{Knob, as_values, set_all, supposing};
use crate::knowledge::interpret::{Call, Derivation, Goal, Interpreter, Object, Scope};
use crate::knowledge::model::{Content, Geometry, Region};
use crate::knowledge::state::World;
use crate::syntax::{Error, Result, Symbol};
use crate::world::{Linkage, Mechanism, Mounted};

/// Bodies that one frame carries.
pub struct Rigged {
    pub frame: Frame,
    /// Each with its path and its place in the frame.
    pub bodies: Vec<(String, Matrix4<f64>, Vec<Region>)>,
    /// Whether anything within it varies, which the frame does not account for.
    pub is_changeable: bool,
}

/// Within a derivation, the bodies of an object that stands at `frame`.
pub fn rig(
    interpreter: &mut Interpreter,
    object: &Object,
    geometry: &Geometry,
    frame: Frame,
    all: &mut Vec<Rigged>,
) -> Result<()> {
    if let Content::Assembly(members) = &**geometry.content()
        && !geometry.has_booleans()
    {
        interpreter.piece_count(object)?;
        return members.iter().try_for_each(|member| {
            let piece = interpreter.piece(object, member.index)?;
            let frame = &frame * &piece.placement.borrow().frame;
            interpreter.deeper(&piece.site, |interpreter| {
                rig(interpreter, &piece, &geometry.children[member.index].instance.geometry, frame, all)
            })
        });
    }
    let (path, mut bodies) = (object.path(), Vec::new());
    geometry.each_body(&Matrix4::identity(), &mut |body| {
        bodies.push((body.path(&path), body.placement, body.regions.to_vec()));
        interpreter.tick()
    })?;
    all.push(Rigged { frame, bodies, is_changeable: interpreter.is_varied_within(object)? });
    Ok(())
}

/// The same for named instances, where they are.
pub fn rig_instances(interpreter: &mut Interpreter, names: &[Symbol]) -> Result<Vec<Rigged>> {
    let (scope, mut all) = (Scope::default(), Vec::new());
    for named in Vec::from_iter(names.iter().filter_map(|name| interpreter.state().instance(*name).cloned())) {
        check_body_count(&named.instance.geometry)?;
        let object = interpreter.open(&named, &scope)?;
        let frame = interpreter.frame(&object, &scope)?;
        rig(interpreter, &object, &named.instance.geometry, frame, &mut all)?;
    }
    Ok(all)
}

/// The instances that some dimensions are of, and then the physical components that may go along with them.
pub fn movers(world: &World, knobs: &[Knob]) -> Vec<Symbol> {
    let owners: Vec<Symbol> = knobs.iter().map(|knob| knob.instance).collect();
    let is_carried = |name: &Symbol| {
        world.component(*name).is_some_and(|each| each.membership.is_physical) && world.suspension(*name).is_some()
    };
    world.with_followers(&owners).into_iter().filter(|name| owners.contains(name) || is_carried(name)).collect()
}

/// Whether the world's bodies are in the way of these. It says so if there are some and they are not.
pub fn is_in_world(interpreter: &mut Interpreter, knobs: &[Knob]) -> bool {
    let world = &interpreter.state().world;
    let is_placed = knobs.iter().any(|knob| world.component(knob.instance).is_some());
    if let Some(Knob { instance, .. }) = knobs.first().filter(|_| !is_placed && !world.is_empty()) {
        let note = Error::note(format!("{instance} is on the bench, so only its own bodies are in its way"));
        interpreter.remark(note.hint(format!("(PLACE {instance}) puts it in the world")));
    }
    is_placed
}

/// A mechanism whose first so many parts belong to the instances that the dimensions are of.
pub struct Rigging {
    pub linkage: Linkage,
    pub parts: Vec<Mounted>,
    pub own: usize,
    variables: Vec<Variable>,
    derivation: Derivation,
}

impl Rigging {
    pub fn into_mechanism(self) -> Mechanism {
        Mechanism::new(&self.linkage, &self.variables, &self.derivation.unknowns, self.parts)
    }
}

/// Why the formulas do not tell the whole story over some ranges, if they do not.
fn shortfall(derivation: &Derivation, rigged: &[Rigged], variables: &[Variable], over: &[Interval]) -> Option<String> {
    let may_turn = |left: &Expr, relation: Relation, right: &Expr| {
        let range = Tape::new(&(left - right), variables, &derivation.unknowns).range(over);
        !(relation.holds(range.low, 0.0) && relation.holds(range.high, 0.0))
            || relation == Relation::Unequal && range.contains(0.0)
    };
    let mut amounts = Vec::new();
    rigged
        .iter()
        .flat_map(|each| each.frame.transforms())
        .for_each(|transform| _ = transform.map(|amount| amounts.push(amount.clone())));
    let changeable = rigged.iter().filter(|each| each.is_changeable).find_map(|each| each.bodies.first());
    (changeable.map(|(name, ..)| format!("the shape of {name} changes")))
        .or_else(|| Some(format!("{} was made in NUMERIC mode", derivation.numbers_only.first()?)))
        .or_else(|| Some(format!("{} has no formula", derivation.unknowns.measure_in(&amounts)?.brief())))
        .or_else(|| Some(format!("the formulas take it that {}", derivation.assumptions.first()?)))
        .or_else(|| {
            let guard = derivation.guards().find(|guard| may_turn(&guard.left, guard.relation, &guard.right))?;
            Some(format!("the choice at {} may go another way", guard.span))
        })
}

/// The bodies that move as some dimensions go from one set of values toward another, and those in their way. The
/// inner error says why they are not rigid bodies with formulas, anywhere in `over`.
pub fn rigging(
    interpreter: &mut Interpreter,
    knobs: &[Knob],
    [from, to]: [&[f64]; 2],
    over: &[Interval],
    call: Call,
) -> Result<Result<Rigging, String>> {
    let names = movers(&interpreter.state().world, knobs);
    let moved =
        interpreter.supposing(|interpreter| set_all(interpreter, knobs, &as_values(to), call)).unwrap_or_default();
    let is_physical =
        |name: &&Symbol| interpreter.state().world.component(**name).is_some_and(|each| each.membership.is_physical);
    if let Some(stray) = moved.iter().filter(is_physical).find(|name| !names.contains(name)) {
        return Ok(Err(format!("{stray} is moved by what is affixed to it")));
    }
    let goal =
        Goal::Sought { places: knobs.iter().map(|knob| knob.place.span().clone()).collect(), names_others: false };
    let (rigged, derivation) = supposing(interpreter, knobs, &as_values(from), call, |interpreter, scope| {
        interpreter.derive(goal, scope, |interpreter, _| rig_instances(interpreter, &names))
    })?;
    let variables = derivation.unknowns.all_sought(knobs.len());
    if let Some(reason) = shortfall(&derivation, &rigged, &variables, over) {
        return Ok(Err(reason));
    }
    let fixed = |amount: &Expr| {
        let unknowns = &derivation.unknowns;
        amount.as_number().or_else(|| {
            unknowns.free_variables([amount]).is_empty().then(|| Tape::new(amount, &[], unknowns).value(&[]))
        })
    };
    let mut linkage = Linkage::default();
    let mounts: Vec<_> =
        rigged.into_iter().map(|each| (linkage.mount(each.frame.transforms(), fixed), each.bodies)).collect();
    let mut parts = interpreter.working_on(names[0].as_str(), true, |work| {
        let mut parts = Vec::new();
        for ((link, offset), bodies) in &mounts {
            for (name, placement, regions) in bodies {
                parts.extend(lumps_of(regions, &(offset * placement), work)?.into_iter().map(|lump| Mounted {
                    name: name.clone(),
                    link: *link,
                    lump,
                }));
            }
        }
        Ok(parts)
    })?;
    let is_own = |part: &Mounted| knobs.iter().any(|knob| part.name.split('.').next() == Some(knob.instance.as_str()));
    let own = parts.iter().take_while(|part| is_own(part)).count();
    let world = &interpreter.state().world;
    let interferes = |part: &Mounted| {
        part.name
            .split('.')
            .next()
            .and_then(|name| world.component(Symbol::new(name)))
            .is_some_and(|each| world.interferes(each))
    };
    parts.retain(|part| is_own(part) || part.link.is_some() || interferes(part));
    if is_in_world(interpreter, knobs) {
        parts.extend(standing(&obstacles(interpreter, &names)?));
    }
    Ok(Ok(Rigging { linkage, parts, own, variables, derivation }))
}

pub fn standing(crowd: &crate::world::Crowd) -> impl Iterator<Item = Mounted> {
    crowd.lumps.iter().map(|(body, lump)| Mounted { name: crowd.names[*body].clone(), link: None, lump: lump.clone() })
}
