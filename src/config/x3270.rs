//! A profile's settings under x3270's names, for its session files, `-xrm`, and a script's Set and Toggle.

use std::path::PathBuf;

use super::host::{HostAddress, Password, TlsMode};
use super::profile::Profile;
use crate::device::display::{Model, RawInput};
use crate::device::typewriter;

pub type Getter = fn(&Profile) -> String;
type Setter = fn(&mut Profile, &str) -> Result<(), String>;

pub fn parse_switch(value: &str) -> Result<bool, String> {
    match value.to_ascii_lowercase().as_str() {
        "true" | "t" | "on" | "set" | "yes" | "1" => Ok(true),
        "false" | "f" | "off" | "clear" | "no" | "0" => Ok(false),
        _ => Err(format!("{value:?} is not true or false")),
    }
}

pub fn parse<T: std::str::FromStr<Err: ToString>>(value: &str) -> Result<T, String> {
    value.parse().map_err(|error: T::Err| error.to_string())
}

pub fn parse_number<T: std::str::FromStr>(value: &str) -> Result<T, String> {
    value.parse().map_err(|_| format!("{value:?} is not a number in range"))
}

/// A number, or a service's name: x3270's own default is `telnet`.
pub fn parse_port(value: &str) -> Result<u16, String> {
    match value {
        "telnet" => Ok(23),
        "telnets" => Ok(992),
        _ => parse_number(value),
    }
}

fn optional<T: for<'a> From<&'a str>>(value: &str) -> Result<Option<T>, String> {
    Ok((!value.is_empty()).then(|| value.into()))
}

fn shown(path: &Option<PathBuf>) -> String {
    path.as_ref().map(|path| path.display().to_string()).unwrap_or_default()
}

fn sized(model: &str, size: &str) -> Result<Model, String> {
    let model: Model = parse(model)?;
    match size {
        "" | "auto" => Ok(model),
        _ => model.with_size(size).map_err(|error| error.to_string()),
    }
}

fn start_tls(profile: &Profile, value: &str) -> Result<TlsMode, String> {
    Ok(match (profile.tls.mode, parse_switch(value)?) {
        (TlsMode::IfOffered, false) => TlsMode::Never,
        (TlsMode::Never, true) => TlsMode::IfOffered,
        (mode, _) => mode,
    })
}

fn raw_input(value: &str) -> Result<RawInput, String> {
    let found = RawInput::NAMED.iter().find(|(name, _)| name.eq_ignore_ascii_case(value));
    found.map(|&(_, mode)| mode).ok_or(format!("{value:?} is not line, character or characterCrLf"))
}

fn shown_raw_input(profile: &Profile) -> String {
    let named = RawInput::NAMED.iter().filter(|(_, mode)| *mode == profile.quirks.raw_input);
    named.map(|&(name, _)| name).collect()
}

fn host_or_none(value: &str) -> Result<String, String> {
    if value.is_empty() {
        Ok(String::new())
    } else {
        parse::<HostAddress>(value).map(|_| value.into())
    }
}

/// A password that is written into the setting is left out.
fn shown_proxy(profile: &Profile) -> String {
    let mut copy = profile.clone();
    copy.set_proxy(&profile.proxy).map_or(String::new(), |()| copy.proxy)
}

fn rewire(
    profile: &mut Profile,
    change: impl FnOnce(&mut typewriter::Settings),
) -> Result<(), String> {
    let mut settings = profile.typewriter.clone();
    change(&mut settings);
    settings.check().map(|()| profile.typewriter = settings)
}

macro_rules! password {
    ($name:literal, $($field:ident).+) => {
        ($name, |p| p.$($field).+.to_string(), |p, v| {
            p.$($field).+ = Password::parse(v);
            Ok(())
        })
    };
}

macro_rules! switch {
    ($name:literal, $($field:ident).+) => {
        ($name, |p| p.$($field).+.to_string(), |p, v| parse_switch(v).map(|on| p.$($field).+ = on))
    };
}

macro_rules! file {
    ($name:literal, $field:ident) => {
        ($name, |p| shown(&p.tls.$field), |p, v| optional(v).map(|path| p.tls.$field = path))
    };
}

#[rustfmt::skip]
pub const SETTINGS: &[(&str, Getter, Setter)] = &[
    ("acceptHostname", |p| p.tls.accepted_name.clone().unwrap_or_default(), |p, v| optional(v).map(|name| p.tls.accepted_name = name)),
    switch!("alwaysInsert", switches.always_insert),
    switch!("baseColor", switches.four_colors),
    switch!("bindUnlock", quirks.bind_unlock),
    switch!("blankFill", switches.blank_fill),
    file!("caDir", ca_folder),
    file!("caFile", ca_file),
    file!("certFile", certificate_file),
    file!("chainFile", chain_file),
    ("codePage", |p| p.code_page.to_string(), |p, v| parse(v).map(|page| p.code_page = page)),
    switch!("contentionResolution", quirks.contention_resolution),
    switch!("deleteWithinRow", switches.delete_within_row),
    ("devName", |p| p.device_name.clone(), |p, v| parse(v).map(|name| p.device_name = name)),
    switch!("errorsNeedReset", switches.errors_need_reset),
    switch!("extendedDataStream", quirks.extended_name),
    ("fallbackHost", |p| p.fallback_host.clone(), |p, v| host_or_none(v).map(|host| p.fallback_host = host)),
    ("ftBufferSize", |p| p.quirks.transfer_buffer_size.to_string(), |p, v| parse_number(v).map(|n| p.quirks.transfer_buffer_size = n)),
    file!("keyFile", key_file),
    password!("keyPasswd", tls.key_password),
    ("lineCode", |p| p.typewriter.line_code.to_string(), |p, v| parse(v).map(|code| p.typewriter.line_code = code)),
    ("lineControl", |p| p.typewriter.line_control.to_string(), |p, v| parse(v).map(|control| p.typewriter.line_control = control)),
    ("model", |p| p.model.short_name(), |p, v| sized(v, &p.model.custom_size_text()).map(|model| p.model = model)),
    switch!("monoCase", switches.mono_case),
    switch!("newEnviron", quirks.new_environ),
    ("nopSeconds", |p| p.keep_alive_seconds.to_string(), |p, v| parse_number(v).map(|n| p.keep_alive_seconds = n)),
    ("noTelnetInputMode", shown_raw_input, |p, v| raw_input(v).map(|mode| p.quirks.raw_input = mode)),
    switch!("numericLock", switches.numeric_lock),
    switch!("nvtMode", quirks.nvt_mode),
    switch!("oerrLock", switches.errors_lock),
    switch!("olderTls", tls.allow_older),
    ("oversize", |p| p.model.custom_size_text(), |p, v| sized(&p.model.short_name(), v).map(|model| p.model = model)),
    ("proxy", shown_proxy, |p, v| p.set_proxy(v).map_err(|error| error.to_string())),
    password!("proxyPasswd", proxy_password),
    switch!("reconnect", reconnect),
    switch!("recordChecking", typewriter.record_checking),
    switch!("s3270Editing", switches.s3270_editing),
    ("stationAddress", |p| p.typewriter.address.clone(), |p, v| rewire(p, |own| own.address = v.into())),
    ("terminalId", |p| p.typewriter.terminal_id.clone(), |p, v| rewire(p, |own| own.terminal_id = v.into())),
    ("startTls", |p| (p.tls.mode != TlsMode::Never).to_string(), |p, v| start_tls(p, v).map(|mode| p.tls.mode = mode)),
    switch!("strict", quirks.strict),
    ("termName", |p| p.terminal_name.clone(), |p, v| parse(v).map(|name| p.terminal_name = name)),
    switch!("typeahead", switches.type_ahead),
    switch!("underscoreBlankFill", switches.underscore_blank_fill),
    switch!("unlockDelay", quirks.unlock_delay),
    ("unlockDelayMs", |p| p.quirks.unlock_delay_ms.to_string(), |p, v| parse_number(v).map(|ms| p.quirks.unlock_delay_ms = ms)),
    ("user", |p| p.user_name.clone(), |p, v| parse(v).map(|name| p.user_name = name)),
    ("verifyHostCert", |p| (!p.tls.skip_verification).to_string(), |p, v| parse_switch(v).map(|on| p.tls.skip_verification = !on)),
    switch!("wrongTerminalName", quirks.color_name),
];

/// Whether one of x3270's ways of asking for older TLS does so.
fn asks_for_older_tls(name: &str, value: &str) -> bool {
    let digits: String = value.chars().filter(char::is_ascii_digit).collect();
    match name {
        "tlsminprotocol" => ["1", "10", "11", "2", "3", "30"].contains(&digits.as_str()),
        "tlssecuritylevel" => ["0", "1"].contains(&value),
        _ => false,
    }
}

/// `None` if a profile has no such setting.
pub fn set(profile: &mut Profile, name: &str, value: &str) -> Option<Result<(), String>> {
    let (name, value) = match name.to_ascii_lowercase().as_str() {
        "charset" => ("codePage", value),
        small if asks_for_older_tls(small, value) => ("olderTls", "true"),
        _ => (name, value),
    };
    let (.., setter) = SETTINGS.iter().find(|(own, ..)| own.eq_ignore_ascii_case(name))?;
    Some(setter(profile, value))
}
