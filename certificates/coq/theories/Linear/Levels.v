Require Import ZArith_base Lia Setoid Morphisms Ortho.Structures.
Require Import List.
From Ortho.Linear Require Import Weak Hoops Prime Farkas.
Import OrthoNotations.

(** A BL-chain is an ordinal sum of Wajsberg hoops (Aglianò and Montagna). The level of an element numbers its hoop. *)
Section Levels.
  Context (R : Prop) {A : Type} {S : Signature A} {E : Residuation A} {T : Bl A} {C : WeakChain R A} (is_mv : bool).
  Hypothesis involutive : is_mv = true -> forall a : A, (a ⇒ zero) ⇒ zero ≤ a.
  Implicit Types a b c : A.

  (** [a] is at a lower level than [b]. The top has a level of its own, except in an MV-chain, which has only one. *)
  Definition Lower a b : Prop := (is_mv = true -> R) /\ b ⇒ a ≤ a /\ (one ≤ a -> R).

  Lemma fixed_below a b c : c ≤ a -> b ⇒ a ≤ a -> a ≤ b -> b ⇒ c ≤ c.
  Proof.
    intros low fixed under. rewrite <- (divides a (b ⇒ c)) by now rewrite low.
    rewrite curried. assert (a ≤ a ⊗ b) as <-; [|apply detach].
    rewrite <- (divides b a under) at 1. now rewrite fixed, (law_commutative A).
  Qed.

  Lemma lower_strict a b : Lower a b -> b ≤ a -> R.
  Proof. intros (_ & fixed & proper) high%is_true. apply proper. now rewrite <- fixed. Qed.

  Lemma lower_below a b : Lower a b -> a ≤ b. Proof. intro. now apply linear, lower_strict. Qed.

  Lemma lower_wider a b c d : c ≤ a -> b ≤ d -> Lower a b -> Lower c d.
  Proof.
    intros low high apart. pose proof (lower_below _ _ apart). destruct apart as (? & fixed & ?).
    split; [|split]; [assumption | rewrite <- high; now apply (fixed_below a) | now rewrite low].
  Qed.

  Lemma lower_product a b : Lower a b -> a ⊗ b ≡ a.
  Proof.
    intro apart. apply antisymmetry; [apply shrinks_left|]. rewrite <- (divides b a (lower_below _ _ apart)) at 1.
    now rewrite (proj1 (proj2 apart)), (law_commutative A).
  Qed.

  Lemma wajsberg a b : a ≤ b -> (Lower a b -> R) -> (b ⇒ a) ⇒ a ≤ b.
  Proof.
    intros low near. cases R (one ≤ b) as top; [now rewrite <- top at 2; apply one_greatest|].
    assert (loose : b ⇒ a ≤ a -> R).
    { intro fixed. apply near. split; [|now rewrite low at 3]. intro mv. apply top. rewrite <- (involutive mv b).
      apply is_true, (fixed_below a); auto. apply zero_least. }
    set (d := b ⇒ a) in *. set (e := d ⇒ a). set (g := e ⇒ b).
    assert (parts : e ⊗ g ≡ b) by apply divides, twice.
    assert (fixed : g ⇒ d ≤ d).
    { unfold d at 2. rewrite <- parts, (law_commutative A), <- curried.
      apply residuum_monotone; [reflexivity | apply twice]. }
    cases R (g ≤ d) as high.
    { apply is_true in high. rewrite fixed in high. unfold e. now rewrite from_one. }
    assert (kept : d ≤ g ⊗ d) by (rewrite <- (divides g d (linear _ _ high)) at 1; now rewrite fixed).
    assert (still : g ⇒ e ≤ e) by (unfold e; now rewrite curried, <- kept).
    cases R (g ≤ e) as full.
    { apply (absurdly R), loose, is_true. apply is_true in full. now rewrite still in full. }
    rewrite <- parts, (law_commutative A), <- (divides g e (linear _ _ full)) at 1. now rewrite still.
  Qed.

  Lemma lower_between a b c : Lower a b -> (Lower a c -> R) -> Lower c b.
  Proof.
    intros apart near. cases R (c ≤ a) as low; [now apply (lower_wider a b)|].
    pose proof apart as (? & fixed & ?). split; [|split]; [assumption | |].
    - rewrite <- (wajsberg a c (linear _ _ low) near) at 2. rewrite (twice c a) at 1. now rewrite swapped, fixed.
    - intro top. apply near, (lower_wider a b); [reflexivity | rewrite <- top; apply one_greatest | assumption].
  Qed.

  Lemma product_level a b : Lower (a ⊗ b) a -> Lower (a ⊗ b) b -> R.
  Proof.
    intros (_ & first & proper) (_ & second & _). apply proper. rewrite <- first, <- second, curried. now apply is_true.
  Qed.

  Lemma residuum_level a b : Lower b (a ⇒ b) -> a ≤ b.
  Proof. intros (_ & fixed & _). rewrite <- fixed. apply twice. Qed.

  (** A product that stays above some element of its level has lost nothing. *)
  Lemma product_exact a b c : (a ⊗ b ≤ c -> R) -> (Lower c b -> R) -> a ⇒ a ⊗ b ≤ b.
  Proof.
    intros above near. rewrite <- (wajsberg (a ⇒ c) b) at 2.
    - apply exchange. rewrite !curried, (law_commutative A (_ ⇒ _)), detach. now rewrite (law_commutative A).
    - apply linear. intro. now apply above, adjoint, exchange.
    - intro apart. apply near, (lower_wider _ _ _ _ (grows a c) (reflexivity b) apart).
  Qed.

  Local Open Scope Z_scope.

  Theorem levels {I} (F : Finite I) (x : I -> A) : Weakly R (exists level : I -> Z, forall i j,
    (Lower (x i) (x j) -> Weakly R (level i < level j)) /\ (level i < level j -> Lower (x i) (x j))).
  Proof.
    obtain (select R (fun '(i, j) => Lower (x i) (x j)) (list_prod (all F) (all F))) as (pairs & sound & full).
    assert (alike : forall p q : I * I, {p = q} + {p <> q}) by (decide equality; apply (same F)).
    set (counts := fun j i => if in_dec alike (i, j) pairs then 1 else 0).
    assert (counted : forall i j, counts j i = 1 /\ Lower (x i) (x j) \/ counts j i = 0 /\ (Lower (x i) (x j) -> R)).
    { intros i j. unfold counts. destruct in_dec as [found%sound|]; [auto|].
      destruct (full (i, j)); auto using in_prod, every. tauto. }
    assert (rises : forall i j l, (Lower (x j) (x i) -> R) -> Weakly R
      (weight (counts i) l <= weight (counts j) l /\
        (In i l -> counts i i < counts j i -> weight (counts i) l < weight (counts j) l))).
    { intros i j l near. induction l as [|k l rest]; simpl; [apply surely; lia|]. obtain rest as (? & strict).
      enough (Weakly R (counts i k <= counts j k)) as own
        by (obtain own as ?; apply surely; split; [|intros [-> | found] rise; [|specialize (strict found rise)]]; lia).
      destruct (counted k i) as [[-> apart] | [-> _]], (counted k j) as [[-> _] | [-> fails]]; try (apply surely; lia).
      intros _. now apply near, (lower_between (x k)). }
    apply surely. exists (fun i => weight (counts i) (all F)). intros i j. split.
    - intro apart. obtain (rises i j (all F) (fun back => lower_strict _ _ apart (lower_below _ _ back)))
        as (_ & strict).
      destruct (counted i i) as [[_ own] | [? _]]; [intros _; now apply (lower_strict _ _ own)|].
      destruct (counted i j) as [[? _] | [_ fails]]; [apply surely, strict; [apply every | lia] | intros _; auto].
    - intro less. cases R (Lower (x i) (x j)) as near; [assumption|]. obtain (rises j i (all F) near) as (? & _). lia.
  Qed.
End Levels.
