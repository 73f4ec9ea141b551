Require Import ZArith_base Lia.
Require Import List Permutation.
From Ortho.Linear Require Import Weak.

(** Finitely many comparisons in a cancellative ordered monoid hold in the integers too, by Fourier and Motzkin's
    elimination. The monoid is one of words, and the integers are weights for its letters. *)
Local Open Scope Z_scope.

Fixpoint weight {I} (z : I -> Z) (w : list I) : Z := match w with nil => 0 | i :: w => z i + weight z w end.

Lemma weight_app {I} (z : I -> Z) v w : weight z (v ++ w) = weight z v + weight z w.
Proof. induction v; simpl; lia. Qed.

Lemma weight_linear {I} (y z : I -> Z) p q w : weight (fun i => p * y i + q * z i) w = p * weight y w + q * weight z w.
Proof. induction w; simpl; lia. Qed.

(** Half-lines that meet in pairs have a common point [p / q]. *)
Lemma common_point {X} (a f : X -> Z) rows :
  (forall r, In r rows -> a r = 0 -> 0 <= f r) ->
  (forall r s, In r rows -> In s rows -> a s < 0 < a r -> 0 <= - a s * f r + a r * f s) ->
  exists p q, 0 < q /\ forall r, In r rows -> 0 <= p * a r + q * f r.
Proof.
  induction rows as [|r rows rest]; simpl; intros flat pairs; [now exists 0, 1|].
  destruct rest as (p & q & positive & fits); auto. pose proof (flat r (or_introl eq_refl)).
  destruct (Z_le_gt_dec 0 (p * a r + q * f r)); [exists p, q; split; [|intros s [<- | ]]; auto|].
  assert (a r <> 0) by (intro none; pose proof (Z.mul_nonneg_nonneg q (f r)); rewrite none in *; lia).
  exists (- Z.sgn (a r) * f r), (Z.abs (a r)). split; [lia|]. rewrite <- Z.sgn_abs.
  intros s [<- | found]; [clear; lia|]. specialize (fits s found). specialize (flat s (or_intror found)).
  pose proof (pairs r s (or_introl eq_refl) (or_intror found)) as rising.
  pose proof (pairs s r (or_intror found) (or_introl eq_refl)) as falling.
  assert (far : 0 <= Z.abs (a r) * (p * a s + q * f s))
    by (apply Z.mul_nonneg_nonneg; [apply Z.abs_nonneg | assumption]).
  assert (near : 0 <= Z.abs (a s) * - (p * a r + q * f r)) by (apply Z.mul_nonneg_nonneg; [apply Z.abs_nonneg | lia]).
  pose proof (Z.mul_nonneg_cancel_l q) as scaled. clear - positive flat rising falling far near scaled.
  destruct (a r), (a s); cbn [Z.sgn Z.abs] in *; rewrite <- ?Pos2Z.opp_pos in *; try lia; apply (scaled _ positive);
    lia.
Qed.

Section Words.
  Context (R : Prop) {I : Type} (F : Finite I) (Over : list I -> list I -> Prop).
  Hypothesis over_permutation : forall v w, Permutation v w -> Over v w.
  Hypothesis over_transitive : forall u v w, Over u v -> Over v w -> Over u w.
  Hypothesis over_app : forall u v u' v', Over u v -> Over u' v' -> Over (u ++ u') (v ++ v').
  Hypothesis over_cancel : forall u v w, Over (u ++ v) (u ++ w) -> Over v w.

  (** A comparison, which is strict if the number is positive. *)
  Definition Row : Type := list I * list I * Z.
  Definition Valid '((v, w, gap) : Row) : Prop := Over v w /\ (0 < gap -> Over w v -> R).
  Definition excess z scale '((v, w, gap) : Row) : Z := weight z v - weight z w - scale * gap.
  Definition plus '((v, w, gap) : Row) '((v', w', gap') : Row) : Row := (v ++ v', w ++ w', gap + gap').
  Definition times (n : Z) (r : Row) : Row := Nat.iter (Z.to_nat n) (plus r) (nil, nil, 0).

  Lemma valid_plus r s : Valid r -> Valid s -> Valid (plus r s).
  Proof.
    destruct r as [[v w] gap], s as [[v' w'] gap']. intros [over strict] [over' strict']. split; [auto|].
    intros positive back.
    assert (half : forall v w v' w', Over v w -> Over (w ++ w') (v ++ v') -> Over w' v').
    { intros a b a' b' ? sums.
      apply (over_cancel b), (over_transitive _ _ _ sums), over_app; [assumption | now apply over_permutation]. }
    destruct (Z_lt_le_dec 0 gap); [apply strict, (half v' w') | apply strict', (half v w)]; auto; [|lia].
    apply (over_transitive _ (w ++ w')), (over_transitive _ _ _ back); apply over_permutation, Permutation_app_comm.
  Qed.

  Lemma valid_times n r : Valid r -> Valid (times n r).
  Proof. intro. unfold times. induction (Z.to_nat n); [split; [auto | lia] | now apply valid_plus]. Qed.

  Lemma excess_plus z scale r s : excess z scale (plus r s) = excess z scale r + excess z scale s.
  Proof. destruct r as [[]], s as [[]]. simpl. rewrite !weight_app. lia. Qed.

  Lemma excess_times z scale n r : excess z scale (times n r) = Z.max 0 n * excess z scale r.
  Proof.
    replace (Z.max 0 n) with (Z.of_nat (Z.to_nat n)) by lia. unfold times, Nat.iter.
    induction (Z.to_nat n) as [|m less]; [simpl; lia|]. cbn [nat_rect]. rewrite excess_plus. lia.
  Qed.

  Definition letter (i j : I) : Z := if same F j i then 1 else 0.

  Lemma weight_letter i w : weight (letter i) w = Z.of_nat (count_occ (same F) w i).
  Proof. induction w as [|j w]; cbn [weight count_occ]; [|unfold letter at 1; destruct (same F j i)]; lia. Qed.

  Lemma eliminate letters : forall rows,
    (forall r, In r rows -> Valid r /\ forall i, In i letters \/ excess (letter i) 0 r = 0) ->
    Weakly R (exists z scale, 0 < scale /\ forall r, In r rows -> 0 <= excess z scale r).
  Proof.
    induction letters as [|i letters rest]; intros rows valid.
    - eapply granted; [exact _ | apply (each R (fun r => 0 <= excess (fun _ => 0) 1 r) rows) | intro; apply surely;
        now exists (fun _ => 0), 1].
      intros [[v w] gap] [[_ strict] balanced]%valid. destruct (Z_lt_le_dec 0 gap) as [positive|].
      + intros _. apply (strict positive), over_permutation, (Permutation_count_occ (same F)). intro i.
        destruct (balanced i) as [[] | none]. simpl in none. rewrite !weight_letter in none. lia.
      + assert (none : forall u : list I, weight (fun _ => 0) u = 0) by now induction u.
        apply surely. unfold excess. rewrite !none. lia.
    - set (a := excess (letter i) 0). set (mix := fun '(r, s) => plus (times (- a s) r) (times (a r) s)).
      intro goal. apply (rest (filter (fun r => a r =? 0) (rows ++ map mix (list_prod rows rows)))).
      + intros t [found flat%Z.eqb_eq]%filter_In.
        enough (Valid t /\ forall j, In j (i :: letters) \/ excess (letter j) 0 t = 0) as [own others]
          by (split; [|intro j; destruct (others j) as [[<- |] |]]; auto).
        apply in_app_or in found as [| ([r s] & <- & [[? first]%valid [? second]%valid]%in_prod_iff)%in_map_iff];
          [auto|].
        split; [apply valid_plus; now apply valid_times|]. intro j. unfold mix. rewrite excess_plus, !excess_times.
        destruct (first j), (second j); auto. right. lia.
      + intros (z & scale & positive & fits). apply goal.
        destruct (common_point a (excess z scale) rows) as (p & q & ? & point).
        * intros r found flat. apply fits, filter_In. split; [auto using in_or_app | now apply Z.eqb_eq].
        * intros r s first second signs.
          enough (0 <= excess z scale (mix (r, s))) as mixed
            by (unfold mix in mixed; rewrite excess_plus, !excess_times, !Z.max_r in mixed; lia).
          apply fits, filter_In. split; [auto using in_or_app, in_map, in_prod|].
          apply Z.eqb_eq. unfold a at 1, mix. rewrite excess_plus, !excess_times, !Z.max_r; fold a; lia.
        * exists (fun j => p * letter i j + q * z j), (q * scale). split; [lia|].
          intros [[v w] gap] own%point. simpl in *. rewrite !weight_linear. lia.
  Qed.

  Theorem weights (pairs : list (list I * list I)) : Weakly R (exists z, forall v w, In (v, w) pairs -> Over v w ->
    Weakly R (weight z w <= weight z v) /\ ((Over w v -> R) -> Weakly R (weight z w < weight z v))).
  Proof.
    obtain (select R Valid (list_prod pairs (0 :: 1 :: nil))) as (rows & valid & full). intro goal.
    apply (eliminate (all F) rows); [auto using every|]. intros (z & scale & positive & fits). apply goal. exists z.
    intros v w found over.
    split; [destruct (full (v, w, 0)) as [own%fits | fails] | intro; destruct (full (v, w, 1)) as [own%fits | fails]];
      try (apply in_prod; simpl; auto); try (apply surely; unfold excess in own; lia); intros _; now apply fails.
  Qed.
End Words.
