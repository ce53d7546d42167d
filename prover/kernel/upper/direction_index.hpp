// The directions of a circuit over Z or GF(2), each known by linear fingerprints of its form, so that the sum
// of two forms costs three machine operations and "is it there?" one look-up.
//
// Fingerprints can collide. Whatever is found with them is replayed exactly before it is used.
#pragma once

#include "upper/node_table.hpp"
#include "upper/wire.hpp"

namespace cn122 {

struct DirectionPrint {
  uint64_t hash;                  // a random linear functional into the integers mod 2^64, or into GF(2)^64
  std::array<uint64_t, 4> lanes;  // the coefficients mod 2, folded into 256 bits
  uint32_t key;                   // a random linear functional of the coefficients mod 2: blind to signs
  int next = -1;

  bool is_zero() const { return !hash; }
  bool is_even() const { return lanes == decltype(lanes){}; }
  void clear() { hash = 0; }
};

class DirectionIndex : public NodeTable<DirectionPrint> {
 public:
  using Term = Wire;
  using Print = DirectionPrint;
  static constexpr bool scales = false;

  void reset(bool binary, int /*inputs*/, int expected) {
    binary_ = binary;
    NodeTable::reset(expected);
  }

  static Print print_of_input(int input, Random& random) {
    Print print{random.next() | 1, {}, static_cast<uint32_t>(random.next())};
    print.lanes[input % lane_count / 64] = uint64_t{1} << (input % 64);
    return print;
  }

  Print sum(Wire left, Wire right) const {
    const Print &a = entries_[node_of(left)], &b = entries_[node_of(right)];
    Print print{add(signed_hash(left), signed_hash(right)), a.lanes, a.key ^ b.key};
    for (size_t word = 0; word < print.lanes.size(); ++word) print.lanes[word] ^= b.lanes[word];
    return print;
  }

  // a - b, which is also d - c, where a + c = b + d.
  Print middle(Wire a, Wire b, Wire /*c*/, Wire /*d*/) const { return sum(a, negated(b)); }
  // The terms of a relation carry their signs already.
  static std::array<Wire, 2> gate(int /*node*/, Wire first, Wire second) { return {first, second}; }

  bool contains(const Print& print) const { return !is_zero(find(print)); }
  // The wire that carries this very form, or zero_wire.
  Wire find(const Print& print) const {
    if (!may_hold(print.key)) return zero_wire;
    const uint64_t opposite = minus(print.hash);
    for (int node = heads_[print.key & mask_]; node >= 0; node = entries_[node].next) {
      if (entries_[node].hash == print.hash) return wire_to(node);
      if (entries_[node].hash == opposite) return negated(wire_to(node));
    }
    return zero_wire;
  }

  // Calls found(y', z) for each sum print = y' + z in which y' is node y or its negative.
  template <class Found>
  void sums_with(const Print& print, int y, Found&& found) const {
    for (int z = heads_[(print.key ^ entries_[y].key) & mask_]; z >= 0; z = entries_[z].next) {
      ++compared_;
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
    suspects_ = INT32_MAX;
    const int lane = rarest_lane(print.lanes);
    if (lane < 0) return all_even_sums(print, most, found);
    if (std::ssize(lanes_[lane]) > most) return -1;
    int suspects = 0;
    for (const Member& member : lanes_[lane]) {
      if (may_hold(print.key ^ member.key)) [[unlikely]] {
        sums_with(print, member.node, found);
        ++suspects;
      }
    }
    suspects_ = suspects;
    return static_cast<int>(lanes_[lane].size());
  }

  // Whether the form last given to all_sums is a sum in one way at most, even with other signs.
  bool was_lonely() const { return suspects_ < 2; }

  // How many pairs have been compared since the last call: many, where forms agree mod 2.
  uint64_t take_compared() { return std::exchange(compared_, 0); }

 private:
  template <class Found>
  int all_even_sums(const Print& print, int most, Found&& found) const {
    if (size() > int64_t{4} * most) return -1;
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

  bool binary_ = false;
  mutable int suspects_ = 0;
  mutable uint64_t compared_ = 0;
};

}  // namespace cn122
