Require Import ZArith_base Lia Setoid Morphisms Ortho.Structures.
Require Import List.
From Ortho.Linear Require Import Weak Hoops Prime Depth Levels.
Import OrthoNotations.

(** Finitely many elements of a BL-chain fit into an ordinal sum of equal, finite Łukasiewicz chains. *)
Local Open Scope Z_scope.

(** A level and a height. *)
Definition Point : Type := Z * Z.

Definition is_above '((l, h) : Point) '((m, k) : Point) : bool :=
  if m <? l then true else if l <? m then false else k <? h.

Definition operate (top : Point) (o : Operator) (a b : Point) : Point :=
  let '(l, h, (m, k)) := (a, b) in
  match o with
  | Meet => if is_above a b then b else a
  | Join => if is_above a b then a else b
  | Product => if m <? l then b else if l <? m then a else (l, if 0 <? h + k - snd top then h + k - snd top else 0)
  | Residuum => if m <? l then b else if l <? m then top else if k <? h then (m, snd top - h + k) else top
  end.

Definition Within (is_mv : bool) '((L, U) : Point) '((l, h) : Point) : Prop :=
  0 < U /\ 0 <= h <= U /\ 0 <= l /\ if is_mv then l = 0 else l < L /\ h < U \/ 0 < L /\ l = L /\ h = U.

Section Sum.
  Context (R : Prop) {A : Type} {S : Signature A} {E : Residuation A} {T : Bl A} {C : WeakChain R A} (is_mv : bool).
  Context {I : Type} (F : Finite I) (x : I -> A) (bottom top : I).
  Hypothesis involutive : is_mv = true -> forall a : A, (a ⇒ zero) ⇒ zero ≤ a.
  Hypotheses (is_bottom : x bottom ≤ zero) (is_top : one ≤ x top) (proper : x top ≤ x bottom -> R).
  Notation Lower i j := (Lower R is_mv (x i) (x j)).

  Record Fits (point : I -> Point) : Prop := {
    fits_bottom : Weakly R (point bottom = (0, 0));
    fits_within i : Weakly R (Within is_mv (point top) (point i));
    fits_below i j : x i ≤ x j -> Weakly R (is_above (point i) (point j) = false);
    fits_above i j : is_above (point i) (point j) = false -> x i ≤ x j;
    fits_operation o i j k : x k ≡ operation o (x i) (x j) ->
      Weakly R (point k = operate (point top) o (point i) (point j)) }.

  Let under_top a : a ≤ x top. Proof. rewrite <- is_top. apply one_greatest. Qed.
  Let over_bottom a : x bottom ≤ a. Proof. rewrite is_bottom. apply zero_least. Qed.

  Section Leveled.
    Variable level : I -> Z.
    Hypothesis leveled : forall i j, (Lower i j -> Weakly R (level i < level j)) /\ (level i < level j -> Lower i j).

    Lemma near i j : level j <= level i -> Lower i j -> R.
    Proof. intros ? apart. apply (proj1 (leveled i j) apart). lia. Qed.

    Lemma level_rises i j : x i ≤ x j -> Weakly R (level i <= level j).
    Proof.
      intros low goal.
      destruct (Z_lt_le_dec (level j) (level i)) as [apart%leveled|]; [exact (lower_strict _ _ _ _ apart low) | auto].
    Qed.

    Definition part (l : Z) (i : I) : A := if level i =? l then x i else x top.

    (** The depths of a level, of which the greatest is [U] unless all are 0. *)
    Definition Gauge (U l : Z) (d : I -> Z) : Prop :=
      Depths R (part l) d /\ exists u, (forall i, d i <= d u) /\ (d u = U \/ d u <= 0).

    Lemma gauge_scaled U l d n : 0 < n -> Gauge U l d -> Gauge (n * U) l (fun i => n * d i).
    Proof.
      intros ? (? & u & greatest & full). split; [now apply depths_scaled|]. exists u.
      split; [intro; now apply Z.mul_le_mono_pos_l | destruct full as [-> |];
        [auto | right; apply Z.mul_nonneg_nonpos; lia]].
    Qed.

    Lemma gauges ls : Weakly R (exists U d, 0 < U /\ forall l, In l ls -> Gauge U l (d l)).
    Proof.
      induction ls as [|l ls rest]; [apply surely; now exists 1, (fun _ _ => 0)|].
      obtain rest as (U & d & ? & others). intro goal. apply (depths R F (part l)).
      - intros i j. unfold part. destruct (Z.eqb_spec (level j) l); [|intros; apply under_top].
        destruct (Z.eqb_spec (level i) l); intro low;
          [apply (wajsberg R is_mv); auto; apply near; lia | now rewrite <- low at 2].
      - intros [e own]. assert (exists u, forall i, In i (all F) -> e i <= e u) as [u greatest].
        { induction (all F) as [|i others' [u greatest]]; [now exists top|].
          destruct (Z_le_gt_dec (e i) (e u)); [exists u | exists i]; intros j [<- | ?%greatest]; lia. }
        apply goal. exists (Z.max 1 (e u) * U), (fun m i => if m =? l then U * e i else Z.max 1 (e u) * d m i).
        split; [apply Z.mul_pos_pos; lia|]. intros m found. destruct (Z.eqb_spec m l) as [-> |].
        + rewrite Z.mul_comm. apply gauge_scaled; [assumption|]. split; [assumption|]. exists u.
          split; [auto using every | lia].
        + apply gauge_scaled; [lia|]. destruct found; [congruence | auto].
    Qed.

    Variables (U : Z) (d : Z -> I -> Z).
    Hypotheses (positive : 0 < U) (gauged : forall i, Gauge U (level i) (d (level i))).
    Definition depth i := d (level i) i.
    Definition point i : Point := (level i - level bottom, U - depth i).

    Lemma depth_sum i j k : level j = level i -> level k = level i ->
      (x i ⊗ x j ≤ x k -> Weakly R (depth k <= depth i + depth j)) /\
      (x k ≤ x i -> x i ⇒ x k ≤ x j -> Weakly R (depth i + depth j <= depth k)).
    Proof.
      intros first second. destruct (gauged i) as [[most least _] _]. specialize (most i j k). specialize (least i j k).
      unfold depth, part in *. rewrite first, second, Z.eqb_refl in *. auto.
    Qed.

    Lemma part_depth l i j : let e := d (level l) in let y := part (level l) in
      Weakly R (e top = 0 /\ (y i ≤ y j /\ e j <= e i \/ (y i ≤ y j -> R) /\ e i < e j)).
    Proof.
      intros e y. destruct (gauged l) as [[most least strict] _]. fold e y in most, least, strict.
      assert (unit : y top ≡ one) by (unfold y, part; destruct (_ =? _); now apply antisymmetry; [apply one_greatest|]).
      obtain (most top top top (shrinks _ _)) as ?.
      assert (full : y top ⇒ y top ≤ y top) by (rewrite unit; apply one_greatest).
      obtain (least top top top (reflexivity _) full) as ?.
      specialize (most i top j). specialize (strict i top j). rewrite unit, (law_unit A) in most, strict.
      cases R (y i ≤ y j) as order; [obtain (most order) as ? | obtain (strict order) as ?]; apply surely;
        (split; [lia|]); [left | right]; (split; [assumption | lia]).
    Qed.

    Lemma compared i j :
      Weakly R (x i ≤ x j /\ (level i < level j \/ level i = level j /\ depth j <= depth i) \/
                (x i ≤ x j -> R) /\ (level j < level i \/ level i = level j /\ depth i < depth j)).
    Proof.
      destruct (Z.lt_total (level i) (level j)) as [less | [equal | less]].
      - apply surely. left. split; [apply (lower_below R is_mv), leveled|]; auto.
      - obtain (part_depth i i j) as (_ & order). apply surely. unfold depth, part in *.
        rewrite <- equal, Z.eqb_refl in *. tauto.
      - apply surely. right. split; [apply (lower_strict R is_mv), leveled|]; auto.
    Qed.

    Lemma ordered i j : x i ≤ x j -> Weakly R (level i < level j \/ level i = level j /\ depth j <= depth i).
    Proof. intro. obtain (compared i j) as [[] | []]; [now apply surely | intros _; auto]. Qed.

    Lemma same_point i j : x i ≡ x j -> Weakly R (point i = point j).
    Proof.
      intro equal. obtain (ordered i j (weakening _ _ equal)) as ?.
      obtain (ordered j i (weakening _ _ (symmetry equal))) as ?.
      apply surely. unfold point. f_equal; lia.
    Qed.

    Lemma depth_range i : Weakly R (0 <= depth i <= U /\ (one ≤ x i /\ depth i = 0 \/ (one ≤ x i -> R) /\ 0 < depth i)).
    Proof.
      destruct (gauged i) as (_ & u & greatest & full). specialize (greatest i).
      assert (own : part (level i) i = x i) by (unfold part; now rewrite Z.eqb_refl).
      assert (unit : part (level i) top = x top) by (unfold part; now destruct (_ =? _)).
      obtain (part_depth i i top) as (? & [[_ ?] | [fails _]]); [|intros _; apply fails; now rewrite unit].
      obtain (part_depth i top i) as (_ & [[order ?] | [order ?]]); rewrite own, unit in order; apply surely;
        unfold depth;
        (split; [lia|]); [left | right]; (split; [|lia]);
          [now rewrite is_top | intro full'; apply order; rewrite <- full'; apply one_greatest].
    Qed.

    Lemma deepest i : 0 < depth i -> Weakly R (exists u, level u = level i /\ depth u = U).
    Proof.
      intro deep. destruct (gauged i) as (_ & u & greatest & full). specialize (greatest i). unfold depth in *.
      obtain (part_depth i top u) as (? & [[_ ?] | [fails _]]); [lia|]. unfold part in fails.
      destruct (Z.eqb_spec (level u) (level i)) as [equal|];
        [apply surely; exists u; rewrite equal; lia | intros _; now apply fails].
    Qed.

    Lemma at_top : Weakly R (depth top = 0).
    Proof. obtain (depth_range top) as (_ & [[] | []]); [now apply surely | intros _; auto]. Qed.

    Lemma at_bottom : Weakly R (depth bottom = U).
    Proof.
      obtain (depth_range bottom) as (? & [[full _] | [_ deep]]);
        [intros _; apply proper; rewrite <- full; apply one_greatest|].
      obtain (deepest _ deep) as (u & ? & ?). obtain (ordered bottom u (over_bottom _)) as ?. apply surely. lia.
    Qed.

    Lemma top_level i : Weakly R (if is_mv then level i = level top else depth i = 0 /\ level i = level top \/
      0 < depth i /\ level i < level top).
    Proof.
      obtain (level_rises i top (under_top _)) as ?. destruct (Bool.bool_dec is_mv true) as [mv | bl].
      - rewrite mv. destruct (Z_lt_le_dec (level i) (level top)) as [[]%leveled|]; [intros _; auto | apply surely; lia].
      - rewrite (Bool.not_true_is_false _ bl). obtain (depth_range i) as (_ & [[full ?] | [less ?]]).
        + obtain (level_rises top i (transitivity (one_greatest _) full)) as ?. apply surely. lia.
        + intro goal. apply (proj1 (leveled i top)); [split; [tauto | auto using from_one] | auto].
    Qed.

    Lemma product_point i j k : level i = level j -> x k ≡ x i ⊗ x j ->
      Weakly R (level k = level i /\ depth k = Z.min U (depth i + depth j)).
    Proof.
      intros equal product. assert (low : x k ≤ x i) by (rewrite product; apply shrinks_left).
      obtain (ordered k i low) as [less | [inside ?]].
      { intros _. apply (product_level R is_mv (x i) (x j));
          apply (lower_wider R is_mv _ _ _ _ (weakening _ _ (symmetry product)) (reflexivity _)), leveled; lia. }
      destruct (depth_sum i j k) as [most least]; [lia ..|]. obtain (most (weakening _ _ (symmetry product))) as ?.
      obtain (depth_range k) as (? & _). obtain (depth_range j) as (? & _). obtain (depth_range i) as (? & _).
      destruct (Z.eq_dec (depth k) 0).
      { obtain (ordered k j (transitivity (weakening _ _ product) (shrinks _ _))) as ?. apply surely. lia. }
      obtain (deepest k ltac:(lia)) as (u & ? & ?). obtain (compared k u) as [[_ ?] | [above _]]; [apply surely; lia|].
      intro goal. apply (least low); [|intro; apply goal; lia]. rewrite product in above |- *.
      apply (product_exact R is_mv involutive _ _ (x u) above), near. lia.
    Qed.

    Lemma residuum_point i j k : level i = level j -> (x i ≤ x j -> R) -> x k ≡ x i ⇒ x j ->
      Weakly R (level k = level j /\ depth j = depth i + depth k).
    Proof.
      intros equal above residuum. assert (low : x j ≤ x k) by (rewrite residuum; apply grows).
      obtain (level_rises j k low) as ?.
      destruct (Z_lt_le_dec (level j) (level k)) as [apart%leveled|].
      { intros _.
        apply above, (residuum_level R is_mv), (lower_wider _ _ _ _ _ _ (reflexivity _) (weakening _ _ residuum) apart).
        }
      destruct (depth_sum i k j) as [most least]; [lia ..|]. rewrite residuum in most, least.
      obtain (most (detach _ _)) as ?. obtain (least (linear _ _ above) (reflexivity _)) as ?. apply surely. lia.
    Qed.

    Lemma point_order i j : Weakly R (if is_above (point i) (point j) then x i ≤ x j -> R else x i ≤ x j).
    Proof.
      obtain (compared i j) as order. apply surely. simpl.
      destruct order as [[] | []]; repeat match goal with |- context [?a <? ?b] => destruct (Z.ltb_spec a b) end; auto;
        lia.
    Qed.

    Lemma point_fits : Fits point.
    Proof.
      split.
      - obtain at_bottom as ?. apply surely. unfold point. f_equal; lia.
      - intro i. obtain at_top as ?. obtain at_bottom as ?. obtain (depth_range i) as (? & _).
        obtain (level_rises bottom i (over_bottom _)) as ?. obtain (top_level i) as own.
        obtain (top_level bottom) as least.
        apply surely. simpl. destruct is_mv; lia.
      - intros i j ?. obtain (point_order i j) as ?. destruct is_above; [intros _; auto | now apply surely].
      - intros i j under. obtain (point_order i j) as order. now rewrite under in order.
      - intros o i j k value. obtain (point_order i j) as order. obtain at_top as ?.
        assert (apart : forall i j, level i - level bottom <? level j - level bottom = true -> Lower i j)
          by (intros ? ? ?%Z.ltb_lt; apply leveled; lia).
        destruct o; cbn [operation] in value; unfold operate; cbn [point]; fold (point i) (point j).
        + destruct is_above; [apply linear in order|]; apply same_point; rewrite value; apply antisymmetry; by_bounds.
        + destruct is_above; [apply linear in order|]; apply same_point; rewrite value; apply antisymmetry; by_bounds.
        + destruct (level j - _ <? _) eqn:first;
            [apply same_point; rewrite value, (law_commutative A); apply (lower_product R is_mv); auto|].
          destruct (level i - _ <? _) eqn:second;
            [apply same_point; rewrite value; apply (lower_product R is_mv); auto|].
          apply Z.ltb_ge in first, second. obtain (product_point i j k ltac:(lia) value) as ?.
          apply surely. unfold point, snd.
          destruct (Z.ltb_spec 0 (U - depth i + (U - depth j) - (U - depth top))); f_equal; lia.
        + assert (full : x i ≤ x j -> Weakly R (point k = point top))
            by (intros ?%is_true; apply same_point, antisymmetry; [|rewrite value, (one_greatest (x top))]; auto).
          simpl in order. destruct (level j - _ <? _) eqn:first.
          { apply same_point. rewrite value. apply antisymmetry; [apply (apart _ _ first) | apply grows]. }
          destruct (level i - _ <? _) eqn:second; [auto|]. destruct (U - depth j <? _); [|auto].
          apply Z.ltb_ge in first, second. obtain (residuum_point i j k ltac:(lia) order value) as ?.
          apply surely. unfold point, snd. f_equal; lia.
    Qed.
  End Leveled.

  Theorem embedding : Weakly R (exists point, Fits point).
  Proof.
    obtain (levels R is_mv involutive F x) as (level & leveled).
    obtain (gauges level leveled (map level (all F))) as (U & d & ? & ?).
    apply surely. exists (point level U d). apply point_fits; auto using in_map, every.
  Qed.
End Sum.
