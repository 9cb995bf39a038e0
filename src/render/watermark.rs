//! A watermark as outlines across a sheet. It is no text, so it stays out of searches and copies.

use ab_glyph::{Font, FontRef, GlyphId, OutlineCurve, Point, point};

use super::print::Type;
use super::sheet::Face;
use super::{typeface, wide_face};

/// How much of the paper's light it takes.
pub const OPACITY: f32 = 0.13;
pub const MOST_CHARACTERS: usize = 60;
const UNITS_AN_EM: f32 = 2048.0;
/// Half the height of a capital, in ems.
const MIDDLE: f32 = 0.365;

/// Closed curves along the sheet's rising diagonal, in points from its top left.
pub fn curves(text: &str, (width, height): (f32, f32)) -> Vec<OutlineCurve> {
    let characters: Vec<_> = text.trim().chars().take(MOST_CHARACTERS).collect();
    let is_wide = |character: char| !typeface::has_glyph(character);
    let wide: Vec<char> = characters.iter().copied().filter(|&each| is_wide(each)).collect();
    let (dot_font, wide_font) =
        (typeface::dot_font(&characters), wide_face::font(&wide, Face::Outline));
    let fonts = [typeface::outline_font(), &dot_font, &wide_font].map(FontRef::try_from_slice);
    let [Ok(outline), Ok(dots), Ok(doubles)] = fonts else { return Vec::new() };

    let length = (characters.len() + wide.len()) as f32 * Type::ADVANCE;
    let diagonal = width.hypot(height);
    let em = (0.68 * diagonal / length).min(width.min(height) / 4.0);
    let (cosine, sine) = (width / diagonal, height / diagonal);
    let (mut curves, mut wide_before) = (Vec::new(), 0);
    for (index, &character) in characters.iter().enumerate() {
        let position = index + wide_before;
        let shape = match typeface::face_for(character, Face::Outline) {
            _ if is_wide(character) => {
                wide_before += 1;
                doubles.outline(GlyphId(wide_before as u16))
            }
            Face::Outline => {
                outline.outline(GlyphId(typeface::outline_glyph(character).unwrap_or(0)))
            }
            Face::DotMatrix => dots.outline(GlyphId(index as u16 + 1)),
        };
        let place = |at: Point| {
            let along = (at.x / UNITS_AN_EM + position as f32 * Type::ADVANCE - length / 2.0) * em;
            let up = (at.y / UNITS_AN_EM - MIDDLE) * em;
            point(
                width / 2.0 + along * cosine - up * sine,
                height / 2.0 - along * sine - up * cosine,
            )
        };
        curves
            .extend(shape.iter().flat_map(|shape| &shape.curves).map(|curve| moved(curve, place)));
    }
    curves
}

pub fn moved(curve: &OutlineCurve, to: impl Fn(Point) -> Point) -> OutlineCurve {
    match *curve {
        OutlineCurve::Line(a, b) => OutlineCurve::Line(to(a), to(b)),
        OutlineCurve::Quad(a, b, c) => OutlineCurve::Quad(to(a), to(b), to(c)),
        OutlineCurve::Cubic(a, b, c, d) => OutlineCurve::Cubic(to(a), to(b), to(c), to(d)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn kanji_have_shapes_of_their_own() {
        let drawn = |text| format!("{:?}", curves(text, (600.0, 800.0)));
        assert_ne!(drawn("社外秘"), drawn("複写用"));
    }
}
