//! Hercules' socket printer: Debian's Hercules, listening on 127.0.0.1 only.

use super::rig::*;
use crate::common::*;

const SKIP_TO_TOP: u8 = 0x8B;
const WRITE: u8 = 0x01;
const WRITE_AND_SPACE: u8 = 0x09;

/// Runs these channel commands on the printer at 00E.
fn run_on_channel(hercules: &mut Hercules, commands: &[(u8, Vec<u8>)]) {
    let (mut words, mut data) = (Vec::new(), Vec::new());
    for (number, (command, bytes)) in (1..).zip(commands) {
        let [.., high, low] = (0x1000 + data.len()).to_be_bytes();
        let flags = if number < commands.len() { 0x60 } else { 0x20 };
        words.extend([*command, 0, high, low, flags, 0, 0, bytes.len() as u8]);
        data.extend_from_slice(bytes);
    }
    // A restart runs from 400: START I/O, then wait with interrupts off.
    hercules.store_all(&[
        "0=0000000000000400",
        "48=00000500",
        "400=9C00000E82000410",
        "410=0002000000000000",
    ]);
    hercules.store(0x500, &words);
    hercules.store(0x1000, &data);
    hercules.console("restart");
}

fn job(number: u32, name: &str, body: &[(u8, Vec<u8>)]) -> Vec<(u8, Vec<u8>)> {
    let separator = |edge| {
        let line = format!("A  {edge}  JOB {number:4}  {name}  ROOM  JOB {number:4}  {edge}  A");
        [
            (SKIP_TO_TOP, vec![0]),
            (WRITE_AND_SPACE, [&[0x5C; 4], &ebcdic(&line)[..], &[0x5C; 4]].concat()),
        ]
    };
    [&separator("START")[..], &[(SKIP_TO_TOP, vec![0])], body, &separator("END")].concat()
}

#[test]
fn hercules_prints_one_pdf_a_job_named_from_its_banner() {
    let (mut rig, address) = (Rig::new(), format!("127.0.0.1:{}", free_port()));
    let mut hercules = Hercules::with_device(&format!("000E 1403 {address} sockdev"));
    let source = format!("sockdev://{address}");
    let flags = ["--retry", "--idle", "0", "--out", "out", "--name", "{job}"];
    rig.spawn(rig.triplane().args(["printer", &source]).args(flags));
    hercules.await_message("HHCSD018I");

    // The second line is a cent sign, a not sign, a bar and an accented letter.
    let first = [
        (WRITE, ebcdic("TOTAL")),
        (WRITE_AND_SPACE, vec![0x6D; 5]),
        (WRITE_AND_SPACE, vec![0x4A, 0x5F, 0x4F, 0x51]),
    ];
    let jobs = [job(7, "PAYROLL", &first), job(8, "STOCK", &[(WRITE_AND_SPACE, ebcdic("NUTS"))])];
    run_on_channel(&mut hercules, &jobs.concat());
    for (name, body) in [("PAYROLL-JOB00007.pdf", "TOTAL ¢¬|é"), ("STOCK-JOB00008.pdf", "NUTS")]
    {
        rig.until_logged(&format!("{name}, 3 pages"));
        assert_eq!(text(&rig.out().join(name)).split(" | ").nth(1), Some(body));
    }
}

#[test]
fn a_lost_line_says_so_and_a_page_is_spooled_before_it_is_whole() {
    let mut rig = Rig::new();
    let source = format!("sockdev://{}", rig.target());
    let flags = ["printer", &source, "--idle", "0", "--out", "out"];
    rig.spawn(rig.triplane().args(flags));
    rig.connection().write(b"BEFORE\n");
    assert_eq!(text(&rig.next_pdf()), "BEFORE");
    rig.until_logged("the line was lost before the host ended the job");

    let mut line = rig.connection();
    line.write(b"AFTER\n");
    until("the page in the spool", || {
        let spool = std::fs::read(rig.spooled("open").pop()?).ok()?;
        String::from_utf8_lossy(&spool).contains("AFTER").then_some(())
    });
    rig.kill();
    rig.spawn(rig.triplane().args(flags));
    assert_eq!(text(&rig.next_pdf()), "AFTER");
}
