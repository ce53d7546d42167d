import Reader.Audit
/-! Reads the theorem of the paper's certificate, by docs/reference/paper-certificate.md. -/

namespace Reader
open Additions
open Json

def readTable (json : Json) : Reading (Map Int) := do
  let rows ← json.each (each int)
  let inputs := (rows.headD []).length
  require (rows.all (·.length == inputs)) "the rows differ in length"
  return ⟨inputs, rows.map fun row => row.zipIdx.filterMap fun (c, j) => if c = 0 then none else some (j, c)⟩

def readPaperProgram (json : Json) : Reading (Program Int) := do
  let operand (sign slot : String) (json : Json) : Reading _ := return (← json.at sign int, ← json.at slot nat)
  let gate (json : Json) : Reading _ := return (← operand "left_sign" "left" json, ← operand "right_sign" "right" json)
  return ⟨← json.at "gates" (each gate), ← json.at "outputs" (each (operand "sign" "slot"))⟩

/-- W has the entries of C row by row, as everywhere else. The paper's own order of them costs the same. -/
def readPaper (json : Json) : Reading (Certificate Int) := do
  let [n, m, p] ← json.at "dimensions" (each nat) | throw "dimensions: must be three"
  let table (name : String) := json.at "factor_coefficients" (·.at name readTable)
  let (U, V, W) := (← table "alpha_U_23x9", ← table "beta_V_23x9", (← table "gamma_task_9x23").transpose)
  json.at "rank" (stated U.rows.length)
  let entry (name circuit count bounds : String) (stage : Stage Int) : Reading (Entry Int) := do
    let program ← json.at "circuits" (·.at circuit readPaperProgram)
    json.at "new_gate_counts" (·.at count (stated program.gates.length))
    json.at "lower_bound_searches_for_factor_maps" <| (·.at bounds fun found => do
      let floor := floorOf .fixed stage.factor
      found.at "distinct_projective_nonbasis_targets" (stated floor)
      let factor ← factorOf stage (← found.at "lower_bound" nat) (← found.at "matching_upper_bound" nat) program.gates.length
      return ⟨name, factor, floor, program, none⟩)
  let total ← json.at "total_additions" nat
  return ⟨.fixed, false, .product n m p U V W, [
    ← entry "U" "U_input_9_to_23" "U_input" "U" (.map U),
    ← entry "V" "V_input_9_to_23" "V_input" "V" (.map V),
    ← entry "W" "W_output_task_23_to_9" "W_output" "W_factor" (.transposed W)], total, total⟩

end Reader
