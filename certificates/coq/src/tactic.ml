(* Calls the binary on the reified goal, and applies the proof term that it prints. *)

open EConstr
open Reify

let read_all (channel : in_channel) : string =
  let buffer = Buffer.create 4096 in
  (try
     while true do
       Buffer.add_channel buffer channel 1
     done
   with End_of_file -> ());
  Buffer.contents buffer

(* The proof term, or else what the binary said. *)
let call (seconds : int) (problem : string) : (string, string) result =
  let binary = Option.default "ortho" (Sys.getenv_opt "ORTHO") in
  let arguments = [| binary; "export"; "--to"; "coq-term"; "--timeout"; string_of_int seconds; "-" |] in
  try
    let ((output, input, errors) as process) = Unix.open_process_args_full binary arguments (Unix.environment ()) in
    output_string input problem;
    close_out input;
    let proof = read_all output in
    let report = String.trim (read_all errors) in
    if Unix.close_process_full process = Unix.WEXITED 0 then Ok proof else Error report
  with Unix.Unix_error _ | Sys_error _ ->
    Error (Printf.sprintf "`%s` cannot be run; put ortho on the PATH, or set ORTHO to it" binary)

let context_of (env : Environ.env) (theory : string) (structure : constr list) : context =
  let at position name =
    mkApp (of_constr (UnivGen.constr_of_monomorphic_global env (Coqlib.lib_ref ("ortho." ^ name))),
           [| List.hd structure; List.nth structure position |])
  in
  let infix position name sign = (at position name, 2, String.concat sign) in
  let extra =
    if List.length structure < 4 then []
    else if List.mem theory [ "residuated"; "mtl"; "bl"; "mv"; "godel" ] then
      [ infix 2 "product" " * "; infix 2 "residuum" " -> " ]
    else [ (at 2 "complement", 1, fun names -> List.hd names ^ "'") ]
  in
  let bounds = [ (at 1 "zero", 0, fun _ -> "0"); (at 1 "one", 0, fun _ -> "1") ] in
  let operations = [ infix 1 "meet" " & "; infix 1 "join" " | " ] @ extra @ bounds in
  { env; carrier = List.hd structure; equal = at 1 "equal"; below = at 1 "below"; operations; bound = None }

(* The hypotheses that [read] understands, each with its text. *)
let gather (read : state -> constr -> state * string) (s : state) (hypotheses : named_context) :
    state * (constr * string) list =
  let add (s, found) declaration =
    match read s (Context.Named.Declaration.get_type declaration) with
    | s, text -> (s, (mkVar (Context.Named.Declaration.get_id declaration), text) :: found)
    | exception Foreign -> (s, found)
  in
  List.fold_left add (s, []) hypotheses

let declaration (x : symbol) : string =
  if x.arity = 0 then "op " ^ x.name
  else Printf.sprintf "op %s(%s)" x.name (String.concat ", " (List.init x.arity (Printf.sprintf "_x%d")))

let failure (c : context) (s : state) (report : string) : Pp.t =
  let open Pp in
  let legend x = fnl () ++ str ("where " ^ x.name ^ " is ") ++ Printer.pr_econstr_env c.env s.sigma x.value in
  let renamed = List.filter (fun x -> x.name.[0] = '_') (List.rev s.symbols) in
  str "ortho: " ++ prlist_with_sep fnl str (String.split_on_char '\n' report) ++ prlist legend renamed

(* [structure] is the carrier, the instances for its operations, and the proof of its laws. *)
let solve (theory : string) (seconds : int) (structure : constr list) : unit Proofview.tactic =
  Proofview.Goal.enter @@ fun goal ->
  let c = context_of (Proofview.Goal.env goal) theory structure and given = Proofview.Goal.hyps goal in
  (* Axioms come first: a constant that one of them mentions cannot be a variable. *)
  let s, axioms = gather (axiom c) { sigma = Proofview.Goal.sigma goal; symbols = []; definitions = [] } given in
  let s, hypotheses = gather (relation c) s given in
  match relation c s (Proofview.Goal.concl goal) with
  | exception Foreign -> Tacticals.tclZEROMSG (Pp.str "ortho: the goal is no equation or inequality of the structure")
  | s, claim -> (
      let ops, variables = List.partition (fun x -> x.is_op) (List.sort (fun x y -> compare x.name y.name) s.symbols) in
      let lines =
        (("theory " ^ theory) :: List.map declaration ops)
        @ List.rev_map (fun (_, _, line) -> line) s.definitions
        @ List.map (fun (_, text) -> "axiom: " ^ text) axioms
        @ [ "goal: " ^ clause (List.map snd hypotheses) claim; "" ]
      in
      match call seconds (String.concat "\n" lines) with
      | Error report -> Tacticals.tclZEROMSG (failure c s report)
      | Ok text ->
          let proof, universes = Constrintern.interp_constr c.env s.sigma (Pcoq.parse_string Pcoq.Constr.lconstr text) in
          let arguments =
            structure
            @ List.concat_map (fun x -> x.value :: Option.List.cons x.proper []) ops
            @ List.map fst axioms
            @ List.map (fun x -> x.value) variables
            @ List.map fst hypotheses
          in
          Proofview.tclTHEN
            (Proofview.Unsafe.tclEVARS (Evd.merge_universe_context s.sigma universes))
            (Tactics.exact_check (applist (proof, arguments))))
