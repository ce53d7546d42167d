import Checker.Algebra
/-! Arithmetic on sparse rows. Nothing here needs a row to be sorted, or free of repeats. -/

namespace Additions
variable {R : Type} [CommRing R]

/-- The value of a row at a point. -/
@[specialize] def dot (point : Nat → R) : Row R → R
  | [] => 0
  | (j, c) :: row => c * point j + dot point row

theorem form_eq_dot (row : Row R) (j) : Row.form row j = dot (input j) row := by
  induction row with
  | nil => rfl
  | cons t row ih => exact congrArg (_ + ·) ih

theorem dot_congr {f g : Nat → R} {row : Row R} (h : ∀ t ∈ row, f t.1 = g t.1) : dot f row = dot g row := by
  induction row with
  | nil => rfl
  | cons t row ih => rw [dot, dot, ih fun t m => h t (.tail _ m), h t (.head _)]

theorem dot_linear (a b : R) (f g : Nat → R) {h : Nat → R} {row : Row R}
    (e : ∀ t ∈ row, h t.1 = a * f t.1 + b * g t.1) : dot h row = a * dot f row + b * dot g row := by
  rw [dot_congr (g := fun j => a * f j + b * g j) e]; clear e
  induction row <;> simp only [dot] <;> grind only

theorem dot_zero {f : Nat → R} {row : Row R} (h : ∀ t ∈ row, f t.1 = 0) : dot f row = 0 := by
  rw [dot_linear 0 0 f f (by grind only)]; grind only

theorem dot_append (f : Nat → R) (u v : Row R) : dot f (u ++ v) = dot f u + dot f v := by
  induction u <;> simp only [dot, List.nil_append, List.cons_append] <;> grind only

theorem dot_inner (n) (point : Nat → R) (M : Matrix R) (row : Row R) :
    dot (fun i => inner n point (M i)) row = inner n point fun j => dot (M · j) row := by
  induction row with
  | nil => exact (inner_zero _ fun _ _ => rfl).symm
  | cons t row ih =>
    rw [inner_linear point t.2 1 (M t.1) (fun j => dot (M · j) row) (by simp only [dot]; grind only), dot, ih]
    grind only

theorem dot_eq_inner {n} (point : Nat → R) {row : Row R} (fits : ∀ t ∈ row, t.1 < n) :
    dot point row = inner n point (Row.form row) := by
  rw [dot_congr (g := fun i => inner n point (input i)) fun t m => (inner_input point (fits t m)).symm, dot_inner]
  exact inner_congr fun j _ => by simp only [form_eq_dot, input_comm _ j]

theorem mem_of_form_ne_zero {row : Row R} {j} (h : Row.form row j ≠ 0) : ∃ t ∈ row, t.1 = j :=
  Classical.byContradiction fun no => h <| by
    rw [form_eq_dot]; exact dot_zero fun t m => if_neg fun e => no ⟨t, m, e⟩

omit [CommRing R] in
theorem Map.Fits.row {F : Map R} (fits : F.Fits) (r) : ∀ t ∈ F.rows.getD r [], t.1 < F.inputs := by
  cases e : F.rows[r]? <;> simp only [List.getD, e]
  · simp
  · exact fits _ (List.mem_of_getElem? e)

@[specialize] def scaled (c : R) (row : Row R) : Row R := row.map fun (j, x) => (j, c * x)

theorem dot_scaled (f : Nat → R) (c : R) (row : Row R) : dot f (scaled c row) = c * dot f row := by
  induction row <;> simp only [scaled, List.map, dot] at * <;> grind only

/-- The rows, each times its coefficient, one after the other. -/
@[specialize] def combination (rows : Array (Row R)) : Row R → Row R
  | [] => []
  | (r, c) :: others => scaled c (rows.getD r []) ++ combination rows others

theorem dot_combination (f : Nat → R) (rows : Array (Row R)) (coefficients : Row R) :
    dot f (combination rows coefficients) = dot (fun r => dot f (rows.getD r [])) coefficients := by
  induction coefficients with
  | nil => rfl
  | cons t others ih => rw [combination, dot_append, dot_scaled, ih, dot]

/-- Hints hold integers, whatever the ring. -/
@[inline] def ofInt (x : Int) : R := Lean.Grind.Ring.intCast.intCast x

@[specialize] def Row.ofInts (row : Row Int) : Row R := row.map fun (j, x) => (j, ofInt x)

@[specialize] def dense (n : Nat) (row : Row R) : Array R :=
  row.foldr (fun (j, c) sums => sums.modify j (c + ·)) (Array.replicate n 0)

theorem dense_at {n j} (row : Row R) (h : j < n) : (dense n row)[j]? = some (Row.form row j) := by
  induction row with
  | nil => simp [dense, h, Row.form]
  | cons t row ih =>
    rw [show dense n (t :: row) = (dense n row).modify t.1 (t.2 + ·) from rfl, Array.getElem?_modify, ih]
    simp only [form_eq_dot, dot, input, Option.map]; grind only

/-- The n columns of these rows, whose first has the number k. -/
def columns (n : Nat) : Nat → List (Row R) → Array (Row R)
  | _, [] => Array.replicate n []
  | k, row :: rows => row.foldr (fun (j, c) found => found.modify j ((k, c) :: ·)) (columns n (k + 1) rows)

omit [CommRing R] in
theorem size_columns (n k) (rows : List (Row R)) : (columns n k rows).size = n := by
  induction rows generalizing k with
  | nil => simp [columns]
  | cons row rows ih => induction row <;> simp_all [columns]

theorem columns_at {n j} (h : j < n) (k) (rows : List (Row R)) :
    ∃ column, (columns n k rows)[j]? = some column ∧ (∀ t ∈ column, t.1 < k + rows.length) ∧
      ∀ r, dot (input r) column = if r < k then 0 else dot (input j) (rows.getD (r - k) []) := by
  induction rows generalizing k with
  | nil => exact ⟨[], by simp [columns, h], by simp, by simp [dot]⟩
  | cons row rows ih =>
    induction row with
    | nil =>
      obtain ⟨column, e, fits, value⟩ := ih (k + 1)
      exact ⟨column, e, by grind, fun r => by rw [value]; grind [dot]⟩
    | cons t row ih =>
      obtain ⟨column, e, fits, value⟩ := ih
      rw [show columns n k ((t :: row) :: rows) = (columns n k (row :: rows)).modify t.1 ((k, t.2) :: ·) from rfl,
        Array.getElem?_modify, e]
      split
      · exact ⟨_, rfl, by grind, fun r => by rw [dot, value]; grind [dot, input]⟩
      · exact ⟨_, rfl, fits, fun r => by rw [value]; grind [dot, input]⟩

def Map.transpose (F : Map R) : Map R := ⟨F.rows.length, (columns F.inputs 0 F.rows).toList⟩

omit [CommRing R] in
theorem Map.length_transpose (F : Map R) : F.transpose.rows.length = F.inputs := size_columns _ _ _

theorem Map.matrix_transpose (F : Map R) {j} (h : j < F.inputs) (r) : F.transpose.matrix j r = F.matrix r j := by
  obtain ⟨column, e, -, value⟩ := columns_at h 0 F.rows
  simpa [Map.matrix, Map.transpose, form_eq_dot, e] using value r

theorem Map.fits_transpose (F : Map R) : F.transpose.Fits := fun row m => by
  obtain ⟨j, h, rfl⟩ := List.getElem_of_mem m
  obtain ⟨column, e, fits, -⟩ := columns_at (F.length_transpose ▸ h) 0 F.rows
  obtain ⟨_, rfl⟩ := Array.getElem?_eq_some_iff.1 e
  simpa [Map.transpose] using fits

def Map.fits (F : Map R) : Bool := F.rows.all (·.all (·.1 < F.inputs))

omit [CommRing R] in
theorem Map.fits_sound {F : Map R} (h : F.fits) : F.Fits := by
  simpa only [Map.fits, Map.Fits, List.all_eq_true, decide_eq_true_eq] using h

variable [DecidableEq R]

/-- The sum of two rows. If they are sorted and `fuel` is enough, it is sorted and has no zero. -/
@[specialize] def plus : (fuel : Nat) → Row R → Row R → Row R
  | fuel + 1, s :: u, t :: v =>
    if s.1 < t.1 then s :: plus fuel u (t :: v)
    else if t.1 < s.1 then t :: plus fuel (s :: u) v
    else if s.2 + t.2 = 0 then plus fuel u v else (s.1, s.2 + t.2) :: plus fuel u v
  | _, u, v => u ++ v

theorem dot_plus (f : Nat → R) (fuel u v) : dot f (plus fuel u v) = dot f u + dot f v := by
  fun_induction plus fuel u v <;> simp only [dot, dot_append, *] <;> grind only

/-- Whether the terms cancel. They must be those of a form with n inputs. -/
@[specialize] def vanishes (n : Nat) (row : Row R) : Bool :=
  row.isEmpty || row.all (·.1 < n) && let sums := dense n row; row.all fun t => sums[t.1]? == some 0

theorem vanishes_sound {n} {row : Row R} (h : vanishes n row) (point : Nat → R) : dot point row = 0 := by
  simp only [vanishes, Bool.or_eq_true, Bool.and_eq_true, List.all_eq_true, decide_eq_true_eq,
    beq_iff_eq, List.isEmpty_iff] at h
  rcases h with rfl | ⟨fits, zero⟩
  · rfl
  rw [dot_eq_inner point fits]
  refine inner_zero _ fun j hj => Decidable.byContradiction fun ne => ?_
  obtain ⟨t, m, rfl⟩ := mem_of_form_ne_zero ne
  exact ne (Option.some.inj ((dense_at row hj).symm.trans (zero t m)))

/-- Whether two rows with n inputs are the same form. -/
@[specialize] def sameForm (n : Nat) (u v : Row R) : Bool := u == v || vanishes n (scaled (-1) v ++ u)

theorem sameForm_sound {n} {u v : Row R} (h : sameForm n u v) (point : Nat → R) : dot point u = dot point v := by
  rcases Bool.or_eq_true _ _ ▸ h with h | h
  · rw [eq_of_beq h]
  · have := vanishes_sound h point; rw [dot_append, dot_scaled] at this; grind only

/-- Whether a row has a coefficient other than zero among the first n. -/
@[specialize] def nonzero (n : Nat) (row : Row R) : Bool := row.any fun t => t.1 < n && Row.form row t.1 != 0

theorem nonzero_iff {n} {row : Row R} : nonzero n row ↔ ∃ j < n, Row.form row j ≠ 0 := by
  simp only [nonzero, List.any_eq_true, Bool.and_eq_true, decide_eq_true_eq, bne_iff_ne]
  refine ⟨fun ⟨t, _, h⟩ => ⟨t.1, h⟩, fun ⟨j, h⟩ => ?_⟩
  obtain ⟨t, m, rfl⟩ := mem_of_form_ne_zero h.2
  exact ⟨t, m, h⟩

end Additions
