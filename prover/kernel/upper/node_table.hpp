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

template <class Entry>
class NodeTable {
 public:
  static constexpr int lane_count = 64;

  const Entry& print(int node) const { return entries_[node]; }

  // Numbers are reused last in, first out, so undoing in reverse order brings back the same ones.
  int insert(const Entry& print) {
    if (free_.empty()) {
      if (range() == words_ * 64) rebuild(2 * range());
      free_.push_back(range());
      entries_.emplace_back();
    }
    const int node = free_.back();
    free_.pop_back();
    entries_[node] = print;
    enter(node);
    return node;
  }

  void erase(int node) {
    int* at = &heads_[entries_[node].key & mask_];
    while (*at != node) at = &entries_[*at].next;
    *at = entries_[node].next;
    toggle_lanes(node, -1);
    entries_[node].clear();
    free_.push_back(node);
  }

  bool holds(int node) const { return !entries_[node].is_zero(); }
  int size() const { return range() - static_cast<int>(free_.size()); }
  int range() const { return static_cast<int>(entries_.size()); }

  // A random node of `node`'s rarest lane, which may be `node` itself. Any relation that `node` is
  // in, of any length, has another member in that lane.
  int lane_mate(int node, Random& random) const {
    if (!entries_[node].lanes) return node;
    const int lane = rarest_lane(entries_[node].lanes);
    const uint64_t* members = &lane_members_[lane * words_];
    int skip = random.below(lane_sizes_[lane]), word = 0;
    for (; skip >= std::popcount(members[word]); ++word) skip -= std::popcount(members[word]);
    uint64_t rest = members[word];
    for (; skip > 0; --skip) rest &= rest - 1;
    return word * 64 + std::countr_zero(rest);
  }

 protected:
  void reset(int expected) {
    entries_.clear();
    free_.clear();
    rebuild(expected);
  }

  template <class Each>
  void for_lane_members(int lane, Each&& each) const {
    for (int word = 0; word * 64 < range(); ++word)
      for (uint64_t rest = lane_members_[lane * words_ + word]; rest; rest &= rest - 1)
        each(word * 64 + std::countr_zero(rest));
  }

  int rarest_lane(uint64_t lanes) const {
    int rarest = INT32_MAX;
    for (; lanes; lanes &= lanes - 1) {
      const int lane = std::countr_zero(lanes);
      rarest = std::min(rarest, lane_sizes_[lane] * lane_count + lane);
    }
    return rarest % lane_count;
  }

  void enter(int node) {
    entries_[node].next = std::exchange(heads_[entries_[node].key & mask_], node);
    toggle_lanes(node, 1);
  }

  void toggle_lanes(int node, int change) {
    for (uint64_t rest = entries_[node].lanes; rest; rest &= rest - 1) {
      const int lane = std::countr_zero(rest);
      lane_members_[lane * words_ + node / 64] ^= uint64_t{1} << (node % 64);
      lane_sizes_[lane] += change;
    }
  }

  void rebuild(int capacity) {
    words_ = capacity / 64 + 1;
    heads_.assign(std::bit_ceil(static_cast<size_t>(words_) * 64 * 8), -1);
    mask_ = static_cast<uint32_t>(heads_.size() - 1);
    lane_members_.assign(static_cast<size_t>(lane_count) * words_, 0);
    lane_sizes_.fill(0);
    for (int node = 0; node < range(); ++node)
      if (holds(node)) enter(node);
  }

  int words_ = 0;
  uint32_t mask_ = 0;
  std::vector<Entry> entries_;
  std::vector<int> free_, heads_;
  std::vector<uint64_t> lane_members_;
  std::array<int, lane_count> lane_sizes_{};
};

}  // namespace cn122
