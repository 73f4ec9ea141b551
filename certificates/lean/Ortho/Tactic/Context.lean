module
public meta import Lean
public meta import Ortho.Tactic.Question
public meta section

/-! What a goal's context has to offer: the types that it may be about, its facts, and what a question leaves out. -/
namespace Ortho.Tactic
open Lean Meta

/-- The types of the elements that a proposition speaks of, in order. -/
partial def typesIn (e : Expr) : MetaM (Array Expr) := withIncRecDepth do
  let e := e.cleanupAnnotations.headBeta
  if let .forallE name type body _ := e then
    let own ← if ← isProp type then typesIn type else pure #[type]
    return own ++ (← withLocalDeclD name type (typesIn <| body.instantiate1 ·))
  if let .lam name type body kind := e then return ← typesIn (.forallE name type body kind)
  let mut types := #[]
  for argument in e.getAppArgs do
    let type ← whnfR (← inferType argument)
    if type.isProp || type.isConstOf ``Bool || e.isAppOf ``Exists && argument.isLambda then types := types ++ (← typesIn argument)
    else if !type.isSort && !type.isForall && !(← isProp type) && (← isClass? type).isNone then types := types.push type
  if types.isEmpty then (← unfolded? e).elim (pure #[]) typesIn else return types

/-- Fields that only define powers, multiples or `compare`, which a question never has. -/
def isAside (field : Name) : Bool := ["npow", "zpow", "nsmul", "zsmul", "compare"].any fun (start : String) => field.getString!.startsWith start

structure Facts where
  hypotheses : Array Fact := #[]
  /-- The fields of classes. -/
  fields : Array Fact := #[]
  /-- Variables and fields whose types may be empty. -/
  doubtful : Array Expr := #[]

/-- Adds a proof as a fact, or else the fields of a structure. -/
partial def Facts.add (facts : Facts) (scope : Scope) (value : Expr) (isField := false) : MetaM Facts := do
  let type := (← instantiateMVars (← inferType value)).cleanupAnnotations
  if ← scope.isCarrier type then return facts
  let (environment, shape) := (← getEnv, ← whnfR type)
  let name := shape.getAppFn.constName
  if ← pure (isStructure environment name && isNonRecStructure environment name && name != ``Iff) <&&> (·.isNone) <$> scope.step shape then
    return ← ((getStructureFields environment name).filter (!isAside ·)).foldlM (init := facts) fun facts field => do
      facts.add scope (← mkProjection value field) (isField || isClass environment name)
  if ← isProp type then
    let fact := { type, proof := value }
    return if isField then { facts with fields := facts.fields.push fact } else { facts with hypotheses := facts.hypotheses.push fact }
  let hasValue ← forallTelescopeReducing type fun arguments result => do
    if let some empty := scope.empty then
      if (← arguments.mapM inferType).contains empty then return true
      if (result.find? (· == empty)).isSome && !result.isAppOf ``Decidable then return false
    pure (result.isSort || result.isFVar || result.isAppOf ``Decidable) <||> scope.isCarrier result <||>
      (return (← trySynthInstance (← mkAppM ``Nonempty #[result])) matches .some _)
  return if hasValue then facts else { facts with doubtful := facts.doubtful.push value }

def Scope.facts (scope : Scope) (goal : Expr) : MetaM Facts := do
  let mut facts : Facts := {}
  for declaration in ← getLCtx do
    unless declaration.isImplementationDetail do facts ← facts.add scope declaration.toExpr
  if scope.carrier.type.isFVar then return facts
  -- A particular type has its instances elsewhere, and the goal's operations lead to them.
  let instances ← IO.mkRef (#[] : Array Expr)
  goal.forEach fun part => do
    if !part.hasLooseBVars && part.getAppFn.isConst && (← Meta.isInstance part.getAppFn.constName) then
      if (← inferType part).getAppArgs.contains scope.carrier.type then instances.modify (·.push part)
  (← instances.get).foldlM (·.add scope ·) facts

/-- An element of a type that is a value, a field of it, or its result on arguments that are at hand. -/
partial def elementIn (type value : Expr) : MetaM (Option Expr) := do
  let shape ← whnfR (← inferType value)
  if shape == type then return value
  if ← isProp shape then return none
  if let .forallE _ domain _ _ := shape then
    if let some argument ← findLocalDeclWithType? domain then return ← elementIn type (.app value (.fvar argument))
    let .some proof ← trySynthInstance (← mkAppM ``Nonempty #[domain]) | return none
    return ← elementIn type (.app value (← mkAppM ``Classical.choice #[proof]))
  let (environment, name) := (← getEnv, shape.getAppFn.constName)
  unless isStructure environment name && isNonRecStructure environment name do return none
  (getStructureFields environment name).findSomeM? fun field => do elementIn type (← mkProjection value field)

/-- A general lemma at a type, with the instances that it has there. -/
partial def specializedTo (wanted lemma : Expr) : MetaM (Option Fact) := do
  let type ← instantiateMVars (← inferType lemma)
  let .forallE _ domain _ kind := type.cleanupAnnotations | return some { type, proof := ← instantiateMVars lemma }
  if kind.isInstImplicit then
    let .some found ← trySynthInstance domain | return none
    specializedTo wanted (.app lemma found)
  else if domain.isSort && !domain.isProp then
    if ← isDefEq domain (← inferType wanted) then specializedTo wanted (.app lemma wanted) else return none
  else return some { type, proof := ← instantiateMVars lemma }

/-- A general lemma, so that it speaks of the carrier. For `List α`, that may mean to take it at `α`. -/
def Scope.specialized (scope : Scope) (lemma : Expr) : MetaM (Option Fact) := do
  let atArgument ← scope.carrier.type.getAppArgs.findSomeM? fun argument => commitWhenSome? do
    (← specializedTo argument lemma).filterM fun fact => pure fact.type.isForall <&&> scope.isCarrier fact.type.bindingDomain!
  if atArgument.isSome then return atArgument else specializedTo scope.carrier.type lemma

/-- These follow from the fields of a lattice-ordered group, but by proofs that take a search too long. -/
def groupLemmas : List Name :=
  [`add_sup, `add_inf, `neg_sup, `neg_inf, `mul_sup, `mul_inf, `sup_mul, `inf_mul, `inv_sup, `inv_inf]

def Scope.groupFacts (scope : Scope) : MetaM (Array Fact) := groupLemmas.toArray.filterMapM fun name => do
  if (← getEnv).contains name then scope.specialized (← mkConstWithFreshMVarLevels name) else return none

/-- The order of the numerals that the question has. -/
def numeralFacts : ReadM (Array Fact) := do
  let (scope, symbols) := (← read, (← get).symbols)
  let numerals := (symbols.filterMap fun symbol => symbol.value.int?.map (·, symbol.value)).qsort (·.1 < ·.1)
  let mut facts := #[]
  let bottom := (scope.theory.operations.lookup `zero).toArray
  for low in bottom ++ numerals.map (·.2), high in (numerals.map (·.2))[1 - bottom.size:] do
    let some le := scope.theory.operations.lookup `le | break
    let type := mkNot (le.beta #[high, low])
    try
      if (← withAtLeastTransparency .default (whnf (← mkDecide type))).isConstOf ``true then
        facts := facts.push { type, proof := ← mkDecideProof type }
    catch _ => pure ()
  return facts

/-- The laws of a relative complement, at each difference in a proposition. -/
def Scope.differences (scope : Scope) (e : Expr) : MetaM (Array Fact) := do
  let (some _, some laws) := (scope.theory.relative, scope.theory.others[0]?) | return #[]
  let facts ← IO.mkRef #[]
  e.forEach fun part => do
    let_expr SDiff.sdiff type _ a b := part | return
    if ← pure (!part.hasLooseBVars) <&&> scope.isCarrier type then
      for law in laws.laws do
        let type ← instantiateForall law.type #[b, a]
        facts.modify (·.push { type, proof := law.proof.beta #[b, a] })
  facts.get

/-- The variable that a function is, with the fields to take of it. Only such a function could be any table. -/
def Carrier.source? (carrier : Carrier) (value : Expr) (arity : Nat) : MetaM (Option (Expr × List Nat)) := carrier.atElements arity fun elements => do
  let applied ← whnfD (value.beta elements)
  -- A test is the Boolean that it compares with `true`.
  let applied := if let some (.const ``Bool _, test, .const ``true _) := applied.eq? then test else applied
  let arguments := applied.getAppArgs
  let mut (head, fields) := (applied.getAppFn, [])
  while head.isProj do (head, fields) := (← whnfD head.projExpr!, head.projIdx! :: fields)
  return if head.isFVar && arguments.size == arity && elements.all arguments.contains then some (head, fields) else none

/-- The functions that cannot have a table of their own: each is no variable, or is the same one as an earlier function.
The first `builtIns` belong to the theory, which knows where two of them are one. -/
def Carrier.constrained (carrier : Carrier) (functions : Array (Expr × Nat)) (builtIns := 0) : MetaM (Array (Expr × Nat)) := do
  let sources ← functions.mapM fun (value, arity) => carrier.source? value arity
  return (functions.zip sources).zipIdx.filterMap fun ((function, source), place) =>
    if source.isNone || builtIns ≤ place && sources.idxOf source < place then some function else none

/-- Why a countermodel to the question may be none to the goal. -/
def Scope.objections (scope : Scope) (question : Question) (facts : Facts) : MetaM (Array MessageData) := do
  let carrier := scope.carrier
  let mut all := #[]
  let isVariable ← pure carrier.type.isFVar <&&> (return !(← carrier.type.fvarId!.isLetVar))
  if !isVariable && !question.nodes.isEmpty then
    all := all.push m!"`{carrier.type}` is a particular type, of which only some laws are known"
  let builtIns := (← scope.theory.builtIns).filterMap fun (_, arity, value) => if isVariable then some (value, arity) else none
  let symbols := question.symbols.map fun symbol => (symbol.value, symbol.arity)
  let (plain, compound) := symbols.partition (·.1.isFVar)
  for (value, arity) in ← carrier.constrained (builtIns ++ plain ++ compound) builtIns.size do
    all := all.push <| ← carrier.atElements arity fun elements => addMessageContext <|
      if arity > 0 then m!"`{value.beta elements}` was read as any function of its elements"
      else m!"`{value}` was read as a variable"
  facts.doubtful.foldlM (init := all) fun all value => return all.push m!"`{value}` was not read, and its type `{← inferType value}` may be empty"

end Ortho.Tactic
