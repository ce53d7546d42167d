import Checker.Lower.Evidence
import Checker.Lower.FreeBasis
import Checker.Rings.Bits
/-! From evidence about one matrix to a lower bound for a stage. -/

namespace Additions
variable {R : Type} [CommRing R] [DecidableEq R]

/-- All that the checker is told about one map. None of it is trusted. -/
structure Hint where
  /-- The rest is about the map mod 2. -/
  modulo2 : Bool
  /-- With a fixed basis: the evidence is about the transpose of the rows that are marked. -/
  transposed : Option (List Bool)
  /-- With a free basis: the rank is below the number of inputs. -/
  span : Option Span
  evidence : Evidence

def Map.only (F : Map R) (marks : List Bool) : Map R :=
  ⟨F.inputs, F.rows.zipWith (fun row marked => if marked then row else []) marks⟩

omit [DecidableEq R] in
theorem Map.Computable.only {F : Map R} {g} (h : F.Computable g) (marks) : (F.only marks).Computable g := by
  obtain ⟨values, C, rows⟩ := h
  refine ⟨values, C, fun r hr => ?_⟩
  have ⟨hr, hm⟩ : r < F.rows.length ∧ r < marks.length := by simpa [Map.only, Nat.lt_min] using hr
  by_cases marked : marks[r]
  · simpa [Map.only, Map.matrix, List.getElem?_zipWith, hr, hm, marked] using rows r hr
  · exact ⟨_, .inl rfl, by simp [Map.only, Map.matrix, List.getElem?_zipWith, hr, hm, marked, Row.form]⟩

/-- The bound, in the ring that the evidence is about. With a fixed basis W goes through its map. -/
def Hint.boundInRing [Geometry R] (hint : Hint) (basis : Basis) (stage : Stage R) : Nat :=
  let gates (F : Map R) (width : Nat) := hint.evidence.gates (F.pieces basis hint.evidence.targets) width
  match basis, stage, hint.transposed with
  | .fixed, .map F, none => if F.fits then gates F F.inputs else 0
  | .fixed, .map F, some marks =>
    let M := F.only marks
    let turned := M.transpose
    gates turned turned.inputs + turned.nonzeroRows - M.nonzeroRows
  | .fixed, .transposed _, _ => 0
  | .free, .map F, _ => if F.fits then gates F (F.width hint.span) else 0
  | .free, .transposed F, _ =>
    let width := F.width hint.span
    if F.fits then gates F width + F.nonzeroRows - width else 0

theorem Hint.boundInRing_sound [Geometry R] (hint : Hint) {basis g} {stage : Stage R} (h : stage.Takes basis g) :
    hint.boundInRing basis stage ≤ g := by
  unfold boundInRing; dsimp only; repeat' split
  any_goals exact Nat.zero_le _
  next fits => obtain ⟨_, rfl, h⟩ := h; exact hint.evidence.fixed_sound (Map.fits_sound fits) h
  next marks _ =>
    obtain ⟨_, rfl, h⟩ := h
    obtain ⟨g', h, _⟩ := (Map.Computable.only h marks).toTranspose
    have := hint.evidence.fixed_sound (Map.fits_transpose _) h; omega
  next fits => have ⟨_, h⟩ := h.realised (Map.fits_sound fits) hint.span; exact hint.evidence.free_sound h
  next fits =>
    have ⟨_, _, h, _⟩ := h.realised_transposed (Map.fits_sound fits) hint.span
    have := hint.evidence.free_sound h; omega

def Hint.bound [Model R] (hint : Hint) (basis : Basis) (stage : Stage R) : Nat :=
  match hint.modulo2, Model.toBits (R := R) with
  | true, some φ => hint.boundInRing basis (φ.stage stage)
  | _, _ => hint.boundInRing basis stage

theorem Hint.bound_sound [Model R] (hint : Hint) {basis g} {stage : Stage R} (h : stage.Takes basis g) :
    hint.bound basis stage ≤ g := by
  unfold bound; split
  next φ _ _ => exact hint.boundInRing_sound (φ.takes h)
  next => exact hint.boundInRing_sound h

end Additions
