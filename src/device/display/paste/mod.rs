//! Pastes text into input fields. A paste never presses an attention key, and never wraps round
//! the screen to overwrite its own start.

mod lines;
mod rest;

pub use rest::Unpasted;

use super::cursor::next_line;
use super::status::{Inhibit, KeyboardMode};
use super::{Display, Event, PasteStyle};
use crate::protocol::codepage::apl;
use crate::protocol::codepage::mixed::{Code, SECOND_HALF, text_of};
use crate::protocol::datastream::{Address, Size};
use crate::wording::counted;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Piece {
    /// With the character that it stands for, as `CodePage::encode_text` gives it.
    Graphic(Code, [char; 2]),
    Tab,
    LineEnd,
}

/// What a paste left out.
#[derive(Default)]
struct Left<'a> {
    /// How many characters are missing from the part that was pasted.
    cut: usize,
    /// Of each line that was pasted, what its field had no room for.
    ends: Vec<&'a [Piece]>,
    rest: &'a [Piece],
    /// Why a character was cut: for its width, if any was.
    refusal: Option<Inhibit>,
}

impl Left<'_> {
    fn leave_out(&mut self, piece: Piece, why: Inhibit) {
        self.cut += count_characters(&[piece]);
        self.refusal = self.refusal.filter(|first| first.is_for_width()).or(Some(why));
    }
}

/// Blanks are no loss.
fn count_characters(pieces: &[Piece]) -> usize {
    let is_visible =
        |piece: &&Piece| matches!(piece, Piece::Graphic(_, [c, _]) if !c.is_whitespace());
    pieces.iter().filter(is_visible).count()
}

fn spell(pieces: &[Piece]) -> String {
    let character = |piece: &Piece| match *piece {
        Piece::Graphic(_, spelling) => spelling,
        Piece::Tab => ['\t', SECOND_HALF],
        Piece::LineEnd => ['\n', SECOND_HALF],
    };
    text_of(pieces.iter().flat_map(character))
}

/// What word processors put in place of plain punctuation.
fn plain_form(c: char) -> Option<&'static str> {
    Some(match c {
        '‘' | '’' | '‚' | '‛' | '′' => "'",
        '“' | '”' | '„' | '‟' | '″' => "\"",
        '‐' | '‑' | '‒' | '–' | '—' | '―' => "-",
        '…' => "...",
        '\u{A0}' | '\u{2000}'..='\u{200A}' | '\u{202F}' => " ",
        '\u{200B}' | '\u{2060}' | '\u{FEFF}' => "",
        _ => return None,
    })
}

impl Display {
    /// Nothing is pasted unless all of it can be sent.
    fn pieces(&self, text: &str) -> Result<Vec<Piece>, Inhibit> {
        let code_page = self.screen.code_page;
        let text = code_page.fold_input(text);
        // A function is APL throughout, even where the code page has its × ÷ [ ] too.
        let unpaired: String =
            text.chars().filter(|&c| code_page.encode_pair(c).is_none()).collect();
        let as_apl = self.mode == KeyboardMode::Apl || apl::is_apl_text(&unpaired);
        let piece = |(spelling, code): ([char; 2], Option<Code>)| {
            let code = code.ok_or(Inhibit::MinusSymbol(Some(spelling[0])))?;
            Ok(Piece::Graphic(code, spelling))
        };
        let lacks = |c| code_page.encode(c).is_none() && code_page.encode_pair(c).is_none();
        let mut pieces = Vec::new();
        for encoded @ ([c, _], _) in code_page.encode_text(&text, as_apl) {
            match (c, plain_form(c).filter(|_| c == '\u{A0}' || lacks(c))) {
                ('\t', _) => pieces.push(Piece::Tab),
                ('\r' | '\n' | '\u{C}' | '\u{85}' | '\u{2028}', _) => pieces.push(Piece::LineEnd),
                (_, None) => pieces.push(piece(encoded)?),
                (_, Some(plain)) => {
                    for encoded in code_page.encode_text(plain, as_apl) {
                        pieces.push(piece(encoded)?);
                    }
                }
            }
        }
        Ok(pieces)
    }

    /// `Ok` holds why characters were cut from a block or an overlay, if any were.
    pub(super) fn paste(
        &mut self,
        text: &str,
        style: PasteStyle,
    ) -> Result<Option<Inhibit>, Inhibit> {
        let text = text.trim_end_matches(['\r', '\n']).replace("\r\n", "\n");
        // No screen holds more than this, with a tab or a line end after every character.
        let (text, beyond) = text.split_at(text.floor_char_boundary(8 * Size::MAX_POSITIONS));
        let pieces = self.pieces(text)?;
        // Typing as s3270 does could overwrite what has just been pasted.
        let s3270_editing = std::mem::take(&mut self.switches.s3270_editing);
        let Left { cut, ends, rest, refusal } = match style {
            PasteStyle::Lines => self.paste_lines(&pieces),
            PasteStyle::Flow => Left { rest: self.paste_flowing(&pieces), ..Left::default() },
            PasteStyle::Block => self.paste_block(&pieces),
            PasteStyle::Overlay => self.paste_overlay(&pieces),
        };
        self.switches.s3270_editing = s3270_editing;
        let lines = pieces[..pieces.len() - rest.len()].split(|&piece| piece == Piece::LineEnd);
        let end_lengths = ends.iter().map(|end| end.len()).chain(std::iter::repeat(0));
        let placed = lines.zip(end_lengths).map(|(line, end)| spell(&line[..line.len() - end]));
        let left = Unpasted {
            style,
            placed: Some(Vec::from_iter(placed).join("\n")),
            rest: spell(rest) + beyond,
            ends: ends.iter().map(|end| spell(end).trim_end().to_owned() + "\n").collect(),
        };
        let notice = match (style, left.long_lines(), cut + rest::count_visible(&left.rest)) {
            (PasteStyle::Lines, 0, _)
            | (PasteStyle::Flow | PasteStyle::Block | PasteStyle::Overlay, _, 0) => None,
            (PasteStyle::Lines, long, _) => Some(format!(
                "{} did not fit. The overflow is kept for last, to paste from the first long line on",
                counted(long, "long line")
            )),
            (.., missing) => Some(counted(missing, "pasted character") + " did not fit"),
        };
        self.events.extend(notice.map(Event::Notice));
        self.unpasted = Some(left);
        Ok(refusal)
    }

    /// Returns the character's last position. Leaves the cursor alone if it is refused.
    fn type_at(&mut self, at: Address, code: Code) -> Result<Address, Inhibit> {
        let before = self.screen.buffer.cursor();
        self.screen.buffer.move_cursor(at);
        self.type_either(code).inspect_err(|_| self.screen.buffer.move_cursor(before))
    }

    /// Returns what was left out.
    fn paste_flowing<'a>(&mut self, pieces: &'a [Piece]) -> &'a [Piece] {
        let mut last = self.screen.buffer.cursor();
        // Typing has already carried the cursor to the next field or row, so a break has no more to do.
        let (mut changed_field, mut changed_row) = (false, false);
        for (index, &piece) in pieces.iter().enumerate() {
            let buffer = &self.screen.buffer;
            let cursor = buffer.cursor();
            let target = match piece {
                Piece::Tab if changed_field => cursor,
                Piece::LineEnd if changed_row => cursor,
                Piece::Graphic(..) if buffer.accepts_input(cursor) => cursor,
                Piece::Tab | Piece::Graphic(..) => buffer.next_tab_stop(cursor),
                Piece::LineEnd => next_line(buffer, if changed_field { last } else { cursor }),
            };
            let wrapped = target < last
                || target == last
                    && index > 0
                    && !matches!(pieces[index - 1], Piece::Tab | Piece::LineEnd);
            if wrapped && index > 0 || !buffer.accepts_input(target) {
                return &pieces[index..];
            }
            self.screen.buffer.move_cursor(target);
            (last, changed_field, changed_row) = (target, false, false);
            if let Piece::Graphic(code, _) = piece {
                let Some(end) = self.type_or_move_on(code) else { return &pieces[index..] };
                last = last.max(end);
                let buffer = &self.screen.buffer;
                let row = |at: Address| buffer.size().row_and_column(at).0;
                let arrived = buffer.accepts_input(buffer.cursor());
                changed_field = arrived && buffer[buffer.step(end, 1)].starts_field();
                changed_row = arrived && row(buffer.cursor()) != row(end);
            }
        }
        &[]
    }

    /// Mixed text may leave the last positions of a field unfilled, and goes on in the next.
    fn type_or_move_on(&mut self, code: Code) -> Option<Address> {
        let at = self.screen.buffer.cursor();
        match self.type_either(code) {
            Err(Inhibit::MoreThan) if self.screen.buffer.has_pairs() && !self.insert => {
                let next = Some(self.screen.buffer.next_tab_stop(at)).filter(|&next| next > at)?;
                self.type_at(next, code).ok()
            }
            typed => typed.ok(),
        }
    }

    /// What falls on protected positions or past the right edge is cut.
    fn paste_block<'a>(&mut self, pieces: &'a [Piece]) -> Left<'a> {
        let size = self.screen.buffer.size();
        let (top, left) = size.row_and_column(self.screen.buffer.cursor());
        let (mut missing, mut used) = (Left::default(), 0);
        for (row, line) in (top..size.rows).zip(pieces.split(|&piece| piece == Piece::LineEnd)) {
            used += line.len() + 1;
            let (mut column, mut last_used) = (left, left);
            for &piece in line {
                let at = size.address(row, column);
                if let Piece::Graphic(code, _) = piece {
                    let width = 1 + usize::from(matches!(code, Code::Double(_)));
                    let at = at.filter(|_| column + width <= size.columns);
                    let reach = at.ok_or(Inhibit::MoreThan).and_then(|at| {
                        Ok(self.type_at(at, code)?.index().saturating_sub(at.index()))
                    });
                    let reach = reach.inspect_err(|&why| missing.leave_out(piece, why));
                    last_used = column + reach.unwrap_or(width - 1);
                    column = last_used + 1;
                } else {
                    let is_stop = |at| self.screen.buffer.is_tab_stop(at);
                    let mut later = last_used + 1..size.columns;
                    let stop = later.find(|&column| size.address(row, column).is_some_and(is_stop));
                    column = stop.unwrap_or(size.columns);
                    last_used = column;
                }
            }
        }
        Left { rest: pieces.get(used..).unwrap_or_default(), ..missing }
    }

    fn paste_overlay<'a>(&mut self, mut rest: &'a [Piece]) -> Left<'a> {
        let (size, mut at) = (self.screen.buffer.size(), self.screen.buffer.cursor().index());
        let mut missing = Left::default();
        while at < size.positions()
            && let Some(&piece) = rest.split_off_first()
        {
            let here = Address(at as u16);
            let next = match piece {
                Piece::Graphic(code, _) => self.type_at(here, code).map_or_else(
                    |why| {
                        missing.leave_out(piece, why);
                        at + 1 + usize::from(matches!(code, Code::Double(_)))
                    },
                    |last| last.index() + 1,
                ),
                Piece::Tab => self.screen.buffer.next_tab_stop(here).index(),
                Piece::LineEnd => (at + 1).next_multiple_of(size.columns),
            };
            at = if next > at { next } else { size.positions() };
        }
        self.screen.buffer.move_cursor(Address(at as u16));
        Left { rest, ..missing }
    }
}
