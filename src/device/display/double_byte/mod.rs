//! Typing and erasing on a double-byte code page.
//!
//! Each key is tried on a copy of its field, so one that is refused changes no text. No manual of
//! the 3279 covers these keys; they do what they do in x3270.

mod as_s3270;
mod mixed_field;

use mixed_field::{MixedField, Mode, Permission};

use super::cursor::{is_blank, left_of};
use super::status::Inhibit;
use super::{Display, Event, Key};
use crate::device::buffer::{Buffer, Cell};
use crate::protocol::codepage::mixed::{Code, SECOND_HALF, SHIFT_IN, SHIFT_OUT};
use crate::protocol::datastream::{Address, Attribute, Attributes, SymbolSet, control};

const JOINED_AS_S3270: &str = "A double-byte character joined the next run. As in s3270, the cursor \
    stays on it, and the character before may be overwritten. -clear s3270Editing keeps both";

impl Display {
    fn permission(&self, at: Address) -> Permission {
        let field = self.screen.buffer.field_at(at);
        Permission {
            only_pairs: field.attributes.symbols == SymbolSet::DOUBLE_BYTE,
            shifts: field.start.is_none() || field.attributes.options.allows_shifts(),
            character_set: self.reply_mode.reports(Attribute::SYMBOLS),
        }
    }

    /// Whether the input at `at` holds any double-byte text.
    pub(super) fn is_mixed(&self, at: Address) -> bool {
        let buffer = &self.screen.buffer;
        let is_double = |at: Address| buffer[at].half().is_some() || buffer[at].is_shift();
        buffer.has_pairs() && buffer.rest_of_field(self.start_of_field(at)).any(is_double)
    }

    /// Whether a line that was entered elsewhere would read the same in the field at `at`.
    pub(super) fn suits_field(&self, at: Address) -> impl Fn(&[Cell]) -> bool + use<> {
        let (permission, has_pairs) = (self.permission(at), self.screen.buffer.has_pairs());
        move |cells| {
            let has_shifts = cells.iter().any(|cell| cell.is_shift());
            match cells.iter().find(|cell| cell.half().is_some()) {
                None => !(has_pairs && permission.only_pairs),
                Some(_) if !has_pairs => false,
                Some(_) if has_shifts => permission.shifts && !permission.only_pairs,
                Some(half) if half.has_double_byte_set() => {
                    permission.character_set && !permission.only_pairs
                }
                Some(_) => permission.only_pairs,
            }
        }
    }

    fn start_of_field(&self, within: Address) -> Address {
        let buffer = &self.screen.buffer;
        buffer.field_at(within).start.map_or(Address(0), |start| buffer.step(start, 1))
    }

    /// Changes the field at `at`. `change` is given that place in it, and returns another.
    fn change_field(
        &mut self,
        at: Address,
        change: impl FnOnce(&mut MixedField, usize) -> Result<usize, Inhibit>,
    ) -> Result<Address, Inhibit> {
        let (first, permission) = (self.start_of_field(at), self.permission(at));
        let mode = Mode {
            insert: self.insert,
            blank_fill: self.switches.blank_fill,
            as_s3270: self.edits_as_s3270(),
            as_older_s3270: self.edits_as_older_s3270(),
        };
        let buffer = &mut self.screen.buffer;
        let cells = buffer.rest_of_field(first).map(|at| buffer[at]).collect();
        let mut field = MixedField { cells, permission, mode };
        let place = change(&mut field, buffer.step(at, -(first.0 as isize)).index())?;
        for (at, cell) in buffer.onwards(first).zip(field.cells) {
            buffer[at] = cell;
        }
        buffer.set_modified(at, true);
        buffer.settle_pairs();
        Ok(buffer.step(first, place as isize))
    }

    /// Returns the last position of the character typed.
    pub(super) fn type_mixed(&mut self, at: Address, code: Code) -> Result<Address, Inhibit> {
        let attributes = Attributes { symbols: SymbolSet::INHERIT, ..self.selected };
        let double = |pair: [u8; 2]| pair.map(|code| Cell::character(code, attributes));
        let last = match code {
            Code::Double(pair) => {
                self.change_field(at, |field, at| field.type_pair(at, double(pair)))?
            }
            Code::Single(graphic) if matches!(graphic.code, SHIFT_OUT | SHIFT_IN) => {
                return Err(Inhibit::MinusFunction);
            }
            // Korean has spaces between its words, and its keyboard only the narrow one.
            Code::Single(graphic)
                if graphic.code == control::SPACE
                    && self.permission(at).only_pairs
                    && !self.edits_as_s3270() =>
            {
                self.change_field(at, |field, at| field.type_pair(at, double([control::SPACE; 2])))?
            }
            Code::Single(graphic) => {
                let cell = self.typed_cell(graphic);
                self.change_field(at, |field, at| field.type_single(at, cell))?
            }
        };
        if self.screen.buffer[last].is_first_half() {
            self.events.push_back(Event::Notice(JOINED_AS_S3270.into()));
        }
        self.finish_typing(last);
        Ok(last)
    }

    /// Joins a mark to the character before the cursor, if the two have one code.
    pub(super) fn add_mark(&mut self, mark: char) -> bool {
        let (buffer, code_page) = (&mut self.screen.buffer, self.screen.code_page);
        let first = left_of(buffer, buffer.cursor());
        let letter = buffer[first].half().map(|(pair, _)| code_page.decode_pair(pair));
        let letter = letter.filter(|letter| letter[1] == SECOND_HALF && mark != SECOND_HALF);
        let pair = letter.and_then(|letter| code_page.encode_marked(letter[0], mark));
        let Some(pair) = pair.filter(|_| buffer.accepts_input(first)) else { return false };
        for (at, code) in buffer.onwards(first).zip(pair) {
            buffer[at].code = code;
        }
        buffer.set_modified(first, true);
        true
    }

    /// Puts back the input of a buffer with the same fields. Typing it again would not make the
    /// same shifts.
    pub fn restore_input(&mut self, saved: &Buffer) -> Result<(), Inhibit> {
        self.inhibit().map_or(Ok(()), Err)?;
        self.edit(Key::EraseInput)?;
        let (buffer, mut marked) = (&mut self.screen.buffer, None);
        for ((cell, field), at) in saved.cells_in_fields().zip(buffer.onwards(Address(0))) {
            if !(field.attribute.is_protected() || cell.starts_field() || cell.is_null()) {
                buffer[at] = cell;
                if std::mem::replace(&mut marked, field.start) != field.start {
                    buffer.set_modified(at, true);
                }
            }
        }
        buffer.settle_pairs();
        buffer.move_cursor(saved.cursor());
        self.screen.follow_cursor();
        self.type_ahead.unsent = true;
        Ok(())
    }

    /// The character that Erase would take. There is none at the start of a field.
    fn erase_target(&self) -> Option<Address> {
        let (buffer, cursor) = (&self.screen.buffer, self.screen.buffer.cursor());
        let is_first =
            !buffer[cursor].starts_field() && buffer[buffer.step(cursor, -1)].starts_field();
        let left = left_of(buffer, cursor);
        (!is_first).then(|| if buffer[left].is_shift_in() { left_of(buffer, left) } else { left })
    }

    /// Erase on a double-byte page. As in x3270, the cursor steps back even if the key is refused.
    pub(super) fn erase_or_step_back(&mut self) -> Result<(), Inhibit> {
        let Some(left) = self.erase_target() else { return Ok(()) };
        let cursor = self.screen.buffer.cursor();
        let outcome = match self.is_mixed(cursor) {
            true => self.erase_mixed(&Key::Erase),
            false => self.erase_backwards(false),
        };
        outcome.inspect_err(|_| self.screen.buffer.move_cursor(left))
    }

    /// Delete, Erase, Delete Word or Erase EOF, in a field that holds double-byte text.
    pub(super) fn erase_mixed(&mut self, key: &Key) -> Result<(), Inhibit> {
        let cursor = self.input_position()?;
        let buffer = &self.screen.buffer;
        let start = buffer.start_of_character(cursor);
        let room = buffer.step(start, -(self.first_position(start).0 as isize)).index();
        let to = match key {
            Key::Delete => self.change_field(start, MixedField::delete).map(|_| cursor)?,
            Key::EraseEof => self.change_field(start, MixedField::erase_rest).map(|_| cursor)?,
            _ if room == 0 => cursor,
            Key::Erase => self.change_field(start, MixedField::erase_before)?,
            _ => self.delete_word_before(start, room)?,
        };
        self.screen.buffer.move_cursor(to);
        Ok(())
    }

    fn delete_word_before(&mut self, cursor: Address, room: usize) -> Result<Address, Inhibit> {
        let buffer = &self.screen.buffer;
        let mut before = buffer.onwards(cursor).rev().take(room).peekable();
        let mut chosen = vec![false; buffer.cells().len()];
        for blank in [true, false] {
            while let Some(at) = before.next_if(|&at| is_blank(buffer[at]) == blank) {
                chosen[at.index()] = true;
            }
        }
        buffer.keep_whole(&mut chosen);
        chosen.rotate_left(self.start_of_field(cursor).index());
        self.change_field(cursor, |field, at| Ok(field.remove_chosen(at, &chosen)))
    }
}
