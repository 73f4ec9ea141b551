module
public meta import Lean
public meta import Ortho.Tactic.Laws
public import Ortho.Reading
public meta section

/-! Restates a proposition, with a proof, in the connectives and the operations that a question may have. -/
namespace Ortho.Tactic
open Lean Meta

/-- A lemma `left = right` or `left ↔ right` that removes a constant, under all the names that it has had. -/
structure Reading where
  heads : List Name
  names : List Name
  isReversed : Bool := false

def reading (head : Name) (name : Name) : Reading := { heads := [head], names := [name] }

/-- What is rewritten on any type. A definition that none of these removes is unfolded. -/
def readings : List Reading := [
  reading ``LT.lt ``Reading.less,
  { heads := [``LT.lt], names := [`lt_iff_le_not_ge, `lt_iff_le_not_le] }, reading ``LT.lt ``Std.LawfulOrderLT.lt_iff,
  reading ``HasSSubset.SSubset `Set.ssubset_def, reading ``HasSSubset.SSubset `Finset.ssubset_def,
  reading ``LE.le ``Reading.below, reading ``LE.le `le_Prop_eq, reading ``cond ``Reading.branch,
  reading `IsCompl `isCompl_iff, reading `Codisjoint `codisjoint_iff, reading `Disjoint `disjoint_iff,
  reading `PosPart.posPart `posPart_def, reading `NegPart.negPart `negPart_def]

/-- What is rewritten in an equation between Booleans. -/
def booleanReadings : List Name := [``Reading.isTrue, ``Reading.isFalse, ``Bool.and_eq_true, ``Bool.or_eq_true,
  ``Reading.negation, ``Reading.meet, ``Reading.join, ``decide_eq_true_eq, ``beq_iff_eq, ``bne_iff_ne]

/-- What is rewritten where the carrier is the type of some sets' elements, or propositions are read as logic. -/
def elementwise : List Reading :=
  [`Set, `Finset].flatMap (fun sets => [reading ``Eq (sets ++ `ext_iff), reading `Disjoint (sets ++ `disjoint_left),
    reading ``Membership.mem (sets ++ `mem_union), reading ``Membership.mem (sets ++ `mem_singleton)]) ++
  [`Set.mem_inter_iff, `Set.mem_compl_iff, `Set.mem_diff, `Set.mem_empty_iff_false, `Set.mem_singleton_iff, `Set.mem_univ, `Finset.notMem_empty,
    `Finset.mem_inter, `Finset.mem_sdiff].map (reading ``Membership.mem) ++
  [`Set.subset_def, `Finset.subset_iff].map (reading ``HasSubset.Subset)

def propositional : List Reading := [reading ``Max.max `sup_Prop_eq, reading ``Min.min `inf_Prop_eq,
  reading `HImp.himp `himp_iff_imp, reading `Top.top `Prop.top_eq_true, reading `Bot.bot `Prop.bot_eq_false,
  { heads := [`Compl.compl, `HasCompl.compl], names := [`compl_iff_not] }]

/-- What is rewritten on the carrier, to the operations of a theory. -/
def readingsOf (theory : String) : List Reading :=
  { heads := [`HNot.hnot], names := [`CoheytingAlgebra.top_sdiff], isReversed := true } ::
  reading ``HSub.hSub `sub_eq_add_neg :: reading ``HDiv.hDiv `div_eq_mul_inv :: match theory with
  | "boolean" => [reading ``SDiff.sdiff `BooleanAlgebra.sdiff_eq, reading `HImp.himp `BooleanAlgebra.himp_eq]
  | _ => [{ heads := [`Compl.compl, `HasCompl.compl], names := [`HeytingAlgebra.himp_bot], isReversed := true }]

/-- Gives the instance arguments their values. It fails if one has none, or has another than the usual. -/
def resolveInstances (holes : Array Expr) (kinds : Array BinderInfo) : MetaM Bool :=
  (holes.zip kinds).allM fun (hole, kind) => do
    if !kind.isInstImplicit then return true
    let .some found ← trySynthInstance (← inferType hole) | return ← hole.mvarId!.isAssigned
    withDefault (isDefEq hole found)

/-- `e` rewritten at its root. A lemma that is no equation rewrites its claim to a truth value. -/
def rewrite (lemma : MetaM Expr) (isReversed : Bool) (e : Expr) : MetaM (Option Simp.Result) := withNewMCtxDepth do
  let lemma ← lemma
  let (holes, kinds, statement) ← forallMetaTelescope (← inferType lemma)
  let sides := statement.iff? <|> statement.eq?.map (·.2)
  let (left, right) := sides.getD (statement.not?.elim (statement, mkConst ``True) (·, mkConst ``False))
  let (left, right) := if isReversed then (right, left) else (left, right)
  unless ← isDefEq left e <&&> resolveInstances holes kinds do return none
  let mut proof ← instantiateMVars (mkAppN lemma holes)
  if ← hasAssignableMVar proof then return none
  if statement.iff?.isSome then proof ← mkPropExt proof
  if sides.isNone then proof ← if statement.not?.isSome then mkEqFalse proof else mkEqTrue proof
  if isReversed then proof ← mkEqSymm proof
  return some { expr := (← instantiateMVars right).headBeta, proof? := proof }

def rewriteBy (names : List Name) (e : Expr) (isReversed := false) : MetaM (Option Simp.Result) :=
  names.findSomeM? fun name => do
    if (← getEnv).contains name then withReducible (rewrite (mkConstWithFreshMVarLevels name) isReversed e) else return none

def isConnective (e : Expr) : Bool :=
  e.isForall || [``And, ``Or, ``Not, ``Iff, ``Exists, ``True, ``False].any e.isAppOf

/-- The body of a definition that is neither recursive nor sealed, and is no field of a structure. -/
def unfolded? (e : Expr) : MetaM (Option Expr) := do
  let .const name _ := e.getAppFn | return none
  if isConnective e || e.isAppOf ``ite || e.isAppOf ``dite || (← isProjectionFn name) || (← isMatcher name) ||
    (← isRecursiveDefinition name) then return none
  withDefault (unfoldDefinition? e)

structure Scope where
  carrier : Carrier
  theory : Theory
  /-- Further lemmas to rewrite propositions by, other than equations. -/
  lemmas : List Expr := []
  /-- A type that is taken to be empty, for which the carrier stands in. -/
  empty : Option Expr := none

def Scope.isCarrier (scope : Scope) (type : Expr) : MetaM Bool :=
  withNewMCtxDepth <| withReducible <| isDefEq type scope.carrier.type

def Scope.step (scope : Scope) (e : Expr) : MetaM (Option Simp.Result) := do
  for lemma in if e.isEq then [] else scope.lemmas do
    if let some result ← withReducibleAndInstances (rewrite (pure lemma) false e) then return result
  if e.isArrow then return ← if ← isProp e.bindingDomain! then rewriteBy [``Reading.implies] e else pure none
  let .const head _ := e.getAppFn | return none
  if isConnective e then return none
  if let some (type, left, right) := e.eq? then
    if type.isProp then return ← rewriteBy [``Reading.same] e
    if type.isConstOf ``Bool then
      if !right.isConstOf ``true then return ← rewriteBy [``Reading.equal] e
      if let some result ← rewriteBy booleanReadings e then return result
      if let some body ← unfolded? left then return some { expr := mkApp3 e.getAppFn type body right }
  let type ← inferType e
  let isElement ← scope.isCarrier type
  let mut all := if type.isProp then propositional else if isElement then readingsOf scope.theory.name else []
  unless [`Set, `Finset].any scope.carrier.type.isAppOf do all := all ++ elementwise
  for own in all ++ readings do
    if own.heads.contains head then
      if let some result ← rewriteBy own.names e own.isReversed then return result
  -- The constants of a lattice, such as the set of everything, are recognised as they are.
  if ← pure type.isProp <||> pure isElement <&&> e.getAppArgs.anyM (inferType · >>= scope.isCarrier) then
    return (← unfolded? e).map ({ expr := · })
  return none

/-- An atom that has an `if`, as the disjunction of its two cases. -/
def splitCases (e : Expr) : MetaM (Option Simp.Result) := do
  let some choice := e.find? fun part => part.isAppOfArity ``ite 5 && !part.hasLooseBVars | return none
  if isConnective e || !(← isProp e) then return none
  let #[type, condition, decision, yes, no] := choice.getAppArgs | return none
  let property := Expr.lam `x type (← withReducible (kabstract e choice)) .default
  unless ← isTypeCorrect property do return none
  let proof := mkApp6 (.const ``Reading.byCases [← getLevel type]) type property condition decision yes no
  let expr := mkOr (mkAnd condition (property.beta #[yes])) (mkAnd (mkNot condition) (property.beta #[no]))
  return some { expr, proof? := proof }

def Scope.normalize (scope : Scope) (e : Expr) : MetaM Simp.Result := do
  let visit (step : Expr → MetaM (Option Simp.Result)) : Simp.Simproc := fun e => return (← step e).elim .continue .visit
  let context ← Simp.mkContext { zetaDelta := true }
  return (← Simp.main (← instantiateMVars e) context (methods := { pre := visit scope.step, post := visit splitCases })).1

/-- The proof of what was normalized, from that of the result. -/
def backward (result : Simp.Result) (proof : Expr) : MetaM Expr := result.proof?.elim (pure proof) (mkEqMPR · proof)

def Scope.normalized (scope : Scope) (fact : Fact) : MetaM Fact := do
  let result ← scope.normalize fact.type
  return { type := result.expr, proof := ← result.proof?.elim (pure fact.proof) (mkEqMP · fact.proof) }

end Ortho.Tactic
