//! Limits, set well above real use, so that runaway input is refused quickly.

use crate::syntax::{Error, ErrorKind};

/// Forms evaluated and parts visited by one command.
pub const STEPS: u64 = 60_000_000;
/// Expressions being evaluated one inside another.
pub const EVALUATION_DEPTH: usize = 60_000;
/// Parts within parts.
pub const PART_DEPTH: usize = 2_000;
/// Pieces placed by one command. A shared part's own pieces count once.
pub const PIECES: usize = 2_000_000;
/// That have names.
pub const INSTANCES: usize = 200_000;
/// Run by one command, as in a REPEAT. The journal keeps most of them.
pub const COMMANDS: usize = 1_000_000;
/// Of one REPEAT.
pub const PASSES: usize = 10_000_000;
/// In the answer to FIND or TREE.
pub const PARTS_LISTED: usize = 1_000_000;
/// Prototypes, each LIKE the next.
pub const LIKE_DEPTH: usize = 200;
/// Files, each loading the next.
pub const LOAD_DEPTH: usize = 64;
pub const LIST_DEPTH: usize = 1_000;
pub const LIST_ITEMS: usize = 5_000_000;
/// Any length, so that volumes and inertias stay within what a number can hold.
pub const SIZE: f64 = 1e30;
pub const FACETS: u32 = 10_000;
/// In one picture, file or list.
pub const BODIES: usize = 2_000_000;
/// Numbers and names in a formula that is written out.
pub const FORMULA_SIZE: usize = 200_000;
/// Commands that UNDO is sure to remember.
pub const UNDO_STEPS: usize = 500;

/// The error for going past a limit.
pub fn exceeded(what: &str, limit: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Limit, format!("{what}: the limit is {limit}"))
}
/// How many ways through its IFs and REPEATs a range or a proof follows.
pub const BRANCHES: usize = 500;
/// Operations on intervals, for all the searches of one range or proof.
pub const SEARCH_WORK: usize = 150_000_000;
pub const SAMPLES: usize = 50_000_000;
/// Samples, where the model must be built for each.
pub const BUILT_SAMPLES: usize = 10_000;
/// How often SOLVE builds a model whose answers have no formulas.
pub const SOLVER_BUILDS: usize = 1_500;
pub const VIEWED_PIECES: usize = 300_000;
/// Of the different meshes in the viewer.
pub const VIEWED_TRIANGLES: usize = 4_000_000;
/// In all the frames of a moving picture.
pub const MOVING_PIXELS: usize = 100_000_000;
pub const TABLE_ROWS: usize = 100_000;
pub const SENTENCE_WORDS: usize = 120;
