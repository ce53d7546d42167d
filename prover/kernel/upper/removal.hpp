// The incremental closure. Only what was made from a node can be lost with it, so only that is
// derived again, by any relation and in any direction.
//
// In a large nested map, a node near the inputs has much of the circuit as its descendants. There a move
// derives only the nearest again, and the others keep their gates. That misses the removals that turn a
// long chain of gates around, which the thorough pruning after each round still finds.
#pragma once

#include "upper/network.hpp"

namespace cn122 {

constexpr int large_network = 600;  // nodes
constexpr size_t nearest_descendants = 20;

template <class Index>
bool BasicNetwork<Index>::try_remove(int node, bool thorough) {
  ticks_ += 2;
  if (!is_auxiliary(node) || starves_a_target(node)) return false;
  const bool all = thorough || index_.size() < large_network;
  const size_t complete = mark_descendants(node, all ? SIZE_MAX : nearest_descendants);
  const bool removable =
      derive_again(complete) && (complete == descendants_.size() || !rests_on_descendants());

  if (removable) {
    // Release first: a relation may pass from one of its members to another.
    for (int each : descendants_)
      if (marks_[each] == lost) set_maker(each, -1);
    for (auto [each, link] : regained_)
      if (maker(each) != link) set_maker(each, -1);
    for (auto [each, link] : regained_) set_maker(each, link);
    for (int each : descendants_)
      if (marks_[each] == lost) erase(each);
    ticks_ += 12;
  }
  unmark_descendants();
  return removable;
}

template <class Index>
bool BasicNetwork<Index>::starves_a_target(int node) const {
  for (int id = first_link(node); id >= 0; id = links_[id].next) {
    const int made = made_by(id);
    if (made >= 0 && degree(made) == 1 && !is_auxiliary(made)) return true;
  }
  return false;
}

template <class Index>
size_t BasicNetwork<Index>::mark_descendants(int node, size_t most) {
  descendants_.assign(1, node);
  marks_[node] = lost;
  size_t at = 0;
  for (; at < descendants_.size() && descendants_.size() < most; ++at) {
    for (int id = first_link(descendants_[at]); id >= 0; id = links_[id].next) {
      const int made = made_by(id);
      if (made < 0 || marks_[made]) continue;
      marks_[made] = lost;
      descendants_.push_back(made);
    }
  }
  ticks_ += 4 + 4 * descendants_.size();
  return at;
}

template <class Index>
void BasicNetwork<Index>::unmark_descendants() {
  for (int each : descendants_) marks_[each] = unmarked;
}

template <class Index>
bool BasicNetwork<Index>::derive_again(size_t complete) {
  regained_.clear();
  auto is_lost = [this](Wire wire) { return marks_[node_of(wire)] == lost; };
  auto regain = [&](int node, int link) {
    if (made_by(link) >= 0 && !marks_[made_by(link)]) return;  // the gate of a far descendant
    marks_[node] = regained;
    regained_.push_back({node, link});
  };
  size_t done = 0;
  for (size_t at = 1; at < descendants_.size(); ++at) {
    const int node = descendants_[at];
    for (int id = first_link(node); id >= 0 && marks_[node] == lost; id = links_[id].next)
      if (is_lost(links_[id].first) + is_lost(links_[id].second) == 0) regain(node, id);
    for (; done < regained_.size(); ++done) {
      for (int id = first_link(regained_[done][0]); id >= 0; id = links_[id].next) {
        const bool first_is_lost = is_lost(links_[id].first);
        if (first_is_lost == is_lost(links_[id].second)) continue;
        const int other = node_of(first_is_lost ? links_[id].first : links_[id].second);
        if (other != descendants_[0]) regain(other, first_is_lost ? link_of_first(id) : link_of_second(id));
      }
    }
  }
  for (size_t at = 1; at < descendants_.size(); ++at)
    if (marks_[descendants_[at]] == lost && (at >= complete || !is_auxiliary(descendants_[at]))) return false;
  return true;
}

// Whether a gate just chosen reads a far descendant, which could close a cycle.
template <class Index>
bool BasicNetwork<Index>::rests_on_descendants() {
  ancestors_.clear();
  bool found = false;
  auto visit_operands = [&](int link, bool from_outside) {
    for (Wire wire : {links_[link].first, links_[link].second}) {
      Mark& mark = marks_[node_of(wire)];
      found |= from_outside && (mark == lost || mark == regained);
      if (mark != unmarked || maker(node_of(wire)) < 0) continue;
      mark = cleared;
      ancestors_.push_back(node_of(wire));
    }
  };
  for (auto [node, link] : regained_) visit_operands(link, false);
  for (size_t at = 0; at < ancestors_.size() && !found; ++at) visit_operands(maker(ancestors_[at]), true);
  for (int each : ancestors_) marks_[each] = unmarked;
  ticks_ += 2 * ancestors_.size();
  return found;
}

}  // namespace cn122
