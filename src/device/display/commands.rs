//! Carries out the host's commands and structured fields (GA27-2749, "Commands").

use super::host::Binding;
use super::lock::Cause;
use super::status::{Inhibit, Owner};
use super::{Display, Event, Repeat};
use crate::device::buffer::Buffer;
use crate::protocol::datastream::query;
use crate::protocol::datastream::{
    Aid, Command, Orders, PartitionId, ProgramCheck, Read, StructuredField, StructuredFields,
    WriteControl,
};

/// A record of nothing but queries would otherwise be answered fortyfold.
const MOST_QUERIES: usize = 8;

impl Display {
    /// Takes one 3270 record. A fault shows as a program check, and the display carries on.
    pub fn receive(&mut self, record: &[u8]) -> Result<(), ProgramCheck> {
        if self.owner != Owner::Application {
            self.change_owner(Owner::Application);
        }
        (self.sessions.resuming, self.record_work) = (false, 0);
        if self.sessions.binding == Binding::NotYet {
            self.sessions.binding = Binding::Bound(String::new());
        }
        let command = Command::decode(record).and_then(|command| {
            self.pass_over(command.oddity(record))?;
            Ok(command)
        });
        match command {
            Ok(Command::WriteStructuredField(fields)) if self.screen.model.is_extended() => self
                .structured_fields(
                    StructuredFields::new(fields).with(self.screen.model.features()),
                ),
            command => command
                .and_then(|command| self.execute_bare(command))
                .inspect_err(|&check| self.lock.apply(Cause::Error(Inhibit::ProgramCheck(check)))),
        }
    }

    /// Takes the buffer that a control unit has read from a 3277, with whatever was typed there.
    pub fn load_buffer(&mut self, buffer: Buffer) {
        if buffer.size() == self.screen.buffer.size() {
            self.screen.buffer = buffer;
        }
    }

    /// Only a strict display refuses what x3270 would take.
    pub(super) fn pass_over(&mut self, oddity: Option<ProgramCheck>) -> Result<(), ProgramCheck> {
        match oddity {
            Some(check) if self.quirks.strict => return Err(check),
            Some(check) if self.events.back() != Some(&Event::PassedOver(check)) => {
                self.events.push_back(Event::PassedOver(check));
            }
            _ => {}
        }
        Ok(())
    }

    /// Among explicit partitions, a command that names none is for partition 0, or destroys them all.
    fn execute_bare(&mut self, command: Command<'_>) -> Result<(), ProgramCheck> {
        let is_for_partition = match command {
            Command::Write { erase, control, .. } => erase.is_none() || !control.resets(),
            _ => command == Command::EraseAllUnprotected,
        };
        match is_for_partition && self.screen.active_partition().is_some() {
            true => self.within(PartitionId(0), |own| own.execute(command, true))?,
            false => self.execute(command, false),
        }
    }

    /// Inside Outbound 3270DS an erase `keeps_size`: there only Erase/Reset changes it.
    pub(super) fn execute(
        &mut self,
        command: Command<'_>,
        keeps_size: bool,
    ) -> Result<(), ProgramCheck> {
        if self.screen.model.features().partitions > 0 {
            self.spend(self.screen.work_of(&command))?;
        }
        match command {
            Command::Write { erase, control, orders } => {
                match (erase, keeps_size, control.resets()) {
                    (None, ..) => {}
                    (Some(erase), false, true) => self.reset_screen(self.screen.size_for(erase)),
                    (Some(erase), false, false) => self.erase(self.screen.size_for(erase)),
                    (Some(_), true, resets) => {
                        self.erase(self.screen.buffer.size());
                        if resets {
                            self.reset_modes();
                        }
                    }
                }
                self.write(control, orders.addressed(self.screen.addressing()))?;
            }
            Command::EraseAllUnprotected => {
                self.screen.buffer.erase_all_unprotected();
                self.screen.buffer.settle_pairs();
                self.forget_edits();
                self.restore_keyboard();
                self.screen_was_good();
            }
            Command::Read(read) => self.read(read)?,
            Command::WriteStructuredField(_) => return Err(ProgramCheck::NOT_EXTENDED),
            Command::NoOperation => {}
        }
        Ok(())
    }

    /// A key that the host has not answered is read again from the partition where it was pressed.
    fn read(&mut self, read: Read) -> Result<(), ProgramCheck> {
        match self.repeat.clone().filter(|_| read == Read::Modified) {
            Some(Repeat::Record(reply)) => self.events.push_back(Event::Inbound(reply)),
            Some(Repeat::Partition(id, read)) => self.read_partition(id, read)?,
            None => {
                let is_pending =
                    self.aid != Aid::NONE && self.screen.partition(self.aid_partition).is_some();
                let id = if is_pending { self.aid_partition } else { PartitionId(0) };
                self.within(id, |own| own.send_reply(read, own.aid))?;
            }
        }
        Ok(())
    }

    fn write(&mut self, control: WriteControl, orders: Orders<'_>) -> Result<(), ProgramCheck> {
        self.unreported |= !orders.rest().is_empty();
        let written = self.screen.buffer.write(control, orders, &self.screen.symbols);
        self.screen.buffer.settle_pairs();
        self.screen.base_color_overridden |= written.used_color && self.screen.model.is_extended();
        self.forget_edits();
        self.repeat = None;
        // The host has had its turn even if the write was faulty, and the program check says so.
        match control.restores_keyboard() {
            true => self.restore_keyboard(),
            false => self.lock.apply(Cause::Write { restores: false }),
        }
        written.outcome()?;
        if control.sounds_alarm() {
            self.events.push_back(Event::Alarm);
        }
        if control.starts_printer() {
            self.copy_for_host();
        }
        self.pass_over(written.skipped)?;
        self.screen_was_good();
        Ok(())
    }

    pub(super) fn restore_keyboard(&mut self) {
        (self.aid, self.repeat) = (Aid::NONE, None);
        self.lock.apply(Cause::Write { restores: true });
        self.forgive_unless_reset_is_needed();
    }

    pub(super) fn forgive_unless_reset_is_needed(&mut self) {
        if !self.switches.errors_need_reset {
            self.lock.apply(Cause::Forgiven);
        }
    }

    /// A strict display keeps its program check up, for whoever wrote the host's program to see.
    pub(super) fn screen_was_good(&mut self) {
        if !self.quirks.strict {
            self.lock.apply(Cause::GoodScreen);
        }
    }

    /// The fields after a faulty one are still carried out, unless the display is strict.
    fn structured_fields(&mut self, mut fields: StructuredFields<'_>) -> Result<(), ProgramCheck> {
        let (mut outcome, mut queries) = (Ok(()), 0);
        let reporting = self.reporting;
        self.processor.begin_record();
        while let Some(field) = fields.next() {
            let earlier_events = self.events.len();
            let done = match (self.pass_over(fields.take_oddity()).and(field), queries) {
                (Ok(StructuredField::Query(_)), MOST_QUERIES) => {
                    self.pass_over(Some(ProgramCheck::parameter("the record has too many queries")))
                }
                (Ok(field), _) => {
                    queries += usize::from(matches!(field, StructuredField::Query(_)));
                    self.structured_field(field)
                }
                (Err(check), _) => Err(check),
            };
            // Of the screens that one record replaces, only the first was ever seen.
            let is_screen = |event: &Event| matches!(event, Event::ScreenLeft(_));
            self.reporting.screens &= !self.events.range(earlier_events..).any(is_screen);
            if let Err(check) = done {
                self.lock.apply(Cause::Error(Inhibit::ProgramCheck(check)));
                outcome = outcome.and(done);
                if self.quirks.strict {
                    break;
                }
            }
        }
        self.reporting = reporting;
        // A host that gets its reply takes that for success, whatever else the record held.
        if queries > 0
            && !self.quirks.strict
            && let Err(check) = outcome
        {
            self.lock.apply(Cause::GoodScreen);
            return self.pass_over(Some(check));
        }
        outcome
    }

    fn structured_field(&mut self, field: StructuredField<'_>) -> Result<(), ProgramCheck> {
        match field {
            StructuredField::Query(wanted) => {
                let reply = query::answer(wanted, &self.query_replies());
                self.repeat = Some(Repeat::Record(reply.clone()));
                self.events.push_back(Event::Inbound(reply));
                self.lock.apply(Cause::Answered);
            }
            StructuredField::ReadPartition(read) => self.send_reply(read, Aid::READ_PARTITION),
            StructuredField::EraseReset(erase) => self.reset_screen(self.screen.size_for(erase)),
            StructuredField::LoadSymbols(load) => {
                self.screen.symbols.load(&load)?;
                self.drop_forbidden_selections();
            }
            StructuredField::SetReplyMode(mode) => self.set_reply_mode(mode),
            StructuredField::Outbound(command) => return self.execute(command, true),
            StructuredField::FileTransfer(message) => {
                self.events.push_back(Event::FileTransfer(message.to_vec()));
            }
            StructuredField::ScsData(_) => {
                return Err(ProgramCheck::unsupported("SCS data was sent to a display"));
            }
            StructuredField::Partition(id, field) => return self.partition_field(id, field),
            StructuredField::Graphics(part) => return self.draw(part),
            StructuredField::Harmless(_) => {}
        }
        Ok(())
    }
}
