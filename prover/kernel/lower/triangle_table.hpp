// The triangles of an instance, numbered, and where those of a quotient come from.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "lower/instance.hpp"

namespace cn122::lower {

class TriangleSet {
 public:
  TriangleSet() = default;
  TriangleSet(int triangles, bool full) : words_((triangles + 63) / 64, full ? ~uint64_t{0} : 0) {
    if (full && triangles % 64) words_.back() >>= 64 - triangles % 64;
  }

  bool has(int id) const { return words_[id >> 6] >> (id & 63) & 1; }
  void add(int id) { words_[id >> 6] |= uint64_t{1} << (id & 63); }
  bool within(const TriangleSet& other) const {
    for (size_t word = 0; word < words_.size(); ++word)
      if (words_[word] & ~other.words_[word]) return false;
    return true;
  }

 private:
  std::vector<uint64_t> words_;
};

class TriangleTable {
 public:
  using Corners = std::array<Signed, 3>;  // they sum to zero, except over Q
  struct Entry {
    Triangle triangle;
    int id;
  };

  explicit TriangleTable(const Instance& instance);

  // There were too many triangles to list, and the table must not be used.
  bool crowded() const { return crowded_; }
  int size() const { return static_cast<int>(corners_.size()); }
  const Corners& corners(int id) const { return corners_[id]; }
  std::span<const Entry> at(int number) const {
    return {entries_.data() + begin_[number], entries_.data() + begin_[number + 1]};
  }
  // The triangle with these three directions, which must exist.
  int id_of(int first, int second, int third) const;
  // Likewise, where the third is the one that falls on direction `image` of `quotient`; -1 if there is none.
  int id_over(int first, int second, const Instance& quotient, int image) const;
  // How many triangles have a corner among `numbers`, which ascend.
  int count_at(const std::vector<int>& numbers) const;
  size_t bytes() const { return 48 * corners_.size() + 4 * begin_.size(); }

 private:
  static constexpr size_t most_entries = 60000;

  bool crowded_ = false;
  std::vector<Corners> corners_;
  std::vector<Entry> entries_;
  std::vector<int> begin_;
};

// A gate among the directions of a quotient was a gate among the directions before it, or else it
// had auxiliaries that landed on its corners: on two of them, or on one that `lone_corners` names.
class Origins {
 public:
  Origins(const Instance& before, const TriangleTable& old_table, const Instance& after,
          const TriangleTable& new_table);

  std::span<const int> preimages(int id) const {
    return {preimages_.data() + begin_[id], preimages_.data() + begin_[id + 1]};
  }
  unsigned lone_corners(int id) const { return lone_corners_[id]; }  // a bit a corner
  int pairs(int id) const { return pairs_[id]; }                     // that a checker tries
  size_t bytes() const { return 4 * preimages_.size() + 9 * begin_.size(); }

 private:
  std::vector<int> preimages_, begin_, pairs_;
  std::vector<uint8_t> lone_corners_;
};

}  // namespace cn122::lower
