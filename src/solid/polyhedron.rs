//! A mesh with what has been worked out about it.

use std::sync::{Arc, OnceLock};

use nalgebra::{Matrix3, Matrix4, Point3, Vector3};

use super::boolean::Prism;
use super::contact::{Collider, Convex};
use super::{Bounds, Mesh, Moments};

/// The points whose distance along the unit `normal` is `offset`. A triangle without area has a zero normal.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Plane {
    pub normal: Vector3<f64>,
    pub offset: f64,
}

impl Plane {
    pub fn through([a, b, c]: [Point3<f64>; 3]) -> Self {
        let across = (b - a).cross(&(c - a));
        let longest = [b - a, c - b, a - c].iter().map(Vector3::norm_squared).fold(0.0, f64::max);
        let normal = across.try_normalize(1e-12 * longest).unwrap_or_default();
        Self { normal, offset: normal.dot(&a.coords) }
    }

    /// How far in front of it a point is.
    pub fn height(&self, point: &Point3<f64>) -> f64 {
        self.normal.dot(&point.coords) - self.offset
    }

    pub fn holds(&self, points: &[Point3<f64>], slack: f64) -> bool {
        points.iter().all(|point| self.height(point).abs() <= slack)
    }

    /// Keeps what is behind it of a convex polygon. `spare` is room that can be used again.
    pub fn clip(&self, polygon: &mut Vec<Point3<f64>>, spare: &mut Vec<Point3<f64>>) {
        let Some(&last) = polygon.last() else { return };
        // Most planes leave a polygon whole.
        if polygon.iter().all(|corner| self.height(corner) < 0.0) {
            return;
        }
        let mut before = (last, self.height(&last));
        spare.clear();
        for &corner in polygon.iter() {
            let height = self.height(&corner);
            if height * before.1 < 0.0 {
                spare.push(before.0 + (corner - before.0) * (before.1 / (before.1 - height)));
            }
            spare.extend((height <= 0.0).then_some(corner));
            before = (corner, height);
        }
        std::mem::swap(polygon, spare);
    }

    pub fn flipped(&self) -> Self {
        Self { normal: -self.normal, offset: -self.offset }
    }

    /// `normals` is the inverse transpose of the linear part of `placement`.
    pub fn transformed(&self, placement: &Matrix4<f64>, normals: &Matrix3<f64>) -> Self {
        let normal = (normals * self.normal).try_normalize(0.0).unwrap_or_default();
        Self { normal, offset: normal.dot(&placement.transform_point(&(self.normal * self.offset).into()).coords) }
    }
}

/// The plane of each triangle. A boolean passes these on, since its slivers are too thin to tell their own.
#[derive(Default)]
pub struct Planes {
    pub all: Vec<Plane>,
    pub of_triangle: Vec<u32>,
}

#[derive(Clone, Copy)]
pub struct Topology {
    pub shells: usize,
    pub genus: usize,
}

/// A mesh that is not empty.
pub struct Polyhedron {
    pub mesh: Arc<Mesh>,
    pub bounds: Bounds,
    planes: OnceLock<Planes>,
    moments: OnceLock<Moments>,
    area: OnceLock<f64>,
    topology: OnceLock<Topology>,
    collider: OnceLock<Collider>,
    convex: OnceLock<Option<Convex>>,
    /// Along X, Y and Z.
    prisms: [OnceLock<Option<Prism>>; 3],
}

impl Polyhedron {
    pub fn new(mesh: Arc<Mesh>, planes: Option<Planes>) -> Option<Arc<Self>> {
        let bounds = mesh.bounds().filter(|_| !mesh.triangles.is_empty())?;
        let planes = planes.map_or_else(OnceLock::new, OnceLock::from);
        let (moments, area, topology, collider, convex, prisms) = Default::default();
        Some(Arc::new(Self { mesh, bounds, planes, moments, area, topology, collider, convex, prisms }))
    }

    pub fn planes(&self) -> &Planes {
        self.planes.get_or_init(|| {
            let mut planes = Planes::default();
            for plane in self.mesh.triangle_corners().map(Plane::through) {
                if planes.all.last() != Some(&plane) {
                    planes.all.push(plane);
                }
                planes.of_triangle.push(planes.all.len() as u32 - 1);
            }
            planes
        })
    }

    pub fn moments(&self) -> &Moments {
        self.moments.get_or_init(|| Moments::of(&self.mesh))
    }

    pub fn topology(&self) -> Topology {
        *self.topology.get_or_init(|| Topology { shells: self.mesh.shell_count(), genus: self.mesh.genus() })
    }

    pub(super) fn collider(&self) -> &Collider {
        self.collider.get_or_init(|| Collider::of(self))
    }

    /// None if it is not convex, or has very many faces.
    pub fn convex(&self) -> Option<&Convex> {
        self.convex.get_or_init(|| Convex::of(self)).as_ref()
    }

    pub(super) fn prism(&self, axis: usize) -> Option<&Prism> {
        self.prisms[axis].get_or_init(|| Prism::of(self, axis)).as_ref()
    }
}

/// A polyhedron in a place. The lumps of one solid do not touch.
#[derive(Clone)]
pub struct Lump {
    pub polyhedron: Arc<Polyhedron>,
    pub placement: Matrix4<f64>,
    /// How far a file's rounding may have moved its vertices, in its own frame. It is 0 if none came from a file.
    pub rounding: f64,
}

impl Lump {
    pub fn moved(&self, by: &Matrix4<f64>) -> Self {
        Self { placement: by * self.placement, ..self.clone() }
    }

    pub fn placed_rounding(&self) -> f64 {
        self.rounding * self.stretch()
    }

    /// The most that its placement lengthens one of its axes.
    pub fn stretch(&self) -> f64 {
        self.linear().column_iter().map(|axis| axis.norm()).fold(0.0, f64::max)
    }

    /// The longest side of its own box.
    pub fn size(&self) -> f64 {
        let size = self.polyhedron.bounds.size();
        self.linear().column_iter().zip(&size).map(|(axis, side)| axis.norm() * side).fold(0.0, f64::max)
    }

    /// Whether its placement keeps lengths.
    pub fn is_rigid(&self) -> bool {
        (self.linear().tr_mul(&self.linear()) - Matrix3::identity()).amax() < 1e-12
    }

    /// A box that holds it, and is the least one if it is not turned askew.
    pub fn rough_bounds(&self) -> Bounds {
        self.polyhedron.bounds.transformed(&self.placement)
    }

    pub fn linear(&self) -> Matrix3<f64> {
        self.placement.fixed_view::<3, 3>(0, 0).into()
    }

    pub fn area(&self) -> f64 {
        let squares = self.linear().tr_mul(&self.linear());
        if (squares - Matrix3::identity() * squares.m11).amax() > 1e-14 * squares.m11 {
            return self.polyhedron.mesh.transformed(&self.placement).area();
        }
        self.polyhedron.area.get_or_init(|| self.polyhedron.mesh.area()) * squares.m11
    }

    pub fn volume(&self) -> f64 {
        self.polyhedron.moments().mass * self.linear().determinant().abs()
    }
}
