// Simulated annealing on quotient chains. A cursor sweeps along the chain; a move puts a step in, takes one
// out or reshapes a flat at the cursor, then grows each later step again in the instance that it now meets.
// So every chain that the search holds is a proof.
#pragma once

#include "lower/flat.hpp"
#include "lower/task.hpp"

namespace cn122::lower {

class ChainSearch {
 public:
  explicit ChainSearch(uint64_t seed) : random_(seed) {}

  // Starts over on `root`, from as much of `hint` as holds there.
  void start(const Instance& root, const Chain& hint);
  // As `start`, for a search that makes no move: `quotient` is then that by the whole chain.
  void replay_only(const Instance& root, const Chain& hint);
  // Before any move: keeps to the seeds that have a set at the root.
  Task<bool> focus();
  // Before any move: appends steps greedily, the smallest sets first, down to `least_dimension`.
  Task<bool> fill(bool flats_first, int least_dimension);
  // Tries one move, and says whether the chain changed.
  bool move();

  const Chain& best() const { return best_; }
  const Chain& current() const { return chain_; }
  double worth() const { return worth_; }
  const Instance& quotient() const { return trial_; }
  // Whether a move has been given up because a coordinate grew too large.
  bool overflowed() const { return overflowed_; }

 private:
  double worth(int gain, const Instance& quotient) const;
  void advance_cursor();
  int random_seed();
  bool insert_set(int number, size_t most);
  bool insert_cluster(int number, double reach);
  bool widen();
  bool narrow();
  bool begin_with_flat();
  bool regrow(const Step& old, Step& step);
  bool replay(size_t from, double least_worth);
  void append();
  void adopt();
  void try_closure();

  Random random_;
  Instance root_, prefix_, trial_;  // prefix_ is the quotient by the steps before the cursor
  Instance before_flat_;
  StepFinder prefix_finder_, trial_finder_;
  FlatFinder flat_finder_;
  Chain chain_, best_;
  Chain tail_;              // the trial's steps from the cursor on are the first `tail_size_` of these
  std::vector<int> seeds_;  // empty for all directions
  size_t cursor_ = 0, tail_size_ = 0;
  int tries_left_ = 0;
  uint64_t next_closure_ = 0;
  double worth_ = 0;
  bool overflowed_ = false;
};

}  // namespace cn122::lower
