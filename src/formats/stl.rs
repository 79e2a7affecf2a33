//! Binary STL.

use std::io::{self, Write};

use nalgebra::Point3;
use rustc_hash::FxHashSet;

use super::stitch::{MOST_TRIANGLES, position_key, stitch};
use super::{check_unit, invalid_input};
use crate::solid::Mesh;

/// Readers take a file that begins with "solid" for text.
const HEADER: &str = "Maquette binary STL";
/// Steps of this size, taken modulo 1, never land twice in one place.
const GOLDEN_SECTION: f64 = 0.618_033_988_749_895;
/// An edge with no room for a new vertex after so many tries is about as short as 32 bits can tell.
const TRIES_TO_PLACE_A_VERTEX: usize = 16;

/// Writes the mesh in millimetres, which is what slicers assume.
///
/// STL has no indices, so a reader joins whatever rounds to the same 32-bit position. The file stays watertight for
/// it: triangles that collapse are left out, and where shells touch along an edge, all but one get a vertex part of
/// the way along, so that every edge still has just two triangles. No vertex is moved.
pub fn write(out: &mut dyn Write, mesh: &Mesh, millimetres_per_unit: f64) -> io::Result<()> {
    check_unit(millimetres_per_unit)?;
    check_range(mesh, millimetres_per_unit)?;
    if mesh.triangles.len() > MOST_TRIANGLES {
        return Err(invalid_input("STL cannot hold so many triangles"));
    }
    let rounded: Vec<_> = mesh.vertices.iter().map(|vertex| round(vertex * millimetres_per_unit)).collect();
    let mut skin = stitch(&rounded, &mesh.triangles).map_err(|_| invalid_input("the mesh is not closed"))?;
    if skin.triangles.is_empty() && !mesh.triangles.is_empty() {
        return Err(invalid_input("the object is too thin for STL at its distance from the origin"));
    }
    let mut taken: FxHashSet<_> = skin.vertices.iter().map(position_key).collect();
    let mut step = 0.0;
    skin.divide_shared_edges(|from, to| {
        (0..TRIES_TO_PLACE_A_VERTEX).find_map(|_| {
            step = (step + GOLDEN_SECTION) % 1.0;
            let point = round(from + (to - from) * (0.25 + step / 2.0));
            taken.insert(position_key(&point)).then_some(point)
        })
    });

    write!(out, "{HEADER:80}")?;
    out.write_all(&(skin.triangles.len() as u32).to_le_bytes())?;
    for triangle in 0..skin.triangles.len() {
        // Rounding can turn a sliver over, and readers check the normal against the corners as written.
        let [a, b, c] = skin.corners(triangle).map(|corner| corner.coords);
        let normal = (b - a).cross(&(c - a)).try_normalize(0.0).unwrap_or_default();
        // Twelve numbers, then two bytes of attributes that stay zero.
        let mut record = [0; 50];
        for (bytes, &number) in record.chunks_exact_mut(4).zip([normal, a, b, c].iter().flatten()) {
            // Adding zero turns -0 into 0, for readers that weld vertices by their bytes.
            bytes.copy_from_slice(&(number as f32 + 0.0).to_le_bytes());
        }
        out.write_all(&record)?;
    }
    Ok(())
}

fn round(point: Point3<f64>) -> Point3<f64> {
    point.map(|coordinate| f64::from(coordinate as f32))
}

fn check_range(mesh: &Mesh, millimetres_per_unit: f64) -> io::Result<()> {
    let coordinates =
        || mesh.vertices.iter().flat_map(|vertex| vertex.iter()).map(|value| (value * millimetres_per_unit) as f32);
    if !coordinates().all(f32::is_finite) {
        return Err(invalid_input("a coordinate is too large for STL"));
    }
    if !mesh.vertices.is_empty() && !coordinates().any(f32::is_normal) {
        return Err(invalid_input("the object is too small for STL"));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use nalgebra::Vector3;

    use super::*;
    use crate::formats::test_meshes::{cube, cubes_at, gathered, moved};

    /// The mesh as a reader finds it that joins vertices with equal bytes.
    fn written_and_welded(mesh: &Mesh) -> Mesh {
        let mut file = Vec::new();
        write(&mut file, mesh, 1.0).unwrap();
        let mut welded = Mesh::default();
        let mut indices = rustc_hash::FxHashMap::default();
        for record in file[84..].chunks(50) {
            welded.triangles.push([12, 24, 36].map(|at| {
                *indices.entry(&record[at..at + 12]).or_insert_with(|| {
                    let numbers = record[at..].as_chunks().0;
                    welded.vertices.push([0, 1, 2].map(|axis| f64::from(f32::from_le_bytes(numbers[axis]))).into());
                    welded.vertices.len() as u32 - 1
                })
            }));
        }
        welded
    }

    #[test]
    fn cubes_that_touch_in_every_way_stay_watertight() {
        for pattern in 1..=255 {
            let places = (0..8).filter(|bit| pattern >> bit & 1 == 1).map(|bit| [bit & 1, bit >> 1 & 1, bit >> 2]);
            let mesh = cubes_at(places);
            let welded = written_and_welded(&mesh);
            assert!(welded.is_watertight(), "{pattern:08b}");
            assert!((welded.volume() - mesh.volume()).abs() < 1e-9);
        }
    }

    #[test]
    fn what_rounding_collapses_is_left_out() {
        let mut foil = moved(&cube(1.0), [0.0, 0.0, 5.0]);
        foil.vertices.iter_mut().for_each(|vertex| vertex.z = 5.0 + vertex.z * 1e-12);
        let welded = written_and_welded(&gathered([cube(2.0), foil]));
        assert!(welded.is_watertight());
        assert_eq!(welded.volume(), 8.0);
        assert!(write(&mut Vec::new(), &moved(&cube(1.0), [1e9; 3]), 1.0).is_err());
    }

    #[test]
    fn a_cube_reads_back_with_its_volume_and_outward_normals() {
        let mut file = Vec::new();
        write(&mut file, &cube(2.0), 10.0).unwrap();
        assert!(!file.starts_with(b"solid"));
        assert_eq!(file[80..84], 12u32.to_le_bytes());
        assert_eq!(file.len(), 84 + 12 * 50);

        let mut volume = 0.0;
        for record in file[84..].chunks(50) {
            let numbers: Vec<_> = record.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect();
            let [normal, a, b, c] = [0, 3, 6, 9].map(|at| Vector3::from_row_slice(&numbers[at..at + 3]));
            assert_eq!(normal.dot(&(a - Vector3::new(0.0, 0.0, 10.0))), 10.0);
            volume += a.cross(&b).dot(&c);
        }
        assert_eq!(volume / 6.0, 8000.0);
    }

    #[test]
    fn what_does_not_fit_is_refused_before_anything_is_written() {
        for (side, unit) in [(1e39, 1.0), (1e38, 25.4), (1e-60, 1.0), (1.0, f64::NAN), (1.0, -1.0)] {
            let mut file = Vec::new();
            assert!(write(&mut file, &cube(side), unit).is_err(), "{side} at {unit}");
            assert!(file.is_empty());
        }
    }
}
