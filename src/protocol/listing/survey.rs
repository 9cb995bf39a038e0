//! Counts a whole file's bytes, and decides its encoding from them.

use encoding_rs::{UTF_8, WINDOWS_1252};

use super::{Encoding, ListingError};

/// How much of a file is kept at each of the places that are kept.
const WINDOW: usize = 32 << 10;
/// This many bytes that are not UTF-8 settle the matter.
const MOST_STRAYS: u64 = 100_000;

pub struct Survey {
    counts: [u64; 256],
    pub size: u64,
    /// The start of the file, and parts at doubling distances from it, each with its offset.
    pub windows: Vec<(u64, Vec<u8>)>,
    /// The last bytes.
    pub tail: Vec<u8>,
    /// A character that the last piece cut.
    cut: Vec<u8>,
    /// Characters beyond ASCII, in valid UTF-8; and of those, the ones that end lines.
    wide: u64,
    pub wide_endings: u64,
    strays: u64,
    /// Strays that follow two others.
    strays_in_words: u64,
    first_stray_line: u64,
}

impl Default for Survey {
    fn default() -> Self {
        Self {
            counts: [0; 256],
            size: 0,
            windows: vec![(0, Vec::new())],
            tail: Vec::new(),
            cut: Vec::new(),
            wide: 0,
            wide_endings: 0,
            strays: 0,
            strays_in_words: 0,
            first_stray_line: 0,
        }
    }
}

impl Survey {
    pub fn add(&mut self, piece: &[u8]) {
        if !(piece.is_ascii() && self.cut.is_empty()) && self.strays < MOST_STRAYS {
            self.check_utf8(piece);
        }
        piece.iter().for_each(|&byte| self.counts[usize::from(byte)] += 1);
        match self.windows.last_mut() {
            Some((_, window)) if window.len() < WINDOW => window.extend_from_slice(piece),
            Some((offset, _)) if self.size < 2 * *offset => {}
            _ => self.windows.push((self.size, piece.to_vec())),
        }
        self.size += piece.len() as u64;
        self.tail.extend_from_slice(&piece[piece.len().saturating_sub(4)..]);
        self.tail.drain(..self.tail.len().saturating_sub(4));
    }

    pub fn count(&self, bytes: impl IntoIterator<Item = u8>) -> u64 {
        bytes.into_iter().map(|byte| self.counts[usize::from(byte)]).sum()
    }

    /// Whether Shift Out and Shift In come in pairs, as they do round double-byte text.
    pub fn has_shifts(&self) -> bool {
        let [outs, ins] = [0x0E, 0x0F].map(|code| self.counts[code]);
        outs.min(ins) > 0 && outs.abs_diff(ins) <= 1 + outs / 10
    }

    pub fn is_utf8(&self) -> bool {
        self.strays == 0 && self.cut.is_empty()
    }

    pub fn head(&self) -> &[u8] {
        &self.windows[0].1
    }

    fn check_utf8(&mut self, piece: &[u8]) {
        let joined = [&std::mem::take(&mut self.cut), piece].concat();
        let mut passed = 0;
        for chunk in joined.utf8_chunks() {
            for character in chunk.valid().chars().filter(|each| !each.is_ascii()) {
                self.wide += 1;
                self.wide_endings += u64::from(matches!(character, '\u{85}' | '\u{2028}'));
            }
            let (start, invalid) = (passed + chunk.valid().len(), chunk.invalid());
            passed = start + invalid.len();
            if passed == joined.len() && invalid.first().is_some_and(|&lead| lead >= 0xC2) {
                self.cut = invalid.to_vec();
            } else if !invalid.is_empty() {
                if self.strays == 0 {
                    let lines = memchr::memchr_iter(b'\n', &joined[..start]).count() as u64;
                    self.first_stray_line = self.count([b'\n']) + lines + 1;
                }
                self.strays += 1;
                // Line ends and carriage control, in Latin-1, stand together too.
                let is_letter = |&byte: &u8| byte >= 0x80 && !matches!(byte, 0x85 | 0x8D | 0xBB);
                let three = &joined[start.saturating_sub(2)..=start];
                self.strays_in_words += u64::from(three.len() == 3 && three.iter().all(is_letter));
            }
        }
    }

    /// The full-width blanks of Shift JIS and Big5 end in X'40', which is EBCDIC's blank.
    fn is_padded_full_width(&self) -> bool {
        let (mut blanks, mut full_width) = (0, 0);
        for pair in self.windows.iter().flat_map(|(_, window)| window.windows(2)) {
            blanks += usize::from(pair[1] == 0x40);
            full_width += usize::from(matches!(pair, [0x81 | 0xA1, 0x40]));
        }
        // In EBCDIC, X'8140' is a word that ends in `a`.
        let has_run = |run: &[u8]| {
            self.windows.iter().any(|(_, all)| memchr::memmem::find(all, run).is_some())
        };
        let is_ascii_based =
            self.count([b'\n']) > 0 || has_run(b"\x81@\x81@") || has_run(b"\xA1@\xA1@");
        is_ascii_based && full_width > 1 && full_width * 3 > blanks * 2 && self.count([0x15]) == 0
    }

    /// Also says whether it is UTF-8 with a few bytes that are not.
    pub fn encoding(
        &self,
        expects_shifts: bool,
        notes: &mut Vec<String>,
    ) -> Result<(Encoding, bool), ListingError> {
        let stray_shifts =
            if expects_shifts || self.has_shifts() { 0 } else { self.count([0x0E, 0x0F]) };
        let odd = stray_shifts + self.count([0x02, 0x07, 0x10, 0x12, 0x17, 0x18, 0x1D, 0x1F]);
        // Packed decimal has such bytes too, but stands among blanks or digits.
        let usual = self.count([0x20, 0x40]).max(self.count(0xF0..=0xF9) / 2);
        if odd * 50 > self.size.max(500) && usual * 7 < self.size {
            return Err(ListingError::NotAReport("binary data"));
        }
        let strays = self.strays + u64::from(!self.cut.is_empty());
        let (runs, is_shifted) =
            (self.count([0x0E]), self.has_shifts() || expects_shifts && self.count([b'\n']) == 0);
        // A download that kept its shifts has them round UTF-8.
        let is_converted = self.is_utf8() && self.wide >= runs;
        // Many double-byte codes are ASCII's too, and a list of names may have no blank in it.
        if is_shifted && !is_converted && self.count([0x20, 0x0A]) * 2 < runs {
            return Ok((Encoding::Ebcdic, false));
        }
        if self.is_utf8() {
            return Ok((Encoding::Other(UTF_8), false));
        }
        if self.is_padded_full_width() {
            return Err(ListingError::CodePage);
        }
        // An ASCII file has more blanks than at signs; an EBCDIC one is hardly ever valid UTF-8.
        let (ebcdic_marks, ascii_marks) = (self.count([0x40, 0x15]), self.count([0x20, 0x0A]));
        let unspaced = ascii_marks == 0 && self.count(0x81..=0xFF) * 10 > self.size * 8;
        if ebcdic_marks > 2 * ascii_marks || unspaced {
            return Ok((Encoding::Ebcdic, false));
        }
        let lines = self.count([b'\n']) + self.wide_endings;
        let line = if self.strays == 0 { self.count([b'\n']) + 1 } else { self.first_stray_line };
        let is_marked = self.head().starts_with(b"\xEF\xBB\xBF");
        // Western text has an accent here and there. Whole words of high bytes are another
        // script, as are the daggers and florins that Shift JIS would show as.
        let marks =
            self.count([0x81, 0x82, 0x83, 0x86, 0x87, 0x88, 0x89, 0x8B, 0x90, 0x98, 0x9B, 0x9D]);
        let is_western = self.strays_in_words * 5 <= strays && marks * 5 <= strays;
        let has_data = odd > 0;
        if strays * 20 <= lines && self.wide > 0 || has_data && self.wide > strays {
            notes.push(format!(
                "a few bytes are not UTF-8, and are read as windows-1252; the first is in line {line}"
            ));
            Ok((Encoding::Other(UTF_8), true))
        } else if self.wide >= strays || is_marked {
            Err(ListingError::Undecodable { line, encoding: "UTF-8" })
        } else if is_western || has_data {
            // Machine codes and line ends prove the code page; anything else only fits it.
            if self.count([0x85, 0x8D, 0x8F, 0xBB]) < strays {
                notes.push(format!(
                    "it is not UTF-8, so windows-1252 is assumed; if line {line} looks wrong, give --encoding"
                ));
            }
            Ok((Encoding::Other(WINDOWS_1252), false))
        } else {
            Err(ListingError::CodePage)
        }
    }
}
