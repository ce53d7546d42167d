import Checker.Orbit.Table
/-! The least total of the three tables bounds every scheme of an orbit over GF(2). -/

namespace Additions

/-- The least of `cap` and the first `count` values. -/
@[specialize] def least (f : Nat → Nat) : (count cap : Nat) → Nat
  | 0, cap => cap
  | k + 1, cap => least f k (min cap (f k))

theorem least_le (f count cap) : least f count cap ≤ cap ∧ ∀ k < count, least f count cap ≤ f k := by
  induction count generalizing cap with
  | zero => exact ⟨Nat.le_refl _, nofun⟩
  | succ n ih =>
    obtain ⟨capped, all⟩ := ih (min cap (f n))
    rw [least]
    exact ⟨by omega, fun k h => (Nat.lt_succ_iff_lt_or_eq.1 h).elim (all k) fun e => by rw [e]; omega⟩

/-- Whether each triple totals `goal` or more. For most pairs, the least entries of two rows settle it. -/
def totalsReach (u v w : Table) (ps qs rs goal : Nat) : Bool :=
  let lows := (Array.range qs).map fun j => least (v.entry j) rs goal
  (List.range ps).all fun i =>
    let low := least (w.entry i) rs goal
    (List.range qs).all fun j =>
      goal ≤ u.entry i j + lows.getD j 0 + low || goal ≤ u.entry i j + least (fun k => v.entry j k + w.entry i k) rs goal

theorem totalsReach_sound {u v w ps qs rs goal i j k} (h : totalsReach u v w ps qs rs goal) (hi : i < ps) (hj : j < qs)
    (hk : k < rs) : goal ≤ u.entry i j + v.entry j k + w.entry i k := by
  simp only [totalsReach, List.all_eq_true, List.mem_range, Bool.or_eq_true, decide_eq_true_eq] at h
  have h := h i hi j hj
  rw [show ((Array.range qs).map fun j => least (v.entry j) rs goal).getD j 0 = least (v.entry j) rs goal by simp [hj]] at h
  have := (least_le (v.entry j) rs goal).2 k hk
  have := (least_le (w.entry i) rs goal).2 k hk
  have := (least_le (fun k => v.entry j k + w.entry i k) rs goal).2 k hk
  omega

def orbitNeeds (n m p : Nat) (U V W : Map (Fin 2)) (lower : Nat) (hints : TableHints × TableHints × TableHints) : Bool :=
  let (ps, qs, rs) := ((bases n).toArray, (bases m).toArray, (bases p).toArray)
  isBilinear U V W && U.inputs == n * m && V.inputs == m * p && W.inputs == n * p &&
  totalsReach (U.table n m (ps.map .swap) qs hints.1) (V.table m p (qs.map .swap) rs hints.2.1)
    (W.table n p ps (rs.map .swap) hints.2.2) ps.size qs.size rs.size (lower + W.inputs - W.nonzeroRows)

theorem Dual.numbered {n P P'} (h : Dual n P P') : ∃ i, ∃ hi : i < (bases n).toArray.size,
    (bases n).toArray[i].Is n P P' ∧ (((bases n).toArray.map Frame.swap)[i]'(by simpa using hi)).Is n P' P := by
  obtain ⟨B, m, is⟩ := h.listed
  obtain ⟨i, hi, rfl⟩ := List.getElem_of_mem m
  exact ⟨i, hi, is, by simpa using is.swap⟩

theorem orbitNeeds_sound {n m p U V W U' V' W' lower hints g} (h : orbitNeeds n m p U V W lower hints)
    (orbit : InOrbit n m p U V W U' V' W') (cost : Take .fixed [.map U', .map V', .transposed W'] g) : lower ≤ g := by
  simp only [orbitNeeds, Bool.and_eq_true, beq_iff_eq] at h
  obtain ⟨⟨⟨⟨bilinear, sizeU⟩, sizeV⟩, sizeW⟩, totals⟩ := h
  obtain ⟨fitsU, fitsV, fitsW, rankV, rankW⟩ := isBilinear_sound bilinear
  obtain ⟨order, P, P', Q, Q', S, S', all, dualP, dualQ, dualS, movesU, movesV, movesW⟩ := orbit
  obtain ⟨x, _, rfl, ⟨_, rfl, costU⟩, y, _, rfl, ⟨_, rfl, costV⟩, z, _, rfl, stageW, rfl⟩ := cost
  obtain ⟨z', costW, offset⟩ := movesW.offset sizeW (rankW ▸ all) dualP dualS.symm stageW
  obtain ⟨i, hi, isP, isP'⟩ := dualP.numbered
  obtain ⟨j, hj, isQ, isQ'⟩ := dualQ.numbered
  obtain ⟨k, hk, isS, isS'⟩ := dualS.numbered
  have := U.table_sound hints.1 fitsU sizeU isP' isQ (movesU.computable sizeU all costU)
  have := V.table_sound hints.2.1 fitsV sizeV isQ' isS (movesV.computable sizeV (rankV ▸ all) costV)
  have := W.table_sound hints.2.2 fitsW sizeW isP isS' (movesW.computable sizeW (rankW ▸ all) costW)
  have := totalsReach_sound totals hi hj hk
  omega

end Additions
