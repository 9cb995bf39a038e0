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
/// and most of that is not double-byte characters.
pub fn without_false_shifts(record: &[u8], code_page: CodePage) -> Vec<u8> {
    let mut cleaned = record.to_vec();
    for at in memchr::memchr_iter(SHIFT_OUT, record) {
        let rest = &record[at + 1..];
        let (run, after) = rest.split_at(rest.iter().take_while(|&&code| code >= 0x40).count());
        let (pairs, odd) = run.as_chunks::<2>();
        if odd.is_empty() && after.first() == Some(&SHIFT_IN) {
            continue;
        }
        let weigh = |&pair: &[u8; 2]| match code_page.decode_pair(pair) {
            ['\u{3000}', _] => 0,
            // Capitals and digits pair up as codes for the site to define.
            SUBSTITUTE | ['\u{E000}'..='\u{F8FF}', _] => -1,
            _ => 1,
        };
        if pairs.iter().map(weigh).sum::<i32>() <= 0 {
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
    pub fn add(&mut self, event: &Event<'_>, line: u64) {
        let Event::Text(text) = event else { return };
        for character in text.chars().filter(|&each| !each.is_ascii() && each != SECOND_HALF) {
            match character {
                char::REPLACEMENT_CHARACTER => self.count += 1,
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
