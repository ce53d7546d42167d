import Checker.Model
import Checker.Replay
/-!
Scaled rows. A circuit that computes a multiple of each row becomes one, of as many gates, that computes
the rows themselves. That one is replayed, so nothing here needs a proof.
-/

namespace Additions
variable {R : Type} [CommRing R] [DecidableEq R] [Model R]

/-- What each computed row must be multiplied by. -/
def Stage.scales (stage : Stage R) (program : Program R) (conversion : Option (Conversion R)) : List R :=
  let F := stage.factor
  let K := stage.matrixOf program F.rows.length
  let computed := match conversion with
    | some c => K.times (stage.matrixOf c.program F.inputs)
    | none => K
  F.rows.zipWith (ys := computed.rows) fun
    | (j, c) :: _, row => Model.divide c (Row.form row j)
    | [], _ => 1

/-- A map's rows are its circuit's outputs. Those of a transposed map are its inputs. -/
def Stage.rescaled (stage : Stage R) (program : Program R) (scales : List R) : Program R :=
  match stage with
  | .map _ => ⟨program.gates, program.outputs.zipWith (fun (c, slot) scale => (scale * c, slot)) scales⟩
  | .transposed _ =>
    let scales := scales.toArray
    let operand (x : R × Nat) := (scales.getD x.2 1 * x.1, x.2)
    ⟨program.gates.map (Prod.map operand operand), program.outputs.map operand⟩

end Additions
