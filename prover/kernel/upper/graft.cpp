#include "upper/graft.hpp"

namespace cn122 {

// The regions only say what to try. The network's closure decides what can go.
template <class Index>
auto Graft<Index>::graft(const Program& host, const Program& donor, bool binary, Random& random) -> Program {
  load_both(host, donor, binary, random);
  find_regions();
  for (const int losing_side : {-1, 1}) {
    for (int node = network_.range(); node-- > 0;) {
      const int loser = directions_[region(node)].saving >= 0 ? 1 : -1;
      if (loser == losing_side && directions_[node].side() == loser) network_.try_remove(node, true);
    }
  }
  for (int node = network_.range(); node-- > 0;) network_.try_remove(node, true);
  return network_.program();
}

template <class Index>
void Graft<Index>::load_both(const Program& host, const Program& donor, bool binary, Random& random) {
  network_.load(host, binary, random);
  directions_.assign(network_.range() + donor.cost(), {});
  for (int node = 0; node < network_.range(); ++node) {
    if (network_.maker(node) < 0) continue;
    const auto& gate = network_.link(network_.maker(node));
    directions_[node].in_host = {node_of(gate.first), node_of(gate.second)};
  }
  std::vector<Term> wires = network_.inputs();
  for (auto [left, right] : donor.gates) {
    const Term a = rewired(left, wires), b = rewired(right, wires), sum = network_.sum(a, b);
    wires.push_back(sum);
    if (!is_zero(a) && !is_zero(b) && !is_zero(sum))
      directions_[node_of(sum)].in_donor = {node_of(a), node_of(b)};
  }
  directions_.resize(network_.range());
}

// A gate joins an operand that only one circuit has, or that the other circuit makes from the gate's result.
template <class Index>
void Graft<Index>::find_regions() {
  const int count = network_.range();
  for (int node = 0; node < count; ++node) directions_[node].parent = node;
  for (int node = 0; node < count; ++node)
    for (const Operands& gate : {directions_[node].in_host, directions_[node].in_donor})
      for (int operand : gate)
        if (operand >= 0 && (directions_[operand].side() || directions_[operand].reads(node)))
          directions_[region(node)].parent = region(operand);
  for (int node = 0; node < count; ++node) directions_[region(node)].saving += directions_[node].side();
}

template <class Index>
int Graft<Index>::region(int node) {
  while (directions_[node].parent != node)
    node = directions_[node].parent = directions_[directions_[node].parent].parent;
  return node;
}

template class Graft<DirectionIndex>;
template class Graft<PointIndex>;

}  // namespace cn122
