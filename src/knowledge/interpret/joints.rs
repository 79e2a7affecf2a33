//! Finding the joints of a model. A derivation for that adds a variable of its own to the amount of each, so that
//! the transforms which are joints can be told from the rest.

use super::derivation::Goal;
use super::interpreter::Interpreter;
use super::scope::Scope;
use super::unknowns::{Meaning, Unknown};
use crate::algebra::numeric::Interval;
use crate::algebra::{Expr, Scalar, Variable};
use crate::knowledge::model::Name;
use crate::syntax::{Datum, Form, Result};

pub struct JointMark {
    /// It is zero.
    pub variable: Variable,
    pub amount: Scalar,
    pub is_turn: bool,
    /// The path of the dimension that is written in the JOINT, or else of the object that it is in.
    pub name: String,
    pub limits: Interval,
}

impl Interpreter<'_> {
    pub fn is_finding_joints(&self) -> bool {
        self.derivation.as_ref().is_some_and(|derivation| matches!(derivation.goal, Goal::Joints))
    }

    /// The amount of a joint, which is the value of `form`, with its mark.
    pub fn mark_joint(&mut self, amount: Scalar, is_turn: bool, form: &Form, scope: &Scope) -> Result<Scalar> {
        let mut objects = std::iter::successors(scope.object.as_ref(), |each| each.enclosing());
        let owner = form
            .symbol()
            .and_then(|name| objects.find_map(|each| Some((each, each.prototype.slot(Name::Dimension(name))?))));
        let (name, limits) = match owner {
            _ if !self.is_finding_joints() => return Ok(amount),
            Some((object, slot)) => (format!("{}.{form}", object.path()), self.limits_of(object, slot)?),
            None => (
                format!("{}.JOINT", scope.object.as_ref().map(|object| object.path()).unwrap_or_default()),
                Interval::ALL,
            ),
        };
        Ok(self.marked(amount, is_turn, name, limits))
    }

    pub(super) fn marked(&mut self, amount: Scalar, is_turn: bool, name: String, limits: Interval) -> Scalar {
        let Some(derivation) = self.derivation.as_mut().filter(|derivation| matches!(derivation.goal, Goal::Joints))
        else {
            return amount;
        };
        let variable = derivation.unknowns.add(Unknown {
            root: None,
            label: Datum::symbol(&name),
            value: 0.0,
            meaning: Meaning::Name,
        });
        derivation.joints.push(JointMark { variable, amount: amount.clone(), is_turn, name, limits });
        amount + Scalar::new(0.0, Expr::variable(variable))
    }
}
