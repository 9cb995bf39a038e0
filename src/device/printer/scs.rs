//! Applies SCS controls (GA27-2749 chapter 4; GA27-3096 chapter 6 for the errors).
//!
//! A real printer drops the rest of a record after a bad parameter. This one reports the fault,
//! takes the manual's defaults and prints the rest, so that nothing is lost.

use std::mem;

use super::double_byte::define_grid;
use super::remarks::Note;
use super::ribbon::Ribbon;
use super::tape::{Step, Tape};
use super::{Answer, MOST_TAPE_A_RECORD, Printer, Source, TOO_MUCH_PRINT};
use crate::protocol::datastream::{
    Attribute, Attributes, ProgramCheck, StructuredFields, SymbolSet,
};
use crate::protocol::scs::Control;
use crate::protocol::scs::escapes::EscapeRun;
use crate::protocol::scs::header::{self, Content};

type Outcome = Result<(), ProgramCheck>;

impl Printer {
    /// Acts on a host's LU 1 record, which may start with function management headers.
    pub fn scs_record(&mut self, record: &[u8], tape: &mut Tape) -> Answer {
        let headers = header::headers(record).filter(|_| self.decoder.is_between_controls());
        let (length, content) = headers.unwrap_or((0, Content::Scs));
        match content {
            Content::Scs => {
                tape.note(Note::Header, length);
                self.scs(&record[length..], tape).map(|()| None)
            }
            Content::StructuredFields => {
                let reply =
                    self.structured_fields(StructuredFields::new(&record[length..]), tape)?;
                // The header takes the place of the attention identifier.
                Ok(reply.map(|reply| [&header::QUERY_REPLY, &reply[1..]].concat()))
            }
            Content::Ipds => Err(ProgramCheck::unsupported("this printer does not take IPDS")),
            Content::Compressed => {
                Err(ProgramCheck::unsupported("this printer does not take compressed SCS"))
            }
        }
    }

    /// Prints a piece of SCS, and returns its first fault.
    pub fn scs(&mut self, record: &[u8], tape: &mut Tape) -> Outcome {
        if !self.setup.model.takes_scs() {
            return Err(ProgramCheck::unsupported("this printer model does not take SCS"));
        }
        self.select(Source::Scs, tape);
        let (mut decoder, mut outcome) = (mem::take(&mut self.decoder), Ok(()));
        let start = tape.bytes().len();
        for piece in record.chunks(4096) {
            if tape.bytes().len() - start > MOST_TAPE_A_RECORD {
                return Err(TOO_MUCH_PRINT);
            }
            decoder.feed(piece, |control| outcome = outcome.and(self.control(control, tape)));
        }
        self.decoder = decoder;
        outcome
    }

    /// A control never spans jobs.
    pub(super) fn end_string(&mut self, tape: &mut Tape) {
        let cut = mem::take(&mut self.decoder).finish(|data| {
            // Only transparent data is handed over, and it has no faults.
            let _ = self.control(data, tape);
        });
        tape.note(Note::CutControl, cut);
        self.escapes = EscapeRun::None;
    }

    fn control(&mut self, control: Control<'_>, tape: &mut Tape) -> Outcome {
        use Control::{AsciiTransparent, Silent, Transparent};
        if !matches!(control, Transparent(_) | AsciiTransparent(_) | Silent) {
            self.escapes = EscapeRun::None;
        }
        let is_mixed = self.setup.code_page.is_double_byte();
        if is_mixed && !matches!(control, Control::Graphics(_) | Silent) {
            self.end_character(tape);
        }
        let ribbon = Ribbon { setup: &self.setup, symbols: &self.symbols };
        match control {
            Control::Graphics(codes) if is_mixed => self.print_mixed(codes, tape),
            Control::Graphics(codes) => ribbon.print(codes, self.attributes, false, tape),
            Control::Transparent(data) => self.transparent(data, false, tape),
            Control::AsciiTransparent(data) => self.transparent(data, true, tape),
            Control::GraphicEscape(code) => {
                let escaped = Attributes { symbols: SymbolSet::APL, ..self.attributes };
                ribbon.print(&[code], escaped, false, tape);
            }
            Control::Backspace => tape.push(Step::Backspace),
            Control::CarriageReturn => tape.push(Step::CarriageReturn),
            Control::FormFeed => tape.push(Step::FormFeed),
            Control::HorizontalTab => tape.push(Step::HorizontalTab),
            Control::NewLine => tape.push(Step::NewLine),
            Control::VerticalTab => tape.push(Step::VerticalTab),
            Control::Superscript => tape.push(Step::Superscript),
            Control::Subscript => tape.push(Step::Subscript),
            Control::WordUnderscore => tape.push(Step::UnderscoreWord),
            Control::Underscore(on) => {
                self.underscored = on;
                tape.push(Step::Style(self.style()));
            }
            Control::Emphasis(on) => {
                self.emphasised = on;
                tape.push(Step::Style(self.style()));
            }
            Control::Position(movement, value) => return self.position(movement, value, tape),
            Control::Channel(channel) if self.setup.model.is_3289() => {
                tape.push(Step::Channel(channel))
            }
            Control::Channel(_) | Control::LineFeed => tape.push(Step::LineFeed),
            Control::HorizontalFormat(format) => return self.set_horizontal(format, tape),
            Control::VerticalFormat(format) => return self.set_vertical(format, tape),
            Control::HorizontalMargins(margins) => self.set_side_margins(margins, tape),
            Control::VerticalMargins(margins) => self.set_end_margins(margins, tape),
            Control::PageSize(size) => self.set_page_size(size, tape),
            Control::Landscape(landscape) => {
                self.formats.sheet.landscape = landscape;
                self.write_sheet(tape);
            }
            Control::LineDistance(distance) => self.set_line_distance(distance, tape),
            Control::LineDensity(points) => return self.set_line_density(points, tape),
            Control::PrintDensity(pitch) => return self.set_print_density(pitch, tape),
            Control::SetAttribute { kind, value } => {
                return self.set_attribute([kind, value], tape);
            }
            Control::ShiftPresentation(kind) => self.mixed.set_presentation(kind),
            Control::Grid { options, distances } => define_grid(options, distances, tape),
            Control::Silent => {}
            Control::Unknown(length) => tape.note(Note::UnknownControl, length),
            Control::Malformed => {
                return Err(ProgramCheck::parameter("an SCS control is malformed"));
            }
        }
        Ok(())
    }

    fn set_attribute(&mut self, pair: [u8; 2], tape: &mut Tape) -> Outcome {
        let (is_mixed, before) = (self.setup.code_page.is_double_byte(), self.attributes);
        let attribute = match pair {
            // Some hosts select the double-byte set with the type that is otherwise colour's.
            [Attribute::COLOR, 0xF8] if is_mixed => Attribute::Symbols(SymbolSet::DOUBLE_BYTE),
            [Attribute::COLOR, 0] if self.mixed.is_by_color => {
                Attribute::Symbols(SymbolSet::INHERIT)
            }
            _ => Attribute::decode(pair)?,
        };
        if self.mixed.is_by_color && matches!(attribute, Attribute::Color(_)) {
            self.attributes.symbols = SymbolSet::INHERIT;
        }
        if attribute == Attribute::Symbols(SymbolSet::DOUBLE_BYTE) && !is_mixed {
            return Err(ProgramCheck::SYMBOL_SET_MISSING);
        }
        self.attributes.apply(attribute);
        self.mixed.follow(before, self.attributes, pair[0]);
        if self.attributes.options != before.options {
            tape.push(Step::Outline(self.attributes.options.outline()));
        }
        tape.push(Step::Style(self.style()));
        match attribute {
            Attribute::Symbols(set) if set.is_loadable() && self.symbols.find(set).is_none() => {
                Err(ProgramCheck::SYMBOL_SET_MISSING)
            }
            _ => Ok(()),
        }
    }
}
