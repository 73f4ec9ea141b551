(** Lattices that need not have bounds, by their order. A goal without quantifiers holds in one just if it
    holds after a least and a greatest element are added. *)
Require Import Setoid Morphisms Ortho.Structures Ortho.Embedding Ortho.Readings.

Section Classes.
  Context {A : Type} (same le : relation A) (inf sup : A -> A -> A).

  Class Unbounded : Prop := {
    unbounded_order : PreOrder le;
    unbounded_same : forall a b, same a b <-> le a b /\ le b a;
    unbounded_inf : forall a b c, le c (inf a b) <-> le c a /\ le c b;
    unbounded_sup : forall a b c, le (sup a b) c <-> le a c /\ le b c }.

  Class UnboundedDistributive : Prop := {
    distributive_unbounded : Unbounded;
    unbounded_distributivity : forall a b c, le (inf a (sup b c)) (sup (inf a b) (inf a c)) }.
  #[global] Existing Instance distributive_unbounded.

  Class UnboundedChain : Prop := {
    chain_unbounded : Unbounded;
    unbounded_totality : forall a b, le a b \/ le b a }.
  #[global] Existing Instance chain_unbounded.
End Classes.

Inductive Bounded (A : Type) := Bottom | Within (a : A) | Top.
Arguments Bottom {A}.
Arguments Within {A}.
Arguments Top {A}.

Section Bounds.
  Context (A : Type) (same le : relation A) (inf sup : A -> A -> A).

  Definition bounded_signature : Signature (Bounded A) := {|
    equal x y := match x, y with Within a, Within b => same a b | Bottom, Bottom | Top, Top => True | _, _ => False end;
    meet x y := match x, y with Within a, Within b => Within (inf a b) | Bottom, _ | _, Bottom => Bottom
                              | Top, z | z, Top => z end;
    join x y := match x, y with Within a, Within b => Within (sup a b) | Top, _ | _, Top => Top
                              | Bottom, z | z, Bottom => z end;
    zero := Bottom;
    one := Top |}.

  Context (U : Unbounded same le inf sup).
  Let order : PreOrder le := unbounded_order same le inf sup.
  Local Existing Instance order.
  Let reflexive a : le a a := reflexivity a.
  Let sames := unbounded_same same le inf sup.
  Let infs := unbounded_inf same le inf sup.
  Let sups := unbounded_sup same le inf sup.

  Lemma inf_left a b c : le a c -> le (inf a b) c. Proof. intros <-. now apply (infs a b). Qed.
  Lemma inf_right a b c : le b c -> le (inf a b) c. Proof. intros <-. now apply (infs a b). Qed.
  Lemma sup_left a b c : le c a -> le c (sup a b). Proof. intros ->. now apply (sups a b). Qed.
  Lemma sup_right a b c : le c b -> le c (sup a b). Proof. intros ->. now apply (sups a b). Qed.
  Local Ltac by_order :=
    cbn; repeat intro; rewrite ?sames in *; repeat (rewrite infs || rewrite sups);
    intuition (auto using inf_left, inf_right, sup_left, sup_right, reflexive).

  Lemma by_sup a b : le a b <-> same (sup a b) b.
  Proof. rewrite sames, sups. by_order. Qed.

  Lemma same_equivalence : Equivalence same.
  Proof. split; by_order; etransitivity; eassumption. Qed.

  Definition bounded (any : A) : Embedding A same.
  Proof.
    refine (Build_Embedding A same _ bounded_signature Within (fun x => match x with Within a => a | _ => any end) _ _);
      [trivial | intros [] []; cbn; try tauto; intros _; apply same_equivalence].
  Defined.

  Lemma bounded_lattice : @Lattice _ bounded_signature.
  Proof.
    apply (lattice_of_order
      (fun x y => match x, y with Within a, Within b => le a b | Bottom, _ | _, Top => True | _, _ => False end)).
    - split; [intros [] | intros [] [] []]; try easy. apply order.
    - intros [] []; cbn; try tauto. apply sames.
    - intros [] [] []; cbn; try tauto. apply infs.
    - intros [] [] []; cbn; try tauto. apply sups.
    - now intros [].
    - now intros [].
  Qed.

  Lemma lattice_words :
    (forall a b, le a b <-> same (sup a b) b) /\ Equivalence same /\
    Proper (same ==> same ==> same) inf /\ Proper (same ==> same ==> same) sup /\
    Law (forall a b, same (inf a b) (inf b a) /\ same (sup a b) (sup b a)) /\
    Law (forall a b c, same (inf (inf a b) c) (inf a (inf b c)) /\ same (sup (sup a b) c) (sup a (sup b c))) /\
    Law (forall a b, same (inf a (sup a b)) a /\ same (sup a (inf a b)) a).
  Proof. split; [exact by_sup|]. split; [exact same_equivalence|]. unfold Law. repeat split; by_order. Qed.

  Section Distributive.
    Context (law : forall a b c, le (inf a (sup b c)) (sup (inf a b) (inf a c))).

    Lemma spreads a b c : same (inf a (sup b c)) (sup (inf a b) (inf a c)).
    Proof. apply sames. split; [apply law | by_order]. Qed.

    Lemma spreading : @Distributive _ bounded_signature.
    Proof.
      split; [exact bounded_lattice|].
      intros [] [] []; unfold below; cbn; trivial; apply by_sup; try apply law; by_order.
    Qed.
  End Distributive.
End Bounds.

#[global] Strategy expand [bounded bounded_signature].

Section Laws.
  Context (A : Type) (same le : relation A) (inf sup : A -> A -> A).

  Lemma bounded_distributive : UnboundedDistributive same le inf sup -> @Distributive _ (bounded_signature A same inf sup).
  Proof. intros [U law]. exact (spreading A same le inf sup U law). Qed.

  Lemma distributive_words : UnboundedDistributive same le inf sup ->
    Law (forall a b c, same (inf a (sup b c)) (sup (inf a b) (inf a c))).
  Proof. intros [U law]. exact (spreads A same le inf sup U law). Qed.

  Lemma bounded_chain : UnboundedChain same le inf sup -> @Chain _ (bounded_signature A same inf sup).
  Proof.
    intros [U total]. split; [exact (bounded_lattice A same le inf sup U)|].
    pose proof (same_equivalence A same le inf sup U) as [itself _ _].
    intros [|a|] [|b|]; unfold below; cbn; auto. destruct (total a b); [left | right]; now apply (by_sup A same le inf sup U).
  Qed.

  Lemma chain_words : UnboundedChain same le inf sup ->
    Law (forall a b c, same (inf a (sup b c)) (sup (inf a b) (inf a c))) /\ Law (forall a b, le a b \/ le b a).
  Proof.
    intros chain. split; [|exact (unbounded_totality same le inf sup)].
    refine (spreads A same le inf sup _ _). intros a b c. apply (by_sup A same le inf sup _).
    pose proof (bounded_chain chain). exact (@distributivity _ (bounded_signature A same inf sup) _ (Within a) (Within b) (Within c)).
  Qed.
End Laws.
