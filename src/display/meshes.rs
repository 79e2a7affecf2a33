//! Meshes as a graphics card takes them, each named by what is in it.

use std::hash::{DefaultHasher, Hash, Hasher};

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::drawing::corner_normals;
use crate::solid::{Faceting, Mesh};

/// Each field is little-endian 32-bit numbers, in base 64.
#[derive(Serialize)]
pub struct Packed {
    /// A position and a normal for each.
    vertices: String,
    triangles: String,
    /// For each, its two ends and the normals on its two sides. Those of a real edge are zero: it is always drawn.
    edges: String,
}

/// The same for equal meshes, so that one which is built again is not sent again.
pub fn name_of(mesh: &Mesh) -> String {
    let mut hasher = DefaultHasher::new();
    mesh.vertices.iter().for_each(|vertex| vertex.coords.map(f64::to_bits).as_slice().hash(&mut hasher));
    (&mesh.triangles, &mesh.surfaces).hash(&mut hasher);
    format!("{:x}", hasher.finish())
}

fn encoded(words: impl Iterator<Item = u32>) -> String {
    STANDARD.encode(Vec::from_iter(words.flat_map(u32::to_le_bytes)))
}

fn word(number: &f64) -> u32 {
    (*number as f32).to_bits()
}

pub fn pack(mesh: &Mesh) -> Packed {
    let faceting = Faceting::of(mesh);
    let (mut known, mut vertices, mut triangles) = (FxHashMap::default(), Vec::new(), Vec::new());
    for (triangle, normals) in mesh.triangles.iter().zip(corner_normals(mesh, &faceting, true)) {
        for (&vertex, normal) in triangle.iter().zip(normals.column_iter()) {
            let (normal, next) = ([0, 1, 2].map(|i| word(&normal[i])), known.len() as u32);
            triangles.push(*known.entry((vertex, normal)).or_insert_with(|| {
                vertices.extend(mesh.vertices[vertex as usize].iter().map(word).chain(normal));
                next
            }));
        }
    }
    let edges = faceting.edges.iter().flat_map(|edge| {
        let [a, b] = edge.facets.map(|facet| faceting.facets[facet as usize].normal * f64::from(!edge.is_real));
        let [from, to] = edge.vertices.map(|vertex| mesh.vertices[vertex as usize].coords);
        [from, to, a, b].into_iter().flat_map(|each| [0, 1, 2].map(|i| word(&each[i])))
    });
    Packed { vertices: encoded(vertices.into_iter()), triangles: encoded(triangles.into_iter()), edges: encoded(edges) }
}
