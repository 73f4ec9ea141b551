(* Runs the binary, and keeps its proofs so that they replay without it. *)

type answer = Proved of string | Refuted of string | Unknown of string | Failed of string

let folder_option : unit -> string option = Compat.string_option [ "Ortho"; "Proofs" ]

(* A relative path starts at the _CoqProject, since editors and make run Coq in different folders. *)
let folder () : string option =
  let rec root here =
    if Sys.file_exists (Filename.concat here "_CoqProject") then here
    else if Filename.dirname here = here then Sys.getcwd ()
    else root (Filename.dirname here)
  in
  Option.map (fun path -> if Filename.is_relative path then Filename.concat (root (Sys.getcwd ())) path else path) (folder_option ())

let file (problem : string) : string option =
  Option.map (fun folder -> Filename.concat folder (Digest.to_hex (Digest.string problem) ^ ".proof")) (folder ())

let read (path : string) : string =
  let channel = open_in_bin path in
  Fun.protect ~finally:(fun () -> close_in channel) (fun () -> really_input_string channel (in_channel_length channel))

let write (path : string) (text : string) : unit =
  let channel = open_out_bin path in
  Fun.protect ~finally:(fun () -> close_out_noerr channel) (fun () -> output_string channel text; close_out channel)

let kept (problem : string) : string option = Option.filter Sys.file_exists (file problem)

let keep ((problem, proof) : string * string) : unit =
  let rec make folder =
    if not (Sys.file_exists folder) then (
      make (Filename.dirname folder);
      try Unix.mkdir folder 0o777 with Unix.Unix_error (Unix.EEXIST, _, _) -> ())
  in
  let store path =
    let draft = Printf.sprintf "%s.%d" path (Unix.getpid ()) in
    let fail cause = CErrors.user_err (Pp.str (Printf.sprintf "ortho: cannot keep the proof as %s: %s" path cause)) in
    try
      make (Filename.dirname path);
      write draft proof;
      Sys.rename draft path
    with
    | Sys_error cause -> fail cause
    | Unix.Unix_error (cause, _, _) -> fail (Unix.error_message cause)
  in
  if kept problem = None then Option.iter store (file problem)

(* The exit status, the output and the errors. The process ends if Coq is interrupted. *)
let run (arguments : string array) (input : string) : Unix.process_status * string * string =
  let paths = Array.init 3 (fun _ -> Filename.temp_file "ortho" "") in
  Fun.protect ~finally:(fun () -> Array.iter Sys.remove paths) @@ fun () ->
  write paths.(0) input;
  let streams = Array.map (fun path -> Unix.openfile path [ Unix.O_RDWR; Unix.O_CLOEXEC ] 0) paths in
  let child =
    Fun.protect ~finally:(fun () -> Array.iter Unix.close streams) (fun () ->
        Unix.create_process arguments.(0) arguments streams.(0) streams.(1) streams.(2))
  in
  let rec wait () =
    try snd (Unix.waitpid [] child) with Unix.Unix_error (Unix.EINTR, _, _) -> Control.check_for_interrupt (); wait ()
  in
  match wait () with
  | status -> (status, read paths.(1), String.trim (read paths.(2)))
  | exception interruption ->
      Unix.kill child Sys.sigkill;
      ignore (Unix.waitpid [] child);
      raise interruption

let search (seconds : float) (problem : string) : answer =
  let binary = Option.default "ortho" (Sys.getenv_opt "ORTHO") in
  (* Warnings about the text that we wrote come first, and mean nothing to the user. *)
  let rec verdict = function
    | line :: _ as lines when CString.is_prefix "refuted" line -> Some (Refuted (String.concat "\n" lines))
    | line :: _ as lines when CString.is_prefix "unknown" line -> Some (Unknown (String.concat "\n" lines))
    | _ :: rest -> verdict rest
    | [] -> None
  in
  match run [| binary; "export"; "--to"; "coq-term"; "--timeout"; Printf.sprintf "%.2f" seconds; "-" |] problem with
  | Unix.WEXITED 0, proof, _ -> Proved proof
  | Unix.WEXITED 1, _, report -> Option.default (Failed report) (verdict (String.split_on_char '\n' report))
  | _, _, report when report <> "" -> Failed report
  | _ | (exception Unix.Unix_error _) ->
      let lacking = Option.cata (Printf.sprintf "%s has no proof of this goal, and ") "" (folder ()) in
      Failed (Printf.sprintf "%s`%s` cannot be run; put ortho on the PATH, or set ORTHO to it" lacking binary)
