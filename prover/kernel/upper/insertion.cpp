// New directions, and the relations that they have with the ones that are there.
#include "upper/network.hpp"

namespace cn122 {
namespace {

// Past this many candidates, a new node's relations are sought among its neighbours alone. That
// misses a few, and keeps the cost of a move independent of the size of the map.
constexpr int widest_scan = 192;

}  // namespace

Wire Network::sum(Wire left, Wire right) {
  if (is_zero(left) || is_zero(right)) return is_zero(left) ? right : left;
  probed_ = index_.sum(left, right);
  if (!probed_.hash) return zero_wire;
  const Wire found = index_.find(probed_);
  if (!is_zero(found)) return found;
  gather_sums(left, right);
  return wire_to(insert_probed());
}

int Network::probe(Wire left, Wire right) {
  probed_ = index_.sum(left, right);
  if (!probed_.hash || !is_zero(index_.find(probed_))) return 0;
  gather_sums(left, right);
  return std::max(static_cast<int>(sums_.size()), 1);
}

int Network::insert_probed() {
  ticks_ += 25;
  const int node = add_node(probed_);
  set_maker(node, relate(node, probed_terms_[0], probed_terms_[1]));
  for (auto [first, second] : sums_)
    if (relation_among(node, first, second) < 0) relate(node, first, second);
  const Wire twice = index_.find(index_.sum(wire_to(node), wire_to(node)));
  if (!is_zero(twice)) relate(node, twice, negated(wire_to(node)));
  return node;
}

// Any three of the four terms give the fourth through either middle, so no closure is needed.
void Network::rotate(int middle, Wire left, Wire right) {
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

void Network::gather_sums(Wire left, Wire right) {
  probed_terms_ = {left, right};
  sums_.clear();
  const int scanned =
      index_.all_sums(probed_, widest_scan, [this](Wire a, Wire b) { sums_.push_back({a, b}); });
  if (scanned < 0) gather_nearby_sums();
  ticks_ += 18 + (scanned < 0 ? widest_scan : scanned) / 3;
}

void Network::gather_nearby_sums() {
  auto note = [this](Wire a, Wire b) {
    auto is_it = [&](auto sum) { return node_of(sum[0]) == node_of(a) || node_of(sum[1]) == node_of(a); };
    if (std::none_of(sums_.begin(), sums_.end(), is_it)) sums_.push_back({a, b});
  };
  auto& nearby = descendants_;
  nearby.assign({node_of(probed_terms_[0]), node_of(probed_terms_[1])});
  for (size_t at = 0; at < nearby.size(); ++at) {
    index_.sums_with(probed_, nearby[at], note);
    for (int id = first_link(nearby[at]); id >= 0 && nearby.size() < widest_scan / 2; id = links_[id].next) {
      nearby.push_back(node_of(links_[id].first));
      nearby.push_back(node_of(links_[id].second));
    }
  }
}

}  // namespace cn122
