//! The drivers that the tests and the benchmarks share.

mod bytes;
mod hercules;
mod host;
mod pdf;
pub mod process;
mod script;
mod wait;

pub use bytes::{ebcdic, hex, holds};
pub use hercules::Hercules;
pub use host::{FORM, Host, Listener, free_port};
pub use pdf::{files_in, first_pdf, pdf_pages, text, tool};
pub use process::{PROGRAM, Running, command_in, spawn, text_of};
pub use script::Script;
pub use wait::{PATIENCE, until, until_written};
