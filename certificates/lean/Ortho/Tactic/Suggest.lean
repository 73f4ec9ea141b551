module
public meta import Lean
public meta import Ortho.Tactic.Calculation
public meta import Ortho.Tactic.Prove
public meta section

/-! Restates a short proof with the user's own lemmas, as a term that needs neither the binary nor this package. -/
namespace Ortho.Tactic
open Lean Meta Elab

set_option hygiene false in
/-- Terms for the rules that follow from the `providers`, and for those that the dual order turns round. -/
def derivedProviders : CoreM (List Term) := return [
  ← `(fun _ _ => _root_.le_of_eq), ← `(fun _ _ => _root_.ge_of_eq), ← `(fun _ _ => Std.le_of_eq),
  ← `(fun _ _ _ => le_of_eq_of_le), ← `(fun _ _ _ => le_of_le_of_eq),
  ← `(fun _ _ _ p q => le_of_le_of_eq q (Eq.symm p)), ← `(fun _ _ _ p q => le_of_eq_of_le (Eq.symm q) p),
  ← `(fun _ _ _ p q => _root_.le_trans q p), ← `(fun _ _ p q => _root_.le_antisymm q p),
  ← `(_root_.sup_comm), ← `(_root_.inf_comm), ← `(_root_.inf_assoc), ← `(_root_.sup_assoc),
  ← `(fun _ _ _ => _root_.le_himp_iff.1), ← `(fun _ _ _ => _root_.le_himp_iff.2),
  ← `(fun _ _ _ => _root_.sdiff_le_iff'.1), ← `(fun _ _ _ => _root_.sdiff_le_iff'.2),
  ← `(_root_.inf_top_eq), ← `(_root_.sup_bot_eq), ← `(fun _ => _root_.le_inf _root_.le_rfl _root_.le_rfl),
  ← `(fun _ => Eq.symm (_root_.compl_compl _)), ← `(fun _ _ => Eq.symm _root_.compl_sup), ← `(fun _ _ => Eq.symm _root_.compl_inf),
  ← `(fun _ => Eq.symm _root_.sup_compl_eq_top), ← `(fun _ => Eq.symm _root_.inf_compl_eq_bot), ← `(Eq.symm _root_.compl_top),
  ← `(fun _ _ _ p => _root_.le_inf (_root_.le_trans _root_.inf_le_left p) _root_.inf_le_right),
  ← `(fun _ _ => _root_.le_inf _root_.inf_le_left (_root_.le_himp_iff.2 (_root_.le_trans _root_.inf_le_left _root_.inf_le_right))),
  ← `(fun a b => Or.elim (_root_.le_total a b)),
  ← `(fun x y z p q => _root_.le_trans (_root_.le_inf _root_.le_rfl q)
    (le_of_eq_of_le (_root_.inf_sup_left x y z) (_root_.sup_le _root_.inf_le_right p)))]

/-- A theorem with more nodes would not be a short term. -/
def shortNodes : Nat := 2000
/-- Nor is a term with more characters. -/
def shortLength : Nat := 800

/-- The proof with each of our rules replaced by a lemma of the user's library. It fails if one has none. -/
def inlined (proof : Expr) : TermElabM Expr := do
  let terms := (← providers).flatMap (·.2) ++ (← derivedProviders)
  let found ← IO.mkRef ({} : Std.HashMap Expr Expr)
  let proof ← Meta.transform proof fun e => do
    if e.isHeadBetaTarget then return .visit e.headBeta
    if let .lam (.str .anonymous "") type body kind := e then
      return .visit (.lam ((← getLCtx).getUnusedName (if ← isProp type then `h else `x)) type body kind)
    if e.isAppOfArity ``Logic.mirror 3 then return .visit (mkAppN (.const ``eq_comm (e.getAppFn.constLevels!.map .succ)) e.getAppArgs)
    if let .letE _ _ value body _ := e then return .visit (body.instantiate1 value)
    let_expr id _ inner := e | do
      let .const name _ := e.getAppFn | return .continue
      if name.getRoot != `Ortho || name.getPrefix == ``Signature then return .continue
      let arguments := e.getAppArgs
      let some signature := arguments[1]? | return .continue
      unless (← inferType signature).isAppOf ``Signature do return .continue
      let count := 2 + ((← getFunInfo e.getAppFn).paramInfo.filter (·.isInstImplicit)).size
      let rule ← spelledOut (← inferType (mkAppN e.getAppFn arguments[:count]))
      let some lemma ← (← found.get)[rule]?.elim (firstOfType terms rule) (pure <| some ·) | throwError "no lemma is `{rule}`"
      found.modify (·.insert rule lemma)
      return .visit (lemma.beta arguments[count:])
    return .visit inner
  spelledOut proof

/-- The text, if Lean reads it back as a proof of the goal. It is printed in more and more detail until that is so. -/
def pasteable (goal : Expr) (print : MetaM String) : TermElabM (Option String) :=
  [[], [`pp.funBinderTypes, `pp.motives.all], [`pp.analyze]].findSomeM? fun flags => do
    let text ← withOptions (fun old => (`pp.proofs :: `pp.deepTerms :: flags).foldl (·.setBool · true) old) print
    let .ok term := Parser.runParserCategory (← getEnv) `term text | return none
    return if text.length ≤ shortLength && (← firstOfType [⟨term⟩] goal).isSome then some text else none

def printed (e : Expr) : MetaM String := return (← PrettyPrinter.ppExpr e).pretty (width := 90) (indent := 6) (column := 8)

/-- A `calc` if the proof is equational, and else the term itself. -/
def tacticFor (goal proof : Expr) : TermElabM (Option String) := do
  let steps := (← calculation goal proof).getD []
  if steps.length > 1 then
    let text ← pasteable goal do
      steps.foldlM (init := s!"calc {← printed goal.appFn!.appArg!}") fun text (result, proof) =>
        return s!"{text}\n    _ = {← printed result} := {← printed proof}"
    if text.isSome then return text
  let proof := if let [(_, step)] := steps then step else proof
  return (← pasteable goal (printed proof)).map ("exact " ++ ·)

/-- Proves the goal by a short term, and gives the tactic that does the same. It leaves the goal alone if there is none. -/
def Job.suggest (job : Job) (goal : MVarId) : TermElabM (Option String) := goal.withContext do
  let use (general : Theorem) (level : Level) (isExtended : Bool) : MetaM Expr := do
    guard (!isExtended && (← general.proof.numObjs) ≤ shortNodes)
    return general.proof.instantiateLevelParams [`u] [level]
  let (target, saved) := (← instantiateMVars (← goal.getType), ← saveState)
  try
    let copy ← mkFreshExprSyntheticOpaqueMVar target
    { job with use, session.isShown := true }.run copy.mvarId! (splitsAll := true)
    let proof ← inlined (← instantiateMVars copy)
    let isHidden := (← getLCtx).any fun own => own.userName.hasMacroScopes && proof.containsFVar own.fvarId && !own.binderInfo.isInstImplicit
    let some text ← (if isHidden then mapMetaM withExposedNames (tacticFor target proof) else tacticFor target proof)
      | throwError "this cannot be pasted: {proof}"
    goal.assign proof
    return s!"{if isHidden then "expose_names; " else ""}{text}"
  catch error => trace[ortho] "no short proof: {error.toMessageData}"; saved.restore; return none

end Ortho.Tactic
