module
@[expose] public section

/-!
Hoops, which are what a BL-algebra's product and residuum form, and the levels of a hoop that is a chain.

Such a chain is an ordinal sum of Wajsberg hoops (Aglianò and Montagna). An element's *level* is the summand that it
lies in.
-/
namespace Ortho.Linear

class Hoop (β : Type u) extends LE β, Mul β, One β where
  imp : β → β → β
  refl : ∀ a : β, a ≤ a
  trans : ∀ {a b c : β}, a ≤ b → b ≤ c → a ≤ c
  antisymm : ∀ {a b : β}, a ≤ b → b ≤ a → a = b
  le_one : ∀ a : β, a ≤ 1
  comm : ∀ a b : β, a * b = b * a
  assoc : ∀ a b c : β, a * b * c = a * (b * c)
  mul_one : ∀ a : β, a * 1 = a
  adjoint : ∀ {a b c : β}, a ≤ imp b c ↔ a * b ≤ c
  divided : ∀ a b : β, a * imp a b = b * imp b a

class Chain (β : Type u) extends Hoop β where
  total : ∀ a b : β, a ≤ b ∨ b ≤ a

scoped infixr:60 " ⇒ " => Hoop.imp
scoped infixl:55 " ⬝ " => Hoop.trans

namespace Hoop
variable {β : Type u} [Hoop β] {a b c d : β}

theorem one_mul (a : β) : 1 * a = a := by rw [comm, mul_one]
theorem same (below : ∀ x, x ≤ a ↔ x ≤ b) : a = b := antisymm ((below a).1 (refl a)) ((below b).2 (refl b))
theorem one_le : 1 ≤ a ↔ a = 1 := ⟨antisymm (le_one a), (· ▸ refl _)⟩
theorem exchange (below : a ≤ b ⇒ c) : b ≤ a ⇒ c := by rwa [adjoint, comm, ← adjoint]
theorem detach (a b : β) : a * (a ⇒ b) ≤ b := by rw [comm, ← adjoint]; exact refl _
theorem imp_eq_one : a ⇒ b = 1 ↔ a ≤ b := by rw [← one_le, adjoint, one_mul]
theorem imp_same (a : β) : a ⇒ a = 1 := imp_eq_one.2 (refl a)
theorem imp_one (a : β) : a ⇒ 1 = 1 := imp_eq_one.2 (le_one a)
theorem one_imp (a : β) : 1 ⇒ a = a := same fun _ => by rw [adjoint, mul_one]
theorem shrinks_right (a b : β) : a * b ≤ b := adjoint.1 (imp_same b ▸ le_one a)
theorem shrinks_left (a b : β) : a * b ≤ a := comm b a ▸ shrinks_right b a
theorem grows (a b : β) : b ≤ a ⇒ b := adjoint.2 (shrinks_left b a)
theorem twice (a b : β) : a ≤ (a ⇒ b) ⇒ b := exchange (refl _)
theorem curried (a b c : β) : a ⇒ b ⇒ c = a * b ⇒ c := same fun _ => by simp only [adjoint, assoc]
theorem swapped (a b c : β) : a ⇒ b ⇒ c = b ⇒ a ⇒ c := by rw [curried, curried, comm]
theorem divides (below : b ≤ a) : a * (a ⇒ b) = b := by rw [divided, imp_eq_one.2 below, mul_one]
theorem cycloid (a b c : β) : (a ⇒ b) ⇒ a ⇒ c = (b ⇒ a) ⇒ b ⇒ c := by
  rw [curried, curried, comm, divided, comm]

theorem mul_le_mul (first : a ≤ b) (second : c ≤ d) : a * c ≤ b * d :=
  adjoint.1 (first ⬝ exchange (second ⬝ exchange (adjoint.2 (refl _))))

theorem imp_le_imp (first : b ≤ a) (second : c ≤ d) : a ⇒ c ≤ b ⇒ d :=
  exchange (first ⬝ adjoint.2 (detach a c ⬝ second))

theorem fixed_below (low : c ≤ a) (fixed : b ⇒ a ≤ a) (under : a ≤ b) : b ⇒ c ≤ c := by
  have kept : a ≤ a * b := by simpa only [divides under, comm b a] using mul_le_mul (refl b) fixed
  rw [← divides (imp_le_imp (refl b) low ⬝ fixed), curried]
  exact mul_le_mul kept (refl _) ⬝ detach _ _

end Hoop
open Hoop

variable {β : Type u} [Chain β] {isMv : Bool} {a b c d : β}

theorem linear (fails : ¬ a ≤ b) : b ≤ a := (Chain.total a b).resolve_left fails

/-- `a` is at a lower level than `b`. The top has a level of its own, except in an MV-chain, which has only one. -/
def Lower (isMv : Bool) (a b : β) : Prop := isMv = false ∧ b ⇒ a ≤ a ∧ a ≠ 1

/-- In an MV-chain, the negation is an involution. -/
def Suits (isMv : Bool) (zero : β) : Prop := (∀ a, zero ≤ a) ∧ (isMv = true → ∀ a, (a ⇒ zero) ⇒ zero ≤ a)

theorem Lower.strict (apart : Lower isMv a b) : ¬ b ≤ a :=
  fun high => apart.2.2 (one_le.1 (imp_eq_one.2 high ▸ apart.2.1))

theorem Lower.below (apart : Lower isMv a b) : a ≤ b := linear apart.strict

theorem Lower.wider (apart : Lower isMv a b) (low : c ≤ a) (high : b ≤ d) : Lower isMv c d :=
  ⟨apart.1, imp_le_imp high (refl c) ⬝ fixed_below low apart.2.1 apart.below, fun top => apart.2.2 (one_le.1 (top ▸ low))⟩

theorem Lower.residuum (apart : Lower isMv a b) : b ⇒ a = a := antisymm apart.2.1 (grows b a)

theorem Lower.product (apart : Lower isMv a b) : b * a = a := by
  simpa only [apart.residuum] using divides apart.below

theorem product_level (first : Lower isMv (a * b) a) (second : Lower isMv (a * b) b) : False :=
  first.2.2 (by rw [← first.residuum, ← second.residuum, curried, imp_same])

variable {zero : β} (suits : Suits isMv zero)
include suits

theorem wajsberg (low : a ≤ b) (near : ¬ Lower isMv a b) : (b ⇒ a) ⇒ a ≤ b := by
  by_cases top : b = 1
  · exact top ▸ le_one _
  have loose : ¬ b ⇒ a ≤ a := fun fixed => near <| by
    refine ⟨Bool.eq_false_iff.2 fun mv => top ?_, fixed, fun same => top (one_le.1 (same ▸ low))⟩
    exact one_le.1 (imp_eq_one.2 (fixed_below (suits.1 a) fixed low) ▸ suits.2 mv b)
  generalize isD : b ⇒ a = d at *
  generalize isE : d ⇒ a = e
  have parts : e * (e ⇒ b) = b := divides (isE ▸ isD ▸ twice b a)
  generalize e ⇒ b = g at parts
  have fixed : g ⇒ d ≤ d := by
    have split : g ⇒ e ⇒ a = d := by rw [curried, comm, parts, isD]
    exact split ▸ imp_le_imp (refl g) (split ▸ isE ▸ twice d a)
  by_cases high : g ≤ d
  · rw [← isE, one_le.1 (imp_eq_one.2 high ▸ fixed : 1 ≤ d), one_imp]
    exact low
  have kept : g * d = d := by simpa only [antisymm fixed (grows g d)] using divides (linear high)
  have still : g ⇒ e = e := by rw [← isE, curried, kept]
  by_cases full : g ≤ e
  · exact absurd (imp_eq_one.1 (by rw [isE, ← still, imp_eq_one.2 full])) loose
  have same : g * e = e := by simpa only [still] using divides (linear full)
  rw [← parts, comm, same]
  exact refl e

theorem Lower.between (apart : Lower isMv a b) (near : ¬ Lower isMv a c) : Lower isMv c b := by
  by_cases low : c ≤ a
  · exact apart.wider low (refl b)
  refine ⟨apart.1, ?_, fun top => near (apart.wider (refl a) (top ▸ le_one b))⟩
  rw [← antisymm (wajsberg suits (linear low) near) (twice c a), swapped, apart.residuum]
  exact refl _

/-- A product that stays above some element of its level has lost nothing. -/
theorem product_exact (above : ¬ a * b ≤ c) (near : ¬ Lower isMv c b) : a ⇒ a * b ≤ b := by
  have under : a ⇒ c ≤ b := linear fun high => above (adjoint.1 (exchange high))
  refine exchange ?_ ⬝ wajsberg suits under fun apart => near (apart.wider (grows a c) (refl b))
  rw [curried, curried, comm b a, comm _ a]
  exact imp_le_imp (detach _ _) (refl c)

/-- An element's level is numbered by how many of the list are lower. -/
theorem levels (all : List β) : ∃ level : β → Nat, (∀ a, (∀ b, ¬ Lower isMv b a) → level a = 0) ∧
    ∀ a ∈ all, ∀ b, Lower isMv a b ↔ level a < level b := by
  classical
  have rises (a b : β) (near : ¬ Lower isMv b a) (c) (apart : Lower isMv c a) : Lower isMv c b :=
    Classical.byContradiction fun same => near (apart.between suits same)
  refine ⟨fun a => all.countP (Lower isMv · a), fun a lowest => by simp [lowest], fun a found b => ⟨fun apart => ?_, ?_⟩⟩
  · obtain ⟨before, after, rfl⟩ := List.append_of_mem found
    have each (part : List β) : part.countP (Lower isMv · a) ≤ part.countP (Lower isMv · b) :=
      List.countP_mono_left (by simpa using fun c _ => rises a b (apart.strict ·.below) c)
    have own : ¬ Lower isMv a a := (·.strict (refl a))
    have := each before
    have := each after
    simp [own, apart]
    omega
  · exact fun less => Classical.byContradiction fun near =>
      Nat.not_le.2 less (List.countP_mono_left (by simpa using fun c _ => rises b a near c))

end Ortho.Linear
