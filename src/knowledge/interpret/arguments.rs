//! Forms evaluated to the sort of value that their place calls for.

use nalgebra::Point3;
use std::sync::Arc;

use super::interpreter::Interpreter;
use super::scope::Scope;
use crate::algebra::{Direction, Scalar, Vector, floor, nearly_equal};
use crate::knowledge::limits;
use crate::knowledge::model::{Name, Value};
use crate::syntax::{ErrorKind, Form, Result, Symbol, show_number};

impl Interpreter<'_> {
    /// A form's value, as whatever `narrow` makes of it.
    pub fn typed<T>(
        &mut self,
        form: &Form,
        scope: &Scope,
        wanted: &str,
        narrow: impl FnOnce(&Value) -> Option<T>,
    ) -> Result<T> {
        let value = self.evaluate(form, scope)?;
        narrow(&value).ok_or_else(|| self.wrong_type(form, &value, wanted))
    }

    pub fn number(&mut self, form: &Form, scope: &Scope) -> Result<Scalar> {
        match self.evaluate(form, scope)? {
            Value::Number(scalar) => Ok(scalar),
            other => Err(self.wrong_type(form, &other, "a number")),
        }
    }

    pub fn numbers(&mut self, forms: &[Form], scope: &Scope) -> Result<Vec<Scalar>> {
        forms.iter().map(|form| self.number(form, scope)).collect()
    }

    /// A number, or the coordinates of a point.
    pub fn coordinates(&mut self, form: &Form, scope: &Scope) -> Result<Vec<Scalar>> {
        self.typed(form, scope, "a number or a point", |value| {
            value.as_scalar().map(|number| vec![number.clone()]).or_else(|| Some(value.as_vector()?.0.into()))
        })
    }

    pub fn list(&mut self, form: &Form, scope: &Scope) -> Result<Arc<[Value]>> {
        self.typed(form, scope, "a list", |value| match value {
            Value::List(items) => Some(items.clone()),
            _ => None,
        })
    }

    /// A whole number. A formula holds only while it stays the same.
    pub fn whole_number(&mut self, form: &Form, scope: &Scope) -> Result<i64> {
        let number = self.number(form, scope)?;
        let whole = floor(number.value);
        if !nearly_equal(whole, number.value) {
            return Err(self.wrong_type(form, &number.into(), "a whole number"));
        }
        self.hold_still(&number, form.span());
        Ok(whole as i64)
    }

    pub fn truth(&mut self, form: &Form, scope: &Scope) -> Result<bool> {
        Ok(!self.evaluate(form, scope)?.is_nil())
    }

    pub fn text(&mut self, form: &Form, scope: &Scope) -> Result<String> {
        self.typed(form, scope, "a string in double quotes", |value| match value {
            Value::Text(text) => Some(text.to_string()),
            _ => None,
        })
    }

    /// A name that stands for itself, as a point's does, unless a variable or an expression gives one.
    pub fn label(&mut self, form: &Form, scope: &Scope, wanted: &str) -> Result<Symbol> {
        match form.symbol() {
            Some(name) if !matches!(scope.variable(name), Some(Value::Symbol(_))) => Ok(name),
            _ => self.typed(form, scope, wanted, Value::as_symbol),
        }
    }

    /// `(x y z)`, or an expression that gives a point.
    pub fn point(&mut self, form: &Form, scope: &Scope) -> Result<Vector> {
        match form.list() {
            Some([x, y, z]) if self.is_tuple(form, scope) => {
                Ok(Vector([self.number(x, scope)?, self.number(y, scope)?, self.number(z, scope)?]))
            }
            _ => self.typed(form, scope, "a point, such as (1 2 3)", Value::as_vector),
        }
    }

    /// A point as plain numbers, near enough that the square of a distance to it cannot overflow.
    pub fn plain_point(&mut self, form: &Form, scope: &Scope) -> Result<Point3<f64>> {
        let point = Point3::from(self.point(form, scope)?.values());
        if point.coords.amax() > limits::SIZE {
            return Err(limits::exceeded("a coordinate is too large", show_number(limits::SIZE)).at(form.span()));
        }
        Ok(point)
    }

    /// Whether a list is coordinates rather than a call: `(X 0 0)` is, and `(LIST X Y)` is not.
    pub fn is_tuple(&mut self, form: &Form, scope: &Scope) -> bool {
        form.head().is_none_or(|name| {
            self.is_bound(name, scope) || matches!(self.head(name, form, scope), super::Head::Unknown)
        })
    }

    /// `X`, `-Y`, a COORDINATE-FRAME name with or without a sign, or an expression that gives one of those.
    pub fn direction(&mut self, form: &Form, scope: &Scope) -> Result<Direction> {
        let name = match form.symbol() {
            Some(name) => {
                if let Some(direction) = self.direction_named(name, scope)? {
                    return Ok(direction);
                }
                match self.evaluate(form, scope) {
                    Ok(Value::Symbol(held)) => held,
                    _ => name,
                }
            }
            None => self.typed(form, scope, "a direction, such as X or -Z", Value::as_symbol)?,
        };
        self.direction_named(name, scope)?.ok_or_else(|| {
            let error = form.error(ErrorKind::Unknown, format!("{name} is not a direction"));
            error.among(name, "the directions here are", direction_names(scope.object.as_ref()))
        })
    }

    fn direction_named(&mut self, name: Symbol, scope: &Scope) -> Result<Option<Direction>> {
        if let Some(direction) = Direction::named(name.as_str()) {
            return Ok(Some(direction));
        }
        let Some(object) = &scope.object else { return Ok(None) };
        let (bare, is_reversed) = unsigned(name);
        let found = self.look_up(object, Name::Direction(bare))?;
        Ok(found
            .as_ref()
            .and_then(as_direction)
            .map(|direction| if is_reversed { direction.reversed() } else { direction }))
    }
}

/// A direction's name without its sign, and whether that was a minus.
pub(super) fn unsigned(name: Symbol) -> (Symbol, bool) {
    (name.as_str().strip_prefix(['+', '-']).map_or(name, Symbol::new), name.as_str().starts_with('-'))
}

pub(super) fn as_direction(value: &Value) -> Option<Direction> {
    Direction::named(value.as_symbol()?.as_str())
}

pub(super) fn direction_names(object: Option<&super::Object>) -> Vec<&'static str> {
    let dimensions =
        object.into_iter().flat_map(|object| object.ancestry()).flat_map(|each| &each.prototype.dimensions);
    let own = dimensions.filter(|each| matches!(each.name, Name::Direction(_))).map(|each| each.name.symbol().as_str());
    own.chain(["X", "Y", "Z", "-X", "-Y", "-Z"]).collect()
}
