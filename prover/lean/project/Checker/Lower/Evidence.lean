import Checker.Lower.Count
import Checker.Lower.Prime
/-! Evidence bounds the gates of any circuit for some rows. Each piece and auxiliary takes an input or a gate. -/

namespace Additions
open Geometry
variable {R : Type} [CommRing R] [DecidableEq R] [Geometry R]

inductive Argument
  /-- Step k proves fact k + 1. Fact 0 is that of the branch, or gains nothing. -/
  | quotients (steps : List Step) (branch : Option Branch)
  | prime (residues : Residues)
  | count (gain : Nat)

structure Evidence where
  /-- The numbers of the rows that are pieces. -/
  targets : List Nat
  /-- Points that tell all pieces apart. -/
  points : Array Int
  argument : Argument

/-- With a fixed basis the inputs are pieces, and the only sources. With a free one, any piece is a source. -/
def Map.pieces (F : Map R) (basis : Basis) (targets : List Nat) : Pieces R :=
  let rows := F.rows.toArray
  let inputs := if basis = .fixed then (List.range F.inputs).map fun j => [(j, 1)] else []
  ⟨F.inputs, ([] :: (inputs ++ targets.map (rows.getD · []))).toArray,
    if basis = .fixed then F.inputs else targets.length + 1⟩

def Pieces.areApart (P : Pieces R) (points : Array Int) : Bool :=
  let view := P.view points
  (List.range P.count).all (fun p => p == 0 || !isDead view.dead p) && (view.partners view.zero).all fun (p, q) => p == q

/-- The gates that a circuit with `width` inputs needs for the pieces. It is 0 if the evidence fails. -/
def Evidence.gates (e : Evidence) (P : Pieces R) (width : Nat) : Nat :=
  if P.areApart e.points then
    match e.argument with
    | .quotients steps branch => P.count + P.gain [0] ((branch.map (·.check P)).getD .nothing) steps - 1 - width
    | .prime residues => residues.gates P
    | .count gain => if P.outnumber e.points (gain - 1) then P.count + gain - 1 - width else 0
  else 0

omit [DecidableEq R] in
theorem Pieces.areApart_sound {P : Pieces R} {points} (h : P.areApart points) :
    (∀ p < P.count, p ∈ (P.view points).live) ∧ P.Apart := by
  simp only [areApart, Bool.and_eq_true, List.all_eq_true, List.mem_range, beq_iff_eq] at h
  have live (p) (hp : p < P.count) : p ∈ (P.view points).live := view_live.2 ⟨hp, fun d => by simpa [d] using h.1 p hp⟩
  refine And.intro live fun p hp q less c unit same => Nat.ne_of_lt less <| h.2 (q, p) <|
    View.mem_partners (live q (by omega)) (live p hp) (Nat.le_of_lt less) ⟨isUnit_one, unit.neg, isUnit_one, fun i => ?_⟩
  obtain ⟨point, value⟩ := view_value P points i
  rw [value, value, same, view_zero, mul_zero, zero_add, one_mul, neg_mul, neg_add_cancel]

theorem Evidence.gates_sound (e : Evidence) {P : Pieces R} {S width g} (h : Realised P.inputs P.forms.toList S width g)
    (first : P.forms[0]? = some [])
    (sources : P.count ≤ P.sources ∨ ∀ j < P.inputs, ∃ p < P.count, p ≤ P.sources ∧ ∀ i, P.value (S i) p = input j i) :
    e.gates P width ≤ g := by
  unfold gates; split
  case isFalse => exact Nat.zero_le _
  next apart =>
  obtain ⟨live, apart⟩ := Pieces.areApart_sound apart
  obtain ⟨W, V, small⟩ := h.wiring first apart sources
  split
  next steps branch _ =>
    have := Pieces.gain_sound (P := P) (W := W) (zero := [0]) (first := (branch.map (·.check P)).getD .nothing) (by simpa using V)
      (by cases branch; exact Fact.nothing_holds P; exact Branch.check_sound _ P) steps
    omega
  next residues _ => exact residues.gates_sound h first apart
  next gain _ =>
    split
    next many => have := Pieces.outnumber_sound many V first apart live; omega
    next => exact Nat.zero_le _

theorem Evidence.free_sound (e : Evidence) {F : Map R} {S width g} (h : Realised F.inputs F.rows S width g) :
    e.gates (F.pieces .free e.targets) width ≤ g := by
  refine e.gates_sound (h.mono fun row m => ?_) (by simp [Map.pieces]) (.inl (by simp [Map.pieces, Pieces.count]))
  simp only [Map.pieces, reduceCtorEq, if_false, List.nil_append, List.mem_cons, List.mem_map] at m
  rcases m with rfl | ⟨r, -, rfl⟩
  · exact .inl rfl
  · by_cases hr : r < F.rows.length <;> simp [hr]

theorem Evidence.fixed_sound (e : Evidence) {F : Map R} {g} (fits : F.Fits)
    (h : Computable F.rows.length F.inputs F.matrix g) : e.gates (F.pieces .fixed e.targets) F.inputs ≤ g := by
  obtain ⟨values, C, wires⟩ := h
  have each (row) (m : row ∈ (F.pieces .fixed e.targets).forms.toList) :
      (∀ t ∈ row, t.1 < F.inputs) ∧ ∃ v, Wire values v ∧ ∀ j < F.inputs, v j = Row.form row j := by
    simp only [Map.pieces, if_true, List.mem_cons, List.mem_append, List.mem_map, List.mem_range] at m
    rcases m with rfl | ⟨j, hj, rfl⟩ | ⟨r, -, rfl⟩
    · exact ⟨by simp, _, .inl rfl, fun _ _ => rfl⟩
    · exact ⟨by simpa, _, C.wire_input hj, fun i _ => by simp [Row.form, input_comm i, one_mul, add_zero]⟩
    · rw [show F.rows.toArray.getD r [] = F.rows.getD r [] by simp]
      refine ⟨fits.row r, ?_⟩
      by_cases hr : r < F.rows.length
      · exact wires r hr
      · exact ⟨_, .inl rfl, by simp [hr, Row.form]⟩
  refine e.gates_sound (S := input) ⟨values, fun _ => true, C, by simp [Map.pieces], fun row m => ?_, fun point => ?_⟩
    (by simp [Map.pieces]) (.inr fun j (hj : j < F.inputs) => ⟨j + 1, by simp [Map.pieces, Pieces.count]; omega, hj, fun i => ?_⟩)
  · simpa [form_eq_dot, Map.pieces] using (each row m).2
  · refine ⟨1, point, Domain.one_ne_zero, by simp, fun row m => ?_⟩
    simp only [one_mul, ← form_eq_dot]; exact (dot_eq_inner point (each row m).1).symm
  · simp [Pieces.value, Map.pieces, List.getElem?_append_left, hj, dot, input_comm i, one_mul, add_zero]

end Additions
