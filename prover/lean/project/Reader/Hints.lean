import Checker.Orbit.Table
import Reader.Json
/-! Reads the hints. Nothing here is trusted: the theorem holds of any hints. -/

namespace Reader
open Additions
open Json

def readTerms : Json → Reading (Row Int) := each (pair nat int)

def readStep (json : Json) : Reading Step := do
  let points ← json.at "points" (array int)
  if (json.member? "duals").isSome then
    return .flat ⟨points, ← json.at "duals" (each (pair (array int) readTerms)), ← json.at "rest" nat⟩
  return .move ⟨points, ← json.at "weights" readTerms, ← json.at "relation" (orNull readTerms), ← json.at "cases" (each nat)⟩

def readSpan (json : Json) : Reading Span :=
  return ⟨← json.at "basis" (each nat), ← json.at "combinations" (each (pair int readTerms))⟩

partial def readTree (json : Json) : Reading Tree := do
  if (json.member? "steps").isSome then return .chain (← json.at "steps" (each readStep))
  let last := Tree.stuck (← json.at "points" (array int)) (← json.at "free" (each nat))
  let cases ← json.at "cases" (each (pair (pair (pair nat int) (pair nat int)) readTree))
  return cases.foldr (fun ((left, right), present) => .case left right present) last

def readBranch (json : Json) : Reading Branch :=
  return ⟨← json.at "points" (array int), ← json.at "gain" nat, ← readTree json⟩

def readResidues (json : Json) : Reading Residues :=
  return ⟨← json.at "modulus" int, ← json.at "basis" (each readTerms), ← json.at "parts" (array (pair readTerms readTerms))⟩

def readArgument (json : Json) : Reading Argument := do
  if (json.member? "prime").isSome then return .prime (← json.at "prime" readResidues)
  if (json.member? "count").isSome then return .count (← json.at "count" nat)
  return .quotients (← json.at "steps" (each readStep)) (← json.at "branch" (orNull readBranch))

def readEvidence (json : Json) : Reading Evidence :=
  return ⟨← json.at "targets" (each nat), ← json.at "points" (array int), ← readArgument json⟩

def readHint (json : Json) : Reading Hint :=
  return ⟨← json.at "modulo2" flag, ← json.at "transposed" (orNull (each flag)), ← json.at "span" (orNull readSpan),
    ← json.at "evidence" readEvidence⟩

def readTableHints (json : Json) : Reading TableHints :=
  return ⟨← json.at "free" (orNull readHint), ← json.at "raised" (array (each (pair nat readHint)))⟩

def readOrbitHints (json : Json) : Reading (TableHints × TableHints × TableHints) :=
  return (← json.at "U" readTableHints, ← json.at "V" readTableHints, ← json.at "W" readTableHints)

end Reader
