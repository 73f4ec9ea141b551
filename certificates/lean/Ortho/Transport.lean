module
public import Ortho.Signature
@[expose] public section

/-!
How the classes of laws follow from each other, and pass to the dual order and to a lattice with a new bound.

The tactic finds a few classes for the user's type, and leaves those that a proof needs to instance search.
-/
namespace Ortho
open Semilattice Meets Least Greatest

variable {α : Type u} (S : Signature α)

/-- The distributive law in its usual form. -/
class Distributes : Prop where
  meetJoin : ∀ a b c, S.meet a (S.join b c) = S.join (S.meet a b) (S.meet a c)

class Negation : Prop where
  twice : ∀ a, S.compl (S.compl a) = a
  antitone : ∀ a b, S.le a b → S.le (S.compl b) (S.compl a)
  either : ∀ a b, S.le b (S.join a (S.compl a))

/-- The residuum of the meet. -/
class Implication : Prop where
  adjoint : ∀ a b c, S.le a (S.imp b c) ↔ S.le (S.meet a b) c

/-- The dual of that, in which `imp b a` is `a \ b`. -/
class Difference : Prop where
  adjoint : ∀ a b c, S.le (S.imp b a) c ↔ S.le a (S.join b c)

/-- That difference is a relative complement. -/
class Relative : Prop where
  covers : ∀ b a, S.join (S.meet a b) (S.imp b a) = a
  avoids : ∀ b a, S.meet (S.meet a b) (S.imp b a) = S.zero

class ProductIsMeet : Prop where
  same : ∀ a b, S.mul a b = S.meet a b

class ProductIsJoin : Prop where
  same : ∀ a b, S.mul a b = S.join a b

section Derived
variable {S} [Semilattice S] [Meets S]

omit [Meets S] in
theorem join_below {a b c : α} : S.le (S.join a b) c ↔ S.le a c ∧ S.le b c :=
  ⟨fun h => ⟨belowTransitive _ _ _ (joinLeft a b) h, belowTransitive _ _ _ (joinRight b a) h⟩,
    fun h => joinLeast _ _ _ h.1 h.2⟩

theorem below_meet {a b c : α} : S.le a (S.meet b c) ↔ S.le a b ∧ S.le a c :=
  ⟨fun h => ⟨belowTransitive _ _ _ h (meetLeft b c), belowTransitive _ _ _ h (meetRight b c)⟩,
    fun h => meetGreatest _ _ _ h.1 h.2⟩

omit [Meets S] in
theorem same_below {a b : α} (same : ∀ x, S.le x a ↔ S.le x b) : a = b :=
  antisymmetry _ _ ((same a).1 (belowReflexive a)) ((same b).2 (belowReflexive b))

local infixl:60 " ⬝ " => belowTransitive (S := S) _ _ _

variable (S) in
/-- A lattice as equations, on which saturation does far better than on an order. The first law defines the order. -/
theorem equations : (∀ a b, S.le a b ↔ S.join a b = b) ∧ (∀ a b, S.join a b = S.join b a) ∧
    (∀ a b, S.meet a b = S.meet b a) ∧ (∀ a b c, S.join (S.join a b) c = S.join a (S.join b c)) ∧
    (∀ a b c, S.meet (S.meet a b) c = S.meet a (S.meet b c)) ∧ (∀ a b, S.join a (S.meet a b) = a) ∧
    ∀ a b, S.meet a (S.join a b) = a := by
  have same_above {a b : α} (same : ∀ x, S.le a x ↔ S.le b x) : a = b :=
    antisymmetry _ _ ((same b).2 (belowReflexive b)) ((same a).1 (belowReflexive a))
  refine ⟨fun a b => ⟨fun low => antisymmetry _ _ (joinLeast _ _ _ low (belowReflexive b)) (joinRight b a), (· ▸ joinLeft a b)⟩,
    joinCommutative S, meetCommutative S, fun _ _ _ => same_above (by simp only [join_below, and_assoc, implies_true]),
    fun _ _ _ => same_below (S := S) (by simp only [below_meet, and_assoc, implies_true]), fun a b => ?_, fun a b => ?_⟩
  · exact antisymmetry _ _ (joinLeast _ _ _ (belowReflexive a) (meetLeft a b)) (joinLeft a _)
  · exact antisymmetry _ _ (meetLeft a _) (meetGreatest _ _ _ (belowReflexive a) (joinLeft a b))

instance [Distributes S] : Law.Distributive S where
  holds x y z low high := meetGreatest _ _ _ (belowReflexive x) high ⬝
    (Distributes.meetJoin (S := S) x y z ▸ joinLeast _ _ _ (meetRight x y) low)

instance [Total S] : Law.Distributive S where
  holds x y z low high := (Total.total (S := S) z y).elim (fun h => high ⬝ joinLeast _ _ _ (belowReflexive y) h)
    fun h => meetGreatest _ _ _ (belowReflexive x) (high ⬝ joinLeast _ _ _ h (belowReflexive z)) ⬝ low

instance [Implication S] : Law.Distributive S where
  holds x y z low high := meetGreatest _ _ _ high (belowReflexive x) ⬝ (Implication.adjoint _ _ _).1
    (joinLeast _ _ _ ((Implication.adjoint _ _ _).2 (meetLeft y x))
      ((Implication.adjoint _ _ _).2 (Meets.meetCommutative S x z ▸ low)))

instance [Law.Distributive S] : Law.Modular S where
  holds x y _ _ := Law.Distributive.holds _ _ y
    (meetGreatest _ _ _ (meetRight _ _) (meetLeft _ _ ⬝ meetRight _ _) ⬝ joinRight _ _)
    (meetLeft _ _ ⬝ joinLeast _ _ _ (joinLeft x _ ⬝ joinLeft _ _) (joinRight _ _))

omit [Semilattice S] [Meets S] in
theorem Negation.swap [Negation S] {a b : α} : S.le a (S.compl b) ↔ S.le b (S.compl a) := by
  constructor <;> exact fun h => by simpa only [Negation.twice] using Negation.antitone _ _ h

instance [Least S] [Greatest S] [Negation S] : DeMorgan S :=
  have notJoin (a b) : S.meet (S.compl a) (S.compl b) = S.compl (S.join a b) :=
    same_below (S := S) fun x => by rw [below_meet, Negation.swap, Negation.swap (a := x), Negation.swap (a := x), join_below]
  { involution a := (Negation.twice a).symm
    notJoin
    notMeet a b := by rw [← Negation.twice (S := S) (S.join _ _), ← notJoin, Negation.twice, Negation.twice]
    notOne := antisymmetry _ _ (zeroLeast _)
      (by simpa only [Negation.twice] using Negation.antitone _ _ (oneGreatest (S := S) (S.compl S.zero)))
    meetCommutative := Meets.meetCommutative S }

instance [Least S] [Greatest S] [Negation S] : Complemented S :=
  have excludedMiddle (a) : S.one = S.join a (S.compl a) := antisymmetry _ _ (Negation.either _ _) (oneGreatest _)
  { excludedMiddle
    nonContradiction a := by
      rw [DeMorgan.notOne, excludedMiddle a, ← DeMorgan.notJoin, Negation.twice, Meets.meetCommutative] }

instance [Negation S] [Law.Modular S] : Law.Orthomodular S where
  holds x y below := meetGreatest _ _ _ (Negation.either x y) (belowReflexive y) ⬝
    (Meets.meetCommutative S (S.compl x) y ▸ Law.Modular.holds x (S.compl x) y below)

instance [ProductIsMeet S] : Law.Commutative S := ⟨by simp [ProductIsMeet.same, Meets.meetCommutative]⟩

instance [ProductIsMeet S] : Law.Associative S :=
  ⟨fun _ _ _ => same_below (S := S) <| by simp [ProductIsMeet.same, below_meet, and_assoc]⟩

instance [ProductIsMeet S] [Greatest S] : Law.Unit S :=
  ⟨fun _ => same_below (S := S) <| by simp [ProductIsMeet.same, below_meet, oneGreatest]⟩

instance [ProductIsMeet S] : Law.Idempotent S := ⟨by simp [ProductIsMeet.same, below_meet, belowReflexive]⟩
instance [ProductIsMeet S] [Implication S] : Law.Curry S := ⟨by simp [ProductIsMeet.same, Implication.adjoint]⟩
instance [ProductIsMeet S] [Implication S] : Law.Uncurry S := ⟨by simp [ProductIsMeet.same, Implication.adjoint]⟩

instance [ProductIsMeet S] [Implication S] : Law.Divisible S where
  holds x y := by
    rw [ProductIsMeet.same]
    exact meetGreatest _ _ _ (meetLeft x y) ((Implication.adjoint _ _ _).2 (meetLeft _ _ ⬝ meetRight x y))

instance [Law.Curry S] [Law.Uncurry S] : Law.Monotone S :=
  ⟨fun _ _ _ below => Law.Uncurry.holds _ _ _ (below ⬝ Law.Curry.holds _ _ _ (belowReflexive _))⟩

end Derived

def Signature.dual : Signature α := { S with le a b := S.le b a, meet := S.join, join := S.meet, zero := S.one, one := S.zero }

instance [Semilattice S] [Meets S] : Semilattice S.dual :=
  ⟨belowReflexive (S := S), fun _ _ _ p q => belowTransitive (S := S) _ _ _ q p,
    fun _ _ p q => antisymmetry (S := S) _ _ q p, meetLeft (S := S), fun _ _ => meetRight (S := S) _ _,
    fun _ _ _ => meetGreatest (S := S) _ _ _⟩

instance [Semilattice S] : Meets S.dual :=
  ⟨joinLeft (S := S), fun _ _ => joinRight (S := S) _ _, fun _ _ _ => joinLeast (S := S) _ _ _⟩

instance [Greatest S] : Least S.dual := ⟨oneGreatest (S := S)⟩
instance [Least S] : Greatest S.dual := ⟨zeroLeast (S := S)⟩
instance [Total S] : Total S.dual := ⟨fun a b => Total.total (S := S) b a⟩
instance [ProductIsJoin S] : ProductIsMeet S.dual := ⟨ProductIsJoin.same (S := S)⟩
instance [Law.Distributive S] : Law.Distributive S.dual := ⟨fun x y z p q => Law.Distributive.holds (S := S) y x z q p⟩

instance [Semilattice S] [Difference S] : Implication S.dual :=
  ⟨fun a b c => (Difference.adjoint (S := S) c b a).trans (by rw [joinCommutative]; rfl)⟩

instance [Semilattice S] [Meets S] [Law.Modular S] : Law.Modular S.dual where
  holds x y z below := by
    have law := Law.Modular.holds (S := S) z y x below
    rwa [meetCommutative, joinCommutative S z, joinCommutative S z, meetCommutative S y] at law

/-- The relation with a new element, to which only that element is related. -/
def raised (same : α → α → Prop) : Option α → Option α → Prop
  | some a, some b => same a b
  | none, none => True
  | _, _ => False

theorem raised_eq (same : α → α → Prop) (is : Eq = same) : Eq = raised same := by
  funext a b
  cases a <;> cases b <;> simp [raised, ← is]

/-- The structure with a new least element. On the old elements each operation computes to what it was. -/
def Signature.withZero : Signature (Option α) where
  le | none, _ => True | some _, none => False | some a, some b => S.le a b
  meet | some a, some b => some (S.meet a b) | _, _ => none
  join | none, b => b | some a, none => some a | some a, some b => some (S.join a b)
  zero := none
  one := some S.one
  compl := Option.map S.compl
  mul | some a, some b => some (S.mul a b) | _, _ => none
  imp | none, _ => some S.one | some _, none => none | some a, some b => some (S.imp a b)

local macro "by_cases_of_elements" : tactic =>
  `(tactic| (constructor <;> simp +contextual [Option.forall, Signature.withZero, belowReflexive]))

instance [laws : Semilattice S] : Semilattice S.withZero := by
  by_cases_of_elements <;> grind [laws.belowTransitive, laws.antisymmetry, laws.joinLeft, laws.joinRight, laws.joinLeast]

instance [laws : Meets S] : Meets S.withZero := by
  by_cases_of_elements <;> grind [laws.meetLeft, laws.meetRight, laws.meetGreatest]

instance : Least S.withZero := ⟨fun _ => trivial⟩
instance [Greatest S] : Greatest S.withZero := by by_cases_of_elements <;> exact oneGreatest
instance [Total S] : Total S.withZero := by by_cases_of_elements <;> exact Total.total
instance [ProductIsMeet S] : ProductIsMeet S.withZero := by by_cases_of_elements <;> exact ProductIsMeet.same
instance [Semilattice S] [Meets S] [Law.Distributive S] : Law.Distributive S.withZero where
  holds := by
    rintro (_ | x) (_ | y) (_ | z) <;> simp +contextual [Signature.withZero]
    exact Law.Distributive.holds x y z

instance [Semilattice S] [Meets S] [laws : Law.Modular S] : Law.Modular S.withZero := by
  by_cases_of_elements <;> grind [laws.holds, meetLeft]

instance [Greatest S] [Implication S] : Implication S.withZero := by
  by_cases_of_elements <;> simp [oneGreatest, Implication.adjoint]

end Ortho
