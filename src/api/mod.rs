//! The public face. Whatever is here is promised for good, so it is kept small.

mod entry;
mod instance;
mod knowledge_base;
mod mesh;
pub mod viewing;

pub use instance::{Instance, Visitor};
pub use knowledge_base::{Interrupter, KnowledgeBase, decode_source, is_unfinished};
pub use mesh::Mesh;
