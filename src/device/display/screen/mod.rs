//! What the operator can see: the buffer with its attributes resolved (GA27-2749, "Base Color Mode",
//! "Extended Attributes" and figure 2-18).
//!
//! The raster, the clipboard, print, history and screen readers all read [`Screen::positions`],
//! which is where hidden fields and a turned security key become blanks.

pub(super) mod partitions;
mod position;

use std::ops::Range;

pub use position::{Glyph, Position};

use self::partitions::Partitions;
use super::Model;
use crate::device::buffer::{Buffer, Cell, CellKind, Field};
use crate::device::graphics::Graphics;
use crate::device::symbols::SymbolStores;
use crate::protocol::codepage::mixed::{SECOND_HALF, text_of};
use crate::protocol::codepage::{CodePage, apl};
use crate::protocol::datastream::{
    Address, Attributes, Color, Erase, FieldAttribute, Highlight, Outline, Size, SymbolFormat,
    SymbolSet, control,
};

/// A field with what each of its positions shows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ShownField {
    pub first: Address,
    pub attribute: FieldAttribute,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Screen {
    /// The active partition's, if the host has made any.
    pub(super) buffer: Buffer,
    pub(super) partitions: Option<Partitions>,
    pub(super) graphics: Graphics,
    pub(super) symbols: SymbolStores,
    pub(super) model: Model,
    /// The model's, unless a BIND has given others.
    pub(super) default_size: Size,
    pub(super) alternate_size: Size,
    pub(super) code_page: CodePage,
    pub(super) mono_case: bool,
    /// The Base Color switch.
    pub(super) four_colors: bool,
    /// The host has used extended colour since the last reset.
    pub(super) base_color_overridden: bool,
    /// The security key is off.
    pub(super) blanked: bool,
}

impl Screen {
    pub(super) fn new(model: Model) -> Self {
        Self {
            buffer: Buffer::new(model.default_size()),
            partitions: None,
            graphics: Graphics::default(),
            symbols: SymbolStores::new(SymbolFormat::Display, model.symbol_stores()),
            model,
            default_size: model.default_size(),
            alternate_size: model.alternate_size(),
            code_page: CodePage::default(),
            mono_case: false,
            four_colors: true,
            base_color_overridden: false,
            blanked: false,
        }
    }

    /// The raw cells that the operator types into, hidden ones included. Among partitions, its
    /// addresses are not the screen's.
    pub fn buffer(&self) -> &Buffer {
        &self.buffer
    }

    /// For trying a record on a copy.
    pub fn buffer_mut(&mut self) -> &mut Buffer {
        &mut self.buffer
    }

    pub fn symbols(&self) -> &SymbolStores {
        &self.symbols
    }

    pub fn model(&self) -> Model {
        self.model
    }

    pub fn size_for(&self, erase: Erase) -> Size {
        match erase {
            Erase::Default => self.default_size,
            Erase::Alternate => self.alternate_size,
        }
    }

    pub fn code_page(&self) -> CodePage {
        self.code_page
    }

    pub fn is_blanked(&self) -> bool {
        self.blanked
    }

    /// A copy that is safe to keep: its hidden fields are empty.
    pub fn without_secrets(&self) -> Self {
        let mut copy = self.clone();
        for buffer in copy.buffers_mut() {
            let mut is_hidden = buffer.field_at(Address(0)).attribute.is_hidden();
            for cell in buffer.cells_mut() {
                match cell.field_attribute() {
                    Some(attribute) => is_hidden = attribute.is_hidden(),
                    None if is_hidden => *cell = Cell::default(),
                    None => {}
                }
            }
        }
        copy
    }

    /// About how much memory it holds.
    pub fn bytes(&self) -> usize {
        let explicit: usize =
            self.partitions().map(|(_, layout, _)| layout.space.positions()).sum();
        explicit.max(self.buffer.cells().len()) * size_of::<Cell>() + self.graphics.picture.bytes()
    }

    /// Whether it is worth keeping: it shows something, and something other than `last` did.
    pub fn is_news_after(&self, last: Option<&Self>) -> bool {
        let repeats = last.is_some_and(|last| {
            last.picture() == self.picture() && last.positions().eq(self.positions())
        });
        !repeats && (self.picture().is_some() || self.characters().any(|c| c != ' '))
    }

    /// Every position, along the rows.
    pub fn positions(&self) -> impl Iterator<Item = Position<'_>> {
        self.positions_in(0..self.size().positions())
    }

    pub fn positions_in(&self, indices: Range<usize>) -> impl Iterator<Item = Position<'_>> {
        let parted = self.compose(Position::BLANK, |buffer, cell, field, at| {
            self.resolve(buffer, cell, field, at)
        });
        let whole = if parted.is_empty() { indices.clone() } else { 0..0 };
        let cells = self.buffer.cells_in_fields().take(whole.end).skip(whole.start);
        let own =
            cells.zip(whole).map(|((cell, field), at)| self.resolve(&self.buffer, cell, field, at));
        own.chain(parted.into_iter().take(indices.end).skip(indices.start))
    }

    /// A field's lines take in its attribute's position, so that those of neighbours meet.
    #[inline]
    fn outline(&self, buffer: &Buffer, cell: Cell, field: Field, at: usize) -> Outline {
        let sides = field.attributes.options.outline();
        if sides == Outline::NONE || self.blanked || !self.model.is_extended() {
            return Outline::NONE;
        }
        let next = buffer[buffer.step(Address(at as u16), 1)];
        sides.part(cell.starts_field(), next.starts_field())
    }

    /// The positions outside which its text looks just as `earlier`'s did, cursor included.
    pub fn changes_since(&self, earlier: &Self) -> Range<usize> {
        let everything = 0..self.size().positions();
        if self.partitions.is_some() || self.all_but_cells() != earlier.all_but_cells() {
            return everything;
        }
        let (cursor, old_cursor) = (self.cursor().index(), earlier.cursor().index());
        let (mut first, mut last) = (cursor.min(old_cursor), cursor.max(old_cursor));
        let look_of = |cell: &Cell| {
            cell.field_attribute().map(|basic| (basic.with_modified(false), cell.attributes))
        };
        let pairs = self.buffer.cells().iter().zip(earlier.buffer.cells()).enumerate();
        for (index, (now, before)) in pairs.filter(|(_, (now, before))| now != before) {
            match (look_of(now), look_of(before)) {
                (None, None) => (first, last) = (first.min(index), last.max(index)),
                (now, before) if now != before => return everything,
                _ => {}
            }
        }
        // The cursor covers both halves of a double-byte character, which may wrap round the end.
        match self.buffer.has_pairs() {
            true if first == 0 || last + 1 == everything.end => everything,
            true => first - 1..last + 2,
            false => first..last + 1,
        }
    }

    fn all_but_cells(&self) -> impl PartialEq {
        let Self {
            buffer,
            partitions,
            graphics: _,
            default_size: _,
            alternate_size: _,
            symbols,
            model,
            code_page,
            mono_case,
            four_colors,
            base_color_overridden,
            blanked,
        } = self;
        (
            buffer.size(),
            partitions.is_some(),
            symbols,
            model,
            code_page,
            [mono_case, four_colors, base_color_overridden, blanked],
        )
    }

    /// The character at every position, along the rows. `text_of` makes text of them.
    pub fn characters(&self) -> impl Iterator<Item = char> {
        let shown =
            |cell, field| if self.shows(cell, field) { self.character(cell, field) } else { ' ' };
        let parted = self.compose(' ', |_, cell, field, _| shown(cell, field));
        let own =
            self.buffer.cells_in_fields().take(if parted.is_empty() { usize::MAX } else { 0 });
        own.map(move |(cell, field)| shown(cell, field)).chain(parted)
    }

    pub fn fields(&self) -> Vec<ShownField> {
        let (buffer, characters) = (&self.buffer, self.characters().collect::<Vec<_>>());
        if self.partitions.is_some() {
            return self.fields_of_partitions(&characters);
        }
        let shown = |(start, field): (Address, Field)| {
            let first = buffer.step(start, 1);
            let within = buffer.onwards(first).take_while(|&at| !buffer[at].starts_field());
            ShownField {
                first,
                attribute: field.attribute,
                text: within.map(|at| characters[at.index()]).collect(),
            }
        };
        buffer.fields().map(shown).collect()
    }

    /// The rows as text, at their full width.
    pub fn rows(&self) -> Vec<String> {
        let (Size { rows, columns }, mut characters) = (self.size(), self.characters());
        (0..rows).map(|_| text_of(characters.by_ref().take(columns))).collect()
    }

    /// The rows without their trailing blanks, a line each.
    pub fn text(&self) -> String {
        self.rows().iter().flat_map(|row| [row.trim_end(), "\n"]).collect()
    }

    /// What a cell's code stands for, whether or not it is hidden.
    #[inline]
    pub fn character(&self, cell: Cell, field: Field) -> char {
        let is_base = cell.attributes.symbols.0 | field.attributes.symbols.0 == 0;
        let is_plain = cell.kind == CellKind::Character && is_base && !self.mono_case;
        match self.code_page.ascii()[usize::from(cell.code)] {
            ascii @ 1.. if is_plain && cell.code >= control::SPACE => ascii.into(),
            _ if is_plain && cell.code == control::NULL => ' ',
            _ => self.any_character(cell, field),
        }
    }

    fn spell_pair(&self, pair: [u8; 2]) -> [char; 2] {
        self.code_page.decode_pair(if pair == [control::NULL; 2] {
            [control::SPACE; 2]
        } else {
            pair
        })
    }

    #[inline(never)]
    fn any_character(&self, cell: Cell, field: Field) -> char {
        if cell.kind != CellKind::Character {
            if let Some((pair, half)) = cell.half() {
                return self.spell_pair(pair)[half];
            }
            if let Some(c) = cell.unicode() {
                return c;
            }
        }
        let symbols = cell.attributes.inheriting(field.attributes).symbols;
        match cell.code {
            control::DUPLICATE => '*',
            control::FIELD_MARK => ';',
            control::SUBSTITUTE => '■',
            0xFF => '●',
            ..=control::SPACE => ' ',
            code if symbols == SymbolSet::APL => apl::decode(code).unwrap_or(' '),
            code => match self.code_page.decode(code) {
                Some(c) if self.mono_case => self.upper_case(c),
                Some(c) => c,
                None => '-',
            },
        }
    }

    fn upper_case(&self, c: char) -> char {
        let mut upper = c.to_uppercase();
        let single = upper.next().filter(|_| upper.len() == 0);
        single.filter(|&upper| self.code_page.encode(upper).is_some()).unwrap_or(c)
    }

    fn shows(&self, cell: Cell, field: Field) -> bool {
        !(self.blanked || cell.starts_field() || field.attribute.is_hidden())
    }

    /// A wide character has [`SECOND_HALF`] in the position after it.
    #[cold]
    fn unicode_glyph(&self, c: char, at: usize) -> Glyph<'_> {
        let beside = |step| self.buffer[self.buffer.step(Address(at as u16), step)].unicode();
        match (beside(-1), c, beside(1)) {
            (Some(first), SECOND_HALF, _) => Glyph::Half([first, c], 1),
            (None, SECOND_HALF, _) => Glyph::Character(' '),
            (_, _, Some(SECOND_HALF)) => Glyph::Half([c, SECOND_HALF], 0),
            _ => Glyph::Character(c),
        }
    }

    /// Figure 3-6.
    fn base_color(&self, attribute: FieldAttribute) -> Color {
        let four = self.model.has_color() && self.four_colors && !self.base_color_overridden;
        match (attribute.is_protected(), attribute.is_intensified()) {
            (false, true) if four => Color::RED,
            (true, false) if four => Color::BLUE,
            (_, true) => Color::NEUTRAL,
            (_, false) => Color::GREEN,
        }
    }

    #[inline]
    fn resolve(&self, buffer: &Buffer, cell: Cell, field: Field, at: usize) -> Position<'_> {
        let outline = self.outline(buffer, cell, field, at);
        let is_opaque = !cell.starts_field()
            && cell.attributes.options.is_opaque().or(field.attributes.options.is_opaque())
                == Some(true);
        let mut attributes = match self.model.is_extended() {
            true => cell.attributes.inheriting(field.attributes),
            false => Attributes::default(),
        };
        if !self.model.has_color() {
            (attributes.color, attributes.background) = (Color::INHERIT, Color::INHERIT);
        }
        let color = match attributes.color {
            Color::INHERIT if attributes.highlight == Highlight::INTENSIFY => Color::NEUTRAL,
            Color::INHERIT => self.base_color(field.attribute),
            color => color,
        };
        if !self.shows(cell, field) {
            return Position { color, outline, is_opaque, ..Position::BLANK };
        }
        let text = self.character(cell, field);
        let glyph = match (cell.half(), cell.code) {
            _ if cell.kind == CellKind::Unicode => self.unicode_glyph(text, at),
            (Some((pair, half)), _) => Glyph::Half(self.spell_pair(pair), half),
            (_, control::DUPLICATE | control::FIELD_MARK) if !self.mono_case => {
                Glyph::Overscored(text)
            }
            (_, 0x41..=0xFE) if attributes.symbols.is_loadable() => {
                // A set that has been freed leaves its codes to the base set.
                self.symbols.find(attributes.symbols).map_or(Glyph::Character(text), |store| {
                    let mixes_colors = store.triple_plane && attributes.color == Color::NEUTRAL;
                    Glyph::Programmed { symbol: store.symbol(cell.code), mixes_colors, text }
                })
            }
            _ => Glyph::Character(text),
        };
        Position {
            glyph,
            color,
            background: attributes.background,
            highlight: attributes.highlight,
            outline,
            is_opaque,
        }
    }
}
