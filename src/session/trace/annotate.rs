//! Says in words what a record holds, with the decoder that the display uses.

use super::hex;
use crate::device::display::Screen;
use crate::protocol::bind::Bind;
use crate::protocol::codepage::apl;
use crate::protocol::codepage::mixed::{Unit, text_of};
use crate::protocol::datastream::{
    Address, Addressing, Attribute, AttributeList, Color, Command, Erase, FieldAttribute,
    Highlight, Inbound, Order, Orders, PartitionField, PartitionId, StructuredField,
    StructuredFields, WriteControl,
};
use crate::protocol::telnet::DataType;
use crate::protocol::telnet::frame::{Frame, command, option};

/// A record of nothing but orders would otherwise grow tenfold.
const MOST_LINES: usize = 500;

pub fn frame(frame: &Frame) -> String {
    const WORDS: [&str; 9] = [
        "ASSOCIATE",
        "CONNECT",
        "DEVICE-TYPE",
        "FUNCTIONS",
        "IS",
        "REASON",
        "REJECT",
        "REQUEST",
        "SEND",
    ];
    let word = |code: &u8| WORDS.get(usize::from(*code)).copied().unwrap_or("?");
    match frame {
        Frame::Negotiate(verb, code) => {
            format!("{} {}", format!("{verb:?}").to_uppercase(), option::name(*code))
        }
        Frame::Subnegotiation(body) => match &body[..] {
            [option::TN3270E, first, second, rest @ ..] => {
                format!("SB TN3270E {} {} {}", word(first), word(second), rest.escape_ascii())
            }
            [code, rest @ ..] => format!("SB {} {}", option::name(*code), rest.escape_ascii()),
            [] => "SB".into(),
        },
        Frame::Command(command::NO_OPERATION) => "NOP".into(),
        Frame::Command(command::BREAK) => "BREAK".into(),
        Frame::Command(command::INTERRUPT_PROCESS) => "IP".into(),
        Frame::Command(command::ABORT_OUTPUT) => "AO".into(),
        Frame::Command(code) => format!("command {code}"),
        Frame::EndOfRecord => "EOR".into(),
    }
}

fn flags(named: &[(bool, &str)]) -> String {
    named.iter().filter(|(on, _)| *on).map(|(_, name)| *name).collect::<Vec<_>>().join(",")
}

fn field_attribute(attribute: FieldAttribute) -> String {
    flags(&[
        (attribute.is_protected(), "protected"),
        (!attribute.is_protected(), "input"),
        (attribute.is_numeric(), "numeric"),
        (attribute.is_intensified(), "intensified"),
        (attribute.is_detectable() && !attribute.is_intensified(), "detectable"),
        (attribute.is_hidden(), "hidden"),
        (attribute.is_modified(), "modified"),
    ])
}

fn attribute(pair: [u8; 2]) -> String {
    fn name<T: PartialEq>(table: &[(&str, T)], value: T) -> Option<String> {
        table.iter().find(|(_, own)| *own == value).map(|(name, _)| (*name).into())
    }
    let known = match Attribute::decode(pair) {
        Ok(Attribute::ResetAll) => Some("reset".into()),
        Ok(Attribute::Field(basic)) => Some(field_attribute(basic)),
        Ok(Attribute::Color(color)) => {
            name(&Color::NAMED, color).map(|name| format!("colour={name}"))
        }
        Ok(Attribute::Highlight(h)) => {
            name(&Highlight::NAMED, h).map(|name| format!("highlight={name}"))
        }
        Ok(Attribute::Symbols(set)) => Some(format!("symbols={:02x}", set.0)),
        _ => None,
    };
    known.unwrap_or_else(|| format!("{:02x}={:02x}", pair[0], pair[1]))
}

fn write_control(control: WriteControl) -> String {
    flags(&[
        (control.resets(), "reset"),
        (control.starts_printer(), "print"),
        (control.sounds_alarm(), "alarm"),
        (control.restores_keyboard(), "restore"),
        (control.resets_modified(), "reset-modified"),
    ])
}

struct Notes<'a> {
    screen: &'a Screen,
    /// Of the partition that is being written or read.
    columns: usize,
    addressing: Addressing,
    /// The same for those that the record itself has made.
    created: Vec<(PartitionId, usize, Addressing)>,
    lines: Vec<String>,
}

impl Notes<'_> {
    /// Row and column, from 1.
    fn place(&self, address: Address) -> String {
        format!("{},{}", address.index() / self.columns + 1, address.index() % self.columns + 1)
    }

    fn text(&self, codes: &[u8]) -> String {
        let (page, mut shown) = (self.screen.code_page(), String::new());
        page.read_mixed(codes, |unit| match unit {
            Unit::Byte(code) => shown.push(page.decode(code).unwrap_or('·')),
            Unit::Pair(pair) => shown += &text_of(page.decode_pair(pair)),
            Unit::ShiftOut | Unit::ShiftIn => shown.push('·'),
        });
        format!("'{shown}'")
    }

    fn order(&self, order: Order<'_>) -> String {
        let list = |list: AttributeList<'_>| {
            list.0.iter().copied().map(attribute).collect::<Vec<_>>().join(",")
        };
        let escaped = |code| format!("GraphicEscape '{}'", apl::decode(code).unwrap_or('·'));
        match order {
            Order::Text(codes) => self.text(codes),
            Order::GraphicEscape(code) => escaped(code),
            Order::SetBufferAddress(address) => {
                format!("SetBufferAddress({})", self.place(address))
            }
            Order::StartField(basic) => format!("StartField({})", field_attribute(basic)),
            Order::StartFieldExtended(pairs) => format!("StartFieldExtended({})", list(pairs)),
            Order::ModifyField(pairs) => format!("ModifyField({})", list(pairs)),
            Order::SetAttribute(pair) => format!("SetAttribute({})", attribute(pair)),
            Order::RepeatToAddress { stop, code, escaped: is_escaped } => {
                let repeated = if is_escaped { escaped(code) } else { self.text(&[code]) };
                format!("RepeatToAddress({}) {repeated}", self.place(stop))
            }
            Order::EraseUnprotectedToAddress(stop) => {
                format!("EraseUnprotectedToAddress({})", self.place(stop))
            }
            Order::InsertCursor | Order::ProgramTab => format!("{order:?}"),
            Order::Undefined(code) => format!("Undefined({code:02x})"),
        }
    }

    /// Each Set Buffer Address starts a line.
    fn orders(&mut self, orders: Orders<'_>) {
        for order in orders.addressed(self.addressing) {
            let words = order.map_or_else(|check| check.to_string(), |order| self.order(order));
            match self.lines.last_mut() {
                Some(line)
                    if line.len() < 200 && !matches!(order, Ok(Order::SetBufferAddress(_))) =>
                {
                    line.extend([" ", &words]);
                }
                _ => self.lines.push(words),
            }
            if self.lines.len() > MOST_LINES {
                return;
            }
        }
    }

    /// Inside Outbound 3270DS an erase `keeps_size`.
    fn command(&mut self, command: Command<'_>, keeps_size: bool) {
        match command {
            Command::Write { erase, control, orders } => {
                let size = erase.map_or(self.screen.size(), |erase| self.screen.size_for(erase));
                let name = match erase {
                    None => "Write",
                    Some(Erase::Default) => "EraseWrite",
                    Some(Erase::Alternate) => "EraseWriteAlternate",
                };
                let stays = erase.is_none()
                    || !control.resets() && self.screen.active_partition().is_some();
                if !keeps_size && !stays {
                    (self.columns, self.addressing) = (size.columns, Addressing::Usual);
                }
                self.lines.push(format!("{name}({})", write_control(control)));
                self.orders(orders);
            }
            Command::WriteStructuredField(fields) => {
                self.lines.push("WriteStructuredField".into());
                StructuredFields::new(fields)
                    .with(self.screen.model().features())
                    .take(MOST_LINES)
                    .for_each(|field| match field {
                        Ok(field) => self.structured_field(field),
                        Err(check) => self.lines.push(check.to_string()),
                    });
            }
            other => self.lines.push(format!("{other:?}")),
        }
    }

    fn structured_field(&mut self, field: StructuredField<'_>) {
        let words = match field {
            StructuredField::Outbound(command) => return self.command(command, true),
            StructuredField::EraseReset(erase) => {
                let size = self.screen.size_for(erase);
                (self.columns, self.addressing) = (size.columns, Addressing::Usual);
                self.created = vec![(PartitionId(0), self.columns, self.addressing)];
                format!("EraseReset({erase:?})")
            }
            StructuredField::LoadSymbols(load) => format!(
                "LoadProgrammedSymbols(store {}, set {:02x}, plane {}, {} symbols from {:02x})",
                char::from(b'A' + load.store as u8),
                load.set.0,
                load.plane.map_or("all", |plane| ["blue", "red", "green"][plane]),
                load.data.len() / load.format.bytes_per_symbol(),
                load.first_code,
            ),
            StructuredField::Partition(id, field) => return self.partition_field(id, field),
            StructuredField::Graphics(part) => {
                let span = flags(&[(part.is_first, "first"), (part.is_last, "last")]);
                format!("Object{:?}({span}) {} bytes", part.kind, part.data.len())
            }
            StructuredField::FileTransfer(data) => format!("FileTransfer({} bytes)", data.len()),
            StructuredField::ScsData(data) => format!("ScsData({} bytes)", data.len()),
            other => format!("{other:02x?}"),
        };
        self.lines.push(words);
    }

    fn turn_to(&mut self, id: PartitionId) {
        let created = self.created.iter().rfind(|own| own.0 == id).map(|own| (own.1, own.2));
        let existing =
            self.screen.partition(id).map(|(buffer, form)| (buffer.size().columns, form));
        (self.columns, self.addressing) =
            created.or(existing).unwrap_or((self.columns, self.addressing));
    }

    fn partition_field(&mut self, id: PartitionId, field: PartitionField<'_>) {
        let (model, number) = (self.screen.model(), id.0);
        let words = match field {
            PartitionField::Outbound(command) => {
                self.lines.push(format!("Outbound3270DS({number})"));
                self.turn_to(id);
                return self.command(command, true);
            }
            PartitionField::Create(create) => {
                match create.layout(self.screen.size_for(Erase::Default), model.alternate_size()) {
                    Ok(layout) => {
                        self.created.push((id, layout.space.columns, layout.addressing));
                        format!("CreatePartition({number}) {layout:?}")
                    }
                    Err(check) => format!("CreatePartition({number}) {check}"),
                }
            }
            other => format!("Partition({number}) {other:?}"),
        };
        self.lines.push(words);
    }

    fn inbound(&mut self, record: &[u8]) {
        if let [0x88, fields @ ..] = record {
            let mut fields = StructuredFields::new(fields);
            while let Some(Ok(field)) = fields.next_raw() {
                self.lines.push(match field {
                    [0x81, code, body @ ..] => format!("QueryReply({code:02x}) {}", hex(body)),
                    [Inbound::FIELD, number, ..] => format!("Inbound3270DS({number})"),
                    _ => format!("StructuredField({} bytes)", field.len()),
                });
            }
        }
        if let Some(Inbound { partition, aid, cursor, orders }) = Inbound::split(record) {
            self.turn_to(partition.or(self.screen.active_partition()).unwrap_or_default());
            let cursor =
                cursor.map(|at| format!(" cursor({})", self.place(self.addressing.decode(at))));
            self.lines.push(format!("{aid}{}", cursor.unwrap_or_default()));
            self.orders(Orders::new(orders));
        }
    }
}

pub fn record(from_host: bool, data_type: DataType, data: &[u8], screen: &Screen) -> Vec<String> {
    let mut notes = Notes {
        screen,
        columns: screen.size().columns,
        addressing: Addressing::Usual,
        created: Vec::new(),
        lines: Vec::new(),
    };
    notes.turn_to(PartitionId(0));
    match (data_type, Command::decode(data)) {
        (DataType::Data3270, _) if !from_host => notes.inbound(data),
        (DataType::Data3270, Ok(command)) => notes.command(command, false),
        (DataType::Data3270, Err(check)) => return vec![check.to_string()],
        (DataType::SscpLu, _) => return vec![notes.text(data)],
        (DataType::Nvt, _) => return vec![format!("'{}'", data.escape_ascii())],
        (DataType::Bind, _) => return vec![format!("{:?}", Bind::decode(data))],
        _ => {}
    }
    notes.lines
}
