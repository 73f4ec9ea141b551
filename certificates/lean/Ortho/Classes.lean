module
@[expose] public section

/-!
Classes for the theories that Mathlib lacks.

Each adds to a lattice, which may be Mathlib's, or else be given by the core's `Std.IsPartialOrder`,
`Std.LawfulOrderInf` and `Std.LawfulOrderSup`. So that they fit both, their laws do not name the bounds.
-/
namespace Ortho

variable (α : Type u) [LE α]

/-- The bounds of a lattice, for those who do without Mathlib's `BoundedOrder`. -/
class Bounded where
  bot : α
  top : α
  bot_le : ∀ a, bot ≤ a
  le_top : ∀ a, a ≤ top

/-- The modular law, for those who do without Mathlib's `IsModularLattice`. -/
class Modular [Max α] [Min α] : Prop where
  modular : ∀ a b c : α, a ≤ c → min (max a b) c ≤ max a (min b c)

/-- The distributive law, for those who do without Mathlib's `DistribLattice`. -/
class Distributive [Max α] [Min α] : Prop where
  distributive : ∀ a b c : α, min a (max b c) = max (min a b) (min a c)

/-- An orthocomplement, which is written `aᗮ`. -/
class Ortholattice [Max α] where
  perp : α → α
  perp_perp : ∀ a, perp (perp a) = a
  perp_le_perp : ∀ a b, a ≤ b → perp b ≤ perp a
  le_max_perp : ∀ a b, b ≤ max a (perp a)

@[inherit_doc] scoped postfix:max "ᗮ" => Ortholattice.perp

class OrthomodularLattice [Max α] [Min α] extends Ortholattice α where
  orthomodular : ∀ a b : α, a ≤ b → b ≤ max a (min b (perp a))

/-- A commutative product whose unit is the top, and its residuum, which is written `a ⇀ b`. -/
class ResiduatedLattice [Mul α] where
  residuum : α → α → α
  mul_comm : ∀ a b : α, a * b = b * a
  mul_assoc : ∀ a b c : α, a * b * c = a * (b * c)
  mul_residuum_self : ∀ a b : α, a * residuum b b = a
  le_residuum_self : ∀ a b : α, a ≤ residuum b b
  le_residuum_iff : ∀ a b c : α, a ≤ residuum b c ↔ a * b ≤ c

@[inherit_doc] scoped infixr:60 " ⇀ " => ResiduatedLattice.residuum

class MTLAlgebra [Mul α] [Max α] extends ResiduatedLattice α where
  prelinear : ∀ a b c : α, c ≤ max (residuum a b) (residuum b a)

class BLAlgebra [Mul α] [Max α] [Min α] extends MTLAlgebra α where
  divisible : ∀ a b : α, min a b ≤ a * residuum a b

class MVAlgebra [Mul α] [Max α] [Min α] extends BLAlgebra α where
  residuum_residuum_le : ∀ a b : α, b ≤ a → residuum (residuum a b) b ≤ a

theorem ResiduatedLattice.mul_top {α : Type u} [LE α] [Mul α] [ResiduatedLattice α] {top : α} (le_top : ∀ a, a ≤ top)
    (antisymm : ∀ a b : α, a ≤ b → b ≤ a → a = b) (a : α) : a * top = a :=
  antisymm _ _ (le_top (residuum a a)) (le_residuum_self top a) ▸ mul_residuum_self a a

end Ortho
