(** When the tactic fails, it calls a goal false only if it is. *)
Require Import Bool Morphisms Ortho.Ortho Ortho.Notations.

Section Arbitrary.
  Context {A : Type} {S : Signature A} {C : Complement A} {T : Ol A}.
  Implicit Types a b : A.
  Goal forall (n : nat) (small large : A), small ≤ large -> large ≡ small ⊔ ∼small ⊓ large.
  Proof. idtac "# whole". Fail ortho. Abort.
  Goal forall (f : A -> A) (P : Proper (equal ==> equal) f) a, (forall b, b ≤ f b) -> f a ≤ a.
  Proof. idtac "# axiom". Fail ortho. Abort.
  Goal forall (g : nat -> A) a, (forall n, g n ≤ a) -> g 0 ≤ a.
  Proof. idtac "# hypothesis". Fail ortho. Abort.
  Goal forall (f : A -> A) a b, f (a ⊔ b) ≡ f (b ⊔ a).
  Proof. idtac "# term". Fail ortho. Abort.
  Goal forall a b (none : Empty_set), a ≤ b.
  Proof. idtac "# empty". Fail ortho. Abort.
  Goal forall a (b : {x | x ≤ a}), proj1_sig b ≤ a.
  Proof. idtac "# subtype". Fail ortho. Abort.
  Fixpoint again (n : nat) a := match n with 0 => a | Datatypes.S n => again n a end.
  Instance again_proper : Proper (equal ==> equal) (again 1). Proof. now intros x y. Qed.
  Instance again_fact : Reading A (forall a, About (again 1 a) (a ≤ again 1 a)). Proof. intro a. hnf. cbn. ortho. Qed.
  Goal forall a b, (forall x, again 1 x ≤ x ⊓ b) -> again 1 (again 1 b) ≤ a.
  Proof. idtac "# facts". Fail ortho. Abort.
  Goal forall a b, a ≤ b \/ ~ a ≤ b.
  Proof. idtac "# classical". Fail ortho. Abort.
End Arbitrary.

Goal forall rain wet' : bool, rain || wet' = rain. Proof. idtac "# bool". Fail ortho. Abort.
Goal forall a : nat, exists b, a < b. Proof. idtac "# nat". Fail ortho. Abort.
Goal forall P Q : Prop, (P -> Q) -> Q. Proof. idtac "# Prop". Fail ortho. Abort.
Goal forall a b : nat, a + b = b + a. Proof. idtac "# arithmetic". Fail ortho. Abort.
Goal nat. Proof. idtac "# data". Fail ortho. Abort.

Goal forall B (same : B -> B -> Prop) (E : Equivalence same) (f : B -> B -> B),
  (forall x y, same (f x y) (f y x)) -> forall x y, same (f x y) (f y x).
Proof. idtac "# proper". Fail ortho. Abort.
