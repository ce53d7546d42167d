// What an annealing under a goal for the depth pays, in units of its temperature.
#pragma once

#include <algorithm>

#include "common/random.hpp"

namespace cn122 {

struct Prices {
  static constexpr double prohibitive = 1e6;

  double gate;
  double level;  // by which one output passes the goal

  // How much excess the saving of a gate pays for.
  int levels_a_gate() const { return static_cast<int>(gate / level); }

  bool accepts(int gates, int64_t levels, Random& random) const {
    const double price = gate * gates + level * static_cast<double>(levels);
    return price <= 0 || price < random.exponential();
  }
};

}  // namespace cn122
