import Mathlib
import Ortho

/-!
Goals in each class of Mathlib's hierarchy. Run it in a project that has both packages: `lake env lean Mathlib.lean`.
The tests here run it with `StandIn` in Mathlib's place.
-/

open Lean Ortho.Tactic in
-- Each declaration that the tactic looks for by name, and does not find, is one error.
run_meta do
  let terms := ((← providers) ++ (← spellings)).flatMap (·.2) ++ (← derivedProviders)
  let mut wanted := (readings ++ elementwise ++ propositional ++ readingsOf "boolean" ++ readingsOf "heyting").map (·.names)
  for term in terms do
    for part in term.raw.topDown do
      if part.getId.getRoot == `_root_ then wanted := [part.getId.replacePrefix `_root_ .anonymous] :: wanted
  for names in (wanted ++ groupLemmas.map ([·])).eraseDups do
    unless names.any (← getEnv).contains do logError m!"the declaration `{names.head!}` is missing"

namespace Ortho.Test
set_option ortho.timeout 120
open scoped symmDiff

variable {α : Type u} {a b c d : α}

example [Preorder α] : a < b → b ≤ c → a < c := by ortho
example [PartialOrder α] (h : a ≤ b) : a = b ∨ a < b := by ortho
example [PartialOrder α] [OrderBot α] : Disjoint a a → a = ⊥ := by ortho
example [SemilatticeSup α] : a ⊔ b ⊔ (c ⊔ d) = a ⊔ c ⊔ (b ⊔ d) := by ortho
example [SemilatticeInf α] [OrderTop α] : a ⊓ b = ⊤ ↔ a = ⊤ ∧ b = ⊤ := by ortho
example [Lattice α] : a ≠ b → a ⊓ b < a ⊔ b := by ortho
example [Lattice α] (f : α → α) (h : Monotone f) : f a ⊔ f b ≤ f (a ⊔ b) := by ortho
example [Lattice α] (f : α → α) (p : α → Prop) : p (f (a ⊔ b)) → p (f (b ⊔ a ⊔ b)) := by ortho
example [Lattice α] : (∀ x, x ≤ a → x ≤ b) ↔ a ⊓ b = a := by ortho
example [Lattice α] : ∃ x, a ≤ x ∧ b ≤ x := by ortho
example [Lattice α] : (∀ x y : α, x ≤ y) → ∀ x y : α, x = y := by ortho
example [Lattice α] [BoundedOrder α] : (∀ x, Disjoint a x) → a = ⊥ := by ortho
example [Lattice α] [IsModularLattice α] : a ⊓ (b ⊔ a ⊓ c) = a ⊓ b ⊔ a ⊓ c := by ortho
example [DistribLattice α] : a ⊓ c = b ⊓ c → a ⊔ c = b ⊔ c → a = b := by ortho
example [DistribLattice α] [BoundedOrder α] (h : IsCompl a b) (k : IsCompl c d) : IsCompl (a ⊓ c) (b ⊔ d) := by ortho
example [LinearOrder α] : max a b < c ↔ a < c ∧ b < c := by ortho
example [LinearOrder α] : (if a ≤ b then b else a) = max b a := by ortho
example [LinearOrder α] (f : α → α) (h : Monotone f) : f (max a b) = max (f a) (f b) := by ortho
example [GeneralizedHeytingAlgebra α] : a ⇔ b ⊓ (a ⊔ b) = a ⊓ b := by ortho
example [HeytingAlgebra α] : (a ⊓ b)ᶜᶜ = aᶜᶜ ⊓ bᶜᶜ := by ortho
example [GeneralizedCoheytingAlgebra α] : (a \ b) \ c = a \ (b ⊔ c) := by ortho
example [CoheytingAlgebra α] : ￢(a ⊓ b) = ￢a ⊔ ￢b := by ortho
example [BiheytingAlgebra α] : aᶜ ≤ ￢a := by ortho
example [GeneralizedBooleanAlgebra α] : a ∆ b ∆ c = a ∆ (b ∆ c) := by ortho
example [BooleanAlgebra α] : (a ∆ b)ᶜ = a ⇔ b ∧ ￢a = a ⇨ ⊥ := by ortho
example [BooleanAlgebra α] : Codisjoint a b ↔ aᶜ ≤ b := by ortho
example [Lattice α] [AddCommGroup α] [AddLeftMono α] : a ≤ b → -b ≤ -a := by ortho
example [Lattice α] [AddCommGroup α] [AddLeftMono α] : a ⊓ b + (a ⊔ b) = a + b := by ortho
example [Lattice α] [AddCommGroup α] [AddLeftMono α] : a - b ≤ abs (b - a) := by ortho

example (s t u : Set α) : s \ (t ∪ u) = (s \ t) ∩ uᶜ := by ortho
example (s t : Set α) : s ⊂ t → s ≠ Set.univ ∧ t ≠ ∅ := by ortho
example (s t : Set α) : (∀ x, x ∈ s → x ∈ t) → s ∩ t = s := by ortho
example (s t : Set α) : a ∈ s \ t → s ⊆ t → False := by ortho
example [DecidableEq α] (s t u : Finset α) : Disjoint s u → s ⊆ t ∪ u → s ∩ t = s := by ortho
example [DecidableEq α] (s t : Finset α) : s \ t ∪ t = s ∪ t := by ortho

def sasaki [BooleanAlgebra α] (a b : α) := a ⊓ (aᶜ ⊔ b)
example [BooleanAlgebra α] : sasaki a b = sasaki b a := by ortho

structure IsClosure [Preorder α] (f : α → α) : Prop where
  grows : ∀ x, x ≤ f x
  monotone : Monotone f
  settles : ∀ x, f (f x) ≤ f x

example [Lattice α] (f : α → α) (h : IsClosure f) : f (f a ⊔ b) = f (a ⊔ b) := by ortho
example [Lattice α] (c : α) : IsClosure (c ⊔ ·) := by ortho

@[irreducible] def inside [Lattice α] (x : α) : α := x
theorem inside_le {α : Type u} [Lattice α] {x : α} : inside x ≤ x := by unfold inside; exact le_rfl
example [Lattice α] : inside (a ⊓ b) ≤ b ⊔ c := by ortho [inside_le]

example [Lattice α] [BoundedOrder α] [OrthomodularLattice α] : a ⊓ (aᗮ ⊔ a ⊓ b) = a ⊓ b := by ortho
example [Lattice α] [BoundedOrder α] [Mul α] [MVAlgebra α] : (a ⇀ b) ⇀ b = a ⊔ b := by ortho

theorem sample [GeneralizedBooleanAlgebra α] : a \ b = a ↔ Disjoint a b := by ortho

/-- info: 'Ortho.Test.sample' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms sample
