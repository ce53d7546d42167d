// A circuit in linear time, for a matrix so large that the greedy start may not end within the budget.
//
// Every row is summed along the same binary tree over the slots, and a sum that an earlier row has made
// is used again. A block of k slots has few distinct sums, so a dense matrix loses about two thirds of
// its gates, as in the method of the four Russians.
#pragma once

#include <algorithm>
#include <bit>
#include <span>
#include <unordered_map>

#include "upper/program.hpp"

namespace cn122 {

template <class Term>
class Halving {
 public:
  explicit Halving(BasicProgram<Term>& program) : program_(program) {}

  // Adds the gates that are missing for this sum of distinct slots.
  Term sum(std::vector<Term> terms) {
    std::sort(terms.begin(), terms.end(), [](Term a, Term b) { return node_of(a) < node_of(b); });
    return terms.empty() ? Term(zero_wire) : sum_sorted(terms);
  }

 private:
  using Pair = std::pair<int, Term>;  // a slot, and what is added to it
  struct Hash {
    size_t operator()(const Pair& pair) const {
      return static_cast<size_t>(pair.first) * 0x9e3779b1U + static_cast<size_t>(node_of(pair.second));
    }
  };

  Term sum_sorted(std::span<const Term> terms) {
    if (terms.size() == 1) return terms.front();
    const auto bit = std::bit_floor(static_cast<unsigned>(node_of(terms.front()) ^ node_of(terms.back())));
    const auto is_low = [&](Term term) { return !(static_cast<unsigned>(node_of(term)) & bit); };
    const size_t half = std::partition_point(terms.begin(), terms.end(), is_low) - terms.begin();
    const Term low = sum_sorted(terms.first(half)), high = sum_sorted(terms.subspan(half));
    const Pair pair{node_of(low), over(high, low)};
    const auto [place, is_new] = made_.try_emplace(pair);
    if (is_new) place->second = program_.add(wire_to(pair.first), pair.second);
    return times(place->second, low);
  }

  BasicProgram<Term>& program_;
  std::unordered_map<Pair, Term, Hash> made_;
};

}  // namespace cn122
