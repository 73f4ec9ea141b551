module
public meta import Lean
public meta import Ortho.Tactic.Suggest
public import Ortho.Tactic.Suggest
public meta section

/-! The tactics `ortho` and `ortho?`. `docs/lean.md` is their manual. -/
namespace Ortho.Tactic
open Lean Meta Elab Tactic

syntax arguments := (ppSpace num)? (" [" term,* "]")?

/--
Proves a first-order goal about a lattice, an order or any algebra, or else shows a countermodel.

It reads the hypotheses, the order classes of Mathlib and of the core, and the fields of all other classes in scope.
`ortho [h, lemma]` adds facts, and `ortho 60` searches for 60 seconds instead of 10. The program `ortho` finds the proof,
and the kernel checks it.
-/
syntax (name := ortho) "ortho" arguments : tactic

/-- Like `ortho`, but suggests a proof that needs no program: a short term, or else a call that replays a kept proof. -/
syntax (name := ortho?) "ortho?" arguments : tactic

/-- Where `ortho?` keeps a long proof, unless the option `ortho.proofs` names a folder. -/
def defaultFolder : String := "ortho-proofs"

def withJob (arguments : Syntax) (action : Job → MVarId → TermElabM Unit) : TacticM Unit := withMainContext do
  let seconds := (arguments[0].getOptional?.bind (·.isNatLit?)).getD (ortho.timeout.get (← getOptions))
  let goal ← getMainGoal
  withTimeLimit seconds fun session => do
    let lemmas ← arguments[1][1].getSepArgs.mapM fun term => Term.withoutErrToSorry do
      -- A name keeps its implicit arguments, which may become variables.
      let written : Term ← if term.isIdent then `(@$(⟨term⟩):ident) else pure ⟨term⟩
      let proof ← Term.withSynthesize (Term.elabTerm written none)
      unless ← isProof proof do throwErrorAt term "ortho: `{proof}` is no proof."
      instantiateMVars proof
    action { session, lemmas, use := checked } goal
  replaceMainGoal []

@[tactic ortho] def evalOrtho : Tactic := fun call => withJob call[1] fun job goal => do
  job.run goal
  job.session.keep

@[tactic ortho?] def evalSuggestion : Tactic := fun call => withJob call[1] fun job goal => do
  let text ← (← job.suggest goal).getDM do
    let same := s!"ortho{(call[1].getSubstring? false false).elim "" (s!" {·}")}"
    let isNamed := (← keptFolder).isSome
    discard (job.session.replies.swap #[])
    withOptions (fun options => if isNamed then options else ortho.proofs.set options defaultFolder) do
      job.run goal
      job.session.keep
    pure (if isNamed then same else s!"set_option ortho.proofs \"{defaultFolder}\" in {same}")
  TryThis.addSuggestion call text

end Ortho.Tactic
