//! The keys that change the buffer (GA27-2749, "Key Functions"). A key that is refused changes no
//! text, except where a script's must follow s3270.

use super::cursor::is_blank;
use super::status::{Inhibit, KeyboardMode, Owner};
use super::{Display, Key};
use crate::device::buffer::{Buffer, Cell};
use crate::protocol::codepage::mixed::Code;
use crate::protocol::codepage::{Graphic, apl};
use crate::protocol::datastream::{Address, Attributes, SymbolSet, control};

impl Display {
    pub(super) fn edit(&mut self, key: Key) -> Result<(), Inhibit> {
        self.check_unprotected()?;
        match self.owner {
            Owner::SystemOperator => self.edit_message(key),
            _ => self.edit_buffer(key),
        }
    }

    pub(super) fn edit_buffer(&mut self, key: Key) -> Result<(), Inhibit> {
        let adds_text = key.is_text()
            || matches!(key, Key::Dup | Key::FieldMark | Key::RecallEarlier | Key::RecallLater);
        let in_word = matches!(key, Key::Character(c) if c != ' ');
        let before = self.undo.before_edit(&self.screen.buffer, in_word);
        let overstrikable = self.overstrikable.take();
        let control = |code| Graphic { code, escaped: false };
        let cursor = self.screen.buffer.cursor();
        let mut outcome = Ok(());
        // s3270 4.1 leaves nulls in a double-byte field that it has emptied, until the next change.
        let keeps_nulls = key == Key::DeleteField && self.edits_as_older_s3270();
        match key {
            Key::Character(c) => self.type_character(c, overstrikable == Some(cursor))?,
            Key::Code(graphic) => self.type_code(graphic)?,
            Key::FieldMark => self.type_code(control(control::FIELD_MARK))?,
            Key::Dup => {
                self.type_code(control(control::DUPLICATE))?;
                self.screen.buffer.move_cursor(self.screen.buffer.next_tab_stop(cursor));
            }
            Key::Erase | Key::DeleteWord if self.edits_as_s3270() => {
                outcome = self.erase_as_s3270(&key)
            }
            Key::Erase if self.screen.buffer.has_pairs() => self.erase_or_step_back()?,
            Key::Delete | Key::DeleteWord | Key::EraseEof if self.is_mixed(cursor) => {
                self.erase_mixed(&key)?;
            }
            Key::Delete => self.delete_at(self.input_position()?, 1),
            Key::Erase | Key::DeleteWord => self.erase_backwards(key == Key::DeleteWord)?,
            Key::EraseEof => self.erase_from(self.input_position()?),
            Key::DeleteField => {
                let first = self.first_position(self.input_position()?);
                self.erase_from(first);
                self.screen.buffer.move_cursor(first);
            }
            Key::EraseInput => self.screen.buffer.erase_all_unprotected(),
            Key::EraseSelection(selection) => selection.erase(&mut self.screen),
            Key::Paste(text, style) => {
                // An operator sees the notice, but a script must be told.
                let refusal = self.paste(&text, style)?.filter(|_| self.switches.s3270_editing);
                outcome = refusal.filter(|why| why.is_for_width()).map_or(Ok(()), Err);
            }
            Key::RecallEarlier | Key::RecallLater => self.recall(key == Key::RecallEarlier)?,
            _ => return Ok(()),
        }
        if keeps_nulls {
            self.screen.buffer.mark_pairs()
        } else {
            self.screen.buffer.settle_pairs()
        }
        self.undo.after_edit(before, in_word);
        self.unreported = true;
        self.type_ahead.unsent |= adds_text;
        outcome
    }

    pub(super) fn input_position(&self) -> Result<Address, Inhibit> {
        let cursor = self.screen.buffer.cursor();
        if self.screen.buffer.accepts_input(cursor) {
            Ok(cursor)
        } else {
            Err(Inhibit::GoElsewhere)
        }
    }

    /// Where the input that `within` belongs to begins.
    pub(super) fn first_position(&self, within: Address) -> Address {
        let buffer = &self.screen.buffer;
        buffer.field_at(within).start.map_or(self.input_start.min(within), |at| buffer.step(at, 1))
    }

    fn encode(&self, c: char) -> Result<Code, Inhibit> {
        let prefer_apl = self.mode == KeyboardMode::Apl;
        self.screen.code_page.encode_either(c, prefer_apl).ok_or(Inhibit::MinusSymbol(Some(c)))
    }

    fn type_character(&mut self, c: char, on_last_typed: bool) -> Result<(), Inhibit> {
        let at = self.input_position()?;
        let buffer = &self.screen.buffer;
        let under = on_last_typed.then(|| self.screen.character(buffer[at], buffer.field_at(at)));
        let composed = under.and_then(|under| apl::overstrike(under, c));
        match composed.map(|composed| self.encode(composed)).transpose()? {
            Some(Code::Single(graphic)) if buffer[at].half().is_none() => self.store(at, graphic),
            _ if c.is_ascii() => self.type_either(self.encode(c)?).map(drop)?,
            _ if self.add_mark(c) => {}
            _ => {
                // One kana may become two codes: the letter and its voicing mark.
                let folded = self.screen.code_page.fold_input(c.encode_utf8(&mut [0; 4]));
                let codes: Result<Vec<_>, _> = folded.chars().map(|c| self.encode(c)).collect();
                codes?.into_iter().try_for_each(|code| self.type_either(code).map(drop))?;
            }
        }
        self.overstrikable = (self.mode == KeyboardMode::Apl).then_some(at);
        Ok(())
    }

    pub(super) fn type_code(&mut self, graphic: Graphic) -> Result<(), Inhibit> {
        self.type_either(Code::Single(graphic)).map(drop)
    }

    /// Returns the last position of the character typed.
    pub(super) fn type_either(&mut self, code: Code) -> Result<Address, Inhibit> {
        let at = self.input_position()?;
        if self.switches.numeric_lock
            && !self.upshift
            && self.screen.buffer.field_at(at).attribute.is_numeric()
            && !matches!(code, Code::Single(graphic) if self.is_numeric(graphic))
        {
            return Err(Inhibit::Numeric);
        }
        match code {
            Code::Single(graphic) if !self.screen.buffer.has_pairs() => {
                if self.insert {
                    self.make_room(at)?;
                }
                self.store(at, graphic);
                Ok(at)
            }
            _ => self.type_mixed(at, code),
        }
    }

    /// The decimal sign is a comma in much of the world. A 3279 has no plus sign here, but x3270 does.
    fn is_numeric(&self, graphic: Graphic) -> bool {
        let c = self.screen.code_page.decode_graphic(graphic);
        graphic.code == control::DUPLICATE || matches!(c, Some('0'..='9' | '.' | ',' | '-' | '+'))
    }

    pub(super) fn typed_cell(&self, graphic: Graphic) -> Cell {
        let symbols = if graphic.escaped { SymbolSet::APL } else { self.selected.symbols };
        Cell::character(graphic.code, Attributes { symbols, ..self.selected })
    }

    fn store(&mut self, at: Address, graphic: Graphic) {
        self.screen.buffer[at] = self.typed_cell(graphic);
        self.finish_typing(at);
    }

    /// After a character that ends at `at`, moves on as "Automatic Skip" describes.
    pub(super) fn finish_typing(&mut self, at: Address) {
        let buffer = &mut self.screen.buffer;
        buffer.set_modified(at, true);
        if self.switches.blank_fill && buffer[at].half().is_some() {
            fill_leading_nulls(buffer, at);
        } else if self.switches.blank_fill {
            fill_nulls_before(buffer, at);
        }
        let mut next = buffer.step(at, 1);
        while let Some(attribute) = buffer[next].field_attribute() {
            if attribute.is_skipped() {
                next = buffer.next_tab_stop(next);
                break;
            }
            next = buffer.step(next, 1);
        }
        buffer.move_cursor(next);
    }

    /// Shifts characters right, as far as the first null.
    fn make_room(&mut self, at: Address) -> Result<(), Inhibit> {
        let buffer = &mut self.screen.buffer;
        let rest: Vec<Address> = buffer.rest_of_field(at).collect();
        let underscore =
            self.screen.code_page.encode('_').filter(|_| self.switches.underscore_blank_fill);
        let is_filler = |cell: Cell| is_blank(cell) || Some(cell.code) == underscore;
        let ends_blank =
            self.switches.blank_fill && rest.last().is_some_and(|&at| is_filler(buffer[at]));
        let gap = rest.iter().position(|&at| buffer[at].is_null());
        let gap = gap.or(ends_blank.then(|| rest.len() - 1)).ok_or(Inhibit::MoreThan)?;
        for pair in rest[..=gap].windows(2).rev() {
            buffer[pair[1]] = buffer[pair[0]];
        }
        Ok(())
    }

    fn delete_at(&mut self, at: Address, count: usize) {
        let buffer = &mut self.screen.buffer;
        let columns = buffer.size().columns;
        let within_row = self.switches.delete_within_row || !buffer.is_formatted();
        let reach =
            if within_row { (columns - at.index() % columns).max(count) } else { usize::MAX };
        let rest: Vec<Address> = buffer.rest_of_field(at).take(reach).collect();
        for (index, &to) in rest.iter().enumerate() {
            buffer[to] = rest.get(index + count).map_or_else(Cell::default, |&from| buffer[from]);
        }
        buffer.set_modified(at, true);
    }

    pub(super) fn erase_backwards(&mut self, whole_word: bool) -> Result<(), Inhibit> {
        let buffer = &self.screen.buffer;
        let cursor = self.input_position()?;
        let room = buffer.step(cursor, -(self.first_position(cursor).0 as isize)).index();
        let blanks: Vec<bool> =
            buffer.onwards(cursor).rev().take(room).map(|at| is_blank(buffer[at])).collect();
        let gap = blanks.iter().take_while(|&&blank| blank).count();
        let word = blanks[gap..].iter().take_while(|&&blank| !blank).count();
        let count = if whole_word { gap + word } else { room.min(1) };
        if count > 0 {
            let from = buffer.step(cursor, -(count as isize));
            self.delete_at(from, count);
            self.screen.buffer.move_cursor(from);
        }
        Ok(())
    }

    fn erase_from(&mut self, from: Address) {
        let buffer = &mut self.screen.buffer;
        for at in buffer.rest_of_field(from).collect::<Vec<_>>() {
            buffer[at] = Cell::default();
        }
        buffer.set_modified(from, true);
    }
}

/// For a double-byte character, x3270 fills only the nulls that begin the field.
fn fill_leading_nulls(buffer: &mut Buffer, typed: Address) {
    let Some(start) = buffer.field_at(typed).start else { return };
    let mut at = buffer.step(start, 1);
    while at != typed && buffer[at].is_null() {
        buffer[at].code = control::SPACE;
        at = buffer.step(at, 1);
    }
}

/// Nulls are not sent, so without this the host would see the typed character further left.
/// It stops at an earlier row of the field that is wholly empty.
fn fill_nulls_before(buffer: &mut Buffer, typed: Address) {
    let Some(start) = buffer.field_at(typed).start else { return };
    let columns = buffer.size().columns;
    let before: Vec<Address> = buffer.onwards(typed).rev().take_while(|&at| at != start).collect();
    let row = |at: &Address| at.index() / columns;
    for run in before.chunk_by(|a, b| row(a) == row(b)) {
        if row(&run[0]) != row(&typed) && run.iter().all(|&at| buffer[at].is_null()) {
            break;
        }
        for &at in run {
            if buffer[at].is_null() {
                buffer[at].code = control::SPACE;
            }
        }
    }
}
