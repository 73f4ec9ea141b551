Require Import Setoid Morphisms Ortho.Structures. Import OrthoNotations.
(** Proofs by clauses. A theorem whose proof uses one of these two principles has it as a hypothesis.
    They are the types of [Classical_Prop.classic] and [SetoidChoice.setoid_choice]. *)
Definition ExcludedMiddle : Prop := forall P : Prop, P \/ ~ P.
Definition Choice : Prop := forall (A B : Type) (R : A -> A -> Prop) (T : A -> B -> Prop),
  Equivalence R -> (forall x x' y, R x x' -> T x y -> T x' y) -> (forall x, exists y, T x y) ->
  exists f : A -> B, forall x, T x (f x) /\ forall x', R x x' -> f x = f x'.

Section Connectives.
  Implicit Types P Q R U : Prop.

  Lemma neither P Q : ~ P -> ~ Q -> ~ (P \/ Q). Proof. tauto. Qed.
  Lemma both_true P Q : P -> Q -> P <-> Q. Proof. tauto. Qed.
  Lemma both_false P Q : ~ P -> ~ Q -> P <-> Q. Proof. tauto. Qed.
  Lemma not_iff P Q : P <-> Q -> ~ P <-> ~ Q. Proof. tauto. Qed.
  Lemma and_iff P Q R U : P <-> Q -> R <-> U -> P /\ R <-> Q /\ U. Proof. tauto. Qed.
  Lemma or_iff P Q R U : P <-> Q -> R <-> U -> P \/ R <-> Q \/ U. Proof. tauto. Qed.
  Lemma iff_iff P Q R U : P <-> Q -> R <-> U -> (P <-> R) <-> (Q <-> U). Proof. tauto. Qed.
  Lemma nor_iff P Q R U : ~ P <-> Q -> ~ R <-> U -> ~ (P \/ R) <-> Q /\ U. Proof. tauto. Qed.
  Lemma never_iff : ~ False <-> True. Proof. tauto. Qed.

  Lemma by_contradiction (em : ExcludedMiddle) P : ~ ~ P -> P. Proof. destruct (em P); tauto. Qed.
  Lemma deny_left (em : ExcludedMiddle) P Q : P <-> ~ Q -> ~ P <-> Q. Proof. destruct (em Q); tauto. Qed.
  Lemma deny_right (em : ExcludedMiddle) P Q : ~ P <-> Q -> P <-> ~ Q. Proof. destruct (em P); tauto. Qed.
End Connectives.

Section Quantifiers.
  Context (A : Type).
  Implicit Types P Q : A -> Prop.

  Lemma forall_iff P Q : (forall x, P x <-> Q x) -> (forall x, P x) <-> forall x, Q x. Proof. firstorder. Qed.
  Lemma exists_iff P Q : (forall x, P x <-> Q x) -> ex P <-> ex Q. Proof. firstorder. Qed.
  Lemma nowhere_iff P Q : (forall x, ~ P x <-> Q x) -> ~ ex P <-> forall x, Q x. Proof. firstorder. Qed.
  Lemma exception (em : ExcludedMiddle) P : ~ (forall x, P x) -> exists x, ~ P x.
  Proof. intro fails. apply (by_contradiction em). intro none. apply fails. intro x. destruct (em (P x)); firstorder. Qed.
  Lemma witness (any : A) P : (forall a, (ex P -> P a) -> False) -> False.
  Proof. intro rest. apply (rest any). intros [a found]. now destruct (rest a). Qed.
End Quantifiers.

Lemma below_iff {A} {S : Signature A} {T : Bisemilattice A} (a b c d : A) : a ≡ b -> c ≡ d -> a ≤ c <-> b ≤ d.
Proof. now intros -> ->. Qed.
Lemma comparable {A} {S : Signature A} {T : Chain A} (a b : A) : ~ a ≤ b -> ~ b ≤ a -> False.
Proof. destruct (totality A a b); tauto. Qed.

Section Setoids.
  Context {A : Type} {S : Signature A} {T : Equivalence (@equal A S)}.
  Implicit Types a b c d : A.

  Lemma same a : a ≡ a. Proof. reflexivity. Qed.
  Lemma mirrored a b : a ≡ b <-> b ≡ a. Proof. now split. Qed.
  Lemma equal_iff a b c d : a ≡ b -> c ≡ d -> a ≡ c <-> b ≡ d. Proof. now intros -> ->. Qed.

  (** Functions of [n] elements. A witness that depends on elements must respect their equality. *)
  Fixpoint Curried (n : nat) (B : Type) : Type := match n with O => B | Datatypes.S n => A -> Curried n B end.
  Fixpoint Alike {B} (R : B -> B -> Prop) n : Curried n B -> Curried n B -> Prop :=
    match n with O => R | Datatypes.S n => respectful equal (Alike R n) end.
  Fixpoint Suits n : Curried n (A -> Prop) -> Curried n A -> Prop :=
    match n with O => fun P a => ex P -> P a | Datatypes.S n => fun P f => forall a, Suits n (P a) (f a) end.
  Definition Coextensive (P Q : A -> Prop) := forall a, P a <-> Q a.

  Lemma suits_alike n : forall P Q f, Alike Coextensive n P Q -> Suits n P f -> Suits n Q f.
  Proof.
    induction n as [|n smaller]; simpl; intros P Q f alike suits.
    - intros [a found]. apply alike, suits. exists a. now apply alike.
    - intro a. exact (smaller _ _ _ (alike a a (same a)) (suits a)).
  Qed.

  Lemma witnesses (em : ExcludedMiddle) (choice : Choice) n P :
    Alike Coextensive n P P -> (forall f, Alike equal n f f -> Suits n P f -> False) -> False.
  Proof.
    intros alike rest. enough (exists f, Alike equal n f f /\ Suits n P f) as (f & proper & suits) by eauto.
    clear rest. induction n as [|n smaller]; simpl in *.
    - destruct (em (ex P)) as [[a found] | none]; [exists a | exists zero]; split; try apply same; tauto.
    - destruct (choice A (Curried n A) equal (fun a f => Alike equal n f f /\ Suits n (P a) f) T) as [f chosen].
      + intros a b f equals [proper suits]. exact (conj proper (suits_alike n _ _ f (alike a b equals) suits)).
      + intro a. apply smaller, alike, same.
      + exists f. split; [|apply chosen]. intros a b equals. rewrite <- (proj2 (chosen a) b equals). apply chosen.
  Qed.
End Setoids.
