//! File formats, one file each.
//!
//! A writer takes any [`std::io::Write`] and knows nothing of paths; [`write_atomically`] gives it a file that
//! appears whole or not at all. Formats that carry a physical size are written in millimetres, and are told how many
//! make one unit of the model. What a format cannot hold is an error, never a silently damaged file.
//!
//! [`read_mesh`] goes the other way, from the bytes of an STL, OBJ or 3MF file to closed solids.

mod atomic;
mod body;
pub mod cloud;
pub mod csv;
pub mod dxf;
pub mod gif;
pub mod glb;
pub mod inline;
pub mod obj;
mod palette;
pub mod pdf;
pub mod png;
mod read;
pub mod scad;
mod stitch;
pub mod stl;
pub mod svg;
#[cfg(test)]
mod test_meshes;
mod text;
pub mod three_mf;
pub mod urdf;

use std::io;

use crate::drawing::Page;
pub use atomic::write_atomically;
pub use body::{Body, Node};
pub use read::{MAX_CLOUD_BYTES, MAX_MESH_BYTES, MAX_POINTS, read_cloud, read_mesh};

fn invalid_input(message: &'static str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, message)
}

fn check_page(page: &Page) -> io::Result<()> {
    page.check().map_err(|_| invalid_input("the drawing has a number too large or too small to write"))
}

fn check_unit(millimetres_per_unit: f64) -> io::Result<()> {
    if millimetres_per_unit > 0.0 && millimetres_per_unit.is_finite() {
        Ok(())
    } else {
        Err(invalid_input("the unit of length must be a positive number of millimetres"))
    }
}
