module
public meta import Lean
public meta import Ortho.Tactic.Apply
public meta import Ortho.Tactic.Countermodel
public meta section

/-!
Proves one goal by a series of questions, each of which has more facts than the one before.

The first has no axioms, so a decision procedure often answers it. Only the last has all that the context says, so only
its countermodel can show that the goal is false.
-/
namespace Ortho.Tactic
open Lean Meta Elab

inductive Width
  /-- The hypotheses without quantifiers. -/
  | ground
  /-- All hypotheses, and the laws that the theory does not express. -/
  | hypotheses
  /-- The fields of all classes too. -/
  | everything
  deriving BEq

structure Job where
  session : Session
  /-- The lemmas that the user has named. -/
  lemmas : Array Expr
  /-- Gives the proof of a general theorem at a level, and is told whether a bound has to be adjoined. -/
  use : Theorem → Level → Bool → MetaM Expr

/-- Has the kernel check the theorem now, within the time limit. -/
def checked (general : Theorem) (level : Level) (_ : Bool) : MetaM Expr := withOptions (Elab.async.set · false) do
  return .const (← mkAuxLemma [`u] general.statement general.proof) [level]

def readQuestion (facts : Facts) (claim : Expr) (width : Width) : ReadM Unit := do
  let scope ← read
  let formula ← readFormula claim
  modify ({ · with claim := formula })
  for fact in facts.hypotheses do addFact fact (takesAxioms := width != .ground)
  if scope.theory.relative.isSome then
    for statement in #[claim] ++ (← facts.hypotheses.mapM fun fact => return (← scope.normalize fact.type).expr) do
      (← scope.differences statement).forM addFact
  (← numeralFacts).forM addFact
  if width == .ground then return
  (scope.theory.classes.flatMap (·.laws)).forM (addFact (isKnown := true))
  (scope.theory.others.flatMap (·.laws)).forM addFact
  if width == .everything then (facts.fields ++ (← scope.groupFacts)).forM addFact

def explanation (scope : Scope) (question : Question) (facts : Facts) (goal : Expr) (reply : Json) : MetaM MessageData := do
  if verdictOf reply != "refuted" then return unknown reply
  let model ← scope.describe question goal reply
  let objections ← scope.objections question facts
  if objections.isEmpty then
    return if scope.empty.isSome then "the goal is false where the type is empty." else m!"the goal is false. It fails in {model}"
  return m!"no proof was found, though the goal may hold:{indentD (.joinSep objections.toList "\n")}\nWhat was read fails in {model}"

/-- The proof of the goal, or else why there is none. -/
def Job.inScope (job : Job) (scope : Scope) (goal : Expr) : TermElabM (Except MessageData Expr) := do
  let given ← job.lemmas.filterMapM (scope.specialized ·)
  let facts ← given.foldlM (·.add scope ·.proof) (← scope.facts goal)
  let widths := if scope.theory.name == "none" then [] else [Width.ground, .hypotheses]
  let mut plan := (widths ++ [Width.everything]).map (scope, ·)
  let mut last := (Json.null, Json.null)
  while let (scope, width) :: rest := plan do
    plan := rest
    let claim ← scope.normalize goal
    let (_, question) ← ((readQuestion facts claim.expr width).run scope).run {}
    let params := question.json scope.theory.name
    -- The terms of laws that were left out make no other question.
    let key := params.setObjVal! "terms" .null
    if key != last.1 || rest.isEmpty && last.2.getObjValD "countermodel" == .null then
      last := (key, ← job.session.ask "ortho/prove" params rest.isEmpty)
    if verdictOf last.2 == "proved" then
      let general ← Theorem.read last.2
      if let some proof ← scope.apply question general (job.use general scope.carrier.level) then
        return .ok (← backward claim (mkExpectedPropHint proof claim.expr))
      -- The proof needs a bound that the lattice lacks.
      if scope.theory.name == "none" then break
      let (theory, order) ← scope.theory.bare scope.carrier
      plan := [({ scope with theory, lemmas := [order] }, .everything)]
    else if rest.isEmpty then return .error (← explanation scope question facts goal last.2)
  return .error "the proof that was found does not apply to this structure."

/-- The same with this type as the carrier. The binary's structures have an element, so an empty type is another case. -/
def Job.onType (job : Job) (type : Expr) (level : Level) (goal : Expr) : TermElabM (Except MessageData Expr) := do
  let prefersDual := goal.getUsedConstants.any [``SDiff.sdiff, `HNot.hnot, `symmDiff].contains
  let withElement (any : Expr) := do
    let carrier : Carrier := { type, level, any }
    job.inScope { carrier, theory := ← carrier.theory prefersDual } goal
  let locals := (← getLCtx).decls.toArray.filterMap (·.filter (!·.isImplementationDetail))
  if let some own := locals.find? (·.type == type) then return ← withElement own.toExpr
  let nonempty := Expr.app (.const ``Nonempty [level.succ]) type
  let chosen := mkApp2 (.const ``Classical.choice [level.succ]) type
  if let .some proof ← trySynthInstance nonempty then return ← withElement (chosen proof)
  if let some element ← locals.findSomeM? (elementIn type ·.toExpr) then return ← withElement element
  ExceptT.run do
    let case (assumption : Expr) (prove : Expr → TermElabM (Except MessageData Expr)) : ExceptT MessageData TermElabM Expr :=
      withLocalDecl `case .default assumption (kind := .implDetail) fun proof => do mkLambdaFVars #[proof] (← ExceptT.mk (prove proof))
    let inhabited ← case nonempty (withElement <| chosen ·)
    let empty ← case (mkNot nonempty) fun proof =>
      let lemmas := [``Reading.vacuous, ``Reading.nobody].map fun name => mkApp2 (.const name [level.succ]) type proof
      job.inScope { carrier := ⟨mkConst ``Unit, 0, mkConst ``Unit.unit⟩, theory := {}, lemmas, empty := type } goal
    return mkApp4 (mkConst ``Classical.byCases) nonempty goal inhabited empty

/-- Tries each type that the goal speaks of, and then those of the hypotheses. The first one's failure is reported. -/
def Job.prove (job : Job) (goal : MVarId) : TermElabM Unit := goal.withContext do
  let target := (← instantiateMVars (← goal.getType)).cleanupAnnotations
  unless ← isProp target do throwError "ortho: the goal is not a proposition."
  if target.hasExprMVar then throwError "ortho: the goal has a metavariable."
  if asksForModel target then return ← goal.assign (← proveByModel job.session target)
  let usable (types : Array Expr) : MetaM (List (Expr × Level)) := types.toList.eraseDups.filterMapM fun type => do
    if type.isProp || type.isConstOf ``Bool || (type.hasAnyFVar (!(← getLCtx).contains ·)) then return none
    return (← instantiateLevelMVars (← getLevel type)).normalize.dec.map (type, ·)
  let hypotheses ← (← getLocalHyps).mapM fun proof => do instantiateMVars (← inferType proof)
  let types ← usable (← (#[target] ++ hypotheses.reverse).flatMapM (typesIn ·))
  let mut failures := #[]
  for (type, level) in if types.isEmpty then [(mkConst ``Unit, 0)] else types do
    match ← job.onType type level target with
    | .ok proof => return ← goal.assign proof
    | .error message => failures := failures.push (← addMessageContext message)
  throwError "ortho: {failures[0]!}"

/-- Introduces what the goal assumes, and proves each field of a structure on its own. With `splitsAll`, that goes for
conjunctions and equivalences too. -/
partial def Job.run (job : Job) (goal : MVarId) (splitsAll := false) : TermElabM Unit := goal.withContext do
  let target ← whnfR (← instantiateMVars (← goal.getType)).cleanupAnnotations
  if let .forallE name domain _ _ := target then
    let isHypothesis ← isProp domain
    let name := if !name.hasMacroScopes then name else if isHypothesis then `h else `x
    return ← job.run (← goal.intro ((← getLCtx).getUnusedName name)).2 splitsAll
  let name := target.getAppFn.constName
  let isRead := isConnective target || readings.any (·.heads.contains name)
  if isStructure (← getEnv) name && (splitsAll || !isRead) && (← isProp target) then
    return ← (← goal.constructor { synthAssignedInstances := false, newGoals := .all }).forM (job.run · splitsAll)
  if let some body ← if isRead then pure none else unfolded? target then
    return ← job.run (← goal.replaceTargetDefEq body) splitsAll
  job.prove goal

end Ortho.Tactic
