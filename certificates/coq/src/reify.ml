(* From Coq terms to the text of an .ortho file. Nothing here is trusted: Coq checks the proof. *)

open EConstr

(* What ortho knows nothing about: a variable, or an operation with its proof of [Proper]. *)
type symbol = { name : string; value : constr; arity : int; proper : constr option; is_op : bool }

type state = {
  sigma : Evd.evar_map;
  symbols : symbol list;
  (* Compound terms, each with the name and the line of its [def]. The newest is first. *)
  definitions : (constr * string * string) list;
}

type context = {
  env : Environ.env;
  carrier : constr;
  equal : constr;
  below : constr;
  (* For each operation of the structure: its arity, and its text given that of the arguments. *)
  operations : (constr * int * (string list -> string)) list;
  (* The variables of the axiom that is being read, if one is. *)
  bound : (Names.Id.t * string) list option;
}

exception Foreign

let unfolding_limit : int = 16

let keywords : string list =
  [ "not"; "and"; "or"; "forall"; "exists"; "goal"; "refute"; "term"; "axiom"; "def"; "op"; "theory"; "using" ]

let converts (c : context) (s : state) (a : constr) (b : constr) : bool = Reductionops.is_conv c.env s.sigma a b

let is_element (c : context) (s : state) (t : constr) : bool =
  converts c s (Retyping.get_type_of c.env s.sigma t) c.carrier

(* The term as a function of its last [n] arguments. *)
let split (s : state) (t : constr) (n : int) : (constr * constr list) option =
  let head, arguments = decompose_app s.sigma t in
  if List.length arguments < n then None
  else
    let first, last = CList.chop (List.length arguments - n) arguments in
    Some (applist (head, first), last)

(* One step towards what the head of the term stands for. *)
let unfold (c : context) (s : state) (t : constr) : constr option =
  let head, arguments = decompose_app s.sigma t in
  let body =
    match kind s.sigma head with
    | Constr.Var id -> Option.map of_constr (Environ.named_body id c.env)
    | Constr.Const (name, u) ->
        Option.map of_constr (Environ.constant_opt_value_in c.env (name, EInstance.kind s.sigma u))
    | Constr.LetIn (_, value, _, body) -> Some (Vars.subst1 value body)
    | Constr.Lambda _ when arguments <> [] -> Some head
    | Constr.Cast (inner, _, _) -> Some inner
    | _ -> None
  in
  Option.map (fun body -> Reductionops.beta_applist s.sigma (body, arguments)) body

(* What [recognise] finds in the term, after as few unfoldings as possible. *)
let reveal (c : context) (s : state) (recognise : constr -> 'a option) (t : constr) : 'a option =
  let rec attempt fuel t =
    match recognise t with
    | None when fuel > 0 -> Option.bind (unfold c s t) (attempt (fuel - 1))
    | found -> found
  in
  attempt unfolding_limit t

let applies (c : context) (s : state) (f : constr) (arity : int) (t : constr) : constr list option =
  match split s t arity with Some (head, arguments) when converts c s head f -> Some arguments | _ -> None

(* The user's own name where the language allows it. Ours start with an underscore. *)
let name_for (s : state) (t : constr) : string =
  let own =
    match kind s.sigma t with
    | Constr.Var id -> Names.Id.to_string id
    | Constr.Const (name, _) -> Names.Label.to_string (Names.Constant.label name)
    | _ -> "_"
  in
  let is_plain = function 'a' .. 'z' | 'A' .. 'Z' | '0' .. '9' | '_' -> true | _ -> false in
  let is_free = not (List.mem (String.lowercase_ascii own) keywords || List.exists (fun x -> x.name = own) s.symbols) in
  if own.[0] <> '_' && String.for_all is_plain own && is_free then own
  else Printf.sprintf "_%d" (List.length s.symbols + 1)

let proper_proof (c : context) (s : state) (f : constr) (arity : int) : (Evd.evar_map * constr) option =
  let global sigma name = Evd.fresh_global c.env sigma (Coqlib.lib_ref name) in
  let sigma, proper = global s.sigma "ortho.Proper" in
  let sigma, respectful = global sigma "ortho.respectful" in
  let rec signature equal n =
    if n = 0 then (c.carrier, equal)
    else
      let result, relation = signature equal (n - 1) in
      (mkArrowR c.carrier result, mkApp (respectful, [| c.carrier; result; equal; relation |]))
  in
  let resolve equal =
    let kind, relation = signature equal arity in
    try Some (Typeclasses.resolve_one_typeclass c.env sigma (mkApp (proper, [| kind; relation; f |])))
    with error when CErrors.noncritical error -> None
  in
  let unfolded = Reductionops.whd_all c.env sigma c.equal in
  List.find_map resolve [ c.equal; unfolded ]

(* The symbol for [value]. [None] if it is a function that is not known to respect equality. *)
let symbol (c : context) (s : state) (value : constr) (arity : int) : (state * string) option =
  let is_bound (id, _) = Termops.local_occur_var s.sigma id value in
  let add sigma proper =
    let name = name_for s value and is_op = arity > 0 || c.bound <> None in
    ({ s with sigma; symbols = { name; value; arity; proper; is_op } :: s.symbols }, name)
  in
  match List.find_opt (fun x -> x.arity = arity && eq_constr_nounivs s.sigma x.value value) s.symbols with
  | Some known -> Some (s, known.name)
  | None when List.exists is_bound (Option.default [] c.bound) -> None
  | None when arity = 0 -> Some (add s.sigma None)
  | None -> Option.map (fun (sigma, proof) -> add sigma (Some proof)) (proper_proof c s value arity)

let rec term (c : context) (s : state) (t : constr) : state * string =
  let compound s text arguments =
    let s, names = List.fold_left_map (term c) s arguments in
    let name = Printf.sprintf "_t%d" (List.length s.definitions) in
    ({ s with definitions = (t, name, Printf.sprintf "def %s := %s" name (text names)) :: s.definitions }, name)
  in
  let operation t (f, arity, text) = Option.map (fun arguments -> (text, arguments)) (applies c s f arity t) in
  let variable = List.find_opt (fun (id, _) -> isVarId s.sigma id t) (Option.default [] c.bound) in
  match (variable, List.find_opt (fun (known, _, _) -> eq_constr_nounivs s.sigma known t) s.definitions) with
  | Some (_, name), _ | _, Some (_, name, _) -> (s, name)
  | None, None -> (
      match reveal c s (fun t -> List.find_map (operation t) c.operations) t with
      | Some (text, arguments) -> compound s text arguments
      | None -> (
          let rec trailing = function a :: rest when is_element c s a -> 1 + trailing rest | _ -> 0 in
          let head, arguments = Option.get (split s t (trailing (List.rev (snd (decompose_app s.sigma t))))) in
          match if arguments = [] then None else symbol c s head (List.length arguments) with
          | Some (s, f) -> compound s (fun names -> Printf.sprintf "%s(%s)" f (String.concat ", " names)) arguments
          | None -> ( match symbol c s t 0 with Some found -> found | None -> raise Foreign)))

let relation (c : context) (s : state) (proposition : constr) : state * string =
  let recognise t (f, sign) = Option.map (fun sides -> (sign, sides)) (applies c s f 2 t) in
  match reveal c s (fun t -> List.find_map (recognise t) [ (c.below, " <= "); (c.equal, " = ") ]) proposition with
  | None -> raise Foreign
  | Some (sign, sides) ->
      let s, names = List.fold_left_map (term c) s sides in
      (s, String.concat sign names)

let clause (hypotheses : string list) (claim : string) : string =
  if hypotheses = [] then claim else String.concat ", " hypotheses ^ " ==> " ^ claim

(* [forall x y, relation -> relation], in which every variable occurs. *)
let axiom (c : context) (s : state) (statement : constr) : state * string =
  let rec read c s hypotheses t =
    let bound = Option.default [] c.bound in
    match kind s.sigma t with
    | Constr.Prod (_, kind, body) when Vars.noccurn s.sigma 1 body ->
        let s, hypothesis = relation c s kind in
        read c s (hypothesis :: hypotheses) (Termops.pop body)
    | Constr.Prod (_, kind, body) when hypotheses = [] && converts c s kind c.carrier ->
        let name = Printf.sprintf "_x%03d" (List.length bound) in
        let id = Names.Id.of_string ("ortho" ^ name) in
        let env = push_named (Context.Named.Declaration.LocalAssum (Context.annotR id, kind)) c.env in
        read { c with env; bound = Some ((id, name) :: bound) } s [] (Vars.subst1 (mkVar id) body)
    | _ when bound = [] && hypotheses = [] -> raise Foreign
    | _ ->
        let s, claim = relation c s t in
        (s, clause (List.rev hypotheses) claim)
  in
  read { c with bound = Some [] } s [] statement
