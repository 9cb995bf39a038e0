//! What the host does to explicit partitions. The screen keeps them.

use std::mem;

use super::lock::Cause;
use super::screen::partitions::MAX_WORK;
use super::type_ahead::Queue;
use super::undo::UndoHistory;
use super::{Display, Repeat};
use crate::protocol::datastream::{
    Aid, Attributes, CreatePartition, PartitionField, PartitionId, ProgramCheck, Read, ReplyMode,
};

const DESTROYED: &str = "the host destroyed their partition";

/// What a partition keeps beside its buffer while another is active.
#[derive(Clone, Debug, Default)]
pub struct Parked {
    reply_mode: ReplyMode,
    selected: Attributes,
    pub undo: UndoHistory,
    pub queue: Queue,
    /// It holds typing that the host has not read.
    pub unsent: bool,
}

impl Display {
    pub(super) fn partition_field(
        &mut self,
        id: PartitionId,
        field: PartitionField<'_>,
    ) -> Result<(), ProgramCheck> {
        match field {
            PartitionField::Create(create) => self.create(id, &create),
            PartitionField::Destroy => {
                self.destroy(id);
                Ok(())
            }
            PartitionField::Activate => self.activate(id),
            PartitionField::Reset => self.within(id, |own| own.set_reply_mode(ReplyMode::Field)),
            PartitionField::SetReplyMode(mode) => self.within(id, |own| own.set_reply_mode(mode)),
            PartitionField::SetWindowOrigin(origin) => self.within(id, |own| {
                let moved = own.screen.layout().map(|layout| layout.with_window(origin));
                moved.transpose().map(|_| own.screen.move_window(origin))
            })?,
            PartitionField::Read(read) => self.read_partition(id, read),
            PartitionField::Outbound(command) => {
                self.within(id, |own| own.execute(command, true))?
            }
        }
    }

    pub(super) fn read_partition(
        &mut self,
        id: PartitionId,
        read: Read,
    ) -> Result<(), ProgramCheck> {
        self.within(id, |own| own.send_reply(read, Aid::READ_PARTITION))?;
        self.repeat = Some(Repeat::Partition(id, read));
        Ok(())
    }

    pub(super) fn activate(&mut self, id: PartitionId) -> Result<(), ProgramCheck> {
        let left = self.screen.active_partition();
        self.screen.activate_partition(id)?;
        if let Some(left) = left.filter(|&left| left != id) {
            let mut parked = self.parked.remove(&id).unwrap_or_default();
            mem::swap(&mut self.reply_mode, &mut parked.reply_mode);
            mem::swap(&mut self.selected, &mut parked.selected);
            mem::swap(&mut self.undo, &mut parked.undo);
            mem::swap(&mut self.type_ahead.unsent, &mut parked.unsent);
            if !self.type_ahead.queue.follows_host {
                mem::swap(&mut self.type_ahead.queue, &mut parked.queue);
            }
            self.parked.insert(left, parked);
            (self.overstrikable, self.shift_chosen_in) = (None, None);
            self.lock.apply(Cause::Activated(Some(id)));
        }
        Ok(())
    }

    /// Does something in a partition, and leaves the operator where they were.
    pub(super) fn within<T>(
        &mut self,
        id: PartitionId,
        action: impl FnOnce(&mut Self) -> T,
    ) -> Result<T, ProgramCheck> {
        let active = self.screen.active_partition().unwrap_or_default();
        let typing = (self.overstrikable, self.shift_chosen_in);
        self.activate(id)?;
        let result = action(self);
        self.screen.follow_cursor();
        if id != active {
            self.activate(active)?;
            (self.overstrikable, self.shift_chosen_in) = typing;
        }
        Ok(result)
    }

    fn create(&mut self, id: PartitionId, create: &CreatePartition) -> Result<(), ProgramCheck> {
        let layout = self.screen.plan_partition(id, create)?;
        self.spend(layout.space.positions())?;
        match self.screen.active_partition() {
            None => self.type_ahead.queue.follows_host = self.has_queued_keys(),
            Some(active) if active == id => self.drop_keys_not_for_next_screen(),
            Some(_) => {}
        }
        self.forget_partition(id);
        if self.screen.active_partition().is_none() || self.screen.partition(id).is_some() {
            self.leave_screen();
        }
        self.screen.create_partition(id, layout);
        self.lock.apply(Cause::Activated(self.screen.active_partition()));
        if self.screen.active_partition() == Some(id) {
            self.reset_modes();
            self.forget_edits();
            self.forget_picture();
        }
        Ok(())
    }

    fn destroy(&mut self, id: PartitionId) {
        if self.screen.partitions().all(|(own, ..)| own != id) {
            return;
        }
        self.leave_screen();
        match self.screen.next_partition().filter(|_| self.screen.active_partition() == Some(id)) {
            Some(next) if next == id => return self.reset_screen(self.screen.default_size),
            Some(next) => _ = self.activate(next),
            None => {}
        }
        self.screen.destroy_partition(id);
        self.forget_partition(id);
        self.lock.apply(Cause::Destroyed(id));
    }

    /// Destroys them all. The caller erases the screen.
    pub(super) fn end_partitions(&mut self) {
        if self.screen.active_partition().is_some() {
            self.drop_keys_not_for_next_screen();
            for id in Vec::from_iter(self.screen.partitions().map(|(id, ..)| id)) {
                self.forget_partition(id);
            }
            self.screen.partitions = None;
            self.lock.apply(Cause::EveryPartition);
            self.lock.apply(Cause::Activated(None));
        }
    }

    /// Keys that follow a partition's own attention key are for whatever the host puts in its place.
    fn drop_keys_not_for_next_screen(&mut self) {
        let has_sent = self.screen.active_partition() == Some(self.aid_partition);
        if !has_sent && !self.type_ahead.queue.follows_host {
            self.drop_queued_keys(DESTROYED);
        }
    }

    fn forget_partition(&mut self, id: PartitionId) {
        let Parked { queue, .. } = self.parked.remove(&id).unwrap_or_default();
        self.report_dropped(queue, 0, DESTROYED);
        self.repeat.take_if(|repeat| matches!(*repeat, Repeat::Partition(own, _) if own == id));
    }

    /// Counts the positions that a record scans. Partitions can be so large that this needs a limit.
    pub(super) fn spend(&mut self, work: usize) -> Result<(), ProgramCheck> {
        self.record_work = self.record_work.saturating_add(work);
        match self.record_work > MAX_WORK {
            true => Err(ProgramCheck::parameter("the record is too much work for its partitions")),
            false => Ok(()),
        }
    }
}
