//! Generated editing sessions in double-byte text, beside Debian's s3270.
//!
//! `PROPTEST_CASES` gives more sessions on each code page, and `--nocapture` shows the tally.

use std::process::Stdio;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::common::{Host, PROGRAM, Script, command_in};

const COLUMNS: usize = 80;
const KEYS: &str = "Tab BackTab Home Newline Up Down Left Left Right Right Left2 Right2 BackSpace FieldEnd \
    Insert Insert Reset Delete Delete Erase Erase EraseEOF EraseInput DeleteWord DeleteField Dup FieldMark";

/// Characters with their codes, from iconv.
type Alphabet = [(char, &'static str); 4];

#[derive(Clone, Copy, Debug, PartialEq)]
enum Kind {
    InputControl,
    DoubleByte,
    HostsShifts,
    SetAttribute,
}

#[derive(Clone, Debug)]
enum Text {
    Single(Vec<&'static str>),
    Double(Vec<usize>),
}

#[derive(Clone, Debug)]
struct Field {
    kind: Kind,
    column: usize,
    length: usize,
    text: Vec<Text>,
    skips: bool,
}

#[derive(Clone, Debug)]
enum Step {
    Press(&'static str),
    /// Places in the alphabet, and after it single-byte characters.
    Type(Vec<usize>),
    Move(usize, usize),
}

#[derive(Debug)]
struct Session {
    fields: Vec<Field>,
    blank_fill: bool,
    character_mode: bool,
    steps: Vec<Step>,
}

fn field() -> impl Strategy<Value = Field> {
    use Kind::*;
    let text = prop_oneof![
        prop::collection::vec(select(vec!["c1", "c2", "f7", "40", "00"]), 1..4)
            .prop_map(Text::Single),
        prop::collection::vec(0..4usize, 1..4).prop_map(Text::Double),
    ];
    let kinds =
        vec![InputControl, InputControl, InputControl, DoubleByte, HostsShifts, SetAttribute];
    // The later columns carry the field into the next row.
    let column = prop_oneof![2..40usize, 64..79usize];
    (select(kinds), column, 4..21usize, prop::collection::vec(text, 0..5), any::<bool>())
        .prop_map(|(kind, column, length, text, skips)| Field { kind, column, length, text, skips })
}

fn session() -> impl Strategy<Value = Session> {
    let step = prop_oneof![
        8 => select(Vec::from_iter(KEYS.split_whitespace())).prop_map(Step::Press),
        6 => prop::collection::vec(0..7usize, 1..2).prop_map(Step::Type),
        3 => prop::collection::vec(0..7usize, 2..6).prop_map(Step::Type),
        3 => (0..3usize, 0..21usize).prop_map(|(field, place)| Step::Move(field, place)),
    ];
    let steps = prop::collection::vec(step, 30);
    (prop::collection::vec(field(), 3), any::<bool>(), prop::bool::weighted(0.25), steps).prop_map(
        |(fields, blank_fill, character_mode, steps)| Session {
            fields,
            blank_fill,
            character_mode,
            steps,
        },
    )
}

impl Field {
    fn contents(&self, alphabet: &Alphabet) -> String {
        let (mut orders, mut used) = (String::new(), 0);
        for text in &self.text {
            let (positions, more) = match (text, self.kind) {
                (Text::Single(_), Kind::DoubleByte) => continue,
                (Text::Single(codes), _) => (codes.len(), codes.concat()),
                (Text::Double(letters), kind) => {
                    let pairs: String = letters.iter().map(|&letter| alphabet[letter].1).collect();
                    match kind {
                        Kind::DoubleByte => (2 * letters.len(), pairs),
                        Kind::SetAttribute => (2 * letters.len(), format!("2843f8{pairs}280000")),
                        _ => (2 * letters.len() + 2, format!("0e{pairs}0f")),
                    }
                }
            };
            if used + positions <= self.length {
                (orders, used) = (orders + &more, used + positions);
            }
        }
        orders
    }
}

impl Session {
    fn start_of(&self, field: usize) -> usize {
        2 * field * COLUMNS + self.fields[field].column
    }

    fn form(&self, alphabet: &Alphabet) -> String {
        // An address of X'FF' would need doubling for Telnet.
        let go_to = |at: usize| format!("11{at:04x}").replace("1100ff", "1100ffff");
        let mut form = "f5c3 1d60".to_owned();
        for (number, field) in self.fields.iter().enumerate() {
            let start = match field.kind {
                Kind::InputControl => "2902 c040 fe01",
                Kind::DoubleByte => "2902 c040 43f8",
                Kind::HostsShifts | Kind::SetAttribute => "1d40",
            };
            form += &format!(
                "{} {start} 13 {}",
                go_to(self.start_of(number)),
                field.contents(alphabet)
            );
            form += &go_to(self.start_of(number) + 1 + field.length);
            form += if field.skips { "1df0" } else { "1d60" };
        }
        form
    }

    fn actions(&self, alphabet: &Alphabet) -> Vec<String> {
        let letters: Vec<char> = alphabet.iter().map(|(c, _)| *c).chain(['X', '7', ' ']).collect();
        let key = |&letter: &usize| format!("Key(U+{:04X})", u32::from(letters[letter]));
        let actions = |step: &Step| match step {
            Step::Press(name) => vec![format!("{name}()")],
            // In this mode s3270 can halve a character in the middle of a string, unseen.
            Step::Type(text) if text.len() == 1 || self.character_mode => {
                text.iter().map(key).collect()
            }
            Step::Type(text) => {
                vec![format!(
                    "String(\"{}\")",
                    String::from_iter(text.iter().map(|&at| letters[at]))
                )]
            }
            Step::Move(field, place) => {
                let place = place % (self.fields[*field].length + 1);
                vec![format!("MoveCursor({})", self.start_of(*field) + 1 + place)]
            }
        };
        self.steps.iter().flat_map(actions).collect()
    }
}

#[derive(Debug, PartialEq)]
struct View {
    buffer: String,
    text: String,
    cursor: usize,
    is_locked: bool,
    said_ok: bool,
}

impl View {
    /// A mark for each position: `|` an attribute, `(` and `)` the shifts, `d` where Set Attribute
    /// makes it double-byte, and `.` any other.
    fn shape(&self) -> String {
        let (mut shape, mut plain) = (String::new(), '.');
        for word in self.buffer.split_whitespace() {
            match word {
                "SA(43=f8)" => plain = 'd',
                _ if word.starts_with("SA(") => plain = '.',
                _ if word.starts_with("SF(") => shape.push('|'),
                "0e" => shape.push('('),
                "0f" => shape.push(')'),
                _ => shape.push(plain),
            }
        }
        shape
    }

    /// Whether the form still has all its attributes, its shifts in pairs, and no half character.
    fn is_sound(&self) -> bool {
        let shape = self.shape();
        let unpaired = shape.replace("dd", "..").replace("..", "").replace("()", "");
        shape.matches('|').count() == 7 && !unpaired.contains(['(', ')', 'd'])
    }
}

struct Terminal {
    script: Script,
    host: Host,
}

impl Terminal {
    fn new(mut script: Script) -> Self {
        Self { host: script.connect(), script }
    }

    fn show(&mut self, session: &Session, alphabet: &Alphabet) -> View {
        self.host.record(&session.form(alphabet));
        self.host.record(if session.character_mode {
            "f3 0006 090002 43"
        } else {
            "f3 0005 090000"
        });
        self.host.settle();
        self.script.run(&format!("Reset() Set(blankFill,{})", session.blank_fill));
        self.view()
    }

    fn view(&mut self) -> View {
        let rows = self.script.run("ReadBuffer(ebcdic)");
        let status = &self.script.status;
        let [row, column] = [8, 9].map(|field| status[field].parse::<usize>().unwrap());
        View {
            buffer: Vec::from_iter(rows.lines().take(6)).join("\n"),
            is_locked: status[0] != "U",
            said_ok: true,
            cursor: row * COLUMNS + column,
            text: self.script.run("Ascii(0,0,6,80)"),
        }
    }

    fn take(&mut self, action: &str) -> View {
        let said_ok = self.script.attempt(action).is_ok();
        let mut view = View { said_ok, ..self.view() };
        if view.is_locked {
            self.script.run("Reset()");
        }
        // s3270 4.1 goes on pairing the emptied positions as they were, until the next write.
        if action == "DeleteField()" {
            self.host.record("f140");
            self.host.settle();
            view.text = self.view().text;
        }
        view
    }

    fn enter(&mut self) -> Vec<u8> {
        self.script.begin("Enter()");
        let record = self.host.inbound();
        self.host.record("f1c2");
        self.script.finish().unwrap();
        record
    }
}

fn agree_on(page: u64, alphabet: &Alphabet) {
    let name = format!("cp{page}");
    let flags = ["-utf8", "-model", "3279-2", "-codepage", &name];
    let quiet = Script::of(|home| {
        let mut command = command_in(home, PROGRAM);
        command.arg("script").args(flags).stderr(Stdio::null());
        command
    });
    let (mut theirs, mut ours) = (Terminal::new(Script::s3270(&flags)), Terminal::new(quiet));
    let sessions = std::env::var("PROPTEST_CASES").map_or(20, |count| count.parse().unwrap());
    let mut runner =
        TestRunner::new(Config { rng_seed: RngSeed::Fixed(page), ..Config::default() });
    let (mut alike, mut margins, mut broken) = (0, 0, 0);
    for _ in 0..sessions {
        let session = session().new_tree(&mut runner).unwrap().current();
        let mut before = ours.show(&session, alphabet);
        assert_eq!(before, theirs.show(&session, alphabet), "{session:?}");
        for action in session.actions(alphabet) {
            let (own, mut other) = (ours.take(&action), theirs.take(&action));
            assert!(own.is_sound(), "{action} on {before:?} gave {own:?}");
            if !other.is_sound() {
                broken += 1;
                theirs.show(&session, alphabet);
                before = ours.show(&session, alphabet);
                continue;
            }
            // On every code page, 4.1 ends a string no further left than it began, like a paste.
            let (margin, column) = (before.cursor % COLUMNS, own.cursor % COLUMNS);
            let is_at_margin = column < margin && other.cursor == own.cursor - column + margin;
            if action.starts_with("String") && is_at_margin {
                (margins, other.cursor) = (margins + 1, own.cursor);
                theirs.script.run(&format!("MoveCursor({})", other.cursor));
            }
            assert_eq!(own, other, "ours, then s3270's, after {action} on {before:?}");
            (before, alike) = (own, alike + 1);
        }
        assert_eq!(ours.enter(), theirs.enter(), "Enter on {before:?}");
    }
    println!(
        "{page}: {alike} steps alike, {margins} of them but for the margin; s3270 broke the screen in {broken}"
    );
    assert!(broken * 20 < alike, "too few steps were compared");
}

#[test]
fn japanese_is_edited_as_in_s3270() {
    agree_on(930, &[('日', "4562"), ('語', "48e7"), ('あ', "4481"), ('\u{3000}', "4040")]);
}

#[test]
fn simplified_chinese_is_edited_as_in_s3270() {
    agree_on(935, &[('中', "5bcf"), ('文', "57c3"), ('汉', "4db9"), ('\u{3000}', "4040")]);
}

#[test]
fn traditional_chinese_is_edited_as_in_s3270() {
    agree_on(937, &[('中', "4c84"), ('文', "4cc5"), ('漢', "5ec6"), ('\u{3000}', "4040")]);
}

#[test]
fn saved_input_goes_back_only_into_the_same_kind_of_field() {
    let Terminal { mut script, mut host } = Terminal::new(Script::start(&["-codepage", "cp930"]));
    let mut show = |record: &str| {
        host.record(&format!("{record} 110007 1d60"));
        host.settle();
    };
    show("f5c3 2902c04043f8 13 45624566");
    script.run("SaveInput()");
    for other in ["f5c3 1d40 13", "7ec3 2902c04043f8 13"] {
        show(other);
        assert!(script.attempt("RestoreInput()").unwrap_err().contains("not the saved ones"));
    }
    show("f5c3 2902c04043f8 13");
    assert_eq!(script.run("RestoreInput() Ascii(0,1,4)"), "日本");
}
