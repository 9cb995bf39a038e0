//! Tells which typing goes to a hidden field, so that no macro, notice or other field gets it.

use super::status::{Inhibit, Owner};
use super::{Display, Key, PasteStyle};
use crate::device::buffer::Buffer;
use crate::protocol::datastream::{Address, FieldAttribute};

fn is_hidden_input(attribute: FieldAttribute) -> bool {
    attribute.is_hidden() && !attribute.is_protected()
}

fn has_hidden_input(buffer: &Buffer) -> bool {
    buffer.fields().any(|(_, field)| is_hidden_input(field.attribute))
}

impl Display {
    pub(super) fn is_secret(&self, key: &Key) -> bool {
        match key {
            _ if self.owner == Owner::LineMode => key.is_text() && self.hides_typing(),
            Key::MagneticStripe(stripe) if stripe.secure => true,
            Key::Paste(text, style) => self.paste_reaches_hidden_field(text, *style),
            _ => key.is_text() && self.screen.buffer.is_cursor_in_hidden_field(),
        }
    }

    /// Tries the paste on a copy. What a block loses may have been meant for a hidden field.
    fn paste_reaches_hidden_field(&self, text: &str, style: PasteStyle) -> bool {
        if !has_hidden_input(&self.screen.buffer) {
            return false;
        }
        let mut trial = self.clone();
        trial.screen.buffer.reset_modified();
        let is_cut = !matches!(trial.paste(text, style), Ok(None));
        let mut hidden =
            trial.screen.buffer.fields().filter(|(_, field)| is_hidden_input(field.attribute));
        hidden.any(|(_, field)| is_cut || field.attribute.is_modified())
    }

    /// Leaves out a refused character that may be part of a password. A paste may reach any field.
    pub(super) fn without_secret(&self, inhibit: Inhibit, is_paste: bool) -> Inhibit {
        let buffer = &self.screen.buffer;
        let may_be_secret =
            || buffer.is_cursor_in_hidden_field() || is_paste && has_hidden_input(buffer);
        match inhibit {
            Inhibit::MinusSymbol(_) if may_be_secret() => Inhibit::MinusSymbol(None),
            _ => inhibit,
        }
    }

    /// Whether typing `text` would stay within the cursor's field. Characters differ in width, and
    /// may bring shifts, so it is tried on a copy.
    pub fn has_room_for(&self, text: &str) -> bool {
        let (mut trial, text) = (self.clone(), self.screen.code_page.fold_input(text));
        let room: Vec<Address> =
            self.screen.buffer.rest_of_field(self.screen.buffer.cursor()).collect();
        let mut rest = &room[..];
        let stays = |c| {
            let cursor = trial.screen.buffer.cursor();
            let Some(place) = rest.iter().position(|&at| at == cursor) else { return false };
            rest = &rest[place..];
            trial.edit_buffer(Key::Character(c)) != Err(Inhibit::MoreThan)
        };
        text.chars().count() <= room.len() && text.chars().all(stays)
    }
}
