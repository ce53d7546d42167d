import Checker.Lower.Chain
import Checker.Lower.Promotion
/-!
The rule of a branch. The first node that the pieces alone cannot make is a sum of two that they can.
There are finitely many such sums, and each is a case in which one auxiliary is known.
-/

namespace Additions
open Geometry Wiring
variable {R : Type} [CommRing R] [DecidableEq R] [Geometry R]

inductive Tree
  | chain (steps : List Step)
  /-- Either an auxiliary is this sum of two pieces, or that form is forbidden. -/
  | case (left right : Nat × Int) (present absent : Tree)
  /-- The `free` pieces make no other piece, and each sum of two is one of them or is forbidden. -/
  | stuck (points : Array Int) (free : List Nat)

def Pieces.sum (P : Pieces R) (a : R) (p : Nat) (b : R) (q : Nat) : Row R :=
  plus (2 * P.inputs) (scaled a (P.forms.getD p [])) (scaled b (P.forms.getD q []))

def Pieces.isStuck (P : Pieces R) (zero : List Nat) (forbidden : List (Row R)) (points : Array Int) (free : List Nat) : Bool :=
  (units (R := R)).any fun units =>
  let view := P.view points
  let others := (List.range P.count).filter fun p => !(free.contains p || zero.contains p)
  let keyOf (row : Row R) := key view.zero (evaluate points row)
  let known := Index.of keyOf (free.map (P.forms.getD · []) ++ forbidden)
  zero.all (isDead view.dead) && free.contains 0 && free.all view.live.contains && !others.isEmpty &&
  others.all (fun z => P.sources < z && (view.partners (view.get z)).all fun (p, q) => !(free.contains p && free.contains q)) &&
  free.all fun p => free.all fun q => units.all fun b =>
    let made := P.sum 1 p b q
    (known.get (keyOf made)).any fun row => units.any fun c => isUnit c && scaled c row == made

def Tree.proves (P : Pieces R) (zero : List Nat) (forbidden : List (Row R)) (gain : Nat) : Tree → Bool
  | .chain steps => gain ≤ P.gain zero .nothing steps
  | .stuck points free => P.isStuck zero forbidden points free
  | .case (p, a) (q, b) present absent =>
    let form := P.sum (ofInt a) p (ofInt b) q
    isUnit (ofInt a : R) && isUnit (ofInt b : R) && p < P.count && q < P.count &&
    present.proves (P.push form) zero forbidden (gain - 1) && absent.proves P zero (form :: forbidden) gain

structure Branch where
  /-- Points of the quotient that it is about. -/
  points : Array Int
  gain : Nat
  tree : Tree

def Branch.check (branch : Branch) (P : Pieces R) : Fact :=
  let dead := (P.view branch.points).dead
  if branch.tree.proves P ((List.range P.count).filter (isDead dead)) [] branch.gain then ⟨dead, [], branch.gain⟩ else .nothing

variable {P : Pieces R} {W : Wiring R} {zero : List Nat} {forbidden : List (Row R)}

omit [Geometry R] in
theorem Pieces.dot_sum (P : Pieces R) (a p b q point) :
    dot point (P.sum a p b q) = a * P.value point p + b * P.value point q := by
  rw [Pieces.sum, dot_plus, dot_scaled, dot_scaled]; rfl

omit [DecidableEq R] [Geometry R] in
/-- The first corner of a gate, in terms of what the two others are. -/
theorem Wiring.Valid.third {Z s t u p q} (V : W.Valid P Z) (G : W.gate s t u)
    (left : W.Is P Z t.node (P.forms.getD p [])) (right : W.Is P Z u.node (P.forms.getD q [])) :
    ∃ c b, IsUnit c ∧ IsUnit b ∧
      ∀ point f, W.Runs P Z point f → f s.node = c * (1 * P.value point p + b * P.value point q) := by
  obtain ⟨x, hx, left⟩ := left; obtain ⟨y, hy, right⟩ := right
  obtain ⟨d, hd, _⟩ := (V.unit G).inverse
  obtain ⟨e, he, _⟩ := ((V.unit (V.rotate G)).mul hx).inverse
  refine ⟨-(d * (t.scale * x)), e * (u.scale * y), (hd.mul ((V.unit (V.rotate G)).mul hx)).neg,
    he.mul ((V.unit (V.rotate (V.rotate G))).mul hy), fun point f runs => ?_⟩
  have sum := runs.solves _ _ _ G
  simp only [Term.at, left _ _ runs, right _ _ runs] at sum
  clear left right; simp only [Pieces.value]; grind only

theorem Pieces.isStuck_sound {points free} (h : P.isStuck zero forbidden points free) (V : W.Valid P (· ∈ zero)) :
    ∃ form ∈ forbidden, W.Holds P (· ∈ zero) form := by
  simp only [isStuck, Option.any_eq_true, Bool.and_eq_true, List.all_eq_true, List.any_eq_true, List.contains_iff_mem,
    Bool.not_eq_true', ← Bool.not_eq_true, Bool.or_eq_true, List.mem_filter, List.mem_range, decide_eq_true_eq, Index.get_of,
    List.mem_reverse, List.mem_append, List.mem_map, beq_iff_eq, List.isEmpty_iff, and_imp] at h
  obtain ⟨all, listed, ⟨⟨⟨⟨dead, origin⟩, live⟩, some⟩, others⟩, sums⟩ := h
  refine Classical.byContradiction fun no => ?_
  have piece {p} (m : p ∈ free) := (view_live.1 (live p m)).1
  let Free (x) := ∃ p ∈ free, W.Is P (· ∈ zero) x (P.forms.getD p [])
  have own {p} (h : p < P.count) : p ∈ free ∨ p ∈ zero → Free p := by
    rintro (m | m)
    · exact ⟨p, m, 1, isUnit_one, fun _ _ runs => (runs.value p h).trans (one_mul _).symm⟩
    · exact ⟨0, origin, 1, isUnit_one, fun _ _ runs => by
        rw [runs.zero p h m, one_mul]; exact (runs.zero 0 V.zero.1 V.zero.2).symm.trans (runs.value 0 V.zero.1)⟩
  -- No other piece is a sum of two free ones.
  have unmade {z c b p q} (hz : z < P.count) (other : ¬(z ∈ free ∨ z ∈ zero)) (hp : p ∈ free) (hq : q ∈ free) (hc : IsUnit c)
      (hb : IsUnit b) : ¬∀ point f, W.Runs P (· ∈ zero) point f → f z = c * (1 * P.value point p + b * P.value point q) := fun is => by
    have sum (i) : -1 * atPoint ((P.view points).get z) i + c * atPoint ((P.view points).get p) i +
        c * b * atPoint ((P.view points).get q) i = 0 := by
      obtain ⟨point, value⟩ := view_value P points i
      obtain ⟨f, k, _, hk, runs, scale⟩ := V.runs point fun p h m => value p ▸ (view_dead h).1 (dead p m) i
      have e := (runs.value z hz).symm.trans (is _ _ runs)
      simp only [value, Pieces.value, scale] at e ⊢
      exact cancel hk (by clear sums others own no is scale value live dead; grind only)
    rcases Nat.le_total p q with le | le
    · exact (others z hz other).2 _ (View.mem_partners (live p hp) (live q hq) le ⟨isUnit_one.neg, hc, hc.mul hb, sum⟩) ⟨hp, hq⟩
    · exact (others z hz other).2 _ (View.mem_partners (live q hq) (live p hp) le
        ⟨isUnit_one.neg, hc.mul hb, hc, fun i => sum_swap (sum i)⟩) ⟨hq, hp⟩
  obtain ⟨z, m⟩ := List.exists_mem_of_ne_nil _ some
  have ⟨hz, other⟩ : z < P.count ∧ ¬(z ∈ free ∨ z ∈ zero) := by simpa using m
  refine V.order (¬Free ·) (fun p h early late => late (own h (Decidable.byContradiction fun other => ?_)))
    (fun s t u G late => Classical.not_and_iff_not_or_not.1 fun ⟨⟨p, hp, left⟩, q, hq, right⟩ => late ?_) z hz
    fun ⟨p, hp, c, hc, is⟩ => unmade hz other hp origin hc isUnit_one fun point f runs => ?_
  · exact early.elim (other <| .inr ·) (Nat.not_le.2 (others p h other).1)
  · obtain ⟨c, b, hc, hb, is⟩ := V.third G left right
    by_cases h : s.node < P.count
    · exact own h (Decidable.byContradiction (unmade h · hp hq hc hb is))
    obtain ⟨row, ⟨known, -⟩, d, -, hd, e⟩ := sums p hp q hq b (units_complete listed hb)
    have is : W.Is P (· ∈ zero) s.node row := ⟨c * d, hc.mul (isUnit_sound hd), fun point f runs => by
      rw [is _ _ runs, ← P.dot_sum, ← e, dot_scaled, mul_assoc]⟩
    rcases known with ⟨r, m, rfl⟩ | m
    · exact ⟨r, m, is⟩
    · exact absurd ⟨row, m, _, (V.cover G).resolve_left h, Nat.not_lt.1 h, is⟩ no
  · rw [← runs.value 0 V.zero.1, runs.zero 0 V.zero.1 V.zero.2, mul_zero, add_zero, one_mul]; exact is _ _ runs

theorem Tree.proves_sound {tree : Tree} {gain} (h : tree.proves P zero forbidden gain) (V : W.Valid P (· ∈ zero))
    (old : ∀ p ∈ zero, p < P.count) (absent : ∀ form ∈ forbidden, ¬W.Holds P (· ∈ zero) form) :
    gain ≤ W.auxiliaries.length := by
  induction tree generalizing P W forbidden gain with
  | chain steps => exact Nat.le_trans (of_decide_eq_true h) (Pieces.gain_sound V (Fact.nothing_holds P) steps)
  | stuck points free => exact have ⟨form, m, held⟩ := Pieces.isStuck_sound h V; absurd held (absent form m)
  | case left right _ _ ifHeld ifNot =>
    simp only [proves, Bool.and_eq_true, decide_eq_true_eq] at h
    obtain ⟨⟨⟨⟨⟨ha, hb⟩, hp⟩, hq⟩, first⟩, second⟩ := h
    by_cases held : W.Holds P (· ∈ zero) (P.sum (ofInt left.2) left.1 (ofInt right.2) right.1)
    · obtain ⟨W', V', fewer, back⟩ := V.promote held old (isUnit_sound ha) (isUnit_sound hb) hp hq (P.dot_sum _ _ _ _)
      have := ifHeld first V' (fun p m => by simpa [Pieces.push, Pieces.count] using Nat.lt_succ_of_lt (old p m))
        fun form m h => absent form m (back form h)
      omega
    · exact ifNot second V old (List.forall_mem_cons.2 ⟨held, absent⟩)

theorem Branch.check_sound (branch : Branch) (P : Pieces R) : (branch.check P).Holds P := by
  simp only [check]; split
  next h =>
    intro W V _ _
    obtain ⟨W', V', -, same, -⟩ := V.strike (Z' := (· ∈ (List.range P.count).filter (isDead (P.view branch.points).dead)))
      fun p h dead => List.mem_filter.2 ⟨List.mem_range.2 h, dead⟩
    exact same ▸ Tree.proves_sound h V' (fun p m => List.mem_range.1 (List.mem_filter.1 m).1) (by simp)
  next => exact Fact.nothing_holds P

end Additions
