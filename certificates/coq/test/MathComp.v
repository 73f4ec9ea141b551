(** MathComp's structures. *)
Local Set Warnings "-notation-overridden".
From mathcomp Require Import all_ssreflect.
Require Import Ortho.MathComp.

Section Orders.
Context (d : ltac:(match type of (fun d => porderType d) with ?D -> _ => exact D end)).
Local Open Scope order_scope.
Lemma half (L : latticeType d) (x y z : L) : (x `&` y) `|` (x `&` z) <= x `&` (y `|` z). Proof. ortho. Qed.
Lemma strict (L : latticeType d) (x y z : L) : [&& x < y, y <= z & z >= x] ==> (x `&` y < z). Proof. ortho. Qed.
Lemma reflects (L : latticeType d) (x y : L) : reflect (x `|` y = y) (x `&` y == x). Proof. ortho. Qed.
Lemma assumed (L : latticeType d) (x y : L) b : reflect (x = y) b -> b -> x >=< y. Proof. ortho. Qed.
Lemma equality (L : latticeType d) (x y : L) : x `&` y <= x ?= iff (x <= y). Proof. ortho. Qed.
Lemma monotone (L : latticeType d) (f : L -> L) x y : {homo f : a b / a <= b} -> f (x `&` y) <= f x `&` f y.
Proof. ortho. Qed.
Lemma named (L : distrLatticeType d) : left_distributive (@Order.join d L) Order.meet. Proof. ortho. Qed.
Lemma cancels (L : distrLatticeType d) (x y z : L) : [/\ x `&` z = y `&` z, x `|` z = y `|` z & true] -> x == y.
Proof. ortho. Qed.
Lemma dual (L : latticeType d) (x y : L^d) : x `&` y <= x `|` y. Proof. ortho. Qed.
Lemma extremes (L : orderType d) (x y z : L) : (Order.min x y < z) = (x < z) || (if y < z then true else false).
Proof. ortho. Qed.
Lemma cases (L : orderType d) (x y : L) : Order.min x y = if y < x then y else x. Proof. ortho. Qed.
Lemma contra (L M : orderType d) (x y : L) (z t : M) : (t < z -> y < x) -> x <= y -> z <= t. Proof. ortho. Qed.
Lemma partial (T : porderType d) (x y z : T) : (x == z) || (x < y) -> y <= z -> (z <= x) = (x == z). Proof. ortho. Qed.
Lemma converse (T : porderType d) : transitive (>=%O : rel T) /\ antisymmetric (>=%O : rel T). Proof. ortho. Qed.
Lemma bottom (L : bLatticeType d) (x : L) : (forall y, x <= y) -> x = Order.bottom. Proof. ortho. Qed.
Lemma top (L : tbLatticeType d) (x : L) : exists y : L, x `&` y = x /\ (Order.top <= y). Proof. ortho. Qed.
Lemma difference (L : cbDistrLatticeType d) (x y z : L) : (x `\` z) `\` (y `\` z) = x `\` (y `|` z). Proof. ortho. Qed.
Lemma finite (L : finDistrLatticeType d) (x y : L) : (x `&` y <= x `|` y). Proof. ortho. Qed.
Lemma complemented (L : ctbDistrLatticeType d) (x y : L) : (~` x <= y) = (x `|` y == Order.top). Proof. ortho. Qed.
Goal forall (L : latticeType d) (r s t : L), r `&` (s `|` t) <= (r `&` s) `|` t. Fail ortho. Abort.
Goal forall (L : finDistrLatticeType d) (r s : L), r <= s. Fail ortho. Abort.
End Orders.

Section Sets.
Context (T : finType).
Implicit Types A B C : {set T}.
Lemma sets A B C : (A :\: B \subset C) = [disjoint A & ~: (B :|: C)]. Proof. ortho. Qed.
Lemma proper A B C : A \proper B -> B \subset C -> C :\: A != set0. Proof. ortho. Qed.
Lemma member A B x y : (x \in (y |: A) :\: B) = ((x == y) || (x \in A)) && (x \notin B). Proof. ortho. Qed.
Lemma included A B x : {subset A <= B} -> x \in A -> B != set0. Proof. ortho. Qed.
Lemma inhabited A B : reflect (exists x, x \in A :&: B) (~~ [disjoint A & B]). Proof. ortho. Qed.
Lemma comprehension A (p : pred T) x : x \in [set y in A | p y] -> p x && (0 < #|A|). Proof. ortho. Qed.
Lemma filtered A (p : pred T) : [set x in A | p x] = A :&: [set x | p x] /\ [set x in A | p x] \subset A. Proof. ortho. Qed.
Lemma connected A B y : [set x in A | (x \in B) (+) (y == x) ==> false] :\ y = [set x | [&& x \notin B, x != y & x \in A]].
Proof. ortho. Qed.
Lemma weaker A (p q : pred T) : {in A, forall x, p x -> q x} -> [set x in A | p x] \subset finset q. Proof. ortho. Qed.
Lemma pointwise (p q : pred T) : p =1 q -> finset p = finset q. Proof. ortho. Qed.
Lemma extensional A B C : (forall x, x \in A <-> x \in B :&: C) -> (forall x, ~ x \in B) -> A = set0. Proof. ortho. Qed.
Lemma every A B : [forall x in A :&: B, x \in A] && ([forall x, x \notin A] == (A == set0)). Proof. ortho. Qed.
Lemma some A (p : pred T) : [exists x in A, p x] -> (exists2 x, p x & x \in A) /\ [exists x, p x]. Proof. ortho. Qed.
Lemma outside A B : reflect (A \subset B /\ exists2 x, x \in B & x \notin A) (A \proper B). Proof. ortho. Qed.
Lemma singletons : injective (@set1 T). Proof. ortho. Qed.
Goal forall A (f : T -> nat), [set x in A | f x < 3] \subset [set x | f x < 4].
Proof. Fail ortho. Abort.
Goal forall A B, A :|: B = A. Proof. Fail ortho. Abort.
End Sets.

Lemma numbers a b c : (minn a b < c) = (a < c) || (b < c). Proof. ortho. Qed.
Lemma positive a b : (0 < maxn a b) = (a != 0) || (b != 0). Proof. ortho. Qed.
Lemma both a b : (Nat.min a b <= maxn a b)%coq_nat. Proof. ortho. Qed.
Lemma ordinals n (i j : 'I_n) : (Order.min i j <= j)%O. Proof. ortho. Qed.
Lemma booleans (a b c : bool) : (a (+) b == c) = (a == b (+) c) /\ (a && b <= a)%O. Proof. ortho. Qed.
Lemma opaque (s : seq nat) n : (n \in s) || ~~ odd n -> odd n -> n \in s. Proof. ortho. Qed.

Definition everything := (half, strict, reflects, assumed, equality, monotone, named, cancels, dual, extremes, bottom, top,
  cases, converse, contra, partial, inhabited, comprehension, outside, singletons, filtered, connected, weaker, pointwise, extensional, every, some,
  difference, finite, sets, proper, member, included, numbers, positive, both, ordinals, booleans, opaque).
Print Assumptions everything.
