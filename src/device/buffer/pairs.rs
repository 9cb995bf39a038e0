//! Finds the double-byte characters in a buffer.
//!
//! Text is double-byte between Shift Out and Shift In, and where a field or the characters
//! themselves have that character set. So a change to one cell can change how others are read, and
//! the halves are marked afresh after every write and edit.

use super::{Buffer, Cell, CellKind};
use crate::protocol::codepage::mixed::Pair;
use crate::protocol::datastream::control::{
    CARRIAGE_RETURN, DUPLICATE, END_OF_MEDIUM, FIELD_MARK, FORM_FEED, NEW_LINE, NULL, SHIFT_IN,
    SHIFT_OUT, SPACE,
};
use crate::protocol::datastream::{Address, SymbolSet};

impl Cell {
    /// The double-byte character that it is half of, and which half: 0 or 1.
    #[inline]
    pub fn half(self) -> Option<(Pair, usize)> {
        match self.kind {
            CellKind::FirstHalf => Some(([self.code, self.partner], 0)),
            CellKind::SecondHalf => Some(([self.partner, self.code], 1)),
            CellKind::Character | CellKind::FieldStart | CellKind::Unicode => None,
        }
    }

    pub fn is_first_half(self) -> bool {
        self.kind == CellKind::FirstHalf
    }

    pub fn is_second_half(self) -> bool {
        self.kind == CellKind::SecondHalf
    }

    pub fn is_shift_out(self) -> bool {
        self.kind == CellKind::Character && self.code == SHIFT_OUT
    }

    pub fn is_shift_in(self) -> bool {
        self.kind == CellKind::Character && self.code == SHIFT_IN
    }

    pub fn is_shift(self) -> bool {
        self.is_shift_out() || self.is_shift_in()
    }

    pub fn has_double_byte_set(self) -> bool {
        self.attributes.symbols == SymbolSet::DOUBLE_BYTE
    }

    fn unpair(&mut self) {
        if self.half().is_some() {
            *self = Self::character(self.code, self.attributes);
        }
    }
}

impl Buffer {
    pub fn has_pairs(&self) -> bool {
        self.has_pairs
    }

    /// Says whether the code page is double-byte.
    pub fn set_has_pairs(&mut self, has_pairs: bool) {
        self.has_pairs = has_pairs;
        self.cells.iter_mut().for_each(Cell::unpair);
        self.mark_pairs();
    }

    pub fn mark_pairs(&mut self) {
        if self.has_pairs {
            pair_up(&mut self.cells);
        }
    }

    /// Marks the halves after a change. As in x3270, a display's null pairs become blanks.
    pub fn settle_pairs(&mut self) {
        if !self.has_pairs {
            return;
        }
        pair_up(&mut self.cells);
        for cell in self.cells.iter_mut().filter(|cell| cell.half().is_some() && cell.is_null()) {
            (cell.code, cell.partner) = (SPACE, SPACE);
        }
    }

    /// Where the character at `address` begins.
    pub fn start_of_character(&self, address: Address) -> Address {
        if self[address].is_second_half() { self.step(address, -1) } else { address }
    }

    /// Whether a Shift Out, or the field's character set, is in force at `address`.
    pub fn is_double_byte_at(&self, address: Address) -> bool {
        let field = self.field_at(address);
        let reach = field.start.map_or(address.index(), |_| self.cells.len());
        let before = self.onwards(address).rev().take(reach).map(|at| self[at]);
        let shift = before.take_while(|cell| !cell.starts_field()).find(|cell| cell.is_shift());
        field.attributes.symbols == SymbolSet::DOUBLE_BYTE || shift.is_some_and(Cell::is_shift_out)
    }

    /// Whether a write that has reached `address` has stored only the first byte of a pair.
    /// `by_set` says that Set Attribute makes its text double-byte.
    pub(super) fn is_mid_pair(&self, address: Address, by_set: bool) -> bool {
        let before = self.onwards(address).rev().map(|at| self[at]);
        let run = before.take_while(|cell| {
            !cell.starts_field() && !cell.is_shift() && (!by_set || cell.has_double_byte_set())
        });
        run.count() % 2 == 1 && (by_set || self.is_double_byte_at(address))
    }

    /// Adjusts a choice of positions to erase, so that it has whole characters, and a Shift Out or
    /// Shift In only with all that they enclose.
    pub fn keep_whole(&self, chosen: &mut [bool]) {
        if !self.has_pairs {
            return;
        }
        for second in self.onwards(Address(0)).filter(|&at| self[at].is_second_half()) {
            let (first, second) = (self.step(second, -1).index(), second.index());
            let either = chosen[first] || chosen[second];
            (chosen[first], chosen[second]) = (either, either);
        }
        for out in self.onwards(Address(0)).filter(|&at| self[at].is_shift_out()) {
            let (mut last, mut is_whole) = (out, true);
            for at in self.onwards(out).take_while(|&at| !self[at].starts_field()) {
                (last, is_whole) = (at, is_whole && chosen[at.index()]);
                if at != out && self[at].is_shift() {
                    break;
                }
            }
            chosen[out.index()] &= is_whole;
            chosen[last.index()] &= is_whole || !self[last].is_shift_in();
        }
    }
}

/// Marks the halves among a whole buffer's cells. A half that has no partner becomes a null.
pub fn pair_up(cells: &mut [Cell]) {
    let first_field = cells.iter().position(|cell| cell.starts_field()).unwrap_or(0);
    cells.rotate_left(first_field);
    cells.iter_mut().for_each(Cell::unpair);
    let (mut at, mut in_field, mut shifted) = (0, false, false);
    while let Some(&cell) = cells.get(at) {
        let is_double = |cell: &Cell| {
            let by_shift = !cell.is_shift() && (shifted || cell.has_double_byte_set());
            !cell.starts_field() && (in_field || by_shift)
        };
        if is_double(&cell) {
            let has_partner = cells.get(at + 1).is_some_and(is_double);
            at += join(&mut cells[at..=at + usize::from(has_partner)]);
            continue;
        }
        if cell.starts_field() {
            in_field = cell.has_double_byte_set();
        }
        (at, shifted) = (at + 1, cell.is_shift_out());
    }
    cells.rotate_right(first_field);
}

/// Takes one or two cells of double-byte text, and returns how many it has settled.
fn join(cells: &mut [Cell]) -> usize {
    let moves_paper = |code| matches!(code, NEW_LINE | CARRIAGE_RETURN | FORM_FEED | END_OF_MEDIUM);
    match cells {
        // A printer's order is a pair that begins with a null, but some hosts leave the null out.
        [first, ..] if moves_paper(first.code) => 1,
        [first, second] if moves_paper(second.code) => {
            first.code = NULL;
            2
        }
        [first, second] if first.is_null() && matches!(second.code, DUPLICATE | FIELD_MARK) => 2,
        [first, second] => {
            if first.is_null() || second.is_null() {
                (first.code, second.code) = (NULL, NULL);
            }
            (first.kind, first.partner) = (CellKind::FirstHalf, second.code);
            (second.kind, second.partner) = (CellKind::SecondHalf, first.code);
            2
        }
        _ => {
            cells[0].code = NULL;
            1
        }
    }
}
