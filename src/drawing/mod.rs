//! Pictures of solids: line drawings, shaded images and text for the terminal.
//!
//! Every picture starts from a `Stage`: a [`Scene`] seen through a `Camera`. The camera maps the model into *picture
//! space*, where the view is always parallel, planes stay planes and coordinates are near 1, so nothing after it
//! cares about perspective or about the size of the model. What does not depend on the view (flat facets, the edges
//! between them, smooth normals) is worked out once for each distinct mesh, however many bodies share it.
//!
//! Lines come about in two ways. A drawing finds them exactly, as vectors, and becomes a [`Page`]. A shaded picture
//! takes them from the depth buffer, wherever neighbouring samples show different surfaces, which needs no depth bias.

mod camera;

mod error;

mod frame;
mod image;
mod lettering;
mod lines;
mod page;
mod page_contents;
mod pens;
mod plain;
mod raster;
mod scene;
mod sheet;
mod stage;
mod terminal;
#[cfg(test)]
pub mod test_pages;
#[cfg(test)]
mod test_scenes;
mod view;
mod wire;

pub use error::DrawingError;
pub use frame::Frame;
pub use image::{Image, render, render_page};
pub use lettering::text_width;
pub use lines::{Cut, Drafting, Drawing, Hidden, Segment, draft, outline};
pub use page::{Label, Layer, Line, Page};
pub use page_contents::corners;
pub use plain::plain_page;
pub use raster::corner_normals;
pub use scene::{Body, Scene};
pub use sheet::{Callout, Item, Paper, Sheet};
pub use terminal::{Colors, terminal_page, terminal_picture};
pub use view::{Projection, Style, View};
