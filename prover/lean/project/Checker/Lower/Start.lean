import Checker.Lower.Wiring
/-! A circuit is a wiring. Each of its inputs and gates is a piece or an auxiliary. -/

namespace Additions
variable {R : Type} [CommRing R]

/-- With their inputs changed by S, the rows take all their values on the kept inputs, up to a factor. -/
def Reaches (n : Nat) (rows : List (Row R)) (S : Matrix R) (kept : Nat → Bool) : Prop :=
  ∀ point, ∃ k σ, k ≠ 0 ∧ (∀ j, ¬kept j → σ j = 0) ∧
    ∀ row ∈ rows, inner n σ (fun j => dot (S j) row) = k * dot point row

/-- A circuit of g gates holds each such row, once all inputs but `width` are set to zero. -/
def Realised (n : Nat) (rows : List (Row R)) (S : Matrix R) (width g : Nat) : Prop :=
  ∃ values kept, Circuit n g values ∧ (List.range n).countP kept ≤ width ∧
    (∀ row ∈ rows, ∃ v, Wire values v ∧ ∀ j < n, kept j → v j = dot (S j) row) ∧ Reaches n rows S kept

theorem Realised.mono {n rows more S width g} (h : Realised (R := R) n more S width g)
    (within : ∀ row ∈ rows, row = [] ∨ row ∈ more) : Realised n rows S width g := by
  obtain ⟨values, kept, C, small, wires, points⟩ := h
  refine ⟨values, kept, C, small, fun row m => ?_, fun point => ?_⟩
  · exact (within row m).elim (fun e => ⟨_, .inl rfl, fun _ _ _ => e ▸ rfl⟩) (wires row)
  · obtain ⟨k, σ, hk, zero, h⟩ := points point
    exact ⟨k, σ, hk, zero, fun row m => (within row m).elim
      (fun e => e ▸ (inner_zero _ fun _ _ => rfl).trans (mul_zero k).symm) (h row)⟩

theorem Circuit.slots {n g} {values : List (Form R)} (C : Circuit n g values) (kept : Nat → Bool) :
    ∃ slots : List (Form R), slots.length = (List.range n).countP kept + g ∧
      ∀ u ∈ values, u ∈ slots ∨ ∃ j < n, ¬kept j ∧ u = input j := by
  induction C with
  | inputs =>
    refine ⟨((List.range n).filter kept).map input, by simp [List.countP_eq_length_filter], List.forall_mem_map.2 fun i m => ?_⟩
    by_cases h : kept i
    · exact .inl (List.mem_map_of_mem (List.mem_filter.2 ⟨m, h⟩))
    · exact .inr ⟨i, List.mem_range.1 m, h, rfl⟩
  | gate _ _ _ ih =>
    obtain ⟨slots, length, all⟩ := ih
    exact ⟨_ :: slots, congrArg (· + 1) length,
      List.forall_mem_cons.2 ⟨.inl (.head _), fun u m => (all u m).imp_left (.tail _)⟩⟩

/-- The term is the form v on the inputs `J`, where `form` gives each node's form. -/
def Term.Is (t : Term R) (form : Nat → Form R) (J : Nat → Prop) (v : Form R) : Prop :=
  IsUnit t.scale ∧ ∀ j, J j → v j = t.scale * form t.node j

/-- The floor: each of the first k pieces takes the place of an auxiliary. -/
theorem exchange {form : Nat → Form R} {J} {Has : Form R → Prop} {A : List Nat}
    (named : ∀ v, Has v → ∃ t : Term R, t.Is form J v ∧ (t.node < 1 ∨ t.node ∈ A)) (k)
    (held : ∀ p ≤ k, ∃ v, Has v ∧ ∀ j, J j → v j = form p j)
    (apart : ∀ p ≤ k, ∀ t : Term R, t.node < p → ¬t.Is form J (form p)) :
    ∃ B : List Nat, B.length + k = A.length ∧ ∀ v, Has v → ∃ t : Term R, t.Is form J v ∧ (t.node < k + 1 ∨ t.node ∈ B) := by
  induction k with
  | zero => exact ⟨A, rfl, named⟩
  | succ k ih =>
    obtain ⟨B, length, named⟩ := ih (fun p _ => held p (by omega)) fun p _ => apart p (by omega)
    obtain ⟨v, has, same⟩ := held (k + 1) (Nat.le_refl _)
    obtain ⟨s, ⟨unit, is⟩, place⟩ := named v has
    replace is (j) (h : J j) := (same j h).symm.trans (is j h)
    have m := place.resolve_left fun h => apart _ (Nat.le_refl _) s h ⟨unit, is⟩
    obtain ⟨d, unit, inverse⟩ := unit.inverse
    refine ⟨B.erase s.node, by have := List.length_pos_of_mem m; rw [List.length_erase_of_mem m]; omega, fun u has => ?_⟩
    obtain ⟨t, ht, place⟩ := named u has
    by_cases e : t.node = s.node
    · refine ⟨⟨t.scale * d, k + 1⟩, ⟨ht.1.mul unit, fun j h => ?_⟩, .inl (Nat.lt_succ_self _)⟩
      rw [ht.2 j h, is j h, e]; clear ih named held apart is same; grind only
    · exact ⟨t, ht, place.imp (by omega) (List.mem_erase_of_ne e).2⟩

theorem inner_on {n} {kept : Nat → Bool} {σ u v : Nat → R} (zero : ∀ j, ¬kept j → σ j = 0)
    (h : ∀ j, j < n ∧ kept j → u j = v j) : inner n σ u = inner n σ v := sum_congr fun j hj => by
  by_cases k : kept j
  · rw [h j ⟨hj, k⟩]
  · simp only [zero j k, zero_mul]

/-- No two pieces share a direction. -/
def Pieces.Apart (P : Pieces R) : Prop :=
  ∀ p < P.count, ∀ q < p, ∀ c, IsUnit c → ¬∀ point, P.value point p = c * P.value point q

omit [CommRing R] in
theorem Pieces.listed (P : Pieces R) {p} (h : p < P.count) : P.forms.getD p [] ∈ P.forms.toList := by simp [h]

theorem Reaches.apart [Domain R] {P : Pieces R} {S kept p q c} (points : Reaches P.inputs P.forms.toList S kept)
    (apart : P.Apart) (hp : p < P.count) (less : q < p) (unit : IsUnit c) :
    ¬∀ j, j < P.inputs ∧ kept j → P.value (S j) p = c * P.value (S j) q := fun same => by
  refine apart p hp q less c unit fun point => ?_
  obtain ⟨k, σ, hk, zero, value⟩ := points point
  have e := (inner_on zero same).trans (inner_linear σ c 0 (fun j => P.value (S j) q) σ fun _ _ => by rw [zero_mul, add_zero])
  simp only [Pieces.value, value _ (P.listed hp), value _ (P.listed (Nat.lt_trans less hp))] at e ⊢
  exact sub_eq_zero_iff.1 (cancel hk (by clear value zero same; grind only))

private theorem solved {a x s t : R} (h : -a * x + s + t = 0) : a * x = 1 * s + 1 * t := by grind only

theorem Realised.wiring {P : Pieces R} {S width g} (h : Realised P.inputs P.forms.toList S width g)
    (first : P.forms[0]? = some [])
    (apart : P.Apart)
    (sources : P.count ≤ P.sources ∨
      ∀ j < P.inputs, ∃ p < P.count, p ≤ P.sources ∧ ∀ i, P.value (S i) p = input j i) [Domain R] :
    ∃ W : Wiring R, W.Valid P (· = 0) ∧ W.auxiliaries.length + P.count ≤ width + g + 1 := by
  obtain ⟨values, kept, C, small, wires, points⟩ := h
  obtain ⟨slots, length, slot⟩ := C.slots kept
  have some : 0 < P.count := (Array.getElem?_eq_some_iff.1 first).1
  let J (j) := j < P.inputs ∧ kept j
  obtain ⟨form, piece, other⟩ : ∃ form : Nat → Form R, (∀ p < P.count, form p = fun j => P.value (S j) p) ∧
      ∀ i, form (P.count + i) = slots.getD i fun _ => 0 :=
    ⟨fun x => if x < P.count then fun j => P.value (S j) x else slots.getD (x - P.count) fun _ => 0,
      fun _ h => if_pos h, fun i => by simp [Nat.not_lt.2 (Nat.le_add_right P.count i)]⟩
  have zero (j) : form 0 j = 0 := by simp [piece 0 some, Pieces.value, first, dot]
  have isZero {v : Form R} (h : ∀ j, J j → v j = 0) : Term.Is ⟨1, 0⟩ form J v :=
    ⟨isUnit_one, fun j hj => by rw [h j hj, zero, mul_zero]⟩
  have held (p) (h : p < P.count) : ∃ v, Wire values v ∧ ∀ j, J j → v j = form p j :=
    have ⟨v, wire, same⟩ := wires _ (P.listed h); ⟨v, wire, fun j hj => piece p h ▸ same j hj.1 hj.2⟩
  obtain ⟨A, fewer, named⟩ := exchange (form := form) (J := J) (Has := Wire values)
    (A := (List.range slots.length).map (P.count + ·))
    (by
      rintro v (rfl | ⟨c, unit, u, m, rfl⟩)
      · exact ⟨_, isZero fun _ _ => rfl, .inl Nat.one_pos⟩
      rcases slot u m with m | ⟨i, -, h, rfl⟩
      · obtain ⟨i, hi, rfl⟩ := List.getElem_of_mem m
        exact ⟨⟨c, P.count + i⟩, ⟨unit, by simp [other, hi]⟩, .inr (List.mem_map_of_mem (List.mem_range.2 hi))⟩
      · exact ⟨_, isZero fun j hj => by simp only [input, if_neg fun e : j = i => h (e ▸ hj.2), mul_zero], .inl Nat.one_pos⟩)
    (P.count - 1) (fun p _ => held p (by omega))
    fun p _ t less is => points.apart apart (show p < _ by omega) less is.1 <| by
      simpa only [piece p (by omega), piece t.node (by omega)] using is.2
  rw [Nat.sub_add_cancel some] at named
  let Node (t : Term R) := IsUnit t.scale ∧ (t.node < P.count ∨ t.node ∈ A)
  let W : Wiring R := ⟨fun s t u => Node s ∧ Node t ∧ Node u ∧ ∀ j, J j → s.at (form · j) + t.at (form · j) + u.at (form · j) = 0, A⟩
  -- What passes from two corners of a gate to the third, and holds of the inputs, holds of the pieces.
  have reach (Q : Term R → Form R → Prop) (start : Q ⟨1, 0⟩ fun _ => 0)
      (inputs : ∀ j < P.inputs, ∃ t, Node t ∧ t.Is form J (input j) ∧ Q t (input j))
      (scale : ∀ c t u, Q t u → Q ⟨c * t.scale, t.node⟩ fun j => c * u j)
      (gate : ∀ s t u x y, W.gate ⟨-u.scale, u.node⟩ s t → Q s x → Q t y → Q u fun j => x j + y j) (p) (h : p < P.count) :
      ∃ v, Q ⟨1, p⟩ v ∧ ∀ j, J j → v j = form p j := by
    have origin : Node ⟨1, 0⟩ := ⟨isUnit_one, .inl some⟩
    have joined {s t u x y} (hs : Node s) (ht : Node t) (hu : Node u) (ix : s.Is form J x) (iy : t.Is form J y)
        (is : u.Is form J fun j => x j + y j) : W.gate ⟨-u.scale, u.node⟩ s t :=
      ⟨⟨hu.1.neg, hu.2⟩, hs, ht, fun j hj => by
        simp only [Term.at, neg_mul, ← ix.2 j hj, ← iy.2 j hj, ← is.2 j hj, add_assoc,
          neg_add_cancel]⟩
    obtain ⟨v, wire, same⟩ := held p h
    obtain ⟨t, node, is, q⟩ := C.induction (fun v => ∃ t, Node t ∧ t.Is form J v ∧ Q t v)
      ⟨_, origin, isZero fun _ _ => rfl, start⟩ inputs
      (fun c u unit ⟨t, node, is, q⟩ => ⟨⟨c * t.scale, t.node⟩, ⟨unit.mul node.1, node.2⟩,
        ⟨unit.mul node.1, fun j hj => (congrArg _ (is.2 j hj)).trans (mul_assoc ..).symm⟩, scale c t u q⟩)
      (fun x y wire ⟨s, hs, ix, qs⟩ ⟨t, ht, iy, qt⟩ => have ⟨u, is, place⟩ := named _ wire
        ⟨u, ⟨is.1, place⟩, is, gate s t u x y (joined hs ht ⟨is.1, place⟩ ix iy is) qs qt⟩) v wire
    have same (j) (hj : J j) : v j + 0 = form p j := (add_zero _).trans (same j hj)
    exact ⟨_, gate t ⟨1, 0⟩ ⟨1, p⟩ v _ (joined node origin ⟨isUnit_one, .inl h⟩ is (isZero fun _ _ => rfl)
      ⟨isUnit_one, fun j hj => (same j hj).trans (one_mul _).symm⟩) q start, same⟩
  refine ⟨W, ⟨fun ⟨s, t, u, h⟩ => ⟨s, u, t, fun j hj => sum_swap (h j hj)⟩, fun ⟨s, t, u, h⟩ => ⟨t, u, s, fun j hj => sum_rotate (h j hj)⟩,
    (·.1.1), (·.1.2),
    ⟨some, rfl⟩, fun point _ => ?_, fun f solves kills => ?_, fun late early gates p h => ?_⟩,
    by simp only [List.length_map, List.length_range] at fewer; show A.length + _ ≤ _; omega⟩
  · obtain ⟨k, σ, hk, zero, value⟩ := points point
    refine ⟨fun x => inner P.inputs σ (form x), k, hk, fun s t u G => ?_, fun p h => by simp only [piece p h]; exact value _ (P.listed h)⟩
    rw [← (inner_on zero G.2.2.2).trans (inner_zero _ fun _ _ => rfl),
      inner_linear σ 1 u.scale (fun j => s.scale * form s.node j + t.scale * form t.node j) (form u.node)
        fun _ _ => by rw [one_mul],
      inner_linear σ s.scale t.scale (form s.node) (form t.node) fun _ _ => rfl, one_mul]
  · have origin : Term.at ⟨1, 0⟩ f = 0 := (one_mul _).trans (kills 0 some rfl)
    have each (j) : ∃ x, (¬kept j → x = 0) ∧ (j < P.inputs → ∃ t, Node t ∧ t.Is form J (input j) ∧ t.at f = x) := by
      by_cases h : J j
      · obtain ⟨t, is, place⟩ := named _ (C.wire_input h.1)
        exact ⟨_, absurd h.2, fun _ => ⟨t, ⟨is.1, place⟩, is, rfl⟩⟩
      · exact ⟨0, fun _ => rfl, fun _ => ⟨_, ⟨isUnit_one, .inl some⟩, isZero fun i hi => if_neg fun e : i = j => h (e ▸ hi), origin⟩⟩
    obtain ⟨σ, hσ⟩ := Classical.skolem.1 each
    refine ⟨fun i => inner P.inputs σ (S · i), fun p h => ?_⟩
    obtain ⟨v, e, same⟩ := reach (fun t v => t.at f = inner P.inputs σ v) (origin.trans (inner_zero _ fun _ _ => rfl).symm)
      (fun j h => inner_input σ h ▸ (hσ j).2 h)
      (fun c t u e => by
        rw [inner_linear σ c 0 u u fun _ _ => by rw [zero_mul, add_zero], ← e,
          zero_mul, add_zero]
        exact mul_assoc ..)
      (fun s t u x y G hs ht => by
        rw [inner_linear σ 1 1 x y fun _ _ => by simp only [one_mul], ← hs, ← ht]
        exact solved (solves _ _ _ G)) p h
    rw [Pieces.value, dot_inner, ← one_mul (f p)]
    exact e.trans ((inner_on (fun j => (hσ j).1) same).trans (congrArg _ (piece p h)))
  · rcases sources with all | sources
    · exact early p h (.inr (by omega))
    exact (reach (fun t _ => ¬late t.node) (early 0 some (.inl rfl))
      (fun j hj => have ⟨q, hq, source, is⟩ := sources j hj
        ⟨⟨1, q⟩, ⟨isUnit_one, .inl hq⟩, ⟨isUnit_one, fun i _ => by simp only [piece q hq, is, one_mul]⟩,
          early q hq (.inr source)⟩)
      (fun _ _ _ => id) (fun s t u _ _ G hs ht l => (gates _ _ _ G l).elim hs ht) p h).elim fun _ => (·.1)

end Additions
