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
