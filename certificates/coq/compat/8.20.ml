(* The calls that differ between the versions of Coq, for 8.20. The Makefile copies one of these files to src/compat.ml. *)

open EConstr

let decompose_app : Evd.evar_map -> constr -> constr * constr list = decompose_app_list
let binder (name : 'a) : 'a binder_annot = annotR name

let projection (sigma : Evd.evar_map) (t : constr) : Names.Projection.t * constr =
  let field, _, record = destProj sigma t in
  (field, record)

let string_option (key : string list) : unit -> string option = (Goptions.declare_stringopt_option_and_ref ~key ~value:None ()).get
let instances : Environ.env -> Evd.evar_map -> Names.GlobRef.t -> Typeclasses.instance list = Typeclasses.instances_exn
let opaque_body (name : Names.Constant.t) = Global.body_of_constant (Library.indirect_accessor [@alert "-deprecated"]) name
let whd_decompose_prod = Reductionops.whd_decompose_prod
