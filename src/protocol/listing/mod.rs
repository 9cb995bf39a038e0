//! Report files as people download them: carriage control, character set and record layout.
//!
//! [`detect`] weighs the whole file, and a [`Reader`] then takes it in pieces of any size, holding
//! back at most one record.

mod control;
mod detect;
mod double_byte;
mod first_column;
mod framing;
mod layout;
mod netdata;
mod plain;
mod reader;
mod record;
mod survey;
mod unload;

pub use control::Event;
pub use detect::detect;
pub use reader::Reader;

use std::fmt;
use std::str::FromStr;

use crate::protocol::codepage::CodePage;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// The first character of a line says how to move before printing it.
    Asa,
    /// The first byte of a record is the channel command that prints it.
    Machine,
    Scs,
    Text,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Ebcdic,
    Other(&'static encoding_rs::Encoding),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Records {
    Lines,
    Fixed(usize),
    /// Each behind a record descriptor word; perhaps in blocks, behind block descriptor words.
    Described,
    /// Inside a TSO XMIT file.
    Transmitted,
}

/// The name of a member of a partitioned data set: in capitals, and padded with blanks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Member([char; 8]);

/// What the user has said about a file; the rest is detected.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Hints {
    pub format: Option<Format>,
    pub encoding: Option<Encoding>,
    pub records: Option<Records>,
    pub member: Option<Member>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Detected {
    pub format: Format,
    pub encoding: Encoding,
    framing: framing::Framing,
    column: control::Column,
    /// The file is UTF-8 but for a few bytes.
    has_strays: bool,
    /// What the user should know: a close decision, or a part that does not print as it stands.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum ListingError {
    #[error("it is {0}, not a report")]
    NotAReport(&'static str),
    #[error(
        "its first column may be ASA carriage control or text; give --format asa or --format text"
    )]
    AsaOrText,
    #[error(
        "it has no line endings, and its record length is not clear; give --records with the length{0}"
    )]
    RecordLength(String),
    #[error(
        "it is not UTF-8, and its code page is not clear; give --encoding, such as windows-1251 or shift_jis"
    )]
    CodePage,
    #[error("line {line} is not valid {encoding}; give the file's encoding with --encoding")]
    Undecodable { line: u64, encoding: &'static str },
    #[error(
        "record {0} has a damaged record descriptor word or is cut short; was it downloaded as binary?"
    )]
    Descriptor(u64),
    #[error(
        "line {0} is longer than the limit of 1 MB; if the records have a fixed length, give it with --records"
    )]
    LineTooLong(u64),
    #[error("this TSO XMIT file {0}")]
    Transmission(&'static str),
    #[error("it is a partitioned data set; give --member with one of {0}")]
    Members(String),
    #[error("it has no member {0}; give --member with one of {1}")]
    NoSuchMember(Member, String),
    #[error("it has no members, as it is not a partitioned data set in a TSO XMIT file")]
    NotPartitioned,
    #[error("{0}")]
    Unreadable(String),
}

impl Format {
    pub const NAMED: [(&'static str, Self); 4] =
        [("asa", Self::Asa), ("machine", Self::Machine), ("scs", Self::Scs), ("text", Self::Text)];
}

impl FromStr for Encoding {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let name = text.trim().to_ascii_lowercase();
        let number = name.trim_start_matches(|c: char| !c.is_ascii_digit());
        let is_numbered = ["", "cp", "ms", "ibm", "windows-"]
            .iter()
            .any(|prefix| name.strip_prefix(prefix) == Some(number));
        let label = match if is_numbered { number } else { &name } {
            "932" | "943" => "shift_jis",
            "936" => "gbk",
            "949" | "euckr" => "euc-kr",
            "950" => "big5",
            "eucjp" => "euc-jp",
            other => other,
        };
        let spellings =
            [name.clone(), label.to_owned(), format!("windows-{label}"), format!("cp{label}")];
        let known = spellings
            .iter()
            .find_map(|label| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes()));
        match known {
            _ if name == "ebcdic" => Ok(Self::Ebcdic),
            Some(encoding) => Ok(Self::Other(encoding)),
            None if is_numbered && number.parse::<CodePage>().is_ok() => Err(format!(
                "{text:?} is a host's code page; give ebcdic, with --codepage {number}"
            )),
            None => Err(format!(
                "unknown encoding {text:?}; try ebcdic, utf-8, utf-16le, windows-1252, shift_jis, gbk, big5 or euc-kr"
            )),
        }
    }
}

impl FromStr for Records {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match (text.trim().to_ascii_lowercase().as_str(), text.trim().parse()) {
            ("lines", _) => Ok(Self::Lines),
            ("rdw", _) => Ok(Self::Described),
            (_, Ok(length @ 1..=32_760)) => Ok(Self::Fixed(length)),
            _ => Err("give lines, rdw, or a record length from 1 to 32760".to_owned()),
        }
    }
}

impl FromStr for Member {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let name: Vec<_> = format!("{:8}", text.trim().to_uppercase()).chars().collect();
        let name = name.try_into().ok().filter(|_| !text.trim().is_empty());
        name.map(Self).ok_or_else(|| "a member's name has 1 to 8 characters".to_owned())
    }
}

impl fmt::Display for Member {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(String::from_iter(self.0).trim_end())
    }
}

impl fmt::Display for Detected {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self.format {
            Format::Asa => "ASA carriage control",
            Format::Machine if self.column.translated => "machine carriage control as text",
            Format::Machine => "machine carriage control",
            Format::Scs => "SCS",
            Format::Text => "text",
        })?;
        match self.encoding {
            Encoding::Ebcdic => formatter.write_str(", EBCDIC")?,
            Encoding::Other(encoding) => write!(formatter, ", {}", encoding.name())?,
        }
        match self.framing.records {
            Records::Lines => Ok(()),
            Records::Fixed(length) => write!(formatter, ", records of {length} bytes"),
            Records::Described => formatter.write_str(", record descriptor words"),
            Records::Transmitted => formatter.write_str(", in a TSO XMIT file"),
        }
    }
}
