// The local search on a network.
//
// Two relations that share a node give a four-term relation a + b = c + d, which has two other
// middles, a - c and a - d. A move inserts one, and removes the auxiliaries that this makes needless.
// A leap does the same for a four-term relation that need have no middle yet.
#pragma once

#include "upper/network.hpp"

namespace cn122 {

// How an exploring walk shares out its moves.
struct Tactics {
  double leap_rate = 0.45;
  double aim_rate = 0.7;      // of moves that seek an auxiliary...
  double beside_rate = 0.2;   // ...and of those, the ones that go to a neighbour of it
  double removal_rate = 0.5;  // of plain removals, among the moves that land on an auxiliary
  int aim_draws = 8;
};

template <class Index>
class BasicWalk {
 public:
  using Network = BasicNetwork<Index>;

  explicit BasicWalk(uint64_t seed) : random(seed) {}

  // One move through `shared`. An insertion that frees nothing is kept with chance `keep`.
  void move_at(Network& network, int shared, double keep);
  // The same, after a try at a plain removal now and then.
  void remove_or_move_at(Network& network, int node, double keep);
  void leap_from(Network& network, int node);
  // `moves` moves at random places, with a try at a plain removal now and then.
  void wander(Network& network, int moves, double keep);
  // `moves` moves and leaps, mostly at auxiliaries: in a fixed map, nothing else can be saved.
  void explore(Network& network, int moves, double keep);
  // One of those, which the caller commits or rolls back.
  void explore_once(Network& network, double keep);
  // With a free basis: `moves` tries at letting another node take an input's place.
  void shift_inputs(Network& network, int moves);
  // `moves` moves that never raise the cost, within a few relations of the nodes in `focus`.
  void repair(Network& network, const std::vector<int>& focus, int moves);
  // Removes the auxiliaries that `node`'s relations have made needless. Gives whether there were any.
  bool prune_near(Network& network, int node);
  // Removes auxiliaries in random order until all that are left are needed.
  void prune(Network& network);

  int random_link(const Network& network, int node);

  Random random;
  Tactics tactics;

 private:
  void try_probed(Network& network, double keep);
  int likely_auxiliary(const Network& network);
  int random_neighbour(const Network& network, int node);
  void gather_ancestors(const Network& network, int node);
  bool may_be_needless(const Network& network, int node, bool excuse_ancestors) const;

  std::vector<int> candidates_;
  std::vector<uint32_t> seen_;
  uint32_t visit_ = 0;
};

using Walk = BasicWalk<DirectionIndex>;
using ScaledWalk = BasicWalk<PointIndex>;

}  // namespace cn122
