module
public section

/-! The lemmas by which the tactic restates the core's logic and its Booleans in the connectives of a certificate. -/
namespace Ortho.Reading

theorem implies (p q : Prop) : (p → q) ↔ ¬ p ∨ q := by grind
theorem same (p q : Prop) : p = q ↔ (p ↔ q) := eq_iff_iff

theorem byCases {α : Sort u} (p : α → Prop) (c : Prop) [Decidable c] (a b : α) :
    p (if c then a else b) = (c ∧ p a ∨ ¬ c ∧ p b) := by grind

theorem branch {α : Type u} (c : Bool) (a b : α) : cond c a b = if c = true then a else b := by grind

theorem vacuous {α : Sort u} (isEmpty : ¬ Nonempty α) (p : α → Prop) : (∀ x, p x) ↔ True :=
  iff_true_intro fun x => (isEmpty ⟨x⟩).elim

theorem nobody {α : Sort u} (isEmpty : ¬ Nonempty α) (p : α → Prop) : (∃ x, p x) ↔ False :=
  iff_false_intro fun ⟨x, _⟩ => isEmpty ⟨x⟩

variable (a b : Bool)

theorem isTrue : true = true ↔ True := by decide
theorem isFalse : false = true ↔ False := by decide
theorem negation : (!a) = true ↔ ¬ a = true := by decide +revert
theorem equal : a = b ↔ (a = true ↔ b = true) := by decide +revert
theorem below : a ≤ b ↔ ¬ a = true ∨ b = true := by decide +revert
theorem less : a < b ↔ ¬ a = true ∧ b = true := by decide +revert
theorem meet : min a b = true ↔ a = true ∧ b = true := by decide +revert
theorem join : max a b = true ↔ a = true ∨ b = true := by decide +revert

end Ortho.Reading
