import Checker.Lower.Flat
import Checker.Lower.MoveSound
/-! A chain is a list of steps, of which each may cite the facts before it. -/

namespace Additions
variable {R : Type} [CommRing R] [DecidableEq R] [Geometry R]

inductive Step
  | move (move : Move)
  | flat (flat : Flat)

/-- Each step adds a fact to `facts` and `last`. The last one is the result. -/
def Pieces.prove (P : Pieces R) (facts : Array Fact) (last : Fact) : List Step → Option Fact
  | [] => some last
  | step :: steps =>
    let facts := facts.push last
    let found := match step with
      | .move move => move.check P facts
      | .flat flat => flat.check P facts
    found.bind (P.prove facts · steps)

/-- Everything is zero, and nothing is gained. -/
def Fact.nothing : Fact := ⟨#[], [], 0⟩

/-- What the steps gain with the pieces of `zero` sent to zero, where fact 0 is `first`. -/
def Pieces.gain (P : Pieces R) (zero : List Nat) (first : Fact) (steps : List Step) : Nat :=
  match P.prove #[] first steps with
  | some ⟨dead, [], gain⟩ => if zero.all (isDead dead) then gain else 0
  | _ => 0

omit [DecidableEq R] [Geometry R] in
theorem Fact.nothing_holds (P : Pieces R) : Fact.nothing.Holds P := fun _ _ _ _ => Nat.zero_le _

theorem Pieces.prove_sound {P : Pieces R} {facts last steps fact} (known : ∀ f ∈ facts.push last, f.Holds P)
    (h : P.prove facts last steps = some fact) : fact.Holds P := by
  induction steps generalizing facts last with
  | nil => exact known _ (by simp [Option.some.inj h])
  | cons step steps ih =>
    obtain ⟨next, found, h⟩ := Option.bind_eq_some_iff.1 h
    refine ih (fun f m => (Array.mem_push.1 m).elim (known f) fun e => e ▸ ?_) h
    cases step
    · exact Move.check_sound known found
    · exact Flat.check_sound known found

theorem Pieces.gain_sound {P : Pieces R} {W : Wiring R} {zero : List Nat} {first : Fact} (V : W.Valid P (· ∈ zero))
    (known : first.Holds P) (steps) : P.gain zero first steps ≤ W.auxiliaries.length := by
  unfold gain; repeat' split
  any_goals exact Nat.zero_le _
  next proved dead =>
  exact Needs.of_valid (prove_sound (by simpa) proved) V fun p _ => List.all_eq_true.1 dead p

end Additions
