// A circuit as a list of gates: what goes in and out of the searches, and what can be transposed.
#pragma once

#include <array>
#include <vector>

#include "common/random.hpp"
#include "upper/wire.hpp"

namespace cn122 {

template <class Term>
struct BasicProgram {
  int inputs = 0;
  std::vector<std::array<Term, 2>> gates;  // gate g writes their sum to slot inputs + g
  std::vector<Term> outputs;

  int cost() const { return static_cast<int>(gates.size()); }

  Term add(Term left, Term right) {
    if (is_zero(left) || is_zero(right)) return is_zero(left) ? right : left;
    gates.push_back({left, right});
    return wire_to(inputs + cost() - 1);
  }

  // Adds the terms up along a random tree, and uses them up.
  Term sum(std::vector<Term>& terms, Random& random);
  // Adds the gates of `other`, which has the same inputs, and gives the wires of its outputs.
  std::vector<Term> append(const BasicProgram& other);
};

using Program = BasicProgram<Wire>;
using ScaledProgram = BasicProgram<ScaledWire>;

ScaledProgram with_weights(const Program& program);

// A program for the transposed map, by reverse accumulation in random order.
template <class Term>
BasicProgram<Term> transposed(const BasicProgram<Term>& program, Random& random);

}  // namespace cn122
