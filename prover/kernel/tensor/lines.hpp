// Over Q any multiple of one form may be added to another. Those worth trying give a node that is there.
#pragma once

#include "tensor/scalars.hpp"
#include "upper/network.hpp"

namespace cn122 {

// Calls each(node) for the other nodes on the line of `one` and `other`.
template <class Each>
void for_line(const ScaledNetwork& network, ScaledWire one, ScaledWire other, Each&& each) {
  for (int id = network.first_link(one.node); id >= 0; id = network.link(id).next) {
    const int first = node_of(network.link(id).first), second = node_of(network.link(id).second);
    if (first == other.node || second == other.node) each(first + second - other.node);
  }
}

// The t for which one + t other is a multiple of `node`, as the parts of the equation t below = above.
inline std::array<Residue, 2> way_to(const ScaledNetwork& network, ScaledWire one, ScaledWire other,
                                     int node) {
  const PlanePoint& goal = network.print(node).image;
  auto offset = [&](ScaledWire wire) {
    const PlanePoint& point = network.print(wire.node).image;
    return dot(point[0], goal[1], -point[1], goal[0]) * wire.weight;
  };
  return {-offset(one), offset(other)};
}

// Whether one + other is a node.
inline bool holds_sum(const ScaledNetwork& network, ScaledWire one, ScaledWire other) {
  bool held = false;
  for_line(network, one, other, [&](int node) {
    const auto [above, below] = way_to(network, one, other, node);
    held |= above == below;
  });
  return held;
}

inline bool holds_sum(const Network& network, Wire one, Wire other) { return network.holds_sum(one, other); }

// A t for which one + t other is a node, or zero if there is none.
inline Residue multiple_to_a_node(const ScaledNetwork& network, ScaledWire one, ScaledWire other,
                                  Random& random) {
  int chosen = -1, seen = 0;
  for_line(network, one, other, [&](int node) { chosen = random.below(++seen) == 0 ? node : chosen; });
  if (chosen < 0) return {};
  const auto [above, below] = way_to(network, one, other, chosen);
  return above * below.inverse();
}

}  // namespace cn122
