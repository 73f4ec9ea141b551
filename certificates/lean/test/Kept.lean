import StandIn
import Ortho
/-! The proofs in `kept` are frozen: they must replay, without the binary, in every later release. -/
set_option ortho.proofs "kept"

variable {α : Type} {a b c : α}

example [Lattice α] : a ≠ b → a ⊓ b < a ⊔ b := by ortho
example [GeneralizedCoheytingAlgebra α] : a \ b ≤ a := by ortho
example [BooleanAlgebra α] : (a \ b)ᶜ = a ⇨ b := by ortho
example [Preorder α] (f : α → α) (h : Monotone f) : a < b → f a ≤ f b := by ortho
example [Lattice α] [BoundedOrder α] : (∀ x, Disjoint a x) → a = ⊥ := by ortho
