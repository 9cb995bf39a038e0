//! Set and Toggle: a profile's settings under x3270's names, and a script's own.

use super::dialect::{Dialect, visible};
use super::{Interpreter, Outcome};
use crate::config::profile::Profile;
use crate::config::x3270::{self, parse, parse_switch};
use crate::device::display::{Key, Model};
use crate::session::display::Station;

/// s3270's settings for its own screen, or that the host decides. A script may set them, to no effect.
const WITHOUT_EFFECT: [&str; 6] =
    ["lineMode", "lineWrap", "showTiming", "certFileType", "keyFileType", "overlayPaste"];

/// Settings that matter only as a line opens, which `-defer` keeps until there is none.
const DEFERRABLE: &str = "acceptHostname caDir caFile certFile chainFile extendedDataStream keyFile \
    keyPasswd model nvtMode olderTls oversize startTls termName verifyHostCert wrongTerminalName";

fn unknown(name: &str) -> String {
    format!("Set(): Unknown toggle name '{}'", visible(name))
}

/// Each setting is `name=value`, or a name and then its value.
fn pairs(arguments: &[String]) -> Outcome<Vec<(&str, &str)>> {
    let (mut words, mut pairs) = (arguments.iter().map(String::as_str), Vec::new());
    while let Some(first) = words.next() {
        let pair = first.split_once('=').or_else(|| Some((first, words.next()?)));
        pairs.push(pair.ok_or_else(|| format!("Set(): '{}' requires a value", visible(first)))?);
    }
    Ok(pairs)
}

fn check_size(model: Model) -> Outcome {
    let [size, least] = [model, model.without_size()].map(Model::alternate_size);
    match size.rows < least.rows || size.columns < least.columns {
        true => Err(format!(
            "Set(): oversize is smaller than the model's {}x{}",
            least.columns, least.rows
        )),
        false => Ok(()),
    }
}

impl Interpreter {
    fn profile_values(&self, profile: &Profile) -> Vec<(&'static str, String)> {
        let value = |(name, get, _): &(&'static str, x3270::Getter, _)| match *name {
            "model" => (*name, self.settings.dialect.model_name(profile.model)),
            _ => (*name, get(profile)),
        };
        x3270::SETTINGS.iter().map(value).collect()
    }

    fn values(&self) -> Vec<(&'static str, String)> {
        let mut values = self.session.read(|station| {
            let mut values = self.profile_values(station.profile());
            let switches = [
                ("aidWait", self.settings.aid_wait),
                ("insertMode", station.display.status().insert),
                ("screenTrace", self.screen_trace.is_some()),
                ("trace", station.trace().is_some()),
            ];
            values.extend(switches.map(|(name, on)| (name, on.to_string())));
            values
        });
        values.push(("dialect", self.settings.dialect.to_string()));
        values.sort();
        values
    }

    fn value(&self, name: &str) -> Outcome<String> {
        let found = self.values().into_iter().find(|(own, _)| own.eq_ignore_ascii_case(name));
        let idle =
            WITHOUT_EFFECT.iter().any(|own| own.eq_ignore_ascii_case(name)).then(|| "false".into());
        let found = found.map(|(_, value)| value).or_else(|| self.settings.transfer.setting(name));
        found.or(idle).ok_or_else(|| unknown(name))
    }

    /// `None` if there is no such setting.
    pub(super) fn assign(&mut self, name: &str, value: &str) -> Option<Outcome> {
        let on_or_off = || parse_switch(value).map(|on| [if on { "on" } else { "off" }.to_owned()]);
        Some(match name.to_ascii_lowercase().as_str() {
            "aidwait" => parse_switch(value).map(|on| self.settings.aid_wait = on),
            "dialect" => parse::<Dialect>(value).map(|dialect| {
                self.settings.dialect = dialect;
                let is_older = dialect == Dialect::V4_1;
                self.change_profile(|profile| {
                    (profile.quirks.color_name, profile.switches.older_s3270) =
                        (is_older, is_older);
                });
            }),
            "trace" => on_or_off().and_then(|arguments| self.trace(&arguments)),
            "screentrace" => on_or_off().and_then(|arguments| self.set_screen_trace(&arguments)),
            "insertmode" => parse_switch(value).and_then(|on| {
                let is_on = self.session.read(|terminal| terminal.display.status().insert);
                if on == is_on { Ok(()) } else { self.press(Key::ToggleInsert) }
            }),
            ft if ft.starts_with("ft") && ft != "ftbuffersize" => {
                self.settings.transfer.set(name, value)?
            }
            _ if WITHOUT_EFFECT.iter().any(|own| own.eq_ignore_ascii_case(name)) => Ok(()),
            _ => self.session.change(|terminal| {
                let mut profile = terminal.profile().clone();
                Some(x3270::set(&mut profile, name, value)?.and_then(|()| {
                    if terminal.is_connected() && profile.model != terminal.profile().model {
                        return Err("Cannot change model or oversize while connected".into());
                    }
                    terminal.set_profile(profile);
                    self.own_profile.iter_mut().for_each(|own| drop(x3270::set(own, name, value)));
                    Ok(())
                }))
            })?,
        })
    }

    fn change_profile(&mut self, change: impl Fn(&mut Profile)) {
        self.own_profile.iter_mut().for_each(&change);
        self.session.change(|station| {
            let mut profile = station.profile().clone();
            change(&mut profile);
            station.set_profile(profile);
        });
    }

    fn list(&mut self, values: Vec<(&'static str, String)>) {
        for (name, value) in values {
            self.say(format!("{name}: {}", visible(&value)).trim_end());
        }
    }

    pub(super) fn set(&mut self, arguments: &[String]) -> Outcome {
        match arguments {
            [] => self.list(self.values()),
            [flag, rest @ ..] if flag.eq_ignore_ascii_case("-defer") => self.defer(rest)?,
            [name] if !name.contains('=') => self.say(&visible(&self.value(name)?)),
            _ => self.assign_all(&pairs(arguments)?)?,
        }
        Ok(())
    }

    fn assign_all(&mut self, pairs: &[(&str, &str)]) -> Outcome {
        let before = self.session.read(|station| station.profile().model);
        let is_newer = self.settings.dialect == Dialect::V4_6;
        for &(name, value) in pairs {
            self.assign(name, value).ok_or_else(|| unknown(name))?.map_err(|cause| {
                match is_newer && name.eq_ignore_ascii_case("codePage") {
                    true => {
                        let page = visible(value);
                        format!("Cannot find definition of host code page '{page}'\n{cause}")
                    }
                    false => cause,
                }
            })?;
        }
        let sets = |wanted: &str| pairs.iter().any(|(name, _)| name.eq_ignore_ascii_case(wanted));
        if !(sets("oversize") || is_newer && sets("model")) {
            return Ok(());
        }
        self.session.change(|station| {
            let profile = station.profile().clone();
            check_size(profile.model)
                .inspect_err(|_| station.set_profile(Profile { model: before, ..profile }))
        })
    }

    /// The profile as it will be once these have taken effect.
    fn profile_after(&self, deferred: &[(&str, String)]) -> Outcome<Profile> {
        let mut profile = self.session.read(|station| station.profile().clone());
        for (name, value) in deferred {
            x3270::set(&mut profile, name, value).ok_or_else(|| unknown(name))??;
        }
        Ok(profile)
    }

    fn deferred_values(&self) -> Outcome<Vec<(&'static str, String)>> {
        let deferred = &self.settings.deferred;
        let mut values = self.profile_values(&self.profile_after(deferred)?);
        values.retain(|(name, _)| deferred.iter().any(|(own, _)| own == name));
        Ok(values)
    }

    fn defer(&mut self, arguments: &[String]) -> Outcome {
        match arguments {
            [] => self.list(self.deferred_values()?),
            [name] if !name.contains('=') => {
                self.value(name)?;
                let mut values = self.deferred_values()?;
                values.retain(|(own, _)| own.eq_ignore_ascii_case(name));
                values.iter().for_each(|(_, value)| self.say(&visible(value)));
            }
            _ if !self.session.read(Station::is_connected) => {
                self.assign_all(&pairs(arguments)?)?
            }
            _ => {
                let (mut later, mut now) = (self.settings.deferred.clone(), Vec::new());
                for (name, value) in pairs(arguments)? {
                    match DEFERRABLE.split(' ').find(|own| own.eq_ignore_ascii_case(name)) {
                        Some(name) => {
                            later.retain(|(own, _)| *own != name);
                            later.push((name, value.into()));
                        }
                        None => now.push((name, value)),
                    }
                }
                check_size(self.profile_after(&later)?.model)?;
                self.assign_all(&now)?;
                self.settings.deferred = later;
            }
        }
        Ok(())
    }

    /// Gives effect to what was deferred, once the line has closed.
    pub(super) fn apply_deferred(&mut self) -> Outcome {
        if self.settings.deferred.is_empty() || self.session.read(Station::is_connected) {
            return Ok(());
        }
        let deferred = std::mem::take(&mut self.settings.deferred);
        deferred.iter().try_for_each(|(name, value)| self.assign(name, value).unwrap_or(Ok(())))
    }

    pub(super) fn toggle(&mut self, arguments: &[String]) -> Outcome {
        match arguments {
            [name] => {
                let flipped = !parse_switch(&self.value(name)?)?;
                self.set(&[name.clone(), flipped.to_string()])
            }
            _ => self.set(arguments),
        }
    }
}
