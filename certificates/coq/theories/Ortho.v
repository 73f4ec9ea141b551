(** The tactic [ortho], for [bool] and for every instance of a class of [Structures]. *)
Require Import Bool Morphisms.
Require Export Ortho.Structures.

Register equal as ortho.equal.
Register below as ortho.below.
Register meet as ortho.meet.
Register join as ortho.join.
Register zero as ortho.zero.
Register one as ortho.one.
Register complement as ortho.complement.
Register product as ortho.product.
Register residuum as ortho.residuum.
Register Proper as ortho.Proper.
Register respectful as ortho.respectful.

Declare ML Module "ortho_plugin:coq-ortho.plugin".

#[global] Instance bool_signature : Signature bool :=
  {| equal := eq; meet := andb; join := orb; zero := false; one := true |}.
#[global] Instance bool_complement : Complement bool := {| complement := negb |}.
#[global] Instance bool_boolean : Boolean bool.
Proof. repeat split; repeat intro; cbn in *; subst; repeat match goal with b : bool |- _ => destruct b end; easy. Qed.

Lemma ortho_if (a b c : bool) : (if a then b else c) = a && b || negb a && c. Proof. now destruct a, b. Qed.
Lemma ortho_implb a b : implb a b = negb a || b. Proof. now destruct a. Qed.
Lemma ortho_xorb a b : xorb a b = a && negb b || negb a && b. Proof. now destruct a, b. Qed.
Lemma ortho_eqb a b : eqb a b = a && b || negb a && negb b. Proof. now destruct a, b. Qed.
Lemma ortho_differ (a b : bool) : a <> b <-> a = negb b. Proof. now destruct a, b. Qed.
#[global] Hint Rewrite ortho_if ortho_implb ortho_xorb ortho_eqb : ortho.

(** Leaves one relation as the goal, and the conjuncts of the hypotheses one by one. *)
Ltac ortho_prepare :=
  repeat (intros; lazymatch goal with |- _ /\ _ => split | |- _ <-> _ => split | |- _ <> _ :> bool => apply ortho_differ end);
  intros;
  repeat match goal with h : _ /\ _ |- _ => destruct h | h : _ <> _ :> bool |- _ => apply ortho_differ in h end;
  unfold is_true in *;
  lazymatch goal with
  | |- False => apply diff_true_false
  | |- _ => idtac
  end;
  lazymatch goal with |- _ = _ :> bool => autorewrite with ortho in * | |- _ => idtac end.

(** Calls [k] on the first of the classes that has an instance. *)
Ltac ortho_with instance k otherwise :=
  tryif (let _ := instance tt in idtac) then (let laws := instance tt in k laws) else otherwise tt.

Ltac ortho_lattice seconds A S :=
  ortho_with ltac:(fun _ => constr:(_ : @Distributive A S)) ltac:(fun T => ortho_solve "distributive" seconds A S T) ltac:(fun _ =>
  ortho_with ltac:(fun _ => constr:(_ : @Modular A S)) ltac:(fun T => ortho_solve "modular" seconds A S T) ltac:(fun _ =>
  ortho_with ltac:(fun _ => constr:(_ : @Lattice A S)) ltac:(fun T => ortho_solve "lattice" seconds A S T) ltac:(fun _ =>
  fail 0 "ortho:" A "is not known to be a lattice or a De Morgan bisemilattice"))).

Ltac ortho_residuated seconds A S :=
  ortho_with ltac:(fun _ => constr:(_ : Residuation A)) ltac:(fun R =>
    ortho_with ltac:(fun _ => constr:(_ : @Godel A S R)) ltac:(fun T => ortho_solve "godel" seconds A S R T) ltac:(fun _ =>
    ortho_with ltac:(fun _ => constr:(_ : @Mv A S R)) ltac:(fun T => ortho_solve "mv" seconds A S R T) ltac:(fun _ =>
    ortho_with ltac:(fun _ => constr:(_ : @Bl A S R)) ltac:(fun T => ortho_solve "bl" seconds A S R T) ltac:(fun _ =>
    ortho_with ltac:(fun _ => constr:(_ : @Mtl A S R)) ltac:(fun T => ortho_solve "mtl" seconds A S R T) ltac:(fun _ =>
    ortho_with ltac:(fun _ => constr:(_ : @Residuated A S R)) ltac:(fun T => ortho_solve "residuated" seconds A S R T) ltac:(fun _ =>
    ortho_lattice seconds A S))))))
  ltac:(fun _ => ortho_lattice seconds A S).

Ltac ortho_structure seconds A S :=
  ortho_with ltac:(fun _ => constr:(_ : Complement A)) ltac:(fun C =>
    ortho_with ltac:(fun _ => constr:(_ : @Boolean A S C)) ltac:(fun T => ortho_solve "boolean" seconds A S C T) ltac:(fun _ =>
    ortho_with ltac:(fun _ => constr:(_ : @Mol A S C)) ltac:(fun T => ortho_solve "mol" seconds A S C T) ltac:(fun _ =>
    ortho_with ltac:(fun _ => constr:(_ : @Oml A S C)) ltac:(fun T => ortho_solve "oml" seconds A S C T) ltac:(fun _ =>
    ortho_with ltac:(fun _ => constr:(_ : @Ol A S C)) ltac:(fun T => ortho_solve "ol" seconds A S C T) ltac:(fun _ =>
    ortho_with ltac:(fun _ => constr:(_ : @Ocbsl A S C)) ltac:(fun T => ortho_solve "ocbsl" seconds A S C T) ltac:(fun _ =>
    ortho_with ltac:(fun _ => constr:(_ : @Dmbsl A S C)) ltac:(fun T => ortho_solve "dmbsl" seconds A S C T) ltac:(fun _ =>
    ortho_residuated seconds A S)))))))
  ltac:(fun _ => ortho_residuated seconds A S).

Ltac ortho_for seconds :=
  ortho_prepare;
  lazymatch goal with
  | |- @equal ?A ?S _ _ => ortho_structure seconds A S
  | |- @below ?A ?S _ _ => ortho_structure seconds A S
  | |- _ ?a _ =>
      let A := type of a in
      ortho_with ltac:(fun _ => constr:(_ : Signature A)) ltac:(fun S => ortho_structure seconds A S)
        ltac:(fun _ => fail 0 "ortho: there is no instance of Signature for" A)
  | |- _ => fail "ortho: the goal is no equation or inequality"
  end.

(** [ortho 60] searches for 60 seconds. *)
Tactic Notation "ortho" int_or_var(seconds) := ortho_for seconds.
Tactic Notation "ortho" := ortho 10.
