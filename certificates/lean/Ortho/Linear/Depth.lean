module
public import Ortho.Linear.Hoop
public import Ortho.Linear.Farkas
@[expose] public section

/-!
In a Wajsberg hoop, finitely many elements have rational *depths* below 1, which the product adds.

A product stops at the bottom, so sums are formal words. A word acts on a list by taking its depth from the members in
turn. That orders the words as a cancellative monoid (Bosbach's cone, or Rump's self-similar closure).
-/
namespace Ortho.Linear
open Hoop

variable {β : Type u}

section Words
variable [Hoop β] {a b c : β} {k l m u v w : List β}

inductive Under : List β → List β → Prop
  | nil : Under [] []
  | cons {a b : β} {k l : List β} : a ≤ b → Under k l → Under (a :: k) (b :: l)

theorem Under.same : ∀ l : List β, Under l l | [] => .nil | a :: l => .cons (Hoop.refl a) (same l)

theorem Under.trans (first : Under k l) (second : Under l m) : Under k m := by
  induction first generalizing m with
  | nil => exact second
  | cons low _ rest => cases second with | cons high others => exact .cons (low ⬝ high) (rest others)

def drain (a : β) : List β → List β | [] => [] | b :: l => (a ⇒ b) :: drain (b ⇒ a) l
def drains : List β → List β → List β | [], l => l | a :: w, l => drains w (drain a l)
def Deeper (v w : List β) : Prop := ∀ l, Under (drains w l) (drains v l)

theorem drain_monotone (under : Under k l) (below : b ≤ a) : Under (drain a k) (drain b l) := by
  induction under generalizing a b with
  | nil => exact .nil
  | cons low _ rest => exact .cons (imp_le_imp below low) (rest (imp_le_imp low below))

theorem drains_monotone (under : Under k l) : Under (drains w k) (drains w l) := by
  induction w generalizing k l with
  | nil => exact under
  | cons a w rest => exact rest (drain_monotone under (Hoop.refl a))

theorem drain_one (l : List β) : drain 1 l = l := by induction l <;> simp_all [drain, one_imp, imp_one]

theorem braid (a b : β) (l) : drain (a ⇒ b) (drain a l) = drain (b ⇒ a) (drain b l) := by
  induction l generalizing a b with
  | nil => rfl
  | cons c l rest => simp only [drain]; rw [cycloid a b c, cycloid a c b, cycloid b c a, rest]

namespace Deeper

theorem same (w : List β) : Deeper w w := fun _ => .same _
theorem trans (first : Deeper u v) (second : Deeper v w) : Deeper u w := fun l => (second l).trans (first l)

theorem append {u' v' : List β} (first : Deeper u v) (second : Deeper u' v') : Deeper (u ++ u') (v ++ v') := fun l => by
  have split (v w l : List β) : drains (v ++ w) l = drains w (drains v l) := by
    induction v generalizing l <;> simp_all [drains]
  rw [split, split]
  exact (second _).trans (drains_monotone (first l))

theorem cons (a : β) (deeper : Deeper v w) : Deeper (a :: v) (a :: w) := fun _ => deeper _
theorem braid (a b : β) : Deeper [a, a ⇒ b] [b, b ⇒ a] := fun l => by simpa only [drains, Linear.braid a b] using .same _

theorem single : Deeper [a] [b] ↔ a ≤ b :=
  ⟨fun deeper => by cases deeper [b] with | cons low => exact imp_eq_one.1 (one_le.1 (imp_same b ▸ low)),
    fun below l => drain_monotone (.same l) below⟩

theorem nil (a : β) : Deeper [a] [] := fun l => by simpa only [drains, drain_one] using single.2 (le_one a) l

theorem top : Deeper [] [a] ↔ a = 1 :=
  ⟨fun deeper => by cases deeper [a] with | cons low => exact one_le.1 (imp_same a ▸ low),
    fun top l => by simpa only [top, drains, drain_one] using .same l⟩

theorem product (low : a * b ≤ c) : Deeper [a, b] [c] :=
  ((single.2 (exchange (adjoint.2 low))).cons a).trans ((braid a c).trans ((nil _).cons c))

theorem parts (low : c ≤ a) (rest : a ⇒ c ≤ b) : Deeper [c] [a, b] :=
  ((top.2 (imp_eq_one.2 low)).cons c).trans ((braid c a).trans ((single.2 rest).cons a))

theorem cancel (deeper : Deeper (a :: v) (a :: w)) : Deeper v w := fun l => by
  have kept (u l : List β) : drains u (1 :: l) = 1 :: drains u l := by
    induction u generalizing l <;> simp_all [drains, drain, one_imp, imp_one]
  have longer := deeper (a :: l)
  simp only [drains, drain, imp_same, drain_one, kept] at longer
  cases longer with | cons _ rest => exact rest

theorem swap (low : a ≤ b) (back : (b ⇒ a) ⇒ a ≤ b) : Deeper [a, b] [b, a] ∧ Deeper [b, a] [a, b] :=
  ⟨((parts low (Hoop.refl _)).append (same [b])).trans ((product (adjoint.1 (Hoop.refl (b ⇒ a)))).cons b),
    ((parts (grows b a) back).cons b).trans ((product (detach b a)).append (same [b]))⟩

end Deeper
end Words

variable [Chain β]

/-- Depths for the members of a list. The greatest is 1, unless all are 0. -/
structure Gauge (all : List β) (depth : β → Rat) : Prop where
  order : ∀ a ∈ all, ∀ b ∈ all, a ≤ b ↔ depth b ≤ depth a
  range : ∀ a ∈ all, 0 ≤ depth a ∧ depth a ≤ 1 ∧ (depth a = 0 ↔ a = 1)
  most : ∀ a ∈ all, ∀ b ∈ all, ∀ c ∈ all, a * b ≤ c → depth c ≤ depth a + depth b
  least : ∀ a ∈ all, ∀ b ∈ all, ∀ c ∈ all, c ≤ a → a ⇒ c ≤ b → depth a + depth b ≤ depth c
  deepest : ∀ a ∈ all, a ≠ 1 → ∃ b ∈ all, depth b = 1

omit [Chain β] in
theorem greatest (z : β → Rat) (all : List β) : ∃ most, (∀ a ∈ all, z a ≤ most) ∧ 0 < most ∧
    ((∃ a ∈ all, z a = most) ∨ ∀ a ∈ all, z a ≤ 0) := by
  induction all with
  | nil => exact ⟨1, by grind⟩
  | cons a all rest =>
    obtain ⟨most, above, positive, reached⟩ := rest
    by_cases z a ≤ 0 ∨ z a ≤ most ∧ ∃ a ∈ all, z a = most
    · exact ⟨most, by grind⟩
    · exact ⟨z a, by grind, by grind, .inl ⟨a, .head _, rfl⟩⟩

theorem gauge (all : List β) (wajsberg : ∀ a ∈ all, ∀ b ∈ all, a ≤ b → (b ⇒ a) ⇒ a ≤ b) : ∃ depth, Gauge all depth := by
  classical
  let inside (a : β) := if a ∈ all then a else 1
  have commute (a b) : Deeper [inside a, inside b] [inside b, inside a] := by
    have back (a b) : inside a ≤ inside b → (inside b ⇒ inside a) ⇒ inside a ≤ inside b := by
      simp only [inside]
      split <;> split <;> simp_all [le_one, one_le]
    exact (Chain.total _ _).elim (fun low => (Deeper.swap low (back a b low)).1) fun low => (Deeper.swap low (back b a low)).2
  have laws : Cancellative fun v w => Deeper (v.map inside) (w.map inside) := by
    refine ⟨fun perm => ?_, .trans, fun p q => by simpa using p.append q, fun u _ _ deeper => ?_⟩
    · induction perm with
      | nil => exact .same _
      | cons _ _ rest => exact rest.cons _
      | swap a b l => exact (commute b a).append (.same _)
      | trans _ _ first second => exact first.trans second
    · induction u with | nil => exact deeper | cons _ _ rest => exact rest deeper.cancel
  obtain ⟨z, fits⟩ := weights laws ([] :: all.flatMap fun a => [a] :: all.map ([a, ·]))
  obtain ⟨most, above, positive, reached⟩ := greatest z all
  have scaled (x y : Rat) : x * most⁻¹ ≤ y * most⁻¹ ↔ x ≤ y := by
    rw [← Rat.not_lt, ← Rat.not_lt, Rat.mul_lt_mul_right (Rat.inv_pos.2 positive)]
  have range (a) (found : a ∈ all) : 0 ≤ z a ∧ (z a ≤ 0 ↔ a = 1) := by
    have down := fits [a] (by simp [found]) [] (by simp)
    have up := fits [] (by simp) [a] (by simp [found])
    simp only [List.map, inside, found, if_true, Deeper.nil, Deeper.top, weight] at down up
    grind
  refine ⟨(z · * most⁻¹), fun a first b second => ?_, fun a found => ?_, fun a first b second c third low => ?_,
    fun a first b second c third low rest => ?_, fun a found proper => ?_⟩
  · have down := fits [a] (by simp [first]) [b] (by simp [second])
    have up := fits [b] (by simp [second]) [a] (by simp [first])
    simp only [List.map, inside, first, second, if_true, Deeper.single, weight] at down up
    have := Chain.total a b
    rw [scaled]
    grind
  · have := scaled 0 (z a)
    have := scaled (z a) 0
    have := scaled (z a) most
    have := range a found
    have := above a found
    have := Rat.mul_inv_cancel most (by grind)
    grind
  · have own := fits [a, b] (by simp [first, second]) [c] (by simp [third]) (by simpa [inside, *] using Deeper.product low)
    simp only [← Rat.add_mul, scaled, weight] at own ⊢
    grind
  · have own := fits [c] (by simp [third]) [a, b] (by simp [first, second]) (by simpa [inside, *] using Deeper.parts low rest)
    simp only [← Rat.add_mul, scaled, weight] at own ⊢
    grind
  · have ⟨b, found, same⟩ := reached.resolve_right fun flat => proper ((range a found).2.1 (flat a found))
    exact ⟨b, found, by rw [same, Rat.mul_inv_cancel most (by grind)]⟩

end Ortho.Linear
