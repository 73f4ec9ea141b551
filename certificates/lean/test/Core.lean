module
import Ortho
/-! Goals that need nothing but Lean's core: its orders, its types, and classes of one's own. This file is a module. -/
set_option ortho.timeout 120

example (a b c : Nat) : min a (max b c) = max (min a b) (min a c) := by ortho
example (a : Nat) : max a 0 = a ∧ (a ≤ 3 → a < 10) := by ortho
example (a b : Int) : a < -2 → max a b = 5 → b = 5 := by ortho
example (a b c : Bool) : (a && (b || c)) = (a && b || c && a) := by ortho
example (a b : Bool) : (a ^^ b) = !(a == b) ∧ (a = true ∨ a = false) := by ortho
example (a b : Nat) : (decide (a ≤ b) || decide (b < a)) = true := by ortho
example (p q r : Prop) : (p → q) → (¬ r → ¬ q) → (p ∧ r) = p := by ortho
example (a b c : List Nat) : a ++ b ++ c = a ++ (b ++ c) := by ortho [List.append_assoc]
example {α : Type} (pair : α × α) : ∃ a : α, a = a := by ortho
example {α β : Type} (f : Nat → α → β) (a : α) : ∃ b : β, b = b := by ortho
example {α : Type} [LE α] [Std.IsPreorder α] (a b c : α) : a ≤ b → c ≥ b → a ≤ c := by ortho
example {α : Type} [LE α] [LT α] [Max α] [Std.IsLinearOrder α] [Std.LawfulOrderLT α] [Std.LawfulOrderMax α] (a b : α) :
    a < max a b → max a b = b := by ortho

example {α : Type} (p q : α → Prop) : (∀ x, p x ∧ q x) ↔ (∀ x, p x) ∧ ∀ x, q x := by ortho
example {α : Type} [Nonempty α] (p : α → Prop) : ∃ x, p x → ∀ y, p y := by ortho
example {α : Type} (r : α → α → Prop) (serial : ∀ x, ∃ y, r x y) (symmetric : ∀ x y, r x y → r y x)
    (transitive : ∀ x y z, r x y → r y z → r x z) : ∀ x, r x x := by ortho

public class Magma (G : Type u) where op : G → G → G
infixl:70 " ◇ " => Magma.op

def Commutes (G : Type u) [Magma G] := ∀ x y : G, x ◇ y = y ◇ x
def Associates (G : Type u) [Magma G] := ∀ x y z : G, x ◇ y ◇ z = x ◇ (y ◇ z)
abbrev Turns (G : Type u) [Magma G] := ∀ x y : G, x ◇ y = y ◇ y ◇ x

example (G : Type u) [Magma G] (law : Turns G) : Commutes G := by ortho
example : ∃ (G : Type) (_ : Magma G), Commutes G ∧ ¬ Associates G := by ortho
example : ¬ ∀ (G : Type u) [Magma G], Associates G → Commutes G := by ortho

class Group (G : Type u) extends Mul G, One G, Inv G where
  assoc : ∀ a b c : G, a * b * c = a * (b * c)
  one_mul : ∀ a : G, 1 * a = a
  inv_mul : ∀ a : G, a⁻¹ * a = 1

example {G : Type u} [Group G] (a b : G) : (a * b)⁻¹ = b⁻¹ * a⁻¹ := by ortho
example {G : Type u} [Group G] (squares : ∀ x : G, x * x = 1) (a b : G) : a * b = b * a := by ortho
example : ∃ (G : Type) (_ : Group G) (a b : G), a * b ≠ b * a := by ortho
example : ∃ (P : Type) (r : P → P → Prop), (∀ x, ¬ r x x) ∧ ∀ x, ∃ y, r x y := by ortho

class OwnOrtholattice (L : Type u) where
  (meet join : L → L → L) (perp : L → L)
  comm : ∀ a b, join a b = join b a
  assoc : ∀ a b c, join (join a b) c = join a (join b c)
  absorb : ∀ a b, join a (meet a b) = a
  meet_eq : ∀ a b, meet a b = perp (join (perp a) (perp b))
  twice : ∀ a, perp (perp a) = a
  top : ∀ a b, join a (perp a) = join b (perp b)

open OwnOrtholattice in
example {L : Type} [OwnOrtholattice L] (a b : L) : meet (meet a b) (perp a) = meet b (perp b) := by ortho

section
open Ortho
variable {α : Type u} [LE α] [Min α] [Max α] [Std.IsPartialOrder α] [Std.LawfulOrderInf α] [Std.LawfulOrderSup α] [Bounded α]
  (a b c : α)

example [Ortholattice α] : (max a b)ᗮ = min bᗮ aᗮ := by ortho
example [Ortholattice α] [Modular α] : a ≤ b → max a (min aᗮ b) = b := by ortho
example [Ortholattice α] [Distributive α] : min a (max aᗮ b) = min a b := by ortho
example [Mul α] [ResiduatedLattice α] : a * max b c = max (a * b) (a * c) := by ortho
example [Mul α] [MTLAlgebra α] : a * min b c = min (a * b) (a * c) := by ortho
example [Mul α] [BLAlgebra α] : max a b = min ((a ⇀ b) ⇀ b) ((b ⇀ a) ⇀ a) := by ortho
end
