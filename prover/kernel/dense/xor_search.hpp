// The circuit search, with more starts where the map is a dense matrix over GF(2).
//
// There the plain search shares its steps with two races among starts by elimination, each getting the more
// the nearer it is to the lead. On any other map it runs alone.
#pragma once

#include "dense/race.hpp"
#include "upper/circuit_search.hpp"

namespace cn122 {

bool is_worth_eliminating(const Matrix& matrix);

class XorSearch {
 public:
  XorSearch(const Matrix& matrix, bool binary, uint64_t seed, std::optional<Program> start);

  // Goes on where the last call stopped, until the budget ends or the cost is at most `stop_at`.
  void run(Budget& budget, int stop_at);

  int cost() const { return best_ ? best_->cost() : plain_.cost(); }
  Program best() const { return best_ ? *best_ : plain_.best(); }
  uint64_t moves() const;

 private:
  // The races come first, in the order of their kinds.
  enum Rival { plain = 2, rivals };

  std::array<double, rivals> shares() const;
  void take_turn(int rival, Budget& budget, int stop_at);

  CircuitSearch plain_;
  std::vector<Race> races_;
  std::optional<Program> best_;          // none while the plain search runs alone
  std::array<double, rivals> credit_{};  // in steps
};

}  // namespace cn122
