import Checker.Orbit.Moves
import Checker.Rings.Bits
/-! The invertible matrices over GF(2), up to the order of their rows. A row is a number, with a bit for each entry. -/

namespace Additions
open Bits
variable {n : Nat} {P P' : Matrix (Fin 2)}

def code : Nat → Form (Fin 2) → Nat
  | 0, _ => 0
  | n + 1, v => (v 0).val + 2 * code n fun k => v (k + 1)

theorem code_lt (n v) : code n v < 2 ^ n := by
  induction n generalizing v with
  | zero => exact Nat.one_pos
  | succ n ih => have := ih fun k => v (k + 1); rw [code]; omega

theorem bit_code {k} (v) (h : k < n) : bit (code n v) k = v k := by
  induction n generalizing v k with
  | zero => omega
  | succ n ih =>
    cases k with
    | zero => simp only [bit, code, Nat.testBit_zero, decide_eq_true_eq]; split <;> omega
    | succ k =>
      rw [← ih (fun k => v (k + 1)) (Nat.lt_of_succ_lt_succ h), bit, bit, code, Nat.testBit_succ,
        show ((v 0).val + 2 * code n fun k => v (k + 1)) / 2 = code n fun k => v (k + 1) by omega]

theorem eq_code {x v} (small : x < 2 ^ n) (h : ∀ k < n, bit x k = v k) : x = code n v := eq_of_bits fun k => by
  by_cases hk : k < n
  · rw [h k hk, bit_code v hk]; omega
  · have more := Nat.pow_le_pow_right Nat.two_pos (Nat.le_of_not_lt hk)
    simp [bit, Nat.testBit_lt_two_pow (Nat.lt_of_lt_of_le small more), Nat.testBit_lt_two_pow (Nat.lt_of_lt_of_le (code_lt n v) more)]

/-- The ascending lists of numbers from `start` and below `bound`, in lexicographic order. -/
def ascending (bound : Nat) : (length start : Nat) → List (List Nat)
  | 0, _ => [[]]
  | k + 1, start => (List.range' start (bound - start)).flatMap fun x => (ascending bound k (x + 1)).map (x :: ·)

theorem mem_ascending {bound start} {xs : List Nat} (sorted : xs.Pairwise (· < ·))
    (within : ∀ x ∈ xs, start ≤ x ∧ x < bound) : xs ∈ ascending bound xs.length start := by
  induction sorted generalizing start with
  | nil => exact .head _
  | @cons x xs less _ ih =>
    have := within x (.head _)
    exact List.mem_flatMap.2 ⟨x, List.mem_range'_1.2 (by omega),
      List.mem_map_of_mem (ih fun y m => ⟨less y m, (within y (.tail _ m)).2⟩)⟩

/-- The rows of a matrix, and those of the transpose of its inverse. -/
structure Frame where
  (rows dual : List Nat)

def Frame.swap (B : Frame) : Frame := ⟨B.dual, B.rows⟩

/-- The vector that is 1 on `row`, and 0 on the other rows. -/
def dualOf (n : Nat) (rows : List Nat) (row : Nat) : Option Nat :=
  (List.range (2 ^ n)).find? fun x => rows.all fun y => inner n (bit y) (bit x) == if y = row then 1 else 0

/-- In the order of docs/reference/orbit-certificate.md. -/
def bases (n : Nat) : List Frame := (ascending (2 ^ n) n 0).filterMap fun rows =>
  if rows.all fun row => (dualOf n rows row).isSome then some ⟨rows, rows.map fun row => (dualOf n rows row).getD 0⟩ else none

/-- `xs` holds the rows of X, in some order. -/
def Lists (n : Nat) (xs : List Nat) (X : Matrix (Fin 2)) : Prop :=
  ∃ order : List Nat, order.Perm (List.range n) ∧ xs = order.map fun i => code n (X i)

structure Frame.Is (B : Frame) (n : Nat) (P P' : Matrix (Fin 2)) : Prop where
  inverse : Dual n P P'
  rows : Lists n B.rows P
  dual : Lists n B.dual P'

theorem Frame.Is.swap {B : Frame} (h : B.Is n P P') : B.swap.Is n P' P := ⟨h.inverse.symm, h.dual, h.rows⟩

theorem inner_code (u v) : inner n (bit (code n u)) v = inner n u v := sum_congr fun _ h => by rw [bit_code u h]

theorem Dual.code_eq (h : Dual n P P') {i j} (hi : i < n) (hj : j < n) : code n (P j) = code n (P i) ↔ j = i := by
  refine ⟨fun e => Decidable.byContradiction fun ne => ?_, fun e => e ▸ rfl⟩
  have same : inner n (P j) (P' i) = inner n (P i) (P' i) := by rw [← inner_code, e, inner_code]
  rw [inner, inner, (h j hj i hi).1, (h i hi i hi).1] at same
  simp [input, Ne.symm ne] at same

theorem Dual.dualOf_eq (h : Dual n P P') {order : List Nat} (all : ∀ i, i ∈ order ↔ i < n) {i} (hi : i < n) :
    dualOf n (order.map fun i => code n (P i)) (code n (P i)) = some (code n (P' i)) := by
  have test (x) : ((order.map fun i => code n (P i)).all fun y =>
      inner n (bit y) (bit x) == if y = code n (P i) then 1 else 0) ↔ ∀ j < n, inner n (P j) (bit x) = input i j := by
    simp only [List.all_eq_true, List.forall_mem_map, all, beq_iff_eq, inner_code]
    exact forall_congr' fun j => forall_congr' fun hj => by simp only [h.code_eq hi hj, input]
  unfold dualOf
  cases found : List.find? _ _ with
  | none =>
    refine absurd ((test _).2 fun j hj => ?_) (List.find?_eq_none.1 found _ (List.mem_range.2 (code_lt n (P' i))))
    rw [inner_comm, inner_code]; exact (h.symm i hi j hj).1
  | some x =>
    have passes := List.find?_some found
    refine congrArg some (eq_code (List.mem_range.1 (List.mem_of_find?_eq_some found)) fun k hk => ?_)
    rw [← h.undo (bit x) hk, ← inner_input (P' · k) hi, inner_comm]
    exact sum_congr fun j hj => by rw [(test x).1 passes j hj]

/-- The list is complete. -/
theorem Dual.listed (h : Dual n P P') : ∃ B ∈ bases n, B.Is n P P' := by
  obtain ⟨order, perm, sorted⟩ : ∃ order : List Nat, order.Perm (List.range n) ∧
      order.Pairwise fun i j => decide (code n (P i) ≤ code n (P j)) :=
    ⟨_, List.mergeSort_perm _ _, List.pairwise_mergeSort (by simp only [decide_eq_true_eq]; omega)
      (by simp only [Bool.or_eq_true, decide_eq_true_eq]; omega) _⟩
  have all (i) : i ∈ order ↔ i < n := perm.mem_iff.trans List.mem_range
  have dual (i) (m : i ∈ order) := h.dualOf_eq all ((all i).1 m)
  refine ⟨⟨_, _⟩, List.mem_filterMap.2 ⟨order.map fun i => code n (P i), ?_, ?_⟩, h, ⟨order, perm, rfl⟩, ⟨order, perm, rfl⟩⟩
  · have := mem_ascending (bound := 2 ^ n) (start := 0) (xs := order.map fun i => code n (P i))
      (List.pairwise_map.2 <| (sorted.and (perm.nodup_iff.2 List.nodup_range)).imp_of_mem fun hi hj ⟨le, ne⟩ =>
        Nat.lt_of_le_of_ne (of_decide_eq_true le) (mt (h.code_eq ((all _).1 hj) ((all _).1 hi)).1 ne))
      (List.forall_mem_map.2 fun _ _ => ⟨Nat.zero_le _, code_lt ..⟩)
    rwa [List.length_map, perm.length_eq, List.length_range] at this
  · rw [if_pos (List.all_eq_true.2 (List.forall_mem_map.2 fun i m => by rw [dual i m]; rfl)), List.map_map]
    exact congrArg (some <| Frame.mk _ ·) (List.map_congr_left fun i m => congrArg (·.getD 0) (dual i m))

theorem Lists.mem {xs X i} (h : Lists n xs X) (hi : i < n) : code n (X i) ∈ xs := by
  obtain ⟨order, perm, rfl⟩ := h
  exact List.mem_map.2 ⟨i, perm.mem_iff.2 (List.mem_range.2 hi), rfl⟩

theorem Lists.names {xs X} (h : Lists n xs X) : ∃ name : Nat → Nat, (∀ i < n, name i < n) ∧
    (∀ i < n, ∀ j < n, name i = name j → i = j) ∧ ∀ i < n, ∀ k < n, bit (xs.getD i 0) k = X (name i) k := by
  obtain ⟨order, perm, rfl⟩ := h
  obtain rfl : order.length = n := by simpa using perm.length_eq
  refine ⟨(order.getD · 0), fun i hi => ?_, fun i hi j hj e => ?_, fun i hi k hk => by simp [hi, bit_code _ hk]⟩
  · exact List.mem_range.1 (perm.mem_iff.1 (by simp [hi]))
  · exact (List.getElem?_inj hi (perm.nodup_iff.2 List.nodup_range)).1 (by simpa [hi, hj] using e)

end Additions
