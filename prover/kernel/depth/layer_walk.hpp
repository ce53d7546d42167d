// The local search under a limit on the depth.
//
// A move inserts one or two directions and removes the auxiliaries that they make needless. One is not
// enough: in a sum that has no depth to spare, (a + b) + (c + d) can only become (a + c) + (b + d).
#pragma once

#include "depth/layers.hpp"
#include "depth/prices.hpp"

namespace cn122 {

template <class Index>
class LayerWalk {
 public:
  explicit LayerWalk(uint64_t seed) : random(seed) {}

  void move(Layers<Index>& layers, const Prices& prices);
  // Removes auxiliaries in random order until all that are left are needed, or worth their price.
  void prune(Layers<Index>& layers, const Prices& prices);

  Random random;

 private:
  using Term = typename Index::Term;
  using Link = typename Layers<Index>::Link;

  int likely_auxiliary(const Layers<Index>& layers);
  void insert_middle(Layers<Index>& layers, int shared);
  void insert_halves(Layers<Index>& layers, int half);
  void insert_leap(Layers<Index>& layers, int node);
  void insert(Layers<Index>& layers, const typename Index::Print& print, size_t least);
  void add_operands(const Layers<Index>& layers, int node, int below);
  void prune_near_insertions(Layers<Index>& layers, int allowance);

  std::vector<int> inserted_, candidates_;
};

}  // namespace cn122
