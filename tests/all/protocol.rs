//! The language server's base protocol, and the mistakes that other servers have made.

use crate::client::{Client, URI, range};
use crate::support::{Folder, validation};
use serde_json::{Value, json};

/// The Arguesian law. It fails in some modular ortholattice, but in no small one.
const HARD: &str = "theory mol\ngoal (a0 | b0) & (a1 | b1) <= a2 | b2 ==> (a0 | a1) & (b0 | b1) <= ((a0 | a2) & (b0 | b2)) | ((a1 | a2) & (b1 | b2))\n";

fn code(response: Value) -> Value {
    response["error"]["code"].clone()
}

#[test]
fn errors_have_the_codes_of_the_specification() {
    let mut client = Client::spawn();
    assert_eq!(code(client.call("ortho/prove", json!({}))), -32002);
    client.ask("initialize", json!({ "capabilities": {} }));
    assert_eq!(code(client.call("initialize", json!({ "capabilities": {} }))), -32600);
    assert_eq!(code(client.call("textDocument/unheardOf", json!({}))), -32601);
    assert_eq!(code(client.call("ortho/prove", json!({ "text": "a &" }))), -32602);
    let unbound = json!({ "hypotheses": [{ "forall": ["x'", { "le": [0, 0] }] }], "claim": { "le": [0, 7] } });
    for params in [
        json!({ "text": "a = a", "theroy": "oml" }),
        json!({ "text": "a = a", "axioms": [{ "claim": { "le": [0, 0] } }] }),
        json!({ "terms": ["one"], "statement": { "hypothesis": [], "claim": { "le": [0, 0] } } }),
        json!({ "terms": ["one"], "statement": unbound }),
    ] {
        assert_eq!(code(client.call("ortho/prove", params)), -32602);
    }
    for (method, params, field) in [
        ("ortho/check", json!({ "certificate": "{}", "strict": true }), "`strict`"),
        ("ortho/normalize", json!({ "terms": ["one"], "axioms": [{ "claim": { "le": [0, 0] } }] }), "`axioms`"),
        ("ortho/normalize", json!({ "terms": ["one"], "statement": { "claim": { "le": [0, 0] } } }), "`statement`"),
        ("ortho/prove", json!({ "terms": ["one"], "statement": { "claim": { "le": [0, 0] } }, "root": 0 }), "`root`"),
        ("ortho/countermodel", json!({ "text": "a = a", "memory": "much" }), "`memory`"),
    ] {
        let response = client.call(method, params);
        assert!(response["error"]["message"].as_str().is_some_and(|cause| cause.contains(field)), "{response}");
        assert_eq!(code(response), -32602);
    }
    client.send("{ not json");
    assert_eq!(code(client.wait(|message| message["error"].is_object())), -32700);
    client.ask("shutdown", Value::Null);
    assert_eq!(code(client.call("ortho/prove", json!({ "text": "a = a" }))), -32600);
}

#[test]
fn it_exits_at_once_with_the_right_status_even_while_searching() {
    for (shuts_down, closes, status) in [(true, false, 0), (false, false, 1), (false, true, 1), (true, true, 0)] {
        let mut client = Client::new(json!({}), json!({ "timeout": 1e6 }));
        client.open(URI, HARD);
        client.published(0);
        if shuts_down {
            client.ask("shutdown", Value::Null);
        }
        if closes {
            drop(client.server.stdin.take())
        } else {
            client.notify("exit", Value::Null)
        }
        assert_eq!(client.server.wait().unwrap().code(), Some(status));
    }
}

#[test]
fn columns_count_what_the_client_asked_for() {
    for (encodings, column) in [(json!(null), 15), (json!(["utf-8"]), 21), (json!(["utf-32", "utf-16"]), 13)] {
        let mut client = Client::new(json!({ "general": { "positionEncodings": encodings } }), Value::Null);
        client.open(URI, "goal 𝔸 ≥ 𝔸 & ?");
        assert_eq!(client.settled(0)[0]["range"], range([0, column, 0, column + 1]));
        (0..30).for_each(|character| drop(client.at("textDocument/hover", 0, character)));
        client.edit(1, [0, column, 0, 99], "b");
        assert_eq!(client.settled(1), [Value::Null; 0]);
    }
}

#[test]
fn two_spellings_of_a_uri_are_one_file() {
    let mut client = Client::new(json!({}), Value::Null);
    client.open("file:///c%3A/laws.ortho", "goal a = a");
    client.notify("textDocument/didChange", json!({ "textDocument": { "uri": "file:///C:/laws.ortho", "version": 7 }, "contentChanges": [{ "text": "goal a = (" }] }));
    let published = client.published(7);
    assert_eq!(
        (&published["uri"], published["diagnostics"].as_array().unwrap().len()),
        (&json!("file:///c%3A/laws.ortho"), 1)
    );
    client.open("file:///[é].ortho", "goal (");
    client.wait(|message| message["params"]["uri"] == "file:///%5B%C3%A9%5D.ortho");
}

#[test]
fn a_uri_that_lacks_its_escapes_opens() {
    let mut client = Client::new(json!({}), Value::Null);
    for (given, escaped) in [("100%.ortho", "100%25.ortho"), ("a%20b%é%", "a%20b%25%C3%A9%25"), ("#a#", "#a%23")] {
        let uri = format!("file:///{given}");
        client.open(&uri, "goal g: a = b");
        let symbols = client.ask("textDocument/documentSymbol", json!({ "textDocument": { "uri": uri } }));
        assert_eq!(symbols[0]["location"]["uri"], format!("file:///{escaped}"));
    }
}

#[test]
fn a_cancelled_request_is_answered_once_and_its_work_stops() {
    let mut client = Client::new(json!({}), Value::Null);
    for _ in 0..8 {
        let id = client.request("ortho/prove", json!({ "text": HARD, "timeout": 1e6 }));
        client.notify("$/cancelRequest", json!({ "id": id }));
        assert_eq!(code(client.response(id)), -32800);
    }
    assert_eq!(client.ask("ortho/prove", json!({ "text": "a = a" }))["results"][0]["verdict"], "proved");
    client.ask("shutdown", Value::Null);
    assert!(client.log.iter().all(|message| message["id"].is_null()), "{:?}", client.log);
}

#[test]
fn hard_goals_go_to_the_background_and_an_edit_ends_them() {
    let mut client = Client::new(json!({ "window": { "workDoneProgress": true } }), json!({ "timeout": 1e6 }));
    client.open(URI, &format!("{HARD}goal quick: a = b\n"));
    let asked = client.wait(|message| message["method"] == "window/workDoneProgress/create");
    client.send(&json!({ "jsonrpc": "2.0", "id": asked["id"], "result": null }).to_string());
    client.wait(|message| message["params"]["value"]["kind"] == "begin");
    assert!(client.at("textDocument/hover", 2, 12).to_string().contains("refuted in mol"));
    client.edit(1, [1, 0, 2, 0], "");
    client.wait(|message| message["params"]["value"]["kind"] == "end");
    let ticks = || {
        std::thread::sleep(std::time::Duration::from_millis(500));
        client.usage().1
    };
    let samples: Vec<_> = std::iter::repeat_with(ticks).take(4).collect();
    assert_eq!(samples[2], samples[3], "an idle server uses no CPU");
}

#[test]
fn settings_change_while_it_runs() {
    let mut client = Client::new(json!({}), json!({ "timeout": 0.05 }));
    client.open(URI, &format!("goal a | (a' & (a | b)) = a | b\n{HARD}"));
    let found = client.settled(0);
    assert_eq!([&found[0]["severity"], &found[1]["severity"]], [1, 2]);
    assert!(found[1]["message"].as_str().unwrap().contains("the setting `timeout`"));
    client.notify("workspace/didChangeConfiguration", json!({ "settings": { "ortho": { "theory": "oml" } } }));
    assert_eq!(client.settled(0).len(), 1);
    client.notify("workspace/didChangeConfiguration", json!({ "settings": { "ortho": {} } }));
    assert_eq!(client.settled(0).len(), 2);
    client.notify("workspace/didChangeConfiguration", json!({ "settings": { "ortho": { "theory": "olm" } } }));
    assert!(client.wait(|message| message["method"] == "window/showMessage").to_string().contains("did you mean"));
}

fn theory(client: &mut Client) -> Value {
    client.ask("ortho/prove", json!({ "text": "a = a" }))["results"][0]["theory"].take()
}

#[test]
fn an_invalid_setting_is_named_and_the_others_apply() {
    for (name, value) in [("timeout", json!("5")), ("memory", json!(0)), ("lemmas", json!(1)), ("timout", json!(5))] {
        let mut client = Client::new(json!({}), json!({ name: value, "theory": "oml", "path": "ortho" }));
        assert_eq!(theory(&mut client), "oml");
        let messages: Vec<_> = client.log.iter().filter_map(|message| message["params"]["message"].as_str()).collect();
        assert!(messages.len() == 1 && messages[0].contains(&format!("`{name}`")), "{messages:?}");
    }
}

#[test]
fn only_our_own_section_changes_the_settings() {
    let mut client = Client::new(json!({ "workspace": { "configuration": true } }), Value::Null);
    let reply = |client: &mut Client, section: Value| {
        let asked = client.wait(|message| message["method"] == "workspace/configuration");
        client.send(&json!({ "jsonrpc": "2.0", "id": asked["id"], "result": [section] }).to_string());
        theory(client)
    };
    assert_eq!(reply(&mut client, json!({ "theory": "oml" })), "oml");
    client.notify("workspace/didChangeConfiguration", json!({ "settings": null }));
    assert_eq!(reply(&mut client, Value::Null), "oml");
    for (settings, expected) in [
        (json!({ "python": { "theory": "mv" } }), "oml"),
        (json!({ "ortho": null }), "oml"),
        (json!({ "ortho": { "theory": 7 } }), "oml"),
        (json!({ "theory": "mol", "timeout": -1 }), "mol"),
        (json!({ "ortho": [] }), "ol"),
    ] {
        client.notify("workspace/didChangeConfiguration", json!({ "settings": settings }));
        assert_eq!(theory(&mut client), expected, "{settings}");
    }
}

#[test]
fn a_client_that_cannot_refresh_gets_the_quick_verdicts_at_first_asking() {
    let mut client = Client::new(json!({}), json!({ "timeout": 1e6 }));
    client.open(URI, &format!("goal a = a\n{HARD}"));
    let whole = json!({ "textDocument": { "uri": URI }, "range": range([0, 0, 9, 0]) });
    let hints = client.ask("textDocument/inlayHint", whole.clone());
    assert_eq!([&hints[0]["label"], &hints[1]["label"]], ["proved", "searching…"]);
    let waiting = client.request("textDocument/codeLens", whole.clone());
    client.edit(1, [0, 0, 9, 0], "goal b = b");
    assert_eq!(client.response(waiting)["result"].as_array().unwrap().len(), 2);
    client.edit(2, [0, 0, 9, 0], "goal c = c");
    assert_eq!(client.ask("textDocument/codeLens", whole)[0]["command"]["title"], "proved");
}

#[test]
fn after_ten_thousand_edits_the_diagnostics_are_those_of_a_fresh_open() {
    let laws = ["a & (b | c) <= a | b", "a <= b ==> b' <= a' | c", "a | (a' & b) = b", "(a | b)' = a' & b'"];
    let text: String =
        (0..40).map(|index| format!("{} g{index}: {}\n", ["goal", "refute"][index % 3 / 2], laws[index % 4])).collect();
    let mut client = Client::with(&text);
    let text = client.scramble(&text, 1..=10_001);
    let found = client.settled(10_001);
    assert!(found.len() > 10);
    assert_eq!(found, Client::with(&text).settled(0));
}

#[test]
fn requests_without_a_document_fit_their_schema() {
    let (mut client, folder) = (Client::new(json!({}), Value::Null), Folder::new());
    let terms = json!([{ "var": "a" }, { "not": 0 }, { "join": [0, 1] }]);
    let mut exchange = |number: usize, method: &str, params: Value| {
        let result = client.ask(method, params.clone());
        folder.write(&format!("{number}.json"), json!({ method: { "params": params, "result": result } }).to_string());
        result
    };
    let proved = exchange(
        0,
        "ortho/prove",
        json!({ "text": "goal g: a & b <= a <= a | c", "certificates": true, "proof": true }),
    );
    let refuted = exchange(
        1,
        "ortho/countermodel",
        json!({ "terms": terms, "statement": { "claim": { "le": [2, 0] } }, "theory": "oml", "timeout": 60 }),
    );
    let normal = exchange(2, "ortho/normalize", json!({ "terms": terms, "certificates": true }));
    let checked = exchange(3, "ortho/check", json!({ "certificate": proved["results"][0]["certificate"] }));
    let rejected = exchange(4, "ortho/check", json!({ "certificate": "{" }));
    let laws = "theory lattice\ninclude goal distributive, modular";
    let survey = exchange(5, "ortho/implications", json!({ "text": laws, "certificates": true, "timeout": 600 }));
    assert_eq!(survey["results"][0]["covers"], json!(["modular"]));
    let listed = exchange(6, "ortho/laws", json!({ "models": ["0 0\n1 1"], "size": 2, "timeout": 600 }));
    assert_eq!(listed["results"], json!([{ "name": "law_1", "law": "x * y = x", "independent": true }]));
    let separated = exchange(7, "ortho/laws", json!({ "models": ["M3"], "separate": ["C2", "N5"], "timeout": 600 }));
    assert_eq!(separated["results"][0]["model"], 2);
    let found = [
        &refuted["results"][0]["countermodel"]["size"],
        &normal["results"][0]["normal"],
        &checked["verdict"],
        &rejected["accepted"],
    ];
    assert_eq!(found, [&json!(2), &json!("1"), &json!("proved"), &json!(false)]);
    folder.ok(&validation("docs/requests.schema.json", "*.json"));
    assert_eq!(
        code(
            client.call("ortho/prove", json!({ "terms": [{ "not": 0 }], "statement": { "claim": { "le": [0, 0] } } }))
        ),
        -32602
    );
}

#[test]
fn every_kind_of_countermodel_is_explained_and_fits_the_schema() {
    let (mut client, folder) = (Client::new(json!({}), json!({ "timeout": 600 })), Folder::new());
    // It fails only in frames with seven worlds side by side, whose algebras are too large for tables.
    let variables = ["a", "b", "c", "d", "e", "f", "g"];
    let others = |variable| variables.into_iter().filter(|other| *other != variable).collect::<Vec<_>>().join(" | ");
    let wide = format!(
        "theory heyting\nrefute {} = 1",
        variables.map(|variable| format!("({variable} -> {})", others(variable))).join(" | ")
    );
    for (version, (field, text, drawn)) in [
        ("relations", "theory none\nop x + y\npred p(x)\nrefute p(a + b) ==> p(b + a)", Some("<title>Tables")),
        ("operations", "theory kleene\nrefute a & a' = 0", Some("<circle")),
        ("kripke", "theory heyting\nrefute a | a' = 1", Some("<circle")),
        ("kripke", wide.as_str(), Some("a Kripke frame")),
        ("chain", "theory mv\ndef s(x) := x * x * x * x * x * x * x * x\nrefute s(s(s(a))) <= s(s(s(a))) * a", None),
        ("integers", "theory abelian_l_group\nrefute a + -b <= a", None),
        ("dimension", "theory hilbert\nrefute a C b", None),
    ]
    .into_iter()
    .enumerate()
    {
        let params = json!({ "text": text });
        let result = client.ask("ortho/prove", params.clone());
        assert!(!result["results"][0]["countermodel"][field].is_null(), "{result}");
        let exchange = json!({ "ortho/prove": { "params": params, "result": result } });
        folder.write(&format!("{version}.json"), exchange.to_string());
        match version {
            0 => client.open(URI, text),
            _ => client.edit(version, [0, 0, 9, 0], text),
        }
        assert_eq!(client.settled(version), [Value::Null; 0]);
        let explained = client.at("ortho/explain", text.lines().count() - 1, 0);
        assert!(explained["subterms"].as_array().unwrap().len() >= 2, "{explained}");
        assert_eq!(explained["subterms"][0]["worlds"].is_array(), text == wide);
        let svg = explained["svg"].as_str();
        assert!(drawn.map_or(svg.is_none(), |part| svg.is_some_and(|svg| svg.contains(part))), "{explained}");
    }
    folder.ok(&validation("docs/requests.schema.json", "*.json"));
}

#[test]
fn the_example_client_runs() {
    let output = Folder::new().ok(r#""$(dirname "$(command -v ortho)")/examples/client""#);
    assert_eq!(output, "proved in ol, \"goal\": a <= b ==> b' <= a'\ndistributivity fails in \"MO2\"");
}

#[test]
fn a_certificate_is_checked_as_it_was_written() {
    let mut client = Client::new(json!({}), Value::Null);
    let proved = client.ask("ortho/prove", json!({ "text": "a & b <= a", "certificates": true }));
    let rest = &proved["results"][0]["certificate"].to_string()[1..];
    for (id, start, is_accepted) in [(100, "{", true), (101, r#"{"theory":"boolean","#, false)] {
        let params = format!(r#"{{"certificate":{start}{rest}}}"#);
        client.send(&format!(r#"{{"jsonrpc":"2.0","id":{id},"method":"ortho/check","params":{params}}}"#));
        assert_eq!(client.response(id)["result"]["accepted"], is_accepted);
    }
}
