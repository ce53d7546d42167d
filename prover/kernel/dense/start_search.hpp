// Looks for a cheap start: an elimination, and greedy pairs for what it leaves.
//
// A try keeps the first few sums of rows and of columns of the best start, and finds the others anew.
#pragma once

#include "dense/elimination.hpp"
#include "upper/greedy.hpp"

namespace cn122 {

struct Start {
  Recipe recipe;
  std::vector<LineSum> sums;
};

// What is asked of a search for a start.
struct Order {
  std::vector<Recipe> recipes;  // one for each try
  int longest;                  // of an elimination
  std::vector<LineSum> sums;    // to vary
  bool must_match;              // a try must be as cheap as those sums to replace them
};

class StartSearch {
 public:
  StartSearch(const BitMatrix& matrix, Order order, uint64_t seed);

  // Goes on until all tries are made (true) or the budget ends (false).
  bool advance(Budget& budget);

  // Both only after that.
  const Start& start() const { return best_; }
  const Program& program() const { return *program_; }

 private:
  BitMatrix rest_after(const std::vector<LineSum>& sums) const;
  std::vector<LineSum> kept_sums();
  void begin_greedy(std::vector<LineSum> sums);

  BitMatrix matrix_;
  Order order_;
  Random random_;
  Start best_, tried_;
  std::optional<Program> program_;
  std::optional<Elimination> elimination_;
  std::optional<Greedy> greedy_;
};

}  // namespace cn122
