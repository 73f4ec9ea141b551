module
public import Ortho.Signature
public import Ortho.Linear.Prime
public import Ortho.Linear.Walk
@[expose] public section

/-! What the rule `linear` accepts holds in every BL-algebra, or in every MV-algebra. -/
namespace Ortho.Linear
open Semilattice Meets

variable {α : Type u} (S : Signature α)

noncomputable def value (unknowns : Nat → α) (term : Term) : α :=
  term.rec unknowns S.zero S.one fun operator _ _ => operator.rec S.meet S.join S.mul S.imp

/-- The premises imply the claim, at these values of the unknowns. -/
def Inference (unknowns : Nat → α) (steps : Steps) : Prop :=
  Holds (fun s t => S.le (value S unknowns s) (value S unknowns t)) steps (push .zero (always .one))

/-- The kernel takes this for the proof that `accepts` computes to `true`. -/
theorem accepted : true = true := rfl

variable [Semilattice S] [Meets S] [Least S] [Greatest S] [Law.Commutative S] [Law.Associative S] [Law.Unit S]
  [Law.Curry S] [Law.Uncurry S] [Law.Prelinear S] [Law.Divisible S]

theorem sound (isMv : Bool) (involutive : isMv = true → Law.Involutive S) (unknowns : Nat → α) (steps : Steps)
    (cases : Cases) (accepted : accepts isMv steps cases = true) : Inference S unknowns steps := by
  have divided (a b) : S.meet a b = S.mul a (S.imp a b) := by
    refine antisymmetry _ _ (Law.Divisible.holds a b) (Law.Commutative.holds (S := S) _ a ▸ meetGreatest _ _ _ ?_ ?_)
    · refine Law.Uncurry.holds _ _ _ (belowTransitive _ _ _ (Greatest.oneGreatest _) (Law.Curry.holds _ _ _ ?_))
      rw [Law.Commutative.holds, Law.Unit.holds]
      exact belowReflexive a
    · exact Law.Uncurry.holds _ _ _ (belowReflexive _)
  let basic : Basic α := {
    le := S.le, mul := S.mul, imp := S.imp, one := S.one, join := S.join, zero := S.zero
    refl := belowReflexive, trans := belowTransitive _ _ _, antisymm := antisymmetry _ _, le_one := Greatest.oneGreatest
    comm := Law.Commutative.holds, assoc := Law.Associative.holds, mul_one := Law.Unit.holds
    adjoint := ⟨Law.Uncurry.holds _ _ _, Law.Curry.holds _ _ _⟩
    divided a b := (divided a b).symm.trans ((meetCommutative S a b).trans (divided b a))
    join_le := ⟨fun low => ⟨belowTransitive _ _ _ (joinLeft _ _) low, belowTransitive _ _ _ (joinRight _ _) low⟩,
      fun low => joinLeast _ _ _ low.1 low.2⟩
    zero_le := Least.zeroLeast, prelinear := Law.Prelinear.holds }
  have is : Interprets (value S unknowns) := ⟨rfl, rfl, fun _ _ => divided _ _, fun _ _ => rfl, fun _ _ => rfl, fun _ _ => rfl⟩
  -- The chain depends on the claim, which comes last. So the earlier steps are taken for every chain.
  suffices general : ∀ steps terms, (∀ (β : Type) [Chain β] (image : Term → β), Valuation isMv image →
      (∀ s t, value S unknowns s ≤ value S unknowns t → image s ≤ image t) → Holds (image · ≤ image ·) steps terms) →
      Holds (value S unknowns · ≤ value S unknowns ·) steps terms by
    refine general steps _ fun _ _ _ valuation _ => ?_
    have ⟨_, _, fits⟩ := embedding valuation (.zero :: .one :: evaluated steps (push .zero (always .one))) (by simp) (by simp)
    exact accepts_sound accepted fits
  intro steps
  induction steps with
  | unknown _ _ next | applied _ _ _ _ next => exact fun _ => next _
  | premise _ _ _ next =>
    exact fun _ holds below => next _ fun β _ image valuation rises => holds β image valuation rises (rises _ _ below)
  | claim =>
    refine fun _ holds => Classical.byContradiction fun fails => ?_
    have ⟨β, _, image, valuation, rises, above⟩ := separation is (fun mv => (involutive mv).holds) fails
    exact above (holds β image valuation rises)

theorem bl (unknowns steps cases) : accepts false steps cases = true → Inference S unknowns steps :=
  sound S false nofun unknowns steps cases

theorem mv [laws : Law.Involutive S] (unknowns steps cases) : accepts true steps cases = true → Inference S unknowns steps :=
  sound S true (fun _ => laws) unknowns steps cases

end Ortho.Linear
