//! Edits a profile: a saved one, or the current session's.

use egui::{DragValue, Ui};

use super::advanced_page::advanced_page;
use super::line_pages::LinePages;
use super::logon_page::LogonPage;
use super::typewriter_page::TypewriterPage;
use super::{Dialog, Flow};
use crate::config::pins::Pins;
use crate::config::profile::Profile;
use crate::config::session_file::Import;
use crate::device::display::{Model, Switches};
use crate::device::keyboards::Keyboard;
use crate::gui::keyring::Account;
use crate::gui::printer::settings_editor;
use crate::gui::request::{Request, Requests};
use crate::gui::settings::{Change, Settings};
use crate::gui::tab::Tab;
use crate::gui::widgets::{self, choice_row, form, text_row};
use crate::protocol::codepage::CodePage;

const PAGES: [&str; 7] = ["Host", "Keyboard", "TLS", "Route", "Advanced", "Printer", "Logon"];
const PAGE_HEIGHT: f32 = 372.0;

pub struct ProfileEditor {
    profile: Profile,
    /// The name that it is saved under, if it is.
    saved_as: String,
    /// The current tab's settings, if it is those that are being edited.
    live: Option<Profile>,
    /// Its session has a line, which Enter must not drop.
    is_connected: bool,
    /// As it was before this edit.
    opened: Profile,
    logon: LogonPage,
    page: usize,
    model: Model,
    size: String,
    line: LinePages,
    typewriter: TypewriterPage,
    remark: String,
    error: String,
    deleting: bool,
}

impl ProfileEditor {
    fn new(mut profile: Profile, saved_as: String) -> Self {
        Self {
            opened: profile.clone(),
            model: profile.model.without_size(),
            size: profile.model.custom_size_text(),
            typewriter: TypewriterPage::new(&profile.typewriter),
            line: LinePages::new(&mut profile),
            profile,
            saved_as,
            live: None,
            is_connected: false,
            logon: LogonPage::default(),
            page: 0,
            remark: String::new(),
            error: String::new(),
            deleting: false,
        }
    }

    pub fn for_saved(profile: Profile) -> Self {
        let name = profile.name.clone();
        Self::new(profile, name)
    }

    pub fn for_session(tab: &Tab, settings: &Settings) -> Self {
        let live = tab.view.endpoint.is_some().then(|| tab.view.profile.clone());
        let typed = || tab.connect_form.typed_profile(&tab.view.profile, settings);
        let mut profile = live.clone().unwrap_or_else(typed);
        let saved_as = settings.profiles.find(&profile.name).map(|saved| saved.name.clone());
        if saved_as.is_none() {
            profile.name.clear();
        }
        Self {
            live,
            is_connected: tab.is_connected(),
            ..Self::new(profile, saved_as.unwrap_or_default())
        }
    }

    pub fn for_import(Import { profile, ignored, warnings }: Import) -> Self {
        let lost: Vec<String> = ignored.into_iter().chain(warnings).collect();
        let remark = if lost.is_empty() {
            String::new()
        } else {
            format!("Not imported: {}.", lost.join(", "))
        };
        Self { remark, ..Self::new(profile, String::new()) }
    }

    fn host_page(&mut self, ui: &mut Ui) {
        let profile = &mut self.profile;
        form(ui, "host", |ui| {
            let name =
                text_row(ui, "Profile name", &mut profile.name, "Give one to keep these settings");
            widgets::focus_by_default(&name);
            text_row(ui, "Host and port", &mut profile.host, "mainframe.example:23");
            text_row(ui, "LU", &mut profile.lu, "Any; or names between commas");
            choice_row(
                ui,
                "Model",
                &mut self.model,
                Model::all().chain([Model::TYPEWRITER]),
                |model| format!("{model}   {}", model.description()),
            );
            text_row(
                ui,
                "Custom size",
                &mut self.size,
                "The model's; or columns x rows, like 160x62",
            );
            text_row(ui, "Terminal name", &mut profile.terminal_name, &self.model.terminal_name());
            choice_row(ui, "Code page", &mut profile.code_page, CodePage::all(), |page| {
                format!("{page}   {}", page.description())
            });
            let label = ui.label("Keep alive");
            ui.horizontal(|ui| {
                let seconds = DragValue::new(&mut profile.keep_alive_seconds).range(0..=3600);
                ui.add(seconds).labelled_by(label.id);
                ui.weak("seconds between signs of life; 0 sends none");
            });
            ui.end_row();
            ui.label("");
            ui.checkbox(&mut profile.reconnect, "Reconnect when the line is lost");
            ui.end_row();
        });
    }

    fn keyboard_page(&mut self, ui: &mut Ui) {
        form(ui, "keyboard", |ui| {
            choice_row(ui, "Layout", &mut self.profile.keyboard, Keyboard::ALL, |kind| {
                kind.name().into()
            })
        });
        let Switches {
            type_ahead,
            delete_within_row,
            numeric_lock,
            blank_fill,
            underscore_blank_fill,
            s3270_editing: _,
            older_s3270: _,
            errors_need_reset,
            errors_lock,
            always_insert,
            mono_case,
            four_colors,
        } = &mut self.profile.switches;
        ui.checkbox(type_ahead, "Queue keys while the host has the keyboard");
        ui.checkbox(errors_lock, "A slip, such as typing in a protected field, locks the keyboard");
        ui.checkbox(errors_need_reset, "Only Reset unlocks it, and not a cursor key");
        ui.checkbox(numeric_lock, "Numeric fields take only numbers, unless Shift is held");
        ui.checkbox(blank_fill, "Blank fill: trailing blanks make room for an insertion");
        if *blank_fill {
            ui.checkbox(underscore_blank_fill, "So do trailing underscores");
        }
        ui.checkbox(delete_within_row, "Delete shifts only its own row of a field");
        ui.checkbox(always_insert, "Stay in insert mode");
        ui.checkbox(mono_case, "Show upper case only");
        ui.checkbox(four_colors, "Base colour: red and blue as well as green and white");
    }

    fn finished_profile(&self, settings: &Settings) -> Result<Profile, String> {
        let mut profile = self.profile.clone();
        (profile.name, profile.host) = (profile.name.trim().into(), profile.host.trim().into());
        profile.address().map_err(|error| error.to_string())?;
        let taken =
            settings.profiles.find(&profile.name).filter(|other| other.name != self.saved_as);
        if let Some(other) = taken {
            return Err(format!("There is a profile called {} already", other.name));
        }
        let size = self.size.trim();
        profile.model = if size.is_empty() {
            self.model
        } else {
            self.model.with_size(size).map_err(|error| error.to_string())?
        };
        self.line.finish(&mut profile)?;
        if self.model.is_typewriter() {
            self.typewriter.finish(&mut profile.typewriter)?;
        }
        Ok(profile.without_url_passwords())
    }

    fn accept(
        &self,
        settings: &Settings,
        requests: &mut Requests,
        connect: bool,
    ) -> Result<(), String> {
        let profile = self.finished_profile(settings)?;
        if profile.name.is_empty() && !connect && self.live.is_none() {
            return Err("A profile needs a name".into());
        }
        if connect {
            settings.endpoint(&profile)?;
        }
        let warning =
            "Another window has changed this profile. Do that again to replace its changes.";
        if settings.is_outdated(&self.opened) && self.error != warning {
            return Err(warning.into());
        }
        let disused =
            Account::of(&self.opened).filter(|old| Account::of(&profile).as_ref() != Some(old));
        requests.extend(disused.map(Request::ForgetSecrets));
        if !profile.name.is_empty() {
            let (old_name, new) = (self.saved_as.clone(), Some(Box::new(profile.clone())));
            requests.push(Change::Profile { old_name, new }.into());
        }
        if connect {
            requests.push(Request::Connect(Box::new(profile)));
        } else if let Some(live) = &self.live {
            let line =
                |p: &Profile| (p.endpoint(&Pins::default()), p.model, p.terminal_name.clone());
            if line(&profile) != line(live) {
                let news = "The host, LU, model, TLS and route take effect when you reconnect";
                requests.push(Request::Tell(news.into()));
            }
            requests.push(Request::ApplyProfile(Box::new(profile)));
        }
        Ok(())
    }

    fn buttons(
        &mut self,
        ui: &mut Ui,
        entered: bool,
        settings: &Settings,
        requests: &mut Requests,
    ) -> Flow {
        let [primary, secondary] = if self.is_connected {
            [("Apply", false), ("Reconnect", true)]
        } else if self.live.is_some() {
            [("Connect", true), ("Apply", false)]
        } else {
            [("Connect", true), ("Save", false)]
        };
        let first = (widgets::primary_button(ui, primary.0, true).clicked() || entered)
            .then_some(primary.1);
        let second = widgets::button(ui, secondary.0).clicked().then_some(secondary.1);
        if widgets::button(ui, "Cancel").clicked() {
            return Flow::Close;
        }
        let delete = ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), |ui| {
            !self.saved_as.is_empty()
                && widgets::button(ui, if self.deleting { "Really Delete" } else { "Delete" })
                    .clicked()
        });
        if delete.inner && std::mem::replace(&mut self.deleting, true) {
            requests.push(Change::Profile { old_name: self.saved_as.clone(), new: None }.into());
            requests.extend(Account::of(&self.opened).map(Request::ForgetSecrets));
            return Flow::Close;
        }
        match first.or(second).map(|connect| self.accept(settings, requests, connect)) {
            Some(Ok(())) => return Flow::Close,
            Some(Err(cause)) => self.error = cause,
            None => {}
        }
        Flow::Stay
    }
}

impl Dialog for ProfileEditor {
    fn title(&self) -> &'static str {
        "Session Settings"
    }

    fn width(&self) -> f32 {
        560.0
    }

    fn show(&mut self, ui: &mut Ui, settings: &Settings, requests: &mut Requests) -> Flow {
        let entered = widgets::entered_in_a_field(ui);
        ui.horizontal(|ui| {
            for (index, name) in PAGES.into_iter().enumerate() {
                let name = if index == 1 && self.model.is_typewriter() { "3767" } else { name };
                ui.selectable_value(&mut self.page, index, name);
            }
        });
        ui.separator();
        let page = egui::ScrollArea::vertical()
            .id_salt(self.page)
            .max_height(PAGE_HEIGHT)
            .min_scrolled_height(PAGE_HEIGHT);
        page.auto_shrink(false).show(ui, |ui| match self.page {
            0 => self.host_page(ui),
            1 if self.model.is_typewriter() => self.typewriter.show(ui, &mut self.profile),
            1 => self.keyboard_page(ui),
            2 => self.line.tls_page(ui, &mut self.profile, settings, requests),
            3 => self.line.route_page(ui, &mut self.profile),
            4 => advanced_page(ui, &mut self.profile),
            5 => settings_editor(ui, &mut self.profile.printer),
            _ => self.logon.show(ui, &mut self.profile, settings, requests),
        });
        if !self.remark.is_empty() {
            widgets::note(ui, &self.remark);
        }
        widgets::error(ui, &self.error);
        widgets::footer(ui, |ui| self.buttons(ui, entered, settings, requests))
    }
}
