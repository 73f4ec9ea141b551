module
public meta import Lean
public meta section

/-! Asks the binary, within a time limit, and keeps its proofs in a folder if one is named. -/
namespace Ortho.Tactic
open Lean

register_option ortho.timeout : Nat := { defValue := 10, descr := "the seconds that one call of `ortho` may take" }

register_option ortho.proofs : String := {
  defValue := ""
  descr := "a folder, beside the source file, in which `ortho` keeps its proofs and looks for them first" }

initialize registerTraceClass `ortho

/-- What the questions of one call of the tactic share. -/
structure Session where
  /-- On the clock of `IO.monoMsNow`. -/
  deadline : Nat
  /-- The proof will be shown, so a plain one is worth a little more time. -/
  isShown : Bool := false
  /-- The replies so far that are not yet kept, each with the name of its file. -/
  replies : IO.Ref (Array (String × Json))

/-- How often the limit and the editor's cancellation are looked at, in milliseconds. -/
def watchInterval : UInt32 := 10

/-- Interrupts the action at the limit, as the editor would, so that all of Lean's own loops heed it. -/
def withTimeLimit (seconds : Nat) (action : Session → Elab.TermElabM α) : Elab.TermElabM α := do
  let (deadline, editor) := ((← IO.monoMsNow) + 1000 * seconds, (← readThe Core.Context).cancelTk?)
  let (token, isDone) := (← IO.CancelToken.new, ← IO.mkRef false)
  let isCancelled : BaseIO Bool := editor.elim (pure false) (·.isSet)
  discard <| BaseIO.asTask (prio := .dedicated) do
    while !(← isDone.get) && !(← token.isSet) do
      if (← isCancelled) || deadline ≤ (← IO.monoMsNow) then token.set else IO.sleep watchInterval
  let session : Session := { deadline, replies := ← IO.mkRef #[] }
  controlAt CoreM fun run => do
    let outcome ← (fun context state => (run (action session) { context with cancelTk? := token } state).toBaseIO : CoreM _)
    isDone.set true
    match outcome with
    | .ok result => return result
    | .error error =>
      if !(← token.isSet) || (← isCancelled) then throw error
      throwError "ortho: unknown. It reached the time limit of {seconds} s. `ortho N` searches for N seconds."

def howToInstall : String :=
  "Install it with `cargo install --locked --path .` in a checkout of the repository that this package came from. \
  It must be on the PATH, or else be named in the variable ORTHO."

/-- One request to `ortho lsp`, which is ended with the call. -/
def request (method : String) (params : Json) : CoreM Json := do
  let program := (← IO.getEnv "ORTHO").getD "ortho"
  let (isRunning, token) := (← IO.mkRef true, (← read).cancelTk?)
  let exchange : IO JsonRpc.Message := do
    let child ← IO.Process.spawn { cmd := program, args := #["lsp"], stdin := .piped, stdout := .piped, stderr := .null }
    let stop : BaseIO Unit := do if ← isRunning.swap false then discard child.kill.toBaseIO
    if let some token := token then token.onSet stop
    try
      let (input, output) := (IO.FS.Stream.ofHandle child.stdin, IO.FS.Stream.ofHandle child.stdout)
      input.writeLspMessage (.request 0 "initialize" (Json.toStructured? (json% { capabilities: {} })).toOption)
      input.writeLspMessage (.notification "initialized" none)
      input.writeLspMessage (.request 1 method (Json.toStructured? params).toOption)
      let mut reply ← output.readLspMessage
      while !(reply matches .response (.num 1) _ | .responseError ..) do reply ← output.readLspMessage
      return reply
    finally
      stop
      discard child.wait
  let reply ← exchange.toBaseIO
  Core.checkInterrupted
  match reply with
  | .ok (.response _ result) => ofExcept (result.getObjVal? "results" >>= (·.getArrVal? 0))
  | .ok (.responseError _ _ cause _) =>
    if cause.startsWith "unknown field" then throwError "ortho: the program `{program}` is too old. {howToInstall}"
    throwError "ortho: the question was refused: {cause}"
  | _ => throwError "ortho: the program `{program}` could not be run. {howToInstall}"

def keptFolder : CoreM (Option System.FilePath) := do
  let (folder, source) := (ortho.proofs.get (← getOptions), System.FilePath.mk (← getFileName))
  return if folder.isEmpty then none else some (source.parent.getD "." / folder)

def verdictOf (reply : Json) : String := (reply.getObjValAs? String "verdict").toOption.getD ""

/-- The binary is given this many hundredths of the time that is left, so that it can still say what it has tried. -/
def lastShare : Nat := 90
/-- The same for a question that a wider one will follow. -/
def earlyShare : Nat := 45

/-- The reply to a question. A kept one that is no proof serves only to go on to the next question. -/
def Session.ask (session : Session) (method : String) (question : Json) (isLast : Bool) : CoreM Json := do
  let name := s!"{hash question.compress}.json"
  if let some folder ← keptFolder then
    if ← (folder / name).pathExists then
      let .ok reply := Json.parse (← IO.FS.readFile (folder / name))
        | throwError "ortho: the kept proof {folder / name} is damaged. Delete it to search again."
      if verdictOf reply == "proved" || !isLast then return reply
  let milliseconds := (session.deadline - (← IO.monoMsNow)) * (if isLast then lastShare else earlyShare) / 100
  let reply ← request method (question.mergeObj (json% { lean: true, proof: $(session.isShown), timeout: $(JsonNumber.mk (milliseconds + 1) 3) }))
  trace[ortho] "{question.compress}\n{verdictOf reply} in {reply.getObjValD "seconds"} s"
  let lean := if verdictOf reply == "proved" then reply.getObjValD "lean" else .null
  session.replies.modify (·.push (name, json% { verdict: $(verdictOf reply), lean: $lean }))
  return reply

/-- Writes the replies that have led to a proof. Each file appears whole or not at all. -/
def Session.keep (session : Session) : CoreM Unit := do
  let some folder ← keptFolder | return
  for (name, reply) in ← session.replies.swap #[] do
    IO.FS.createDirAll folder
    let draft := folder / s!"{name}.{← IO.Process.getPID}.{← IO.getTID}.part"
    IO.FS.writeFile draft (reply.compress ++ "\n")
    IO.FS.rename draft (folder / name)

end Ortho.Tactic
