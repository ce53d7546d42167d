import Checker.Rows
/-! The transposition principle, by running a circuit backwards. -/

namespace Additions
variable {R : Type} [CommRing R]

/-- `Flow wires values k X`: k of the `values` have each received one of the `wires`. X is the sum of
value ⊗ wire over those. -/
inductive Flow (wires : List (Form R)) : List (Form R) → Nat → Matrix R → Prop
  | nil : Flow wires [] 0 fun _ _ => 0
  | skip {v values k X} : Flow wires values k X → Flow wires (v :: values) k X
  | take {v values k X a} : Flow wires values k X → Wire wires a →
      Flow wires (v :: values) (k + 1) fun i j => v i * a j + X i j

/-- A circuit on m inputs feeds X to `values`. Its gates and the values that are fed are at most `budget`. -/
def Feeds (m : Nat) (values : List (Form R)) (budget : Nat) (X : Matrix R) : Prop :=
  ∃ g wires k Y, Circuit m g wires ∧ Flow wires values k Y ∧ g + k ≤ budget ∧ ∀ i j, X i j = Y i j

variable {m n k g : Nat} {wires values : List (Form R)} {X : Matrix R}

theorem Flow.tail {u} (h : Flow wires values k X) : Flow (u :: wires) values k X := by
  induction h with
  | nil => exact .nil
  | skip _ ih => exact ih.skip
  | take _ wire ih => exact ih.take wire.tail

theorem Flow.empty (values : List (Form R)) : Flow wires values 0 fun _ _ => 0 :=
  match values with
  | [] => .nil
  | _ :: values => (empty values).skip

/-- One more wire costs a gate if its value has one already. -/
theorem Flow.add (h : Flow wires values k X) (C : Circuit m g wires) {x a} (value : Wire values x) (wire : Wire wires a) :
    ∃ g' wires' k' Y, Circuit m g' wires' ∧ Flow wires' values k' Y ∧ g' + k' ≤ g + k + 1 ∧
      (∀ b, Wire wires b → Wire wires' b) ∧ ∀ i j, Y i j = x i * a j + X i j := by
  rcases value with rfl | ⟨c, unit, u, mem, rfl⟩
  · exact ⟨g, wires, k, X, C, h, by omega, fun _ => id, fun _ _ => by rw [zero_mul, zero_add]⟩
  have wire : Wire wires fun j => c * a j := wire.scale unit fun _ => rfl
  induction h with
  | nil => contradiction
  | skip h ih =>
    rcases List.mem_cons.1 mem with rfl | mem
    · exact ⟨_, _, _, _, C, h.take wire, by omega, fun _ => id, by clear ih; grind only⟩
    · obtain ⟨_, _, _, _, C, h, rest⟩ := ih mem
      exact ⟨_, _, _, _, C, h.skip, rest⟩
  | take h old ih =>
    rcases List.mem_cons.1 mem with rfl | mem
    · exact ⟨_, _, _, _, C.gate wire old, h.tail.take (.of_mem (.head _)), by omega, fun _ => .tail, by clear ih; grind only⟩
    · obtain ⟨_, _, _, _, C, h, _, keeps, e⟩ := ih mem
      exact ⟨_, _, _, _, C, h.take (keeps _ old), by omega, keeps, fun i j => by simp only [e]; clear ih e; grind only⟩

/-- Each gate hands on what it is fed to its two operands. -/
theorem Feeds.reverse {budget} (G : Circuit n g values) (h : Feeds m values budget X) :
    Feeds m ((List.range n).map input) (budget + g) X := by
  induction G generalizing budget with
  | inputs => exact h
  | gate _ hx hy ih =>
    rw [← Nat.add_assoc, Nat.add_right_comm]
    obtain ⟨_, _, _, _, C, flow, small, e⟩ := h
    cases flow with
    | skip flow => exact ih ⟨_, _, _, _, C, flow, by omega, e⟩
    | take flow wire =>
      obtain ⟨_, _, _, _, C, flow, _, keeps, ex⟩ := flow.add C hx wire
      obtain ⟨_, _, _, _, C, flow, _, -, ey⟩ := flow.add C hy (keeps _ wire)
      exact ih ⟨_, _, _, _, C, flow, by omega, fun i j => by simp only [e, ey, ex]; clear ih e ex ey; grind only⟩

theorem Flow.outputs {J : List Nat} (h : Flow wires (J.map input) k X) (nodup : J.Nodup) :
    (∀ i, Wire wires (X i)) ∧ (∀ i, i ∉ J → ∀ j, X i j = 0) ∧
      ∀ used : Nat → Bool, (∀ i ∈ J, used i → ∃ j, X i j ≠ 0) → J.countP used ≤ k := by
  induction J generalizing k X with
  | nil => cases h; exact ⟨fun _ => .inl rfl, by simp, by simp⟩
  | cons x J ih =>
    obtain ⟨new, nodup⟩ := List.nodup_cons.1 nodup
    cases h with
    | skip h =>
      obtain ⟨wire, zero, count⟩ := ih h nodup
      refine ⟨wire, fun i m => zero i (m <| .tail _ ·), fun used all => ?_⟩
      rw [List.countP_cons_of_neg fun u => (all x (.head _) u).elim fun j ne => ne (zero x new j)]
      exact count used fun i m => all i (.tail _ m)
    | @take _ _ _ Y a h ha =>
      obtain ⟨wire, zero, count⟩ := ih h nodup
      have other {i} (h : i ≠ x) (j) : input x i * a j + Y i j = Y i j := by rw [input, if_neg h, zero_mul, zero_add]
      refine ⟨fun i => ?_, fun i m j => ?_, fun used all => ?_⟩
      · by_cases e : i = x
        · simpa only [e, zero x new, input, if_true, one_mul, add_zero] using ha
        · simpa only [other e] using wire i
      · exact (other (m <| · ▸ .head _) j).trans (zero i (m <| .tail _ ·) j)
      · have := count used fun i m u => by simpa only [other (i := i) (new <| · ▸ m)] using all i (.tail _ m) u
        rw [List.countP_cons]; split <;> omega

/-- The transpose of the chosen rows takes a gate more for each of them, and one fewer for each column
that they use. -/
theorem Computable.transpose {M : Matrix R} (h : Computable m n M g) (chosen used : Nat → Bool)
    (uses : ∀ j < n, used j → ∃ r < m, chosen r ∧ M r j ≠ 0) :
    ∃ g', Computable n m (fun j r => if chosen r then M r j else 0) g' ∧
      g' + (List.range n).countP used ≤ g + (List.range m).countP chosen := by
  obtain ⟨values, G, rows⟩ := h
  have fed (k) (le : k ≤ m) : ∃ X, Feeds m values ((List.range k).countP chosen) X ∧
      ∀ j < n, ∀ r, X j r = if r < k ∧ chosen r then M r j else 0 := by
    induction k with
    | zero => exact ⟨_, ⟨_, _, _, _, .inputs, .empty _, Nat.zero_le _, fun _ _ => rfl⟩, by simp⟩
    | succ k ih =>
      obtain ⟨X, ⟨_, _, _, _, C, flow, small, e⟩, value⟩ := ih (by omega)
      rw [List.range_succ, List.countP_append, List.countP_singleton]
      split
      · obtain ⟨v, wire, same⟩ := rows k le
        obtain ⟨_, _, _, Y, C, flow, _, -, ey⟩ := flow.add C wire (C.wire_input le)
        refine ⟨Y, ⟨_, _, _, _, C, flow, by omega, fun _ _ => rfl⟩, fun j hj r => ?_⟩
        rw [ey, ← e, value j hj, same j hj, input]; clear ih ey e value same rows uses; grind only
      · exact ⟨X, ⟨_, _, _, _, C, flow, small, e⟩, fun j hj r => by rw [value j hj]; clear ih e value rows uses; grind only⟩
  obtain ⟨X, feeds, value⟩ := fed m (Nat.le_refl _)
  obtain ⟨g', wires, _, Y, C, flow, small, e⟩ := feeds.reverse G
  obtain ⟨wire, -, count⟩ := flow.outputs List.nodup_range
  refine ⟨g', ⟨wires, C, fun j hj => ⟨_, wire j, fun r hr => by simp [← e, value j hj, hr]⟩⟩, ?_⟩
  have := count used fun j mem u => have hj := List.mem_range.1 mem; have ⟨r, hr, c, ne⟩ := uses j hj u
    ⟨r, by simpa [← e, value j hj, hr, c]⟩
  omega

theorem Computable.mono {M : Matrix R} {more} (h : Computable m n M g) (le : g ≤ more) : Computable m n M more := by
  induction le with
  | refl => exact h
  | step _ ih =>
    obtain ⟨values, C, rows⟩ := ih
    exact ⟨_, C.gate (.inl rfl) (.inl rfl), fun r hr => (rows r hr).imp fun _ => And.imp_left .tail⟩

abbrev Map.Computable (F : Map R) (g : Nat) : Prop := Additions.Computable F.rows.length F.inputs F.matrix g

theorem Map.computable_transpose {F : Map R} :
    F.transpose.Computable g ↔ Additions.Computable F.inputs F.rows.length (fun j r => F.matrix r j) g := by
  rw [Map.Computable, F.length_transpose]
  exact ⟨(·.congr fun _ h r _ => F.matrix_transpose h r), (·.congr fun _ h r _ => (F.matrix_transpose h r).symm)⟩

variable [DecidableEq R]

def Map.nonzeroRows (F : Map R) : Nat := F.rows.countP (nonzero F.inputs)

theorem Map.nonzeroRows_eq (F : Map R) :
    F.nonzeroRows = (List.range F.rows.length).countP fun r => nonzero F.inputs (F.rows.getD r []) := by
  have : F.rows = (List.range F.rows.length).map (F.rows.getD · []) := List.ext_getElem (by simp) (by simp +contextual)
  exact (congrArg _ this).trans List.countP_map

/-- For two maps of which each is the transpose of the other. -/
theorem Map.Computable.turn {F G : Map R} (h : F.Computable g) (rows : G.rows.length = F.inputs)
    (inputs : G.inputs = F.rows.length) (e : ∀ r < F.rows.length, ∀ j < F.inputs, G.matrix j r = F.matrix r j) :
    ∃ g', G.Computable g' ∧ g' + G.nonzeroRows ≤ g + F.nonzeroRows := by
  rw [Map.nonzeroRows_eq, Map.nonzeroRows_eq]; simp only [Map.Computable, rows, inputs]
  refine (h.transpose _ _ fun j hj used => ?_).imp fun _ => And.imp_left (·.congr fun j hj r hr => ?_)
  · obtain ⟨r, hr, ne⟩ := nonzero_iff.1 used
    have ne : F.matrix r j ≠ 0 := e r hr j hj ▸ ne
    exact ⟨r, hr, nonzero_iff.2 ⟨j, hj, ne⟩, ne⟩
  · rw [e r hr j hj]; split
    · rfl
    · next zero => exact Eq.symm (Decidable.byContradiction fun ne => zero (nonzero_iff.2 ⟨j, hj, ne⟩))

theorem Map.Computable.toTranspose {F : Map R} (h : F.Computable g) :
    ∃ g', F.transpose.Computable g' ∧ g' + F.transpose.nonzeroRows ≤ g + F.nonzeroRows :=
  h.turn F.length_transpose rfl fun r _ _ h => F.matrix_transpose h r

theorem Map.Computable.ofTranspose {F : Map R} (h : F.transpose.Computable g) :
    ∃ g', F.Computable g' ∧ g' + F.nonzeroRows ≤ g + F.transpose.nonzeroRows :=
  h.turn rfl F.length_transpose.symm fun _ h r _ => (F.matrix_transpose (F.length_transpose ▸ h) r).symm

end Additions
