// Changes of the witness alone: which relation makes a node, and which nodes are the inputs.
#pragma once

#include "upper/network.hpp"

namespace cn122 {

template <class Index>
void BasicNetwork<Index>::add_to_input(int input, Term other) {
  const Term before = inputs_[input], after = sum(before, other);
  const Wire first = as_wire(times(after, before)), second = as_wire(times(negated(other), before));
  const int known = relation_among(node_of(before), first, second);
  set_maker(node_of(after), -1);
  set_maker(node_of(before), known >= 0 ? known : relate(node_of(before), first, second));
  log_.push_back({Change::input_set, input, 0, 0, before});
  move_pin(inputs_[input], after);
}

// The old input is a sum of the new ones with no division, so over Z the basis stays unimodular.
template <class Index>
bool BasicNetwork<Index>::try_shift_input(int link) {
  const int old = owner(link), made = made_by(link);
  if (made < 0) return false;
  const Link& members = links_[link];
  if (rests_on(node_of(node_of(members.first) == made ? members.second : members.first), old)) return false;
  set_maker(made, -1);
  set_maker(old, link);
  int input = 0;
  while (node_of(inputs_[input]) != old) ++input;
  log_.push_back({Change::input_set, input, 0, 0, inputs_[input]});
  move_pin(inputs_[input], wire_to(made));
  return true;
}

template <class Index>
bool BasicNetwork<Index>::try_remake(int link) {
  const int node = owner(link);
  if (made_by(link) >= 0 || maker(node) < 0) return false;
  if (rests_on(node_of(links_[link].first), node) || rests_on(node_of(links_[link].second), node))
    return false;
  set_maker(node, link);
  return true;
}

template <class Index>
bool BasicNetwork<Index>::rests_on(int node, int ancestor) {
  ancestors_.assign(1, node);
  marks_[node] = cleared;
  for (size_t at = 0; at < ancestors_.size() && !marks_[ancestor]; ++at) {
    if (maker(ancestors_[at]) < 0) continue;
    const Link& made = links_[maker(ancestors_[at])];
    for (Wire wire : {made.first, made.second})
      if (std::exchange(marks_[node_of(wire)], cleared) == unmarked) ancestors_.push_back(node_of(wire));
  }
  const bool found = marks_[ancestor];
  for (int each : ancestors_) marks_[each] = unmarked;
  ticks_ += 2 + ancestors_.size() / 2;
  return found;
}

}  // namespace cn122
