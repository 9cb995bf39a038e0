//! Whatever asks for the host's attention: the program attention keys, the selector light pen
//! (GA27-2749, chapter 3) and the magnetic slot reader (GA23-0061, appendix H).

use super::lock::Cause;
use super::status::{Inhibit, Owner};
use super::{Display, Key, Stripe};
use crate::device::buffer::{Buffer, Cell};
use crate::protocol::datastream::{Address, Aid, Attributes, FieldAttribute, Read, control};
use crate::protocol::telnet::Functions;

const QUESTION_MARK: u8 = 0x6F;
const GREATER_THAN: u8 = 0x6E;
const AMPERSAND: u8 = 0x50;

impl Display {
    /// Whether System Request is that, and not the Test Request of a line without SNA.
    pub(super) fn switches_sessions(&self) -> bool {
        self.sessions.is_sna() || self.sessions.functions.contains(Functions::SYSREQ)
    }

    pub(super) fn attention_key(&mut self, key: Key) -> Result<(), Inhibit> {
        if key == Key::Enter {
            self.remember_input();
        }
        match (self.owner, key) {
            (_, Key::SysReq) if self.switches_sessions() => {
                self.minding_unsent(Self::switch_sessions)?
            }
            (Owner::Application, Key::Clear) => {
                self.reset_screen(self.screen.default_size);
                self.send_attention(Aid::CLEAR);
            }
            (owner, Key::Clear) => {
                self.change_owner(owner);
                self.type_ahead.unsent = false;
            }
            (Owner::SystemOperator, Key::Enter) => self.send_to_system_operator(),
            (Owner::Application, Key::Enter) => self.send_attention(Aid::ENTER),
            (Owner::Application, Key::Pf(number)) => {
                self.send_attention(Aid::pf(number).ok_or(Inhibit::MinusFunction)?);
            }
            (Owner::Application, Key::Pa(number)) => {
                self.send_attention(Aid::pa(number).ok_or(Inhibit::MinusFunction)?);
            }
            (Owner::Application, Key::SysReq | Key::TestRequest) => {
                self.send_attention(Aid::TEST_REQUEST);
            }
            (Owner::Application, Key::CursorSelect) => self.detect(self.screen.buffer.cursor())?,
            (Owner::Application, Key::LightPen(at)) => {
                self.screen.designator(at).ok_or(Inhibit::GoElsewhere)?;
                let address = self.point_at(at)?;
                self.detect(address)?;
            }
            (Owner::Application, Key::MagneticStripe(stripe)) => self.read_stripe(&stripe)?,
            _ => return Err(Inhibit::MinusFunction),
        }
        Ok(())
    }

    pub(super) fn send_attention(&mut self, aid: Aid) {
        self.leave_screen();
        (self.aid, self.repeat) = (aid, None);
        self.aid_partition = self.screen.active_partition().unwrap_or_default();
        self.lock.apply(Cause::Attention);
        self.insert = self.switches.always_insert;
        self.shift_chosen_in = None;
        self.send_reply(Read::Modified, aid);
    }

    fn detect(&mut self, address: Address) -> Result<(), Inhibit> {
        self.check_unprotected()?;
        let at = designator(&self.screen.buffer, address).ok_or(Inhibit::GoElsewhere)?;
        let buffer = &mut self.screen.buffer;
        let designator = buffer[at].code;
        buffer.set_modified(at, designator != GREATER_THAN);
        self.insert = self.switches.always_insert;
        match designator {
            QUESTION_MARK => buffer[at].code = GREATER_THAN,
            GREATER_THAN => buffer[at].code = QUESTION_MARK,
            AMPERSAND => self.send_attention(Aid::ENTER),
            _ => self.send_attention(Aid::LIGHT_PEN),
        }
        Ok(())
    }

    fn read_stripe(&mut self, stripe: &Stripe) -> Result<(), Inhibit> {
        let code = |c: char| {
            let in_set = match stripe.alphameric {
                true => matches!(c, ' '..='_' | '¢' | '¬' | '|') && !"[]^".contains(c),
                false => c.is_ascii_digit() || c == ' ',
            };
            self.screen.code_page.encode(c).filter(|_| in_set)
        };
        let codes: Option<Vec<u8>> = stripe.data.chars().map(code).collect();
        let codes = codes.filter(|codes| !codes.is_empty()).ok_or(Inhibit::QuestionableCard)?;

        // Secure data makes a field of its own, which nobody can see or alter.
        let sealed = FieldAttribute::PROTECTED.and(FieldAttribute::HIDDEN).with_modified(true);
        let seal = stripe.secure.then(|| Cell::field_start(sealed, Attributes::default()));
        let characters = codes.iter().map(|&code| Cell::character(code, Attributes::default()));
        let cells: Vec<Cell> = seal.into_iter().chain(characters).collect();

        self.check_unprotected()?;
        let cursor = self.input_position()?;
        let buffer = &mut self.screen.buffer;
        if buffer.rest_of_field(cursor).count() < cells.len() {
            return Err(Inhibit::MoreThan);
        }
        buffer.set_modified(cursor, true);
        for (at, &cell) in buffer.onwards(cursor).zip(&cells) {
            buffer[at] = cell;
        }
        buffer.move_cursor(buffer.step(cursor, cells.len() as isize));
        self.forget_edits();
        if stripe.secure {
            self.send_attention(Aid::MAGNETIC_READER);
        }
        Ok(())
    }
}

/// The designator character of the field at `address`, if the light pen can detect that field.
fn designator(buffer: &Buffer, address: Address) -> Option<Address> {
    let field = buffer.field_at(address);
    let at = buffer.step(field.start.filter(|_| field.attribute.is_detectable())?, 1);
    let designators = [QUESTION_MARK, GREATER_THAN, AMPERSAND, control::SPACE, control::NULL];
    (!buffer[at].starts_field() && designators.contains(&buffer[at].code)).then_some(at)
}

impl super::Screen {
    /// The code of the designator that the light pen would find at a position of the screen.
    pub fn designator(&self, at: Address) -> Option<u8> {
        let (_, buffer, address) = self.locate(at)?;
        designator(buffer, address).map(|at| buffer[at].code)
    }
}
