//! s3270's command line.

use std::time::Duration;

use super::dialect::Dialect;
use super::{Interpreter, Outcome, Settings};
use crate::config::profile::Profile;
use crate::config::session_file::{self, Resource, SessionFile};
use crate::config::x3270::{self, parse_number};
use crate::device::display::Switches;

/// Each flag, the name of its value if it takes one, the resource that it sets, and its help.
/// A flag without a value sets its resource to what follows `=`.
#[rustfmt::skip]
pub const FLAGS: &[(&str, &str, &str, &str)] = &[
    ("-model", "MODEL", "model", "3279-2 to 3279-5, 3279-2A, 3279-3A, 3278-1 to 3278-5, 3277-1, 3277-2 or 3767"),
    ("-linecode", "CODE", "lineCode", "A 3767's: ascii, utf8, apl360, ebcd or correspondence"),
    ("-linecontrol", "KIND", "lineControl", "With the last two: 2741, 2740, 2740-station or 2740-2"),
    ("-oversize", "COLUMNSxROWS", "oversize", "Be an IBM-DYNAMIC display of this size"),
    ("-tn", "NAME", "termName", "The terminal name to give the host"),
    ("-nvt", "", "nvtMode=true", "Begin in NVT mode, as an xterm"),
    ("-codepage", "NAME", "codePage", "The host's code page"),
    ("-charset", "NAME", "codePage", "The same"),
    ("-user", "NAME", "user", "The user's name, for a host that asks"),
    ("-devname", "NAME", "devName", "The device's name, for a host that asks; each = at its end is a digit"),
    ("-port", "PORT", "port", "The port for hosts that name none"),
    ("-fallback", "HOST", "fallbackHost", "A second host, for when the first cannot be reached"),
    ("-proxy", "KIND:[USER[:PASSWORD]@]NAME[:PORT]", "proxy", "Go through a proxy: http, socks5, socks5d, socks4, socks4a, telnet or passthru"),
    ("-proxypasswd", "file:FILE", "proxyPasswd", "Its password, or string:TEXT"),
    ("-connecttimeout", "SECONDS", "connectTimeout", "How long Connect waits; 0 is without limit"),
    ("-set", "NAME[=VALUE]", "", "Turn a setting on, or give it a value"),
    ("-clear", "NAME", "", "Turn a setting off"),
    ("-xrm", "'s3270.NAME: VALUE'", "", "Give a resource a value"),
    ("-trace", "", "trace=true", "Record the session"),
    ("-tracefile", "FILE", "traceFile", "Where to record it"),
    ("-cafile", "FILE", "caFile", "Trust the certificates in this file too"),
    ("-cadir", "FOLDER", "caDir", "And those in this folder"),
    ("-accepthostname", "NAME", "acceptHostname", "The name that the host's certificate must have"),
    ("-certfile", "FILE", "certFile", "A client certificate: PEM, DER or PKCS#12"),
    ("-chainfile", "FILE", "chainFile", "Its issuers, with or without the certificate itself"),
    ("-keyfile", "FILE", "keyFile", "Its key, if that is in another file"),
    ("-keypasswd", "file:FILE", "keyPasswd", "The key's password, or string:TEXT"),
    ("-oldertls", "", "olderTls=true", "Allow TLS 1.0 and 1.1, RSA key exchange, CBC, SHA-1 and short keys"),
    ("-noverifycert", "", "verifyHostCert=false", "Accept any certificate"),
    ("-verifycert", "", "verifyHostCert=true", "Verify the certificate, as by default"),
    ("-loginmacro", "ACTIONS", "loginMacro", "Run these once the host on the command line has connected"),
    ("-scriptport", "PORT", "scriptPort", "Take actions on this port of 127.0.0.1"),
    ("-scriptportonce", "", "scriptPortOnce=true", "End when its first connection does"),
    ("-httpd", "PORT", "httpd", "Take actions by HTTP on this port of 127.0.0.1, and answer as s3270 4.6 does"),
    ("-cookiefile", "FILE", "cookieFile", "Serve either port only to those who have the secret in this file"),
    ("-script", "", "scripted=true", "Take actions on standard input, as `triplane script` does unless it has a port"),
    ("-utf8", "", "utf8=true", "Input and output are UTF-8, as they always are"),
    ("-certfiletype", "TYPE", "certFileType", "Accepted; PEM and DER are told apart by content"),
    ("-keyfiletype", "TYPE", "keyFileType", "The same"),
    ("-tracefilesize", "SIZE", "traceFileSize", "Accepted and ignored"),
    ("-alias", "NAME", "alias", "Accepted and ignored"),
    ("-minversion", "VERSION", "minVersion", "Accepted and ignored"),
];

/// Where a resource was given, which decides what an unknown name means.
#[derive(Clone, Debug)]
enum Origin {
    /// A flag of its own, which may have no effect.
    Flag,
    /// `-set` or `-clear`: a mistake.
    Setting,
    /// `-xrm` or a line of a file: a warning that begins with this place.
    Resource(String),
}

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub host: Option<String>,
    pub on_standard_input: bool,
    pub script_port: Option<String>,
    pub script_port_once: bool,
    pub http_port: Option<String>,
    pub cookie_file: Option<String>,
    login_macro: Option<String>,
    resources: Vec<(String, String, Origin)>,
    warnings: Vec<String>,
}

/// A display as s3270 has it when nothing else is said.
pub fn default_profile() -> Profile {
    Profile {
        model: "3279-4".parse().unwrap_or_default(),
        code_page: "bracket".parse().unwrap_or_default(),
        switches: Switches {
            blank_fill: true,
            s3270_editing: true,
            errors_need_reset: false,
            ..Switches::default()
        },
        ..Profile::default()
    }
}

fn has_a_flag(name: &str) -> bool {
    let mut resources = FLAGS.iter().filter_map(|(_, _, resource, _)| resource.split('=').next());
    resources.any(|resource| resource.eq_ignore_ascii_case(name))
}

pub fn help() -> String {
    let line = |(flag, value, _, help): &(&str, &str, &str, &str)| {
        format!("  {:31} {help}\n", format!("{flag} {value}"))
    };
    FLAGS.iter().map(line).collect()
}

impl Options {
    pub fn parse(arguments: impl IntoIterator<Item = String>) -> Outcome<Self> {
        let (mut options, mut words, mut arguments) =
            (Self::default(), Vec::new(), arguments.into_iter());
        let mut given = Vec::new();
        while let Some(word) = arguments.next() {
            if !word.starts_with('-') || word == "--" {
                words.extend((word != "--").then_some(word));
                continue;
            }
            // No message repeats what follows `=`, which may be a password.
            let (word, attached) = match word.split_once('=') {
                Some((word, value)) => (word, Some(value.to_owned())),
                None => (word.as_str(), None),
            };
            let known = FLAGS
                .iter()
                .find(|(flag, ..)| *flag == word || word.strip_prefix('-') == Some(flag));
            let &(flag, takes, resource, _) =
                known.ok_or(format!("unknown option {word}; see triplane script --help"))?;
            let value = match (takes, attached) {
                ("", Some(_)) => return Err(format!("{flag} takes no value")),
                ("", None) => Some(String::new()),
                (_, attached) => attached.or_else(|| arguments.next()),
            };
            let value = value.ok_or(format!("{flag} needs a value: {takes}"))?;
            let ((name, value), origin) = match flag {
                "-set" => (value.split_once('=').unwrap_or((&value, "true")), Origin::Setting),
                "-clear" => ((value.as_str(), "false"), Origin::Setting),
                "-xrm" => {
                    match Resource::parse(&value).ok_or(format!("-xrm needs {takes}"))? {
                        own if own.is_for_an_emulator() => {
                            given.push((own.name, own.value, Origin::Resource(flag.into())));
                        }
                        other => {
                            options.warnings.push(format!("-xrm: {}", other.for_another_program()))
                        }
                    }
                    continue;
                }
                _ => (resource.split_once('=').unwrap_or((resource, &value)), Origin::Flag),
            };
            given.push((name.to_owned(), value.to_owned(), origin));
        }
        // Flags come before a session file, and so are applied after it.
        if let Some(file) = words.pop_if(|word| session_file::is_session_file(word)) {
            options.add_file(&file)?;
        }
        given.into_iter().for_each(|(name, value, origin)| options.add(name, value, origin));
        match &words[..] {
            [] => {}
            [host] => options.host = Some(host.clone()),
            [host, port] => options.host = Some(format!("{host}:{port}")),
            _ => return Err(format!("too many arguments: {}", words.join(" "))),
        }
        Ok(options)
    }

    fn add_file(&mut self, path: &str) -> Outcome {
        let file = SessionFile::read(path.as_ref()).map_err(|error| error.to_string())?;
        self.warnings.extend(file.warnings.iter().map(|warning| format!("{path}: {warning}")));
        for (line, Resource { name, value, .. }) in file.resources {
            self.add(name, value, Origin::Resource(format!("{path}: line {line}")));
        }
        Ok(())
    }

    fn add(&mut self, name: String, value: String, origin: Origin) {
        let on = x3270::parse_switch(&value).unwrap_or(false);
        match name.to_ascii_lowercase().as_str() {
            "hostname" => self.host = Some(value),
            "scriptport" => self.script_port = Some(value),
            "httpd" => self.http_port = Some(value).filter(|port| !port.is_empty()),
            "cookiefile" => self.cookie_file = Some(value).filter(|path| !path.is_empty()),
            "scriptportonce" => self.script_port_once = on,
            "scripted" => self.on_standard_input = on,
            "loginmacro" => self.login_macro = Some(value),
            _ => self.resources.push((name, value, origin)),
        }
    }

    pub fn is_scripted(&self) -> bool {
        self.on_standard_input || self.script_port.is_some() || self.http_port.is_some()
    }

    /// Gives the interpreter and its session the settings that were asked for. Returns warnings.
    pub fn apply(&self, interpreter: &mut Interpreter) -> Outcome<Vec<String>> {
        let mut warnings = self.warnings.clone();
        if self.http_port.is_some() {
            interpreter.assign("dialect", &Dialect::V4_6.to_string()).transpose()?;
        }
        // The dialect comes before what it sets, and a proxy before its password. A trace starts last, once it is known where it goes
        // and what it describes.
        let mut resources: Vec<_> = self.resources.iter().collect();
        resources.sort_by_key(|(name, ..)| {
            let is = |wanted: &str| name.eq_ignore_ascii_case(wanted);
            (is("trace"), !is("proxy") && !is("dialect"))
        });
        for (name, value, origin) in resources {
            let Settings { port, connect_timeout, trace_file, suppressed, .. } =
                &mut interpreter.settings;
            let outcome = match name.to_ascii_lowercase().as_str() {
                "port" => x3270::parse_port(value).map(|number| *port = number),
                "connecttimeout" => {
                    let limit = |n| if n == 0 { Duration::MAX } else { Duration::from_secs(n) };
                    parse_number(value).map(|n| *connect_timeout = limit(n))
                }
                "tracefile" => x3270::parse(value).map(|name| *trace_file = Some(name)),
                "suppressactions" => {
                    let names =
                        value.split([' ', ',', '\t', '\n']).map(|name| name.trim_end_matches("()"));
                    *suppressed = names.filter(|name| !name.is_empty()).map(String::from).collect();
                    Ok(())
                }
                _ => interpreter.assign(name, value).unwrap_or_else(|| match origin {
                    Origin::Setting => Err("there is no such setting".into()),
                    Origin::Resource(place) if !has_a_flag(name) => {
                        warnings.push(format!("{place}: {name} has no effect here"));
                        Ok(())
                    }
                    _ => Ok(()),
                }),
            };
            outcome.map_err(|cause| match origin {
                Origin::Resource(place) => format!("{place}: {name}: {cause}"),
                _ => format!("{name}: {cause}"),
            })?;
        }
        Ok(warnings)
    }

    /// Connects to the host on the command line, if there is one.
    pub fn connect(&self, interpreter: &mut Interpreter) -> Outcome {
        let Some(host) = &self.host else { return Ok(()) };
        interpreter.connect(host)?;
        self.log_in(interpreter)
    }

    /// For a session that is connecting already.
    pub fn log_in(&self, interpreter: &mut Interpreter) -> Outcome {
        if self.host.is_some() && self.is_scripted() {
            interpreter.await_first_screen()?;
        }
        if let Some(actions) = self.login_macro.as_ref().filter(|_| self.host.is_some()) {
            interpreter.run_line(&format!("Wait(InputField) {actions}"))?;
            interpreter.take_output();
        }
        Ok(())
    }
}
