//! The only file that calls on the three-dimensional part of manifold-rust, which is young.

use std::panic::{AssertUnwindSafe, catch_unwind};

use manifold_rust::cancel::CancelToken;
use manifold_rust::csg_tree::CsgNode;
use manifold_rust::edge_op::simplify_topology;
use manifold_rust::impl_mesh::ManifoldImpl;
use manifold_rust::linalg::Vec3;
use manifold_rust::manifold::Manifold;
use manifold_rust::types::{Error as Status, MeshGL64, OpType};
use nalgebra::Point3;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::flush::{Faces, Nudge};
use super::{Faceted, Operation};
use crate::solid::{Mesh, SolidError, Work};

/// Edges shorter than this many hairs are what the nudges left.
const HAIRS_COLLAPSED: f64 = 8.0;
const MAX_COLLAPSES: usize = 4;

/// Stops the booleans that are under way.
#[derive(Default)]
pub struct Brake(CancelToken);

impl Brake {
    pub fn apply(&self) {
        self.0.cancel();
    }
}

fn guarded<T>(work: impl FnOnce() -> Result<T, SolidError>) -> Result<T, SolidError> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(SolidError::Kernel("it met a case that it cannot handle".to_owned())))
}

fn checked(solid: ManifoldImpl) -> Result<ManifoldImpl, SolidError> {
    match solid.status {
        Status::NoError if solid.is_finite() => Ok(solid),
        Status::Cancelled => Err(SolidError::Interrupted),
        status => Err(SolidError::Kernel(format!("{status:?}"))),
    }
}

/// Edges are divided so that none is much longer than `longest`.
fn import(mesh: &Faceted, longest: Option<f64>) -> Result<Manifold, SolidError> {
    // The kernel can take a NaN without complaint.
    if !mesh.vertices.iter().all(|vertex| vertex.coords.amax() < 1e100) {
        return Err(SolidError::Kernel("a coordinate is not a number".to_owned()));
    }
    let arrays = MeshGL64 {
        num_prop: 3,
        vert_properties: mesh.vertices.iter().flat_map(|vertex| [vertex.x, vertex.y, vertex.z]).collect(),
        tri_verts: mesh.triangles.iter().flatten().map(|&vertex| vertex.into()).collect(),
        face_id: mesh.surfaces.iter().map(|&face| face.into()).collect(),
        ..MeshGL64::default()
    };
    let solid = Manifold::from_mesh_gl64(&arrays);
    if solid.status() != Status::NoError {
        return Err(SolidError::Kernel(format!("{:?}", solid.status())));
    }
    Ok(if let Some(longest) = longest { solid.refine_to_length(longest) } else { solid })
}

/// With all of its vertices, even those that collapsed triangles have left unused.
fn export(solid: &ManifoldImpl) -> Faceted {
    let triangles =
        solid.halfedge.as_chunks::<3>().0.iter().enumerate().filter(|(_, edges)| edges[0].paired_halfedge >= 0);
    let face = |index: usize| solid.mesh_relation.tri_ref.get(index).map_or(0, |origin| origin.face_id.max(0) as u32);
    let (triangles, surfaces) =
        triangles.map(|(index, edges)| (edges.each_ref().map(|edge| edge.start_vert as u32), face(index))).unzip();
    Mesh { vertices: solid.vert_pos.iter().map(|at| Point3::new(at.x, at.y, at.z)).collect(), triangles, surfaces }
}

/// Each operand is a set of meshes that are apart, each with the length that its edges are best divided to.
pub fn combine(
    operation: Operation,
    operands: &[Vec<(&Faceted, Option<f64>)>],
    faces: &Faces,
    nudge: Nudge,
    work: &Work,
) -> Result<Faceted, SolidError> {
    guarded(|| {
        let prepare = |&(mesh, longest): &(&Faceted, Option<f64>)| import(&faces.nudged(mesh, nudge), longest);
        let set = |set: &Vec<_>| {
            let mut members: Vec<Manifold> = set.par_iter().map(prepare).collect::<Result<_, _>>()?;
            checked(if members.len() == 1 { members.remove(0) } else { Manifold::compose(&members) }.into_impl())
                .map(CsgNode::leaf)
        };
        let mut nodes: Vec<CsgNode> = operands.par_iter().map(set).collect::<Result<_, _>>()?;
        let whole = match operation {
            Operation::Union => CsgNode::op_n(OpType::Add, nodes),
            Operation::Difference => CsgNode::op_n(OpType::Subtract, nodes),
            Operation::Intersection => {
                CsgNode::op(OpType::Intersect, nodes.remove(0), CsgNode::op_n(OpType::Add, nodes))
            }
        };
        collapsed(checked(whole.evaluate_with_token(Some(&work.brake.0)))?, faces)
    })
}

/// Takes the nudges back from a result that was found without the kernel.
pub fn settle(nudged: &Faceted, faces: &Faces) -> Result<Faceted, SolidError> {
    let mut mesh = nudged.clone();
    faces.restore(&mut mesh);
    if !faces.has_flush() && !has_remnant(&mesh, faces) {
        return Ok(mesh);
    }
    guarded(|| collapsed(checked(import(nudged, None)?.into_impl())?, faces))
}

fn collapsed(mut result: ManifoldImpl, faces: &Faces) -> Result<Faceted, SolidError> {
    let mut mesh = export(&result);
    let (volume, slack) = (mesh.volume(), HAIRS_COLLAPSED * faces.hair * mesh.area());
    // A collapse gives a vertex new planes, and going back onto those can bring it together with another.
    for _ in 0..MAX_COLLAPSES {
        collapse_nudges(&mut result, faces);
        mesh = export(&result);
        faces.restore(&mut mesh);
        if !has_remnant(&mesh, faces) {
            break;
        }
    }

    if (mesh.volume() - volume).abs() > slack {
        return Err(SolidError::Kernel("it lost some of the solid in joining flush faces".to_owned()));
    }
    Ok(mesh)
}

fn has_remnant(mesh: &Mesh, faces: &Faces) -> bool {
    let length = HAIRS_COLLAPSED * faces.hair;
    mesh.triangle_corners().any(|[a, b, c]| [b - a, c - b, a - c].iter().any(|edge| edge.norm() < length))
}

/// Takes the nudges back, and then the faces and edges that they alone gave any size.
fn collapse_nudges(solid: &mut ManifoldImpl, faces: &Faces) {
    let mut mesh = export(solid);
    faces.restore(&mut mesh);
    solid.vert_pos = mesh.vertices.iter().map(|vertex| Vec3::new(vertex.x, vertex.y, vertex.z)).collect();
    let mut merged = FxHashMap::default();
    for (origin, normal) in solid.mesh_relation.tri_ref.iter_mut().zip(&mut solid.face_normal) {
        let face = origin.face_id.max(0) as u32;
        let same = *merged.entry(faces.identity(face)).or_insert(origin.face_id);
        (origin.mesh_id, origin.face_id, origin.coplanar_id) = (0, same, same);
        let outward = faces.plane(face).normal;
        if outward.amax() > 0.0 {
            *normal = Vec3::new(outward.x, outward.y, outward.z);
        }
    }
    solid.epsilon = HAIRS_COLLAPSED * faces.hair;
    solid.tolerance = solid.epsilon;
    // Each round can uncover more, such as a vertex where two pieces only touch.
    let mut count = usize::MAX;
    loop {
        simplify_topology(solid, 0);
        let left = solid.halfedge.iter().filter(|edge| edge.paired_halfedge >= 0).count();
        if std::mem::replace(&mut count, left) <= left {
            break;
        }
    }
}

pub fn hull(points: impl Iterator<Item = Point3<f64>>) -> Result<Mesh, SolidError> {
    let points: Vec<Vec3> = points.map(|point| Vec3::new(point.x, point.y, point.z)).collect();
    guarded(|| Ok(export(&checked(Manifold::hull(&points).into_impl())?)))
}
