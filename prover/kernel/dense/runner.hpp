// One circuit over GF(2) on its walk. A lap is a round on the map and one on its transpose.
#pragma once

#include "common/budget.hpp"
#include "upper/walk.hpp"

namespace cn122 {

class Runner {
 public:
  explicit Runner(uint64_t seed) : walk_(seed) {}

  // Sets out from `program` for `laps` laps, in which the chance to keep a needless gate falls from `hot`.
  void begin(const Program& program, int laps, double hot);
  // Goes on until the laps are run (true) or the budget ends (false).
  bool advance(Budget& budget);

  // The latest of the shortest programs since `begin`.
  const Program& best() const { return best_; }
  uint64_t moves() const { return moves_; }

 private:
  void begin_round(const Program& program);
  void end_round();

  Walk walk_;
  BasicNetwork<DirectionIndex> network_;
  Program best_;
  int rounds_ = 0, round_ = 0, moves_left_ = 0;
  double hot_ = 0, keep_ = 0;
  uint64_t moves_ = 0;
};

}  // namespace cn122
