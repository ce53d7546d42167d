import Checker.Lower.Start
import Checker.Transposition
/-! A core of a map of rank k needs only k of its inputs, so the others count for nothing. -/

namespace Additions
variable {R : Type} [CommRing R]

/-- k forms take all their values, up to a factor, with only k inputs. -/
theorem few_inputs [Domain R] (n k) (forms : List (Form R)) (length : forms.length = k) :
    ∃ kept : Nat → Bool, (List.range n).countP kept ≤ k ∧ ∀ point, ∃ c σ, c ≠ 0 ∧ (∀ j, ¬kept j → σ j = 0) ∧
      ∀ v ∈ forms, inner n σ v = c * inner n point v := by
  induction k generalizing forms with
  | zero => exact ⟨fun _ => false, by simp, fun _ => ⟨1, fun _ => 0, Domain.one_ne_zero, by simp_all⟩⟩
  | succ k ih =>
    obtain _ | ⟨u, forms⟩ := forms
    · contradiction
    by_cases h : ∃ p < n, u p ≠ 0
    · obtain ⟨p, hp, pivot⟩ := h
      obtain ⟨kept, few, all⟩ := ih (forms.map fun v j => u p * v j + -v p * u j) (by simpa using length)
      refine ⟨fun j => j == p || kept j, ?_, fun point => ?_⟩
      · have split (l : List Nat) : l.countP (fun j => j == p || kept j) ≤ l.count p + l.countP kept := by
          clear all few ih; induction l <;> grind
        have := split (List.range n); have := List.nodup_iff_count.1 (List.nodup_range (n := n)) p; omega
      obtain ⟨c, σ, hc, zero, same⟩ := all point
      have moved (t) (v : Form R) : inner n (fun j => u p * σ j + t * input p j) v = u p * inner n σ v + t * v p := by
        rw [inner_comm, inner_linear v _ _ σ (input p) fun _ _ => rfl, inner_input v hp, inner_comm]
      refine ⟨u p * c, fun j => u p * σ j + (c * inner n point u - inner n σ u) * input p j, mul_ne_zero pivot hc,
        fun j h => ?_, List.forall_mem_cons.2 ⟨by rw [moved]; clear moved same zero all ih; grind only, fun v m => ?_⟩⟩
      · simp only [Bool.or_eq_true, beq_iff_eq, not_or] at h
        simp only [zero j h.2, input, if_neg h.1, mul_zero, add_zero]
      · have e := same _ (List.mem_map_of_mem m)
        rw [inner_linear σ _ _ v u fun _ _ => rfl, inner_linear point _ _ v u fun _ _ => rfl] at e
        rw [moved]; clear moved same zero all ih; grind only
    · obtain ⟨kept, few, all⟩ := ih forms (by simpa using length)
      have zero (σ) : inner n σ u = 0 := inner_zero σ fun j hj => Classical.byContradiction fun ne => h ⟨j, hj, ne⟩
      exact ⟨kept, by omega, fun point => have ⟨c, σ, hc, off, same⟩ := all point
        ⟨c, σ, hc, off, List.forall_mem_cons.2 ⟨by rw [zero, zero, mul_zero], same⟩⟩⟩

/-- Shows that a map's rank is at most the number of rows in `basis`. -/
structure Span where
  basis : List Nat
  /-- For each row, a multiple of it as a combination of those rows. -/
  combinations : List (Int × Row Int)

variable [DecidableEq R]

/-- At least the rank of the map. -/
def Map.width (F : Map R) : Option Span → Nat
  | none => F.inputs
  | some ⟨basis, combinations⟩ =>
    let rows := F.rows.toArray
    if F.rows.length ≤ combinations.length && (F.rows.zip combinations).all fun (row, c, terms) =>
      ofInt c != (0 : R) && terms.all (basis.contains ·.1) &&
      sameForm F.inputs (scaled (ofInt c) row) (combination rows (Row.ofInts terms))
    then basis.length else F.inputs

variable [Domain R] {F : Map R}

theorem Map.width_sound (F : Map R) (span) (S : Matrix R) :
    ∃ kept : Nat → Bool, (List.range F.inputs).countP kept ≤ F.width span ∧ ∀ point, ∃ c σ, c ≠ 0 ∧ (∀ j, ¬kept j → σ j = 0) ∧
      ∀ row ∈ F.rows, inner F.inputs σ (fun j => dot (S j) row) = c * inner F.inputs point fun j => dot (S j) row := by
  unfold width; split <;> try dsimp only; split
  case h_2.isTrue basis combinations h =>
    simp only [Bool.and_eq_true, decide_eq_true_eq, List.all_eq_true, bne_iff_ne, List.contains_iff_mem] at h
    obtain ⟨kept, few, all⟩ := few_inputs F.inputs _ (basis.map fun r j => dot (S j) (F.rows.toArray.getD r [])) (List.length_map _)
    refine ⟨kept, few, fun point => ?_⟩
    obtain ⟨c, σ, hc, zero, same⟩ := all point
    refine ⟨c, σ, hc, zero, fun row m => ?_⟩
    obtain ⟨⟨_, d, terms⟩, paired, rfl⟩ := List.mem_map.1 ((List.map_fst_zip h.1).symm ▸ m)
    obtain ⟨⟨hd, within⟩, e⟩ := h.2 _ paired
    have swap (τ : Nat → R) (row) := (dot_inner F.inputs τ (fun i j => S j i) row).symm
    simp only [List.forall_mem_map, swap] at same ⊢
    have e (f) := sameForm_sound e f
    simp only [dot_scaled, dot_combination] at e
    refine sub_eq_zero_iff.1 (cancel hd ?_)
    have e₁ := e fun i => inner F.inputs σ (S · i); have e₂ := e fun i => inner F.inputs point (S · i)
    rw [dot_linear c 0 (fun r => dot (fun i => inner F.inputs point (S · i)) (F.rows.toArray.getD r [])) (fun _ => 0)
      (row := Row.ofInts terms) (List.forall_mem_map.2 fun t m => by rw [mul_zero, add_zero]; exact same _ (within t m)), ← e₂] at e₁
    clear e e₂ swap same within zero all h; grind only
  all_goals exact ⟨fun _ => true, by simp, fun point => ⟨1, point, Domain.one_ne_zero, by simp, fun _ _ => (one_mul _).symm⟩⟩

/-- A core is the map with its inputs changed by the inverse, and a few of them reach every point. -/
theorem IsCore.kept {K} (core : IsCore .free F K) (fits : F.Fits) (span) :
    ∃ S : Matrix R, ∃ kept : Nat → Bool, (List.range F.inputs).countP kept ≤ F.width span ∧
      (∀ r < F.rows.length, ∀ j < F.inputs, K r j = dot (S j) (F.rows.getD r [])) ∧
      Reaches F.inputs F.rows S kept := by
  obtain ⟨T, S, inverse, product⟩ := core
  have through (r) (hr : r < F.rows.length) (point) :
      dot point (F.rows.getD r []) = inner F.inputs (K r) fun k => inner F.inputs point (T k) := by
    rw [dot_eq_inner point (fits.row r), inner_swap]
    exact inner_congr fun j hj => (product r hr j hj).symm
  have core (r) (hr : r < F.rows.length) (j) (hj : j < F.inputs) : K r j = dot (S · j) (F.rows.getD r []) := by
    rw [through r hr, ← inner_input (K r) hj]
    exact inner_congr fun k hk => by rw [inner_comm, input_comm]; exact (inverse k hk j hj).symm
  obtain ⟨kept, few, all⟩ := F.width_sound span fun j i => S i j
  refine ⟨fun j i => S i j, kept, few, core, fun point => ?_⟩
  obtain ⟨c, σ, hc, zero, same⟩ := all fun k => inner F.inputs point (T k)
  refine ⟨c, σ, hc, zero, fun row m => (same row m).trans (congrArg _ ?_)⟩
  obtain ⟨r, hr, rfl⟩ := List.getElem_of_mem m
  rw [List.getElem_eq_getD [], through r hr, inner_comm]
  exact sum_congr fun j hj => by rw [core r hr j hj]

theorem Stage.Takes.realised {g} (h : Stage.Takes .free (.map F) g) (fits : F.Fits) (span) :
    ∃ S, Realised F.inputs F.rows S (F.width span) g := by
  obtain ⟨K, core, values, C, wires⟩ := h
  obtain ⟨S, kept, few, same, points⟩ := core.kept fits span
  refine ⟨S, values, kept, C, few, fun row m => ?_, points⟩
  obtain ⟨r, hr, rfl⟩ := List.getElem_of_mem m
  exact (wires r hr).imp fun v => And.imp_right fun e j hj _ => by rw [e j hj, same r hr j hj, List.getElem_eq_getD []]

/-- W's offset with a free basis: only the kept outputs of the stage are transposed. -/
theorem Stage.Takes.realised_transposed {g} (h : Stage.Takes .free (.transposed F) g) (fits : F.Fits) (span) :
    ∃ S g', Realised F.inputs F.rows S (F.width span) g' ∧ g' + F.nonzeroRows ≤ F.width span + g := by
  obtain ⟨K, core, computable⟩ := h
  obtain ⟨S, kept, few, same, points⟩ := core.kept fits span
  obtain ⟨g', ⟨values, C, wires⟩, small⟩ := computable.transpose kept (fun r => nonzero F.inputs (F.rows.getD r [])) fun r hr used => by
    obtain ⟨i, -, ne⟩ := nonzero_iff.1 used
    obtain ⟨c, σ, hc, zero, value⟩ := points (input i)
    refine Classical.byContradiction fun no => mul_ne_zero hc ne ?_
    rw [form_eq_dot, ← value _ (by simp [hr])]
    refine sum_zero fun j hj => ?_
    by_cases k : kept j
    · show σ j * dot _ _ = 0
      rw [← same r hr j hj, Decidable.byContradiction fun ne : K r j ≠ 0 => no ⟨j, hj, k, ne⟩, mul_zero]
    · rw [zero j k, zero_mul]
  refine ⟨S, g', ⟨values, kept, C, few, fun row m => ?_, points⟩, by rw [F.nonzeroRows_eq]; omega⟩
  obtain ⟨r, hr, rfl⟩ := List.getElem_of_mem m
  exact (wires r hr).imp fun v => And.imp_right fun e j hj k => by
    rw [e j hj, List.getElem_eq_getD []]; exact (if_pos k).trans (same r hr j hj)

end Additions
