import Checker.Lower.Branch
import Checker.Lower.Start
/-!
The rule of a count. A *lonely* piece is no sum of two others, so its gate reads an auxiliary. Too few
auxiliaries cannot serve them all.
-/

namespace Additions
open Geometry Wiring
variable {R : Type} [CommRing R] [DecidableEq R] [Geometry R]

/-- Each way to add two of the nodes, up to a unit. -/
def sumsOf (units : List R) : List Nat → List (Nat × R × Nat)
  | [] => []
  | y :: nodes => (units.filter (1 + · != 0)).map (y, ·, y) ++ nodes.flatMap (fun z => units.map (y, ·, z)) ++ sumsOf units nodes

def countSums (units : List R) : Nat → Nat
  | 0 => 0
  | n + 1 => (units.filter (1 + · != 0)).length + n * units.length + countSums units n

def Pieces.lonely (P : Pieces R) (view : View R) : List Nat :=
  (List.range P.count).filter fun t => P.sources < t && (view.partners (view.get t)).all fun (p, q) => p == t || q == t

/-- Each lonely piece, under the key of each form that makes it with another piece. -/
def Pieces.served (P : Pieces R) (points : Array Int) (units : List R) (lonely : List Nat) : Index (Nat × Nat) :=
  let zero := evaluate points ([] : Row R)
  Index.of (·.1) <| lonely.flatMap fun t =>
    let others := (List.range P.count).filter fun p => p != 0 && p != t
    (distinct id (others.flatMap fun p => units.map fun b => key zero (evaluate points (P.sum 1 t b p)))).map (·, t)

/-- Whether e auxiliaries are too few. Each serves `most` pieces, and what some keys have beyond that. -/
def Pieces.outnumber (P : Pieces R) (points : Array Int) (e : Nat) : Bool :=
  (units (R := R)).any fun units =>
    let view := P.view points
    let lonely := P.lonely view
    let groups := (P.served points units lonely).groups []
    e ≤ lonely.length && (0 :: (groups.map (·.length)).eraseDups).any fun most =>
      e * most + (groups.flatMap (·.drop most)).length + countSums units e < lonely.length

omit [Geometry R] in
theorem length_sumsOf (units : List R) {nodes e} (h : nodes.length ≤ e) : (sumsOf units nodes).length ≤ countSums units e := by
  induction nodes generalizing e with
  | nil => exact Nat.zero_le _
  | cons y nodes ih =>
    obtain _ | e := e
    · contradiction
    have h := Nat.le_of_succ_le_succ h
    have := ih h; have := Nat.mul_le_mul_right units.length h
    simp only [sumsOf, countSums, List.length_append, List.length_map, List.length_flatMap, List.map_const', List.sum_replicate_nat]
    omega

omit [Geometry R] in
theorem mem_sumsOf {units : List R} {nodes y z b d} (hy : y ∈ nodes) (hz : z ∈ nodes) (hb : b ∈ units) (hd : d ∈ units)
    (twice : y = z → 1 + b ≠ 0) : (y, b, z) ∈ sumsOf units nodes ∨ (z, d, y) ∈ sumsOf units nodes := by
  induction nodes with
  | nil => contradiction
  | cons x nodes ih =>
    simp only [sumsOf, List.mem_append, List.mem_map, List.mem_flatMap, List.mem_filter, bne_iff_ne]
    rw [List.mem_cons] at hy hz
    rcases hy with rfl | hy <;> rcases hz with rfl | hz
    · exact .inl (.inl (.inl ⟨b, ⟨hb, twice rfl⟩, rfl⟩))
    · exact .inl (.inl (.inr ⟨z, hz, b, hb, rfl⟩))
    · exact .inr (.inl (.inr ⟨y, hy, d, hd, rfl⟩))
    · exact (ih hy hz).imp .inr .inr

section
omit [DecidableEq R] [Geometry R]
variable {a a' b b' c c' x y z : R}
private theorem difference (h : a * x = b * y) : a * x + -b * y + 1 * 0 = 0 := by grind only
private theorem of_difference (h : a * x + -b * y + 1 * 0 = 0) : a * x = b * y := by grind only
private theorem divided (_ : a * a' = 1) (_ : a * x = b * y) : x = a' * b * y := by grind only
private theorem solved_for (_ : b * b' = 1) (_ : c * c' = 1) (_ : c * x + a * y + b * z = 0) :
    z = -(b' * c) * (1 * x + c' * a * y) := by grind only
private theorem solved_pair (_ : a * a' = 1) (_ : c * x + a * y + b * z = 0) : y + a' * b * z = -(a' * c) * x := by grind only
private theorem cancelled (_ : 1 + b = 0) : z + b * z = 1 * 0 := by grind only
end

variable {P : Pieces R} {W : Wiring R}

omit [DecidableEq R] in
/-- What holds wherever the wiring runs holds at every point. -/
theorem Wiring.Valid.everywhere (V : W.Valid P (· = 0)) (first : P.forms[0]? = some []) {a b c : R} {u v w : Row R}
    (h : ∀ point f, W.Runs P (· = 0) point f → a * dot point u + b * dot point v + c * dot point w = 0) (point) :
    a * dot point u + b * dot point v + c * dot point w = 0 := by
  obtain ⟨f, k, _, hk, runs, scale⟩ := V.runs point fun p _ e => by simp [e, Pieces.value, first, dot]
  have e := h _ _ runs
  simp only [scale] at e
  exact cancel hk (by clear h scale; grind only)

theorem Pieces.outnumber_sound {points e} (h : P.outnumber points e) (V : W.Valid P (· = 0))
    (first : P.forms[0]? = some []) (apart : P.Apart) (live : ∀ p < P.count, p ∈ (P.view points).live) :
    e < W.auxiliaries.length := by
  simp only [outnumber, Option.any_eq_true, Bool.and_eq_true, List.any_eq_true, decide_eq_true_eq] at h
  obtain ⟨all, listed, -, most, -, many⟩ := h
  refine Nat.lt_of_not_le fun few => Nat.not_le.2 many ?_
  clear many
  obtain ⟨at_, evaluated⟩ := evaluate_sound (R := R) points
  have related {a b c : R} {u v w} (ha : IsUnit a) (hb : IsUnit b) (hc : IsUnit c) (h) :
      Related a b c (atPoint (evaluate points u)) (atPoint (evaluate points v)) (atPoint (evaluate points w)) :=
    ⟨ha, hb, hc, fun i => by simpa only [evaluated] using V.everywhere first h (at_ i)⟩
  -- Two pieces that are multiples of one thing are the same.
  have same {p q a b} {X : (Nat → R) → R} (hp : p < P.count) (hq : q < P.count) (ha : IsUnit a) (hb : IsUnit b)
      (left : ∀ point f, W.Runs P (· = 0) point f → X f = a * P.value point p)
      (right : ∀ point f, W.Runs P (· = 0) point f → X f = b * P.value point q) : p = q := by
    have e (point) : a * P.value point p = b * P.value point q := of_difference <| V.everywhere first (c := 1) (w := [])
      (fun _ _ runs => difference ((left _ _ runs).symm.trans (right _ _ runs))) point
    obtain ⟨a', ha', ea⟩ := ha.inverse; obtain ⟨b', hb', eb⟩ := hb.inverse
    rcases Nat.lt_trichotomy p q with less | eq | less
    · exact absurd (fun point => divided eb (e point).symm) (apart q hq p less _ (hb'.mul ha))
    · exact eq
    · exact absurd (fun point => divided ea (e point)) (apart p hp q less _ (ha'.mul hb))
  have itself {p} (h : p < P.count) : W.Is P (· = 0) p (P.forms.getD p []) :=
    ⟨1, isUnit_one, fun _ _ runs => (runs.value p h).trans (one_mul _).symm⟩
  -- An auxiliary has one key.
  have keyed (x) : ∃ k, ∀ row, W.Is P (· = 0) x row → key (evaluate points ([] : Row R)) (evaluate points row) = k := by
    by_cases h : ∃ row, W.Is P (· = 0) x row
    · obtain ⟨row, b, hb, right⟩ := h
      exact ⟨_, fun _ ⟨a, ha, left⟩ => key_sound (related (w := row) isUnit_one ha hb.neg fun _ _ runs =>
        sum_rotate (sum_rotate (difference ((left _ _ runs).symm.trans (right _ _ runs)))))⟩
    · exact ⟨0, fun row is => absurd ⟨row, is⟩ h⟩
  obtain ⟨keyOf, keyed⟩ := Classical.skolem.1 keyed
  have isLonely {t} (m : t ∈ P.lonely (P.view points)) := List.mem_filter.1 m
  simp only [List.mem_range, Bool.and_eq_true, decide_eq_true_eq, List.all_eq_true, Bool.or_eq_true, beq_iff_eq] at isLonely
  let index := P.served points all (P.lonely (P.view points))
  let items := W.auxiliaries.flatMap (fun x => (index.get (keyOf x)).take most) ++ (index.groups []).flatMap (·.drop most)
  let Has (t) : Nat × Nat ⊕ Nat × R × Nat → Prop := Sum.elim (·.2 = t) fun (y, b, z) =>
    ∃ c, IsUnit c ∧ ∀ point f, W.Runs P (· = 0) point f → f y + b * f z = c * P.value point t
  refine Nat.le_trans (pigeonhole _ (items.map .inl ++ (sumsOf all W.auxiliaries).map .inr) Has
    (List.nodup_range.sublist List.filter_sublist) (fun p hp q hq place => ?_) fun t m => ?_) ?_
  · obtain _ | ⟨y, b, z⟩ := place
    · exact fun a b => a.symm.trans b
    · exact fun ⟨_, ha, left⟩ ⟨_, hb, right⟩ => same (X := fun f => f y + b * f z) (isLonely hp).1 (isLonely hq).1 ha hb left right
  · obtain ⟨ht, late, lonely⟩ := isLonely m
    -- Some gate makes t of two nodes that are not t.
    have ⟨s, ⟨a, y⟩, ⟨b, z⟩, G, ⟨c, hc, is⟩, notY, notZ⟩ : ∃ s u v, W.gate s u v ∧ W.Is P (· = 0) s.node (P.forms.getD t []) ∧
        ¬W.Is P (· = 0) u.node (P.forms.getD t []) ∧ ¬W.Is P (· = 0) v.node (P.forms.getD t []) :=
      Classical.byContradiction fun no => V.order (W.Is P (· = 0) · (P.forms.getD t []))
        (fun p hp early ⟨_, hc, is⟩ => have ⟨_, hd, own⟩ := itself hp; by have := same (X := (· p)) hp ht hd hc own is; omega)
        (fun s u v G is => Classical.byContradiction fun neither => no ⟨s, u, v, G, is, not_or.1 neither⟩) t ht (itself ht)
    have ha : IsUnit a := V.unit (V.rotate G); have hb : IsUnit b := V.unit (V.rotate (V.rotate G))
    have hy : y < P.count ∨ y ∈ W.auxiliaries := V.cover (V.rotate G)
    have hz : z < P.count ∨ z ∈ W.auxiliaries := V.cover (V.rotate (V.rotate G))
    have ⟨c, hc, sum⟩ : ∃ c, IsUnit c ∧ ∀ point f, W.Runs P (· = 0) point f → c * P.value point t + a * f y + b * f z = 0 :=
      ⟨_, (V.unit G).mul hc, fun _ _ runs => by rw [mul_assoc, Pieces.value, ← is _ _ runs]; exact runs.solves _ _ _ G⟩
    dsimp only at notY notZ
    have withPiece {a b y z} (ha : IsUnit a) (hb : IsUnit b) (hy : y < P.count) (hz : z ∈ W.auxiliaries)
        (notY : ¬W.Is P (· = 0) y (P.forms.getD t [])) (notZ : ¬W.Is P (· = 0) z (P.forms.getD t []))
        (sum : ∀ point f, W.Runs P (· = 0) point f → c * P.value point t + a * f y + b * f z = 0) : (keyOf z, t) ∈ items := by
      obtain ⟨c', hc', ec⟩ := hc.inverse; obtain ⟨b', hb', eb⟩ := hb.inverse
      have is (point f) (runs : W.Runs P (· = 0) point f) : f z = -(b' * c) * (1 * P.value point t + c' * a * f y) :=
        solved_for eb ec (sum _ _ runs)
      have found : (keyOf z, t) ∈ index.get (keyOf z) := by
        simp only [index, served, Index.get_of, List.mem_reverse, List.mem_filter, List.mem_flatMap, List.mem_map, decide_true, and_true]
        refine ⟨t, m, _, mem_distinct (List.mem_flatMap.2 ⟨y, List.mem_filter.2 ⟨List.mem_range.2 hy, ?_⟩, List.mem_map.2
          ⟨_, units_complete listed (hc'.mul ha), keyed z _ ⟨_, (hb'.mul hc).neg, fun _ _ runs => by
            rw [is _ _ runs, P.dot_sum, runs.value y hy]⟩⟩⟩), rfl⟩
        simp only [Bool.and_eq_true, bne_iff_ne]
        exact ⟨fun e => notZ ⟨_, (hb'.mul hc).neg, fun _ _ runs => by
          rw [is _ _ runs, runs.zero y hy e, mul_zero, add_zero, one_mul]; rfl⟩, fun e => notY (e ▸ itself hy)⟩
      have group := index.mem_groups (keyOf z) [] (.inr ⟨rfl, List.ne_nil_of_mem found⟩)
      rw [← List.take_append_drop most (index.get _)] at found
      exact List.mem_append.2 ((List.mem_append.1 found).imp (List.mem_flatMap.2 ⟨z, hz, ·⟩) (List.mem_flatMap.2 ⟨_, group, ·⟩))
    rcases hy with hy | hy <;> rcases hz with hz | hz
    · have tie := related (u := P.forms.getD t []) (v := P.forms.getD y []) (w := P.forms.getD z []) hc ha hb
        fun _ _ runs => by have := sum _ _ runs; rwa [runs.value y hy, runs.value z hz] at this
      simp only [← view_get] at tie
      have : y = t ∨ z = t := (Nat.le_total y z).elim (fun le => lonely _ (View.mem_partners (live y hy) (live z hz) le tie))
        fun le => (lonely _ (View.mem_partners (live z hz) (live y hy) le ⟨hc, hb, ha, fun i => sum_swap (tie.2.2.2 i)⟩)).symm
      exact (this.elim (fun e => notY (e ▸ itself hy)) fun e => notZ (e ▸ itself hz)).elim
    · exact ⟨.inl _, List.mem_append_left _ (List.mem_map_of_mem (withPiece ha hb hy hz notY notZ sum)), rfl⟩
    · exact ⟨.inl _, List.mem_append_left _ (List.mem_map_of_mem
        (withPiece hb ha hz hy notZ notY fun _ _ runs => sum_swap (sum _ _ runs))), rfl⟩
    obtain ⟨a', ha', ea⟩ := ha.inverse; obtain ⟨b', hb', eb⟩ := hb.inverse
    have left (point f) (runs : W.Runs P (· = 0) point f) := solved_pair ea (sum _ _ runs)
    rcases mem_sumsOf hy hz (units_complete listed (ha'.mul hb)) (units_complete listed (hb'.mul ha)) (fun e zero => by
      have := same (X := fun f => f y + a' * b * f z) V.zero.1 ht isUnit_one (ha'.mul hc).neg (fun _ f runs => by
        rw [← runs.value 0 V.zero.1, runs.zero 0 V.zero.1 rfl, e]; exact cancelled zero) left
      omega) with m | m
    · exact ⟨.inr _, List.mem_append_right _ (List.mem_map_of_mem m), _, (ha'.mul hc).neg, left⟩
    · exact ⟨.inr _, List.mem_append_right _ (List.mem_map_of_mem m), _, (hb'.mul hc).neg,
        fun _ _ runs => solved_pair eb (sum_swap (sum _ _ runs))⟩
  · have each (A : List Nat) : (A.flatMap fun x => (index.get (keyOf x)).take most).length ≤ A.length * most := by
      induction A with
      | nil => exact Nat.zero_le _
      | cons x A ih => simp only [List.flatMap_cons, List.length_append, List.length_take, List.length_cons, Nat.succ_mul]; omega
    have := each W.auxiliaries; have := Nat.mul_le_mul_right most few; have := length_sumsOf all few
    simp only [List.length_append, List.length_map, items, index] at *; omega

end Additions
