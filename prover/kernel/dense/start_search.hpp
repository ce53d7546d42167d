// Looks for a cheap start: an elimination, and greedy pairs for what it leaves.
//
// A try keeps the first few sums of rows and of columns of the best start, and finds the others anew.
#pragma once

#include "dense/elimination.hpp"
#include "upper/greedy.hpp"

namespace cn122 {

// What is asked of a search for a start.
struct Order {
  static constexpr int unlimited = INT32_MAX;

  std::vector<LineSum> sums;  // to vary
  bool must_match = false;    // a try must be as cheap as those sums to replace them
  int longest = unlimited;    // of an elimination
  bool with_inverse = true;
  int tries = 1;
};

class StartSearch {
 public:
  StartSearch(const BitMatrix& matrix, Order order, uint64_t seed);

  // Goes on until all tries are made (true) or the budget ends (false).
  bool advance(Budget& budget);

  // Only after that: the order, with the sums of the best start, and its program.
  const Order& result() const { return order_; }
  const Program& program() const { return *program_; }

 private:
  BitMatrix rest_after(const std::vector<LineSum>& sums) const;
  std::vector<LineSum> kept_sums();
  void begin_greedy(std::vector<LineSum> sums);

  BitMatrix matrix_;
  Order order_;
  Random random_;
  std::vector<LineSum> tried_;
  std::optional<Program> program_;
  std::optional<Elimination> elimination_;
  std::optional<Greedy> greedy_;
};

}  // namespace cn122
