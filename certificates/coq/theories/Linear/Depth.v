Require Import ZArith_base Lia Setoid Morphisms Ortho.Structures.
Require Import List Permutation.
From Ortho.Linear Require Import Weak Hoops Prime Farkas.
Import ListNotations OrthoNotations.

(** In a Wajsberg hoop, finitely many elements have integer depths below 1 that the product adds.

    A product stops at the bottom, so sums are formal words. A word acts on a list by taking its depth from the members
    in turn. That orders the words as a cancellative monoid (Bosbach's cone, or Rump's self-similar closure). *)
Section Words.
  Context {A : Type} {S : Signature A} {E : Residuation A} {T : Bl A}.
  Implicit Types (a b c : A) (k l u v w : list A).
  Notation Under := (Forall2 (@below A S)).

  #[local] Instance under_order : PreOrder Under.
  Proof.
    split; [intro l; induction l; now constructor|]. intros k l m first. revert m.
    induction first; inversion 1; constructor; [etransitivity; eassumption | auto].
  Qed.

  Fixpoint drain a l : list A := match l with [] => [] | b :: l => (a ⇒ b) :: drain (b ⇒ a) l end.
  Fixpoint drains w l : list A := match w with [] => l | a :: w => drains w (drain a l) end.
  Definition Deeper v w : Prop := forall k l, Under k l -> Under (drains w k) (drains v l).

  Lemma drain_monotone k l : Under k l -> forall a b, b ≤ a -> Under (drain a k) (drain b l).
  Proof. induction 1 as [|? ? ? ? ? _ rest]; constructor; [|apply rest]; now apply residuum_monotone. Qed.

  #[export] Instance deeper_order : PreOrder Deeper.
  Proof.
    split; [intro w; induction w as [|a w rest]; intros k l ?; [assumption | now apply rest, drain_monotone]|].
    intros u v w first second k l ?. transitivity (drains v k); [now apply second | now apply first].
  Qed.

  Lemma deeper_app u v u' v' : Deeper u v -> Deeper u' v' -> Deeper (u ++ u') (v ++ v').
  Proof.
    assert (split : forall v w l, drains (v ++ w) l = drains w (drains v l)) by (intro w; induction w; simpl; auto).
    intros first second k l ?. rewrite !split. auto.
  Qed.

  Lemma deeper_one a b : a ≤ b -> Deeper [a] [b]. Proof. intros ? k l ?. now apply drain_monotone. Qed.
  Lemma deeper_cons a v w : Deeper v w -> Deeper (a :: v) (a :: w). Proof. now apply (deeper_app [a] [a]). Qed.

  Lemma deeper_nil a : Deeper [a] [].
  Proof.
    intros k l under. revert a.
    induction under as [|? ? ? ? ? _ rest]; constructor; [now rewrite <- grows | apply rest].
  Qed.

  Lemma deeper_top a : one ≤ a -> Deeper [] [a].
  Proof.
    intros top k l under. revert a top. induction under as [|? ? ? ? ? _ rest]; constructor; [now rewrite from_one|].
    apply rest. now rewrite <- grows.
  Qed.

  Lemma braid a b : Deeper [a; a ⇒ b] [b; b ⇒ a].
  Proof.
    intros k l under. transitivity (drains [b; b ⇒ a] l); [now apply (reflexivity (R := Deeper))|]. clear - T.
    revert a b.
    induction l as [|c l rest]; intros a b; simpl; constructor; [now rewrite cycloid|].
    etransitivity; [|etransitivity; [apply (rest (c ⇒ a) (c ⇒ b))|]]; apply drain_monotone; now rewrite ?(cycloid c).
  Qed.

  Lemma deeper_product a b c : a ⊗ b ≤ c -> Deeper [a; b] [c].
  Proof.
    intro low. transitivity [a; a ⇒ c]; [now apply deeper_cons, deeper_one, exchange, adjoint|].
    rewrite braid. apply deeper_cons, deeper_nil.
  Qed.

  Lemma deeper_parts a b c : c ≤ a -> a ⇒ c ≤ b -> Deeper [c] [a; b].
  Proof.
    intros. transitivity [c; c ⇒ a]; [now apply deeper_cons, deeper_top, is_true|].
    rewrite braid. now apply deeper_cons, deeper_one.
  Qed.

  Lemma product_deeper a b c : Deeper [a; b] [c] -> a ⊗ b ≤ c.
  Proof.
    intro deeper. specialize (deeper [c] [c] (reflexivity _)). inversion_clear deeper as [|? ? ? ? low].
    apply adjoint, exchange, is_true. rewrite <- low. now apply is_true.
  Qed.

  Lemma deeper_cancel a v w : Deeper (a :: v) (a :: w) -> Deeper v w.
  Proof.
    assert (less : forall u b k l, Under k l -> Under (tl (drains u (b :: k))) (drains u l))
      by (intro u; induction u; simpl; auto using drain_monotone, grows).
    assert (more : forall u b k l, one ≤ b -> Under k l -> Under (drains u k) (tl (drains u (b :: l)))).
    { intro u. induction u as [|c u rest]; simpl; [auto|]. intros.
      apply rest; [now rewrite <- grows | auto using drain_monotone, from_one]. }
    assert (top : one ≤ a ⇒ a) by now apply is_true.
    intros deeper k l under. rewrite (more w (a ⇒ a) k (drain (a ⇒ a) k) top (deeper_nil _ _ _ (reflexivity k))).
    rewrite <- (less v (a ⇒ a) _ _ (deeper_top _ top _ _ under)).
    specialize (deeper (a :: k) _ (reflexivity _)). simpl in *. destruct deeper; [constructor | assumption].
  Qed.

  Lemma deeper_swap a b : a ≤ b -> (b ⇒ a) ⇒ a ≤ b -> Deeper [a; b] [b; a] /\ Deeper [b; a] [a; b].
  Proof.
    intros low back. split; transitivity [b; b ⇒ a; b].
    - apply (deeper_app [a] [b; b ⇒ a]); [now apply deeper_parts | reflexivity].
    - now apply deeper_cons, deeper_product, adjoint.
    - apply deeper_cons, deeper_parts; [apply grows | assumption].
    - apply (deeper_app [b; b ⇒ a] [a]); [apply deeper_product, detach | reflexivity].
  Qed.
End Words.

Section Depths.
  Context (R : Prop) {A : Type} {S : Signature A} {E : Residuation A} {T : Bl A} {C : WeakChain R A} {I : Type}.
  Local Open Scope Z_scope.

  Record Depths (x : I -> A) (d : I -> Z) : Prop := {
    at_most i j k : x i ⊗ x j ≤ x k -> Weakly R (d k <= d i + d j);
    at_least i j k : x k ≤ x i -> x i ⇒ x k ≤ x j -> Weakly R (d i + d j <= d k);
    beyond i j k : (x i ⊗ x j ≤ x k -> R) -> Weakly R (d i + d j < d k) }.

  Lemma depths_scaled x d n : 0 < n -> Depths x d -> Depths x (fun i => n * d i).
  Proof.
    intros ? [most least strict]. split; intros i j k; intros; intro goal;
      [apply (most i j k) | apply (least i j k) | apply (strict i j k)]; auto; intro; apply goal; nia.
  Qed.

  Theorem depths (F : Finite I) x :
    (forall i j, x i ≤ x j -> (x j ⇒ x i) ⇒ x i ≤ x j) -> Weakly R (exists d, Depths x d).
  Proof.
    intros wajsberg goal. set (triples := list_prod (list_prod (all F) (all F)) (all F)).
    set (pairs := flat_map (fun '(i, j, k) => [([i; j], [k]); ([k], [i; j])]) triples).
    apply (each R (fun '(i, j) => Deeper [x i; x j] [x j; x i]) (list_prod (all F) (all F))).
    { intros [i j] _. cases R (x i ≤ x j) as order; [|apply linear in order]; apply surely.
      - apply (deeper_swap (x i) (x j)); auto.
      - apply (deeper_swap (x j) (x i)); auto. }
    intro commute. apply (weights R F (fun v w => Deeper (map x v) (map x w))) with (pairs := pairs).
    - induction 1 as [| |i j l|]; simpl; [reflexivity | now apply deeper_cons | | etransitivity; eassumption].
      apply (deeper_app [x j; x i] [x i; x j]); [apply (commute (j, i)), in_prod; apply every | reflexivity].
    - intros u v w. apply transitivity.
    - intros. rewrite !map_app. now apply deeper_app.
    - intro u. induction u; simpl; eauto using deeper_cancel.
    - intros [d fits]. apply goal. exists d.
      assert (listed : forall i j k, In (i, j, k) triples) by (intros; repeat apply in_prod; apply every).
      assert (found : forall i j k, In ([i; j], [k]) pairs /\ In ([k], [i; j]) pairs)
        by (split; apply in_flat_map; exists (i, j, k); simpl; auto).
      split; intros i j k; destruct (found i j k) as [sum parts].
      + intros low%deeper_product. obtain (proj1 (fits _ _ sum low)) as own. apply surely. simpl in own. lia.
      + intros low high. obtain (proj1 (fits _ _ parts (deeper_parts _ _ _ low high))) as own. apply surely.
        simpl in own. lia.
      + intros fails done.
        apply (fits _ _ parts); [| now intros ?%product_deeper%fails; auto | simpl; intro; apply done; lia].
        apply deeper_parts; apply linear; intro low; apply fails;
          [now rewrite shrinks_left | now apply adjoint, exchange].
  Qed.
End Depths.
