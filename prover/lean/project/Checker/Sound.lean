import Checker.Brent
import Checker.Lower.Bound
import Checker.Scaling
/-! The checker, and the theorem: a claim that it accepts holds. -/

namespace Additions

deriving instance DecidableEq for Map, Stage

variable {R : Type} [CommRing R] [DecidableEq R] [Model R]

/-- What backs one factor: the certificate's circuits, and a hint for its lower bound. -/
structure Witness (R : Type) where
  program : Program R
  conversion : Option (Conversion R)
  hint : Hint

def Factor.checkUpper (f : Factor R) (basis : Basis) (w : Witness R) : Bool :=
  w.program.gates.length == f.stageUpper && f.stage.isComputed basis w.program w.conversion

/-- With a fixed basis, W's figures for the map and for the stage differ by the offset. -/
def Factor.checkLower (f : Factor R) (basis : Basis) (hint : Hint) : Bool :=
  match f.stage, basis with
  | .map F, _ => f.lower == f.stageLower && f.upper == f.stageUpper && f.lower ≤ hint.bound basis (.map F)
  | .transposed W, .free => f.stageLower ≤ hint.bound .free (.transposed W)
  | .transposed W, .fixed =>
    let (rows, columns) := (W.nonzeroRows, W.transpose.nonzeroRows)
    f.stageLower + columns == f.lower + rows && f.stageUpper + columns == f.upper + rows &&
    f.lower ≤ hint.bound .fixed (.map W)

/-- Circuits for the exact rows, if each product's multiples multiply to 1. -/
def unscaled (factors : List (Factor R)) (witnesses : List (Witness R)) : List (Witness R) :=
  let pairs := (factors.zip witnesses).map fun (f, w) => (f.stage, w, f.stage.scales w.program w.conversion)
  match pairs.map (·.2.2) with
  | [u, v, w] =>
    if (u.zip (v.zip w)).all fun (x, y, z) => x * y * z == 1
    then pairs.map fun (stage, w, scales) => { w with program := stage.rescaled w.program scales } else []
  | _ => []

def Claim.checkTotals (claim : Claim R) : Bool :=
  let stages := claim.factors.map (·.stage)
  (stages == claim.subject.stages || claim.subject.stages.any (stages == [·])) &&
  claim.lower == (claim.factors.map (·.stageLower)).sum && claim.upper == (claim.factors.map (·.stageUpper)).sum

/-- The checker. `scaled` says that the circuits compute the rows up to multiples. -/
def check (claim : Claim R) (scaled : Bool) (witnesses : List (Witness R)) : Bool :=
  let witnesses := if scaled then unscaled claim.factors witnesses else witnesses
  claim.checkTotals && claim.subject.check && claim.factors.length ≤ witnesses.length &&
  (claim.factors.zip witnesses).all fun (f, w) => f.checkUpper claim.basis w && f.checkLower claim.basis w.hint

omit [DecidableEq R] [Model R] in
theorem costBetween_single {basis lower upper} {stage : Stage R} :
    CostBetween basis [stage] lower upper ↔ stage.Takes basis upper ∧ ∀ g, stage.Takes basis g → lower ≤ g := by
  simp [CostBetween, Take]

theorem Factor.check_sound {f : Factor R} {basis w} (upper : f.checkUpper basis w) (lower : f.checkLower basis w.hint) :
    f.Holds basis := by
  simp only [checkUpper, Bool.and_eq_true, beq_iff_eq] at upper
  have takes := upper.1 ▸ Stage.isComputed_sound upper.2
  obtain ⟨stage, stageLower, stageUpper, _, _⟩ := f
  cases stage with
  | map F =>
    simp only [checkLower, Bool.and_eq_true, beq_iff_eq, decide_eq_true_eq] at lower
    exact ⟨costBetween_single.2 ⟨takes, fun g h => by have := w.hint.bound_sound h; dsimp only at *; omega⟩, lower.1⟩
  | transposed W =>
    cases basis <;> simp only [checkLower, Bool.and_eq_true, beq_iff_eq, decide_eq_true_eq] at lower
    case free => exact ⟨costBetween_single.2 ⟨takes, fun g h => Nat.le_trans lower (w.hint.bound_sound h)⟩, nofun⟩
    have back {g} : Stage.Takes .fixed (.transposed W) g → _ :=
      fun ⟨_, e, h⟩ => (Map.computable_transpose.2 ((show _ = W.matrix from e) ▸ h)).ofTranspose
    refine ⟨costBetween_single.2 ⟨takes, fun g h => ?_⟩,
      fun _ => costBetween_single.2 ⟨?_, fun g h => Nat.le_trans lower.2 (w.hint.bound_sound h)⟩⟩
    · obtain ⟨g', h, _⟩ := back h
      have := w.hint.bound_sound (basis := .fixed) (stage := .map W) ⟨_, rfl, h⟩
      dsimp only; omega
    · obtain ⟨g', h, fewer⟩ := back takes
      exact ⟨_, rfl, h.mono (by dsimp only at fewer ⊢; omega)⟩

omit [DecidableEq R] [Model R] in
theorem costBetween_sum {basis} {factors : List (Factor R)} (h : ∀ f ∈ factors, f.Holds basis) :
    CostBetween basis (factors.map (·.stage)) (factors.map (·.stageLower)).sum (factors.map (·.stageUpper)).sum := by
  induction factors with
  | nil => exact ⟨rfl, fun _ _ => Nat.zero_le _⟩
  | cons f factors ih =>
    obtain ⟨first, others⟩ := List.forall_mem_cons.1 h
    obtain ⟨takes, needs⟩ := costBetween_single.1 first.1
    exact ⟨⟨_, _, rfl, takes, (ih others).1⟩, fun g ⟨a, b, e, ha, hb⟩ => e ▸ Nat.add_le_add (needs a ha) ((ih others).2 b hb)⟩

/-- **Soundness.** Whatever the witnesses are, a claim that the checker accepts holds. -/
theorem check_sound {claim : Claim R} {scaled witnesses} (h : check claim scaled witnesses = true) : claim.Holds := by
  simp only [check, Claim.checkTotals, Bool.and_eq_true, Bool.or_eq_true, beq_iff_eq, decide_eq_true_eq, List.all_eq_true,
    List.any_eq_true] at h
  obtain ⟨⟨⟨⟨⟨stages, lower⟩, upper⟩, subject⟩, enough⟩, each⟩ := h
  have factors (f) (m : f ∈ claim.factors) : f.Holds claim.basis := by
    obtain ⟨pair, paired, rfl⟩ := List.mem_map.1 ((List.map_fst_zip enough).symm ▸ m)
    exact Factor.check_sound (each _ paired).1 (each _ paired).2
  exact ⟨Subject.check_sound subject, stages, factors, lower ▸ upper ▸ costBetween_sum factors⟩

/-- info: 'Additions.check_sound' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms check_sound

end Additions
