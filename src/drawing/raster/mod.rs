//! From a stage to pixels.
//!
//! A shaded picture is made in horizontal bands, which the cores share. Each band is scanned into a depth buffer at
//! several samples to the pixel; ink is laid along the boundaries found there; and only then is what remains visible
//! lit, and averaged into pixels.

mod depth_buffer;
mod ink;
mod lighting;
mod normals;
mod scanner;
mod shaded;
mod stroked;
mod triangle;

pub use depth_buffer::DepthBuffer;
pub use ink::Pen;
pub use normals::corner_normals;
pub use scanner::Scanner;
pub use shaded::shade;
pub use stroked::stroke;

/// Of lines, in sRGB: a very dark slate.
pub const INK_COLOR: [u8; 3] = [28, 32, 40];
