//! One input field's cells, and the edits that keep its characters whole and its shifts in pairs.
//!
//! Places count from the field's first position. The marks on the halves are those from before the edit.

use std::ops::Range;

use crate::device::buffer::Cell;
use crate::device::display::cursor::is_blank;
use crate::device::display::status::Inhibit;
use crate::protocol::datastream::control::{SHIFT_IN, SHIFT_OUT, SPACE};
use crate::protocol::datastream::{Attributes, SymbolSet};

/// How the host lets double-byte text into a field.
#[derive(Clone, Copy)]
pub struct Permission {
    /// The whole field is double-byte.
    pub only_pairs: bool,
    /// Input control lets the operator create Shift Out and Shift In.
    pub shifts: bool,
    /// The reply mode tells the host of each character's set.
    pub character_set: bool,
}

#[derive(Clone, Copy)]
pub struct Mode {
    pub insert: bool,
    pub blank_fill: bool,
    pub as_s3270: bool,
    pub as_older_s3270: bool,
}

pub struct MixedField {
    pub cells: Vec<Cell>,
    pub permission: Permission,
    pub mode: Mode,
}

type Outcome<T = usize> = Result<T, Inhibit>;

fn plain(code: u8) -> Cell {
    Cell::character(code, Attributes::default())
}

fn in_set(pair: [Cell; 2], symbols: SymbolSet) -> [Cell; 2] {
    pair.map(|cell| Cell::character(cell.code, Attributes { symbols, ..cell.attributes }))
}

impl MixedField {
    fn is(&self, at: usize, test: impl Fn(Cell) -> bool) -> bool {
        self.cells.get(at).copied().is_some_and(test)
    }

    fn is_before(&self, at: usize, test: impl Fn(Cell) -> bool) -> bool {
        at > 0 && self.is(at - 1, test)
    }

    fn is_half(&self, at: usize) -> bool {
        self.is(at, |cell| cell.half().is_some())
    }

    fn starts_empty_run(&self, at: usize) -> bool {
        self.is(at, Cell::is_shift_out) && self.is(at + 1, Cell::is_shift_in)
    }

    fn start_of_character(&self, at: usize) -> usize {
        at - usize::from(self.is(at, Cell::is_second_half))
    }

    /// Whether a Shift Out is in force.
    fn is_shifted(&self, at: usize) -> bool {
        self.cells[..at]
            .iter()
            .rfind(|cell| cell.is_shift())
            .is_some_and(|cell| cell.is_shift_out())
    }

    /// Returns the place that the cursor is to follow: the character's second half, but see `joined`.
    pub fn type_pair(&mut self, at: usize, pair: [Cell; 2]) -> Outcome {
        let at = self.start_of_character(at);
        if self.is_half(at) {
            self.put(at, &in_set(pair, self.cells[at].attributes.symbols))?;
            return Ok(at + 1);
        }
        let shift_in = [at, at.saturating_sub(1)]
            .into_iter()
            .find(|&at| self.is(at, Cell::is_shift_in) && self.is_shifted(at));
        match shift_in {
            Some(shift_in) => self.lengthen_run(shift_in, pair),
            // The odd position that is left over after pairs.
            None if self.permission.only_pairs || self.is_shifted(at) => Err(Inhibit::MoreThan),
            None if self.permission.shifts => self.start_run(at, pair),
            None if self.permission.character_set => {
                let pair = in_set(pair, SymbolSet::DOUBLE_BYTE);
                match self.starts_empty_run(at) && !self.mode.insert {
                    true => self.overwrite(at, &pair),
                    false => self.put(at, &pair)?,
                }
                Ok(at + 1)
            }
            None => Err(Inhibit::NeedsSingleByte),
        }
    }

    fn lengthen_run(&mut self, shift_in: usize, [first, second]: [Cell; 2]) -> Outcome {
        if self.mode.insert {
            self.insert(shift_in, &[first, second])?;
        } else if self.is(shift_in + 1, Cell::is_shift_out) {
            // It meets the next run, and the two become one.
            self.cells[shift_in..shift_in + 2].copy_from_slice(&[first, second]);
            return Ok(self.joined(shift_in));
        } else if self.meets_run(shift_in + 1..shift_in + 2) {
            self.overwrite(shift_in, &[first, second]);
            self.remove(shift_in + 2..shift_in + 3);
        } else {
            self.check_unshifted(shift_in + 1..shift_in + 3)?;
            self.overwrite(shift_in, &[first, second, plain(SHIFT_IN)]);
        }
        Ok(shift_in + 1)
    }

    /// Whether a character that ends with these places can join a run after them, by moving it left
    /// over its Shift Out. s3270 refuses the key.
    fn meets_run(&self, places: Range<usize>) -> bool {
        !self.mode.as_s3270
            && self.is(places.end, Cell::is_shift_out)
            && self.check_unshifted(places).is_ok()
    }

    /// After a character that has joined the next run, s3270 stops on its second half.
    fn joined(&self, first_half: usize) -> usize {
        first_half + usize::from(!self.mode.as_s3270)
    }

    fn start_run(&mut self, at: usize, pair: [Cell; 2]) -> Outcome {
        let run = [plain(SHIFT_OUT), pair[0], pair[1], plain(SHIFT_IN)];
        let is_free = |cell: Cell| {
            let may_go = cell.is_null() || cell.code == SPACE || self.mode.as_s3270;
            may_go && cell.half().is_none() && !cell.is_shift()
        };
        if self.mode.insert {
            self.insert(at, &run)?;
        } else if self.is(at, Cell::is_shift_out) && at + 1 < self.cells.len() {
            return self.type_pair(at + 1, pair);
        } else if self.is(at + 1, Cell::is_shift_out) && self.is_before(at, is_free) {
            self.overwrite(at - 1, &run[..3]);
            return Ok(self.joined(at));
        } else if self.is(at + 1, Cell::is_shift_out) && !self.is(at, Cell::is_shift) {
            // It takes over the run's Shift Out, and the run moves right by the position it lacks.
            self.insert(at + 1, &run[..1])?;
            self.overwrite(at, &run[..3]);
        } else if self.is(at + 2, Cell::is_shift_out) && !self.is(at + 1, Cell::is_shift) {
            self.overwrite(at, &run[..3]);
            return Ok(self.joined(at + 1));
        } else if self.meets_run(at..at + 3) {
            self.overwrite(at, &run[..3]);
            self.remove(at + 3..at + 4);
        } else {
            self.put(at, &run)?;
        }
        Ok(at + 2)
    }

    /// Returns the character's place.
    pub fn type_single(&mut self, at: usize, cell: Cell) -> Outcome {
        let at = self.start_of_character(at);
        let is_by_set = self.is_half(at) && !self.is_shifted(at);
        let may_change_set = self.permission.character_set || self.mode.as_older_s3270;
        if self.permission.only_pairs || is_by_set && !may_change_set {
            return Err(Inhibit::NeedsDoubleByte);
        }
        if self.is(at, Cell::is_shift_in) && self.is_shifted(at) {
            return self.type_single(at + 1, cell);
        }
        if self.is_shifted(at) {
            return self.split_run(at, cell);
        }
        if self.is(at, Cell::is_shift_out) && !self.mode.insert {
            self.overwrite_start_of_run(at, &[cell]);
        } else if self.is(at, Cell::is_shift_in) && !self.mode.insert {
            self.cells[at] = cell;
        } else {
            self.put(at, &[cell])?;
        }
        Ok(at)
    }

    fn split_run(&mut self, at: usize, cell: Cell) -> Outcome {
        if !self.is_half(at) {
            Err(Inhibit::NeedsDoubleByte)
        } else if !self.mode.insert {
            self.overwrite_start_of_run(at, &[plain(SHIFT_IN), cell]);
            Ok(at + 1)
        } else if self.is_before(at, Cell::is_shift_out) && !self.is_shifted(at - 1) {
            self.insert(at - 1, &[cell]).map(|()| at - 1)
        } else {
            self.insert(at, &[plain(SHIFT_IN), cell, plain(SHIFT_OUT)]).map(|()| at + 1)
        }
    }

    /// The rest of the run needs a new Shift Out, which costs it a character.
    fn overwrite_start_of_run(&mut self, at: usize, cells: &[Cell]) {
        let next = at + cells.len();
        let rest: &[Cell] = match self.cells.get(next) {
            Some(cell) if cell.is_shift_in() => &[plain(SPACE)],
            Some(cell) if cell.half().is_some() => &[plain(SPACE), plain(SHIFT_OUT)],
            Some(cell) if cell.is_null() && self.is(next + 1, Cell::is_shift_in) => {
                &[plain(SPACE), plain(SPACE)]
            }
            _ => &[],
        };
        self.overwrite(at, &[cells, rest].concat());
    }

    /// Inserts or overwrites, as the mode says.
    fn put(&mut self, at: usize, cells: &[Cell]) -> Outcome<()> {
        if self.mode.insert {
            return self.insert(at, cells);
        }
        self.check_unshifted(at..at + cells.len())?;
        self.overwrite(at, cells);
        Ok(())
    }

    fn check_unshifted(&self, places: Range<usize>) -> Outcome<()> {
        let cells = self.cells.get(places).ok_or(Inhibit::MoreThan)?;
        let has_shift = cells.iter().any(|cell| cell.is_shift());
        if has_shift { Err(Inhibit::NeedsSingleByte) } else { Ok(()) }
    }

    fn overwrite(&mut self, at: usize, cells: &[Cell]) {
        let end = at + cells.len();
        if self.is(end, Cell::is_second_half) {
            self.cells[end] = plain(SPACE);
        }
        self.cells[at..end].copy_from_slice(cells);
    }

    /// Room comes from nulls, and failing those from blanks at the field's end.
    fn insert(&mut self, at: usize, cells: &[Cell]) -> Outcome<()> {
        if self.mode.as_older_s3270 && self.mode.blank_fill {
            self.empty_blanks_before_nulls(at, cells.len());
        }
        for _ in cells {
            let is_spare = |cell: &Cell| {
                let is_blank_pair = cell.half().is_some_and(|(pair, _)| pair == [SPACE; 2]);
                let is_space = cell.half().is_none() && cell.code == SPACE;
                // An empty double-byte field is all blanks, so they make room even without blank fill.
                is_blank_pair && !self.mode.as_s3270
                    || (is_blank_pair || is_space) && self.mode.blank_fill
            };
            let rest = &self.cells[at..];
            let null = rest.iter().position(|cell| cell.is_null());
            let gap = null.or(rest.last().filter(|cell| is_spare(cell)).map(|_| rest.len() - 1));
            let gap = at + gap.ok_or(Inhibit::MoreThan)?;
            self.empty(gap);
            self.cells.remove(gap);
        }
        self.cells.splice(at..at, cells.iter().copied());
        Ok(())
    }

    /// s3270 4.1 uses up the blanks that lead to the nulls it needs, before those nulls.
    fn empty_blanks_before_nulls(&mut self, at: usize, count: usize) {
        let rest = &self.cells[at..];
        let nulls = rest.iter().enumerate().filter(|(_, cell)| cell.is_null());
        let end = nulls.map(|(place, _)| place + 1).nth(count - 1).unwrap_or(rest.len());
        let text = rest[..end].iter().rposition(|&cell| !is_blank(cell)).map_or(0, |last| last + 1);
        let found = rest[..text].iter().filter(|cell| cell.is_null()).count();
        (text..end).take(count - found).for_each(|place| self.empty(at + place));
    }

    /// Makes nulls of the whole character.
    fn empty(&mut self, at: usize) {
        let places =
            self.start_of_character(at)..=at + usize::from(self.is(at, Cell::is_first_half));
        self.cells[places].fill(Cell::default());
    }

    fn remove(&mut self, places: Range<usize>) {
        let length = self.cells.len();
        self.cells.drain(places);
        self.cells.resize(length, Cell::default());
    }

    /// A shift goes only together with its opposite, when nothing is between them.
    pub fn delete(&mut self, at: usize) -> Outcome {
        let (cell, is_shifted) = (self.cells[at], self.is_shifted(at));
        let count = match cell.is_shift_out() {
            true if self.is(at + 1, Cell::is_shift_in) => 2,
            true => return Err(Inhibit::GoElsewhere),
            false if cell.is_shift_in() && is_shifted && self.is(at + 1, Cell::is_shift_out) => 2,
            false if cell.is_shift_in() && is_shifted => return Err(Inhibit::GoElsewhere),
            false => 1 + usize::from(self.is_half(at)),
        };
        self.remove(at..at + count);
        Ok(at)
    }

    /// `at` is not the first place. Returns the cursor's.
    pub fn erase_before(&mut self, at: usize) -> Outcome {
        let ends_run = self.is(at - 1, Cell::is_shift_in) && self.is_shifted(at - 1);
        self.erase(self.start_of_character(at - 1 - usize::from(ends_run)))
    }

    /// Deletes a character, and the shifts if it was the last between them.
    pub fn erase(&mut self, at: usize) -> Outcome {
        self.delete(at).map(|at| self.remove_empty_run(at))
    }

    fn remove_empty_run(&mut self, at: usize) -> usize {
        if at == 0 || !self.starts_empty_run(at - 1) {
            return at;
        }
        self.remove(at - 1..at + 1);
        at - 1
    }

    /// All that is chosen lies before `at`. Returns where that place has gone.
    pub fn remove_chosen(&mut self, mut at: usize, chosen: &[bool]) -> usize {
        for place in (0..at).rev().filter(|&place| chosen[place]) {
            self.remove(place..place + 1);
            at -= 1;
        }
        self.remove_empty_run(at)
    }

    pub fn erase_rest(&mut self, at: usize) -> Outcome {
        self.cells[at..].fill(Cell::default());
        if self.is_shifted(at) {
            self.cells[at] = plain(SHIFT_IN);
        }
        Ok(at)
    }
}
