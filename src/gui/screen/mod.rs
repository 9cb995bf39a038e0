//! The display in the window: its picture, what is marked on it, and what the mouse does there.

mod access;
mod composition;
mod graphic_cursor;
mod hotspots;
mod hover;
mod picture;
mod placement;
mod pointer;
mod sharp;
mod wheel;

use std::time::Duration;

pub use access::{Lines, describe_lines};
use egui::{Id, Rect, Sense, Stroke, Ui};
pub use hover::Spot;
pub use picture::Picture;
pub use placement::{Fit, Placement};

use super::request::{Request, Requests};
use super::scene::Scene;
use super::theme;
use crate::config::preferences::Preferences;
use crate::device::display::Key;
use crate::device::display::status::PrinterIndicator;
use crate::render::raster::Look;
use crate::session::action::Action;

pub const MARGIN: f32 = 8.0;
const BLINK_SECONDS: f64 = 0.5;

pub fn look(preferences: &Preferences) -> Look {
    let outlines = preferences.smooth_face.then_some(picture::has_outline as fn(char) -> bool);
    Look {
        palette: preferences.palette,
        cursor: Some(preferences.cursor),
        blink_on: true,
        outlines,
        sharp_picture: preferences.sharp_pictures,
    }
}

/// Tints the cells, and leaves their text readable.
pub fn mark(ui: &Ui, cells: Rect, color: egui::Color32) {
    ui.painter().rect_filled(cells, 0, color.gamma_multiply(0.4));
}

pub fn id() -> Id {
    Id::unique("screen")
}

#[derive(Default)]
pub struct ScreenWidget {
    picture: Picture,
    /// The cursor as last drawn and when it came there, for it shows at once after a move.
    cursor_since: (u16, f64),
    wheel: wheel::Wheel,
    composition: composition::Composition,
}

impl ScreenWidget {
    /// `is_clear` while no dialog or menu is over it.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        scene: &Scene,
        is_clear: bool,
        requests: &mut Requests,
    ) -> Placement {
        let (area, preferences, tab) = (ui.max_rect(), &scene.settings.preferences, scene.tab());
        let (view, indicators) = (&tab.view, tab.view.indicators());
        let placement =
            Placement::new(&view.screen, area, ui.pixels_per_point(), Fit::of(preferences));

        let now = ui.input(|input| input.time);
        if preferences.cursor.blinks && self.cursor_since.0 != view.screen.cursor().0 {
            self.cursor_since = (view.screen.cursor().0, now);
        }
        let phase = (now - self.cursor_since.1) / BLINK_SECONDS;
        let mut look = Look { blink_on: (phase as u64).is_multiple_of(2), ..look(preferences) };
        look.cursor.take_if(|_| matches!(view.status.printer, Some(PrinterIndicator::Choosing(_))));
        self.picture.paint(ui, &placement, &view.screen, &indicators, &look);
        if preferences.cursor.blinks || self.picture.has_blinking_text() {
            // egui aims a frame early, which would find the phase unchanged.
            let left = (1.0 - phase.fract()) * BLINK_SECONDS
                + f64::from(ui.input(|input| input.predicted_dt));
            ui.ctx().request_repaint_after(Duration::from_secs_f64(left));
        }

        let (cursor, size) = (placement.cell(view.screen.cursor().index()), view.screen.size());
        for (row, columns) in tab.selection.iter().flat_map(|selection| selection.spans(size)) {
            mark(ui, placement.cells(row, columns), theme::color(preferences.palette.blue));
        }
        graphic_cursor::paint(
            ui,
            &placement,
            &view.screen,
            theme::color(preferences.palette.white),
        );
        if preferences.crosshair {
            let stroke =
                Stroke::new(1.0, theme::color(preferences.palette.white).gamma_multiply(0.45));
            ui.painter().hline(placement.rect.x_range(), cursor.bottom(), stroke);
            ui.painter().vline(
                cursor.left(),
                placement.rect.top()..=placement.cells(size.rows - 1, 0..1).bottom(),
                stroke,
            );
        }

        let wanted =
            access::describe(ui, id(), &placement, &view.screen, &view.status, &indicators);
        requests.extend(wanted.map(|at| Key::MoveCursor(at).into()));
        let response = ui.interact(area, id(), Sense::click_and_drag());
        ui.ctx().accesskit_node_builder(id(), |node| node.set_role(egui::Role::Terminal));
        let (code_page, buffer) = (view.screen.code_page(), view.screen.buffer());
        let takes_input_method = (code_page.is_katakana() || code_page.is_double_byte())
            && !view.layout().goes_by_position();
        if response.has_focus() && takes_input_method {
            let is_hidden = buffer.is_cursor_in_hidden_field();
            self.composition.show(ui, cursor, is_hidden, &preferences.palette);
        } else {
            self.composition = composition::Composition::default();
        }

        if is_clear {
            pointer::follow(ui, &response, &placement, &indicators, scene, requests);
            let turned =
                response.hovered().then(|| ui.input(|input| self.wheel.turn(input))).flatten();
            // A wheel that runs on while the host is busy must not queue pages up.
            let may_run = |actions: &&[Action]| {
                view.status.inhibit.is_none()
                    || actions.iter().all(|own| matches!(own, Action::Window(_)))
            };
            let actions = turned.and_then(|chord| scene.settings.bindings.actions(&chord));
            requests.extend(actions.filter(may_run).map(|all| Request::PerformAll(all.to_vec())));
        }
        placement
    }
}
