/-!
# What a certificate claims

These are all the definitions that a reader must trust. They use nothing but Lean's own library.

`R` is the ring: `Int` for Z, `Fin 2` for GF(2), or `Rat` for Q. With a fixed or a free basis, that
makes six models. All indices count from 0, and `∀ j < n` ranges over 0, ..., n - 1.
-/

namespace Additions

variable {R : Type} [Lean.Grind.CommRing R]

/-- f 0 + ... + f (n - 1). -/
def sum (n : Nat) (f : Nat → R) : R :=
  match n with
  | 0 => 0
  | n + 1 => sum n f + f n

/-! ## Circuits -/

/-- A linear form in the inputs. `v j` is the coefficient of input j. -/
abbrev Form (R : Type) := Nat → R

/-- Input j, as a form. -/
def input (j : Nat) : Form R := fun i => if i = j then 1 else 0

/-- The multiples that cost nothing: ±1 over Z, 1 over GF(2), and all but 0 over Q. -/
def IsUnit (c : R) : Prop := ∃ d, c * d = 1

/-- What can be read at no cost: zero, or a unit times one of `values`. -/
def Wire (values : List (Form R)) (v : Form R) : Prop :=
  v = (fun _ => 0) ∨ ∃ c, IsUnit c ∧ ∃ u ∈ values, v = fun j => c * u j

/-- `Circuit n g values`: a circuit with n inputs and g gates holds `values`. It starts with its
inputs, and each gate adds two wires. So a gate is ±x ± y, x XOR y, or αx + βy. -/
inductive Circuit (n : Nat) : Nat → List (Form R) → Prop
  | inputs : Circuit n 0 ((List.range n).map input)
  | gate {g values x y} : Circuit n g values → Wire values x → Wire values y →
      Circuit n (g + 1) ((fun j => x j + y j) :: values)

/-- `M r j` is the entry in row r and column j. Its size is stated wherever it is used. -/
abbrev Matrix (R : Type) := Nat → Nat → R

/-- Some circuit with n inputs and g gates has each row of the m×n matrix M as a wire. -/
def Computable (m n : Nat) (M : Matrix R) (g : Nat) : Prop :=
  ∃ values, Circuit n g values ∧ ∀ r < m, ∃ v, Wire values v ∧ ∀ j < n, v j = M r j

/-! ## Maps, stages and their cost -/

/-- A form as a certificate writes it: a list of (input, coefficient). -/
abbrev Row (R : Type) := List (Nat × R)

/-- The coefficient of input j. -/
def Row.form (row : Row R) : Form R := fun j =>
  row.foldr (fun (i, c) others => c * input j i + others) 0

/-- A linear map. -/
structure Map (R : Type) where
  inputs : Nat
  rows : List (Row R)

def Map.matrix (F : Map R) : Matrix R := fun r => Row.form (F.rows.getD r [])

/-- No row speaks of an input that the map does not have. -/
def Map.Fits (F : Map R) : Prop := ∀ row ∈ F.rows, ∀ term ∈ row, term.1 < F.inputs

inductive Basis | fixed | free
  deriving DecidableEq

/-- The matrices K that a circuit may compute for F. With a fixed basis, that is F. With a free one
it is any K with F = K·T, where T is square and has an inverse S over the ring. -/
def IsCore (basis : Basis) (F : Map R) (K : Matrix R) : Prop :=
  match basis with
  | .fixed => K = F.matrix
  | .free => ∃ T S : Matrix R,
      (∀ i < F.inputs, ∀ j < F.inputs, sum F.inputs (fun k => T i k * S k j) = input i j) ∧
      (∀ r < F.rows.length, ∀ j < F.inputs, sum F.inputs (fun k => K r k * T k j) = F.matrix r j)

/-- What one circuit has to compute: a map, or its transpose. -/
inductive Stage (R : Type)
  | map (F : Map R)
  | transposed (F : Map R)

/-- g gates can compute the stage. -/
def Stage.Takes (basis : Basis) (stage : Stage R) (g : Nat) : Prop :=
  match stage with
  | .map F => ∃ K, IsCore basis F K ∧ Computable F.rows.length F.inputs K g
  | .transposed F => ∃ K, IsCore basis F K ∧ Computable F.inputs F.rows.length (fun j r => K r j) g

/-- g gates in all can compute the stages, each by a circuit of its own. -/
def Take (basis : Basis) (stages : List (Stage R)) (g : Nat) : Prop :=
  match stages with
  | [] => g = 0
  | stage :: others => ∃ a b, g = a + b ∧ stage.Takes basis a ∧ Take basis others b

/-- `upper` gates can compute the stages, and fewer than `lower` cannot. -/
def CostBetween (basis : Basis) (stages : List (Stage R)) (lower upper : Nat) : Prop :=
  Take basis stages upper ∧ ∀ g, Take basis stages g → lower ≤ g

/-- `cost` gates can compute the stages, and no fewer can. -/
def CostIs (basis : Basis) (stages : List (Stage R)) (cost : Nat) : Prop :=
  CostBetween basis stages cost cost

/-! ## Schemes -/

/-- Product r is (row r of U)(A) · (row r of V)(B), and row r of W has its coefficient in each entry
of C. So the three maps have a row for each product. -/
def Bilinear (U V W : Map R) : Prop :=
  U.Fits ∧ V.Fits ∧ W.Fits ∧ V.rows.length = U.rows.length ∧ W.rows.length = U.rows.length

/-- The Brent identities: C = A·B, for A of size n×m and B of size m×p, all indexed row by row. -/
def Multiplies (n m p : Nat) (U V W : Map R) : Prop :=
  Bilinear U V W ∧ 0 < n ∧ 0 < m ∧ 0 < p ∧
  U.inputs = n * m ∧ V.inputs = m * p ∧ W.inputs = n * p ∧
  ∀ i < n, ∀ k < m, ∀ k' < m, ∀ j < p, ∀ i' < n, ∀ j' < p,
    sum U.rows.length (fun r =>
      U.matrix r (i * m + k) * V.matrix r (k' * p + j) * W.matrix r (i' * p + j')) =
    if k = k' ∧ i = i' ∧ j = j' then 1 else 0

/-- What a certificate is about. -/
inductive Subject (R : Type)
  | lone (F : Map R)
  | bilinear (U V W : Map R)
  | product (n m p : Nat) (U V W : Map R)

def Subject.Holds : Subject R → Prop
  | .lone F => F.Fits
  | .bilinear U V W => Bilinear U V W
  | .product n m p U V W => Multiplies n m p U V W

/-- A scheme runs U on A, V on B, and the transpose of W on the products. -/
def Subject.stages : Subject R → List (Stage R)
  | .lone F => [.map F]
  | .bilinear U V W | .product _ _ _ U V W => [.map U, .map V, .transposed W]

/-! ## Certificates -/

/-- The bounds of one stage, and those of its map. They differ for W alone, by its offset. -/
structure Factor (R : Type) where
  stage : Stage R
  (stageLower stageUpper lower upper : Nat)

/-- With a free basis, W's claim is about its stage alone. -/
def Factor.Holds (basis : Basis) (f : Factor R) : Prop :=
  CostBetween basis [f.stage] f.stageLower f.stageUpper ∧
  match f.stage with
  | .map _ => f.lower = f.stageLower ∧ f.upper = f.stageUpper
  | .transposed W => basis = .fixed → CostBetween basis [.map W] f.lower f.upper

structure Claim (R : Type) where
  basis : Basis
  subject : Subject R
  factors : List (Factor R)
  (lower upper : Nat)

/-- The subject is what it says. The factors are all of its stages, or one of them. Their bounds
hold, and so do the totals. -/
def Claim.Holds (claim : Claim R) : Prop :=
  let stages := claim.factors.map (·.stage)
  claim.subject.Holds ∧
  (stages = claim.subject.stages ∨ ∃ stage ∈ claim.subject.stages, stages = [stage]) ∧
  (∀ f ∈ claim.factors, f.Holds claim.basis) ∧
  CostBetween claim.basis stages claim.lower claim.upper

/-! ## Orbits -/

/-- The n×n matrix P is invertible over the ring, and P' is the transpose of its inverse. -/
def Dual (n : Nat) (P P' : Matrix R) : Prop := ∀ i < n, ∀ j < n,
  sum n (fun k => P i k * P' j k) = input i j ∧ sum n (fun k => P k i * P' k j) = input i j

/-- Read each row as an a×b matrix. Row r of G is X·M·Yᵀ, where M is row `order[r]` of F. -/
def Moves (order : List Nat) (a b : Nat) (X Y : Matrix R) (F G : Map R) : Prop :=
  G.inputs = a * b ∧ G.rows.length = order.length ∧ ∀ r < order.length, ∀ i < a, ∀ j < b,
    G.matrix r (i * b + j) = sum a fun k => sum b fun l => X i k * F.matrix order[r]! (k * b + l) * Y j l

/-- In some order of its products, U' V' W' is the scheme U V W for P·A·Q⁻¹ times Q·B·S⁻¹. -/
def InOrbit (n m p : Nat) (U V W U' V' W' : Map R) : Prop :=
  ∃ order P P' Q Q' S S', order.Perm (List.range U.rows.length) ∧ Dual n P P' ∧ Dual m Q Q' ∧ Dual p S S' ∧
    Moves order n m P' Q U U' ∧ Moves order m p Q' S V V' ∧ Moves order n p P S' W W'

/-- φ is a ring homomorphism onto GF(2). Z and GF(2) have just one each, reduction mod 2. Q has none. -/
def IsMod2 (φ : R → Fin 2) : Prop := φ 1 = 1 ∧ ∀ a b, φ (a + b) = φ a + φ b ∧ φ (a * b) = φ a * φ b

def Map.mod (F : Map R) (φ : R → Fin 2) : Map (Fin 2) := ⟨F.inputs, F.rows.map (·.map fun (j, c) => (j, φ c))⟩

/-- The scheme multiplies. So does one of its orbit that takes `upper` gates, and none takes fewer than
`lower`. Nor does any scheme, over Z, GF(2) or another ring K, that lies in the orbit once both are read mod 2. -/
def OrbitBetween (n m p : Nat) (U V W : Map R) (lower upper : Nat) : Prop :=
  Multiplies n m p U V W ∧
  (∃ U' V' W', InOrbit n m p U V W U' V' W' ∧ Multiplies n m p U' V' W' ∧
    Take .fixed [.map U', .map V', .transposed W'] upper) ∧
  (∀ U' V' W' g, InOrbit n m p U V W U' V' W' → Take .fixed [.map U', .map V', .transposed W'] g → lower ≤ g) ∧
  ∃ φ, IsMod2 φ ∧ ∀ (K : Type) [Lean.Grind.CommRing K] (ψ : K → Fin 2) (U' V' W' : Map K) g, IsMod2 ψ →
    InOrbit n m p (U.mod φ) (V.mod φ) (W.mod φ) (U'.mod ψ) (V'.mod ψ) (W'.mod ψ) →
    Take .fixed [.map U', .map V', .transposed W'] g → lower ≤ g

end Additions
