(** The standard library's numbers and propositions. *)
Require Import Bool Arith ZArith QArith Qminmax Ortho.Ortho.
Close Scope Q_scope.

Lemma spreads a b c : min a (max b c) = max (min a b) (min a c). Proof. ortho. Qed.
Lemma strict a b c : a < min b c <-> a < b /\ c > a. Proof. ortho. Qed.
Lemma chosen a b : max a b = a \/ max a b = b. Proof. ortho. Qed.
Lemma least a : min 0 a = 0. Proof. ortho. Qed.
Lemma successor a b : max (S a) (S b) = S (max a b). Proof. ortho. Qed.
Lemma tested a b : (if a <=? b then a else b) = min a b. Proof. ortho. Qed.
Lemma decided a b : max a b = (if le_dec a b then b else a) /\ (if lt_dec a b then True else b <= a). Proof. ortho. Qed.
Lemma decided_test a b : (if le_lt_dec a b then true else false) = (a <=? b). Proof. ortho. Qed.
Lemma monotone (f : nat -> nat) a b : (forall x y, x <= y -> f x <= f y) -> f (max a b) = max (f a) (f b).
Proof. ortho. Qed.
Lemma counted (p : nat -> Prop) : (forall x, p x -> p (S x)) -> p 0 -> p 3. Proof. ortho. Qed.
Lemma reflects a b : reflect (max a b = b) (a <=? b). Proof. ortho. Qed.
Lemma integers (x lo hi : Z) : (lo <= hi -> Z.max lo (Z.min x hi) = Z.min hi (Z.max x lo) /\ Z.min (x * x) 7 <= 7)%Z.
Proof. ortho. Qed.
Lemma numerals a (x : Z) : min a 100 < 200 /\ (a < 3 -> a <= 2) /\ (-1 < Z.max x 0)%Z. Proof. ortho. Qed.
Definition capacity := 4096.
Lemma long a : min a capacity < 5000 /\ (a < 3000 -> a <= 2999) /\ 1000 < max a 65536. Proof. Timeout 20 ortho. Qed.
Lemma long_arguments (f : nat -> nat) : (forall x y, x <= y -> f x <= f y) -> f 1000 <= f 2000. Proof. Timeout 20 ortho. Qed.
Lemma huge a : min a 4000000000 <= max 4000000000 5000000000. Proof. Timeout 20 ortho. Qed.
Lemma naturals (a b : N) : (N.max a b = 0 -> a = 0)%N. Proof. ortho. Qed.
Lemma positives (a b : positive) : (Pos.min a b < a -> b < a)%positive. Proof. ortho. Qed.
Lemma rationals (a b : Q) : (Qmin a (Qmax a b) == a /\ (a < b -> Qmax a b == b))%Q. Proof. ortho. Qed.
Lemma mixed (a b : nat) (x y : Z) : min a b <= a /\ (x <= Z.max y x)%Z. Proof. ortho. Qed.

Lemma weak_peirce (P Q : Prop) : ~ ~ (((P -> Q) -> P) -> P). Proof. ortho. Qed.
Lemma currying (P Q R : Prop) : ((P /\ Q -> R) -> P) -> (Q -> R) -> P /\ (Q -> R \/ P). Proof. ortho. Qed.
Lemma equal_claims (P Q : Prop) : P = Q -> inhabited P -> Q. Proof. ortho. Qed.
Lemma any_number (P : Prop) : (nat -> P) -> P /\ exists q, (q <= q)%Q. Proof. ortho. Qed.
Lemma irrefutable (P Q : Prop) : ((P \/ (P -> Q)) -> Q) -> Q. Proof. ortho. Qed.

Definition everything := (spreads, strict, chosen, least, successor, tested, monotone, reflects, integers, numerals, naturals,
  long, long_arguments, huge, decided, decided_test, equal_claims, any_number, counted,
  positives, rationals, mixed, weak_peirce, currying, irrefutable).
Print Assumptions everything.

Require Import Rdefinitions Rbasic_fun Ortho.Reals.
Lemma reals (a b c : R) : (a > b -> Rmin a (Rmax b c) >= b)%R. Proof. ortho. Qed.

Goal forall a b c : nat, a + (b + c) = c + a + b. Proof. Fail ortho 1. ortho using Nat.add_comm, Nat.add_assoc. Qed.
Goal forall a b : list nat, (a ++ b ++ a = (a ++ b) ++ a)%list. Proof. ortho 20 using (@List.app_assoc nat). Qed.
