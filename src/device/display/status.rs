//! What the Operator Information Area reports (GA27-2749, figure A-4).

use crate::protocol::datastream::{Color, Highlight, ProgramCheck};

/// Whose screen it is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Owner {
    /// There is no line.
    #[default]
    Offline,
    /// There is a line, but no session on it.
    Unowned,
    /// NVT mode: the host is sending text, as to a VT100.
    LineMode,
    /// The SSCP-LU session, for logging on.
    SystemOperator,
    Application,
}

/// Why input is inhibited.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inhibit {
    Time,
    SystemLock,
    ProgramCheck(ProgramCheck),
    CommunicationCheck(CommunicationCheck),
    What,
    MinusFunction,
    AttributeNotAllowed,
    SecurityKey,
    PrinterNotWorking,
    PrinterBusy,
    PrinterVeryBusy,
    OperatorUnauthorized,
    GoElsewhere,
    MoreThan,
    Numeric,
    WhatNumber,
    QuestionableCard,
    /// With the character, unless it may be part of a password.
    MinusSymbol(Option<char>),
    /// A character of the wrong width for its place.
    NeedsDoubleByte,
    NeedsSingleByte,
}

impl Inhibit {
    /// Whether it ends when the host is ready, with nothing asked of the operator.
    pub fn is_wait_for_host(self) -> bool {
        matches!(self, Self::Time | Self::SystemLock)
    }

    /// Whether it ends when the printer is ready, and the copy is made.
    pub fn is_wait_for_printer(self) -> bool {
        matches!(self, Self::PrinterBusy | Self::PrinterVeryBusy)
    }

    /// Whether DEV CNCL, and not RESET, clears it.
    pub fn is_about_printer(self) -> bool {
        self == Self::PrinterNotWorking || self.is_wait_for_printer()
    }

    pub(super) fn is_for_width(self) -> bool {
        matches!(self, Self::NeedsSingleByte | Self::NeedsDoubleByte)
    }

    /// The cause in plain words.
    pub fn cause(self) -> String {
        let words = match self {
            Self::ProgramCheck(check) => return format!("The host sent a faulty record ({check})"),
            Self::CommunicationCheck(check) => check.cause(),
            Self::MinusSymbol(Some(c)) => {
                let (shown, number) = (c.escape_debug(), u32::from(c));
                return format!("“{shown}” (U+{number:04X}) cannot be sent in this code page");
            }
            Self::MinusSymbol(None) => "A character cannot be sent in this code page",
            Self::Time => "Waiting for the host",
            Self::SystemLock => "The host application has locked the keyboard",
            Self::What => "The last keys were not accepted, because the host had the keyboard",
            Self::MinusFunction => "That key does nothing at this point in the session",
            Self::AttributeNotAllowed => "The host application does not allow that attribute",
            Self::SecurityKey => "The security key is turned off",
            Self::PrinterNotWorking => "The printer is not working",
            Self::PrinterBusy => "The printer is busy; the copy will follow",
            Self::PrinterVeryBusy => "The printer is busy with a host's job; the copy will follow",
            Self::OperatorUnauthorized => "This display has no printer",
            Self::GoElsewhere => "The cursor is not in a field that takes this input",
            Self::MoreThan => "The field is full",
            Self::Numeric => "This field takes only digits, a decimal sign, plus and minus",
            Self::NeedsDoubleByte => "Only double-byte characters can go here",
            Self::NeedsSingleByte => "A double-byte character cannot go here",
            Self::WhatNumber => "There is no printer with that number",
            Self::QuestionableCard => "The card holds characters that its character set lacks",
        };
        words.into()
    }
}

/// The 3274's communication checks (appendix C) that have a counterpart on a Telnet line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CommunicationCheck {
    LineDropped = 501,
    Disconnected = 505,
    NoSession = 510,
    MessageTooLarge = 519,
    NoAnswer = 520,
    CannotConnect = 525,
    WriteTimeout = 530,
}

impl CommunicationCheck {
    pub fn cause(self) -> &'static str {
        match self {
            Self::LineDropped => "The connection to the host was lost",
            Self::Disconnected => "There is no connection to a host",
            Self::NoSession => "The host rejected the session",
            Self::MessageTooLarge => "The host sent more at once than the limit allows",
            Self::NoAnswer => "The host did not answer",
            Self::CannotConnect => "The connection to the host could not be made",
            Self::WriteTimeout => "The host stopped reading",
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum KeyboardMode {
    #[default]
    Standard,
    Apl,
    Text,
}

/// With the PC's Shift key, these are the Katakana keyboard's four shifts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum KanaShift {
    #[default]
    Alphanumeric,
    Katakana,
}

/// The attribute that the next character typed will have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AttributeIndicator<T> {
    pub value: T,
    /// The operator chose it; otherwise it is the field's.
    pub selected: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PrinterCondition {
    #[default]
    Ready,
    /// With a local copy.
    Printing,
    /// With a host's job.
    InHostJob,
    NotWorking,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PrinterIndicator {
    /// Printers are numbered from 1.
    Assigned(usize, PrinterCondition),
    /// The assigned printer has gone.
    Unknown,
    /// After IDENT, with the first digit once it is typed.
    Choosing(Option<u8>),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Status {
    pub owner: Owner,
    /// Online B, as opposed to A.
    pub sna: bool,
    pub inhibit: Option<Inhibit>,
    /// Why there is no line, while there is none.
    pub reminder: Option<CommunicationCheck>,
    /// NVT mode's character mode.
    pub sends_each_key: bool,
    pub keys_queued: bool,
    /// Each is `None` unless the host lets the operator select it. Symbols are a store, or the base set.
    pub symbols: Option<AttributeIndicator<Option<usize>>>,
    pub highlight: Option<AttributeIndicator<Highlight>>,
    pub color: Option<AttributeIndicator<Color>>,
    pub numeric: bool,
    pub upshift: bool,
    pub mode: KeyboardMode,
    /// `None` unless the code page is a Katakana one.
    pub kana_shift: Option<KanaShift>,
    /// A numeric field has put a Katakana keyboard into its alphanumeric shift.
    pub automatic_shift: bool,
    pub insert: bool,
    pub printer: Option<PrinterIndicator>,
}
