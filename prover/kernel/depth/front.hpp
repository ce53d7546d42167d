// The circuits of one map that no other beats in both gates and depth.
#pragma once

#include <iterator>
#include <map>

#include "depth/flatten.hpp"

namespace cn122 {

template <class Term>
class Front {
 public:
  using Program = BasicProgram<Term>;

  // It replaces its equal, so that searches that start from the front drift.
  void offer(const Program& program) {
    const int depth = depth_of(program);
    auto place = by_depth_.upper_bound(depth);
    if (place != by_depth_.begin()) {
      const auto& [rival_depth, rival] = *std::prev(place);
      if (std::pair(rival.cost(), rival_depth) < std::pair(program.cost(), depth)) return;
    }
    while (place != by_depth_.end() && place->second.cost() >= program.cost()) place = by_depth_.erase(place);
    by_depth_[depth] = program;
  }

  // The shortest that keeps `limit`, which one must. No other as short is shallower.
  const Program& within(int limit) const { return std::prev(by_depth_.upper_bound(limit))->second; }
  int cost(int limit) const { return limit < least_depth() ? INT32_MAX : within(limit).cost(); }
  const Program& shortest() const { return by_depth_.rbegin()->second; }
  int least_depth() const { return by_depth_.begin()->first; }
  int greatest_depth() const { return by_depth_.rbegin()->first; }

 private:
  std::map<int, Program> by_depth_;
};

}  // namespace cn122
