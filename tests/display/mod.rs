//! The display from outside: the program against loopback hosts, and Debian's programs against ours.

mod certificates;
mod client_keys;
mod clients;
mod double_byte;
mod hercules;
mod http;
mod library;
mod limits;
mod line;
mod logon;
mod nvt;
mod pki;
mod rig;
mod route;
mod scripting;
mod soak;
mod tls;
mod typewriter;
mod typewriter_on_hercules;
#[cfg(feature = "gui")]
mod window;
