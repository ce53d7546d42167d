// Lowers the depth of a finished circuit without adding a gate.
#pragma once

#include "common/budget.hpp"
#include "upper/program.hpp"

namespace cn122 {

// The shallowest that it finds of the shortest programs of the same map. It ends once it has gone stale.
Program levelled(const Program& program, bool binary, uint64_t seed, Budget& budget);

}  // namespace cn122
