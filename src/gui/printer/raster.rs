//! Draws a page as a picture, from the same measures and the same fonts as its PDF.

use std::collections::{BTreeSet, HashMap};

use ab_glyph::{
    Font, FontRef, GlyphId, Outline, OutlinedGlyph, PxScale, PxScaleFactor, Rect, point,
};
use egui::{Color32, ColorImage};

use super::underlay::Underlay;
use crate::device::printer::{Cell, Drawing, Line, Page};
use crate::protocol::codepage::mixed::SECOND_HALF;
use crate::render::drawing::Planes;
use crate::render::print::{self, Type};
use crate::render::sheet::{Area, Face, Marking, Rgb, Sheet, Stationery};
use crate::render::{typeface, watermark, wide_face};

/// A glyph is drawn once for each of this many places within a pixel.
const PHASES: f32 = 4.0;

/// What a page is printed on.
#[derive(Default)]
pub struct Blank<'a> {
    pub stationery: Stationery,
    pub underlay: Option<&'a Underlay>,
    pub watermark: &'a str,
}

/// The picture is `width` pixels wide, unless that would make a side longer than `longest_side`.
pub fn draw(page: &Page, blank: &Blank<'_>, width: f32, longest_side: f32) -> ColorImage {
    let stationery = &blank.stationery;
    let sheet = stationery.sheet(page);
    let zoom = (width / sheet.size.0).min(longest_side / sheet.size.0.max(sheet.size.1));
    let size = [sheet.size.0, sheet.size.1].map(|side| ((side * zoom) as usize).max(1));
    let mut canvas = Canvas { image: ColorImage::filled(size, Color32::WHITE), zoom };
    for (marking, color) in stationery.markings(&sheet) {
        match marking {
            Marking::Block(area) => canvas.fill(area, color, |_, _| true),
            Marking::Disc(area) => canvas.fill(area, color, |x, y| x.hypot(y) <= 0.5),
        }
    }
    if let Some(underlay) = blank.underlay {
        canvas.picture(stationery.preprint_area(&sheet, underlay.size), underlay);
    }
    canvas.watermark(blank.watermark, &sheet);
    page.drawing.iter().for_each(|drawing| canvas.drawing(drawing, &sheet));
    for line in &page.lines {
        print::blocks(line, |area, ink| {
            canvas.fill(on_sheet(&sheet, area), print::ink_color(ink), |_, _| true)
        });
    }
    let characters: BTreeSet<_> =
        page.lines.iter().flat_map(glyphs).map(|(_, glyph)| glyph).collect();
    let chosen = |wanted: &dyn Fn(Glyph) -> bool| -> Vec<char> {
        let all = characters.iter().copied().filter(|&glyph| wanted(glyph));
        all.map(|(character, _)| character).take(u8::MAX as usize * 64).collect()
    };
    let is_dotted = |each| typeface::face_for(each, stationery.face) == Face::DotMatrix;
    let dotted = chosen(&|(each, is_double)| !is_double && is_dotted(each));
    let doubled = chosen(&|(_, is_double)| is_double);
    let (dot_font, double_font) =
        (typeface::dot_font(&dotted), wide_face::font(&doubled, stationery.face));
    if let [Ok(outline), Ok(dots), Ok(double)] =
        [typeface::outline_font(), &dot_font, &double_font].map(FontRef::try_from_slice)
    {
        let made = [(dots, dotted), (double, doubled)];
        let mut text = Text { outline, made, stamps: HashMap::new() };
        page.lines.iter().for_each(|line| text.line(&mut canvas, &sheet, line));
    }
    canvas.image
}

/// A character, and whether it is double-byte.
type Glyph = (char, bool);

/// Each with the column that it is drawn from. A mark is drawn from the end of its letter.
fn glyphs(line: &Line) -> impl Iterator<Item = (usize, Glyph)> {
    let inked = line
        .cells
        .iter()
        .enumerate()
        .filter(|(_, cell)| !matches!(cell.character, ' ' | SECOND_HALF));
    inked.map(|(column, cell)| {
        let width = Cell::width(&line.cells[column..]);
        (column + usize::from(width == 0), (cell.character, width != 1))
    })
}

pub fn on_sheet(sheet: &Sheet, area: Area) -> Area {
    Area {
        left: sheet.origin.0 + area.left * sheet.scale.0,
        top: sheet.origin.1 + area.top * sheet.scale.1,
        width: area.width * sheet.scale.0,
        height: area.height * sheet.scale.1,
    }
}

struct Canvas {
    image: ColorImage,
    /// Pixels a point.
    zoom: f32,
}

impl Canvas {
    /// `inside` is asked about each pixel, placed from -0.5 to 0.5 across and down the area.
    fn fill(&mut self, area: Area, color: Rgb, inside: impl Fn(f32, f32) -> bool) {
        let pixels = |from: f32, length: f32| {
            let (first, end) =
                ((from * self.zoom).round() as i32, ((from + length) * self.zoom).round() as i32);
            let count = (end - first).max(1);
            (0..count).map(move |n| (first + n, (n as f32 + 0.5) / count as f32 - 0.5))
        };
        let (columns, rows) = (pixels(area.left, area.width), pixels(area.top, area.height));
        for (y, down) in rows {
            for (x, _) in columns.clone().filter(|&(_, across)| inside(across, down)) {
                self.blend(x, y, color, 1.0);
            }
        }
    }

    fn picture(&mut self, area: Area, underlay: &Underlay) {
        let [left, top, width, height] = [area.left, area.top, area.width, area.height]
            .map(|length| (length * self.zoom).round() as i32);
        for (x, y) in (0..height).flat_map(|y| (0..width).map(move |x| (x, y))) {
            let (across, down) =
                ((x as f32 + 0.5) / width as f32, (y as f32 + 0.5) / height as f32);
            if let Some(color) = underlay.color(across, down) {
                self.blend(left + x, top + y, color, 1.0);
            }
        }
    }

    fn drawing(&mut self, Drawing { picture, area }: &Drawing, sheet: &Sheet) {
        let area =
            on_sheet(sheet, Area { left: area[0], top: area[1], width: area[2], height: area[3] });
        let [left, top, width, height] = [area.left, area.top, area.width, area.height]
            .map(|length| (length * self.zoom).round() as usize);
        let (mut planes, size) =
            (Planes::default(), [width.min(self.image.width()), height.min(self.image.height())]);
        planes.draw(
            picture,
            size,
            size[1] > picture.size()[1] && Planes::can_be_sharp(picture, size),
        );
        for y in 0..size[1] {
            for (x, &lit) in planes.row(y).iter().enumerate().filter(|&(_, &lit)| lit != 0) {
                self.blend((left + x) as i32, (top + y) as i32, print::planes_color(lit), 1.0);
            }
        }
    }

    fn watermark(&mut self, text: &str, sheet: &Sheet) {
        if text.is_empty() {
            return;
        }
        // As one glyph the size of the sheet. A font's y grows up.
        let curves = watermark::curves(text, sheet.size);
        let curves = curves.iter().map(|curve| watermark::moved(curve, |at| point(at.x, -at.y)));
        let bounds = Rect { min: point(0.0, 0.0), max: point(sheet.size.0, -sheet.size.1) };
        let zoom = PxScaleFactor { horizontal: self.zoom, vertical: self.zoom };
        let outline = Outline { bounds, curves: curves.collect() };
        OutlinedGlyph::new(GlyphId(0).with_scale(1.0), outline, zoom).draw(|x, y, coverage| {
            if coverage > 0.01 {
                self.blend(x as i32, y as i32, [0; 3], coverage.min(1.0) * watermark::OPACITY);
            }
        });
    }

    fn blend(&mut self, x: i32, y: i32, [red, green, blue]: Rgb, coverage: f32) {
        let [width, height] = self.image.size;
        if let (Ok(x), Ok(y)) = (usize::try_from(x), usize::try_from(y))
            && x < width
            && y < height
        {
            let (pixel, ink) = (&mut self.image[(x, y)], Color32::from_rgb(red, green, blue));
            *pixel = if coverage >= 1.0 { ink } else { pixel.lerp_to_gamma(ink, coverage) };
        }
    }
}

/// A glyph's pixels, from its origin, each with its coverage.
type Stamp = Vec<(i32, i32, f32)>;

struct Text<'a> {
    outline: FontRef<'a>,
    /// The dot font and the double-byte one, each with its characters in order.
    made: [(FontRef<'a>, Vec<char>); 2],
    /// By character, phase, pitch and line height.
    stamps: HashMap<(Glyph, u8, u8, u8), Stamp>,
}

impl Text<'_> {
    fn line(&mut self, canvas: &mut Canvas, sheet: &Sheet, line: &Line) {
        let (metrics, zoom) = (Type::of(line), canvas.zoom);
        let pixels = |em: f32, scale: f32| em * scale * zoom * Type::DEPTH;
        let scale = PxScale {
            x: pixels(metrics.em.0, sheet.scale.0),
            y: pixels(metrics.em.1, sheet.scale.1),
        };
        let baseline = ((sheet.origin.1 + (line.top as f32 + metrics.baseline) * sheet.scale.1)
            * zoom)
            .round() as i32;
        for (column, glyph) in glyphs(line) {
            let cell = line.cells[column - usize::from(glyph.0 == Cell::KANA_MARK)];
            let strikes: &[f32] =
                if cell.style.bold { &[-Type::BOLD / 2.0, Type::BOLD / 2.0] } else { &[0.0] };
            for shift in strikes {
                let left = (sheet.origin.0
                    + (column as f32 * line.cell_width() + shift) * sheet.scale.0)
                    * zoom;
                let phase = (left.fract() * PHASES) as u8;
                let key = (glyph, phase, line.pitch, line.height);
                if !self.stamps.contains_key(&key) {
                    self.stamps.insert(key, self.stamp(glyph, scale, f32::from(phase) / PHASES));
                }
                for &(x, y, coverage) in &self.stamps[&key] {
                    canvas.blend(
                        left as i32 + x,
                        baseline + y,
                        print::text_color(cell.style),
                        coverage,
                    );
                }
            }
        }
    }

    fn stamp(&self, (character, is_double): Glyph, scale: PxScale, shift: f32) -> Stamp {
        let (made, characters) = &self.made[usize::from(is_double)];
        let (font, glyph) = match characters.binary_search(&character) {
            Ok(index) => (made, index as u16 + 1),
            Err(_) => (&self.outline, typeface::outline_glyph(character).unwrap_or(0)),
        };
        let mut stamp = Stamp::new();
        if let Some(shape) =
            font.outline_glyph(GlyphId(glyph).with_scale_and_position(scale, point(shift, 0.0)))
        {
            let corner = shape.px_bounds().min;
            shape.draw(|x, y, coverage| {
                if coverage > 0.01 {
                    stamp.push((corner.x as i32 + x as i32, corner.y as i32 + y as i32, coverage));
                }
            });
        }
        stamp
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::device::printer::Model;
    use crate::internals::paper;
    use crate::testing::bytes;

    #[test]
    fn a_character_inks_its_own_cell_in_its_own_color_in_either_face() {
        let pages = paper::scs_pages(Model::default(), &bytes("<15 2842f2>  H"));
        for face in [Face::Outline, Face::DotMatrix] {
            let stationery = Stationery { face, ..Stationery::default() };
            let image = draw(&pages[0], &Blank { stationery, ..Blank::default() }, 1071.0, 4096.0);
            let inked = image.pixels.iter().enumerate().filter(|(_, pixel)| pixel.g() < 160);
            let inked: Vec<_> = inked
                .map(|(at, pixel)| (at % image.width(), at / image.width(), pixel.r()))
                .collect();
            assert!(inked.len() > 10);
            assert!(
                inked.iter().all(|&(x, y, red)| (74..83).contains(&x)
                    && (30..42).contains(&y)
                    && red > 200)
            );
        }
    }
}
