import Checker.Lower.View
/-!
The rule of a flat: one quotient that loses several auxiliaries.

A *dual* is a point that does not tell apart any two pieces that the quotient merges. Its values on the
pieces that go to zero are weights that no tie breaks. If they are not linear, a gate that holds an
auxiliary breaks them. Sending its member to zero loses that auxiliary, and costs one dual.
-/

namespace Additions
open Geometry Wiring
variable {R : Type} [CommRing R] [DecidableEq R] [Geometry R]

structure Flat where
  /-- Points of the quotient. -/
  points : Array Int
  /-- Each dual, with a relation that it breaks and that the duals before it do not. -/
  duals : List (Array Int × Row Int)
  /-- The number of the fact that goes on from the quotient. -/
  rest : Nat

@[inline] def View.weigh (view : View R) (f : Nat → R) (p : Nat) : R := if isDead view.dead p then f p else 0

def Flat.check (flat : Flat) (P : Pieces R) (facts : Array Fact) : Option Fact :=
  facts[flat.rest]?.bind fun rest =>
  let view := P.view flat.points
  let twins := view.partners view.zero
  let duals : List (Array R × Row R) := flat.duals.map fun (point, relation) =>
    ((P.forms.toList.map (dot fun j => ofInt (point.getD j 0))).toArray, Row.ofInts relation)
  let weight (values : Array R) (relation : Row R) := dot (view.weigh (values.getD · 0)) relation
  if rest.assumed.isEmpty && (List.range P.count).all (fun p => !isDead view.dead p || isDead rest.dead p) &&
    duals.Pairwise (fun d e => weight d.1 e.2 = 0) &&
    duals.all fun (values, relation) => P.obey relation && weight values relation != 0 &&
      twins.all fun (u, v) => !breaks view.zero (view.get u) (view.get v) 0 (values.getD u 0) (values.getD v 0)
  then
    let dead := (List.range P.count).map fun p => isDead view.dead p && duals.all (·.1.getD p 0 == 0)
    some ⟨dead.toArray, [], duals.length + rest.gain⟩
  else none

variable {P : Pieces R} {points : Array Int}

/-- The point respects each pair of pieces that the view merges. -/
def Pieces.IsDual (P : Pieces R) (view : View R) (point : Nat → R) : Prop :=
  ∀ u ∈ view.live, ∀ v ∈ view.live, u ≤ v → ∀ a b c,
    Related a b c (atPoint view.zero) (atPoint (view.get u)) (atPoint (view.get v)) →
    b * P.value point u + c * P.value point v = 0

omit [DecidableEq R] in
theorem Pieces.IsDual.tie {W : Wiring R} {Z point a b c p q r} (dual : P.IsDual (P.view points) point) (V : W.Valid P Z)
    (dead : ∀ p < P.count, Z p → isDead (P.view points).dead p) (kills : ∀ p < P.count, Z p → P.value point p = 0)
    (G : W.gate ⟨a, p⟩ ⟨b, q⟩ ⟨c, r⟩) (hp : p < P.count) (hq : q < P.count) (hr : r < P.count)
    (member : isDead (P.view points).dead p) :
    let w := (P.view points).weigh (P.value point); a * w p + b * w q + c * w r = 0 := by
  obtain ⟨ha, hb, hc, related⟩ := V.related (V.sees dead) G hp hq hr
  obtain ⟨f, k, hk, solves, value⟩ := V.extend point kills
  have sum := solves _ _ _ G
  simp only [Term.at, value, hp, hq, hr] at sum
  clear value dead kills
  replace sum : a * P.value point p + b * P.value point q + c * P.value point r = 0 :=
    cancel hk (by clear related; grind only)
  have zero := (view_dead hp).1 member
  have pair (i) : b * atPoint ((P.view points).get q) i + c * atPoint ((P.view points).get r) i = 0 := by
    have := related i; have := zero i; grind only
  clear related zero
  have same : isDead (P.view points).dead q ↔ isDead (P.view points).dead r := by
    rw [view_dead hq, view_dead hr]
    exact forall_congr' fun i => have := pair i
      ⟨fun _ => cancel (a := c) hc.ne_zero (by grind only), fun _ => cancel (a := b) hb.ne_zero (by grind only)⟩
  by_cases h : isDead (P.view points).dead q <;> simp only [View.weigh, member, ← same, h, if_true]
  · exact sum
  have lq : q ∈ (P.view points).live := view_live.2 ⟨hq, (absurd · h)⟩
  have lr : r ∈ (P.view points).live := view_live.2 ⟨hr, (absurd · (mt same.2 h))⟩
  rcases Nat.le_total q r with le | le
  · have := dual q lq r lr le a b c ⟨ha, hb, hc, fun i => by have := pair i; rw [view_zero]; grind only⟩
    clear pair; grind only
  · have := dual r lr q lq le a c b ⟨ha, hc, hb, fun i => by have := pair i; rw [view_zero]; grind only⟩
    clear pair; grind only

theorem flat_loses {gain Y} (rest : P.Needs Y [] gain) (last : ∀ p < P.count, isDead (P.view points).dead p → Y p)
    (n) (duals : List ((Nat → R) × Row R)) (length : duals.length = n) {W : Wiring R} {Z} (V : W.Valid P Z)
    (dead : ∀ p < P.count, Z p → isDead (P.view points).dead p)
    (each : ∀ d ∈ duals, P.IsDual (P.view points) d.1 ∧ (∀ p < P.count, Z p → P.value d.1 p = 0) ∧
      P.obey d.2 ∧ dot ((P.view points).weigh (P.value d.1)) d.2 ≠ 0)
    (apart : duals.Pairwise fun d e => dot ((P.view points).weigh (P.value d.1)) e.2 = 0) :
    n + gain ≤ W.auxiliaries.length := by
  induction n generalizing duals W Z with
  | zero => simpa using rest.of_valid V fun p h z => last p h (dead p h z)
  | succ n ih =>
  obtain _ | ⟨⟨point, relation⟩, others⟩ := duals
  · contradiction
  obtain ⟨⟨dual, kills, obeyed, broken⟩, each⟩ := List.forall_mem_cons.1 each
  obtain ⟨first, apart⟩ := List.pairwise_cons.1 apart
  obtain ⟨⟨a, z⟩, ⟨b, y⟩, ⟨c, x⟩, G, weighed, sum⟩ := V.broken (fun p h z => by simp [View.weigh, kills p h z])
    (Pieces.obey_sound obeyed).1 (Pieces.obey_sound obeyed).2 broken
  have ⟨member, live⟩ : isDead (P.view points).dead z ∧ P.value point z ≠ 0 := by simpa [View.weigh] using weighed
  have piece : z < P.count := Decidable.byContradiction fun h => live (by simp [Pieces.value, h, dot])
  have ⟨b, y, c, x, G, auxiliary⟩ : ∃ b y c x, W.gate ⟨a, z⟩ ⟨b, y⟩ ⟨c, x⟩ ∧ ¬x < P.count := by
    by_cases hx : x < P.count
    · exact ⟨c, x, b, y, V.swap G, fun hy => sum (dual.tie V dead kills G piece hy hx member)⟩
    · exact ⟨b, y, c, x, G, hx⟩
  obtain ⟨W', V', fewer, -⟩ := V.lose G piece auxiliary fun e zero => by
    obtain ⟨f, k, hk, solves, value⟩ := V.extend point kills
    have sum : a * f z + b * f y + c * f x = 0 := solves _ _ _ G
    rw [value z piece, e] at sum
    exact live (cancel hk (cancel (a := a) (V.unit G).ne_zero (by clear ih each first value dead kills last; grind only)))
  -- Each other dual, less a multiple of this one, is zero on z.
  let less (other : Nat → R) (j) := P.value point z * other j + -P.value other z * point j
  have value (other p) : P.value (less other) p = P.value point z * P.value other p + -P.value other z * P.value point p :=
    dot_linear _ _ _ _ fun _ _ => rfl
  have weight (other) (d) (m : d ∈ others) : dot ((P.view points).weigh (P.value (less other))) d.2 =
      P.value point z * dot ((P.view points).weigh (P.value other)) d.2 := by
    rw [dot_linear (P.value point z) (-P.value other z) ((P.view points).weigh (P.value other)) ((P.view points).weigh (P.value point))
      fun t _ => by simp only [View.weigh, value]; split <;> simp only [mul_zero, add_zero],
      first d m, mul_zero, add_zero]
  suffices n + gain ≤ W'.auxiliaries.length by omega
  refine ih (others.map fun d => (less d.1, d.2)) (by simpa using length) V'
    (fun p h e => e.elim (dead p h) (· ▸ member)) (List.forall_mem_map.2 fun d m => ?_)
    (List.pairwise_map.2 (apart.imp_of_mem fun _ m h => by rw [weight _ _ m, h, mul_zero]))
  obtain ⟨dual', kills', obeyed, broken⟩ := each d m
  refine ⟨fun u hu v hv le a b c h => ?_, fun p h e => ?_, obeyed, weight _ _ m ▸ mul_ne_zero live broken⟩
  · have := dual u hu v hv le a b c h; have := dual' u hu v hv le a b c h
    simp only [value]; clear ih each first value dead kills kills' last weight; grind only
  · have := kills p h; have := kills' p h
    simp only [value]; clear ih each first value dead kills kills' last weight; grind only

theorem Flat.check_sound {flat : Flat} {facts fact} (known : ∀ f ∈ facts, f.Holds P)
    (h : flat.check P facts = some fact) : fact.Holds P := by
  have table (point p) : (P.forms.toList.map (dot point)).toArray.getD p 0 = P.value point p := by
    cases e : P.forms[p]? <;> simp [Pieces.value, e, dot]
  simp only [Flat.check, Option.bind_eq_some_iff, Option.ite_none_right_eq_some, Bool.and_eq_true, List.all_eq_true,
    decide_eq_true_eq, Option.some.injEq, List.pairwise_map, table, List.isEmpty_iff, bne_iff_ne,
    List.all_map, Function.comp_def, List.mem_range] at h
  obtain ⟨rest, found, ⟨⟨⟨empty, last⟩, apart⟩, each⟩, rfl⟩ := h
  intro W V _ _
  have holds := known rest (Array.mem_of_getElem? found)
  rw [Fact.Holds, empty] at holds
  refine flat_loses (points := flat.points) holds (fun p h dead => by simpa [dead] using last p h) _
    (flat.duals.map fun d => (fun j => ofInt (d.1.getD j 0), Row.ofInts d.2)) (by simp) V
    (fun p h z => ?_) (List.forall_mem_map.2 fun d m => ?_) (List.pairwise_map.2 apart)
  · rw [isDead, Array.getD_eq_getD_getElem?] at z; simp only [List.getElem?_toArray, List.getElem?_map,
      List.getElem?_range h, Option.map, Option.getD, Bool.and_eq_true] at z
    exact z.1
  obtain ⟨⟨obeyed, broken⟩, twins⟩ := each d m
  refine ⟨fun u hu v hv le a b c related => Decidable.byContradiction fun ne => ?_, fun p h z => ?_, obeyed, broken⟩
  · have := twins _ (View.mem_partners hu hv le related)
    rw [breaks_sound related (by rwa [mul_zero, zero_add])] at this
    contradiction
  · rw [isDead, Array.getD_eq_getD_getElem?] at z; simp only [List.getElem?_toArray, List.getElem?_map,
      List.getElem?_range h, Option.map, Option.getD, Bool.and_eq_true, List.all_eq_true, beq_iff_eq] at z
    exact z.2 d m

end Additions
