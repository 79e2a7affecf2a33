//! The language, tested through the public face.

mod documents;
mod english;
mod files;
mod fitting;
mod formulas;
mod library;
mod random;
mod reasoning;
mod saving;
mod support;
mod transcripts;
mod world;
