import Checker.Model
/-! Q. A value is taken at three points, so that a determinant can tell three directions in a plane. -/

namespace Additions.Rationals

structure Value where
  (x y z : Rat)

def Value.atPoint (v : Value) : Nat → Rat
  | 0 => v.x
  | 1 => v.y
  | _ => v.z

theorem whole {a : Rat} (h : a.den = 1) : (a.num : Rat) = a := Rat.ext rfl h.symm

/-- a·b − c·d. Values are mostly whole, and then integers take a tenth of the time. -/
def cross (a b c d : Rat) : Rat :=
  if a.den = 1 ∧ b.den = 1 ∧ c.den = 1 ∧ d.den = 1 then (a.num * b.num - c.num * d.num : Int) else a * b - c * d

theorem cross_eq (a b c d) : cross a b c d = a * b - c * d := by
  unfold cross; split
  next h => simp only [Rat.intCast_sub, Rat.intCast_mul, whole h.1, whole h.2.1, whole h.2.2.1, whole h.2.2.2]
  · rfl

/-- Adds `d` times a row's value to `sum`, in integers for each term that `d` makes whole. -/
@[specialize] def addValue (point : Nat → Int) (d : Rat) (sum : Int) : Row Rat → Rat
  | [] => sum
  | (j, c) :: row =>
    let c := d * c
    if c.den = 1 then addValue point d (if c.num = 1 then sum + point j else sum + c.num * point j) row
    else c * point j + addValue point d sum row

theorem addValue_eq (point d sum row) : addValue point d sum row = sum + d * dot (fun j => (point j : Rat)) row := by
  induction row generalizing sum with
  | nil => simp only [addValue, dot]; grind only
  | cons t row ih =>
    simp only [addValue, dot, ih]; split
    next h =>
      have e := whole h
      split
      next one => rw [one] at e; simp only [Rat.intCast_add, Rat.intCast_one] at e ⊢; grind only
      · simp only [Rat.intCast_add, Rat.intCast_mul, e]; grind only
    · grind only

@[specialize] def valueOf (point : Nat → Int) (d : Nat) (row : Row Rat) : Rat :=
  if d ≤ 1 then addValue point 1 0 row else addValue point d 0 row / d

theorem valueOf_eq (point d row) : valueOf point d row = dot (fun j => (point j : Rat)) row := by
  simp only [valueOf, addValue_eq, Rat.intCast_zero]; split
  · grind only
  · have : (d : Rat) ≠ 0 := by simp only [ne_eq, Rat.natCast_eq_zero_iff]; omega
    grind only

def determinant (u v w : Value) : Rat :=
  cross u.x (cross v.y w.z v.z w.y) u.y (cross v.x w.z v.z w.x) + u.z * cross v.x w.y v.y w.x

/-- The slope of v once `zero` is sent to zero. -/
def slope (zero v : Value) : Rat :=
  if zero.x ≠ 0 then cross zero.x v.y zero.y v.x / cross zero.x v.z zero.z v.x
  else if zero.y = 0 ∧ zero.z = 0 then v.x / v.y else 0

/-- A multiple of every relation among three values. It is zero if they all share a direction. -/
def relation (u v w : Value) : Value := ⟨cross v.x w.y v.y w.x, cross w.x u.y w.y u.x, cross u.x v.y u.y v.x⟩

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
  simp only [relation, cross_eq]; constructor <;> grind only

/-- Where the line through u and v crosses that through z and y. -/
theorem crossing {a b d e f z y u v} (h : Related d e f (fun i => a * Value.atPoint z i + b * Value.atPoint y i)
    (Value.atPoint u) (Value.atPoint v)) : a * determinant z u v = -b * determinant y u v := by
  obtain ⟨hd, -, -, h⟩ := h
  have h₀ := h 0; have h₁ := h 1; have h₂ := h 2
  simp only [Value.atPoint] at h₀ h₁ h₂
  exact hd.cancel (by clear h; simp only [determinant, cross_eq]; grind only)

theorem proportional {a b p q r s : Rat} (ha : a ≠ 0) (_ : a * p = b * q) (_ : a * r = b * s) : p * s = q * r :=
  sub_eq_zero_iff.1 ((zero_iff (q := 0) ha ha (by clear ha; grind only)).2 rfl)

instance geometry : Geometry Rat where
  one_ne_zero := by decide
  eq_zero := Rat.mul_eq_zero.1
  Value := Value
  atPoint := Value.atPoint
  evaluate points row :=
    let d := row.foldl (fun d t => d.lcm t.2.den) 1
    let value (i : Nat) := valueOf (fun j => points.getD (3 * j + i) 0) d row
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
    simp only [valueOf_eq]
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
    simp only [slope, cross_eq]; repeat' split
    · exact same_ratio hb hc (by clear hb hc; grind only) (by clear hb hc; grind only)
    · exact same_ratio hb hc (by clear hb hc; grind only) (by clear hb hc; grind only)
    · rfl
  tie_sound {a b c u v w} h := by
    obtain ⟨ha, hb, hc, hx, _, _⟩ := related h
    have flat : determinant u v w = 0 := (zero_iff (q := 0) ha ha (by clear ha hb hc; simp only [determinant, cross_eq]; grind only)).2 rfl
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
