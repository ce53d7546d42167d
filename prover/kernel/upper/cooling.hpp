// The schedule of an annealing that can't know its budget: each cooling is twice as slow as the last, up to a
// limit that grows with the circuit. It ends when a few of the slowest have gained nothing.
#pragma once

#include <algorithm>
#include <cmath>

#include "common/budget.hpp"

namespace cn122 {

class Cooling {
 public:
  struct Range {
    double hot, cold;
  };

  Cooling(Range range, int nodes, Budget& budget)
      : range_(range),
        budget_(budget),
        steps_(first_steps_a_node * nodes / 2),
        most_steps_(nodes * std::min(most_steps_a_node, steps_a_squared_node * nodes)) {}

  // Whether there is to be another cooling, which then starts.
  bool begin() {
    steps_ = std::min(2 * steps_, most_steps_);
    began_ = budget_.steps_spent();
    stale_ += steps_ == most_steps_;
    return stale_ <= patience && !budget_.exhausted();
  }
  bool goes_on() { return progress() < 1 && !budget_.exhausted(); }
  double temperature() const { return range_.hot * std::pow(range_.cold / range_.hot, progress()); }
  void note_gain() { stale_ = 0; }

 private:
  static constexpr double first_steps_a_node = 0.02, most_steps_a_node = 1, steps_a_squared_node = 0.01;
  static constexpr int patience = 6;

  double progress() const { return (budget_.steps_spent() - began_) / steps_; }

  Range range_;
  Budget& budget_;
  double steps_, most_steps_, began_ = 0;
  int stale_ = 0;
};

}  // namespace cn122
