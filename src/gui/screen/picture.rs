//! Shows the raster at any size without blur or uneven strokes.
//!
//! Every pixel takes the colour of the dots that it covers, in proportion, so only a pixel on the
//! edge between two dots is ever a blend. The texture has a texel for each pixel, and only the parts
//! whose dots have changed are made again.

use std::ops::Range;

use egui::{Align2, Color32, ColorImage, FontId, Rect, TextureHandle, TextureOptions, Ui, pos2};

use super::Placement;
use super::sharp::SharpPicture;
use crate::device::display::Screen;
use crate::gui::theme;
use crate::render::palette::Palette;
use crate::render::print::Type;
use crate::render::raster::{Grid, Look, Pixel, Raster};
use crate::render::status_area::Indicator;
use crate::render::typeface;

/// How a line of dots falls on a line of pixels, across or down.
#[derive(Clone, Copy)]
struct Axis {
    dots: usize,
    pixels: usize,
}

impl Axis {
    fn dots_under(self, pixel: usize) -> Range<usize> {
        pixel * self.dots / self.pixels..((pixel + 1) * self.dots).div_ceil(self.pixels)
    }

    fn pixels_over(self, dots: Range<usize>) -> Range<usize> {
        dots.start * self.pixels / self.dots..(dots.end * self.pixels).div_ceil(self.dots)
    }

    /// How much of the pixel the dot covers.
    fn share(self, pixel: usize, dot: usize) -> f32 {
        let end = ((pixel + 1) * self.dots).min((dot + 1) * self.pixels);
        (end - (pixel * self.dots).max(dot * self.pixels)) as f32 / self.dots as f32
    }
}

/// Mixes light rather than code values, so that a stroke is as bright wherever it falls.
fn blend(dots: &[Pixel], [across, down]: [Axis; 2], x: usize, y: usize) -> Color32 {
    let mut light = [0.0; 4];
    for row in down.dots_under(y) {
        for column in across.dots_under(x) {
            let share = down.share(y, row) * across.share(x, column);
            for (sum, level) in light.iter_mut().zip(dots[row * across.dots + column]) {
                *sum += share * f32::from(level).powi(2);
            }
        }
    }
    let [red, green, blue, _] = light.map(|sum| (sum.sqrt() + 0.5) as u8);
    // A dot is either opaque, or clear and black.
    Color32::from_rgba_premultiplied(red, green, blue, (light[3] / 255.0 + 0.5) as u8)
}

/// These columns and rows of pixels.
fn stretch(dots: &[Pixel], axes: [Axis; 2], [xs, ys]: [Range<usize>; 2]) -> ColorImage {
    let [across, down] = axes;
    let columns: Vec<_> = xs.clone().map(|x| (x, across.dots_under(x))).collect();
    let (mut out, mut rows_above) = (Vec::with_capacity(xs.len() * ys.len()), 0..0);
    for y in ys.clone() {
        let rows = down.dots_under(y);
        if rows.len() == 1 && rows == rows_above {
            out.extend_from_within(out.len() - xs.len()..);
            continue;
        }
        let lines = Vec::from_iter(rows.clone().map(|row| &dots[row * across.dots..]));
        out.extend(columns.iter().map(|(x, under)| {
            let first = lines[0][under.start];
            match lines.iter().all(|line| line[under.clone()].iter().all(|&dot| dot == first)) {
                true => Color32::from_rgba_premultiplied(first[0], first[1], first[2], first[3]),
                false => blend(dots, axes, *x, y),
            }
        }));
        rows_above = rows;
    }
    ColorImage::new([xs.len(), ys.len()], out)
}

/// Brings these rows of `shown` up to date. Returns the columns and rows of each band that changed.
fn catch_up(
    shown: &mut [Pixel],
    dots: &[Pixel],
    width: usize,
    rows: Range<usize>,
) -> Vec<[Range<usize>; 2]> {
    let mut bands: Vec<[Range<usize>; 2]> = Vec::new();
    for y in rows {
        let (old, new) = (&mut shown[y * width..][..width], &dots[y * width..][..width]);
        if old == new {
            continue;
        }
        let differs = |x: &usize| old[*x] != new[*x];
        let (left, last) = ((0..width).find(differs), (0..width).rfind(differs));
        let (left, right) = (left.unwrap_or(0), last.map_or(width, |x| x + 1));
        old.copy_from_slice(new);
        match bands.last_mut() {
            Some([xs, ys]) if ys.end == y => {
                (*xs, ys.end) = (xs.start.min(left)..xs.end.max(right), y + 1)
            }
            _ => bands.push([left..right, y..y + 1]),
        }
    }
    bands
}

/// Lines and blocks stay in dots, since they must meet their neighbours.
pub fn has_outline(c: char) -> bool {
    !matches!(c, '\u{239B}'..='\u{25FF}' | '\u{E000}'..) && typeface::outline_glyph(c).is_some()
}

#[derive(Default)]
pub struct Picture {
    raster: Raster,
    sharp: Option<SharpPicture>,
    texture: Option<TextureHandle>,
    /// The dots that the texture was made from, and their number across and down.
    shown: (Vec<Pixel>, [usize; 2]),
}

impl Picture {
    pub fn has_blinking_text(&self) -> bool {
        self.raster.has_blinking_text()
    }

    /// Returns whether the picture is sharp. One that would take too long stays in dots.
    fn draw_sharp(&mut self, screen: &Screen, axes: [Axis; 2], is_wanted: bool) -> bool {
        let dots = Grid::picture_area(screen);
        let area = std::array::from_fn(|n| dots[n] * axes[n % 2].pixels / axes[n % 2].dots);
        let picture = screen.picture().filter(|_| is_wanted);
        match picture.and_then(|picture| Some((picture, SharpPicture::samples(picture, area)?))) {
            Some((picture, samples)) => {
                if self.sharp.get_or_insert_default().draw(picture, area, samples) {
                    self.texture = None;
                }
            }
            None => self.sharp = None,
        }
        self.sharp.is_some()
    }

    fn texture(
        &mut self,
        ui: &Ui,
        axes: [Axis; 2],
        changed: Range<usize>,
        palette: &Palette,
    ) -> egui::TextureId {
        let (dimensions, size) = (axes.map(|axis| axis.dots), axes.map(|axis| axis.pixels));
        let dots = self.raster.pixels();
        let image = |part: [Range<usize>; 2]| {
            let mut image = stretch(dots, axes, part.clone());
            self.sharp
                .iter()
                .for_each(|sharp| sharp.show_through(&mut image, part.clone(), palette));
            image
        };
        match &mut self.texture {
            Some(texture) if texture.size() == size && self.shown.1 == dimensions => {
                for [xs, ys] in catch_up(&mut self.shown.0, dots, dimensions[0], changed) {
                    let part = [axes[0].pixels_over(xs), axes[1].pixels_over(ys)];
                    let corner = [part[0].start, part[1].start];
                    texture.set_partial(corner, image(part), TextureOptions::LINEAR);
                }
                texture.id()
            }
            texture => {
                self.shown = (dots.to_vec(), dimensions);
                let image = image(size.map(|side| 0..side));
                texture.insert(ui.ctx().load_texture("screen", image, TextureOptions::LINEAR)).id()
            }
        }
    }

    pub fn paint(
        &mut self,
        ui: &Ui,
        placement: &Placement,
        screen: &Screen,
        indicators: &[Indicator],
        look: &Look,
    ) {
        let (dimensions, largest) =
            (placement.grid.dimensions(), ui.input(|input| input.max_texture_side));
        let size = placement.pixels().map(|side| side.clamp(1, largest));
        let axes = [0, 1].map(|axis| Axis { dots: dimensions[axis], pixels: size[axis] });
        let sharp_picture = self.draw_sharp(screen, axes, look.sharp_picture);
        let changed = self.raster.draw(screen, indicators, &Look { sharp_picture, ..*look });
        let whole = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
        let texture = self.texture(ui, axes, changed, &look.palette);
        ui.painter().image(texture, placement.rect, whole, Color32::WHITE);

        let cell = placement.cell(0).size();
        let font = FontId::monospace((cell.x / Type::ADVANCE).min(cell.y / Type::DEPTH));
        for (index, c, ink) in self.raster.outline_characters() {
            ui.painter().text(
                placement.cell(index).center(),
                Align2::CENTER_CENTER,
                c,
                font.clone(),
                theme::color(ink),
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const BLACK: Pixel = [0, 0, 0, 255];
    const RED: Pixel = [200, 0, 0, 255];

    fn stretched(dots: &[Pixel], pixels: usize) -> Vec<u8> {
        let axes = [Axis { dots: dots.len(), pixels }, Axis { dots: 1, pixels: 1 }];
        stretch(dots, axes, [0..pixels, 0..1]).pixels.iter().map(Color32::r).collect()
    }

    #[test]
    fn only_a_pixel_on_the_edge_of_a_dot_is_shared() {
        assert_eq!(stretched(&[RED, BLACK], 4), [200, 200, 0, 0]);
        assert_eq!(stretched(&[RED, BLACK], 3), [200, 141, 0]);
    }

    #[test]
    fn no_dot_vanishes_from_a_picture_with_fewer_pixels_than_dots() {
        assert_eq!(stretched(&[BLACK, BLACK, BLACK, RED], 1), [100]);
    }

    #[test]
    fn changes_far_apart_are_made_apart() {
        let (mut shown, mut dots) = ([BLACK; 20], [BLACK; 20]);
        (dots[1], dots[6], dots[19]) = (RED, RED, RED);
        assert_eq!(catch_up(&mut shown, &dots, 4, 0..5), [[1..3, 0..2], [3..4, 4..5]]);
        assert_eq!(shown, dots);
    }
}
