Require Import PeanoNat Setoid Morphisms Ortho.Structures.
Require Import List.
From Ortho.Linear Require Import Weak Hoops.
Import OrthoNotations.

(** What holds in every BL-chain holds in every BL-algebra. The terms over finitely many elements are countable, so a
    prime filter that avoids a given element needs no choice. *)
Class WeakChain (R : Prop) (A : Type) {S : Signature A} : Prop := {
  below_stable : forall a b : A, Stable R (a ≤ b);
  linear : forall a b : A, (a ≤ b -> R) -> b ≤ a }.
#[global] Existing Instance below_stable.

Section Prime.
  Context {A : Type} {S : Signature A} {E : Residuation A} {T : Bl A} {I : Type} (F : Finite I) (x : I -> A) (c : A).
  Notation R := (one ≤ c).

  Inductive Term := Atom (i : I) | Bottom | Top | Apply (o : Operator) (s t : Term).
  Fixpoint value (t : Term) : A :=
    match t with Atom i => x i | Bottom => zero | Top => one | Apply o s t => operation o (value s) (value t) end.

  Fixpoint stage (n : nat) : list Term :=
    match n with
    | O => Bottom :: Top :: map Atom (all F)
    | Datatypes.S n => let l := stage n in
        map (fun '(o, s, t) => Apply o s t) (list_prod (list_prod (Meet :: Join :: Product :: Residuum :: nil) l) l)
          ++ l
    end.

  Lemma stage_grows m n : exists l, stage (m + n) = l ++ stage n.
  Proof.
    induction m as [|m [l grown]]; [now exists nil|]. eexists. cbn [stage Nat.add]. rewrite grown at 3. apply app_assoc.
  Qed.

  Lemma stages_meet m n : exists k p q, stage k = p ++ stage m /\ stage k = q ++ stage n.
  Proof.
    destruct (stage_grows n m) as [p], (stage_grows m n) as [q]. exists (n + m), p, q. now rewrite Nat.add_comm at 2.
  Qed.

  Lemma staged t : exists n, In t (stage n).
  Proof.
    induction t as [i| | |o s [m early] t [n late]]; try (exists 0; simpl; auto using in_map, every; fail).
    destruct (stages_meet m n) as (k & p & q & first & second). exists (1 + k). apply in_or_app. left.
    apply (in_map (fun '(o, s, t) => Apply o s t) _ (o, s, t)).
    fold Nat.add stage. simpl (0 + k).
    repeat apply in_prod; [destruct o; simpl; auto | rewrite first | rewrite second]; auto using in_or_app.
  Qed.

  (** Joins of [c] with those terms of the list that leave every such join below 1. *)
  Fixpoint Small (l : list Term) (a : A) : Prop :=
    match l with
    | nil => a ≤ c
    | t :: l => Small l a \/ (forall b, Small l b -> one ≤ value t ⊔ b -> R) /\ exists b, Small l b /\ a ≤ value t ⊔ b
    end.

  Lemma small_grows p l a : Small l a -> Small (p ++ l) a. Proof. induction p; simpl; auto. Qed.
  Lemma small_start l : Small l c. Proof. induction l; simpl; [apply below_reflexive | auto]. Qed.

  Lemma small_join l : forall a b, Small l a -> Small l b -> Small l (a ⊔ b).
  Proof.
    induction l as [|t l joins]; simpl; [intros; by_bounds|].
    intros a b [p | (fits & u & p & low)] [q | (suits & v & q & under)]; [auto | right; split; [assumption|] ..];
      [exists (a ⊔ v) | exists (u ⊔ b) | exists (u ⊔ v)]; (split; [auto|]); rewrite ?low, ?under; by_bounds.
  Qed.

  Lemma small_proper l : forall a, Small l a -> one ≤ a -> R.
  Proof.
    induction l as [|t l proper]; simpl; [now intros a <-|].
    intros a [p | (fits & b & p & low)] top; [eauto|]. apply (fits b p). now rewrite <- low.
  Qed.

  (** The filter. *)
  Definition Holds (a : A) : Prop := Weakly R (exists n b, Small (stage n) b /\ one ≤ a ⊔ b).

  Lemma holds_top a : one ≤ a -> Holds a.
  Proof. intro top. apply surely. exists 0, c. split; [apply small_start | by_bounds]. Qed.

  Lemma holds_both a b d : a ⊗ b ≤ d -> Holds a -> Holds b -> Holds d.
  Proof.
    unfold Holds. intros low first second. obtain first as (m & u & p & left). obtain second as (n & v & q & right).
    destruct (stages_meet m n) as (k & l & l' & early & late). apply surely. exists k, (u ⊔ v). split.
    - apply small_join; [rewrite early | rewrite late]; now apply small_grows.
    - rewrite <- low. apply joined_product; [rewrite left | rewrite right]; by_bounds.
  Qed.

  Lemma holds_above a b : a ≤ b -> Holds a -> Holds b.
  Proof. intros low p. apply (holds_both a a); [now rewrite shrinks | assumption ..]. Qed.

  Lemma holds_prime t b : one ≤ b ⊔ value t -> (Holds (value t) -> R) -> Holds b.
  Proof.
    intros top fails. destruct (staged t) as [n (p & l & found)%in_split]. apply surely. exists n, (value t).
    split; [|assumption]. rewrite found. apply small_grows. right.
    split; [|exists c; split; [apply small_start | by_bounds]].
    intros u small full. apply fails, surely. exists n, u. split; [|assumption]. rewrite found. apply small_grows.
    now left.
  Qed.

  Definition Entails (a b : A) : Prop := Holds (a ⇒ b).

  Lemma entails_below a b : a ≤ b -> Entails a b. Proof. intro. now apply holds_top, is_true. Qed.

  #[local] Instance entails_order : PreOrder Entails.
  Proof.
    split; [intro; now apply entails_below|]. intros a b d. apply holds_both, exchange, adjoint.
    now rewrite <- (law_associative A), !detach.
  Qed.

  Lemma entails_join a b d : Entails a d -> Entails b d -> Entails (a ⊔ b) d.
  Proof. apply holds_both, exchange, join_least; apply exchange; [apply shrinks_left | apply shrinks]. Qed.

  Lemma entails_meet a b d : Entails d a -> Entails d b -> Entails d (a ⊓ b).
  Proof. apply holds_both, adjoint, meet_greatest; apply adjoint; [apply shrinks_left | apply shrinks]. Qed.

  Lemma entails_adjoint a b d : Entails a (b ⇒ d) <-> Entails (a ⊗ b) d.
  Proof. split; apply holds_above; now rewrite curried. Qed.

  Lemma entails_product a b u v : Entails a b -> Entails u v -> Entails (a ⊗ u) (b ⊗ v).
  Proof.
    intros p q. transitivity (b ⊗ u); [|transitivity (u ⊗ b); [|transitivity (v ⊗ b)]];
      try apply entails_below, weakening, (law_commutative A);
      apply entails_adjoint; (etransitivity; [eassumption | now apply entails_adjoint]).
  Qed.

  (** The quotient. *)
  #[export] Instance term_signature : Signature Term := {|
    equal s t := Entails (value s) (value t) /\ Entails (value t) (value s);
    meet := Apply Meet; join := Apply Join; zero := Bottom; one := Top |}.
  #[export] Instance term_residuation : Residuation Term := {| product := Apply Product; residuum := Apply Residuum |}.

  Lemma term_below s t : s ≤ t <-> Entails (value s) (value t).
  Proof.
    split; [intros [<- _]; apply entails_below, join_left|].
    split; [now apply entails_join | apply entails_below, join_right].
  Qed.

  Lemma lifted s t : value s ≤ value t -> s ≤ t. Proof. intro. now apply term_below, entails_below. Qed.
  Lemma lifted_equal s t : value s ≡ value t -> s ≡ t. Proof. intro p. split; apply entails_below; now rewrite p. Qed.

  #[export] Instance term_bl : Bl Term.
  Proof.
    assert (Lattice Term).
    { apply (lattice_of_order (fun s t => Entails (value s) (value t))); simpl; intros.
      - split; intro; intros; [reflexivity | etransitivity; eassumption].
      - reflexivity.
      - split; [intros ->; split; apply entails_below; by_bounds | intros []; now apply entails_meet].
      - split; [intros <-; split; apply entails_below; by_bounds | intros []; now apply entails_join].
      - apply entails_below, zero_least.
      - apply entails_below, one_greatest. }
    split; [split; [split|]|]; try assumption; intros.
    - intros s t [] u v []. split; now apply entails_product.
    - intros s t [] u v []. split; apply entails_adjoint; (etransitivity; [|eassumption]);
        (etransitivity; [apply entails_product; [reflexivity | eassumption] | now apply entails_adjoint]).
    - apply lifted_equal, (law_commutative A).
    - apply lifted_equal, (law_associative A).
    - apply lifted_equal, (law_unit A).
    - rewrite term_below in *. now apply entails_adjoint.
    - rewrite term_below in *. now apply entails_adjoint.
    - apply lifted, (law_prelinear A).
    - apply lifted, (bl_divisibility A).
  Qed.

  #[export] Instance term_chain : WeakChain R Term.
  Proof.
    split; intros s t; unfold Stable, Weakly; rewrite !term_below; [apply stable_weakly|].
    exact (holds_prime (s ⇒ t) _ (law_prelinear A _ _)).
  Qed.

  Lemma avoided s t : value s ⇒ value t ≤ c -> s ≤ t -> R.
  Proof.
    intros low holds%term_below. apply holds. intros (n & b & small & top).
    apply (small_proper (stage n) (c ⊔ b)); [auto using small_join, small_start | now rewrite <- low].
  Qed.
End Prime.
