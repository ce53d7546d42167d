// How the circuit search spends its rounds, by the proportions of the map.
#pragma once

#include <cstdlib>

#include "upper/walk.hpp"

namespace cn122 {

struct Schedule {
  struct Side {
    double opening_sweeps, later_sweeps;  // of a round
    Tactics tactics;
  };

  Side narrow, wide;   // the side with fewer inputs, and the other
  int opening_rounds;  // while a run still gains everywhere, and grafts would be wasted
  int heat_rounds;     // that each of the two greedy starts gets before one goes on, or 0 for just one start

  // `offset` is how many more rows than inputs the map has.
  static Schedule of(int offset) {
    if (std::abs(offset) < tall)
      return {.narrow = {6, 10, {}}, .wide = {1.5, 0.5, {}}, .opening_rounds = 24, .heat_rounds = 0};
    // Few nodes are auxiliaries, so they must be sought out. The wide side is large, and finds little.
    const Tactics aimed{.aim_rate = 0.9, .beside_rate = 0.1, .removal_rate = 0.25, .aim_draws = 24};
    Tactics few_leaps = aimed;
    few_leaps.leap_rate = 0.1;
    return {.narrow = {4, 10, aimed}, .wide = {0.3, 0.2, few_leaps}, .opening_rounds = 8, .heat_rounds = 2};
  }

  static constexpr int tall = 150;
};

}  // namespace cn122
