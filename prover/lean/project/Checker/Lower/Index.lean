/-! Finds the items that share a key. It is a plain search tree, which the kernel can run too. -/

namespace Additions
variable {α : Type}

inductive Index (α : Type)
  | leaf
  | node (left : Index α) (key : Nat) (items : List α) (right : Index α)

def Index.add (k : Nat) (x : α) : Index α → Index α
  | leaf => node leaf k [x] leaf
  | node l j xs r =>
    if k < j then node (l.add k x) j xs r else if j < k then node l j xs (r.add k x) else node l j (x :: xs) r

def Index.get (k : Nat) : Index α → List α
  | leaf => []
  | node l j xs r => if k < j then l.get k else if j < k then r.get k else xs

def Index.groups : Index α → List (List α) → List (List α)
  | leaf, others => others
  | node l _ xs r, others => l.groups (xs :: r.groups others)

theorem Index.get_add (t : Index α) (k j x) : (t.add k x).get j = if j = k then x :: t.get j else t.get j := by
  induction t with
  | leaf => simp only [add, get]; grind only
  | node l i xs r hl hr =>
    rw [add, apply_ite (get j), apply_ite (get j)]
    simp only [get, hl, hr]; clear hl hr; grind only

theorem Index.mem_groups (t : Index α) (k) (others) {xs} (h : xs ∈ others ∨ xs = t.get k ∧ xs ≠ []) :
    xs ∈ t.groups others := by
  induction t generalizing others with
  | leaf => grind [groups, get]
  | node l j ys r hl hr =>
    have hl := hl (ys :: r.groups others); have hr := hr others
    simp only [groups, get, List.mem_cons] at *; grind only

@[specialize] def Index.of (key : α → Nat) (items : List α) : Index α := items.foldl (fun t x => t.add (key x) x) .leaf

theorem Index.get_of (key : α → Nat) (items k) : (Index.of key items).get k = (items.filter (key · = k)).reverse := by
  rw [of, ← List.foldr_reverse, ← List.filter_reverse]
  induction items.reverse with
  | nil => rfl
  | cons x items ih => by_cases h : key x = k <;> simp [get_add, ih, h, Ne.symm]

/-- The items, gathered by their keys. -/
@[specialize] def grouped (key : α → Nat) (items : List α) : List (List α) := (Index.of key items).groups []

theorem grouped_complete {key : α → Nat} {items x y} (hx : x ∈ items) (hy : y ∈ items) (e : key x = key y) :
    ∃ group ∈ grouped key items, x ∈ group ∧ y ∈ group := by
  have found (z) (h : z ∈ items) : z ∈ (Index.of key items).get (key z) := by simp [Index.get_of, h]
  exact ⟨_, Index.mem_groups _ (key x) _ (.inr ⟨rfl, List.ne_nil_of_mem (found x hx)⟩), found x hx, e ▸ found y hy⟩

/-- The items without their repeats. -/
@[specialize] def distinct [BEq α] (key : α → Nat) (items : List α) : List α :=
  (grouped key items).flatMap List.eraseDups

theorem mem_distinct [BEq α] [LawfulBEq α] {key : α → Nat} {items x} (h : x ∈ items) : x ∈ distinct key items :=
  have ⟨group, m, hx, _⟩ := grouped_complete (key := key) h h rfl
  List.mem_flatMap.2 ⟨group, m, List.mem_eraseDups.2 hx⟩

end Additions
