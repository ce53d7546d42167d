// Takes the better parts of one circuit into another of the same map, as partition crossover does for tours.
//
// Where two circuits differ, the differences fall into regions that share no gate. A region in which the
// donor has no more directions can replace the host's, whatever the rest of the donor costs. So a walk on a
// large map need not be at its best everywhere at once.
#pragma once

#include "upper/network.hpp"

namespace cn122 {

template <class Index>
class Graft {
 public:
  using Term = typename Index::Term;
  using Program = BasicProgram<Term>;

  Program graft(const Program& host, const Program& donor, bool binary, Random& random);

  uint64_t take_ticks() { return network_.take_ticks(); }

 private:
  using Operands = std::array<int, 2>;
  static constexpr Operands no_gate = {-1, -1};

  struct Direction {
    Operands in_host = no_gate, in_donor = no_gate;
    int parent = 0;  // towards the root of its region
    int saving = 0;  // of the donor, over the region that this is the root of

    // 1 for a direction of the host alone, and -1 for one of the donor alone.
    int side() const { return (in_host != no_gate) - (in_donor != no_gate); }
    bool reads(int node) const {
      return in_host[0] == node || in_host[1] == node || in_donor[0] == node || in_donor[1] == node;
    }
  };

  void load_both(const Program& host, const Program& donor, bool binary, Random& random);
  void find_regions();
  int region(int node);

  BasicNetwork<Index> network_;
  std::vector<Direction> directions_;
};

}  // namespace cn122
