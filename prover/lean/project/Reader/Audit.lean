import Reader.Tallies
/-! Reads what an audit's certificate claims, by docs/reference/certificate.md. -/

namespace Reader
open Additions
open Json

/-- One factor, with its circuits. -/
structure Entry (R : Type) where
  name : String
  factor : Factor R
  floor : Nat
  program : Program R
  conversion : Option (Conversion R)

structure Certificate (R : Type) where
  basis : Basis
  scaled : Bool
  subject : Subject R
  entries : List (Entry R)
  (lower upper : Nat)

def Certificate.claim {R} (c : Certificate R) : Claim R := ⟨c.basis, c.subject, c.entries.map (·.factor), c.lower, c.upper⟩

def stageNames {R} : Subject R → List String
  | .lone _ => ["F"]
  | _ => ["U", "V", "W"]

/-- A member that version 1 lacks. -/
def Json.atOr {α} (json : Json) (name : String) (default : α) (read : Json → Reading α) : Reading α :=
  if (json.member? name).isSome then json.at name read else pure default

def stated (recomputed : Nat) (json : Json) : Reading Unit := do
  require ((← json.nat) == recomputed) s!"must be {recomputed}"

def oneOf {α} (choices : List (String × α)) (json : Json) : Reading α := do
  let some chosen := choices.lookup (← json.word) | throw s!"must be one of {choices.map (·.1)}"
  return chosen

variable {R : Type} [CommRing R] [DecidableEq R] [Written R]

def readMap (json : Json) : Reading (Map R) := do
  json.only ["inputs", "rows"]
  let F : Map R := ⟨← json.at "inputs" nat, ← json.at "rows" (each (each (pair nat Written.number)))⟩
  require (F.inputs ≤ 100000) "has too many inputs"
  require (F.rows.all fun row => row.all (·.2 != 0) && (row.zip row.tail).all fun (s, t) => s.1 < t.1)
    "a row's inputs must ascend, and no coefficient may be 0"
  return F

def readProgram (json : Json) : Reading (Program R) := do
  let gate : Json → Reading _
    | .list #[a, left, b, right] => return ((← Written.number a, ← left.nat), (← Written.number b, ← right.nat))
    | _ => throw "must be a list of four"
  return ⟨← json.at "gates" (each gate), ← json.at "outputs" (each (pair Written.number nat))⟩

def readConversion (json : Json) : Reading (Conversion R) := do
  json.only ["gates", "outputs", "inverse"]
  return ⟨← readProgram json, ← json.at "inverse" readMap⟩

/-- The stage's figures are the map's plus the offset: the number of gates less `upper`. -/
def factorOf (stage : Stage R) (lower upper gates : Nat) : Reading (Factor R) := do
  require (upper ≤ lower + gates) "the stage's lower bound is negative"
  return ⟨stage, lower + gates - upper, gates, lower, upper⟩

/-- `evidence` is only a way to prove `lower`. The hints take its place. -/
def readEntry (basis : Basis) (name : String) (stage : Stage R) (json : Json) : Reading (Entry R) := do
  json.only ["gates", "outputs", "floor", "lower", "upper", "evidence", "scalings", "conversion"]
  let program ← readProgram json
  let factor ← factorOf stage (← json.at "lower" nat) (← json.at "upper" nat) program.gates.length
  let floor := floorOf basis stage.factor
  json.at "floor" (stated floor)
  json.atOr "scalings" () (stated (scalingsOf program))
  if let (.free, .transposed W) := (basis, stage) then
    require (factor.stageUpper + Written.rank W == factor.upper + W.nonzeroRows) "upper: must be the gates less the offset"
  return ⟨name, factor, floor, program, ← json.atOr "conversion" none (orNull readConversion)⟩

def readSubject (json : Json) : Reading (Subject R) := do
  let shape ← json.at "shape" (orNull (each nat))
  json.at "maps" fun maps => do
    if shape.isNone && (maps.member? "F").isSome then
      maps.only ["F"]
      return .lone (← maps.at "F" readMap)
    maps.only ["U", "V", "W"]
    let (U, V, W) := (← maps.at "U" readMap, ← maps.at "V" readMap, ← maps.at "W" readMap)
    match shape with
    | none => return .bilinear U V W
    | some [n, m, p] => return .product n m p U V W
    | _ => throw "the shape must have three sides"

def Certificate.verdict (c : Certificate R) : String := if c.lower = c.upper then "optimal" else "open"
def Certificate.scalings (c : Certificate R) : Nat := (c.entries.map (scalingsOf ·.program)).sum

def readAudit (json : Json) : Reading (Certificate R) := do
  json.only ["format", "version", "ring", "basis", "rows", "shape", "maps", "factors", "lower", "upper", "verdict", "scalings"]
  require ([1, 2, 3, 4].contains (← json.at "version" nat)) "version: must be from 1 to 4"
  let basis ← json.atOr "basis" .fixed (oneOf [("fixed", .fixed), ("free", .free)])
  let scaled ← json.atOr "rows" false (oneOf [("exact", false), ("scaled", true)])
  let subject ← readSubject json
  let entries ← json.at "factors" fun factors => do
    factors.only (stageNames subject)
    ((stageNames subject).zip subject.stages).filterMapM fun (name, stage) =>
      factors.atOr name none (some <$> readEntry basis name stage ·)
  let certificate : Certificate R := ⟨basis, scaled, subject, entries, ← json.at "lower" nat, ← json.at "upper" nat⟩
  json.at "verdict" (oneOf [(certificate.verdict, ())])
  json.atOr "scalings" () (stated certificate.scalings)
  return certificate

end Reader
