import Checker.Model
/-! Q. A value is taken at three points, so that a determinant can tell three directions in a plane. -/

namespace Additions.Rationals

structure Value where
  (x y z : Rat)

def Value.atPoint (v : Value) : Nat → Rat
  | 0 => v.x
  | 1 => v.y
  | _ => v.z

def determinant (u v w : Value) : Rat :=
  u.x * (v.y * w.z - v.z * w.y) - u.y * (v.x * w.z - v.z * w.x) + u.z * (v.x * w.y - v.y * w.x)

/-- The slope of v once `zero` is sent to zero. -/
def slope (zero v : Value) : Rat :=
  if zero.x ≠ 0 then (zero.x * v.y - zero.y * v.x) / (zero.x * v.z - zero.z * v.x)
  else if zero.y = 0 ∧ zero.z = 0 then v.x / v.y else 0

/-- A multiple of every relation among three values. It is zero if they all share a direction. -/
def relation (u v w : Value) : Value := ⟨v.x * w.y - v.y * w.x, w.x * u.y - w.y * u.x, u.x * v.y - u.y * v.x⟩

def Value.isZero (v : Value) : Bool := v.x == 0 && v.y == 0 && v.z == 0

theorem unit {c : Rat} : IsUnit c → c ≠ 0 := fun ⟨_, _⟩ => by grind only

theorem related {a b c u v w} (h : Related a b c (Value.atPoint u) (Value.atPoint v) (Value.atPoint w)) :
    a ≠ 0 ∧ b ≠ 0 ∧ c ≠ 0 ∧
      a * u.x + b * v.x + c * w.x = 0 ∧ a * u.y + b * v.y + c * w.y = 0 ∧ a * u.z + b * v.z + c * w.z = 0 :=
  ⟨unit h.1, unit h.2.1, unit h.2.2.1, h.2.2.2 0, h.2.2.2 1, h.2.2.2 2⟩

theorem zero_iff {a b p q : Rat} (ha : a ≠ 0) (hb : b ≠ 0) (h : a * p = b * q) : p = 0 ↔ q = 0 := by
  simpa [Rat.mul_eq_zero, ha, hb] using congrArg (· = 0) h

theorem same_ratio {b c p q r s : Rat} (hb : b ≠ 0) (hc : c ≠ 0) (top : b * p + c * r = 0) (bottom : b * q + c * s = 0) :
    p / q = r / s := by
  have := zero_iff (p := q) (q := -s) hb hc (by grind only)
  by_cases q = 0 <;> grind only

theorem parallel {a b c u v w} (h : Related a b c (Value.atPoint u) (Value.atPoint v) (Value.atPoint w)) :
    b * (relation u v w).x = a * (relation u v w).y ∧ c * (relation u v w).x = a * (relation u v w).z := by
  obtain ⟨-, -, -, _, _, -⟩ := related h
  simp only [relation]; constructor <;> grind only

/-- Where the line through u and v crosses that through z and y. -/
theorem crossing {a b d e f z y u v} (h : Related d e f (fun i => a * Value.atPoint z i + b * Value.atPoint y i)
    (Value.atPoint u) (Value.atPoint v)) : a * determinant z u v = -b * determinant y u v := by
  obtain ⟨hd, -, -, h⟩ := h
  have h₀ := h 0; have h₁ := h 1; have h₂ := h 2
  simp only [Value.atPoint] at h₀ h₁ h₂
  exact hd.cancel (by clear h; unfold determinant; grind only)

theorem proportional {a b p q r s : Rat} (ha : a ≠ 0) (_ : a * p = b * q) (_ : a * r = b * s) : p * s = q * r :=
  sub_eq_zero_iff.1 ((zero_iff (q := 0) ha ha (by clear ha; grind only)).2 rfl)

instance geometry : Geometry Rat where
  one_ne_zero := by decide
  eq_zero := Rat.mul_eq_zero.1
  Value := Value
  atPoint := Value.atPoint
  evaluate points row :=
    let value (i : Nat) := dot (fun j => Rat.ofInt (points.getD (3 * j + i) 0)) row
    ⟨value 0, value 1, value 2⟩
  isUnit c := c != 0
  units := none
  isModulus _ := false
  isZero := Value.isZero
  key z y := let s := slope z y; (s.num.natAbs + s.den) % 4611686018427387847
  tie u v w := let n := relation u v w
    (n.x == 0) == (n.y == 0) && (n.x == 0) == (n.z == 0) && determinant u v w == 0 &&
    (!(u.x == 0 && v.x == 0) || w.x == 0) && (!(u.x == 0 && w.x == 0) || v.x == 0) && (!(v.x == 0 && w.x == 0) || u.x == 0)
  breaks u v w p q r := let n := relation u v w
    !(p == 0 && q == 0 && r == 0) && if n.x != 0 then n.x * p + n.y * q + n.z * r != 0 else
      !((u.x != 0 || v.x != 0) && p * v.x == q * u.x && p * w.x == r * u.x && q * w.x == r * v.x)
  landings z y := [⟨fun u v => (determinant z u v == 0) == (determinant y u v == 0), fun _ => true⟩]
  meet z y u v u' v' := determinant z u v * determinant y u' v' == determinant y u v * determinant z u' v'
  line _ _ _ := true
  evaluate_sound points := ⟨fun i j => Rat.ofInt (points.getD (3 * j + min i 2) 0), fun row i => by
    match i with
    | 0 | 1 => rfl
    | i + 2 => simp only [Nat.min_eq_right (Nat.le_add_left 2 i)]; rfl⟩
  isUnit_sound {c} h := ⟨c⁻¹, Rat.mul_inv_cancel c (bne_iff_ne.1 h)⟩
  units_complete := nofun
  isModulus_sound := nofun
  isZero_iff {v} := by
    simp only [Value.isZero, Bool.and_eq_true, beq_iff_eq]
    exact ⟨fun h i => by unfold Value.atPoint; split <;> simp [h], fun h => ⟨⟨h 0, h 1⟩, h 2⟩⟩
  key_sound {a b c z y u} h := by
    obtain ⟨-, hb, hc, _, _, _⟩ := related h
    suffices slope z y = slope z u by simp only [this]
    unfold slope; repeat' split
    · exact same_ratio hb hc (by clear hb hc; grind only) (by clear hb hc; grind only)
    · exact same_ratio hb hc (by clear hb hc; grind only) (by clear hb hc; grind only)
    · rfl
  tie_sound {a b c u v w} h := by
    obtain ⟨ha, hb, hc, hx, _, _⟩ := related h
    have flat : determinant u v w = 0 := (zero_iff (q := 0) ha ha (by clear ha hb hc; unfold determinant; grind only)).2 rfl
    simp only [Bool.and_eq_true, beq_iff_eq, Bool.or_eq_true, Bool.not_eq_true', Bool.and_eq_false_iff, beq_eq_false_iff_ne]
    refine ⟨⟨⟨⟨⟨?_, ?_⟩, flat⟩, ?_⟩, ?_⟩, ?_⟩
    · exact Bool.eq_iff_iff.2 (by simpa using zero_iff hb ha (parallel h).1)
    · exact Bool.eq_iff_iff.2 (by simpa using zero_iff hc ha (parallel h).2)
    all_goals
      by_cases hu : u.x = 0 <;> by_cases hv : v.x = 0 <;> by_cases hw : w.x = 0 <;>
        simp [hu, hv, hw, Rat.mul_eq_zero, ha, hb, hc, Rat.add_zero, Rat.zero_add] at hx ⊢
  breaks_sound {a b c u v w p q r} h ne := by
    obtain ⟨ha, -, -, hx, -⟩ := related h
    obtain ⟨h₁, h₂⟩ := parallel h
    generalize relation u v w = n at h₁ h₂
    have some : ¬((p = 0 ∧ q = 0) ∧ r = 0) := by clear h₁ h₂ hx; grind only
    simp only [Bool.and_eq_true, Bool.not_eq_true', ← Bool.not_eq_true, beq_iff_eq, bne_iff_ne]
    refine ⟨some, ?_⟩
    clear some; split
    next hn => exact bne_iff_ne.2 (mt (zero_iff ha hn (by clear hx ne ha hn; grind only)).1 ne)
    next hn =>
      simp only [Bool.not_eq_true', ← Bool.not_eq_true, Bool.and_eq_true, Bool.or_eq_true, beq_iff_eq, bne_iff_ne]
      clear h₁ h₂ hn ha
      rintro ⟨⟨⟨hn | hn, _⟩, _⟩, _⟩ <;> exact ne ((zero_iff (q := 0) hn hn (by clear hn ne; grind only)).2 rfl)
  landings_sound z y ha hb := ⟨_, .head _, fun _ _ _ _ => ⟨fun _ h => beq_iff_eq.2 <| Bool.eq_iff_iff.2 <| by
    simpa only [beq_iff_eq] using zero_iff (unit ha) (unit hb.neg) (crossing h), fun _ => rfl⟩⟩
  meet_sound ha first second := beq_iff_eq.2 (proportional (unit ha) (crossing first) (crossing second))
  line_sound _ _ _ _ _ := rfl

instance : Model Rat := ⟨none, (· / ·)⟩

end Additions.Rationals
