//! Text that release 2 read and that is now refused: the message, the editor's fixes and `fmt --upgrade`.

use crate::client::{Client, URI};
use crate::support::{Folder, run};
use serde_json::json;

#[test]
fn an_ambiguous_chain_shows_both_readings() {
    let ran = run("ortho prove -e 'a ≤ b ∧ c ≤ d ==> a ≤ d'").exits(2);
    assert_eq!(ran.says("-e:1:7: ").says("`a ≤ (b ∧ c) ≤ d`").says("`a ≤ b and c ≤ d`").out, "");
    let actions = Client::with("goal a ≤ b ∨ b ≤ a").at("textDocument/codeAction", 0, 0);
    let texts = |action: &serde_json::Value| {
        String::from_iter(
            action["edit"]["changes"][URI].as_array().unwrap().iter().map(|edit| edit["newText"].as_str().unwrap()),
        )
    };
    assert_eq!(Vec::from_iter(actions.as_array().unwrap().iter().map(texts)), ["()", "or"]);
}

#[test]
fn an_upgraded_file_keeps_the_names_of_its_certificates() {
    let folder = Folder::with(
        "a.ortho",
        "include \"b.ortho\"\r\ngoal a ≤ b ∧ c ≤ d ==> a ≤ d  # kept\r\ngoal t: xᵀ & f <= xᵀ\r\n",
    );
    folder.write("b.ortho", "def f := yᵀ\naxiom a = a -> a = 1 ==> a = 1\n");
    folder.run("ortho fmt a.ortho b.ortho").exits(2).says("--upgrade");
    folder.run("ortho fmt --upgrade --check b.ortho").exits(1);
    folder.ok("ortho fmt --upgrade a.ortho b.ortho; ortho fmt --upgrade --check a.ortho b.ortho");
    let upgraded =
        "include \"b.ortho\"\r\ngoal a ≤ (b ∧ c) ≤ d ==> a ≤ d  # kept\r\ngoal t: x_u1d40 & f <= x_u1d40\r\n";
    assert_eq!(folder.read("a.ortho"), upgraded);
    // The name is the one that release 2 gave to the file as it was.
    assert_eq!(folder.run("ortho prove a.ortho --json").exits(0).objects()[0]["name"], "goal_84ffe66377c3b2c6");
}

#[test]
fn a_name_that_an_open_includer_uses_is_not_renamed() {
    let folder = Folder::with("lib.ortho", "op e\nop k\n");
    let [library, user] =
        ["lib", "user"].map(|name| format!("file://{}", folder.path(&format!("{name}.ortho")).display()));
    let mut client = Client::new(json!({}), json!({}));
    client.open(&library, &folder.read("lib.ortho"));
    client.open(&user, "include \"lib.ortho\"\ngoal e = e");
    let mut rename = |line: usize| {
        let position = json!({ "line": line, "character": 3 });
        client.call(
            "textDocument/rename",
            json!({ "textDocument": { "uri": library }, "position": position, "newName": "u" }),
        )
    };
    assert_eq!(rename(0)["error"]["message"], "a file that includes this one uses `e` too");
    assert_eq!(rename(1)["result"]["changes"][&library][0]["newText"], "u");
}

#[test]
fn unmarked_utf16_is_named_and_opens_once_it_is_converted() {
    for order in ["LE", "BE"] {
        let folder = Folder::with("main.ortho", "include \"laws.ortho\"\ngoal a = a\n");
        folder.ok(&format!("echo 'goal a ∧ b ≤ a' | iconv -f UTF-8 -t UTF-16{order} > laws.ortho"));
        for command in ["prove laws.ortho", "prove main.ortho", "fmt laws.ortho", "isofilter laws.ortho"] {
            folder.run(&format!("ortho {command}")).exits(2).says("UTF-16 without a byte-order mark");
        }
        folder.run(&format!("iconv -f UTF-16{order} -t UTF-8 laws.ortho | ortho prove -")).exits(0).says("proved");
    }
}
