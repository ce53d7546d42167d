// Case splits on where the lost auxiliaries land (docs/methods/lower-bounds.md, "Split").
//
// A quotient makes new triangles, and a plain chain must fear that each is a gate. But a new one is
// a gate only if an auxiliary landed on one of its corners, and each landing is one more auxiliary
// lost. The search first proves the case of no landing, sees which triangles that proof assumed
// away, and then answers only the landings that would bring one of those back.
#pragma once

#include <string>
#include <unordered_map>

#include "lower/landings.hpp"
#include "lower/task.hpp"

namespace cn122::lower {

class SplitSearch {
 public:
  struct Effort {
    uint64_t ticks;
    int width;  // how many sets are tried in one position
  };

  // One search serves the quotients of one instance, and remembers them in about `most_bytes`.
  SplitSearch(Tariff tariff, double most_burden, size_t most_bytes, uint64_t seed)
      : tariff_(tariff), most_burden_(most_burden), most_bytes_(most_bytes), random_(seed) {}

  // A proof of `excess` that keeps the first `kept` steps of `chain`, or one of excess 0.
  Task<Proof> finish(const Instance& root, const Chain& chain, size_t kept, int excess, Effort effort);

  // Whether the last search failed for want of ticks rather than of width.
  bool ran_out() const { return ran_out_; }

 private:
  struct Failure {
    int gain, width;
    TriangleSet possible;
  };
  struct Quotient {
    Quotient(const Instance& instance, uint64_t number) : serial(number), table(instance) {}

    uint64_t serial;
    TriangleTable table;
    std::vector<TreePointer> trees;
    std::vector<Failure> failures;
    std::unordered_map<uint64_t, Origins> origins;  // by the serial of a further quotient
    std::vector<int> damage;
  };
  struct Position {
    const Instance& instance;
    Quotient& quotient;
    const TriangleSet& possible;  // the triangles that may be gates
  };
  struct Option {
    Step step;
    std::vector<int> assumed;
    int score = 0;
  };

  std::shared_ptr<Quotient> quotient_of(const Instance& instance);
  std::vector<int> assumptions(const Position& position, const Step& step) const;
  int damage(const Position& position, int number);
  std::vector<Option> options(const Position& position, int gain);
  Task<TreePointer> prove(Position position, int gain, size_t depth);
  Task<bool> add_part(Position position, std::vector<int> zero, Tree& tree, size_t depth);

  Tariff tariff_;
  double most_burden_;
  size_t most_bytes_, bytes_ = 0;
  Random random_;
  StepFinder finder_;
  std::unordered_map<std::string, std::shared_ptr<Quotient>> quotients_;  // by the vectors that are zero
  std::vector<Instance> stack_;
  Instance scratch_;
  std::vector<int> moved_;
  uint64_t serials_ = 0, deadline_ = 0, next_pause_ = 0;
  int width_ = 0;
  bool ran_out_ = false;
};

}  // namespace cn122::lower
