module
@[expose] public section

/-!
The operations that certificates speak of, and their laws in small classes.

A theory is a list of these classes, and a theorem assumes each as an instance. Every inference of a proof by order is
a field or a theorem below, which takes its terms and then its premises.
-/
namespace Ortho

/-- The operations of all built-in theories. One that a theory lacks may be anything. -/
structure Signature (α : Type u) where
  le : α → α → Prop
  meet : α → α → α
  join : α → α → α
  zero : α
  one : α
  compl : α → α
  mul : α → α → α
  imp : α → α → α

variable {α : Type u} (S : Signature α)

/-- A partial order with joins. -/
class Semilattice : Prop where
  belowReflexive : ∀ a, S.le a a
  belowTransitive : ∀ a b c, S.le a b → S.le b c → S.le a c
  antisymmetry : ∀ a b, S.le a b → S.le b a → a = b
  joinLeft : ∀ a b, S.le a (S.join a b)
  joinRight : ∀ a b, S.le a (S.join b a)
  joinLeast : ∀ a b c, S.le a b → S.le c b → S.le (S.join a c) b

class Meets : Prop where
  meetLeft : ∀ a b, S.le (S.meet a b) a
  meetRight : ∀ a b, S.le (S.meet a b) b
  meetGreatest : ∀ a b c, S.le a b → S.le a c → S.le a (S.meet b c)

class Least : Prop where
  zeroLeast : ∀ a, S.le S.zero a

class Greatest : Prop where
  oneGreatest : ∀ a, S.le a S.one

class Total : Prop where
  total : ∀ a b, S.le a b ∨ S.le b a

/-- An involution that exchanges the meet and the join. -/
class DeMorgan : Prop where
  involution : ∀ a, a = S.compl (S.compl a)
  notJoin : ∀ a b, S.meet (S.compl a) (S.compl b) = S.compl (S.join a b)
  notMeet : ∀ a b, S.join (S.compl a) (S.compl b) = S.compl (S.meet a b)
  notOne : S.zero = S.compl S.one
  meetCommutative : ∀ a b, S.meet a b = S.meet b a

class Complemented : Prop where
  excludedMiddle : ∀ a, S.one = S.join a (S.compl a)
  nonContradiction : ∀ a, S.zero = S.meet a (S.compl a)

namespace Law

class Modular : Prop where
  holds : ∀ x y z, S.le x z → S.le (S.meet (S.join x y) z) (S.join x (S.meet y z))
class Distributive : Prop where
  holds : ∀ x y z, S.le (S.meet x z) y → S.le x (S.join y z) → S.le x y
class Orthomodular : Prop where
  holds : ∀ x y, S.le x y → S.le y (S.join x (S.meet y (S.compl x)))
class Commutative : Prop where
  holds : ∀ x y, S.mul x y = S.mul y x
class Associative : Prop where
  holds : ∀ x y z, S.mul (S.mul x y) z = S.mul x (S.mul y z)
protected class Unit : Prop where
  holds : ∀ x, S.mul x S.one = x
class Curry : Prop where
  holds : ∀ x y z, S.le (S.mul x y) z → S.le x (S.imp y z)
class Uncurry : Prop where
  holds : ∀ x y z, S.le x (S.imp y z) → S.le (S.mul x y) z
class Monotone : Prop where
  holds : ∀ x y z, S.le x y → S.le (S.mul x z) (S.mul y z)
class Prelinear : Prop where
  holds : ∀ x y, S.le S.one (S.join (S.imp x y) (S.imp y x))
class Divisible : Prop where
  holds : ∀ x y, S.le (S.meet x y) (S.mul x (S.imp x y))
class Involutive : Prop where
  holds : ∀ x, S.le (S.imp (S.imp x S.zero) S.zero) x
class Idempotent : Prop where
  holds : ∀ x, S.le x (S.mul x x)

end Law

open Semilattice Meets

theorem Total.comparable [Total S] (a b : α) (forth : ¬ S.le a b) (back : ¬ S.le b a) : False :=
  (total a b).elim forth back

theorem Semilattice.weakening [Semilattice S] (a b : α) (same : a = b) : S.le a b := same ▸ belowReflexive a

theorem Semilattice.equalBelow [Semilattice S] (a b c : α) (same : a = b) (below : S.le b c) : S.le a c :=
  same ▸ below

theorem Semilattice.belowEqual [Semilattice S] (a b c : α) (below : S.le a b) (same : b = c) : S.le a c :=
  same ▸ below

theorem Semilattice.joinCommutative [Semilattice S] (a b : α) : S.join a b = S.join b a := by
  apply antisymmetry (S := S) <;> exact joinLeast _ _ _ (joinRight _ _) (joinLeft _ _)

theorem Meets.meetCommutative [Semilattice S] [Meets S] (a b : α) : S.meet a b = S.meet b a := by
  apply antisymmetry (S := S) <;> exact meetGreatest _ _ _ (meetRight _ _) (meetLeft _ _)

theorem DeMorgan.contraposition [Semilattice S] [Meets S] [DeMorgan S] (a b : α) (below : S.le a b) :
    S.le (S.compl b) (S.compl a) := by
  rw [← antisymmetry _ _ (joinLeast _ _ _ below (belowReflexive b)) (joinRight b a), ← notJoin]
  exact meetLeft _ _

end Ortho
