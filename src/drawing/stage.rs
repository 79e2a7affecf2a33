//! A scene made ready to draw from one view.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use nalgebra::Point3;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::camera::Camera;
use super::error::check_interrupt;
use super::{Body, DrawingError, Frame, Scene, View};
use crate::solid::{Bounds, Mesh, is_mirroring};
use crate::solid::{FacetEdge as Edge, Faceting};

/// A facet tilted toward the viewer by less than this many radians is edge-on, whichever way rounding went.
const EDGE_ON: f64 = 1e-9;

pub struct Stage<'a> {
    pub camera: Camera,
    /// Each distinct mesh, once.
    pub models: Vec<Model<'a>>,
    pub actors: Vec<Actor<'a>>,
    /// What the picture must show, in picture space.
    pub frame: Frame,
    /// Of all the actors, in picture space.
    pub bounds: Bounds,
    pub facet_lines: bool,
    pub interrupted: &'a AtomicBool,
}

pub struct Model<'a> {
    pub mesh: &'a Mesh,
    pub faceting: Faceting,
}

/// A body that has something to show.
pub struct Actor<'a> {
    pub body: &'a Body,
    /// Its place in [`Stage::models`].
    pub model: usize,
    /// In picture space.
    pub bounds: Bounds,
}

impl<'a> Stage<'a> {
    pub fn new(scene: &'a Scene, view: &View, interrupted: &'a AtomicBool) -> Result<Stage<'a>, DrawingError> {
        let camera = Camera::new(scene, view)?;
        let mut meshes = Vec::new();
        let mut model_of_mesh = FxHashMap::default();
        for body in &scene.bodies {
            model_of_mesh.entry(Arc::as_ptr(&body.mesh).addr()).or_insert_with(|| {
                meshes.push(&*body.mesh);
                meshes.len() - 1
            });
        }
        let models = meshes
            .into_par_iter()
            .map(|mesh| check_interrupt(interrupted).map(|()| Model { mesh, faceting: Faceting::of(mesh) }))
            .collect::<Result<_, _>>()?;
        let actors: Vec<_> = (scene.bodies.par_iter())
            .filter_map(|body| {
                let bounds = Bounds::of_points(projected_vertices(&camera, body))?;
                Some(Actor { body, model: model_of_mesh[&Arc::as_ptr(&body.mesh).addr()], bounds })
            })
            .collect();

        let each = actors.iter().map(|actor| actor.bounds);
        let bounds = each.reduce(|a, b| a.union(&b)).ok_or(DrawingError::EmptyScene)?;
        let mut frame = Frame { low: bounds.low.xy(), high: bounds.high.xy() };
        if view.gaze.is_some() {
            let reach = frame.high.sup(&-frame.low);
            frame = Frame { low: -reach, high: reach };
        }
        if !frame.size().norm_squared().is_normal() {
            return Err(DrawingError::OutOfRange);
        }
        Ok(Stage { camera, models, actors, frame, bounds, facet_lines: view.facet_lines, interrupted })
    }

    pub fn project(&self, actor: &Actor) -> ProjectedBody<'_> {
        let model = &self.models[actor.model];
        let vertices: Vec<_> = projected_vertices(&self.camera, actor.body).collect();
        let handedness = if is_mirroring(&actor.body.placement) { -1.0 } else { 1.0 };
        let faces_viewer = (model.faceting.facets.iter())
            .map(|facet| {
                let [a, b, c] = model.mesh.triangles[facet.triangle].map(|vertex| vertices[vertex as usize]);
                let normal = (b - a).cross(&(c - a));
                normal.z * handedness > EDGE_ON * normal.amax()
            })
            .collect();
        ProjectedBody { model, vertices, faces_viewer, facet_lines: self.facet_lines }
    }
}

fn projected_vertices(camera: &Camera, body: &Body) -> impl Iterator<Item = Point3<f64>> {
    let to_picture = camera.to_picture * body.placement;
    body.mesh.vertices.iter().map(move |vertex| {
        let projected = to_picture * vertex.to_homogeneous();
        (projected.xyz() / projected.w).into()
    })
}

/// A body in picture space. These are made as needed and not kept: a scene may have millions of vertices.
pub struct ProjectedBody<'a> {
    pub model: &'a Model<'a>,
    pub vertices: Vec<Point3<f64>>,
    /// For each facet.
    faces_viewer: Vec<bool>,
    facet_lines: bool,
}

impl ProjectedBody<'_> {
    /// The edges that a drawing shows, unless they are hidden.
    pub fn drawn_edges(&self) -> impl Iterator<Item = &Edge> {
        self.model.faceting.edges.iter().filter(|edge| edge.is_real || self.facet_lines || self.is_silhouette(edge))
    }

    pub fn is_silhouette(&self, edge: &Edge) -> bool {
        self.sides_facing_viewer(edge) == 1
    }

    pub fn sides_facing_viewer(&self, edge: &Edge) -> usize {
        edge.facets.iter().filter(|&&facet| self.faces_viewer[facet as usize]).count()
    }

    pub fn ends_of(&self, edge: &Edge) -> [Point3<f64>; 2] {
        edge.vertices.map(|vertex| self.vertices[vertex as usize])
    }

    /// The triangles that face the viewer, each with its index in the mesh.
    pub fn front_triangles(&self) -> impl Iterator<Item = (usize, [Point3<f64>; 3])> {
        let Model { mesh, faceting } = self.model;
        (mesh.triangles.iter().enumerate())
            .filter(|&(index, _)| self.faces_viewer[faceting.facet_of_triangle[index] as usize])
            .map(|(index, triangle)| (index, triangle.map(|vertex| self.vertices[vertex as usize])))
    }
}
