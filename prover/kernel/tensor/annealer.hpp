// Simulated annealing of a tensor together with its three circuits.
//
// What a move may cost is drawn before it is made. Most moves are then turned down by a few look-ups,
// and the repair of the rest stops as soon as it has gained enough.
#pragma once

#include "common/budget.hpp"
#include "tensor/tensor.hpp"
#include "upper/walk.hpp"

namespace cn122 {

template <class Index>
class Annealer {
 public:
  using Term = typename Index::Term;
  using Scalar = ScalarOf<Term>;
  using Scheme = BasicScheme<Term>;
  using Network = BasicNetwork<Index>;

  Annealer(const Scheme& start, Coefficients coefficients, uint64_t seed);

  // Cools once from hot to cold in `ticks`, unless the budget ends or the cost falls to `stop_at`.
  void cool(double ticks, Budget& budget, int stop_at);

  // Single moves. Each gives whether the tensor has changed.
  bool try_transvection(double temperature);
  bool try_flip(double temperature);
  // With a free basis, lets other nodes become the inputs of one circuit.
  void shift_inputs();
  // Searches on the transpose of each circuit.
  void polish();

  int cost() const { return best_cost_; }
  const Scheme& best() const { return best_; }
  Scheme current() const { return tensor_.scheme(); }
  uint64_t moves() const { return moves_; }

 private:
  // How far above its allowance a move may look, before it is made and before it is repaired.
  struct Slack {
    int guessed, pruned;
  };

  void step(double temperature);
  // What a move multiplies by. Over Q it may be zero, for no move.
  Scalar multiple(const Transvection<Scalar>& move);
  Scalar multiple(const Flip<Scalar>& move);
  Scalar or_sign(Scalar found);
  bool try_thinning(const Transvection<Scalar>& move);
  template <class Move>
  bool attempt(const Move& move, double temperature, Slack slack);
  void keep_if_best();

  BasicWalk<Index> walk_;
  Tensor<Index> tensor_;
  Network transpose_;
  Scheme best_;
  int best_cost_;
  uint64_t ticks_ = 0, moves_ = 0;
  double until_polish_ = 0;
  std::array<Touched, 2> touched_;
  std::vector<int> partners_;
};

}  // namespace cn122
