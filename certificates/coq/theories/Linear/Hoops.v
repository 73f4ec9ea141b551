Require Import Setoid Morphisms Ortho.Structures.
Import OrthoNotations.

(** What the completeness theorem needs of the product and its residuum. *)
Inductive Operator := Meet | Join | Product | Residuum.

Definition operation {A} {S : Signature A} {E : Residuation A} (o : Operator) : A -> A -> A :=
  match o with Meet => meet | Join => join | Product => product | Residuum => residuum end.

Section Hoops.
  Context {A : Type} {S : Signature A} {E : Residuation A} {T : Bl A}.
  Implicit Types a b c : A.

  #[export] Instance below_order : PreOrder (@below A S).
  Proof. split; [exact below_reflexive | exact below_transitive]. Qed.

  Lemma adjoint a b c : a ≤ b ⇒ c <-> a ⊗ b ≤ c. Proof. split; [apply (law_uncurry A) | apply (law_curry A)]. Qed.
  Lemma detach a b : a ⊗ (a ⇒ b) ≤ b. Proof. rewrite (law_commutative A). now apply adjoint. Qed.
  Lemma exchange a b c : a ≤ b ⇒ c -> b ≤ a ⇒ c. Proof. now rewrite !adjoint, (law_commutative A). Qed.
  Lemma one_left a : one ⊗ a ≡ a. Proof. rewrite (law_commutative A). apply (law_unit A). Qed.
  Lemma is_true a b : one ≤ a ⇒ b <-> a ≤ b. Proof. now rewrite adjoint, one_left. Qed.
  Lemma shrinks_left a b : a ⊗ b ≤ a. Proof. rewrite (law_commutative A). apply shrinks. Qed.
  Lemma grows a b : b ≤ a ⇒ b. Proof. apply adjoint, shrinks_left. Qed.
  Lemma twice a b : a ≤ (a ⇒ b) ⇒ b. Proof. now apply exchange. Qed.
  Lemma from_one a b : one ≤ a -> a ⇒ b ≤ b.
  Proof. intro top. rewrite <- (one_left (a ⇒ b)). apply adjoint. rewrite top. apply twice. Qed.

  #[export] Instance product_monotone : Proper (below ==> below ==> below) (@product A E).
  Proof. intros a b p c d q. rewrite (law_monotone _ _ c p), !(law_commutative A b). now apply law_monotone. Qed.
  #[export] Instance residuum_monotone : Proper (below --> below ==> below) (@residuum A E).
  Proof. intros a b p c d q. apply exchange. rewrite (p : b ≤ a). apply adjoint. now rewrite detach. Qed.
  #[export] Instance join_monotone : Proper (below ==> below ==> below) (@join A S).
  Proof. intros a b p c d q. by_bounds. Qed.

  Lemma curried a b c : a ⇒ b ⇒ c ≡ (a ⊗ b) ⇒ c.
  Proof.
    apply antisymmetry; [apply adjoint | rewrite 2 adjoint, (law_associative A); now apply adjoint].
    rewrite <- (law_associative A). now rewrite <- 2 adjoint.
  Qed.
  Lemma swapped a b c : a ⇒ b ⇒ c ≡ b ⇒ a ⇒ c. Proof. now rewrite !curried, (law_commutative A). Qed.
  Lemma divided a b : a ⊗ (a ⇒ b) ≡ a ⊓ b.
  Proof.
    apply antisymmetry; [apply meet_greatest; [apply shrinks_left | apply detach] | apply (bl_divisibility A)].
  Qed.
  Lemma divides a b : b ≤ a -> a ⊗ (a ⇒ b) ≡ b.
  Proof. intro p. rewrite divided. apply antisymmetry; by_bounds. Qed.
  Lemma cycloid a b c : (a ⇒ b) ⇒ (a ⇒ c) ≡ (b ⇒ a) ⇒ (b ⇒ c).
  Proof. now rewrite !curried, !(law_commutative A (_ ⇒ _)), !divided, (meet_commutative A). Qed.

  Lemma joined_product a b c : one ≤ a ⊔ c -> one ≤ b ⊔ c -> one ≤ a ⊗ b ⊔ c.
  Proof.
    intros p q. rewrite <- (law_unit A one), p at 1. apply adjoint, join_least; [apply exchange; rewrite q|].
    - apply join_least; apply adjoint; [rewrite (law_commutative A) | rewrite shrinks_left]; by_bounds.
    - apply adjoint. rewrite shrinks_left. by_bounds.
  Qed.
End Hoops.
