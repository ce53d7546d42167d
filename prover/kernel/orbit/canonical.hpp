// One scheme of each class, the same from whichever member it is computed.
//
// Vectors and products get colours that no change of basis or of order affects. The candidates are the scheme
// in each ordered basis of least colours, with every tie tried, and the least candidate wins. So equivalent
// schemes have the same candidates, and each candidate is in the class. A collision of colours only adds
// ties.
//
// Names of classes are stored and compared across releases. Nothing here may change its result.
#pragma once

#include <optional>

#include "common/budget.hpp"
#include "orbit/bit_scheme.hpp"

namespace cn122::orbit {

// Its sides ascend, and so do its products. None if the budget ends first.
std::optional<BitScheme> canonical(const BitScheme& scheme, Budget& budget);

uint64_t fingerprint(const BitScheme& scheme);

}  // namespace cn122::orbit
