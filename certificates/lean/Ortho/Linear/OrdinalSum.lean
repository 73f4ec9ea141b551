module
public import Ortho.Linear.Depth
@[expose] public section

/-! Finitely many elements of a BL-chain fit into an ordinal sum of copies of Łukasiewicz's chain on the rationals. -/
namespace Ortho.Linear
open Hoop

inductive Operator | meet | join | product | residuum

inductive Term | atom (number : Nat) | zero | one | apply (operator : Operator) (left right : Term)

structure Point where
  level : Rat
  height : Rat

def Point.Above (a b : Point) : Prop := b.level < a.level ∨ a.level = b.level ∧ b.height < a.height

open Classical in
/-- The operations of the sum whose top is at this level. -/
noncomputable def operate (top : Rat) (a b : Point) : Operator → Point
  | .meet => if a.Above b then b else a
  | .join => if a.Above b then a else b
  | .product =>
    if b.level < a.level then b else if a.level < b.level then a
    else ⟨a.level, if 0 < a.height + b.height - 1 then a.height + b.height - 1 else 0⟩
  | .residuum =>
    if b.level < a.level then b else if a.level < b.level then ⟨top, 1⟩
    else if b.height < a.height then ⟨b.level, 1 - a.height + b.height⟩ else ⟨top, 1⟩

def Point.Within (isMv : Bool) (top : Rat) (a : Point) : Prop :=
  0 ≤ a.height ∧ a.height ≤ 1 ∧ 0 ≤ a.level ∧
    if isMv then a.level = 0 else a.level < top ∧ a.height < 1 ∨ 0 < top ∧ a.level = top ∧ a.height = 1

/-- The points reflect an order of terms, as far as the list goes. -/
structure Fits (isMv : Bool) (le : Term → Term → Prop) (terms : List Term) (top : Rat) (point : Term → Point) : Prop where
  zero : point .zero = ⟨0, 0⟩
  one : point .one = ⟨top, 1⟩
  within : ∀ t ∈ terms, (point t).Within isMv top
  order : ∀ s ∈ terms, ∀ t ∈ terms, le s t ↔ ¬ (point s).Above (point t)
  apply : ∀ o, ∀ s ∈ terms, ∀ t ∈ terms, .apply o s t ∈ terms → point (.apply o s t) = operate top (point s) (point t) o

variable {β : Type u} [Chain β] {isMv : Bool}

/-- The levels and the depths of the members of a list. -/
structure Measure (isMv : Bool) (all : List β) (level : β → Rat) (depth : β → Rat) : Prop where
  lower : ∀ a ∈ all, ∀ b, Lower isMv a b ↔ level a < level b
  gauged : ∀ a ∈ all, ∃ part, (∀ b, b ∈ part ↔ b ∈ all ∧ level b = level a) ∧ Gauge part depth

namespace Measure
variable {all : List β} {level depth : β → Rat} (measure : Measure isMv all level depth) {a b : β}
include measure

theorem range (found : a ∈ all) : 0 ≤ depth a ∧ depth a ≤ 1 ∧ (depth a = 0 ↔ a = 1) :=
  have ⟨_, members, gauge⟩ := measure.gauged a found
  gauge.range a ((members a).2 ⟨found, rfl⟩)

theorem order (first : a ∈ all) (second : b ∈ all) :
    a ≤ b ↔ level a < level b ∨ level a = level b ∧ depth b ≤ depth a := by
  have ⟨part, members, gauge⟩ := measure.gauged a first
  have := fun less => ((measure.lower a first b).2 less).below
  have := fun less => ((measure.lower b second a).2 less).strict
  have := fun same => gauge.order a ((members a).2 ⟨first, rfl⟩) b ((members b).2 ⟨second, same⟩)
  grind

theorem product {zero : β} (suits : Suits isMv zero) (first : a ∈ all) (second : b ∈ all) (third : a * b ∈ all)
    (same : level b = level a) :
    level (a * b) = level a ∧ depth (a * b) = if depth a + depth b < 1 then depth a + depth b else 1 := by
  have left := (measure.order third first).1 (shrinks_left a b)
  have right := (measure.order third second).1 (shrinks_right a b)
  have inside : level (a * b) = level a := Classical.byContradiction fun _ =>
    product_level ((measure.lower _ third a).2 (by grind)) ((measure.lower _ third b).2 (by grind))
  have ⟨part, members, gauge⟩ := measure.gauged a first
  have p := (members a).2 ⟨first, rfl⟩
  have q := (members b).2 ⟨second, same⟩
  have r := (members _).2 ⟨third, inside⟩
  have most := gauge.most a p b q _ r (Hoop.refl _)
  have ⟨_, _, top⟩ := measure.range third
  have := (measure.range first).1
  have := (measure.range second).1
  suffices depth (a * b) = 0 ∨ 1 ≤ depth (a * b) ∨ depth a + depth b ≤ depth (a * b) by grind
  refine Classical.or_iff_not_imp_left.2 fun deep => Classical.or_iff_not_imp_left.2 fun shallow => ?_
  have ⟨u, s, full⟩ := gauge.deepest _ r (mt top.2 deep)
  refine gauge.least a p b q _ r (shrinks_left a b) (product_exact suits (c := u) ?_ ?_)
  · rwa [gauge.order _ r u s, full]
  · have ⟨found, near⟩ := (members u).1 s
    rw [measure.lower u found, near, same]
    exact Rat.lt_irrefl

theorem residuum (first : a ∈ all) (second : b ∈ all) (third : a ⇒ b ∈ all) (same : level b = level a) (above : ¬ a ≤ b) :
    level (a ⇒ b) = level a ∧ depth b = depth a + depth (a ⇒ b) := by
  have higher := (measure.order second third).1 (grows a b)
  have inside : level (a ⇒ b) = level a := Classical.byContradiction fun _ =>
    above (twice a b ⬝ ((measure.lower b second (a ⇒ b)).2 (by grind)).2.1)
  have ⟨part, members, gauge⟩ := measure.gauged a first
  have p := (members a).2 ⟨first, rfl⟩
  have q := (members b).2 ⟨second, same⟩
  have r := (members _).2 ⟨third, inside⟩
  exact ⟨inside, Rat.le_antisymm (gauge.most a p _ r b q (detach a b)) (gauge.least a p _ r b q (linear above) (Hoop.refl _))⟩

end Measure

theorem measured {zero : β} (suits : Suits isMv zero) (all : List β) :
    ∃ level depth, Measure isMv all level depth ∧ ∀ a, 0 ≤ level a ∧ ((∀ b, ¬ Lower isMv b a) → level a = 0) := by
  classical
  obtain ⟨level, lowest, lower⟩ := levels suits all
  have gauges (l : Nat) := gauge (all.filter (level · = l)) <| by
    simp only [List.mem_filter, decide_eq_true_eq]
    exact fun a first b second low => wajsberg suits low (by rw [lower a first.1]; omega)
  refine ⟨(level ·), fun a => (gauges (level a)).choose a, ⟨by simpa only [Rat.natCast_lt_natCast], fun a _ => ?_⟩,
    fun a => ⟨Rat.natCast_nonneg, fun low => by simp [lowest a low]⟩⟩
  have own := (gauges (level a)).choose_spec
  have same (b) (found : b ∈ all.filter (level · = level a)) : (gauges (level b)).choose b = (gauges (level a)).choose b := by
    rw [show level b = level a by simpa using (List.mem_filter.1 found).2]
  refine ⟨all.filter (level · = level a), by simp, ?_⟩
  constructor
  · simpa +contextual only [same] using own.order
  · simpa +contextual only [same] using own.range
  · simpa +contextual only [same] using own.most
  · simpa +contextual only [same] using own.least
  · exact fun b found proper => (own.deepest b found proper).imp fun c deep => ⟨deep.1, (same c deep.1).trans deep.2⟩

/-- Values of all terms in a chain with more than one element. -/
structure Valuation (isMv : Bool) (value : Term → β) : Prop where
  suits : Suits isMv (value .zero)
  proper : value .zero ≠ 1
  one : value .one = 1
  product : ∀ s t, value (.apply .product s t) = value s * value t
  residuum : ∀ s t, value (.apply .residuum s t) = value s ⇒ value t
  rising : ∀ s t, value s ≤ value t → value (.apply .meet s t) = value s ∧ value (.apply .join s t) = value t
  falling : ∀ s t, value t ≤ value s → value (.apply .meet s t) = value t ∧ value (.apply .join s t) = value s

theorem embedding {value : Term → β} (valuation : Valuation isMv value) (terms : List Term) (hasZero : .zero ∈ terms)
    (hasOne : .one ∈ terms) : ∃ top point, Fits isMv (value · ≤ value ·) terms top point := by
  obtain ⟨level, depth, measure, lowest⟩ := measured valuation.suits (terms.map value)
  have listed {t} (found : t ∈ terms) : value t ∈ terms.map value := List.mem_map_of_mem found
  have top := valuation.one ▸ listed hasOne
  have atTop : depth 1 = 0 := (measure.range top).2.2.2 rfl
  let point (a : β) : Point := ⟨level a, 1 - depth a⟩
  have order {s t} (first : s ∈ terms) (second : t ∈ terms) : value s ≤ value t ↔ ¬ (point (value s)).Above (point (value t)) := by
    rw [measure.order (listed first) (listed second)]
    simp only [point, Point.Above]
    grind
  have isTop : point 1 = ⟨level 1, 1⟩ := by simp only [point]; grind
  have underTop {t} (found : t ∈ terms) (bl : isMv = false) (proper : value t ≠ 1) : level (value t) < level 1 :=
    (measure.lower _ (listed found) 1).1 ⟨bl, (one_imp (value t)).symm ▸ Hoop.refl _, proper⟩
  refine ⟨level 1, (point <| value ·), ?_, by rw [valuation.one, isTop], fun t found => ?_, fun _ first _ => order first,
    fun o s first t second third => ?_⟩
  · have ⟨part, members, gauge⟩ := measure.gauged _ (listed hasZero)
    have own := (members _).2 ⟨listed hasZero, rfl⟩
    have ⟨u, found, full⟩ := gauge.deepest _ own valuation.proper
    have deep := (gauge.order _ own u found).1 (valuation.suits.1 u)
    simp only [point, (lowest _).2 fun b (apart : Lower isMv b (value .zero)) => apart.strict (valuation.suits.1 b)]
    have := (gauge.range _ own).2.1
    grind
  · have ⟨_, _, _⟩ := measure.range (listed found)
    have := (lowest (value t)).1
    cases isMv
    · have := underTop found rfl
      have := underTop hasZero rfl valuation.proper
      have := (lowest (value .zero)).1
      simp only [point, Point.Within]
      grind
    · have := (lowest (value t)).2 fun _ apart => nomatch apart.1
      simp only [point, Point.Within]
      grind
  have compared := order first second
  have forth := (measure.lower _ (listed first) (value t)).2
  have back := (measure.lower _ (listed second) (value s)).2
  have third := listed third
  cases o <;> simp only [operate]
  · split
    · rw [(valuation.falling s t (linear (by grind))).1]
    · rw [(valuation.rising s t (by grind)).1]
  · split
    · rw [(valuation.falling s t (linear (by grind))).2]
    · rw [(valuation.rising s t (by grind)).2]
  · rw [valuation.product] at third ⊢
    split
    · rw [(back ‹_›).product]
    split
    · rw [comm, (forth ‹_›).product]
    have := measure.product valuation.suits (listed first) (listed second) third (by simp only [point] at *; grind)
    simp only [point]
    grind
  · rw [valuation.residuum] at third ⊢
    split
    · rw [(back ‹_›).residuum]
    split
    · rw [imp_eq_one.2 (forth ‹_›).below, isTop]
    have same : level (value t) = level (value s) := by simp only [point] at *; grind
    split
    · have := measure.residuum (listed first) (listed second) third same (compared.1 · (.inr ⟨same.symm, ‹_›⟩))
      simp only [point]
      grind
    · rw [imp_eq_one.2 (compared.2 (by simp only [Point.Above]; grind)), isTop]

end Ortho.Linear
