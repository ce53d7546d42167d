// Anneals one circuit towards a goal for its depth.
//
// Each round walks on the circuit and then on its transpose. The price of a gate rises as in any annealing,
// and so does that of each level by which an output passes the goal.
#pragma once

#include "common/budget.hpp"
#include "depth/front.hpp"
#include "depth/layer_walk.hpp"
#include "depth/transposed_walk.hpp"

namespace cn122 {

struct Pressing {
  int goal, rounds;
  Prices first, last;
  bool forced = false;  // what the prices have not flattened half way is flattened at any cost
  bool tight = false;   // few sums have depth to spare, so few moves on the transpose are kept
};

template <class Index>
class Press {
 public:
  using Term = typename Index::Term;
  using Program = BasicProgram<Term>;

  Press(bool binary, uint64_t seed) : binary_(binary), walk_(seed), transposed_(walk_.random.next()) {}

  void begin(Program program, const Pressing& pressing);
  // Goes on until the rounds are done (true) or the budget ends (false). `front` is offered what it meets.
  bool advance(Budget& budget, Front<Term>& front);

  uint64_t moves() const { return moves_; }

 private:
  enum Side { neither, plain, transposed };

  void turn(Front<Term>& front);
  void begin_round();
  void walk_plain(int moves, Front<Term>& front);

  bool binary_;
  LayerWalk<Index> walk_;
  Layers<Index> layers_;
  TransposedWalk<Index> transposed_;

  Program program_;
  Pressing pressing_{};
  Prices prices_{};
  Side side_ = neither;
  int round_ = 0;
  int64_t moves_left_ = 0;
  uint64_t moves_ = 0;
};

}  // namespace cn122
