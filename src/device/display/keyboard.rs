//! Decides whether a key is taken, queued or refused, and hands it on (GA27-2749, "Keyboard Operations").

use super::lock::Cause;
use super::status::{Inhibit, KanaShift, KeyboardMode, Owner};
use super::{Display, Event, Key};
use crate::protocol::codepage::mixed::{SUBSTITUTE, text_of};
use crate::protocol::datastream::Aid;

impl Display {
    /// `Err` is why the key had no effect. A key that waits for the host counts as taken.
    pub fn press(&mut self, key: Key) -> Result<(), Inhibit> {
        if let Key::DoubleByte(pair) = key {
            let page = self.screen.code_page;
            let both = if page.is_double_byte() { page.decode_pair(pair) } else { SUBSTITUTE };
            return text_of(both).chars().try_for_each(|c| self.press(Key::Character(c)));
        }
        self.printers.unattended_copies = 0;
        if self.shift(&key) || matches!(key, Key::Typewriter(_)) {
            return Ok(());
        }
        let lenient = !self.switches.errors_need_reset;
        let starts_over = key.is_for_partitions() || matches!(key, Key::EraseInput | Key::Clear);
        if lenient && (key.moves_cursor_only() || starts_over) {
            self.lock.apply(Cause::Forgiven);
        }
        // Whatever has freed the keyboard, earlier keys go first.
        self.take_queued_keys();
        let needs_no_line =
            matches!(key, Key::Print | Key::Ident | Key::Insert | Key::ToggleInsert);
        match (self.inhibit().or(self.lock.inhibit_for(&key)), &key) {
            (Some(Inhibit::SecurityKey), _) => Err(Inhibit::SecurityKey),
            (_, Key::Reset | Key::DeviceCancel) => self.take(key),
            (Some(Inhibit::CommunicationCheck(_)), _) if needs_no_line => self.take(key),
            (Some(Inhibit::CommunicationCheck(_)), _)
                if self.queues_keys() && !matches!(key, Key::Attn | Key::SysReq) =>
            {
                self.queue(key)
            }
            (Some(inhibit @ Inhibit::CommunicationCheck(_)), _) => Err(inhibit),
            (Some(inhibit), Key::SysReq) if inhibit.is_about_printer() => Err(inhibit),
            (_, Key::SysReq) if self.switches_sessions() => self.take(key),
            (None, _) | (_, Key::Attn) => self.take(key),
            _ if self.escapes_wait(&key) => self.take(key),
            (Some(inhibit), _) if inhibit.is_wait_for_host() => self.queue(key),
            (Some(inhibit), _) => Err(inhibit),
        }
    }

    /// The shift keys work whatever inhibits input.
    fn shift(&mut self, key: &Key) -> bool {
        let toggled = |mode| if self.mode == mode { KeyboardMode::Standard } else { mode };
        match key {
            Key::ToggleApl => self.mode = toggled(KeyboardMode::Apl),
            Key::ToggleText => self.mode = toggled(KeyboardMode::Text),
            Key::Shift(shift) => {
                self.kana_shift = *shift;
                self.shift_chosen_in =
                    self.screen.buffer.field_at(self.screen.buffer.cursor()).start;
            }
            Key::ToggleKana => {
                let in_kana = self.status().kana_shift == Some(KanaShift::Katakana);
                let other = if in_kana { KanaShift::Alphanumeric } else { KanaShift::Katakana };
                return self.shift(&Key::Shift(other));
            }
            _ => return false,
        }
        self.report_key(Some(key.clone()));
        true
    }

    pub(super) fn take(&mut self, key: Key) -> Result<(), Inhibit> {
        let reported = self.reporting.keys.then(|| {
            let rest = if key == Key::PasteRest { self.rest_of_paste() } else { None };
            Some(rest.unwrap_or_else(|| key.clone())).filter(|key| !self.is_secret(key))
        });
        let is_paste = matches!(key, Key::Paste(..) | Key::PasteRest);
        let outcome = self.perform(key).map_err(|inhibit| self.without_secret(inhibit, is_paste));
        self.screen.follow_cursor();
        let placed = self.take_placed_paste();
        let reported = reported.map(|key| key.map(|key| placed.unwrap_or(key)));
        // A VT100 has no Reset key, and only sounds its bell.
        let locks = self.switches.errors_lock && self.owner != Owner::LineMode;
        match outcome {
            Ok(()) => reported.into_iter().for_each(|key| self.report_key(key)),
            Err(inhibit) if locks || inhibit.is_about_printer() => {
                self.lock.apply(Cause::Error(inhibit));
            }
            Err(_) => self.events.push_back(Event::Alarm),
        }
        if let Err(unsendable @ Inhibit::MinusSymbol(_)) = outcome {
            self.events.push_back(Event::Notice(unsendable.cause()));
        }
        outcome
    }

    fn report_key(&mut self, key: Option<Key>) {
        if self.reporting.keys {
            self.events.push_back(Event::Keyed(key));
        }
    }

    pub(super) fn perform(&mut self, key: Key) -> Result<(), Inhibit> {
        if let Some(outcome) = self.identify_printer(&key) {
            return outcome;
        }
        if self.owner == Owner::LineMode
            && let Some(outcome) = self.nvt_key(&key)
        {
            return outcome;
        }
        if key.moves_cursor_only() {
            let key = match key {
                Key::BackSpace => Key::Left,
                Key::MoveCursor(at) => Key::MoveCursor(self.point_at(at)?),
                other => other,
            };
            self.move_cursor(&key);
            return Ok(());
        }
        match key {
            Key::Reset => self.reset("Reset was pressed"),
            Key::DeviceCancel => self.lock.apply(Cause::PrinterReleased),
            Key::PasteRest => return self.paste_rest(),
            Key::PageUp => return self.attention_key(Key::Pf(7)),
            Key::PageDown => return self.attention_key(Key::Pf(8)),
            Key::Insert => self.insert = true,
            Key::ToggleInsert => self.insert = !self.insert,
            Key::Undo => self.undo.undo(&mut self.screen.buffer),
            Key::Redo => self.undo.redo(&mut self.screen.buffer),
            Key::Print => return self.copy_for_operator(),
            Key::Ident => return self.printers.start_choosing(),
            Key::SelectColor(_) | Key::SelectHighlight(_) | Key::SelectSymbols(_) => {
                return self.select_attribute(&key);
            }
            Key::Attn if matches!(self.owner, Owner::SystemOperator | Owner::Unowned) => {
                return Err(Inhibit::MinusFunction);
            }
            Key::Attn => self.events.push_back(Event::Attention),
            Key::GraphicCursor(to) => return self.move_graphic_cursor(to),
            _ if key.is_for_partitions() => return self.partition_key(&key),
            _ if key.is_attention() => return self.attention_key(key),
            _ => return self.edit(key),
        }
        Ok(())
    }

    /// `cause` is what the operator is told if that costs them queued keys.
    pub(super) fn reset(&mut self, cause: &str) {
        self.lock.apply(Cause::Reset);
        if self.screen.active_partition().is_none_or(|id| id == self.aid_partition) {
            self.aid = Aid::NONE;
        }
        self.sessions.resuming = false;
        self.insert = self.switches.always_insert;
        self.drop_queued_keys(cause);
    }
}
