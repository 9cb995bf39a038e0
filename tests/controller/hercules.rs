//! s3270 and pr3287 behind a 3274 on Hercules' 2703, whose channel programs the test writes.

use tempfile::TempDir;

use super::rig::{FORM, *};
use crate::common::*;

const WRITE: u8 = 0x01;
const READ: u8 = 0x02;
const ENABLE: u8 = 0x27;
const PROGRAM_AT: usize = 0x300;
const DATA_AT: usize = 0x400;
const ROOM: usize = 0x200;

/// Its channel has a 2703 at 030.
struct Mainframe(Hercules);

impl Mainframe {
    fn start(port: u16) -> Self {
        let line = format!("0030 2703 lhost=127.0.0.1 lport={port} dial=in lnctl=bsc rto=60000");
        let hercules = Hercules::with_device(&line);
        hercules.await_message("HHCCA005I");
        Self(hercules)
    }

    /// The processor stops a little after it says that it waits, so a command may need repeating.
    fn console(&mut self, command: &str, success: &str) {
        let (before, mut refusals) = (self.0.count(success), self.0.count("not stopped"));
        self.0.console(command);
        until(success, || {
            if self.0.count("not stopped") > refusals {
                refusals += 1;
                self.0.console(command);
            }
            (self.0.count(success) > before).then_some(())
        });
    }

    /// Runs chained commands, and returns what the last has read.
    fn run(&mut self, chain: &[(u8, Vec<u8>)]) -> Vec<u8> {
        let mut storage = vec![0; DATA_AT + ROOM * chain.len()];
        let mut store =
            |at: usize, bytes: &[u8]| storage[at..at + bytes.len()].copy_from_slice(bytes);
        // A restart runs START I/O and waits. The interruption then stops the processor.
        store(0, &hex("00000000 00000100"));
        store(0x48, &(PROGRAM_AT as u32).to_be_bytes());
        store(0x78, &hex("00020000 00000000"));
        store(0x100, &hex("9c000030 82000108 80020000 00000000"));
        for (index, (code, data)) in chain.iter().enumerate() {
            let (at, flags) =
                (DATA_AT + ROOM * index, if index + 1 < chain.len() { 0x60 } else { 0x20 });
            let length = if data.is_empty() { ROOM } else { data.len() };
            store(
                PROGRAM_AT + 8 * index,
                &hex(&format!("{code:02x}{at:06x} {flags:02x}00 {length:04x}")),
            );
            store(at, data);
        }
        let (file, end) = (self.0.folder.path().join("storage"), storage.len());
        std::fs::write(&file, storage).unwrap();
        self.console("loadcore storage 0", "HHCPN113I");
        self.console("restart", "HHCCP011I");
        std::fs::remove_file(&file).unwrap();
        self.console(&format!("savecore storage 0 {end:x}"), "HHCPN170I");
        let storage = std::fs::read(file).unwrap();
        assert_eq!(storage[0x44] & 0x02, 0, "unit check");
        storage[end - ROOM..end - usize::from(u16::from_be_bytes([storage[0x46], storage[0x47]]))]
            .to_vec()
    }

    fn ask(&mut self, message: &str) -> Vec<u8> {
        self.run(&[(WRITE, hex(message)), (READ, Vec::new())])
    }

    fn address(&mut self, address: &str) -> Vec<u8> {
        self.run(&[(WRITE, hex("37")), (WRITE, hex(&format!("{address} 2d"))), (READ, Vec::new())])
    }

    fn poll_until_answered(&mut self, address: &str) -> Vec<u8> {
        let block = until("an answer", || {
            Some(self.address(address)).filter(|own| *own != [0x37] && !holds(own, "c840 03"))
        });
        assert_eq!(self.ask("1061"), [0x37]);
        block
    }
}

#[test]
fn s3270_and_pr3287_work_on_hercules_2703() {
    let (folder, port) = (TempDir::new().unwrap(), free_port());
    let home = folder.path();
    let mut host = Mainframe::start(port);
    // Hercules hangs up on each call until the line is enabled.
    let (_unit, address) =
        controller(home, &format!("bsc://127.0.0.1:{port}"), &["--pcap", "line.pcap"]);
    await_log(home, "the line dropped");
    host.run(&[(ENABLE, Vec::new())]);
    let (mut display, _printer) = (Script::s3270(NO_WAIT), printer(home, &address));
    display.begin(&format!("Connect({address})"));
    await_log(home, "port 00 has");
    await_log(home, "port 01 has");

    assert_eq!(host.address("60604040"), hex("1070"));
    assert_eq!(host.ask(&format!("0227 {FORM} 03")), hex("1061"));
    display.finish().unwrap();
    display.fill_in();
    assert_eq!(
        host.poll_until_answered("40404040"),
        [hex("02 4040"), filled_in(), hex("03")].concat()
    );

    assert_eq!(host.address("6060c1c1"), hex("1070"));
    assert_eq!(host.ask("0227 f5c8 c2e2c3 1519 03"), hex("106b"));
    assert_eq!(host.poll_until_answered("4040c1c1"), hex("016cd902 40c1 c240 03"));
    await_print(home, "BSC");
    assert_eq!(host.address("6060c1c1"), hex("1070"));
    assert_eq!(host.ask("0227 f7 7b 40 03"), hex("106b"));
    assert!(!await_print(home, "NAME ADA").contains("PIN"));

    let pcap = home.join("line.pcap");
    let frames =
        until("the trace's end", || std::fs::read(&pcap).ok().filter(|own| holds(own, "f77b40")));
    assert!(holds(&frames, "c1c4c1 1140d2 5c5c5c") && !holds(&frames, "d6d3c4"));
    assert_eq!(tshark(&pcap, "_ws.malformed || _ws.expert"), 0);
}
