import Checker.Lower.Bound
import Checker.Orbit.Floor
/-! A lower bound for one map mod 2 in each pair of bases. -/

namespace Additions
open Bits
variable {F : Map (Fin 2)} {a b g : Nat} {X X' Y Y' : Matrix (Fin 2)}

/-- None of it is trusted. -/
structure TableHints where
  /-- About the unmoved map, with a free basis. -/
  free : Option Hint
  /-- For each left basis: the numbers of some right bases, each with a hint about the moved map. -/
  raised : Array (List (Nat × Hint))

/-- Each row M becomes X·M·Yᵀ, where `xs` and `ys` are the rows of X and Y. -/
def Map.moved (F : Map (Fin 2)) (b : Nat) (xs ys : List Nat) : Map (Fin 2) :=
  let images := (List.range F.inputs).map fun c =>
    (c, (entries F.inputs fun t => bit (xs.getD (c / b) 0) (t / b) * bit (ys.getD (c % b) 0) (t % b)).toArray)
  ⟨F.inputs, F.rows.map fun row => images.filterMap fun (c, image) =>
    if dot (image.getD · 0) row = 0 then none else some (c, 1)⟩

theorem form_of_ones (v : Form (Fin 2)) (n c) :
    Row.form ((List.range n).filterMap fun c => if v c = 0 then none else some (c, (1 : Fin 2))) c = if c < n then v c else 0 := by
  rw [form_eq_dot]
  induction n with
  | zero => rfl
  | succ n ih =>
    rw [List.range_succ, List.filterMap_append, dot_append, ih]
    obtain h | h : v n = 0 ∨ v n = 1 := by omega
    all_goals simp [h, dot, input]; clear ih; grind

theorem Map.computable_moved {xs ys} (fits : F.Fits) (size : F.inputs = a * b) (left : Lists a xs X) (right : Lists b ys Y)
    (cost : Additions.Computable F.rows.length F.inputs (F.after (kronecker b X Y)) g) : (F.moved b xs ys).Computable g := by
  obtain ⟨σ, σlt, σapart, x⟩ := left.names
  obtain ⟨τ, τlt, τapart, y⟩ := right.names
  have cell {c} (h : c < F.inputs) := cell_lt (size ▸ h)
  rw [Map.Computable, show (F.moved b xs ys).rows.length = F.rows.length from List.length_map _]
  refine cost.rename (fun c => σ (c / b) * b + τ (c % b)) (fun c h => ?_) (fun c hc d hd e => ?_) fun r hr c hc => ?_
  · exact size ▸ index_lt (σlt _ (cell h).1) (τlt _ (cell h).2)
  · have e := (index_eq (τlt _ (cell hc).2) (τlt _ (cell hd).2)).1 e
    exact cell_eq (σapart _ (cell hc).1 _ (cell hd).1 e.1) (τapart _ (cell hc).2 _ (cell hd).2 e.2)
  · simp only [Map.matrix, moved, List.getD_eq_getElem?_getD, List.getElem?_map, List.getElem?_eq_getElem hr,
      Option.map_some, Option.getD_some, List.filterMap_map, Function.comp_def, Map.after]
    rw [form_of_ones, if_pos hc, dot_eq_inner _ (fits _ (List.getElem_mem hr))]
    refine sum_congr fun t ht => congrArg (· * _) ?_
    simp only [kronecker, cell_of (τlt _ (cell hc).2), ← x _ (cell hc).1 _ (cell ht).1, ← y _ (cell hc).2 _ (cell ht).2]
    simp [entries, ht]

abbrev Table := Array (Array Nat)

@[inline] def Table.entry (t : Table) (i j : Nat) : Nat := (t.getD i #[]).getD j 0

/-- The greatest of the floor, the bound with a free basis and the pair's own bound. -/
def Map.table (F : Map (Fin 2)) (a b : Nat) (lefts rights : Array Frame) (hints : TableHints) : Table :=
  let ds := F.directions F.rows.length
  let count := ds.length
  let free := (hints.free.map (·.bound .free (.map F))).getD 0
  lefts.mapIdx fun i A =>
    let held := (Array.range (2 ^ b)).map fun y => (outerAmong a b ds A.dual y).length
    let raised := hints.raised.getD i []
    rights.mapIdx fun j B =>
      let own := match raised.lookup j with
        | some hint => hint.bound .fixed (.map (F.moved b A.rows B.rows))
        | none => 0
      max (count - (B.dual.map (held.getD · 0)).sum) (max free own)

theorem Map.table_sound {lefts rights : Array Frame} {i j} {hi : i < lefts.size} {hj : j < rights.size} (hints)
    (fits : F.Fits) (size : F.inputs = a * b) (left : lefts[i].Is a X X') (right : rights[j].Is b Y Y')
    (cost : Additions.Computable F.rows.length F.inputs (F.after (kronecker b X Y)) g) :
    (F.table a b lefts rights hints).entry i j ≤ g := by
  simp only [table, Table.entry, Array.getD_eq_getD_getElem?, Array.getElem?_mapIdx, Array.getElem?_eq_getElem hi,
    Array.getElem?_eq_getElem hj, Option.map_some, Option.getD_some, Nat.max_le]
  refine ⟨?_, ?_, ?_⟩
  · rw [List.map_congr_left (g := fun y => (outerAmong a b (F.directions F.rows.length) lefts[i].dual y).length)]
    · exact Nat.sub_le_of_le_add (floor_sound size left right cost)
    obtain ⟨order, -, e⟩ := right.dual
    rw [e]; exact List.forall_mem_map.2 fun k _ => by simp [code_lt]
  · cases hints.free with
    | none => exact Nat.zero_le _
    | some hint => exact hint.bound_sound (stage := .map F) ⟨_, Dual.isCore (size ▸ left.inverse.kronecker right.inverse), cost⟩
  · split
    · next hint _ => exact hint.bound_sound (basis := .fixed) (stage := .map _) ⟨_, rfl, computable_moved fits size left.rows right.rows cost⟩
    · exact Nat.zero_le _

end Additions
