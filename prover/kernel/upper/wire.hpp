// References to the slots of a program or the nodes of a network. Code that serves every ring calls
// either kind a `Term`.
#pragma once

#include <vector>

#include "common/residue.hpp"

namespace cn122 {

// A signed reference: twice the number, plus one if it is negated.
using Wire = int;
constexpr Wire zero_wire = -2;

constexpr Wire wire_to(int node) { return node * 2; }
constexpr int node_of(Wire wire) { return wire >> 1; }
constexpr bool is_zero(Wire wire) { return wire < 0; }
constexpr Wire negated(Wire wire, bool when = true) { return wire ^ static_cast<int>(when); }
constexpr bool is_negated(Wire wire) { return wire & 1; }
// `wire` times the factor that `other` has, and divided by it.
constexpr Wire times(Wire wire, Wire other) { return negated(wire, is_negated(other)); }
constexpr Wire over(Wire wire, Wire other) { return times(wire, other); }
// What a relation keeps of a term.
constexpr Wire as_wire(Wire wire) { return wire; }

// Any multiple, over Q.
struct ScaledWire {
  int node;
  Residue weight;

  constexpr ScaledWire(int to, Residue factor) : node(factor ? to : -1), weight(factor) {}
  constexpr ScaledWire(Wire wire = zero_wire)
      : node(node_of(wire)), weight{is_negated(wire) ? Residue::prime - 1 : 1} {}
  bool operator==(const ScaledWire&) const = default;
};

constexpr int node_of(ScaledWire wire) { return wire.node; }
constexpr bool is_zero(ScaledWire wire) { return wire.node < 0; }
constexpr ScaledWire negated(ScaledWire wire) { return {wire.node, -wire.weight}; }
constexpr ScaledWire times(ScaledWire wire, ScaledWire other) {
  return {wire.node, wire.weight * other.weight};
}
constexpr ScaledWire over(ScaledWire wire, ScaledWire other) {
  return {wire.node, wire.weight * other.weight.inverse()};
}
constexpr Wire as_wire(ScaledWire wire) { return wire_to(wire.node); }

// Follows `wire` through a table that gives a new wire for each old slot.
template <class Term>
Term rewired(Term wire, const std::vector<Term>& table) {
  return is_zero(wire) ? zero_wire : times(table[node_of(wire)], wire);
}

}  // namespace cn122
