import Checker.Lower.View
/-!
The rule of a move, into which blocked and loose sets, splits and pursuits are all rewritten.

Some gate breaks the weights, and holds a member z. If it joins three pieces, it is assumed away. If
not, sending z to zero loses an auxiliary x, and a case goes on from there. A tie that the case
assumes may have become a gate by x landing on one of its corners. So each landing needs a case that
it does not spoil.
-/

namespace Additions
open Geometry
variable {R : Type} [CommRing R] [DecidableEq R] [Geometry R]

structure Move where
  points : Array Int
  weights : Row Int
  /-- A relation that the weights break, for a loose set. A blocked set has none. -/
  relation : Option (Row Int)
  /-- The numbers of earlier facts. -/
  cases : List Nat

def Tie.sorted (p q r : Nat) : Tie :=
  if p ≤ q then (if q ≤ r then (p, q, r) else if p ≤ r then (p, r, q) else (r, p, q))
  else if p ≤ r then (q, p, r) else if q ≤ r then (q, r, p) else (r, q, p)

def Tie.key (t : Tie) : Nat := (t.1 * 2654435761 + t.2.1 * 2246822519 + t.2.2 * 3266489917) % 1073741789

/-- A case's ties before its quotient: its piece 0 may have been any piece that it sends to zero. -/
def Fact.earlier (case : Fact) (live : List Nat) : Fact :=
  let was (p : Nat) := if p = 0 then 0 :: live.filter (isDead case.dead) else [p]
  { case with assumed := case.assumed.flatMap fun (p, q, r) =>
      (was p).flatMap fun x => (was q).flatMap fun y => (was r).map fun z => (x, y, z) }

/-- Whether some case stands after a landing on y. -/
def answered (cases : List Fact) (y : Nat) (landing : Landing Nat) : Bool :=
  let revives (p q r : Nat) := p == y && (landing.once q r || q == y && (r == y || landing.twice r))
  cases.any (·.assumed.all fun (p, q, r) => !(revives p q r || revives q r p || revives r p q))

/-- Over Q a landing may be anywhere on a line. So each tie of the first case may have its own answer,
for the place where the landing revives it. -/
def answeredByPlace (first : Fact) (cases : List Fact) (y : Nat) (landing : Landing Nat) (meet : Nat → Nat → Nat → Nat → Bool) : Bool :=
  let safe (p q r : Nat) := p != y || q != y &&
    (!landing.once q r || answered cases y { landing with once := fun u v => landing.once u v && meet q r u v })
  first.assumed.all fun (p, q, r) => safe p q r && safe q r p && safe r p q

/-- Whether every landing has its answer once z is zero. One that misses the first case needs no test. -/
def View.answers (view : View R) (z : Nat) : List Fact → Bool
  | [] => false
  | first :: others =>
    let cases := first :: others
    answered cases 0 ⟨fun u v => line (view.get z) (view.get u) (view.get v), fun _ => true⟩ &&
    (distinct (· * 2654435761 % 1073741789) (first.assumed.flatMap fun (p, q, r) => [p, q, r])).all fun y =>
      y == z || (landings (view.get z) (view.get y)).all fun landing =>
        let landing : Landing Nat := ⟨fun u v => landing.once (view.get u) (view.get v), fun v => landing.twice (view.get v)⟩
        answered cases y landing || answeredByPlace first cases y landing fun p q u v =>
          meet (view.get z) (view.get y) (view.get p) (view.get q) (view.get u) (view.get v)

/-- The ties at z that may break the weights. -/
def View.breaking (view : View R) (blocked : Bool) (w : Nat → R) (z : Nat) : List Tie :=
  (view.partners (view.get z)).filterMap fun (y, u) =>
    if (!blocked || w y == 0 && w u == 0) && breaks (view.get z) (view.get y) (view.get u) (w z) (w y) (w u)
    then some (Tie.sorted z y u) else none

/-- Whether the set is blocked, or loose. -/
def Pieces.mustBreak (P : Pieces R) (weights : Row R) : Option (Row Int) → Bool
  | none => weights.all (P.sources < ·.1) && nonzero P.count weights
  | some relation => P.obey (Row.ofInts relation) && dot (Row.form weights) (Row.ofInts relation) != 0

def Move.check (move : Move) (P : Pieces R) (facts : Array Fact) : Option Fact :=
  let view := P.view move.points
  let weights : Row R := Row.ofInts move.weights
  let dead := (List.range P.count).filter (isDead view.dead)
  let cases := (move.cases.filterMap (facts[·]?)).map (·.earlier view.live)
  if P.mustBreak weights move.relation && cases.all (fun case => dead.all (isDead case.dead)) &&
    weights.all fun (z, _) =>
      z < P.count && !isDead view.dead z && view.answers z (cases.filter (isDead ·.dead z))
  then
    let own := weights.flatMap fun (z, _) => view.breaking move.relation.isNone (Row.form weights) z
    let older := cases.flatMap (·.assumed.filterMap fun (p, q, r) =>
      if tie (view.get p) (view.get q) (view.get r) then some (Tie.sorted p q r) else none)
    some ⟨view.dead, distinct Tie.key (own ++ older), (cases.map (·.gain)).min?.getD 0 + 1⟩
  else none

end Additions
