module
public meta import Lean
public meta section

/-! Turns an equational proof into a `calc`, by a search among the instances of equations that the proof has. -/
namespace Ortho.Tactic
open Lean Meta

/-- The terms that the search may reach. A short calculation needs far fewer. -/
def reachLimit : Nat := 2000

/-- The instances of hypotheses and lemmas in a proof that are equations, each in both directions. -/
def equationsIn (proof : Expr) : MetaM (Array (Expr × Expr × Expr)) := do
  let found ← IO.mkRef #[]
  proof.forEach fun part => do
    unless ← pure (!part.hasLooseBVars && !part.getAppFn.isLambda) <&&> isProof part do return
    let some (_, left, right) := (← whnfCore (← inferType part)).eq? | return
    let arguments ← part.getAppArgs.filterM isProof
    if left != right && arguments.all (·.isFVar) then
      let back ← mkEqSymm part
      found.modify (· ++ #[(left, right, part), (right, left, back)])
  found.get

/-- Each way to take a part out of a term: the part, and the rest with a bound variable in its place. -/
partial def holes (term : Expr) : Array (Expr × Expr) :=
  let arguments := term.getAppArgs
  #[(term, .bvar 0)] ++ arguments.zipIdx.flatMap fun (argument, place) =>
    (holes argument).map fun (part, rest) => (part, mkAppN term.getAppFn (arguments.set! place rest))

/-- The steps of a shortest calculation, each as its right side and its proof. -/
def calculation (goal proof : Expr) : MetaM (Option (List (Expr × Expr))) := do
  let some (type, start, finish) := goal.eq? | return none
  let equations ← equationsIn proof
  let mut reached : Array (Expr × List (Expr × Expr × Expr)) := #[(start, [])]
  for next in [0:reachLimit] do
    let some (term, steps) := reached[next]? | return none
    if ← withReducibleAndInstances (isDefEq term finish) then
      return some <| ← steps.reverse.mapM fun (result, rest, proof) =>
        return (result, ← if rest.isBVar then pure proof else mkCongrArg (.lam `x type rest .default) proof)
    for (part, rest) in holes term do
      for (left, right, proof) in equations do
        if ← pure (part.getAppFn == left.getAppFn) <&&> withReducibleAndInstances (isDefEq part left) then
          let result := rest.instantiate1 right
          unless reached.any (·.1 == result) do reached := reached.push (result, (result, rest, proof) :: steps)
  return none

end Ortho.Tactic
