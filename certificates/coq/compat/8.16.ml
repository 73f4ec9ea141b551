(* The calls that differ between the versions of Coq, for 8.16. The Makefile copies one of these files to src/compat.ml. *)

open EConstr

let decompose_app : Evd.evar_map -> constr -> constr * constr list = decompose_app
let binder (name : 'a) : 'a Context.binder_annot = Context.annotR name
let projection : Evd.evar_map -> constr -> Names.Projection.t * constr = destProj
let string_option (key : string list) : unit -> string option = Goptions.declare_stringopt_option_and_ref ~depr:false ~key
let instances : Environ.env -> Evd.evar_map -> Names.GlobRef.t -> Typeclasses.instance list = Typeclasses.instances
let opaque_body (name : Names.Constant.t) = Global.body_of_constant Library.indirect_accessor name
let whd_decompose_prod = Reductionops.splay_prod
