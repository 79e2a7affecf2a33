//! BETWEEN, ABOUT and TOLERANCE: a nominal value, and how far it may stray.

use super::context::Object;
use super::dimensions::{culprit, later_rival, setting};
use super::interpreter::Interpreter;
use super::names::Head;
use super::scope::Scope;
use crate::algebra::numeric::{Interval, Relation};
use crate::algebra::{Function, Scalar, nearly_equal};
use crate::knowledge::model::{Rank, Value};
use crate::syntax::{Error, ErrorKind, Form, Result, show_number};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VariationKind {
    Between,
    About,
    Tolerance,
}

pub struct Variation {
    pub nominal: Scalar,
    pub low: Scalar,
    pub high: Scalar,
}

impl Variation {
    pub fn allows(&self, value: f64) -> bool {
        let (low, high) = (self.low.value, self.high.value);
        (low..=high).contains(&value) || nearly_equal(value, low) || nearly_equal(value, high)
    }

    /// Such as `6 to 24`.
    pub fn range(&self) -> String {
        format!("{} to {}", show_number(self.low.value), show_number(self.high.value))
    }
}

impl Interpreter<'_> {
    /// The value of a variation.
    pub fn vary(&mut self, kind: VariationKind, form: &Form, scope: &Scope) -> Result<Value> {
        self.variations_met += 1;
        let variation = self.variation(kind, form, scope)?;
        Ok(self.open_variation(&variation, kind == VariationKind::Tolerance, form).unwrap_or(variation.nominal).into())
    }

    fn variation(&mut self, kind: VariationKind, form: &Form, scope: &Scope) -> Result<Variation> {
        let arguments = self.numbers(form.call().map_or(&[], |(_, arguments)| arguments), scope)?;
        let around = |nominal: &Scalar, below: Scalar, above: Scalar| Variation {
            nominal: nominal.clone(),
            low: nominal + below,
            high: nominal + above,
        };
        let variation = match (kind, arguments.as_slice()) {
            (VariationKind::Between, [low, high]) => {
                Variation { nominal: (low + high) / 2.0, low: low.clone(), high: high.clone() }
            }
            (VariationKind::Between, [low, high, usual]) => {
                Variation { nominal: usual.clone(), low: low.clone(), high: high.clone() }
            }
            (VariationKind::About, [nominal]) => {
                let tenth = nominal.apply(Function::Abs) / 10.0;
                around(nominal, -&tenth, tenth)
            }
            (VariationKind::Tolerance, [nominal, allowance]) => around(nominal, -allowance, allowance.clone()),
            (VariationKind::Tolerance, [nominal, below, above]) => around(nominal, below.clone(), above.clone()),
            _ => return Err(form.expected("a variation, such as (BETWEEN 6 24)")),
        };
        if !(variation.low.value - variation.high.value + variation.nominal.value).is_finite() {
            return Err(Error::too_large());
        }
        self.guard_validity(&variation.low, Relation::AtMost, &variation.nominal, form.span());
        self.guard_validity(&variation.nominal, Relation::AtMost, &variation.high, form.span());
        if variation.low.value > variation.high.value && !nearly_equal(variation.low.value, variation.high.value) {
            let error = form.error(ErrorKind::Value, format!("the range {} runs backwards", variation.range()));
            return Err(error.hint("the lower end comes first, and a tolerance either way is not negative"));
        }
        if !variation.allows(variation.nominal.value) {
            let message = format!(
                "the nominal value {} is outside its own range, {}",
                show_number(variation.nominal.value),
                variation.range()
            );
            let hint = if kind == VariationKind::Tolerance {
                "below and above are added to it, as in (TOLERANCE 10 -.1 .2)"
            } else {
                "widen the range"
            };
            return Err(form.error(ErrorKind::Value, message).hint(hint));
        }
        Ok(variation)
    }

    /// The range that a dimension is allowed, if it has one.
    pub fn allowed_range(&mut self, object: &Object, slot: usize) -> Result<Option<Variation>> {
        let Some((form, name)) =
            object.prototype.dimensions[slot].range.as_ref().and_then(|form| Some((form, form.head()?)))
        else {
            return Ok(None);
        };
        let scope = Scope::inside(object);
        let kind = if name.as_str() == "BETWEEN" { VariationKind::Between } else { VariationKind::Tolerance };
        match self.head(name, form, &scope) {
            Head::Word(_) => self.variation(kind, form, &scope).map(Some),
            _ => Ok(None),
        }
    }

    /// The same as numbers. One without a range may be anything.
    pub fn limits_of(&mut self, object: &Object, slot: usize) -> Result<Interval> {
        Ok(self
            .allowed_range(object, slot)?
            .map_or(Interval::ALL, |allowed| Interval::new(allowed.low.value, allowed.high.value)))
    }

    /// Warns of each value that was given outside its allowed range.
    pub(super) fn check_ranges(&mut self, object: &Object) -> Result<()> {
        if self.is_deriving() {
            return Ok(());
        }
        for (slot, dimension) in object.prototype.dimensions.iter().enumerate() {
            let Some(range) = &dimension.range else { continue };
            let is_default =
                setting(object, slot, Rank::MAX).is_some_and(|setting| setting.form.span() == range.span());
            if is_default && later_rival(object, slot, Rank::MAX).is_none() {
                continue;
            }
            let (allowed, value) = match (self.allowed_range(object, slot), self.dimension(object, slot)?) {
                (Ok(Some(allowed)), Value::Number(value)) => (allowed, value.value),
                (Err(error), _) if matches!(error.kind(), ErrorKind::Interrupted | ErrorKind::Limit) => {
                    return Err(error);
                }
                _ => continue,
            };
            if !allowed.allows(value) {
                let (name, prototype) = (dimension.name, object.prototype.name);
                let message = format!(
                    "{name} is {}, outside the range that {prototype} allows, {}",
                    show_number(value),
                    allowed.range()
                );
                self.remark(Error::warning(message).at(culprit(object, slot).span()).hint("it is used all the same"));
            }
        }
        Ok(())
    }
}
