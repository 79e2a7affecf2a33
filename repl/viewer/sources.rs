//! The files that the viewer follows.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use maquette::KnowledgeBase;

use crate::setting::{self, Setting};

/// What the command line said to begin with.
pub struct Sources {
    pub files: Vec<PathBuf>,
    pub settings: Vec<Setting>,
}

/// When each file was last changed, and its size. One that is missing has neither.
pub type Watched = BTreeMap<PathBuf, Option<(SystemTime, u64)>>;

impl Sources {
    pub fn title(&self) -> Option<String> {
        Some(self.files.last()?.file_name()?.to_string_lossy().into_owned())
    }

    pub fn run(&self, base: &mut KnowledgeBase) -> maquette::Result<()> {
        self.files.iter().try_for_each(|file| base.load_file(file))?;
        if self.settings.is_empty() || base.describe("IT").is_err() {
            Ok(())
        } else {
            setting::apply(base, &self.settings)
        }
    }
}

fn stamp(path: &Path) -> Option<(SystemTime, u64)> {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

pub fn stamps(paths: impl IntoIterator<Item = PathBuf>) -> Watched {
    paths.into_iter().map(|path| (path.clone(), stamp(&path))).collect()
}
