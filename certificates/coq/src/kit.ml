(* Small operations on Coq's terms. Nothing in the plugin is trusted: Coq checks the proof. *)

module Kernel = Vars

(* These two take variables that the plugin has made. No evar depends on those, so they need no evar map. *)
let abstract (id : Names.Id.t) (body : EConstr.t) : EConstr.t = EConstr.(of_constr (Kernel.subst_var id (Unsafe.to_constr body)))

let replace_vars (values : (Names.Id.t * EConstr.t) list) (t : EConstr.t) : EConstr.t =
  EConstr.(of_constr (Kernel.replace_vars (List.map (fun (id, value) -> (id, Unsafe.to_constr value)) values) (Unsafe.to_constr t)))

open EConstr

(* The evar map grows by the universes of the instances that are found. *)
type world = { mutable env : Environ.env; sigma : Evd.evar_map ref }

let global (path : string) : constr =
  let reference = Nametab.global_of_path (Libnames.path_of_string path) in
  of_constr (UnivGen.constr_of_monomorphic_global (Global.env ()) reference)

(* A name of the library, such as "Links.forth", or of Coq's prelude, applied to arguments. *)
let lib (name : string) (arguments : constr list) : constr = applist (global ("Ortho." ^ name), arguments)
let logic (name : string) (arguments : constr list) : constr = applist (global ("Coq.Init.Logic." ^ name), arguments)
let data (name : string) (arguments : constr list) : constr = applist (global ("Coq.Init.Datatypes." ^ name), arguments)
let classes (name : string) (arguments : constr list) : constr = applist (global ("Coq.Classes." ^ name), arguments)
let rec numeral (n : int) : constr = if n = 0 then data "O" [] else data "S" [ numeral (n - 1) ]
let holds (b : constr) : constr = logic "eq" [ data "bool" []; b; data "true" [] ]
let kind (w : world) (t : constr) = EConstr.kind !(w.sigma) t
let parts (w : world) (t : constr) : constr * constr list = Compat.decompose_app !(w.sigma) t
let type_of (w : world) (t : constr) : constr = Retyping.get_type_of w.env !(w.sigma) t
let alike (w : world) : constr -> constr -> bool = eq_constr_nounivs !(w.sigma)
let converts (w : world) (a : constr) (b : constr) : bool = eq_constr !(w.sigma) a b || Reductionops.is_conv w.env !(w.sigma) a b
let has_type (w : world) (t : constr) (expected : constr) : bool = converts w (type_of w t) expected
let is_prop (w : world) (t : constr) : bool = has_type w t mkProp
let beta (w : world) (f : constr) (arguments : constr list) : constr = Reductionops.beta_applist !(w.sigma) (f, arguments)
let reduced (w : world) (t : constr) : constr = Reductionops.whd_all w.env !(w.sigma) t
let print (w : world) (t : constr) : Pp.t = Printer.pr_leconstr_env w.env !(w.sigma) t

(* The full path of the head, if it is global, and the arguments. *)
let named (w : world) (t : constr) : string * constr list =
  let head, arguments = parts w t in
  match kind w head with
  | Constr.Const _ | Constr.Ind _ | Constr.Construct _ -> (
      try (Libnames.string_of_path (Nametab.path_of_global (fst (destRef !(w.sigma) head))), arguments)
      with Not_found -> ("", arguments))
  | _ -> ("", arguments)

module Terms = Map.Make (Constr)

let key (w : world) (t : constr) : Constr.t = to_constr ~abort_on_undefined_evars:false !(w.sigma) t

(* The number of constructors, if the term has nothing else. *)
let constructors (w : world) (t : constr) : int option =
  let rec count found = function
    | [] -> Some found
    | t :: rest -> ( match parts w t with head, arguments when isConstruct !(w.sigma) head -> count (found + 1) (arguments @ rest) | _ -> None)
  in
  count 0 [ t ]

(* Coq writes a [nat] above 5,000 as a function of its digits. Their list has two more constructors. *)
let digits (w : world) (t : constr) : int option =
  match named w t with "Coq.Init.Nat.of_num_uint", [ written ] -> Option.map (fun n -> n - 2) (constructors w written) | _ -> None

let is_numeral (w : world) (t : constr) : bool = constructors w t <> None || digits w t <> None

(* The term as a function of its last [n] arguments. *)
let split (w : world) (t : constr) (n : int) : (constr * constr list) option =
  let head, arguments = parts w t in
  if List.length arguments < n then None
  else
    let first, last = CList.chop (List.length arguments - n) arguments in
    Some (applist (head, first), last)

(* A new variable of the given type. *)
let assume (w : world) (hint : Names.Name.t) (sort : constr) : world * Names.Id.t =
  let base = match hint with Names.Name id -> id | Names.Anonymous -> Names.Id.of_string "x" in
  let id = Namegen.next_ident_away base (Environ.ids_of_named_context_val (Environ.named_context_val w.env)) in
  ({ w with env = push_named (Context.Named.Declaration.LocalAssum (Compat.binder id, sort)) w.env }, id)

let lambda (id : Names.Id.t) (sort : constr) (body : constr) : constr = mkLambda (Compat.binder (Names.Name id), sort, abstract id body)

(* The record that the term is a field of. *)
let owner (w : world) (t : constr) : constr option =
  let head, arguments = parts w t in
  match kind w head with
  | Constr.Proj _ when arguments = [] -> Some (snd (Compat.projection !(w.sigma) head))
  | Constr.Const (name, _)
    when Structures.Structure.is_projection name && List.length arguments = Structures.Structure.projection_nparams name + 1 ->
      Some (CList.last arguments)
  | _ -> None

(* One step towards what the head of the term stands for. Of all cases, only the fields of a record are taken. *)
let unfold (w : world) (t : constr) : constr option =
  let sigma = !(w.sigma) and head, arguments = parts w t in
  let built record = if isConstruct sigma (fst (parts w (reduced w record))) then Some (reduced w record) else None in
  let is_stuck = function
    | name when Structures.Structure.is_projection name -> (
        match List.nth_opt arguments (Structures.Structure.projection_nparams name) with
        | Some record -> built record = None
        | None -> true)
    | _ -> false
  in
  let body =
    match kind w head with
    | Constr.Var id -> Option.map of_constr (Environ.named_body id w.env)
    | Constr.Const (name, u) when not (is_stuck name) ->
        Option.map of_constr (Environ.constant_opt_value_in w.env (name, EInstance.kind sigma u))
    | Constr.LetIn (_, value, _, body) -> Some (Vars.subst1 value body)
    | Constr.Lambda _ when arguments <> [] -> Some head
    | Constr.Cast (inner, _, _) -> Some inner
    | Constr.Proj _ ->
        let field, record = Compat.projection sigma head in
        let place = Names.Projection.npars field + Names.Projection.arg field in
        Option.map (fun record -> List.nth (snd (parts w record)) place) (built record)
    | Constr.Case (info, u, parameters, return, invert, record, ([| _ |] as branches)) ->
        let chosen record = mkCase (info, u, parameters, return, invert, record, branches) in
        Option.map (fun record -> Reductionops.whd_betaiota w.env sigma (chosen record)) (built record)
    | _ -> None
  in
  Option.map (fun body -> beta w body arguments) body

(* Deeper than a user's definitions are stacked, and it bounds the work on a term that is none of ours. *)
let unfolding_limit : int = 32

(* What [recognise] finds in the term, after as few [step]s as possible. *)
let reveal (step : constr -> constr option) (recognise : constr -> 'a option) (t : constr) : 'a option =
  let rec attempt fuel t =
    match recognise t with None when fuel > 0 -> Option.bind (step t) (attempt (fuel - 1)) | found -> found
  in
  attempt unfolding_limit t

let rec unfolded (w : world) (t : constr) : constr = match unfold w t with Some t -> unfolded w t | None -> t

(* Whether it is a variable, or a field of one. *)
let rec is_free (w : world) (t : constr) : bool =
  match kind w t with
  | Constr.Var id -> Environ.named_body id w.env = None
  | _ -> Option.cata (is_free w) false (owner w t)

(* The fields of a record, if each has a projection. *)
let fields (w : world) (record : constr) : constr list option =
  let head, parameters = parts w (reduced w (type_of w record)) in
  match kind w head with
  | Constr.Ind (name, u) -> (
      let field projection = applist (mkConstU (projection, u), parameters @ [ record ]) in
      match Structures.Structure.find_projections name with
      | projections when List.for_all Option.has_some projections -> Some (List.map field (List.map Option.get projections))
      | _ | (exception Not_found) -> None)
  | _ -> None

(* A proof of the statement among the hypotheses and the fields of their records, however it is spelled there.
   A search for an instance can take minutes where the spelling differs. *)
let assumed (w : world) (statement : constr) : constr option =
  let seen = ref Terms.empty in
  let rec within value =
    let sort = type_of w value in
    if Terms.mem (key w sort) !seen then None
    else (
      seen := Terms.add (key w sort) () !seen;
      if converts w sort statement then Some value else Option.bind (fields w value) (List.find_map within))
  in
  List.find_map (fun own -> within (mkVar (Context.Named.Declaration.get_id own))) (named_context w.env)

let instance (w : world) (wanted : constr) : constr option =
  match Typeclasses.resolve_one_typeclass w.env !(w.sigma) wanted with
  | sigma, found when Evd.undefined_map sigma |> Evar.Map.cardinal <= Evar.Map.cardinal (Evd.undefined_map !(w.sigma)) ->
      w.sigma := sigma;
      Some (Evarutil.nf_evar sigma found)
  | _ -> None
  | exception error when CErrors.noncritical error -> None

(* [f] applied to evars for its first [count] arguments, or for all. *)
let saturated ?(count = max_int) (w : world) (f : constr) : Evd.evar_map * constr * constr =
  let rec go count sigma f sort =
    match EConstr.kind sigma sort with
    | Constr.Prod (_, domain, body) when count > 0 ->
        let sigma, hole = Evarutil.new_evar w.env sigma domain in
        go (count - 1) sigma (mkApp (f, [| hole |])) (Vars.subst1 hole body)
    | _ -> (sigma, f, sort)
  in
  go count !(w.sigma) f (type_of w f)
