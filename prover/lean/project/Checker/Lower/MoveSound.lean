import Checker.Lower.Move
/-! A move that passes its check proves its fact. -/

namespace Additions
open Geometry Wiring
variable {R : Type} [CommRing R] [Geometry R] {P : Pieces R} {W : Wiring R} {Z : Nat → Prop} {view : View R}

omit [Geometry R] in
theorem Wiring.Valid.joins_sorted (V : W.Valid P Z) {p q r} (G : W.Joins p q r) (hp : p < P.count)
    (hq : q < P.count) (hr : r < P.count) :
    ∃ x < P.count, ∃ y < P.count, ∃ z < P.count, Tie.sorted p q r = (x, y, z) ∧ W.Joins x y z := by
  have G₁ := V.joins_rotate G; have G₂ := V.joins_rotate G₁
  have := V.joins_swap G; have := V.joins_swap G₁; have := V.joins_swap G₂
  unfold Tie.sorted; repeat' split
  all_goals refine ⟨_, ?_, _, ?_, _, ?_, rfl, ?_⟩ <;> assumption

omit [Geometry R] in
/-- A case holds before its quotient too, of wirings whose gates hold live pieces alone. -/
theorem Fact.Holds.earlier {case : Fact} {live} (h : case.Holds P) (V : W.Valid P Z)
    (more : ∀ p < P.count, Z p → isDead case.dead p) (alive : ∀ p q r, W.Joins p q r → p < P.count → p ∈ live)
    (avoids : ∀ p < P.count, ∀ q < P.count, ∀ r < P.count, (p, q, r) ∈ (case.earlier live).assumed → ¬W.Joins p q r) :
    case.gain ≤ W.auxiliaries.length := by
  obtain ⟨W', V', clean, same, origin⟩ := V.strike more
  refine same ▸ h W' V' clean fun p hp q hq r hr m G => ?_
  obtain ⟨x, y, z, G, hx, hy, hz⟩ := origin p q r G
  have was {x y z p} (G : W.Joins x y z) (hp : p < P.count) (h : x = p ∨ p = 0 ∧ x < P.count ∧ isDead case.dead x) :
      x < P.count ∧ x ∈ if p = 0 then 0 :: live.filter (isDead case.dead) else [p] := by
    rcases h with rfl | ⟨rfl, h, dead⟩
    · exact ⟨hp, by split <;> simp [*]⟩
    · exact ⟨h, .tail _ (List.mem_filter.2 ⟨alive _ _ _ G h, dead⟩)⟩
  have hx := was G hp hx; have hy := was (V.joins_rotate G) hq hy
  have hz := was (V.joins_rotate (V.joins_rotate G)) hr hz
  refine avoids x hx.1 y hy.1 z hz.1 ?_ G
  simp only [Fact.earlier, List.mem_flatMap, List.mem_map]
  exact ⟨_, m, x, hx.2, y, hy.2, z, hz.2, rfl⟩

/-- No tie of the case becomes a gate when y takes the place of x. -/
def Fact.Stands (case : Fact) (P : Pieces R) (W : Wiring R) (x y : Nat) : Prop :=
  ∀ p < P.count, ∀ q < P.count, ∀ r < P.count, (p, q, r) ∈ case.assumed → ∀ u v w, W.Joins u v w →
    (u = p ∨ u = x ∧ p = y) → (v = q ∨ v = x ∧ q = y) → (w = r ∨ w = x ∧ r = y) → W.Joins p q r

omit [Geometry R] in
theorem answered_sound {cases x y landing} (V : W.Valid P Z) (h : answered cases y landing)
    (complete : ∀ u < P.count, ∀ v < P.count, W.Joins x u v → landing.once u v)
    (double : ∀ v < P.count, W.Joins x x v → landing.twice v) : ∃ case ∈ cases, case.Stands P W x y := by
  simp only [answered, List.any_eq_true, List.all_eq_true] at h
  obtain ⟨case, m, h⟩ := h
  refine ⟨case, m, fun p hp q hq r hr m u v w G hu hv hw => ?_⟩
  have h := h _ m
  have := complete q hq r hr; have := complete r hr p hp; have := complete p hp q hq
  have := double p hp; have := double q hq; have := double r hr
  have G₁ := V.joins_rotate G; have G₂ := V.joins_rotate G₁
  rcases hu with rfl | ⟨rfl, e₁⟩ <;> rcases hv with rfl | ⟨e, e₂⟩ <;> rcases hw with rfl | ⟨e', e₃⟩
  all_goals clear complete double m; grind only

omit [Geometry R] in
theorem answeredByPlace_sound {first others x y landing meet} (V : W.Valid P Z)
    (h : answeredByPlace first (first :: others) y landing meet)
    (complete : ∀ u < P.count, ∀ v < P.count, W.Joins x u v → landing.once u v)
    (double : ∀ v < P.count, W.Joins x x v → landing.twice v)
    (both : ∀ p < P.count, ∀ q < P.count, ∀ u < P.count, ∀ v < P.count, W.Joins x p q → W.Joins x u v → meet p q u v) :
    ∃ case ∈ first :: others, case.Stands P W x y := by
  obtain ⟨joined, isJoined⟩ : ∃ joined : Nat → Nat → Bool, ∀ p q, joined p q ↔ p < P.count ∧ q < P.count ∧ W.Joins x p q := by
    classical exact ⟨fun _ _ => decide _, fun _ _ => decide_eq_true_iff⟩
  refine Classical.byContradiction fun no => ?_
  have unanswered (p q) (j : joined p q) : landing.once p q ∧
      ¬answered (first :: others) y { landing with once := fun u v => landing.once u v && meet p q u v } :=
    have ⟨hp, hq, G⟩ := (isJoined p q).1 j
    ⟨complete p hp q hq G, fun h => no <| answered_sound V h
      (fun u hu v hv H => by simp [complete u hu v hv H, both p hp q hq u hu v hv G H]) double⟩
  -- Then the landing revives no tie of the first case.
  have ⟨case, m, stands⟩ := answered_sound (cases := [first]) (x := x) (y := y) (landing := ⟨joined, fun _ => true⟩) V
    (List.any_eq_true.2 ⟨first, .head _, List.all_eq_true.2 fun (p, q, r) m => by
      have h := List.all_eq_true.1 h _ m
      have := unanswered q r; have := unanswered r p; have := unanswered p q
      dsimp only at h ⊢; clear unanswered no isJoined both double complete m; grind only⟩)
    (fun u hu v hv G => (isJoined u v).2 ⟨hu, hv, G⟩) fun _ _ _ => rfl
  exact no ⟨case, List.mem_singleton.1 m ▸ .head _, stands⟩

theorem View.answers_sound {cases a b c z y x} (h : view.answers z cases) (V : W.Valid P Z) (sees : W.Sees P view)
    (G : W.gate ⟨a, z⟩ ⟨b, y⟩ ⟨c, x⟩) (piece : z < P.count) (twiceX : y = x → b + c ≠ 0) (twiceZ : y = z → a + b ≠ 0) :
    ∃ case ∈ cases, case.Stands P W x (if y = x ∨ y = z then 0 else y) := by
  obtain _ | ⟨first, others⟩ := cases
  · contradiction
  simp only [answers, Bool.and_eq_true, List.all_eq_true, Bool.or_eq_true, beq_iff_eq] at h
  obtain ⟨onLine, onPiece⟩ := h
  have ha := V.unit G; have hb := V.unit (V.rotate G); have hc := V.unit (V.rotate (V.rotate G))
  -- The gate that makes x, and another that reads it, at one point.
  have both {d e f u v} (H : W.gate ⟨d, x⟩ ⟨e, u⟩ ⟨f, v⟩) (hu : u < P.count) (hv : v < P.count) (i) :
      ∃ k X Y, k ≠ 0 ∧ (y = x → Y = X) ∧ (y < P.count → Y = k * atPoint (view.get y) i) ∧
        a * (k * atPoint (view.get z) i) + b * Y + c * X = 0 ∧
        d * X + e * (k * atPoint (view.get u) i) + f * (k * atPoint (view.get v) i) = 0 := by
    obtain ⟨g, k, hk, solves, value⟩ := sees i
    exact ⟨k, g x, g y, hk, congrArg g, value y, value z piece ▸ solves _ _ _ G,
      value u hu ▸ value v hv ▸ solves _ _ _ H⟩
  split
  next same =>
    refine answered_sound V onLine (fun u hu v hv ⟨d, e, f, H⟩ => ?_) fun _ _ _ => rfl
    obtain ⟨d', unit, inverse : d * d' = 1⟩ := (V.unit H).inverse
    have he := (V.unit (V.rotate H)).mul unit; have hf := (V.unit (V.rotate (V.rotate H))).mul unit
    rcases same with rfl | rfl
    · refine line_sound ⟨ha.ne_zero, .inl ha⟩ ⟨twiceX rfl, .inr ⟨b, c, hb, hc, rfl⟩⟩ he hf fun i => ?_
      obtain ⟨k, X, Y, hk, eq, -, s, t⟩ := both H hu hv i
      exact sub_eq_zero_iff.1 (cancel hk (by have := eq rfl; clear both onPiece; grind only))
    · refine line_sound ⟨twiceZ rfl, .inr ⟨a, b, ha, hb, rfl⟩⟩ ⟨hc.ne_zero, .inl hc⟩ he hf fun i => ?_
      obtain ⟨k, X, Y, hk, -, eq, s, t⟩ := both H hu hv i
      exact sub_eq_zero_iff.1 (cancel hk (by have := eq piece; clear both onPiece; grind only))
  next other =>
    by_cases met : y < P.count ∧ y ∈ first.assumed.flatMap fun (p, q, r) => [p, q, r]
    · obtain ⟨test, m, complete⟩ := landings_sound (view.get z) (view.get y) ha hb
      have once {d e f u v} (H : W.gate ⟨d, x⟩ ⟨e, u⟩ ⟨f, v⟩) (hu : u < P.count) (hv : v < P.count) :
          Related (-d) (c * e) (c * f) (fun i => a * atPoint (view.get z) i + b * atPoint (view.get y) i)
            (atPoint (view.get u)) (atPoint (view.get v)) := by
        refine ⟨(V.unit H).neg, hc.mul (V.unit (V.rotate H)), hc.mul (V.unit (V.rotate (V.rotate H))), fun i => ?_⟩
        obtain ⟨k, X, Y, hk, -, eq, s, t⟩ := both H hu hv i
        exact cancel hk (by have := eq met.1; clear both onPiece complete met; grind only)
      have twice (v) (hv : v < P.count) : W.Joins x x v → test.twice (view.get v) := fun ⟨d, e, f, H⟩ => by
        refine (complete _ _ _ _).2
          ⟨(V.unit H).neg, (V.unit (V.rotate H)).neg, hc.mul (V.unit (V.rotate (V.rotate H))), fun i => ?_⟩
        obtain ⟨g, k, hk, solves, value⟩ := sees i
        have s := solves _ _ _ G; have t := solves _ _ _ H
        simp only [Term.at, value, piece, met.1, hv] at s t
        exact cancel hk (by clear both onPiece complete met value once; grind only)
      rcases (onPiece y (mem_distinct met.2)).resolve_left (other <| .inr ·) test m with h | h
      · exact answered_sound V h (fun u hu v hv ⟨_, _, _, H⟩ => (complete _ _ _ _).1 _ (once H hu hv)) twice
      · exact answeredByPlace_sound V h (fun u hu v hv ⟨_, _, _, H⟩ => (complete _ _ _ _).1 _ (once H hu hv)) twice
          fun p hp q hq u hu v hv ⟨_, _, _, G⟩ ⟨_, _, _, H⟩ => meet_sound ha (once G hp hq) (once H hu hv)
    · refine ⟨first, .head _, fun p hp q hq r hr m u v w H hu hv hw => ?_⟩
      have away (t) (h : t < P.count) (mem : t ∈ [p, q, r]) : t ≠ y :=
        fun e => met (e ▸ ⟨h, List.mem_flatMap.2 ⟨_, m, mem⟩⟩)
      rwa [← hu.resolve_right (away p hp (by simp) ·.2), ← hv.resolve_right (away q hq (by simp) ·.2),
        ← hw.resolve_right (away r hr (by simp) ·.2)]

variable [DecidableEq R]

theorem Pieces.mustBreak_sound {weights : Row R} {relation} (h : P.mustBreak weights relation) (V : W.Valid P Z)
    (members : ∀ t ∈ weights, ¬Z t.1) : let w := Row.form weights
    ∃ a z b y c x, W.gate ⟨a, z⟩ ⟨b, y⟩ ⟨c, x⟩ ∧ w z ≠ 0 ∧ a * w z + b * w y + c * w x ≠ 0 ∧
      (relation = none → w y = 0 ∧ w x = 0) := by
  intro w
  cases relation <;> simp only [mustBreak, Bool.and_eq_true, List.all_eq_true, decide_eq_true_eq, nonzero_iff, bne_iff_ne] at h
  · obtain ⟨late, p, hp, member⟩ := h
    refine Classical.byContradiction fun no => V.order (w · ≠ 0) (fun p _ early member => ?_) (fun s t u G hs => ?_) p hp member
    · obtain ⟨t, m, rfl⟩ := mem_of_form_ne_zero member
      exact early.elim (members t m) (Nat.not_le.2 (late t m))
    · refine Decidable.byContradiction fun neither => no ⟨_, _, _, _, _, _, G, hs, ?_⟩
      have := mul_ne_zero (V.unit G).ne_zero hs
      clear no late members; grind only
  · obtain ⟨fits, holds⟩ := Pieces.obey_sound h.1
    obtain ⟨s, t, u, G, hs, sum⟩ := V.broken (w := w) (fun p _ z => Decidable.byContradiction fun member => by
      obtain ⟨t, m, rfl⟩ := mem_of_form_ne_zero member; exact members t m z) fits holds h.2
    exact ⟨_, _, _, _, _, _, G, hs, sum, nofun⟩

theorem Move.check_sound {move : Move} {facts fact} (known : ∀ f ∈ facts, f.Holds P)
    (h : move.check P facts = some fact) : fact.Holds P := by
  simp only [Move.check, Option.ite_none_right_eq_some, Bool.and_eq_true, List.all_eq_true, decide_eq_true_eq,
    Option.some.injEq, Bool.not_eq_true', List.mem_filter, List.mem_range, and_imp] at h
  generalize hcases : List.map _ (List.filterMap _ move.cases) = cases at h
  generalize (Row.ofInts move.weights : Row R) = weights at h
  obtain ⟨⟨⟨must, more⟩, members⟩, rfl⟩ := h
  intro W V clean avoids
  dsimp only at V clean avoids ⊢
  have sees := V.sees (points := move.points) fun _ _ => id
  have alive (p q r) (G : W.Joins p q r) (h) := view_live.2 ⟨h, clean p q r G h⟩
  have avoid {p q r} (G : W.Joins p q r) (hp) (hq) (hr) := V.joins_sorted G hp hq hr
  replace avoid {p q r} (G : W.Joins p q r) (hp) (hq) (hr) (m : Tie.sorted p q r ∈ _) : False :=
    have ⟨x, hx, y, hy, z, hz, e, G⟩ := avoid G hp hq hr
    avoids x hx y hy z hz (e ▸ mem_distinct m) G
  clear avoids
  obtain ⟨a, z, b, y, c, x, G, hz, sum, blocked⟩ := Pieces.mustBreak_sound must V fun t m => by simp [(members t m).1.2]
  obtain ⟨⟨z, k⟩, member, rfl⟩ := mem_of_form_ne_zero hz
  obtain ⟨⟨piece, live⟩, answers⟩ := members _ member
  dsimp only at G hz sum piece live answers
  have outside (x) (h : ¬x < P.count) : Row.form weights x = 0 := Decidable.byContradiction fun ne =>
    have ⟨t, m, e⟩ := mem_of_form_ne_zero ne; h (e ▸ (members t m).1.1)
  -- The broken gate holds an auxiliary.
  have inner {b y c x} (G : W.gate ⟨a, z⟩ ⟨b, y⟩ ⟨c, x⟩) (le : y ≤ x)
      (sum : a * Row.form weights z + b * Row.form weights y + c * Row.form weights x ≠ 0)
      (blocked : move.relation = none → Row.form weights y = 0 ∧ Row.form weights x = 0) : ¬x < P.count := fun hx => by
    have hy : y < P.count := by omega
    have related := V.related sees G piece hy hx
    refine avoid ⟨_, _, _, G⟩ piece hy hx (List.mem_append_left _ (List.mem_flatMap.2 ⟨_, member, List.mem_filterMap.2
      ⟨(y, x), View.mem_partners (alive _ _ _ ⟨_, _, _, V.rotate G⟩ hy) (alive _ _ _ ⟨_, _, _, V.rotate (V.rotate G)⟩ hx) le related,
        if_pos ?_⟩⟩))
    rw [breaks_sound related sum]; cases e : move.relation <;> simp [blocked, e]
  have ⟨b, y, c, x, G, sum, auxiliary⟩ : ∃ b y c x, W.gate ⟨a, z⟩ ⟨b, y⟩ ⟨c, x⟩ ∧
      a * Row.form weights z + b * Row.form weights y + c * Row.form weights x ≠ 0 ∧ ¬x < P.count := by
    rcases Nat.le_total y x with le | le
    · exact ⟨b, y, c, x, G, sum, inner G le sum blocked⟩
    · rw [add_assoc, add_comm (b * _), ← add_assoc] at sum
      exact ⟨c, x, b, y, V.swap G, sum, inner (V.swap G) le sum fun e => (blocked e).symm⟩
  have twiceZ : y = z → a + b ≠ 0 := by
    have := outside x auxiliary; revert this sum; clear inner avoid outside members more alive blocked; grind only
  have twiceX : y = x → b + c ≠ 0 := fun e zero => by
    refine Bool.false_ne_true (live.symm.trans ((view_dead piece).2 fun i => ?_))
    obtain ⟨f, k, hk, solves, value⟩ := sees i
    have sum : a * f z + b * f y + c * f x = 0 := solves _ _ _ G
    rw [value z piece, e] at sum
    exact cancel hk (cancel (a := a) (V.unit G).ne_zero (by clear inner avoid outside members more alive blocked value; grind only))
  -- It is lost, and some case stands.
  obtain ⟨case, m, stands⟩ := View.answers_sound answers V sees G piece twiceX twiceZ
  obtain ⟨m, dead⟩ := List.mem_filter.1 m
  obtain ⟨W', V', fewer, origin⟩ := V.lose G piece auxiliary twiceX
  have least := List.min?_getD_le_of_mem (k := 0) (List.mem_map_of_mem (f := (·.gain)) m)
  suffices case.gain ≤ W'.auxiliaries.length by omega
  have more := more case m
  have older (p q r) (h : (p, q, r) ∈ case.assumed) (hp : p < P.count) (hq : q < P.count) (hr : r < P.count) :
      ¬W.Joins p q r := fun H => avoid H hp hq hr <| List.mem_append_right _ <| List.mem_flatMap.2
    ⟨case, m, List.mem_filterMap.2 ⟨_, h, have ⟨_, _, _, H⟩ := H; if_pos (tie_sound (V.related sees H hp hq hr))⟩⟩
  obtain ⟨case, listed, rfl⟩ := List.mem_map.1 (hcases ▸ m)
  obtain ⟨i, -, found⟩ := List.mem_filterMap.1 listed
  refine Fact.Holds.earlier (case := case) (live := (P.view move.points).live) (known case (Array.mem_of_getElem? found)) V'
    (fun p h z => z.elim (more p h) (· ▸ dead)) (fun p q r H hp => ?_) fun p hp q hq r hr m H => ?_
  · obtain ⟨u, v, w, old, rfl | ⟨-, e⟩, -⟩ := origin p q r H
    · exact alive _ _ _ old hp
    · split at e
      · exact view_live.2 ⟨hp, fun _ => e⟩
      · subst e; exact alive _ _ _ ⟨_, _, _, V.rotate G⟩ hp
  · obtain ⟨u, v, w, H, hu, hv, hw⟩ := origin p q r H
    exact older p q r m hp hq hr (stands p hp q hq r hr m u v w H hu hv hw)

end Additions
