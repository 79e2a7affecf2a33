//! The face, edge or corner of a solid that is nearest a point.

use nalgebra::{Matrix4, Point3, Vector3};

use crate::algebra::Frame;
use crate::solid::contact::nearest_on_triangle;
use crate::solid::{Faceting, Mesh};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FeatureKind {
    Face,
    Edge,
    Point,
}

fn nearest<T>(
    items: impl Iterator<Item = T>,
    near: &Point3<f64>,
    corners: impl Fn(&T) -> [Point3<f64>; 3],
) -> Option<T> {
    let measured = items.map(|item| ((nearest_on_triangle(&corners(&item), near) - near).norm(), item));
    measured.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, item)| item)
}

/// A frame at the middle of the feature. On a face its Z points outward. On an edge Z is halfway between the two
/// faces and X runs along it. At a corner it has the solid's own axes.
pub fn feature_near(mesh: &Mesh, kind: FeatureKind, near: &Point3<f64>) -> Option<Matrix4<f64>> {
    let faceting = Faceting::of(mesh);
    let edges = || faceting.edges.iter().filter(|edge| edge.is_real);
    let at = |vertex: u32| mesh.vertices[vertex as usize];
    let (middle, turn) = match kind {
        FeatureKind::Face => {
            let facet =
                faceting.facet_of_triangle[nearest(0..mesh.triangles.len(), near, |&index| mesh.corners(index))?];
            let own = mesh.triangle_corners().zip(&faceting.facet_of_triangle).filter(|(_, each)| **each == facet);
            let (moment, area) = own.fold((Vector3::zeros(), 0.0), |(moment, total), ([a, b, c], _)| {
                let area = (b - a).cross(&(c - a)).norm();
                (moment + (a.coords + b.coords + c.coords) * area / 3.0, total + area)
            });
            let outward: [f64; 3] = faceting.facets[facet as usize].normal.into();
            (moment / area, Frame::least_turn(&[0.0, 0.0, 1.0].into(), &outward.into()).matrix)
        }
        FeatureKind::Edge => {
            let edge = nearest(edges(), near, |edge| [0, 1, 1].map(|end| at(edge.vertices[end])))?;
            let [from, to] = edge.vertices.map(at);
            let z = edge
                .facets
                .iter()
                .map(|&facet| faceting.facets[facet as usize].normal)
                .sum::<Vector3<f64>>()
                .try_normalize(0.0)?;
            let x = (to - from).normalize() * (to - from)[(to - from).iamax()].signum();
            ((from.coords + to.coords) / 2.0, nalgebra::Matrix3::from_columns(&[x, z.cross(&x), z]).to_homogeneous())
        }
        FeatureKind::Point => {
            let corners = faceting.edges.iter().flat_map(|edge| edge.vertices.map(at));
            (nearest(corners, near, |&corner| [corner; 3])?.coords, Matrix4::identity())
        }
    };
    Some(turn.append_translation(&middle))
}
