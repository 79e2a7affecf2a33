//! Solids as closed triangle meshes, and their measures. Nothing here knows of the language.
//!
//! A [`Mesh`] remembers which *surface* each triangle came from: one for a whole curved wall, one for each flat
//! face. Angles alone cannot tell an octagonal prism from a cylinder of eight facets; surfaces can, and so drawings
//! know a real edge from a facet line.
//!
//! A [`Solid`] is a tree of booleans over shapes. It is worked out on demand into [`Lump`]s, which are shared
//! polyhedra that do not touch; so bodies that are apart never meet the kernel, and a repeated one is meshed once.
//!
//! Shapes are built in their own frame, standing on the origin with their axis up +Z. Dimensions that enclose no
//! volume give an empty mesh: whether that is an error is for the caller to say.

mod boolean;
mod bounds;
mod box_tree;
pub mod contact;
mod creases;
mod csg;
mod evaluate;
mod extent;
mod facets;
mod frustum;
mod handedness;
mod measures;
mod mesh;
mod moments;
mod neighbours;
mod polyhedron;
mod profile;
mod section;
mod shapes;
mod shells;
mod surfaces;
mod triangulate;
mod work;

pub use boolean::hull_of_points;
pub use bounds::Bounds;
pub use box_tree::BoxTree;
pub use csg::{Csg, Placed, Reach, Solid, Workpiece};
pub use evaluate::{MAX_TRIANGLES, evaluate};
pub use facets::{Edge as FacetEdge, Faceting};
pub use frustum::Frustum;
pub use handedness::is_handed;
pub use mesh::{Mesh, is_mirroring};
pub use moments::Moments;
pub use polyhedron::{Lump, Plane, Polyhedron};
pub use profile::{Profile, Region, Step};
pub use section::Section;
pub use shapes::{
    Edge, Extrusion, ShapeError, brick_with_edges, extrude, extrude_with_edges, hemisphere, loft, revolve, sphere,
    sweep_helix, sweep_path, wedge,
};
pub use triangulate::triangulate;
pub use work::{SolidError, Work};
