// Branching on the first auxiliary, with chains and splits to close each case. Once a case is
// refuted, its later siblings may take for granted that the circuit does not hold its auxiliary.
// The search is exhaustive: it ends with a proof or with a circuit.
#pragma once

#include <unordered_map>

#include "lower/chain_search.hpp"
#include "lower/pursuit_search.hpp"

namespace cn122::lower {

class BranchSearch {
 public:
  struct Outcome {
    Proof proof;                                  // its burden is over 1 where it was too large to keep
    std::optional<std::vector<Sum>> auxiliaries;  // of a circuit that has fewer than were to be proved
  };

  BranchSearch(Tariff tariff, uint64_t effort, uint64_t seed)
      : tariff_(tariff), effort_(effort), random_(seed), chains_(seed) {}

  // `instance` needs room for `excess` more vectors.
  Task<Outcome> decide(const Instance& instance, int excess, const Chain& hint);

 private:
  struct Candidate {
    Sum sum;
    uint64_t key;
  };

  std::vector<int> closure(const Instance& instance);
  std::vector<Candidate> candidates(const Instance& instance, const std::vector<int>& free);
  Task<Proof> close_at_once(const Instance& instance, int excess, Chain& hint);

  Tariff tariff_;
  uint64_t effort_;
  Random random_;
  ChainSearch chains_;
  StepFinder finder_;
  std::vector<Candidate> refuted_;
};

}  // namespace cn122::lower
