import Checker.Orbit.Sound
import Reader.Audit
/-! Reads what an orbit's certificate claims, by docs/reference/orbit-certificate.md. -/

namespace Reader
open Additions
open Json

structure OrbitCertificate (R : Type) where
  orbit : Orbit R
  cheapest : Certificate R
  changes : Change R × Change R × Change R

def OrbitCertificate.verdict {R} (c : OrbitCertificate R) : String :=
  if c.orbit.lower = c.cheapest.upper then "optimal" else "open"

variable {R : Type} [CommRing R] [DecidableEq R] [Written R]

def readChange (side : Nat) (json : Json) : Reading (Change R) := do
  json.only ["matrix", "inverse"]
  let square (json : Json) : Reading (Map R) := do
    let F ← readMap json
    require (F.inputs == side && F.rows.length == side && F.fits) s!"must be {side} by {side}"
    return F
  return ⟨← json.at "matrix" square, ← json.at "inverse" square⟩

/-- `bounds` is only a way to prove `lower`. The hints take its place. -/
def readOrbit (json : Json) : Reading (OrbitCertificate R) := do
  json.only ["format", "version", "lower", "upper", "verdict", "maps", "change", "cheapest", "bounds"]
  json.at "version" (stated 1)
  let cheapest : Certificate R ← json.at "cheapest" fun within => do
    within.at "format" (oneOf [("cn122-audit-certificate", ())])
    readAudit within
  let .product n m p .. := cheapest.subject | throw "cheapest: must have a shape"
  require (max n (max m p) ≤ 4) "cheapest: a side past 4 has too many bases"
  let lower ← json.at "lower" nat
  let orbit : Orbit R ← json.at "maps" fun maps => do
    maps.only ["U", "V", "W"]
    return ⟨n, m, p, ← maps.at "U" readMap, ← maps.at "V" readMap, ← maps.at "W" readMap, lower⟩
  let changes ← json.at "change" fun change => do
    change.only ["P", "Q", "R"]
    return (← change.at "P" (readChange n), ← change.at "Q" (readChange m), ← change.at "R" (readChange p))
  let certificate : OrbitCertificate R := ⟨orbit, cheapest, changes⟩
  json.at "upper" (stated cheapest.upper)
  json.at "verdict" (oneOf [(certificate.verdict, ())])
  return certificate

end Reader
