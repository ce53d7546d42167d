// One quotient of a chain: a set of directions, one of which must share a gate with an auxiliary.
// Sending the set to zero makes that auxiliary zero or a repeat, so every step proves one more.
#pragma once

#include <span>
#include <vector>

#include "common/random.hpp"
#include "lower/triangle_table.hpp"

namespace cn122::lower {

enum class Rule { blocked, loose, zero, flat };

struct Step {
  Rule rule = Rule::zero;
  std::vector<int> members;
  std::vector<int> weights;       // of a loose set
  std::vector<int> true_weights;  // over Q, where the instance stores multiples of the evidence's vectors
  int flat_gain = 0;
  int largest = 1;  // in a chain, the largest coordinate on the way to its quotient

  int gain() const { return rule == Rule::flat ? flat_gain : rule != Rule::zero; }
};

// How far these weights of a triangle's corners are from obeying its relation.
inline __int128 imbalance(const Instance& instance, Relation relation, int own, int first, int second) {
  const __int128 gap =
      __int128{relation.own} * own - __int128{relation.first} * first - __int128{relation.second} * second;
  return instance.hashing().binary ? gap & 1 : gap;
}

using Chain = std::vector<Step>;

inline int gain_of(std::span<const Step> chain) {
  int gain = 0;
  for (const Step& step : chain) gain += step.gain();
  return gain;
}

void take(Instance& instance, const Step& step);

// Grows blocked and loose sets. It remembers triangles, so `look_at` must follow every change.
class StepFinder {
 public:
  void look_at(const Instance& instance);
  // Sees only the triangles of `table` that are in `possible`.
  void look_at(const Instance& instance, const TriangleTable& table, const TriangleSet& possible);

  // Looks for a set of at most `most` directions around `seed`, among `preferred` where it can.
  bool grow(int seed, size_t most, std::span<const int> preferred, Random& random, Step& step);

  // The targets that the closure does not reach, which are blocked. With a free basis there are none.
  bool unreached_targets(Step& step);
  // Leaves the largest subset into which no triangle leads.
  void shrink_to_blocked(std::vector<int>& members);

 private:
  struct Listing {
    uint64_t version = 0;
    int begin = 0, end = 0;
  };

  void forget_if_full();
  Listing triangles_at(int number);
  bool prefers_first(Triangle triangle, Random& random);
  int closing_weight(__int128 gap, int64_t coefficient, const std::vector<int>& members);

  const Instance* instance_ = nullptr;
  const TriangleTable* table_ = nullptr;
  const TriangleSet* possible_ = nullptr;
  uint64_t version_ = 0, attempt_ = 0;
  std::vector<Triangle> triangles_;
  std::vector<Listing> listings_;
  std::vector<uint64_t> preferred_in_;
  std::vector<int> weight_;
  std::vector<uint8_t> reached_;
};

}  // namespace cn122::lower
