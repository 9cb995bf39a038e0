//! The 3767 on Hercules' own start-stop lines, as the manual defines them for its readers.

use crate::common::{Hercules, Script, free_port, until};

/// Starts each channel command from 500 in turn, and waits for it to end, until one is zero.
const PROGRAM: [&str; 4] = [
    "0=0000000000000400",
    "78=0000000000000410",
    "400=41200500502000489C0000308200043041202008950020004770040482000438",
    "430=80020000000000000002000000000000",
];
/// Enable; circle D; the prompt; a read into 700; circle D; what was read; circle C; and then Prepare,
/// which waits for Attention, before circle D and a last word.
const COMMANDS: [&str; 3] = [
    "500=270007002000000101000600200000010100062020000020",
    "518=0A0007002000002001000600200000010100070020000020",
    "530=01000601200000010600070020000001010006002000000101000602200000030000000000000000",
];

/// With the manual's line that has `option` as device 030. Returns its port too.
fn start(option: &str) -> (Hercules, u16) {
    let manual = include_str!("../../docs/typewriter.md");
    let line =
        manual.lines().find(|line| line.contains("lhost=127.0.0.1") && line.contains(option));
    let port = free_port();
    let words =
        line.unwrap().split_whitespace().skip(1).map(|word| match word.starts_with("lport=") {
            true => format!("lport={port}"),
            false => word.into(),
        });
    let device = format!("0030 {}\n", words.collect::<Vec<_>>().join(" "));
    let mut hercules = Hercules::from_manual("S/370", &device);
    hercules.await_message("HHCCA005I");
    hercules.store_all(&PROGRAM);
    (hercules, port)
}

/// A host that prompts with `prompt`, in line code, and prints the answer back.
fn dial(option: &str, flags: &[&str], prompt: &str) -> (Hercules, Script) {
    let (mut hercules, port) = start(option);
    // Idle codes fill the prompt and the answer out.
    let idles = |digits: &str| format!("{digits}{}", "5E".repeat(32 - digits.len() / 2));
    hercules.store_all(&COMMANDS);
    hercules.store_all(&[
        "600=161F4C451F",
        &format!("620={}", idles(prompt)),
        &format!("700={}", idles("")),
    ]);
    hercules.console("restart");
    let mut script = Script::start(&[&["-model", "3767"], flags].concat());
    // Hercules hangs up on a call that comes before the Enable.
    until("the prompt", || {
        script.attempt(&format!("Disconnect() Connect(127.0.0.1:{port}) Wait(20,Text,\"?\")")).ok()
    });
    (hercules, script)
}

fn last_lines(script: &mut Script, count: usize) -> Vec<String> {
    let paper = script.run("PrintText(string)");
    let mut lines: Vec<String> = paper.lines().rev().take(count).map(String::from).collect();
    lines.reverse();
    lines
}

#[test]
fn an_ascii_line_carries_a_dialogue_and_attention() {
    let (_hercules, mut script) = dial("term=2741 code=ebcd", &[], "CA62496BA3011F");
    script.run(r#"String("Ada 10\n") Wait(Text,"Ada 10") Wait(InputField)"#);
    assert_eq!(last_lines(&mut script, 2), ["Name? Ada 10", "Ada 10"]);
    script.run("Attn() Wait(Text,ok)");
}

#[test]
fn print_inhibit_hides_a_pasted_line_on_an_ascii_line() {
    let (_hercules, mut script) = dial("term=2741 code=ebcd", &[], "CFACA301381F");
    script.run("Wait(InputField)");
    assert!(script.run("Query(Lights)").contains("Print Inhibit"));
    // The second line goes once the host has answered the first and fallen silent.
    script.run("PasteString(6164610A6F6E65) Wait(InputField)");
    assert_eq!(last_lines(&mut script, 3), ["PW? B", "ada", "one"]);
}

#[test]
fn an_apl_line_carries_compound_symbols_both_ways() {
    let (_hercules, mut script) = dial("rxvt4apl", &["-linecode", "apl360"], "C6DDE1D1011F");
    script.run(r#"String("a←⍳⌽⍱⍝!○\b*\n") Wait(Text,"⍟")"#);
    assert_eq!(last_lines(&mut script, 2), ["⌹? A←⍳⌽⍱⍝!⍟", "]A←⍳⌽⍱⍝!⍟"]);
}

#[test]
fn an_untranslated_line_carries_line_control_and_print_inhibit() {
    let (_hercules, mut script) = dial("code=none", &["-linecode", "ebcd"], "CFACA301381F");
    script.run("Wait(InputField)");
    assert!(script.run("Query(Lights)").contains("Print Inhibit"));
    script.run(r#"String("Ab¢\n") Wait(Text,"Ab¢")"#);
    assert_eq!(last_lines(&mut script, 2), ["PW?", "#Ab¢"]);
}

#[test]
fn correspondence_code_is_the_one_that_hercules_translates() {
    // The same bytes through Hercules' table and through ours.
    let text = "A532294F0102040710080D0B0E161301F01F";
    let papers = [("code=corr", "ascii"), ("code=none", "correspondence")].map(|(option, code)| {
        let (_hercules, mut script) = dial(option, &["-linecode", code], text);
        last_lines(&mut script, 1)
    });
    assert_eq!(papers, [["Nhea 1234567890 ?"], ["Nhea 1234567890 ?"]]);
}

#[test]
fn a_3705_takes_the_typewriter_for_an_lu_of_type_1() {
    let (mut hercules, port) = start(" 3705 ");
    let mut script = Script::start(&["-model", "3767", &format!("127.0.0.1:{port}")]);
    // Reads a path information unit and writes it back, which prints what it holds; and then writes
    // one with a question mark and Inhibit Print.
    let commands = "500=02000700200001000100071C2000004001000600200000100000000000000000";
    hercules.store_all(&[commands, "600=1C0000000000000100060390006F4024"]);
    script.run(r#"String("logon\n")"#);
    until("the line to come back", || {
        hercules.console("restart");
        script.attempt("Wait(0.3,Text,logon)").ok()
    });
    until("Print Inhibit", || {
        hercules.console("restart");
        script
            .attempt("Wait(0.1,Seconds) Query(Lights)")
            .ok()
            .filter(|lit| lit.contains("Print Inhibit"))
    });
}
