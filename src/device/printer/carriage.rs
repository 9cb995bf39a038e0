//! The carriage: plays one job's tape on the loaded form and gives out its pages.
//!
//! See GA27-2749 chapter 4, and GA27-3096 chapter 6 for margins and tabs.

use std::collections::VecDeque;
use std::mem;

use super::grid::{self, Grid};
use super::head::Head;
use super::host_sheet::HostSheet;
use super::page::{Drawing, Line, Page, Style, Symbol};
use super::remarks::{Note, Remarks};
use super::tape::{self, Step, Stops};
use crate::device::graphics::Picture;
use crate::protocol::scs::Movement;

/// The levels that a head can print at, in half lines from above the line.
const RAISED: usize = 0;
const ON_THE_LINE: usize = 1;
const LOWERED: usize = 2;

/// What the loaded form decides where the job does not.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Loaded {
    /// The page length in points.
    pub depth: u32,
    pub line_height: u8,
    /// Characters an inch.
    pub pitch: u8,
    /// The lines of channels 2 to 12.
    pub channels: Vec<u8>,
}

impl Default for Loaded {
    fn default() -> Self {
        Self { depth: 66 * 12, line_height: 12, pitch: 10, channels: Vec::new() }
    }
}

#[derive(Debug, thiserror::Error)]
#[error("the spool holds data that is not a print job")]
pub struct DamagedTape;

#[derive(Clone)]
pub struct Carriage {
    form: Loaded,
    horizontal: Stops,
    vertical: Stops,
    /// Margins that were set by distance come before the stops'. In 1,440ths of an inch.
    left_distance: Option<u16>,
    top_distance: Option<u16>,
    sheet: HostSheet,
    line_height: u8,
    pitch: u8,
    double_space: bool,
    style: Style,
    /// From 1; one past the line's end after a full line.
    column: usize,
    /// From 1, counted from the top of the page or the last vertical format.
    line: usize,
    top: u32,
    heads: [Head; 3],
    level: usize,
    grid: Grid,
    /// The page has only lines that run down it, and so counts as blank.
    is_only_ruled: bool,
    remarks: Remarks,
    page: Page,
    /// Pages that line feeds ran through. They exist only if something prints after them.
    blank_pages: u64,
    /// Each page with the number of blank ones before it.
    turned: VecDeque<(u64, Page)>,
}

impl Carriage {
    pub fn new(form: Loaded) -> Self {
        Self {
            horizontal: Stops::up_to(u8::MAX),
            vertical: Stops::up_to(0),
            left_distance: None,
            top_distance: None,
            sheet: HostSheet::default(),
            line_height: form.line_height,
            pitch: form.pitch,
            double_space: false,
            style: Style::default(),
            column: 1,
            line: 1,
            top: 0,
            heads: Default::default(),
            level: ON_THE_LINE,
            grid: Grid::default(),
            is_only_ruled: false,
            remarks: Remarks::default(),
            page: Page { depth: form.depth, ..Page::default() },
            blank_pages: 0,
            turned: VecDeque::new(),
            form,
        }
    }

    /// Plays steps off the front of `tape` until a page is complete or the tape runs out.
    pub fn next_page(&mut self, tape: &mut &[u8]) -> Result<Option<Page>, DamagedTape> {
        while self.turned.is_empty() && !tape.is_empty() {
            let (step, length) = tape::first_step(tape).ok_or(DamagedTape)?;
            *tape = &tape[length..];
            self.apply(step);
        }
        Ok(match self.turned.front_mut() {
            Some((blanks @ 1.., next)) => {
                *blanks -= 1;
                Some(Page { lines: Vec::new(), drawing: None, ..*next })
            }
            _ => self.turned.pop_front().map(|(_, page)| page),
        })
    }

    /// Takes back a page that is done with, which saves allocating each line of the next.
    pub fn reuse(&mut self, page: Page) {
        self.heads[ON_THE_LINE].reuse(page.lines);
    }

    /// Ends the job: the page in the printer, if it is marked, comes out of `next_page`.
    pub fn eject(&mut self) {
        self.turn();
    }

    /// The page in the printer, if anything is on it yet.
    pub fn unfinished_page(&self) -> Option<Page> {
        let mut page = self.page.clone();
        lift_all(&mut self.heads.clone(), &mut page, self.top, self.line_height);
        (!page.lines.is_empty()).then_some(page)
    }

    /// What the tape has said so far about its job.
    pub fn remarks(&self) -> &Remarks {
        &self.remarks
    }

    /// The column and the line of the next character, both from 1.
    pub fn place(&self) -> (usize, usize) {
        (self.column, self.line)
    }

    /// For continuous paper, which takes each line as it is finished and so never fills a page.
    pub fn lift_line(&mut self) -> Vec<Line> {
        self.lift();
        mem::take(&mut self.page.lines)
    }

    /// For continuous paper too: a form begins where the paper stands.
    pub fn restart_form(&mut self) {
        (self.line, self.top) = (1, 0);
    }

    pub fn apply(&mut self, step: Step<'_>) {
        match step {
            Step::Text(text) => self.text(text),
            Step::Symbol(symbol) => {
                self.wrap();
                self.heads[self.level].symbol(self.column - 1, self.pitch, symbol);
                self.advance(1);
            }
            Step::Wide(both) => self.wide(both),
            Step::Picture(picture, cells) => self.picture(*picture, cells),
            Step::Outline(outline) => {
                let head = &mut self.heads[ON_THE_LINE];
                self.grid.set_outline(head, self.pitch, self.column - 1, outline);
            }
            Step::Rule(ends) => grid::draw_rule(&mut self.heads[ON_THE_LINE], self.pitch, ends),
            Step::Uprights(distances) => self.grid.uprights = distances,
            Step::NewLine => self.new_line(),
            Step::CarriageReturn => self.column = self.left_margin(),
            Step::LineFeed => self.line_feed(),
            Step::FormFeed => {
                self.turn();
                self.column = self.left_margin();
            }
            Step::Backspace => self.column = (self.column - 1).max(1),
            Step::HorizontalTab => match next_stop(&self.horizontal, self.column) {
                Some(stop) => self.column = stop,
                None => self.text(" "),
            },
            Step::VerticalTab => match next_stop(&self.vertical, self.line) {
                Some(stop) => self.down(stop - self.line),
                None => self.line_feed(),
            },
            Step::Channel(channel) => self.channel(channel),
            Step::Style(style) => self.style = style,
            Step::Horizontal(stops) => (self.horizontal, self.left_distance) = (stops, None),
            Step::Vertical(stops) => self.set_vertical(stops),
            Step::LineHeight(0) => self.line_height = self.form.line_height,
            Step::LineHeight(points) => self.line_height = points,
            Step::Pitch(pitch) => self.set_pitch(if pitch == 0 { self.form.pitch } else { pitch }),
            Step::DoubleSpace(on) => self.double_space = on,
            Step::Move(movement, value) => self.position(movement, value.into()),
            Step::Superscript => self.level = self.level.saturating_sub(1),
            Step::Subscript => self.level = LOWERED.min(self.level + 1),
            Step::UnderscoreWord => {
                self.heads[self.level].underscore_word(self.column - 1, self.pitch)
            }
            Step::LeftMargin(distance) => {
                let at_margin = self.column <= self.left_margin();
                self.left_distance = Some(distance);
                if at_margin {
                    self.column = self.left_margin();
                }
            }
            Step::TopMargin(distance) => {
                let at_margin = self.is_at_top_of_clean_page();
                self.top_distance = Some(distance);
                if at_margin {
                    (self.line, self.top) = self.top_margin();
                }
            }
            Step::Sheet(sheet) => {
                self.sheet = sheet;
                if self.page.lines.is_empty() && self.heads.iter().all(Head::is_clean) {
                    self.load_sheet();
                }
            }
            Step::Note(note, amount) => self.remarks.add(note, amount.into()),
            Step::JobName(name) => self.remarks.name = Some(name.to_owned()),
            Step::End => self.remarks.ended = true,
        }
    }

    /// A place past the end of the line prints on the next; a line already passed, on the next page.
    fn position(&mut self, movement: Movement, value: usize) {
        match movement {
            _ if value == 0 => {}
            Movement::ToColumn => self.column = value.min(self.line_length() + 1),
            Movement::Right => self.column = (self.column + value).min(self.line_length() + 1),
            Movement::Down => (0..value).for_each(|_| self.down(1)),
            Movement::ToLine => {
                if value < self.line {
                    self.turn();
                }
                if value > self.line {
                    self.down(value - self.line);
                }
            }
        }
    }

    fn text(&mut self, mut text: &str) {
        while !text.is_empty() {
            self.wrap();
            let room = self.line_length() + 1 - self.column;
            let (now, later) = match text.len() > room {
                true => {
                    text.split_at(text.char_indices().nth(room).map_or(text.len(), |(at, _)| at))
                }
                false => (text, ""),
            };
            let taken = self.heads[self.level].strike(self.column - 1, self.pitch, now, self.style);
            self.advance(taken);
            text = later;
        }
    }

    /// A character that the line has only half the room for goes whole to the next.
    fn wide(&mut self, both: [char; 2]) {
        if self.column >= self.line_length() && self.column > self.left_margin() {
            self.new_line();
        }
        self.heads[self.level].strike_wide(self.column - 1, self.pitch, both, self.style);
        self.advance(2);
        self.column = self.column.min(self.line_length() + 1);
    }

    /// The page grows to hold it.
    fn picture(&mut self, picture: Picture, [columns, lines]: [u16; 2]) {
        let (top, height, pitch) = (self.top, self.line_height, self.pitch);
        let blank = Line { top, height, pitch, cells: Vec::new(), symbols: Vec::new() };
        let [left, width] =
            [self.column - 1, columns.into()].map(|n| n as f32 * blank.cell_width());
        let depth = u32::from(lines) * u32::from(height);
        self.page.drawing =
            Some(Drawing { picture, area: [left, top as f32, width, depth as f32] });
        self.page.width = self.page.width.max(left + width);
        self.page.depth = self.page.depth.max(top + depth);
        // A page with no line counts as blank.
        self.page.lines.push(blank);
        self.is_only_ruled = false;
    }

    #[inline]
    fn advance(&mut self, positions: usize) {
        let printed = self.column - 1..self.column - 1 + positions;
        self.grid.surround(&mut self.heads[ON_THE_LINE], self.pitch, printed);
        self.column += positions;
    }

    /// Rules this line, and those that the paper is about to pass over.
    fn rule_down(&mut self, lines: usize, height: u8) {
        self.is_only_ruled = self.is_page_blank() && self.heads.iter().all(Head::is_clean);
        let (head, depth) = (&mut self.heads[ON_THE_LINE], self.page.depth);
        let tops = (self.top..depth).step_by(height.max(1).into());
        for top in tops.take(lines) {
            self.grid.draw_uprights(head, self.pitch);
            self.remarks.add(Note::Overstruck, head.lift(&mut self.page, top, self.line_height));
        }
    }

    /// Apart from what is under the heads.
    fn is_page_blank(&self) -> bool {
        self.page.lines.is_empty() || self.is_only_ruled
    }

    fn line_length(&self) -> usize {
        self.horizontal.maximum.max(1).into()
    }

    fn left_margin(&self) -> usize {
        let column = |distance| (usize::from(distance) * usize::from(self.pitch) + 720) / 1440 + 1;
        self.left_distance.map_or(self.horizontal.first.into(), column).clamp(1, self.line_length())
    }

    /// Its line, and its distance in points.
    fn top_margin(&self) -> (usize, u32) {
        let height = u32::from(self.line_height);
        let top = match self.top_distance {
            Some(distance) => {
                (u32::from(distance) / 20).min(self.page.depth.saturating_sub(height))
            }
            None => u32::from(self.vertical.first.saturating_sub(1)) * height,
        };
        ((top / height.max(1)) as usize + 1, top)
    }

    fn is_at_top_of_clean_page(&self) -> bool {
        self.line == self.top_margin().0
            && self.page.lines.is_empty()
            && self.heads.iter().all(Head::is_clean)
    }

    fn wrap(&mut self) {
        if self.column > self.line_length() {
            self.new_line();
        }
    }

    /// The head stays where it is on the paper, so its column changes with the pitch.
    fn set_pitch(&mut self, pitch: u8) {
        let (margin, old) = (self.left_margin(), mem::replace(&mut self.pitch, pitch));
        if self.column > margin {
            let passed = (self.column - 1) * usize::from(pitch);
            self.column = (passed.div_ceil(old.into()) + 1).min(self.line_length() + 1);
        } else if self.column == margin {
            self.column = self.left_margin();
        }
    }

    /// The count of lines restarts where the paper stands. A fresh sheet is not yet committed to
    /// a top margin, and keeps the one that it has if the new format repeats it.
    fn set_vertical(&mut self, stops: Stops) {
        let is_fresh = self.is_at_top_of_clean_page();
        let old = mem::replace(&mut self.vertical, stops);
        let was_by_distance = self.top_distance.take().is_some();
        if !is_fresh {
            self.line = 1;
            return;
        }
        self.load_sheet();
        if old.first != self.vertical.first || was_by_distance {
            (self.line, self.top) = (1, 0);
        }
    }

    fn load_sheet(&mut self) {
        self.page.depth = self.sheet.page_depth(self.form.depth);
        self.page.landscape = self.sheet.is_landscape();
    }

    fn new_line(&mut self) {
        self.column = self.left_margin();
        self.line_feed();
    }

    fn line_feed(&mut self) {
        self.down(if self.double_space { 2 } else { 1 });
    }

    fn channel(&mut self, channel: u8) {
        if channel <= 1 {
            return self.turn();
        }
        let stops = match self.vertical.tabs.is_empty() {
            true => &self.form.channels,
            false => &self.vertical.tabs,
        };
        let Some(&stop @ 1..) = stops.get(usize::from(channel) - 2) else {
            return self.line_feed();
        };
        if usize::from(stop) <= self.line {
            self.turn();
        }
        self.down(usize::from(stop).saturating_sub(self.line));
    }

    fn down(&mut self, lines: usize) {
        let abuts = self.heads[ON_THE_LINE].abuts();
        let height = if abuts { Symbol::PRINTER_DEPTH } else { self.line_height };
        if !self.grid.uprights.is_empty() {
            self.rule_down(lines, height);
        }
        self.lift();
        self.line += lines;
        self.top += u32::from(height) * lines as u32;
        let past_margin = self.vertical.maximum != 0 && self.line > self.vertical.last.into();
        if past_margin || self.top + u32::from(self.line_height) > self.page.depth {
            self.blank_pages += u64::from(self.is_page_blank());
            self.turn();
        }
    }

    fn lift(&mut self) {
        self.is_only_ruled = self.is_only_ruled && self.heads.iter().all(Head::is_clean);
        let dropped = lift_all(&mut self.heads, &mut self.page, self.top, self.line_height);
        self.remarks.add(Note::Overstruck, dropped);
        self.level = ON_THE_LINE;
        let asked = u32::from(self.vertical.maximum) * u32::from(self.line_height);
        self.page.depth = self.page.depth.max(asked);
    }

    /// Goes to the top margin of the next page, or of this one if nothing is on it.
    fn turn(&mut self) {
        if !self.grid.uprights.is_empty() && !self.heads[ON_THE_LINE].is_clean() {
            self.rule_down(1, self.line_height);
        }
        self.lift();
        if mem::take(&mut self.is_only_ruled) {
            self.page.lines.clear();
        }
        if !self.page.lines.is_empty() {
            let next = self.page.following(self.form.depth);
            let page = mem::replace(&mut self.page, next);
            self.turned.push_back((mem::take(&mut self.blank_pages), page));
            self.load_sheet();
        }
        (self.line, self.top) = self.top_margin();
    }
}

/// Returns how many characters there was no room for.
fn lift_all(heads: &mut [Head; 3], page: &mut Page, top: u32, height: u8) -> u64 {
    let half = u32::from(height / 2);
    heads[ON_THE_LINE].lift(page, top, height)
        + heads[RAISED].lift(page, top.saturating_sub(half), height)
        + heads[LOWERED].lift(page, top + half, height)
}

/// The margin counts as the first tab stop.
fn next_stop(stops: &Stops, position: usize) -> Option<usize> {
    let all = stops.tabs.iter().chain([&stops.first]);
    all.map(|&stop| usize::from(stop)).filter(|&stop| stop > position).min()
}
