//! The language server: one loop over one kind of event, with all slow work on other threads.

mod actions;
mod daemon;
mod explain;
mod findings;
mod foreign;
mod marks;
mod names;
mod outline;
mod pool;
mod rename;
mod requests;
mod settings;
mod snapshot;
mod surveys;
mod text;
mod transport;
mod verdicts;
mod workspace;

use actions::Save;
use crossbeam_channel::{Receiver, Sender, unbounded};
use hashbrown::HashMap;
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::{DidChangeTextDocumentParams, DidCloseTextDocumentParams, DidOpenTextDocumentParams, MessageType};
use ortho_support::counted;
use ortho_support::meter::Cancel;
use pool::Pool;
use requests::parse;
use serde_json::{Value, json};
use settings::{Client, Configuration};
use std::ops::ControlFlow;
use std::time::{Duration, Instant};
use transport::{Incoming, Refusal, invalid, send};
use verdicts::{Solved, Verdicts};
use workspace::Workspace;

/// How long diagnostics wait for the quick searches, so that they do not flicker.
const PATIENCE: Duration = Duration::from_millis(250);
/// How long open requests may still take once the client wants to stop.
const GRACE: Duration = Duration::from_secs(1);
/// How long hints and lenses wait for background searches, in a client that will not ask for them again.
const HOLD: Duration = Duration::from_secs(1);
/// The events that are taken in before the client is told what is new.
const BURST: usize = 1000;
/// The threads for requests that an editor waits for, and the least for those that search.
const REQUEST_THREADS: usize = 2;

const WATCHED: &str = "workspace/didChangeWatchedFiles";
/// The files that a document may include.
const INCLUDABLE: &str = "**/*.{ortho,p,ax,tptp}";

enum Event {
    Incoming(Incoming),
    Answered(RequestId, Cancel, Result<Value, Refusal>),
    Solved(Solved),
}

#[derive(Clone, Copy, PartialEq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

/// The bar that shows background searches. The client must agree to it first.
#[derive(Clone, Copy, PartialEq)]
enum Bar {
    Hidden,
    Asked,
    /// With the number of goals that it says are left.
    Shown(usize),
}

/// A request that waits for verdicts.
struct Held {
    id: RequestId,
    handler: requests::Handler,
    params: Value,
    until: Instant,
}

struct Server {
    phase: Phase,
    workspace: Workspace,
    configuration: Configuration,
    /// For requests that an editor waits for, and for those that search.
    pools: [Pool; 2],
    pending: HashMap<RequestId, Cancel>,
    held: Vec<Held>,
    /// Our own requests that have no response yet, with their methods.
    asked: HashMap<RequestId, &'static str>,
    questions: i32,
    bar: (Bar, i32),
    /// Since when the client's picture has been out of date.
    unpublished: Option<Instant>,
    events: Sender<Event>,
    save: Save,
}

fn respond(id: RequestId, result: Result<Value, Refusal>) {
    send(match result {
        Ok(value) => Response::new_ok(id, value),
        Err((code, message)) => Response::new_err(id, code as i32, message),
    });
}

fn show(kind: MessageType, message: &str) {
    send(Notification::new("window/showMessage".into(), json!({ "type": kind, "message": message })));
}

impl Server {
    fn ask(&mut self, method: &'static str, params: Value) {
        self.questions += 1;
        // A refresh needs no answer, so a client that sends none costs no memory.
        self.asked.extend((!params.is_null()).then(|| (self.questions.into(), method)));
        send(Request::new(self.questions.into(), method.into(), params));
    }

    fn outdate(&mut self) {
        self.unpublished.get_or_insert_with(Instant::now);
    }

    fn configure(&mut self, section: &Value) {
        for fault in self.configuration.read(section) {
            show(MessageType::ERROR, &format!("ortho ignores a setting: {fault}"));
        }
        self.workspace.configure(self.configuration.settings());
        self.outdate();
    }

    fn spawn(
        &mut self,
        pool: usize,
        id: &RequestId,
        cancel: Cancel,
        work: impl FnOnce() -> Result<Value, Refusal> + Send + 'static,
    ) {
        self.pending.insert(id.clone(), cancel.clone());
        let (id, events, watched) = (id.clone(), self.events.clone(), cancel.clone());
        let failed = || Err((ErrorCode::InternalError, "the request failed because of a bug in ortho".into()));
        self.pools[pool].run(
            move || if watched.is_cancelled() { Ok(Value::Null) } else { work() },
            move |result| drop(events.send(Event::Answered(id, cancel, result.unwrap_or_else(failed)))),
        );
    }

    /// The document for a request, with a token of its own to cancel.
    fn view(&mut self, uri: &Value) -> Result<(snapshot::View, Cancel), Refusal> {
        let mut view =
            uri.as_str().and_then(|uri| self.workspace.view(uri)).ok_or_else(|| invalid("the document is not open"))?;
        view.settings.limits.cancel = Cancel::default();
        let cancel = view.settings.limits.cancel.clone();
        Ok((view, cancel))
    }

    fn start(&mut self, id: &RequestId, handler: requests::Handler, params: Value) -> Result<(), Refusal> {
        let (view, cancel) = self.view(&params["textDocument"]["uri"])?;
        self.spawn(0, id, cancel, move || handler(&view, &params));
        Ok(())
    }

    /// Starts the held requests whose document has all its verdicts or whose time is up, and the urgent ones.
    fn release(&mut self, is_urgent: impl Fn(&Held) -> bool) {
        for held in std::mem::take(&mut self.held) {
            let is_complete = |view: snapshot::View| view.goals().all(|(index, _)| view.answers[index].is_some());
            let is_ready = is_urgent(&held)
                || (!self.workspace.verdicts.is_hurrying()
                    && (held.until <= Instant::now()
                        || self.view(&held.params["textDocument"]["uri"]).map_or(true, |(view, _)| is_complete(view))));
            if !is_ready {
                self.held.push(held);
            } else if let Err(refusal) = self.start(&held.id, held.handler, held.params) {
                self.answered(held.id, &Cancel::default(), Err(refusal));
            }
        }
    }

    /// When the loop must wake, even without an event. The end of a hurry is an event.
    fn alarm(&self) -> Option<Instant> {
        let held = self.held.first().filter(|_| !self.workspace.verdicts.is_hurrying()).map(|held| held.until);
        self.unpublished.map(|since| since + PATIENCE).into_iter().chain(held).min()
    }

    fn command(&mut self, id: &RequestId, params: &Value) -> Result<Option<Value>, Refusal> {
        let (view, cancel) = self.view(&params["arguments"][0])?;
        let key = params["arguments"][1].as_str().and_then(|key| u128::from_str_radix(key, 16).ok());
        let (key, save) = (key.ok_or_else(|| invalid("the arguments are those that the code action gave"))?, self.save);
        let told = |result: Result<String, String>| {
            result
                .inspect(|message| show(MessageType::INFO, message))
                .map(Value::from)
                .map_err(|cause| (ErrorCode::RequestFailed, cause))
        };
        match params["command"].as_str() {
            Some(actions::WEAKEST_THEORY) => {
                self.spawn(1, id, cancel, move || told(actions::weakest_theory(&view, key)))
            }
            Some(actions::SAVE_CERTIFICATE) => {
                self.spawn(0, id, cancel, move || told(actions::save_certificate(&view, key, save)))
            }
            Some(actions::SEARCH_LONGER) => {
                self.workspace.verdicts.extend(key);
                self.outdate();
                return Ok(Some(Value::Null));
            }
            _ => return Err(invalid("unknown command")),
        }
        Ok(None)
    }

    /// `None` if another thread will answer.
    fn request(
        &mut self,
        Request { id, method, params }: Request,
        events: &Receiver<Event>,
    ) -> Result<Option<Value>, Refusal> {
        match (self.phase, method.as_str()) {
            (Phase::Starting, "initialize") => {
                (self.phase, self.workspace.client) = (Phase::Running, Client::new(&params["capabilities"]));
                self.configure(settings::section(&params["initializationOptions"]));
                self.configuration.fix();
                let about = json!({ "name": "ortho", "version": env!("CARGO_PKG_VERSION") });
                return Ok(Some(
                    json!({ "capabilities": requests::capabilities(self.workspace.client), "serverInfo": about }),
                ));
            }
            (Phase::Starting, _) => return Err((ErrorCode::ServerNotInitialized, "send `initialize` first".into())),
            (Phase::ShutDown, _) => return Err((ErrorCode::InvalidRequest, "the server is shut down".into())),
            (_, "initialize") => return Err((ErrorCode::InvalidRequest, "the server is initialized already".into())),
            (_, "shutdown") => {
                self.wind_down(events);
                return Ok(Some(Value::Null));
            }
            (_, "workspace/executeCommand") => return self.command(&id, &params),
            (_, name) if daemon::METHODS.contains(&name) => {
                let mut settings = self.workspace.settings.clone();
                settings.limits.cancel = Cancel::default();
                self.spawn(1, &id, settings.limits.cancel.clone(), move || daemon::answer(&method, params, &settings));
            }
            (_, name) => {
                let handler =
                    requests::handler(name).ok_or((ErrorCode::MethodNotFound, format!("unknown method {name}")))?;
                if self.workspace.client.asks_once(name) {
                    self.pending.insert(id.clone(), Cancel::default());
                    self.held.push(Held { id, handler, params, until: Instant::now() + HOLD });
                } else {
                    self.start(&id, handler, params)?;
                }
            }
        }
        Ok(None)
    }

    fn cancel(&mut self, id: RequestId) {
        self.held.retain(|held| held.id != id);
        if let Some(cancel) = self.pending.remove(&id) {
            cancel.cancel();
            respond(id, Err((ErrorCode::RequestCanceled, "cancelled".into())));
        }
    }

    fn answered(&mut self, id: RequestId, cancel: &Cancel, result: Result<Value, Refusal>) {
        if !cancel.is_cancelled() {
            self.pending.remove(&id);
            respond(id, result);
        }
    }

    /// Ends all work. Every open request gets its answer if that is near, and is cancelled if not.
    fn wind_down(&mut self, events: &Receiver<Event>) {
        self.release(|_| true);
        (self.phase, self.unpublished) = (Phase::ShutDown, None);
        self.workspace.close_all();
        if let Bar::Shown(_) = std::mem::replace(&mut self.bar.0, Bar::Hidden) {
            self.report(json!({ "kind": "end" }));
        }
        let (deadline, mut later) = (Instant::now() + GRACE, Vec::new());
        while !self.pending.is_empty()
            && let Ok(event) = events.recv_deadline(deadline)
        {
            match event {
                Event::Answered(id, cancel, result) => self.answered(id, &cancel, result),
                other => later.push(other),
            }
        }
        self.pending.keys().cloned().collect::<Vec<_>>().into_iter().for_each(|id| self.cancel(id));
        later.extend(events.try_iter());
        later.into_iter().for_each(|event| drop(self.events.send(event)));
    }

    fn notification(&mut self, Notification { method, params }: Notification) -> Result<(), Refusal> {
        // A request is about the text as it was when it was made.
        if matches!(method.as_str(), "textDocument/didChange" | "textDocument/didClose")
            && let Some(uri) = params["textDocument"]["uri"].as_str().map(text::identity)
        {
            self.release(|held| held.params["textDocument"]["uri"].as_str().map(text::identity).as_ref() == Some(&uri));
        }
        if method == "initialized" && self.workspace.client.watches {
            let options = json!({ "watchers": [{ "globPattern": INCLUDABLE }] });
            let registration = json!({ "id": "includes", "method": WATCHED, "registerOptions": options });
            self.ask("client/registerCapability", json!({ "registrations": [registration] }));
        }
        let (can_ask, given) = (self.workspace.client.configuration, &params["settings"]);
        match method.as_str() {
            "$/cancelRequest" => self.cancel(parse(&params["id"])?),
            "initialized" | "workspace/didChangeConfiguration"
                if can_ask && (given.is_null() || settings::is_empty(given)) =>
            {
                self.ask("workspace/configuration", json!({ "items": [{ "section": "ortho" }] }));
            }
            "workspace/didChangeConfiguration" => self.configure(settings::section(given)),
            "textDocument/didOpen" => {
                let document = parse::<DidOpenTextDocumentParams>(&params)?.text_document;
                self.workspace.open(document);
                self.outdate();
            }
            "textDocument/didChange" => {
                let DidChangeTextDocumentParams { text_document, content_changes } = parse(&params)?;
                self.workspace.change(text_document.uri.as_str(), text_document.version, &content_changes);
                self.outdate();
            }
            "textDocument/didClose" => {
                self.workspace.close(parse::<DidCloseTextDocumentParams>(&params)?.text_document.uri.as_str());
                self.outdate();
            }
            "textDocument/didSave" | WATCHED => {
                self.workspace.reload();
                self.outdate();
            }
            _ => {}
        }
        Ok(())
    }

    fn response(&mut self, Response { id, response_result }: Response) {
        match (self.asked.remove(&id), response_result) {
            (Some("workspace/configuration"), Ok(items)) => self.configure(items[0].get("ortho").unwrap_or(&items[0])),
            (Some("window/workDoneProgress/create"), Ok(_)) => {
                self.report(json!({ "kind": "begin", "title": "Searching" }));
                self.bar.0 = Bar::Shown(0);
            }
            _ => {}
        }
    }

    fn report(&self, value: Value) {
        send(Notification::new(
            "$/progress".into(),
            json!({ "token": format!("ortho/{}", self.bar.1), "value": value }),
        ));
    }

    fn update_bar(&mut self) {
        match (self.bar.0, self.workspace.verdicts.backlog()) {
            (Bar::Hidden, 1..) => {
                self.bar = (Bar::Asked, self.bar.1 + 1);
                self.ask("window/workDoneProgress/create", json!({ "token": format!("ortho/{}", self.bar.1) }));
            }
            (Bar::Shown(_), 0) => {
                self.report(json!({ "kind": "end" }));
                self.bar.0 = Bar::Hidden;
            }
            (Bar::Shown(shown), left) if shown != left => {
                self.report(json!({ "kind": "report", "message": format!("{} left", counted(left, "goal")) }));
                self.bar.0 = Bar::Shown(left);
            }
            _ => {}
        }
    }

    /// Starts the searches that the events so far call for, and tells the client what is new.
    fn settle(&mut self) {
        self.workspace.refresh();
        self.release(|_| false);
        let (client, is_hurrying) = (self.workspace.client, self.workspace.verdicts.is_hurrying());
        if self.unpublished.take_if(|since| !is_hurrying || since.elapsed() >= PATIENCE).is_some() {
            self.workspace.publish();
            for (is_known, method) in [
                (client.hint_refresh, "workspace/inlayHint/refresh"),
                (client.lens_refresh && !client.inlay_hints, "workspace/codeLens/refresh"),
            ] {
                is_known.then(|| self.ask(method, Value::Null));
            }
            send(Notification::new(
                "$/ortho/verdicts".into(),
                json!({ "searching": is_hurrying || self.workspace.verdicts.backlog() > 0 }),
            ));
        }
        if client.progress && !is_hurrying {
            self.update_bar();
        }
    }

    fn handle(&mut self, event: Event, events: &Receiver<Event>) -> ControlFlow<Result<u8, String>> {
        match event {
            Event::Answered(id, cancel, result) => self.answered(id, &cancel, result),
            Event::Solved(solved) => {
                self.workspace.verdicts.accept(solved);
                self.outdate();
            }
            Event::Incoming(Incoming::Malformed(id, code, cause)) => transport::reject(&id, code, &cause),
            Event::Incoming(Incoming::Message(Message::Request(request))) => {
                let id = request.id.clone();
                self.request(request, events).transpose().into_iter().for_each(|result| respond(id.clone(), result));
            }
            Event::Incoming(Incoming::Message(Message::Notification(notification)))
                if notification.method == "exit" =>
            {
                return ControlFlow::Break(Ok((self.phase != Phase::ShutDown).into()));
            }
            Event::Incoming(Incoming::Closed(cause)) => {
                let status = (self.phase != Phase::ShutDown).into();
                self.wind_down(events);
                return ControlFlow::Break(cause.map_or(Ok(status), Err));
            }
            Event::Incoming(_) if self.phase != Phase::Running => {}
            Event::Incoming(Incoming::Message(Message::Response(response))) => self.response(response),
            Event::Incoming(Incoming::Message(Message::Notification(notification))) => {
                let method = notification.method.clone();
                if let Err((_, cause)) = self.notification(notification) {
                    send(Notification::new(
                        "window/logMessage".into(),
                        json!({ "type": MessageType::ERROR, "message": format!("{method}: {cause}") }),
                    ));
                }
            }
        }
        ControlFlow::Continue(())
    }
}

/// Serves standard input and output. Returns the exit status, or why the input is no protocol.
pub fn serve(jobs: usize, save: Save) -> Result<u8, String> {
    let (sender, events) = unbounded();
    let results = sender.clone();
    let deliver = std::sync::Arc::new(move |solved| drop(results.send(Event::Solved(solved))));
    let mut server = Server {
        phase: Phase::Starting,
        configuration: Configuration::default(),
        workspace: Workspace::new(Verdicts::new(jobs, deliver)),
        pools: [Pool::new(REQUEST_THREADS), Pool::new(jobs.max(REQUEST_THREADS))],
        pending: HashMap::new(),
        held: Vec::new(),
        asked: HashMap::new(),
        questions: 0,
        bar: (Bar::Hidden, 0),
        unpublished: None,
        events: sender.clone(),
        save,
    };
    std::thread::spawn(move || {
        let mut input = std::io::stdin().lock();
        loop {
            let incoming = transport::read(&mut input);
            let is_last = matches!(incoming, Incoming::Closed(_));
            if sender.send(Event::Incoming(incoming)).is_err() || is_last {
                break;
            }
        }
    });
    loop {
        let first = server.alarm().map_or_else(|| events.recv().ok(), |alarm| events.recv_deadline(alarm).ok());
        // Edits that have queued up are parsed once.
        for event in first.into_iter().chain(events.try_iter().take(BURST)) {
            if let ControlFlow::Break(ending) = server.handle(event, &events) {
                return ending;
            }
        }
        if server.phase == Phase::Running {
            server.settle();
        } else {
            server.unpublished = None;
        }
    }
}
