//! A host on 127.0.0.1 that a test speaks for.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::sync::atomic::{AtomicU32, Ordering};

use super::bytes::hex;
use super::wait::{PATIENCE, until};

/// One input field, with the cursor in it.
pub const FORM: &str = "f5c3 1d40 13 1140d4 1d60";

/// For a program that will listen. The system gives out only higher ports, so no other test's
/// connection takes this one meanwhile.
pub fn free_port() -> u16 {
    static TAKEN: AtomicU32 = AtomicU32::new(0);
    let next = || {
        20_000 + (std::process::id() % 120 * 100 + TAKEN.fetch_add(1, Ordering::Relaxed)) % 12_000
    };
    until("a free port", || {
        Some(next() as u16).filter(|&port| TcpListener::bind(("127.0.0.1", port)).is_ok())
    })
}

pub struct Listener(TcpListener);

impl Default for Listener {
    fn default() -> Self {
        Self(TcpListener::bind("127.0.0.1:0").unwrap())
    }
}

impl Listener {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn port(&self) -> u16 {
        self.0.local_addr().unwrap().port()
    }

    pub fn address(&self) -> String {
        format!("127.0.0.1:{}", self.port())
    }

    pub fn stream(&self) -> TcpStream {
        self.0.set_nonblocking(true).unwrap();
        let (stream, _) = until("a connection", || self.0.accept().ok());
        stream.set_nonblocking(false).unwrap();
        stream.set_nodelay(true).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        stream.set_write_timeout(Some(PATIENCE)).unwrap();
        stream
    }

    pub fn accept(&self) -> Host {
        Host::on(self.stream())
    }
}

pub struct Host<S = TcpStream>(pub BufReader<S>);

impl<S: Read + Write> Host<S> {
    pub fn on(stream: S) -> Self {
        Self(BufReader::new(stream))
    }

    pub fn write(&mut self, bytes: &[u8]) -> std::io::Result<()> {
        self.0.get_mut().write_all(bytes)
    }

    pub fn say(&mut self, digits: &str) {
        self.write(&hex(digits)).unwrap();
    }

    pub fn record(&mut self, digits: &str) {
        self.say(&format!("{digits} ffef"));
    }

    /// Everything up to and without `end`.
    pub fn read_to(&mut self, end: &str) -> Vec<u8> {
        let (end, mut bytes) = (hex(end), Vec::new());
        while !bytes.ends_with(&end) {
            assert_ne!(
                self.0.read_until(end[end.len() - 1], &mut bytes).unwrap(),
                0,
                "the device hung up"
            );
        }
        bytes.truncate(bytes.len() - end.len());
        bytes
    }

    pub fn inbound(&mut self) -> Vec<u8> {
        self.read_to("ffef")
    }

    /// Waits until all that was sent has been processed, and returns the replies to it.
    pub fn settle(&mut self) -> Vec<u8> {
        self.say("fffd06");
        self.read_to("fffc06")
    }

    /// Negotiates plain TN3270, shows the form, and returns the terminal type.
    pub fn plain(&mut self) -> String {
        let name = self.ask_terminal_type();
        self.say("fffd19 fffb19 fffd00 fffb00");
        self.record(FORM);
        self.settle();
        name
    }

    pub fn ask_terminal_type(&mut self) -> String {
        self.say("fffd18 fffa1801fff0");
        self.read_to("fffa1800");
        String::from_utf8(self.read_to("fff0")).unwrap()
    }

    /// Returns the device request, and leaves the answer to the test.
    pub fn ask_device(&mut self) -> String {
        self.say("fffd28 fffa280802fff0");
        self.read_to("fffa280207");
        String::from_utf8(self.read_to("fff0")).unwrap()
    }

    /// Negotiates TN3270E with all of a display's functions, as LU `LU`.
    pub fn extended(&mut self) {
        self.ask_device();
        self.say("fffa280204 44 01 4c55 fff0 fffa280304 000204 fff0");
        self.settle();
    }
}
