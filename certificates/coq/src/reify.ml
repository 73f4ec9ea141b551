(* From Coq's terms and propositions to those of a problem. *)

(* A field is told by the type of its record. *)
[@@@warning "-40-41-42"]

open EConstr
open Kit
open Problem

(* A term as it was read: [value] is the Coq term that it stands for, and [equation] proves the original equal to that. *)
type read = { term : term; value : constr; equation : constr option }

type state = {
  mutable symbols : symbol list;
  mutable read : read Terms.t;
  mutable count : int;
  (* The elements and propositions that are read no further, the newest first. *)
  mutable leaves : constr list;
  (* The local definitions that stand for long numerals. *)
  mutable numerals : (Names.Id.t * constr) list;
  (* The operations that have facts but no law, and are applied to a bound variable. *)
  mutable lawless : constr list;
  (* The instances of [Proper] that were sought in vain. *)
  mutable improper : constr list;
  nodes : (string * int list, term) Hashtbl.t;
}

type context = {
  w : world;
  s : Structure.t;
  (* It reads for a problem with quantifiers, in which a lattice without bounds is given by its laws. *)
  is_general : bool;
  bound : binder list;
  (* The terms and propositions whose readings are being read. *)
  within : constr list;
  state : state;
}

(* A part with a bound variable cannot be read. *)
exception Foreign

(* The readings lead back to this term. *)
exception Circular of constr

let start (w : world) (s : Structure.t) (is_general : bool) : context =
  let state = { symbols = []; read = Terms.empty; count = 0; leaves = []; numerals = []; lawless = []; improper = []; nodes = Hashtbl.create 64 } in
  { w = { w with env = w.env }; s; is_general; bound = []; within = []; state }

(* A new variable. It stays in the context's own copy of the environment. *)
let declare (c : context) (sort : constr) : Names.Id.t =
  c.state.count <- c.state.count + 1;
  let w, id = assume c.w (Names.Name (Names.Id.of_string (Printf.sprintf "x'%d" c.state.count))) sort in
  c.w.env <- w.env;
  id

(* A numeral of more constructors is a constant, also under quantifiers. A shorter one is taken apart there, so that
   a law of [S] applies to 2. A proof seldom counts further, and each [S] costs a term and its facts. *)
let numeral_limit : int = 16

(* Coq compares two [nat]s by counting, which takes ten seconds or so once they have more digits. *)
let digit_limit : int = 6

(* The term with a name for each long numeral. A proof repeats its terms many times, and Coq checks each copy. *)
let rec shortened (c : context) (t : constr) : constr =
  if not (Option.cata (fun n -> n > numeral_limit) (digits c.w t <> None) (constructors c.w t)) then map !(c.w.sigma) (shortened c) t
  else
    match List.find_opt (fun (_, other) -> alike c.w other t) c.state.numerals with
    | Some (id, _) -> mkVar id
    | None ->
        let outer = c.w.env and sort = type_of c.w t in
        let id = declare c sort in
        c.w.env <- push_named (Context.Named.Declaration.LocalDef (Compat.binder id, t, sort)) outer;
        c.state.numerals <- (id, t) :: c.state.numerals;
        mkVar id

let in_full (c : context) (t : constr) : constr = replace_vars c.state.numerals t
let is_long (c : context) (t : constr) : bool = List.exists (fun (id, _) -> isVarId !(c.w.sigma) id t) c.state.numerals
let is_huge (c : context) (t : constr) : bool = Option.cata (fun n -> n > digit_limit) false (digits c.w (in_full c t))

let with_numerals (c : context) (proof : constr) : constr =
  List.fold_left (fun body (id, t) -> mkLetIn (Compat.binder (Names.Name id), t, type_of c.w t, abstract id body)) proof c.state.numerals

(* A definition may hide a numeral. *)
let step (c : context) (t : constr) : constr option = Option.map (shortened c) (unfold c.w t)

let is_bare (c : context) : bool = match c.s.shape with Bare -> true | Unbounded _ -> c.is_general | Bounded _ -> false
let is_heyting (c : context) : bool = isSort !(c.w.sigma) c.s.carrier
let is_leibniz (c : context) : bool = converts c.w c.s.same (logic "eq" [ c.s.carrier ])
let is_element (c : context) (t : constr) : bool = has_type c.w t c.s.carrier
let is_closed (c : context) (t : constr) : bool = not (List.exists (fun x -> Termops.local_occur_var !(c.w.sigma) x.variable t) c.bound)

let keywords : string list =
  [ "not"; "and"; "or"; "implies"; "iff"; "forall"; "exists"; "goal"; "refute"; "term"; "axiom"; "def"; "op"; "pred" ]
  @ [ "theory"; "using"; "hint"; "include"; "extends"; "v" ]

(* The user's own name where the language allows it. Ours start with an underscore. *)
let name_for (c : context) (t : constr) : string =
  let own =
    match kind c.w (if owner c.w t <> None then fst (parts c.w t) else t) with
    | Constr.Var id -> Names.Id.to_string id
    | Constr.Const (name, _) -> Names.Label.to_string (Names.Constant.label name)
    | _ -> if alike c.w t (logic "False" []) then "False" else "_"
  in
  let is_plain = function 'a' .. 'z' | 'A' .. 'Z' | '0' .. '9' | '_' -> true | _ -> false in
  let is_taken = List.mem (String.lowercase_ascii own) keywords || List.exists (fun x -> x.name = own) c.state.symbols in
  if own.[0] <> '_' && String.for_all is_plain own && not is_taken then own
  else Printf.sprintf "_%d" (List.length c.state.symbols + 1)

(* That [f] takes equal elements to equal elements, or to equivalent propositions. *)
let congruence (c : context) (f : constr) (arity : int) (is_predicate : bool) (same : constr) : constr =
  let rec signature n =
    if n = 0 then if is_predicate then (mkProp, logic "iff" []) else (c.s.carrier, same)
    else
      let result, relation = signature (n - 1) in
      (mkArrowR c.s.carrier result, classes "Morphisms.respectful" [ c.s.carrier; result; same; relation ])
  in
  let sort, relation = signature arity in
  classes "Morphisms.Proper" [ sort; relation; f ]

let proper_proof (c : context) (f : constr) (arity : int) (is_predicate : bool) : constr option =
  let a = c.s.carrier and wanted = congruence c f arity is_predicate in
  if is_leibniz c then
    let result =
      if is_predicate then [ mkProp; logic "iff" []; logic "iff_refl" [] ] else [ a; logic "eq" [ a ]; logic "eq_refl" [ a ] ]
    in
    Some (lib "Embedding.leibniz" ((a :: result) @ [ numeral arity; f ]))
  else
    match Readings.lookup c.w c.s.readings (wanted c.s.same) with
    | None -> List.find_map (fun same -> instance c.w (wanted same)) [ c.s.same; Option.default c.s.same (unfold c.w c.s.same); unfolded c.w c.s.same ]
    | found -> found

(* The symbol for [value]. [None] if it has a bound variable, or is not known to respect equality. *)
let symbol ?name (c : context) ~(is_predicate : bool) ~(is_read : bool) (value : constr) (arity : int) : symbol option =
  let head t = fst (parts c.w t) in
  (* A function or a case holds types, which may be spelled in several ways. *)
  let has_types = isLambda !(c.w.sigma) (head value) || isCase !(c.w.sigma) (head value) in
  let is_same (x : symbol) =
    x.arity = arity && x.is_predicate = is_predicate
    && (has_types || arity > 0 || alike c.w (head x.value) (head value))
    && converts c.w x.value value
  in
  let add proper =
    let x = { name = Option.default (name_for c value) name; value; arity; proper; is_predicate; is_read } in
    c.state.symbols <- x :: c.state.symbols;
    x
  in
  match List.find_opt is_same c.state.symbols with
  | _ when not (is_closed c value) -> None
  | None when arity = 0 -> Some (add None)
  | None ->
      let proof = proper_proof c value arity is_predicate in
      if proof = None then c.state.improper <- congruence c value arity is_predicate c.s.same :: c.state.improper;
      Option.map (fun proof -> add (Some proof)) proof
  | known -> known

let node (c : context) (node : node) : term =
  let name, arguments = match node with Bound name -> (name, []) | Native (name, all) | Apply ({ name; _ }, all) -> (name, all) in
  let key = (name, List.map (fun t -> t.id) arguments) in
  if not (Hashtbl.mem c.state.nodes key) then
    Hashtbl.add c.state.nodes key
      { id = Hashtbl.length c.state.nodes; node; is_ground = (match node with Bound _ -> false | _ -> List.for_all (fun t -> t.is_ground) arguments) };
  Hashtbl.find c.state.nodes key

(* [f] at the arguments as they were read, and the proof that [f originals] equals that. *)
let reapplied (c : context) (f : constr) (result : constr) (originals : constr list) (arguments : read list) : constr * constr option =
  let a = c.s.carrier in
  let rec sort n = if n = 0 then result else mkArrowR a (sort (n - 1)) in
  let step (left, right, proof, n) original argument =
    let equation = Option.default (logic "eq_refl" [ a; original ]) argument.equation in
    let proof = lib "Readings.applied" [ a; sort (n - 1); left; right; original; argument.value; proof; equation ] in
    (applist (left, [ original ]), applist (right, [ argument.value ]), proof, n - 1)
  in
  if List.for_all (fun argument -> argument.equation = None) arguments then (beta c.w f originals, None)
  else
    let n = List.length arguments in
    let _, right, proof, _ = List.fold_left2 step (f, f, logic "eq_refl" [ sort n; f ], n) originals arguments in
    (right, Some proof)

(* The term as a function of the elements that are its last arguments. *)
let trailing (c : context) (t : constr) : constr * constr list =
  let rec count = function a :: rest when is_element c a -> 1 + count rest | _ -> 0 in
  Option.get (split c.w t (count (List.rev (snd (parts c.w t)))))

(* If a function or predicate only hands its arguments to another, as [>=] does to [<=], this is the term in the other's
   words. Of those that take them in the same order, and so are one symbol, it has the name that comes first. *)
let unaliased (c : context) ~(is_predicate : bool) (t : constr) : constr =
  let sigma = !(c.w.sigma) and own = snd (trailing c t) in
  let rec forms fuel t = t :: (if fuel = 0 then [] else Option.cata (forms (fuel - 1)) [] (unfold c.w t)) in
  let is_alias form =
    let head, arguments = trailing c form in
    (match kind c.w (fst (parts c.w head)) with Constr.Var _ | Constr.Const _ | Constr.Proj _ -> true | _ -> false)
    && arguments <> []
    && List.for_all (fun a -> List.exists (alike c.w a) own) arguments
    && (not (List.exists (fun a -> Termops.dependent sigma a head) own))
    && (is_leibniz c || (is_predicate = is_prop c.w form && proper_proof c head (List.length arguments) is_predicate <> None))
  in
  let aliases = if own = [] then [] else List.filter is_alias (forms unfolding_limit t) in
  let is_last form = CList.equal (alike c.w) (snd (trailing c form)) (snd (trailing c (CList.last aliases))) in
  Option.default t (List.find_opt is_last aliases)

let leaf (c : context) (t : constr) : unit =
  if is_closed c t && not (List.exists (alike c.w t) c.state.leaves) then c.state.leaves <- t :: c.state.leaves

(* It ends readings that grow for ever. The binary refuses logic that is nested far less. *)
let nesting_limit : int = 1000

(* The first reading of [t] that does not lead back to it. *)
let by_rules (c : context) (rules : Readings.rule list) (t : constr) (continue : context -> constr -> constr -> 'a) : 'a option =
  let attempt rule =
    match Readings.apply c.w t rule with
    | None -> None
    | Some _ when List.exists (alike c.w t) c.within -> raise (Circular t)
    | Some (right, proof) -> (
        try Some (continue { c with within = t :: c.within } right proof) with Circular inner when alike c.w inner t -> None)
  in
  if List.length c.within > nesting_limit then None else List.find_map attempt rules

let rec term (c : context) (t : constr) : read =
  let key = key c.w t in
  match Terms.find_opt key c.state.read with
  | Some known -> known
  | None ->
      let found = match reveal (step c) (known_term c) t with Some found -> found | None -> other_term c (unaliased c ~is_predicate:false t) false in
      let found = if found.equation = None then { found with value = t } else found in
      if found.term.is_ground then c.state.read <- Terms.add key found c.state.read;
      found

and compound (c : context) (f : constr) (originals : constr list) (make : term list -> node) : read =
  let arguments = List.map (term c) originals in
  let value, equation = reapplied c f c.s.carrier originals arguments in
  { term = node c (make (List.map (fun argument -> argument.term) arguments)); value; equation }

and known_term (c : context) (t : constr) : read option =
  let native (o : Structure.operation) =
    match (split c.w t o.arity, kind c.w t) with
    | _, Constr.Prod (_, a, b) when o.spelling = "->" && Vars.noccurn !(c.w.sigma) 1 b && is_prop c.w a -> Some (o, [ a; Termops.pop b ])
    | Some (head, arguments), _ when converts c.w head o.value -> Some (o, arguments)
    | _ -> None
  in
  let rewritten inner right proof =
    let found = term inner right in
    let chained next = logic "eq_trans" [ c.s.carrier; t; right; found.value; proof; next ] in
    { found with equation = Some (Option.cata chained proof found.equation) }
  in
  let is_described (rule : Readings.rule) = (not (isVar !(c.w.sigma) rule.left)) && Readings.apply c.w t rule <> None in
  match (List.find_opt (fun x -> isVarId !(c.w.sigma) x.variable t) c.bound, List.find_map native c.s.operations) with
  | Some x, _ -> Some { term = node c (Bound x.text); value = t; equation = None }
  | _, Some (o, arguments) when is_bare c ->
      let x = Option.get (symbol ~name:o.spelling c ~is_predicate:false ~is_read:true o.value o.arity) in
      Some (compound c o.value arguments (fun all -> Apply (x, all)))
  | _, Some (o, arguments) -> Some (compound c o.value arguments (fun all -> Native (o.spelling, all)))
  | None, None when is_long c t -> Some (other_term c t (not (is_huge c t)))
  | None, None -> (
      match by_rules c c.s.readings.terms t rewritten with
      | None when List.exists is_described c.s.readings.facts -> Some (other_term c t true)
      | None when is_free c.w (fst (trailing c t)) -> Some (other_term c t false)
      | found -> found)

(* An operation of which only congruence is known, or else a variable. Without quantifiers a term that has facts
   is a variable too: they say all about it, and problems without operations are decided. *)
and other_term (c : context) (t : constr) (has_facts : bool) : read =
  let head, arguments = if has_facts && is_closed c t && not c.is_general then (t, []) else trailing c t in
  (* No fact looks into a function, such as the condition of a comprehension, unless that is a variable. *)
  let is_opaque a =
    isProd !(c.w.sigma) (reduced c.w (type_of c.w a))
    && match kind c.w a with
       | Constr.Lambda (_, _, body) -> (
           match kind c.w body with Constr.App (f, [| x |]) -> not (is_free c.w f && isRelN !(c.w.sigma) 1 x) | _ -> true)
       | _ -> not (is_free c.w a)
  in
  let is_described = has_facts && not (List.exists is_opaque (snd (parts c.w t))) in
  let symbol value arity = symbol c ~is_predicate:false ~is_read:(is_described || is_free c.w value) value arity in
  (* Facts are given at closed terms only. Under a quantifier it takes a law to say as much. *)
  let is_law (law, _) = Termops.dependent !(c.w.sigma) (fst (parts c.w t)) law in
  if has_facts && is_closed c head && not (is_closed c t || List.exists is_law c.s.readings.laws) then c.state.lawless <- head :: c.state.lawless;
  leaf c t;
  match symbol head (List.length arguments) with
  | Some x -> compound c head arguments (fun all -> Apply (x, all))
  | None -> ( match symbol t 0 with Some x -> compound c t [] (fun _ -> Apply (x, [])) | None -> raise Foreign)

let atom (c : context) (source : constr) (relation : constr) (originals : constr list) (make : term list -> form) : formula =
  let arguments = List.map (term c) originals in
  let form = make (List.map (fun argument -> argument.term) arguments) in
  match reapplied c relation mkProp originals arguments with
  | _, None -> { source; form }
  | value, Some proof -> { source; form = Via (lib "Readings.equal_propositions" [ source; value; proof ], { source = value; form }) }

let truth (c : context) (t : constr) : constr option =
  match named c.w t with "Coq.Init.Logic.eq", [ _; b; t ] when alike c.w t (data "true" []) -> Some b | _ -> None

let unfold_formula (c : context) (t : constr) : constr option =
  match truth c t with Some b -> Option.map holds (step c b) | None -> step c t

(* A predicate of elements, or else a proposition. *)
let other_formula (c : context) (t : constr) : formula =
  let whole = Option.default t (truth c t) in
  let meant = unaliased c ~is_predicate:true whole in
  let holds_of (head, arguments) =
    let n = List.length arguments in
    let rec abstracted k = if k = 0 then holds (applist (head, List.init n (fun i -> mkRel (n - i)))) else mkLambda (Compat.binder Names.Anonymous, c.s.carrier, abstracted (k - 1)) in
    let value = if truth c t = None then head else abstracted n in
    let found = symbol ~name:(name_for c head) c ~is_predicate:true ~is_read:(is_free c.w head || alike c.w t (logic "False" [])) value n in
    Option.map (fun x -> atom c t value arguments (fun all -> Holds (x, all))) found
  in
  leaf c t;
  match holds_of (trailing c meant) with
  | Some found -> found
  | None -> ( match holds_of (whole, []) with Some found -> found | None -> raise Foreign)

let is_variable_predicate (c : context) (t : constr) : bool =
  let head, arguments = trailing c (Option.default t (truth c t)) in
  is_free c.w head && (is_leibniz c || (truth c t = None && proper_proof c head (List.length arguments) true <> None))

let rec formula (c : context) (t : constr) : formula =
  if is_heyting c then
    let one = logic "True" [] in
    let inner = atom c (logic "iff" [ t; one ]) c.s.same [ t; one ] (fun all -> Equal (List.hd all, List.nth all 1)) in
    { source = t; form = Via (lib "Readings.as_element" [ t ], inner) }
  else
    let t = Readings.without_is_true c.w t in
    let step t = Option.map (Readings.without_is_true c.w) (unfold_formula c t) in
    match reveal step (known_formula c) t with Some found -> found | None | (exception Foreign) -> other_formula c t

and known_formula (c : context) (t : constr) : formula option =
  let rewritten inner right proof = { source = t; form = Via (proof, formula inner right) } in
  match split c.w t 2 with
  | Some (head, sides) when converts c.w head c.s.same ->
      Some (atom c t head sides (fun all -> Equal (List.hd all, List.nth all 1)))
  | _ -> (
      match by_rules c c.s.readings.formulas t rewritten with
      | None when is_variable_predicate c t -> Some (other_formula c t)
      | None -> Option.map (fun form -> { source = t; form }) (connective c t)
      | found -> found)

and connective (c : context) (t : constr) : form option =
  let pair a b make =
    let a = formula c a in
    Some (make a (formula c b))
  in
  let quantified body make =
    let x = { variable = declare c c.s.carrier; text = Printf.sprintf "_x%05d" c.state.count } in
    Some (make x (formula { c with bound = x :: c.bound } (body (mkVar x.variable))))
  in
  match (named c.w t, kind c.w t) with
  | ("Coq.Init.Logic.and", [ a; b ]), _ -> pair a b (fun a b -> And (a, b))
  | ("Coq.Init.Logic.or", [ a; b ]), _ -> pair a b (fun a b -> Or (a, b))
  | ("Coq.Init.Logic.iff", [ a; b ]), _ -> pair a b (fun a b -> Iff (a, b))
  | ("Coq.Init.Logic.not", [ a ]), _ -> Some (Not (formula c a))
  | ("Coq.Init.Logic.ex", [ sort; f ]), _ when converts c.w sort c.s.carrier ->
      quantified (fun x -> beta c.w f [ x ]) (fun x a -> Exists (x, a))
  | _, Constr.Prod (_, a, b) when Vars.noccurn !(c.w.sigma) 1 b && is_prop c.w a ->
      if alike c.w b (logic "False" []) then Some (Not (formula c a)) else pair a (Termops.pop b) (fun a b -> Implies (a, b))
  | _, Constr.Prod (_, sort, body) when converts c.w sort c.s.carrier ->
      quantified (fun x -> Vars.subst1 x body) (fun x a -> Forall (x, a))
  | _ -> None
