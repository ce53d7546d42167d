import Checker.Spec
/-! Sums, units and wires in a ring without zero divisors. -/

namespace Additions
export Lean.Grind (CommRing)
export Lean.Grind.Semiring (add_assoc add_comm add_zero mul_assoc mul_zero one_mul zero_mul)
export Lean.Grind.Ring (neg_add_cancel neg_mul)
export Lean.Grind.AddCommMonoid (zero_add)
export Lean.Grind.AddCommGroup (sub_eq_zero_iff)

class Domain (R : Type) [CommRing R] : Prop where
  one_ne_zero : (1 : R) ≠ 0
  eq_zero {a b : R} : a * b = 0 → a = 0 ∨ b = 0

variable {R : Type} [CommRing R]

theorem sum_congr {n} {f g : Nat → R} (h : ∀ j < n, f j = g j) : sum n f = sum n g := by
  induction n with
  | zero => rfl
  | succ n ih => rw [sum, sum, ih fun j _ => h j (by omega), h n (by omega)]

theorem sum_linear {n} (a b : R) (f g : Nat → R) {h : Nat → R} (e : ∀ j < n, h j = a * f j + b * g j) :
    sum n h = a * sum n f + b * sum n g := by
  rw [sum_congr e]; clear e
  induction n <;> simp only [sum] <;> grind only

theorem sum_zero {n} {f : Nat → R} (h : ∀ j < n, f j = 0) : sum n f = 0 := by
  rw [sum_linear 0 0 f f (by grind only)]; grind only

theorem sum_single {n} (i) {f : Nat → R} (h : ∀ j < n, j ≠ i → f j = 0) :
    sum n f = if i < n then f i else 0 := by
  induction n with
  | zero => rfl
  | succ n ih => rw [sum, ih fun j _ => h j (by omega)]; have := h n; grind only

/-- The value of a form with n inputs at a point. -/
def inner (n : Nat) (point v : Nat → R) : R := sum n fun j => point j * v j

theorem inner_comm (n) (u v : Nat → R) : inner n u v = inner n v u := sum_congr (by grind only)

theorem inner_congr {n} {point u v : Nat → R} (h : ∀ j < n, u j = v j) : inner n point u = inner n point v :=
  sum_congr fun j hj => by rw [h j hj]

theorem inner_linear {n} (point : Nat → R) (a b : R) (u v : Nat → R) {w : Nat → R}
    (e : ∀ j < n, w j = a * u j + b * v j) : inner n point w = a * inner n point u + b * inner n point v :=
  sum_linear _ _ _ _ fun j h => by rw [e j h]; grind only

theorem inner_zero {n} (point : Nat → R) {v : Nat → R} (e : ∀ j < n, v j = 0) : inner n point v = 0 :=
  sum_zero fun j h => by rw [e j h]; grind only

theorem inner_input {n i} (point : Nat → R) (h : i < n) : inner n point (input i) = point i := by
  rw [inner, sum_single i] <;> grind only [input]

theorem input_comm (i j) : (input i j : R) = input j i := by grind only [input]

theorem inner_swap (m n) (u v : Nat → R) (M : Matrix R) :
    inner m u (fun r => inner n v (M r)) = inner n v (fun j => inner m u (M · j)) := by
  induction m with
  | zero => exact (inner_zero _ fun _ _ => rfl).symm
  | succ m ih =>
    rw [inner_linear v 1 (u m) (fun j => inner m u (M · j)) (M m) (by simp only [inner, sum]; grind only), ← ih]
    simp only [inner, sum]; grind only

theorem sum_swap {a b c : R} (h : a + b + c = 0) : a + c + b = 0 := by grind only
theorem sum_rotate {a b c : R} (h : a + b + c = 0) : b + c + a = 0 := by grind only

/-- Items that each have a place to themselves are no more than the places. -/
theorem pigeonhole {α β} (items : List α) (places : List β) (has : α → β → Prop) (nodup : items.Nodup)
    (alone : ∀ x ∈ items, ∀ y ∈ items, ∀ place, has x place → has y place → x = y)
    (placed : ∀ x ∈ items, ∃ place ∈ places, has x place) : items.length ≤ places.length := by
  classical
  induction items generalizing places with
  | nil => exact Nat.zero_le _
  | cons x items ih =>
    obtain ⟨new, nodup⟩ := List.nodup_cons.1 nodup
    obtain ⟨place, m, taken⟩ := placed x (.head _)
    have := ih (places.erase place) nodup (fun x hx y hy => alone x (.tail _ hx) y (.tail _ hy)) fun y hy =>
      have ⟨other, m, h⟩ := placed y (.tail _ hy)
      ⟨other, (List.mem_erase_of_ne fun e : other = place => new <| alone x (.head _) y (.tail _ hy) other (e ▸ taken) h ▸ hy).2 m, h⟩
    have := List.length_pos_of_mem m; have := List.length_erase_of_mem m
    rw [List.length_cons]; omega

theorem isUnit_one : IsUnit (1 : R) := ⟨1, by grind only⟩
theorem IsUnit.neg {a : R} : IsUnit a → IsUnit (-a) | ⟨d, _⟩ => ⟨-d, by grind only⟩
theorem IsUnit.mul {a b : R} : IsUnit a → IsUnit b → IsUnit (a * b) | ⟨d, _⟩, ⟨e, _⟩ => ⟨d * e, by grind only⟩
theorem IsUnit.inverse {a : R} : IsUnit a → ∃ d, IsUnit d ∧ a * d = 1 | ⟨d, h⟩ => ⟨d, ⟨a, by grind only⟩, h⟩

theorem IsUnit.cancel {a x y : R} : IsUnit a → a * x = a * y → x = y | ⟨_, _⟩, _ => by grind only

theorem IsUnit.ne_zero [Domain R] {a : R} : IsUnit a → a ≠ 0
  | ⟨_, _⟩, _ => Domain.one_ne_zero (R := R) (by grind only)
theorem cancel [Domain R] {a b : R} (h : a ≠ 0) (e : a * b = 0) : b = 0 := (Domain.eq_zero e).resolve_left h
theorem mul_ne_zero [Domain R] {a b : R} (ha : a ≠ 0) (hb : b ≠ 0) : a * b ≠ 0 := fun e => hb (cancel ha e)

namespace Wire
variable {values more : List (Form R)} {u v : Form R}

theorem zero (h : ∀ j, v j = 0) : Wire values v := .inl (funext h)

theorem of_mem (h : v ∈ values) : Wire values v := .inr ⟨1, isUnit_one, v, h, by ext; grind only⟩

theorem scale {c} (h : Wire values u) (unit : IsUnit c) (e : ∀ j, v j = c * u j) : Wire values v := by
  rcases h with rfl | ⟨d, hd, w, m, rfl⟩
  · exact zero (by grind only)
  · exact .inr ⟨_, unit.mul hd, w, m, by ext; grind only⟩

theorem trans (h : Wire values v) (all : ∀ u ∈ values, Wire more u) : Wire more v := by
  rcases h with h | ⟨c, unit, u, m, rfl⟩
  · exact .inl h
  · exact (all u m).scale unit fun _ => rfl

theorem tail (h : Wire values v) : Wire (u :: values) v := h.trans fun _ m => of_mem (.tail _ m)

end Wire

theorem Circuit.wire_input {n g j} {values : List (Form R)} (C : Circuit n g values) (h : j < n) :
    Wire values (input j) := by
  induction C with
  | inputs => exact .of_mem (List.mem_map.2 ⟨j, List.mem_range.2 h, rfl⟩)
  | gate _ _ _ ih => exact ih.tail

/-- What holds of zero and the inputs, and passes through free multiples and gates, holds of all wires. -/
theorem Circuit.induction {n g} {values : List (Form R)} (C : Circuit n g values) (P : Form R → Prop)
    (zero : P fun _ => 0) (inputs : ∀ j < n, P (input j))
    (scale : ∀ c u, IsUnit c → P u → P fun j => c * u j)
    (gate : ∀ x y, Wire values (fun j => x j + y j) → P x → P y → P fun j => x j + y j) :
    ∀ v, Wire values v → P v := by
  have wires {vs : List (Form R)} (h : ∀ u ∈ vs, P u) (v) : Wire vs v → P v := by
    rintro (rfl | ⟨c, unit, u, m, rfl⟩)
    · exact zero
    · exact scale c u unit (h u m)
  induction C with
  | inputs => exact wires (List.forall_mem_map.2 fun j h => inputs j (List.mem_range.1 h))
  | gate _ hx hy ih =>
    have ih := ih fun x y h => gate x y h.tail
    exact wires (List.forall_mem_cons.2
      ⟨gate _ _ (.of_mem (.head _)) (ih _ hx) (ih _ hy), fun u m => ih u (.of_mem m)⟩)

theorem Computable.congr {m n g} {M N : Matrix R} (h : Computable m n M g)
    (e : ∀ r < m, ∀ j < n, M r j = N r j) : Computable m n N g :=
  have ⟨values, C, rows⟩ := h
  ⟨values, C, fun r hr => have ⟨v, w, same⟩ := rows r hr; ⟨v, w, fun j hj => (same j hj).trans (e r hr j hj)⟩⟩

end Additions
