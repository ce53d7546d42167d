// The pieces of a pursuit, and their places in one quotient (docs/reference/evidence.md, "Pursuit").
//
// Unlike the vectors of an instance, pieces that meet stay apart. Piece 0 is zero, and stands for every piece
// that has gone there. Places are compared by a linear hash of 64 bits.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "lower/instance.hpp"

namespace cn122::lower {

// Twice a piece, plus 1 for its negative.
using Corner = int;

// Three corners that sum to zero, ascending in 16 bits each. With a zero corner it ties two twins.
using Tie = uint64_t;

inline std::array<Corner, 3> corners_of(Tie tie) {
  return {static_cast<Corner>(tie >> 32), static_cast<Corner>(tie >> 16 & 0xffff),
          static_cast<Corner>(tie & 0xffff)};
}

class Board {
 public:
  Board() = default;
  // The pieces are the vectors that stand, in order.
  explicit Board(const Instance& instance);

  bool binary() const { return hashing_.binary; }
  int size() const { return static_cast<int>(hash_.size()); }
  int dimension() const { return dimension_; }
  // A coordinate is too large, or no pivot was 1: the board must not be used.
  bool overflowed() const { return overflowed_; }
  size_t bytes() const {
    return cells_.size() + 12 * hash_.size() + 2 * slots_.size() + 8 * (sieve_.size() + column_bits_.size());
  }

  bool is_zero(int piece) const { return !hash_[piece]; }
  uint64_t place(Corner corner) const { return corner & 1 ? -hash_[corner >> 1] : hash_[corner >> 1]; }
  uint64_t plus(uint64_t left, uint64_t right) const { return binary() ? left ^ right : left + right; }
  uint64_t sum(Tie tie) const {
    const auto [first, second, third] = corners_of(tie);
    return plus(plus(place(first), place(second)), place(third));
  }
  Tie tie(Corner first, Corner second, Corner third) const;
  // What a tie of an earlier board has become. 0 if it says nothing any more.
  Tie image(Tie old) const;

  // Appends the ties that hold `piece`, but no piece that is in `done`. Some may come twice.
  // Gives the work, in pieces looked at.
  int list_ties(int piece, std::vector<Tie>& ties, const uint8_t* done = nullptr) const;
  void list_twins(std::vector<Tie>& ties) const;
  // Whether a linear function has these values, which are 0 outside `support`.
  bool is_linear(const std::vector<int>& support, const std::vector<int>& values) const;

  // Becomes `old` with `piece` sent to zero. `moved` receives the pieces whose coordinates changed.
  void assign_quotient(const Board& old, int piece, std::vector<int>& moved);

 private:
  static constexpr int largest_coordinate = 10;  // so that an update stays within a byte

  const int8_t* row(int piece) const { return cells_.data() + piece * width_; }
  size_t slot_of(uint64_t hash) const;
  size_t sieve_place(uint64_t hash) const { return hash >> (shift_ - 4); }
  template <bool binary>
  void list_triangles(int column, int piece, std::vector<Tie>& ties, const uint8_t* done) const;
  void index();
  void set_cell(int piece, int column, int value);
  template <class Visit>
  void each_piece(int column, Visit&& visit) const {
    for (int word = 0; word < words_; ++word)
      for (uint64_t rest = column_bits_[column * words_ + word]; rest; rest &= rest - 1)
        visit(word * 64 + std::countr_zero(rest));
  }

  Hashing hashing_;
  int width_ = 0, words_ = 0, dimension_ = 0, shift_ = 0;
  bool overflowed_ = false;
  std::vector<int8_t> cells_;
  std::vector<uint64_t> hash_, sieve_, column_bits_;
  std::vector<int16_t> column_count_;
  std::vector<int16_t> slots_, next_twin_;  // a hash table of the places, and a list of the pieces in each
  std::vector<int16_t> column_of_;          // for a piece that is a multiple of a unit vector; else -1
};

}  // namespace cn122::lower
