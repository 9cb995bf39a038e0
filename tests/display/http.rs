//! `-httpd`, JSON lines, the cookie file, and the answers of s3270 4.6.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;

use serde_json::{Value, json};

use crate::common::{Host, Listener, Script, free_port, until};

struct Server {
    script: Script,
    port: u16,
}

fn answer(mut stream: TcpStream) -> (u16, String) {
    let mut response = String::new();
    stream.read_to_string(&mut response).unwrap();
    (response[9..12].parse().unwrap(), response.split_once("\r\n\r\n").unwrap().1.into())
}

fn result(stream: TcpStream) -> Result<String, String> {
    let (code, body) = answer(stream);
    let lines = serde_json::from_str::<Value>(&body).unwrap()["result"].take();
    let text = serde_json::from_value::<Vec<String>>(lines).unwrap().join("\n");
    if code == 200 { Ok(text) } else { Err(text) }
}

impl Server {
    fn start(flags: &[&str]) -> Self {
        let port = free_port();
        Self { script: Script::start(&[&["-httpd", &port.to_string()], flags].concat()), port }
    }

    fn connected() -> (Self, Host) {
        let listener = Listener::new();
        let (server, mut host) = (Self::start(&[&listener.address()]), listener.accept());
        assert_eq!(host.plain(), "IBM-3278-4-E");
        (server, host)
    }

    fn stream(&self) -> TcpStream {
        until("the port", || TcpStream::connect(("127.0.0.1", self.port)).ok())
    }

    fn send(&self, line: &str, headers: &str, body: &str) -> TcpStream {
        let mut stream = self.stream();
        let head = format!("{line} HTTP/1.1\r\nConnection: close\r\n{headers}");
        write!(stream, "{head}Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
        stream
    }

    fn begin(&self, actions: &str) -> TcpStream {
        let line = format!("GET /3270/rest/json/{}", actions.replace(' ', "%20"));
        self.send(&line, "Host: localhost\r\n", "")
    }

    fn run(&self, actions: &str) -> Result<String, String> {
        result(self.begin(actions))
    }
}

#[test]
fn each_form_answers_and_the_hosts_text_stays_text() {
    let (mut server, mut host) = Server::connected();
    host.record("f5c3 4c826e50");
    host.settle();
    let get = |path: &str| answer(server.send(&format!("GET /3270/{path}"), "", ""));
    assert_eq!(get("rest/text/Ascii(0,0,4)"), (200, "<b>&\n".into()));
    assert!(get("rest/stext/Ascii(0,0,4)").1.starts_with("U U U C(127.0.0.1) I 4 24 80 "));
    for path in ["rest/html/Ascii(0,0,4)", "screen.html"] {
        let page = get(path).1;
        assert!(page.contains("&lt;b&gt;&amp;") && !page.contains("<b>"), "{page}");
    }
    assert_eq!((get("rest/text/Fly()").0, get("nothing").0), (400, 404));
    let body =
        r#"[{"action": "MoveCursor1", "args": [-1, -1]}, {"action": "Query", "args": ["Cursor"]}]"#;
    let posted = server.send("POST /3270/rest/post", "Content-Type: application/json\r\n", body);
    assert_eq!(result(posted).unwrap(), "23 79");
    server.run("Quit()").unwrap();
    assert!(server.script.process.0.wait().unwrap().success());
}

#[test]
fn a_request_is_served_while_another_waits_and_they_share_settings() {
    let (server, mut host) = Server::connected();
    let waiting = server.begin("Enter() Snap(Cols)");
    host.inbound();
    until("the task", || {
        server.run("Query(task)").unwrap().contains("KBWAIT => Enter").then_some(())
    });
    assert_eq!(server.run("Snap() Show(KeyboardLockDetail)").unwrap(), "oia-twait oia-locked");
    assert!(server.run("PrintText(string,oia)").unwrap().contains("\n4A     X Wait"));
    host.record("f1c2");
    assert_eq!(result(waiting).unwrap(), "80");
}

#[test]
fn web_pages_programs_and_oversized_requests_are_refused() {
    let server = Server::start(&[]);
    let line = "GET /3270/rest/json/Screenshot(taken.png)";
    for headers in [
        "Host: example.invalid\r\n",
        "Host: localhost.example.invalid\r\n",
        "Host: localhost\r\nOrigin: null\r\n",
        "Host: localhost\r\nOrigin: http://localhost.example.invalid\r\n",
        "Host: localhost\r\nReferer: http://localhost:8/\r\n",
        "Host: localhost\r\nSec-Fetch-Site: cross-site\r\n",
    ] {
        assert_eq!(answer(server.send(line, headers, "")).0, 403, "{headers}");
    }
    assert_eq!(answer(server.send(line, &format!("Long: {}\r\n", "x".repeat(1 << 16)), "")).0, 431);
    assert_eq!(answer(server.send("POST /3270/rest/post", "", &" ".repeat(2 << 20))).0, 413);
    assert!(!server.script.home.path().join("taken.png").exists());
    std::fs::write(server.script.home.path().join("inner"), "Execute(true)").unwrap();
    for actions in ["Execute(true)", "Script(true)", "Source(inner)"] {
        assert!(server.run(actions).unwrap_err().contains("not allowed"), "{actions}");
    }
}

#[test]
fn waits_that_their_clients_have_left_do_not_fill_the_server() {
    let server = Server::start(&[]);
    let waiting: Vec<_> = (0..64).map(|_| server.begin("Wait(999,Seconds)")).collect();
    assert_eq!(answer(server.stream()).0, 503);
    drop(waiting);
    until("room", || {
        let (mut stream, mut start) = (server.stream(), [0; 12]);
        stream.write_all(b"GET /3270/rest/text/ HTTP/1.0\r\n\r\n").ok()?;
        stream.read_exact(&mut start).ok().filter(|()| start.ends_with(b"200"))
    });
}

#[test]
fn a_cookie_file_guards_both_ports() {
    let port = free_port();
    let server = Server::start(&["-cookiefile", "secret", "-scriptport", &port.to_string()]);
    let code = |headers: &str| answer(server.send("GET /3270/rest/text/Query()", headers, "")).0;
    assert_eq!([code(""), code("Cookie: x3270-security=guess\r\n")], [403, 403]);
    let secret = server.script.read("secret");
    assert_eq!(code(&format!("Cookie: a=b; x3270-security={secret}\r\n")), 200);

    let mut peer = TcpStream::connect(("127.0.0.1", port)).unwrap();
    write!(peer, "Ignore\nCookie({secret})\n{{\"action\":\n\"Set\", \"args\": [\"dialect\"]}}\n")
        .unwrap();
    let lines: Vec<String> = BufReader::new(peer).lines().take(6).map(Result::unwrap).collect();
    assert_eq!([&lines[2], &lines[4]], ["error", "ok"]);
    let reply: Value = serde_json::from_str(&lines[5]).unwrap();
    assert_eq!((&reply["result"], &reply["success"]), (&json!(["4.6"]), &json!(true)));
}

#[test]
fn a_deferred_setting_waits_for_the_line_to_close() {
    let (server, _host) = Server::connected();
    assert!(server.run("Set(model,2)").is_err() && server.run("Set(-defer,model,9)").is_err());
    let both = server.run("Set(-defer,model,2,monoCase,true) Set(model) Set(monoCase) Set(-defer)");
    assert_eq!(both.unwrap(), "3279-4\ntrue\nmodel: 3279-2");
    assert_eq!(server.run("Disconnect() Set(model) Set(-defer)").unwrap(), "3279-2");
}

#[test]
fn plain_scripts_get_the_older_answers_unless_they_ask() {
    let mut script =
        Script::start(&["-set", "suppressActions=Bell()", "-keypasswd", "string:xyzzy"]);
    let _host = script.connect();
    let actions = "Bell() MoveCursor(-1,-2) Query(Cursor) Set(model) Show(termin) Ascii1(-1,-2,2)";
    assert_eq!(script.run(actions), "0 0\n3279-4-E\nIBM-3279-4-E\n  ");
    script.run("Set(dialect,4.6)");
    assert_eq!(script.run(actions), "23 78\n3279-4\nIBM-3278-4-E\n  ");
    assert!(script.attempt("MoveCursor(24,0)").is_err());
    assert!(script.attempt("Query(pr)").unwrap_err().ends_with("Prefixes, Proxies, Proxy"));
    let all = script.run("Query(-all)");
    assert!(
        all.contains("-keypasswd ***") && all.contains("\n  Enter()") && !all.contains("xyzzy")
    );
}

#[test]
fn apl_is_read_back_as_it_was_written() {
    let (server, mut host) = Server::connected();
    host.record("f5c3 0841 2843f1 42 280000");
    host.settle();
    assert!(
        server.run("ReadBuffer(ebcdic)").unwrap().starts_with("GE(41) SA(43=f1) 42 SA(43=00) 00")
    );
    assert_eq!(server.run("Ascii(2) Set(dialect,4.1) Ascii(2)").unwrap(), "AB\nⒶⒷ");
}

#[test]
fn a_double_byte_character_is_typed_by_its_code_and_keeps_its_place_across_rows() {
    let mut script = Script::start(&["-codepage", "935"]);
    let mut host = script.connect();
    host.record("f5c3 11004e 0e57f00f 1100a0 2902c04043f8 13 1100b0 1d60");
    host.settle();
    assert_eq!(script.run(r#"String("\e57f0") Ascii(2,1,2) Ascii(1,0,1)"#), "务\n");
    assert_eq!(script.run("Set(dialect,4.6) Ascii(1,0,1)"), " ");
}
