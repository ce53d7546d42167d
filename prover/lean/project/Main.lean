import Reader.Hints
import Reader.Orbit
import Reader.Paper
/-!
`check CERTIFICATE HINTS` prints the figures of a certificate as JSON and exits 0, if its claim is
proved. Otherwise it says why not and exits 3. That refutes nothing, as the hints may be at fault.
-/

open Additions Reader

variable {R : Type} [CommRing R] [DecidableEq R] [Model R] [Written R]

/-- Figures are printed only from a certificate that comes with this proof. -/
def figures (ring : String) (c : Certificate R) (_proved : c.claim.Holds) : List (String × Json) :=
  let maps := (stageNames c.subject).zip (c.subject.stages.map (·.factor))
  let (shape, rank, outputs) : Json × Json × Nat := match c.subject with
    | .lone F => (.null, .null, F.rows.length)
    | .bilinear _ _ W => (.null, .ofNat W.rows.length, W.inputs)
    | .product n m p _ _ W => (.list (#[n, m, p].map .ofNat), .ofNat W.rows.length, W.inputs)
  [ ("shape", shape), ("rank", rank), ("ring", .string ring),
    ("basis", .string (if c.basis = .fixed then "fixed" else "free")),
    ("rows", .string (if c.scaled then "scaled" else "exact")),
    ("lower", .ofNat c.claim.lower), ("upper", .ofNat c.claim.upper), ("verdict", .string c.verdict),
    ("scalings", .ofNat c.scalings),
    ("factors", .object (c.entries.map fun e =>
      (e.name, .object [("floor", .ofNat e.floor), ("lower", .ofNat e.factor.lower), ("upper", .ofNat e.factor.upper)]))),
    ("inputs", .object (maps.map fun (name, F) => (name, .ofNat F.inputs))), ("outputs", .ofNat outputs),
    ("stages", .object (c.entries.map fun e =>
      (e.name, .object [("lower", .ofNat e.factor.stageLower), ("upper", .ofNat e.factor.stageUpper)])))]

/-- The part of a failed check that is at fault. -/
def fault (c : Certificate R) (witnesses : List (Witness R)) : String :=
  let exact := if c.scaled then unscaled c.claim.factors witnesses else witnesses
  if !c.claim.checkTotals then "the totals"
  else if !c.subject.check then "the sizes and identities of the maps"
  else if exact.isEmpty then "the multiples of the rows"
  else match (c.entries.zip exact).find? fun (e, w) => !e.factor.checkUpper c.basis w with
    | some (e, _) => s!"the circuit of {e.name}"
    | none => "the lower bound of " ++ " and ".intercalate
      ((c.entries.zip exact).filterMap fun (e, w) => if e.factor.checkLower c.basis w.hint then none else some e.name)

def prove (c : Certificate R) (hints : Json) : Reading (PLift c.claim.Holds) := do
  let witnesses ← c.entries.mapM fun e =>
    return (⟨e.program, e.conversion, ← (hints.at e.name readHint).mapError (s!"the hints: {·}")⟩ : Witness R)
  if accepted : check c.claim c.scaled witnesses = true then return ⟨check_sound accepted⟩
  else throw s!"could not confirm {fault c witnesses}"

def confirm (ring : String) (c : Certificate R) (hints : Json) : Reading Json :=
  return .object (figures ring c (← prove c hints).down)

/-- The totals are the orbit's, and the other figures are those of its cheapest scheme. -/
def orbitFigures (ring : String) (c : OrbitCertificate R) (cheapest : c.cheapest.claim.Holds)
    (_proved : c.orbit.Holds c.cheapest.upper) : Json :=
  let own : List (String × Json) := [("lower", .ofNat c.orbit.lower), ("verdict", .string c.verdict),
    ("triples", .ofNat ((bases c.orbit.n).length * (bases c.orbit.m).length * (bases c.orbit.p).length))]
  .object (own ++ (figures ring c.cheapest cheapest).filter fun (name, _) => (own.lookup name).isNone)

def confirmOrbit (ring : String) (φ : Homomorphism R (Fin 2)) (c : OrbitCertificate R) (hints : Json) : Reading Json := do
  let ⟨cheapest⟩ ← hints.at "cheapest" (prove c.cheapest)
  let tables ← (hints.at "bounds" readOrbitHints).mapError (s!"the hints: {·}")
  if accepted : checkOrbit φ c.orbit c.cheapest.claim c.changes tables = true then
    return orbitFigures ring c cheapest (checkOrbit_sound cheapest accepted)
  else if c.orbit.reaches c.cheapest.claim c.changes then throw "could not confirm the lower bound of the orbit"
  else throw "could not confirm that `change` takes `maps` to the three stages of `cheapest`"

def judge (certificate hints : ByteArray) : Reading Json := do
  let json ← Json.parse certificate
  let hints ← (Json.parse hints).mapError (s!"the hints: {·}")
  match ← json.at "format" Json.word with
  | "exact-additive-slp-certificate-v1" => confirm "Z" (← readPaper json) hints
  | "cn122-audit-certificate" =>
    match ← json.at "ring" Json.word with
    | "Z" => confirm (R := Int) "Z" (← readAudit json) hints
    | "GF2" => confirm (R := Fin 2) "GF2" (← readAudit json) hints
    | "Q" => confirm (R := Rat) "Q" (← readAudit json) hints
    | _ => throw "ring: must be Z, GF2 or Q"
  | "cn122-orbit-certificate" =>
    match ← json.at "cheapest" (·.at "ring" Json.word) with
    | "Z" => confirmOrbit "Z" Integers.mod2 (← readOrbit json) hints
    | "GF2" => confirmOrbit (R := Fin 2) "GF2" .identity (← readOrbit json) hints
    | _ => throw "cheapest: ring: must be Z or GF2"
  | _ => throw "format: not that of the paper, of an audit or of an orbit"

def main (arguments : List String) : IO UInt32 := do
  let [certificate, hints] := arguments | IO.eprintln "usage: check CERTIFICATE HINTS"; return 2
  match judge (← IO.FS.readBinFile certificate) (← IO.FS.readBinFile hints) with
  | .ok confirmed => IO.println confirmed.print; return 0
  | .error cause => IO.eprintln cause; return 3
