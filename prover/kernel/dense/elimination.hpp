// Thins a matrix over GF(2) by adding rows to rows and columns to columns. Each sum is one gate, after or
// before a circuit of what is left.
//
// It is a beam search. A matrix is judged by a concave function of the weight of each line, so that a light
// line gains most by growing lighter.
#pragma once

#include <unordered_set>

#include "common/budget.hpp"
#include "dense/bit_matrix.hpp"
#include "upper/program.hpp"

namespace cn122 {

// How sums are chosen. No one recipe suits all matrices.
struct Recipe {
  double power = 0.5;         // a line of weight w counts w^power / power; not 0
  bool with_inverse = true;   // the lines of the inverse count too, if there is one
  bool with_crossing = true;  // a sum of rows is also chosen by what it does to the columns
  int width = 1;              // of the beam
};

class Elimination {
 public:
  // Goes on from the sums `given`, to at most `longest` in all.
  Elimination(const BitMatrix& matrix, const Recipe& recipe, const std::vector<LineSum>& given, int longest,
              uint64_t seed);

  // Goes on until it is done (true) or the budget ends (false).
  bool advance(Budget& budget);
  // Those that lead to the thinnest matrix so far, in order.
  std::vector<LineSum> sums() const;

 private:
  struct State {
    BitMatrix matrix;
    std::optional<BitMatrix> dual;
    int64_t score = 0;
    int last = -1;  // in the trail
  };
  struct Step {
    LineSum sum;
    int previous;
  };
  struct Candidate {
    int64_t rank;  // the score, and random low bits for ties
    int state;
    LineSum sum;
  };

  void apply(State& state, LineSum sum) const;
  int64_t score(const State& state) const;
  void gather_candidates(int state, bool of_columns, Budget& budget);
  void keep_best_candidates();
  void next_level(Budget& budget);

  Recipe recipe_;
  Random random_;
  std::vector<int> worth_;  // of a line, by its weight
  std::vector<State> beam_;
  std::vector<Step> trail_;
  std::unordered_set<uint64_t> seen_;
  int levels_left_, idle_levels_ = 0, best_ = -1;
  int64_t best_score_ = 0;

  std::vector<Candidate> candidates_;
  int64_t admitted_ = 0;  // no candidate with a higher score can enter the beam
  std::vector<int> changes_, dual_changes_, scratch_;
};

// A program of a matrix, from `rest`, a program of what `sums` leave of it.
Program around(const Program& rest, const std::vector<LineSum>& sums);

}  // namespace cn122
