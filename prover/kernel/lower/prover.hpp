// Shares a budget among the searches for one matrix, and keeps the best proof of its excess.
//
// Columns that no row joins fall into blocks. Chains, with their flats, splits and pursuits, add up over
// blocks, since each counts only auxiliaries that its own block's quotient loses. Branching does not: one
// block may branch, after the others have gone to zero.
#pragma once

#include <deque>

#include "common/budget.hpp"
#include "lower/branch_search.hpp"

namespace cn122::lower {

class Prover {
 public:
  struct Block {
    std::vector<int> numbers;  // in the matrix, of the block's inputs and rows
    Instance instance;
    double share = 0;  // of the matrix's rows
    Chain chain;       // the best
    Chain recent;      // the latest that is nearly as good
    int recent_gain = 0;
    Proof additive, branching;
    int annealed = 0;         // the most that the annealing of whole chains has gained
    double windows_pace = 0;  // 1 while windows gain, and less the longer they have not
    bool pursued = false;
    std::vector<Block*> copies;  // later blocks with the same matrix, which take this one's proofs
    int searched = 0;
    int whole_excess = 0;                         // what a pursuit of the whole block has proved
    int known = 0;                                // an excess that has been proved elsewhere
    std::optional<std::vector<Sum>> auxiliaries;  // of a shortest circuit
  };
  struct Piece {
    const Block* block;  // whose numbers the proof uses; null for the matrix's own
    Proof proof;
  };

  // The evidence may take a checker `passes`. `allowance` scales its size and its look-ups.
  Prover(const Matrix& matrix, Hashing hashing, Model model, double passes, double allowance, uint64_t seed);
  Prover(const Prover&) = delete;

  // Before the first run: starts from the sets of an earlier proof, each with whether it is a flat, and aims
  // past its `excess`. The sets are grown again, so nothing is taken on trust.
  void resume(const std::vector<std::pair<std::vector<int>, bool>>& sets, int excess);

  // Spares the searches that aim at one excess those that have been proved elsewhere.
  void aim_past(int excess);
  // Scales the share of branching and whole pursuits. They take much the same course from every seed, so one
  // prover of several should do them.
  void emphasise_systematic(double emphasis) { emphasis_ = std::max(emphasis, 1e-3); }

  void forbid_branching();

  // Returns early once `excess()` reaches `enough`.
  void run(Budget& budget, int enough);

  int excess() const { return excess_; }
  int searched() const { return searched_; }
  double burden() const;
  bool finished() const;
  // Whether large coordinates have cut a chain short.
  bool overflowed() const { return overflowed_; }
  // One after the other, they prove `excess()`. Only the last can branch.
  const std::vector<Piece>& pieces() const { return pieces_; }
  const std::deque<Block>& blocks() const { return blocks_; }
  int vectors() const { return vectors_; }

 private:
  enum class Technique { chain, window, split, end_pursuit, whole_pursuit, branch };
  struct Worker {
    Block* block;
    Technique technique;
    Task<bool> task;
    int goal = 0;        // the excess that a branching worker is deciding
    uint64_t ticks = 0;  // its own clock
    double turn = 0;     // the worker with the least runs next
  };

  Task<bool> lengthen_chain(Block& block, uint64_t seed);
  Task<bool> search_windows(Block& block, uint64_t seed);
  Task<bool> split_chain_end(Block& block, uint64_t seed);
  Task<bool> pursue_chain_end(Block& block, uint64_t seed);
  Task<bool> pursue_whole(Block& block, uint64_t seed);
  Task<bool> branch(Block& block, int goal, uint64_t seed);
  int next_goal(const Block& block) const { return std::max(block.additive.excess, block.known) + 1; }
  bool accept(Block& block, Proof proof);
  void offer(Block& block, Proof proof);
  void offer(Block& block, const Chain& best, const Chain& current);
  void assemble();
  void review_workers();
  double weight(const Worker& worker, int gap) const;

  int vectors_, inputs_;
  double passes_, allowance_, emphasis_ = 1;
  Tariff tariff_;
  Random random_;
  uint64_t ticks_ = 0;  // the clock of the worker that is running
  std::deque<Block> blocks_;
  std::vector<Worker> workers_;
  std::vector<Piece> pieces_;
  int excess_ = 0, searched_ = 0;
  bool changed_ = false, overflowed_ = false;
};

}  // namespace cn122::lower
