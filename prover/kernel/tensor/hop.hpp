// A hop to another scheme of the same rank: a walk with no circuits to repair, then circuits for the
// scheme where it ends.
#pragma once

#include <optional>

#include "common/budget.hpp"
#include "tensor/coefficients.hpp"
#include "tensor/cyclic_scheme.hpp"

namespace cn122 {

// Walks for about `flips` flips, through plus transitions. Gives nothing if the walk does not come back down
// to the rank.
std::optional<CyclicScheme> hop(const CyclicScheme& from, Coefficients coefficients, double flips,
                                Random& random, Budget& budget);

// Over Q it walks within the orbit instead, for as long as the shape needs.
std::optional<ScaledScheme> hop(const ScaledScheme& from, Coefficients coefficients, double flips,
                                Random& random, Budget& budget);

}  // namespace cn122
