module
@[expose] public section

/-! The lemmas that proofs by clauses cite, beside those of Lean's core. -/
namespace Ortho.Logic

/-- Gives a term its type, so that nothing but the kernel has to look into it. -/
theorem stated (p : Prop) (proof : p) : p := proof

section
variable (p q r s : Prop)

theorem neither (first : ¬ p) (second : ¬ q) : ¬ (p ∨ q) := (Or.elim · first second)
theorem notIff (same : p ↔ q) : ¬ p ↔ ¬ q := not_congr same
theorem negateLeft (same : p ↔ ¬ q) : ¬ p ↔ q := (not_congr same).trans Classical.not_not
theorem negateRight (same : ¬ p ↔ q) : p ↔ ¬ q := Classical.not_not.symm.trans (not_congr same)
theorem andIff (first : p ↔ q) (rest : r ↔ s) : p ∧ r ↔ q ∧ s := and_congr first rest
theorem orIff (first : p ↔ q) (rest : r ↔ s) : p ∨ r ↔ q ∨ s := or_congr first rest
theorem iffIff (first : p ↔ q) (rest : r ↔ s) : (p ↔ r) ↔ (q ↔ s) := iff_congr first rest
theorem norIff (first : ¬ p ↔ q) (rest : ¬ r ↔ s) : ¬ (p ∨ r) ↔ q ∧ s := not_or.trans (and_congr first rest)
theorem andIffEmpty : True ↔ True := .rfl
theorem orIffEmpty : False ↔ False := .rfl
theorem norIffEmpty : ¬ False ↔ True := not_false_iff

end

variable {α : Type u} (p q : α → Prop)

theorem mirror (a b : α) : a = b ↔ b = a := eq_comm
theorem forallIff (same : ∀ x, p x ↔ q x) : (∀ x, p x) ↔ ∀ x, q x := forall_congr' same
theorem existsIff (same : ∀ x, p x ↔ q x) : (∃ x, p x) ↔ ∃ x, q x := exists_congr same
theorem nowhereIff (same : ∀ x, ¬ p x ↔ q x) : ¬ (∃ x, p x) ↔ ∀ x, q x := not_exists.trans (forall_congr' same)
theorem exception (fails : ¬ ∀ x, p x) : ∃ x, ¬ p x := Classical.not_forall.mp fails

/-- A witness, if there is one. -/
noncomputable def pick (any : α) : α := @Classical.epsilon α ⟨any⟩ p

theorem picked (any : α) (exists_ : ∃ x, p x) : p (pick p any) := Classical.epsilon_spec exists_

end Ortho.Logic
