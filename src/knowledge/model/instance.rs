//! A built object: numbers only, immutable, and shared by every place that has the same one.

use std::sync::Arc;

use nalgebra::Matrix4;
use rustc_hash::FxHashMap;

use super::geometry::Geometry;
use super::prototype::{Name, Prototype};
use super::value::Value;
use crate::algebra::{Frame, Scalar};
use crate::syntax::Symbol;

pub struct Instance {
    pub prototype: Arc<Prototype>,
    /// By slot. One that was neither given nor needed has no value.
    pub dimensions: Vec<Option<Value>>,
    /// Those that its prototype declares.
    pub points: Vec<(Symbol, Matrix4<f64>)>,
    /// The axis, if it is the structure that gives it.
    pub spine: Option<Box<Spine>>,
    pub geometry: Arc<Geometry>,
}

impl Instance {
    /// The value of a dimension, if it has that one and it is a number.
    pub fn number(&self, name: Symbol) -> Option<f64> {
        Some(self.dimensions[self.prototype.slot(Name::Dimension(name))?].as_ref()?.as_scalar()?.value)
    }
}

/// An object's axis. Its frames are rigid, and it may be bent.
#[derive(Clone)]
pub struct Spine {
    pub start: Frame,
    pub end: Frame,
    pub length: Scalar,
}

/// Where each name stands among an object's pieces.
#[derive(Default)]
pub struct Names(FxHashMap<Symbol, Vec<usize>>);

impl Names {
    pub fn add(&mut self, name: Symbol, index: usize) {
        self.0.entry(name).or_default().push(index);
    }

    pub fn indices(&self, name: Symbol) -> &[usize] {
        self.0.get(&name).map_or(&[], Vec::as_slice)
    }

    /// In order of first use.
    pub fn all(&self) -> Vec<Symbol> {
        let mut names: Vec<_> = self.0.iter().collect();
        names.sort_unstable_by_key(|(_, indices)| indices.first());
        names.into_iter().map(|(name, _)| *name).collect()
    }

    /// `SEAT`, or `LEG.2` where a name is placed several times.
    pub fn label(&self, name: Symbol, index: usize) -> String {
        match self.indices(name) {
            [] | [_] => name.to_string(),
            indices => format!("{name}.{}", indices.partition_point(|&other| other < index) + 1),
        }
    }
}
