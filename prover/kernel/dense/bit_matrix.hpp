// A matrix over GF(2), kept both by rows and by columns, so that either can be added and weighed.
#pragma once

#include <array>
#include <bit>
#include <optional>

#include "common/matrix.hpp"

namespace cn122 {

// The rows of a matrix, or its columns.
class Lines {
 public:
  Lines(int count, int length) : count_(count), length_(length), bits_(count * ((length + 63) / 64)) {}

  int count() const { return count_; }
  int length() const { return length_; }
  int words() const { return (length_ + 63) / 64; }
  // Word `index` of every line: they lie together, for loops over all lines.
  const uint64_t* word(int index) const { return &bits_[index * count_]; }
  bool has(int line, int place) const { return word(place / 64)[line] >> place % 64 & 1; }
  void flip(int line, int place) { bits_[place / 64 * count_ + line] ^= uint64_t{1} << place % 64; }

  int weight(int line) const {
    int ones = 0;
    for (int index = 0; index < words(); ++index) ones += std::popcount(word(index)[line]);
    return ones;
  }

  void add(int to, int from) {
    for (int index = 0; index < words(); ++index) bits_[index * count_ + to] ^= word(index)[from];
  }

  template <class Visit>
  void each_one(int line, Visit visit) const {
    for (int index = 0; index < words(); ++index)
      for (uint64_t rest = word(index)[line]; rest; rest &= rest - 1)
        visit(64 * index + std::countr_zero(rest));
  }

 private:
  int count_, length_;
  std::vector<uint64_t> bits_;
};

// Adds row `from` to row `to`, or the same of columns.
struct LineSum {
  bool of_columns;
  int to, from;

  bool operator==(const LineSum&) const = default;
};

class BitMatrix {
 public:
  BitMatrix(int rows, int columns) : sides_{Lines(rows, columns), Lines(columns, rows)} {}
  explicit BitMatrix(const Matrix& matrix) : BitMatrix(static_cast<int>(matrix.rows.size()), matrix.inputs) {
    for (int row = 0; row < rows().count(); ++row)
      for (auto [column, coefficient] : matrix.rows[row])
        if (coefficient & 1) flip(row, column);
  }

  const Lines& lines(bool columns) const { return sides_[columns]; }
  const Lines& rows() const { return sides_[0]; }

  void add(LineSum sum) {
    Lines &own = sides_[sum.of_columns], &crossing = sides_[!sum.of_columns];
    own.add(sum.to, sum.from);
    own.each_one(sum.from, [&](int place) { crossing.flip(place, sum.to); });
  }

  Matrix sparse() const {
    Matrix result{rows().length(), std::vector<Form>(rows().count())};
    for (int row = 0; row < rows().count(); ++row)
      rows().each_one(row, [&](int column) { result.rows[row].emplace_back(column, 1); });
    return result;
  }

  // The transpose of the inverse, if there is one. Adding line j to line i here adds i to j there.
  std::optional<BitMatrix> dual() const {
    const int size = rows().count();
    if (size != rows().length()) return std::nullopt;
    BitMatrix reduced = *this, inverse(size, size);
    for (int row = 0; row < size; ++row) inverse.flip(row, row);
    auto add_row = [&](int to, int from) {
      reduced.add({false, to, from});
      inverse.add({false, to, from});
    };
    for (int column = 0; column < size; ++column) {
      int pivot = column;
      while (pivot < size && !reduced.rows().has(pivot, column)) ++pivot;
      if (pivot == size) return std::nullopt;
      if (pivot != column) add_row(column, pivot);
      for (int row = 0; row < size; ++row)
        if (row != column && reduced.rows().has(row, column)) add_row(row, column);
    }
    std::swap(inverse.sides_[0], inverse.sides_[1]);
    return inverse;
  }

 private:
  void flip(int row, int column) {
    sides_[0].flip(row, column);
    sides_[1].flip(column, row);
  }

  std::array<Lines, 2> sides_;
};

}  // namespace cn122
