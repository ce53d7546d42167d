// Proofs as docs/evidence.md writes them down, and what they ask of a checker.
#pragma once

#include <memory>
#include <vector>

#include "lower/step.hpp"

namespace cn122::lower {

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
  double burden = 0;
};
using TreePointer = std::shared_ptr<const Tree>;

struct Proof {
  struct Case;

  int excess = 0;
  std::vector<TreePointer> steps;
  std::vector<Case> cases;
  bool branches = false;
  double burden = 0;
};

struct Proof::Case {
  Sum auxiliary;
  Proof proof;
};

// Turns a proof's size and checking work into its burden. One map's evidence may have a burden of 1.
class Tariff {
 public:
  Tariff(double vectors, double inputs, double allowance)
      : pass_(vectors * (inputs + 8) / (most_work * allowance)),
        landing_(200 / (most_work * allowance)),
        byte_(1 / (most_bytes * allowance)) {}

  double of_set(const Step& step) const {
    const double members = static_cast<double>(step.members.size());
    return members * pass_ + (14 + members * (step.rule == Rule::loose ? 10 : 5)) * byte_;
  }
  double of_quotient(size_t vectors) const { return static_cast<double>(vectors) * (pass_ + 5 * byte_); }
  double of_part(size_t vectors) const { return of_quotient(vectors) + pass_ + 42 * byte_; }
  double of_landing(size_t cases) const { return static_cast<double>(1 + cases) * landing_; }
  double of_branch(size_t free) const { return static_cast<double>(free) * pass_; }
  double of_case() const { return pass_ + 40 * byte_; }

  TreePointer plain_tree(const Step& step) const {
    const int gain = step.rule != Rule::zero;
    return std::make_shared<Tree>(
        Tree{step, gain, {}, {}, gain * of_set(step) + of_quotient(step.members.size())});
  }

 private:
  static constexpr double most_work = 1.2e8, most_bytes = 1.4e6;

  double pass_, landing_, byte_;
};

inline void append(Proof& proof, TreePointer tree) {
  proof.excess += tree->gain;
  proof.burden += tree->burden;
  proof.steps.push_back(std::move(tree));
}

inline Proof proof_of(std::span<const Step> chain, const Tariff& tariff) {
  Proof proof;
  for (const Step& step : chain) append(proof, tariff.plain_tree(step));
  return proof;
}

}  // namespace cn122::lower
