//! Point clouds as text, with every digit that a coordinate has.

use std::io::{self, Write};

use nalgebra::Point3;

#[derive(Clone, Copy)]
pub enum Format {
    Xyz,
    Csv,
    Ply,
}

pub const FORMATS: [(&str, Format); 3] = [("xyz", Format::Xyz), ("csv", Format::Csv), ("ply", Format::Ply)];

pub fn write(out: &mut dyn Write, points: &[Point3<f64>], format: Format) -> io::Result<()> {
    match format {
        Format::Xyz => {}
        Format::Csv => writeln!(out, "x,y,z")?,
        Format::Ply => {
            writeln!(out, "ply\nformat ascii 1.0\nelement vertex {}", points.len())?;
            writeln!(out, "property double x\nproperty double y\nproperty double z\nend_header")?;
        }
    }
    let gap = if matches!(format, Format::Csv) { ',' } else { ' ' };
    points
        .iter()
        .try_for_each(|point| out.write_all(format!("{}{gap}{}{gap}{}\n", point.x, point.y, point.z).as_bytes()))
}
