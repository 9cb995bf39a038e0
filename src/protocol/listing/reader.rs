//! Reads a report's records as text and paper movements.

use std::borrow::Cow;

use encoding_rs::{Decoder, ISO_2022_JP, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use super::control::{Column, Event, asa_control, machine_command, untranslated};
use super::double_byte::{self, Substitutes};
use super::framing::Framer;
use super::{Detected, Encoding, Format, ListingError, Records};
use crate::protocol::codepage::mixed::{SECOND_HALF, Unit};
use crate::protocol::codepage::{CodePage, compose_except};

/// Makes UTF-8 of the encodings in which line endings cannot be found in the bytes.
pub(super) struct Transcoder {
    decoder: Option<Decoder>,
    /// A byte-order mark of UTF-8 may yet come, and would hide the first control.
    at_start: bool,
}

impl Transcoder {
    pub fn new(encoding: Option<Encoding>) -> Self {
        let decoder = match encoding {
            Some(Encoding::Other(wide)) if [UTF_16LE, UTF_16BE, ISO_2022_JP].contains(&wide) => {
                Some(wide.new_decoder_with_bom_removal())
            }
            _ => None,
        };
        Self { decoder, at_start: encoding == Some(Encoding::Other(UTF_8)) }
    }

    /// `None` if it leaves the encoding as it is.
    pub fn output(&self) -> Option<Encoding> {
        self.decoder.as_ref().map(|_| Encoding::Other(UTF_8))
    }

    /// An empty piece ends the file.
    pub fn convert<'a>(&mut self, piece: &'a [u8]) -> Cow<'a, [u8]> {
        let Some(decoder) = &mut self.decoder else {
            let at_start = std::mem::take(&mut self.at_start);
            return piece
                .strip_prefix(b"\xEF\xBB\xBF")
                .filter(|_| at_start)
                .unwrap_or(piece)
                .into();
        };
        let mut text = String::with_capacity(3 * piece.len() + 16);
        // The room is enough, and a broken pair prints as U+FFFD.
        let _ = decoder.decode_to_string(piece, &mut text, piece.is_empty());
        text.into_bytes().into()
    }
}

pub struct Reader {
    transcoder: Transcoder,
    framer: Framer,
    lines: Lines,
}

struct Lines {
    format: Format,
    column: Column,
    encoding: Encoding,
    has_strays: bool,
    is_double_byte: bool,
    code_page: CodePage,
    /// Nothing but the first column and the records' ends moves the paper.
    controls_are_data: bool,
    /// The paper stands just above the first line of a page.
    above_page: bool,
}

impl Reader {
    pub fn new(detected: &Detected, code_page: CodePage) -> Self {
        let transcoder = Transcoder::new(Some(detected.encoding));
        let lines = Lines {
            format: detected.format,
            column: detected.column.clone(),
            encoding: transcoder.output().unwrap_or(detected.encoding),
            has_strays: detected.has_strays,
            is_double_byte: matches!(detected.encoding, Encoding::Other(own) if double_byte::is_double_byte(own)),
            code_page,
            controls_are_data: detected.format != Format::Text
                || detected.framing.records != Records::Lines,
            above_page: true,
        };
        Self { transcoder, framer: Framer::new(detected.framing), lines }
    }

    /// Takes the next piece of the file. An empty piece ends it.
    pub fn feed(
        &mut self,
        bytes: &[u8],
        emit: &mut dyn FnMut(Event<'_>),
    ) -> Result<(), ListingError> {
        let piece = self.transcoder.convert(bytes);
        self.framer.feed(&piece, bytes.is_empty(), |record, number, _| {
            self.lines.print(record, number, emit)
        })
    }

    /// Like `feed`, but only counts what could not be read.
    pub(super) fn try_out(
        &mut self,
        bytes: &[u8],
        tally: &mut Substitutes,
    ) -> Result<(), ListingError> {
        let piece = self.transcoder.convert(bytes);
        self.framer.feed(&piece, bytes.is_empty(), |record, number, _| {
            let is_valid = matches!(self.lines.encoding, Encoding::Other(own)
                if own.decode_without_bom_handling_and_without_replacement(record).is_some());
            self.lines.print(record, number, &mut |event| tally.add(&event, number, is_valid))
        })
    }
}

impl Lines {
    fn print(
        &mut self,
        record: &[u8],
        number: u64,
        emit: &mut dyn FnMut(Event<'_>),
    ) -> Result<(), ListingError> {
        let feeds = record.iter().take_while(|&&byte| byte == 0x0C).count();
        let (record, is_plain) = (&record[feeds..], self.column.is_plain(number));
        if feeds > 0 {
            emit(Event::Skip(1));
            self.above_page = true;
            // A form feed that ends a line has moved the paper already.
            if record.is_empty() {
                return Ok(());
            }
        }
        if self.format == Format::Asa {
            let text = self.decode(record, number)?;
            let (movement, text) = match self.asa(&text) {
                Some(split) if !is_plain => split,
                _ => (Event::Space(1), &*text),
            };
            emit(match (movement, std::mem::take(&mut self.above_page)) {
                (Event::Space(lines), true) => Event::Space(lines.saturating_sub(1)),
                _ => movement,
            });
            emit(Event::Text(text));
        } else if let Some((movement, text)) = self.machine(record).filter(|_| !is_plain) {
            emit(Event::Text(&self.decode(text, number)?));
            emit(movement);
        } else {
            let text = self.decode(record, number)?;
            emit(Event::Text(&text));
            if !text.ends_with('\x0C') {
                emit(Event::Space(1));
            }
        }
        Ok(())
    }

    /// The movement before a line, and its text. `None` if it has no carriage control.
    fn asa<'a>(&self, line: &'a str) -> Option<(Event<'static>, &'a str)> {
        let mut characters = line.chars();
        let (movement, text) = (asa_control(characters.next()?)?, characters.as_str());
        match movement {
            Event::Skip(channel) if self.column.channels & 1 << channel == 0 => None,
            _ => Some((movement, text)),
        }
    }

    /// The movement after a record, and what it prints. `None` if it has no carriage control.
    fn machine<'a>(&self, record: &'a [u8]) -> Option<(Event<'static>, &'a [u8])> {
        let (code, length) = match self.format {
            Format::Machine if self.column.translated => {
                untranslated(record, self.encoding, self.code_page)?
            }
            Format::Machine => (*record.first()?, 1),
            _ => return None,
        };
        let ((prints, movement), text) = (machine_command(code)?, &record[length..]);
        match prints {
            true => Some((movement, text)),
            // A letter that begins a line of text is no command to leave that line out.
            false if code > 0x8B && !self.unpadded(text).is_empty() => None,
            false => Some((movement, &[])),
        }
    }

    fn unpadded<'a>(&self, bytes: &'a [u8]) -> &'a [u8] {
        let blank = if self.encoding == Encoding::Ebcdic { 0x40 } else { b' ' };
        let used = bytes.iter().rposition(|&byte| byte != blank && byte != 0);
        &bytes[..used.map_or(0, |last| last + 1)]
    }

    /// The text without its padding.
    fn decode<'a>(&self, bytes: &'a [u8], line: u64) -> Result<Cow<'a, str>, ListingError> {
        let bytes = self.unpadded(bytes);
        let Encoding::Other(encoding) = self.encoding else {
            return Ok(match self.code_page.is_double_byte() {
                true => self.mixed(bytes).into(),
                false => bytes.iter().map(|&code| self.ebcdic(code)).collect(),
            });
        };
        let text = match encoding.decode_without_bom_handling_and_without_replacement(bytes) {
            Some(text) => text,
            None if self.has_strays => Cow::Owned(with_strays(bytes)),
            None if self.is_double_byte => double_byte::with_substitutes(bytes, encoding).into(),
            None => return Err(ListingError::Undecodable { line, encoding: encoding.name() }),
        };
        if text.bytes().fold(true, |plain, byte| plain & matches!(byte, b' '..=b'~')) {
            return Ok(text);
        }
        let takes_room = |each: &char| {
            let chooses_variant =
                matches!(*each, '\u{FE00}'..='\u{FE0F}' | '\u{E0100}'..='\u{E01EF}');
            !chooses_variant
                && !matches!(*each, '\u{FEFF}' | '\u{200B}'..='\u{200F}' | '\u{2060}' | SECOND_HALF)
        };
        // Data keeps its column, as on a line printer. A bell or DOS's end mark has none.
        let shown = |each: char| match each {
            '\x0B' | '\x0C' if self.controls_are_data => ' ',
            '\x07'..='\r' | '\x1A' => each,
            _ if each.is_control() || each == '\u{A0}' => ' ',
            _ => each,
        };
        let text: String =
            without_terminal_codes(text).chars().filter(takes_room).map(shown).collect();
        let is_variant_kanji = |c| matches!(c, '\u{F900}'..='\u{FAFF}' | '\u{2F800}'..);
        let text = compose_except(&text, |c| is_variant_kanji(c) || self.is_wide(c));
        if !self.is_double_byte && !self.code_page.is_double_byte() {
            return Ok(text.into());
        }
        let positions = |c| [Some(c), self.is_wide(c).then_some(SECOND_HALF)];
        Ok(text.chars().flat_map(positions).flatten().collect())
    }

    /// Whether it had two columns where the report was made. Unicode cannot tell for `○` or `─`.
    fn is_wide(&self, c: char) -> bool {
        match c {
            ..='\u{A0}' | '¥' | '‾' | '\u{FF61}'..='\u{FFDC}' | char::REPLACEMENT_CHARACTER => {
                false
            }
            // The Hangul filler, and the numbers in circles, which only the extended pages have.
            '\u{3164}' | '①'..='⓿' if self.is_double_byte || self.code_page.is_double_byte() => {
                true
            }
            // Their width is known, and a mark may follow.
            '\u{3040}'..='\u{31FF}' => false,
            _ if self.is_double_byte => true,
            _ => self.code_page.encode_pair(c).is_some() && self.code_page.encode(c).is_none(),
        }
    }

    /// Shift Out and Shift In keep their columns, as on the host's printer.
    fn mixed(&self, codes: &[u8]) -> String {
        let mut text = String::new();
        let codes = double_byte::without_false_shifts(codes, self.code_page);
        self.code_page.read_mixed(&codes, |unit| match unit {
            Unit::Byte(code) => text.push(self.ebcdic(code)),
            Unit::Pair([0x40, 0x40]) => text.push_str("  "),
            Unit::Pair(pair) => text.extend(self.code_page.decode_pair(pair)),
            Unit::ShiftOut | Unit::ShiftIn => text.push(' '),
        });
        text
    }

    /// A byte that is no character keeps its column, as on a line printer.
    fn ebcdic(&self, code: u8) -> char {
        match code {
            ..0x40 if self.controls_are_data => ' ',
            0x05 => '\t',
            0x0C => '\x0C',
            0x0D => '\r',
            0x16 => '\x08',
            _ => self.code_page.decode(code).unwrap_or(' '),
        }
    }
}

fn with_strays(bytes: &[u8]) -> String {
    let western = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    bytes.utf8_chunks().flat_map(|chunk| [chunk.valid().into(), western(chunk.invalid())]).collect()
}

/// Colour codes come with text that was captured from a terminal.
fn without_terminal_codes(text: Cow<'_, str>) -> Cow<'_, str> {
    if !text.contains('\x1B') {
        return text;
    }
    let mut pieces = text.split("\x1B[");
    let first = pieces.next();
    let after_codes = pieces.map(|piece| {
        piece.split_once(|end| matches!(end, '@'..='~')).map_or(piece, |(_, rest)| rest)
    });
    Cow::Owned(first.into_iter().chain(after_codes).collect())
}
