//! Actions that press keys.

use super::dialect::Dialect;
use super::read::index;
use super::{Interpreter, Outcome};
use crate::config::x3270::parse_switch;
use crate::device::buffer::Buffer;
use crate::device::display::status::{Inhibit, Owner};
use crate::device::display::{Key, Selection, Shape};
use crate::protocol::codepage::Graphic;
use crate::protocol::datastream::{Address, Attributes, SymbolSet};
use crate::session::action::Verb;
use crate::session::display::Station;

const MAX_SAVED_INPUTS: usize = 64;

fn refused(inhibit: Inhibit) -> String {
    match inhibit {
        Inhibit::CommunicationCheck(_) => "Not connected".into(),
        _ => format!("Keyboard locked\nOperator error\n{}", inhibit.cause()),
    }
}

fn check_same_fields(now: &Buffer, saved: &Buffer) -> Outcome {
    // Double-byte input is copied and not typed, so nothing else would refuse the wrong kind of field.
    let is_copied = saved.has_pairs();
    let kind = |own: Attributes| (own.symbols, own.options.allows_shifts());
    let layout = |buffer: &Buffer| {
        let fields = buffer.fields().map(|(at, field)| {
            (at, field.attribute.is_protected(), is_copied.then(|| kind(field.attributes)))
        });
        (Vec::from_iter(fields), is_copied.then(|| (buffer.size(), buffer.has_pairs())))
    };
    match layout(now) == layout(saved) {
        true => Ok(()),
        false => Err("RestoreInput(): the screen's fields are not the saved ones".into()),
    }
}

/// Presses a key for a script that may take a gateway's prompt for a 3270 screen, and pass over
/// what has no meaning there.
fn press_leniently(station: &mut Station, key: &Key) -> Result<(), Inhibit> {
    use Key::*;
    let is_stray =
        matches!(key, Home | BackTab | FieldEnd | Delete | Up | Down | Right | Right2 | Left2);
    if is_stray && station.display.is_teleprinter() {
        return Ok(());
    }
    match station.press(key.clone()) {
        Err(Inhibit::MinusFunction) if station.display.owner() == Owner::LineMode => Ok(()),
        outcome => outcome,
    }
}

impl Interpreter {
    pub(super) fn press(&mut self, key: Key) -> Outcome {
        self.type_keys(vec![key])
    }

    /// `Ok` means that every key has taken effect, or is queued.
    pub(super) fn type_keys(&mut self, keys: Vec<Key>) -> Outcome {
        let breaks_in = matches!(keys[..], [Key::Reset | Key::Attn | Key::SysReq]);
        if self.window.is_some() && !breaks_in {
            self.wait_for_keyboard()?;
        }
        // A slip that does not lock the keyboard lets the later keys through, as it does an operator's.
        let mut slip = Ok(());
        for run in keys.split_inclusive(Key::is_attention) {
            let is_queued = self.session.change(|station| {
                for key in run {
                    let pressed = match self.settings.dialect {
                        Dialect::V4_1 => press_leniently(station, key),
                        Dialect::V4_6 => station.press(key.clone()),
                    };
                    if let Err(inhibit) = pressed {
                        slip = slip.clone().and(Err(refused(inhibit)));
                        if station.display.inhibit().is_some() {
                            return slip.clone().map(|()| false);
                        }
                    }
                }
                // Only what happens to these keys is this action's failure.
                station.traffic_mut().take_keys_dropped();
                Ok(station.display.has_queued_keys())
            })?;
            if is_queued && self.settings.dialect == Dialect::V4_6 {
                continue;
            }
            if run.last().is_some_and(|key| key.is_attention() && *key != Key::SysReq) {
                self.wait_for_answer()?;
            }
        }
        slip
    }

    /// As in s3270, a line for the system operator does not hold the script, since it may get no
    /// answer. Later keys wait in the queue.
    fn wait_for_answer(&mut self) -> Outcome {
        self.wait_for_host(|station| {
            let display = &station.display;
            let said = display.owner() == Owner::SystemOperator && !display.has_queued_keys();
            let dropped = station.traffic_mut().take_keys_dropped().map(Err);
            dropped.or((said || !station.is_waiting_for_host()).then_some(Ok(())))
        })
    }

    pub(super) fn wait_for_keyboard(&mut self) -> Outcome {
        self.wait_for_host(|station| (!station.is_waiting_for_host()).then_some(Ok(())))
    }

    pub(super) fn wait_for_host(
        &mut self,
        mut ready: impl FnMut(&mut Station) -> Option<Outcome>,
    ) -> Outcome {
        if !self.settings.aid_wait {
            return Ok(());
        }
        let late = || Err("Timed out waiting for the host to restore the keyboard".into());
        let mut had_to_wait = false;
        let answer = self.wait_for(None, |station| {
            let answer = ready(station);
            had_to_wait |= answer.is_none();
            answer
        });
        answer.unwrap_or_else(late)?;
        match had_to_wait && !self.settings.settling.is_zero() {
            true => self.pause(self.settings.settling),
            false => Ok(()),
        }
    }

    /// In 4.1's dialect, a place off the screen means the nearest one on it.
    pub(super) fn move_cursor(&mut self, verb: Verb, arguments: &[String]) -> Outcome {
        let (size, owner) = self.session.read(|own| (own.screen().size(), own.display.owner()));
        if owner == Owner::LineMode && self.settings.dialect == Dialect::V4_6 {
            return Err(format!("{}() is not valid in NVT mode", verb.name()));
        }
        let within = |text: &String, origin: i64, count: usize| {
            let number = text.parse::<i64>().ok()?;
            match self.settings.dialect {
                Dialect::V4_1 => {
                    Some(number.saturating_sub(origin).clamp(0, count as i64 - 1) as usize)
                }
                Dialect::V4_6 if number < 0 && arguments.len() == 1 => None,
                Dialect::V4_6 => index(number, origin, count),
            }
        };
        let origin = i64::from(verb == Verb::MoveCursor1);
        let address = match arguments {
            [offset] => within(offset, 0, size.positions()).map(|offset| Address(offset as u16)),
            [row, column] => within(row, origin, size.rows)
                .zip(within(column, origin, size.columns))
                .and_then(|(row, column)| size.address(row, column)),
            _ => None,
        };
        let wrong = || {
            format!("{}() requires a row and a column, or an offset, on the screen", verb.name())
        };
        self.press(Key::MoveCursor(address.ok_or_else(wrong)?))
    }

    pub(super) fn erase_area(&mut self, arguments: &[String]) -> Outcome {
        let selection = || {
            let [anchor, head, shape] = arguments else { return None };
            let shapes = [("block", Shape::Block), ("stream", Shape::Stream)];
            let (_, shape) =
                shapes.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(shape))?;
            Some(Selection {
                anchor: Address(anchor.parse().ok()?),
                head: Address(head.parse().ok()?),
                shape,
            })
        };
        let selection =
            selection().ok_or("EraseArea() requires two offsets, and block or stream")?;
        self.press(Key::EraseSelection(selection))
    }

    pub(super) fn lock(&mut self, verb: Verb, arguments: &[String]) -> Outcome {
        let on = arguments.first().map_or(Ok(true), |value| parse_switch(value))?;
        self.session.change(|station| match verb {
            Verb::KeyLock => station.set_key_lock(on),
            _ => station.disable_keyboard(on),
        });
        Ok(())
    }

    /// Types the answer only where it will not show, and none of it past that field's end.
    pub(super) fn type_secret(&mut self, prompt: &str) -> Outcome {
        let check = |station: &Station, text: &str| {
            let (display, buffer) = (&station.display, station.screen().buffer());
            match display.owner() {
                Owner::LineMode if display.hides_typing() => Ok(()),
                _ if !buffer.is_cursor_in_hidden_field() => {
                    Err("TypeSecret(): the cursor is not in a hidden field")
                }
                _ if !display.has_room_for(text) => {
                    Err("TypeSecret(): the text is longer than the field")
                }
                _ => Ok(()),
            }
        };
        self.wait_for_keyboard()?;
        self.session.read(|station| check(station, ""))?;
        let secret = self.window("TypeSecret")?.ask_secret(prompt).ok_or("Canceled")?;
        self.session.change(|station| {
            check(station, &secret)?;
            let typed = secret.chars().try_for_each(|c| station.press(Key::Character(c)));
            typed.map_err(|_| "TypeSecret(): the field did not take the text".into())
        })
    }

    pub(super) fn save_input(&mut self, name: &str) -> Outcome {
        self.saved_input.retain(|(own, _)| own != name);
        if self.saved_input.len() == MAX_SAVED_INPUTS {
            return Err(format!(
                "SaveInput(): no more than {MAX_SAVED_INPUTS} screens can be saved"
            ));
        }
        self.saved_input.push((name.into(), self.session.read(|t| t.screen().clone())));
        Ok(())
    }

    /// Types the saved input again, into a screen with the same fields.
    pub(super) fn restore_input(&mut self, name: &str) -> Outcome {
        let saved = self.saved_input.iter().find(|(own, _)| own == name).map(|(_, screen)| screen);
        let screen = saved.ok_or("RestoreInput(): nothing is saved under that name")?;
        let saved = &screen.buffer().clone();
        if saved.has_pairs() {
            self.wait_for_keyboard()?;
            return self.session.change(|station| {
                check_same_fields(station.screen().buffer(), saved)?;
                station.display.restore_input(saved).map_err(refused)
            });
        }
        let now = self.session.read(|station| station.screen().clone());
        let go_to = |at: Address| {
            let place = now.place(at).map(Key::MoveCursor);
            place.ok_or("RestoreInput(): some of the input is scrolled out of sight")
        };
        check_same_fields(now.buffer(), saved)?;
        let mut keys = vec![Key::EraseInput];
        for ((cell, field), at) in saved.cells_in_fields().zip(0..) {
            if field.attribute.is_protected() || cell.starts_field() || cell.is_null() {
                continue;
            }
            let graphic =
                Graphic { code: cell.code, escaped: cell.attributes.symbols == SymbolSet::APL };
            keys.extend([go_to(Address(at))?, Key::Code(graphic)]);
        }
        keys.push(go_to(saved.cursor())?);
        self.type_keys(keys)
    }
}
