// A hop to another scheme of the same rank: a flip walk through plus transitions, then circuits for
// the scheme where it ends.
#pragma once

#include <optional>

#include "common/budget.hpp"
#include "tensor/cyclic_scheme.hpp"

namespace cn122 {

// Walks for about `flips` flips. Gives nothing if the walk does not come back down to the rank.
std::optional<CyclicScheme> hop(const CyclicScheme& from, Coefficients coefficients, double flips,
                                Random& random, Budget& budget);

}  // namespace cn122
