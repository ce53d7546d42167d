// A circuit as a list of gates: what goes in and out of the searches, and what can be transposed.
#pragma once

#include <array>
#include <vector>

#include "common/random.hpp"

namespace cn122 {

// A signed reference to a slot or a node: twice its number, plus one if it is negated.
using Wire = int;
constexpr Wire zero_wire = -2;

constexpr Wire wire_to(int node) { return node * 2; }
constexpr int node_of(Wire wire) { return wire >> 1; }
constexpr bool is_zero(Wire wire) { return wire < 0; }
constexpr Wire negated(Wire wire, bool when = true) { return wire ^ static_cast<int>(when); }
constexpr bool is_negated(Wire wire) { return wire & 1; }

// Follows `wire` through a table that gives a new wire for each old slot.
inline Wire rewired(Wire wire, const std::vector<Wire>& table) {
  return is_zero(wire) ? zero_wire : negated(table[node_of(wire)], is_negated(wire));
}

struct Program {
  int inputs = 0;
  std::vector<std::array<Wire, 2>> gates;  // gate g writes their sum to slot inputs + g
  std::vector<Wire> outputs;

  int cost() const { return static_cast<int>(gates.size()); }

  Wire add(Wire left, Wire right) {
    if (is_zero(left) || is_zero(right)) return is_zero(left) ? right : left;
    gates.push_back({left, right});
    return wire_to(inputs + cost() - 1);
  }

  // Adds the terms up along a random tree, and uses them up.
  Wire sum(std::vector<Wire>& terms, Random& random);
  // Adds the gates of `other`, which has the same inputs, and gives the wires of its outputs.
  std::vector<Wire> append(const Program& other);
};

// A program for the transposed map, by reverse accumulation in random order.
Program transposed(const Program& program, Random& random);

}  // namespace cn122
