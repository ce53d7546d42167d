// The search at every depth, read at one limit.
//
// The least depth is by far the hardest. Where that is the limit, and costs many gates, most steps go to a
// second search for it alone. Its finds count as long as they don't beat what the first has one level deeper,
// so a looser limit, which gives the first all the steps, is still never worse.
#pragma once

#include "depth/depth_search.hpp"

namespace cn122 {

template <class Index>
class LimitedSearch {
 public:
  using Program = BasicProgram<typename Index::Term>;

  LimitedSearch(Matrix matrix, bool binary, uint64_t seed, std::optional<Program> start, int least_depth,
                int limit);

  void adopt(const Program& program) { every_.adopt(program); }
  // Goes on where the last call stopped, until the budget ends or the cost is at most `stop_at`.
  void run(Budget& budget, int stop_at);

  const Program& best() const;
  // The fewest gates found at any depth.
  int unlimited_cost() const { return every_.front().shortest().cost(); }
  uint64_t moves() const { return every_.moves() + (least_ ? least_->moves() : 0); }

 private:
  bool needs_second_search() const;
  void search_least(Budget& budget);

  int limit_;
  bool is_least_;
  DepthSearch<Index> every_;
  std::optional<DepthSearch<Index>> least_;
  std::optional<Program> least_find_;
  double least_credit_ = 0;  // in steps
};

}  // namespace cn122
