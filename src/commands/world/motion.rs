//! A motion to show: one dimension between two values, or a plan.

use nalgebra::{Matrix4, Vector3};

use super::placing::shift;
use super::sets::component;
use super::upkeep::keep_up_relations;
use crate::commands::supposition::{Knob, as_values, set_all};
use crate::knowledge::interpret::{Call, Interpreter, Scope};
use crate::knowledge::model::Value;
use crate::syntax::{Datum, Form, Kind, Result, Symbol, symbol};
use crate::world::between;

pub enum Mover {
    Component(Symbol),
    Dimensions(Vec<Knob>),
}

pub struct Motion {
    mover: Mover,
    /// There are at least two.
    points: Vec<Vec<f64>>,
    form: Form,
}

/// What a plan moves, and its points.
fn parts_of_plan(plan: &Datum) -> Option<(Vec<Symbol>, Vec<Vec<f64>>)> {
    // A record that was saved comes back as a list of pairs.
    let paired = |key: &str| {
        plan.as_list()?
            .iter()
            .filter_map(Datum::as_list)
            .find(|pair| pair.first().and_then(Datum::as_str).is_some_and(|name| name.eq_ignore_ascii_case(key)))?
            .get(1)
    };
    let field = |key: &str| plan.get(key).or_else(|| paired(key))?.as_list();
    let moves: Vec<Symbol> =
        field("moves")?.iter().map(|name| name.as_str().map(Symbol::new)).collect::<Option<_>>()?;
    let points: Vec<Vec<f64>> = field("points")?
        .iter()
        .map(|point| point.as_list()?.iter().map(Datum::as_number).collect())
        .collect::<Option<_>>()?;
    let width = if moves.first()?.is_path() { moves.len() } else { 3 };
    (points.len() > 1 && points.iter().all(|point| point.len() == width)).then_some((moves, points))
}

impl Motion {
    pub fn new(mover: Mover, points: Vec<Vec<f64>>, form: &Form) -> Self {
        Self { mover, points, form: form.clone() }
    }

    /// From `(name plan)` or `(name dimension from to)`.
    pub fn read(interpreter: &mut Interpreter, form: &Form, scope: &Scope) -> Result<Self> {
        let call = Call { name: symbol!("MOTION"), arguments: &[], form, scope };
        let (mover, points) = match form.call().map_or(&[][..], |(_, arguments)| arguments) {
            [place, ends @ ..] if ends.len() == 2 => {
                let ends = interpreter.numbers(ends, scope)?.iter().map(|end| vec![end.value]).collect();
                (Mover::Dimensions(vec![Knob::read(interpreter, place, call)?]), ends)
            }
            [plan] => {
                let read = |value: &Value| parts_of_plan(&value.to_plain_datum());
                let (moves, points) = interpreter.typed(plan, scope, "a plan, as PLAN gives", read)?;
                let places: Vec<Form> = moves.iter().map(|name| plan.derive(Kind::Symbol(*name))).collect();
                match moves[0].is_path() {
                    true => (Mover::Dimensions(Knob::read_all(interpreter, &places, call)?), points),
                    false => (Mover::Component(component(interpreter, &places[0], scope)?), points),
                }
            }
            _ => return Err(form.expected("a plan, or a dimension and two values")),
        };
        Ok(Self::new(mover, points, form))
    }

    /// States from first to last, about evenly apart, with every corner among them.
    pub fn states(&self, steps: usize) -> Vec<Vec<f64>> {
        let length =
            |[from, to]: &[Vec<f64>; 2]| from.iter().zip(to).map(|(from, to)| (to - from).powi(2)).sum::<f64>().sqrt();
        let (whole, mut states) = (self.points.array_windows().map(length).sum::<f64>(), self.points[..1].to_vec());
        for leg @ [from, to] in self.points.array_windows() {
            let count = ((steps as f64 * length(leg) / whole).round() as u32).max(1);
            states.extend((1..=count).map(|step| between(from, to, f64::from(step) / f64::from(count))));
        }
        states
    }

    /// Gives the components that have moved.
    fn go_to(&self, interpreter: &mut Interpreter, state: &[f64], scope: &Scope) -> Result<Vec<Symbol>> {
        match &self.mover {
            Mover::Dimensions(knobs) => set_all(
                interpreter,
                knobs,
                &as_values(state),
                Call { name: symbol!("MOTION"), arguments: &[], form: &self.form, scope },
            ),
            Mover::Component(name) => {
                let now = interpreter
                    .state()
                    .instance(*name)
                    .map(|named| named.placement.column(3).xyz())
                    .unwrap_or_default();
                Ok(shift(interpreter, &[*name], &Matrix4::new_translation(&(Vector3::from_column_slice(state) - now))))
            }
        }
    }

    /// Does some work with the motion in one of its states, and then takes that back.
    pub fn posed<T>(
        &self,
        interpreter: &mut Interpreter,
        state: &[f64],
        scope: &Scope,
        work: impl FnOnce(&mut Interpreter) -> Result<T>,
    ) -> Result<T> {
        interpreter.supposing(|interpreter| self.go_to(interpreter, state, scope).and_then(|_| work(interpreter)))
    }

    /// An error if the relations of what moves would refuse any of about so many steps of it.
    pub fn keep_relations(&self, interpreter: &mut Interpreter, steps: usize, scope: &Scope) -> Result<()> {
        interpreter.supposing(|interpreter| {
            self.states(steps).iter().skip(1).try_for_each(|state| {
                let before = interpreter.state().world.clone();
                let moved = self.go_to(interpreter, state, scope)?;
                keep_up_relations(interpreter, &before, &moved, None)
            })
        })
    }
}
