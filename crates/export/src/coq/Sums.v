
(** The integers from 0 to [top], cut at [ends] into Łukasiewicz chains, are a BL-algebra: their ordinal sum. *)
Module Sum.
Section Sum.
  Local Open Scope Z_scope.
  Context (size : N) (ends : list Z).
  Let top := Z.of_N size.

  Record element := { value : Z; in_range : 0 <= value <= top }.
  Lemma clamped n : 0 <= Z.max 0 (Z.min n top) <= top. Proof. lia. Qed.
  Definition make (n : Z) : element := {| in_range := clamped n |}.

  (** The ends of the chain that [a] is in. *)
  Definition low a := fold_right (fun e rest => if e <=? a then Z.max e rest else rest) 0 ends.
  Definition high a := fold_right (fun e rest => if e <=? a then rest else Z.min e rest) top ends.
  Definition times a b := if low a =? low b then Z.max (low a) (a + b - high a) else Z.min a b.
  Definition implies a b := if a <=? b then top else if low a =? low b then high a - a + b else b.

  Definition signature : Signature element := {|
    equal a b := value a = value b;
    meet a b := make (Z.min (value a) (value b)); join a b := make (Z.max (value a) (value b));
    zero := make 0; one := make top |}.
  Definition extra : Residuation element := {|
    product a b := make (times (value a) (value b)); residuum a b := make (implies (value a) (value b)) |}.
  Definition testable : @Testable _ signature :=
    @Build_Testable _ signature _ (fun a b => Z.eqb_eq (value a) (value b)).

  Lemma around a : 0 <= a <= top -> 0 <= low a <= a /\ a <= high a <= top.
  Proof. unfold low, high. intro. induction ends as [|e]; cbn; [|destruct (Z.leb_spec e a)]; lia. Qed.

  Lemma ascending a b : a <= b -> low a = low b /\ high a = high b \/ high a <= low b /\ a < low b.
  Proof.
    unfold low, high. intro. induction ends as [|e]; cbn; [tauto|]. destruct (Z.leb_spec e a), (Z.leb_spec e b); lia.
  Qed.

  Lemma within a b : 0 <= a <= top -> 0 <= b <= top -> low a <= b <= a \/ a <= b < high a -> low b = low a /\ high b = high a.
  Proof. intros ? ?%around [|]; [destruct (ascending b a) | destruct (ascending a b)]; lia. Qed.

  Lemma beside a b : 0 <= a <= top -> 0 <= b <= top ->
    (low a =? low b) = true /\ low a = low b /\ high a = high b \/
    (low a =? low b) = false /\ high a <= low b /\ a < low b \/ (low a =? low b) = false /\ high b <= low a /\ b < low a.
  Proof.
    intros ?%around ?%around. rewrite Z.eqb_eq, Z.eqb_neq.
    destruct (Z.le_ge_cases a b) as [[]%ascending | []%ascending]; [left | right; left | left | right; right]; lia.
  Qed.

  Local Ltac bounds a := pose proof (around a ltac:(assumption)).
  Local Ltac compared a b := destruct (beside a b ltac:(assumption) ltac:(assumption)) as [[-> ?] | [[-> ?] | [-> ?]]].

  (** A product lies in the lower of the two chains. *)
  Lemma of_times a b : 0 <= a <= top -> 0 <= b <= top -> let t := times a b in 0 <= t <= top /\
    (low a = low b /\ high a = high b /\ (low t = low a /\ high t = high a) /\ t = Z.max (low a) (a + b - high a) \/
     low a < low b /\ t = a \/ low b < low a /\ t = b).
  Proof.
    intros ? ?. bounds a. bounds b. unfold times. compared a b; (split; [lia|]); [left | right; left; lia | right; right; lia].
    repeat (split; [tauto|]). split; [apply within; lia | reflexivity].
  Qed.

  Lemma of_implies a b : 0 <= a <= top -> 0 <= b <= top -> 0 <= implies a b <= top.
  Proof. intros. bounds a. bounds b. unfold implies. compared a b; destruct (Z.leb_spec a b); lia. Qed.

  Lemma adjoint a b c : 0 <= a <= top -> 0 <= b <= top -> 0 <= c <= top -> times a b <= c <-> a <= implies b c.
  Proof.
    intros. bounds a. bounds b. bounds c. unfold times, implies.
    compared a b; compared b c; destruct (Z.leb_spec b c); lia.
  Qed.

  Lemma associates a b c : 0 <= a <= top -> 0 <= b <= top -> 0 <= c <= top -> times (times a b) c = times a (times b c).
  Proof.
    intros ra rb rc. destruct (of_times a b ra rb) as [rl left], (of_times b c rb rc) as [rr right].
    assert (lower : forall x y, 0 <= x <= top -> 0 <= y <= top -> low x < low y -> times x y = x /\ times y x = x).
    { clear. intros x y rx ry ?. destruct (proj2 (of_times x y rx ry)) as [[] | [[_ ->] | []]]; try lia.
      destruct (proj2 (of_times y x ry rx)) as [[] | [[] | [_ ->]]]; lia. }
    destruct left as [(? & ? & [] & left) | [[? ->] | [? ->]]], right as [(? & ? & [] & right) | [[? right] | [? right]]].
    - unfold times at 1. replace (low (times a b) =? low c) with true by (symmetry; apply Z.eqb_eq; congruence).
      unfold times at 4. replace (low a =? low (times b c)) with true by (symmetry; apply Z.eqb_eq; congruence).
      bounds a. bounds c. clear lower. lia.
    - rewrite right. apply lower; trivial; congruence.
    - rewrite right. transitivity c; [|symmetry]; apply lower; trivial; congruence.
    - transitivity a; [|symmetry]; apply lower; trivial; congruence.
    - rewrite right. transitivity a; [|symmetry]; apply lower; trivial. now transitivity (low b).
    - now rewrite right.
    - symmetry. apply lower; trivial; congruence.
    - rewrite right. symmetry. now apply lower.
    - rewrite right. symmetry. apply lower; trivial. now transitivity (low b).
  Qed.

  Lemma divides a b : 0 <= a <= top -> 0 <= b <= top -> Z.min a b <= times a (implies a b).
  Proof.
    intros. assert (0 <= top <= top) by lia. bounds a. bounds b. bounds top. unfold implies, times.
    destruct (Z.leb_spec a b); [compared a top; lia|].
    destruct (Z.eqb_spec (low a) (low b)); [destruct (_ =? _) | destruct (Z.eqb_spec (low a) (low b))]; lia.
  Qed.

  Lemma value_product a b : value (@product _ extra a b) = times (value a) (value b).
  Proof. pose proof (proj1 (of_times _ _ (in_range a) (in_range b))). cbn. lia. Qed.
  Lemma value_residuum a b : value (@residuum _ extra a b) = implies (value a) (value b).
  Proof. pose proof (of_implies _ _ (in_range a) (in_range b)). cbn. lia. Qed.
  Lemma value_below a b : @below _ signature a b <-> value a <= value b.
  Proof. destruct a, b. unfold below. cbn. lia. Qed.
  Lemma value_zero : value (@zero _ signature) = 0. Proof. cbn. lia. Qed.
  Lemma value_one : value (@one _ signature) = top. Proof. cbn. lia. Qed.

  Local Ltac numbers :=
    intros; rewrite ?value_below in *; cbn [equal signature];
    repeat (rewrite value_product in * || rewrite value_residuum in * ); rewrite ?value_zero, ?value_one;
    repeat match goal with a : element |- _ => destruct a as [a ?] end; cbn [value] in *.

  Lemma bl : @Bl _ signature extra.
  Proof.
    split; [split; [split|]|].
    - apply (lattice_of_order (fun a b => value a <= value b)); [split; red|..]; numbers; cbn; lia.
    - intros a b p c d q. cbn in *. now rewrite p, q.
    - intros a b p c d q. cbn in *. now rewrite p, q.
    - numbers. unfold times. rewrite (Z.eqb_sym (low y)). compared x y; lia.
    - numbers. now apply associates.
    - numbers. assert (0 <= top <= top) by lia. bounds x. bounds top. unfold times. compared x top; lia.
    - numbers. now apply adjoint.
    - numbers. now apply adjoint.
    - intros [x ?] [y ?]. apply value_below. cbn. unfold implies.
      destruct (Z.leb_spec x y); [|destruct (Z.leb_spec y x)]; lia.
    - numbers. cbn. pose proof (divides x y). lia.
  Qed.

  Lemma mv : ends = [] -> @Mv _ signature extra.
  Proof.
    intro none. split; [exact bl|]. numbers. unfold implies, low, high. rewrite none. cbn [fold_right Z.eqb].
    destruct (Z.leb_spec x 0); destruct (_ <=? 0) eqn:test; rewrite ?Z.leb_le, ?Z.leb_gt in test; lia.
  Qed.
End Sum.
End Sum.
