//! A mesh whose vertices move in proportion to each dimension: the model, to first order.

use nalgebra::Vector3;

use super::surface::{Match, Surface, across};
use super::{Model, Point, Unknown, unbuildable};
use crate::solid::{Bounds, Mesh};
use crate::syntax::Result;

/// The relative change that velocities are measured over: so small that each vertex is still nearest to itself.
const NUDGE: f64 = 1e-5;
/// No vertex is taken to move by more than this share of the model's size in a nudge.
const FARTHEST_MOVE: f64 = 10.0 * NUDGE;
/// By how many times a size may differ from its guess.
const WIDEST_FACTOR: f64 = 1e3;

pub struct Morph {
    pub mesh: Mesh,
    /// Those that the mesh was built with.
    pub values: Vec<f64>,
    pub modes: Vec<Mode>,
}

/// What one dimension does.
pub struct Mode {
    pub limits: Limits,
    /// Of each vertex.
    pub velocities: Vec<Vector3<f64>>,
    /// The greatest; zero if the dimension changes nothing.
    pub speed: f64,
    /// A change that is large for it, if it is not a size.
    stride: f64,
}

#[derive(Clone, Copy)]
pub struct Limits {
    pub allowed: Unknown,
    /// Within what is allowed, as far as the model can be built.
    pub low: f64,
    pub high: f64,
    /// Whether it is always positive, and so changes by factors.
    pub is_size: bool,
}

impl Limits {
    fn of(model: &mut impl Model, allowed: Unknown, values: &[f64], index: usize) -> Result<Self> {
        let (value, Unknown { low, high, .. }) = (values[index], allowed);
        let opposite = with(values, index, if value == 0.0 { -NUDGE } else { -value });
        let is_signed = value < 0.0 || low < 0.0 && model.mesh(&opposite)?.is_some();
        let is_size = !is_signed && value > 0.0;
        let (low, high) = match (is_size, is_signed) {
            (true, _) => (low.max(value / WIDEST_FACTOR), high.min(value * WIDEST_FACTOR)),
            (_, true) => (low, high),
            _ => (low.max(0.0), high),
        };
        Ok(Self { allowed, low, high, is_size })
    }

    pub fn clamp(&self, value: f64) -> f64 {
        value.max(self.low).min(self.high)
    }
}

impl Mode {
    fn measure(model: &mut impl Model, mesh: &Mesh, values: &[f64], index: usize, limits: Limits) -> Result<Self> {
        let (value, size) = (values[index], mesh.bounds().map_or(0.0, |bounds| bounds.size().norm()));
        let nudge = NUDGE * if limits.is_size { value } else { value.abs().max(0.1) };
        let mut velocities = vec![Vector3::zeros(); mesh.vertices.len()];
        for nudge in [nudge, -nudge] {
            if let Some(nudged) = model.mesh(&with(values, index, value + nudge))? {
                let nudged = Surface::new(nudged.triangle_corners().collect());
                velocities = mesh.vertices.iter().map(|vertex| motion(*vertex, &nudged, size) / nudge).collect();
                break;
            }
        }
        let speed = velocities.iter().map(Vector3::norm).fold(0.0, f64::max);
        Ok(Self { limits, velocities, speed, stride: if speed > 0.0 { 0.25 * size / speed } else { 1.0 } })
    }

    /// What changes near a value are relative to.
    pub fn scale(&self, value: f64) -> f64 {
        if self.limits.is_size { value } else { self.stride }
    }
}

/// Where a vertex has gone. A boolean may drop one from the middle of a face, which then moves with that face.
fn motion(vertex: Point, nudged: &Surface, size: f64) -> Vector3<f64> {
    let reach = FARTHEST_MOVE * size;
    let around = Bounds { low: vertex, high: vertex }.grown(reach);
    let corners = nudged.tree.search(|bounds| bounds.meets(&around)).flat_map(|index| nudged.triangles[index]);
    let to_corner = corners.map(|corner| corner - vertex).min_by(|a, b| a.norm_squared().total_cmp(&b.norm_squared()));
    let is_near = |offset: &Vector3<f64>| offset.norm() <= reach;
    let offset = to_corner.filter(is_near).or_else(|| Some(nudged.nearest(vertex).foot - vertex).filter(is_near));
    offset.filter(|offset| offset.norm() > 1e-13 * size).unwrap_or_default()
}

pub fn with(values: &[f64], index: usize, value: f64) -> Vec<f64> {
    let mut values = values.to_vec();
    values[index] = value;
    values
}

impl Morph {
    pub fn rigid(mesh: Mesh) -> Self {
        Self { mesh, values: Vec::new(), modes: Vec::new() }
    }

    pub fn new(model: &mut impl Model, unknowns: &[Unknown], values: &[f64]) -> Result<Self> {
        let mesh = model.mesh(values)?.ok_or_else(unbuildable)?;
        let limits = unknowns.iter().enumerate().map(|(index, unknown)| Limits::of(model, *unknown, values, index));
        let limits: Vec<Limits> = limits.collect::<Result<_>>()?;
        Self::around(model, mesh, values.to_vec(), limits)
    }

    fn around(model: &mut impl Model, mesh: Mesh, values: Vec<f64>, limits: Vec<Limits>) -> Result<Self> {
        let measure = |(index, limits)| Mode::measure(model, &mesh, &values, index, limits);
        let modes = limits.into_iter().enumerate().map(measure).collect::<Result<_>>()?;
        Ok(Self { mesh, values, modes })
    }

    /// The morph at other values, or as near to them as can be built.
    pub fn toward(&self, model: &mut impl Model, target: &[f64]) -> Result<Self> {
        let limits = self.modes.iter().map(|mode| mode.limits).collect();
        if let Some(mesh) = model.mesh(target)? {
            return Self::around(model, mesh, target.to_vec(), limits);
        }
        let (mut mesh, mut good, mut bad) = (self.mesh.clone(), self.values.clone(), target.to_vec());
        for _ in 0..10 {
            let middle: Vec<f64> = good.iter().zip(&bad).map(|(good, bad)| good.midpoint(*bad)).collect();
            match model.mesh(&middle)? {
                Some(built) => (mesh, good) = (built, middle),
                None => bad = middle,
            }
        }
        Self::around(model, mesh, good, limits)
    }

    /// Keeps each dimension from going on toward a target that it alone makes impossible to build.
    pub fn fence_off(&mut self, model: &mut impl Model, target: &[f64]) -> Result<()> {
        for (index, Mode { limits, .. }) in self.modes.iter_mut().enumerate() {
            let (value, wanted) = (self.values[index], target[index]);
            if wanted != value && model.mesh(&with(&self.values, index, wanted))?.is_none() {
                *(if wanted > value { &mut limits.high } else { &mut limits.low }) = value;
            }
        }
        Ok(())
    }

    /// Whether another morph foretold this one's mesh.
    pub fn agrees_with(&self, other: &Self, size: f64) -> bool {
        let lies_on = |vertices: &[Point], surface: Surface| {
            vertices.iter().all(|vertex| surface.nearest(*vertex).distance.abs() < 2e-3 * size)
        };
        lies_on(&self.mesh.vertices, other.surface(&self.values))
            && lies_on(&other.vertices(&self.values), self.surface(&self.values))
    }

    /// The greatest relative change from the values that it was built with.
    pub fn relative_change(&self, values: &[f64]) -> f64 {
        self.differences(&self.values, values).fold(0.0, f64::max)
    }

    /// How far apart two sets of values are, in each dimension.
    pub fn differences(&self, from: &[f64], to: &[f64]) -> impl Iterator<Item = f64> {
        self.modes.iter().zip(from.iter().zip(to)).map(|(mode, (from, to))| {
            if mode.limits.is_size { (to / from).ln() } else { (to - from) / mode.stride }.abs()
        })
    }

    pub fn vertices(&self, values: &[f64]) -> Vec<Point> {
        let mut vertices = self.mesh.vertices.clone();
        for (mode, (value, built)) in self.modes.iter().zip(values.iter().zip(&self.values)) {
            vertices.iter_mut().zip(&mode.velocities).for_each(|(vertex, way)| *vertex += way * (value - built));
        }
        vertices
    }

    pub fn centre(&self, values: &[f64]) -> Point {
        Bounds::of_points(self.vertices(values)).map_or_else(Point::origin, |bounds| bounds.centre())
    }

    fn triangles(&self, values: &[f64]) -> Vec<[Point; 3]> {
        let vertices = self.vertices(values);
        let at = |index: u32| vertices[index as usize];
        self.mesh.triangles.iter().map(|&[a, b, c]| [at(a), at(b), at(c)]).collect()
    }

    pub fn surface(&self, values: &[f64]) -> Surface {
        Surface::new(self.triangles(values))
    }

    /// The surface at some values, from the one at others.
    pub fn reshape(&self, surface: Surface, from: &[f64], to: &[f64]) -> Surface {
        let moved = self.modes.iter().zip(from.iter().zip(to)).map(|(mode, (from, to))| mode.speed * (to - from).abs());
        if from == to { surface } else { surface.reshaped(self.triangles(to), moved.sum()) }
    }

    /// How fast each dimension moves the surface outward at a match.
    pub fn rates(&self, surface: &Surface, found: &Match) -> impl Iterator<Item = f64> {
        let (corners, shares) = (self.mesh.triangles[found.triangle], surface.shares(found));
        self.modes.iter().map(move |mode| {
            (0..3).map(|corner| shares[corner] * mode.velocities[corners[corner] as usize].dot(&found.normal)).sum()
        })
    }

    /// How fast each dimension changes the logarithm of the area.
    pub fn swelling(&self, surface: &Surface) -> Vec<f64> {
        let mut slopes = vec![Vector3::zeros(); self.mesh.vertices.len()];
        for (corners, triangle @ [a, b, c]) in self.mesh.triangles.iter().zip(&surface.triangles) {
            let normal = across(triangle).try_normalize(0.0).unwrap_or_default();
            for (&corner, opposite) in corners.iter().zip([c - b, a - c, b - a]) {
                slopes[corner as usize] += normal.cross(&opposite);
            }
        }
        let rate = |mode: &Mode| slopes.iter().zip(&mode.velocities).map(|(slope, way)| slope.dot(way)).sum::<f64>();
        self.modes.iter().map(|mode| rate(mode) / (2.0 * surface.area)).collect()
    }
}
