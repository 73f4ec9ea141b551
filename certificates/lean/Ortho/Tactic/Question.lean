module
public meta import Lean
public meta import Ortho.Tactic.Normalize
public meta section

/-!
Reads normalized propositions as a question for the binary.

Each formula is, by definition, the proposition that it was read from. So the theorem that comes back applies as it is.
-/
namespace Ortho.Tactic
open Lean Meta

/-- An element, an operation or a predicate of which the question knows only what its facts say. -/
structure Symbol where
  name : String
  value : Expr
  arity : Nat
  isPredicate : Bool
  deriving Inhabited

inductive Node
  | bound (name : String)
  | builtIn (name : String) (arguments : Array Nat)
  | applied (symbol : Nat) (arguments : Array Nat)
  deriving BEq, Hashable, Inhabited

/-- A fact about all elements. Its proof takes the variables, in this order, and then the hypotheses. -/
structure Axiom where
  clause : Json
  names : Array String
  proof : Expr
  deriving Inhabited

structure Question where
  nodes : Array Node := #[]
  places : Std.HashMap Node Nat := {}
  terms : Std.HashMap Expr Nat := {}
  /-- What each function that has been met is: an operation of the theory, or a symbol. -/
  heads : Std.HashMap Expr (String ⊕ Nat) := {}
  symbols : Array Symbol := #[]
  /-- The bound variables in scope, and the names of those that have occurred. -/
  bound : Array Expr := #[]
  names : Std.HashMap Expr String := {}
  axioms : Array Axiom := #[]
  hypotheses : Array (Json × Expr) := #[]
  claim : Json := .null
  /-- The clauses that need not be stated again. -/
  stated : Std.HashSet String := {}
  /-- The symbols in axioms, which cannot be variables of the goal. -/
  fixed : Std.HashSet Nat := {}
  hasQuantifier : Bool := false

abbrev ReadM := ReaderT Scope (StateRefT Question MetaM)

def node (new : Node) : ReadM Nat := modifyGet fun question => match question.places[new]? with
  | some place => (place, question)
  | none => (question.nodes.size, { question with nodes := question.nodes.push new, places := question.places.insert new question.nodes.size })

def isElement (e : Expr) : ReadM Bool := do (← read).isCarrier (← inferType e)

/-- Runs on the function applied to fresh elements. -/
def Carrier.atElements [Inhabited α] (carrier : Carrier) (arity : Nat) (action : Array Expr → MetaM α) : MetaM α :=
  withLocalDeclsDND ((Array.range arity).map fun place => (#[`x, `y, `z][place]?.getD (Name.appendIndexAfter `x place), carrier.type)) action

/-- The theory's operations as the question names them, each with its arity. -/
def Theory.builtIns (theory : Theory) : MetaM (Array (String × Nat × Expr)) := fields.filterMapM fun (field, arity, name) => do
  let opposite := [(`meet, `join), (`join, `meet), (`zero, `one), (`one, `zero)].lookup field
  let some value := theory.operations.lookup (if theory.isDual then opposite.getD field else field) | return none
  return some (name, arity, value)

/-- What a function of elements is. Two spellings are one if they are equal by definition. -/
def headOf (value : Expr) (arity : Nat) (isPredicate : Bool) : ReadM (String ⊕ Nat) := do
  if let some known := (← get).heads[value]? then return known
  let (scope, symbols) := (← read, (← get).symbols)
  let isIt (other : Expr) : MetaM Bool := scope.carrier.atElements arity fun elements =>
    withNewMCtxDepth (isDefEq (value.beta elements) (other.beta elements))
  let mut found := none
  for (name, own, other) in ← scope.theory.builtIns do
    if found.isNone && own == arity && (name == "le") == isPredicate then
      if ← withDefault (isIt other) then found := some (.inl name)
  for other in symbols, place in [0:symbols.size] do
    if found.isNone && other.arity == arity && other.isPredicate == isPredicate then
      if ← withReducibleAndInstances (isIt other.value) then found := some (.inr place)
  if found.isNone then
    modify fun question => { question with symbols := symbols.push { name := s!"s{symbols.size}", value, arity, isPredicate } }
  let head := found.getD (.inr symbols.size)
  modify fun question => { question with heads := question.heads.insert value head }
  return head

/-- A term or an atom as a function, and the elements that it is applied to. Those include every bound variable in it. -/
def separated (e : Expr) : ReadM (Expr × Array Expr) := do
  let scope ← read
  let all := e.getAppArgs
  let mut places := #[]
  for argument in all, place in [0:all.size] do
    if ← isElement argument then places := places.push place
  let abstracted (places : Array Nat) (bound : Array Expr) := scope.carrier.atElements places.size fun elements => do
    let body := mkAppN e.getAppFn ((places.zip elements).foldl (fun all (place, element) => all.set! place element) all)
    let hidden := bound.filter (body.containsFVar ·.fvarId!)
    return ((← mkLambdaFVars (elements ++ hidden) body).eta, places.map (all[·]!) ++ hidden)
  let usual ← abstracted places (← get).bound
  -- A later argument may depend on an element.
  if ← pure (places.all (all.size - places.size ≤ ·)) <||> isTypeCorrect usual.1 then return usual
  abstracted #[] (← get).bound

def nameOf (element : Expr) : ReadM String := modifyGet fun question =>
  let name := question.names[element]?.getD s!"x{question.names.size}"
  (name, { question with names := question.names.insert element name })

partial def readTerm (e : Expr) : ReadM Nat := withIncRecDepth do
  let e := e.consumeMData
  if let some place := (← get).terms[e]? then return place
  let place ← if (← get).bound.contains e then node (.bound (← nameOf e)) else do
    let (value, arguments) ← if e.int?.isSome then pure (e, #[]) else separated e
    -- The theory has the difference as a residuum, which takes its arguments the other way round.
    let { carrier, theory, .. } ← read
    let (value, arguments) := if theory.isDual && e.isAppOfArity ``SDiff.sdiff 4
      then (carrier.under .lam 2 (mkApp2 value (.bvar 0) (.bvar 1)), arguments.reverse) else (value, arguments)
    let places ← arguments.mapM readTerm
    node ((← headOf value arguments.size false).elim (.builtIn · places) (.applied · places))
  modify fun question => { question with terms := question.terms.insert e place }
  return place

def withBound (elements : Array Expr) (action : ReadM α) : ReadM α := do
  let outer := (← get).bound
  modify ({ · with bound := outer ++ elements })
  action <* modify ({ · with bound := outer })

def tagged [ToJson α] (tag : String) (value : α) : Json := .mkObj [(tag, toJson value)]

partial def readFormula (e : Expr) : ReadM Json := withIncRecDepth do
  let e := e.cleanupAnnotations
  let rec parts (connective : Name) (e : Expr) : List Expr :=
    if e.isAppOfArity connective 2 then e.appFn!.appArg! :: parts connective e.appArg! else [e]
  let quantified (tag : String) (property : Expr) := do
    withLocalDeclD `x (← read).carrier.type fun element => withBound #[element] do
      modify ({ · with hasQuantifier := true })
      return tagged tag #[toJson (← nameOf element), ← readFormula (property.beta #[element])]
  if let .forallE name type body _ := e then
    if ← (← read).isCarrier type then return ← quantified "forall" (.lam name type body .default)
  match_expr e with
  | True => return tagged "and" (#[] : Array Json)
  | False => return tagged "or" (#[] : Array Json)
  | Not body => return tagged "not" (← readFormula body)
  | And _ _ => return tagged "and" (← (parts ``And e).mapM readFormula)
  | Or _ _ => return tagged "or" (← (parts ``Or e).mapM readFormula)
  | Iff left right => return tagged "iff" (← #[left, right].mapM readFormula)
  | Exists type property => if ← (← read).isCarrier type then return ← quantified "exists" property
  | Eq type left right => if ← (← read).isCarrier type then return tagged "eq" (← #[left, right].mapM readTerm)
  | _ => pure ()
  let (value, arguments) ← separated e
  let places ← arguments.mapM readTerm
  match ← headOf value arguments.size true with
  | .inl _ => return tagged "le" (if (← read).theory.isDual then places.reverse else places)
  | .inr symbol => return tagged "holds" #[toJson (← get).symbols[symbol]!.name, toJson places]

/-- Whether a formula says that something is itself, as the definition of a word does once that is rewritten. -/
def isIdle (formula : Json) : Bool := ["eq", "iff"].any fun tag =>
  (formula.getObjValD tag).getArr?.toOption.any fun sides => sides[0]! == sides[1]!

/-- Takes the leading variables and premises off a statement, through any definitions. -/
partial def asClause (scope : Scope) (fact : Fact) (elements : Array Expr) (premises : Array (Expr × Expr))
    (action : Array Expr → Array (Expr × Expr) → Fact → ReadM α) : ReadM α := do
  let type := fact.type.cleanupAnnotations.headBeta
  if let .forallE name domain body _ := type then
    if ← scope.isCarrier domain then
      return ← withLocalDeclD name domain fun element =>
        asClause scope { type := body.instantiate1 element, proof := .app fact.proof element } (elements.push element) premises action
    if !body.hasLooseBVars && (← isProp domain) && (!elements.isEmpty || body.isForall && !body.isArrow) then
      let premise ← scope.normalize domain
      return ← withLocalDeclD name premise.expr fun proof => do
        asClause scope { type := body, proof := .app fact.proof (← backward premise proof) } elements (premises.push (premise.expr, proof)) action
  else if let some { expr, proof? := none, .. } ← scope.step type then
    if expr.isForall then return ← asClause scope { fact with type := expr } elements premises action
  action elements premises (← scope.normalized { fact with type })

/-- Adds a fact as a hypothesis, or as an axiom if it is about all elements. `isKnown` marks a law of the theory. -/
def addFact (fact : Fact) (isKnown := false) (takesAxioms := true) : ReadM Unit := do
  asClause (← read) fact #[] #[] fun elements premises conclusion => withBound elements do
    if !elements.isEmpty && !takesAxioms then return
    let before ← get
    modify ({ · with names := {}, terms := {}, hasQuantifier := false })
    let (hypotheses, claim) := (← premises.mapM (readFormula ·.1), ← readFormula conclusion.type)
    let clause := json% { hypotheses: $hypotheses, claim: $claim }
    let { names, hasQuantifier, .. } ← get
    if isIdle claim || hasQuantifier && !takesAxioms || before.stated.contains clause.compress then return ← set before
    modify ({ · with stated := before.stated.insert clause.compress, hasQuantifier := before.hasQuantifier || hasQuantifier })
    if isKnown then return
    if elements.isEmpty && premises.isEmpty then
      return ← modify fun question => { question with hypotheses := question.hypotheses.push (claim, conclusion.proof) }
    let new := { clause, names := elements.map (names[·]?.getD ""), proof := ← mkLambdaFVars (elements ++ premises.map (·.2)) conclusion.proof }
    modify fun question => { question with
      axioms := question.axioms.push new
      hasQuantifier := true
      fixed := question.terms.fold (init := question.fixed) fun fixed _ place =>
        if let .applied symbol _ := question.nodes[place]! then fixed.insert symbol else fixed }

/-- The params of a request. -/
def Question.json (question : Question) (theory : String) : Json :=
  let term : Node → Json
    | .bound name => tagged "var" name
    | .builtIn name #[] => name
    | .builtIn name #[argument] => tagged name argument
    | .builtIn name arguments => tagged name arguments
    | .applied symbol arguments =>
      let name := question.symbols[symbol]!.name
      if arguments.isEmpty && !question.fixed.contains symbol then tagged "var" name else tagged "op" #[toJson name, toJson arguments]
  -- The binary would open a leading quantifier, but not one inside a conjunction.
  let claim := if (question.claim.getObjVal? "forall").isOk then tagged "and" #[question.claim] else question.claim
  json% { theory: $theory, terms: $(question.nodes.map term), axioms: $(question.axioms.map (·.clause)),
    statement: { hypotheses: $(question.hypotheses.map (·.1)), claim: $claim } }

end Ortho.Tactic
