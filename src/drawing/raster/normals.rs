//! Normals that make the facets of a curved wall look like the wall.

use nalgebra::{Matrix3, Matrix4, Vector3};
use rustc_hash::FxHashMap;

use crate::solid::{Faceting, Mesh, is_mirroring};

/// The cosine of 25°. A vertex whose normal strays farther than that from a facet's is a point, as on a cone.
const SMOOTH_ENOUGH: f64 = 0.906;

/// For each triangle, the normals at its corners as columns.
///
/// The tip of a cone has no normal of its own, and gets a vanishingly short one. Interpolation then carries the
/// normals of the rim all the way up, which is how a true cone looks.
pub fn corner_normals(mesh: &Mesh, faceting: &Faceting, is_smooth: bool) -> Vec<Matrix3<f64>> {
    let facets = || faceting.facet_of_triangle.iter().map(|&facet| &faceting.facets[facet as usize]);
    let mut sums = FxHashMap::<(u32, u32), Vector3<f64>>::default();
    for ((vertices, corners), facet) in mesh.triangles.iter().zip(mesh.triangle_corners()).zip(facets()) {
        for corner in 0..3 {
            // Weighting by angle makes the sum independent of how each facet was cut into triangles.
            let [a, b] = [1, 2].map(|other| direction(corners[(corner + other) % 3] - corners[corner]));
            *sums.entry((vertices[corner], facet.surface)).or_default() += facet.normal * a.angle(&b);
        }
    }
    (mesh.triangles.iter().zip(facets()))
        .map(|(vertices, facet)| {
            Matrix3::from_columns(&vertices.map(|vertex| {
                let normal = direction(sums[&(vertex, facet.surface)]);
                if is_smooth && normal.dot(&facet.normal) > SMOOTH_ENOUGH { normal } else { facet.normal * 1e-4 }
            }))
        })
        .collect()
}

/// What a placement does to normals, up to a positive factor. Unlike the inverse transpose, it always exists.
pub fn normal_transform(placement: &Matrix4<f64>) -> Matrix3<f64> {
    let linear = placement.fixed_view::<3, 3>(0, 0);
    let [x, y, z] = [0, 1, 2].map(|axis| linear.column(axis) / linear.amax());
    let cofactors = Matrix3::from_columns(&[y.cross(&z), z.cross(&x), x.cross(&y)]);
    if is_mirroring(placement) { -cofactors } else { cofactors }
}

/// Of unit length however long or short the vector, or zero if it has no direction.
pub fn direction(vector: Vector3<f64>) -> Vector3<f64> {
    let largest = vector.amax();
    if largest.is_normal() { (vector / largest).normalize() } else { Vector3::zeros() }
}

#[cfg(test)]
mod tests {
    use nalgebra::vector;

    use super::*;
    use crate::drawing::test_scenes::cylinder;

    #[test]
    fn a_wall_is_radial_and_a_cap_stays_flat() {
        let mesh = &cylinder(2.0, 2.0, 9.0).mesh;
        let normals = corner_normals(mesh, &Faceting::of(mesh), true);
        for (corners, normals) in mesh.triangle_corners().zip(normals) {
            let is_cap = corners.iter().all(|corner| corner.z == corners[0].z);
            for (corner, normal) in corners.iter().zip(normals.column_iter()) {
                let expected =
                    if is_cap { Vector3::z() * (corner.z - 1.0).signum() } else { corner.coords.xy().push(0.0) };
                assert!((normal - expected).norm() < 1e-12);
            }
        }
    }

    #[test]
    fn normals_stay_perpendicular_and_outward_under_a_skewed_mirror() {
        let placement = Matrix3::new(-2.0, 1.0, 0.0, 0.0, 1.0, 3.0, 0.5, 0.0, 1.0).to_homogeneous();
        let normal = normal_transform(&placement) * vector![1.0, 1.0, 0.0];
        assert!(normal.dot(&placement.transform_vector(&vector![1.0, -1.0, 4.0])).abs() < 1e-12);
        assert!(normal.dot(&placement.transform_vector(&vector![1.0, 1.0, 0.0])) > 0.0);
    }
}
