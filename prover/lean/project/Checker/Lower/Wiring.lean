import Checker.Rows
/-!
A wiring is what remains of a circuit once some forms are sent to zero. Its nodes are the *pieces*,
which every circuit must hold, and some *auxiliaries*. Each rule finds a gate that joins a piece to
an auxiliary, and sends the piece to zero. The auxiliary is then a copy of another node, and is lost.
-/

namespace Additions
variable {R : Type} [CommRing R]

/-- Piece 0 is the zero form. Those up to `sources` are the ones that a circuit may start with. -/
structure Pieces (R : Type) where
  inputs : Nat
  forms : Array (Row R)
  sources : Nat

abbrev Pieces.count (P : Pieces R) := P.forms.size
def Pieces.value (P : Pieces R) (point : Nat → R) (p : Nat) : R := dot point (P.forms.getD p [])

/-- A node with a coefficient. -/
structure Term (R : Type) where
  scale : R
  node : Nat

abbrev Term.at (t : Term R) (f : Nat → R) : R := t.scale * f t.node

/-- A gate is three terms whose sum is zero. -/
structure Wiring (R : Type) where
  gate : Term R → Term R → Term R → Prop
  auxiliaries : List Nat

namespace Wiring

def Solves (W : Wiring R) (f : Nat → R) : Prop := ∀ s t u, W.gate s t u → s.at f + t.at f + u.at f = 0

def Joins (W : Wiring R) (p q r : Nat) : Prop := ∃ a b c, W.gate ⟨a, p⟩ ⟨b, q⟩ ⟨c, r⟩

/-- A wiring for the pieces, with those of `Z` sent to zero. -/
structure Valid (W : Wiring R) (P : Pieces R) (Z : Nat → Prop) : Prop where
  swap {s t u} : W.gate s t u → W.gate s u t
  rotate {s t u} : W.gate s t u → W.gate t u s
  unit {s t u} : W.gate s t u → IsUnit s.scale
  cover {s t u} : W.gate s t u → s.node < P.count ∨ s.node ∈ W.auxiliaries
  zero : 0 < P.count ∧ Z 0
  /-- The gates hold at every point that is zero on `Z`. -/
  extend (point) : (∀ p < P.count, Z p → P.value point p = 0) →
    ∃ f k, k ≠ 0 ∧ W.Solves f ∧ ∀ p < P.count, f p = k * P.value point p
  /-- They imply every linear relation among the pieces. -/
  span (f) : W.Solves f → (∀ p < P.count, Z p → f p = 0) → ∃ point, ∀ p < P.count, f p = P.value point p
  /-- They reach every piece from the sources. -/
  order (late : Nat → Prop) : (∀ p < P.count, Z p ∨ p ≤ P.sources → ¬late p) →
    (∀ s t u, W.gate s t u → late s.node → late t.node ∨ late u.node) → ∀ p < P.count, ¬late p

def put (σ : Nat → Term R) (t : Term R) : Term R := ⟨t.scale * (σ t.node).scale, (σ t.node).node⟩

/-- Puts a term for each node. -/
def map (W : Wiring R) (σ : Nat → Term R) (auxiliaries : List Nat) : Wiring R :=
  ⟨fun s t u => ∃ a b c, W.gate a b c ∧ put σ a = s ∧ put σ b = t ∧ put σ c = u, auxiliaries⟩

theorem joins_map {W : Wiring R} {σ A p q r} (h : (W.map σ A).Joins p q r) :
    ∃ x y z, W.Joins x y z ∧ (σ x).node = p ∧ (σ y).node = q ∧ (σ z).node = r :=
  have ⟨_, _, _, a, b, c, G, ha, hb, hc⟩ := h
  ⟨a.node, b.node, c.node, ⟨_, _, _, G⟩, congrArg Term.node ha, congrArg Term.node hb, congrArg Term.node hc⟩

variable {W : Wiring R} {P : Pieces R} {Z Z' : Nat → Prop}

theorem Valid.joins_swap (V : W.Valid P Z) {p q r} : W.Joins p q r → W.Joins p r q
  | ⟨_, _, _, G⟩ => ⟨_, _, _, V.swap G⟩
theorem Valid.joins_rotate (V : W.Valid P Z) {p q r} : W.Joins p q r → W.Joins q r p
  | ⟨_, _, _, G⟩ => ⟨_, _, _, V.rotate G⟩

/-- More may go to zero, and a node may give way to a term that then has its value. -/
theorem Valid.map (V : W.Valid P Z) {σ : Nat → Term R} {A} (more : ∀ p < P.count, Z p → Z' p)
    (unit : ∀ x, IsUnit (σ x).scale)
    (pieces : ∀ p < P.count, σ p = ⟨1, p⟩ ∨ Z' p ∧ σ p = ⟨1, 0⟩)
    (cover : ∀ x, x < P.count ∨ x ∈ W.auxiliaries → (σ x).node < P.count ∨ (σ x).node ∈ A)
    (same : ∀ f, W.Solves f → (∀ p < P.count, Z' p → f p = 0) → ∀ x, (σ x).at f = f x) :
    (W.map σ A).Valid P Z' := by
  have zero := more 0 V.zero.1 V.zero.2
  refine ⟨?_, ?_, ?_, ?_, ⟨V.zero.1, zero⟩, fun point kills => ?_, fun f solves kills => ?_, fun late early gates => ?_⟩
  · exact fun ⟨a, b, c, G, x, y, z⟩ => ⟨a, c, b, V.swap G, x, z, y⟩
  · exact fun ⟨a, b, c, G, x, y, z⟩ => ⟨b, c, a, V.rotate G, y, z, x⟩
  · exact fun ⟨a, _, _, G, e, _⟩ => e ▸ (V.unit G).mul (unit _)
  · exact fun ⟨a, _, _, G, e, _⟩ => e ▸ cover _ (V.cover G)
  · obtain ⟨f, k, hk, solves, value⟩ := V.extend point fun p h z => kills p h (more p h z)
    have same := same f solves fun p h z => by rw [value p h, kills p h z]; exact mul_zero k
    have same (t) : (put σ t).at f = t.at f := (mul_assoc ..).trans (congrArg _ (same t.node))
    refine ⟨f, k, hk, ?_, value⟩
    rintro _ _ _ ⟨a, b, c, G, rfl, rfl, rfl⟩
    simpa only [same] using solves a b c G
  · have back (p) (h : p < P.count) : (σ p).at f = f p := by
      rcases pieces p h with e | ⟨z, e⟩ <;> simp only [e, Term.at, one_mul]
      rw [kills p h z, kills 0 V.zero.1 zero]
    obtain ⟨point, value⟩ := V.span (fun x => (σ x).at f)
      (fun a b c G => by
        simpa only [Term.at, put, mul_assoc] using solves (put σ a) (put σ b) (put σ c) ⟨a, b, c, G, rfl, rfl, rfl⟩)
      fun p h z => (back p h).trans (kills p h (more p h z))
    exact ⟨point, fun p h => (back p h).symm.trans (value p h)⟩
  · have back (p) (h : p < P.count) : late (σ p).node ↔ late p := by
      rcases pieces p h with e | ⟨z, e⟩ <;> rw [e]
      exact iff_of_false (early 0 V.zero.1 (.inl zero)) (early p h (.inl z))
    exact fun p h l => V.order (fun x => late (σ x).node)
      (fun p h e l => early p h (e.imp_left (more p h)) ((back p h).1 l))
      (fun a b c G => gates (put σ a) (put σ b) (put σ c) ⟨a, b, c, G, rfl, rfl, rfl⟩) p h ((back p h).2 l)

/-- No gate holds a piece of `Z`, other than piece 0. -/
def Clean (W : Wiring R) (P : Pieces R) (Z : Nat → Prop) : Prop :=
  ∀ p q r, W.Joins p q r → p < P.count → Z p → p = 0

/-- The pieces of `Z'` give way to piece 0. -/
theorem Valid.strike (V : W.Valid P Z) (more : ∀ p < P.count, Z p → Z' p) :
    ∃ W' : Wiring R, W'.Valid P Z' ∧ W'.Clean P Z' ∧ W'.auxiliaries = W.auxiliaries ∧
      let gives (x p : Nat) := x = p ∨ p = 0 ∧ x < P.count ∧ Z' x
      ∀ p q r, W'.Joins p q r → ∃ x y z, W.Joins x y z ∧ gives x p ∧ gives y q ∧ gives z r := by
  classical
  have zero := V.zero.1
  refine ⟨W.map (fun x => ⟨1, if x < P.count ∧ Z' x then 0 else x⟩) W.auxiliaries,
    V.map more (fun _ => isUnit_one) (by grind only) (by grind only) fun f _ kills x => ?_,
    fun p q r h => ?_, rfl, fun p q r h => ?_⟩
  · have := kills x; have := kills 0 zero (more 0 zero V.zero.2); simp only [Term.at]; grind only
  · obtain ⟨x, _, _, -, e, -⟩ := joins_map h; grind only
  · obtain ⟨x, y, z, G, e⟩ := joins_map h; exact ⟨x, y, z, G, by grind only⟩

variable [Domain R]

/-- Sending the piece z to zero loses the auxiliary x of a gate (z, y, x). It lands on y, unless y is
z or x, and then on piece 0. -/
theorem Valid.lose (V : W.Valid P Z) {a b c z y x} (G : W.gate ⟨a, z⟩ ⟨b, y⟩ ⟨c, x⟩)
    (piece : z < P.count) (auxiliary : ¬x < P.count) (twice : y = x → b + c ≠ 0) :
    ∃ W' : Wiring R, W'.Valid P (fun p => Z p ∨ p = z) ∧ W'.auxiliaries.length + 1 = W.auxiliaries.length ∧
      let gives (u p : Nat) := u = p ∨ u = x ∧ p = if y = x ∨ y = z then 0 else y
      ∀ p q r, W'.Joins p q r → ∃ u v w, W.Joins u v w ∧ gives u p ∧ gives v q ∧ gives w r := by
  have zero := V.zero
  have held : x ∈ W.auxiliaries := (V.cover (V.rotate (V.rotate G))).resolve_left auxiliary
  have other : y < P.count ∨ y ∈ W.auxiliaries := V.cover (V.rotate G)
  obtain ⟨d, unit, inverse : c * d = 1⟩ := (V.unit (V.rotate (V.rotate G))).inverse
  let σ (u) : Term R := if u = x then ⟨-(b * d), if y = x ∨ y = z then 0 else y⟩ else ⟨1, u⟩
  refine ⟨W.map σ (W.auxiliaries.erase x), V.map (fun _ _ => .inl) (fun u => ?_) (fun p h => .inl (if_neg (by omega)))
    (fun u h => ?_) fun f solves kills u => ?_, ?_, fun p q r h => ?_⟩
  · simp only [σ]; split
    · exact ((V.unit (V.rotate G)).mul unit).neg
    · exact isUnit_one
  · simp only [σ]; grind only [List.mem_erase_of_ne]
  · have sum : a * f z + b * f y + c * f x = 0 := solves _ _ _ G
    have hz := kills z piece (.inr rfl); have h0 := kills 0 zero.1 (.inl zero.2)
    have : y = x → f x = 0 := fun e => cancel (twice e) (by grind only)
    clear kills; simp only [σ, Term.at]; grind only
  · have := List.length_pos_of_mem held; simp only [Wiring.map, List.length_erase_of_mem held]; omega
  · obtain ⟨u, v, w, G, rfl, rfl, rfl⟩ := joins_map h
    refine ⟨u, v, w, G, ?_, ?_, ?_⟩ <;> simp only [σ] <;> split <;> simp [*]

omit [Domain R] in
/-- Weights that are not linear break a gate. -/
theorem Valid.broken (V : W.Valid P Z) {w : Nat → R} (kills : ∀ p < P.count, Z p → w p = 0)
    {relation : Row R} (fits : ∀ t ∈ relation, t.1 < P.count) (holds : ∀ point, dot (P.value point) relation = 0)
    (breaks : dot w relation ≠ 0) : ∃ s t u, W.gate s t u ∧ w s.node ≠ 0 ∧ s.at w + t.at w + u.at w ≠ 0 := by
  refine Classical.byContradiction fun no => ?_
  obtain ⟨point, value⟩ := V.span w (fun s t u G => Classical.byContradiction fun sum => no <| by
    by_cases hs : w s.node ≠ 0
    · exact ⟨s, t, u, G, hs, sum⟩
    by_cases ht : w t.node ≠ 0
    · exact ⟨t, u, s, V.rotate G, ht, by grind only⟩
    · exact ⟨u, s, t, V.rotate (V.rotate G), by grind only, by grind only⟩) kills
  exact breaks ((dot_congr fun t m => value _ (fits t m)).trans (holds point))

end Wiring

abbrev Tie := Nat × Nat × Nat

/-- With the pieces of `Z` sent to zero, a wiring in which no tie of `assumed` is a gate has at
least `gain` auxiliaries. -/
def Pieces.Needs (P : Pieces R) (Z : Nat → Prop) (assumed : List Tie) (gain : Nat) : Prop :=
  ∀ W : Wiring R, W.Valid P Z → W.Clean P Z →
    (∀ p < P.count, ∀ q < P.count, ∀ r < P.count, (p, q, r) ∈ assumed → ¬W.Joins p q r) →
    gain ≤ W.auxiliaries.length

theorem Pieces.Needs.of_valid {P : Pieces R} {Z Z' gain} {W : Wiring R} (h : P.Needs Z' [] gain) (V : W.Valid P Z)
    (more : ∀ p < P.count, Z p → Z' p) : gain ≤ W.auxiliaries.length :=
  have ⟨W', V', clean, same, _⟩ := V.strike more
  same ▸ h W' V' clean (by simp)

end Additions
