//! A knowledge base of 3D objects, described in words.
//!
//! Prototypes name their dimensions, parts and structure. An instance of one answers with numbers, with formulas,
//! and with pictures and meshes. The notation is that of Gerald Agin's *Hierarchical Representation of
//! Three-Dimensional Objects Using Verbal Models*.
//!
//! ```
//! use maquette::KnowledgeBase;
//!
//! let mut base = KnowledgeBase::new();
//! base.load_str(
//!     "post.lisp",
//!     "(PUTPROPS POST
//!        DIMENSIONS ((HEIGHT 30) (CAP-SIZE (/ HEIGHT 10)))
//!        PARTS ((POLE (CYLINDER (LENGTH (- HEIGHT CAP-SIZE)) (DIAMETER 2)))
//!               (CAP (CUBE (LENGTH CAP-SIZE))))
//!        STRUCTURE ((STACK POLE CAP)))
//!      (MAKE P (POST (HEIGHT 40)))",
//! )?;
//!
//! assert_eq!(base.ask("(POSITION P.CAP)")?.as_point(), Some([0.0, 0.0, 36.0]));
//! assert_eq!(base.ask("(FORMULA (Z (POSITION P.CAP)))")?.to_string(), "(TIMES 0.9 HEIGHT)");
//! assert_eq!(base.describe("P.CAP")?.mesh()?.triangles.len(), 12);
//! # Ok::<(), maquette::Error>(())
//! ```
//!
//! [`Instance::walk`] and [`Visitor`] attach meanings of your own to a model without changing it.

mod algebra;
mod api;
mod commands;
mod display;
mod drawing;
mod english;
mod formats;
mod knowledge;
mod solid;
mod syntax;
mod world;

#[doc(hidden)]
pub use api::viewing;
pub use api::{Instance, Interrupter, KnowledgeBase, Mesh, Visitor, decode_source, is_unfinished};
pub use knowledge::interpret::{Answer, Event, Images, Screen};
pub use lexpr;
pub use syntax::{Datum as Value, Error, ErrorKind, Result, Unit};
