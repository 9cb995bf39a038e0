//! Actions that read the screen: the Ascii and Ebcdic families, ReadBuffer and Snap.
//!
//! As in s3270, Ascii shows hidden fields as blanks, while Ebcdic and ReadBuffer give the buffer as it is.

use std::fmt::Write;
use std::ops::Range;

use super::dialect::Dialect;
use super::status_line::status_fields;
use super::{Interpreter, Outcome, expect_none};
use crate::device::buffer::{Cell, Field};
use crate::device::display::Screen;
use crate::protocol::codepage::mixed::SECOND_HALF;
use crate::protocol::datastream::{Address, Attribute, Attributes, Highlight, SymbolSet, control};
use crate::session::action::Verb;

#[derive(Clone)]
pub struct Snapshot {
    screen: Screen,
    status: String,
}

/// A row or a column among `count`, from 0. A negative `number` counts back from the far edge.
pub fn index(number: i64, origin: i64, count: usize) -> Option<usize> {
    let index = if number < 0 { count as i64 + number } else { number - origin };
    usize::try_from(index).ok().filter(|&index| index < count)
}

/// `count` positions from `first`, parted where rows end.
fn runs(first: usize, count: usize, screen: &Screen) -> Vec<Range<usize>> {
    let (columns, mut runs, mut at) = (screen.size().columns, Vec::new(), first);
    while at < first + count {
        let length = (columns - at % columns).min(first + count - at);
        runs.push(at..at + length);
        at += length;
    }
    runs
}

/// The positions of the cursor's field, as far as they show.
fn field_runs(screen: &Screen) -> Option<Vec<Range<usize>>> {
    let (buffer, columns) = (screen.buffer(), screen.size().columns);
    let first = buffer.step(buffer.field_at(buffer.cursor()).start?, 1);
    let shown = buffer.rest_of_field(first).filter_map(|at| screen.place(at));
    let shown: Vec<usize> = shown.map(Address::index).collect();
    let rows = shown.chunk_by(|&at, &next| at + 1 == next && next % columns != 0);
    Some(rows.map(|row| row[0]..row[0] + row.len()).collect())
}

/// The positions that an action's arguments name, a run to a line of output.
fn region(verb: Verb, arguments: &[String], screen: &Screen) -> Outcome<Vec<Range<usize>>> {
    let size = screen.size();
    let invalid = || format!("{}: Invalid argument", verb.name());
    if matches!(verb, Verb::AsciiField | Verb::EbcdicField) {
        expect_none(verb, arguments)?;
        return field_runs(screen)
            .ok_or_else(|| format!("{}(): Screen is not formatted", verb.name()));
    }
    let numbers: Result<Vec<i64>, _> =
        arguments.iter().map(|text| text.parse::<i32>().map(i64::from)).collect();
    let origin = i64::from(matches!(verb, Verb::Ascii1 | Verb::Ebcdic1));
    let start = |row: i64, column: i64| {
        Some(index(row, origin, size.rows)? * size.columns + index(column, origin, size.columns)?)
    };
    let at_most =
        |count: i64, room: usize| usize::try_from(count).ok().filter(|&count| count <= room);
    let linear = |first: usize, count: i64| {
        Some(runs(first, at_most(count, size.positions() - first)?, screen))
    };
    let found = match numbers.map_err(|_| invalid())?[..] {
        [] => linear(0, size.positions() as i64),
        [count] => linear(screen.cursor().index(), count),
        [row, column, count] => start(row, column).and_then(|first| linear(first, count)),
        [row, column, rows, columns] => start(row, column).and_then(|first| {
            let rows = at_most(rows, size.rows - first / size.columns)?;
            let columns = at_most(columns, size.columns - first % size.columns)?;
            Some((0..rows).map(|n| first + n * size.columns).map(|at| at..at + columns).collect())
        }),
        _ => return Err(format!("{} requires 0, 1, 3 or 4 arguments", verb.name())),
    };
    found.ok_or_else(invalid)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Codes {
    Utf8,
    Ebcdic,
    Unicode,
}

/// NVT mode can show characters that have no EBCDIC code.
fn code_of(cell: Cell) -> u8 {
    cell.unicode().map_or(cell.code, |_| control::SUBSTITUTE)
}

/// One cell as ReadBuffer writes it. `reported` is the character attributes written so far.
fn write_cell(
    (cell, field): (Cell, Field),
    (screen, dialect, codes): (&Screen, Dialect, Codes),
    reported: &mut Attributes,
    out: &mut String,
) -> std::fmt::Result {
    let pair = |attribute: Attribute| {
        let [kind, value] = attribute.encode();
        format!("{kind:02x}={value:02x}")
    };
    if let Some(basic) = cell.field_attribute() {
        let [color, background, highlight, symbols] = cell.attributes.list();
        let input_control = Attribute::InputControl(cell.attributes.options.allows_shifts());
        let all = [color, background, highlight, input_control, symbols];
        let given = all.into_iter().filter(|attribute| attribute.encode()[1] != 0);
        let extended: String = given.map(|attribute| format!(",{}", pair(attribute))).collect();
        return write!(out, " SF(c0={:02x}{extended})", 0xC0 | basic.bits());
    }
    let is_newer = dialect == Dialect::V4_6;
    let is_apl =
        if is_newer { cell.is_escaped() } else { cell.attributes.symbols == SymbolSet::APL };
    let now = Attributes {
        symbols: if is_apl { reported.symbols } else { cell.attributes.symbols },
        ..cell.attributes
    };
    let changes = now.list().into_iter().zip(reported.list()).filter(|(now, before)| now != before);
    let changes: Vec<String> = changes
        .map(|(now, _)| match now {
            Attribute::Highlight(Highlight::INHERIT) => {
                pair(Attribute::Highlight(Highlight::NORMAL))
            }
            _ => pair(now),
        })
        .collect();
    *reported = now;
    if !changes.is_empty() {
        write!(out, " SA({})", changes.join(","))?;
    }
    let shown = dialect.letter(screen.character(cell, field));
    let c = match shown {
        ' ' if cell.is_shift() && screen.buffer().has_pairs() => cell.code.into(),
        ' ' if cell.code < 0x40 || is_newer && cell.code > 0x40 => '\0',
        _ => shown,
    };
    match codes {
        Codes::Ebcdic if is_apl => write!(out, " GE({:02x})", cell.code),
        Codes::Ebcdic => write!(out, " {:02x}", code_of(cell)),
        _ if c == SECOND_HALF => write!(out, " -"),
        Codes::Unicode => write!(out, " {:04x}", u32::from(c)),
        Codes::Utf8 => {
            out.push(' ');
            c.encode_utf8(&mut [0; 4]).bytes().try_for_each(|byte| write!(out, "{byte:02x}"))
        }
    }
}

fn read_buffer(
    arguments: &[String],
    (screen, dialect): (&Screen, Dialect),
    out: &mut String,
) -> Outcome {
    let (mut codes, mut one_field) = (Codes::Utf8, false);
    for argument in arguments {
        match argument.to_ascii_lowercase().as_str() {
            "ascii" => codes = Codes::Utf8,
            "ebcdic" => codes = Codes::Ebcdic,
            "unicode" => codes = Codes::Unicode,
            "field" => one_field = true,
            _ => {
                return Err(
                    "ReadBuffer(): Parameter must be ascii, ebcdic, unicode or field".into()
                );
            }
        }
    }
    // Among partitions, one field is read in its own partition's addresses.
    let (glass, mut reported) = (screen.glass(), Attributes::default());
    let buffer = if one_field { screen.buffer() } else { &glass };
    let size = buffer.size();
    let cells: Vec<(Cell, Field)> = buffer.cells_in_fields().collect();
    let mut line = |label: &str, run: &[(Cell, Field)]| {
        let mut text = label.to_owned();
        run.iter()
            .try_for_each(|&cell| {
                write_cell(cell, (screen, dialect, codes), &mut reported, &mut text)
            })
            .ok();
        text.trim_start().to_owned() + "\n"
    };
    if !one_field {
        out.extend(cells.chunks(size.columns).map(|row| line("", row)));
        return Ok(());
    }
    let start = buffer.field_at(buffer.cursor()).start.ok_or("ReadBuffer(): no field")?;
    for (name, at) in [("Start", start), ("Cursor", buffer.cursor())] {
        let (row, column) = size.row_and_column(at);
        out.push_str(&format!("{name}1: {} {}\n{name}Offset: {}\n", row + 1, column + 1, at.0));
    }
    let field = [start].into_iter().chain(buffer.rest_of_field(buffer.step(start, 1)));
    out.push_str(&line(
        "Contents:",
        &field.map(|at: Address| cells[at.index()]).collect::<Vec<_>>(),
    ));
    Ok(())
}

fn read_screen(
    verb: Verb,
    arguments: &[String],
    (screen, dialect): (&Screen, Dialect),
    out: &mut String,
) -> Outcome {
    if screen.is_blanked() && !matches!(verb, Verb::Ascii | Verb::Ascii1 | Verb::AsciiField) {
        return Err(format!("{}(): the security key is off", verb.name()));
    }
    match verb {
        Verb::ReadBuffer => read_buffer(arguments, (screen, dialect), out)?,
        Verb::Ascii | Verb::Ascii1 | Verb::AsciiField => {
            let mut characters = Vec::with_capacity(screen.size().positions());
            // Several times quicker than `extend`, which would take them one at a time.
            screen.characters().for_each(|c| characters.push(c));
            characters.chunks_mut(screen.size().columns).for_each(|row| dialect.spell(row));
            for run in region(verb, arguments, screen)? {
                out.extend(characters[run].iter().filter(|&&c| c != SECOND_HALF));
                out.push('\n');
            }
        }
        _ => {
            let glass = screen.glass();
            for run in region(verb, arguments, screen)? {
                let code = |cell: &Cell| {
                    format!("{:02x}", if cell.starts_field() { 0 } else { code_of(*cell) })
                };
                let codes: Vec<String> = glass.cells()[run].iter().map(code).collect();
                out.extend([&codes.join(" "), "\n"]);
            }
        }
    }
    Ok(())
}

impl Interpreter {
    pub(super) fn read(&mut self, verb: Verb, arguments: &[String]) -> Outcome {
        self.session.read(|terminal| {
            self.last_read = Some(terminal.traffic().records_received());
            read_screen(
                verb,
                arguments,
                (terminal.screen(), self.settings.dialect),
                &mut self.output,
            )
        })
    }

    pub(super) fn snap(&mut self, arguments: &[String]) -> Outcome {
        let (first, rest) =
            arguments.split_first().map_or(("save", &[][..]), |(first, rest)| (first, rest));
        let first = first.to_ascii_lowercase();
        if first == "wait" {
            self.wait(rest)?;
        }
        if first == "save" || first == "wait" {
            self.session.read(|terminal| {
                self.last_read = Some(terminal.traffic().records_received());
                self.snapshot = Some(Snapshot {
                    screen: terminal.screen().clone(),
                    status: status_fields(terminal),
                });
            });
            return Ok(());
        }
        let Snapshot { screen, status } = self.snapshot.as_ref().ok_or("Snap(): No saved state")?;
        let readers = [Verb::Ascii, Verb::Ascii1, Verb::Ebcdic, Verb::Ebcdic1, Verb::ReadBuffer];
        let line = match (
            first.as_str(),
            readers.iter().find(|verb| verb.name().eq_ignore_ascii_case(&first)),
        ) {
            (_, Some(&verb)) => {
                return read_screen(verb, rest, (screen, self.settings.dialect), &mut self.output);
            }
            ("status", _) => status.clone(),
            ("rows", _) => screen.size().rows.to_string(),
            ("cols", _) => screen.size().columns.to_string(),
            _ => {
                return Err(
                    "Snap(): Parameter must be save, wait, status, rows, cols, ascii, ascii1, \
                            ebcdic, ebcdic1 or readbuffer"
                        .into(),
                );
            }
        };
        self.say(&line);
        Ok(())
    }

    /// The line-mode text since the last call, with its controls written out.
    pub(super) fn line_text(&mut self) {
        let text =
            self.session.change(|terminal| terminal.traffic_mut().take_line_text(usize::MAX));
        let escaped = |&byte: &u8| match byte {
            b'\n' | b'\r' | b'\\' => byte.escape_ascii().to_string(),
            0x08 => r"\b".into(),
            0x20..=0x7E => char::from(byte).into(),
            _ => format!(r"\{byte:03o}"),
        };
        if !text.is_empty() {
            self.say(&text.iter().map(escaped).collect::<String>());
        }
    }
}
