import Checker.Model
/-! GF(2). A value is a number, whose bit i is the value at point i. -/

namespace Additions.Bits

def bit (v i : Nat) : Fin 2 := if v.testBit i then 1 else 0

def evaluate (points : Array Int) : Row (Fin 2) → Nat
  | [] => 0
  | (j, c) :: row => (if c = 0 then 0 else (points.getD j 0).natAbs) ^^^ evaluate points row

theorem bit_xor (u v i) : bit (u ^^^ v) i = bit u i + bit v i := by
  simp only [bit, Nat.testBit_xor]; cases u.testBit i <;> cases v.testBit i <;> rfl

theorem bit_zero (i) : bit 0 i = 0 := by simp [bit]

theorem eq_of_bits {u v} (h : ∀ i, bit u i + bit v i = 0) : u = v := Nat.eq_of_testBit_eq fun i => by
  have := h i; revert this; simp only [bit]; cases u.testBit i <;> cases v.testBit i <;> decide

theorem unit : ∀ {c : Fin 2}, IsUnit c → c = 1 := by unfold IsUnit; decide

theorem related {a b c z y u} (h : Related a b c (bit z) (bit y) (bit u)) : z ^^^ y = u := by
  obtain ⟨ha, hb, hc, h⟩ := h
  exact eq_of_bits fun i => by simpa [unit ha, unit hb, unit hc, bit_xor, Fin.one_mul] using h i

instance geometry : Geometry (Fin 2) where
  one_ne_zero := by decide
  eq_zero := by decide
  Value := Nat
  atPoint := bit
  evaluate := evaluate
  isUnit c := c == 1
  units := some [1]
  isModulus _ := false
  isZero v := v == 0
  key z y := min y (z ^^^ y)
  tie z y u := z ^^^ y == u
  breaks _ _ _ p q r := p + q + r != 0
  landings z y := [⟨fun u v => z ^^^ y ^^^ u == v, fun _ => true⟩]
  meet _ _ _ _ _ _ := true
  line z u v := z ^^^ u == v
  evaluate_sound points := ⟨fun i j => bit (points.getD j 0).natAbs i, fun row i => by
    induction row with
    | nil => exact bit_zero i
    | cons t row ih =>
      obtain ⟨j, c⟩ := t
      rw [evaluate, bit_xor, ih, dot]
      obtain rfl | rfl : c = 0 ∨ c = 1 := by omega
      all_goals simp [bit_zero, Fin.zero_mul, Fin.one_mul]⟩
  isUnit_sound h := eq_of_beq h ▸ isUnit_one
  units_complete e h := by simp [← Option.some.inj e, unit h]
  isModulus_sound := nofun
  isZero_iff := ⟨fun h => eq_of_beq h ▸ bit_zero, fun h => beq_iff_eq.2 (eq_of_bits fun i => by rw [h, bit_zero]; rfl)⟩
  key_sound h := by rw [← related h, ← Nat.xor_assoc, Nat.xor_self, Nat.zero_xor, Nat.min_comm]
  tie_sound h := beq_iff_eq.2 (related h)
  breaks_sound h ne := by simpa [unit h.1, unit h.2.1, unit h.2.2.1, Fin.one_mul] using ne
  landings_sound z y ha hb := ⟨_, .head _, fun d e f v => ⟨fun u h => beq_iff_eq.2 <| related (a := d) (b := e) (c := f) <| by
    simpa only [unit ha, unit hb, Fin.one_mul, ← bit_xor] using h, fun _ => rfl⟩⟩
  meet_sound _ _ _ := rfl
  line_sound {m n _ _ z u v} hm hn he hf h := beq_iff_eq.2 <| eq_of_bits fun i => by
    have h := h i
    rw [unit he, unit hf, show m = 1 by have := hm.1; omega, show n = 1 by have := hn.1; omega] at h
    rw [bit_xor]; revert h; generalize bit z i = a, bit u i = b, bit v i = c; revert a b c; decide

instance : Model (Fin 2) := ⟨none, fun a _ => a⟩

end Additions.Bits
