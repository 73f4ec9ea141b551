Require Import ZArith_base.
Require Import List.

(** Classical reasoning without axioms. The goal [R] stands for falsity, as in Friedman's translation. *)
Section Weak.
  Variable R : Prop.

  Definition Weakly (P : Prop) : Prop := (P -> R) -> R.

  (** The goals that may be shown by cases and by contradiction. *)
  Class Stable (P : Prop) : Prop := stable : Weakly P -> P.
  #[export] Instance stable_falsity : Stable R. Proof. cbv in *; tauto. Qed.
  #[export] Instance stable_forall X (P : X -> Prop) : (forall x, Stable (P x)) -> Stable (forall x, P x).
  Proof. cbv. auto 6. Qed.
  #[export] Instance stable_and P Q : Stable P -> Stable Q -> Stable (P /\ Q). Proof. cbv in *; tauto. Qed.
  #[export] Instance stable_weakly P : Stable (Weakly P). Proof. cbv in *; tauto. Qed.

  Lemma surely (P : Prop) : P -> Weakly P. Proof. cbv in *; tauto. Qed.
  Lemma granted {G} {is_stable : Stable G} P : Weakly P -> (P -> G) -> G. Proof. cbv in *; tauto. Qed.
  Lemma by_cases {G} {is_stable : Stable G} (P : Prop) : (P -> G) -> ((P -> R) -> G) -> G.
  Proof. intros yes no. apply is_stable. intro denied. apply denied, no. auto. Qed.
  Lemma absurdly {G} {is_stable : Stable G} : R -> G. Proof. cbv in *; tauto. Qed.

  Lemma each {X} (P : X -> Prop) l : (forall x, In x l -> Weakly (P x)) -> Weakly (forall x, In x l -> P x).
  Proof.
    induction l as [|y l rest]; simpl; intro all; [now apply surely|].
    apply (granted (P y)); [auto|]. intro first. apply (granted _ (rest (fun x found => all x (or_intror found)))).
    intro others. apply surely. intros x [<- | found]; auto.
  Qed.

  Lemma select {X} (P : X -> Prop) l :
    Weakly (exists chosen, (forall x, In x chosen -> P x) /\ forall x, In x l -> In x chosen \/ (P x -> R)).
  Proof.
    induction l as [|y l rest]; [apply surely; now exists nil|]. apply (granted _ rest). intros (chosen & sound & full).
    apply (by_cases (P y)); intro known; apply surely; [exists (y :: chosen) | exists chosen]; simpl;
      split; try assumption; intros x [<- | found]; auto; destruct (full x found); auto.
  Qed.
End Weak.

Record Finite (I : Type) := { all : list I; every : forall i, In i all; same : forall i j : I, {i = j} + {i <> j} }.
Arguments all {I}. Arguments every {I}. Arguments same {I}.

(** The members of a list are the image of a finite type. *)
Lemma finite_image {A} (l : list A) (default : A) :
  exists (I : Type) (_ : Finite I) (x : I -> A) (place : nat -> I), forall k, x (place k) = nth k l default.
Proof.
  induction l as [|a l (I & [all every same] & x & place & fits)].
  - unshelve eexists unit, {| all := tt :: nil |}, (fun _ => default), (fun _ => tt);
      [intros []; now left | decide equality | now intros []].
  - unshelve eexists (option I), {| all := None :: map Some all |},
      (fun i => match i with Some i => x i | None => a end),
        (fun k => match k with O => None | S k => Some (place k) end).
    + intros [i|]; [right; apply in_map, every | now left].
    + decide equality.
    + intros []; simpl; auto.
Qed.

Tactic Notation "obtain" uconstr(fact) "as" simple_intropattern(pattern) := refine (granted _ _ fact _); intros pattern.
Tactic Notation "cases" constr(R) constr(P) "as" simple_intropattern(name) := apply (by_cases R P); intros name.
