// New directions, and the relations that they have with the ones that are there.
#pragma once

#include "upper/network.hpp"

namespace cn122 {

// Past this many candidates, a new node's relations are sought among its neighbours alone. That
// misses a few, and keeps the cost of a move independent of the size of the map.
constexpr int widest_scan = 768;
constexpr int widest_even_scan = 192;  // even forms all have one key, so a candidate costs far more
constexpr size_t nearby_nodes = 96;

template <class Index>
auto BasicNetwork<Index>::sum(Term left, Term right) -> Term {
  if (is_zero(left) || is_zero(right)) return is_zero(left) ? right : left;
  probed_ = index_.sum(left, right);
  if (probed_.is_zero()) return zero_wire;
  const Term found = index_.find(probed_);
  if (!is_zero(found)) return found;
  gather_sums(as_wire(left), as_wire(right));
  return wire_to(insert_probed());
}

template <class Index>
int BasicNetwork<Index>::probe(const Print& print, Wire left, Wire right) {
  if constexpr (Index::scales) ticks_ += 3;
  if (print.is_zero() || index_.contains(print)) return 0;
  probed_ = print;
  gather_sums(left, right);
  return std::max(static_cast<int>(sums_.size()), 1);
}

template <class Index>
int BasicNetwork<Index>::probe_pair(int one, int other, Random& random) {
  const Wire left = wire_to(one), right = wire_to(other);
  if constexpr (Index::scales) {
    return probe(index_.without_shared_lane(one, other, random), left, right);
  } else {
    const int relations = probe(left, negated(right));
    return relations == 1 && !index_.was_lonely() ? probe(left, right) : relations;
  }
}

template <class Index>
int BasicNetwork<Index>::insert_probed() {
  ticks_ += 25;
  const int node = add_node(probed_);
  set_maker(node, relate(node, probed_terms_[0], probed_terms_[1]));
  for (auto [first, second] : sums_)
    if (relation_among(node, first, second) < 0) relate(node, first, second);
  if constexpr (!Index::scales) {
    const Wire twice = index_.find(index_.sum(wire_to(node), wire_to(node)));
    if (!is_zero(twice)) relate(node, twice, negated(wire_to(node)));
  }
  return node;
}

// Any three of the four terms give the fourth through either middle, so no closure is needed.
template <class Index>
void BasicNetwork<Index>::rotate(int middle, Wire left, Wire right) {
  ticks_ += 30;
  const int first = first_link(middle);
  const int made = made_by(maker(middle) == first ? links_[first].next : first);
  if (made >= 0) set_maker(made, -1);
  set_maker(middle, -1);
  erase(middle);
  const int node = add_node(probed_);
  int making = relate(node, probed_terms_[0], probed_terms_[1]), using_it = relate(node, left, right);
  if (made != node_of(left) && made != node_of(right)) std::swap(making, using_it);
  set_maker(node, making);
  if (made >= 0)
    set_maker(made,
              node_of(links_[using_it].first) == made ? link_of_first(using_it) : link_of_second(using_it));
}

template <class Index>
void BasicNetwork<Index>::gather_sums(Wire left, Wire right) {
  probed_terms_ = {left, right};
  sums_.clear();
  if constexpr (Index::scales) {
    ticks_ += 12 + index_.gather_sums(probed_, sums_);
  } else {
    const int scanned = index_.all_sums(probed_, probed_.is_even() ? widest_even_scan : widest_scan,
                                        [this](Wire a, Wire b) { sums_.push_back({a, b}); });
    if (scanned < 0) gather_nearby_sums();
    ticks_ += 18 + (scanned < 0 ? nearby_nodes : scanned / 10) + index_.take_compared() / 2;
  }
}

template <class Index>
template <class>
void BasicNetwork<Index>::gather_nearby_sums() {
  auto note = [this](Wire a, Wire b) {
    auto is_it = [&](auto sum) { return node_of(sum[0]) == node_of(a) || node_of(sum[1]) == node_of(a); };
    if (std::none_of(sums_.begin(), sums_.end(), is_it)) sums_.push_back({a, b});
  };
  auto& nearby = descendants_;
  nearby.assign({node_of(probed_terms_[0]), node_of(probed_terms_[1])});
  for (size_t at = 0; at < nearby.size(); ++at) {
    index_.sums_with(probed_, nearby[at], note);
    for (int id = first_link(nearby[at]); id >= 0 && nearby.size() < nearby_nodes; id = links_[id].next) {
      nearby.push_back(node_of(links_[id].first));
      nearby.push_back(node_of(links_[id].second));
    }
  }
}

}  // namespace cn122
