import Checker.Lower.Start
import Checker.Orbit.Bases
/-! The floor of a moved map, without the move: a row becomes an input only if it is x·yᵀ for two dual rows. -/

namespace Additions
open Bits

def entries (n : Nat) (v : Form (Fin 2)) : List (Fin 2) := (List.range n).map v

theorem entries_congr {n u v} (h : ∀ t < n, u t = v t) : entries n u = entries n v :=
  List.map_congr_left fun t m => h t (List.mem_range.1 m)

/-- The distinct rows other than zero, among the first `count`. -/
def Map.directions (F : Map (Fin 2)) : (count : Nat) → List (List (Fin 2))
  | 0 => []
  | r + 1 =>
    let (row, others) := (entries F.inputs (F.matrix r), F.directions r)
    if row = entries F.inputs (fun _ => 0) ∨ row ∈ others then others else row :: others

theorem Map.directions_sound (F : Map (Fin 2)) (count) : (F.directions count).Nodup ∧
    ∀ d ∈ F.directions count, d ≠ entries F.inputs (fun _ => 0) ∧ ∃ r < count, d = entries F.inputs (F.matrix r) := by
  induction count with
  | zero => simp [directions]
  | succ r ih =>
    have old (d m) := (ih.2 d m).imp_right (Exists.imp fun s => And.imp_left (Nat.lt_succ_of_lt (a := s) (b := r)))
    simp only [directions]; split
    · exact ⟨ih.1, old⟩
    · next new => exact ⟨List.nodup_cons.2 ⟨(new <| .inr ·), ih.1⟩,
        List.forall_mem_cons.2 ⟨⟨(new <| .inl ·), r, Nat.lt_succ_self r, rfl⟩, old⟩⟩

/-- Those of the a×b matrices `ds` that are x·yᵀ for some x of `xs`. -/
def outerAmong (a b : Nat) (ds : List (List (Fin 2))) (xs : List Nat) (y : Nat) : List (List (Fin 2)) :=
  let products := xs.map fun x => entries (a * b) fun t => bit x (t / b) * bit y (t % b)
  ds.filter products.contains

theorem floor_sound {F : Map (Fin 2)} {a b g X X' Y Y'} {A B : Frame} (size : F.inputs = a * b) (left : A.Is a X X')
    (right : B.Is b Y Y') (cost : Computable F.rows.length F.inputs (F.after (kronecker b X Y)) g) :
    (F.directions F.rows.length).length ≤
      g + (B.dual.map fun y => (outerAmong a b (F.directions F.rows.length) A.dual y).length).sum := by
  obtain ⟨values, C, wires⟩ := cost
  obtain ⟨gates, length, gate⟩ := C.slots fun _ => false
  obtain ⟨nodup, rows⟩ := F.directions_sound F.rows.length
  generalize F.directions F.rows.length = ds at *
  let back (v : Form (Fin 2)) := entries F.inputs fun t => inner F.inputs v (kronecker b X' Y' · t)
  have := pigeonhole ds (gates.map back ++ B.dual.flatMap (outerAmong a b ds A.dual)) Eq nodup
    (fun _ _ _ _ _ e f => e.trans f.symm) fun d m => ⟨d, ?_, rfl⟩
  · simpa [length] using this
  obtain ⟨ne, r, hr, row⟩ := rows d m
  obtain ⟨v, wire, same⟩ := wires r hr
  have undone : d = back v := row.trans <| entries_congr fun t ht =>
    (Dual.undo (size ▸ left.inverse.kronecker right.inverse) _ ht).symm.trans (sum_congr fun c hc => by rw [same c hc]; rfl)
  rcases wire with rfl | ⟨c, isUnit, u, held, rfl⟩
  · exact absurd (undone.trans (entries_congr fun _ _ => sum_zero fun _ _ => zero_mul _)) ne
  simp only [unit isUnit, Fin.one_mul] at undone
  rcases gate u held with made | ⟨c, hc, -, rfl⟩
  · exact List.mem_append_left _ (List.mem_map.2 ⟨u, made, undone.symm⟩)
  have cell := cell_lt (size ▸ hc)
  refine List.mem_append_right _ <| List.mem_flatMap.2 ⟨_, right.dual.mem cell.2,
    List.mem_filter.2 ⟨m, List.contains_iff_mem.2 (List.mem_map.2 ⟨_, left.dual.mem cell.1, ?_⟩)⟩⟩
  rw [undone, ← size]
  refine entries_congr fun t ht => ?_
  rw [inner_comm, inner_input _ hc, bit_code _ (cell_lt (size ▸ ht)).1, bit_code _ (cell_lt (size ▸ ht)).2]; rfl

end Additions
