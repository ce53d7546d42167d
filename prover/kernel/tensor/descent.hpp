// A walk down the flip graph to a lower rank. Where it finds no way down, plus transitions take it elsewhere.
#pragma once

#include "common/budget.hpp"
#include "tensor/flip_walk.hpp"

namespace cn122 {

class Descent {
 public:
  Descent(const std::array<Matrix, 3>& maps, int goal, Coefficients coefficients, uint64_t seed)
      : walk_(maps, goal, coefficients, seed), goal_(goal) {}

  // Until the rank is the goal, or the budget ends.
  void run(Budget& budget);

  // The last scheme of the lowest rank so far.
  std::array<Matrix, 3> lowest() const { return walk_.climb() == 0 ? walk_.maps() : before_climb_; }

 private:
  FlipWalk walk_;
  std::array<Matrix, 3> before_climb_;
  int goal_;
  double since_plus_ = 0;
};

}  // namespace cn122
