//! The face of double-byte characters on paper, made for each document from just those that it uses.
//!
//! A glyph takes its outline from a font of the system's where one has it, and is dots otherwise.

mod system;

use ab_glyph::{Font, FontVec, OutlineCurve};

use super::font::borrowed::{self, WIDE_BOX};
use super::sheet::Face;
use super::truetype::{self, ADVANCE, Point, Shape};
use crate::device::printer::Cell;

/// The square that an ideograph fills. The type is wider than it is tall, and this makes up for some of that.
const WIDTH: f32 = 2080.0;
const HEIGHT: f32 = 2176.0;
const LEFT: f32 = ADVANCE as f32 - WIDTH / 2.0;
const BOTTOM: f32 = -380.0;
/// How much of that square lies below an East Asian font's baseline.
const BELOW_BASELINE: f32 = 0.12;

/// Any other character prints as an empty box, though it can still be searched for and copied.
pub fn has_glyph(character: char, face: Face) -> bool {
    let has_outline =
        || system::fonts_for(&[character]).any(|font| outline(font, character).is_some());
    borrowed::wide(character).is_some() || face == Face::Outline && has_outline()
}

/// A TrueType font whose glyph `n + 1` is `characters[n]`.
pub fn font(characters: &[char], face: Face) -> Vec<u8> {
    // Without such characters, no system font is looked for.
    let wants_outlines = face == Face::Outline && !characters.is_empty();
    let fonts = wants_outlines.then(|| system::fonts_for(characters)).into_iter().flatten();
    truetype::font(characters, |character| {
        // A mark has no width, and reaches back over its letter.
        if character == Cell::KANA_MARK {
            let back = |&(x, y, is_on_curve): &Point| (x - 2 * ADVANCE, y, is_on_curve);
            let contours =
                dots(character).iter().map(|each| each.iter().map(back).collect()).collect();
            return Shape { width: 0, contours };
        }
        let outline = fonts.clone().find_map(|font| outline(font, character));
        Shape { width: 2, contours: outline.unwrap_or_else(|| dots(character)) }
    })
}

/// Lines are drawn to the edges of their positions, to meet their neighbours.
fn is_line(character: char) -> bool {
    matches!(character, '─'..='▟' | '―')
}

/// A rectangle for each run of dots along a row.
fn dots(character: char) -> Vec<Vec<Point>> {
    let (left, width, top, height) = match is_line(character) {
        true => (
            0.0,
            f32::from(2 * ADVANCE),
            f32::from(truetype::ASCENT),
            f32::from(truetype::ASCENT - truetype::DESCENT),
        ),
        false => (LEFT, WIDTH, BOTTOM + HEIGHT, HEIGHT),
    };
    let corner = |x: u32, y: u32| {
        ((left + x as f32 * width / 16.0) as i16, (top - y as f32 * height / 16.0) as i16, true)
    };
    let mut contours = Vec::new();
    for (y, row) in (0..).zip(borrowed::wide(character).unwrap_or(WIDE_BOX)) {
        let (mut rest, mut x) = (u32::from(row) << 16, 0);
        while rest != 0 {
            let gap = rest.leading_zeros();
            let run = (rest << gap).leading_ones();
            let (from, to) = (x + gap, x + gap + run);
            contours.push(vec![
                corner(from, y),
                corner(to, y),
                corner(to, y + 1),
                corner(from, y + 1),
            ]);
            (rest, x) = (rest << (gap + run), to);
        }
    }
    contours
}

fn outline(font: &FontVec, character: char) -> Option<Vec<Vec<Point>>> {
    // In private use, a font's glyphs are not the ones that the host's site has defined.
    let is_foreign = is_line(character) || matches!(character, '\u{E000}'..='\u{F8FF}');
    let glyph = Some(font.glyph_id(character)).filter(|glyph| glyph.0 != 0 && !is_foreign)?;
    let (em, curves) = (font.units_per_em()?, font.outline(glyph)?.curves);
    let margin = (1.0 - font.h_advance_unscaled(glyph) / em) / 2.0;
    let place = |at: ab_glyph::Point, is_on_curve| {
        let x = LEFT + (at.x / em + margin) * WIDTH;
        let y = BOTTOM + (at.y / em + BELOW_BASELINE) * HEIGHT;
        (x.clamp(-8000.0, 8000.0) as i16, y.clamp(-8000.0, 8000.0) as i16, is_on_curve)
    };
    let (mut contours, mut pen) = (Vec::<Vec<Point>>::new(), None);
    for curve in curves.iter().take(4000) {
        let (start, controls, end) = match *curve {
            OutlineCurve::Line(start, end) => (start, Vec::new(), end),
            OutlineCurve::Quad(start, control, end) => (start, vec![control], end),
            // Two quadratic curves follow a cubic one closely enough for print.
            OutlineCurve::Cubic(start, first, second, end) => {
                (start, vec![towards(start, first), towards(end, second)], end)
            }
        };
        if pen.replace(end) != Some(start) {
            contours.push(vec![place(start, true)]);
        }
        let points = controls.into_iter().map(|control| place(control, false));
        contours.last_mut()?.extend(points.chain([place(end, true)]));
    }
    Some(contours)
}

/// Three quarters of the way.
fn towards(from: ab_glyph::Point, to: ab_glyph::Point) -> ab_glyph::Point {
    ab_glyph::point(from.x + 0.75 * (to.x - from.x), from.y + 0.75 * (to.y - from.y))
}

#[cfg(test)]
mod tests {
    use ab_glyph::{FontRef, GlyphId};

    use super::*;
    use crate::render::typeface;

    #[test]
    fn a_glyph_of_dots_advances_two_positions_and_stays_within_them() {
        let file = font(&['漢', '한', '\u{E000}'], Face::DotMatrix);
        let font = FontRef::try_from_slice(&file).unwrap();
        for glyph in (1..=3).map(GlyphId) {
            let bounds = font.outline(glyph).unwrap().bounds;
            assert_eq!(font.h_advance_unscaled(glyph), 2466.0);
            assert!(bounds.min.x > 0.0 && bounds.max.x < 2466.0 && bounds.width() > 1500.0);
        }
        assert!(has_glyph('漢', Face::DotMatrix) && !has_glyph('\u{E000}', Face::Outline));
    }

    #[test]
    fn an_outline_keeps_its_contours_and_stands_in_the_middle() {
        let source = FontVec::try_from_vec(typeface::outline_font().to_vec()).unwrap();
        let contours = outline(&source, 'O').unwrap();
        let xs = contours[0].iter().chain(&contours[1]).map(|point| point.0);
        assert_eq!(contours.len(), 2);
        assert!((xs.clone().min().unwrap() + xs.max().unwrap() - 2 * ADVANCE).abs() < 20);
    }
}
