(** Intuitionistic, fuzzy and substructural logics. *)
Require Import Morphisms ZArith Lia Ortho.Ortho Ortho.Notations.
Unset Lia Cache.

Lemma glivenko (P Q R : Prop) : ~ ~ (((P <-> Q) <-> R) <-> (P <-> (Q <-> R))). Proof. ortho. Qed.
Goal forall P Q : Prop, (P -> Q) \/ (Q -> P). Fail ortho. Abort.

Section Residuated.
  Context {A : Type} {S : Signature A} {R : Residuation A}.
  Implicit Types a b c : A.
  Lemma heyting {T : Heyting A} a b : ((a ⊓ b) ⇒ zero) ⇒ zero ≡ ((a ⇒ zero) ⇒ zero) ⊓ ((b ⇒ zero) ⇒ zero).
  Proof. ortho. Qed.
  Lemma godel {T : Godel A} a b c : a ⊓ b ⇒ c ≡ (a ⇒ c) ⊔ (b ⇒ c). Proof. ortho. Qed.
  Lemma mv {T : Mv A} a b : a ⊔ b ≡ (b ⇒ a) ⇒ a. Proof. ortho. Qed.
  (** These need linear arithmetic. *)
  Notation "¬¬ a" := ((a ⇒ zero) ⇒ zero) (at level 30).
  Lemma bl {T : Bl A} a b : ¬¬(a ⊗ b) ≡ ¬¬a ⊗ ¬¬b. Proof. ortho 60. Qed.
  Lemma bl_logic {T : Bl A} a b c : ~ c ≤ ¬¬a ⊗ ¬¬b -> ~ c ≤ ¬¬(a ⊗ b). Proof. ortho 60. Qed.
  Goal forall (T : Bl A) (square : A), square ≤ square ⊗ square. Fail ortho. Abort.
  Goal forall (T : Heyting A) (peirce q : A), (peirce ⇒ q) ⇒ peirce ≤ peirce. Fail ortho. Abort.
End Residuated.

Section Negations.
  Context {A : Type} {S : Signature A} {C : Complement A}.
  Implicit Types a b c : A.
  Lemma de_morgan {T : DeMorgan A} a b c : ∼(a ⊓ (b ⊔ ∼c)) ≡ (∼a ⊔ ∼b) ⊓ (∼a ⊔ c). Proof. ortho. Qed.
  Lemma kleene {T : Kleene A} a b : a ⊓ ∼a ⊓ (b ⊔ ∼b) ≡ ∼(a ⊔ ∼a). Proof. ortho. Qed.
  Goal forall (T : Kleene A) (middle : A), middle ⊔ ∼middle ≡ one. Fail ortho. Abort.
End Negations.

Section Substructural.
  Context {A : Type} (same le : A -> A -> Prop) (inf sup times under over : A -> A -> A) (e f : A).

  Lemma lambek {T : Lambek same le inf sup times under over e} a b c :
    same (times a (sup b c)) (sup (times a b) (times a c)) /\ le (times (under a b) (under b c)) (under a c).
  Proof. ortho. Qed.
  Lemma commutative {T : CommutativeLambek eq le inf sup times under over e} a b : under a b = over b a.
  Proof. ortho. Qed.
  Lemma integral {T : IntegralLambek eq le inf sup times under over e} a b : le (times a b) (inf a b). Proof. ortho. Qed.
  Lemma involutive {T : InvolutiveLambek eq le inf sup times under over e f} a b : le (over f a) (over f b) -> le b a.
  Proof. ortho. Qed.
  Goal forall (T : Lambek eq le inf sup times under over e) weakened, le weakened e. Fail ortho. Abort.

  Context (plus : A -> A -> A) (opposite : A -> A).
  Lemma group {T : AbelianLGroup same le inf sup plus opposite e} a b c : le a b -> le (plus a c) (plus b c).
  Proof. ortho. Qed.
  Goal forall (T : AbelianLGroup eq le inf sup plus opposite e) negative, le e negative. Fail ortho. Abort.
End Substructural.

(** An instance serves as a hypothesis does. *)
#[local] Instance integers : AbelianLGroup eq Z.le Z.min Z.max Z.add Z.opp 0%Z.
Proof. split; [split|..]; try exact _; intros; lia. Qed.
Lemma cancels a b : (a + b + - b = Z.max a a)%Z. Proof. ortho. Qed.

Definition everything := (glivenko, @heyting, @godel, @mv, @bl, @bl_logic, @de_morgan, @kleene, @lambek, @commutative,
  @integral, @involutive, @group, cancels).
Print Assumptions everything.
