import Checker.Lower.FreeBasis
import Checker.Lower.Geometry
/-!
The rule of a prime, for a free basis over Z. The pieces that are inputs stay independent modulo any
number. So there are no more of them than the rank there, and each other piece takes a gate.
-/

namespace Additions
open Geometry
variable {R : Type} [CommRing R]

/-- Shows that the pieces have at most the rank of `basis` modulo `modulus`. -/
structure Residues where
  modulus : Int
  basis : List (Row Int)
  /-- Each piece is a combination of the basis, plus the modulus times a form. -/
  parts : Array (Row Int × Row Int)

/-- The gates that the pieces need. It is 0 if the hint fails. -/
def Residues.gates [DecidableEq R] [Geometry R] (r : Residues) (P : Pieces R) : Nat :=
  let basis : Array (Row R) := (r.basis.map Row.ofInts).toArray
  if isModulus (ofInt r.modulus : R) && (List.range P.count).all fun p =>
    let (terms, rest) := r.parts.getD p ([], [])
    sameForm P.inputs (P.forms.getD p []) (combination basis (Row.ofInts terms) ++ scaled (ofInt r.modulus) (Row.ofInts rest))
  then P.count - 1 - r.basis.length else 0

/-- If k forms are zero together only at zero, they have at most k inputs. -/
theorem few_independent [Domain R] (n) (chosen : Nat → Bool) (forms : List (Form R))
    (h : ∀ σ : Nat → R, (∀ j, ¬chosen j → σ j = 0) → (∀ v ∈ forms, inner n σ v = 0) → ∀ j < n, σ j = 0) :
    (List.range n).countP chosen ≤ forms.length := by
  obtain ⟨kept, few, all⟩ := few_inputs n _ (forms.map fun v j => if chosen j then v j else 0) (List.length_map _)
  refine Nat.le_trans (List.countP_mono_left fun j m hj => Decidable.byContradiction fun out => ?_) few
  obtain ⟨c, σ, hc, zero, same⟩ := all (input j)
  have := h (fun i => if chosen i then σ i - c * input j i else 0) (fun _ h => if_neg h) (fun v m => by
    have e := same _ (List.mem_map_of_mem m)
    simp only [inner] at e ⊢
    rw [sum_linear 1 (-c) (fun i => σ i * if chosen i then v i else 0) (fun i => input j i * if chosen i then v i else 0)
      (by clear e same all h zero; grind only), e]
    clear e same all h zero; grind only) j (List.mem_range.1 m)
  simp only [hj, if_true, zero j out, input] at this
  exact hc (by clear same all h zero; grind only)

theorem Residues.gates_sound [DecidableEq R] [Geometry R] (r : Residues) {P : Pieces R} {S width g}
    (h : Realised P.inputs P.forms.toList S width g) (first : P.forms[0]? = some []) (apart : P.Apart) : r.gates P ≤ g := by
  classical
  simp only [gates]; split
  case isFalse => exact Nat.zero_le _
  next checks =>
  simp only [Bool.and_eq_true, List.all_eq_true, List.mem_range] at checks
  obtain ⟨nonzero, descent⟩ := isModulus_sound checks.1
  obtain ⟨values, kept, C, -, wires, points⟩ := h
  let Is (p) (u : Form R) := p < P.count ∧ ∃ c, IsUnit c ∧ ∀ j, j < P.inputs ∧ kept j → u j = c * P.value (S j) p
  obtain ⟨chosen, isChosen⟩ : ∃ chosen : Nat → Bool, ∀ j, chosen j ↔ j < P.inputs ∧ kept j ∧ ∃ p, Is p (input j) :=
    ⟨fun _ => decide _, fun _ => decide_eq_true_iff⟩
  -- The inputs that are pieces are few.
  let forms : List (Form R) := r.basis.map fun row j => dot (S j) (Row.ofInts row)
  let Kills (σ : Nat → R) := (∀ j, ¬chosen j → σ j = 0) ∧ ∀ v ∈ forms, inner P.inputs σ v = 0
  have divisible {σ} (kills : Kills σ) (j) : ∃ t, σ j = ofInt r.modulus * t := by
    by_cases h : ¬chosen j
    · exact ⟨0, by rw [kills.1 j h, mul_zero]⟩
    obtain ⟨hj, -, p, hp, c, -, is⟩ := (isChosen j).1 (Decidable.not_not.1 h)
    have swap (row) := dot_inner P.inputs σ (fun i j => S j i) row
    have e := sameForm_sound (checks.2 p hp) fun i => inner P.inputs σ (S · i)
    rw [dot_append, dot_combination, dot_scaled, dot_zero (row := Row.ofInts (r.parts.getD p ([], [])).1) fun t _ => by
      rw [swap]
      by_cases h : t.1 < r.basis.length
      · simpa [h] using kills.2 _ (List.mem_map_of_mem (List.getElem_mem h))
      · exact inner_zero _ fun _ _ => by simp [h, dot], zero_add, swap] at e
    rw [← inner_input σ hj, inner_on (kept := chosen) kills.1 fun i h => is i ⟨h.1, ((isChosen i).1 h.2).2.1⟩,
      inner_linear σ c 0 (fun i => P.value (S i) p) σ fun _ _ => by rw [zero_mul, add_zero], zero_mul, add_zero]
    exact ⟨c * _, (congrArg _ e).trans (Lean.Grind.CommSemiring.mul_left_comm ..)⟩
  have few := few_independent P.inputs chosen forms fun σ zero kills j _ => by
    refine descent (fun y => ∃ σ, Kills σ ∧ σ j = y) (fun y ⟨σ, kills, e⟩ => ?_) _ ⟨σ, ⟨zero, kills⟩, rfl⟩
    obtain ⟨τ, part⟩ := Classical.skolem.1 (divisible kills)
    refine ⟨τ j, ⟨τ, ⟨fun i h => cancel nonzero (part i ▸ kills.1 i h), fun v m => cancel nonzero ?_⟩, rfl⟩, e ▸ part j⟩
    rw [← kills.2 v m, inner_comm _ σ, inner_comm, inner_linear v (ofInt r.modulus) 0 τ τ (w := σ)
      fun i _ => by rw [zero_mul, add_zero, part], zero_mul, add_zero]
  -- Each piece but the first has one of those inputs, or a gate, to itself.
  obtain ⟨slots, length, slot⟩ := C.slots chosen
  have shared {p q u} (less : q < p) : Is p u → ¬Is q u := fun ⟨hp, a, ha, left⟩ ⟨_, b, hb, right⟩ =>
    have ⟨d, hd, inverse⟩ := ha.inverse
    points.apart apart hp less (hd.mul hb) fun j h => by
      rw [mul_assoc, ← right j h, left j h, ← mul_assoc, Lean.Grind.CommSemiring.mul_comm d, inverse, one_mul]
  have := pigeonhole (List.range' 1 (P.count - 1)) slots Is List.nodup_range'
    (fun p _ q _ u hp hq => by have := @shared p q u; have := @shared q p u; clear few divisible slot wires checks isChosen descent shared; grind only)
    fun p m => by
      have ⟨positive, hp⟩ : 0 < p ∧ p < P.count := by have := List.mem_range'_1.1 m; omega
      have live {u : Form R} (is : Is p u) : ¬∀ j, j < P.inputs ∧ kept j → u j = 0 := fun zero =>
        shared positive is ⟨by omega, 1, isUnit_one, fun j h => by simp [zero j h, Pieces.value, first, dot, mul_zero]⟩
      obtain ⟨v, rfl | ⟨c, unit, u, m, rfl⟩, same⟩ := wires _ (P.listed hp)
      · exact absurd (fun _ _ => rfl) (live (u := fun _ => 0) ⟨hp, 1, isUnit_one, fun j h => (same j h.1 h.2).trans (one_mul _).symm⟩)
      obtain ⟨d, unit, inverse⟩ := unit.inverse
      have is : Is p u := ⟨hp, d, unit, fun j h => by
        rw [Pieces.value, ← same j h.1 h.2, ← mul_assoc, Lean.Grind.CommSemiring.mul_comm d, inverse, one_mul]⟩
      rcases slot u m with m | ⟨j, hj, out, rfl⟩
      · exact ⟨u, m, is⟩
      · exact absurd (fun i h => if_neg fun e : i = j => out ((isChosen j).2 ⟨hj, e ▸ h.2, p, is⟩)) (live is)
  simp only [List.length_range', forms, List.length_map] at this few; omega

end Additions
