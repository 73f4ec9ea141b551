(* Tries each way to read the goal, until one gives a proof. *)

(* A field is told by the type of its record. *)
[@@@warning "-40-41-42"]

open EConstr
open Kit

type principle = Excluded_middle | Choice

type failure =
  | Refuted of Problem.t * string
  | Unknown of string
  (* There is a proof, but it needs a principle. *)
  | Lacks of principle
  | Failed of string

exception Stop of failure

type attempt = { structure : Structure.t; level : Gather.level; read : Gather.t }

(* Each attempt first gets this part of the time, since the one that succeeds usually does so at once. *)
let first_share : float = 0.1

(* Witnesses are taken of witnesses up to these depths. Their number can square with each. *)
let depths : int list = [ 1; 2; 3 ]

(* The binary takes no timeout of zero. *)
let least_seconds : float = 0.01

(* Reading may go on for this long after the time limit, so that a search that used it all leaves the others a try. *)
let reading_seconds : float = 1.

(* Enough for a number of the standard library: a [Q] is a pair of a [Z] and a [positive]. *)
let building_depth : int = 2

(* An element of the type, from its constructors. *)
let rec built (w : world) (depth : int) (sort : constr) : constr option =
  let rec completed t =
    match kind w (reduced w (type_of w t)) with
    | Constr.Prod (_, domain, _) -> Option.bind (built w (depth - 1) domain) (fun argument -> completed (mkApp (t, [| argument |])))
    | _ -> if has_type w t sort then Some t else None
  in
  let head, arguments = parts w (reduced w sort) in
  match kind w head with
  | Constr.Ind (name, u) when depth > 0 ->
      let parameters = CList.firstn (Inductiveops.inductive_nparams w.env name) arguments in
      let by place = completed (applist (mkConstructUi ((name, u), place), parameters)) in
      List.find_map by (List.init (Inductiveops.nconstructors w.env name) succ)
  | _ -> None

let element (w : world) (c : Reify.context) (p : Problem.t) () : constr =
  let constants = List.filter (fun (x : Problem.symbol) -> x.arity = 0 && not x.is_predicate) (Problem.symbols p) in
  let operations = List.filter (fun (o : Structure.operation) -> o.arity = 0) c.s.operations in
  let variables = List.map (fun own -> mkVar (Context.Named.Declaration.get_id own)) (named_context w.env) in
  let all = List.map (fun (o : Structure.operation) -> o.value) operations @ List.map (fun (x : Problem.symbol) -> x.value) constants in
  match List.find_opt (Reify.is_element c) (all @ variables @ Option.List.cons (built w building_depth c.s.carrier) []) with
  | Some found -> found
  | None -> raise (Stop (Failed ("the proof needs an element of " ^ Pp.string_of_ppcmds (print w c.s.carrier) ^ ", and the context has none")))

(* A proof of the problem's goal. It uses the excluded middle only if there is no other. *)
let solved (w : world) (c : Reify.context) (ask : string -> Solver.answer) (used : (string * string) list ref) (p : Problem.t) : constr =
  let concluded (t : Transfer.t) text printed =
    used := (text, printed) :: !used;
    try Transfer.conclude t (element w c p) printed with
    | Transfer.Lacks_choice -> raise (Stop (Lacks Choice))
    | (Stop _ as stop) -> raise stop
    | error when CErrors.noncritical error && Solver.kept text <> None ->
        CErrors.user_err (Pp.str ("ortho: the kept proof " ^ Option.get (Solver.kept text) ^ " is damaged; delete it"))
  in
  let direct (t : Transfer.t) =
    let text = Problem.text t.problem in
    match ask text with Solver.Proved printed -> Some (concluded t text printed) | _ -> None
  in
  let text = Problem.text p in
  match Option.bind (Transfer.constructive (Transfer.prepare c None p)) direct with
  | Some proof -> proof
  | None -> (
      match ask text with
      | Solver.Refuted report -> raise (Stop (Refuted (p, report)))
      | Solver.Unknown report -> raise (Stop (Unknown report))
      | Solver.Failed report -> raise (Stop (Failed report))
      | Solver.Proved printed -> (
          match Transfer.principle c "ExcludedMiddle" with
          | None -> raise (Stop (Lacks Excluded_middle))
          | principle -> concluded (Transfer.prepare c principle p) text printed))

let rec followed (solve : Problem.t -> constr) : Gather.plan -> constr = function
  | Solve p -> solve p
  | Under (id, sort, rest) -> lambda id sort (followed solve rest)
  | After (f, rest) -> mkApp (f, [| followed solve rest |])
  | Both (f, a, b) ->
      let first = followed solve a in
      mkApp (f, [| first; followed solve b |])

(* The cheap readings of the goal's own types come first. *)
let attempts (w : world) (goal : constr) : attempt Seq.t =
  let statements = List.filter (is_prop w) (List.map Context.Named.Declaration.get_type (named_context w.env)) in
  let own = Structure.candidates w (fun _ -> false) [ goal ] in
  let others = lazy (Structure.candidates w (fun sort -> List.exists (fun (taken, _) -> converts w taken sort) own) statements) in
  let later all () = List.to_seq (Lazy.force all) () in
  let structures candidates = Seq.flat_map (fun (_, found) -> later found) (later candidates) in
  let at levels structures =
    let attempt structure level = Option.map (fun read -> { structure; level; read }) (Gather.of_goal w structure level 0 goal) in
    Seq.flat_map (fun structure -> Seq.filter_map (attempt structure) (List.to_seq levels)) structures
  in
  let logic = later (lazy [ Structure.nothing w ]) and heyting = later (lazy (Structure.propositions w)) in
  let logic = if own = [] then Seq.append heyting logic else Seq.append logic heyting in
  let own = structures (lazy own) and others = structures others in
  List.fold_right Seq.append
    [ at [ Plain ] own; at [ Plain ] logic; at [ Cases; Whole ] own; at [ Plain; Cases; Whole ] others ]
    Seq.empty

let lines (text : string) : Pp.t = Pp.(prlist_with_sep fnl str (String.split_on_char '\n' text))

let unread (a : attempt) (p : Problem.t) : constr list =
  let symbols = List.filter_map (fun (x : Problem.symbol) -> if x.is_read then None else Some x.value) (Problem.symbols p) in
  let add found t = if List.exists (alike a.read.c.w t) found then found else found @ [ t ] in
  List.fold_left add [] (symbols @ a.read.unread)

(* A countermodel shows the goal false only if nothing was left out, and the structure could be that model. *)
let countermodel (a : attempt) (p : Problem.t) (report : string) : Pp.t =
  let open Pp in
  let w = a.read.c.w and missed = unread a p in
  let print w t = print w (Reify.in_full a.read.c t) in
  let legend (x : Problem.symbol) = if x.name.[0] = '_' then fnl () ++ str ("where " ^ x.name ^ " is ") ++ print w x.value else mt () in
  let is_arbitrary = Structure.is_arbitrary w a.structure and legend = prlist legend (Problem.symbols p) in
  let after word = String.sub report (String.length word) (String.length report - String.length word) in
  if a.level = Whole && is_arbitrary && missed = [] then str "the goal is false: it is " ++ lines report ++ legend
  else if a.read.c.state.improper <> [] then
    let lacking = List.fold_left (fun found t -> if List.exists (alike w t) found then found else t :: found) [] a.read.c.state.improper in
    str "no proof was found, though the goal may hold. A function is read only if it respects equality, and these instances are missing:"
    ++ prlist (fun t -> fnl () ++ print w t) lacking
  else
    str "no proof was found, though the goal may hold."
    ++ prlist (fun t -> fnl () ++ str "Could not read: " ++ print w t) missed
    ++ (if is_arbitrary then mt ()
        else fnl () ++ str "Of " ++ print w a.structure.carrier ++ str (" only the laws of the theory `" ^ a.structure.theory ^ "` were used."))
    ++ fnl () ++ str "What remained fails" ++ lines (after "refuted") ++ legend

let more_time : Pp.t = Pp.str "`ortho 60` searches for 60 seconds."

(* The failure to report is that of the attempt which read the most of the goal, at its last level. *)
let message (failures : (attempt * failure) list) : Pp.t =
  let open Pp in
  let rank ((a : attempt), failure) =
    let goals = List.map (fun (p : Problem.t) -> p.goal) (Gather.problems a.read.plan) in
    let is_partial = List.exists (fun (x : Problem.symbol) -> not x.is_read) (Problem.symbols_of goals) in
    ((match failure with Lacks _ -> 0 | _ -> 1), a.level <> Whole, is_partial, -List.length (Problem.subterms goals))
  in
  match List.hd (List.stable_sort (fun a b -> compare (rank a) (rank b)) failures) with
  | a, Refuted (p, report) -> countermodel a p report
  | _, Unknown report ->
      (* The binary ends by naming its own flag. *)
      let is_search part = not (CString.is_prefix " reached the time limit" part) in
      lines (String.concat ";" (List.filter is_search (String.split_on_char ';' report))) ++ fnl () ++ more_time
  | _, Failed report -> lines report
  | _, Lacks principle ->
      let name = if principle = Choice then "the axiom of choice, for a witness that depends on a variable" else "the excluded middle" in
      str ("the proof that was found needs " ^ name ^ ". `Require Import Ortho.Classical.` allows that.")

let prove (w : world) (seconds : float) (goal : constr) : (constr, Pp.t) result =
  let deadline = Unix.gettimeofday () +. seconds and answers = Hashtbl.create 16 and failures = ref [] in
  let ask share text =
    let left = Float.max least_seconds (Float.min (share *. seconds) (deadline -. Unix.gettimeofday ())) in
    match (Hashtbl.find_opt answers text, Solver.kept text) with
    | _, Some path -> Solver.Proved (Solver.read path)
    | Some (Solver.Unknown _, given), _ when given >= share -> fst (Hashtbl.find answers text)
    | (None | Some (Solver.Unknown _, _)), _ ->
        let answer = Solver.search left text in
        Hashtbl.replace answers text (answer, share);
        answer
    | Some (answer, _), _ -> answer
  in
  let run share (a : attempt) =
    let used = ref [] in
    match followed (solved w a.read.c (ask share) used) a.read.plan with
    | proof ->
        List.iter Solver.keep !used;
        Some (Reify.with_numerals a.read.c proof)
    | exception Stop failure ->
        let others = !failures and own (other, _) = other == a in
        failures := if List.exists own others then List.map (fun x -> if own x then (a, failure) else x) others else others @ [ (a, failure) ];
        None
  in
  (* Kept proofs have to replay on a machine of any speed. *)
  let read seq =
    if Solver.folder () <> None then Some (seq ())
    else Control.timeout (Float.max least_seconds (deadline +. reading_seconds -. Unix.gettimeofday ())) seq ()
  in
  let rec first seq =
    match read seq with
    | None | Some Seq.Nil -> None
    | Some (Seq.Cons (a, rest)) -> ( match run first_share a with None -> first rest | found -> found)
  in
  (* Those that ran out of time share the rest. *)
  let second () =
    let slow = List.filter_map (function a, Unknown _ -> Some a | _ -> None) !failures in
    let texts = List.sort_uniq compare (List.map (fun a -> List.map Problem.text (Gather.problems a.read.plan)) slow) in
    List.find_map (run (1. /. float_of_int (List.length texts))) slow
  in
  (* If this fails too, the lack of choice is what the user needs to hear of. *)
  let without_choice () =
    let before = !failures in
    let deeper a depth = Option.bind (Gather.of_goal w a.structure a.level depth goal) (fun read -> run first_share { a with read }) in
    let found = List.find_map (function a, Lacks Choice -> List.find_map (deeper a) depths | _ -> None) before in
    failures := before;
    found
  in
  match List.find_map (fun stage -> stage ()) [ (fun () -> first (attempts w goal)); without_choice; second ] with
  | Some proof -> Ok proof
  | None when !failures = [] -> Error Pp.(str "unknown: the time ran out while the goal was read." ++ fnl () ++ more_time)
  | None -> Error (message !failures)

(* A definition may hide a quantifier over another type than the lattice's. It is opened only after a failure, since
   the user's order may itself be defined by one. *)
let hides_quantifier (w : world) (claim : constr) : bool =
  match kind w (reduced w claim) with Constr.Prod (_, sort, _) -> not (is_prop w sort) | _ -> false

let rec within (seconds : float) : unit Proofview.tactic =
  Proofview.Goal.enter @@ fun goal ->
  let w = { env = Proofview.Goal.env goal; sigma = ref (Proofview.Goal.sigma goal) } and claim = Proofview.Goal.concl goal in
  let deadline = Unix.gettimeofday () +. seconds in
  match if is_prop w claim then prove w seconds claim else Error (Pp.str "the goal is no proposition") with
  | Ok proof -> Proofview.tclTHEN (Proofview.Unsafe.tclEVARS !(w.sigma)) (Tactics.exact_check proof)
  | Error message ->
      let fail _ = Tacticals.tclZEROMSG Pp.(str "ortho: " ++ message) and left = deadline -. Unix.gettimeofday () in
      if left > 0. && is_prop w claim && hides_quantifier w claim then
        Proofview.tclORELSE (Tacticals.tclTHENLIST [ Tactics.hnf_in_concl; Tactics.intros; within left ]) fail
      else fail (Exit, Exninfo.null)

let solve (seconds : int) : unit Proofview.tactic = within (float_of_int seconds)
