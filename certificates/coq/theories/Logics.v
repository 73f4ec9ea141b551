(** The theories that the binary knows by their axioms, as classes. The tactic hands it their fields. *)
Require Import Setoid Morphisms Ortho.Structures Ortho.Readings Ortho.Unbounded.
Import OrthoNotations.

Section DeMorgan.
  Context (A : Type) {S : Signature A} {C : Complement A}.

  Class DeMorgan : Prop := { de_morgan_distributive : Distributive A; de_morgan_dmbsl : Dmbsl A }.
  #[global] Existing Instances de_morgan_distributive de_morgan_dmbsl.
  Class Kleene : Prop := { kleene_de_morgan : DeMorgan; law_kleene : forall x y : A, x ⊓ ∼x ≤ y ⊔ ∼y }.
  #[global] Existing Instance kleene_de_morgan.

  (** The search is far faster with these consequences than without. *)
  Record Negation : Prop := {
    negated_meet : forall x y : A, ∼(x ⊓ y) ≡ ∼x ⊔ ∼y;
    negated_bounds : ∼zero ≡ (one : A) /\ ∼one ≡ (zero : A);
    negation_reverses : forall x y : A, x ≤ y -> ∼y ≤ ∼x }.

  #[global] Instance de_morgan_words {T : DeMorgan} : Reading A (Assumed Negation).
  Proof.
    split; [intros; symmetry; apply not_meet | split; [|symmetry; apply not_one] |].
    - now rewrite not_one, <- (involution A).
    - intros x y p. unfold below in p. rewrite <- p, <- (not_join A). apply meet_left.
  Qed.
  #[global] Instance kleene_words {T : Kleene} : Reading A (Assumed Kleene). Proof. exact T. Qed.
End DeMorgan.

Section WithoutBounds.
  Context {A : Type} (same le : relation A) (inf sup : A -> A -> A).

  (** [under x z] is [x \ z], and [over z y] is [z / y]. *)
  Section Lambek.
    Context (times under over : A -> A -> A) (e : A).

    Class Lambek : Prop := {
      lambek_unbounded : Unbounded same le inf sup;
      lambek_associative : forall x y z, same (times (times x y) z) (times x (times y z));
      lambek_unit : forall x, same (times e x) x /\ same (times x e) x;
      lambek_under : forall x y z, le (times x y) z <-> le y (under x z);
      lambek_over : forall x y z, le (times x y) z <-> le x (over z y) }.
    #[global] Existing Instance lambek_unbounded.

    Class CommutativeLambek : Prop := {
      commutative_lambek : Lambek;
      lambek_exchange : forall x y, same (times x y) (times y x) }.
    #[global] Existing Instance commutative_lambek.

    Class IntegralLambek : Prop := { integral_lambek : Lambek; lambek_weakening : forall x, le x e }.
    #[global] Existing Instance integral_lambek.

    Class InvolutiveLambek (f : A) : Prop := {
      involutive_lambek : Lambek;
      lambek_involution : forall x, same (over f (under x f)) x /\ same (under (over f x) f) x }.
    #[global] Existing Instance involutive_lambek.

    #[global] Instance lambek_words {T : Lambek} : Reading A (Assumed Lambek /\
      Proper (same ==> same ==> same) times /\ Proper (same ==> same ==> same) under /\ Proper (same ==> same ==> same) over).
    Proof.
      split; [exact T|]. destruct T as [[order sames _ _] _ _ left right].
      assert (monotone : forall a b c d, le a b -> le c d -> le (times a c) (times b d)).
      { intros a b c d p q. apply right. rewrite p. apply right, left. rewrite q. now apply left. }
      repeat split; intros a b [p p']%sames c d [q q']%sames; apply sames; split; auto.
      - apply left. rewrite <- q, (monotone b a _ _ p' (reflexivity _)). now apply left.
      - apply left. rewrite <- q', (monotone a b _ _ p (reflexivity _)). now apply left.
      - apply right. rewrite <- p, (monotone _ _ d c (reflexivity _) q'). now apply right.
      - apply right. rewrite <- p', (monotone _ _ c d (reflexivity _) q). now apply right.
    Qed.
    #[global] Instance commutative_words {T : CommutativeLambek} : Reading A (Assumed CommutativeLambek). Proof. exact T. Qed.
    #[global] Instance integral_words {T : IntegralLambek} : Reading A (Assumed IntegralLambek). Proof. exact T. Qed.
    #[global] Instance involutive_words f {T : InvolutiveLambek f} : Reading A (Assumed (InvolutiveLambek f)).
    Proof. exact T. Qed.
  End Lambek.

  Section Groups.
    Context (plus : A -> A -> A) (opposite : A -> A) (e : A).

    Class AbelianLGroup : Prop := {
      group_unbounded : Unbounded same le inf sup;
      sum_proper : Proper (same ==> same ==> same) plus;
      opposite_proper : Proper (same ==> same) opposite;
      sum_commutes : forall x y, same (plus x y) (plus y x);
      sum_associates : forall x y z, same (plus (plus x y) z) (plus x (plus y z));
      sum_zero : forall x, same (plus x e) x;
      sum_inverse : forall x, same (plus x (opposite x)) e;
      sum_join : forall x y z, same (plus x (sup y z)) (sup (plus x y) (plus x z));
      sum_meet : forall x y z, same (plus x (inf y z)) (inf (plus x y) (plus x z)) }.
    #[global] Existing Instance group_unbounded.

    #[global] Instance group_words {T : AbelianLGroup} :
      Reading A (Assumed AbelianLGroup /\ Proper (same ==> same ==> same) plus /\ Proper (same ==> same) opposite).
    Proof. split; [exact T | split; apply T]. Qed.
  End Groups.
End WithoutBounds.
