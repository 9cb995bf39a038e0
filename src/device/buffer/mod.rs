//! The buffer that displays and printers share: cells, the fields that they form, and a cursor
//! (GA27-2749, "Display Images" and "Attributes").
//!
//! Every address wraps from the last position to the first, and so may a field.

mod pairs;
mod write;

pub use pairs::pair_up;
pub use write::Writer;

use crate::protocol::datastream::{
    Address, Addressing, Attributes, FieldAttribute, Size, SymbolSet, control,
};

/// What a cell holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum CellKind {
    #[default]
    Character,
    FieldStart,
    /// Of a double-byte character.
    FirstHalf,
    SecondHalf,
    /// In NVT mode, a character that the code page lacks.
    Unicode,
}

/// Aligned so that a write stores a whole cell at once.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(align(8))]
pub struct Cell {
    /// An EBCDIC code, or the bits of a field attribute.
    pub code: u8,
    pub kind: CellKind,
    /// In half of a double-byte character, the other half's code. In Unicode, the high byte.
    pub partner: u8,
    /// Of the character, or of the whole field. A Graphic Escape sets the APL set here.
    pub attributes: Attributes,
}

impl Cell {
    /// The `partner` of APL text that a Set Attribute chose.
    const UNESCAPED: u8 = 1;

    pub fn character(code: u8, attributes: Attributes) -> Self {
        Self { code, kind: CellKind::Character, partner: 0, attributes }
    }

    pub fn field_start(attribute: FieldAttribute, attributes: Attributes) -> Self {
        Self { code: attribute.bits(), kind: CellKind::FieldStart, partner: 0, attributes }
    }

    /// There is room only for the Basic Multilingual Plane.
    pub fn of_unicode(c: char, attributes: Attributes) -> Self {
        let [partner, code] = u16::try_from(c).unwrap_or(0xFFFD).to_be_bytes();
        Self { code, kind: CellKind::Unicode, partner, attributes }
    }

    #[inline]
    pub fn unicode(self) -> Option<char> {
        let number = u16::from_be_bytes([self.partner, self.code]);
        (self.kind == CellKind::Unicode).then(|| char::from_u32(number.into()))?
    }

    /// Whether it is APL by Graphic Escape or by the keyboard, rather than by an attribute.
    pub fn is_escaped(self) -> bool {
        self.attributes.symbols == SymbolSet::APL && self.partner != Self::UNESCAPED
    }

    pub fn field_attribute(self) -> Option<FieldAttribute> {
        self.starts_field().then(|| FieldAttribute::decode(self.code))
    }

    pub fn starts_field(self) -> bool {
        self.kind == CellKind::FieldStart
    }

    pub fn is_null(self) -> bool {
        !self.starts_field() && self.code == control::NULL
    }

    fn starts_input_field(self) -> bool {
        self.field_attribute().is_some_and(|attribute| !attribute.is_protected())
    }
}

/// A field's attributes, and where they stand. The default is that of an unformatted buffer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Field {
    pub start: Option<Address>,
    pub attribute: FieldAttribute,
    pub attributes: Attributes,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Buffer {
    size: Size,
    cells: Vec<Cell>,
    cursor: Address,
    /// The code page is double-byte.
    has_pairs: bool,
}

impl Buffer {
    /// A size that cannot be addressed gives 24 rows of 80.
    pub fn new(size: Size) -> Self {
        let mut buffer = Self { size, cells: Vec::new(), cursor: Address(0), has_pairs: false };
        buffer.erase(size);
        buffer
    }

    /// Fills the buffer with nulls at a new size, with the cursor at its start.
    pub fn erase(&mut self, size: Size) {
        self.size = if Addressing::SixteenBit.reaches(size) { size } else { Size::MODEL_2 };
        self.cells.clear();
        self.cells.resize(self.size.positions(), Cell::default());
        self.cursor = Address(0);
    }

    pub fn size(&self) -> Size {
        self.size
    }

    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    pub fn cells_mut(&mut self) -> &mut [Cell] {
        &mut self.cells
    }

    pub fn cursor(&self) -> Address {
        self.cursor
    }

    pub fn move_cursor(&mut self, to: Address) {
        self.cursor = self.step(to, 0);
    }

    /// The address `distance` positions on, or back if it is negative.
    pub fn step(&self, from: Address, distance: isize) -> Address {
        Address((from.index() as isize + distance).rem_euclid(self.cells.len() as isize) as u16)
    }

    /// Every address once, starting at `from`.
    pub fn onwards(&self, from: Address) -> impl DoubleEndedIterator<Item = Address> + use<> {
        (from.0..self.cells.len() as u16).chain(0..from.0).map(Address)
    }

    /// The addresses from `from` up to the next field attribute, or the end of an unformatted buffer.
    pub fn rest_of_field(&self, from: Address) -> impl Iterator<Item = Address> {
        let limit = self.cells.len() - if self.is_formatted() { 0 } else { from.index() };
        self.onwards(from).take(limit).take_while(|&at| !self[at].starts_field())
    }

    pub fn is_formatted(&self) -> bool {
        self.cells.iter().any(|cell| cell.starts_field())
    }

    /// The field that `address` lies in, or starts.
    pub fn field_at(&self, address: Address) -> Field {
        let mut backwards = self.onwards(self.step(address, 1)).rev();
        backwards.find_map(|at| self.field_starting(at)).unwrap_or_default()
    }

    fn field_starting(&self, start: Address) -> Option<Field> {
        let attribute = self[start].field_attribute()?;
        Some(Field { start: Some(start), attribute, attributes: self[start].attributes })
    }

    /// The fields in the order of their attributes' addresses.
    pub fn fields(&self) -> impl Iterator<Item = (Address, Field)> {
        self.onwards(Address(0)).filter_map(|at| Some((at, self.field_starting(at)?)))
    }

    /// Every cell from the first, with the field that it lies in.
    pub fn cells_in_fields(&self) -> impl Iterator<Item = (Cell, Field)> {
        let mut field = self.field_at(Address(0));
        self.cells.iter().zip(0..).map(move |(&cell, at)| {
            if let Some(attribute) = cell.field_attribute() {
                field = Field { start: Some(Address(at)), attribute, attributes: cell.attributes };
            }
            (cell, field)
        })
    }

    pub fn is_cursor_in_hidden_field(&self) -> bool {
        self.field_at(self.cursor).attribute.is_hidden()
    }

    /// Whether the operator may type at `address`.
    pub fn accepts_input(&self, address: Address) -> bool {
        !self[address].starts_field() && !self.field_at(address).attribute.is_protected()
    }

    /// Whether `address` is the first position of an unprotected field.
    pub fn is_tab_stop(&self, address: Address) -> bool {
        let before = address.index().checked_sub(1).unwrap_or(self.cells.len() - 1);
        self.cells[before].starts_input_field() && !self[address].starts_field()
    }

    /// The first position of the next unprotected field after `from`; 0 if there is none.
    pub fn next_tab_stop(&self, from: Address) -> Address {
        self.onwards(self.step(from, 1)).find(|&at| self.is_tab_stop(at)).unwrap_or_default()
    }

    /// The first position that the operator may type in.
    pub fn home(&self) -> Address {
        self.next_tab_stop(self.step(Address(0), -1))
    }

    /// Sets or resets the modified data tag of the field that holds `address`.
    pub fn set_modified(&mut self, address: Address, modified: bool) {
        let field = self.field_at(address);
        if let Some(start) = field.start {
            self[start].code = field.attribute.with_modified(modified).bits();
        }
    }

    pub fn reset_modified(&mut self) {
        for cell in &mut self.cells {
            if let Some(attribute) = cell.field_attribute() {
                cell.code = attribute.with_modified(false).bits();
            }
        }
    }

    /// Nulls the unprotected characters among `count` positions from `from`.
    fn erase_unprotected(&mut self, from: Address, count: usize) {
        let mut protected = self.field_at(from).attribute.is_protected();
        for at in self.onwards(from).take(count) {
            match self[at].field_attribute() {
                Some(attribute) => protected = attribute.is_protected(),
                None if !protected => self[at] = Cell::default(),
                None => {}
            }
        }
    }

    /// The Erase All Unprotected command and the Erase Input key.
    pub fn erase_all_unprotected(&mut self) {
        self.erase_unprotected(Address(0), self.cells.len());
        for cell in self.cells.iter_mut().filter(|cell| cell.starts_input_field()) {
            cell.code = FieldAttribute::decode(cell.code).with_modified(false).bits();
        }
        self.cursor = self.home();
    }
}

impl std::ops::Index<Address> for Buffer {
    type Output = Cell;

    fn index(&self, address: Address) -> &Cell {
        &self.cells[address.index()]
    }
}

impl std::ops::IndexMut<Address> for Buffer {
    fn index_mut(&mut self, address: Address) -> &mut Cell {
        &mut self.cells[address.index()]
    }
}
