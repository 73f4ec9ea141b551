module
public import Ortho.Linear.OrdinalSum
@[expose] public section

/-!
An inequality between terms that fails in a BL-algebra fails in a chain, which is a quotient by a prime filter.

There are only countably many terms, so the filter is built in stages, without Zorn's lemma.
-/
namespace Ortho.Linear
open Hoop

class Basic (α : Type u) extends Hoop α where
  join : α → α → α
  zero : α
  join_le : ∀ {a b c : α}, join a b ≤ c ↔ a ≤ c ∧ b ≤ c
  zero_le : ∀ a : α, zero ≤ a
  prelinear : ∀ a b : α, 1 ≤ join (a ⇒ b) (b ⇒ a)

open Basic
variable {α : Type u} [Basic α] {a b c d : α}

theorem left_le (a b : α) : a ≤ join a b := (join_le.1 (Hoop.refl _)).1
theorem right_le (a b : α) : b ≤ join a b := (join_le.1 (Hoop.refl _)).2
theorem join_mono (first : a ≤ b) (second : c ≤ d) : join a c ≤ join b d :=
  join_le.2 ⟨first ⬝ left_le _ _, second ⬝ right_le _ _⟩

theorem by_cover (top : 1 ≤ join a b) (first : c * a ≤ d) (second : c * b ≤ d) : c ≤ d :=
  imp_eq_one.1 (one_le.1 (top ⬝ join_le.2 ⟨exchange (adjoint.2 first), exchange (adjoint.2 second)⟩))

def stage : Nat → List Term
  | 0 => [.zero, .one]
  | n + 1 => .atom n :: stage n ++ [Operator.meet, .join, .product, .residuum].flatMap fun o =>
    (stage n).flatMap fun s => (stage n).map (.apply o s)

theorem staged (t : Term) : ∃ n, t ∈ stage n := by
  have later {t m} (found : t ∈ stage m) (n) : t ∈ stage (m + n) := by induction n <;> simp_all [stage]
  induction t with
  | atom n => exact ⟨n + 1, .head _⟩
  | zero | one => exact ⟨0, by simp [stage]⟩
  | apply o s t first second =>
    obtain ⟨⟨m, first⟩, n, second⟩ := first, second
    exact ⟨m + n + 1, by cases o <;> simp [stage, later first n, Nat.add_comm n m ▸ later second m]⟩

structure Filter (α : Type u) [Basic α] where
  has : α → Prop
  one : has 1
  both : ∀ {a b c}, a * b ≤ c → has a → has b → has c

/-- The filter has the elements whose join with a growing element is 1. That element takes in each term in turn, unless it
would become 1. -/
theorem prime (value : Term → α) (proper : c ≠ 1) :
    ∃ F : Filter α, ¬ F.has c ∧ ∀ t b, 1 ≤ join b (value t) → F.has (value t) ∨ F.has b := by
  have absorb (terms : List Term) (c : {c : α // c ≠ 1}) :
      ∃ d : {c : α // c ≠ 1}, c.1 ≤ d.1 ∧ ∀ t ∈ terms, 1 ≤ join (value t) d.1 ∨ value t ≤ d.1 := by
    induction terms with
    | nil => exact ⟨c, Hoop.refl _, nofun⟩
    | cons t terms rest =>
      have ⟨d, above, each⟩ := rest
      by_cases top : join (value t) d.1 = 1
      · exact ⟨d, above, List.forall_mem_cons.2 ⟨.inl (one_le.2 top), each⟩⟩
      refine ⟨⟨_, top⟩, above ⬝ right_le _ _, List.forall_mem_cons.2 ⟨.inr (left_le _ _), fun s found => ?_⟩⟩
      exact (each s found).imp (· ⬝ join_mono (Hoop.refl _) (right_le _ _)) (· ⬝ right_le _ _)
  let grown (n : Nat) : {c : α // c ≠ 1} := n.rec ⟨c, proper⟩ fun n c => (absorb (stage n) c).choose
  have rising (m n) : (grown m).1 ≤ (grown (m + n)).1 := by
    induction n with | zero => exact Hoop.refl _ | succ n rest => exact rest ⬝ (absorb _ _).choose_spec.1
  refine ⟨⟨fun a => ∃ n, 1 ≤ join a (grown n).1, ⟨0, left_le _ _⟩, ?_⟩, ?_, fun t b top => ?_⟩
  · rintro a b d low ⟨m, first⟩ ⟨n, second⟩
    refine ⟨m + n, first ⬝ join_le.2 ⟨by_cover second (low ⬝ left_le _ _) ?_, rising m n ⬝ right_le _ _⟩⟩
    exact shrinks_right _ _ ⬝ (Nat.add_comm n m ▸ rising n m) ⬝ right_le _ _
  · exact fun ⟨n, top⟩ => (grown n).2 (one_le.1 (top ⬝ join_le.2 ⟨(Nat.zero_add n ▸ rising 0 n : (grown 0).1 ≤ _), Hoop.refl _⟩))
  have ⟨n, found⟩ := staged t
  exact ((absorb (stage n) (grown n)).choose_spec.2 t found).imp (⟨n + 1, ·⟩)
    fun low => ⟨n + 1, top ⬝ join_mono (Hoop.refl b) low⟩

namespace Filter
variable (F : Filter α)

def Entails (a b : α) : Prop := F.has (a ⇒ b)

variable {F}

theorem of_le (below : a ≤ b) : F.Entails a b := (imp_eq_one.2 below ▸ F.one : F.has (a ⇒ b))
theorem Entails.weaken (low : a ⇒ b ≤ c ⇒ d) (holds : F.Entails a b) : F.Entails c d :=
  F.both (shrinks_left _ _ ⬝ low) holds holds

theorem Entails.trans : F.Entails a b → F.Entails b c → F.Entails a c :=
  F.both (exchange (adjoint.2 (assoc a _ _ ▸ mul_le_mul (detach a b) (Hoop.refl _) ⬝ detach b c)))

theorem entails_adjoint : F.Entails a (b ⇒ c) ↔ F.Entails (a * b) c := by rw [Entails, Entails, curried]

theorem Entails.mul (first : F.Entails a b) (second : F.Entails c d) : F.Entails (a * c) (b * d) :=
  have side {a b c : α} (own : F.Entails a b) : F.Entails (a * c) (b * c) :=
    entails_adjoint.1 (own.trans (of_le (adjoint.2 (Hoop.refl _))))
  (side first).trans (comm c b ▸ comm d b ▸ side second)

theorem Entails.imp (first : F.Entails b a) (second : F.Entails c d) : F.Entails (a ⇒ c) (b ⇒ d) :=
  entails_adjoint.2 (((of_le (Hoop.refl _)).mul first).trans ((of_le (adjoint.1 (Hoop.refl _))).trans second))

theorem Entails.join : F.Entails a c → F.Entails b c → F.Entails (join a b) c :=
  F.both (exchange (join_le.2 ⟨exchange (shrinks_left _ _), exchange (shrinks_right _ _)⟩))

end Filter
open Filter

/-- Values of all terms in a BL-algebra. -/
structure Interprets (value : Term → α) : Prop where
  zero : value .zero = Basic.zero
  one : value .one = 1
  meet : ∀ s t, value (.apply .meet s t) = value s * (value s ⇒ value t)
  join : ∀ s t, value (.apply .join s t) = Basic.join (value s) (value t)
  product : ∀ s t, value (.apply .product s t) = value s * value t
  residuum : ∀ s t, value (.apply .residuum s t) = value s ⇒ value t

theorem separation {isMv : Bool} {value : Term → α} (is : Interprets value)
    (involutive : isMv = true → ∀ a : α, (a ⇒ Basic.zero) ⇒ Basic.zero ≤ a) {s t : Term} (fails : ¬ value s ≤ value t) :
    ∃ (β : Type) (_ : Chain β) (image : Term → β),
      Valuation isMv image ∧ (∀ s t, value s ≤ value t → image s ≤ image t) ∧ ¬ image s ≤ image t := by
  have ⟨F, avoided, isPrime⟩ := prime value (mt imp_eq_one.1 fails)
  have same (a : α) : F.Entails a a := of_le (Hoop.refl a)
  let alike : Setoid Term := ⟨fun s t => F.Entails (value s) (value t) ∧ F.Entails (value t) (value s),
    fun _ => ⟨same _, same _⟩, And.symm, fun p q => ⟨p.1.trans q.1, q.2.trans p.2⟩⟩
  have equal {s t} (is : value s = value t) : Quotient.mk alike s = .mk alike t := Quotient.sound ⟨is ▸ same _, is ▸ same _⟩
  let chain : Chain (Quotient alike) := {
    le := Quotient.lift₂ (fun s t => F.Entails (value s) (value t)) fun _ _ _ _ p q =>
      propext ⟨fun low => (p.2.trans low).trans q.1, fun low => (p.1.trans low).trans q.2⟩
    mul := Quotient.lift₂ (fun s t => .mk alike (.apply .product s t)) fun _ _ _ _ p q =>
      Quotient.sound (by constructor <;> rw [is.product, is.product]; exact p.1.mul q.1; exact p.2.mul q.2)
    imp := Quotient.lift₂ (fun s t => .mk alike (.apply .residuum s t)) fun _ _ _ _ p q =>
      Quotient.sound (by constructor <;> rw [is.residuum, is.residuum]; exact p.2.imp q.1; exact p.1.imp q.2)
    one := .mk alike .one
    refl := by rintro ⟨_⟩; exact same _
    trans := by rintro ⟨_⟩ ⟨_⟩ ⟨_⟩; exact Entails.trans
    antisymm := by rintro ⟨_⟩ ⟨_⟩ p q; exact Quot.sound ⟨p, q⟩
    le_one := by rintro ⟨_⟩; exact of_le (is.one ▸ le_one _)
    comm := by rintro ⟨_⟩ ⟨_⟩; exact equal (by rw [is.product, is.product, comm])
    assoc := by rintro ⟨_⟩ ⟨_⟩ ⟨_⟩; exact equal (by simp only [is.product, assoc])
    mul_one := by rintro ⟨_⟩; exact equal (by rw [is.product, is.one, mul_one])
    adjoint := by
      rintro ⟨r⟩ ⟨s⟩ ⟨t⟩
      change F.Entails _ (value (.apply .residuum s t)) ↔ F.Entails (value (.apply .product r s)) _
      rw [is.residuum, is.product, entails_adjoint]
    divided := by rintro ⟨_⟩ ⟨_⟩; exact equal (by rw [is.product, is.product, is.residuum, is.residuum, divided])
    total := by
      rintro ⟨s⟩ ⟨t⟩
      have either := isPrime (.apply .residuum s t) (value t ⇒ value s)
      rw [is.residuum] at either
      exact either (prelinear _ _) }
  have meets {a b : α} (low : F.Entails a b) : F.Entails (a * (a ⇒ b)) a ∧ F.Entails a (a * (a ⇒ b)) :=
    ⟨of_le (shrinks_left _ _), low.weaken (exchange (adjoint.2 (Hoop.refl _)))⟩
  refine ⟨Quotient alike, chain, .mk alike, ⟨⟨?_, fun mv => ?_⟩, fun top => avoided ?_, rfl, fun _ _ => rfl, fun _ _ => rfl,
    fun s t low => ⟨Quot.sound ?_, Quot.sound ?_⟩, fun s t low => ⟨Quot.sound ?_, Quot.sound ?_⟩⟩, fun _ _ => of_le, avoided⟩
  · rintro ⟨_⟩; exact of_le (is.zero ▸ zero_le _)
  · rintro ⟨_⟩; exact of_le (by simpa only [is.residuum, is.zero] using involutive mv _)
  · exact (Quotient.exact top).2.weaken (imp_le_imp (is.one ▸ le_one _) (is.zero ▸ zero_le _))
  all_goals change F.Entails _ _ ∧ F.Entails _ _
  · exact is.meet s t ▸ meets low
  · exact is.join s t ▸ ⟨Entails.join low (same _), of_le (right_le _ _)⟩
  · exact is.meet s t ▸ divided (value t) (value s) ▸ meets low
  · exact is.join s t ▸ ⟨Entails.join (same _) low, of_le (left_le _ _)⟩

end Ortho.Linear
