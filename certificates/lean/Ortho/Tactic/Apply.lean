module
public meta import Lean
public meta import Ortho.Replay
public meta import Ortho.Tactic.Question
public import Ortho.Linear.Rule
public meta section

/-!
Applies the general theorem that the binary has proved to the user's structure.

If the proof uses a bound that the lattice lacks, the theorem is applied to the lattice with that bound adjoined. There
the operations compute to the old ones, so only equality needs a cast.
-/
namespace Ortho.Tactic
open Lean Meta

/-- The carrier with some new bounds. -/
structure Extension where
  type : Expr
  signature : Expr
  /-- The types below, to each of which one element was added, the innermost first. -/
  layers : List Expr := []

def Extension.dual (level : Level) (old : Extension) : Extension :=
  { old with signature := mkApp2 (.const ``Signature.dual [level]) old.type old.signature }

def Extension.withZero (level : Level) (old : Extension) : Extension where
  type := .app (.const ``Option [level]) old.type
  signature := mkApp2 (.const ``Signature.withZero [level]) old.type old.signature
  layers := old.layers ++ [old.type]

/-- The least extension that has the classes, with their instances. -/
def Scope.extension (scope : Scope) (classes : Array Name) (mayExtend : Bool) : MetaM (Option (Extension × Array Expr)) := do
  let ({ type, level, .. }, signature) := (scope.carrier, scope.carrier.signature scope.theory.operations)
  let found := scope.theory.classes.filter fun own => own.isWhole && scope.theory.name != "none"
  let proofs := found.map (·.proof scope.carrier signature)
  withLocalDeclD `S (.app (.const ``Signature [level]) type) fun general => do
  withLocalDeclsDND (found.map fun own => (`laws, mkApp2 (.const own.name [level]) type general)) fun instances => do
  withNewLocalInstances instances 0 do
    let own : Extension := { type, signature := general }
    let own := if scope.theory.isDual then own.dual level else own
    let withOne (old : Extension) := ((old.dual level).withZero level).dual level
    let all := own :: if mayExtend then [own.withZero level, withOne own, withOne (own.withZero level)] else []
    let particular (e : Expr) := e.replaceFVars (#[general] ++ instances) (#[signature] ++ proofs)
    all.findSomeM? fun extension => OptionT.run do
      let found ← classes.mapM fun name => OptionT.mk (synthInstance? (mkApp2 (.const name [level]) extension.type extension.signature))
      return ({ extension with signature := particular extension.signature }, found.map particular)

/-- The names and the types of the leading binders. -/
def binders : Expr → List (String × Expr)
  | .forallE name type body _ => (name.getString!, type) :: binders body
  | _ => []

/-- A closed theorem over `Type u`, which is not yet checked. -/
structure Theorem where
  statement : Expr
  proof : Expr

def Theorem.read (reply : Json) : CoreM Theorem := do
  let lean := reply.getObjValD "lean"
  if let .ok cause := lean.getObjValAs? String "error" then throwError "ortho: a proof was found, but {cause}."
  let part (name : String) : CoreM Expr := do
    match decode (← getEnv) (.param `u) (lean.getObjValD name) with
    | .ok term => return term
    | .error cause => throwError "ortho: the proof cannot be read: {cause}. The package may be older than the binary."
  return { statement := ← part "statement", proof := ← part "proof" }

/-- The proof of the question's claim, unless it needs a bound that cannot be adjoined. `use` gives the theorem's proof at
the carrier's level, and is told whether a bound is. -/
def Scope.apply (scope : Scope) (question : Question) (general : Theorem) (use : Bool → MetaM Expr) : MetaM (Option Expr) := do
  let { type := carrier, level, any } := scope.carrier
  let all := binders general.statement
  let classes := all.toArray.filterMap fun (name, type) => if name.startsWith "l:" then type.getAppFn.constName? else none
  let some ({ type, signature, layers }, instances) ← scope.extension classes !question.hasQuantifier | return none
  let raise (layers : List Expr) (e : Expr) := layers.foldl (fun e type => mkApp2 (.const ``some [level]) type e) e
  let lower (e : Expr) := layers.zipIdx.foldr (init := e) fun (type, depth) e =>
    mkApp3 (.const ``Option.getD [level]) type e (raise (layers.take depth) any)
  let head := #[type] ++ (if all.any (·.1 == "S") then #[signature] else #[]) ++
    (if all.any (·.1 == "nonempty") then #[mkApp2 (.const ``Nonempty.intro [level.succ]) type any] else #[]) ++ instances
  let mut proof := mkAppN (← use !layers.isEmpty) head
  let rest ← instantiateForall (general.statement.instantiateLevelParams [`u] [level]) head
  unless layers.isEmpty do
    let equality (type : Expr) := Expr.app (.const ``Eq [level.succ]) type
    let (_, cast) := layers.foldl (init := (equality carrier, ← mkEqRefl (equality carrier))) fun (same, is) type =>
      (mkApp2 (.const ``raised [level]) type same, mkApp3 (.const ``raised_eq [level]) type same is)
    let motive ← withLocalDeclD `same (← inferType (equality type)) fun same =>
      mkLambdaFVars #[same] (rest.replace fun e => if e == equality type then same else none)
    let some (relations, left, right) := (← inferType cast).eq? | return none
    proof := mkApp6 (.const ``Eq.subst [← getLevel relations]) relations motive left right cast proof
  let mut axioms := question.axioms.toList
  let mut hypotheses := question.hypotheses.toList
  for (name, kind) in all.drop head.size do
    if name.startsWith "a:" then
      let own := axioms.head!
      let variables := (binders kind).map (·.1) |>.takeWhile (·.startsWith "v:")
      -- The theorem takes the variables that occur, in an order of its own.
      let bound := (variables.take (own.names.filter (!·.isEmpty)).size).reverse
      let values := own.names.map fun name => (bound.idxOf? s!"v:{name}").elim any .bvar
      (proof, axioms) := (.app proof (scope.carrier.under .lam bound.length (own.proof.beta values)), axioms.tail)
    else if name.startsWith "h:" then
      (proof, hypotheses) := (.app proof hypotheses.head!.2, hypotheses.tail)
    else if let some { value, arity, isPredicate, .. } := question.symbols.find? (·.name == (name.drop 2).copy) then
      let body := value.beta ((Array.range arity).reverse.map (lower <| .bvar ·))
      let extended : Carrier := { type, level, any }
      proof := .app proof (extended.under .lam arity (if isPredicate then body else raise layers body)).eta
    else break
  return proof

end Ortho.Tactic
