//! A LINE as a script's host, with the control unit in the same process.

use std::io::{Read, Write};
use std::net::TcpStream;

use super::primary::Primary;
use super::rig::*;
use crate::common::*;

#[test]
fn the_print_key_goes_through_the_matrix_to_another_programs_printer() {
    let ((line, port), ports) = (listener(), free_port());
    let mut display = Script::start(NO_WAIT);
    let home = &display.home.path().to_owned();
    display.begin(&format!("Connect(\"sdlc://127.0.0.1:{port}?printer=4:local:72&port={ports}\")"));
    let mut host = Primary::on(line.stream());
    host.activate([2]);
    display.finish().unwrap();
    let _printer = printer(home, &format!("127.0.0.1:{ports}"));
    display.await_answer("Gateway(status)", "PORT04: IBM-3287-1");
    host.show_form(2);
    display.run("String(ADA) Tab() String(PIN) Ident() String(04) LocalCopy()");
    assert!(!await_print(home, "NAME ADA").contains("PIN"));
    assert!(
        display
            .run("Gateway()")
            .contains("PORT00: IBM-3278-4-E; LU type 2 with TSO, the device's turn")
    );
    assert!(display.attempt("Gateway(matrix)").unwrap_err().contains("row 3"));
    display.run("Gateway(save,line.pcap)");
    assert!(holds(&std::fs::read(home.join("line.pcap")).unwrap(), "1d4c 5c5c5c"));
}

#[test]
fn the_x21_keys_place_answer_and_end_calls() {
    let ((line, port), answer) = (listener(), free_port());
    let (other, number) = listener();
    let mut display = Script::start(NO_WAIT);
    display.run(&format!("Connect(sdlc://127.0.0.1:{port}?answer={answer})"));
    display.run("X21(direct)");
    let mut host = Primary::on(line.stream());
    assert!(display.attempt("X21(local)").unwrap_err().contains("press Disc"));
    display.run("X21(disc)");
    assert!(host.is_cleared());

    display.run(&format!("X21(dial,{number})"));
    let mut host = Primary::on(other.stream());
    assert_eq!(host.exchange(0x53), [[0xC1, 0x73]]);
    assert!(host.is_cleared());
    display.await_answer("Gateway()", "Ready to make");
    display.run("X21(dial,0)");
    display.await_answer("Gateway()", "no such number");

    display.run("X21(local)");
    assert_eq!(TcpStream::connect(("127.0.0.1", answer)).unwrap().read(&mut [0]).unwrap(), 0);
    display.run("X21(comm)");
    let mut host = Primary::on(TcpStream::connect(("127.0.0.1", answer)).unwrap());
    host.activate([2]);
    host.show_form(2);
    display.fill_in();
    assert_eq!(host.entry(2), filled_in());
}

#[test]
fn a_3767_is_a_type_1_physical_unit() {
    let (line, port) = listener();
    let mut typewriter = Script::start(&[NO_WAIT, &["-model", "3767"]].concat());
    typewriter.begin(&format!("Connect(sdlc://127.0.0.1:{port})"));
    let mut host = Primary::on(line.stream());
    typewriter.finish().unwrap();
    typewriter.await_answer("Gateway()", "PORT00: IBM-3767-1");
    assert_eq!(host.exchange(0xBF), [hex("c1 bf 0100 00700000")]);
    host.send("3d40 6b8000 0d0101");
    assert!(host.receive(|_| true).starts_with(&hex("3d40 eb8000 0d")));
    typewriter.run("String(LOGON) Enter()");
    assert_eq!(host.receive(|_| true), hex("3c40 038000 d3d6c7d6d5"));
    host.send("3c40 838000");
    for (request, response) in [
        ("3dc0 6b8000 31 01 0303 b1 a0 3080", "3dc0 eb8000 31"),
        ("3dc0 6b8000 a0", "3dc0 eb8000 a0"),
        ("3cc0 0380a0 d9c5c1c4e8 15", "3cc0 838000"),
    ] {
        host.send(request);
        assert_eq!(host.receive(|_| true), hex(response));
    }
    typewriter.await_answer("PrintText(string)", "READY");
    typewriter.run("String(PIN) Enter()");
    assert_eq!(host.receive(|_| true), hex("3cc0 038020 d7c9d5 15"));
    host.send("3cc0 838000");
    typewriter.run("Attn()");
    assert_eq!(host.receive(|_| true), hex("3dc0 4b8000 c900010000"));
    typewriter.run("Gateway(save,line.pcap)");
    let pcap = typewriter.home.path().join("line.pcap");
    assert!(!holds(&std::fs::read(&pcap).unwrap(), "d7c9d5"));
    assert_eq!(tshark(&pcap, "_ws.malformed || _ws.expert"), 0);
}

#[test]
fn a_second_connection_answers_the_modems_signals() {
    let (line, port) = listener();
    let mut display = Script::start(NO_WAIT);
    display.run(&format!("Connect(bsc3705://127.0.0.1:{port}?signals)"));
    let (_data, mut signals, mut answer) = (line.stream(), line.stream(), [0]);
    signals.write_all(&[0x08]).unwrap();
    signals.read_exact(&mut answer).unwrap();
    assert_eq!(answer, [0x80]);
}
