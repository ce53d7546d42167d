import Checker.Lower.Geometry
import Checker.Lower.Index
import Checker.Lower.Wiring
/-! A view holds the values of all pieces at the points of one hint. It shows which ties may be gates. -/

namespace Additions
open Geometry
variable {R : Type} [CommRing R] [Geometry R]

/-- What the checker has proved, as `Pieces.Needs` states it. -/
structure Fact where
  dead : Array Bool
  assumed : List Tie
  gain : Nat

@[inline] def isDead (dead : Array Bool) (p : Nat) : Bool := dead.getD p true

def Fact.Holds (P : Pieces R) (fact : Fact) : Prop := P.Needs (isDead fact.dead ·) fact.assumed fact.gain

structure View (R : Type) [CommRing R] [Geometry R] where
  zero : Value R
  values : Array (Value R)
  dead : Array Bool
  /-- Piece 0, and those whose value is not zero. -/
  live : List Nat

@[inline] def View.get (view : View R) (p : Nat) : Value R := view.values.getD p view.zero

def Pieces.view (P : Pieces R) (points : Array Int) : View R :=
  let values := (P.forms.toList.map (evaluate points)).toArray
  let dead := (values.toList.map isZero).toArray
  ⟨evaluate points [], values, dead, (List.range P.count).filter fun p => p == 0 || !isDead dead p⟩

/-- The pairs of live pieces that may share a gate with a value, the lower first. -/
def View.partners (view : View R) (z : Value R) : List (Nat × Nat) :=
  (grouped (fun y => key z (view.get y)) view.live).flatMap fun group =>
    group.flatMap fun y => group.filterMap fun u =>
      if y ≤ u && tie z (view.get y) (view.get u) then some (y, u) else none

/-- Whether the relation holds among the pieces. -/
def Pieces.obey [DecidableEq R] (P : Pieces R) (relation : Row R) : Bool :=
  relation.all (·.1 < P.count) && vanishes P.inputs (combination P.forms relation)

variable {P : Pieces R} {points : Array Int}

omit [Geometry R] in
theorem Pieces.obey_sound [DecidableEq R] {relation} (h : P.obey relation) :
    (∀ t ∈ relation, t.1 < P.count) ∧ ∀ point, dot (P.value point) relation = 0 := by
  simp only [obey, Bool.and_eq_true, List.all_eq_true, decide_eq_true_eq] at h
  exact ⟨h.1, fun point => (dot_combination ..).symm.trans (vanishes_sound h.2 point)⟩

theorem view_get (p) : (P.view points).get p = evaluate points (P.forms.getD p []) := by
  cases e : P.forms[p]? <;> simp [View.get, Pieces.view, e]

theorem view_dead {p} (h : p < P.count) :
    isDead (P.view points).dead p ↔ ∀ i, atPoint ((P.view points).get p) i = 0 := by
  rw [← isZero_iff, view_get]; simp [Pieces.view, isDead, h]

theorem view_live {p} : p ∈ (P.view points).live ↔ p < P.count ∧ (isDead (P.view points).dead p → p = 0) := by
  show p ∈ List.filter (fun p => p == 0 || !isDead (P.view points).dead p) _ ↔ _
  grind

theorem view_value (P : Pieces R) (points) (i) :
    ∃ point, ∀ p, atPoint ((P.view points).get p) i = P.value point p :=
  have ⟨point, h⟩ := evaluate_sound (R := R) points
  ⟨point i, fun p => by rw [view_get, h]; rfl⟩

theorem view_zero (P : Pieces R) (points i) : atPoint (P.view points).zero i = 0 :=
  have ⟨_, h⟩ := evaluate_sound (R := R) points; h [] i

theorem View.mem_partners {view : View R} {a b c z y u} (hy : y ∈ view.live) (hu : u ∈ view.live) (le : y ≤ u)
    (h : Related a b c (atPoint z) (atPoint (view.get y)) (atPoint (view.get u))) : (y, u) ∈ view.partners z := by
  obtain ⟨group, m, hy, hu⟩ := grouped_complete (key := fun y => key z (view.get y)) hy hu (key_sound h)
  simp only [partners, List.mem_flatMap, List.mem_filterMap]
  exact ⟨group, m, y, hy, u, hu, by simp [le, tie_sound h]⟩

/-- The wiring's gates hold of the view. -/
def Wiring.Sees (W : Wiring R) (P : Pieces R) (view : View R) : Prop :=
  ∀ i, ∃ f k, k ≠ 0 ∧ W.Solves f ∧ ∀ p < P.count, f p = k * atPoint (view.get p) i

theorem Wiring.Valid.sees {W : Wiring R} {Z} (V : W.Valid P Z)
    (dead : ∀ p < P.count, Z p → isDead (P.view points).dead p) : W.Sees P (P.view points) := fun i => by
  obtain ⟨point, value⟩ := view_value P points i
  simp only [value]
  exact V.extend point fun p h z => value p ▸ (view_dead h).1 (dead p h z) i

theorem Wiring.Valid.related {W : Wiring R} {Z view a b c p q r} (V : W.Valid P Z) (sees : W.Sees P view)
    (G : W.gate ⟨a, p⟩ ⟨b, q⟩ ⟨c, r⟩) (hp : p < P.count) (hq : q < P.count) (hr : r < P.count) :
    Related a b c (atPoint (view.get p)) (atPoint (view.get q)) (atPoint (view.get r)) := by
  refine ⟨V.unit G, V.unit (V.rotate G), V.unit (V.rotate (V.rotate G)), fun i => ?_⟩
  obtain ⟨f, k, hk, solves, value⟩ := sees i
  have sum := solves _ _ _ G
  simp only [Term.at, value, hp, hq, hr] at sum
  exact cancel hk (by clear value; grind only)

end Additions
