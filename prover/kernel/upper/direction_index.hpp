// The directions of a circuit, each known by linear fingerprints of its form, so that the sum of
// two forms costs three machine operations and "is it there?" one look-up.
//
// Fingerprints can collide. Whatever is found with them is replayed exactly before it is used.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>
#include <vector>

#include "upper/program.hpp"

namespace cn122 {

struct Print {
  uint64_t hash;   // a random linear functional into the integers mod 2^64, or into GF(2)^64
  uint64_t lanes;  // the coefficients mod 2, folded into 64 bits
  uint32_t key;    // a random linear functional of the coefficients mod 2: blind to signs
};

class DirectionIndex {
 public:
  static constexpr int lane_count = 64;

  void reset(bool binary, int expected) {
    binary_ = binary;
    entries_.clear();
    free_.clear();
    rebuild(expected);
  }

  static Print print_of_input(int input, Random& random) {
    return {random.next() | 1, uint64_t{1} << (input % lane_count), static_cast<uint32_t>(random.next())};
  }

  Print sum(Wire left, Wire right) const {
    const Entry &a = entries_[node_of(left)], &b = entries_[node_of(right)];
    return {add(signed_hash(left), signed_hash(right)), a.lanes ^ b.lanes, a.key ^ b.key};
  }

  Print print(int node) const { return {entries_[node].hash, entries_[node].lanes, entries_[node].key}; }

  // The wire that carries this very form, or zero_wire.
  Wire find(const Print& print) const {
    const uint64_t opposite = minus(print.hash);
    for (int node = heads_[print.key & mask_]; node >= 0; node = entries_[node].next) {
      if (entries_[node].hash == print.hash) return wire_to(node);
      if (entries_[node].hash == opposite) return negated(wire_to(node));
    }
    return zero_wire;
  }

  // Numbers are reused last in, first out, so undoing in reverse order brings back the same ones.
  int insert(const Print& print) {
    if (free_.empty()) {
      if (range() == words_ * 64) rebuild(2 * range());
      free_.push_back(range());
      entries_.emplace_back();
    }
    const int node = free_.back();
    free_.pop_back();
    entries_[node] = {print.hash, print.lanes, print.key, -1};
    enter(node);
    return node;
  }

  void erase(int node) {
    int* at = &heads_[entries_[node].key & mask_];
    while (*at != node) at = &entries_[*at].next;
    *at = entries_[node].next;
    toggle_lanes(node, -1);
    entries_[node].hash = 0;
    free_.push_back(node);
  }

  bool holds(int node) const { return entries_[node].hash != 0; }
  int size() const { return range() - static_cast<int>(free_.size()); }
  int range() const { return static_cast<int>(entries_.size()); }

  // Calls found(y', z) for each sum print = y' + z in which y' is node y or its negative.
  template <class Found>
  void sums_with(const Print& print, int y, Found&& found) const {
    for (int z = heads_[(print.key ^ entries_[y].key) & mask_]; z >= 0; z = entries_[z].next) {
      const uint64_t plus = entries_[z].hash, less = minus(plus);
      const uint64_t without = add(print.hash, minus(entries_[y].hash));
      const uint64_t with = add(print.hash, entries_[y].hash);
      if (without == plus || without == less)
        found(wire_to(y), negated(wire_to(z), without != plus));
      else if (with == plus || with == less)
        found(negated(wire_to(y)), negated(wire_to(z), with != plus));
    }
  }

  // Calls found(y, z) once for each way to write `print` as a sum of two wires. A lane that is set in
  // the sum is set in exactly one of its terms, so the nodes of its rarest lane are the only ones to
  // try. Gives how many those were, or -1, without looking, if they are more than `most`.
  template <class Found>
  int all_sums(const Print& print, int most, Found&& found) const {
    if (!print.lanes) return all_even_sums(print, most, found);
    const int lane = rarest_lane(print.lanes);
    if (lane_sizes_[lane] > most) return -1;
    const uint64_t* members = &lane_members_[lane * words_];
    for (int word = 0; word * 64 < range(); ++word) {
      // Without a branch for each node: most slots of the table are empty, unpredictably.
      uint64_t hits = 0;
      for (uint64_t rest = members[word]; rest; rest &= rest - 1) {
        const int head = heads_[(print.key ^ entries_[word * 64 + std::countr_zero(rest)].key) & mask_];
        hits |= rest & -rest & -static_cast<uint64_t>(head >= 0);
      }
      for (; hits; hits &= hits - 1) sums_with(print, word * 64 + std::countr_zero(hits), found);
    }
    return lane_sizes_[lane];
  }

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

 private:
  struct Entry {
    uint64_t hash, lanes;
    uint32_t key;
    int next;
  };

  int rarest_lane(uint64_t lanes) const {
    int rarest = INT32_MAX;
    for (; lanes; lanes &= lanes - 1) {
      const int lane = std::countr_zero(lanes);
      rarest = std::min(rarest, lane_sizes_[lane] * lane_count + lane);
    }
    return rarest % lane_count;
  }

  template <class Found>
  int all_even_sums(const Print& print, int most, Found&& found) const {
    if (size() > 4 * most) return -1;
    for (int y = 0; y < range(); ++y)
      if (holds(y))
        sums_with(print, y, [&](Wire a, Wire b) {
          if (node_of(b) >= y) found(a, b);
        });
    return size();
  }

  uint64_t add(uint64_t a, uint64_t b) const { return binary_ ? a ^ b : a + b; }
  uint64_t minus(uint64_t a) const { return binary_ ? a : -a; }
  uint64_t signed_hash(Wire wire) const {
    const uint64_t hash = entries_[node_of(wire)].hash;
    return is_negated(wire) ? minus(hash) : hash;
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

  bool binary_ = false;
  int words_ = 0;
  uint32_t mask_ = 0;
  std::vector<Entry> entries_;
  std::vector<int> free_, heads_;
  std::vector<uint64_t> lane_members_;
  std::array<int, lane_count> lane_sizes_{};
};

}  // namespace cn122
