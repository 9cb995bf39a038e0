//! Applies a write command's orders to a buffer (GA27-2749, "Orders").
//!
//! A wrong address or an order cut short ends the write, as the manual says. After an unknown
//! control code or attribute the rest is still written, so that the operator loses nothing.

use super::{Buffer, Cell};
use crate::device::symbols::SymbolStores;
use crate::protocol::datastream::{
    Address, Attribute, AttributeList, Attributes, FieldAttribute, Order, Orders, ProgramCheck,
    SymbolSet, WriteControl, control,
};

/// Placing an undefined code among pairs takes a scan of its field, so later ones are just passed over.
const MOST_STRAYS: usize = 256;

/// How a write went.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Written {
    /// An order referred to colour, which turns base colour off.
    pub used_color: bool,
    /// The fault that ended the write early.
    pub aborted: Option<ProgramCheck>,
    /// The first fault that the write went on past.
    pub skipped: Option<ProgramCheck>,
}

impl Written {
    /// Only a write that ended early has failed.
    pub fn outcome(self) -> Result<(), ProgramCheck> {
        self.aborted.map_or(Ok(()), Err)
    }
}

impl Buffer {
    /// Writes from the cursor on. The caller erases first, and acts on the rest of `control` after.
    pub fn write(
        &mut self,
        control: WriteControl,
        mut orders: Orders<'_>,
        symbols: &SymbolStores,
    ) -> Written {
        if control.resets_modified() {
            self.reset_modified();
        }
        let mut writer = Writer::new(self, symbols);
        let aborted = orders.try_for_each(|order| writer.apply(order?)).err();
        let written = writer.written;
        self.mark_pairs();
        Written { aborted, skipped: written.skipped.or(orders.oddity()), ..written }
    }
}

/// A write in progress.
pub struct Writer<'a> {
    buffer: &'a mut Buffer,
    symbols: &'a SymbolStores,
    address: Address,
    attributes: Attributes,
    /// Program Tab erases after text, and after a Program Tab that was erasing when it wrapped.
    tab_erases: bool,
    /// Where a repeat of a double-byte character began and ends. Its second byte reads as text.
    repeat: Option<(Address, Address)>,
    /// Undefined control codes so far.
    strays: usize,
    written: Written,
}

impl<'a> Writer<'a> {
    pub fn new(buffer: &'a mut Buffer, symbols: &'a SymbolStores) -> Self {
        let (address, attributes) = (buffer.cursor, Attributes::default());
        Self {
            buffer,
            symbols,
            address,
            attributes,
            tab_erases: false,
            repeat: None,
            strays: 0,
            written: Written::default(),
        }
    }

    /// Where the next character goes.
    pub fn address(&self) -> Address {
        self.address
    }

    /// How many bytes of text, if text comes next, still belong to the order before.
    pub fn bytes_owed(&self) -> usize {
        self.repeat.is_some().into()
    }

    #[inline]
    pub fn apply(&mut self, mut order: Order<'_>) -> Result<(), ProgramCheck> {
        if self.repeat.is_some() {
            match self.finish_repeat(order) {
                Some(rest) => order = rest,
                None => return Ok(()),
            }
        }
        let after_text = matches!(order, Order::Text(_) | Order::GraphicEscape(_));
        let tab_erases = std::mem::replace(&mut self.tab_erases, after_text);
        match order {
            Order::Text(text) => self.text(text),
            Order::GraphicEscape(code) => self.put(self.character(code, true)),
            Order::SetBufferAddress(address) => self.address = self.checked(address)?,
            Order::StartField(attribute) => {
                self.put(Cell::field_start(attribute, Attributes::default()));
            }
            Order::StartFieldExtended(list) => self.field(FieldAttribute::INPUT, None, list),
            Order::ModifyField(list) => {
                let cell = self.buffer[self.address];
                match cell.field_attribute() {
                    Some(attribute) => self.field(attribute, Some(cell.attributes), list),
                    None => self.skip(ProgramCheck::NOT_A_FIELD),
                }
            }
            Order::SetAttribute(pair) => match self.admit(pair) {
                Some(Attribute::Outline(_) | Attribute::InputControl(_)) | None => {}
                Some(attribute) => self.attributes.apply(attribute),
            },
            Order::InsertCursor => self.buffer.cursor = self.address,
            Order::ProgramTab => self.program_tab(tab_erases),
            Order::RepeatToAddress { stop, code, escaped } => {
                let (from, to) = (self.address.index(), self.checked(stop)?.index());
                let cell = self.character(code, escaped);
                if self.buffer.has_pairs
                    && !escaped
                    && (cell.has_double_byte_set() || self.buffer.is_double_byte_at(self.address))
                {
                    self.repeat = Some((self.address, stop));
                }
                if from < to {
                    self.buffer.cells[from..to].fill(cell);
                } else {
                    self.buffer.cells[from..].fill(cell);
                    self.buffer.cells[..to].fill(cell);
                }
                self.address = stop;
            }
            Order::EraseUnprotectedToAddress(stop) => {
                let last = self.buffer.step(self.checked(stop)?, -1 - self.address.0 as isize);
                self.buffer.erase_unprotected(self.address, last.index() + 1);
                self.address = stop;
            }
            Order::Undefined(code) => {
                self.skip(ProgramCheck::ORDER);
                if code == control::LINE_FEED || self.is_mid_pair() {
                    self.put(self.character(code, false));
                }
            }
        }
        Ok(())
    }

    /// Passing over a second byte would put every later pair out of step.
    fn is_mid_pair(&mut self) -> bool {
        self.strays += 1;
        let by_set = self.attributes.symbols == SymbolSet::DOUBLE_BYTE;
        self.buffer.has_pairs
            && self.strays <= MOST_STRAYS
            && self.buffer.is_mid_pair(self.address, by_set)
    }

    /// Fills in the second halves. Returns what is left of `order`.
    #[cold]
    fn finish_repeat<'o>(&mut self, order: Order<'o>) -> Option<Order<'o>> {
        let (Some((from, stop)), Order::Text([second, rest @ ..])) = (self.repeat.take(), order)
        else {
            return Some(order);
        };
        let count = self.buffer.step(stop, -1 - from.0 as isize).index() + 1;
        for at in self.buffer.onwards(from).take(count).skip(1).step_by(2) {
            self.buffer[at].code = *second;
        }
        (!rest.is_empty()).then_some(Order::Text(rest))
    }

    fn checked(&self, address: Address) -> Result<Address, ProgramCheck> {
        if address.index() < self.buffer.cells.len() {
            Ok(address)
        } else {
            Err(ProgramCheck::ADDRESS)
        }
    }

    fn skip(&mut self, check: ProgramCheck) {
        self.written.skipped.get_or_insert(check);
    }

    fn admit(&mut self, pair: [u8; 2]) -> Option<Attribute> {
        match Attribute::decode(pair) {
            Ok(Attribute::Symbols(set))
                if set.is_loadable() && self.symbols.find(set).is_none()
                    || set == SymbolSet::DOUBLE_BYTE && !self.buffer.has_pairs =>
            {
                self.skip(ProgramCheck::SYMBOL_SET_MISSING);
                Some(Attribute::Symbols(SymbolSet::INHERIT))
            }
            Ok(attribute) => {
                self.written.used_color |= matches!(attribute, Attribute::Color(_));
                Some(attribute)
            }
            Err(check) => {
                self.skip(check);
                // An unknown value of a known type is that type's default.
                Attribute::decode([pair[0], 0]).ok()
            }
        }
    }

    fn character(&self, code: u8, escaped: bool) -> Cell {
        let symbols = if escaped { SymbolSet::APL } else { self.attributes.symbols };
        Cell::character(code, Attributes { symbols, ..self.attributes })
    }

    fn advance(&mut self, count: usize) {
        let next = self.address.index() + count;
        self.address = Address(if next == self.buffer.cells.len() { 0 } else { next as u16 });
    }

    fn put(&mut self, cell: Cell) {
        self.buffer[self.address] = cell;
        self.advance(1);
    }

    fn text(&mut self, mut text: &[u8]) {
        while !text.is_empty() {
            let cells = &mut self.buffer.cells[self.address.index()..];
            let (now, later) = text.split_at(text.len().min(cells.len()));
            for (cell, &code) in cells.iter_mut().zip(now) {
                *cell = Cell::character(code, self.attributes);
            }
            if self.attributes.symbols == SymbolSet::APL {
                cells[..now.len()].iter_mut().for_each(|cell| cell.partner = Cell::UNESCAPED);
            }
            self.advance(now.len());
            text = later;
        }
    }

    fn field(&mut self, mut basic: FieldAttribute, kept: Option<Attributes>, list: AttributeList) {
        let mut extended = kept.unwrap_or_default();
        for &pair in list.0 {
            match self.admit(pair) {
                Some(Attribute::Field(attribute)) => basic = attribute,
                Some(Attribute::ResetAll) | None => {}
                Some(attribute) => extended.apply(attribute),
            }
        }
        self.put(Cell::field_start(basic, extended));
    }

    fn program_tab(&mut self, erases: bool) {
        let from = self.address;
        if self.buffer[from].starts_input_field() {
            return self.advance(1);
        }
        // Unlike the Tab key, the search stops at the end of the buffer.
        let mut later = (from.0 + 1..self.buffer.cells.len() as u16).map(Address);
        self.address = later.find(|&at| self.buffer.is_tab_stop(at)).unwrap_or_default();
        if erases {
            let rest = &mut self.buffer.cells[from.index()..];
            let length = rest.iter().position(|cell| cell.starts_field());
            self.tab_erases = length.is_none();
            let length = length.unwrap_or(rest.len());
            rest[..length].fill(Cell::default());
        }
    }
}
