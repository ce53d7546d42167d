// A first circuit by greedy elimination of common pairs (C. Paar, 1997), with ties broken at random.
// Over Q, two pairs are the same if their ratios are.
//
// No table of pairs is kept, so memory is linear in the matrix. A queue holds, for each slot, an
// upper bound on how often it occurs with its best partner. Counts only fall, so the slot on top is
// recounted, and used if it is still on top.
#pragma once

#include <queue>

#include "common/budget.hpp"
#include "common/matrix.hpp"
#include "upper/program.hpp"

namespace cn122 {

template <class Term>
class BasicGreedy {
 public:
  using Program = BasicProgram<Term>;

  BasicGreedy(const Matrix& matrix, uint64_t seed);

  // Goes on until no pair repeats (true) or the budget ends (false).
  bool advance(Budget& budget);

  // The pairs found so far, with what is left of each row summed on its own.
  Program program() const;
  // The same, with what is left summed by halving.
  Program halved() const;
  int cost() const { return cost_; }

 private:
  struct Partner {
    int count = 0;
    Term wire = zero_wire;
  };

  void add_rows(const Matrix& matrix);
  size_t place_of(Term relative) const;
  Partner best_partner(int slot, Budget& budget);
  void merge(int slot, Term partner);
  void enqueue(int slot, int count);

  Random random_;
  Program pairs_;
  int cost_ = 0;
  std::vector<std::vector<Term>> rows_;
  std::vector<std::vector<Term>>
      columns_;  // for each slot, the rows that hold it, by the inverse of its factor
  std::priority_queue<std::pair<uint64_t, int>> queue_;
  std::vector<Partner> counts_;  // a hash table over Q
  std::vector<size_t> counted_;
};

using Greedy = BasicGreedy<Wire>;

}  // namespace cn122
