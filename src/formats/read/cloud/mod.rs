//! Reading clouds of points: PLY, and tables of text.

mod ply;
mod ply_header;
mod table;
#[cfg(test)]
mod tests;

use nalgebra::Point3;

use super::error::quoted;
use super::{ReadError, Result, text};

pub const MAX_CLOUD_BYTES: u64 = 256 << 20;
pub const MAX_POINTS: usize = 5_000_000;

#[derive(Debug, Default)]
pub struct Points {
    pub points: Vec<Point3<f64>>,
    /// What a heading such as `x (mm)` says of the unit.
    pub unit: Option<String>,
}

/// Reads a file by what it holds, since scanners and spreadsheets use many extensions for the same thing.
pub fn read_cloud(bytes: &[u8]) -> Result<Points> {
    let cloud = match text::opening(bytes).split_whitespace().next() {
        Some("ply") => Points { points: ply::parse(bytes)?, unit: None },
        _ => table::parse(&text::plain(text::decode(bytes)?))?,
    };
    if cloud.points.is_empty() {
        return Err(ReadError::new("it holds no points").with_hint("each point is a line with its x, y and z"));
    }
    Ok(cloud)
}

fn check_count(count: usize) -> Result<()> {
    if count <= MAX_POINTS {
        return Ok(());
    }
    let error = ReadError::new(format!("there are more points than the limit of {MAX_POINTS}"));
    Err(error.with_hint("thin the cloud; a fit gains little from more than 50,000 points"))
}

/// Within the range of 32 bits, so that no square can overflow.
fn coordinate(number: f64) -> Result<f64> {
    if (number as f32).is_finite() {
        return Ok(number);
    }
    let complaint = if number.is_finite() { "is too large for a coordinate" } else { "is not a finite number" };
    Err(ReadError::new(format!("{number:e} {complaint}"))
        .with_hint("remove the points that the scanner did not measure"))
}

fn not_a_number(word: &str) -> ReadError {
    ReadError::new(format!("{} is not a number", quoted(word)))
        .with_hint("a coordinate is a plain number, without a unit or a thousands separator")
}
