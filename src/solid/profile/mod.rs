//! Flat figures: what is extruded, revolved, swept and lofted.
//!
//! A [`Profile`] describes a figure, and a [`Region`] is that figure as polygons. Each side of a region remembers the
//! circle that it stands for, if any. That is how a curved wall comes to be one surface, and how the offset of a
//! circle stays a circle.
//!
//! Cutting, offsetting and rounding all end in `overlay`, which keeps whatever some outlines wind round. It works on
//! the given coordinates rather than on a grid, so exact input gives exact output.

mod arc;

mod crossings;
#[cfg(test)]
pub(super) mod examples;
mod offset;
mod outline;
mod overlay;
mod polygon;
mod region;
mod rounding;
mod symmetry;
#[cfg(test)]
mod tests;
mod welder;

pub(super) use arc::{Arc, share_of_facets};
pub(super) use outline::{Corner, Outline, Point, RESOLUTION, Side, rotated};
pub use polygon::Step;
pub use region::Region;
pub(super) use symmetry::Symmetry;

use super::shapes::limits::{check_corners, check_facets, check_numbers};
use super::{Section, ShapeError};
use outline::Circle;

/// A figure in the XY plane. Circles, rectangles and regular polygons are centred on the origin.
#[derive(Clone, Debug, PartialEq)]
pub enum Profile {
    /// In either winding. It closes by itself.
    Polygon(Vec<Step>),
    Circle {
        diameter: f64,
    },
    Rectangle {
        width: f64,
        depth: f64,
    },
    /// Measured across corners, with the first on +X.
    Ngon {
        corners: u32,
        diameter: f64,
    },
    Shift {
        offset: [f64; 2],
        profile: Box<Profile>,
    },
    /// The holes may overlap each other and the outline.
    Cut {
        profile: Box<Profile>,
        holes: Vec<Profile>,
    },
    /// Grown, or shrunk if the distance is negative, with mitred corners.
    Offset {
        distance: f64,
        profile: Box<Profile>,
    },
    /// With a tangent arc in place of every sharp corner, convex or concave.
    Rounded {
        radius: f64,
        profile: Box<Profile>,
    },
}

impl Profile {
    /// The figure with `facets` sides for a whole circle. Dimensions that enclose no area give an empty region.
    pub fn region(&self, facets: u32) -> Result<Region, ShapeError> {
        check_facets(facets)?;
        stacker::maybe_grow(256 << 10, 4 << 20, || match self {
            Profile::Polygon(steps) => polygon::polygon(steps, facets),
            &Profile::Circle { diameter } => {
                regular_polygon(facets, diameter, Some(Circle { centre: Point::zeros(), radius: diameter / 2.0 }))
            }
            &Profile::Rectangle { width, depth } => rectangle(width, depth),
            &Profile::Ngon { corners, diameter } => regular_polygon(corners, diameter, None),
            Profile::Shift { offset, profile } => {
                check_numbers("shift", *offset)?;
                Ok(profile.region(facets)?.shifted(Point::from(*offset)))
            }
            Profile::Cut { profile, holes } => {
                profile.region(facets)?.without(holes.iter().map(|hole| hole.region(facets)))
            }
            Profile::Offset { distance, profile } => offset::offset(&profile.region(facets)?, *distance),
            Profile::Rounded { radius, profile } => rounding::rounded(&profile.region(facets)?, *radius, facets),
        })
    }
}

fn rectangle(width: f64, depth: f64) -> Result<Region, ShapeError> {
    check_numbers("size of a rectangle", [width, depth])?;
    let corners = Section::Rectangle { width: width.max(0.0), depth: depth.max(0.0) }.corners();
    Ok(Region::inside(corners.into_iter().map(Corner::straight).collect()))
}

fn regular_polygon(corners: u32, diameter: f64, circle: Option<Circle>) -> Result<Region, ShapeError> {
    check_numbers("diameter", [diameter])?;
    check_corners(corners as usize)?;
    if corners < 3 {
        return Err(ShapeError::TooFewCorners { corners });
    }
    let points = Section::Polygon { corners }.corners().into_iter().map(|unit| Point::from(unit) * diameter.max(0.0));
    Ok(Region::inside(points.map(|point| Corner { point, circle }).collect()))
}
