// The search for a short circuit of one fixed map within a limit on the depth.
//
// The search without a limit runs beside it. Its circuits count where they keep the limit, and are starts
// where they don't: a run presses one down, a few levels at a time, and then anneals it at the limit.
#pragma once

#include "dense/xor_search.hpp"
#include "depth/layer_walk.hpp"

namespace cn122 {

template <class Index>
class DepthSearch {
 public:
  using Program = BasicProgram<typename Index::Term>;

  // Some circuit of the matrix must keep `limit`. `start` need not.
  DepthSearch(Matrix matrix, bool binary, uint64_t seed, std::optional<Program> start, int limit);

  // Takes `program` as the best, if it is and keeps the limit.
  void adopt(const Program& program);
  // Goes on where the last call stopped, until the budget ends or the cost is at most `stop_at`.
  void run(Budget& budget, int stop_at);

  int cost() const { return best_.cost(); }
  const Program& best() const { return best_; }
  // The fewest gates found at any depth.
  int unlimited_cost() const { return std::min(unlimited_cost_, cost()); }
  uint64_t moves() const { return moves_ + unlimited_.moves(); }

 private:
  enum Source { from_greedy, from_unlimited, from_best, sources };

  double unlimited_share() const;
  void search_unlimited(Budget& budget, int stop_at);
  void search_limited(Budget& budget, int stop_at);
  void begin_run();
  void begin_round(const Program& program);
  void end_round();

  Matrix matrix_;
  bool binary_;
  int limit_;
  std::conditional_t<Index::scales, ScaledCircuitSearch, XorSearch> unlimited_;
  int unlimited_cost_;
  bool unlimited_fits_ = false;
  double unlimited_credit_ = 0;  // in steps
  LayerWalk<Index> walk_;
  Layers<Index> layers_;
  std::optional<BasicGreedy<typename Index::Term>> greedy_;
  Program best_;

  Source source_ = from_greedy;
  int runs_ = 0, rounds_ = 0, round_ = 0;
  int64_t moves_left_ = 0;
  double keep_ = 0;
  uint64_t moves_ = 0;
};

}  // namespace cn122
