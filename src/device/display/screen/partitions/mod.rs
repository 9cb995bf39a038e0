//! Explicit partitions: several buffers, each shown through a window in its own part of the screen.
//!
//! The screen's `buffer` is always the active partition's, so editing knows nothing of the others.
//! This file keeps them; `glass.rs` says where they show.

mod glass;

use std::collections::BTreeMap;
use std::mem;

use super::Screen;
use crate::device::buffer::Buffer;
use crate::protocol::datastream::{
    Addressing, Command, CreatePartition, Layout, Order, PartitionId, ProgramCheck, Size,
};

/// Positions in all the partitions together.
pub const STORAGE: usize = u16::MAX as usize;
/// The positions that one record may have scanned, which takes about a second.
pub const MAX_WORK: usize = 250_000_000;

#[derive(Clone, Debug, PartialEq, Eq)]
struct Partition {
    layout: Layout,
    /// `None` while it is active.
    buffer: Option<Buffer>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::device::display) struct Partitions {
    /// The screen that they share.
    glass: Size,
    active: PartitionId,
    all: BTreeMap<PartitionId, Partition>,
}

fn overlap(a: &Layout, b: &Layout) -> bool {
    let sides = [a, b].map(|layout| [layout.viewport.rows, layout.viewport.columns]);
    (0..2).all(|axis| {
        a.origin[axis] < b.origin[axis] + sides[1][axis]
            && b.origin[axis] < a.origin[axis] + sides[0][axis]
    })
}

impl Screen {
    /// `None` unless the host has made partitions.
    pub fn active_partition(&self) -> Option<PartitionId> {
        self.partitions.as_ref().map(|partitions| partitions.active)
    }

    /// The active partition's.
    pub fn layout(&self) -> Option<&Layout> {
        let partitions = self.partitions.as_ref()?;
        partitions.all.get(&partitions.active).map(|partition| &partition.layout)
    }

    /// The active partition's.
    pub fn addressing(&self) -> Addressing {
        self.layout().map_or(Addressing::Usual, |layout| layout.addressing)
    }

    /// Whether the host has protected the whole of the active partition.
    pub fn is_protected(&self) -> bool {
        self.layout().is_some_and(|layout| layout.is_protected)
    }

    fn layout_mut(&mut self) -> Option<&mut Layout> {
        let partitions = self.partitions.as_mut()?;
        partitions.all.get_mut(&partitions.active).map(|partition| &mut partition.layout)
    }

    /// The explicit ones, in the order of their numbers.
    pub fn partitions(&self) -> impl Iterator<Item = (PartitionId, &Layout, &Buffer)> {
        let all = self.partitions.iter().flat_map(|partitions| &partitions.all);
        all.map(|(&id, own)| (id, &own.layout, own.buffer.as_ref().unwrap_or(&self.buffer)))
    }

    /// A screen without explicit partitions is partition 0.
    pub fn partition(&self, id: PartitionId) -> Option<(&Buffer, Addressing)> {
        let implicit = (self.partitions.is_none() && id == PartitionId(0))
            .then_some((&self.buffer, Addressing::Usual));
        let explicit = self.partitions().find(|&(own, ..)| own == id);
        implicit.or(explicit.map(|(_, layout, buffer)| (buffer, layout.addressing)))
    }

    /// At most about how many positions a command scans in the active partition.
    pub fn work_of(&self, command: &Command<'_>) -> usize {
        let sixteenths = |order| match order {
            Ok(Order::ProgramTab | Order::EraseUnprotectedToAddress(_)) => 16,
            Ok(Order::RepeatToAddress { .. }) if self.buffer.has_pairs() => 16,
            Ok(Order::RepeatToAddress { .. }) => 1,
            Ok(Order::Undefined(_)) if self.buffer.has_pairs() => 32,
            _ => 0,
        };
        let scans = match command {
            Command::Write { orders, .. } => {
                orders.clone().addressed(self.addressing()).map(sixteenths).sum()
            }
            _ => 0,
        };
        let positions = self.buffer.cells().len().max(self.model.alternate_size().positions());
        positions.saturating_mul(2 + scans / 16)
    }

    /// Every buffer, of whichever partition.
    pub(in crate::device::display) fn buffers_mut(&mut self) -> impl Iterator<Item = &mut Buffer> {
        let others = self.partitions.iter_mut().flat_map(|partitions| partitions.all.values_mut());
        others.filter_map(|partition| partition.buffer.as_mut()).chain([&mut self.buffer])
    }

    pub fn activate_partition(&mut self, id: PartitionId) -> Result<(), ProgramCheck> {
        self.partition(id).ok_or(ProgramCheck::PARTITION_MISSING)?;
        if let Some(Partitions { active, all, .. }) = &mut self.partitions
            && let Some(buffer) = all.get_mut(&id).and_then(|partition| partition.buffer.take())
        {
            let parked = mem::replace(&mut self.buffer, buffer);
            all.entry(mem::replace(active, id)).and_modify(|left| left.buffer = Some(parked));
        }
        Ok(())
    }

    /// The one with the next higher number after the active one, or else the lowest.
    pub(in crate::device::display) fn next_partition(&self) -> Option<PartitionId> {
        let Partitions { active, all, .. } = self.partitions.as_ref()?;
        all.keys().find(|&id| id > active).or(all.keys().next()).copied()
    }

    /// The layout that `create` would give partition `id`, if there is room for it.
    pub fn plan_partition(
        &self,
        id: PartitionId,
        create: &CreatePartition,
    ) -> Result<Layout, ProgramCheck> {
        let layout = create.layout(self.default_size, self.model.alternate_size())?;
        let others = || self.partitions().filter(|&(own, ..)| own != id).map(|(_, other, _)| other);
        let taken: usize = others().map(|other| other.space.positions()).sum();
        let cause = if id.0 >= self.model.features().partitions {
            "a partition's number is too high"
        } else if others().any(|other| overlap(other, &layout)) {
            "a partition's viewport overlaps another"
        } else if taken + layout.space.positions() > STORAGE {
            "the partitions need more storage than there is"
        } else {
            return Ok(layout);
        };
        Err(ProgramCheck::parameter(cause))
    }

    /// The first becomes active. One that has the same number is replaced.
    pub fn create_partition(&mut self, id: PartitionId, layout: Layout) {
        let mut buffer = Buffer::new(layout.space);
        buffer.set_has_pairs(self.buffer.has_pairs());
        buffer.move_cursor(
            layout.space.address(layout.window[0], layout.window[1]).unwrap_or_default(),
        );
        let glass = self.model.glass_for(&layout);
        let first = Partitions { glass, active: id, all: BTreeMap::new() };
        let partitions = self.partitions.get_or_insert(first);
        partitions.glass = glass;
        let mut buffer = Some(buffer);
        if let Some(own) = buffer.take_if(|_| id == partitions.active) {
            self.buffer = own;
        }
        partitions.all.insert(id, Partition { layout, buffer });
    }

    /// After the last one, the screen is empty and of the default size.
    pub fn destroy_partition(&mut self, id: PartitionId) {
        match self.next_partition().filter(|_| self.active_partition() == Some(id)) {
            Some(next) if next == id => return self.erase_whole(self.default_size),
            Some(next) => _ = self.activate_partition(next),
            None => {}
        }
        self.partitions.iter_mut().for_each(|partitions| _ = partitions.all.remove(&id));
    }

    /// Destroys any partitions.
    pub fn erase_whole(&mut self, size: Size) {
        self.partitions = None;
        self.buffer.erase(size);
    }
}
