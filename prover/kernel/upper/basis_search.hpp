// A cheaper conversion for a core, at no more additions in the core: simulated annealing of the core and of
// which of its nodes are the inputs. A basis is judged by the greedy circuit for it.
#pragma once

#include "common/matrix.hpp"
#include "upper/cooling.hpp"
#include "upper/walk.hpp"

namespace cn122 {

template <class Index>
class BasisSearch {
 public:
  using Program = BasicProgram<typename Index::Term>;

  // Row i of `basis` is the form of the core's input i, modulo the prime. A `rational` conversion may scale
  // whether or not the core does.
  BasisSearch(Program core, const Matrix& basis, bool binary, bool rational, uint64_t seed);

  // Cools ever more slowly, until the budget ends or the search has gone stale.
  void run(Budget& budget);

  const Program& best() const { return best_; }

 private:
  using Row = std::vector<Residue>;

  void move(double temperature, Budget& budget);
  void try_shift(double allowance, Budget& budget);
  void rewire();
  const Row& form_of(int node);
  int estimate(Budget& budget);

  bool binary_, rational_;
  BasicWalk<Index> walk_;
  BasicNetwork<Index> network_;
  std::vector<Row> basis_, best_basis_;
  Program best_;
  int most_additions_, estimate_ = 0, best_estimate_ = INT32_MAX;

  std::vector<Row> forms_;
  std::vector<uint64_t> known_in_;  // for each node, the last move that worked out its form
  uint64_t move_ = 0, ticks_ = 0;
  std::vector<int> pending_;
};

}  // namespace cn122
