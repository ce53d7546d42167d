// Flats (docs/methods/lower-bounds.md, "Flats"): what one gains, and which ones are worth a try.
#pragma once

#include "lower/echelon.hpp"
#include "lower/step.hpp"

namespace cn122::lower {

class FlatFinder {
 public:
  static constexpr size_t largest_cluster = 40;
  static constexpr int least_gain = 2;  // a single gain is a loose set, which every checker knows

  // Sends `members` to zero in `instance`, which must equal `old`, and drops those that were zero by then.
  // Gives their gain as a flat, or 0 where that is below `least` or the numbers grow too large.
  int take(const Instance& old, Instance& instance, std::vector<int>& members, int least);

  // The directions that triangles join to `seed`. Each third corner joins with the chance `reach`.
  bool cluster(const Instance& instance, int seed, double reach, size_t most, Random& random,
               std::vector<int>& members);
  // The directions that two of `old` share in its quotient `instance`. Losing one can spare a difference.
  const std::vector<int>& twins(const Instance& old, const Instance& instance);
  // The directions of `old` that are zero in `instance`, so ordered that triangles join each to earlier ones.
  void vanished(const Instance& old, const Instance& instance, Random& random, std::vector<int>& members);

 private:
  int rank_of_differences(const Instance& old, const Instance& instance, const std::vector<int>& members,
                          int most);
  int rank_lost_by_survivors(const Instance& old, const Instance& instance);
  std::pair<int64_t, int64_t> factors(const Instance& old, int number, int twin);
  void read(const Instance& old, int number);

  Echelon echelon_, span_;
  Echelon::Row row_, residue_;
  std::vector<int> columns_, twins_;
  std::vector<Triangle> triangles_;
};

}  // namespace cn122::lower
