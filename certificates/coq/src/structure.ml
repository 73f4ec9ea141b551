(* The structures that a goal may be about. *)

(* A field is told by the type of its record. *)
[@@@warning "-40-41-42"]

open EConstr
open Kit

(* [spelling] is that of the .ortho language. *)
type operation = { spelling : string; arity : int; value : constr }

type shape =
  (* An instance of a class of [Structures], with its [Complement] or [Residuation] if it has one. *)
  | Bounded of { signature : constr; extra : constr list; laws : constr }
  (* [arguments] are the type, its equality, its order, its meet and its join. *)
  | Unbounded of { arguments : constr list; lattice : constr; laws : constr }
  | Bare

type t = {
  carrier : constr;
  same : constr;
  theory : string;
  shape : shape;
  operations : operation list;
  readings : Readings.t;
  (* The proofs of other classes that it is in. *)
  also : constr list;
}

type extra = Plain | Complement | Residuation | No_bounds

(* Each class with its theory, the strongest first. A class that a lattice may lack bounds in follows its bounded twin. *)
let table : (string * string * extra) list =
  let own extra name = ("Structures." ^ name, String.lowercase_ascii name, extra) in
  List.map (own Complement) [ "Boolean"; "Mol"; "Oml"; "Ol" ]
  @ List.map (own Residuation) [ "Godel"; "Heyting"; "Mv"; "Bl"; "Mtl"; "Residuated" ]
  @ [ own Plain "Chain"; ("Unbounded.UnboundedChain", "chain", No_bounds) ]
  @ [ own Plain "Distributive"; ("Unbounded.UnboundedDistributive", "distributive", No_bounds) ]
  @ [ own Plain "Modular"; own Plain "Lattice"; ("Unbounded.Unbounded", "lattice", No_bounds) ]
  @ List.map (own Complement) [ "Ocbsl"; "Dmbsl" ]

let bare (carrier : constr) (same : constr) (readings : Readings.t) : t =
  let readings = { readings with assumed = readings.assumed @ readings.without_lattice } in
  { carrier; same; theory = "none"; shape = Bare; operations = []; readings; also = [] }

(* The structure that a proof of a class gives. *)
let of_class (w : world) (readings : Readings.t) (_, theory, extra) (arguments : constr list) (laws : constr) : t =
  let carrier = List.hd arguments and nth = List.nth arguments in
  let field place spelling arity name = { spelling; arity; value = lib ("Structures." ^ name) [ carrier; nth place ] } in
  if extra = No_bounds then
    let own name = lib ("Unbounded." ^ name) (arguments @ [ laws ]) in
    let lattice = if theory = "lattice" then laws else own (theory ^ "_unbounded") in
    let words = lib "Unbounded.lattice_words" (arguments @ [ lattice ]) in
    let readings = List.fold_left (Readings.add_lemma w) readings (words :: (if theory = "lattice" then [] else [ own (theory ^ "_words") ])) in
    let operations = [ { spelling = "&"; arity = 2; value = nth 3 }; { spelling = "|"; arity = 2; value = nth 4 } ] in
    let shape = Unbounded { arguments; lattice; laws = own ("bounded_" ^ theory) } in
    { carrier; same = nth 1; theory; shape; operations; readings; also = [] }
  else
    let more =
      match extra with
      | Complement -> [ field 2 "'" 1 "complement" ]
      | Residuation -> [ field 2 "*" 2 "product"; field 2 "->" 2 "residuum" ]
      | _ -> []
    in
    let operations = [ field 1 "&" 2 "meet"; field 1 "|" 2 "join" ] @ more @ [ field 1 "0" 0 "zero"; field 1 "1" 0 "one" ] in
    let shape = Bounded { signature = nth 1; extra = List.tl (List.tl arguments); laws } in
    { carrier; same = (field 1 "" 2 "equal").value; theory; shape; operations; readings; also = [] }

(* Far more than the instances between a class and its lattice. *)
let instance_depth : int = 8

(* The order that the proof of a class gave to [lattice_of_order], though that proof ends in [Qed]. *)
let rec given_order (w : world) (depth : int) (proof : constr) : constr option =
  let exception Found of constr in
  let rec search t =
    match named w t with
    | "Ortho.Structures.lattice_of_order", arguments when List.length arguments = 9 ->
        let words = lib "Readings.order_words" (CList.firstn 7 arguments) in
        if Vars.closed0 !(w.sigma) words then raise (Found words)
    | _ -> (
        match kind w t with
        | Constr.LetIn (_, value, _, body) -> search (Vars.subst1 value body)
        | _ -> (
            iter !(w.sigma) search t;
            let is_class () = CString.is_prefix "Ortho.Structures." (fst (named w (type_of w t))) in
            let head, arguments = parts w t in
            match kind w head with
            | Constr.Const (name, _)
              when depth > 0 && (not (CString.is_prefix "Ortho." (fst (named w t)))) && Vars.closed0 !(w.sigma) t && is_class () -> (
                match Compat.opaque_body name with
                | Some (body, _, _) when not (Global.is_polymorphic (Names.GlobRef.ConstRef name)) ->
                    Option.iter (fun words -> raise (Found words)) (given_order w (depth - 1) (beta w (of_constr body) arguments))
                | _ | (exception CErrors.UserError _) -> ())
            | _ -> ()))
  in
  match search proof with () -> None | exception Found words -> Some words

(* The arguments and the proof of the class, by instance search. *)
let searched (w : world) (carrier : constr) (signature : constr option) extras (name, _, extra) : (constr list * constr) option =
  let proved arguments = Option.map (fun laws -> (arguments, laws)) (instance w (lib name arguments)) in
  match (extra, signature) with
  | No_bounds, _ -> (
      let sigma, wanted, _ = saturated w (lib name [ carrier ]) in
      match Typeclasses.resolve_one_typeclass w.env sigma wanted with
      | sigma, laws when not (Evarutil.has_undefined_evars sigma wanted) ->
          w.sigma := sigma;
          Some (snd (parts w (Evarutil.nf_evar sigma wanted)), Evarutil.nf_evar sigma laws)
      | _ -> None
      | exception error when CErrors.noncritical error -> None)
  | _, None -> None
  | Plain, Some signature -> proved [ carrier; signature ]
  | _, Some signature -> Option.bind (List.assoc extra extras) (fun own -> proved [ carrier; signature; own ])

(* The strongest structure for each meet that the type has. [signatures] are those that the goal mentions. *)
let lattices (w : world) (signatures : constr list) (carrier : constr) (readings : Readings.t) : t list =
  let find name = instance w (lib ("Structures." ^ name) [ carrier ]) in
  let signature =
    match List.find_opt (fun s -> has_type w s (lib "Structures.Signature" [ carrier ])) signatures with
    | None -> find "Signature"
    | own -> own
  in
  let extras = [ (Complement, find "Complement"); (Residuation, find "Residuation") ] in
  let offers ((name, _, _) as row) =
    let stated (statement, laws) =
      match named w statement with own, arguments when own = "Ortho." ^ name -> Some (row, arguments, laws, false) | _ -> None
    in
    Option.cata (fun (arguments, laws) -> [ (row, arguments, laws, true) ]) [] (searched w carrier signature extras row)
    @ List.filter_map stated readings.known
  in
  let gather found (row, arguments, laws, is_users) =
    let own = of_class w readings row arguments laws in
    let is_twin other = converts w (List.hd other.operations).value (List.hd own.operations).value in
    if List.exists is_twin found then
      List.map (fun other -> if is_users && is_twin other then { other with also = laws :: other.also } else other) found
    else
      let order = if is_users then Option.List.cons (given_order w instance_depth laws) [] else [] in
      let readings = if is_users then { own.readings with arbitrary = [] } else own.readings in
      found @ [ { own with readings = List.fold_left (Readings.add_lemma w) readings order } ]
  in
  List.fold_left gather [] (List.concat_map offers table)

let equivalence (w : world) (s : t) : constr option =
  let wanted = classes "RelationClasses.Equivalence" [ s.carrier; s.same ] in
  match Readings.lookup w s.readings wanted with None -> instance w wanted | found -> found

(* Whether the statement is a class that the structure's theory includes. *)
let includes (w : world) (s : t) (statement : constr) : bool =
  let name, _ = named w statement in
  match s.shape with
  | Bounded { laws; _ } when CString.is_prefix "Ortho.Structures." name ->
      (* The structure is made a variable, so that only the inclusions of classes can prove it. *)
      let arguments = snd (parts w statement) and own, given = parts w (type_of w laws) in
      let declare (w, variables) = assume w Names.Anonymous (Util.pi2 (destProd !(w.sigma) (type_of w (applist (own, variables))))) in
      let step (w, variables) _ = match declare (w, variables) with w, id -> (w, variables @ [ mkVar id ]) in
      List.length arguments <= List.length given
      && List.for_all2 (converts w) arguments (CList.firstn (List.length arguments) given)
      &&
      let blank, variables = List.fold_left step ({ env = Global.env (); sigma = ref !(w.sigma) }, []) given in
      let blank, _ = assume blank Names.Anonymous (applist (own, variables)) in
      instance blank (applist (fst (parts w statement), CList.firstn (List.length arguments) variables)) <> None
  | Unbounded { arguments; _ } ->
      let is_own (own, theory, _) = "Ortho." ^ own = name && (theory = "lattice" || theory = s.theory || s.theory = "chain") in
      CString.is_prefix "Ortho.Unbounded." name && List.exists is_own table && List.for_all2 (converts w) arguments (snd (parts w statement))
  | _ -> false

(* Whether it is any structure of its class, and no particular one. *)
let is_arbitrary (w : world) (s : t) : bool =
  let order = match s.shape with Unbounded { arguments; _ } -> [ List.nth arguments 2 ] | _ -> [] in
  let values = List.map (unfolded w) (order @ List.map (fun operation -> operation.value) s.operations) in
  let is_equality t = is_free w t || fst (named w t) = "Coq.Init.Logic.eq" in
  List.exists (is_free w) s.readings.arbitrary
  || is_free w (unfolded w s.carrier)
     && is_equality (unfolded w s.same)
     && List.for_all (fun value -> is_free w value && List.length (List.filter (alike w value) values) = 1) values

(* A type that a proposition speaks of. [relation] is one that it applies to two elements. *)
type mention = { sort : constr; relation : constr option }

let mentions (w : world) (proposition : constr) : mention list * constr list =
  let found = ref [] and signatures = ref [] and seen = ref Terms.empty in
  let note sort relation = found := { sort; relation } :: !found in
  let is_outer sort = not (isSort !(w.sigma) sort || isProd !(w.sigma) sort || is_prop w sort || Typeclasses.is_class_type !(w.sigma) sort) in
  (* The arguments on which no later type depends, each with its type. *)
  let rec plain w sort arguments =
    match (arguments, kind w (if isProd !(w.sigma) sort then sort else reduced w sort)) with
    | argument :: rest, Constr.Prod (_, domain, body) ->
        if fst (named w domain) = "Ortho.Structures.Signature" then signatures := argument :: !signatures;
        (if Vars.noccurn !(w.sigma) 1 body then [ (argument, domain) ] else []) @ plain w (Vars.subst1 argument body) rest
    | _ -> []
  in
  let rec visit w fuel t =
    if not (Terms.mem (key w t) !seen) then (
      seen := Terms.add (key w t) () !seen;
      match kind w t with
      | Constr.App _ when is_numeral w t -> if is_outer (type_of w t) then note (type_of w t) None
      | Constr.Prod (name, sort, body) | Constr.Lambda (name, sort, body) ->
          if is_prop w sort then visit w fuel sort else if is_outer sort then note sort None;
          let inner, id = assume w name.binder_name sort in
          visit inner fuel (Vars.subst1 (mkVar id) body)
      | Constr.Case (_, _, _, _, _, scrutinee, branches) ->
          visit w fuel scrutinee;
          let branch (binders, body) =
            let n = Array.length binders in
            if Vars.noccur_between !(w.sigma) 1 n body then visit w fuel (Vars.lift (-n) body)
          in
          Array.iter branch branches
      | _ ->
          let head, arguments = parts w t and before = List.length (List.filter (fun m -> m.relation <> None) !found) in
          let own = plain w (type_of w head) arguments and is_claim = is_prop w t in
          let relation = if is_claim && List.length own >= 2 then Option.map fst (split w t 2) else None in
          List.iter (fun (_, sort) -> if is_outer sort then note sort relation) own;
          List.iter (fun (argument, _) -> visit w fuel argument) own;
          if (not is_claim) && isApp !(w.sigma) t && is_outer (type_of w t) then note (type_of w t) None;
          let is_new = List.length (List.filter (fun m -> m.relation <> None) !found) > before in
          let may_hide = if is_claim then not is_new else isVar !(w.sigma) t || isLetIn !(w.sigma) t in
          if fuel > 0 && may_hide then Option.iter (visit w (fuel - 1)) (unfold w t))
  in
  visit w unfolding_limit proposition;
  let outer = Environ.ids_of_named_context_val (Environ.named_context_val w.env) in
  let is_closed t = Names.Id.Set.subset (Termops.collect_vars !(w.sigma) t) outer in
  let closed m = if is_closed m.sort then Some { m with relation = Option.filter is_closed m.relation } else None in
  (List.filter_map closed (List.rev !found), List.filter is_closed (List.rev !signatures))

(* The structures on the types that the propositions speak of, each found when it is asked for. A type without a
   lattice counts if it is a variable, or has laws or an equivalence. [bool] comes last, since its terms are also formulas. *)
let candidates (w : world) (is_taken : constr -> bool) (propositions : constr list) : (constr * t list Lazy.t) list =
  let all, signatures = List.split (List.map (mentions w) propositions) in
  let all = List.concat all and signatures = List.concat signatures in
  let sorts = List.fold_left (fun sorts m -> if List.exists (converts w m.sort) sorts then sorts else sorts @ [ m.sort ]) [] all in
  let truths, others = List.partition (converts w (data "bool" [])) (List.filter (fun sort -> not (is_taken sort)) sorts) in
  let structures carrier =
    let readings = Readings.of_type w carrier in
    let relations = List.filter_map (fun m -> if converts w m.sort carrier then m.relation else None) all in
    let is_equivalence relation =
      has_type w relation (mkArrowR carrier (mkArrowR carrier mkProp))
      && instance w (classes "RelationClasses.Equivalence" [ carrier; relation ]) <> None
    in
    let found = lattices w signatures carrier readings in
    match (found, if found = [] then List.find_opt is_equivalence relations else None) with
    | [], Some same -> [ bare carrier same readings ]
    | [], None when is_free w (unfolded w carrier) || readings.without_lattice <> [] -> [ bare carrier (logic "eq" [ carrier ]) readings ]
    | found, _ -> found
  in
  let with_equations s =
    let equivalence = if converts w s.same (logic "eq" [ s.carrier ]) then None else equivalence w s in
    let add proof = Readings.add_lemma w s.readings (lib "Readings.setoid_words" [ s.carrier; s.same; proof ]) in
    { s with readings = Option.cata add s.readings equivalence }
  in
  List.map (fun carrier -> (carrier, lazy (List.map with_equations (structures carrier)))) (others @ truths)

(* Propositions as a Heyting algebra. *)
let propositions (w : world) : t list = lattices w [] mkProp Readings.empty

(* For propositional logic alone. *)
let nothing (w : world) : t =
  let carrier = data "unit" [] in
  bare carrier (logic "eq" [ carrier ]) (Readings.of_type w carrier)
