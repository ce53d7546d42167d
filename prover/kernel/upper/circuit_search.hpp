// The search for a short circuit of one fixed map.
//
// A round walks on the network for a few sweeps, then transposes the circuit and goes on there: what
// is a plain rearrangement of one sum on one side is a far move on the other. A run that has gone
// stale starts again, from a new greedy circuit.
//
// A greedy circuit fixes the order of a nested map's levels, which the walk takes very long to change. The
// map's own and its transpose's often differ in that, so a tall map begins with a short heat for each.
#pragma once

#include <optional>

#include "upper/graft.hpp"
#include "upper/greedy.hpp"
#include "upper/schedule.hpp"
#include "upper/walk.hpp"

namespace cn122 {

template <class Index>
class BasicCircuitSearch {
 public:
  using Program = BasicProgram<typename Index::Term>;

  // With a `free` basis, programs are cores: they compute the matrix from some basis of its inputs. It must
  // then read no more inputs than its rank.
  BasicCircuitSearch(Matrix matrix, bool binary, uint64_t seed, std::optional<Program> start,
                     bool free = false);

  // Goes on from `program`, which must be no longer than the best so far.
  void adopt(const Program& program);

  // Goes on where the last call stopped, until the budget ends or the cost is at most `stop_at`.
  void run(Budget& budget, int stop_at);

  int cost() const;
  Program best() const;
  uint64_t moves() const { return moves_; }
  int runs() const { return runs_; }

 private:
  void begin_greedy(bool on_transpose);
  void walk(int moves);
  void begin_round(const Program& program, bool on_transpose);
  void end_round();
  void end_heat(const Program& found);
  bool is_stale() const;
  void offer(const Program& program, bool on_transpose);
  // The side with fewer inputs, where most nodes are gates.
  bool is_narrow(bool on_transpose) const { return on_transpose != (offset_ > 0); }
  int plain_cost(int cost, bool on_transpose) const { return on_transpose ? cost - offset_ : cost; }

  Matrix matrix_;
  bool binary_, free_;
  int offset_ = 0;  // what a circuit of the transpose costs more
  Schedule schedule_;
  BasicWalk<Index> walk_;
  BasicNetwork<Index> network_;
  Graft<Index> graft_;
  std::optional<BasicGreedy<typename Index::Term>> greedy_;
  bool on_transpose_ = false, began_on_transpose_ = false, slow_start_ = false;
  std::optional<Program> best_;
  bool in_heats_ = false;
  std::optional<Program> first_heat_;  // its result, on the narrow side

  int64_t moves_left_ = 0;
  uint64_t moves_ = 0;
  int runs_ = 0, rounds_ = 0, last_gain_ = 0, run_best_ = 0;
};

using CircuitSearch = BasicCircuitSearch<DirectionIndex>;
using ScaledCircuitSearch = BasicCircuitSearch<PointIndex>;

}  // namespace cn122
