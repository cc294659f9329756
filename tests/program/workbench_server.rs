//! What `uscs workbench` serves, refuses and saves. Each test starts a server of its own.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Child;

use crate::common::Desk;
use serde_json::{Value, json};

const OWN: &str = "format = 1\nid = 'own'\n";

/// The running program, which is stopped when this is dropped.
struct Server {
    child: Child,
    host: String,
    token: String,
}

struct Answer {
    status: u16,
    head: String,
    body: String,
}

impl Server {
    fn start(desk: &Desk, arguments: &str) -> Server {
        let mut command = desk.command(&format!("workbench {arguments} --no-open"));
        let mut child = command.spawn().unwrap();
        let mut url = String::new();
        let mut output = BufReader::new(child.stdout.as_mut().unwrap());
        output.read_line(&mut url).unwrap();
        let address = url.trim().strip_prefix("http://").expect("a URL");
        let (host, token) = address.split_once("/?token=").unwrap();
        Server {
            child,
            host: host.to_owned(),
            token: token.to_owned(),
        }
    }

    /// Sends exactly these headers, each of which ends in CRLF.
    fn send(&self, method: &str, target: &str, headers: &str, body: &str) -> Answer {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        let request =
            format!("{method} {target} HTTP/1.1\r\nConnection: close\r\n{headers}\r\n{body}");
        stream.write_all(request.as_bytes()).unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        let (head, body) = response.split_once("\r\n\r\n").unwrap();
        Answer {
            status: head.split(' ').nth(1).unwrap().parse().unwrap(),
            head: head.to_owned(),
            body: body.to_owned(),
        }
    }

    /// Sends a request as the page does.
    fn call(&self, method: &str, path: &str, body: &str) -> Answer {
        let Server { host, token, .. } = self;
        let length = body.len();
        let headers =
            format!("Host: {host}\r\nOrigin: http://{host}\r\nContent-Length: {length}\r\n");
        self.send(method, &format!("{path}?token={token}"), &headers, body)
    }

    fn open(&self) -> Value {
        self.call("GET", "/open", "").json()["opening"].take()
    }

    fn save(&self, text: &str, version: &Value) -> Answer {
        let request = json!({ "text": text, "version": version });
        self.call("POST", "/save", &request.to_string())
    }

    fn verdict(&self) -> Value {
        let opening = self.open();
        let rules = &opening["rules"];
        let draft = json!({ "rules": rules, "original": rules["text"], "base": opening["base"] });
        let request = json!({ "op": "verdict", "draft": draft }).to_string();
        self.call("POST", "/request", &request).json()["ok"].take()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.child.kill();
        _ = self.child.wait();
    }
}

impl Answer {
    #[track_caller]
    fn json(&self) -> Value {
        assert_eq!(self.status, 200, "{}", self.body);
        serde_json::from_str(&self.body).unwrap()
    }
}

fn file_names(desk: &Desk) -> Vec<String> {
    let entries = fs::read_dir(desk.path("")).unwrap();
    let mut names: Vec<_> = entries
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

#[test]
fn the_example_in_the_help_serves_the_page_and_a_proof() {
    let desk = Desk::new();
    desk.write("samples.csv", "ll,pl\n");
    let help = desk.run("workbench --help").out;
    let (_, example) = help.rsplit_once("  uscs workbench").unwrap();
    let server = Server::start(&desk, example);
    assert!(server.host.starts_with("127.0.0.1:"));
    let page = server.call("GET", "/", "");
    assert!(page.head.contains("content-type: text/html"));
    assert!(page.body.contains("default-src 'none'"));
    let data = json!({ "name": "samples.csv", "base64": "bGwscGwK" });
    assert_eq!(server.open()["data"], data);
    assert_eq!(server.verdict()["state"], "proved");
}

#[test]
fn each_start_has_a_new_token_and_needs_no_rules() {
    let desk = Desk::new();
    let (first, second) = (Server::start(&desk, ""), Server::start(&desk, ""));
    assert_eq!(first.token.len(), 32);
    assert_ne!(first.token, second.token);
    assert_eq!(first.open()["rules"], Value::Null);
}

#[test]
fn it_listens_on_the_port_that_is_asked_for() {
    let desk = Desk::new();
    let free = Server::start(&desk, "").host.clone();
    let port = free.rsplit(':').next().unwrap();
    let server = Server::start(&desk, &format!("--port {port}"));
    assert_eq!(server.host, free);
    assert_eq!(server.call("GET", "/", "").status, 200);
}

#[test]
fn a_request_without_the_token_or_from_elsewhere_is_refused() {
    let desk = Desk::new();
    let server = Server::start(desk.write("own.toml", OWN), "own.toml");
    let Server { host, token, .. } = &server;
    let ours = format!("Host: {host}\r\n");
    let query = format!("?token={token}");
    let port = host.rsplit(':').next().unwrap();
    let refused = [
        (String::new(), ours.clone()),
        ("?token=".to_owned(), ours.clone()),
        (format!("?token={}", &token[..31]), ours.clone()),
        (format!("{query}0"), ours.clone()),
        (query.clone(), String::new()),
        (query.clone(), format!("Host: other.invalid:{port}\r\n")),
        (query.clone(), format!("{ours}Host: other.invalid\r\n")),
        (query.clone(), format!("{ours}Origin: null\r\n")),
        (
            query.clone(),
            format!("{ours}Origin: http://other.invalid\r\n"),
        ),
        (query.clone(), format!("{ours}Origin: http://{host}0\r\n")),
    ];
    let routes = [
        ("GET", "/"),
        ("GET", "/open"),
        ("GET", "/own.toml"),
        ("POST", "/request"),
        ("POST", "/save"),
        ("OPTIONS", "/save"),
    ];
    for (query, headers) in &refused {
        for (method, path) in routes {
            let answer = server.send(method, &format!("{path}{query}"), headers, "");
            assert_eq!(answer.status, 403, "{method} {path}{query} {headers}");
            assert!(!answer.body.contains(token));
        }
    }
    let admitted = server.send("GET", &format!("/{query}"), &ours, "");
    assert_eq!(admitted.status, 200);
    assert_eq!(server.call("GET", "/own.toml", "").status, 404);
}

#[test]
fn no_response_may_be_stored_sniffed_or_framed() {
    let server = Server::start(&Desk::new(), "");
    let answers = [
        server.call("GET", "/", ""),
        server.call("GET", "/open", ""),
        server.call("GET", "/nothing", ""),
        server.send("GET", "/", "", ""),
    ];
    for answer in answers {
        for header in [
            "cache-control: no-store",
            "x-content-type-options: nosniff",
            "referrer-policy: no-referrer",
            "x-frame-options: DENY",
        ] {
            assert!(answer.head.contains(header), "{}", answer.head);
        }
    }
}

#[test]
fn a_request_over_the_limit_or_malformed_costs_only_itself() {
    let server = Server::start(&Desk::new(), "d2487-17");
    let limit = 64 << 20;
    let headers = format!("Host: {}\r\nContent-Length: {}\r\n", server.host, limit + 1);
    let target = format!("/request?token={}", server.token);
    let answer = server.send("POST", &target, &headers, "");
    assert_eq!(answer.status, 413);
    assert!(answer.body.contains("limit of 64 MB"));

    let request = r#"{"op": "catalogue"}"#;
    let at_limit = request.to_owned() + &" ".repeat(limit - request.len());
    assert!(server.call("POST", "/request", &at_limit).json()["ok"].is_object());
    assert!(server.call("POST", "/request", "{").json()["error"].is_string());
    assert_eq!(server.call("POST", "/save", "{").status, 400);
    assert_eq!(server.verdict()["state"], "proved");
}

#[test]
fn saving_writes_the_rule_file_and_no_other() {
    let desk = Desk::new();
    let server = Server::start(desk.write("own.toml", OWN), "own.toml");
    let first = server.open()["version"].take();
    let elsewhere = json!({ "text": "", "version": first, "name": "other.toml" });
    assert_eq!(
        server.call("POST", "/save", &elsewhere.to_string()).status,
        400
    );
    let too_large = server.save(&"#".repeat((1 << 20) + 1), &first);
    assert!(too_large.body.contains("limit of 1 MB"));
    assert_eq!(desk.read("own.toml"), OWN);

    let second = server.save("# é\n", &first).json()["version"].take();
    assert_eq!(desk.read("own.toml"), "# é\n");
    assert_eq!(server.open()["version"], second);
    assert_eq!(server.save("# stale\n", &first).json()["conflict"], true);
    server.save("# third\n", &second).json();
    assert_eq!(desk.read("own.toml"), "# third\n");
    assert_eq!(file_names(&desk), ["examples", "own.toml"]);
}

#[test]
fn a_file_that_changed_on_disk_is_left_alone_until_it_is_opened_again() {
    let desk = Desk::new();
    let server = Server::start(desk.write("own.toml", OWN), "own.toml");
    let version = server.open()["version"].take();
    desk.write("own.toml", "# theirs\n");
    assert_eq!(server.save("# ours\n", &version).json()["conflict"], true);
    assert_eq!(desk.read("own.toml"), "# theirs\n");

    let reopened = server.open();
    assert_eq!(reopened["rules"]["text"], "# theirs\n");
    fs::remove_file(desk.path("own.toml")).unwrap();
    let answer = server.save("# ours\n", &reopened["version"]);
    assert_eq!(answer.json()["conflict"], true);
    assert_eq!(file_names(&desk), ["examples"]);
    assert!(server.call("GET", "/open", "").body.contains("own.toml"));
}

#[test]
fn saving_keeps_the_line_endings_and_the_encoding() {
    let encodings: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.into(),
        |text| text.replace('\n', "\r\n").into(),
        |text| format!("\u{feff}{text}").into(),
        |text| {
            let marked = format!("\u{feff}{text}").replace('\n', "\r\n");
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect()
        },
        |text| {
            let marked = format!("\u{feff}{text}");
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect()
        },
    ];
    for encode in encodings {
        let desk = Desk::new();
        let server = Server::start(desk.write("own.toml", encode(OWN)), "own.toml");
        let opening = server.open();
        assert_eq!(opening["rules"]["text"], OWN);
        let edited = format!("{OWN}# ≥\n");
        server.save(&edited, &opening["version"]).json();
        assert_eq!(fs::read(desk.path("own.toml")).unwrap(), encode(&edited));
    }
}

#[test]
fn a_built_in_or_read_only_file_is_never_written() {
    let desk = Desk::new();
    let server = Server::start(desk.write("d2487-17", OWN), "d2487-17");
    assert_eq!(server.open()["version"], Value::Null);
    assert_eq!(server.save("", &json!("")).status, 422);
    assert_eq!(desk.read("d2487-17"), OWN);

    let server = Server::start(desk.write("own.toml", OWN), "own.toml");
    let mut permissions = fs::metadata(desk.path("own.toml")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(desk.path("own.toml"), permissions).unwrap();
    let answer = server.save("", &server.open()["version"]);
    assert_eq!(answer.body, "it is read-only");
    assert_eq!(desk.read("own.toml"), OWN);
}

#[test]
fn a_file_with_mistakes_opens_with_its_parents() {
    let desk = Desk::new();
    desk.variant("shared/national.toml", "");
    let state = "format = 1\nid = 'state'\nextends = 'national.toml'\n";
    desk.write("shared/state.toml", state);
    let extends = "extends = '../shared/state.toml'";
    for broken in [
        format!("format = 1\nid = 'county'\n{extends}\n[nodes.fine\n"),
        format!("format = [1\nid = 'county\n{extends}\n"),
    ] {
        let server = Server::start(desk.write("ours/county.toml", broken), "ours/county.toml");
        let rules = server.open()["rules"].take();
        assert_eq!(rules["name"], "county.toml");
        let parent = json!({ "name": "../shared/state.toml", "text": state });
        assert_eq!(rules["parents"][0], parent);
        assert_eq!(rules["parents"][1]["name"], "national.toml");
        assert_eq!(server.verdict()["state"], "not_loaded");

        desk.write(
            "ours/county.toml",
            format!("format = 1\nid = 'county'\n{extends}"),
        );
        assert_eq!(server.verdict()["state"], "proved");
    }
    for parent in ["loop.toml", "missing.toml"] {
        desk.write("loop.toml", format!("{OWN}extends = '{parent}'"));
        assert_eq!(
            Server::start(&desk, "loop.toml").verdict()["state"],
            "not_loaded"
        );
    }
}

#[test]
fn the_base_is_the_one_given_or_the_parent_or_the_file_at_the_start() {
    let desk = Desk::new();
    desk.run("rules show d2487-17 -o own.toml").exits(0);
    let original = desk.read("own.toml");
    let server = Server::start(&desk, "own.toml");
    let edited = original.replace("lean clay", "thin clay");
    server.save(&edited, &server.open()["version"]).json();
    assert_eq!(server.open()["base"]["text"], original);
    assert_eq!(server.verdict()["comparison"]["state"], "different");

    desk.write(
        "child.toml",
        "format = 1\nid = 'child'\nextends = 'own.toml'",
    );
    let server = Server::start(&desk, "child.toml");
    assert_eq!(server.verdict()["comparison"]["state"], "same");
    let server = Server::start(&desk, "child.toml --base d2487-17");
    assert_eq!(server.verdict()["comparison"]["state"], "different");
}

#[test]
fn what_cannot_be_opened_is_an_error_before_any_address() {
    let desk = Desk::new();
    desk.write("broken.toml", "id = ");
    let large = fs::File::create(desk.path("large.csv")).unwrap();
    large.set_len((40 << 20) + 1).unwrap();
    let running = Server::start(&desk, "");
    let taken = format!("--port {}", running.host.rsplit(':').next().unwrap());
    for (arguments, message) in [
        ("missing.toml", "neither a file nor a built-in"),
        ("--base broken.toml", "broken.toml"),
        ("--data missing.csv", "cannot read `missing.csv`"),
        ("--data large.csv", "up to 40 MB"),
        (&taken, "leave out `--port`"),
    ] {
        let run = desk
            .run(&format!("workbench --no-open {arguments}"))
            .exits(2);
        assert!(run.err.contains(message), "{}", run.err);
        assert_eq!(run.out, "");
    }
}

#[cfg(unix)]
#[test]
fn an_interrupt_stops_it_cleanly() {
    let desk = Desk::new();
    let mut server = Server::start(desk.write("own.toml", OWN), "own.toml");
    server.save("# saved\n", &server.open()["version"]).json();
    let interrupt = format!("kill -INT {}", server.child.id());
    let mut shell = std::process::Command::new("sh");
    assert!(shell.args(["-c", &interrupt]).status().unwrap().success());
    assert_eq!(server.child.wait().unwrap().code(), Some(0));
    assert_eq!(file_names(&desk), ["examples", "own.toml"]);
}
