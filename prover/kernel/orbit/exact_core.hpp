// Whether a small map mod 2 has a core of a given excess, by exhaustive search on bit masks.
//
// N nodes of rank k are a core exactly if N - k of their triangles are peelable (docs/methods/
// lower-bounds-models.md, "Exhaust"). It tries auxiliaries that are sums of two nodes, and keeps no evidence.
#pragma once

#include <bitset>
#include <optional>

#include "orbit/exact_circuit.hpp"

namespace cn122::orbit {

class ExactCore {
 public:
  // With more, the auxiliaries of a shortest core may hang together so that none is a sum of two rows.
  static constexpr int largest_excess = 3;

  // `forms` are distinct, of this rank, and have no core of a lower excess. None where it can't tell.
  std::optional<bool> exists(const std::vector<Bits>& forms, int rank, int excess, Budget& budget);

 private:
  using Triangles = std::bitset<128>;

  // `spare` is the number of triangles, less the gates that the nodes so far need.
  bool extends(int spare, int excess, Budget& budget);
  bool is_core(int spare, Budget& budget);
  bool peels(Triangles left, int spare, Budget& budget) const;

  Nodes nodes_;
  Closed closed_;
  std::vector<Triangles> stars_;  // the triangles at each node
  bool overflowed_ = false;
};

}  // namespace cn122::orbit
