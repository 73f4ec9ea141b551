Require Import ZArith_base Lia.
Require Import List Bool.
From Ortho.Linear Require Import Hoops OrdinalSum.
Import ListNotations.

(** The rule [linear] of the certificates, as a program that is sound in the ordinal sums over the integers.
    It asks its questions in the order of their specification. *)
Local Open Scope Z_scope.

(** Terms have numbers. The first two are 1 and 0, and the unknowns come next. *)
Inductive Steps :=
| Unknown (k : N) (rest : Steps)
| Applied (k : N) (o : Operator) (i j : N) (rest : Steps)
| Premise (i j : N) (rest : Steps)
| Claim (i j : N).

(** Assumptions are counted from the latest, which is the denied answer. *)
Inductive Factors := NoFactor | Factor (assumption factor : N) (rest : Factors).
Inductive Cases := Closed | Split (yes no : Cases) | Forced (answer : bool) (factors : Factors) (rest : Cases).

(** A coefficient for the height and then the level of each term in turn. *)
Definition Form : Type := list Z.
Definition Assumption : Type := Form * bool.
Definition Value : Type := Form * Form.
Definition Search : Type := list Assumption -> Cases -> bool.

Fixpoint add (f g : Form) : Form := match f, g with a :: f, b :: g => a + b :: add f g | [], h | h, [] => h end.
Definition multiple (n : Z) : Form -> Form := map (Z.mul n).
Definition less (f g : Form) : Form := add f (multiple (-1) g).
Definition basis (place : nat) : Form := repeat 0 place ++ [1].
Definition height (k : nat) : Form := basis (2 * k).
Definition level (k : nat) : Form := basis (1 + 2 * k).
Definition assume (f : Form) (answer : bool) : Assumption := (if answer then f else multiple (-1) f, answer).

Fixpoint combined (assumed : list Assumption) (factors : Factors) : Assumption :=
  match factors with
  | NoFactor => ([], false)
  | Factor i n rest =>
      let (f, strict) := nth (N.to_nat i) assumed ([], false) in let (g, others) := combined assumed rest in
      (add (multiple (Z.of_N n) f) g, strict && (0 <? Z.of_N n) || others)
  end.

Definition exceeds (a b : Form) (next : bool -> Search) : Search := fun assumed cases =>
  let f := less a b in
  if forallb (Z.eqb 0) (tl f) then next (0 <? hd 0 f) assumed cases else
  match cases with
  | Closed => false
  | Split yes no => if next true (assume f true :: assumed) yes then next false (assume f false :: assumed) no
    else false
  | Forced answer factors rest =>
      let (total, strict) := combined (assume f (negb answer) :: assumed) factors in
      if strict && forallb (Z.eqb 0) total then next answer assumed rest else false
  end.

(** It goes on with [first] or [second] if that value has the greater level, and else with [same]. *)
Definition by_level (a b : Value) (first second same : unit -> Search) : Search :=
  exceeds (fst a) (fst b) (fun above => if above then first tt else
  exceeds (fst b) (fst a) (fun under => if under then second tt else same tt)).

Definition compare (a b : Value) (next : bool -> Search) : Search :=
  by_level a b (fun _ => next true) (fun _ => next false) (fun _ => exceeds (snd a) (snd b) next).

Section Walk.
  Variable is_mv : bool.

  Definition highest : Value := (if is_mv then [] else level 0, height 0).

  Definition evaluate (o : Operator) (a b : Value) (next : Value -> Search) : Search :=
    match o with
    | Meet => compare a b (fun above => next (if above then b else a))
    | Join => compare a b (fun above => next (if above then a else b))
    | Product => by_level a b (fun _ => next b) (fun _ => next a) (fun _ =>
        let h := less (add (snd a) (snd b)) (height 0)
          in exceeds h [] (fun above => next (fst a, if above then h else [])))
    | Residuum => by_level a b (fun _ => next b) (fun _ => next highest) (fun _ =>
        exceeds (snd a) (snd b) (fun above =>
          next (if above then (fst b, add (less (height 0) (snd a)) (snd b)) else highest)))
    end.

  Definition unknown (k : nat) (next : Value -> Search) : Search :=
    if is_mv then next ([], height k) else
    exceeds (height 0) (height k) (fun under => next (if under then (level k, height k) else highest)).

  Fixpoint lookup (values : list (N * Value)) (k : N) (next : Value -> Search) : Search :=
    match values with [] => fun _ _ => false | (i, a) :: rest => if (i =? k)%N then next a else lookup rest k next end.

  Fixpoint walk (steps : Steps) (values : list (N * Value)) : Search :=
    let closed : Search := fun _ _ => true in
    let both i j next := lookup values i (fun a => lookup values j (next a)) in
    match steps with
    | Unknown k rest => unknown (N.to_nat k) (fun c => walk rest ((k, c) :: values))
    | Applied k o i j rest => both i j (fun a b => evaluate o a b (fun c => walk rest ((k, c) :: values)))
    | Premise i j rest => both i j (fun a b => compare a b (fun above => if above then closed else walk rest values))
    | Claim i j => both i j (fun a b => compare a b (fun above _ _ => negb above))
    end.

  Fixpoint bounds (steps : Steps) (assumed : list Assumption) : list Assumption :=
    match steps with
    | Unknown k rest => let k := N.to_nat k in bounds rest (
        (if is_mv then [] else [(less (level 0) (level (1 + pred k)), true); (level (1 + pred k), false)]) ++
        (less (height 0) (height k), false) :: (height k, false) :: assumed)
    | Applied _ _ _ _ rest | Premise _ _ rest => bounds rest assumed
    | Claim _ _ => assumed
    end.

  Definition accepts (steps : Steps) (cases : Cases) : bool :=
    let units := (if is_mv then [] else [(level 0, true)]) ++ [(height 0, true)] in
    walk steps [(0%N, highest); (1%N, ([], []))] (bounds steps units) cases.

  (** From here on, each term has a point. *)
  Variable point : nat -> Point.
  Hypotheses (lowest : point 1 = (0, 0)) (within : forall k, Within is_mv (point 0) (point k)).

  Fixpoint Follows (steps : Steps) : Prop :=
    let at_ k := point (N.to_nat k) in
    match steps with
    | Unknown _ rest => Follows rest
    | Applied k o i j rest => at_ k = operate (point 0) o (at_ i) (at_ j) -> Follows rest
    | Premise i j rest => is_above (at_ i) (at_ j) = false -> Follows rest
    | Claim i j => is_above (at_ i) (at_ j) = false
    end.

  Fixpoint dot (f : Form) (z : nat -> Z) : Z := match f with [] => 0 | a :: f => a * z O + dot f (fun p => z (S p)) end.

  (** The level of an unknown must be below that of 1. Where the unknown is 1, its level is not read. *)
  Definition coordinate (place : nat) : Z :=
    let k := Nat.div2 place in let (l, h) := point k in
    if Nat.even place then h else if (0 <? k)%nat && (l =? fst (point 0)) then 0 else l.
  Notation "⟦ f ⟧" := (dot f coordinate).
  Definition located '((l, h) : Value) : Point := (⟦l⟧, ⟦h⟧).

  Lemma dot_add f : forall g z, dot (add f g) z = dot f z + dot g z.
  Proof. induction f as [|a f rest]; intros [|b g] z; simpl; rewrite ?rest; lia. Qed.
  Lemma dot_multiple n f : forall z, dot (multiple n f) z = n * dot f z.
  Proof. induction f as [|a f rest]; intro z; simpl; rewrite ?rest; lia. Qed.
  Lemma dot_less f g z : dot (less f g) z = dot f z - dot g z.
  Proof. unfold less. rewrite dot_add, dot_multiple. lia. Qed.
  Lemma dot_basis p : forall z, dot (basis p) z = z p.
  Proof. unfold basis in *. induction p as [|p rest]; intro z; cbn [repeat app dot]; rewrite ?rest; lia. Qed.
  Lemma dot_zero f : forall z, forallb (Z.eqb 0) f = true -> dot f z = 0.
  Proof. induction f as [|[] f rest]; simpl; (discriminate || auto). Qed.

  Lemma dot_height k : ⟦height k⟧ = snd (point k).
  Proof. unfold height, coordinate. rewrite dot_basis, Nat.div2_double, Nat.even_mul. now destruct (point k). Qed.
  Lemma dot_level k : ⟦level k⟧ = if (0 <? k)%nat && (fst (point k) =? fst (point 0)) then 0 else fst (point k).
  Proof.
    unfold level, coordinate. rewrite dot_basis, Nat.even_add_mul_2. cbn [Nat.add]. rewrite Nat.div2_succ_double.
    now destruct (point k).
  Qed.

  Definition Met '((f, strict) : Assumption) : Prop := if strict then 0 < ⟦f⟧ else 0 <= ⟦f⟧.
  Definition Passes (search : Search) : Prop := exists assumed cases, Forall Met assumed /\ search assumed cases = true.

  Lemma combined_met assumed factors : Forall Met assumed -> Met (combined assumed factors).
  Proof.
    intro met. induction factors as [|i n rest others]; [easy|]. cbn [combined].
    assert (own : Met (nth (N.to_nat i) assumed ([], false)))
      by (destruct (nth_in_or_default (N.to_nat i) assumed ([], false)) as [| ->];
        [eapply Forall_forall; eassumption | easy]).
    destruct nth as [f strict], combined as [g sharp]. unfold Met in *. rewrite dot_add, dot_multiple.
    destruct strict, sharp, (Z.ltb_spec 0 (Z.of_N n)); simpl; nia.
  Qed.

  Lemma exceeds_sound a b next : Passes (exceeds a b next) -> Passes (next (⟦b⟧ <? ⟦a⟧)).
  Proof.
    intros (assumed & cases & met & passes). unfold exceeds in passes.
    replace (⟦b⟧ <? ⟦a⟧) with (0 <? ⟦less a b⟧) by (apply eq_true_iff_eq; rewrite !Z.ltb_lt, dot_less; lia).
    set (f := less a b) in *. destruct (forallb _ (tl f)) eqn:constant.
    { replace (0 <? ⟦f⟧) with (0 <? hd 0 f); [now exists assumed, cases|]. destruct f as [|n f]; [reflexivity|].
      apply eq_true_iff_eq. cbn [hd dot]. rewrite !Z.ltb_lt, (dot_zero f _ constant).
      unfold coordinate. simpl. specialize (within 0). destruct (point 0). simpl in *. nia. }
    assert (more : Forall Met (assume f (0 <? ⟦f⟧) :: assumed))
      by (constructor; [destruct (Z.ltb_spec 0 ⟦f⟧); unfold assume, Met; rewrite ?dot_multiple; lia | assumption]).
    destruct cases as [|yes no|answer factors rest]; [discriminate | |].
    - apply andb_prop in passes as []. destruct (0 <? ⟦f⟧); do 2 eexists; eauto.
    - apply (combined_met _ factors) in more. destruct (0 <? ⟦f⟧), answer; cbn [negb] in passes;
        destruct (combined _ factors) as [total strict] eqn:sum in passes;
        apply andb_prop in passes as [[-> none]%andb_prop passes]; try (now exists assumed, rest);
        rewrite sum in more; simpl in more; now rewrite dot_zero in more.
  Qed.

  Lemma by_level_sound a b first second same : Passes (by_level a b first second same) ->
    Passes (if ⟦fst b⟧ <? ⟦fst a⟧ then first tt else if ⟦fst a⟧ <? ⟦fst b⟧ then second tt else same tt).
  Proof. intros passes%exceeds_sound. destruct (_ <? _); [assumption | now apply exceeds_sound in passes]. Qed.

  Lemma compare_sound a b next : Passes (compare a b next) -> Passes (next (is_above (located a) (located b))).
  Proof.
    intros passes%by_level_sound. destruct a, b. simpl in *. do 2 (destruct (_ <? _); [assumption|]).
    now apply exceeds_sound.
  Qed.

  Lemma located_highest : located highest = point 0.
  Proof.
    unfold highest, located. rewrite dot_height. specialize (within 0).
    destruct is_mv; rewrite ?dot_level; destruct (point 0); simpl in *; f_equal; lia.
  Qed.

  Lemma evaluate_sound o a b next :
    Passes (evaluate o a b next) ->
      exists c, Passes (next c) /\ located c = operate (point 0) o (located a) (located b).
  Proof.
    destruct a, b, o; cbn [evaluate];
      [intros passes%compare_sound .. | intros passes%by_level_sound | intros passes%by_level_sound];
      cbn [operate located fst snd] in *; [destruct is_above; eauto .. | |];
      do 2 (destruct (_ <? _); [eauto using located_highest|]); apply exceeds_sound in passes;
      (eexists; split; [exact passes|]); rewrite ?dot_less, ?dot_add, ?dot_height; cbn [dot];
      destruct (_ <? _) in |- *; auto using located_highest; cbn [located];
      now repeat (rewrite dot_less || rewrite dot_add || rewrite dot_height).
  Qed.

  Lemma unknown_sound k next : Passes (unknown k next) -> exists c, Passes (next c) /\ located c = point k.
  Proof.
    pose proof (within k) as own. pose proof located_highest as top. unfold unknown.
    revert own. generalize (within 0).
    case is_mv; intros ends own; [intro passes | intros passes%exceeds_sound]; (eexists; split; [exact passes|]);
      rewrite ?dot_height;
      [|destruct (Z.ltb_spec (snd (point k)) (snd (point 0))); [|rewrite top]]; cbn [located];
        rewrite ?dot_height, ?dot_level;
      destruct (point k) as [l h], (point 0) as [L U]; simpl in *; f_equal; try lia.
    destruct (Z.eqb_spec l L); [lia | now rewrite andb_false_r].
  Qed.

  Notation Stored := (Forall (fun '(k, a) => located a = point (N.to_nat k))).

  Lemma lookup_sound values k next :
    Stored values -> Passes (lookup values k next) -> exists a, Passes (next a) /\ located a = point (N.to_nat k).
  Proof. induction 1 as [|[i a]]; simpl; [now intros (? & ? & ?) | destruct (N.eqb_spec i k) as [-> |]; eauto]. Qed.

  Lemma walk_sound steps : forall values, Stored values -> Passes (walk steps values) -> Follows steps.
  Proof.
    induction steps as [k rest next | k o i j rest next | i j rest next | i j]; cbn [walk Follows];
      intros values stored passes;
      [|apply (lookup_sound _ _ _ stored) in passes as (a & (b & passes & <-)%(lookup_sound _ _ _ stored) & <-) ..].
    - apply unknown_sound in passes as (c & passes & ?). apply next in passes; auto.
    - apply evaluate_sound in passes as (c & passes & <-). intro. apply next in passes; auto.
    - apply compare_sound in passes. intro under. rewrite under in passes. eauto.
    - apply compare_sound in passes as (? & ? & _ & passes). now apply negb_true_iff.
  Qed.

  Lemma bounds_met steps : forall assumed, Forall Met assumed -> Forall Met (bounds steps assumed).
  Proof.
    induction steps as [k rest next | | |]; cbn [bounds]; auto. intros assumed met. apply next.
    pose proof (within (N.to_nat k)) as own. pose proof (within (1 + pred (N.to_nat k))) as other.
    destruct is_mv; repeat constructor; try assumption; unfold Met; rewrite ?dot_less, ?dot_height, ?dot_level;
      destruct (point (N.to_nat k)), (point (1 + _)) as [l ?], (point 0) as [L ?]; simpl in *;
        destruct (Z.eqb_spec l L); lia.
  Qed.

  Theorem accepts_sound steps cases : accepts steps cases = true -> Follows steps.
  Proof.
    intro accepted. eapply walk_sound; [|do 2 eexists; split; [apply bounds_met | exact accepted]].
    - repeat constructor; [apply located_highest | exact (eq_sym lowest)].
    - specialize (within 0). destruct is_mv; repeat constructor; unfold Met; rewrite ?dot_height, ?dot_level;
        destruct (point 0); simpl in *; lia.
  Qed.
End Walk.
