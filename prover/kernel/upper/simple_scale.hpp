// A network holds each point in whatever scale it was found. Only in a simple one are a program's weights
// small fractions, which can be told from their residues.
#pragma once

#include <algorithm>

#include "upper/program.hpp"

namespace cn122 {

// The same outputs, with the value in each slot multiplied by its scale. Scaling an input changes the basis.
ScaledProgram rescaled(const ScaledProgram& program, const std::vector<Residue>& scales);

// Outputs are read as they are, and any other gate takes its left operand as it is.
ScaledProgram in_simple_scale(const ScaledProgram& program, bool free);

}  // namespace cn122
