//! The display station (GA27-2749, chapters 2 and 3).
//!
//! The host's records and the operator's keys go in; [`Event`]s come out. This file holds the
//! state; each subject that changes it has a file of its own.

mod attention;
mod attribute_select;
mod commands;
mod cursor;
mod double_byte;
mod edit;
mod graphics;
mod host;
mod key;
mod keyboard;
mod local_copy;
mod lock;
mod model;
mod nvt;
mod partition_keys;
mod partitions;
mod paste;
mod query;
mod recall;
mod reply;
mod screen;
mod secrets;
mod selection;
mod settings;
pub mod status;
mod system_operator;
#[cfg(test)]
pub mod tests;
mod transfer;
mod type_ahead;
mod undo;

use std::collections::{BTreeMap, VecDeque};

pub use host::{HostEvent, Refused};
pub use key::{Key, PasteStyle, Stripe};
pub use lock::Holds;
use lock::{Cause, Lock};
pub use model::Model;
pub use nvt::SPECIAL_CHARACTERS;
pub use screen::partitions::MAX_WORK;
pub use screen::{Glyph, Position, Screen, ShownField};
pub use selection::{Selection, Shape};
pub use settings::{Quirks, RawInput, Switches};
use status::{CommunicationCheck, Inhibit, KanaShift, KeyboardMode, Owner, Status};

use crate::device::buffer::Cell;
use crate::device::graphics::Processor;
use crate::protocol::codepage::CodePage;
use crate::protocol::datastream::{
    Address, Aid, Attributes, PartitionId, ProgramCheck, Read, ReplyMode, Size,
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Event {
    /// A 3270 record for the host.
    Inbound(Vec<u8>),
    /// A record for the SSCP-LU session.
    ToSystemOperator(Vec<u8>),
    /// Line-mode text for the host.
    LineText(Vec<u8>),
    Attention,
    /// Telnet's Interrupt Process.
    Interrupt,
    SystemRequest,
    Alarm,
    /// A copy of the screen for the printer with this number.
    LocalCopy(usize, Box<Screen>),
    /// A file transfer message from the host.
    FileTransfer(Vec<u8>),
    /// Something that the operator should be told.
    Notice(String),
    /// Keys that were accepted will not reach the host, and why.
    KeysDropped(String),
    /// Odd data that a strict display would have refused.
    PassedOver(ProgramCheck),
    /// The screen as it was before the host or the Clear key replaced it, while those are kept.
    ScreenLeft(Box<Screen>),
    /// A key that took effect, while keys are reported. Text for a hidden field is `None`.
    Keyed(Option<Key>),
}

/// What a session wants to hear about beyond what it must.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reporting {
    pub screens: bool,
    pub keys: bool,
}

/// Structured fields that were sent, and that Read Modified gets again until the host writes.
#[derive(Clone, Debug)]
enum Repeat {
    Record(Vec<u8>),
    /// It is read afresh, so that a trace can mask it by the screen.
    Partition(PartitionId, Read),
}

#[derive(Clone, Debug)]
pub struct Display {
    screen: Screen,
    switches: Switches,
    quirks: Quirks,
    /// The buffer size of the transfer under way, if it has its own.
    transfer_buffer: Option<u32>,
    owner: Owner,
    sessions: host::Sessions,
    reminder: CommunicationCheck,
    reply_mode: ReplyMode,
    aid: Aid,
    /// Where `aid` was raised.
    aid_partition: PartitionId,
    repeat: Option<Repeat>,
    parked: BTreeMap<PartitionId, partitions::Parked>,
    /// How many positions the present record has had scanned.
    record_work: usize,
    processor: Processor,

    lock: Lock,
    type_ahead: type_ahead::TypeAhead,
    insert: bool,
    upshift: bool,
    mode: KeyboardMode,
    kana_shift: KanaShift,
    /// The numeric field in which the operator has overridden the automatic shift.
    shift_chosen_in: Option<Address>,
    /// What the attribute-select keys have chosen.
    selected: Attributes,
    /// The APL character just typed, which the next may overstrike.
    overstrikable: Option<Address>,

    /// Where the operator's text begins, on a screen without 3270 fields.
    input_start: Address,
    /// What stood on the screen when the system operator invited typing.
    left_by_host: Vec<Cell>,
    nvt: nvt::Nvt,
    printers: local_copy::Printers,
    undo: undo::UndoHistory,
    unpasted: Option<paste::Unpasted>,
    recall: recall::Recall,
    pub reporting: Reporting,
    /// The operator has changed the screen, or the host has, since it was last reported.
    unreported: bool,
    events: VecDeque<Event>,
}

impl Display {
    pub fn new(model: Model, code_page: CodePage, switches: Switches) -> Self {
        let mut display = Self {
            screen: Screen::new(model),
            switches,
            quirks: Quirks::default(),
            transfer_buffer: None,
            owner: Owner::Offline,
            sessions: host::Sessions::default(),
            reminder: CommunicationCheck::Disconnected,
            reply_mode: ReplyMode::Field,
            aid: Aid::NONE,
            aid_partition: PartitionId(0),
            repeat: None,
            parked: BTreeMap::new(),
            record_work: 0,
            processor: Processor::default(),
            lock: Lock::default(),
            type_ahead: type_ahead::TypeAhead::default(),
            insert: switches.always_insert,
            upshift: false,
            mode: KeyboardMode::Standard,
            kana_shift: KanaShift::Alphanumeric,
            shift_chosen_in: None,
            selected: Attributes::default(),
            overstrikable: None,
            input_start: Address(0),
            left_by_host: Vec::new(),
            nvt: nvt::Nvt::default(),
            printers: local_copy::Printers::default(),
            undo: undo::UndoHistory::default(),
            unpasted: None,
            recall: recall::Recall::default(),
            reporting: Reporting::default(),
            unreported: false,
            events: VecDeque::new(),
        };
        display.set_switches(switches);
        display.set_code_page(code_page);
        display
    }

    pub fn screen(&self) -> &Screen {
        &self.screen
    }

    pub fn owner(&self) -> Owner {
        self.owner
    }

    pub fn next_event(&mut self) -> Option<Event> {
        self.events.pop_front()
    }

    pub fn set_switches(&mut self, switches: Switches) {
        self.switches = switches;
        self.screen.mono_case = switches.mono_case || self.screen.model.is_upper_case_only();
        self.screen.four_colors = switches.four_colors;
    }

    pub fn set_quirks(&mut self, quirks: Quirks) {
        self.quirks = quirks;
        self.lock.delays = quirks.unlock_delay && quirks.unlock_delay_ms > 0;
    }

    pub fn set_code_page(&mut self, code_page: CodePage) {
        self.screen.code_page = code_page;
        if self.screen.buffer.has_pairs() != code_page.is_double_byte() {
            for buffer in self.screen.buffers_mut() {
                buffer.set_has_pairs(code_page.is_double_byte());
                buffer.settle_pairs();
            }
            self.parked.values_mut().for_each(|parked| parked.undo.clear());
            self.forget_edits();
        }
    }

    /// Whether a Shift key is held, which also overrides the numeric lock.
    #[cfg(feature = "gui")]
    pub fn set_upshift(&mut self, held: bool) {
        self.upshift = held;
    }

    /// Turns the security key. While it is off, neither the operator nor the host can use the display.
    pub fn set_key_lock(&mut self, locked: bool) {
        self.screen.blanked = locked;
    }

    /// The most pressing reason that input is inhibited.
    pub fn inhibit(&self) -> Option<Inhibit> {
        let offline = (self.owner == Owner::Offline).then_some(self.reminder);
        (self.screen.blanked.then_some(Inhibit::SecurityKey))
            .or(offline.map(Inhibit::CommunicationCheck))
            .or(self.lock.inhibit())
            .or(self.type_ahead.keys().next().and_then(|key| self.lock.inhibit_for(key)))
    }

    pub fn holds(&self) -> Holds {
        self.lock.holds()
    }

    pub fn reply_mode(&self) -> &ReplyMode {
        &self.reply_mode
    }

    /// While the unlock delay runs, a number that changes whenever it should start again.
    pub fn unlock_delay(&self) -> Option<u32> {
        self.lock.delay()
    }

    pub fn end_unlock_delay(&mut self) {
        self.lock.apply(Cause::DelayOver);
    }

    pub fn status(&self) -> Status {
        let field = self.screen.buffer.field_at(self.screen.buffer.cursor());
        let numeric = field.attribute.is_numeric() && !field.attribute.is_protected();
        let katakana = self.screen.code_page.is_katakana();
        let automatic_shift = katakana && numeric && self.shift_chosen_in != field.start;
        let shift = if automatic_shift { KanaShift::Alphanumeric } else { self.kana_shift };
        let (symbols, highlight, color) = self.attribute_indicators(field);
        Status {
            owner: self.owner,
            sna: self.sessions.is_sna(),
            inhibit: self.inhibit(),
            reminder: (self.owner == Owner::Offline).then_some(self.reminder),
            sends_each_key: self.owner == Owner::LineMode && self.sends_each_key(),
            keys_queued: self.has_queued_keys()
                || self.parked.values().any(|own| !own.queue.is_empty()),
            symbols,
            highlight,
            color,
            numeric: numeric && self.switches.numeric_lock,
            upshift: self.upshift,
            mode: self.mode,
            kana_shift: katakana.then_some(shift),
            automatic_shift,
            insert: self.insert,
            printer: self.printers.indicator(),
        }
    }

    fn notify(&mut self, text: &str) {
        self.events.push_back(Event::Notice(text.into()));
    }

    /// Erases the screen and all that the host has set up on it: partitions, picture and modes.
    fn reset_screen(&mut self, size: Size) {
        self.leave_screen();
        self.end_partitions();
        self.erase(size);
        self.reset_modes();
        self.forget_picture();
    }

    /// Erases the active partition, or a screen that has none.
    fn erase(&mut self, size: Size) {
        self.leave_screen();
        if size != self.screen.buffer.size() {
            self.forget_picture();
        }
        self.screen.move_window([0; 2]);
        self.screen.buffer.erase(size);
        self.input_start = Address(0);
        self.left_by_host.clear();
        self.forget_edits();
    }

    /// The reset of figure 2-11, which leaves programmed symbols alone.
    fn reset_modes(&mut self) {
        self.reply_mode = ReplyMode::Field;
        self.selected = Attributes::default();
        self.screen.base_color_overridden = false;
    }

    fn forget_edits(&mut self) {
        self.undo.clear();
        self.overstrikable = None;
    }

    /// Reports the screen that is about to be replaced, once.
    fn leave_screen(&mut self) {
        if std::mem::take(&mut self.unreported) && self.reporting.screens {
            self.events.push_back(Event::ScreenLeft(Box::new(self.screen.without_secrets())));
        }
    }
}
