//! What can be measured on a mesh.

use nalgebra::{Point3, Vector3};

use super::Mesh;

impl Mesh {
    /// The volume enclosed. Shells that overlap are each counted in full.
    pub fn volume(&self) -> f64 {
        // Tetrahedra to a point on the mesh, rather than to the origin, stay precise however far away the mesh is.
        let Some([apex, ..]) = self.triangle_corners().next() else { return 0.0 };
        self.triangle_corners().map(|[a, b, c]| (b - a).cross(&(c - a)).dot(&(a - apex))).sum::<f64>() / 6.0
    }

    pub fn area(&self) -> f64 {
        self.triangle_corners().fold(0.0, |area, [a, b, c]| area + (b - a).cross(&(c - a)).norm()) / 2.0
    }

    /// How far a ray goes before it leaves the mesh for good, if it meets it at all.
    pub fn farthest_hit(&self, origin: &Point3<f64>, direction: &Vector3<f64>) -> Option<f64> {
        const SLACK: f64 = 1e-9;
        let hit = |[a, b, c]: [Point3<f64>; 3]| {
            let (across, from) = ((b - a).cross(&(c - a)), origin - a);
            let facing = Some(across.dot(direction)).filter(|facing| *facing > SLACK * across.norm())?;
            let swept = from.cross(direction);
            let (u, v, distance) =
                (-(c - a).dot(&swept) / facing, (b - a).dot(&swept) / facing, -across.dot(&from) / facing);
            (u >= -SLACK && v >= -SLACK && u + v <= 1.0 + SLACK && distance >= -SLACK).then_some(distance)
        };
        self.triangle_corners().filter_map(hit).reduce(f64::max)
    }

    /// Whether every edge joins exactly two triangles, which run along it in opposite directions.
    /// An empty mesh has no leak.
    pub fn is_watertight(&self) -> bool {
        let mut edges: Vec<_> = self.triangles.iter().flat_map(|&[a, b, c]| [(a, b), (b, c), (c, a)]).collect();
        edges.sort_unstable();
        edges.windows(2).all(|pair| pair[0] != pair[1])
            && edges.iter().all(|&(from, to)| from != to && edges.binary_search(&(to, from)).is_ok())
    }
}

#[cfg(test)]
mod tests {
    use nalgebra::{Matrix4, point, vector};

    use super::*;

    fn tetrahedron() -> Mesh {
        Mesh {
            vertices: vec![point![0.0, 0.0, 0.0], point![1.0, 0.0, 0.0], point![0.0, 1.0, 0.0], point![0.0, 0.0, 1.0]],
            triangles: vec![[0, 2, 1], [0, 1, 3], [0, 3, 2], [1, 2, 3]],
            surfaces: vec![0, 1, 2, 3],
        }
    }

    #[test]
    fn measures_do_not_depend_on_position() {
        let far_away = tetrahedron().transformed(&Matrix4::new_translation(&vector![1e9, -1e9, 1e9]));
        assert_eq!(far_away.volume(), 1.0 / 6.0);
        assert_eq!(far_away.area(), (3.0 + 3f64.sqrt()) / 2.0);
    }

    #[test]
    fn a_missing_flipped_or_doubled_triangle_is_a_leak() {
        assert!(tetrahedron().is_watertight());
        for ending in [vec![], vec![[1, 3, 2]], vec![[1, 2, 3], [1, 2, 3]]] {
            let mut mesh = tetrahedron();
            mesh.triangles.splice(3.., ending);
            assert!(!mesh.is_watertight());
        }
    }
}
