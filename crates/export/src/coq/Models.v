(** Countermodels: statements about finite structures are settled by computation. *)
Require Import Bool List PeanoNat.
Import ListNotations.

Class Decides (P : Prop) (b : bool) : Prop := decides : b = true <-> P.

Class Finite (A : Type) := {
  elements : list A;
  position : A -> nat;
  listed : forall a, nth_error elements (position a) = Some a }.

Class Testable (A : Type) {S : Signature A} := {
  equalb : A -> A -> bool;
  equalb_decides : forall a b, Decides (a ≡ b) (equalb a b) }.

Lemma in_elements {A} {F : Finite A} (a : A) : In a elements.
Proof. exact (nth_error_In _ _ (listed a)). Qed.

Lemma positions_decide {A} {F : Finite A} (a b : A) : Decides (a = b) (position a =? position b).
Proof.
  unfold Decides. rewrite Nat.eqb_eq. split; [|now intros ->].
  intro same. pose proof (listed a) as found. rewrite same, listed in found. congruence.
Qed.

Lemma decides_true : Decides True true. Proof. now split. Qed.
Lemma decides_false : Decides False false. Proof. now split. Qed.
Lemma decides_and P Q p q : Decides P p -> Decides Q q -> Decides (P /\ Q) (if p then q else false).
Proof. unfold Decides. destruct p; intuition discriminate. Qed.
Lemma decides_or P Q p q : Decides P p -> Decides Q q -> Decides (P \/ Q) (if p then true else q).
Proof. unfold Decides. destruct p; intuition discriminate. Qed.
Lemma decides_implies (P Q : Prop) p q : Decides P p -> Decides Q q -> Decides (P -> Q) (if p then q else true).
Proof. unfold Decides. destruct p; intuition discriminate. Qed.
Lemma decides_iff P Q p q : Decides P p -> Decides Q q -> Decides (P <-> Q) (eqb p q).
Proof. unfold Decides. destruct p, q; simpl; intuition discriminate. Qed.
Lemma decides_truth b : Decides (is_true b) b. Proof. now split. Qed.
Lemma decides_forall {A} {F : Finite A} (P : A -> Prop) p :
  (forall a, Decides (P a) (p a)) -> Decides (forall a, P a) (forallb p elements).
Proof.
  intro each. unfold Decides. rewrite forallb_forall.
  split; intros all a; intros; apply each; auto using @in_elements.
Qed.
Lemma decides_exists {A} {F : Finite A} (P : A -> Prop) p :
  (forall a, Decides (P a) (p a)) -> Decides (exists a, P a) (existsb p elements).
Proof.
  intro each. unfold Decides. rewrite existsb_exists.
  split; intros [a some]; exists a; [now apply each | split; [apply in_elements | now apply each]].
Qed.

Ltac decider :=
  lazymatch goal with
  | |- Decides (?a ≡ ?b) _ => exact (equalb_decides a b)
  | |- Decides (?a ≤ ?b) _ => exact (equalb_decides (a ⊔ b) b)
  | |- Decides (is_true ?b) _ => exact (decides_truth b)
  | |- Decides (_ <-> _) _ => apply decides_iff; decider
  | |- Decides True _ => exact decides_true
  | |- Decides False _ => exact decides_false
  | |- Decides (~ _) _ => refine (decides_implies _ False _ _ _ decides_false); decider
  | |- Decides (_ /\ _) _ => apply decides_and; decider
  | |- Decides (_ \/ _) _ => apply decides_or; decider
  | |- Decides (exists _, _) _ => apply decides_exists; intro; decider
  | |- Decides (forall _ : ?T, _) _ =>
      lazymatch type of T with
      | Prop => apply decides_implies; decider
      | _ => apply decides_forall; intro; decider
      end
  end.

Lemma computed P b : Decides P b -> b = true -> P. Proof. now intros []. Qed.
Ltac by_computation :=
  cbv beta; lazymatch goal with |- ?P => eapply (computed P) end; [decider | vm_cast_no_check (eq_refl true)].

(** The laws of a structure whose equality is [eq]. *)
Ltac by_tables :=
  lazymatch goal with
  | |- Equivalence _ => exact eq_equivalence
  | |- Proper _ _ => repeat (let same := fresh in intros ? ? same; destruct same); first [exact eq_refl | apply iff_refl]
  | |- forall _, _ => by_computation
  | |- _ => split; by_tables
  end.

Ltac discharge h by_tactic :=
  lazymatch type of h with ?P -> _ =>
    let p := fresh in assert (p : P) by by_tactic tt; specialize (h p); clear p end.

(** An operation that is given on finitely many arguments, and is zero elsewhere. *)
Section Lookup.
  Context {A : Type} {S : Signature A} {T : Bisemilattice A} {D : Testable A}.

  Fixpoint fits (arguments keys : list A) : bool :=
    match arguments, keys with
    | a :: arguments, k :: keys => equalb a k && fits arguments keys
    | _, _ => true
    end.

  Definition lookup (table : list (list A * A)) (arguments : list A) : A :=
    fold_right (fun row rest => if fits arguments (fst row) then snd row else rest) zero table.

  Lemma lookup_proper table xs ys : Forall2 equal xs ys -> lookup table xs ≡ lookup table ys.
  Proof.
    intro same. assert (alike : forall keys, fits xs keys = fits ys keys).
    { induction same as [|x y xs ys one_same _ rest]; intros [|k keys]; try reflexivity. simpl. rewrite rest.
      f_equal. apply eq_true_iff_eq. pose proof equalb_decides as spec. unfold Decides in spec.
      now rewrite !spec, one_same. }
    induction table as [|row table rest]; simpl; [reflexivity|]. rewrite alike. now destruct (fits ys _).
  Qed.
End Lookup.

Ltac by_lookup :=
  hnf; repeat (intros ? ? ?; unfold respectful); apply lookup_proper;
  repeat (apply Forall2_cons; [assumption|]); apply Forall2_nil.

(** The closed sets of a relation form a lattice. A list of points stands for its closure. *)
Section Polarity.
  Context {P Q : Type} {FP : Finite P} {FQ : Finite Q} (related : P -> Q -> bool).

  Definition up (ps : list P) := filter (fun q => forallb (fun p => related p q) ps) elements.
  Definition down (qs : list Q) := filter (fun p => forallb (related p) qs) elements.
  Definition within (xs ys : list P) := forall p q, In p xs -> In q (up ys) -> related p q = true.
  Definition withinb (xs ys : list P) := forallb (fun q => forallb (fun p => related p q) xs) (up ys).

  Definition closed_sets : Signature (list P) := {|
    equal xs ys := within xs ys /\ within ys xs;
    meet xs ys := down (up xs ++ up ys);
    join xs ys := down (up (xs ++ ys));
    zero := [];
    one := elements |}.

  Lemma in_up ps q : In q (up ps) <-> forall p, In p ps -> related p q = true.
  Proof. unfold up. rewrite filter_In, forallb_forall. intuition auto using @in_elements. Qed.
  Lemma in_down qs p : In p (down qs) <-> forall q, In q qs -> related p q = true.
  Proof. unfold down. rewrite filter_In, forallb_forall. intuition auto using @in_elements. Qed.
  Lemma withinb_decides xs ys : Decides (within xs ys) (withinb xs ys).
  Proof. unfold Decides, within, withinb. rewrite forallb_forall. setoid_rewrite forallb_forall. intuition. Qed.
  Lemma within_order : PreOrder within.
  Proof.
    split; [intros xs p q ? bound; now apply (in_up xs)|].
    intros xs ys zs low high p q ? ?. apply low, in_up; auto.
  Qed.
  Lemma within_down xs qs : within xs (down qs) <-> forall p q, In p xs -> In q qs -> related p q = true.
  Proof.
    split; intros all p q ? bound.
    - apply all, in_up; auto. intros r found. now apply (in_down qs).
    - apply (in_up (down qs)), in_down; auto.
  Qed.
  Lemma closure_within xs ys : within (down (up xs)) ys <-> within xs ys.
  Proof.
    split; intros all p q found bound.
    - apply all, bound. apply in_down. intros r above. now apply (in_up xs).
    - apply (in_down (up xs)), in_up; auto.
  Qed.

  Lemma closed_sets_lattice : @Lattice _ closed_sets.
  Proof.
    apply (lattice_of_order within within_order); simpl; intros.
    - reflexivity.
    - rewrite within_down. unfold within. setoid_rewrite in_app_iff. intuition.
    - rewrite closure_within. unfold within. setoid_rewrite in_app_iff. intuition.
    - intros p q [].
    - intros p q _ bound. apply (in_up elements); auto using @in_elements.
  Qed.

  Definition closed_sets_testable : @Testable _ closed_sets :=
    @Build_Testable _ closed_sets _ (fun xs ys => decides_and _ _ _ _ (withinb_decides xs ys) (withinb_decides ys xs)).
End Polarity.

(** With a symmetric and irreflexive relation it is an ortholattice. *)
Section Frame.
  Context {P : Type} {FP : Finite P} (related : P -> P -> bool).

  Definition orthogonal_sets : Complement (list P) := {| complement := up related |}.
  Definition is_frame := forallb (fun p =>
    negb (related p p) && forallb (fun q => eqb (related p q) (related q p)) elements) elements.

  Lemma closed_sets_ol : is_frame = true -> @Ol _ (closed_sets related) orthogonal_sets.
  Proof.
    unfold is_frame. rewrite forallb_forall. intro frame.
    assert (rows := fun p => andb_prop _ _ (frame p (in_elements p))).
    assert (apart : forall p, related p p <> true) by (intro p; apply not_true_iff_false, negb_true_iff, rows).
    assert (mirror : forall p q, related p q = related q p).
    { intros p q. apply eqb_prop. exact (proj1 (forallb_forall _ _) (proj2 (rows p)) q (in_elements q)). }
    assert (same : forall xs, down related xs = up related xs).
    { intro xs. apply filter_ext. intro p. induction xs; simpl; now try rewrite mirror, IHxs. }
    assert (across : forall xs ys, within related xs (up related ys) <->
                                   forall p q, In p xs -> In q ys -> related p q = true).
    { intros. rewrite <- same. apply within_down. }
    assert (swap : forall xs ys, within related xs (up related ys) -> within related ys (up related xs)).
    { intros xs ys. rewrite !across. intros all p q ? ?. rewrite mirror. auto. }
    pose proof (within_order related) as order. pose proof (closed_sets_lattice related) as lattice.
    assert (twice : forall xs, within related xs (up related (up related xs))) by (intro; now apply swap).
    assert (back : forall xs, within related (up related (up related xs)) xs).
    { intro. rewrite <- same at 1. now apply closure_within. }
    split; [exact lattice|]. split; [split; [apply lattice| | |]|].
    - intros xs ys [low high]. split; apply swap; [rewrite high | rewrite low]; apply twice.
    - intro xs. split; [apply twice | apply back].
    - intros xs ys. simpl. split.
      + apply swap. apply closure_within, swap, across. intros p q found member.
        apply (proj1 (in_down _ _ _) found). rewrite in_app_iff in *. rewrite !in_up. setoid_rewrite in_up.
        destruct member; [left | right]; intros r all; rewrite mirror; auto.
      + apply within_down. intros p q found member. rewrite mirror. apply (proj1 (in_up _ _ _) found), in_down.
        intros r bound. rewrite mirror. rewrite in_app_iff, !in_up in member. rewrite in_up in bound.
        destruct member as [all | all]; apply all, in_up; auto using in_or_app.
    - intro xs. simpl. split; [|intros p q _ bound; apply (in_up related elements); auto using @in_elements].
      apply within_down. intros p q _ bound. rewrite in_up in bound. destruct (apart q).
      apply bound, in_or_app. right. apply in_up. auto using in_or_app.
  Qed.
End Frame.
