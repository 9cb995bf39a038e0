//! The keys that s3270 handles in its own way in double-byte text, for scripts that were written
//! against it. docs/double-byte.md lists them.

use crate::device::display::cursor::is_blank;
use crate::device::display::status::Inhibit;
use crate::device::display::{Display, Key};
use crate::protocol::datastream::Address;

impl Display {
    /// s3270 has no partitions, and its releases disagree about unformatted screens.
    pub(in crate::device::display) fn edits_as_s3270(&self) -> bool {
        let buffer = &self.screen.buffer;
        self.switches.s3270_editing
            && buffer.has_pairs()
            && buffer.is_formatted()
            && self.screen.active_partition().is_none()
    }

    pub(in crate::device::display) fn edits_as_older_s3270(&self) -> bool {
        self.switches.older_s3270 && self.edits_as_s3270()
    }

    /// Each of its two steps passes over a first half, where Left passes over a second.
    pub(in crate::device::display) fn left2_as_s3270(&self) -> Address {
        let buffer = &self.screen.buffer;
        let step = |from: Address| {
            let left = buffer.step(from, -1);
            buffer.step(left, -isize::from(buffer[left].is_first_half()))
        };
        step(step(buffer.cursor()))
    }

    /// Erase or Delete Word. Either may erase something and still end in an error.
    pub(in crate::device::display) fn erase_as_s3270(&mut self, key: &Key) -> Result<(), Inhibit> {
        if *key == Key::Erase {
            return self.step_back_and_delete();
        }
        let field = self.start_of_field(self.input_position()?);
        let (mut outcome, mut in_word) = (Ok(()), false);
        // A field's first character can carry the cursor over the attribute, and so round the screen.
        for _ in 0..self.screen.buffer.cells().len() {
            let buffer = &self.screen.buffer;
            let before = buffer[buffer.step(buffer.cursor(), -1)];
            if before.starts_field() || in_word && is_blank(before) {
                break;
            }
            in_word = !is_blank(before);
            match self.erase_target().filter(|&target| self.start_of_field(target) != field) {
                // Over the attribute, s3270 goes on. The cursor follows it, but nothing is erased.
                Some(target) => {
                    self.screen.buffer.move_cursor(target);
                    outcome = Err(Inhibit::GoElsewhere);
                }
                None => outcome = outcome.and(self.step_back_and_delete()),
            }
        }
        outcome
    }

    fn step_back_and_delete(&mut self) -> Result<(), Inhibit> {
        let Some(target) = self.erase_target() else { return Ok(()) };
        let buffer = &mut self.screen.buffer;
        let is_on_attribute = buffer[buffer.cursor()].starts_field();
        buffer.move_cursor(target);
        let to = self.change_field(self.input_position()?, |field, at| field.erase(at))?;
        self.screen.buffer.move_cursor(to);
        if is_on_attribute { Err(Inhibit::GoElsewhere) } else { Ok(()) }
    }
}
