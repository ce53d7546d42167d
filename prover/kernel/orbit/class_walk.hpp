// A Metropolis walk over the classes of one shape and rank mod 2, by their minima (docs/methods/orbits.md).
#pragma once

#include <unordered_map>

#include "common/random.hpp"
#include "orbit/minimum.hpp"

namespace cn122::orbit {

// A class in one word: the top of its fingerprint, and a lower bound on its minimum in the lowest bits.
using Sighting = uint64_t;
constexpr int bound_bits = 10;

// A class within the cap, or one that could not be decided.
struct Find {
  BitScheme canonical;
  BitScheme cheapest;  // in the orientation of the walk
  int lower;
  bool exact;
};

// Costs count the three factor maps, with no offset.
class ClassWalk {
 public:
  // `seen` ascends. The cap falls to `margin` above each minimum that is found; no margin keeps it.
  ClassWalk(std::vector<BitScheme> starts, std::vector<BitScheme> cheap, std::vector<Sighting> seen,
            bool free_basis, int cap, std::optional<int> margin, uint64_t seed);

  // It ends early at a minimum of `stop_at` or less, and after a few classes that it can't decide.
  void run(Budget& budget, int stop_at);

  const std::vector<Find>& finds() const { return finds_; }
  // Of the classes that are not in `seen`.
  std::vector<Sighting> sightings() const;
  uint64_t moves() const { return moves_; }

 private:
  bool goes_on(Budget& budget) const;
  // Moves `current` on, and gives the number of new classes that it has met.
  size_t leg(BitScheme& current, double temperature, Budget& budget);
  // Its minimum, or a bound above the cap. None if the budget ends first.
  std::optional<int> visit(const BitScheme& scheme, Budget& budget);
  std::optional<BitScheme> neighbour(const BitScheme& from, Budget& budget);

  std::vector<BitScheme> starts_, cheap_;
  std::vector<Sighting> seen_;
  std::unordered_map<uint64_t, int> fresh_;
  std::vector<Find> finds_;
  Minimiser minimiser_;
  int cap_, best_ = INT32_MAX, stop_at_ = 0, undecided_ = 0;
  std::optional<int> margin_;
  uint64_t moves_ = 0;
  Random random_;
};

}  // namespace cn122::orbit
