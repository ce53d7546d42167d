// The nodes of a network in any ring: each has a print, and is filed under its key and under each of its
// lanes.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <utility>
#include <vector>

#include "common/random.hpp"

namespace cn122 {

template <class Each>
void for_lanes(uint64_t lanes, Each&& each) {
  for (; lanes; lanes &= lanes - 1) each(std::countr_zero(lanes));
}

template <size_t words, class Each>
void for_lanes(const std::array<uint64_t, words>& lanes, Each&& each) {
  for (int word = 0; word < static_cast<int>(words); ++word)
    for_lanes(lanes[word], [&](int lane) { each(64 * word + lane); });
}

template <class Entry>
class NodeTable {
 public:
  using Lanes = decltype(Entry::lanes);
  static constexpr int lane_count = 8 * sizeof(Lanes);

  const Entry& print(int node) const { return entries_[node]; }

  // Numbers are reused last in, first out, so undoing in reverse order brings back the same ones.
  int insert(const Entry& print) {
    if (free_.empty()) {
      if (entries_.size() * buckets_a_node >= heads_.size()) rehash(2 * range());
      free_.push_back(range());
      entries_.emplace_back();
    }
    const int node = free_.back();
    free_.pop_back();
    entries_[node] = print;
    enter(node);
    if (places_.size() < entries_.size()) places_.emplace_back();
    std::vector<int>& places = places_[node];
    places.clear();
    for_lanes(print.lanes, [&](int lane) {
      lanes_[lane].push_back({print.key, node, static_cast<int>(places.size())});
      places.push_back(static_cast<int>(lanes_[lane].size()) - 1);
    });
    return node;
  }

  void erase(int node) {
    const uint32_t bucket = entries_[node].key & mask_;
    int* at = &heads_[bucket];
    while (*at != node) at = &entries_[*at].next;
    *at = entries_[node].next;
    tags_[bucket] = 0;
    for (int other = heads_[bucket]; other >= 0; other = entries_[other].next)
      tags_[bucket] |= tag_of(entries_[other].key);
    const int* place = places_[node].data();
    for_lanes(entries_[node].lanes, [&](int lane) {
      const Member last = lanes_[lane].back();
      lanes_[lane][*place] = last;
      places_[last.node][last.nth_lane] = *place++;
      lanes_[lane].pop_back();
    });
    entries_[node].clear();
    free_.push_back(node);
  }

  bool holds(int node) const { return !entries_[node].is_zero(); }
  int size() const { return range() - static_cast<int>(free_.size()); }
  int range() const { return static_cast<int>(entries_.size()); }

  // A random node of `node`'s rarest lane, which may be `node` itself. Any relation that `node` is
  // in, of any length, has another member in that lane.
  int lane_mate(int node, Random& random) const {
    const int lane = rarest_lane(entries_[node].lanes);
    return lane < 0 ? node : random.pick(lanes_[lane]).node;
  }

 protected:
  struct Member {
    uint32_t key;
    int node;
    int nth_lane;  // of that node
  };

  void reset(int expected) {
    entries_.clear();
    free_.clear();
    for (auto& lane : lanes_) lane.clear();
    rehash(expected);
  }

  // Wrong for about one absent key in a hundred, from a table that fits the nearest cache.
  bool may_hold(uint32_t key) const { return tags_[key & mask_] >> (key >> 29) & 1; }

  // -1 if there is none.
  int rarest_lane(const Lanes& lanes) const {
    uint64_t rarest = UINT64_MAX;
    for_lanes(lanes,
              [&](int lane) { rarest = std::min(rarest, uint64_t{lanes_[lane].size()} << 32 | lane); });
    return static_cast<int>(rarest);
  }

  uint32_t mask_ = 0;
  std::vector<Entry> entries_;
  std::vector<int> heads_;
  std::array<std::vector<Member>, lane_count> lanes_;

 private:
  static constexpr size_t buckets_a_node = 8;

  static uint8_t tag_of(uint32_t key) { return static_cast<uint8_t>(1 << (key >> 29)); }

  void enter(int node) {
    const uint32_t key = entries_[node].key;
    entries_[node].next = std::exchange(heads_[key & mask_], node);
    tags_[key & mask_] |= tag_of(key);
  }

  void rehash(int capacity) {
    heads_.assign(std::bit_ceil(buckets_a_node * std::max(capacity, 64)), -1);
    tags_.assign(heads_.size(), 0);
    mask_ = static_cast<uint32_t>(heads_.size() - 1);
    for (int node = 0; node < range(); ++node)
      if (holds(node)) enter(node);
  }

  std::vector<int> free_;
  std::vector<std::vector<int>> places_;  // of each node, in each of its lanes
  std::vector<uint8_t> tags_;  // for each bucket, which top three bits its keys have
};

}  // namespace cn122
