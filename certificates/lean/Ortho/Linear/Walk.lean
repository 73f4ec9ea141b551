module
public import Ortho.Linear.OrdinalSum
@[expose] public section

/-!
The rule `linear` of the certificates, as a program that is sound in the ordinal sums over the rationals.

It asks its questions in the order of their specification. Only the kernel runs it, so it is written with recursors,
and a linear form is packed into natural numbers, on which the kernel computes natively.
-/
namespace Ortho.Linear

/-- A step names a term by how many have been evaluated since. At the start, 0 is the bottom and 1 is the top. -/
inductive Steps
  | unknown (number : Nat) (rest : Steps)
  | applied (operator : Operator) (left right : Nat) (rest : Steps)
  | premise (left right : Nat) (rest : Steps)
  | claim (left right : Nat)

/-- Each assumption is counted from the one before, and the first from the latest, which is the denied answer. -/
inductive Factors | none | factor (gap times : Nat) (rest : Factors)

inductive Cases | closed | split (yes no : Cases) | forced (answer : Bool) (factors : Factors) (rest : Cases)

def always {α : Type u} (value : α) (_ : Nat) : α := value

noncomputable def push {α : Type u} (value : α) (rest : Nat → α) (age : Nat) : α := Nat.rec value (fun age _ => rest age) age

theorem push_all {α β : Type} {p : α → β → Prop} {a b f g} (first : p a b) (rest : ∀ n, p (f n) (g n)) :
    ∀ n, p (push a f n) (push b g n) | 0 => first | n + 1 => rest n

/-- The positive and the negative coefficients as digits of 64 bits, and a bound on the sum of all. -/
structure Form where
  (plus minus size : Nat)

def base : Nat := 18446744073709551616
def pack : List Nat → Nat | [] => 0 | digit :: rest => digit + base * pack rest
def dot (x : Nat → Rat) : List Nat → Rat | [] => 0 | digit :: rest => digit * x 0 + dot (fun i => x (i + 1)) rest

theorem digits (x) (f : List Nat) (small : f.sum < base) :
    pack f / base = pack f.tail ∧ f.tail.sum < base ∧ dot x f = (pack f % base : Nat) * x 0 + dot (fun i => x (i + 1)) f.tail := by
  cases f with
  | nil => simp [pack, dot, base]; grind
  | cons digit rest =>
    simp only [pack, dot, base, List.sum_cons, List.tail] at small ⊢
    exact ⟨by omega, by omega, by rw [Nat.add_mul_mod_self_left, Nat.mod_eq_of_lt (by omega)]⟩

theorem same_pack (x) (f g : List Nat) (first : f.sum < base) (second : g.sum < base) (same : pack f = pack g) :
    dot x f = dot x g := by
  if none : f = [] ∧ g = [] then rw [none.1, none.2] else
  have : f.tail.length + g.tail.length < f.length + g.length := by cases f <;> cases g <;> simp at none ⊢ <;> omega
  have ⟨p, small, left⟩ := digits x f first
  have ⟨q, little, right⟩ := digits x g second
  rw [left, right, same, same_pack _ f.tail g.tail small little (by rw [← p, ← q, same])]
termination_by f.length + g.length

theorem packed_sum (n : Nat) : ∀ (x) (f g : List Nat),
    ∃ h, pack h = n * pack f + pack g ∧ h.sum = n * f.sum + g.sum ∧ dot x h = n * dot x f + dot x g := by
  intro x f
  induction f generalizing x with
  | nil => exact fun g => ⟨g, by simp [pack, dot]; grind⟩
  | cons digit f rest =>
    intro g
    have ⟨h, _⟩ := rest (fun i => x (i + 1)) g.tail
    refine ⟨(n * digit + g.headD 0) :: h, ?_⟩
    cases g <;> simp_all [pack, dot] <;> grind

namespace Form

def zero : Form := ⟨0, 0, 0⟩
def unit (place : Nat) : Form := ⟨Nat.pow base place, 0, 1⟩
def negated (f : Form) : Form := ⟨f.minus, f.plus, f.size⟩
def add (f g : Form) : Form := ⟨Nat.add f.plus g.plus, Nat.add f.minus g.minus, Nat.add f.size g.size⟩
def less (f g : Form) : Form := ⟨Nat.add f.plus g.minus, Nat.add f.minus g.plus, Nat.add f.size g.size⟩
def times (n : Nat) (f : Form) : Form := ⟨Nat.mul n f.plus, Nat.mul n f.minus, Nat.mul n f.size⟩

def Means (x : Nat → Rat) (f : Form) (value : Rat) : Prop :=
  ∃ p n, pack p = f.plus ∧ pack n = f.minus ∧ p.sum + n.sum ≤ f.size ∧ dot x p - dot x n = value

variable {x : Nat → Rat} {f g : Form} {r s : Rat}

theorem Means.zero : Form.zero.Means x 0 := ⟨[], [], rfl, rfl, Nat.le_refl _, by simp only [dot]; grind⟩

theorem Means.unit (place : Nat) : (Form.unit place).Means x (x place) := by
  refine ⟨List.replicate place 0 ++ [1], [], ?_⟩
  induction place generalizing x with
  | zero => simp [pack, dot, Form.unit]; grind
  | succ place rest =>
    have := @rest fun i => x (i + 1)
    simp_all [pack, dot, Form.unit, List.replicate_succ]
    grind

theorem Means.negated : f.Means x r → f.negated.Means x (-r)
  | ⟨p, n, plus, minus, small, value⟩ => ⟨n, p, minus, plus, Nat.add_comm .. ▸ small, by grind⟩

theorem Means.combined (k : Nat) : f.Means x r → g.Means x s → ((f.times k).add g).Means x (k * r + s)
  | ⟨p, n, _, _, small, _⟩, ⟨q, m, _⟩ => by
    have ⟨plus, _⟩ := packed_sum k x p q
    have ⟨minus, _⟩ := packed_sum k x n m
    have := Nat.mul_le_mul_left k small
    refine ⟨plus, minus, ?_⟩
    simp only [add, times, Nat.add_eq, Nat.mul_eq]
    grind

theorem Means.add (first : f.Means x r) (second : g.Means x s) : (f.add g).Means x (r + s) := by
  simpa [times] using first.combined 1 second

theorem Means.less (first : f.Means x r) (second : g.Means x s) : (f.less g).Means x (r - s) :=
  Rat.sub_eq_add_neg r s ▸ first.add second.negated

/-- The value of a multiple of the first unknown. -/
theorem Means.constant (small : f.size < base) (same : f.plus / base = f.minus / base) :
    f.Means x r → r = ((f.plus % base : Nat) - (f.minus % base : Nat)) * x 0
  | ⟨p, n, plus, minus, _, value⟩ => by
    have ⟨first, little, left⟩ := digits x p (by omega)
    have ⟨second, less, right⟩ := digits x n (by omega)
    rw [← value, left, right, same_pack _ _ _ little less (by rw [← first, ← second, plus, minus, same]), plus, minus]
    grind

end Form

/-- A form that is positive if the flag is set, and else not negative. -/
structure Assumption where
  form : Form
  isStrict : Bool

structure Value where
  (level height : Form)

abbrev Search := List Assumption → Cases → Bool

noncomputable section

def dropped (count : Nat) (all : List Assumption) : List Assumption :=
  Nat.rec (motive := fun _ => List Assumption → List Assumption) (fun all => all)
    (fun _ next => List.rec [] fun _ rest _ => next rest) count all

def combined (factors : Factors) : List Assumption → Assumption :=
  factors.rec (fun _ => ⟨.zero, false⟩) fun gap times _ others assumed =>
    List.rec ⟨.zero, false⟩ (fun first rest _ =>
      let sum := others (first :: rest)
      ⟨(first.form.times times).add sum.form, Bool.rec sum.isStrict (Nat.ble 1 times) first.isStrict || sum.isStrict⟩)
      (dropped gap assumed)

def Assumption.isAbsurd (sum : Assumption) : Bool :=
  Nat.beq sum.form.plus sum.form.minus && Nat.blt sum.form.size base && sum.isStrict

/-- Goes on with `yes` where the form is positive, and else with `no`. -/
def ask (f : Form) (yes no : Search) : Search := fun assumed cases =>
  bif Nat.beq (Nat.div f.plus base) (Nat.div f.minus base) then
    Nat.blt f.size base && bif Nat.ble (Nat.mod f.plus base) (Nat.mod f.minus base) then no assumed cases else yes assumed cases
  else match cases with
    | .closed => false
    | .split first second => yes (⟨f, true⟩ :: assumed) first && no (⟨f.negated, false⟩ :: assumed) second
    | .forced true factors rest => (combined factors (⟨f.negated, false⟩ :: assumed)).isAbsurd && yes assumed rest
    | .forced false factors rest => (combined factors (⟨f, true⟩ :: assumed)).isAbsurd && no assumed rest

def byLevel (isMv : Bool) (a b : Value) (first second same : Search) : Search :=
  bif isMv then same else ask (a.level.less b.level) first (ask (b.level.less a.level) second same)

def compare (isMv : Bool) (a b : Value) (above other : Search) : Search :=
  byLevel isMv a b above other (ask (a.height.less b.height) above other)

def Value.top : Value := ⟨.unit 1, .unit 0⟩
def Value.unknown (number : Nat) : Value := ⟨.unit (Nat.add (Nat.mul 2 number) 3), .unit (Nat.add (Nat.mul 2 number) 2)⟩

def evaluate (isMv : Bool) (a b : Value) (next : Value → Search) : Operator → Search
  | .meet => compare isMv a b (next b) (next a)
  | .join => compare isMv a b (next a) (next b)
  | .product =>
    let height := (a.height.add b.height).less (.unit 0)
    byLevel isMv a b (next b) (next a) (ask height (next ⟨a.level, height⟩) (next ⟨a.level, .zero⟩))
  | .residuum => byLevel isMv a b (next b) (next .top) <|
    ask (a.height.less b.height) (next ⟨b.level, ((Form.unit 0).less a.height).add b.height⟩) (next .top)

def walk (isMv : Bool) (steps : Steps) : (Nat → Value) → Search :=
  steps.rec
    (fun number _ rest values =>
      let own := rest (push (.unknown number) values)
      bif isMv then own else ask ((Form.unit 0).less (Value.unknown number).height) own (rest (push .top values)))
    (fun operator i j _ rest values => evaluate isMv (values i) (values j) (fun value => rest (push value values)) operator)
    (fun i j _ rest values => compare isMv (values i) (values j) (fun _ _ => true) (rest values))
    fun i j values => compare isMv (values i) (values j) (fun _ _ => false) fun _ _ => true

/-- The assumptions on the unknowns, the latest first. -/
def bounds (isMv : Bool) : Steps → List Assumption → List Assumption
  | .unknown number rest, assumed =>
    let ⟨level, height⟩ := Value.unknown number
    let assumed := ⟨(Form.unit 0).less height, false⟩ :: ⟨height, false⟩ :: assumed
    bounds isMv rest (bif isMv then assumed else ⟨(Form.unit 1).less level, true⟩ :: ⟨level, false⟩ :: assumed)
  | .applied _ _ _ rest, assumed | .premise _ _ rest, assumed => bounds isMv rest assumed
  | .claim .., assumed => assumed

def accepts (isMv : Bool) (steps : Steps) : Cases → Bool :=
  walk isMv steps (push ⟨.zero, .zero⟩ (always .top)) <|
    bounds isMv steps (bif isMv then [⟨.unit 0, true⟩] else [⟨.unit 1, true⟩, ⟨.unit 0, true⟩])

/-- The inference that the steps state. -/
def Holds (le : Term → Term → Prop) (steps : Steps) : (Nat → Term) → Prop :=
  steps.rec (fun number _ rest terms => rest (push (.atom number) terms))
    (fun operator i j _ rest terms => rest (push (.apply operator (terms i) (terms j)) terms))
    (fun i j _ rest terms => le (terms i) (terms j) → rest terms) fun i j terms => le (terms i) (terms j)

def evaluated : Steps → (Nat → Term) → List Term
  | .unknown number rest, terms => .atom number :: evaluated rest (push (.atom number) terms)
  | .applied o i j rest, terms => .apply o (terms i) (terms j) :: evaluated rest (push (.apply o (terms i) (terms j)) terms)
  | .premise _ _ rest, terms => evaluated rest terms
  | .claim .., _ => []

end

variable {x : Nat → Rat} {isMv : Bool}

def Assumption.Met (x : Nat → Rat) (a : Assumption) : Prop := ∃ r, a.form.Means x r ∧ 0 ≤ r ∧ (a.isStrict = true → 0 < r)

def Passes (x : Nat → Rat) (search : Search) : Prop := ∃ assumed cases, (∀ a ∈ assumed, a.Met x) ∧ search assumed cases = true

def Value.Means (x : Nat → Rat) (a : Value) (p : Point) : Prop := a.level.Means x p.level ∧ a.height.Means x p.height

theorem dropped_subset : ∀ count all, dropped count all ⊆ all
  | 0, _ | _ + 1, [] => fun _ => id
  | count + 1, _ :: rest => fun _ found => .tail _ (dropped_subset count rest found)

theorem combined_met (factors) (assumed) (met : ∀ a ∈ assumed, a.Met x) : (combined factors assumed).Met x := by
  have none : Assumption.Met x ⟨.zero, false⟩ := ⟨0, .zero, Rat.le_refl, nofun⟩
  induction factors generalizing assumed with
  | none => exact none
  | factor gap times rest others =>
    have met := fun a found => met a (dropped_subset gap assumed found)
    simp only [combined] at others ⊢
    generalize dropped gap assumed = kept at met
    rcases kept with _ | ⟨⟨form, isStrict⟩, kept⟩
    · exact none
    have ⟨r, first, low, strict⟩ := met _ (.head _)
    have ⟨s, second, _, _⟩ := others _ met
    have := Rat.mul_nonneg (Rat.natCast_nonneg (a := times)) low
    have := fun (many : 0 < times) flag => Rat.mul_pos (Rat.natCast_pos.2 many) (strict flag)
    refine ⟨_, first.combined times second, by grind, ?_⟩
    cases isStrict <;> simp <;> grind

section
variable (unit : x 0 = 1)
include unit

theorem ask_sound {f r yes no} (means : Form.Means x f r) :
    Passes x (ask f yes no) → if 0 < r then Passes x yes else Passes x no
  | ⟨assumed, cases, met, accepted⟩ => by
    have forth (h : 0 < r) := List.forall_mem_cons.2 ⟨show Assumption.Met x ⟨f, true⟩ from ⟨r, means, by grind⟩, met⟩
    have back (h : ¬ 0 < r) :=
      List.forall_mem_cons.2 ⟨show Assumption.Met x ⟨f.negated, false⟩ from ⟨-r, means.negated, by grind⟩, met⟩
    have refuted {factors more} (absurd : (combined factors more).isAbsurd = true) (met : ∀ a ∈ more, a.Met x) : False := by
      have ⟨s, means, _, strict⟩ := combined_met factors more met
      simp only [Assumption.isAbsurd, Bool.and_eq_true, Nat.beq_eq, Nat.blt_eq] at absurd
      have zero := means.constant absurd.1.2 (by rw [absurd.1.1])
      rw [absurd.1.1, unit] at zero
      grind
    simp only [ask, Bool.cond_eq_ite, Nat.beq_eq, Nat.ble_eq] at accepted
    split at accepted
    · simp only [Bool.and_eq_true, Nat.blt_eq] at accepted
      have sign : 0 < r ↔ ¬ Nat.mod f.plus base ≤ Nat.mod f.minus base := by
        rw [means.constant accepted.1 ‹_›, unit, Rat.mul_one, ← Rat.lt_iff_sub_pos, Rat.natCast_lt_natCast]
        exact Nat.not_le.symm
      split <;> exact ⟨assumed, cases, met, by simp_all [-Nat.not_le]⟩
    split at accepted <;> simp only [Bool.and_eq_true, Bool.false_eq_true] at accepted <;> split
    · exact ⟨_, _, forth ‹_›, accepted.1⟩
    · exact ⟨_, _, back ‹_›, accepted.2⟩
    · exact ⟨_, _, met, accepted.2⟩
    · exact (refuted accepted.1 (back ‹_›)).elim
    · exact (refuted accepted.1 (forth ‹_›)).elim
    · exact ⟨_, _, met, accepted.2⟩

variable {a b : Value} {p q : Point} (left : a.Means x p) (right : b.Means x q) (flat : isMv = true → p.level = q.level)
include left right flat

theorem byLevel_sound {first second same} (passes : Passes x (byLevel isMv a b first second same)) :
    if q.level < p.level then Passes x first else if p.level < q.level then Passes x second else Passes x same := by
  cases isMv
  · have := ask_sound unit (left.1.less right.1) passes
    have := ask_sound unit (yes := second) (no := same) (right.1.less left.1)
    grind
  · have : Passes x same := passes
    grind

theorem compare_sound {above other} (passes : Passes x (compare isMv a b above other)) :
    (p.Above q → Passes x above) ∧ (¬ p.Above q → Passes x other) := by
  have := byLevel_sound unit left right flat passes
  have := ask_sound unit (yes := above) (no := other) (left.2.less right.2)
  simp only [Point.Above]
  grind

theorem evaluate_sound {next o} (passes : Passes x (evaluate isMv a b next o)) :
    ∃ c : Value, c.Means x (operate (x 1) p q o) ∧ Passes x (next c) := by
  have one : (Form.unit 0).Means x 1 := unit ▸ .unit 0
  have top : Value.top.Means x ⟨x 1, 1⟩ := ⟨.unit 1, one⟩
  cases o <;> simp only [operate, evaluate] at passes ⊢
  · have := compare_sound unit left right flat passes
    grind
  · have := compare_sound unit left right flat passes
    grind
  · have levels := byLevel_sound unit left right flat passes
    split; grind; split; grind
    rw [if_neg ‹_›, if_neg ‹_›] at levels
    have height := (left.2.add right.2).less one
    have signs := ask_sound unit height levels
    split at signs
    · exact ⟨_, by rw [if_pos ‹_›]; exact ⟨left.1, height⟩, signs⟩
    · exact ⟨_, by rw [if_neg ‹_›]; exact ⟨left.1, .zero⟩, signs⟩
  · have levels := byLevel_sound unit left right flat passes
    split; grind; split; grind
    rw [if_neg ‹_›, if_neg ‹_›] at levels
    have signs := ask_sound unit (left.2.less right.2) levels
    split
    · exact ⟨⟨b.level, ((Form.unit 0).less a.height).add b.height⟩, ⟨right.1, (one.less left.2).add right.2⟩, by grind⟩
    · exact ⟨_, top, by grind⟩

end

theorem accepts_sound {le steps cases top point} (accepted : accepts isMv steps cases = true)
    (fits : Fits isMv le (.zero :: .one :: evaluated steps (push .zero (always .one))) top point) :
    Holds le steps (push .zero (always .one)) := by
  have ⟨x, unit, atTop, heights, levels⟩ : ∃ x : Nat → Rat, x 0 = 1 ∧ x 1 = top ∧ (∀ k, x (2 * k + 2) = (point (.atom k)).height) ∧
      ∀ k, x (2 * k + 3) = if (point (.atom k)).level = top then 0 else (point (.atom k)).level := by
    refine ⟨fun i => if i = 0 then 1 else if i = 1 then top else if i % 2 = 0 then (point (.atom (i / 2 - 1))).height
      else if (point (.atom (i / 2 - 1))).level = top then 0 else (point (.atom (i / 2 - 1))).level, rfl, rfl, fun k => ?_, fun k => ?_⟩
    · simp
    · simp [show (2 * k + 3) / 2 - 1 = k by omega]
  have one : (Form.unit 0).Means x 1 := unit ▸ .unit 0
  have high : (Form.unit 1).Means x top := atTop ▸ .unit 1
  have height (k) : (Value.unknown k).height.Means x (point (.atom k)).height := heights k ▸ .unit _
  have level (k) : (Value.unknown k).level.Means x _ := levels k ▸ Form.Means.unit (x := x) (2 * k + 3)
  have topWithin := fits.one ▸ fits.within .one (by simp)
  generalize isAll : Term.zero :: .one :: evaluated steps (push .zero (always .one)) = all at fits
  have flat {s t} (first : s ∈ all) (second : t ∈ all) (mv : isMv = true) : (point s).level = (point t).level := by
    have first := fits.within s first
    have second := fits.within t second
    simp_all only [Point.Within, if_true]
  have bounded (steps) : ∀ terms assumed, evaluated steps terms ⊆ all → (∀ a ∈ assumed, a.Met x) →
      ∀ a ∈ bounds isMv steps assumed, a.Met x := by
    induction steps with
    | unknown k rest next =>
      refine fun terms assumed listed met => next _ _ (List.cons_subset.1 listed).2 ?_
      have within := fits.within _ (List.cons_subset.1 listed).1
      simp only [Point.Within] at within
      cases isMv <;> simp only [cond, List.forall_mem_cons]
      · exact ⟨⟨_, high.less (level k), by grind⟩, ⟨_, level k, by grind⟩, ⟨_, one.less (height k), by grind⟩,
          ⟨_, height k, by grind⟩, met⟩
      · exact ⟨⟨_, one.less (height k), by grind⟩, ⟨_, height k, by grind⟩, met⟩
    | applied _ _ _ _ next => exact fun _ _ listed => next _ _ (List.cons_subset.1 listed).2
    | premise _ _ _ next => exact next
    | claim => exact fun _ _ _ => id
  let Stored (value : Value) (term : Term) := value.Means x (point term) ∧ term ∈ all
  have sound (steps) : ∀ terms values, evaluated steps terms ⊆ all → (∀ n, Stored (values n) (terms n)) →
      Passes x (walk isMv steps values) → Holds le steps terms := by
    induction steps with
    | unknown k rest next =>
      intro terms values listed stored passes
      have ⟨found, listed⟩ := List.cons_subset.1 listed
      have go (value : Value) (means) := next _ (push value values) listed (push_all ⟨means, found⟩ stored)
      have within := fits.within _ found
      have own := level k
      simp only [Point.Within] at within topWithin
      cases isMv
      · have signs := ask_sound unit (one.less (height k)) passes
        split at signs
        · exact go _ ⟨by grind, height k⟩ signs
        · exact go .top ⟨by simp only [Value.top]; grind, by simp only [Value.top]; grind⟩ signs
      · exact go _ ⟨by grind, height k⟩ passes
    | applied o i j rest next =>
      intro terms values listed stored passes
      have ⟨found, listed⟩ := List.cons_subset.1 listed
      have ⟨value, means, passes⟩ := evaluate_sound unit (stored i).1 (stored j).1 (flat (stored i).2 (stored j).2)
        (next := fun value => walk isMv rest (push value values)) (o := o) passes
      rw [atTop, ← fits.apply o _ (stored i).2 _ (stored j).2 found] at means
      exact next _ _ listed (push_all ⟨means, found⟩ stored) passes
    | premise i j rest next =>
      intro terms values listed stored passes below
      have compared := compare_sound unit (stored i).1 (stored j).1 (flat (stored i).2 (stored j).2) passes
      exact next _ _ listed stored (compared.2 ((fits.order _ (stored i).2 _ (stored j).2).1 below))
    | claim i j =>
      intro terms values _ stored passes
      have compared := compare_sound unit (stored i).1 (stored j).1 (flat (stored i).2 (stored j).2) passes
      exact (fits.order _ (stored i).2 _ (stored j).2).2 fun above => nomatch compared.1 above
  have listed : evaluated steps (push .zero (always .one)) ⊆ all := by simp [← isAll]
  refine sound steps _ _ listed (push_all ⟨fits.zero ▸ ⟨.zero, .zero⟩, by simp [← isAll]⟩ fun _ => ?_)
    ⟨_, cases, bounded steps _ _ listed ?_, accepted⟩
  · exact ⟨show Value.top.Means x (point .one) from fits.one ▸ ⟨high, one⟩, by simp [← isAll, always]⟩
  simp only [Point.Within] at topWithin
  cases isMv <;> simp only [cond, List.forall_mem_cons]
  · exact ⟨⟨_, high, by grind⟩, ⟨_, one, by grind⟩, nofun⟩
  · exact ⟨⟨_, one, by grind⟩, nofun⟩

end Ortho.Linear
