import Checker.Orbit.Total
import Checker.Sound
/-! The checker of an orbit, and its theorem. -/

namespace Additions
variable {R K : Type} [CommRing R] [CommRing K]

namespace Homomorphism

def identity : Homomorphism R R := ⟨id, rfl, rfl, fun _ _ => rfl, fun _ _ => rfl⟩

def ofMod2 {ψ : R → Fin 2} (h : IsMod2 ψ) : Homomorphism R (Fin 2) :=
  ⟨ψ, by have := (h.2 0 0).1; rw [add_zero] at this; omega, h.1, fun a b => (h.2 a b).1, fun a b => (h.2 a b).2⟩

theorem isMod2 (φ : Homomorphism R (Fin 2)) : IsMod2 φ.apply := ⟨φ.one, fun a b => ⟨φ.add a b, φ.mul a b⟩⟩

variable (φ : Homomorphism R K)

theorem take {basis stages g} (h : Take basis stages g) : Take basis (stages.map φ.stage) g := by
  induction stages generalizing g with
  | nil => exact h
  | cons _ _ ih => obtain ⟨a, b, e, first, others⟩ := h; exact ⟨a, b, e, φ.takes first, ih others⟩

theorem dual {n P P'} (h : Dual n P P') : Dual n (fun i j => φ.apply (P i j)) fun i j => φ.apply (P' i j) := fun i hi j hj => by
  simp only [← φ.mul, ← apply_sum, h i hi j hj, apply_input, and_self]

theorem moves {order a b X Y F G} (h : Moves order a b X Y F G) :
    Moves order a b (fun i j => φ.apply (X i j)) (fun i j => φ.apply (Y i j)) (φ.map F) (φ.map G) :=
  ⟨h.1, (List.length_map _).trans h.2.1, fun r hr i hi j hj => by
    simp only [matrix_map, ← φ.mul, ← apply_sum, h.2.2 r hr i hi j hj]⟩

theorem inOrbit {n m p U V W U' V' W'} (h : InOrbit n m p U V W U' V' W') :
    InOrbit n m p (φ.map U) (φ.map V) (φ.map W) (φ.map U') (φ.map V') (φ.map W') :=
  have ⟨order, _, _, _, _, _, _, all, P, Q, S, u, v, w⟩ := h
  ⟨order, _, _, _, _, _, _, by simpa [map] using all, φ.dual P, φ.dual Q, φ.dual S, φ.moves u, φ.moves v, φ.moves w⟩

end Homomorphism

/-- A scheme, and the lower bound that is claimed for its orbit. -/
structure Orbit (R : Type) where
  (n m p : Nat)
  (U V W : Map R)
  lower : Nat

abbrev Orbit.Holds (o : Orbit R) (upper : Nat) : Prop := OrbitBetween o.n o.m o.p o.U o.V o.W o.lower upper

structure Change (R : Type) where
  (matrix inverse : Map R)

def Change.dual (c : Change R) : Matrix R := fun i j => c.inverse.matrix j i

variable [DecidableEq R]

instance {n} {P P' : Matrix R} : Decidable (Dual n P P') := by unfold Dual; infer_instance
instance {order a b X Y} {F G : Map R} : Decidable (Moves order a b X Y F G) := by unfold Moves; infer_instance

/-- Whether the scheme multiplies, and the changes move it to the three stages of `cheapest`. -/
def Orbit.reaches (o : Orbit R) (cheapest : Claim R) (changes : Change R × Change R × Change R) : Bool :=
  match cheapest.subject, changes with
  | .product n m p U V W, (P, Q, S) =>
    let order := List.range o.U.rows.length
    multiplies o.n o.m o.p o.U o.V o.W && decide ((n = o.n ∧ m = o.m ∧ p = o.p) ∧ cheapest.basis = .fixed ∧
      cheapest.factors.map (·.stage) = [.map U, .map V, .transposed W]) &&
    decide (Dual n P.matrix.matrix P.dual) && decide (Dual m Q.matrix.matrix Q.dual) && decide (Dual p S.matrix.matrix S.dual) &&
    decide (Moves order n m P.dual Q.matrix.matrix o.U U) && decide (Moves order m p Q.dual S.matrix.matrix o.V V) &&
    decide (Moves order n p P.matrix.matrix S.dual o.W W)
  | _, _ => false

def checkOrbit (φ : Homomorphism R (Fin 2)) (o : Orbit R) (cheapest : Claim R) (changes : Change R × Change R × Change R)
    (hints : TableHints × TableHints × TableHints) : Bool :=
  o.reaches cheapest changes && orbitNeeds o.n o.m o.p (φ.map o.U) (φ.map o.V) (φ.map o.W) o.lower hints

/-- **Soundness.** `check_sound` gives `holds`. Nothing is asked of the changes or the hints. -/
theorem checkOrbit_sound {φ} {o : Orbit R} {cheapest : Claim R} {changes hints} (holds : cheapest.Holds)
    (h : checkOrbit φ o cheapest changes hints = true) : OrbitBetween o.n o.m o.p o.U o.V o.W o.lower cheapest.upper := by
  obtain ⟨reaches, needs⟩ := Bool.and_eq_true _ _ ▸ h
  unfold Orbit.reaches at reaches; split at reaches
  case h_2 => contradiction
  next U V W _ _ _ subject =>
  simp only [Bool.and_eq_true, decide_eq_true_eq] at reaches
  obtain ⟨⟨⟨⟨⟨⟨⟨product, ⟨rfl, rfl, rfl⟩, fixed, stages⟩, P⟩, Q⟩, S⟩, u⟩, v⟩, w⟩ := reaches
  obtain ⟨multiplies, -, -, cost, -⟩ := holds
  rw [subject] at multiplies; rw [fixed, stages] at cost
  exact ⟨multiplies_sound product, ⟨U, V, W, ⟨_, _, _, _, _, _, _, .refl _, P, Q, S, u, v, w⟩, multiplies, cost⟩,
    fun _ _ _ _ orbit cost => orbitNeeds_sound needs (φ.inOrbit orbit) (φ.take cost),
    φ.apply, φ.isMod2, fun _ _ _ _ _ _ _ mod2 orbit cost => orbitNeeds_sound needs orbit ((Homomorphism.ofMod2 mod2).take cost)⟩

/-- info: 'Additions.checkOrbit_sound' depends on axioms: [propext, Classical.choice, Quot.sound] -/
#guard_msgs in #print axioms checkOrbit_sound

end Additions
