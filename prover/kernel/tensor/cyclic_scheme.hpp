// A scheme in its cyclic form, trace(ABC): factor k is a sides[k] x sides[k+1] matrix, row by row. The
// three factors then play the same part, and one code path serves them all. No product is zero.
#pragma once

#include "common/matrix.hpp"
#include "upper/program.hpp"

namespace cn122 {

template <class Term>
struct BasicScheme {
  std::array<int, 3> sides;
  std::array<Matrix, 3> maps;                  // over Q, of residues
  std::array<BasicProgram<Term>, 3> programs;  // of the factor maps
  bool free = false;                           // whether each program reads its map in a basis of its own

  int rank() const { return static_cast<int>(maps[0].rows.size()); }

  // The additions of the whole program, whose output stage is the transpose of the third factor map.
  int cost() const {
    return programs[0].cost() + programs[1].cost() + programs[2].cost() + rank() - sides[0] * sides[2];
  }
};

using CyclicScheme = BasicScheme<Wire>;
using ScaledScheme = BasicScheme<ScaledWire>;

}  // namespace cn122
