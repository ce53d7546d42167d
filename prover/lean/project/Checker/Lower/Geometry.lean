import Checker.Rows
/-!
All that the rules ask of a ring. They never compare forms, only their values at a few points that
the hints choose. Each test says "maybe" for whatever is true of the forms. So unlucky points can
make a proof fail, and no points can make a false one pass.
-/

namespace Additions
variable {R : Type} [CommRing R]

/-- a·x + b·y + c·z = 0 at every point, and the coefficients are units. -/
def Related (a b c : R) (x y z : Nat → R) : Prop :=
  IsUnit a ∧ IsUnit b ∧ IsUnit c ∧ ∀ i, a * x i + b * y i + c * z i = 0

/-- What a gate can multiply a value by, if it reads it once or twice. -/
def IsMultiplier (m : R) : Prop := m ≠ 0 ∧ (IsUnit m ∨ ∃ a b, IsUnit a ∧ IsUnit b ∧ m = a + b)

/-- Whether a gate may join some x to two values, or x twice to one. -/
structure Landing (α : Type) where
  once : α → α → Bool
  twice : α → Bool

class Geometry (R : Type) [CommRing R] extends Domain R where
  /-- The values of one form at all the points. -/
  Value : Type
  atPoint : Value → Nat → R
  evaluate : Array Int → Row R → Value
  isUnit : R → Bool
  /-- All of them, if they are few. -/
  units : Option (List R)
  /-- Whether nothing but zero can be divided by this again and again. -/
  isModulus : R → Bool
  isZero : Value → Bool
  /-- `key z y`: the same for any two values that share a gate with z. -/
  key : Value → Value → Nat
  /-- Whether a gate may join three values. -/
  tie : Value → Value → Value → Bool
  /-- Whether such a gate may fail on these three weights. -/
  breaks : Value → Value → Value → R → R → R → Bool
  /-- For each way that a gate makes x of z and y: what another gate may join x to. -/
  landings : Value → Value → List (Landing Value)
  /-- `meet z y u v u' v'`: whether one x that is made of z and y may be joined to both pairs. -/
  meet : Value → Value → Value → Value → Value → Value → Bool
  /-- `line z u v`: whether a gate may join u and v to a multiple of z that another gate makes. -/
  line : Value → Value → Value → Bool
  evaluate_sound (points) : ∃ point : Nat → Nat → R, ∀ row i, atPoint (evaluate points row) i = dot (point i) row
  isUnit_sound {c} : isUnit c → IsUnit c
  units_complete {all c} : units = some all → IsUnit c → c ∈ all
  isModulus_sound {m} : isModulus m → m ≠ 0 ∧ ∀ P : R → Prop, (∀ y, P y → ∃ t, P t ∧ y = m * t) → ∀ y, P y → y = 0
  isZero_iff {v} : isZero v ↔ ∀ i, atPoint v i = 0
  key_sound {a b c z y u} : Related a b c (atPoint z) (atPoint y) (atPoint u) → key z y = key z u
  tie_sound {a b c z y u} : Related a b c (atPoint z) (atPoint y) (atPoint u) → tie z y u
  breaks_sound {a b c z y u p q r} : Related a b c (atPoint z) (atPoint y) (atPoint u) →
    a * p + b * q + c * r ≠ 0 → breaks z y u p q r
  landings_sound {a b} (z y) : IsUnit a → IsUnit b → ∃ landing ∈ landings z y, ∀ d e f v,
    let x i := a * atPoint z i + b * atPoint y i
    (∀ u, Related d e f x (atPoint u) (atPoint v) → landing.once u v) ∧ (Related d e f x x (atPoint v) → landing.twice v)
  meet_sound {a b z y d e f u v d' e' f' u' v'} : IsUnit a → let x i := a * atPoint z i + b * atPoint y i
    Related d e f x (atPoint u) (atPoint v) → Related d' e' f' x (atPoint u') (atPoint v') → meet z y u v u' v'
  line_sound {m n e f z u v} : IsMultiplier m → IsMultiplier n → IsUnit e → IsUnit f →
    (∀ i, m * atPoint z i = n * (e * atPoint u i + f * atPoint v i)) → line z u v

end Additions
