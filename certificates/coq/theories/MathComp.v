(** The tactic on MathComp's lattices, finite sets, [nat] and [bool]. *)
Local Set Warnings "-notation-overridden".
From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat fintype finset order.
Require Import Setoid RelationClasses Ortho.Structures Ortho.Readings Ortho.Unbounded.
Require Export Ortho.Ortho.

Module Words.
Import Order.Theory.
Local Ltac words := rewrite /Reading /About /Law /Arbitrary; repeat apply: conj.

#[global] Instance connectives A : Reading A (
  (forall P Q U, [/\ P, Q & U] <-> P /\ Q /\ U) /\
  (forall P Q U V, [/\ P, Q, U & V] <-> P /\ Q /\ U /\ V) /\
  (forall P Q U V W, [/\ P, Q, U, V & W] <-> P /\ Q /\ U /\ V /\ W) /\
  (forall P Q U, [\/ P, Q | U] <-> P \/ Q \/ U) /\
  (forall P Q U V, [\/ P, Q, U | V] <-> P \/ Q \/ U \/ V) /\
  (forall a b, a (+) b = true <-> ~ (a = true <-> b = true)) /\
  (forall a b : bool, (a == b) = true <-> a = b)).
Proof.
words; try (by do 2 case; intuition); (split; first by case; tauto).
1-3: by constructor; tauto.
all: by intuition; solve [constructor; assumption].
Qed.

Lemma reflected {P b} : reflect P b -> b = true <-> P. Proof. by case; split. Qed.

#[global] Instance equality (T : eqType) : Reading T (
  (forall a b : T, (a == b) = true <-> a = b) /\ (forall a b : T, a = b \/ a <> b)).
Proof. by split=> a b; [exact: (reflected eqP) | case: (a =P b); auto]. Qed.

(** The type of displays differs between MathComp 1 and 2. *)
Local Notation display := ltac:(match type of (fun d => porderType d) with ?D -> _ => exact D end) (only parsing).

(** The canonical structure on a type, which the two versions name differently. *)
Local Notation inferred sort type := ((fun structure (_ : phant (sort structure)) => structure) _ type) (only parsing).

Section Lattices.
Context (d : display).
Local Open Scope order_scope.
Local Notation bot := Order.bottom.
Local Notation le L := (fun a b : L => (a <= b) = true).

#[global] Instance strict (T : porderType d) : Reading T (forall a b : T, (a < b) = true <-> a <= b /\ a <> b).
Proof. by move=> a b; rewrite lt_neqAle; split=> [/andP[/eqP] | [-> /eqP->]]. Qed.

Record Ordered (T : porderType d) : Prop := {
  le_reflexive : forall a : T, a <= a;
  le_transitive : forall a b c : T, a <= b -> b <= c -> a <= c;
  le_antisymmetric : forall a b : T, a <= b -> b <= a -> a = b }.

#[global] Instance partial (T : porderType d) : Reading T (WithoutLattice (Ordered T)).
Proof. by split=> [a | a b c | a b p q]; [apply: lexx | apply: le_trans | apply: le_anti; rewrite p]. Qed.

Lemma unbounded (L : latticeType d) : Unbounded eq (le L) Order.meet Order.join.
Proof.
split=> [|a b|a b c|a b c]; first by split=> [a | a b c]; [apply: lexx | apply: le_trans].
- by split=> [-> | /andP/le_anti]; rewrite ?lexx.
- by rewrite lexI; exact: (reflected andP).
- by rewrite leUx; exact: (reflected andP).
Qed.

#[global] Instance lattice (L : latticeType d) : Reading L (Unbounded eq (le L) Order.meet Order.join /\ Arbitrary L).
Proof. by split; first exact: unbounded. Qed.

#[global] Instance distributive (L : distrLatticeType d) :
  Reading L (UnboundedDistributive eq (le L) Order.meet Order.join /\ Arbitrary L).
Proof. by split=> //; split=> [|a b c]; [apply: (unbounded L) | rewrite meetUr lexx]. Qed.

#[global] Instance total (L : orderType d) : Reading L (
  UnboundedChain eq (le L) Order.meet Order.join /\ Arbitrary L /\
  (forall a b : L, Order.min a b = a `&` b) /\ (forall a b : L, Order.max a b = a `|` b)).
Proof.
words=> // [|a b|a b]; rewrite ?meetEtotal ?joinEtotal //.
by split=> [|a b]; [apply: unbounded | apply/orP/le_total].
Qed.

#[global] Instance bottom (L : bLatticeType d) :
  Reading L (About (bot : L) (forall a : L, bot <= a) /\ Law (forall a : L, bot <= a) /\ Arbitrary L).
Proof. by words=> // a; apply: le0x. Qed.

#[global] Instance bottom_distributive (L : bDistrLatticeType d) : Reading L (Arbitrary L). Proof. by []. Qed.

(** These two equations determine the difference, and say that there is a least element. *)
#[global] Instance difference (L : cbDistrLatticeType d) : Reading L (
  (forall a b : L, About (a `\` b) (b `&` (a `\` b) = bot /\ (a `&` b) `|` (a `\` b) = a)) /\
  Law (forall a b : L, b `&` (a `\` b) = bot /\ (a `&` b) `|` (a `\` b) = a) /\ Arbitrary L).
Proof. by words=> // a b; rewrite joinIB; first [rewrite diffKI | rewrite subKI]. Qed.

Definition signature (L : tbLatticeType d) : Signature L := Build_Signature L eq Order.meet Order.join bot Order.top.

Lemma bounded (L : tbLatticeType d) : @Lattice L (signature L).
Proof.
have [order same infs sups] := unbounded L.
by apply: (@lattice_of_order _ (signature L) _ order same infs sups) => a; [apply: le0x | apply: lex1].
Qed.

Lemma bounded_distributive (L : tbDistrLatticeType d) : @Distributive L (signature L).
Proof. by split=> [|a b c]; [apply: (bounded L) | rewrite /below /= meetUr joinxx]. Qed.

#[global] Instance top (L : tbLatticeType d) : Reading L (
  @Lattice L (signature L) /\ (forall a b : L, (a <= b) = true <-> a `|` b = b) /\
  About (Order.top : L) (forall a : L, a <= Order.top) /\ Law (forall a : L, a <= Order.top) /\ Arbitrary L).
Proof. by words=> //; [apply: bounded | move=> a b; exact: (reflected join_idPr) | apply: lex1 ..]. Qed.

#[global] Instance top_distributive (L : tbDistrLatticeType d) : Reading L (@Distributive L (signature L) /\ Arbitrary L).
Proof. by split; first exact: bounded_distributive. Qed.

Lemma boolean (L : ctbDistrLatticeType d) : @Boolean L (signature L) (Build_Complement L Order.compl).
Proof.
have lattice := bounded L; split; last exact: (bounded_distributive L).
split=> //; split=> [|a]; last by rewrite /= joinxC.
by split=> [|a b /= ->|a|a b] //=; [apply lattice | rewrite complK | rewrite complU].
Qed.

#[global] Instance complemented (L : ctbDistrLatticeType d) : Reading L (
  @Boolean L (signature L) (Build_Complement L Order.compl) /\ (forall a b : L, a `\` b = a `&` ~` b) /\ Arbitrary L).
Proof. by words=> //; [apply: boolean | first [apply: diffE | apply: subE]]. Qed.
End Lattices.

#[global] Strategy expand [signature].

#[global] Instance booleans : Reading bool (
  (forall a b, a (+) b = a && ~~ b || ~~ a && b) /\
  (forall a b : bool, (a == b) = a && b || ~~ a && ~~ b) /\
  (forall a b : bool, (a <= b)%O = ~~ a || b) /\ (forall a b : bool, (a < b)%O = ~~ a && b) /\
  (forall a b : bool, (a <= b) = ~~ a || b) /\ (forall a b : bool, (a < b) = ~~ a && b)).
Proof. by words; do 2 case. Qed.

(** [a < b] is [a.+1 <= b], so no right side has [<=], which would take numerals apart. *)
#[global] Instance numbers : Reading nat (
  UnboundedChain eq (fun a b => (a <= b) = true) minn maxn /\
  (forall a b, (a < b) = true <-> maxn b a <> a) /\
  (forall a b, (a <= b)%O = true <-> maxn a b = b) /\ (forall a b, (a <= b)%coq_nat <-> maxn a b = b) /\
  (forall a b, Nat.min a b = minn a b) /\ (forall a b, Nat.max a b = maxn a b) /\
  (forall a b, minn a b = Nat.min a b) /\ (forall a b, maxn a b = Nat.max a b)).
Proof.
have mins a b : Nat.min a b = minn a b by elim: a b => [|a smaller] [|b] //=; rewrite minnSS smaller.
have maxs a b : Nat.max a b = maxn a b by elim: a b => [|a smaller] [|b] //=; rewrite maxnSS smaller.
words=> // [|a b|a b|a b]; first exact (proj1 (total _ (inferred (@Order.Total.sort _) (Phant nat)))).
- by rewrite ltnNge; split=> [/negP apart /maxn_idPr | /maxn_idPr].
- exact: (reflected maxn_idPr).
- by split=> [/ssrnat.leP/maxn_idPr | /maxn_idPr/ssrnat.leP].
Qed.

(** In a problem about one type, the relations of another are propositions. Its name puts this reading last. *)
#[global] Instance unrelated A : Reading A (
  (forall d (L : orderType d) (a b : L), (a < b)%O = true <-> ~ (b <= a)%O) /\
  (forall a b, (a < b) = true <-> ~ b <= a)).
Proof. by split=> *; rewrite ?ltNge 1?ltnNge; exact: (reflected negP). Qed.

Section Sets.
Import Order.DefaultSetSubsetOrder.
Context (T : finType).
Implicit Types (A B : {set T}) (x y : T).

(** An element is read as its singleton, which is an atom of the lattice. *)
#[global] Instance sets : Reading {set T} (
  @Boolean {set T} (Build_Signature _ eq (@setI T) (@setU T) set0 setT) (Build_Complement _ (@setC T)) /\
  (forall A B, A :\: B = A :&: ~: B) /\
  (forall A B, (A \subset B) = true <-> A :|: B = B) /\
  (forall A B, (A \proper B) = true <-> A \subset B /\ A <> B) /\
  (forall A B, [disjoint A & B] = true <-> A :&: B = set0) /\
  (forall A B, {subset A <= B} <-> A \subset B) /\
  (forall A B, A =i B <-> A = B) /\
  (forall A B, (forall x, x \in A -> x \in B) <-> A \subset B) /\
  (forall A, (exists x, x \in A) <-> A <> set0) /\
  (forall A B, (exists2 x, x \in A & x \notin B) <-> ~ A \subset B) /\
  (forall A, #|A| = 0 <-> A = set0) /\
  (forall A, (#|A| == 0) = true <-> A = set0) /\
  (forall A, (0 < #|A|) = true <-> A <> set0) /\
  (forall A B, (A \in powerset B) = true <-> A \subset B) /\
  (forall p : pred T, About (finset p) (forall x, x \in finset p <-> p x)) /\
  (forall x A, (x \in A) = true <-> [set x] \subset A) /\
  (forall x y, (x == y) = true <-> [set x] = [set y]) /\
  (forall x y, x = y <-> [set x] = [set y]) /\
  (forall x, About [set x] ([set x] <> set0 /\ forall A, [set x] \subset A \/ [set x] \subset ~: A))).
Proof.
words.
- exact (boolean _ (inferred (@Order.CTBDistrLattice.sort _) (Phant {set T}))).
- exact: setDE.
- by move=> A B; exact: (reflected setUidPr).
- by move=> A B; rewrite properEneq; split=> [/andP[/eqP] | [-> /eqP->]].
- by move=> A B; rewrite -setI_eq0; exact: (reflected eqP).
- by move=> A B; exact: (rwP subsetP).
- exact: setP.
- by move=> A B; exact: (rwP subsetP).
- by move=> A; split=> [/set0Pn/eqP | /eqP/set0Pn].
- by move=> A B; split=> [/subsetPn/negP | /negP/subsetPn].
- by move=> A; split=> [/cards0_eq | ->]; rewrite ?cards0.
- by move=> A; rewrite cards_eq0; exact: (reflected eqP).
- by move=> A; rewrite card_gt0; split=> /eqP.
- by move=> A B; rewrite powersetE.
- by move=> p x; rewrite in_set.
- by move=> x A; rewrite sub1set.
- by move=> x y; rewrite -(inj_eq (@set1_inj T)); exact: (reflected eqP).
- by move=> x y; split=> [-> | /set1_inj].
- move=> x; split=> [/setP/(_ x) | A]; first by rewrite !inE eqxx.
  by rewrite !sub1set inE; case: (x \in A); auto.
Qed.

Local Ltac pointwise := apply/setP=> x; rewrite !inE.

(** A comprehension is taken apart along its connectives, and a quantifier over [T] speaks of one. *)
#[global] Instance sets_by_predicates : Reading {set T} (
  (forall A, [set x | x \in A] = A) /\
  (forall y, [set x | x == y] = [set y]) /\ (forall y, [set x | y == x] = [set y]) /\
  [set x | true] = [set: T] /\ [set x : T | false] = set0 /\
  (forall p : pred T, [set x | ~~ p x] = ~: [set x | p x]) /\
  (forall p q : pred T, [set x | p x && q x] = [set x | p x] :&: [set x | q x]) /\
  (forall p q : pred T, [set x | p x || q x] = [set x | p x] :|: [set x | q x]) /\
  (forall p q : pred T, [set x | p x ==> q x] = [set x | ~~ p x || q x]) /\
  (forall p q : pred T, [set x | p x (+) q x] = [set x | p x && ~~ q x || ~~ p x && q x]) /\
  (forall p q : pred T, [set x | p x == q x] = [set x | p x && q x || ~~ p x && ~~ q x]) /\
  (forall p : pred T, (forall x, p x) <-> [set x | p x] = setT) /\
  (forall p q : pred T, (forall x, p x -> q x) <-> [set x | p x] \subset [set x | q x]) /\
  (forall p q r : pred T, (forall x, p x -> q x -> r x) <-> [set x | p x && q x] \subset [set x | r x]) /\
  (forall p q : pred T, (forall x, p x = q x) <-> [set x | p x] = [set x | q x]) /\
  (forall p q : pred T, (forall x, p x <-> q x) <-> forall x, p x = q x) /\
  (forall p : pred T, (forall x, ~ p x) <-> forall x, ~~ p x) /\
  (forall p : pred T, (exists x, p x) <-> [set x | p x] <> set0) /\
  (forall p q : pred T, (exists x, p x /\ q x) <-> exists x, p x && q x) /\
  (forall p q : pred T, (exists2 x, p x & q x) <-> exists x, p x && q x) /\
  (forall p : pred T, [forall x, p x] = true <-> forall x, p x) /\
  (forall p q : pred T, [forall (x | p x), q x] = true <-> forall x, p x -> q x) /\
  (forall p : pred T, [exists x, p x] = true <-> exists x, p x) /\
  (forall p q : pred T, [exists (x | p x), q x] = true <-> exists x, p x && q x)).
Proof.
words; try by [move=> *; pointwise; rewrite // eq_sym | pointwise].
1-3: by move=> p q; pointwise; case: (p x); case: (q x).
- by move=> p; split=> [all | /setP all x]; [pointwise; apply: all | move: (all x); rewrite !inE].
- by move=> p q; rewrite -(rwP subsetP); split=> all x; move: (all x); rewrite !inE.
- move=> p q r; rewrite -(rwP subsetP).
  by split=> all x; move: (all x); rewrite !inE; case: (p x); case: (q x); auto.
- by move=> p q; rewrite -setP; split=> all x; move: (all x); rewrite !inE.
- by move=> p q; split=> all x; [apply/idP/idP=> /all | rewrite all].
- by move=> p; split=> all x; apply/negP.
- move=> p; split=> [[x found] | /eqP/set0Pn[x]]; last by rewrite inE; exists x.
  by apply/eqP/set0Pn; exists x; rewrite inE.
- by move=> p q; split=> -[x /andP]; exists x.
- by move=> p q; split=> [[x a b] | [x /andP[]]]; exists x; rewrite ?a.
- by move=> p; exact: (reflected forallP).
- by move=> p q; exact: (reflected forall_inP).
- by move=> p; exact: (reflected existsP).
- by move=> p q; exact: (reflected existsP).
Qed.
End Sets.
End Words.
