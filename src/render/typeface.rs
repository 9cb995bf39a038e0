//! The two faces on paper: DejaVu Sans Mono, and our dot glyphs made into a TrueType font with
//! the same metrics. A real font keeps dot-matrix text searchable in every PDF reader.

use std::sync::LazyLock;

use printpdf::ParsedFont;

use super::font::{self, CellSize, Dots, borrowed};
use super::print::shape_of;
use super::sheet::Face;
use super::truetype::{self, ADVANCE, ASCENT, DESCENT, Shape};

const DOT_COLUMNS: i16 = 9;
const DOT_RADIUS: (i16, i16) = (88, 102);
/// For a character that neither face has.
const EMPTY_BOX: Dots = [0, 0xFE, 0x82, 0x82, 0x82, 0x82, 0x82, 0x82, 0xFE, 0, 0, 0, 0, 0, 0, 0];

static OUTLINE: LazyLock<Option<ParsedFont>> =
    LazyLock::new(|| ParsedFont::from_bytes(outline_font(), 0, &mut Vec::new()));

pub fn outline_font() -> &'static [u8] {
    dejavu::sans_mono::regular()
}

/// The outline font's glyph for a character.
pub fn outline_glyph(character: char) -> Option<u16> {
    let glyph = OUTLINE.as_ref()?.lookup_glyph_index(drawn_as(character).into());
    glyph.filter(|&glyph| glyph != 0)
}

/// With how many rows they have. Signs such as `①` are squeezed into one position if need be.
fn dots(character: char) -> Option<(Dots, i16)> {
    let own = font::glyph(drawn_as(character), CellSize::Dots9x12).map(|&dots| (dots, 12));
    let sign =
        || matches!(character, '\u{2010}'..='\u{27BF}') && outline_glyph(character).is_none();
    let spare =
        || borrowed::narrow(character).or_else(|| borrowed::spare(character).filter(|_| sign()));
    own.or_else(|| Some((spare()?, 16)))
}

/// A soft hyphen is a visible character in EBCDIC.
fn drawn_as(character: char) -> char {
    if character == '\u{AD}' { '-' } else { shape_of(character) }
}

/// The face that draws `character` on a form in `wanted`: each covers for the other.
pub fn face_for(character: char, wanted: Face) -> Face {
    let prefers_dots = wanted == Face::DotMatrix && dots(character).is_some();
    if prefers_dots || outline_glyph(character).is_none() { Face::DotMatrix } else { Face::Outline }
}

/// Any other character prints as an empty box, though it can still be searched for and copied.
pub fn has_glyph(character: char) -> bool {
    outline_glyph(character).is_some() || dots(character).is_some()
}

/// A TrueType font whose glyph `n + 1` is `characters[n]`.
pub fn dot_font(characters: &[char]) -> Vec<u8> {
    truetype::font(characters, |each| round_dots(dots(each).unwrap_or((EMPTY_BOX, 12))))
}

fn round_dots((shape, rows): (Dots, i16)) -> Shape {
    // Clockwise, alternately on and off the curve.
    const RING: [(i16, i16); 8] =
        [(0, 1), (1, 1), (1, 0), (1, -1), (0, -1), (-1, -1), (-1, 0), (-1, 1)];
    let mut contours = Vec::new();
    for (row, bits) in (0..rows).zip(shape) {
        for column in (0..DOT_COLUMNS).filter(|column| bits & (0x100 >> column) != 0) {
            let x = column * (ADVANCE / DOT_COLUMNS) + ADVANCE / DOT_COLUMNS / 2;
            let y = ASCENT - (ASCENT - DESCENT) / 4 * (2 * row + 1) / (rows / 2);
            let point = |(across, up): (i16, i16)| {
                (x + across * DOT_RADIUS.0, y + up * DOT_RADIUS.1, across * up == 0)
            };
            contours.push(RING.map(point).to_vec());
        }
    }
    Shape { width: 1, contours }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::protocol::codepage::{CodePage, apl};

    #[test]
    fn every_character_of_every_set_has_a_glyph_on_paper() {
        let pages =
            CodePage::all().flat_map(|page| (0x40..=0xFE).map(move |code| page.decode(code)));
        let characters: Vec<_> = pages.chain((0x40..=0xFE).map(apl::decode)).flatten().collect();
        assert!(characters.contains(&'ｱ') && characters.contains(&'⍴'));
        for character in characters {
            assert!(has_glyph(character), "{character:?} has no glyph");
        }
        assert!(!has_glyph('漢') && has_glyph('①') && has_glyph('※'));
    }

    #[test]
    fn the_dot_font_is_one_that_a_font_parser_reads() {
        let font = ParsedFont::from_bytes(&dot_font(&['ｱ', 'B', 'A']), 0, &mut Vec::new()).unwrap();
        assert_eq!(font.lookup_glyph_index('A'.into()), Some(3));
        let mapped =
            truetype::with_windows_map(&dot_font(&['ｱ', 'B', 'A']), &['A', 'B', 'C']).unwrap();
        let mapped = ParsedFont::from_bytes(&mapped, 0, &mut Vec::new()).unwrap();
        assert_eq!(mapped.lookup_glyph_index('C'.into()), Some(3));
        assert_eq!(font.get_glyph_width(3), Some(ADVANCE as u16));
    }
}
