(** The theories of ortho as type classes, up to a setoid. *)
Require Import Setoid Morphisms.

Class Signature (A : Type) := {
  equal : A -> A -> Prop;
  meet : A -> A -> A;
  join : A -> A -> A;
  zero : A;
  one : A }.
Class Complement (A : Type) := { complement : A -> A }.
Class Residuation (A : Type) := { product : A -> A -> A; residuum : A -> A -> A }.

Definition below {A} {S : Signature A} (a b : A) : Prop := equal (join a b) b.

Module OrthoNotations.
  Declare Scope ortho_scope.
  Notation "∼ a" := (complement a) (at level 30, right associativity) : ortho_scope.
  Infix "⊗" := product (at level 35, right associativity) : ortho_scope.
  Infix "⊓" := meet (at level 40, left associativity) : ortho_scope.
  Infix "⊔" := join (at level 50, left associativity) : ortho_scope.
  Infix "⇒" := residuum (at level 55, right associativity) : ortho_scope.
  Infix "≡" := equal (at level 70, no associativity) : ortho_scope.
  Infix "≤" := below (at level 70, no associativity) : ortho_scope.
  Open Scope ortho_scope.
End OrthoNotations.
Import OrthoNotations.

Section Theories.
  Context (A : Type) {S : Signature A} {C : Complement A} {R : Residuation A}.

  (** The theory [none]. Of the signature it uses the equality, and that there is an element. *)
  Class Lawless : Prop := { lawless_equivalence : Equivalence (@equal A S) }.
  #[global] Existing Instance lawless_equivalence.

  Class Bisemilattice : Prop := {
    equal_equivalence : Equivalence (@equal A S);
    meet_proper : Proper (equal ==> equal ==> equal) (@meet A S);
    join_proper : Proper (equal ==> equal ==> equal) (@join A S);
    meet_commutative : forall a b : A, a ⊓ b ≡ b ⊓ a;
    join_commutative : forall a b : A, a ⊔ b ≡ b ⊔ a;
    meet_associative : forall a b c : A, a ⊓ b ⊓ c ≡ a ⊓ (b ⊓ c);
    join_associative : forall a b c : A, a ⊔ b ⊔ c ≡ a ⊔ (b ⊔ c);
    meet_idempotent : forall a : A, a ⊓ a ≡ a;
    join_idempotent : forall a : A, a ⊔ a ≡ a;
    meet_zero : forall a : A, a ⊓ zero ≡ zero;
    join_zero : forall a : A, a ⊔ zero ≡ a;
    meet_one : forall a : A, a ⊓ one ≡ a;
    join_one : forall a : A, a ⊔ one ≡ one }.
  #[global] Existing Instances equal_equivalence meet_proper join_proper.

  Class Dmbsl : Prop := {
    dmbsl_bisemilattice : Bisemilattice;
    complement_proper : Proper (equal ==> equal) (@complement A C);
    involution : forall a : A, a ≡ ∼∼a;
    not_join : forall a b : A, ∼a ⊓ ∼b ≡ ∼(a ⊔ b) }.
  #[global] Existing Instances dmbsl_bisemilattice complement_proper.

  Class Ocbsl : Prop := {
    ocbsl_dmbsl : Dmbsl;
    excluded_middle : forall a : A, one ≡ a ⊔ ∼a }.
  #[global] Existing Instance ocbsl_dmbsl.

  Class Lattice : Prop := {
    lattice_bisemilattice : Bisemilattice;
    meet_absorption : forall a b : A, a ⊓ (a ⊔ b) ≡ a;
    join_absorption : forall a b : A, a ⊔ a ⊓ b ≡ a }.
  #[global] Existing Instance lattice_bisemilattice.

  Class Modular : Prop := {
    modular_lattice : Lattice;
    law_modular : forall x y z : A, x ≤ z -> (x ⊔ y) ⊓ z ≤ x ⊔ y ⊓ z }.
  #[global] Existing Instance modular_lattice.

  Class Distributive : Prop := {
    distributive_lattice : Lattice;
    distributivity : forall x y z : A, x ⊓ (y ⊔ z) ≤ x ⊓ y ⊔ x ⊓ z }.
  #[global] Existing Instance distributive_lattice.

  Class Chain : Prop := { chain_lattice : Lattice; totality : forall x y : A, x ≤ y \/ y ≤ x }.
  #[global] Existing Instance chain_lattice.

  Class Ol : Prop := { ol_lattice : Lattice; ol_ocbsl : Ocbsl }.
  #[global] Existing Instances ol_lattice ol_ocbsl.

  Class Oml : Prop := {
    oml_ol : Ol;
    law_orthomodular : forall x y : A, x ≤ y -> y ≤ x ⊔ y ⊓ ∼x }.
  #[global] Existing Instance oml_ol.

  Class Mol : Prop := { mol_ol : Ol; mol_modular : Modular }.
  #[global] Existing Instances mol_ol mol_modular.

  Class Boolean : Prop := { boolean_ol : Ol; boolean_distributive : Distributive }.
  #[global] Existing Instances boolean_ol boolean_distributive.

  Class Residuated : Prop := {
    residuated_lattice : Lattice;
    product_proper : Proper (equal ==> equal ==> equal) (@product A R);
    residuum_proper : Proper (equal ==> equal ==> equal) (@residuum A R);
    law_commutative : forall x y : A, x ⊗ y ≡ y ⊗ x;
    law_associative : forall x y z : A, (x ⊗ y) ⊗ z ≡ x ⊗ (y ⊗ z);
    law_unit : forall x : A, x ⊗ one ≡ x;
    law_curry : forall x y z : A, x ⊗ y ≤ z -> x ≤ y ⇒ z;
    law_uncurry : forall x y z : A, x ≤ y ⇒ z -> x ⊗ y ≤ z }.
  #[global] Existing Instances residuated_lattice product_proper residuum_proper.

  Class Mtl : Prop := {
    mtl_residuated : Residuated;
    law_prelinear : forall x y : A, one ≤ (x ⇒ y) ⊔ (y ⇒ x) }.
  #[global] Existing Instance mtl_residuated.

  Class Bl : Prop := { bl_mtl : Mtl; bl_divisibility : forall x y : A, x ⊓ y ≤ x ⊗ (x ⇒ y) }.
  #[global] Existing Instance bl_mtl.

  Class Mv : Prop := { mv_bl : Bl; law_involutive : forall x : A, (x ⇒ zero) ⇒ zero ≤ x }.
  #[global] Existing Instance mv_bl.

  Class Godel : Prop := { godel_bl : Bl; godel_idempotence : forall x : A, x ≤ x ⊗ x }.
  #[global] Existing Instance godel_bl.

  Class Heyting : Prop := { heyting_residuated : Residuated; law_idempotent : forall x : A, x ≤ x ⊗ x }.
  #[global] Existing Instance heyting_residuated.

  Class Divisible : Prop := { law_divisible : forall x y : A, x ⊓ y ≤ x ⊗ (x ⇒ y) }.
End Theories.

(** The inferences that proofs are made of. *)
Section Bisemilattices.
  Context {A : Type} {S : Signature A} {T : Bisemilattice A}.
  Implicit Types a b c d : A.

  Lemma equal_reflexive a : a ≡ a. Proof. reflexivity. Qed.
  Lemma equal_symmetric a b : a ≡ b -> b ≡ a. Proof. now symmetry. Qed.
  Lemma equal_transitive a b c : a ≡ b -> b ≡ c -> a ≡ c. Proof. now intros ->. Qed.
  Lemma meet_congruence a b c d : a ≡ b -> c ≡ d -> a ⊓ c ≡ b ⊓ d. Proof. now intros -> ->. Qed.
  Lemma join_congruence a b c d : a ≡ b -> c ≡ d -> a ⊔ c ≡ b ⊔ d. Proof. now intros -> ->. Qed.

  Global Instance below_proper : Proper (equal ==> equal ==> iff) (@below A S).
  Proof. unfold below. intros a b p c d q. now rewrite p, q. Qed.

  Lemma below_reflexive a : a ≤ a. Proof. apply (join_idempotent A). Qed.
  Lemma below_transitive a b c : a ≤ b -> b ≤ c -> a ≤ c.
  Proof. unfold below. intros p q. now rewrite <- q, <- (join_associative A), p. Qed.
  Lemma antisymmetry a b : a ≤ b -> b ≤ a -> a ≡ b.
  Proof. unfold below. intros p q. now rewrite <- q, (join_commutative A). Qed.
  Lemma weakening a b : a ≡ b -> a ≤ b. Proof. intros ->. apply below_reflexive. Qed.
  Lemma equal_below a b c : a ≡ b -> b ≤ c -> a ≤ c. Proof. now intros ->. Qed.
  Lemma below_equal a b c : a ≤ b -> b ≡ c -> a ≤ c. Proof. now intros p <-. Qed.
  Lemma join_left a b : a ≤ a ⊔ b.
  Proof. unfold below. now rewrite <- (join_associative A), (join_idempotent A). Qed.
  Lemma join_right a b : a ≤ b ⊔ a. Proof. rewrite (join_commutative A). apply join_left. Qed.
  Lemma join_least a b c : a ≤ b -> c ≤ b -> a ⊔ c ≤ b.
  Proof. unfold below. intros p q. now rewrite (join_associative A), q. Qed.
  Lemma zero_least a : zero ≤ a. Proof. unfold below. rewrite (join_commutative A). apply (join_zero A). Qed.
  Lemma one_greatest a : a ≤ one. Proof. apply (join_one A). Qed.
End Bisemilattices.

Section DeMorgan.
  Context {A : Type} {S : Signature A} {C : Complement A} {T : Dmbsl A}.
  Implicit Types a b : A.

  Lemma not_congruence a b : a ≡ b -> ∼a ≡ ∼b. Proof. now intros ->. Qed.
  Lemma not_meet a b : ∼a ⊔ ∼b ≡ ∼(a ⊓ b).
  Proof. now rewrite (involution A (∼a ⊔ ∼b)), <- (not_join A), <- !(involution A). Qed.
  Lemma not_one : (zero : A) ≡ ∼one.
  Proof. now rewrite <- (join_one A (∼zero)), <- (not_join A), <- (involution A), (meet_commutative A), (meet_zero A). Qed.
End DeMorgan.

Lemma non_contradiction {A} {S : Signature A} {C : Complement A} {T : Ocbsl A} (a : A) : zero ≡ a ⊓ ∼a.
Proof. now rewrite not_one, (excluded_middle A (∼a)), <- (not_join A), <- !(involution A). Qed.

Section Lattices.
  Context {A : Type} {S : Signature A} {T : Lattice A}.
  Implicit Types a b c : A.

  Lemma meet_left a b : a ⊓ b ≤ a. Proof. unfold below. rewrite (join_commutative A). apply (join_absorption A). Qed.
  Lemma meet_right a b : a ⊓ b ≤ b. Proof. rewrite (meet_commutative A). apply meet_left. Qed.
  Lemma meet_greatest a b c : a ≤ b -> a ≤ c -> a ≤ b ⊓ c.
  Proof.
    assert (low : forall x, a ≤ x -> a ⊓ x ≡ a) by (unfold below; intros x <-; apply (meet_absorption A)).
    intros p q. rewrite <- (low c q), <- (low b p), (meet_associative A). apply meet_right.
  Qed.
End Lattices.

(** Inequalities that follow by taking joins and meets apart. *)
Ltac by_bounds :=
  first [ assumption | apply below_reflexive | apply zero_least
        | apply join_least; by_bounds | apply meet_greatest; by_bounds
        | lazymatch goal with |- _ ⊓ _ ≤ _ =>
            first [ apply (below_transitive _ _ _ (meet_left _ _)); by_bounds
                  | apply (below_transitive _ _ _ (meet_right _ _)); by_bounds ] end
        | lazymatch goal with |- _ ≤ ?a ⊔ ?b =>
            first [ apply (below_transitive _ a); [by_bounds | apply join_left]
                  | apply (below_transitive _ b); [by_bounds | apply join_right] ] end ].

Section Inclusions.
  Context {A : Type} {S : Signature A} {C : Complement A}.
  Implicit Types a b x y z : A.

  Lemma contraposition {T : Ol A} a b : a ≤ b -> ∼b ≤ ∼a.
  Proof. intro p. unfold below in p. rewrite <- p, <- (not_join A). apply meet_left. Qed.

  Lemma law_distributive {T : Distributive A} x y z : x ⊓ z ≤ y -> x ≤ y ⊔ z -> x ≤ y.
  Proof.
    intros p q. apply (below_transitive _ (x ⊓ (y ⊔ z))); [by_bounds|].
    apply (below_transitive _ _ _ (distributivity A x y z)). by_bounds.
  Qed.

  Global Instance distributive_modular {T : Distributive A} : Modular A.
  Proof.
    split; [exact _|]. intros x y z p. rewrite (meet_commutative A).
    apply (below_transitive _ _ _ (distributivity A z x y)). by_bounds.
  Qed.

  Global Instance chain_distributive {T : Chain A} : Distributive A.
  Proof.
    split; [exact _|]. intros x y z.
    destruct (totality A y z) as [p | p]; [|rewrite (join_commutative A y z)]; unfold below in p; rewrite p; by_bounds.
  Qed.

  Global Instance mol_oml {T : Mol A} : Oml A.
  Proof.
    split; [exact _|]. intros x y p. rewrite (meet_commutative A).
    refine (below_transitive _ _ _ _ (law_modular A x (∼x) y p)).
    rewrite <- (excluded_middle A). apply meet_greatest; [apply one_greatest | apply below_reflexive].
  Qed.

  Global Instance boolean_mol {T : Boolean A} : Mol A. Proof. split; exact _. Qed.
End Inclusions.

Section Products.
  Context {A : Type} {S : Signature A} {R : Residuation A}.
  Implicit Types a b c d x y z : A.

  Lemma product_congruence {T : Residuated A} a b c d : a ≡ b -> c ≡ d -> a ⊗ c ≡ b ⊗ d.
  Proof. now intros -> ->. Qed.
  Lemma residuum_congruence {T : Residuated A} a b c d : a ≡ b -> c ≡ d -> a ⇒ c ≡ b ⇒ d.
  Proof. now intros -> ->. Qed.
  Lemma law_monotone {T : Residuated A} x y z : x ≤ y -> x ⊗ z ≤ y ⊗ z.
  Proof. intro p. apply (law_uncurry A), (below_transitive _ _ _ p), (law_curry A), below_reflexive. Qed.

  Lemma shrinks {T : Residuated A} a b : a ⊗ b ≤ b.
  Proof.
    apply (below_transitive _ _ _ (law_monotone _ _ b (one_greatest a))).
    rewrite (law_commutative A), (law_unit A). apply below_reflexive.
  Qed.

  Lemma product_is_meet {T : Heyting A} a b : a ⊗ b ≡ a ⊓ b.
  Proof.
    apply antisymmetry.
    - apply meet_greatest; [rewrite (law_commutative A)|]; apply shrinks.
    - apply (below_transitive _ _ _ (law_idempotent A _)), (below_transitive _ _ _ (law_monotone _ _ _ (meet_left a b))).
      rewrite !(law_commutative A a). apply law_monotone, meet_right.
  Qed.

  Global Instance godel_heyting {T : Godel A} : Heyting A.
  Proof. split; [exact _ | apply (godel_idempotence A)]. Qed.

  Global Instance bl_divisible {T : Bl A} : Divisible A. Proof. split. apply (bl_divisibility A). Qed.

  Global Instance heyting_divisible {T : Heyting A} : Divisible A.
  Proof.
    split. intros x y. rewrite product_is_meet. apply meet_greatest; [apply meet_left|].
    apply (law_curry A). rewrite product_is_meet. by_bounds.
  Qed.

  Global Instance heyting_distributive {T : Heyting A} : Distributive A.
  Proof.
    split; [exact _|]. intros x y z. rewrite (meet_commutative A), <- (product_is_meet (y ⊔ z)).
    apply (law_uncurry A), join_least; apply (law_curry A); rewrite product_is_meet; by_bounds.
  Qed.

  Global Instance mtl_distributive {T : Mtl A} : Distributive A.
  Proof.
    assert (half : forall x y z, (y ⇒ z) ⊗ (x ⊓ (y ⊔ z)) ≤ x ⊓ z).
    { intros x y z. apply meet_greatest; [apply (below_transitive _ _ _ (shrinks _ _)), meet_left|].
      rewrite (law_commutative A). apply (law_uncurry A), (below_transitive _ _ _ (meet_right _ _)).
      apply join_least; apply (law_curry A); rewrite (law_commutative A);
        [apply (law_uncurry A), below_reflexive | apply shrinks]. }
    split; [exact _|]. intros x y z. rewrite <- (law_unit A (x ⊓ (y ⊔ z))), (law_commutative A).
    apply (law_uncurry A), (below_transitive _ _ _ (law_prelinear A y z)), join_least; apply (law_curry A).
    - apply (below_transitive _ _ _ (half x y z)), join_right.
    - rewrite (join_commutative A y z). apply (below_transitive _ _ _ (half x z y)), join_left.
  Qed.
End Products.

(** A lattice from its order, for structures that are easier to describe so. *)
Lemma lattice_of_order {A} {S : Signature A} (le : A -> A -> Prop) :
  PreOrder le ->
  (forall a b, a ≡ b <-> le a b /\ le b a) ->
  (forall a b c, le c (a ⊓ b) <-> le c a /\ le c b) ->
  (forall a b c, le (a ⊔ b) c <-> le a c /\ le b c) ->
  (forall a, le zero a) -> (forall a, le a one) -> Lattice A.
Proof.
  intros order equals meets joins least greatest.
  assert (meet_l : forall a b c, le a c -> le (a ⊓ b) c) by (intros a b c <-; now apply (meets a b)).
  assert (meet_r : forall a b c, le b c -> le (a ⊓ b) c) by (intros a b c <-; now apply (meets a b)).
  assert (join_l : forall a b c, le c a -> le c (a ⊔ b)) by (intros a b c ->; now apply (joins a b)).
  assert (join_r : forall a b c, le c b -> le c (a ⊔ b)) by (intros a b c ->; now apply (joins a b)).
  assert (same : forall a, le a a) by reflexivity.
  repeat split; repeat intro; rewrite equals in *; repeat (rewrite meets || rewrite joins);
    intuition (auto; etransitivity; eassumption).
Qed.
