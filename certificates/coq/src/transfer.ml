(* Applies a printed proof, which is about the negative translation of a problem, to the user's own goal. *)

(* A field is told by the type of its record. *)
[@@@warning "-40-41-42"]

open EConstr
open Kit
open Problem

(* A proof of [Links.Link frame ways source image], after those arguments but the frame. *)
type link = { ways : constr; source : constr; image : constr; proof : constr }

type t = {
  c : Reify.context;
  problem : Problem.t;
  frame : constr;
  is_refuting : bool;
  goal : link;
  given : (clause * link) list;
}

(* The proof has a witness that depends on a variable, and the user has not assumed what that takes. *)
exception Lacks_choice

let allows (w : world) (way : string) (l : link) : bool = converts w (lib ("Links." ^ way) [ l.ways ]) (data "true" [])
let principle (c : Reify.context) (name : string) : constr option = Readings.lookup c.w c.s.readings (lib ("Clauses." ^ name) [])
let arguments (l : link) : constr list = [ l.ways; l.source; l.image; l.proof ]

let made (c : Reify.context) (frame : constr) (name : string) (arguments : constr list) : link =
  let proof = lib ("Links.link_" ^ name) (frame :: arguments) in
  match parts c.w (type_of c.w proof) with
  | _, [ _; ways; source; image ] -> { ways = Reductionops.nf_all c.w.env !(c.w.sigma) ways; source; image; proof }
  | _ -> assert false

let under (c : Reify.context) (frame : constr) (name : string) (x : binder) (l : link) : link =
  made c frame name (c.s.carrier :: l.ways :: List.map (lambda x.variable c.s.carrier) [ l.source; l.image; l.proof ])

(* [decide] gives [P \/ ~ P] for a formula, where that is known. *)
let rec link (c : Reify.context) (frame : constr) (decide : formula -> constr option) (f : formula) : link =
  let made = made c frame and link = link c frame decide in
  let binary name a b =
    let first = if is_kept_apart f then made "twice" (arguments (link a)) else link a in
    made name (arguments first @ arguments (link b))
  in
  let own =
    match f.form with
    | Equal _ | Holds _ -> made "atom" [ f.source ]
    | Via (same, inner) -> made "via" (arguments (link inner) @ [ f.source; same ])
    | Not a -> made "not" (arguments (link a))
    | And (a, b) -> binary "and" a b
    | Or (a, b) -> binary "or" a b
    | Implies (a, b) -> binary "implies" a b
    | Iff (a, b) -> binary "iff" a b
    | Forall (x, a) -> under c frame "forall" x (link a)
    | Exists (x, a) -> under c frame "exists" x (link a)
  in
  if allows c.w "decided" own then own else Option.cata (fun proof -> made "decided" (arguments own @ [ proof ])) own (decide f)

let decision (c : Reify.context) : formula -> constr option =
  let same = mkApp (c.s.same, [| mkRel 2; mkRel 1 |]) and each body = mkProd (Compat.binder Names.Anonymous, c.s.carrier, body) in
  let equality = lazy (Readings.lookup c.w c.s.readings (each (each (logic "or" [ same; logic "not" [ same ] ])))) in
  fun f ->
    let source = Reductionops.whd_beta c.w.env !(c.w.sigma) f.source in
    match (f.form, split c.w f.source 2, Reify.truth c source) with
    | Equal _, Some (_, sides), _ -> Option.map (fun decide -> applist (decide, sides)) (Lazy.force equality)
    | Holds _, _, Some b -> Some (lib "Readings.truth_decided" [ b ])
    | Holds _, _, _ when alike c.w source (logic "False" []) -> Some (lib "Readings.false_decided" [])
    | _ -> None

(* A goal that follows from its double negation is refuted. Any other stands for falsity itself. *)
let prepare (c : Reify.context) (excluded_middle : constr option) (problem : Problem.t) : t =
  let decide = Option.cata (fun em (f : formula) -> Some (mkApp (em, [| f.source |]))) (decision c) excluded_middle in
  let refuted = link c (lib "Links.refuting" []) decide problem.goal in
  let is_refuting = allows c.w "stable" refuted in
  let frame = if is_refuting then lib "Links.refuting" [] else lib "Links.proving" [ problem.goal.source ] in
  let link = link c frame decide in
  let clause (own : clause) =
    let assumed premise rest = made c frame "arrow" (arguments (link premise) @ arguments rest) in
    (own, List.fold_right (under c frame "forall") own.variables (List.fold_right assumed own.premises (link own.claim)))
  in
  { c; problem; frame; is_refuting; goal = (if is_refuting then refuted else link problem.goal); given = List.map clause problem.given }

(* The same without the hypotheses that do not give their translation. [None] if the goal does not follow from its own. *)
let constructive (t : t) : t option =
  let given = List.filter (fun (_, l) -> allows t.c.w "gives" l) t.given in
  if allows t.c.w "gets" t.goal then Some { t with given; problem = { t.problem with given = List.map fst given } } else None

(* The binary's names for what a statement binds. *)
let mangled (name : string) : string = match name with "&" -> "'26_" | "|" -> "'7c_" | _ -> name

let variable (name : string) : string =
  let is_digit letter = '0' <= letter && letter <= '9' in
  if 'a' <= name.[0] && name.[0] <= 'z' && String.for_all is_digit (String.sub name 1 (String.length name - 1)) then name else "v_" ^ name

(* The value of each binder that the printed proof may have. [any] gives an element of the user's type. *)
let values (t : t) (any : unit -> constr) : (string * (unit -> constr)) list =
  let c = t.c and answer = lib "Links.answer" [ t.frame ] and yes = logic "eq_refl" [ data "bool" []; data "true" [] ] in
  let a = c.s.carrier and same = c.s.same in
  let embedding, extra, laws =
    match c.s.shape with
    | Bounded { signature; extra; laws } -> (lib "Embedding.itself" [ a; signature ], extra, laws)
    | Unbounded { arguments; lattice; laws } when not c.is_general -> (lib "Unbounded.bounded" (arguments @ [ lattice; any () ]), [], laws)
    | _ ->
        let equivalence = Option.get (Structure.equivalence c.w c.s) in
        (lib "Embedding.itself" [ a; lib "Embedding.bare" [ a; same; any () ] ], [], lib "Embedding.bare_lawless" [ a; same; any (); equivalence ])
  in
  let own name arguments = lib ("Embedding." ^ name) (a :: same :: embedding :: arguments) in
  let relative name arguments = lib ("Embedding." ^ name) (answer :: a :: same :: embedding :: arguments) in
  let structure = [ answer; own "carrier" []; own "signature" [] ] in
  let theory = if t.problem.theory = "none" then "lawless" else t.problem.theory in
  let symbol x =
    let both = [ numeral x.arity; x.value ] and name = (if x.is_predicate then "pred_" else "op_") ^ mangled x.name in
    let proper lemma () = relative lemma (both @ [ Option.get x.proper ]) in
    if x.is_predicate then
      [ (name, fun () -> relative "predicate" both); (name ^ "'", proper "predicate_proper"); (name ^ "''", fun () -> relative "predicate_stable" both) ]
    else [ (name, fun () -> own "operation" both); (variable x.name, fun () -> own "operation" both); (name ^ "'", proper "operation_proper") ]
  in
  let numbered letter given =
    let proof ((clause : clause), l) () =
      let idle = List.map (fun x -> (x.variable, any ())) clause.idle in
      replace_vars idle (lib "Links.forth" ((t.frame :: arguments l) @ [ yes; clause.proof ]))
    in
    List.mapi (fun place own -> (Printf.sprintf "%c%d'" letter place, proof own)) given
  in
  let axioms, hypotheses = List.partition (fun (clause, _) -> clause.variables <> []) t.given in
  let assumed name () =
    match principle c name with Some proof -> proof | None -> raise Lacks_choice
  in
  [ ("EM'", assumed "ExcludedMiddle"); ("AC'", assumed "Choice"); ("R'", fun () -> answer); ("A'", fun () -> own "carrier" []) ]
  @ [ ("S'", fun () -> lib "Relative.weak" structure); ("E'", fun () -> List.hd extra); ("Z'", fun () -> relative "equal_stable" []) ]
  @ [ ("T'", fun () -> lib ("Relative.weak_" ^ theory) (structure @ extra @ [ laws ])) ]
  @ List.concat_map symbol (symbols t.problem)
  @ numbered 'a' axioms @ numbered 'h' hypotheses

let conclude (t : t) (any : unit -> constr) (printed : string) : constr =
  let w = t.c.w and values = values t any and yes = logic "eq_refl" [ data "bool" []; data "true" [] ] in
  let proof, universes = Constrintern.interp_constr (Global.env ()) !(w.sigma) (Pcoq.parse_string Pcoq.Constr.lconstr printed) in
  let rec supplied term =
    match kind w term with
    | Constr.Lambda ({ binder_name = Names.Name id; _ }, _, body) -> (
        match List.assoc_opt (Names.Id.to_string id) values with Some value -> value () :: supplied body | None -> [])
    | Constr.LetIn (_, _, _, body) -> supplied body
    | _ -> []
  in
  let image = applist (proof, supplied proof) in
  w.sigma := Evd.merge_universe_context !(w.sigma) universes;
  if t.is_refuting then lib "Links.by_refuting" (arguments t.goal @ [ yes; yes; image ])
  else lib "Links.by_proving" (arguments t.goal @ [ yes; image ])
