//! `triplane script` beside Debian's s3270, and what it does beyond it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;

use triplane::SampleHost;

use crate::common::{PROGRAM, Script, command_in, free_port, hex, pdf_pages, until};

/// A label, input with words in it, colours, APL, DUP, a hidden field, and a numeric field that wraps a row.
const SCREEN: &str = "f5c3 1d60 d5819485 1d40 13 81824083844040 8586 110014 2903c06042f241f4 2842f1 c1 08b3 280000 c2 1c1e \
    110050 1d4c 97a6 11005a 1df0 11009b 1d50 1100a5 1d60";

const ALIKE: &str = r#"Ascii | ascii 0 0 30 | Ascii(0,0,2,10) | Ascii(0,75,10) | Ascii(5) | Ascii1(1,2,3) | Ascii1(1,1,2,3)
    Ascii(24,0,1) | Ascii(23,79,2) | Ascii(-25,0,3) | Ascii(0,78,2,5) | Ascii(1,2) | AsciiField | Ebcdic(0,0,30)
    Ebcdic1(2,1,5) | EbcdicField | ReadBuffer | ReadBuffer(ebcdic) | ReadBuffer(unicode) | ReadBuffer(field)
    Snap(Rows) | Snap | Snap(Status) | Snap(Cols) | Snap(Ascii,0,0,5) | Snap(Wait,1,Output) | PrintText(string)
    Query(ConnectionState) | Query(Cursor) | Query(Cursor1) | Query(Formatted) | Query(Model) | Query(CodePage)
    Query(ScreenCurSize) | Query(ScreenSizeMax) | Query(Tls) | Query(TelnetMyOptions) | Query(LuName) | Query(Foo)
    Set(monoCase) | Toggle(monoCase) | Ascii(0,0,10) | Set(monoCase,false) | Set(foo,1) | Set(model,3278-2)
    MoveCursor(30,90) | MoveCursor(-1,-1) | MoveCursor(7) | MoveCursor1(1,8) | FieldEnd | PreviousWord | NextWord
    NextWord | BackTab | FieldEnd | DeleteWord | AsciiField | Home | String("a\x41\e81\u00e9\"b\\c") | AsciiField | Erase
    Key(U+0041) | Key(apl_rho,space) | AsciiField | DeleteField | PasteString(616263) | Left2
    ToggleInsert | Set(insertMode) | String ab cd | AsciiField | Reset | Right2 | EraseEOF | SaveInput | EraseInput
    MoveCursor(2,1) | Key(7) | ReadBuffer(field) | Newline | Dup | FieldMark | ReadBuffer(ebcdic) | MoveCursor(0,2)
    Key(a) | Tab | Home() Tab() | Home Tab | Foo | asc | Enter(1) | Bell | ignore | Wait | Wait(0.1,Seconds)
    Wait(0.1,NVTMode) | Wait(3270) | Wait(0.1,Disconnect) | Expect(a,1) | Macro(x) | Disconnect | Wait"#;

#[test]
fn actions_answer_as_s3270s_do() {
    let answers = |mut script: Script| {
        let mut host = script.connect();
        host.record(SCREEN);
        host.settle();
        let answer = |action: &str| {
            // We add the cause to an operator error.
            let outcome =
                script.attempt(action).map_err(|cause| cause.lines().take(1).collect::<String>());
            (action.to_owned(), outcome, script.status[..11].join(" "), script.status.len())
        };
        ALIKE.split(['|', '\n']).map(str::trim).map(answer).collect::<Vec<_>>()
    };
    let theirs = answers(Script::s3270(&["-utf8", "-model", "3279-2"]));
    let ours = answers(Script::start(&["-utf8", "-model", "3279-2"]));
    let differences: Vec<_> =
        ours.iter().zip(&theirs).filter(|(ours, theirs)| ours != theirs).collect();
    assert!(differences.is_empty(), "ours, then s3270's: {differences:#?}");
}

#[test]
fn a_trace_keeps_no_password_and_replays_to_each_kind_of_file() {
    let host = SampleHost::start().unwrap();
    let mut script =
        Script::start(&["-trace", "-tracefile", "bug.trace", "-model", "2", &host.address()]);
    script.run(r#"ScreenTrace(on,screens.txt) HexString(f2) String("\nExample\t\t\t\t\txyzzy")"#);
    script.run("PrintText(html,form.html) PrintText(pdf,file,form.pdf) Enter() Screenshot(live.png) Quit()");
    script.process.0.wait().unwrap();
    for output in ["replay.png", "replay.pdf", "replay.txt"] {
        assert!(
            command_in(script.home.path(), PROGRAM)
                .args(["replay", "bug.trace", "-o", output])
                .status()
                .unwrap()
                .success()
        );
    }
    let pages = |name: &str| pdf_pages(&script.home.path().join(name));
    assert!(pages("replay.pdf").last().unwrap().contains("Order taken for EXAMPLE"));
    let texts =
        ["bug.trace", "screens.txt", "form.html", "replay.txt"].map(|name| script.read(name));
    for text in texts.into_iter().chain([pages("form.pdf").concat(), pages("replay.pdf").concat()])
    {
        assert!(
            text.contains("Example") && !text.contains("xyzzy") && !text.contains("a7a8a9a9a8"),
            "{text}"
        );
    }
    let screen_rows = |name: &str| {
        let file = std::fs::File::open(script.home.path().join(name)).unwrap();
        let mut reader = png::Decoder::new(BufReader::new(file)).read_info().unwrap();
        let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
        reader.next_frame(&mut pixels).unwrap();
        pixels[..720 * 288 * 3].to_vec()
    };
    assert!(screen_rows("live.png") == screen_rows("replay.png"));
}

#[test]
fn scripts_can_call_scripts_but_not_for_ever() {
    let mut script = Script::start(&[]);
    let mut host = script.connect();
    std::fs::write(
        script.home.path().join("login"),
        "\u{FEFF}# note\r\nString(me)\r\nSaveInput\r\nEraseInput\r\nRestoreInput\r\n",
    )
    .unwrap();
    std::fs::write(script.home.path().join("loop"), "Source(loop)").unwrap();
    script.begin("Source(login) Enter()");
    assert_eq!(host.inbound()[6..], hex("9485"));
    host.record("f1c2");
    script.finish().unwrap();
    assert!(script.attempt("Source(loop)").unwrap_err().ends_with("more than 16 deep"));

    assert!(script.attempt("Execute(false)").is_err());
    let child = "exec 3<>/dev/tcp/127.0.0.1/$X3270PORT; echo 'Key(x)' >&3; read -r _ <&3";
    assert_eq!(script.run(&format!("Script(bash,-c,\"{child}\") Ascii(0,1,3)")), "mex");
}

#[test]
fn a_script_port_serves_scripts_and_drops_a_browser() {
    let port = free_port();
    let mut script = Script::start(&["-scriptport", &port.to_string()]);
    let connect = || until("the script port", || TcpStream::connect(("127.0.0.1", port)).ok());

    let mut browser = connect();
    browser
        .write_all(b"POST / HTTP/1.1\r\nHost: localhost\r\n\r\nScreenshot(taken.png)\n")
        .unwrap();
    assert_eq!(browser.read(&mut [0]).unwrap_or(0), 0);

    let mut peer = connect();
    peer.write_all(b"Execute(true)\nQuit\n").unwrap();
    let lines: Vec<String> = BufReader::new(peer).lines().map(Result::unwrap).collect();
    assert_eq!(
        [&lines[0], &lines[2], &lines[4]],
        ["data: Execute() is not allowed through a script port", "error", "ok"]
    );
    assert!(
        script.process.0.wait().unwrap().success()
            && !script.home.path().join("taken.png").exists()
    );
}

#[test]
fn a_wrong_command_line_says_what_is_wrong() {
    let home = tempfile::tempdir().unwrap();
    for (flags, cause) in [
        ("-model 9", "model: \"9\" is not a model"),
        ("-codepage 931", "no code page"),
        ("-scriptport example.invalid:4000", "127.0.0.1 only"),
        ("-set nothing", "no such setting"),
        ("-xrm *proxy:gateway", "a proxy begins with its kind"),
        ("-bogus", "unknown option -bogus"),
    ] {
        let output =
            command_in(home.path(), PROGRAM).arg("script").args(flags.split(' ')).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(!output.status.success() && message.contains(cause), "{flags}: {message}");
    }
}
