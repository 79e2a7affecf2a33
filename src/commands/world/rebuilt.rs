//! FIRST-CLASH where bodies change shape or have no formulas. The model is built at many values, and between two of
//! them each body is taken to move and stretch evenly. Wherever that might meet something, more are built.

use std::collections::BTreeMap;

use nalgebra::Matrix4;

use super::crowds::{crowd_of_geometry, obstacles};
use super::ending::{Ending, roundest};
use super::rig::{is_in_world, movers};
use crate::commands::supposition::{Knob, set_all};
use crate::knowledge::interpret::{Call, Interpreter};
use crate::knowledge::state::is_same_motion;
use crate::solid::contact::{Sweep, may_cross};
use crate::solid::{Lump, SolidError, Work};
use crate::syntax::{Error, Result, Symbol};
use crate::world::{Crowd, crossing_depth};

const FIRST_STEPS: u32 = 64;
/// After so many builds, a step is divided only to find where a clash that is known begins.
const MAX_BUILDS: usize = 2000;
/// Of the whole range.
const FINEST_STEP: f64 = 1e-10;

struct Snapshot {
    value: f64,
    crowd: Crowd,
    clashes: BTreeMap<[String; 2], f64>,
}

struct Search<'a, 's> {
    interpreter: &'a mut Interpreter<'s>,
    call: Call<'a>,
    knobs: &'a [Knob],
    counts: &'a dyn Fn(&str) -> bool,
    movers: Vec<Symbol>,
    obstacles: Crowd,
    /// The overlaps that there are to begin with, which count only if they change.
    at_first: BTreeMap<[String; 2], f64>,
    span: f64,
    builds: usize,
}

pub fn first_clash_by_building(
    interpreter: &mut Interpreter,
    knobs: &[Knob],
    [from, to]: [f64; 2],
    counts: &dyn Fn(&str) -> bool,
    reason: &str,
    call: Call,
) -> Result<Ending> {
    let mut names = movers(&interpreter.state().world, knobs);
    let moved =
        interpreter.supposing(|interpreter| set_all(interpreter, knobs, &[to.into()], call)).unwrap_or_default();
    names.extend(Vec::from_iter(moved.into_iter().filter(|name| {
        !names.contains(name)
            && interpreter.state().world.component(*name).is_some_and(|each| each.membership.is_physical)
    })));
    let others = if is_in_world(interpreter, knobs) { obstacles(interpreter, &names)? } else { Crowd::default() };
    let obstacles = others.bodies().filter(|(name, _)| counts(name)).collect();
    let mut search = Search {
        interpreter,
        call,
        knobs,
        counts,
        movers: names,
        obstacles,
        at_first: BTreeMap::new(),
        span: (to - from).abs(),
        builds: 0,
    };
    let (mut before, mut ending) = (search.snapshot(from)?, Ending::Clear);
    search.at_first = before.clashes.clone();
    for step in 1..=FIRST_STEPS {
        let after = search.snapshot(from + (to - from) * f64::from(step) / f64::from(FIRST_STEPS))?;
        ending = search.between(&before, &after)?;
        if !matches!(ending, Ending::Clear) {
            break;
        }
        before = after;
    }
    let is_one_body = before.crowd.names.len() + search.obstacles.names.len() < 2;
    let note = Error::note(format!(
        "this is sampled: {reason}, so the model was built at {} values, and taken to change evenly between them",
        search.builds
    ));
    let hint =
        is_one_body.then(|| "it is all one body, which cannot clash with itself; put each HOLE in a PART".to_owned());
    interpreter.remark(note.at(call.form.span()).or_hint(hint));
    Ok(ending)
}

/// A lump in its own frame, and its placements at two values. The second also stretches its box to what that becomes.
fn passage(before: &Lump, after: &Lump) -> (Lump, [Matrix4<f64>; 2]) {
    let (old, new) = (before.polyhedron.bounds, after.polyhedron.bounds);
    let stretch = Matrix4::new_nonuniform_scaling(&new.size().component_div(&old.size()));
    let stretch = stretch.prepend_translation(&-old.low.coords).append_translation(&new.low.coords);
    (Lump { placement: Matrix4::identity(), ..before.clone() }, [before.placement, after.placement * stretch])
}

impl Search<'_, '_> {
    fn snapshot(&mut self, value: f64) -> Result<Snapshot> {
        self.builds += 1;
        self.interpreter.poll("moving", None)?;
        let bodies = self.interpreter.supposing(|interpreter| {
            set_all(interpreter, self.knobs, &[value.into()], self.call)?;
            let mut bodies = Vec::new();
            for named in
                Vec::from_iter(self.movers.iter().filter_map(|name| interpreter.state().instance(*name).cloned()))
            {
                bodies.extend(
                    crowd_of_geometry(
                        interpreter,
                        &named.instance.geometry,
                        &named.placement,
                        named.recipe.name.as_str(),
                    )?
                    .bodies(),
                );
            }
            Ok::<_, Error>(bodies)
        });
        let place = format!("the model with {} at {}", self.knobs[0].path, crate::commands::ranges::rough(value));
        let crowd: Crowd = bodies
            .map_err(|error| error.within(place, self.call.form.span()))?
            .into_iter()
            .filter(|(name, _)| (self.counts)(name))
            .collect();
        let obstacles = &self.obstacles;
        let clashes = self.interpreter.working_on(self.knobs[0].path.as_str(), true, |work: &Work| {
            let own = crowd.clashes(work)?.into_iter().map(|clash| (clash, &crowd));
            let all = own.chain(crowd.clashes_with(obstacles, work)?.into_iter().map(|clash| (clash, obstacles)));
            Ok::<_, SolidError>(
                all.map(|(clash, other)| {
                    ([crowd.names[clash.bodies[0]].clone(), other.names[clash.bodies[1]].clone()], clash.volume)
                })
                .collect(),
            )
        })?;
        Ok(Snapshot { value, crowd, clashes })
    }

    fn may_meet_between(&self, before: &Snapshot, after: &Snapshot) -> bool {
        let later: BTreeMap<String, Vec<Lump>> = after.crowd.bodies().collect();
        let mut moving = Vec::new();
        for (name, lumps) in before.crowd.bodies() {
            moving.extend(
                lumps
                    .iter()
                    .zip(later.get(&name).into_iter().flatten())
                    .map(|(old, new)| (name.clone(), passage(old, new))),
            );
        }
        let may_meet = |(name, (lump, own)): &(String, (Lump, [Matrix4<f64>; 2])),
                        (other, (obstacle, its)): &(String, (Lump, [Matrix4<f64>; 2]))| {
            let [from, to] = [0, 1].map(|end| its[end].try_inverse().unwrap_or_default() * own[end]);
            name != other
                && !is_same_motion(&from, &to, lump.size())
                && may_cross(lump, &Sweep::straight(from, to), obstacle, 10.0 * crossing_depth(lump, obstacle))
                && !self.at_first.contains_key(&[name.clone(), other.clone()])
        };
        moving.iter().enumerate().any(|(index, own @ (_, (lump, [from, to])))| {
            let swept = Sweep::straight(*from, *to).bounds(&lump.polyhedron.bounds);
            let mut standing = self.obstacles.near(&swept).map(|near| &self.obstacles.lumps[near]);
            moving[index + 1..].iter().any(|other| may_meet(own, other))
                || standing
                    .any(|(body, lump)| may_meet(own, &(self.obstacles.names[*body].clone(), passage(lump, lump))))
        })
    }

    fn between(&mut self, before: &Snapshot, after: &Snapshot) -> Result<Ending> {
        let has_changed = |(names, volume): &(&[String; 2], &f64)| {
            (after.clashes.get(*names).unwrap_or(&0.0) - *volume).abs() > 1e-6 * *volume
        };
        if let Some((names, _)) = self.at_first.iter().find(has_changed) {
            return Ok(Ending::Overlap(names.clone()));
        }
        let (new, step) = (
            after.clashes.keys().find(|names| !self.at_first.contains_key(*names)),
            (after.value - before.value).abs(),
        );
        let middle = before.value.midpoint(after.value);
        match (new, step > FINEST_STEP * self.span && middle != before.value && middle != after.value) {
            (Some(names), false) => {
                return Ok(Ending::Meeting(roundest(before.value, self.span, |_| true), names.clone()));
            }
            (None, false) => return Ok(Ending::Clear),
            (None, true) if self.builds >= MAX_BUILDS || !self.may_meet_between(before, after) => {
                return Ok(Ending::Clear);
            }
            (_, true) => {}
        }
        let middle = self.snapshot(middle)?;
        match self.between(before, &middle)? {
            Ending::Clear => self.between(&middle, after),
            ending => Ok(ending),
        }
    }
}
