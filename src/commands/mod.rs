//! The built-in words. Each file holds one section of the table, and the code behind its entries.
//!
//! An entry gives dispatch, the check of its arguments, HELP, completion and its lines in the reference page, and
//! its example is run by the tests. Adding a word is adding an entry.

mod animation;
mod arithmetic;
mod bill;
mod bodies;
mod completion;
mod definitions;
mod english;
mod equations;
mod export;
mod files;
mod fitted;
mod fitting;
mod formulas;
mod help;
mod ideal_volume;
mod instances;
mod keywords;
mod lengths;
mod lists;
mod logic;
mod measures;
mod overlays;
mod picture_options;
mod pictures;
mod placements;
mod pointing;
mod poses;
mod positions;
mod presentation;
mod profiles;
mod proofs;
mod ranges;
mod sampling;
mod scanning;
mod scenes;
mod sheets;
mod solving;
mod structures;
mod supposition;
mod tolerances;
mod transforms;
mod tree;
mod walks;
mod world;

use std::sync::LazyLock;

pub use bodies::meshed;
pub use completion::complete;
pub use export::export;
pub use files::{load_file, replay, run_source};
pub use pointing::is_sketch;
pub use presentation::summary;
pub use world::{crowd_of_geometry, rig_instances};

use crate::knowledge::interpret::{Section, Vocabulary};

const SECTIONS: &[Section] = &[
    Section { title: "Definitions", words: definitions::WORDS },
    Section { title: "Properties", words: keywords::PROPERTIES },
    Section { title: "Instances", words: instances::WORDS },
    Section { title: "Names with a meaning of their own", words: keywords::NAMES },
    Section { title: "Transforms", words: transforms::WORDS },
    Section { title: "Structures", words: structures::WORDS },
    Section { title: "Profiles and spines", words: profiles::WORDS },
    Section { title: "Positions and sizes", words: positions::WORDS },
    Section { title: "Measures", words: measures::WORDS },
    Section { title: "Stable poses", words: poses::WORDS },
    Section { title: "Formulas", words: formulas::WORDS },
    Section { title: "Ranges", words: ranges::WORDS },
    Section { title: "Tolerances", words: tolerances::WORDS },
    Section { title: "Solving", words: solving::WORDS },
    Section { title: "Proofs", words: proofs::WORDS },
    Section { title: "Point clouds", words: fitting::WORDS },
    Section { title: "English", words: english::WORDS },
    Section { title: "Parts", words: walks::WORDS },
    Section { title: "Placing in the world", words: world::placing::WORDS },
    Section { title: "Regions, sets and configurations", words: world::selections::WORDS },
    Section { title: "Merging worlds", words: world::merging::WORDS },
    Section { title: "Relations", words: world::relations::WORDS },
    Section { title: "Interference", words: world::interference::WORDS },
    Section { title: "Motion", words: world::moving::WORDS },
    Section { title: "Exports", words: export::WORDS },
    Section { title: "Pictures and drawings", words: pictures::WORDS },
    Section { title: "Options of pictures and drawings", words: keywords::OPTIONS },
    Section { title: "The viewer, and building by pointing", words: pointing::WORDS },
    Section { title: "Files", words: files::WORDS },
    Section { title: "Units and variations", words: lengths::WORDS },
    Section { title: "Arithmetic", words: arithmetic::WORDS },
    Section { title: "Logic", words: logic::WORDS },
    Section { title: "Lists", words: lists::WORDS },
    Section { title: "Help", words: help::WORDS },
];

pub fn vocabulary() -> &'static Vocabulary {
    static VOCABULARY: LazyLock<Vocabulary> = LazyLock::new(|| Vocabulary::new(SECTIONS, export::read_mesh));
    &VOCABULARY
}

#[cfg(test)]
mod tests;
