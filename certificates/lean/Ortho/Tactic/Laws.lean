module
public meta import Lean
public import Ortho.Transport
public import Ortho.Classes
public meta section

/-!
Finds the lattice on a type: its operations, the laws that they obey, and the theory to ask about.

Mathlib is found by name where the tactic is called, so the package need not import it.
-/
namespace Ortho.Tactic
open Lean Meta Elab

set_option hygiene false in
/-- For each law, some terms that may prove it. They are for Mathlib, for the core, and for our own classes. -/
def providers : CoreM (List (Name × List Term)) := return [
  (``Semilattice.belowReflexive, [← `(fun _ => _root_.le_rfl), ← `(fun _ => Std.le_refl _)]),
  (``Semilattice.belowTransitive, [← `(fun _ _ _ => _root_.le_trans), ← `(fun _ _ _ => Std.le_trans)]),
  (``Semilattice.antisymmetry, [← `(fun _ _ => _root_.le_antisymm), ← `(fun _ _ => Std.le_antisymm)]),
  (``Semilattice.joinLeft, [← `(fun _ _ => _root_.le_sup_left), ← `(fun _ _ => Std.left_le_max)]),
  (``Semilattice.joinRight, [← `(fun _ _ => _root_.le_sup_right), ← `(fun _ _ => Std.right_le_max)]),
  (``Semilattice.joinLeast, [← `(fun _ _ _ => _root_.sup_le), ← `(fun _ _ _ p q => Std.max_le_iff.2 ⟨p, q⟩)]),
  (``Meets.meetLeft, [← `(fun _ _ => _root_.inf_le_left), ← `(fun _ _ => Std.min_le_left)]),
  (``Meets.meetRight, [← `(fun _ _ => _root_.inf_le_right), ← `(fun _ _ => Std.min_le_right)]),
  (``Meets.meetGreatest, [← `(fun _ _ _ => _root_.le_inf), ← `(fun _ _ _ p q => Std.le_min_iff.2 ⟨p, q⟩)]),
  (``Least.zeroLeast, [← `(fun _ => _root_.bot_le), ← `(Ortho.Bounded.bot_le), ← `(Nat.zero_le)]),
  (``Greatest.oneGreatest, [← `(fun _ => _root_.le_top), ← `(Ortho.Bounded.le_top)]),
  (``Total.total, [← `(_root_.le_total), ← `(fun _ _ => Std.le_total)]),
  (``Distributes.meetJoin, [← `(_root_.inf_sup_left), ← `(Ortho.Distributive.distributive),
    ← `(@_root_.inf_sup_left _ (_root_.AddCommGroup.toDistribLattice _)),
    ← `(@_root_.inf_sup_left _ (_root_.CommGroup.toDistribLattice _))]),
  (``Law.Modular.holds, [← `(fun _ y _ p => _root_.IsModularLattice.sup_inf_le_assoc_of_le y p), ← `(Ortho.Modular.modular)]),
  (``Negation.twice, [← `(Ortho.Ortholattice.perp_perp), ← `(_root_.compl_compl)]),
  (``Negation.antitone, [← `(Ortho.Ortholattice.perp_le_perp), ← `(fun _ _ => _root_.compl_le_compl)]),
  (``Negation.either, [← `(Ortho.Ortholattice.le_max_perp),
    ← `(fun a _ => _root_.le_trans _root_.le_top (_root_.BooleanAlgebra.top_le_sup_compl a))]),
  (``Law.Orthomodular.holds, [← `(Ortho.OrthomodularLattice.orthomodular)]),
  (``Implication.adjoint, [← `(fun _ _ _ => _root_.le_himp_iff)]),
  (``Difference.adjoint, [← `(fun _ _ _ => _root_.sdiff_le_iff)]),
  (``Relative.covers, [← `(fun b a => _root_.GeneralizedBooleanAlgebra.sup_inf_sdiff a b)]),
  (``Relative.avoids, [← `(fun b a => _root_.GeneralizedBooleanAlgebra.inf_inf_sdiff a b)]),
  (``ProductIsMeet.same, [← `(fun _ _ => rfl)]),
  (``ProductIsJoin.same, [← `(fun _ _ => rfl)]),
  (``Law.Commutative.holds, [← `(Ortho.ResiduatedLattice.mul_comm)]),
  (``Law.Associative.holds, [← `(Ortho.ResiduatedLattice.mul_assoc)]),
  (``Law.Unit.holds, [← `(Ortho.ResiduatedLattice.mul_top (fun _ => _root_.le_top) fun _ _ => _root_.le_antisymm),
    ← `(Ortho.ResiduatedLattice.mul_top Ortho.Bounded.le_top fun _ _ => Std.le_antisymm)]),
  (``Law.Curry.holds, [← `(fun _ _ _ => (Ortho.ResiduatedLattice.le_residuum_iff _ _ _).2)]),
  (``Law.Uncurry.holds, [← `(fun _ _ _ => (Ortho.ResiduatedLattice.le_residuum_iff _ _ _).1)]),
  (``Law.Prelinear.holds, [← `(fun _ _ => Ortho.MTLAlgebra.prelinear _ _ _)]),
  (``Law.Divisible.holds, [← `(Ortho.BLAlgebra.divisible)]),
  (``Law.Involutive.holds, [← `(fun _ => Ortho.MVAlgebra.residuum_residuum_le _ _ _root_.bot_le),
    ← `(fun _ => Ortho.MVAlgebra.residuum_residuum_le _ _ (Ortho.Bounded.bot_le _))])]

set_option hygiene false in
/-- For each operation, some terms that may be it. -/
def spellings : CoreM (List (Name × List Term)) := return [
  (`le, [← `(LE.le)]), (`meet, [← `(Min.min)]), (`join, [← `(Max.max)]),
  (`zero, [← `(_root_.Bot.bot), ← `(Ortho.Bounded.bot), ← `((0 : Nat))]),
  (`one, [← `(_root_.Top.top), ← `(Ortho.Bounded.top)]),
  (`compl, [← `(Ortho.Ortholattice.perp), ← `(_root_.Compl.compl), ← `(HasCompl.compl)]),
  (`mul, [← `(fun a b => HMul.hMul a b)]), (`residuum, [← `(Ortho.ResiduatedLattice.residuum)]),
  (`himp, [← `(_root_.HImp.himp)]), (`sdiff, [← `(fun b a => SDiff.sdiff a b)])]

/-- The first of the terms that has the type. A failure leaves no trace. -/
def firstOfType (terms : List Term) (type : Expr) : TermElabM (Option Expr) := terms.findSomeM? fun (term : Term) => do
  let environment ← getEnv
  let isMissing (part : Syntax) := part.getId.getRoot == `_root_ && !environment.contains (part.getId.replacePrefix `_root_ .anonymous)
  if (term.raw.find? isMissing).isSome then return none
  let saved ← saveState
  try
    let found ← withEnableInfoTree false <| Term.withoutErrToSorry <| Term.withoutAutoBoundImplicit <|
      Term.withSynthesize <| withRef term <| Term.elabTermEnsuringType term type
    let found ← instantiateMVars found
    guard !found.hasExprMVar
    return some found
  catch _ => saved.restore; return none

structure Carrier where
  type : Expr
  /-- The type is in `Type level`. -/
  level : Level
  any : Expr

/-- The fields of `Signature`, each with its arity and its name in a question. -/
def fields : Array (Name × Nat × String) :=
  #[(`le, 2, "le"), (`meet, 2, "meet"), (`join, 2, "join"), (`zero, 0, "zero"), (`one, 0, "one"), (`compl, 1, "not"),
    (`mul, 2, "product"), (`imp, 2, "residuum")]

/-- A function of some elements, or its type. -/
def Carrier.under (carrier : Carrier) (bind : Name → Expr → Expr → BinderInfo → Expr) (arity : Nat) (body : Expr) : Expr :=
  arity.repeat (bind `x carrier.type · .default) body

abbrev Operations := List (Name × Expr)

/-- An operation that is missing is constant. -/
def Carrier.signature (carrier : Carrier) (operations : Operations) : Expr :=
  mkAppN (.app (.const ``Signature.mk [carrier.level]) carrier.type) <| fields.map fun (name, arity, _) =>
    (operations.lookup name).getD (carrier.under .lam arity (if name == `le then mkConst ``True else carrier.any))

/-- Replaces each field of a signature by what it is. -/
def spelledOut (e : Expr) : MetaM Expr := transform e (skipConstInApp := true) fun e => do
  let .const (.str ``Signature field) _ := e.getAppFn | return .continue
  let some place := fields.findIdx? (·.1 == .mkSimple field) | return .continue
  let arguments := e.getAppArgs
  let some signature := arguments[1]? | return .continue
  let some operation := (← whnfD signature).getAppArgs[place + 1]? | return .continue
  return .visit (operation.beta arguments[2:])

/-- A statement, and its proof. -/
structure Fact where
  type : Expr
  proof : Expr
  deriving Inhabited

/-- One of our classes, with those of its laws that hold. -/
structure Found where
  name : Name
  laws : Array Fact
  isWhole : Bool

/-- The laws of a class, unless it speaks of a missing operation. They are tried in order until one fails. -/
def Carrier.find (carrier : Carrier) (operations : Operations) (name : Name) : TermElabM Found := do
  let providers ← providers
  let mut laws := #[]
  let own := getStructureFields (← getEnv) name
  for field in own do
    let general ← getConstInfo (name ++ field)
    let isMissing (constant : Name) := constant.getPrefix == ``Signature && (operations.lookup (constant.updatePrefix .anonymous)).isNone
    if general.type.getUsedConstants.any isMissing then break
    let type ← instantiateForall (general.instantiateTypeLevelParams [carrier.level]) #[carrier.type, carrier.signature operations]
    let type ← spelledOut type.bindingBody!
    let some proof ← firstOfType ((providers.lookup general.name).getD []) type | break
    laws := laws.push { type, proof }
  return { name, laws, isWhole := laws.size == own.size }

structure Theory where
  name : String := "none"
  /-- The operations that the theory has, by the fields of `Signature`. -/
  operations : Operations := []
  /-- The question is about the dual order. -/
  isDual : Bool := false
  /-- The classes that the theory expresses, and the others that have been found. -/
  classes : Array Found := #[]
  others : Array Found := #[]
  /-- `fun b a => a \ b`, where that is a relative complement. -/
  relative : Option Expr := none

/-- The instance of a class whose laws all hold. -/
def Found.proof (own : Found) (carrier : Carrier) (signature : Expr) : Expr :=
  mkAppN (mkApp2 (.const (own.name ++ `mk) [carrier.level]) carrier.type signature) (own.laws.map (·.proof))

/-- The same lattice as bare axioms, with the lemma that turns its order into equations. -/
def Theory.bare (theory : Theory) (carrier : Carrier) : MetaM (Theory × Expr) := do
  let (signature, lattice) := (carrier.signature theory.operations, theory.classes.take 2)
  let mut rest := mkAppN (mkApp2 (.const ``equations [carrier.level]) carrier.type signature) (lattice.map (·.proof carrier signature))
  let mut proofs := #[]
  while (← whnfCore (← inferType rest)).isAppOf ``And do
    (proofs, rest) := (proofs.push (.proj ``And 0 rest), .proj ``And 1 rest)
  let laws ← (proofs.push rest).mapM fun proof => return Fact.mk (← spelledOut (← inferType proof)) proof
  let others := #[Found.mk ``equations (laws.drop 1) true] ++ theory.classes.drop 2 ++ theory.others
  return ({ classes := lattice, others }, mkExpectedPropHint laws[0]!.proof laws[0]!.type)

/-- The strongest theory on the carrier. Where there are both implication and difference, `prefersDual` decides. -/
def Carrier.theory (carrier : Carrier) (prefersDual : Bool) : TermElabM Theory := do
  let mut known : Operations := []
  for (name, terms) in ← spellings do
    let arity := ((fields.find? (·.1 == name)).map (·.2.1)).getD 2
    let found ← firstOfType terms (carrier.under .forallE arity (if name == `le then .sort 0 else carrier.type))
    if name == `le && found.isNone then return {}
    known := known ++ (found.map (name, ·.eta)).toList
  let pick (pairs : List (Name × Name)) : Operations := pairs.filterMap fun (field, name) => (known.lookup name).map (field, ·)
  let order := pick ([`le, `meet, `join, `zero, `one].map fun name => (name, name))
  let mut found ← #[``Semilattice, ``Meets, ``Least, ``Greatest, ``Total].mapM (carrier.find order)
  let has (found : Array Found) (name : Name) := found.any fun own => own.name == name && own.isWhole
  if !(has found ``Semilattice && has found ``Meets) then return { others := found }
  found := found.push (← carrier.find order ``Distributes)
  let isDistributive := has found ``Distributes || has found ``Total
  unless isDistributive do found := found.push (← carrier.find order ``Law.Modular)
  let order := order.filter fun (name, _) => (name != `zero || has found ``Least) && (name != `one || has found ``Greatest)
  let plain := if has found ``Total then "chain" else if isDistributive then "distributive"
    else if has found ``Law.Modular then "modular" else "lattice"
  -- A theory with further operations, if the first `needed` of its classes hold. `name` may use the later ones.
  let extension (more : List (Name × Name)) (classes : Array Name) (needed : Nat) (expresses : List Name)
      (name : Array Found → String) : TermElabM (Option Theory) := do
    let operations := order ++ pick more
    let mut own := #[]
    for next in classes do
      let next ← carrier.find operations next
      if next.isWhole then own := own.push next else if own.size < needed then return none
    let (classes, others) := found.partition ([``Semilattice, ``Meets, ``Least, ``Greatest] ++ expresses |>.contains ·.name)
    return some { name := name own, operations, classes := classes ++ own, others }
  let complemented := extension [(`compl, `compl)] #[``Negation, ``Law.Orthomodular] 1 [``Distributes, ``Law.Modular] fun own =>
    if has found ``Distributes then "boolean" else if has found ``Law.Modular then "mol"
    else if has own ``Law.Orthomodular then "oml" else "ol"
  let residuated := extension [(`mul, `mul), (`imp, `residuum)] #[``Law.Curry, ``Law.Uncurry, ``Law.Commutative,
      ``Law.Associative, ``Law.Unit, ``Law.Prelinear, ``Law.Divisible, ``Law.Involutive] 5 [] fun own =>
    #["residuated", "mtl", "bl", "mv"][own.size - 5]!
  let heyting := extension [(`mul, `meet), (`imp, `himp)] #[``Implication, ``ProductIsMeet] 2 [``Distributes] fun _ => "heyting"
  let coheyting := (·.map ({ · with isDual := true })) <$>
    extension [(`mul, `join), (`imp, `sdiff)] #[``Difference, ``ProductIsJoin] 2 [``Distributes] fun _ => "heyting"
  let lattice : Theory := { name := plain, operations := order, classes := found }
  let relative : TermElabM (Option Theory) := do
    let laws ← carrier.find (order ++ pick [(`imp, `sdiff)]) ``Relative
    return if laws.isWhole then some { lattice with others := #[laws], relative := known.lookup `sdiff } else none
  let all := [complemented, residuated, relative] ++ if prefersDual then [coheyting, heyting] else [heyting, coheyting]
  return (← all.findSomeM? id).getD lattice

end Ortho.Tactic
