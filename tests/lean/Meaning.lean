/-! The specification means what it says. The test puts it, with `Checker/Algebra.lean`, before this text. -/

open Additions

variable {R : Type} [CommRing R]

/-- No bound is true for want of a circuit: it never passes the upper bound. -/
example {basis stages lower upper} (h : CostBetween (R := R) basis stages lower upper) : lower ≤ upper :=
  h.2 _ h.1

/-- The cost is one number. -/
example {basis stages a b} (ha : CostIs (R := R) basis stages a) (hb : CostIs basis stages b) : a = b :=
  Nat.le_antisymm (ha.2 _ hb.1) (hb.2 _ ha.1)

/-- A certificate must cover a stage. -/
example {basis subject lower upper} : ¬Claim.Holds (R := R) ⟨basis, subject, [], lower, upper⟩ := by
  cases subject <;> simp [Claim.Holds, Subject.stages]

/-- A row past the inputs, a missing product or an empty shape is refused. -/
example : ¬Subject.Holds (.lone (⟨1, [[(1, 1)]]⟩ : Map Int)) := by simp [Subject.Holds, Map.Fits]
example : ¬Bilinear (⟨1, [[], []]⟩ : Map Int) ⟨1, [[], []]⟩ ⟨1, [[]]⟩ := by simp [Bilinear]
example (U V W : Map R) : ¬Multiplies 0 3 3 U V W := by simp [Multiplies]

/-- The identities are not true of nothing. -/
example : ¬Multiplies 1 1 1 (⟨1, []⟩ : Map Int) ⟨1, []⟩ ⟨1, []⟩ := by simp [Multiplies, sum]

/-- Doubling is not free over Z, and is over Q. Zero is never a free multiple. -/
example : ¬IsUnit (2 : Int) := fun ⟨_, _⟩ => by omega
example : IsUnit (2 : Rat) := ⟨1 / 2, by decide +kernel⟩
example : ¬IsUnit (0 : Fin 2) := by unfold IsUnit; decide

/-- A free basis is not any basis: the core of x is not zero, and that of 2x over Z is not x. -/
example : ¬IsCore .free (⟨1, [[(0, 1)]]⟩ : Map Int) fun _ _ => 0 := by
  simp [IsCore, sum, Map.matrix, Row.form, input]
example : ¬IsCore .free (⟨1, [[(0, 2)]]⟩ : Map Int) fun _ _ => 1 := fun ⟨T, S, inverse, product⟩ => by
  have a := inverse 0 Nat.one_pos 0 Nat.one_pos
  have b := product 0 Nat.one_pos 0 Nat.one_pos
  simp [sum, Map.matrix, Row.form, input] at a b
  rw [b] at a; omega

/-- Without a gate, no circuit adds. -/
example : ¬Computable 1 2 (fun _ _ => (1 : Int)) 0 := fun ⟨_, C, rows⟩ => by
  cases C
  obtain ⟨_, rfl | ⟨c, -, u, m, rfl⟩, same⟩ := rows 0 Nat.one_pos
  · simpa using same 0 (by omega)
  obtain ⟨j, -, rfl⟩ := List.mem_map.1 m
  have := same 0 (by omega); have := same 1 (by omega)
  grind [input]

/-- The circuit of one gate does add. -/
example : Computable 1 2 (fun _ _ => (1 : Int)) 1 :=
  ⟨_, .gate .inputs (Circuit.inputs.wire_input (j := 0) (by omega)) (Circuit.inputs.wire_input (j := 1) (by omega)),
    fun _ _ => ⟨_, .of_mem (.head _), fun _ _ => by grind [input]⟩⟩

/-! ## Orbits -/

/-- An orbit's bound never passes its upper bound either. -/
example {n m p lower upper} {U V W : Map R} (h : OrbitBetween n m p U V W lower upper) : lower ≤ upper :=
  have ⟨_, ⟨_, _, _, orbit, _, cost⟩, needs, _⟩ := h
  needs _ _ _ _ orbit cost

/-- Z and GF(2) can be read mod 2. Q cannot, so it has no such claim. -/
example : IsMod2 fun x : Int => if x % 2 = 0 then 0 else 1 := ⟨rfl, fun a b => by
  dsimp only; rw [Int.add_emod, Int.mul_emod]
  rcases Int.emod_two_eq a with h | h <;> rcases Int.emod_two_eq b with k | k <;> rw [h, k] <;> decide⟩
example : IsMod2 fun x : Fin 2 => x := by unfold IsMod2; decide
example (φ : Rat → Fin 2) : ¬IsMod2 φ := fun ⟨one, laws⟩ => by
  have halves := (laws (1 / 2) (1 / 2)).1
  rw [show (1 / 2 + 1 / 2 : Rat) = 1 by decide +kernel, one] at halves; omega

/-- Doubling is no change of basis over Z. -/
example (P') : ¬Dual 1 (fun _ _ => (2 : Int)) P' := fun h => by
  have := (h 0 Nat.one_pos 0 Nat.one_pos).1
  simp [sum, input] at this; omega

/-- The schoolbook scheme for 1×2×1 has a₀(b₀ − b₁) + (a₀ + a₁)b₁ in its orbit, here with the products swapped. -/
example : InOrbit (R := Int) 1 2 1
    ⟨2, [[(0, 1)], [(1, 1)]]⟩ ⟨2, [[(0, 1)], [(1, 1)]]⟩ ⟨1, [[(0, 1)], [(0, 1)]]⟩
    ⟨2, [[(0, 1), (1, 1)], [(0, 1)]]⟩ ⟨2, [[(1, 1)], [(0, 1), (1, -1)]]⟩ ⟨1, [[(0, 1)], [(0, 1)]]⟩ :=
  ⟨[1, 0], input, input, Map.matrix ⟨2, [[(0, 1), (1, 1)], [(1, 1)]]⟩, Map.matrix ⟨2, [[(0, 1)], [(0, -1), (1, 1)]]⟩,
    input, input, .swap .., by unfold Dual; decide, by unfold Dual; decide, by unfold Dual; decide,
    by unfold Moves; decide, by unfold Moves; decide, by unfold Moves; decide⟩

/-- No product is lost in an orbit. -/
example {n m p} {U V W U' V' W' : Map R} (h : InOrbit n m p U V W U' V' W') : W'.rows.length = U.rows.length := by
  obtain ⟨_, _, _, _, _, _, _, all, -, -, -, -, -, moves⟩ := h
  rw [moves.2.1, all.length_eq, List.length_range]

/-- The maps move together: ab is not in the orbit of −ab, though it is mod 2. -/
example : ¬InOrbit (R := Int) 1 1 1 ⟨1, [[(0, -1)]]⟩ ⟨1, [[(0, 1)]]⟩ ⟨1, [[(0, 1)]]⟩
    ⟨1, [[(0, 1)]]⟩ ⟨1, [[(0, 1)]]⟩ ⟨1, [[(0, 1)]]⟩ := by
  rintro ⟨order, P, P', Q, Q', S, S', all, p, q, s, u, v, w⟩
  obtain rfl : order = [0] := List.perm_singleton.1 all
  simp [Dual, Moves, sum, input, Map.matrix, Row.form] at p q s u v w
  grind
example : InOrbit 1 1 1 (Map.mod ⟨1, [[(0, -1)]]⟩ fun x : Int => if x % 2 = 0 then 0 else 1) ⟨1, [[(0, 1)]]⟩ ⟨1, [[(0, 1)]]⟩
    ⟨1, [[(0, 1)]]⟩ ⟨1, [[(0, 1)]]⟩ ⟨1, [[(0, 1)]]⟩ :=
  ⟨[0], input, input, input, input, input, input, .refl _, by unfold Dual Moves; decide⟩
