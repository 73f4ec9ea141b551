module
public meta import Lean
public meta import Ortho.Tactic.Server
public meta import Ortho.Tactic.Context
public import Ortho.Tables
public meta section

/-! Shows a countermodel in the goal's notation, and proves with one that a structure exists. -/
namespace Ortho.Tactic
open Lean Meta Elab

/-- The table of a symbol or of a built-in operation, with the last argument varying fastest. -/
partial def entries : Json → Array Nat
  | .arr rows => rows.flatMap entries
  | entry => entry.getNat?.toOption.toArray

def Symbol.table (symbol : Symbol) (model : Json) : Array Nat :=
  ["operations", "relations", "assignment"].toArray.flatMap fun kind => entries ((model.getObjValD kind).getObjValD symbol.name)

def builtInTable (name : String) (model : Json) : Array Nat := entries (model.getObjValD (if name == "not" then "complement" else name))

/-- The value of each node that has no bound variable. -/
def Question.values (question : Question) (model : Json) (size : Nat) : Array Nat :=
  let joins := builtInTable "join" model
  let bound (isTop : Bool) := (List.range size).foldl (init := 0) fun best x => if (joins[best * size + x]! == x) == isTop then x else best
  question.nodes.foldl (init := #[]) fun values node =>
    let entry (table arguments : Array Nat) := table[arguments.foldl (· * size + values[·]!) 0]?.getD 0
    values.push <| match node with
      | .bound _ => 0
      | .builtIn name #[] => bound (name == "one")
      | .builtIn name arguments => entry (builtInTable name model) arguments
      | .applied symbol arguments => entry (question.symbols[symbol]!.table model) arguments

/-- A larger table is left out of a message. -/
def shownEntries : Nat := 400

def showTable (carrier : Carrier) (value : Expr) (arity size : Nat) (table : Array Nat) (isPredicate : Bool) : MetaM MessageData :=
  carrier.atElements arity fun elements => do
    let title ← addMessageContext m!"{value.beta elements}"
    let entry (number : Nat) := if isPredicate then (if number == 1 then "✓" else "·") else toString number
    let cells (all : List String) := " ".intercalate (all.map fun cell => "".pushn ' ' ((toString (size - 1)).length - cell.length) ++ cell)
    if arity == 0 then return m!"{title} {if isPredicate then (if table[0]! == 1 then "holds" else "fails") else s!"= {table[0]!}"}"
    if table.size > shownEntries then return m!"{title} has a table of {table.size} entries"
    let label (row : Nat) := cells ((List.range (arity - 1)).reverse.map fun place => toString (row / size ^ place % size))
    let header := "".pushn ' ' (label 0).length ++ " │ " ++ cells ((List.range size).map toString)
    let rows := (List.range (table.size / size)).map fun row =>
      label row ++ " │ " ++ cells ((table.extract (row * size) ((row + 1) * size)).toList.map entry)
    return title ++ m!":" ++ indentD (.joinSep ((header :: rows).map toMessageData) "\n")

/-- The largest terms of a goal, as it writes them, each with its node. -/
def sidesOf (goal : Expr) : ReadM (Array (Expr × Nat)) := do
  let found ← IO.mkRef #[]
  goal.forEach' fun part => do
    unless ← pure (!part.hasLooseBVars) <&&> isElement part do return true
    if part.isApp then found.modify (·.push (part, ← readTerm (← (← read).normalize part).expr))
    return false
  found.get

def Scope.describe (scope : Scope) (question : Question) (goal : Expr) (reply : Json) : MetaM MessageData := do
  let (model, lean) := (reply.getObjValD "countermodel", reply.getObjValD "lean")
  let text (name : String) := (lean.getObjValAs? String name).toOption.map (·.trimAsciiEnd.copy)
  let .ok size := model.getObjValAs? Nat "size" | do
    let words := ((text "details").getD "").toList.splitBy (fun a b => a.isAlphanum && b.isAlphanum) |>.map String.ofList
    let details ← words.mapM fun word => (question.symbols.find? (·.name == word)).elim (pure m!"{word}") fun symbol =>
      scope.carrier.atElements symbol.arity fun elements => addMessageContext m!"{symbol.value.beta elements}"
    let order := if scope.lemmas.isEmpty then m!"" else "\nThe order is that of this join, and may be the reverse of the usual one."
    return m!"{(text "headline").getD ""}:" ++ indentD (.joinSep details "" ++ order)
  -- The dual's elements are numbered anew, so that 0 is the user's bottom.
  let shown (value : Nat) := if scope.theory.isDual then size - 1 - value else value
  let table (value : Expr) (arity : Nat) (entries : Array Nat) (isPredicate : Bool) :=
    let entries := if scope.theory.isDual then entries.reverse else entries
    showTable scope.carrier value arity size (if isPredicate then entries else entries.map shown) isPredicate
  let diagram := text (if scope.theory.isDual then "dual" else "diagram")
  let mut lines := diagram.toArray.map toMessageData
  for (name, arity, value) in ← scope.theory.builtIns do
    let isUsed := question.nodes.any fun node => if let .builtIn own _ := node then own == name else false
    if arity > 0 && (if ["meet", "join"].contains name then diagram.isNone else isUsed) then
      let entries := builtInTable name model
      -- The theory has a difference with its arguments the other way round.
      let isFlipped := scope.theory.isDual && name == "residuum"
      let flipped := Array.ofFn (n := entries.size) fun cell => entries[cell % size * size + cell / size]!
      let value := if isFlipped then scope.carrier.under .lam 2 (value.beta #[.bvar 0, .bvar 1]) else value
      lines := lines.push (← table value arity (if isFlipped then flipped else entries) false)
  for symbol in question.symbols.qsort (fun a b => a.arity > b.arity || a.arity == b.arity && a.name < b.name) do
    unless (symbol.table model).isEmpty do lines := lines.push (← table symbol.value symbol.arity (symbol.table model) symbol.isPredicate)
  let (sides, question) ← ((sidesOf goal).run scope).run question
  let values := question.values model size
  for (side, place) in sides do
    unless question.nodes[place]! matches .applied _ #[] do lines := lines.push m!"{side} = {shown values[place]!}"
  let name := if let .ok name := model.getObjValAs? String "name" then s!"the lattice {name}, " else "a structure "
  let head := if question.nodes.isEmpty then (if lines.isEmpty then "every case" else "this case") else s!"{name}of {size} element{if size == 1 then "" else "s"}"
  return if lines.isEmpty then m!"{head}." else m!"{head}:" ++ indentD (.joinSep lines.toList "\n")

/-- What to say where the search gave no verdict. -/
def unknown (reply : Json) : String :=
  let searched := ((reply.getObjValAs? String "searched").toOption.getD "").splitOn "; reached the time limit" |>.head!
  s!"unknown. It {searched}. `ortho N` searches for N seconds."

/-- Takes a value of a type apart, into variables for its data and hypotheses for its laws. -/
partial def withParts (name : Name) (type : Expr) (parts : Array Expr) (action : Array Expr → Expr → MetaM α) : MetaM α := do
  let shape ← whnfR type.cleanupAnnotations
  if isStructure (← getEnv) shape.getAppFn.constName && !shape.isAppOf ``Iff then
    let rec fill (built : Expr) (parts : Array Expr) : MetaM α := do
      let .forallE name type _ _ ← whnfCore (← inferType built) | action parts built
      withParts name type parts fun parts value => fill (.app built value) parts
    fill (mkAppN (.const (getStructureCtor (← getEnv) shape.getAppFn.constName).name shape.getAppFn.constLevels!) shape.getAppArgs) parts
  else if let some (domain, property) := shape.app2? ``Exists then
    withParts (if property.isLambda then property.bindingName! else `x) domain parts fun parts witness =>
    withParts `law (property.beta #[witness]) parts fun parts proof =>
      action parts (mkApp4 (.const ``Exists.intro shape.getAppFn.constLevels!) domain property witness proof)
  else if let some law@(Expr.forallE name domain body _) := shape.not? then
    -- A law that fails has values at which it does. Those of elements are left to the search.
    if parts.contains domain then return ← withLocalDeclD name type fun part => action (parts.push part) part
    withParts name domain parts fun parts value => withParts `law (mkNot (body.instantiate1 value)) parts fun parts proof =>
      action parts (.lam `law law (.app proof (.app (.bvar 0) value)) .default)
  else withLocalDeclD name type.cleanupAnnotations fun part => action (parts.push part) part

/-- Whether the goal says that there is a type, or that something fails for some type. -/
def asksForModel (goal : Expr) : Bool :=
  let domain := (goal.app2? ``Exists).map (·.1) <|> goal.not?.bind fun law => if law.isForall then law.bindingDomain! else none
  domain.any fun domain => domain.isSort && !domain.isProp

/-- The proof of such a goal by tables, which the kernel evaluates. -/
def proveByModel (session : Session) (goal : Expr) : MetaM Expr := withParts `G goal #[] fun parts proof => do
  let type := parts[0]!
  let some level := (← instantiateLevelMVars (← getLevel type)).dec | throwError "ortho: `{type}` must be in some `Type`."
  let scope : Scope := { carrier := { type, level, any := type }, theory := {} }
  let laws ← parts.filterM isProof
  let (_, question) ← (·.run scope |>.run { claim := tagged "or" (#[] : Array Json) }) <| show ReadM Unit from
    laws.forM fun law => do addFact { type := ← inferType law, proof := law }
  let reply ← session.ask "ortho/countermodel" (question.json "none") true
  let model := reply.getObjValD "countermodel"
  let .ok size := model.getObjValAs? Nat "size" | match verdictOf reply with
    | "refuted" => throwError "ortho: there is such a structure, but only an infinite one was found, which Lean cannot evaluate."
    | "proved" => throwError "ortho: no structure with an element has these laws."
    | _ => throwError "ortho: {unknown reply}"
  for (value, _) in ← scope.carrier.constrained (question.symbols.map fun symbol => (symbol.value, symbol.arity)) do
    throwError "ortho: `{value}` cannot be given as a table."
  let count := mkNatLit size
  let (elements, nonzero) := (Expr.app (.const ``Element [level]) count, ← synthInstance (← mkAppM ``NeZero #[count]))
  let mut values := #[elements]
  for part in parts[1:] do
    let particular (e : Expr) := e.replaceFVars parts[:values.size] values
    values := values.push <| ← if laws.contains part then do
        let result ← scope.normalize (← inferType part)
        let law ← transform (particular result.expr) fun e => do
          if isConnective e || e.isLambda || !(← isProp e) then return .continue else return .done (← whnfD e)
        let decision ← synthInstance (.app (mkConst ``Decidable) law)
        let proof := mkApp3 (mkConst ``of_decide_eq_true) law decision (← mkEqRefl (mkConst ``true))
        pure (mkApp4 (.const ``Eq.mpr [0]) (particular (← inferType part)) law (particular (← result.getProof)) proof)
      else particular <$> forallTelescopeReducing (← inferType part) fun arguments result => do
        if result.isAppOf ``Decidable then return ← mkLambdaFVars arguments (.app (mkConst ``Classical.propDecidable) result.appArg!)
        unless (result == type || result.isProp) && (← arguments.mapM inferType).all (· == type) do
          throwError "ortho: `{part} : {← inferType part}` cannot be given as a table."
        let symbol ← question.symbols.findM? fun symbol => pure (symbol.arity == arguments.size && symbol.isPredicate == result.isProp) <&&>
          isDefEq (symbol.value.beta arguments) (mkAppN part arguments)
        let table := mkRawNatLit ((symbol.elim #[] (·.table model)).foldr (· + 65536 * ·) 0)
        let cell := arguments.foldl (mkApp3 (.const ``Element.after [level]) count) (mkRawNatLit 0)
        mkLambdaFVars arguments <| if result.isProp then mkApp3 (mkConst ``Element.relation) count table cell
          else mkApp4 (.const ``Element.operation [level]) count nonzero table cell
  return proof.replaceFVars parts values

end Ortho.Tactic
