//! The forms that led to a state. SAVE writes those that still matter.
//!
//! An instance may stand on prototypes that have since changed and on instances that have since been replaced.
//! Running the same forms in the same order is the one way to restore all of that that is also readable source.

use rustc_hash::FxHashSet;

use crate::knowledge::model::Chain;
use crate::syntax::{Form, Symbol};

/// The version of saved files that this release writes, and the newest that it reads.
pub const FORMAT_VERSION: u32 = 1;

#[derive(Clone, PartialEq)]
pub enum Subject {
    /// Matters for good: PUTPROPS, for one, adds to what was there.
    Lasting,
    /// A step for UNDO alone: a move of the current point, or UNITS, which a saved file states at its head.
    Unsaved,
    /// No step: what comes after it is not the doing of the files that the viewer follows.
    EndOfFiles,
    /// It failed when it was run again after the files, and is kept only to be tried after their next change.
    LeftOut,
    /// DEFINE of a name as a plain value, which the next such DEFINE replaces.
    Definition(Symbol),
    /// Matters while that version of an instance is in use.
    Instance,
    /// The same, from a SET of these paths to plain values.
    PlainSetting(Vec<Symbol>),
}

pub struct Entry {
    pub form: Form,
    pub subject: Subject,
    /// The entries that made the instances it uses.
    pub needs: Vec<usize>,
}

#[derive(Clone, Default)]
pub struct Journal(Chain<Entry>);

impl Journal {
    /// Adds an entry, and gives its number. One that only overwrites the last takes its place.
    pub fn record(&mut self, mut entry: Entry) -> usize {
        if let Some((last, rest)) = self.0.split()
            && last.subject == entry.subject
            && matches!(entry.subject, Subject::PlainSetting(_))
        {
            entry.needs.retain(|&number| number != rest.len());
            entry.needs.extend(&last.needs);
            self.0 = rest.clone();
        }
        self.0 = self.0.pushed(entry);
        self.0.len() - 1
    }

    pub fn is_same(&self, other: &Self) -> bool {
        self.0.is_same(&other.0)
    }

    /// The forms, in order, that it takes to define everything and make the instances of these entries.
    pub fn essentials(&self, in_use: impl IntoIterator<Item = usize>) -> Vec<&Form> {
        self.essentials_of_last(self.0.len(), in_use)
            .filter(|entry| entry.subject != Subject::LeftOut)
            .map(|entry| &entry.form)
            .collect()
    }

    /// Those of them that came after the files.
    pub fn essentials_since_files(&self, in_use: impl IntoIterator<Item = usize>) -> Vec<&Form> {
        let count = self.0.iter().position(|entry| entry.subject == Subject::EndOfFiles).unwrap_or(0);
        self.essentials_of_last(count, in_use).map(|entry| &entry.form).collect()
    }

    fn essentials_of_last(
        &self,
        count: usize,
        in_use: impl IntoIterator<Item = usize>,
    ) -> impl Iterator<Item = &Entry> {
        let mut needed: FxHashSet<usize> = in_use.into_iter().collect();
        let (mut entries, mut redefined) = (Vec::new(), FxHashSet::default());
        for (entry, number) in self.0.iter().zip((0..self.0.len()).rev()).take(count) {
            let matters = match entry.subject {
                Subject::Lasting | Subject::LeftOut => true,
                Subject::Unsaved | Subject::EndOfFiles => false,
                Subject::Definition(name) => redefined.insert(name),
                Subject::Instance | Subject::PlainSetting(_) => needed.contains(&number),
            };
            if matters {
                needed.extend(&entry.needs);
                entries.push(entry);
                // Whatever this evaluates may read any earlier definition.
                if !matches!(entry.subject, Subject::Definition(_)) && !redefined.is_empty() {
                    redefined = FxHashSet::default();
                }
            }
        }
        entries.into_iter().rev()
    }
}
