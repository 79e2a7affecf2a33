//! Reading STL, OBJ and 3MF as closed solids.
//!
//! Each format is parsed into a soup of triangles, and one path leads on from there: stitch them into a skin, find
//! its shells, see which are cavities of which, and group the triangles into surfaces. What has one plain meaning is
//! mended without a word. A hole has none, and is an error.

mod cloud;
mod error;
mod kind;
mod limits;
mod nesting;
mod obj;
mod polygon;
mod solids;
mod soup;
mod stl;
#[cfg(test)]
mod tests;
mod text;
mod three_mf;

use crate::solid::Mesh;
pub use cloud::{MAX_CLOUD_BYTES, MAX_POINTS, read_cloud};
pub use error::ReadError;
use error::Result;
use kind::Kind;
pub use limits::MAX_MESH_BYTES;

/// What a mesh file holds.
#[derive(Clone, Debug, PartialEq)]
pub struct Imported {
    /// At least one closed solid, each with its own cavities. They may touch or overlap one another.
    pub shells: Vec<Mesh>,
    /// Only 3MF has a unit.
    pub millimetres_per_unit: Option<f64>,
}

/// Reads a file whose extension, in any case and without the dot, is `stl`, `obj` or `3mf`.
pub fn read_mesh(extension: &str, bytes: &[u8]) -> Result<Imported> {
    let kind = Kind::named(extension)?;
    limits::check_file_size(bytes.len() as u64)?;
    if bytes.is_empty() {
        return Err(ReadError::new("the file is empty"));
    }
    let without_unit = |shells| Imported { shells, millimetres_per_unit: None };
    let imported = match kind {
        Kind::Stl => stl::parse(bytes).and_then(solids::from_soup).map(without_unit),
        Kind::Obj => obj::parse(bytes).and_then(solids::from_soup).map(without_unit),
        Kind::ThreeMf => three_mf::read(bytes),
    };
    // The header of a binary STL can say anything, so appearances count only once reading has failed.
    imported.map_err(|error| kind.mistaken_for_another(bytes).unwrap_or(error))
}
