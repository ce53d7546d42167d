// The least cost in a class mod 2, by the exhaustive searches. It counts the three factor maps, with no
// offset.
#pragma once

#include "orbit/exact_core.hpp"
#include "orbit/table.hpp"

namespace cn122::orbit {

struct Minimum {
  int lower;
  bool exact;  // whether `lower` is met
  Triple at;   // where, with a fixed basis
};

class Minimiser {
 public:
  explicit Minimiser(bool free_basis) : free_(free_basis) {}

  // It stops once `lower` passes `cap`. A result within the cap that is not exact is undecided.
  Minimum operator()(const BitScheme& scheme, int cap, Budget& budget) {
    return free_ ? of_cores(scheme, cap, budget) : of_orbit(scheme, cap, budget);
  }

 private:
  struct Excess {
    uint8_t least = 0;
    bool met = false;
  };

  Minimum of_orbit(const BitScheme& scheme, int cap, Budget& budget);
  Minimum of_cores(const BitScheme& scheme, int cap, Budget& budget);
  // The map that is quickest to decide further, or -1 if all three are met.
  static int easiest(const std::array<Excess*, 3>& maps);

  bool free_;
  ExactCircuit circuit_;
  ExactCore core_;
};

}  // namespace cn122::orbit
