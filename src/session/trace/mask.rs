//! Replaces the characters of hidden fields with asterisks, leaving every order in place.

use std::collections::BTreeMap;
use std::ops::Range;

use crate::device::buffer::Writer;
use crate::device::display::{MAX_WORK, Screen};
use crate::protocol::datastream::{
    Address, Attribute, Command, Erase, Inbound, Order, Orders, PartitionField, PartitionId,
    StructuredField, StructuredFields, control,
};

const ASTERISK: u8 = 0x5C;

/// Where `part`, a slice of `whole`, begins in it.
fn offset(whole: &[u8], part: &[u8]) -> usize {
    part.as_ptr().addr() - whole.as_ptr().addr()
}

fn hide(codes: &mut [u8]) {
    codes.iter_mut().filter(|code| **code != control::NULL).for_each(|code| *code = ASTERISK);
}

/// `screen` is the one that the record was read from.
pub fn inbound(record: &[u8], screen: &Screen) -> Vec<u8> {
    let mut masked = record.to_vec();
    let Some(Inbound { partition, orders, .. }) = Inbound::split(record) else { return masked };
    let (start, all_end) = (offset(record, orders), offset(record, orders) + orders.len());
    // A test request does not say which partition it is from.
    let id = partition.or(screen.active_partition().is_none().then_some(PartitionId(0)));
    let Some((buffer, addressing)) = id.and_then(|id| screen.partition(id)) else {
        hide(&mut masked[start..all_end]);
        return masked;
    };
    let hidden_at = |address| buffer.field_at(buffer.step(address, 0)).attribute.is_hidden();
    let mut hidden = hidden_at(Address(0));
    let mut orders = Orders::new(orders).addressed(addressing);
    while let Some(Ok(order)) = orders.next() {
        let end = all_end - orders.rest().len();
        match order {
            Order::SetBufferAddress(address) => hidden = hidden_at(address),
            Order::StartField(attribute) => hidden = attribute.is_hidden(),
            Order::StartFieldExtended(list) => {
                hidden = list
                    .iter()
                    .any(|pair| matches!(pair, Ok(Attribute::Field(a)) if a.is_hidden()));
            }
            Order::Text(text) if hidden => hide(&mut masked[end - text.len()..end]),
            Order::GraphicEscape(_) | Order::Undefined(_) if hidden => {
                hide(&mut masked[end - 1..end])
            }
            _ => {}
        }
    }
    masked
}

/// A host may write a field's text before its attribute, so the record is tried on a copy of the
/// screen, and what is hidden afterwards decides.
struct Trial<'a> {
    record: &'a [u8],
    screen: Screen,
    /// For each partition, bytes of the record and where the first of them went.
    stored: BTreeMap<PartitionId, Vec<(Range<usize>, Address)>>,
    /// As the display counts it.
    work: usize,
    masked: Vec<u8>,
}

impl Trial<'_> {
    /// Erases the whole screen, partitions and all.
    fn erase(&mut self, erase: Erase) {
        self.mask_all();
        self.screen.erase_whole(self.screen.size_for(erase));
    }

    /// `partition` is the one that an Outbound 3270DS names. `Err` gives the offset from which the
    /// record makes no sense.
    fn command(
        &mut self,
        command: Command<'_>,
        partition: Option<PartitionId>,
    ) -> Result<(), usize> {
        match command.clone() {
            Command::Write { erase, control, orders } => {
                let is_whole = partition.is_none()
                    && (control.resets() || self.screen.active_partition().is_none());
                erase.filter(|_| is_whole).into_iter().for_each(|erase| self.erase(erase));
                let id = partition.unwrap_or_default();
                self.screen
                    .activate_partition(id)
                    .map_err(|_| offset(self.record, orders.rest()))?;
                if self.screen.model().features().partitions > 0 {
                    self.spend(self.screen.work_of(&command), offset(self.record, orders.rest()))?;
                }
                if erase.is_some() && !is_whole {
                    self.mask_hidden(id);
                    let buffer = self.screen.buffer_mut();
                    buffer.erase(buffer.size());
                }
                let mut orders = orders.addressed(self.screen.addressing());
                let symbols = self.screen.symbols().clone();
                let stored = self.stored.entry(id).or_default();
                let mut writer = Writer::new(self.screen.buffer_mut(), &symbols);
                while let [_, ..] = orders.rest() {
                    let (start, length) = (offset(self.record, orders.rest()), orders.rest().len());
                    let (order, address) = (orders.next().and_then(Result::ok), writer.address());
                    let end = start + length - orders.rest().len();
                    let owed = writer.bytes_owed();
                    order.and_then(|order| writer.apply(order).ok()).ok_or(start + 3)?;
                    match order {
                        Some(Order::Text(_)) => {
                            // The second byte of a repeated character goes where its first did.
                            let repeated = stored.last().filter(|_| owed > 0);
                            let repeated = repeated.map(|&(.., at)| (start..start + owed, at));
                            stored.extend(repeated);
                            stored.push((start + owed..end, address));
                        }
                        Some(Order::GraphicEscape(_) | Order::RepeatToAddress { .. }) => {
                            stored.push((end - 1..end, address));
                        }
                        Some(Order::Undefined(_)) if writer.address() != address => {
                            stored.push((end - 1..end, address));
                        }
                        _ => {}
                    }
                }
            }
            Command::WriteStructuredField(fields) => {
                let mut fields = StructuredFields::new(fields).with(self.screen.model().features());
                loop {
                    let start = self.record.len() - fields.rest().len();
                    match fields.next() {
                        Some(Ok(field)) => self.structured_field(field, start)?,
                        // A faulty field that carries no screen data is just what a bug report needs.
                        Some(Err(_))
                            if self.record.get(start + 2) == Some(&0x06)
                                && fields.rest().is_empty() =>
                        {
                            break;
                        }
                        Some(Err(_)) => return Err(start + 6),
                        None => break,
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn structured_field(&mut self, field: StructuredField<'_>, start: usize) -> Result<(), usize> {
        match field {
            StructuredField::Outbound(command) => self.command(command, Some(PartitionId(0)))?,
            StructuredField::EraseReset(erase) => self.erase(erase),
            StructuredField::Partition(id, PartitionField::Outbound(command)) => {
                self.command(command, Some(id))?;
            }
            StructuredField::Partition(id, PartitionField::Create(create)) => {
                if let Ok(layout) = self.screen.plan_partition(id, &create) {
                    self.spend(layout.space.positions(), start)?;
                    // The first takes the place of the screen, which is partition 0.
                    self.mask_hidden(self.screen.active_partition().map_or(PartitionId(0), |_| id));
                    self.screen.create_partition(id, layout);
                }
            }
            StructuredField::Partition(id, PartitionField::Destroy)
                if self.screen.active_partition().is_some() =>
            {
                self.mask_hidden(id);
                self.screen.destroy_partition(id);
            }
            _ => {}
        }
        Ok(())
    }

    fn spend(&mut self, work: usize, at: usize) -> Result<(), usize> {
        self.work = self.work.saturating_add(work);
        if self.work > MAX_WORK { Err(at) } else { Ok(()) }
    }

    fn mask_all(&mut self) {
        Vec::from_iter(self.stored.keys().copied()).into_iter().for_each(|id| self.mask_hidden(id));
    }

    fn mask_hidden(&mut self, id: PartitionId) {
        let Some(((buffer, _), stored)) = self.screen.partition(id).zip(self.stored.remove(&id))
        else {
            return;
        };
        let fields = buffer.cells_in_fields();
        let hidden: Vec<bool> = fields.map(|(_, field)| field.attribute.is_hidden()).collect();
        for (bytes, first) in stored {
            for (at, position) in bytes.zip(first.index()..) {
                if hidden[position % hidden.len()] {
                    hide(&mut self.masked[at..=at]);
                }
            }
        }
    }
}

/// `screen` is the one that the record is about to change. What follows a fault is masked whole,
/// since nobody can tell where it was meant to go.
pub fn outbound(record: &[u8], screen: &Screen) -> Vec<u8> {
    let mut trial = Trial {
        record,
        screen: screen.clone(),
        stored: BTreeMap::new(),
        work: 0,
        masked: record.to_vec(),
    };
    let fault = Command::decode(record).map_or(Err(1), |command| trial.command(command, None));
    trial.mask_all();
    if let Err(from) = fault {
        hide(trial.masked.get_mut(from..).unwrap_or_default());
    }
    trial.masked
}
