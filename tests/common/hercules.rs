//! A real host: Debian's Hercules, listening on 127.0.0.1 only.

use std::process::Stdio;

use tempfile::TempDir;

use super::bytes::hex;
use super::host::free_port;
use super::process::{Running, command_in, spawn, text_of};
use super::wait::until_written;

const CONSOLE_PORT: &str = "CNSLPORT 127.0.0.1:3270";

pub struct Hercules {
    process: Running,
    pub folder: TempDir,
    /// Where displays and printers attach.
    pub address: String,
}

impl Hercules {
    /// From the configuration that the manual gives its readers, with further devices.
    pub fn from_manual(architecture: &str, devices: &str) -> Self {
        let manual = include_str!("../../docs/hercules.md");
        let configuration =
            manual.split("```").find_map(|block| block.strip_prefix("text\n")).unwrap();
        let hercules = Self::start(&(configuration.replace("ESA/390", architecture) + devices));
        hercules.await_message("HHCTE003I");
        hercules
    }

    /// A System/370 with this device alone.
    pub fn with_device(device: &str) -> Self {
        Self::start(&format!(
            "ARCHMODE S/370\nMAINSIZE 16\nNUMCPU 1\n{CONSOLE_PORT}\nSHCMDOPT disable\n{device}\n"
        ))
    }

    fn start(configuration: &str) -> Self {
        // Without this statement it would listen on every interface.
        assert!(configuration.contains(CONSOLE_PORT));
        let (folder, address) = (TempDir::new().unwrap(), format!("127.0.0.1:{}", free_port()));
        let configuration = configuration.replace(CONSOLE_PORT, &format!("CNSLPORT {address}"));
        std::fs::write(folder.path().join("host.cnf"), configuration).unwrap();
        let log = std::fs::File::create(folder.path().join("log")).unwrap();
        let mut command = command_in(folder.path(), "hercules");
        command.args(["-f", "host.cnf", "-d"]).env("HERCULES_RC", "/dev/stdin");
        command.stdin(Stdio::piped()).stdout(log.try_clone().unwrap()).stderr(log);
        Self { process: spawn(&mut command), folder, address }
    }

    pub fn await_message(&self, code: &str) {
        until_written(&self.folder.path().join("log"), code);
    }

    /// How often it has said this.
    pub fn count(&self, words: &str) -> usize {
        text_of(&self.folder.path().join("log")).matches(words).count()
    }

    pub fn console(&mut self, command: &str) {
        self.process.say(command);
    }

    pub fn store(&mut self, start: usize, bytes: &[u8]) {
        for (address, row) in (start..).step_by(16).zip(bytes.chunks(16)) {
            let digits: String = row.iter().map(|byte| format!("{byte:02X}")).collect();
            self.console(&format!("r {address:X}={digits}"));
        }
    }

    /// Each is `ADDRESS=BYTES`, in hexadecimal.
    pub fn store_all(&mut self, stores: &[&str]) {
        for store in stores {
            let (address, digits) = store.split_once('=').unwrap();
            self.store(usize::from_str_radix(address, 16).unwrap(), &hex(digits));
        }
    }
}
