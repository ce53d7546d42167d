// Brings a program within a limit on its depth, at the price of gates.
//
// Values of depths d1, d2, ... can be summed at depth N exactly if 2^d1 + 2^d2 + ... is at most 2^N. So an
// output that is too deep is spelt as a sum, whose deepest term is replaced by its operands until that holds.
#pragma once

#include "upper/program.hpp"

namespace cn122 {

template <class Term>
int depth_of(const BasicProgram<Term>& program);

// With each sum whose parts nothing else reads made at its least depth. It has no more gates.
template <class Term>
BasicProgram<Term> regrouped(const BasicProgram<Term>& program, Random& random);

// `limit` must be one that some circuit of the map keeps.
template <class Term>
BasicProgram<Term> flattened(const BasicProgram<Term>& program, int limit, bool binary);

}  // namespace cn122
