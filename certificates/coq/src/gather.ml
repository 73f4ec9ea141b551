(* From a goal and its context to problems. *)

(* A field is told by the type of its record. *)
[@@@warning "-40-41-42"]

open EConstr
open Kit
open Problem

(* How much is assumed. Each level is slower than the one before, and less often decided. *)
type level =
  | Plain  (* The hypotheses, and the facts that are equations. *)
  | Cases  (* Also the other facts. *)
  | Whole  (* Also the laws in records, and quantifiers over a lattice without bounds. *)

(* The goal, split as its connectives allow. *)
type plan =
  | Solve of Problem.t
  | Under of Names.Id.t * constr * plan
  | Both of constr * plan * plan
  | After of constr * plan

type t = { c : Reify.context; plan : plan; unread : constr list; is_quantified : bool }

(* The facts about [n] terms can number [n * n]. More than these would take seconds to read. *)
let fact_limit : int = 1500

let arrow (a : formula) (b : formula) : formula = { source = mkArrowR a.source b.source; form = Implies (a, b) }

let direction (name : string) (a : formula) (b : formula) (proof : constr) : constr =
  logic name [ mkArrowR a.source b.source; mkArrowR b.source a.source; proof ]

let clauses (c : Reify.context) (f : formula) (proof : constr) : clause list =
  (* The conjuncts as new variables, and the proof of the whole from them. *)
  let rec assumed f =
    match f.form with
    | Via (same, inner) ->
        let parts, proof = assumed inner in
        (parts, mkApp (direction "proj2" f inner same, [| proof |]))
    | And (a, b) ->
        let (first, p), (second, q) = (assumed a, assumed b) in
        (first @ second, logic "conj" [ a.source; b.source; p; q ])
    | _ ->
        let id = Reify.declare c f.source in
        ([ (id, f) ], mkVar id)
  in
  let rec is_positive f = match core f with And (a, b) -> is_positive a && is_positive b | Equal _ | Holds _ -> true | _ -> false in
  let rec go variables premises f proof =
    match f.form with
    | Via (same, inner) -> go variables premises inner (mkApp (direction "proj1" f inner same, [| proof |]))
    | And (a, b) ->
        let part name own = go variables premises own (logic name [ a.source; b.source; proof ]) in
        part "proj1" a @ part "proj2" b
    | Forall (x, body) -> go (variables @ [ x ]) premises body (mkApp (proof, [| mkVar x.variable |]))
    | Implies (a, b) when variables <> [] ->
        let more, argument = assumed a in
        go variables (premises @ more) b (mkApp (proof, [| argument |]))
    | Iff (a, b) when variables <> [] && is_positive a && is_positive b ->
        go variables premises (arrow a b) (direction "proj1" a b proof) @ go variables premises (arrow b a) (direction "proj2" a b proof)
    | _ ->
        let terms = subterms (f :: List.map snd premises) in
        let occurs x = List.exists (fun t -> match t.node with Bound name -> name = x.text | _ -> false) terms in
        let variables, idle = List.partition occurs variables in
        let proof = List.fold_right (fun (id, premise) -> lambda id premise.source) premises proof in
        let proof = List.fold_right (fun x -> lambda x.variable c.s.carrier) variables proof and premises = List.map snd premises in
        if variables = [] then [ { variables; idle; premises = []; claim = List.fold_right arrow premises f; proof } ]
        else [ { variables; idle; premises; claim = f; proof } ]
  in
  go [] [] f proof

let read (c : Reify.context) ((statement, proof) : constr * constr) : clause list =
  clauses c (Reify.formula c (Reify.shortened c statement)) (Reify.shortened c proof)

(* Whether the type has an element whatever the structure is, so that a variable of it assumes nothing. *)
let rec is_inhabited (c : Reify.context) (sort : constr) : bool =
  let rec result sort = match kind c.w sort with Constr.Prod (_, _, body) -> result body | _ -> sort in
  let last = result sort in
  if not (Vars.closed0 !(c.w.sigma) last) then false
  else if converts c.w last c.s.carrier || is_free c.w last then true
  else
    match kind c.w (fst (parts c.w (reduced c.w last))) with
    | Constr.Sort _ -> true
    | Constr.Prod _ -> is_inhabited c (reduced c.w last)
    | Constr.Ind (name, _) ->
        let _, own = Inductive.lookup_mind_specif c.w.env name in
        own.mind_nrealargs = 0 && Array.mem 0 own.mind_consnrealdecls
    | _ -> false

(* The statements that the context proves, with their proofs, and the types in it that may say more. *)
let assumptions (c : Reify.context) (level : level) (context : named_context) : (constr * constr) list * constr list =
  let w = c.w and found = ref [] and unread = ref [] and opened = ref [] in
  let is_congruence statement =
    match named w statement with
    | "Coq.Classes.Morphisms.Proper", [ sort; _; f ] ->
        let domains, result = Compat.whd_decompose_prod w.env !(w.sigma) sort in
        let is_predicate = isSort !(w.sigma) result in
        List.exists (fun n -> converts w statement (Reify.congruence c f n is_predicate c.s.same)) (List.init (List.length domains) succ)
    | "Coq.Classes.RelationClasses.Equivalence", [ _; relation ] -> converts w relation c.s.same
    | _ -> false
  in
  let rec visit value sort =
    let is_proof = is_prop w sort in
    match (named w sort, fields w value) with
    | ("Coq.Bool.Bool.reflect", [ p; b ]), _ -> visit_term (applist (global "Coq.Bool.Bool.reflect_iff", [ p; b; value ]))
    | ("Coq.Init.Specif.sumbool", [ p; q ]), _ -> visit_term (lib "Readings.either" [ p; q; value ])
    | ("Coq.Init.Logic.eq", [ own; p; q ]), _ when converts w own mkProp ->
        found := (sort, value) :: !found;
        visit_term (lib "Readings.equal_propositions" [ p; q; value ])
    | _ when List.exists (alike w value) c.s.readings.arbitrary || is_congruence sort -> ()
    | _, Some _ when level <> Whole || Structure.includes w c.s sort || (is_proof && List.exists (converts w sort) !opened) -> ()
    | _, Some fields ->
        opened := sort :: !opened;
        List.iter visit_term fields
    | _ when is_proof -> found := (sort, value) :: !found
    | _ -> if not (is_inhabited c sort) then unread := sort :: !unread
  and visit_term value = visit value (type_of w value) in
  (* Of a type that is built from a variable, such as [{set T}], a failure says anyway that only the theory's laws were used. *)
  let is_parameter id sort =
    Termops.local_occur_var !(w.sigma) id c.s.carrier
    && fields w (mkVar id) = None
    && not (is_prop w sort || is_free w (unfolded w c.s.carrier) || Structure.is_arbitrary w c.s)
  in
  let declaration = function
    | Context.Named.Declaration.LocalAssum (id, sort) when is_parameter id.binder_name sort -> ()
    | Context.Named.Declaration.LocalDef (_, _, sort) when not (is_prop w sort) -> ()
    | own -> Context.Named.Declaration.(visit (mkVar (get_id own)) (get_type own))
  in
  List.iter declaration (List.rev context);
  List.iter (fun (statement, proof) -> visit proof statement) c.s.readings.assumed;
  List.iter visit_term (c.s.also @ List.filter (fun record -> not (is_free w record)) (Option.List.cons (owner w c.s.carrier) []));
  (List.rev !found, List.rev !unread)

(* The facts about the terms that were read, and about those that the facts bring in. *)
let facts (c : Reify.context) (level : level) (own : constr list) (is_visible : constr -> bool) : clause list * bool =
  let w = c.w and seen = ref Terms.empty and found = ref [] in
  let variables = List.filter is_visible (List.map (fun own -> mkVar (Context.Named.Declaration.get_id own)) (named_context w.env)) in
  let is_full () = Terms.cardinal !seen >= fact_limit in
  let rec add elements (statement, proof) =
    match (named w statement, kind w statement) with
    | ("Coq.Init.Logic.and", [ a; b ]), _ ->
        List.iter (add elements) [ (a, logic "proj1" [ a; b; proof ]); (b, logic "proj2" [ a; b; proof ]) ]
    | _, Constr.Prod (_, sort, body) when converts w sort c.s.carrier ->
        List.iter (fun x -> add elements (Vars.subst1 x body, mkApp (proof, [| x |]))) elements
    | _, Constr.Prod (_, sort, body) when not (is_prop w sort) ->
        List.iter (fun x -> add elements (Vars.subst1 x body, mkApp (proof, [| x |]))) (List.filter (fun x -> has_type w x sort) variables)
    | (("Coq.Init.Logic.or" | "Coq.Init.Logic.iff" | "Coq.Init.Logic.not"), _), _ | _, Constr.Prod _ when level = Plain -> ()
    | _ ->
        let key = key w statement in
        if not (Terms.mem key !seen || is_full ()) then (
          seen := Terms.add key () !seen;
          found := List.rev_append (read c (statement, proof)) !found)
  in
  let is_numeral t = is_numeral w (Reify.in_full c t) in
  (* A numeral that a fact brought in is not taken apart in turn, or 100 would bring in all below it. *)
  let applies t (rule : Readings.rule) = rule.variables = [] || List.memq t own || not (is_numeral t) in
  let compared (test, relation, proof) a b =
    let holds = beta w relation [ a; b ] in
    ((if converts w (applist (test, [ a; b ])) (data "true" []) then holds else logic "not" [ holds ]), applist (proof, [ a; b ]))
  in
  let rec rounds () =
    let before = c.state.leaves in
    let leaves = List.filter is_visible (List.rev before) in
    let elements = List.filter (Reify.is_element c) leaves in
    let about t = List.filter_map (Readings.apply w (if Reify.is_long c t then Reify.in_full c t else t)) (List.filter (applies t) c.s.readings.facts) in
    let numerals = List.filter (fun t -> is_numeral t && not (Reify.is_huge c t)) elements in
    let tested test a = List.map (compared test a) (List.filter (( != ) a) numerals) in
    List.iter (add elements) (List.concat_map about leaves);
    List.iter (fun test -> List.iter (add elements) (List.concat_map (tested test) numerals)) c.s.readings.tests;
    if c.state.leaves != before && not (is_full ()) then rounds ()
  in
  rounds ();
  (List.rev !found, not (is_full ()))

(* Each instance may bring a witness, at which every axiom has instances again. *)
let instance_limit : int = 64

(* The statements and proofs of an axiom at those of the elements' tuples that have a new one. *)
let instances (w : world) (old : constr list) (fresh : constr list) (axiom : clause) : (constr * constr) list =
  let longer tuples _ = Seq.flat_map (fun tuple -> Seq.map (fun x -> x :: tuple) (List.to_seq (fresh @ old))) tuples in
  let tuples = Seq.filter (List.exists (fun x -> List.memq x fresh)) (List.fold_left longer (Seq.return []) axiom.variables) in
  let rec first count seq = match seq () with Seq.Cons (x, rest) when count > 0 -> x :: first (count - 1) rest | _ -> [] in
  let instance tuple =
    let idle = List.map (fun x -> (x.variable, List.hd tuple)) axiom.idle in
    let values = List.map2 (fun x value -> (x.variable, value)) axiom.variables tuple @ idle in
    (replace_vars values (List.fold_right arrow axiom.premises axiom.claim).source, beta w (replace_vars idle axiom.proof) tuple)
  in
  if fresh = [] then [] else List.map instance (first instance_limit tuples)

(* With a [depth], an axiom with inner quantifiers gives way to its instances, whose witnesses need no choice. *)
let gather (w : world) (s : Structure.t) (level : level) (depth : int) (goal : constr) (is_general : bool) : t =
  let c = Reify.start w s is_general and is_quantified = ref false in
  let stated, unread = assumptions c level (named_context w.env) in
  let unread = ref unread and is_bounded = match s.shape with Unbounded _ -> is_general | _ -> true in
  let claim = Reify.formula c (Reify.shortened c goal) in
  let given = List.concat_map (read c) stated in
  let laws = if is_general && level = Whole then List.concat_map (read c) s.readings.laws else [] in
  let own = c.state.leaves in
  let never = read c (logic "not" [ logic "False" [] ], lib "Readings.never" []) in
  let is_visible introduced t =
    let is_known id =
      List.mem id introduced || List.mem_assoc id c.state.numerals || Termops.mem_named_context_val id (Environ.named_context_val w.env)
    in
    Names.Id.Set.for_all is_known (Termops.collect_vars !(w.sigma) t)
  in
  let problem introduced given goal =
    let facts, is_whole = facts c level own (is_visible introduced) in
    if not is_whole then unread := goal.source :: !unread;
    if has_quantifier goal || List.exists Problem.is_quantified given then is_quantified := true;
    let given = List.filter (fun clause -> is_bounded || not (Problem.is_quantified clause)) given @ facts @ laws in
    let occurs x others = List.memq x (symbols_of (goal :: List.concat_map formulas others)) in
    let is_falsity x = alike w x.value (logic "False" []) in
    let given = if List.exists (fun x -> is_falsity x && occurs x given) c.state.symbols then given @ never else given in
    (* A proposition that stands alone and is met nowhere else would only make the problem harder. *)
    let matters clause =
      match core clause.claim with
      | Holds (x, []) when clause.variables = [] && not (occurs x (List.filter (( != ) clause) given)) ->
          if not x.is_read then unread := x.value :: !unread;
          false
      | _ -> true
    in
    { theory = (if Reify.is_bare c then "none" else s.theory); given = List.filter matters given; goal }
  in
  let witnessed introduced given goal =
    let is_nested clause = depth > 0 && clause.variables <> [] && List.exists has_quantifier (formulas clause) in
    let nested, given = List.partition is_nested given in
    let rec round depth old introduced given =
      let is_fresh t = is_visible introduced t && Reify.is_element c t && not (List.exists (alike w t) old) in
      if depth = 0 then Solve (problem introduced given goal)
      else
        let fresh = List.filter is_fresh c.state.leaves in
        let read (statement, proof) = (Reify.formula c statement, proof) in
        let all = List.map read (List.filteri (fun place _ -> place < instance_limit) (List.concat_map (instances c.w old fresh) nested)) in
        opened (round (depth - 1) (fresh @ old)) introduced given all
    and opened next introduced given = function
      | [] -> next introduced given
      | (({ form = Via (same, inner); _ } as f), proof) :: rest ->
          opened next introduced given ((inner, mkApp (direction "proj1" f inner same, [| proof |])) :: rest)
      | ({ form = Exists (x, body); _ }, proof) :: rest ->
          let id = Reify.declare c body.source and property = lambda x.variable s.carrier body.source in
          let inner = opened next (x.variable :: id :: introduced) given ((Reify.formula c body.source, mkVar id) :: rest) in
          After (lib "Readings.unpack" [ s.carrier; property; goal.source; proof ], Under (x.variable, s.carrier, Under (id, body.source, inner)))
      | (f, proof) :: rest -> opened next introduced (given @ clauses c f proof) rest
    in
    round depth [] introduced given
  in
  let rec plan introduced given f =
    let supposing a claim =
      let id = Reify.declare c a.source in
      Under (id, a.source, plan (id :: introduced) (given @ clauses c a (mkVar id)) claim)
    in
    match f.form with
    | Via (same, inner) -> After (direction "proj2" f inner same, plan introduced given inner)
    | And (a, b) -> Both (logic "conj" [ a.source; b.source ], plan introduced given a, plan introduced given b)
    | Iff (a, b) -> Both (logic "conj" [ (arrow a b).source; (arrow b a).source ], supposing a b, supposing b a)
    | Implies (a, b) -> supposing a b
    | Not a -> supposing a (Reify.formula c (logic "False" []))
    | Forall (x, body) -> Under (x.variable, s.carrier, plan (x.variable :: introduced) given (Reify.formula c body.source))
    | _ -> witnessed introduced given f
  in
  let plan = plan [] given claim in
  { c; plan; unread = List.rev !unread @ c.state.lawless; is_quantified = !is_quantified }

let rec problems : plan -> Problem.t list = function
  | Solve p -> [ p ]
  | Under (_, _, rest) | After (_, rest) -> problems rest
  | Both (_, a, b) -> problems a @ problems b

(* [None] if the goal cannot be stated at this level. *)
let of_goal (w : world) (s : Structure.t) (level : level) (depth : int) (goal : constr) : t option =
  let ground = gather w s level depth goal false in
  match s.shape with
  | _ when not ground.is_quantified -> Some ground
  | Unbounded _ when level <> Whole -> if List.exists (fun p -> has_quantifier p.goal) (problems ground.plan) then None else Some ground
  | _ -> Some (gather w s level depth goal true)
