// Long chains. A move of the annealing grows all later steps again, which is slow where those are many. But
// most steps hold in any order. So a few of them, the window, are put last, and annealed in the quotient by
// the others. Few directions have a set there, and each is in the way of no step outside the window.
#pragma once

#include <functional>

#include "lower/chain_search.hpp"

namespace cn122::lower {

class WindowSearch {
 public:
  // No greedy chain sends more than `most_dimensions` to zero.
  WindowSearch(const Instance& root, int most_dimensions, uint64_t seed)
      : root_(root),
        least_dimension_(root.dimension() - most_dimensions),
        random_(seed),
        rest_(random_.next()),
        window_(random_.next()) {}

  // Builds a greedy chain, and goes on from it if it is the better. `grown` sees it on the way.
  Task<bool> restart(bool flats_first, std::function<void(const Chain&)> grown);
  // Goes on from a chain that was found elsewhere.
  void adopt(const Chain& chain);
  // Searches one window, and says whether the chain changed.
  Task<bool> move();

  const Chain& current() const { return chain_; }
  // The chain that gained most in the last move, which may end in what the closure leaves.
  const Chain& best() const { return best_; }
  bool overflowed() const { return window_.overflowed(); }

 private:
  Chain opening();

  const Instance& root_;
  int least_dimension_;
  Random random_;
  ChainSearch rest_, window_;
  FlatFinder flats_;
  Instance scratch_;
  Chain chain_, best_;
  double worth_ = 0;
};

}  // namespace cn122::lower
