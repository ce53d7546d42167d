import Checker.Rows
/-! A circuit, read in another ring, computes its map there with the same gates. -/

namespace Additions
variable {R K : Type} [CommRing R] [CommRing K]

structure Homomorphism (R K : Type) [CommRing R] [CommRing K] where
  apply : R → K
  zero : apply 0 = 0
  one : apply 1 = 1
  add (a b) : apply (a + b) = apply a + apply b
  mul (a b) : apply (a * b) = apply a * apply b

namespace Homomorphism
variable (φ : Homomorphism R K)

def map (F : Map R) : Map K := ⟨F.inputs, F.rows.map (·.map fun (j, c) => (j, φ.apply c))⟩

def stage : Stage R → Stage K
  | .map F => .map (φ.map F)
  | .transposed F => .transposed (φ.map F)

theorem apply_input (i j) : φ.apply (input i j) = input i j := by
  unfold input; split; exact φ.one; exact φ.zero

theorem apply_sum (n) (f : Nat → R) : φ.apply (sum n f) = sum n fun j => φ.apply (f j) := by
  induction n <;> simp only [sum, φ.zero, φ.add, *]

theorem matrix_map (F : Map R) : (φ.map F).matrix = fun r j => φ.apply (F.matrix r j) := by
  ext r j
  simp only [Map.matrix, map, form_eq_dot, List.getD_eq_getElem?_getD, List.getElem?_map]
  obtain _ | row := F.rows[r]?
  · exact φ.zero.symm
  induction row <;> simp_all [dot, φ.zero, φ.add, φ.mul, apply_input]

theorem computable {m n g} {M : Matrix R} (h : Computable m n M g) : Computable m n (fun r j => φ.apply (M r j)) g := by
  let read (v : Form R) : Form K := fun j => φ.apply (v j)
  have wire {values v} : Wire values v → Wire (values.map read) (read v) := by
    rintro (rfl | ⟨c, ⟨d, inverse⟩, u, m, rfl⟩)
    · exact .zero fun _ => φ.zero
    · exact (Wire.of_mem (List.mem_map_of_mem m)).scale ⟨φ.apply d, by rw [← φ.mul, inverse, φ.one]⟩ fun _ => φ.mul ..
  obtain ⟨values, C, rows⟩ := h
  refine ⟨values.map read, ?_, fun r hr => have ⟨v, w, same⟩ := rows r hr; ⟨_, wire w, fun j hj => congrArg _ (same j hj)⟩⟩
  clear rows
  induction C with
  | inputs => simpa only [List.map_map, Function.comp_def, read, apply_input] using Circuit.inputs
  | gate _ hx hy ih => simpa only [List.map, read, φ.add] using ih.gate (wire hx) (wire hy)

theorem isCore {basis F M} (h : IsCore basis F M) : IsCore basis (φ.map F) fun r j => φ.apply (M r j) := by
  cases basis
  · exact (show M = _ from h) ▸ (φ.matrix_map F).symm
  obtain ⟨T, S, inverse, product⟩ := h
  refine ⟨fun i j => φ.apply (T i j), fun i j => φ.apply (S i j), fun i hi j hj => ?_, fun r hr j hj => ?_⟩
    <;> simp only [← φ.mul, ← apply_sum, matrix_map]
  · exact (congrArg _ (inverse i hi j hj)).trans (φ.apply_input i j)
  · exact congrArg _ (product r (by simpa [map] using hr) j hj)

theorem takes {basis g} {s : Stage R} (h : s.Takes basis g) : (φ.stage s).Takes basis g := by
  cases s <;> obtain ⟨M, core, h⟩ := h <;> exact ⟨_, φ.isCore core, by simpa [map] using φ.computable h⟩

end Homomorphism
end Additions
