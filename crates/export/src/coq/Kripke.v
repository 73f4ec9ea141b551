
(** The up-sets of a preorder form a Heyting algebra. A list of worlds stands for the up-set that it generates. *)
Section Kripke.
  Context {W : Type} {F : Finite W} (sees : W -> W -> bool).

  Definition forces (xs : list W) (w : W) := existsb (fun x => sees x w) xs.
  Definition entails (xs ys : list W) := forall w, is_true (forces xs w) -> is_true (forces ys w).
  Definition common (xs ys : list W) := filter (fun w => forces xs w && forces ys w) elements.
  Definition conditional (xs ys : list W) :=
    let against := filter (fun w => forces xs w && negb (forces ys w)) elements in
    filter (fun w => forallb (fun u => negb (sees w u)) against) elements.

  Definition up_sets : Signature (list W) := {|
    equal xs ys := entails xs ys /\ entails ys xs; meet := common; join := @app W; zero := []; one := elements |}.
  Definition up_sets_residuation : Residuation (list W) := {| product := common; residuum := conditional |}.

  Definition entailsb (xs ys : list W) := forallb (fun w => if forces xs w then forces ys w else true) elements.
  Lemma entailsb_decides xs ys : Decides (entails xs ys) (entailsb xs ys).
  Proof. apply decides_forall. intro. apply decides_implies; apply decides_truth. Qed.
  Definition up_sets_testable : @Testable _ up_sets :=
    @Build_Testable _ up_sets _ (fun xs ys => decides_and _ _ _ _ (entailsb_decides xs ys) (entailsb_decides ys xs)).

  Context (itself : forall w, is_true (sees w w)).
  Context (onward : forall u v, is_true (sees u v) -> forall w, is_true (sees v w) -> is_true (sees u w)).
  Local Notation "w ⊩ xs" := (is_true (forces xs w)) (at level 70).

  Lemma persists xs u v : is_true (sees u v) -> u ⊩ xs -> v ⊩ xs.
  Proof. unfold forces, is_true in *. rewrite !existsb_exists. intros ? (x & ? & ?). eauto. Qed.

  Lemma forces_filter f w :
    (forall u, is_true (sees u w) -> is_true (f u) -> is_true (f w)) -> w ⊩ filter f elements <-> is_true (f w).
  Proof.
    unfold forces, is_true in *. rewrite existsb_exists. setoid_rewrite filter_In. intro upward.
    split; [intros (x & [] & ?); eauto | exists w; auto using @in_elements].
  Qed.

  Lemma forces_all w : w ⊩ elements.
  Proof. apply existsb_exists. exists w. split; [apply in_elements | apply itself]. Qed.

  Lemma forces_app xs ys w : w ⊩ xs ++ ys <-> w ⊩ xs \/ w ⊩ ys.
  Proof. unfold forces. rewrite existsb_app. apply orb_true_iff. Qed.

  Lemma forces_common xs ys w : w ⊩ common xs ys <-> w ⊩ xs /\ w ⊩ ys.
  Proof.
    unfold common. rewrite forces_filter; [apply andb_true_iff|].
    intros u seen [? ?]%andb_true_iff. apply andb_true_iff. split; now apply (persists _ u).
  Qed.

  Lemma forces_conditional xs ys w : w ⊩ conditional xs ys <-> forall u, is_true (sees w u) -> u ⊩ xs -> u ⊩ ys.
  Proof.
    unfold conditional. set (against := filter (fun w => forces xs w && _) _).
    assert (spec : forall v, is_true (forallb (fun u => negb (sees v u)) against) <->
                             forall u, is_true (sees v u) -> u ⊩ xs -> u ⊩ ys).
    { intro v. unfold is_true, against. rewrite forallb_forall. setoid_rewrite filter_In.
      split; intros all u; specialize (all u); pose proof (in_elements u);
        destruct (sees v u), (forces xs u), (forces ys u); cbn in *; intuition. }
    rewrite forces_filter; [apply spec|]. intros u seen. rewrite !spec. eauto.
  Qed.

  Local Ltac by_forcing :=
    repeat intro; unfold below in *; cbn [equal meet join zero one product residuum up_sets up_sets_residuation] in *;
    unfold entails in *.

  Lemma up_sets_below xs ys : @below _ up_sets xs ys <-> entails xs ys.
  Proof. by_forcing. setoid_rewrite forces_app. clear. firstorder. Qed.

  Lemma up_sets_heyting : @Heyting _ up_sets up_sets_residuation.
  Proof.
    pose proof forces_all as everywhere. split; [split|]; try setoid_rewrite up_sets_below.
    - apply (lattice_of_order entails); [split; by_forcing; auto | ..]; intros; by_forcing;
        try setoid_rewrite forces_common; try setoid_rewrite forces_app; try easy; clear.
      + split; [intro both; split; intros; now apply both | intuition].
      + intuition.
    - intros a b [] c d []. split; intro; cbn [product up_sets_residuation]; rewrite !forces_common; intuition.
    - intros a b [] c d []. split; intro; cbn [residuum up_sets_residuation]; rewrite !forces_conditional; auto.
    - by_forcing. setoid_rewrite forces_common. intuition.
    - by_forcing. repeat setoid_rewrite forces_common. intuition.
    - by_forcing. setoid_rewrite forces_common. intuition.
    - intros x y z low w ?. apply forces_conditional. intros u ? ?. apply low, forces_common. eauto using persists.
    - intros x y z low w [found ?]%forces_common. apply (proj1 (forces_conditional y z w)); auto.
    - intros x w ?. now apply forces_common.
  Qed.

  Lemma up_sets_godel :
    (forall w u, is_true (sees w u) -> forall v, is_true (sees w v) -> is_true (sees u v) \/ is_true (sees v u)) ->
    @Godel _ up_sets up_sets_residuation.
  Proof.
    intro linear. pose proof up_sets_heyting as heyting.
    split; [split; [split; [apply heyting|] | apply law_divisible, heyting_divisible] | apply heyting].
    intros x y. apply up_sets_below. intros w _. apply forces_app. cbn [residuum up_sets_residuation].
    rewrite !forces_conditional.
    destruct (existsb (fun u => sees w u && forces x u && negb (forces y u)) elements) eqn:found.
    - right. apply existsb_exists in found as (u & _ & [[seen holds]%andb_true_iff fails%negb_true_iff]%andb_true_iff).
      intros v other given. destruct (linear w u seen v other) as [later | earlier]; [now apply (persists x u)|].
      now rewrite (persists y v u earlier given) in fails.
    - left. intros u seen holds. destruct (forces y u) eqn:fails; [reflexivity|]. rewrite <- found.
      apply existsb_exists. exists u. rewrite seen, holds, fails. auto using @in_elements.
  Qed.
End Kripke.
