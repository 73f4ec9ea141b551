module
@[expose] public section

/-!
Finitely many comparisons in a cancellative ordered monoid hold in the rationals too, by Fourier and Motzkin's
elimination. The monoid is one of words, and the rationals are weights for its letters.
-/
namespace Ortho.Linear

theorem between {X : Type u} (isLow isHigh : X → Prop) (bound : X → Rat) (rows : List X)
    (apart : ∀ r ∈ rows, ∀ s ∈ rows, isLow r → isHigh s → bound r ≤ bound s) :
    ∃ p, ∀ r ∈ rows, (isLow r → bound r ≤ p) ∧ (isHigh r → p ≤ bound r) := by
  induction rows with
  | nil => exact ⟨0, nofun⟩
  | cons r rows rest =>
    obtain ⟨p, fits⟩ := rest fun r first s second => apart r (.tail _ first) s (.tail _ second)
    by_cases (isLow r → bound r ≤ p) ∧ (isHigh r → p ≤ bound r)
    · exact ⟨p, by grind⟩
    refine ⟨bound r, fun s found => ?_⟩
    have := apart r (.head _) s found
    have := apart s found r (.head _)
    grind

/-- Half-lines that meet in pairs have a common point. -/
theorem common_point {X : Type u} (a f : X → Rat) (rows : List X) (flat : ∀ r ∈ rows, a r = 0 → 0 ≤ f r)
    (pairs : ∀ r ∈ rows, ∀ s ∈ rows, 0 < a r → a s < 0 → 0 ≤ -a s * f r + a r * f s) :
    ∃ p, ∀ r ∈ rows, 0 ≤ p * a r + f r := by
  have ⟨root, is⟩ : ∃ root : X → Rat, ∀ r, a r ≠ 0 → f r = -(a r * root r) := ⟨fun r => -(f r / a r), by grind⟩
  have ⟨p, fits⟩ := between (0 < a ·) (a · < 0) root rows fun r first s second rising falling => by
    refine Rat.not_lt.1 fun less => ?_
    have both := pairs r first s second rising falling
    have := Rat.mul_pos (Rat.mul_pos rising (b := -a s) (by grind)) (b := root r - root s) (by grind)
    rw [is r (by grind), is s (by grind)] at both
    grind
  refine ⟨p, fun r found => ?_⟩
  by_cases none : a r = 0
  · simpa only [none, Rat.mul_zero, Rat.zero_add] using flat r found none
  rw [is r none]
  by_cases rising : 0 < a r
  · have := Rat.mul_nonneg (Rat.le_of_lt rising) (b := p - root r) (by grind)
    grind
  · have := Rat.mul_nonneg (a := -a r) (b := root r - p) (by grind) (by grind)
    grind

variable {I : Type u}

def weight (z : I → Rat) : List I → Rat
  | [] => 0
  | i :: word => z i + weight z word

theorem weight_append (z : I → Rat) (v w) : weight z (v ++ w) = weight z v + weight z w := by
  induction v <;> simp [weight] <;> grind

theorem weight_linear (y z : I → Rat) (p w) : weight (fun i => p * y i + z i) w = p * weight y w + weight z w := by
  induction w <;> simp [weight] <;> grind

theorem weight_zero (w : List I) : weight (fun _ => 0) w = 0 := by induction w <;> simp [weight] <;> grind

theorem weight_letter [DecidableEq I] (i : I) (w) : weight (fun j => if j = i then 1 else 0) w = (w.count i : Nat) := by
  induction w with
  | nil => rfl
  | cons j w rest => by_cases j = i <;> simp [weight, Rat.add_comm, Rat.add_zero, *]

structure Cancellative (over : List I → List I → Prop) : Prop where
  perm : ∀ {v w}, v.Perm w → over v w
  trans : ∀ {u v w}, over u v → over v w → over u w
  append : ∀ {u v u' v'}, over u v → over u' v' → over (u ++ u') (v ++ v')
  cancel : ∀ u {v w}, over (u ++ v) (u ++ w) → over v w

/-- A comparison, which is strict if the gap is positive. -/
structure Row (I : Type u) where
  high : List I
  low : List I
  gap : Nat

namespace Row
variable {over : List I → List I → Prop}

def Valid (over : List I → List I → Prop) (r : Row I) : Prop := over r.high r.low ∧ (0 < r.gap → ¬ over r.low r.high)
def plus (r s : Row I) : Row I := ⟨r.high ++ s.high, r.low ++ s.low, r.gap + s.gap⟩
def times (r : Row I) : Nat → Row I | 0 => ⟨[], [], 0⟩ | n + 1 => r.plus (r.times n)
def excess (z : I → Rat) (scale : Rat) (r : Row I) : Rat := weight z r.high - weight z r.low - scale * r.gap

theorem Valid.plus (laws : Cancellative over) {r s : Row I} (first : r.Valid over) (second : s.Valid over) :
    (r.plus s).Valid over := by
  refine ⟨laws.append first.1 second.1, fun positive back => ?_⟩
  have half {v w v' w'} (forth : over v w) (sums : over (w ++ w') (v ++ v')) : over w' v' :=
    laws.cancel w (laws.trans sums (laws.append forth (laws.perm .rfl)))
  by_cases strict : 0 < s.gap
  · exact second.2 strict (half first.1 back)
  refine first.2 (by simp only [Row.plus] at positive; omega) (half second.1 ?_)
  exact laws.trans (laws.perm List.perm_append_comm) (laws.trans back (laws.perm List.perm_append_comm))

theorem Valid.times (laws : Cancellative over) {r : Row I} (valid : r.Valid over) : ∀ n, (r.times n).Valid over
  | 0 => ⟨laws.perm .rfl, nofun⟩
  | n + 1 => valid.plus laws (valid.times laws n)

theorem excess_plus (z scale) (r s : Row I) : (r.plus s).excess z scale = r.excess z scale + s.excess z scale := by
  simp only [excess, plus, weight_append]
  grind

theorem excess_times (z scale) (r : Row I) (n : Nat) : (r.times n).excess z scale = n * r.excess z scale := by
  induction n with
  | zero => simp only [times, excess, weight]; grind
  | succ n less => rw [times, excess_plus, less]; grind

end Row
open Row

theorem eliminate [DecidableEq I] {over : List I → List I → Prop} (laws : Cancellative over) (letters : List I)
    (rows : List (Row I)) (valid : ∀ r ∈ rows, r.Valid over ∧ ∀ i ∉ letters, r.high.count i = r.low.count i) :
    ∃ z, ∀ r ∈ rows, 0 ≤ r.excess z 1 := by
  induction letters generalizing rows with
  | nil =>
    refine ⟨fun _ => 0, fun r found => ?_⟩
    have ⟨⟨_, strict⟩, balanced⟩ := valid r found
    have none : r.gap = 0 := Nat.eq_zero_of_not_pos fun positive =>
      strict positive (laws.perm (List.perm_iff_count.2 fun i => (balanced i nofun).symm))
    simp only [excess, weight_zero, none]
    grind
  | cons i letters rest =>
    let surplus (i : I) (r : Row I) := r.excess (fun j => if j = i then 1 else 0) 0
    have counted (j r) : surplus j r = (r.high.count j : Nat) - (r.low.count j : Nat) := by
      simp only [surplus, excess, weight_letter]
      grind
    have balanced (j r) : surplus j r = 0 ↔ r.high.count j = r.low.count j := by
      rw [counted, ← Rat.natCast_inj]
      grind
    let mix (r s : Row I) := (r.times (s.low.count i - s.high.count i)).plus (s.times (r.high.count i - r.low.count i))
    have mixed (z scale r s) (rising : 0 < surplus i r) (falling : surplus i s < 0) :
        (mix r s).excess z scale = -surplus i s * r.excess z scale + surplus i r * s.excess z scale := by
      have cast (m n : Nat) (less : (m : Rat) < n) : ((n - m : Nat) : Rat) = n - m := by
        obtain ⟨k, rfl⟩ := Nat.exists_eq_add_of_le (Nat.le_of_lt (Rat.natCast_lt_natCast.1 less))
        rw [Nat.add_sub_cancel_left]
        grind
      simp only [mix, excess_plus, excess_times, counted] at rising falling ⊢
      rw [cast _ _ (by grind), cast _ _ (by grind)]
      grind
    obtain ⟨z, fits⟩ := rest ((rows ++ rows.flatMap fun r => rows.map (mix r)).filter (surplus i · = 0)) <| by
      simp only [List.mem_filter, List.mem_append, List.mem_flatMap, List.mem_map, decide_eq_true_eq]
      rintro t ⟨found, flat⟩
      suffices t.Valid over ∧ ∀ j ∉ i :: letters, t.high.count j = t.low.count j from
        ⟨this.1, fun j other => if same : j = i then same ▸ (balanced i t).1 flat else this.2 j (by simp [same, other])⟩
      obtain found | ⟨r, first, s, second, rfl⟩ := found
      · exact valid t found
      refine ⟨((valid r first).1.times laws _).plus laws ((valid s second).1.times laws _), fun j other => ?_⟩
      have first := (balanced j r).2 ((valid r first).2 j other)
      have second := (balanced j s).2 ((valid s second).2 j other)
      rw [← balanced]
      simp only [surplus, mix, excess_plus, excess_times] at first second ⊢
      grind
    simp only [List.mem_filter, List.mem_append, List.mem_flatMap, List.mem_map, decide_eq_true_eq] at fits
    obtain ⟨p, point⟩ := common_point (surplus i) (excess z 1) rows (fun r found flat => fits r ⟨.inl found, flat⟩)
      fun r first s second rising falling => mixed z 1 r s rising falling ▸
        fits _ ⟨.inr ⟨r, first, s, second, rfl⟩, (mixed _ 0 r s rising falling).trans (by simp only [surplus]; grind)⟩
    refine ⟨fun j => p * (if j = i then 1 else 0) + z j, fun r found => ?_⟩
    have own := point r found
    simp only [surplus, excess, weight_linear] at own ⊢
    grind

theorem weights {over : List I → List I → Prop} (laws : Cancellative over) (words : List (List I)) :
    ∃ z, ∀ v ∈ words, ∀ w ∈ words, over v w → weight z w ≤ weight z v ∧ (¬ over w v → weight z w < weight z v) := by
  classical
  let all := words.flatMap fun v => words.flatMap fun w => [Row.mk v w 0, ⟨v, w, 1⟩]
  obtain ⟨z, fits⟩ := eliminate laws words.flatten (all.filter (·.Valid over)) <| by
    simp only [all, List.mem_filter, List.mem_flatMap, decide_eq_true_eq]
    rintro r ⟨⟨v, first, w, second, found⟩, valid⟩
    refine ⟨valid, fun i other => ?_⟩
    have none {u} (word : u ∈ words) : u.count i = 0 :=
      List.count_eq_zero_of_not_mem fun letter => other (List.mem_flatten_of_mem word letter)
    simp only [List.mem_cons, List.not_mem_nil, or_false] at found
    obtain rfl | rfl := found <;> rw [none first, none second]
  refine ⟨z, fun v first w second forth => ?_⟩
  simp only [all, List.mem_filter, List.mem_flatMap, decide_eq_true_eq] at fits
  have weak := fits ⟨v, w, 0⟩ ⟨⟨v, first, w, second, by simp⟩, forth, nofun⟩
  have strict (back) := fits ⟨v, w, 1⟩ ⟨⟨v, first, w, second, by simp⟩, forth, fun _ => back⟩
  simp only [excess] at weak strict
  grind

end Ortho.Linear
