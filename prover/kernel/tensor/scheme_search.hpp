// The search for a cheap scheme of one shape and rank.
//
// Annealing soon finds the bottom of one component of the flip graph, and can't leave it. So a trial
// hops away from the current scheme and anneals there, for as long as it gains fast enough to catch up.
// Where it ends is accepted or not by the Metropolis rule.
#pragma once

#include "tensor/annealer.hpp"

namespace cn122 {

template <class Index>
class SchemeSearch {
 public:
  using Scheme = BasicScheme<typename Index::Term>;

  SchemeSearch(const Scheme& start, Coefficients coefficients, uint64_t seed);

  // Anneals the current scheme, then hops until the budget ends or the cost is at most `stop_at`.
  void run(Budget& budget, int stop_at);

  const Scheme& best() const { return best_; }
  const Scheme& current() const { return current_; }
  bool is_at_best() const { return is_at_best_; }
  uint64_t moves() const { return moves_; }

 private:
  // Gives whether the trial's end has become the current scheme.
  bool trial(const Scheme& start, int least_stages, Budget& budget, int stop_at);

  Scheme best_, current_;
  Coefficients coefficients_;
  Random random_;
  double reach_;  // of a hop, in flips a product
  uint64_t moves_ = 0;
  bool is_at_best_ = true;
};

}  // namespace cn122
