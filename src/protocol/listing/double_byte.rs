//! What goes wrong in reports with double-byte text: a name cut in half at its field's end, a
//! character that the site has defined, and binary data that looks like Shift Out.

use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::control::Event;
use crate::protocol::codepage::CodePage;
use crate::protocol::codepage::mixed::{SECOND_HALF, SHIFT_IN, SHIFT_OUT, SUBSTITUTE};

/// As in Shift JIS, a character that takes two bytes takes two columns.
pub fn is_double_byte(encoding: &'static Encoding) -> bool {
    !encoding.is_single_byte() && ![UTF_8, UTF_16LE, UTF_16BE].contains(&encoding)
}

/// Each byte that is no part of a character keeps its column as a substitute.
pub fn with_substitutes(mut bytes: &[u8], encoding: &'static Encoding) -> String {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text = String::with_capacity(3 * bytes.len() + 16);
    loop {
        let (result, read) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
        bytes = &bytes[read..];
        match result {
            DecoderResult::InputEmpty => return text,
            DecoderResult::OutputFull => text.reserve(text.capacity() + 16),
            DecoderResult::Malformed(length, _) => {
                text.extend(std::iter::repeat_n(char::REPLACEMENT_CHARACTER, length.into()));
            }
        }
    }
}

/// The record with a null for each X'0E' that is binary data: no Shift In closes what follows it,
/// and that does not begin with a double-byte character.
pub fn without_false_shifts(record: &[u8], code_page: CodePage) -> Vec<u8> {
    let mut cleaned = record.to_vec();
    for at in memchr::memchr_iter(SHIFT_OUT, record) {
        let rest = &record[at + 1..];
        let length = rest.iter().take_while(|&&code| code >= 0x40 || code == 0).count();
        let (run, after) = rest.split_at(length);
        let is_closed = length % 2 == 0 && !run.contains(&0) && after.first() == Some(&SHIFT_IN);
        let pairs = run.as_chunks::<2>().0.iter().filter(|&&pair| pair != [0; 2]);
        // Blanks prove nothing, and capitals and digits pair up as codes for a site to define.
        let first = pairs
            .map(|&pair| code_page.decode_pair(pair))
            .find(|[each, _]| !matches!(each, '\u{3000}' | '\u{E000}'..='\u{F8FF}'));
        if !is_closed && first.is_none_or(|first| first == SUBSTITUTE) {
            cleaned[at] = 0;
        }
    }
    cleaned
}

/// Counts the substitutes among what a reader gives out.
#[derive(Default)]
pub struct Substitutes {
    pub count: u64,
    pub first_line: u64,
    /// The other characters beyond ASCII.
    others: u64,
}

impl Substitutes {
    /// In a line that `is_valid`, U+FFFD is the file's own.
    pub fn add(&mut self, event: &Event<'_>, line: u64, is_valid: bool) {
        let Event::Text(text) = event else { return };
        for character in text.chars().filter(|&each| !each.is_ascii() && each != SECOND_HALF) {
            match character {
                char::REPLACEMENT_CHARACTER if !is_valid => self.count += 1,
                _ => self.others += 1,
            }
        }
        if self.count > 0 && self.first_line == 0 {
            self.first_line = line;
        }
    }

    /// So many that the file must be in another encoding.
    pub fn are_too_many(&self) -> bool {
        self.count > 2 + self.others / 10
    }
}
