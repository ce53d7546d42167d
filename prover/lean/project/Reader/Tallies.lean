import Checker.Rings.Integers
import Checker.Rings.Rationals
import Checker.Sound
import Reader.Json
/-!
How each ring's numbers are written, and the figures that are mere counts: floors, ranks and scalings.
No bound rests on the counts.
-/

namespace Reader
open Additions
open Json

/-- The rank of rows that are sorted, over a field. -/
def rankOver {K} [CommRing K] [DecidableEq K] [Model K] (F : Map K) : Nat := Id.run do
  let mut pivots : Array (Row K) := .replicate F.inputs []
  let mut rank := 0
  for given in F.rows.mergeSort (·.length ≤ ·.length) do
    let mut row := given
    while rank < F.inputs do
      let (j, c) :: _ := row | break
      let pivot@((_, d) :: _) := pivots.getD j [] | pivots := pivots.setIfInBounds j row; rank := rank + 1; break
      row := plus (2 * F.inputs) row (scaled (-Model.divide c d) pivot)
  return rank

class Written (R : Type) [CommRing R] where
  number : Json → Reading R
  toRat : R → Rat
  /-- The unit that makes a form's first coefficient the same for all of its direction. -/
  normaliser : R → R
  rank : Map R → Nat

/-- An integer, or a string "p/q". -/
def rational : Json → Reading Rat
  | .string text => do
    let [.ok (.integer p), .ok (.integer (.ofNat (q + 1)))] := (text.splitOn "/").map (Json.parse ·.toUTF8)
      | throw "must be a fraction p/q"
    let x := mkRat p (q + 1)
    require (text == s!"{x.num}/{x.den}") "must be in lowest terms"
    return x
  | json => Rat.ofInt <$> json.int

instance : Written Int where
  number
    | .integer x => pure x
    | json => do let x ← rational json; require x.isInt "must be a whole number"; return x.num
  toRat := Rat.ofInt
  normaliser := Int.sign
  rank F := rankOver ⟨F.inputs, F.rows.map (Row.ofInts (R := Rat))⟩

instance : Written (Fin 2) where
  number json := do
    let x ← json.int
    require (x.natAbs ≤ 1) "must be 1 or -1"
    return ofInt x
  toRat x := x.val
  normaliser _ := 1
  rank := rankOver

instance : Written Rat where
  number := rational
  toRat := id
  normaliser := Rat.inv
  rank := rankOver

variable {R : Type} [CommRing R] [DecidableEq R] [Written R]

/-- The distinct directions of the rows, less the rank. With a fixed basis, those of inputs do not count. -/
def floorOf (basis : Basis) (F : Map R) : Nat :=
  let directions : List (Row R) := F.rows.filterMap fun row => row.head?.map fun (_, c) => scaled (Written.normaliser c) row
  let directions := distinct (fun row => (hash (row.map Prod.fst)).toNat % 1073741789) directions
  match basis with
  | .fixed => directions.countP fun row => row.map Prod.snd != [(1 : R)]
  | .free => directions.length - Written.rank F

/-- The distinct pairs of a slot and a size other than 0 and 1 that the program reads it with. -/
def scalingsOf (program : Program R) : Nat :=
  let operands := program.gates.flatMap (fun (left, right) => [left, right]) ++ program.outputs
  let scaled := operands.filter fun (c, _) => c != 0 && c != 1 && c != -1
  (distinct (·.2 * 2654435761 % 1073741789) (scaled.map fun (c, slot) => ((Written.toRat c).abs, slot))).length

end Reader
