// The search for short circuits of one fixed map at every depth.
//
// The search without a limit takes turns with a press, which brings a circuit of the front down to a depth
// that is drawn at random. It is told of no limit: a limit only picks from the front. So after the same
// steps, a looser limit never has more gates.
#pragma once

#include "dense/xor_search.hpp"
#include "depth/press.hpp"

namespace cn122 {

template <class Index>
class DepthSearch {
 public:
  using Term = typename Index::Term;
  using Program = BasicProgram<Term>;

  // `least_depth` is that of the matrix. `start` may have any.
  DepthSearch(Matrix matrix, bool binary, uint64_t seed, std::optional<Program> start, int least_depth);

  void adopt(const Program& program) { front_.offer(program); }
  // One search's turn, which goes on where its last one stopped. It should be short.
  void run(Budget& turn);
  // From now on, every step goes to the least depth.
  void keep_to_least_depth() { only_least_ = true; }

  const Front<Term>& front() const { return front_; }
  uint64_t moves() const { return press_.moves() + unlimited_.moves(); }

 private:
  double unlimited_share() const;
  void search_unlimited(Budget& budget);
  void search_limited(Budget& budget);
  bool is_tight(int goal) const { return goal <= least_depth_ + 1; }
  void plan();
  void plan_descent(int depth, int rounds);
  void begin(Program program, const Pressing& pressing);
  void offer_flattened(const Program& program);

  Matrix matrix_;
  bool binary_, races_;
  int least_depth_;
  std::conditional_t<Index::scales, ScaledCircuitSearch, XorSearch> unlimited_;
  int unlimited_cost_;
  double steps_ = 0, steps_at_gain_ = 0, unlimited_credit_ = 0;
  Random random_;
  Front<Term> front_;
  Press<Index> press_;
  Pressing pressing_{};
  bool descending_ = false, only_least_ = false;
  std::optional<BasicGreedy<Term>> greedy_;  // of the next start
  double rounds_ = 0;                        // of all pressings so far
};

}  // namespace cn122
