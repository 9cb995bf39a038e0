//! Reads our traces and x3270's, and plays them to a display. Nothing is sent anywhere.

use std::path::Path;

use super::{HEADING, VERSION, typewriter};
use crate::config::store::StoreError;
use crate::config::text;
use crate::device::display::{Display, Event, HostEvent, Key, Model, Screen, Switches};
use crate::device::typewriter::Typewriter;
use crate::protocol::codepage::CodePage;
use crate::protocol::datastream::{Aid, Inbound};
use crate::protocol::telnet::{self, DataType, Functions, Identity, Record, Telnet};
use crate::session::action::hex_bytes;

const MAX_FILE: u64 = 256 << 20;

#[derive(Clone, Debug)]
enum Step {
    /// A new connection, on this display.
    Start(Model, CodePage),
    Host(HostEvent),
    /// A 3270 record that the terminal sent.
    Operator(Vec<u8>),
    Typewriter(typewriter::Entry),
}

#[derive(Clone, Debug)]
pub struct Recording {
    steps: Vec<Step>,
}

fn own_step(line: &str) -> Result<Option<Step>, String> {
    let words: Vec<&str> = line.split_whitespace().collect();
    Ok(Some(match words[..] {
        [] | [_, "note" | "flag", ..] | [_, _, "telnet", ..] => return Ok(None),
        [first, ..] if first.starts_with('#') => return Ok(None),
        [_, "display", model, code_page] => Step::Start(
            model.parse().map_err(|error| format!("{error}"))?,
            code_page.parse().map_err(|error| format!("{error}"))?,
        ),
        [_, "typewriter" | "typed", ..] => Step::Typewriter(typewriter::parse(&words[1..])?),
        [_, "mode", "sna"] => Step::Host(HostEvent::Entered3270(Functions::BIND_IMAGE)),
        [_, "mode", "non-sna"] => Step::Host(HostEvent::Entered3270(Functions::default())),
        [_, "mode", "none"] => Step::Host(HostEvent::Left3270),
        [_, direction @ ("<" | ">"), kind, ref digits @ ..] => {
            let data_type = DataType::ALL.into_iter().find(|data_type| data_type.name() == kind);
            let data_type = data_type.ok_or_else(|| format!("{kind:?} is not a kind of record"))?;
            let data = hex_bytes(&digits.concat()).ok_or("the record is not hexadecimal")?;
            match (direction, data_type) {
                ("<", _) => Step::Host(HostEvent::Record(Record::new(data_type, data))),
                (_, DataType::Data3270) => Step::Operator(data),
                _ => return Ok(None),
            }
        }
        _ => return Err("this is not an entry of a trace".into()),
    }))
}

/// x3270 dumps the bytes on the wire as `< 0x20  f5c3…`, among lines of its own commentary.
fn x3270_steps(text: &str) -> Result<Vec<Step>, String> {
    let heading = || text.lines().take(40);
    let after = |label: &str| {
        let mut values = heading().filter_map(|line| line.trim().strip_prefix(label));
        values.next().and_then(|rest| rest.split([' ', ',']).next())
    };
    // x3270 calls its colour models 3278 too.
    let in_color = heading().any(|line| line.contains(", color display"));
    let name = after("Model ").unwrap_or("3279-4");
    let name = if in_color { name.replace("3278", "3279") } else { name.into() };
    let model: Model = name.parse().unwrap_or_default();
    let size = heading().find_map(|line| {
        let (rows, columns) =
            line.split_once(", ")?.1.split_once(" cols")?.0.split_once(" rows x ")?;
        model.with_size(&format!("{columns}x{rows}")).ok()
    });
    let model =
        size.filter(|sized| sized.alternate_size() != model.alternate_size()).unwrap_or(model);
    // A double-byte page is given there as its two parts, and by its name after the model.
    let named =
        heading().find_map(|line| line.split_once(", code page ")?.1.split([' ', ',']).next());
    let numbered = after("Host codepage: ").or(after("Code page: "));
    let code_page =
        numbered.filter(|page| !page.contains('+')).or(named).or(numbered).unwrap_or("bracket");
    let mut steps =
        vec![Step::Start(model, code_page.parse().map_err(|error| format!("{error}"))?)];

    let mut telnet = Telnet::new(Identity { functions: Functions::ANY, ..Identity::default() });
    for (line, number) in text.lines().zip(1..) {
        let Some(dump) = line.strip_prefix("< 0x") else { continue };
        let digits = dump.split_whitespace().nth(1).unwrap_or_default();
        let bytes =
            hex_bytes(digits).ok_or(format!("line {number}: the dump is not hexadecimal"))?;
        let mut input = &bytes[..];
        let failed = |error: telnet::TelnetError| format!("line {number}: {error}");
        while let Some(event) = telnet.next_event(&mut input).map_err(failed)? {
            steps.extend(HostEvent::from_telnet(event, &telnet).map(Step::Host));
        }
        telnet.output().clear();
    }
    if steps.len() == 1 {
        return Err("it is neither a Triplane trace nor an x3270 trace with host data in it".into());
    }
    Ok(steps)
}

/// Puts what the operator sent back where it was typed.
fn retype(record: &[u8], display: &mut Display) {
    let Some(Inbound { partition: Some(id), aid, cursor, orders }) = Inbound::split(record) else {
        return;
    };
    let has_partitions = display.screen().active_partition().is_some();
    if has_partitions && aid != Aid::READ_PARTITION {
        display.receive(&[0xF3, 0, 0, 0x0E, id.0]).ok();
    }
    let cleared = [(Aid::CLEAR, Key::Clear), (Aid::CLEAR_PARTITION, Key::ClearPartition)];
    match (cleared.into_iter().find(|(own, _)| *own == aid), cursor, orders) {
        // The recording may have begun with the keyboard locked, or missed a Reset.
        (Some((_, key)), _, []) => _ = display.press(Key::Reset).and_then(|()| display.press(key)),
        (_, Some(cursor), [0x11, ..]) if aid != Aid::READ_PARTITION => {
            let heading: &[u8] = if has_partitions { &[0xF3, 0, 0, 0x40, id.0] } else { &[] };
            display
                .receive(&[heading, &[0xF1, 0], orders, &[0x11], &cursor, &[0x13]].concat())
                .ok();
        }
        _ => {}
    }
}

impl Recording {
    pub fn read(path: &Path) -> Result<Self, StoreError> {
        let bytes =
            text::read_bytes(path, MAX_FILE).map_err(|error| StoreError::new(path, error))?;
        // x3270's commentary is in whatever encoding its user had; the dumps are ASCII in any case.
        let text = text::decode(&bytes).unwrap_or_else(|_| String::from_utf8_lossy(&bytes).into());
        Self::parse(&text).map_err(|cause| StoreError::new(path, cause))
    }

    pub fn parse(text: &str) -> Result<Self, String> {
        let mut lines = text.lines().zip(1..).skip_while(|(line, _)| line.trim().is_empty());
        let Some(version) = lines.next().and_then(|(line, _)| line.trim().strip_prefix(HEADING))
        else {
            return x3270_steps(text).map(|steps| Self { steps });
        };
        if !matches!(version.trim().parse(), Ok(1..=VERSION)) {
            return Err(format!(
                "this is trace version{version}, and this Triplane reads up to version {VERSION}"
            ));
        }
        let step = |(line, number): (&str, usize)| {
            own_step(line).map_err(|cause| format!("line {number}: {cause}")).transpose()
        };
        Ok(Self { steps: lines.filter_map(step).collect::<Result<_, _>>()? })
    }

    /// The typewriter with the session on its paper, if the session was a 3767's.
    pub fn retype(&self) -> Option<Typewriter> {
        let mut retyper = typewriter::Retyper::default();
        for step in &self.steps {
            match step {
                Step::Start(..) => retyper.is_connecting = true,
                Step::Host(event) => retyper.take_from_host(event),
                Step::Typewriter(entry) => retyper.take_entry(entry),
                Step::Operator(_) => {}
            }
        }
        retyper.finish()
    }

    pub fn play(&self) -> Playback<'_> {
        let display = Display::new(Model::default(), CodePage::default(), Switches::default());
        Playback { steps: self.steps.iter(), display, last: None, ended: false }
    }
}

/// Yields each screen that the operator saw, with its hidden fields emptied.
pub struct Playback<'a> {
    steps: std::slice::Iter<'a, Step>,
    pub display: Display,
    last: Option<Screen>,
    ended: bool,
}

impl Playback<'_> {
    /// Plays on until a screen is left, or the recording ends.
    fn next_left(&mut self) -> Option<Screen> {
        loop {
            while let Some(event) = self.display.next_event() {
                if let Event::ScreenLeft(screen) = event {
                    return Some(*screen);
                }
            }
            let present = |display: &Display| display.screen().without_secrets();
            match self.steps.next() {
                None => {
                    return (!std::mem::replace(&mut self.ended, true))
                        .then(|| present(&self.display));
                }
                Some(&Step::Start(model, code_page)) => {
                    let left = present(&self.display);
                    let switches = Switches { errors_need_reset: false, ..Switches::default() };
                    self.display = Display::new(model, code_page, switches);
                    self.display.line_opened();
                    self.display.reporting.screens = true;
                    return Some(left);
                }
                Some(Step::Typewriter(_)) => {}
                Some(Step::Host(event)) => drop(self.display.take_from_host(event)),
                Some(Step::Operator(record)) => {
                    retype(record, &mut self.display);
                    if Inbound::split(record)
                        .is_some_and(|sent| sent.cursor.is_some() || sent.partition.is_none())
                    {
                        return Some(present(&self.display));
                    }
                }
            }
        }
    }
}

impl Iterator for Playback<'_> {
    type Item = Screen;

    fn next(&mut self) -> Option<Screen> {
        loop {
            let screen = self.next_left()?;
            if screen.is_news_after(self.last.as_ref()) {
                return Some(self.last.insert(screen).clone());
            }
        }
    }
}
