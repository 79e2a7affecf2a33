//! What expressions evaluate to.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::algebra::{Scalar, Vector};
use crate::syntax::{Datum, Form, Kind, Symbol, symbol, with_stack};

/// An object that the running command has in hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Handle(pub usize);

#[derive(Clone, Debug)]
pub enum Value {
    Number(Scalar),
    True,
    Symbol(Symbol),
    Text(Arc<str>),
    /// False is the empty list.
    List(Arc<[Value]>),
    Record(Arc<[(Symbol, Value)]>),
    Object(Handle),
}

impl Value {
    pub fn nil() -> Self {
        Self::List(Arc::default())
    }

    pub fn record<'a>(fields: impl IntoIterator<Item = (&'a str, Self)>) -> Self {
        Self::Record(fields.into_iter().map(|(key, value)| (Symbol::new(key), value)).collect())
    }

    pub fn is_nil(&self) -> bool {
        matches!(self, Self::List(items) if items.is_empty())
    }

    pub fn as_scalar(&self) -> Option<&Scalar> {
        match self {
            Self::Number(scalar) => Some(scalar),
            _ => None,
        }
    }

    /// Whether any number in it has a formula with variables.
    pub fn varies(&self) -> bool {
        match self {
            Self::Number(number) => number.varies(),
            Self::List(items) => with_stack(|| items.iter().any(Self::varies)),
            Self::Record(fields) => with_stack(|| fields.iter().any(|(_, field)| field.varies())),
            _ => false,
        }
    }

    pub fn as_symbol(&self) -> Option<Symbol> {
        match self {
            Self::Symbol(name) => Some(*name),
            _ => None,
        }
    }

    pub fn as_vector(&self) -> Option<Vector> {
        let Self::List(items) = self else { return None };
        let [x, y, z] = &**items else { return None };
        Some(Vector([x.as_scalar()?.clone(), y.as_scalar()?.clone(), z.as_scalar()?.clone()]))
    }

    /// A form taken as data. A length becomes the call that converts it.
    pub fn quoted(form: &Form) -> Self {
        match form.kind() {
            Kind::Number(number) => (*number).into(),
            Kind::Length(number, unit) => {
                [Symbol::new(&unit.to_string()).into(), Self::from(*number)].into_iter().collect()
            }
            Kind::Symbol(name) if *name == symbol!("T") => Self::True,
            Kind::Symbol(name) => Self::Symbol(*name),
            Kind::Text(text) => Self::Text(text.clone()),
            Kind::List(items) => with_stack(|| items.iter().map(Self::quoted).collect()),
        }
    }

    /// A form that reads as this value does, standing in `place`. A record is a list of pairs.
    pub fn as_written(&self, place: &Form) -> Form {
        place.derive(with_stack(|| match self {
            Self::Number(scalar) => Kind::Number(scalar.value),
            Self::True => Kind::Symbol(symbol!("T")),
            Self::Symbol(name) => Kind::Symbol(*name),
            Self::Text(text) => Kind::Text(text.clone()),
            Self::List(items) => Kind::List(items.iter().map(|item| item.as_written(place)).collect()),
            Self::Record(fields) => Kind::List(
                fields.iter().map(|(key, value)| place.derive_call(*key, [value.as_written(place)])).collect(),
            ),
            Self::Object(_) => Kind::List(Vec::new()),
        }))
    }

    /// A form that evaluates to it.
    pub fn to_form(&self, place: &Form) -> Form {
        match self {
            Self::Number(_) | Self::Text(_) => self.as_written(place),
            _ => place.derive_call(symbol!("QUOTE"), [self.as_written(place)]),
        }
    }

    /// The same lists and records, with each other value converted.
    pub fn map_leaves(&self, convert: &mut impl FnMut(&Self) -> Self) -> Self {
        match self {
            Self::List(items) if items.is_empty() => self.clone(),
            Self::List(items) => with_stack(|| items.iter().map(|item| item.map_leaves(convert)).collect()),
            Self::Record(fields) => with_stack(|| {
                Self::Record(fields.iter().map(|(key, value)| (*key, value.map_leaves(convert))).collect())
            }),
            leaf => convert(leaf),
        }
    }

    /// As an answer, with `leaf` writing the numbers and objects.
    pub fn to_datum(&self, leaf: &mut impl FnMut(&Self) -> Datum) -> Datum {
        with_stack(|| match self {
            Self::True => Datum::True,
            Self::Symbol(name) => Datum::symbol(name),
            Self::Text(text) => Datum::Text(text.to_string()),
            Self::List(items) => Datum::List(items.iter().map(|item| item.to_datum(leaf)).collect()),
            Self::Record(fields) => Datum::Record(
                fields.iter().map(|(key, value)| (key.as_str().to_lowercase(), value.to_datum(leaf))).collect(),
            ),
            Self::Number(_) | Self::Object(_) => leaf(self),
        })
    }

    /// As an answer, for a value that holds no objects.
    pub fn to_plain_datum(&self) -> Datum {
        self.to_datum(&mut |leaf| Datum::Number(leaf.as_scalar().map_or(0.0, |scalar| scalar.value)))
    }
}

impl From<&Datum> for Value {
    fn from(datum: &Datum) -> Self {
        with_stack(|| match datum {
            Datum::Number(number) => (*number).into(),
            Datum::True => Self::True,
            Datum::Symbol(name) => Symbol::new(name).into(),
            Datum::Text(text) => text.as_str().into(),
            Datum::List(items) => items.iter().map(Self::from).collect(),
            Datum::Record(fields) => Self::record(fields.iter().map(|(key, value)| (key.as_str(), value.into()))),
        })
    }
}

impl From<Scalar> for Value {
    fn from(scalar: Scalar) -> Self {
        Self::Number(scalar)
    }
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        Self::Number(number.into())
    }
}

impl From<bool> for Value {
    fn from(holds: bool) -> Self {
        if holds { Self::True } else { Self::nil() }
    }
}

impl From<Symbol> for Value {
    fn from(name: Symbol) -> Self {
        Self::Symbol(name)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<Vector> for Value {
    fn from(vector: Vector) -> Self {
        vector.0.into_iter().collect()
    }
}

impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}

/// Exactly the same data, whatever the formulas: what sharing an instance calls for.
impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Number(a), Self::Number(b)) => a.value.to_bits() == b.value.to_bits(),
            (Self::True, Self::True) => true,
            (Self::Symbol(a), Self::Symbol(b)) => a == b,
            (Self::Text(a), Self::Text(b)) => a == b,
            (Self::List(a), Self::List(b)) => with_stack(|| a == b),
            (Self::Record(a), Self::Record(b)) => with_stack(|| a == b),
            (Self::Object(a), Self::Object(b)) => a == b,
            _ => false,
        }
    }
}

impl Eq for Value {}

impl Hash for Value {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Number(scalar) => scalar.value.to_bits().hash(state),
            Self::True => {}
            Self::Symbol(name) => name.hash(state),
            Self::Text(text) => text.hash(state),
            Self::List(items) => with_stack(|| items.hash(state)),
            Self::Record(fields) => with_stack(|| fields.hash(state)),
            Self::Object(handle) => handle.hash(state),
        }
    }
}
