import Checker.Lower.Wiring
/-! An auxiliary whose form is known becomes a piece. -/

namespace Additions
variable {R : Type} [CommRing R]

def Pieces.push (P : Pieces R) (form : Row R) : Pieces R := { P with forms := P.forms.push form }

theorem Pieces.value_push (P : Pieces R) (form point p) :
    (P.push form).value point p = if p = P.count then dot point form else P.value point p := by
  simp only [value, push, Array.getD_eq_getD_getElem?, Array.getElem?_push]; split <;> rfl

namespace Wiring
variable {W : Wiring R} {P : Pieces R} {Z : Nat → Prop}

/-- f gives each node its value at the point. -/
structure Runs (W : Wiring R) (P : Pieces R) (Z : Nat → Prop) (point f : Nat → R) : Prop where
  solves : W.Solves f
  value : ∀ p < P.count, f p = P.value point p
  zero : ∀ p < P.count, Z p → f p = 0

/-- The node has the direction of the form. -/
def Is (W : Wiring R) (P : Pieces R) (Z : Nat → Prop) (x : Nat) (form : Row R) : Prop :=
  ∃ c, IsUnit c ∧ ∀ point f, W.Runs P Z point f → f x = c * dot point form

/-- Some auxiliary has. -/
def Holds (W : Wiring R) (P : Pieces R) (Z : Nat → Prop) (form : Row R) : Prop :=
  ∃ x ∈ W.auxiliaries, P.count ≤ x ∧ W.Is P Z x form

theorem Valid.runs (V : W.Valid P Z) (point) (kills : ∀ p < P.count, Z p → P.value point p = 0) :
    ∃ f k point', k ≠ 0 ∧ W.Runs P Z point' f ∧ ∀ row, dot point' row = k * dot point row := by
  obtain ⟨f, k, hk, solves, value⟩ := V.extend point kills
  have scale (row : Row R) : dot (k * point ·) row = k * dot point row := by
    rw [dot_linear k 0 point point fun _ _ => by rw [zero_mul, add_zero], zero_mul, add_zero]
  exact ⟨f, k, _, hk, ⟨solves, fun p h => (value p h).trans (scale _).symm,
    fun p h z => by rw [value p h, kills p h z, mul_zero]⟩, scale⟩

/-- The new piece takes the next number, and the auxiliaries move up. Every true gate is added. -/
theorem Valid.promote [Domain R] (V : W.Valid P Z) {form a b p q} (held : W.Holds P Z form)
    (old : ∀ p, Z p → p < P.count) (ha : IsUnit a) (hb : IsUnit b) (hp : p < P.count) (hq : q < P.count)
    (made : ∀ point, dot point form = a * P.value point p + b * P.value point q) :
    ∃ W' : Wiring R, W'.Valid (P.push form) Z ∧ W'.auxiliaries.length + 1 = W.auxiliaries.length ∧
      ∀ other, W'.Holds (P.push form) Z other → W.Holds P Z other := by
  obtain ⟨x, mem, auxiliary, c, unit, is⟩ := held
  have count : (P.push form).count = P.count + 1 := Array.size_push _
  let A := (W.auxiliaries.erase x).map (· + 1)
  obtain ⟨lift, below, at_, above⟩ : ∃ lift : (Nat → R) → (Nat → R) → Nat → R,
      (∀ point f, ∀ y < P.count, lift point f y = f y) ∧ (∀ point f, lift point f P.count = dot point form) ∧
      ∀ point f y, P.count ≤ y → lift point f (y + 1) = f y :=
    ⟨fun point f y => if y < P.count then f y else if y = P.count then dot point form else f (y - 1),
      fun _ _ _ h => if_pos h, by simp, fun _ _ y _ => (if_neg (by omega)).trans (if_neg (by omega))⟩
  let σ (y) : Term R := if y < P.count then ⟨1, y⟩ else if y = x then ⟨c, P.count⟩ else ⟨1, y + 1⟩
  have onPiece {y} (h : y < P.count) : σ y = ⟨1, y⟩ := if_pos h
  let Node (t : Term R) := IsUnit t.scale ∧ (t.node < P.count + 1 ∨ t.node ∈ A)
  let W' : Wiring R := ⟨fun s t u => Node s ∧ Node t ∧ Node u ∧
    ∀ point f, W.Runs P Z point f → s.at (lift point f) + t.at (lift point f) + u.at (lift point f) = 0, A⟩
  have node {s t u} (G : W.gate s t u) : Node (put σ s) := by
    have := V.unit G; simp only [put, σ]; repeat' split
    · exact ⟨this.mul isUnit_one, .inl (Nat.lt_succ_of_lt ‹_›)⟩
    · exact ⟨this.mul unit, .inl (Nat.lt_succ_self _)⟩
    · exact ⟨this.mul isUnit_one, .inr (List.mem_map_of_mem ((List.mem_erase_of_ne ‹_›).2 ((V.cover G).resolve_left ‹_›)))⟩
  have moved {s t u} (G : W.gate s t u) : W'.gate (put σ s) (put σ t) (put σ u) := by
    refine ⟨node G, node (V.rotate G), node (V.rotate (V.rotate G)), fun point f runs => ?_⟩
    have same (t) : (put σ t).at (lift point f) = t.at f := (mul_assoc ..).trans <| congrArg _ <| by
      simp only [put, σ]; repeat' split
      · exact (one_mul _).trans (below _ _ _ ‹_›)
      · rw [at_, ‹t.node = x›, is _ _ runs]
      · exact (one_mul _).trans (above _ _ _ (by omega))
    simpa only [same] using runs.solves _ _ _ G
  have lifted {point f} (runs : W.Runs P Z point f) : W'.Runs (P.push form) Z point (lift point f) := by
    refine ⟨fun s t u G => G.2.2.2 _ _ runs, fun y h => ?_, fun y _ z => (below _ _ y (old y z)).trans (runs.zero y (old y z) z)⟩
    rw [P.value_push]; split
    · rw [‹y = _›, at_]
    · rw [below _ _ y (by omega), runs.value y (by omega)]
  refine ⟨W', ⟨fun ⟨s, t, u, h⟩ => ⟨s, u, t, fun _ _ r => sum_swap (h _ _ r)⟩,
    fun ⟨s, t, u, h⟩ => ⟨t, u, s, fun _ _ r => sum_rotate (h _ _ r)⟩, (·.1.1), (count ▸ ·.1.2), ⟨by omega, V.zero.2⟩,
    fun point kills => ?_, fun f solves kills => ?_, fun late early gates y h => ?_⟩, ?_, ?_⟩
  · obtain ⟨f, k, _, hk, runs, scale⟩ := V.runs point fun y h z => by
      rw [← kills y (by omega) z, P.value_push, if_neg (by omega)]
    exact ⟨_, k, hk, (lifted runs).solves, fun y h => ((lifted runs).value y h).trans (scale _)⟩
  · have back {y} (h : y < P.count) : (σ y).at f = f y := by rw [onPiece h]; exact one_mul _
    have solved : W.Solves fun y => (σ y).at f := fun s t u G => by
      simpa only [Term.at, put, mul_assoc] using solves _ _ _ (moved G)
    have zero (y) (h : y < P.count) (z : Z y) := (back h).trans (kills y (by omega) z)
    obtain ⟨point, value⟩ := V.span _ solved zero
    refine ⟨point, fun y h => ?_⟩
    rw [P.value_push]; split
    · have e : (σ x).at f = _ := is _ _ ⟨solved, value, zero⟩
      rw [show σ x = ⟨c, y⟩ by simp [σ, Nat.not_lt.2 auxiliary, ‹y = _›]] at e
      exact unit.cancel e
    · exact (back (by omega)).symm.trans (value y (by omega))
  · have before (y) (h : y < P.count) : ¬late y := by
      simpa only [onPiece h] using V.order (fun y => late (σ y).node)
        (fun y h e => by rw [onPiece h]; exact early y (by omega) e) (fun s t u G => gates (put σ s) (put σ t) (put σ u) (moved G)) y h
    rcases Nat.lt_succ_iff_lt_or_eq.1 (count ▸ h) with h | rfl
    · exact before y h
    refine fun l => (gates ⟨-1, P.count⟩ ⟨a, p⟩ ⟨b, q⟩ ⟨⟨isUnit_one.neg, .inl (Nat.lt_succ_self _)⟩,
      ⟨ha, .inl (Nat.lt_succ_of_lt hp)⟩, ⟨hb, .inl (Nat.lt_succ_of_lt hq)⟩, fun point f runs => ?_⟩ l).elim (before p hp) (before q hq)
    simp only [Term.at, at_, below, hp, hq, runs.value, made, neg_mul, one_mul, add_assoc, neg_add_cancel]
  · have := List.length_pos_of_mem mem
    simp only [W', A, List.length_map, List.length_erase_of_mem mem]; omega
  · rintro other ⟨_, m, far, d, unit, is⟩
    obtain ⟨y, listed, rfl⟩ := List.mem_map.1 m
    exact ⟨y, List.mem_of_mem_erase listed, by omega, d, unit, fun point f runs =>
      (above _ _ y (by omega)).symm.trans (is _ _ (lifted runs))⟩

end Wiring
end Additions
