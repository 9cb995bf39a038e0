use super::*;
use crate::device::display::Key;
use crate::device::display::tests::{connected, showing};
use crate::protocol::telnet::Record;
use crate::testing::bytes;

fn last_screen(text: &str) -> String {
    Recording::parse(text).unwrap().play().last().unwrap().text().trim_end().into()
}

#[test]
fn what_a_host_writes_into_a_hidden_field_is_masked_however_it_gets_there() {
    let display = showing("<110010 1d4c 110020 1d60>");
    for (record, masked) in [
        ("<f5c3>a<1d4c>pw<08b3 1d60>b", "<f5c3>a<1d4c>**<085c 1d60>b"),
        ("<f5c3 110005>pw<1d60 110004 1d4c>", "<f5c3 110005>**<1d60 110004 1d4c>"),
        ("<f1c3>a<05>pw<3c0018>w", "<f1c3>a<05>**<3c0018>*"),
        ("<f3 0000 4000 f1c3 110011>pw", "<f3 0000 4000 f1c3 110011>**"),
        ("<f1c3>a<113fff 1d4c>pw", "<f1c3>a<113fff>****"),
    ] {
        assert_eq!(mask::outbound(&bytes(record), display.screen()), bytes(masked), "{record}");
    }
}

#[test]
fn text_wraps_into_a_hidden_field_at_the_size_that_the_erase_gives() {
    let mut display = connected("3279-4");
    display.host("<7ec3>");
    let record = |text: &str| bytes(&format!("<f5c3 11077e>ab{text}<110000 1d4c 110003 1d60>"));
    assert_eq!(mask::outbound(&record(" pw"), display.screen()), record("***"));
}

#[test]
fn a_password_is_masked_in_every_kind_of_read() {
    for read in ["<f6>", "<f2>", "<6e>", "<f3 0005 090001 0005 0100f2>"] {
        let mut display = showing("<11077e 1d4c 13 110003 1d41>user<1d60>");
        display.typed("pwd").unwrap();
        display.host(read);
        let masked = mask::inbound(&display.sent(), display.screen());
        assert!(masked.windows(4).any(|run| run == bytes("user")), "{read}");
        assert!(!masked.iter().any(|code| bytes("pwd").contains(code)), "{read}");
    }
}

#[test]
fn a_trace_begun_in_mid_session_replays_to_the_same_screen() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("session.trace");
    let mut display = connected("3279-3");
    display.host("<7ec3 2902c06042f2>Name<08b3 1d40 13 110010 1d4c>old<1d60>");
    let mut trace = Trace::start(Some(TraceFile::create(&path).unwrap()), display.screen());
    display.typed("me").unwrap();
    display.keys([Key::Enter]);
    trace.sent(DataType::Data3270, &display.sent(), display.screen(), false);
    let reply = "<f1c2 110050>Hello";
    trace.received(
        &HostEvent::Record(Record::new(DataType::Data3270, bytes(reply))),
        display.screen(),
    );
    display.host(reply);
    assert!(trace.recent().any(|line| line.ends_with("# SetBufferAddress(2,1) 'Hello'")));
    drop(trace);

    let replayed = Recording::read(&path).unwrap().play().last().unwrap();
    assert!(replayed.positions().eq(display.screen().positions()));
    assert!(!std::fs::read_to_string(&path).unwrap().contains("old"));
}

#[test]
fn a_version_1_trace_still_replays() {
    let screens: Vec<_> = Recording::parse(include_str!("../../../tests/fixtures/trace-v1.trace"))
        .unwrap()
        .play()
        .collect();
    assert!(screens[0].text().contains("sample host"));
    assert!(screens.last().unwrap().text().contains("ADA LOVELACE"));
}

#[test]
fn a_version_2_trace_still_replays() {
    assert_eq!(last_screen(include_str!("../../../tests/fixtures/trace-v2.trace")), "READY");
}

#[test]
fn an_x3270_trace_replays_from_its_dumps() {
    let trace = "Trace started\n Model 3278-2-E, 24 rows x 80 cols, color display\n Host codepage: german\n\
        < 0x0   fffd18fffa1801fff0fffd19fffb19fffd00fffb00\n> 0x0   fffb18\n\
        < 0x0   f5c3c1\n< 0x20  4affef\n< EraseWrite 'AÄ'\n";
    assert_eq!(last_screen(trace), "AÄ");
}

#[test]
fn an_x3270_trace_names_its_double_byte_page_after_the_model() {
    let trace = " Model 3279-2-E, 24 rows x 80 cols, color display, code page cp939\n Host codepage: 1027+300\n\
        < 0x0   fffd18fffa1801fff0fffd19fffb19fffd00fffb00\n< 0x0   f5c30e45620fffef\n";
    assert_eq!(last_screen(trace).trim(), "日");
}

#[test]
fn a_file_that_is_no_trace_says_why() {
    let cause = |text| Recording::parse(text).unwrap_err();
    assert!(cause("hello").contains("neither"));
    assert!(cause("triplane trace 3").contains("version 3"));
    assert_eq!(
        cause("triplane trace 1\n0.1 < 3270-DATA f5c"),
        "line 2: the record is not hexadecimal"
    );
}

#[test]
fn a_typewriters_trace_of_version_2_goes_back_on_paper() {
    let trace = include_str!("../../../tests/fixtures/trace-v2-typewriter.trace");
    let typewriter = Recording::parse(trace).unwrap().retype().unwrap();
    assert_eq!(typewriter.roll().text(), "      ⌹3\n        0.3\n");
}

#[test]
fn a_password_is_masked_in_a_partition_and_behind_a_graphic_cursor() {
    let mut display = connected("3290");
    let made = "<f3 000a 0c00 0000 0001 000a  0012 0c05 0100 0190 00a0 0002 0000 0002 00a0>";
    let record = |text: &str| {
        bytes(&format!("{made}<0004 0e05 0000 4005 f1c2 11c14f 1d4c 13>{text}<1d41>user<1d60>"))
    };
    assert_eq!(mask::outbound(&record("old"), display.screen()), record("***"));
    display.receive(&record("old")).unwrap();
    let mut graphic = connected("3179G");
    graphic.host("<f5c2 1d4c 13>old<1d41>user<1d60>");
    graphic.host("<f3 0000 0f1100c000 300a 00000000 0000 0002 0000 0800>");
    for mut display in [display, graphic] {
        display.typed("pwd").unwrap();
        display.keys([Key::Enter]);
        let masked = mask::inbound(&display.sent(), display.screen());
        assert!(
            masked.ends_with(&bytes("user")) && masked.windows(3).any(|run| run == bytes("***"))
        );
    }
}

#[test]
fn what_was_typed_in_a_partition_is_there_again_in_a_replay() {
    let records = "0.0 display 3290 037\n0.0 mode non-sna\n\
        0.1 < 3270-DATA f3000a0c0000000001000a000e0c0500000001000a0001000000004005f1c21d40\n\
        0.2 > 3270-DATA 88000b80057d40c21140c1c1\n\
        0.3 < 3270-DATA f300004005f1c21140c1c2\n";
    let recording = Recording::parse(&format!("{HEADING} {VERSION}\n{records}")).unwrap();
    assert_eq!(
        Vec::from_iter(recording.play().map(|screen| screen.text().trim().to_owned())),
        ["A", "B"]
    );
}

#[test]
fn a_password_is_masked_though_another_partition_comes_between() {
    let (first, second) = ("<000a 0c01 0000 0001 000a>", "<000e 0c02 0000 0001 000a 0001 0000>");
    let record = |text: &str| {
        bytes(&format!("<f3>{first}<000b 4001 f1c2 110001>{text}{second}<0000 4001 f1c2 1d4c 13>"))
    };
    let mut display = connected("3290");
    assert_eq!(mask::outbound(&record("pw"), display.screen()), record("**"));
    display.receive(&record("pw")).unwrap();
    display.keys([Key::Character('p'), Key::TestRequest, Key::Jump]);
    assert!(mask::inbound(&display.sent(), display.screen()).ends_with(&bytes("**")));
}
