module
public meta import Lean
public import Ortho.Logic
public meta section

/-!
Reads a term as `ortho` writes it: a JSON array of nodes, each of which refers to earlier ones by their positions.

| Node | Term |
|---|---|
| `"And.intro"` | A constant, or else the sort `Prop` or `Type` |
| `2` | A bound variable, by its de Bruijn index |
| `[f, a, b]` | An application |
| `["fun", name, type, body]`, likewise `"all"` | A function, and its type |
| `["let", name, type, value, body]` | A local definition |
| `["nat", 7]` | A number |

Nothing here is trusted, since the kernel checks the term.
-/
namespace Ortho
open Lean

/-- The last node. The carrier is a `Type u`: our constants take that level, and those of the core take its successor. -/
def decode (environment : Environment) (u : Level) (nodes : Json) : Except String Expr := do
  let mut terms : Array Expr := #[]
  for node in ← nodes.getArr? do
    let earlier (position : Json) : Except String Expr := do
      (terms[← position.getNat?]?).elim (throw "a node refers to a later one") pure
    terms := terms.push <| ← match node with
      | .str "Prop" => pure (.sort .zero)
      | .str "Type" => pure (.sort u.succ)
      | .str text => do
        let name := text.toName
        let some found := environment.findConstVal? name | throw s!"the declaration `{name}` is missing"
        pure (.const name (found.levelParams.map fun _ => if name.getRoot == `Ortho then u else u.succ))
      | .arr #[.str "nat", number] => mkRawNatLit <$> number.getNat?
      | .arr #[.str "fun", .str name, type, body] => do pure (.lam (.mkSimple name) (← earlier type) (← earlier body) .default)
      | .arr #[.str "all", .str name, type, body] => do
        pure (.forallE (.mkSimple name) (← earlier type) (← earlier body) .default)
      | .arr #[.str "let", .str name, type, value, body] => do
        pure (.letE (.mkSimple name) (← earlier type) (← earlier value) (← earlier body) false)
      | .arr parts => do parts.foldlM (start := 1) (fun head part => Expr.app head <$> earlier part) (← earlier parts[0]!)
      | index => Expr.bvar <$> index.getNat?
  terms.back?.elim (throw "the term is empty") pure

/-- The proof of a theorem that `ortho export` has written. -/
elab "ortho_term% " text:str : term <= statement => do
  let statement ← Elab.Term.levelMVarToParam (← instantiateMVars statement)
  let .forallE _ (.sort (.succ u)) _ _ := statement | throwError "the statement must start with its carrier"
  return mkApp2 (mkConst ``Logic.stated) statement (← ofExcept (Json.parse text.getString >>= decode (← getEnv) u))

end Ortho
