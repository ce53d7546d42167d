// A race among starts by elimination, for a dense matrix over GF(2).
//
// What a start costs says too little about where its walk will end. So every entrant walks a few laps, and
// the best of each heat go on to a longer one: asynchronous successive halving. New
// entrants mostly vary one that has come far.
#pragma once

#include "dense/runner.hpp"
#include "dense/start_search.hpp"

namespace cn122 {

class Race {
 public:
  // Eliminations go on for as long as they thin the matrix, or stop early and leave much to the greedy pairs.
  enum Kind { whole, partial };

  Race(const Matrix& matrix, Kind kind, uint64_t seed);

  // Goes on where the last call stopped, until the budget ends.
  void run(Budget& budget);

  // None before the first entrant is made.
  const std::optional<Program>& best() const { return best_; }
  uint64_t moves() const { return runner_.moves(); }

 private:
  struct Entrant {
    Order start;
    Program program;
    int heats = 0;  // that it has finished
  };
  struct Result {
    int cost, entrant;
  };

  void begin_next();
  const Order* random_parent();
  Order next_order();
  void begin_heat(int entrant);
  void end_heat();

  BitMatrix matrix_;
  Kind kind_;
  Random random_;
  std::vector<Entrant> entrants_;
  std::vector<std::vector<Result>> heats_;  // each with its best result first
  std::optional<Program> best_;

  std::optional<StartSearch> making_;  // of the next entrant; without it, `running_` runs
  int running_ = 0;
  Runner runner_;
};

}  // namespace cn122
