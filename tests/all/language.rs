//! Files that include others, on the command line and in the server.

use crate::client::{Client, range};
use crate::support::Folder;
use serde_json::{Value, json};

const LIBRARY: &str = "theory ordered extends ol\nop x <+> y\ndef both := a & b\naxiom below: x <+> y <= x\n";

#[test]
fn a_file_is_found_beside_the_one_that_names_it() {
    let folder = Folder::with("work/main.ortho", "include \"lib/outer.ortho\"\ngoal f(a) <= a\n");
    folder.write("work/lib/outer.ortho", "include \"inner.ortho\"\nrefute skipped: a = a\n");
    folder.write("work/lib/inner.ortho", "\u{feff}def f(x) := x & b\r\n");
    folder.run("ortho prove work/main.ortho").exits(0).says("proved");
    folder.write("work/lib/inner.ortho", "\ninclude \"../main.ortho\"\n");
    folder
        .run("ortho prove work/main.ortho")
        .says("main.ortho:1:1: in lib/outer.ortho:1: in inner.ortho:2:")
        .says("circular");
    folder
        .run("rm work/lib/outer.ortho; ortho prove work/main.ortho")
        .says("main.ortho:1:9: `lib/outer.ortho` cannot be");
}

fn uri(folder: &Folder, name: &str) -> String {
    format!("file://{}/{name}", folder.path("").canonicalize().unwrap().display())
}

/// Waits until the document has so many diagnostics.
fn shows(client: &mut Client, uri: &str, count: usize) -> Value {
    let fits =
        |params: &Value| params["uri"] == uri && params["diagnostics"].as_array().is_some_and(|all| all.len() == count);
    client.wait(|message| fits(&message["params"]))["params"]["diagnostics"].take()
}

#[test]
fn the_server_follows_an_included_file() {
    let folder = Folder::new();
    let (main, library) = (uri(&folder, "main.ortho"), uri(&folder, "lib.ortho"));
    let watching = json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } });
    let mut client = Client::new(watching, Value::Null);
    client.wait(|message| message["method"] == "client/registerCapability");
    client.open(&main, "include \"lib.ortho\"\ngoal f(a) <= a\n");
    assert_eq!(shows(&mut client, &main, 1)[0]["range"], range([0, 8, 0, 19]));
    client.open(&library, "def f(x) := x & b");
    shows(&mut client, &main, 0);
    let change =
        json!({ "textDocument": { "uri": library, "version": 1 }, "contentChanges": [{ "text": "def f(x) := 1" }] });
    client.notify("textDocument/didChange", change);
    assert_eq!(shows(&mut client, &main, 1)[0]["range"], range([1, 0, 1, 14]));
    for (text, method, count) in [
        ("def f(x) := 0", "textDocument/didClose", 0),
        ("def f(x) := 1", "workspace/didChangeWatchedFiles", 1),
        ("def f(x) := x", "textDocument/didSave", 0),
    ] {
        folder.write("lib.ortho", text);
        client
            .notify(method, json!({ "textDocument": { "uri": library }, "changes": [{ "uri": library, "type": 2 }] }));
        shows(&mut client, &main, count);
    }
}

#[test]
fn the_server_publishes_warnings() {
    let found = Client::with("op x -> y").settled(0);
    assert_eq!((&found[0]["severity"], &found[0]["range"]), (&json!(2), &range([0, 5, 0, 7])));
}

#[test]
fn the_server_knows_new_and_included_names() {
    let text = "include \"lib.ortho\"\ntheory own extends ordered\nop x†\ngoal both <+> a† <= a\ntheory own\nhint a < 1\n\
                theory unbounded\npred p(x)\ngoal p(a & a) iff p(a)\nterm a | a\n";
    let folder = Folder::with("lib.ortho", LIBRARY);
    let (main, mut client) = (uri(&folder, "main.ortho"), Client::new(json!({}), json!({ "timeout": 0.1 })));
    client.open(&main, text);
    let mut at = |method: &str, line: usize, column: usize, name: &str| {
        let params = json!({
            "textDocument": { "uri": main }, "position": { "line": line, "character": column }, "newName": name,
            "range": range([line, column, line, column]), "context": { "includeDeclaration": true, "diagnostics": [] },
        });
        client.call(&format!("textDocument/{method}"), params)
    };
    for (method, line, column, name, expected) in [
        ("hover", 3, 11, "", "# from lib.ortho\\nop x <+> y"),
        ("hover", 4, 8, "", "theory own extends ordered"),
        ("definition", 1, 21, "", "/lib.ortho"),
        ("completion", 3, 5, "", "\"both\""),
        ("completion", 4, 7, "", "\"ordered\""),
        ("completion", 1, 11, "", "\"extends\""),
        ("documentSymbol", 0, 0, "", "\"own\""),
        ("semanticTokens/full", 0, 0, "", "[0,0,7,0,0,0,8,11,9,0,1,0,6,0,0,0,7,3,4,0,0,4,7,0,0,0,8,7,4,0,"),
        ("rename", 4, 8, "mine", "\"newText\":\"mine\""),
        ("rename", 2, 4, "‡", "\"newText\":\"‡\""),
        ("rename", 2, 4, "<+>", "already in use"),
        ("rename", 3, 6, "other", "is declared in `lib.ortho`"),
        ("rename", 3, 20, "c", "an included file uses `a` too"),
    ] {
        let response = at(method, line, column, name).to_string();
        assert!(response.contains(expected), "{method} {line}:{column}: {response}");
    }
    for (number, line) in text.lines().enumerate() {
        for column in 0..=line.chars().count() {
            for method in ["hover", "completion", "definition", "references", "rename", "codeAction"] {
                let response = at(method, number, column, "fresh");
                assert_ne!(response["error"]["code"], -32603, "{method} {number}:{column}");
            }
        }
    }
}

#[test]
fn the_server_explains_a_model_without_a_lattice() {
    let semilattice = "axiom x + x = x\naxiom x + y = y + x\naxiom (x + y) + z = x + (y + z)\n";
    for (axioms, drawn) in [(semilattice, "<circle"), ("axiom x + y = y\n", "<title>Tables")] {
        let mut client = Client::with(&format!("theory none\nop x + y\n{axioms}goal g: a + b = a\n"));
        client.settled(0);
        let explained = client.at("ortho/explain", 2 + axioms.lines().count(), 0);
        assert!(explained["svg"].as_str().is_some_and(|svg| svg.contains(drawn)), "{explained}");
    }
}

#[test]
fn the_server_warns_once_of_axioms_that_collapse() {
    let found = Client::with("theory lattice\naxiom x | e = e\ngoal a = b\ngoal b <= c\n").settled(0);
    assert_eq!((found.len(), &found[0]["range"]["start"]["line"]), (1, &json!(2)));
    assert!(found[0]["message"].as_str().unwrap().contains("`op e`"), "{found:?}");
}

#[test]
fn a_second_include_keeps_what_was_added_to_its_theory() {
    let text =
        "include \"mine.ortho\"\naxiom two: x = 0 or x = 1\ninclude \"mine.ortho\"\ntheory mine\ngoal a = 0 or a = 1";
    let folder = Folder::with("main.ortho", text);
    folder.write("mine.ortho", "theory mine extends lattice\naxiom total: x <= y or y <= x\n");
    folder.run("ortho prove main.ortho --timeout 100").exits(0).says("proved in mine\n  unused: axiom total\n");
}
