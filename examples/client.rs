//! Asks a running `ortho lsp` for a verdict, as a proof assistant would. See `docs/requests.md`.
//!
//! Run it with `cargo run --example client`, with `ortho` on the PATH.

use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};
use std::error::Error;
use std::io::BufReader;
use std::process::{Command, Stdio};

fn main() -> Result<(), Box<dyn Error>> {
    let mut server = Command::new("ortho").arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let (mut input, output) = server.stdin.take().zip(server.stdout.take()).ok_or("no pipes")?;
    let (mut output, mut count) = (BufReader::new(output), 0);
    let mut ask = |method: &str, params: Value| -> Result<Value, Box<dyn Error>> {
        count += 1;
        Message::from(Request::new(count.into(), method.into(), params)).write(&mut input)?;
        loop {
            if let Message::Response(response) = Message::read(&mut output)?.ok_or("the server has ended")? {
                return Ok(response.response_result.map_err(|error| error.message)?);
            }
        }
    };
    ask("initialize", json!({ "capabilities": {} }))?;

    // a <= b ==> b' <= a', as a graph.
    let terms = json!([{ "var": "a" }, { "var": "b" }, { "not": 0 }, { "not": 1 }]);
    let statement = json!({ "hypotheses": [{ "le": [0, 1] }], "claim": { "le": [3, 2] } });
    let answer =
        ask("ortho/prove", json!({ "theory": "ol", "terms": terms, "statement": statement, "certificates": true }))?;
    let checked = ask("ortho/check", json!({ "certificate": answer["results"][0]["certificate"] }))?;
    println!("{}", checked["message"].as_str().unwrap_or_default());

    let answer = ask("ortho/countermodel", json!({ "theory": "oml", "text": "a & (b | c) = (a & b) | (a & c)" }))?;
    println!("distributivity fails in {}", answer["results"][0]["countermodel"]["name"]);

    ask("shutdown", Value::Null)?;
    Message::from(Notification::new("exit".into(), Value::Null)).write(&mut input)?;
    Ok(server.wait().map(drop)?)
}
