import Checker.Model
/-! Z. A value is one integer. Most tests need only its size, which fits a machine word. -/

namespace Additions.Integers

structure Value where
  signed : Int
  size : Nat
  size_eq : size = signed.natAbs

@[inline] def Value.of (x : Int) : Value := ⟨x, x.natAbs, rfl⟩

/-- Whether a ± b ± c = 0. -/
@[inline] def closes (a b c : Nat) : Bool := a + b == c || a + c == b || b + c == a

/-- ±y modulo z. -/
@[inline] def residue (z y : Nat) : Nat := if z = 0 then y else min (y % z) ((z - y % z) % z)

def landing (x : Nat) : Landing Value := ⟨fun u v => closes x u.size v.size, fun v => closes x x v.size⟩

theorem unit {c : Int} : IsUnit c → c = 1 ∨ c = -1 := fun ⟨d, h⟩ => by
  have := Nat.eq_one_of_mul_eq_one_right (Int.natAbs_mul c d ▸ congrArg Int.natAbs h); omega

theorem closes_of {a b c z y u : Int} (h : Related a b c (fun _ => z) (fun _ => y) fun _ => u) :
    closes z.natAbs y.natAbs u.natAbs := by
  obtain ⟨ha, hb, hc, h⟩ := h
  have size {a} (x : Int) (h : IsUnit a) : x.natAbs = (a * x).natAbs := by rcases unit h with rfl | rfl <;> omega
  have h : a * z + b * y + c * u = 0 := h 0
  rw [size z ha, size y hb, size u hc]; simp only [closes, Bool.or_eq_true, beq_iff_eq]; omega

theorem residue_eq {z y u} (h : closes z y u) : residue z y = residue z u := by
  simp only [closes, Bool.or_eq_true, beq_iff_eq] at h
  unfold residue; split
  · omega
  rcases h with (rfl | rfl) | rfl
  · simp
  · simp
  · obtain rfl | hy := Nat.eq_zero_or_pos y
    · simp
    obtain rfl | hu := Nat.eq_zero_or_pos u
    · simp
    simp [Nat.mod_eq_of_lt (show y < y + u by omega), Nat.mod_eq_of_lt (show u < y + u by omega), Nat.min_comm]

theorem multiplier {m : Int} (h : IsMultiplier m) : ∃ c, IsUnit c ∧ (m = c ∨ m = c * 2) := by
  obtain ⟨ne, h | ⟨a, b, ha, hb, rfl⟩⟩ := h
  · exact ⟨m, h, .inl rfl⟩
  · exact ⟨a, ha, by have := unit ha; have := unit hb; omega⟩

instance geometry : Geometry Int where
  one_ne_zero := by decide
  eq_zero := Int.mul_eq_zero.1
  Value := Value
  atPoint v _ := v.signed
  evaluate points row := .of (dot (points.getD · 0) row)
  isUnit c := c.natAbs == 1
  units := some [1, -1]
  isModulus m := 2 ≤ m.natAbs
  isZero v := v.size == 0
  key z y := residue z.size y.size
  tie z y u := closes z.size y.size u.size
  breaks z y u p q r := [1, -1].any fun b => [1, -1].any fun c =>
    p + b * q + c * r != 0 && z.signed + b * y.signed + c * u.signed == 0
  landings z y := [z.size + y.size, z.size - y.size + (y.size - z.size)].map landing
  meet _ _ _ _ _ _ := true
  line z u v := closes z.size u.size v.size || closes (2 * z.size) u.size v.size || closes z.size (2 * u.size) (2 * v.size)
  evaluate_sound points := ⟨fun _ j => points.getD j 0, fun _ _ => rfl⟩
  isUnit_sound {c} h := ⟨c, by rw [← Int.natAbs_mul_self, eq_of_beq h]; rfl⟩
  units_complete e h := by simpa [← Option.some.inj e] using unit h
  isModulus_sound {m} h := by
    have large : 2 ≤ m.natAbs := of_decide_eq_true h
    refine ⟨by omega, fun P divisible y => ?_⟩
    induction size : y.natAbs using Nat.strongRecOn generalizing y with
    | _ n ih =>
      intro hy
      obtain ⟨t, ht, rfl⟩ := divisible y hy
      have := Nat.mul_le_mul_right t.natAbs large; rw [Int.natAbs_mul] at size
      rw [show t = 0 from Decidable.byContradiction fun ne => ne (ih _ (by omega) t rfl ht), Int.mul_zero]
  isZero_iff {v} := by simp [v.size_eq]
  key_sound h := by simpa only [Value.size_eq] using residue_eq (closes_of h)
  tie_sound h := by simpa only [Value.size_eq] using closes_of h
  breaks_sound {a b c z y u p q r} := fun ⟨ha, hb, hc, h⟩ ne => by
    have h : a * z.signed + b * y.signed + c * u.signed = 0 := h 0
    have sign {x} (hx : IsUnit x) : a * x ∈ [1, -1] := by simpa using unit (ha.mul hx)
    simp only [List.any_eq_true, Bool.and_eq_true, bne_iff_ne, beq_iff_eq]
    refine ⟨_, sign hb, _, sign hc, ?_⟩
    clear sign; rcases unit ha with rfl | rfl <;> grind only
  landings_sound {a b} z y ha hb := by
    refine ⟨landing (a * z.signed + b * y.signed).natAbs, List.mem_map_of_mem ?_, fun _ _ _ v => ⟨fun u h => ?once, fun h => ?twice⟩⟩
    case once | twice => simpa only [landing, Value.size_eq] using closes_of h
    simp only [List.mem_cons, List.not_mem_nil, or_false, Value.size_eq]
    rcases unit ha with rfl | rfl <;> rcases unit hb with rfl | rfl <;> omega
  meet_sound _ _ _ := rfl
  line_sound {m n e f z u v} hm hn he hf h := by
    have h := h 0
    obtain ⟨a, ha, hm⟩ := multiplier hm; obtain ⟨b, hb, hn⟩ := multiplier hn
    have closed (x y w) (h : a * x + -(b * e) * y + -(b * f) * w = 0) := closes_of ⟨ha, (hb.mul he).neg, (hb.mul hf).neg, fun _ => h⟩
    have double (x : Int) : 2 * x.natAbs = (2 * x).natAbs := by omega
    simp only [Bool.or_eq_true, Value.size_eq, double]
    rcases hm with hm | hm <;> rcases hn with hn | hn
    · exact .inl (.inl (closed _ _ _ (by clear closed; grind only)))
    · exact .inr (closed _ _ _ (by clear closed; grind only))
    · exact .inl (.inr (closed _ _ _ (by clear closed; grind only)))
    · exact .inl (.inl (closed _ _ _ (Int.eq_of_mul_eq_mul_left (a := 2) (by decide) (by clear closed; grind only))))

def mod2 : Homomorphism Int (Fin 2) :=
  ⟨fun x => if x % 2 = 0 then 0 else 1, rfl, rfl,
    fun a b => by rw [Int.add_emod]; rcases Int.emod_two_eq a with h | h <;> rcases Int.emod_two_eq b with k | k <;> rw [h, k] <;> rfl,
    fun a b => by rw [Int.mul_emod]; rcases Int.emod_two_eq a with h | h <;> rcases Int.emod_two_eq b with k | k <;> rw [h, k] <;> rfl⟩

instance : Model Int := ⟨some mod2, Int.tdiv⟩

end Additions.Integers
