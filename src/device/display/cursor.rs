//! The keys that only move the cursor (GA27-2749, "Character-Oriented Keys" and "Field-Oriented Keys").

use super::{Display, Key};
use crate::device::buffer::{Buffer, Cell};
use crate::protocol::datastream::{Address, control};

pub fn is_blank(cell: Cell) -> bool {
    cell.starts_field() || matches!(cell.code, control::NULL | control::SPACE)
}

/// The first position of the next row, or the next input field if that one takes no input.
pub fn next_line(buffer: &Buffer, from: Address) -> Address {
    let columns = buffer.size().columns;
    let start = buffer.step(from, (columns - from.index() % columns) as isize);
    if buffer.accepts_input(start) { start } else { buffer.next_tab_stop(start) }
}

/// Just past the field's text, or on its last position if it is full.
fn end_of_text(buffer: &Buffer, within: Address) -> Option<Address> {
    let start = buffer.field_at(within).start.filter(|_| buffer.accepts_input(within))?;
    let field: Vec<Address> = buffer.rest_of_field(buffer.step(start, 1)).collect();
    let length = field.iter().rposition(|&at| !is_blank(buffer[at])).map_or(0, |last| last + 1);
    field.get(length).or(field.last()).copied()
}

/// For each position, whether a word or an input field begins there.
fn word_starts(buffer: &Buffer) -> Vec<bool> {
    let starts = buffer.cells_in_fields().zip(0..).map(|((cell, field), at)| {
        let before = buffer[buffer.step(Address(at), -1)];
        let takes_input = !field.attribute.is_protected() && !cell.starts_field();
        takes_input && (before.starts_field() || is_blank(before) && !is_blank(cell))
    });
    starts.collect()
}

fn next_word(buffer: &Buffer, from: Address) -> Option<Address> {
    let starts = word_starts(buffer);
    let word = buffer.onwards(buffer.step(from, 1)).find(|at| starts[at.index()]);
    let distance = |to: Address| buffer.step(to, -1 - from.0 as isize);
    // After a field's last word comes the end of its text, ready for more.
    let end = end_of_text(buffer, from).filter(|_| !is_blank(buffer[from]));
    word.into_iter().chain(end).min_by_key(|&to| distance(to))
}

/// The start of the character before the one at `from`.
pub fn left_of(buffer: &Buffer, from: Address) -> Address {
    buffer.start_of_character(buffer.step(buffer.start_of_character(from), -1))
}

fn right_of(buffer: &Buffer, from: Address) -> Address {
    let next = buffer.step(from, 1);
    buffer.step(next, buffer[next].is_second_half().into())
}

impl Display {
    pub(super) fn move_cursor(&mut self, key: &Key) {
        let buffer = &self.screen.buffer;
        let (from, columns) = (buffer.cursor(), buffer.size().columns as isize);
        let mut backwards = buffer.onwards(from).rev();
        let to = match *key {
            Key::Left2 if self.edits_as_s3270() => self.left2_as_s3270(),
            Key::Left => left_of(buffer, from),
            Key::Right => right_of(buffer, from),
            Key::Left2 => left_of(buffer, left_of(buffer, from)),
            Key::Right2 => right_of(buffer, right_of(buffer, from)),
            Key::Up => buffer.step(from, -columns),
            Key::Down => buffer.step(from, columns),
            Key::Tab => buffer.next_tab_stop(from),
            Key::BackTab => backwards.find(|&at| buffer.is_tab_stop(at)).unwrap_or_default(),
            Key::Home if !buffer.is_formatted() => self.input_start,
            Key::Home => buffer.home(),
            Key::Newline => next_line(buffer, from),
            Key::FieldEnd => end_of_text(buffer, from).unwrap_or(from),
            Key::NextWord => next_word(buffer, from).unwrap_or(from),
            Key::PreviousWord => {
                let starts = word_starts(buffer);
                backwards.find(|at| starts[at.index()]).unwrap_or(from)
            }
            Key::MoveCursor(address) => address,
            _ => from,
        };
        let wrapped = self.step_in_window(key).filter(|_| self.screen.place(to).is_none());
        self.screen.buffer.move_cursor(wrapped.unwrap_or(to));
        self.overstrikable.take_if(|_| *key != Key::Left);
        self.undo.end_word();
    }
}
