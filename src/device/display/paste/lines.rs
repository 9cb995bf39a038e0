//! The ordinary paste: every line starts in the cursor's column.
//!
//! An editor has a command area beside each line of text and a command line above or below, and
//! runs whatever is in them. So text stays in its field, and lines go only to fields like the first.

use super::{Left, Piece, count_characters};
use crate::device::buffer::Buffer;
use crate::device::display::Display;
use crate::protocol::codepage::Graphic;
use crate::protocol::codepage::mixed::Code;
use crate::protocol::datastream::{Address, control};

/// A field shorter than this may be one part of a date or an account number.
const SHORT_FIELD: usize = 20;
/// In a field this long a tab is an indentation, and not a move to the next.
const TEXT_FIELD: usize = 60;
const TAB_WIDTH: usize = 8;

/// The input field at a position. A screen without fields is one.
#[derive(Clone, Copy, PartialEq)]
struct Extent {
    first: Address,
    length: usize,
}

impl Extent {
    fn at(buffer: &Buffer, at: Address) -> Self {
        let first = buffer.field_at(at).start.map_or(Address(0), |start| buffer.step(start, 1));
        Self { first, length: buffer.rest_of_field(first).count() }
    }

    fn column(self, buffer: &Buffer) -> usize {
        buffer.size().row_and_column(self.first).1
    }

    fn has_one_row(self, buffer: &Buffer) -> bool {
        self.column(buffer) + self.length <= buffer.size().columns
    }
}

fn row(buffer: &Buffer, at: Address) -> usize {
    buffer.size().row_and_column(at).0
}

/// Where the line after the one that ended at `last` starts, if the first began at `start`.
fn next_line_start(buffer: &Buffer, start: Address, last: Address) -> Option<Address> {
    let (size, model) = (buffer.size(), Extent::at(buffer, start));
    let is_alike = |own: Extent| {
        own.column(buffer) == model.column(buffer)
            && (own.has_one_row(buffer) || !model.has_one_row(buffer))
    };
    (row(buffer, last) + 1..size.rows)
        .filter_map(|row| size.address(row, size.row_and_column(start).1))
        .find(|&at| buffer.accepts_input(at) && is_alike(Extent::at(buffer, at)))
}

/// The next input field further down the screen, or only along the row.
fn next_field(buffer: &Buffer, from: Address, in_row: bool) -> Option<Address> {
    let stop =
        Some(buffer.next_tab_stop(from)).filter(|&stop| stop > from && buffer.accepts_input(stop));
    stop.filter(|&stop| !in_row || row(buffer, stop) == row(buffer, from))
}

impl Display {
    pub(super) fn paste_lines<'a>(&mut self, pieces: &'a [Piece]) -> Left<'a> {
        let (buffer, cursor) = (&self.screen.buffer, self.screen.buffer.cursor());
        let start =
            if buffer.accepts_input(cursor) { cursor } else { buffer.next_tab_stop(cursor) };
        let mut left = Left { rest: pieces, ..Left::default() };
        let mut next = Some(start).filter(|&start| buffer.accepts_input(start));
        let is_alone = !pieces.contains(&Piece::LineEnd);
        while let Some(at) = next.filter(|_| !left.rest.is_empty()) {
            let line = left.rest.split(|&piece| piece == Piece::LineEnd).next().unwrap_or_default();
            let (used, last) = self.paste_line(at, line, is_alone);
            let buffer = &self.screen.buffer;
            next = next_line_start(buffer, start, last);
            let is_out_of_rows = next.is_none() && !Extent::at(buffer, last).has_one_row(buffer);
            if count_characters(&line[used..]) > 0 && (is_alone || is_out_of_rows) {
                return Left { rest: &left.rest[used..], ..left };
            }
            left.ends.push(&line[used..]);
            left.rest = left.rest.get(line.len() + 1..).unwrap_or_default();
        }
        left
    }

    /// Returns how many pieces there was room for, and the last position reached.
    fn paste_line(&mut self, start: Address, line: &[Piece], is_alone: bool) -> (usize, Address) {
        let (mut next, mut last) = (Some(start), start);
        let mut field = Extent::at(&self.screen.buffer, start);
        self.screen.buffer.move_cursor(start);
        for (index, &piece) in line.iter().enumerate() {
            let buffer = &self.screen.buffer;
            let (graphic, count) = match piece {
                Piece::Graphic(graphic, _) => (Some(graphic), 1),
                _ if field.length < TEXT_FIELD => (None, 0),
                _ => {
                    let column = next.unwrap_or(last).index().saturating_sub(start.index());
                    (
                        Some(Code::Single(Graphic { code: control::SPACE, escaped: false })),
                        TAB_WIDTH - column % TAB_WIDTH,
                    )
                }
            };
            let runs_on = next.is_none() && is_alone && field.length < SHORT_FIELD;
            if graphic.is_none() || runs_on {
                let Some(stop) = next_field(buffer, last, graphic.is_some() || !is_alone) else {
                    return (index + usize::from(graphic.is_none()), last);
                };
                (next, last, field) = (Some(stop), stop, Extent::at(buffer, stop));
                self.screen.buffer.move_cursor(stop);
            }
            for graphic in graphic.into_iter().cycle().take(count) {
                let Some(at) = next.and_then(|at| self.type_at(at, graphic).ok()) else {
                    return (index, last);
                };
                let after = self.screen.buffer.step(at, 1);
                (next, last) =
                    ((after > at && self.screen.buffer.accepts_input(after)).then_some(after), at);
            }
        }
        (line.len(), last)
    }
}
