import Checker.Lower.Geometry
import Checker.Transposition
/-! Upper bounds: a certificate's circuits compute its stages. -/

namespace Additions
variable {R : Type} [CommRing R] [DecidableEq R]

/-- A circuit as a certificate writes it. An operand is a coefficient and a slot. -/
structure Program (R : Type) where
  gates : List ((R × Nat) × (R × Nat))
  outputs : List (R × Nat)

def read (slots : Array (Row R)) (operand : R × Nat) : Row R :=
  if operand.1 = 0 then [] else if operand.1 = 1 then slots.getD operand.2 [] else scaled operand.1 (slots.getD operand.2 [])

/-- For each slot, the last one that reads it. A short program gets none, which spares the kernel. -/
def Program.lastUses (program : Program R) (n : Nat) : Array Nat :=
  let size := n + program.gates.length
  if size < 1000 then #[] else
    let read := (program.gates.zipIdx n).foldl (init := Array.replicate size 0)
      fun uses ((left, right), slot) => (uses.setIfInBounds left.2 slot).setIfInBounds right.2 slot
    program.outputs.foldl (fun uses output => uses.setIfInBounds output.2 size) read

/-- Runs one gate, and empties the slots that it is the last to read. -/
def runGate (n : Nat) (uses : Array Nat) (slots : Array (Row R)) (gate : (R × Nat) × (R × Nat)) : Array (Row R) :=
  let spend (slot : Nat) (slots : Array (Row R)) :=
    if uses[slot]?.any (· + 1 == slots.size) then slots.setIfInBounds slot [] else slots
  spend gate.1.2 (spend gate.2.2 (slots.push (plus (2 * n) (read slots gate.1) (read slots gate.2))))

theorem mem_runGate {n uses gate row} {slots : Array (Row R)} (h : row ∈ runGate n uses slots gate) :
    row = [] ∨ row ∈ slots.push (plus (2 * n) (read slots gate.1) (read slots gate.2)) := by
  have spent {c : Prop} [Decidable c] {rows : Array (Row R)} {slot}
      (h : row ∈ if c then rows.setIfInBounds slot [] else rows) : row = [] ∨ row ∈ rows := by
    split at h
    · exact (Array.mem_or_eq_of_mem_setIfInBounds h).symm
    · exact .inr h
  exact (spent h).elim .inl spent

/-- The map that the program computes from n inputs. -/
def Program.run (program : Program R) (n : Nat) : Map R :=
  let inputs := ((List.range n).map fun j => [(j, 1)]).toArray
  ⟨n, program.outputs.map (read (program.gates.foldl (runGate n (program.lastUses n)) inputs))⟩

variable [Geometry R]

@[inline] def isFree (operand : R × Nat) : Bool := operand.1 == 0 || Geometry.isUnit operand.1

/-- Whether every coefficient is one that costs nothing. -/
def Program.isLegal (program : Program R) : Bool :=
  program.gates.all (fun gate => isFree gate.1 && isFree gate.2) && program.outputs.all isFree

theorem wire_read {slots : Array (Row R)} {values operand} (h : ∀ row ∈ slots, Wire values (Row.form row))
    (free : isFree operand) : Wire values (Row.form (read slots operand)) := by
  have slot : Wire values (Row.form (slots.getD operand.2 [])) := by
    cases e : slots[operand.2]? <;> simp only [Array.getD_eq_getD_getElem?, e]
    · exact .inl rfl
    · exact h _ (Array.mem_of_getElem? e)
  unfold read; repeat' split
  · exact .inl rfl
  · exact slot
  · exact slot.scale (c := operand.1) (Geometry.isUnit_sound (by simp_all [isFree])) fun j => by simp only [form_eq_dot, dot_scaled]

theorem Program.run_sound {program : Program R} (legal : program.isLegal) (n) :
    (program.run n).Computable program.gates.length := by
  obtain ⟨gates, outputs⟩ := program
  simp only [isLegal, Bool.and_eq_true, List.all_eq_true] at legal
  obtain ⟨legal, free⟩ := legal
  have replay {g values} (uses) (slots : Array (Row R)) (C : Circuit n g values) (h : ∀ row ∈ slots, Wire values (Row.form row)) :
      ∃ values, Circuit n (g + gates.length) values ∧
        ∀ row ∈ gates.foldl (runGate n uses) slots, Wire values (Row.form row) := by
    induction gates generalizing g values slots with
    | nil => exact ⟨values, C, h⟩
    | cons gate gates ih =>
      obtain ⟨⟨left, right⟩, legal⟩ := List.forall_mem_cons.1 legal
      rw [List.length_cons, ← Nat.add_assoc, Nat.add_right_comm]
      refine ih legal _ (C.gate (wire_read h left) (wire_read h right)) fun row m => ?_
      rcases mem_runGate m with rfl | m
      · exact .inl rfl
      rcases Array.mem_push.1 m with m | rfl
      · exact (h row m).tail
      · exact (Wire.of_mem (.head _)).scale isUnit_one fun j => by simp only [form_eq_dot, dot_plus, one_mul]
  obtain ⟨values, C, wires⟩ := replay (lastUses ⟨gates, outputs⟩ n) ((List.range n).map fun j => [(j, 1)]).toArray .inputs (by
    simp only [List.mem_toArray, List.forall_mem_map, List.mem_range]
    exact fun j h => (Circuit.inputs.wire_input h).scale isUnit_one fun i => by simp [Row.form, input_comm i, add_zero])
  refine ⟨values, by simpa [run] using C, fun r hr => ?_⟩
  have hr : r < outputs.length := by simpa [run] using hr
  exact ⟨_, wire_read wires (free _ (List.getElem_mem hr)), by simp [run, Map.matrix, hr]⟩

/-- With a free basis: the circuit that changes it, and the inverse of its matrix. -/
structure Conversion (R : Type) where
  program : Program R
  inverse : Map R

def Stage.factor : Stage R → Map R
  | .map F | .transposed F => F

/-- The matrix of a circuit of this stage, laid out as the stage's map is. -/
def Stage.matrixOf (stage : Stage R) (program : Program R) (rows : Nat) : Map R :=
  match stage with
  | .map F => program.run F.inputs
  | .transposed _ => (program.run rows).transpose

def Map.times (K T : Map R) : Map R :=
  let rows := T.rows.toArray
  ⟨T.inputs, K.rows.map (combination rows)⟩

def Map.same (F G : Map R) : Bool :=
  F.rows.length == G.rows.length && (F.rows.zip G.rows).all fun (u, v) => sameForm G.inputs u v

omit [Geometry R] in
theorem Map.same_sound {F G : Map R} (h : F.same G) : F.matrix = G.matrix := by
  simp only [same, Bool.and_eq_true, beq_iff_eq, List.all_eq_true] at h
  ext r j; simp only [matrix, form_eq_dot]
  by_cases hr : r < G.rows.length
  · simpa [h.1, hr] using sameForm_sound (h.2 _ (List.getElem_mem (n := r) (by simp [h.1, hr]))) (input j)
  · simp [h.1, hr]

omit [Geometry R] [DecidableEq R] in
theorem Map.matrix_times {K : Map R} (fits : K.Fits) (T : Map R) (r j) :
    (K.times T).matrix r j = sum K.inputs fun k => K.matrix r k * T.matrix k j := by
  have : (K.times T).rows.getD r [] = combination T.rows.toArray (K.rows.getD r []) := by
    cases e : K.rows[r]? <;> simp [times, e, combination]
  rw [matrix, this, form_eq_dot, dot_combination, dot_eq_inner _ (fits.row r), inner_comm]
  simp [inner, matrix, form_eq_dot]

/-- Whether the circuits compute the stage. -/
def Stage.isComputed (stage : Stage R) (basis : Basis) (program : Program R) (conversion : Option (Conversion R)) : Bool :=
  let F := stage.factor
  let K := stage.matrixOf program F.rows.length
  program.isLegal && K.inputs == F.inputs && K.rows.length == F.rows.length &&
  match basis, conversion with
  | .fixed, none => K.same F
  | .free, some ⟨converter, S⟩ =>
    let T := stage.matrixOf converter F.inputs
    (converter.isLegal && S.inputs == F.inputs && S.rows.length == F.inputs) && K.fits && T.fits && T.inputs == F.inputs &&
    (T.times S).same ⟨F.inputs, (List.range F.inputs).map fun j => [(j, 1)]⟩ && (K.times T).same F
  | _, _ => false

theorem Stage.isComputed_sound {stage : Stage R} {basis program conversion} (h : stage.isComputed basis program conversion) :
    stage.Takes basis program.gates.length := by
  simp only [isComputed, Bool.and_eq_true, beq_iff_eq] at h
  obtain ⟨⟨⟨legal, inputs⟩, rows⟩, h⟩ := h
  have core : IsCore basis stage.factor (stage.matrixOf program stage.factor.rows.length).matrix := by
    split at h
    · exact Map.same_sound h
    next converter S =>
      simp only [Bool.and_eq_true, beq_iff_eq] at h
      obtain ⟨⟨⟨⟨⟨-, fitsK⟩, fitsT⟩, square⟩, inverse⟩, product⟩ := h
      refine ⟨(stage.matrixOf converter stage.factor.inputs).matrix, S.matrix, fun i hi j _ => ?_, fun r _ j _ => ?_⟩
      · have := Map.matrix_times (Map.fits_sound fitsT) S i j
        rw [square, Map.same_sound inverse] at this
        rw [← this]; simp [Map.matrix, hi, Row.form, input_comm i, one_mul, add_zero]
      · rw [← Map.same_sound product, Map.matrix_times (Map.fits_sound fitsK), inputs]
    · contradiction
  cases stage with
  | map F => exact ⟨_, core, (show _ = F.rows.length from rows) ▸ Program.run_sound legal F.inputs⟩
  | transposed F =>
    have inputs : (program.run F.rows.length).rows.length = F.inputs := inputs
    have replayed := Program.run_sound legal F.rows.length
    rw [Map.Computable, inputs] at replayed
    exact ⟨_, core, replayed.congr
      fun j _ r hr => (Map.matrix_transpose (program.run F.rows.length) hr j).symm⟩

end Additions
