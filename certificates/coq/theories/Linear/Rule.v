Require Import ZArith_base Setoid Morphisms Ortho.Structures.
Require Import List.
From Ortho.Linear Require Import Weak Hoops Prime OrdinalSum Walk.
Import OrthoNotations.

(** What the rule [linear] accepts holds in every BL-algebra, or in every MV-algebra. *)
Section Linear.
  Context {A : Type} {S : Signature A} {E : Residuation A}.

  (** The inference, given the element of each term. *)
  Fixpoint Inference (x : nat -> A) (steps : Steps) : Prop :=
    match steps with
    | Unknown _ rest => Inference x rest
    | Applied k o i j rest => operation o (x (N.to_nat i)) (x (N.to_nat j)) ≡ x (N.to_nat k) -> Inference x rest
    | Premise i j rest => x (N.to_nat i) ≤ x (N.to_nat j) -> Inference x rest
    | Claim i j => x (N.to_nat i) ≤ x (N.to_nat j)
    end.

  Definition numbered (elements : list A) (k : nat) : A := nth k (one :: zero :: elements) zero.

  Theorem linear_sound {T : Bl A} is_mv elements steps cases :
    (is_mv = true -> forall a : A, (a ⇒ zero) ⇒ zero ≤ a) ->
    accepts is_mv steps cases = true -> Inference (numbered elements) steps.
  Proof.
    intros involutive accepted. set (y := numbered elements).
    destruct (finite_image (one :: zero :: elements) zero) as (I & F & x & place & placed).
    change (forall k, x (place k) = y k) in placed.
    (* The filter depends on the claim, which comes last. So the earlier steps are taken for every filter. *)
    set (Under := fun c point => Fits (one ≤ c) (S := term_signature F x c) is_mv (@Atom I) (place 1) (place 0) point).
    enough (general : forall rest, (forall c point, Under c point ->
        Weakly (one ≤ c) (Follows (fun k => point (place k)) rest)) -> Inference y rest).
    { apply general. intros c point [lowest within _ _ _]. obtain lowest as ?.
      obtain (each _ _ (all F) (fun i _ => within i)) as ?.
      apply surely, (accepts_sound is_mv) with cases; auto using every. }
    intro rest.
    induction rest as [k rest next | k o i j rest next | i j rest next | i j]; simpl; intro follows; [auto | | |].
    - intro value. apply next. intros c point fits. obtain (follows c point fits) as ?.
      intro goal.
      apply (fits_operation _ _ _ _ _ _ fits o (place (N.to_nat i)) (place (N.to_nat j)) (place (N.to_nat k))); [|auto].
      apply lifted_equal. destruct o; simpl; now rewrite !placed.
    - intro low. apply next. intros c point fits. obtain (follows c point fits) as ?.
      intro goal. apply (fits_below _ _ _ _ _ _ fits (place (N.to_nat i)) (place (N.to_nat j))); [|auto].
      apply lifted. simpl. now rewrite !placed.
    - apply is_true. set (c := y (N.to_nat i) ⇒ y (N.to_nat j)).
      pose (signature := term_signature F x c). pose (algebra := term_bl F x c). pose (chain := term_chain F x c).
      assert (fails : Atom (place (N.to_nat i)) ≤ Atom (place (N.to_nat j)) -> one ≤ c)
        by (apply avoided; simpl; now rewrite !placed).
      assert (bottom : Atom (place 1) ≤ zero) by (apply lifted; simpl; now rewrite placed).
      assert (top : one ≤ Atom (place 0)) by (apply lifted; simpl; now rewrite placed).
      apply (embedding (one ≤ c) is_mv F (@Atom I) (place 1) (place 0)); [| assumption | assumption | |].
      + intros mv a. now apply lifted, involutive.
      + intro trivial. apply fails. rewrite (one_greatest (Atom _)), top, trivial, bottom. apply zero_least.
      + intros [point fits]. apply (follows c point fits). intro. now apply fails, (fits_above _ _ _ _ _ _ fits).
  Qed.

  Corollary linear_bl {T : Bl A} elements steps cases :
    accepts false steps cases = true -> Inference (numbered elements) steps.
  Proof. now apply linear_sound. Qed.

  Corollary linear_mv {T : Mv A} elements steps cases :
    accepts true steps cases = true -> Inference (numbered elements) steps.
  Proof. apply linear_sound. intros _. apply (law_involutive A). Qed.
End Linear.
