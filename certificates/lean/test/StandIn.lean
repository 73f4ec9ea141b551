module
@[expose] public section

/-!
The part of Mathlib's order hierarchy that the tests need, under Mathlib's names, signatures and instance paths.

No package registry has Mathlib, so the tests cannot install it. `Mathlib.lean`, beside this file, runs on the real one.
-/
universe u v
variable {α : Type u}

class Top (α : Type u) where top : α
class Bot (α : Type u) where bot : α
class Compl (α : Type u) where compl : α → α
class HImp (α : Type u) where himp : α → α → α
class HNot (α : Type u) where hnot : α → α
export Compl (compl)

notation "⊤" => Top.top
notation "⊥" => Bot.bot
infixl:68 " ⊔ " => Max.max
infixl:69 " ⊓ " => Min.min
infixr:60 " ⇨ " => HImp.himp
prefix:72 "￢" => HNot.hnot
postfix:1024 "ᶜ" => Compl.compl

instance (priority := 100) top_nonempty [Top α] : Nonempty α := ⟨⊤⟩
instance (priority := 100) bot_nonempty [Bot α] : Nonempty α := ⟨⊥⟩

class Preorder (α : Type u) extends LE α, LT α where
  protected le_refl : ∀ a : α, a ≤ a
  protected le_trans : ∀ a b c : α, a ≤ b → b ≤ c → a ≤ c
  lt := fun a b => a ≤ b ∧ ¬ b ≤ a
  protected lt_iff_le_not_ge : ∀ a b : α, a < b ↔ a ≤ b ∧ ¬ b ≤ a := by intros; rfl

class PartialOrder (α : Type u) extends Preorder α where
  protected le_antisymm : ∀ a b : α, a ≤ b → b ≤ a → a = b

class LinearOrder (α : Type u) extends PartialOrder α, Min α, Max α, Ord α where
  protected le_total (a b : α) : a ≤ b ∨ b ≤ a
  toDecidableLE : DecidableLE α
  toDecidableEq : DecidableEq α
  toDecidableLT : DecidableLT α
  protected min_def : ∀ a b : α, min a b = if a ≤ b then a else b
  protected max_def : ∀ a b : α, max a b = if a ≤ b then b else a
  compare_eq_compareOfLessAndEq : ∀ a b : α, compare a b = compareOfLessAndEq a b

attribute [instance_reducible, instance 900] LinearOrder.toDecidableLE LinearOrder.toDecidableEq LinearOrder.toDecidableLT

theorem le_refl [Preorder α] : ∀ a : α, a ≤ a := Preorder.le_refl
theorem le_rfl [Preorder α] {a : α} : a ≤ a := le_refl a
theorem le_trans [Preorder α] {a b c : α} : a ≤ b → b ≤ c → a ≤ c := Preorder.le_trans _ _ _
theorem le_of_eq [Preorder α] {a b : α} (same : a = b) : a ≤ b := same ▸ le_rfl
theorem ge_of_eq [Preorder α] {a b : α} (same : a = b) : b ≤ a := same ▸ le_rfl
theorem lt_iff_le_not_ge [Preorder α] {a b : α} : a < b ↔ a ≤ b ∧ ¬ b ≤ a := Preorder.lt_iff_le_not_ge _ _
theorem le_antisymm [PartialOrder α] {a b : α} : a ≤ b → b ≤ a → a = b := PartialOrder.le_antisymm _ _
theorem le_total [LinearOrder α] : ∀ a b : α, a ≤ b ∨ b ≤ a := LinearOrder.le_total

def Monotone {β : Type v} [Preorder α] [Preorder β] (f : α → β) : Prop := ∀ ⦃a b⦄, a ≤ b → f a ≤ f b
def Antitone {β : Type v} [Preorder α] [Preorder β] (f : α → β) : Prop := ∀ ⦃a b⦄, a ≤ b → f b ≤ f a

class SemilatticeSup (α : Type u) extends PartialOrder α where
  sup : α → α → α
  protected le_sup_left : ∀ a b : α, a ≤ sup a b
  protected le_sup_right : ∀ a b : α, b ≤ sup a b
  protected sup_le : ∀ a b c : α, a ≤ c → b ≤ c → sup a b ≤ c

class SemilatticeInf (α : Type u) extends PartialOrder α where
  inf : α → α → α
  protected inf_le_left : ∀ a b : α, inf a b ≤ a
  protected inf_le_right : ∀ a b : α, inf a b ≤ b
  protected le_inf : ∀ a b c : α, a ≤ b → a ≤ c → a ≤ inf b c

instance SemilatticeSup.toMax [SemilatticeSup α] : Max α := ⟨fun a b => SemilatticeSup.sup a b⟩
instance SemilatticeInf.toMin [SemilatticeInf α] : Min α := ⟨fun a b => SemilatticeInf.inf a b⟩

section
variable [SemilatticeSup α] {a b c : α}
theorem le_sup_left : a ≤ a ⊔ b := SemilatticeSup.le_sup_left a b
theorem le_sup_right : b ≤ a ⊔ b := SemilatticeSup.le_sup_right a b
theorem sup_le : a ≤ c → b ≤ c → a ⊔ b ≤ c := SemilatticeSup.sup_le a b c
theorem sup_le_iff : a ⊔ b ≤ c ↔ a ≤ c ∧ b ≤ c :=
  ⟨fun h => ⟨le_trans le_sup_left h, le_trans le_sup_right h⟩, fun h => sup_le h.1 h.2⟩
theorem sup_comm (a b : α) : a ⊔ b = b ⊔ a := by apply le_antisymm <;> exact sup_le le_sup_right le_sup_left
end

section
variable [SemilatticeInf α] {a b c : α}
theorem inf_le_left : a ⊓ b ≤ a := SemilatticeInf.inf_le_left a b
theorem inf_le_right : a ⊓ b ≤ b := SemilatticeInf.inf_le_right a b
theorem le_inf : a ≤ b → a ≤ c → a ≤ b ⊓ c := SemilatticeInf.le_inf a b c
theorem le_inf_iff : a ≤ b ⊓ c ↔ a ≤ b ∧ a ≤ c :=
  ⟨fun h => ⟨le_trans h inf_le_left, le_trans h inf_le_right⟩, fun h => le_inf h.1 h.2⟩
theorem inf_comm (a b : α) : a ⊓ b = b ⊓ a := by apply le_antisymm <;> exact le_inf inf_le_right inf_le_left
end

class Lattice (α : Type u) extends SemilatticeSup α, SemilatticeInf α

class DistribLattice (α : Type u) extends Lattice α where
  protected le_sup_inf : ∀ x y z : α, (x ⊔ y) ⊓ (x ⊔ z) ≤ x ⊔ y ⊓ z

class IsModularLattice (α : Type u) [Lattice α] : Prop where
  sup_inf_le_assoc_of_le : ∀ {x : α} (y : α) {z : α}, x ≤ z → (x ⊔ y) ⊓ z ≤ x ⊔ y ⊓ z

theorem le_sup_inf [DistribLattice α] {x y z : α} : (x ⊔ y) ⊓ (x ⊔ z) ≤ x ⊔ y ⊓ z := DistribLattice.le_sup_inf x y z

theorem le_of_inf_le_of_le_sup [DistribLattice α] {a b c : α} (low : a ⊓ c ≤ b) (high : a ≤ b ⊔ c) : a ≤ b :=
  le_trans (le_inf le_sup_right high) (le_trans le_sup_inf (sup_le le_rfl low))

theorem inf_sup_left [DistribLattice α] (a b c : α) : a ⊓ (b ⊔ c) = a ⊓ b ⊔ a ⊓ c := by
  refine le_antisymm ?_ (sup_le (le_inf inf_le_left (le_trans inf_le_right le_sup_left))
    (le_inf inf_le_left (le_trans inf_le_right le_sup_right)))
  have under {x y : α} (low : x ≤ a) : x ⊓ y ≤ a ⊓ y := le_inf (le_trans inf_le_left low) inf_le_right
  refine le_of_inf_le_of_le_sup (le_trans (under inf_le_left) le_sup_right) (le_of_inf_le_of_le_sup (c := b) ?_ ?_)
  · exact le_trans (under inf_le_left) (le_trans le_sup_left le_sup_left)
  · exact le_trans inf_le_right (sup_le le_sup_right (le_trans le_sup_right le_sup_left))

@[instance_reducible] def DistribLattice.ofInfSupLe [Lattice α] (law : ∀ a b c : α, a ⊓ (b ⊔ c) ≤ a ⊓ b ⊔ a ⊓ c) :
    DistribLattice α where
  le_sup_inf _ _ _ := le_trans (law _ _ _) <| sup_le (le_trans inf_le_right le_sup_left) <|
    le_trans (le_of_eq (inf_comm _ _)) <| le_trans (law _ _ _) <|
      sup_le (le_trans inf_le_right le_sup_left) (le_trans (le_of_eq (inf_comm _ _)) le_sup_right)

instance (priority := 100) [DistribLattice α] : IsModularLattice α :=
  ⟨fun _ _ _ => le_trans (le_inf inf_le_left (le_trans inf_le_right le_sup_right)) le_sup_inf⟩

instance (priority := 100) LinearOrder.toLattice [LinearOrder α] : Lattice α where
  sup := max
  inf := min
  le_sup_left a b := by grind [LinearOrder.max_def, le_refl]
  le_sup_right a b := by grind [LinearOrder.max_def, le_refl, le_total a b]
  sup_le := by grind [LinearOrder.max_def]
  inf_le_left a b := by grind [LinearOrder.min_def, le_refl, le_total a b]
  inf_le_right a b := by grind [LinearOrder.min_def, le_refl]
  le_inf := by grind [LinearOrder.min_def]

instance (priority := 100) [LinearOrder α] : DistribLattice α where
  le_sup_inf _ y z := (le_total y z).elim
    (fun h => le_trans inf_le_left (sup_le le_sup_left (le_trans (le_inf le_rfl h) le_sup_right)))
    fun h => le_trans inf_le_right (sup_le le_sup_left (le_trans (le_inf h le_rfl) le_sup_right))

class OrderTop (α : Type u) [LE α] extends Top α where
  le_top : ∀ a : α, a ≤ ⊤
class OrderBot (α : Type u) [LE α] extends Bot α where
  bot_le : ∀ a : α, ⊥ ≤ a
class BoundedOrder (α : Type u) [LE α] extends OrderTop α, OrderBot α

theorem le_top [LE α] [OrderTop α] {a : α} : a ≤ ⊤ := OrderTop.le_top a
theorem bot_le [LE α] [OrderBot α] {a : α} : ⊥ ≤ a := OrderBot.bot_le a

def Disjoint [PartialOrder α] [OrderBot α] (a b : α) : Prop := ∀ ⦃x⦄, x ≤ a → x ≤ b → x ≤ ⊥
def Codisjoint [PartialOrder α] [OrderTop α] (a b : α) : Prop := ∀ ⦃x⦄, a ≤ x → b ≤ x → ⊤ ≤ x

structure IsCompl [PartialOrder α] [BoundedOrder α] (x y : α) : Prop where
  protected disjoint : Disjoint x y
  protected codisjoint : Codisjoint x y

theorem disjoint_iff [SemilatticeInf α] [OrderBot α] {a b : α} : Disjoint a b ↔ a ⊓ b = ⊥ :=
  ⟨fun h => le_antisymm (h inf_le_left inf_le_right) bot_le, fun h _ p q => h ▸ le_inf p q⟩
theorem codisjoint_iff [SemilatticeSup α] [OrderTop α] {a b : α} : Codisjoint a b ↔ a ⊔ b = ⊤ :=
  ⟨fun h => le_antisymm le_top (h le_sup_left le_sup_right), fun h _ p q => h ▸ sup_le p q⟩
theorem isCompl_iff [PartialOrder α] [BoundedOrder α] {a b : α} : IsCompl a b ↔ Disjoint a b ∧ Codisjoint a b :=
  ⟨fun h => ⟨h.1, h.2⟩, fun h => ⟨h.1, h.2⟩⟩

class GeneralizedHeytingAlgebra (α : Type u) extends Lattice α, OrderTop α, HImp α where
  le_himp_iff (a b c : α) : a ≤ b ⇨ c ↔ a ⊓ b ≤ c
class GeneralizedCoheytingAlgebra (α : Type u) extends Lattice α, OrderBot α, SDiff α where
  sdiff_le_iff (a b c : α) : a \ b ≤ c ↔ a ≤ b ⊔ c
class HeytingAlgebra (α : Type u) extends GeneralizedHeytingAlgebra α, OrderBot α, Compl α where
  himp_bot (a : α) : a ⇨ ⊥ = aᶜ
class CoheytingAlgebra (α : Type u) extends GeneralizedCoheytingAlgebra α, OrderTop α, HNot α where
  top_sdiff (a : α) : ⊤ \ a = ￢a
class BiheytingAlgebra (α : Type u) extends HeytingAlgebra α, CoheytingAlgebra α

instance (priority := 100) HeytingAlgebra.toBoundedOrder [HeytingAlgebra α] : BoundedOrder α where
instance (priority := 100) CoheytingAlgebra.toBoundedOrder [CoheytingAlgebra α] : BoundedOrder α where

theorem le_himp_iff [GeneralizedHeytingAlgebra α] {a b c : α} : a ≤ b ⇨ c ↔ a ⊓ b ≤ c :=
  GeneralizedHeytingAlgebra.le_himp_iff _ _ _
theorem sdiff_le_iff [GeneralizedCoheytingAlgebra α] {a b c : α} : a \ b ≤ c ↔ a ≤ b ⊔ c :=
  GeneralizedCoheytingAlgebra.sdiff_le_iff _ _ _
theorem sdiff_le_iff' [GeneralizedCoheytingAlgebra α] {a b c : α} : a \ b ≤ c ↔ a ≤ c ⊔ b := by rw [sdiff_le_iff, sup_comm]

instance (priority := 100) GeneralizedHeytingAlgebra.toDistribLattice [GeneralizedHeytingAlgebra α] : DistribLattice α :=
  .ofInfSupLe fun a b c => by
    simp only [inf_comm a]
    exact (le_himp_iff ..).1 (sup_le ((le_himp_iff ..).2 le_sup_left) ((le_himp_iff ..).2 le_sup_right))

instance (priority := 100) GeneralizedCoheytingAlgebra.toDistribLattice [GeneralizedCoheytingAlgebra α] : DistribLattice α where
  le_sup_inf _ _ _ := (sdiff_le_iff ..).1 (le_inf ((sdiff_le_iff ..).2 inf_le_left) ((sdiff_le_iff ..).2 inf_le_right))

class GeneralizedBooleanAlgebra (α : Type u) extends DistribLattice α, SDiff α, Bot α where
  sup_inf_sdiff : ∀ a b : α, a ⊓ b ⊔ a \ b = a
  inf_inf_sdiff : ∀ a b : α, a ⊓ b ⊓ a \ b = ⊥

class BooleanAlgebra (α : Type u) extends DistribLattice α, Compl α, SDiff α, HImp α, Top α, Bot α where
  inf_compl_le_bot : ∀ x : α, x ⊓ xᶜ ≤ ⊥
  top_le_sup_compl : ∀ x : α, ⊤ ≤ x ⊔ xᶜ
  le_top : ∀ a : α, a ≤ ⊤
  bot_le : ∀ a : α, ⊥ ≤ a
  sdiff := fun x y => x ⊓ yᶜ
  himp := fun x y => y ⊔ xᶜ
  sdiff_eq : ∀ x y : α, x \ y = x ⊓ yᶜ := by intros; rfl
  himp_eq : ∀ x y : α, x ⇨ y = y ⊔ xᶜ := by intros; rfl

section
open GeneralizedBooleanAlgebra
variable [GeneralizedBooleanAlgebra α]

instance (priority := 100) GeneralizedBooleanAlgebra.toOrderBot : OrderBot α where
  bot_le a := inf_inf_sdiff a a ▸ le_trans inf_le_left inf_le_left

instance (priority := 100) GeneralizedBooleanAlgebra.toGeneralizedCoheytingAlgebra : GeneralizedCoheytingAlgebra α where
  sdiff_le_iff a b c := by
    have part : a \ b ≤ a := le_trans le_sup_right (le_of_eq (sup_inf_sdiff a b))
    refine ⟨fun h => le_trans (ge_of_eq (sup_inf_sdiff a b)) ?_, fun h => le_of_inf_le_of_le_sup (c := b) ?_ ?_⟩
    · exact sup_le (le_trans inf_le_right le_sup_left) (le_trans h le_sup_right)
    · exact le_trans (le_inf (le_inf (le_trans inf_le_left part) inf_le_right) inf_le_left) (inf_inf_sdiff a b ▸ bot_le)
    · exact le_trans part (sup_comm b c ▸ h)
end

section
variable [BooleanAlgebra α] {a b : α}

instance (priority := 100) BooleanAlgebra.toBoundedOrder : BoundedOrder α where
  le_top := BooleanAlgebra.le_top
  bot_le := BooleanAlgebra.bot_le

theorem inf_compl_eq_bot : a ⊓ aᶜ = ⊥ := le_antisymm (BooleanAlgebra.inf_compl_le_bot a) bot_le
theorem sup_compl_eq_top : a ⊔ aᶜ = ⊤ := le_antisymm le_top (BooleanAlgebra.top_le_sup_compl a)

theorem le_compl_iff_inf_le : a ≤ bᶜ ↔ a ⊓ b ≤ ⊥ :=
  ⟨fun h => le_trans (le_inf inf_le_right (le_trans inf_le_left h)) (le_of_eq inf_compl_eq_bot),
    fun h => le_of_inf_le_of_le_sup (le_trans h bot_le) (by rw [sup_comm, sup_compl_eq_top]; exact le_top)⟩

theorem compl_compl (a : α) : aᶜᶜ = a :=
  le_antisymm (le_of_inf_le_of_le_sup (c := aᶜ) (le_trans (le_compl_iff_inf_le.1 le_rfl) bot_le) (sup_compl_eq_top (a := a) ▸ le_top))
    (le_compl_iff_inf_le.2 (le_of_eq inf_compl_eq_bot))

instance (priority := 100) BooleanAlgebra.toGeneralizedBooleanAlgebra : GeneralizedBooleanAlgebra α where
  sup_inf_sdiff a b := by
    rw [sdiff_eq, ← inf_sup_left, sup_compl_eq_top]
    exact le_antisymm inf_le_left (le_inf le_rfl (le_top _))
  inf_inf_sdiff a b := le_antisymm (by
    rw [sdiff_eq, ← inf_compl_eq_bot (a := b)]
    exact le_inf (le_trans inf_le_left inf_le_right) (le_trans inf_le_right inf_le_right)) (bot_le _)

instance (priority := 100) BooleanAlgebra.toBiheytingAlgebra : BiheytingAlgebra α where
  hnot := compl
  sdiff_le_iff _ _ _ := sdiff_le_iff
  le_himp_iff a b c := by
    rw [himp_eq]
    refine ⟨fun h => le_of_inf_le_of_le_sup (c := bᶜ) ?_ (le_trans inf_le_left h), fun h => le_of_inf_le_of_le_sup (le_trans h le_sup_left) ?_⟩
    · exact le_trans (le_inf (le_trans inf_le_left inf_le_right) inf_le_right) (inf_compl_eq_bot (a := b) ▸ bot_le _)
    · exact le_trans (le_top _) (le_trans (top_le_sup_compl b) (sup_le le_sup_right (le_trans le_sup_right le_sup_left)))
  himp_bot a := himp_eq a ⊥ ▸ le_antisymm (sup_le (bot_le _) le_rfl) le_sup_right
  top_sdiff a := sdiff_eq ⊤ a ▸ le_antisymm inf_le_right (le_inf (le_top _) le_rfl)
end

theorem compl_le_compl [HeytingAlgebra α] {a b : α} (h : a ≤ b) : bᶜ ≤ aᶜ := by
  rw [← HeytingAlgebra.himp_bot, ← HeytingAlgebra.himp_bot, le_himp_iff]
  exact le_trans (le_inf inf_le_left (le_trans inf_le_right h)) (le_himp_iff.1 le_rfl)

theorem inf_assoc [SemilatticeInf α] (a b c : α) : a ⊓ b ⊓ c = a ⊓ (b ⊓ c) :=
  have same (x : α) : x ≤ a ⊓ b ⊓ c ↔ x ≤ a ⊓ (b ⊓ c) := by simp only [le_inf_iff, and_assoc]
  le_antisymm ((same _).1 le_rfl) ((same _).2 le_rfl)
theorem inf_top_eq [SemilatticeInf α] [OrderTop α] (a : α) : a ⊓ ⊤ = a := le_antisymm inf_le_left (le_inf le_rfl le_top)

def symmDiff [Max α] [SDiff α] (a b : α) : α := a \ b ⊔ b \ a
def bihimp [Min α] [HImp α] (a b : α) : α := (b ⇨ a) ⊓ (a ⇨ b)

namespace symmDiff
scoped infixl:100 " ∆ " => symmDiff
scoped infixl:100 " ⇔ " => bihimp
end symmDiff

def Set (α : Type u) := α → Prop

namespace Set
instance : Membership α (Set α) := ⟨fun s a => s a⟩
instance : LE (Set α) := ⟨fun s t => ∀ ⦃a⦄, a ∈ s → a ∈ t⟩
instance : HasSubset (Set α) := ⟨(· ≤ ·)⟩
instance : EmptyCollection (Set α) := ⟨fun _ => False⟩
def univ : Set α := fun _ => True
protected def union (s t : Set α) : Set α := fun a => a ∈ s ∨ a ∈ t
protected def inter (s t : Set α) : Set α := fun a => a ∈ s ∧ a ∈ t
instance : Union (Set α) := ⟨Set.union⟩
instance : Inter (Set α) := ⟨Set.inter⟩

theorem ext_iff {s t : Set α} : s = t ↔ ∀ a, a ∈ s ↔ a ∈ t := ⟨fun h _ => h ▸ .rfl, fun h => funext fun a => propext (h a)⟩

instance : BooleanAlgebra (Set α) where
  le_refl _ _ := id
  le_trans _ _ _ p q _ h := q (p h)
  le_antisymm _ _ p q := ext_iff.2 fun _ => ⟨(p ·), (q ·)⟩
  sup := (· ∪ ·)
  inf := (· ∩ ·)
  le_sup_left _ _ _ := .inl
  le_sup_right _ _ _ := .inr
  sup_le _ _ _ p q _ h := h.elim (p ·) (q ·)
  inf_le_left _ _ _ := And.left
  inf_le_right _ _ _ := And.right
  le_inf _ _ _ p q _ h := ⟨p h, q h⟩
  le_sup_inf _ _ _ _ := or_and_left.2
  compl s a := ¬ a ∈ s
  top := univ
  bot := ∅
  inf_compl_le_bot _ _ h := h.2 h.1
  top_le_sup_compl _ _ _ := Classical.em _
  le_top _ _ _ := trivial
  bot_le _ _ := False.elim

instance : HasSSubset (Set α) := ⟨(· < ·)⟩
theorem ssubset_def {s t : Set α} : (s ⊂ t) = (s ⊆ t ∧ ¬ t ⊆ s) := rfl
theorem subset_def {s t : Set α} : (s ⊆ t) = ∀ x, x ∈ s → x ∈ t := rfl
theorem mem_union (x : α) (s t : Set α) : x ∈ s ∪ t ↔ x ∈ s ∨ x ∈ t := .rfl
theorem mem_inter_iff (x : α) (s t : Set α) : x ∈ s ∩ t ↔ x ∈ s ∧ x ∈ t := .rfl
theorem mem_compl_iff (s : Set α) (x : α) : x ∈ sᶜ ↔ x ∉ s := .rfl
theorem mem_univ (x : α) : x ∈ (univ : Set α) := trivial
theorem mem_diff {s t : Set α} (x : α) : x ∈ s \ t ↔ x ∈ s ∧ x ∉ t := .rfl
theorem mem_empty_iff_false (x : α) : x ∈ (∅ : Set α) ↔ False := .rfl
end Set

/-- Mathlib builds it from lists. What counts here is that it has no top, and that its lattice is spelt with `∪` and `∩`. -/
structure Finset (α : Type u) where
  set : Set α
  finite : ∃ all : List α, ∀ a ∈ set, a ∈ all

namespace Finset
def part (s : Finset α) (t : Set α) (below : t ≤ s.set) : Finset α := ⟨t, s.finite.imp fun _ all a h => all a (below h)⟩
theorem same : ∀ {s t : Finset α}, s.set = t.set → s = t | ⟨_, _⟩, ⟨_, _⟩, rfl => rfl

instance : HasSubset (Finset α) := ⟨fun s t => s.set ≤ t.set⟩
instance : EmptyCollection (Finset α) := ⟨∅, [], nofun⟩
instance [DecidableEq α] : Inter (Finset α) := ⟨fun s t => s.part (s.set ⊓ t.set) inf_le_left⟩
instance [DecidableEq α] : SDiff (Finset α) := ⟨fun s t => s.part (s.set \ t.set) fun _ => And.left⟩
instance [DecidableEq α] : Union (Finset α) := ⟨fun s t => ⟨s.set ⊔ t.set,
  have ⟨⟨k, p⟩, l, q⟩ := And.intro s.finite t.finite
  ⟨k ++ l, fun a h => List.mem_append.2 (h.imp (p a) (q a))⟩⟩⟩

instance : PartialOrder (Finset α) where
  le := (· ⊆ ·)
  le_refl s := le_refl s.set
  le_trans s _ _ := le_trans (a := s.set)
  le_antisymm _ _ p q := same (le_antisymm p q)

instance [DecidableEq α] : GeneralizedBooleanAlgebra (Finset α) where
  sup := (· ∪ ·)
  inf := (· ∩ ·)
  bot := ∅
  le_sup_left s _ := le_sup_left (a := s.set)
  le_sup_right s _ := le_sup_right (a := s.set)
  sup_le s _ _ := sup_le (a := s.set)
  inf_le_left s _ := inf_le_left (a := s.set)
  inf_le_right s _ := inf_le_right (a := s.set)
  le_inf s _ _ := le_inf (a := s.set)
  le_sup_inf s _ _ := le_sup_inf (x := s.set)
  sup_inf_sdiff s t := same (GeneralizedBooleanAlgebra.sup_inf_sdiff s.set t.set)
  inf_inf_sdiff s t := same (GeneralizedBooleanAlgebra.inf_inf_sdiff s.set t.set)
end Finset

class AddSemigroup (G : Type u) extends Add G where
  protected add_assoc : ∀ a b c : G, a + b + c = a + (b + c)

class AddMonoid (G : Type u) extends AddSemigroup G, Zero G where
  protected zero_add : ∀ a : G, 0 + a = a
  protected add_zero : ∀ a : G, a + 0 = a
  protected nsmul : Nat → G → G
  protected nsmul_zero : ∀ x, nsmul 0 x = 0
  protected nsmul_succ : ∀ n x, nsmul (n + 1) x = nsmul n x + x

class SubNegMonoid (G : Type u) extends AddMonoid G, Neg G, Sub G where
  protected sub_eq_add_neg : ∀ a b : G, a - b = a + -b

class AddGroup (G : Type u) extends SubNegMonoid G where
  protected neg_add_cancel : ∀ a : G, -a + a = 0

class AddCommGroup (G : Type u) extends AddGroup G where
  protected add_comm : ∀ a b : G, a + b = b + a

def Covariant (M : Type u) (N : Type v) (μ : M → N → N) (r : N → N → Prop) : Prop :=
  ∀ (m) {n₁ n₂}, r n₁ n₂ → r (μ m n₁) (μ m n₂)

class CovariantClass (M : Type u) (N : Type v) (μ : M → N → N) (r : N → N → Prop) : Prop where
  protected elim : Covariant M N μ r

abbrev AddLeftMono (M : Type u) [Add M] [LE M] : Prop := CovariantClass M M (· + ·) (· ≤ ·)

theorem sub_eq_add_neg [SubNegMonoid α] (a b : α) : a - b = a + -b := SubNegMonoid.sub_eq_add_neg a b
def abs [Lattice α] [AddGroup α] (a : α) : α := a ⊔ -a

section
variable [Lattice α] [AddCommGroup α] [AddLeftMono α]

theorem add_le_iff {a b c : α} : c + a ≤ b ↔ a ≤ -c + b := by
  have shift (c : α) {a b : α} (h : a ≤ b) : c + a ≤ c + b := CovariantClass.elim (μ := (· + ·)) (r := (· ≤ ·)) c h
  constructor <;> intro h
  · simpa only [← AddSemigroup.add_assoc, AddGroup.neg_add_cancel, AddMonoid.zero_add] using shift (-c) h
  · simpa only [← AddSemigroup.add_assoc, AddCommGroup.add_comm c (-c), AddGroup.neg_add_cancel, AddMonoid.zero_add] using shift c h

theorem add_sup (a b c : α) : c + (a ⊔ b) = (c + a) ⊔ (c + b) :=
  have same (x : α) : c + (a ⊔ b) ≤ x ↔ (c + a) ⊔ (c + b) ≤ x := by simp only [sup_le_iff, add_le_iff]
  le_antisymm ((same _).2 le_rfl) ((same _).1 le_rfl)

omit [Lattice α] [AddLeftMono α] in
theorem neg_neg (a : α) : - -a = a := by
  rw [← AddMonoid.add_zero (- -a), ← AddGroup.neg_add_cancel a, ← AddSemigroup.add_assoc, AddGroup.neg_add_cancel, AddMonoid.zero_add]

theorem add_inf (a b c : α) : c + a ⊓ b = (c + a) ⊓ (c + b) :=
  have shift (x y : α) : x ≤ c + y ↔ -c + x ≤ y := by rw [add_le_iff, neg_neg]
  have same (x : α) : x ≤ c + a ⊓ b ↔ x ≤ (c + a) ⊓ (c + b) := by simp only [le_inf_iff, shift]
  le_antisymm ((same _).1 le_rfl) ((same _).2 le_rfl)

theorem neg_sup (a b : α) : -(a ⊔ b) = -a ⊓ -b :=
  have swap (x y : α) : x ≤ -y ↔ y ≤ -x := by
    rw [← AddMonoid.add_zero (-y), ← AddMonoid.add_zero (-x), ← add_le_iff, ← add_le_iff, AddCommGroup.add_comm]
  have same (x : α) : x ≤ -(a ⊔ b) ↔ x ≤ -a ⊓ -b := by simp only [le_inf_iff, swap x, sup_le_iff]
  le_antisymm ((same _).1 le_rfl) ((same _).2 le_rfl)

theorem neg_inf (a b : α) : -(a ⊓ b) = -a ⊔ -b := by rw [← neg_neg (-a ⊔ -b), neg_sup, neg_neg, neg_neg]
end
