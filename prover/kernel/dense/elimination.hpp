// Thins a matrix over GF(2) by adding rows to rows and columns to columns. Each sum is one gate, after or
// before a circuit of what is left.
//
// It is greedy. A matrix is judged by a concave function of the weight of each line, so that a light line
// gains most by growing lighter.
#pragma once

#include "common/budget.hpp"
#include "dense/bit_matrix.hpp"
#include "upper/program.hpp"

namespace cn122 {

// How sums are chosen. No one recipe suits all matrices.
struct Recipe {
  double power = 0.5;         // a line of weight w counts w^power / power; not 0
  bool with_inverse = true;   // the lines of the inverse count too, if there is one
  bool with_crossing = true;  // a sum of rows is also chosen by what it does to the columns
};

class Elimination {
 public:
  // Goes on from the sums `given`, to at most `longest` in all.
  Elimination(const BitMatrix& matrix, const Recipe& recipe, const std::vector<LineSum>& given, int longest,
              uint64_t seed);

  // Goes on until it is done (true) or the budget ends (false).
  bool advance(Budget& budget);
  // Those that lead to the thinnest matrix so far, in order.
  std::vector<LineSum> sums() const { return {sums_.begin(), sums_.end() - idle_}; }

 private:
  void apply(LineSum sum);
  int64_t score() const;
  LineSum best_sum(Budget& budget);

  BitMatrix matrix_;
  std::optional<BitMatrix> dual_;
  bool with_crossing_;
  int longest_;
  Random random_;
  std::vector<int> worth_;  // of a line, by its weight
  std::vector<LineSum> sums_;
  int idle_ = 0;  // how many sums have come since the best score
  int64_t best_score_;
  std::vector<int> changes_, dual_changes_, scratch_;
};

// A program of a matrix, from `rest`, a program of what `sums` leave of it.
Program around(const Program& rest, const std::vector<LineSum>& sums);

}  // namespace cn122
