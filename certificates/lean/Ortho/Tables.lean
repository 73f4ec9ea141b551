module
public import Ortho.Signature
@[expose] public section

/-!
Finite structures in which the kernel evaluates quickly.

A table is one number, with 16 bits for each entry. The kernel computes with such numbers natively.
-/
namespace Ortho

/-- The numbers below `size`, in any universe. -/
structure Element (size : Nat) : Type u where
  number : Nat
  small : number < size

namespace Element

theorem same {size} : ∀ {a b : Element.{u} size}, a.number = b.number → a = b
  | ⟨_, _⟩, ⟨_, _⟩, rfl => rfl

def numbered (size : Nat) [NeZero size] (number : Nat) : Element.{u} size :=
  ⟨Nat.mod number size, Nat.mod_lt _ (Nat.pos_of_neZero size)⟩

instance {size} [NeZero size] : Nonempty (Element.{u} size) := ⟨numbered size 0⟩

/-- The position in a table, with one more argument. -/
def after {size} (cell : Nat) (argument : Element.{u} size) : Nat := Nat.add (Nat.mul cell size) argument.number

def entry (table cell : Nat) : Nat := Nat.mod (Nat.shiftRight table (Nat.mul 16 cell)) 65536

def operation (size : Nat) [NeZero size] (table cell : Nat) : Element.{u} size := numbered size (entry table cell)

abbrev relation (_size table cell : Nat) : Prop := Nat.beq (entry table cell) 1 = true

instance {size} : DecidableEq (Element.{u} size) := fun a b =>
  decidable_of_iff (Nat.beq a.number b.number = true)
    ⟨fun equal => same (Nat.eq_of_beq_eq_true equal), fun equal => equal ▸ Nat.beq_refl _⟩

/-- Whether the test holds below `count`. The kernel unfolds a recursor faster than a recursive definition. -/
noncomputable def all (test : Nat → Bool) (count : Nat) : Bool :=
  Nat.rec true (fun last others => Bool.rec false others (test last)) count

theorem all_iff (test : Nat → Bool) (count : Nat) : all test count = true ↔ ∀ number < count, test number = true := by
  induction count with
  | zero => exact ⟨fun _ => nofun, fun _ => rfl⟩
  | succ last others =>
    rw [Nat.forall_lt_succ_right, ← others]
    change Bool.rec false (all test last) (test last) = true ↔ _
    cases test last <;> simp

noncomputable instance (priority := high) {size} [NeZero size] (p : Element.{u} size → Prop) [DecidablePred p] :
    Decidable (∀ x, p x) :=
  decidable_of_iff (all (fun number => p (numbered size number)) size = true) <| by
    simp only [all_iff, decide_eq_true_eq]
    exact ⟨fun each x => same (a := numbered size x.number) (Nat.mod_eq_of_lt x.small) ▸ each _ x.small,
      fun each _ _ => each _⟩

noncomputable instance (priority := high) {size} [NeZero size] (p : Element.{u} size → Prop) [DecidablePred p] :
    Decidable (∃ x, p x) :=
  decidable_of_iff (¬ ∀ x, ¬ p x) Classical.not_forall_not

end Element

open Element in
def Signature.ofTables (size : Nat) [NeZero size] (least greatest meet join compl mul imp : Nat) :
    Signature (Element.{0} size) :=
  let binary (table : Nat) (a b : Element size) := operation size table (after a.number b)
  { le a b := binary join a b = b, meet := binary meet, join := binary join, zero := numbered size least,
    one := numbered size greatest, compl a := operation size compl a.number, mul := binary mul, imp := binary imp }

instance {size least greatest meet join compl mul imp a b} [NeZero size] :
    Decidable ((Signature.ofTables size least greatest meet join compl mul imp).le a b) :=
  inferInstanceAs (Decidable (Element.operation size join (Element.after a.number b) = b))

end Ortho
