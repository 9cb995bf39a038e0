//! A display's switches, and the points where users or hosts want other than the manual (see docs/display.md).

use serde::{Deserialize, Serialize};

use crate::protocol::transfer::dft;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Switches {
    /// Queue keys while the host has the keyboard, rather than refuse them.
    pub type_ahead: bool,
    /// Delete shifts only the cursor's row of a field, as on a real 3279.
    pub delete_within_row: bool,
    pub numeric_lock: bool,
    /// Nulls before a typed character become spaces, and trailing spaces make room for an insertion.
    pub blank_fill: bool,
    /// With blank fill, trailing underscores make room too.
    pub underscore_blank_fill: bool,
    /// Double-byte text is edited just as in s3270, even where that costs a character. Only scripts
    /// ask for it.
    #[serde(skip)]
    pub s3270_editing: bool,
    /// That editing is release 4.1's, and not 4.6's.
    #[serde(skip)]
    pub older_s3270: bool,
    /// An error lasts until Reset; otherwise a cursor key or the host may clear it.
    pub errors_need_reset: bool,
    /// A slip such as typing in a protected field locks the keyboard; otherwise it sounds the alarm.
    pub errors_lock: bool,
    /// Insert mode comes back on after Reset and the attention keys.
    pub always_insert: bool,
    pub mono_case: bool,
    /// The Base Color switch: red, green, blue and white, or only green and white.
    pub four_colors: bool,
}

impl Default for Switches {
    fn default() -> Self {
        Self {
            type_ahead: true,
            delete_within_row: false,
            numeric_lock: false,
            blank_fill: false,
            underscore_blank_fill: false,
            s3270_editing: false,
            older_s3270: true,
            errors_need_reset: true,
            errors_lock: true,
            always_insert: false,
            mono_case: false,
            four_colors: true,
        }
    }
}

/// How typing goes down a line that has no Telnet to say so.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum RawInput {
    Line,
    /// Each key at once, and Enter as a carriage return.
    Character,
    CharacterCrLf,
}

impl RawInput {
    pub const NAMED: [(&'static str, Self); 3] = [
        ("line", Self::Line),
        ("character", Self::Character),
        ("characterCrLf", Self::CharacterCrLf),
    ];
}

/// How to get on with one host.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Quirks {
    /// Give the manual's program checks for odd data, rather than pass over it.
    pub strict: bool,
    /// Hold the keyboard a little longer, for a host that restores it before it has finished.
    pub unlock_delay: bool,
    pub unlock_delay_ms: u32,
    /// A new session frees the keyboard, for an application that waits for the operator to begin.
    pub bind_unlock: bool,
    /// Offer TN3270E's contention resolution, which some servers agree to and then get wrong.
    pub contention_resolution: bool,
    /// Tell a host that asks the user, the device name and the code page.
    pub new_environ: bool,
    /// The largest file transfer message, for a host whose network cannot carry large ones.
    pub transfer_buffer_size: u32,
    /// Begin in NVT mode, under the name `xterm`.
    pub nvt_mode: bool,
    pub raw_input: RawInput,
    /// End the terminal's name in `-E`, if the model takes structured fields.
    pub extended_name: bool,
    /// Call a colour display a 3279, and not a 3278, where Telnet allows either.
    pub color_name: bool,
}

impl Default for Quirks {
    fn default() -> Self {
        Self {
            strict: false,
            unlock_delay: false,
            unlock_delay_ms: 350,
            bind_unlock: false,
            contention_resolution: true,
            new_environ: true,
            transfer_buffer_size: dft::LARGEST_BUFFER.into(),
            nvt_mode: false,
            raw_input: RawInput::Line,
            extended_name: true,
            color_name: true,
        }
    }
}
