//! What each thing that a host sends means for a display, and which session it belongs to
//! (GA27-2749, "Session Interaction"; RFC 2355). A live line and a replay share this.

use super::lock::Cause;
use super::status::{CommunicationCheck, Owner};
use super::{Display, Screen};
use crate::protocol::bind::{Bind, BindSizes};
use crate::protocol::datastream::{Aid, ProgramCheck, Size};
use crate::protocol::telnet::{DataType, Event, Functions, Mode, Record, Refusal, Telnet};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum HostEvent {
    /// The line has entered 3270 mode, with these TN3270E functions.
    Entered3270(Functions),
    /// It has left TN3270E, and is negotiating again.
    Left3270,
    Record(Record),
}

impl HostEvent {
    /// `None` for an event that does not concern the display.
    pub fn from_telnet(event: Event, telnet: &Telnet) -> Option<Self> {
        match event {
            Event::ModeChanged(Mode::Line) => Some(Self::Left3270),
            Event::ModeChanged(_) => Some(Self::Entered3270(telnet.functions())),
            Event::Record(record) => Some(Self::Record(record)),
            Event::Text(text) => Some(Self::Record(Record::new(DataType::Nvt, text))),
            _ => None,
        }
    }
}

/// A record that was not taken.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refused {
    pub refusal: Refusal,
    pub cause: String,
}

impl From<ProgramCheck> for Refused {
    fn from(check: ProgramCheck) -> Self {
        Self { refusal: check.refusal(), cause: check.to_string() }
    }
}

/// The session with an application.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Binding {
    /// Some servers write before any BIND, or never send one.
    #[default]
    NotYet,
    /// With the application's name, if a BIND gave one.
    Bound(String),
    /// Until the next BIND, no 3270 data can be meant for us.
    Unbound,
}

#[derive(Clone, Debug, Default)]
pub struct Sessions {
    pub functions: Functions,
    pub binding: Binding,
    /// The operator has left the system operator, and the application has not written since.
    pub resuming: bool,
}

impl Sessions {
    pub fn is_sna(&self) -> bool {
        self.functions.contains(Functions::BIND_IMAGE)
    }
}

impl Display {
    /// The name of the bound application.
    pub fn application(&self) -> Option<&str> {
        match &self.sessions.binding {
            Binding::Bound(name) if !name.is_empty() => Some(name),
            _ => None,
        }
    }

    /// A line has been opened. Like power on, this frees the programmed symbols.
    pub fn line_opened(&mut self) {
        self.minding_unsent(|display| display.change_mode(Functions::default(), Owner::Unowned));
        self.nvt = Default::default();
        self.screen.symbols = Screen::new(self.screen.model).symbols;
        self.lock.apply(Cause::Forgiven);
    }

    /// The last screen stays up, since it often says why.
    pub fn line_closed(&mut self, why: CommunicationCheck) {
        (self.owner, self.reminder) = (Owner::Offline, why);
        self.type_ahead.awaits_line = false;
        self.lock.apply(Cause::NewLine);
        self.drop_all_queued_keys("the line closed");
    }

    /// Call [`Self::take_queued_keys`] once the host has had its response.
    pub fn take_from_host(&mut self, event: &HostEvent) -> Result<(), Refused> {
        self.minding_unsent(|display| {
            match event {
                HostEvent::Entered3270(functions) => display.enter_3270_mode(*functions),
                HostEvent::Left3270 => display.change_mode(Functions::default(), Owner::Unowned),
                HostEvent::Record(record) => return display.take_record(record),
            }
            Ok(())
        })
    }

    fn take_record(&mut self, record: &Record) -> Result<(), Refused> {
        let contends = self.sessions.functions.contains(Functions::CONTENTION_RESOLUTION);
        let rejected =
            |cause: &str| Refused { refusal: Refusal::CommandReject, cause: cause.into() };
        match record.data_type {
            DataType::Data3270 | DataType::SscpLu if self.screen.is_blanked() => {
                let cause = "The host wrote while the security key was off, and was refused";
                self.notify(cause);
                return Err(Refused {
                    refusal: Refusal::InterventionRequired,
                    cause: cause.into(),
                });
            }
            DataType::Data3270 if self.sessions.binding == Binding::Unbound => {
                return Err(rejected("3270 data came with no session bound"));
            }
            // With nothing to show, it must not take the screen from whoever is talking.
            DataType::Data3270
                if record.data.is_empty()
                    && matches!(self.owner, Owner::SystemOperator | Owner::LineMode) => {}
            DataType::Data3270 => {
                let outcome = self.receive(&record.data);
                if record.restores_keyboard() {
                    self.lock.apply(Cause::EveryPartition);
                    self.restore_keyboard();
                }
                if contends {
                    self.lock.apply(Cause::Direction { ours: record.gives_direction() });
                }
                outcome?;
            }
            DataType::Scs => return Err(rejected("SCS data was sent to a display")),
            DataType::SscpLu => self.receive_from_system_operator(&record.data),
            DataType::Nvt => self.receive_text(&record.data),
            DataType::Bind => {
                let sized = self.bind(Bind::decode(&record.data));
                sized.inspect_err(|check| self.notify(&format!("The host sent {check}")))?;
            }
            DataType::Unbind => self.unbind(),
            DataType::Bid if contends => self.lock.apply(Cause::Direction { ours: false }),
            DataType::Bid | DataType::Response | DataType::Request | DataType::PrintEndOfJob => {}
        }
        Ok(())
    }

    /// On an SNA line a BIND or the system operator comes next.
    pub fn enter_3270_mode(&mut self, functions: Functions) {
        let sna = functions.contains(Functions::BIND_IMAGE);
        self.change_mode(functions, if sna { Owner::Unowned } else { Owner::Application });
        if !sna && self.quirks.bind_unlock {
            self.lock.apply(Cause::Invited);
        }
    }

    fn change_mode(&mut self, functions: Functions, owner: Owner) {
        self.sessions = Sessions { functions, ..Sessions::default() };
        self.use_own_sizes();
        self.change_owner(owner);
        self.lock.apply(Cause::NewLine);
    }

    /// Starts an application's session. Sizes that the model cannot show are not taken.
    pub(super) fn bind(&mut self, bind: Bind) -> Result<(), ProgramCheck> {
        self.use_own_sizes();
        let (own, largest) = (self.screen.default_size, self.screen.alternate_size);
        let fits = |size: &Size| {
            size.is_addressable() && size.rows <= largest.rows && size.columns <= largest.columns
        };
        let wanted = match bind.sizes {
            BindSizes::Unspecified => [own, own],
            BindSizes::DeviceOwn => [own, largest],
            BindSizes::Given { default, alternate } => [default, alternate],
        };
        let taken = wanted.iter().all(fits);
        if taken {
            [self.screen.default_size, self.screen.alternate_size] = wanted;
        }
        self.sessions.binding = Binding::Bound(bind.application);
        self.change_owner(Owner::Application);
        self.lock.apply(if self.quirks.bind_unlock { Cause::Invited } else { Cause::NewPartner });
        if taken { Ok(()) } else { Err(ProgramCheck::BIND_SIZE) }
    }

    fn unbind(&mut self) {
        // Without BIND-IMAGE no BIND may ever come to end the refusal of 3270 data.
        self.sessions.binding =
            if self.sessions.is_sna() { Binding::Unbound } else { Binding::NotYet };
        self.use_own_sizes();
        self.change_owner(Owner::Unowned);
        self.lock.apply(Cause::NewPartner);
    }

    fn use_own_sizes(&mut self) {
        self.screen.default_size = self.screen.model.default_size();
        self.screen.alternate_size = self.screen.model.alternate_size();
    }

    /// Clears the screen for its new owner. Only an application is held to the default size.
    pub(super) fn change_owner(&mut self, owner: Owner) {
        let whole = matches!(owner, Owner::SystemOperator | Owner::LineMode);
        (self.owner, self.sessions.resuming) = (owner, false);
        self.reset_screen(if whole {
            self.screen.model.alternate_size()
        } else {
            self.screen.default_size
        });
        (self.aid, self.repeat) = (Aid::NONE, None);
    }
}
