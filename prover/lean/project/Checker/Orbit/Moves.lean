import Checker.Brent
import Checker.Transposition
/-! A move multiplies a map by an invertible Kronecker product. The order of the products changes no cost. -/

namespace Additions
variable {R : Type} [CommRing R] {a b n g : Nat} {X X' Y Y' Z Z' : Matrix R} {F G : Map R} {order : List Nat}

theorem sum_append (a b) (f : Nat → R) : sum (a + b) f = sum a f + sum b fun l => f (a + l) := by
  induction b with
  | zero => exact (add_zero _).symm
  | succ b ih => rw [← Nat.add_assoc, sum, sum, ih, add_assoc]

theorem sum_grid (a b) (f : Nat → R) : sum (a * b) f = sum a fun k => sum b fun l => f (k * b + l) := by
  induction a with
  | zero => rw [Nat.zero_mul]; rfl
  | succ a ih => rw [Nat.succ_mul, sum_append, ih, sum]

theorem cell_of {k l} (h : l < b) : (k * b + l) / b = k ∧ (k * b + l) % b = l :=
  (Nat.div_mod_unique (by omega)).2 ⟨by rw [Nat.mul_comm, Nat.add_comm], h⟩

theorem cell_lt {c} (h : c < a * b) : c / b < a ∧ c % b < b :=
  ⟨Nat.div_lt_of_lt_mul (Nat.mul_comm a b ▸ h), Nat.mod_lt _ (Nat.pos_of_ne_zero fun e => by simp [e] at h)⟩

theorem cell_eq {c d} (row : c / b = d / b) (column : c % b = d % b) : c = d := by
  rw [← Nat.div_add_mod c b, row, column, Nat.div_add_mod]

theorem sum_product (f g : Nat → R) {h : Nat → R} (e : ∀ c, h c = f (c / b) * g (c % b)) :
    sum (a * b) h = sum a f * sum b g := by
  have inside (k) : (sum b fun l => h (k * b + l)) = f k * sum b g + 0 * sum b g :=
    sum_linear _ _ _ _ fun l hl => by rw [e, (cell_of hl).1, (cell_of hl).2, zero_mul, add_zero]
  rw [sum_grid, sum_linear (sum b g) 0 f f fun k _ => by rw [inside]; clear inside e; grind only]
  clear inside e; grind only

/-- Y has the side b. -/
@[inline] def kronecker (b : Nat) (X Y : Matrix R) : Matrix R := fun c t => X (c / b) (t / b) * Y (c % b) (t % b)

/-- F·Zᵀ. -/
def Map.after (F : Map R) (Z : Matrix R) : Matrix R := fun r c => inner F.inputs (Z c) (F.matrix r)

theorem Dual.symm (h : Dual n X X') : Dual n X' X := fun i hi j hj => by
  rw [input_comm]
  exact ⟨(inner_comm ..).trans (h j hj i hi).1, (inner_comm ..).trans (h j hj i hi).2⟩

theorem Dual.kronecker (x : Dual a X X') (y : Dual b Y Y') : Dual (a * b) (kronecker b X Y) (kronecker b X' Y') := by
  intro c hc d hd
  have x := x _ (cell_lt hc).1 _ (cell_lt hd).1; have y := y _ (cell_lt hc).2 _ (cell_lt hd).2
  have both : (input c d : R) = input (c / b) (d / b) * input (c % b) (d % b) := by
    by_cases row : d / b = c / b <;> by_cases column : d % b = c % b
    · simp [cell_eq row column, input, one_mul]
    all_goals have : d ≠ c := by rintro rfl; contradiction
    all_goals simp [input, row, column, this, mul_zero, zero_mul]
  constructor
  · rw [both, ← x.1, ← y.1]; exact sum_product _ _ fun _ => by clear x y both; simp only [Additions.kronecker]; grind only
  · rw [both, ← x.2, ← y.2]; exact sum_product _ _ fun _ => by clear x y both; simp only [Additions.kronecker]; grind only

theorem Dual.undo (h : Dual n Z Z') (v : Form R) {t} (ht : t < n) : sum n (fun c => inner n (Z c) v * Z' c t) = v t := by
  have swapped := inner_swap n n (Z' · t) v Z
  rw [inner_congr (point := v) (u := fun j => inner n (Z' · t) (Z · j)) (v := input t) fun j hj => (h.symm t ht j hj).2,
    inner_input v ht, inner_comm] at swapped
  exact (sum_congr fun c _ => by rw [inner_comm]).trans swapped

/-- So a bound with a free basis holds for each move. -/
theorem Dual.isCore (h : Dual F.inputs Z Z') : IsCore .free F (F.after Z) :=
  ⟨Z', fun k j => Z j k, fun i hi j hj => (h.symm i hi j hj).1, fun _ _ _ hj => h.undo _ hj⟩

theorem Moves.entry (h : Moves order a b X Y F G) (size : F.inputs = a * b) {r c} (hr : r < order.length)
    (hc : c < a * b) : G.matrix r c = F.after (kronecker b X Y) order[r] c := by
  have e := h.2.2 r hr _ (cell_lt hc).1 _ (cell_lt hc).2
  rw [Nat.div_add_mod', getElem!_pos order r hr] at e
  rw [e, Map.after, inner, size, sum_grid]
  refine sum_congr fun k _ => sum_congr fun l hl => ?_
  simp only [kronecker, cell_of hl]; clear e h; grind only

theorem Moves.computable (h : Moves order a b X Y F G) (size : F.inputs = a * b)
    (all : order.Perm (List.range F.rows.length)) (cost : G.Computable g) :
    Computable F.rows.length F.inputs (F.after (kronecker b X Y)) g := by
  obtain ⟨values, C, wires⟩ := cost
  refine ⟨values, size ▸ h.1 ▸ C, fun r hr => ?_⟩
  obtain ⟨s, hs, rfl⟩ := List.getElem_of_mem (all.mem_iff.2 (List.mem_range.2 hr))
  exact (wires s (h.2.1 ▸ hs)).imp fun v => And.imp_right fun e c hc =>
    (e c (h.1 ▸ size ▸ hc)).trans (h.entry size hs (size ▸ hc))

/-- The offset. A move keeps a row from being zero, and there are no more columns than inputs. -/
theorem Moves.offset [DecidableEq R] (h : Moves order a b X Y F G) (size : F.inputs = a * b)
    (all : order.Perm (List.range F.rows.length)) (x : Dual a X X') (y : Dual b Y Y')
    (cost : Stage.Takes .fixed (.transposed G) g) : ∃ g', G.Computable g' ∧ g' + F.nonzeroRows ≤ g + F.inputs := by
  obtain ⟨_, rfl, cost⟩ := cost
  let used (r) := nonzero F.inputs (F.rows.getD r [])
  obtain ⟨g', turned, fewer⟩ := cost.transpose (fun _ => true) (fun r => used order[r]!) fun r hr u => by
    rw [h.2.1] at hr; rw [getElem!_pos order r hr] at u
    obtain ⟨t, ht, ne⟩ := nonzero_iff.1 u
    refine Classical.byContradiction fun no => ne ?_
    refine ((x.kronecker y).undo (F.matrix order[r]) (size ▸ ht)).symm.trans (sum_zero fun c hc => ?_)
    have zero : G.matrix r c = 0 := Decidable.byContradiction fun ne => no ⟨c, h.1 ▸ hc, rfl, ne⟩
    rw [h.entry size hr hc, Map.after, size] at zero
    rw [zero, zero_mul]
  have listed : (List.range order.length).map (order[·]!) = order := List.ext_getElem (by simp) (by simp +contextual)
  have count : (List.range order.length).countP (fun r => used order[r]!) = F.nonzeroRows := by
    rw [F.nonzeroRows_eq, ← all.countP_eq]
    exact List.countP_map.symm.trans (congrArg (List.countP used) listed)
  rw [h.2.1, count, List.countP_true, List.length_range, h.1, ← size] at fewer
  exact ⟨g', turned, fewer⟩

/-- Renaming the inputs changes no cost. -/
theorem Computable.rename {m} {M N : Matrix R} (h : Computable m n M g) (name : Nat → Nat)
    (within : ∀ j < n, name j < n) (apart : ∀ i < n, ∀ j < n, name i = name j → i = j)
    (e : ∀ r < m, ∀ j < n, M r (name j) = N r j) : Computable m n N g := by
  let read (v : Form R) : Form R := fun j => if j < n then v (name j) else 0
  have wire {values more v} (all : ∀ u ∈ values, Wire more (read u)) : Wire values v → Wire more (read v) := by
    rintro (rfl | ⟨c, unit, u, m, rfl⟩)
    · exact .zero fun _ => ite_self _
    · exact (all u m).scale unit fun j => by simp only [read]; split; rfl; exact (mul_zero c).symm
  obtain ⟨values, C, rows⟩ := h
  suffices ∃ more, Circuit n g more ∧ ∀ u ∈ values, Wire more (read u) from
    this.imp fun _ => And.imp_right fun all r hr => have ⟨v, w, same⟩ := rows r hr
      ⟨_, wire all w, fun j hj => (if_pos hj).trans ((same _ (within j hj)).trans (e r hr j hj))⟩
  clear rows e
  induction C with
  | inputs =>
    refine ⟨_, .inputs, List.forall_mem_map.2 fun i _ => ?_⟩
    by_cases named : ∃ j < n, name j = i
    · obtain ⟨j, hj, rfl⟩ := named
      refine (Circuit.inputs.wire_input hj).scale isUnit_one fun k => ?_
      have := fun hk => apart k hk j hj
      simp only [read, input, one_mul]; clear wire apart within; grind only
    · exact .zero fun j => by simp only [read, input]; clear wire apart within; grind only
  | gate _ hx hy ih =>
    obtain ⟨more, C, all⟩ := ih
    refine ⟨_, C.gate (wire all hx) (wire all hy), List.forall_mem_cons.2 ⟨?_, fun u m => (all u m).tail⟩⟩
    exact (Wire.of_mem (.head _)).scale isUnit_one fun j => by simp only [read, one_mul]; split; rfl; exact (add_zero 0).symm

end Additions
