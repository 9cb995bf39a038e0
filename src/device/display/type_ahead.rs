//! Keys that have not reached the host yet: those waiting for the keyboard, and those on the screen.
//!
//! Either kind reaches the host once and in order, or the operator is told why not. Each partition
//! has its own, so that a key never lands in another.

use std::collections::VecDeque;

use super::lock::Cause;
use super::status::{Inhibit, Owner};
use super::{Display, Event, Key};
use crate::protocol::datastream::{Address, PartitionId};

/// More than two screens of typing.
pub const MAX_QUEUED_KEYS: usize = 8192;

#[derive(Clone, Debug, Default)]
pub struct Queue {
    keys: VecDeque<Key>,
    weight: usize,
    /// They were typed before the host made partitions, so they are for whichever it activates.
    pub follows_host: bool,
}

impl Queue {
    pub fn is_empty(&self) -> bool {
        self.keys.is_empty()
    }

    fn append(&mut self, mut later: Self) {
        if self.is_empty() {
            std::mem::swap(&mut self.keys, &mut later.keys);
        }
        self.keys.append(&mut later.keys);
        self.weight += later.weight;
    }
}

#[derive(Clone, Debug, Default)]
pub struct TypeAhead {
    pub queue: Queue,
    /// The screen holds typing that the host has not read.
    pub unsent: bool,
    /// The operator has asked for a line, and it has not failed or closed since.
    pub awaits_line: bool,
}

impl TypeAhead {
    pub fn keys(&self) -> impl Iterator<Item = &Key> {
        self.queue.keys.iter()
    }
}

fn weight(key: &Key) -> usize {
    if let Key::Paste(text, _) = key { text.len().max(1) } else { 1 }
}

impl Display {
    pub fn has_queued_keys(&self) -> bool {
        self.type_ahead.keys().next().is_some()
    }

    /// Keeps keys for the line that is being dialled. They are refused at any other time offline,
    /// since they would be meant for a screen that has gone.
    #[cfg(feature = "gui")]
    pub fn await_line(&mut self) {
        self.type_ahead.awaits_line = true;
    }

    /// Whether a key pressed now would wait for the host.
    pub fn queues_keys(&self) -> bool {
        self.switches.type_ahead
            && self.inhibit().is_some_and(|why| match why {
                Inhibit::CommunicationCheck(_) => self.type_ahead.awaits_line,
                _ => why.is_wait_for_host(),
            })
    }

    pub(super) fn queue(&mut self, key: Key) -> Result<(), Inhibit> {
        let total = self.type_ahead.queue.weight + weight(&key);
        if self.switches.type_ahead && total <= MAX_QUEUED_KEYS {
            self.type_ahead.queue.keys.push_back(key);
            self.type_ahead.queue.weight = total;
            return Ok(());
        }
        self.drop_queued_keys("there were too many");
        self.lock.apply(Cause::Error(Inhibit::What));
        Err(Inhibit::What)
    }

    /// Takes queued keys for as long as the keyboard is free. Call it once a record has been answered.
    pub fn take_queued_keys(&mut self) {
        self.take_own_keys();
        let waiting = self.parked.iter().filter(|(_, parked)| !parked.queue.is_empty());
        for id in Vec::from_iter(waiting.map(|(&id, _)| id)) {
            self.within(id, Self::take_own_keys).ok();
        }
    }

    /// The active partition's.
    fn take_own_keys(&mut self) {
        while let Some(next) = self.type_ahead.queue.keys.front()
            && (self.inhibit().is_none() || self.escapes_wait(next))
            && let Some(key) = self.type_ahead.queue.keys.pop_front()
        {
            // If the key leads to another partition, the later ones go with it.
            let mut later = std::mem::take(&mut self.type_ahead.queue);
            later.weight -= weight(&key);
            let outcome = self.take(key);
            self.type_ahead.queue.append(later);
            // A copy that waits for its printer will still be made, and the keys wait with it.
            if let Err(inhibit) = outcome
                && !inhibit.is_wait_for_printer()
            {
                let cause = match inhibit {
                    // It may be part of a password.
                    Inhibit::MinusSymbol(_) => Inhibit::MinusSymbol(None).cause().to_lowercase(),
                    _ => inhibit.cause().to_lowercase(),
                };
                let later = std::mem::take(&mut self.type_ahead.queue);
                self.report_dropped(later, 1, &cause);
            }
        }
    }

    /// The active partition's.
    pub(super) fn drop_queued_keys(&mut self, cause: &str) {
        let queue = std::mem::take(&mut self.type_ahead.queue);
        self.report_dropped(queue, 0, cause);
    }

    pub(super) fn drop_all_queued_keys(&mut self, cause: &str) {
        for parked in self.parked.values_mut() {
            self.type_ahead.queue.append(std::mem::take(&mut parked.queue));
        }
        self.drop_queued_keys(cause);
    }

    /// `taken` more keys have already left the queue.
    pub(super) fn report_dropped(&mut self, queue: Queue, taken: usize, cause: &str) {
        let keys = match queue.keys.len() + taken {
            0 => return,
            1 => "1 key typed ahead was".into(),
            count => format!("{count} keys typed ahead were"),
        };
        self.events.push_back(Event::KeysDropped(format!("{keys} dropped: {cause}")));
    }

    /// Makes a change, and tells the operator if that cost them what they had typed.
    pub(super) fn minding_unsent<T>(&mut self, change: impl FnOnce(&mut Self) -> T) -> T {
        let active = self.screen.active_partition();
        let others = self.parked.iter().filter(|(_, parked)| parked.unsent).map(|(&id, _)| id);
        let typed_in: Vec<_> =
            others.chain(self.type_ahead.unsent.then(|| active.unwrap_or_default())).collect();
        if typed_in.is_empty() {
            return change(self);
        }
        let (owner, before) = (self.owner, self.input(&typed_in));
        let result = change(self);
        let lost = match owner {
            _ if owner != self.owner => !before.is_empty(),
            Owner::Application => {
                let after = self.input(&typed_in);
                before.iter().any(|typed| after.binary_search(typed).is_err())
            }
            // Their text flows on past the operator's.
            Owner::SystemOperator | Owner::LineMode => false,
            _ => !before.is_empty() && self.input(&typed_in).is_empty(),
        };
        if lost && (self.type_ahead.unsent || active.is_some()) {
            // Typing in another partition may have outlived the change.
            let active = [self.screen.active_partition().unwrap_or_default()];
            self.type_ahead.unsent &=
                self.screen.partitions().nth(1).is_some() && !self.input(&active).is_empty();
            self.notify("The screen was replaced before what you had typed was sent");
        }
        result
    }

    /// The characters that Enter would send from these partitions, in order.
    fn input(&self, partitions: &[PartitionId]) -> Vec<(PartitionId, Address, u8)> {
        let mut all = Vec::new();
        for &id in partitions {
            let Some((buffer, _)) = self.screen.partition(id) else { continue };
            let sent = buffer.cells_in_fields().zip(0..=u16::MAX).filter(|((cell, field), at)| {
                let is_read = match field.start {
                    Some(_) => field.attribute.is_modified() && !field.attribute.is_protected(),
                    None => *at >= self.input_start.0,
                };
                is_read && !cell.starts_field() && !cell.is_null()
            });
            all.extend(sent.map(|((cell, _), at)| (id, Address(at), cell.code)));
        }
        all.sort_unstable();
        all
    }
}
