(** The tactic [ortho]. Importing this file declares no notation and hides no name. *)
Require Bool Ortho.Structures Ortho.Clauses Ortho.Relative Ortho.Embedding Ortho.Links Ortho.Readings Ortho.Unbounded
  Ortho.Logics Ortho.MinMax Ortho.Linear.Rule.

Declare ML Module "coq-ortho.plugin".

Local Ltac prepare :=
  repeat (intros; lazymatch goal with
                  | |- _ /\ _ => split
                  | |- _ <-> _ => split
                  | |- Bool.reflect _ _ => apply Bool.iff_reflect
                  end);
  intros.

(** [ortho 60] searches for 60 seconds. *)
Tactic Notation "ortho" int_or_var(seconds) := prepare; ortho_solve seconds.
Tactic Notation "ortho" := ortho 10.

(** [ortho using lemma, ...] also assumes these facts. *)
Tactic Notation "ortho" int_or_var(seconds) "using" ne_constr_list_sep(lemmas, ",") := ortho_assume lemmas; ortho seconds.
Tactic Notation "ortho" "using" ne_constr_list_sep(lemmas, ",") := ortho_assume lemmas; ortho.

(** What it takes to describe a structure. Each short name is given only if it means nothing yet. *)
Import Ortho.Structures Ortho.Readings Ortho.Unbounded Ortho.Logics.
Ortho Offer
  Signature Build_Signature equal below meet join zero one Complement Build_Complement complement
  Residuation Build_Residuation product residuum lattice_of_order
  Bisemilattice Dmbsl Ocbsl Lattice Modular Distributive Chain Ol Oml Mol Boolean Residuated Heyting Mtl Bl Mv Godel
  Unbounded UnboundedDistributive UnboundedChain
  DeMorgan Kleene Lambek CommutativeLambek IntegralLambek InvolutiveLambek AbelianLGroup Reading About Law.
