import Checker.Rows
/-! The Brent identities. -/

namespace Additions
variable {R : Type} [CommRing R] [DecidableEq R]

def isBilinear (U V W : Map R) : Bool :=
  U.fits && V.fits && W.fits && V.rows.length == U.rows.length && W.rows.length == U.rows.length

/-- The terms of `column`, each times its entry of `weights`, without those that this makes zero. -/
def weighted (weights : Array R) (column : Row R) : Row R :=
  column.filterMap fun (r, c) => if weights.getD r 0 = 0 then none else some (r, weights.getD r 0 * c)

/-- For each entry of A and each of B, the products that hold both must add up to the right entry of C. -/
def multiplies (n m p : Nat) (U V W : Map R) : Bool :=
  let left := U.transpose.rows.toArray
  let right := V.transpose.rows.toArray
  let outputs := W.rows.toArray
  isBilinear U V W && 0 < n && 0 < m && 0 < p && U.inputs == n * m && V.inputs == m * p && W.inputs == n * p &&
  (List.range n).all fun i => (List.range m).all fun k =>
    let weights := dense U.rows.length (left.getD (i * m + k) [])
    (List.range m).all fun k' => (List.range p).all fun j =>
      sameForm W.inputs (combination outputs (weighted weights (right.getD (k' * p + j) [])))
        (if k = k' then [(i * p + j, 1)] else [])

def Subject.check : Subject R → Bool
  | .lone F => F.fits
  | .bilinear U V W => isBilinear U V W
  | .product n m p U V W => multiplies n m p U V W

omit [CommRing R] [DecidableEq R] in
theorem isBilinear_sound {U V W : Map R} (h : isBilinear U V W) : Bilinear U V W := by
  simp only [isBilinear, Bool.and_eq_true, beq_iff_eq] at h
  obtain ⟨⟨⟨⟨u, v⟩, w⟩, rows⟩, more⟩ := h
  exact ⟨Map.fits_sound u, Map.fits_sound v, Map.fits_sound w, rows, more⟩

theorem dot_weighted (f : Nat → R) (weights column) :
    dot f (weighted weights column) = dot (fun r => weights.getD r 0 * f r) column := by
  induction column with
  | nil => rfl
  | cons t column ih =>
    rw [weighted] at ih ⊢; rw [List.filterMap_cons, dot, ← ih]
    by_cases h : weights.getD t.1 0 = 0 <;> simp only [h, if_true, if_false, dot] <;> clear ih <;> grind only

theorem index_lt {i n k m : Nat} (hi : i < n) (hk : k < m) : i * m + k < n * m :=
  Nat.lt_of_lt_of_le (Nat.succ_mul i m ▸ Nat.add_lt_add_left hk _) (Nat.mul_le_mul_right m hi)

theorem index_eq {i i' j j' p : Nat} (hj : j < p) (hj' : j' < p) : i * p + j = i' * p + j' ↔ i = i' ∧ j = j' := by
  refine ⟨fun h => ?_, fun ⟨a, b⟩ => a ▸ b ▸ rfl⟩
  rcases Nat.lt_trichotomy i i' with less | rfl | less
  · have := index_lt less hj; omega
  · omega
  · have := index_lt less hj'; omega

theorem multiplies_sound {n m p} {U V W : Map R} (h : multiplies n m p U V W) : Multiplies n m p U V W := by
  simp only [multiplies, Bool.and_eq_true, beq_iff_eq, decide_eq_true_eq, List.all_eq_true, List.mem_range] at h
  obtain ⟨⟨⟨⟨⟨⟨⟨bilinear, hn⟩, hm⟩, hp⟩, hu⟩, hv⟩, hw⟩, identities⟩ := h
  have bilinear := isBilinear_sound bilinear
  refine ⟨bilinear, hn, hm, hp, hu, hv, hw, fun i hi k hk k' hk' j hj i' _ j' hj' => ?_⟩
  have e := sameForm_sound (identities i hi k hk k' hk' j hj) (input (i' * p + j'))
  have listed (rows : List (Row R)) (r) : rows.toArray.getD r [] = rows.getD r [] := by simp
  simp only [dot_combination, dot_weighted, listed] at e
  rw [dot_eq_inner (n := U.rows.length) _ (bilinear.2.2.2.1 ▸ V.fits_transpose.row _)] at e
  refine (sum_congr fun r hr => ?_).trans (e.trans ?_)
  · rw [← U.matrix_transpose (hu ▸ index_lt hi hk), ← V.matrix_transpose (hv ▸ index_lt hk' hj)]
    simp only [Array.getD_eq_getD_getElem?, dense_at _ hr, Option.getD_some, Map.matrix, ← form_eq_dot]
    rw [mul_assoc, mul_assoc, Lean.Grind.CommSemiring.mul_comm (Row.form (V.transpose.rows.getD _ _) r)]
  · by_cases same : k = k' <;> simp [same, dot, input, index_eq hj hj', one_mul, add_zero]

theorem Subject.check_sound {subject : Subject R} (h : subject.check) : subject.Holds := by
  cases subject
  · exact Map.fits_sound h
  · exact isBilinear_sound h
  · exact multiplies_sound h

end Additions
