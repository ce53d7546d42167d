// Proofs as docs/reference/evidence.md writes them down, and what they ask of a checker.
#pragma once

#include <algorithm>
#include <memory>
#include <unordered_set>
#include <vector>

#include "lower/step.hpp"

namespace cn122::lower {

template <class Item>
void sort_and_merge(std::vector<Item>& items) {
  std::sort(items.begin(), items.end());
  items.erase(std::unique(items.begin(), items.end()), items.end());
}

// A step, and where it has parts, the case split that makes it gain more than one.
struct Tree {
  struct Part {
    std::vector<int> zero;
    std::vector<std::shared_ptr<const Tree>> cases;
  };

  Step step;
  int gain = 1;
  std::vector<Part> parts;
  std::vector<int> assumed;  // the triangles that must not be gates
  double burden = 0;         // without its cases, but for those of a split that are plain sets
  int depth = 0;             // of splits inside splits
  bool pursues = false;      // a move of a pursuit, whose parts are those of its members in order
};
using TreePointer = std::shared_ptr<const Tree>;

// The burden of a tree with its cases. A split or a move that is used again is written and checked once.
inline double whole_burden(const Tree& root) {
  std::vector<const Tree*> waiting{&root};
  std::unordered_set<const Tree*> seen;
  double burden = 0;
  while (!waiting.empty()) {
    const Tree& tree = *waiting.back();
    waiting.pop_back();
    burden += tree.burden;
    for (const Tree::Part& part : tree.parts)
      for (const TreePointer& each : part.cases)
        if ((each->depth || each->pursues) && seen.insert(each.get()).second) waiting.push_back(each.get());
  }
  return burden;
}

struct Proof {
  struct Case;
  struct Link {
    TreePointer tree;
    double burden;  // with the quotient that follows it
  };

  int excess = 0;
  std::vector<Link> steps;
  std::vector<Case> cases;
  bool branches = false;
  double burden = 0;
};

struct Proof::Case {
  Sum auxiliary;
  Proof proof;
};

// Turns a proof's size and checking work into its burden: the sum of the fractions that it takes of
// the passes, the look-ups and the bytes that it is allowed. One map's evidence may have a burden of 1.
class Tariff {
 public:
  // What a checker keeps in memory counts as this many look-ups, so that their limit bounds it too.
  static constexpr double lookups_to_hold = 8;

  // `allowance` scales the look-ups and the bytes.
  Tariff(double passes, double allowance)
      : pass_(1 / passes), lookup_(1 / (most_lookups * allowance)), byte_(1 / (most_bytes * allowance)) {}

  double of_set(const Step& step) const {
    const double members = static_cast<double>(step.members.size());
    if (step.rule == Rule::flat) return (2 * members + 2) * pass_ + (22 + 4 * members) * byte_;
    return members * pass_ + (step.rule == Rule::loose ? 22 + 7 * members : 14 + 4 * members) * byte_;
  }
  double of_quotient(size_t vectors) const { return static_cast<double>(vectors) * pass_; }
  double of_part(size_t zeros, size_t cases) const {
    return of_quotient(zeros + 1) + static_cast<double>(zeros + cases) * (lookup_ + 4 * byte_) + 42 * byte_;
  }
  // A move of a pursuit, without its cases. Moves take a like part of all three limits, so only the largest
  // counts: the sum of those still bounds each.
  double of_move(const Tree& move, double lookups) const {
    const size_t members = move.step.members.size();
    size_t bytes = move.step.rule == Rule::loose ? 23 + 7 * members : 14 + 4 * members;
    for (const Tree::Part& part : move.parts) bytes += 11 + 4 * part.cases.size();
    return std::max({of_quotient(members + 2 * move.parts.size()), of_lookups(lookups),
                     static_cast<double>(bytes) * byte_});
  }
  double of_lookups(double lookups) const { return lookups * lookup_; }
  double of_branch(int directions) const { return directions * pass_; }
  double of_case() const { return pass_ + 44 * byte_; }

 private:
  // Half of the limit in docs/reference/evidence.md, and a size that keeps three maps under 5 MB.
  static constexpr double most_lookups = 1.5e7, most_bytes = 1.4e6;

  double pass_, lookup_, byte_;
};

inline void append(Proof& proof, Proof::Link link) {
  proof.excess += link.tree->gain;
  proof.burden += link.burden;
  proof.steps.push_back(std::move(link));
}

inline Proof proof_of(std::span<const Step> chain, const Tariff& tariff) {
  Proof proof;
  for (const Step& step : chain) {
    const Tree tree{step, step.gain(), {}, {}, tariff.of_set(step)};
    // Long numbers slow a checker down.
    const double strain = 1 + std::bit_width(static_cast<unsigned>(step.largest) / 2) / 5.0;
    append(proof,
           {std::make_shared<Tree>(tree), strain * (tree.burden + tariff.of_quotient(step.members.size()))});
  }
  return proof;
}

}  // namespace cn122::lower
