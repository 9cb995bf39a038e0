//! The display and the printer on a real host.

use std::process::Stdio;

use crate::common::{Hercules, PROGRAM, Script, command_in, first_pdf, pdf_pages, spawn, until};

#[test]
fn the_display_logs_on_to_the_stand_alone_utilities() {
    let mut hercules = Hercules::from_manual("ESA/390", "");
    let mut script = Script::start(&[
        "-model",
        "3279-2",
        "-clear",
        "aidWait",
        "-set",
        "unlockDelay",
        &hercules.address,
    ]);
    script.run("Wait(120,Text,\"Hercules Version\")");
    hercules.console("ipl 000c");
    // The program misses a key that comes before it is waiting for one.
    until("the password screen", || script.attempt("Reset() Enter() Wait(2,Text,ZZSAPSWD)").ok());
    until("the menu", || {
        script
            .attempt("Reset() Home() DeleteField() String(ZZSECRET) Enter() Wait(2,Text,ZZSAPRIM)")
            .ok()
    });
}

#[test]
fn the_printer_takes_a_buffer_from_a_channel_program() {
    let mut hercules = Hercules::from_manual("S/370", "");
    let mut command = command_in(hercules.folder.path(), PROGRAM);
    let _printer = spawn(
        command
            .args(["printer", &hercules.address, "--out", "out", "--idle", "1"])
            .stderr(Stdio::null()),
    );
    hercules.await_message("HHCTE009I");
    hercules.store_all(&[
        // A restart runs from 400: START I/O to the printer, then wait with interrupts off.
        "0=0000000000000400",
        "400=9C000710820004100000000000000000",
        "410=0002000000000000",
        // The channel program at 500 is one Erase/Write of "HI", a new line, "HO" and end of medium.
        "48=00000500",
        "500=0500060020000007",
        "600=C8C8C915C8D619",
    ]);
    hercules.console("restart");
    let pages = pdf_pages(&first_pdf(&hercules.folder.path().join("out")));
    assert_eq!(pages.concat().split_whitespace().collect::<Vec<_>>(), ["HI", "HO"]);
}
