(* What the instances of [Reading] say about one type. [Readings.v] describes their shapes. *)

open EConstr
open Kit

(* For all values of the variables, [proof] relates [left] to [right]. *)
type rule = { variables : (Names.Id.t * constr) list; left : constr; right : constr; proof : constr }

type t = {
  formulas : rule list;
  terms : rule list;
  facts : rule list;
  (* Each test with its relation and its proof. *)
  tests : (constr * constr * constr) list;
  (* These four hold statements with their proofs. *)
  laws : (constr * constr) list;
  assumed : (constr * constr) list;
  without_lattice : (constr * constr) list;
  known : (constr * constr) list;
  arbitrary : constr list;
}

let empty : t =
  { formulas = []; terms = []; facts = []; tests = []; laws = []; assumed = []; without_lattice = []; known = []; arbitrary = [] }

let without_is_true (w : world) (t : constr) : constr =
  match named w t with "Coq.Init.Datatypes.is_true", [ b ] -> holds b | _ -> t

let rec add (w : world) (r : t) ((statement, proof) : constr * constr) : t =
  let rec opened variables t =
    match kind w t with
    | Constr.Prod (_, sort, body) ->
        let id = Names.Id.of_string (Printf.sprintf "ortho'%d" (List.length variables)) in
        opened (variables @ [ (id, sort) ]) (Vars.subst1 (mkVar id) body)
    | _ -> (variables, t)
  in
  let variables, body = opened [] statement in
  let rule left right =
    let simple = Reductionops.nf_beta w.env !(w.sigma) in
    [ { variables; left = without_is_true w (simple left); right = simple right; proof } ]
  in
  match named w body with
  | "Coq.Init.Logic.and", [ a; b ] when variables = [] ->
      List.fold_left (add w) r [ (a, logic "proj1" [ a; b; proof ]); (b, logic "proj2" [ a; b; proof ]) ]
  | "Coq.Init.Logic.iff", [ left; right ] -> { r with formulas = r.formulas @ rule left right }
  | "Coq.Init.Logic.eq", [ _; left; right ] -> { r with terms = r.terms @ rule left right }
  | "Ortho.Readings.About", [ _; left; right ] -> { r with facts = r.facts @ rule left right }
  | "Ortho.Readings.Tests", [ _; test; relation ] when variables = [] -> { r with tests = (test, relation, proof) :: r.tests }
  | "Ortho.Readings.Law", [ law ] when variables = [] -> { r with laws = r.laws @ [ (law, proof) ] }
  | "Ortho.Readings.Assumed", [ laws ] when variables = [] -> { r with assumed = r.assumed @ [ (laws, proof) ] }
  | "Ortho.Readings.WithoutLattice", [ laws ] when variables = [] -> { r with without_lattice = r.without_lattice @ [ (laws, proof) ] }
  | "Ortho.Readings.Arbitrary", [ _; x ] when variables = [] -> { r with arbitrary = x :: r.arbitrary }
  | _ -> { r with known = r.known @ [ (statement, proof) ] }

let add_lemma (w : world) (r : t) (proof : constr) : t = add w r (type_of w proof, proof)

(* Unification finds the canonical structures of the type, which instance search would not. *)
let of_type (w : world) (carrier : constr) : t =
  let applied r instance =
    try
      let sigma, lemma = Evd.fresh_global w.env !(w.sigma) (Typeclasses.instance_impl instance) in
      let sigma, proof, statement = saturated { w with sigma = ref sigma } lemma in
      let _, arguments = Compat.decompose_app sigma statement in
      let sigma = Evarconv.unify_delay w.env sigma (List.hd arguments) carrier in
      let sigma = Evarconv.solve_unif_constraints_with_heuristics w.env sigma in
      let is_own evar _ = not (Evd.mem !(w.sigma) evar) in
      let sigma = Typeclasses.resolve_typeclasses ~filter:is_own w.env sigma in
      if Evar.Map.exists is_own (Evd.undefined_map sigma) then r
      else (
        w.sigma := sigma;
        add w r (Evarutil.nf_evar sigma (List.nth arguments 1), Evarutil.nf_evar sigma proof))
    with error when CErrors.noncritical error -> r
  in
  let reading = fst (destRef !(w.sigma) (lib "Readings.Reading" [])) in
  let path instance = Libnames.string_of_path (Nametab.path_of_global (Typeclasses.instance_impl instance)) in
  (* The most general rules are those of [Readings.v], so they come last. *)
  let rank instance = (CString.is_prefix "Ortho.Readings." (path instance), path instance) in
  let instances = Compat.instances w.env !(w.sigma) reading in
  List.fold_left applied empty (List.sort (fun a b -> compare (rank a) (rank b)) instances)

(* The right side and the proof of the rule at [t]. Heads must agree; parts without variables need only convert.
   A variable that is applied to the innermost bound one matches any body, as in Miller's patterns. *)
let apply (w : world) (t : constr) (rule : rule) : (constr * constr) option =
  let sigma = !(w.sigma) and values = ref [] and has_functions = ref false in
  let is_variable id = List.mem_assoc id rule.variables in
  let is_open pattern = List.exists (fun (id, _) -> Termops.local_occur_var sigma id pattern) rule.variables in
  let binds id t =
    Vars.closed0 sigma t
    &&
    match List.assoc_opt id !values with
    | Some value -> converts w value t
    | None ->
        values := (id, t) :: !values;
        true
  in
  (* [binder] is the name and the type of the innermost bound variable. *)
  let rec fits binder pattern t =
    match (kind w pattern, binder) with
    | Constr.Var id, _ when is_variable id -> binds id t
    | Constr.App (f, [| x |]), Some (name, sort) when isRelN sigma 1 x && isVar sigma f && is_variable (destVar sigma f) ->
        has_functions := true;
        binds (destVar sigma f) (mkLambda (name, sort, t))
    | _ when not (is_open pattern) -> alike w pattern t || (Vars.closed0 sigma pattern && Vars.closed0 sigma t && converts w pattern t)
    | _ -> agrees binder (without_is_true w pattern) (without_is_true w (Reductionops.whd_beta w.env sigma t))
  and agrees binder pattern t =
    match (kind w pattern, kind w t) with
    | Constr.App (f, patterns), Constr.App (g, arguments) ->
        (* The last arguments are the cheapest to tell apart. *)
        let pairs () = List.rev (List.combine (Array.to_list patterns) (Array.to_list arguments)) in
        Array.length patterns = Array.length arguments && alike w f g && List.for_all (fun (a, b) -> fits binder a b) (pairs ())
    | Constr.Var _, _ -> fits binder pattern t
    | Constr.Lambda (_, a, p), Constr.Lambda (name, b, body) | Constr.Prod (_, a, p), Constr.Prod (name, b, body) ->
        (* The pattern does not depend on a premise, so the variable before it stays the innermost. *)
        if isProd sigma t && Vars.noccurn sigma 1 p then
          Vars.noccurn sigma 1 body && fits binder a b && fits binder (Termops.pop p) (Termops.pop body)
        else fits binder a b && fits (Some (name, b)) p body
    | Constr.Case _, _ -> compare_constr sigma (fits None) pattern t
    | _ -> compare_constr sigma (fits binder) pattern t
  in
  let is_typed (id, sort) = List.mem_assoc id !values && has_type w (List.assoc id !values) (replace_vars !values sort) in
  if agrees None rule.left t && List.for_all is_typed rule.variables then
    let proof = applist (rule.proof, List.map (fun (id, _) -> List.assoc id !values) rule.variables) in
    let right = replace_vars !values rule.right in
    Some ((if !has_functions then Reductionops.nf_beta w.env sigma right else right), proof)
  else None

(* A proof of the statement among what is known, or in the context. *)
let lookup (w : world) (r : t) (statement : constr) : constr option =
  let fits (known, _) = converts w known statement in
  match List.find_opt fits r.known with Some (_, proof) -> Some proof | None -> assumed w statement
