// Exact elimination on short rows, over the rationals or GF(2).
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <numeric>
#include <vector>

namespace cn122::lower {

class Echelon {
 public:
  using Row = std::vector<int64_t>;
  static constexpr int64_t largest_entry = int64_t{1} << 30;  // so that a cross product fits

  void clear(bool binary) {
    binary_ = binary;
    overflowed_ = false;
    cells_.clear();
    pivots_.clear();
  }
  int rank() const { return static_cast<int>(pivots_.size()); }
  // An entry grew too large: the rank means nothing.
  bool overflowed() const { return overflowed_; }

  // Leaves a multiple of `row`, less a combination of the rows so far, that is zero in their pivots.
  void reduce(Row& row) {
    normalise(row);
    for (size_t place = 0; place < pivots_.size() && !overflowed_; ++place) {
      const int64_t* other = cells_.data() + place * row.size();
      const int64_t own = other[pivots_[place]], taken = row[pivots_[place]];
      if (!taken) continue;
      for (size_t column = 0; column < row.size(); ++column)
        row[column] = own * row[column] - taken * other[column];
      normalise(row);
    }
  }

  void add(Row& row) {
    reduce(row);
    const auto pivot = std::find_if(row.begin(), row.end(), [](int64_t value) { return value; });
    if (pivot == row.end()) return;
    pivots_.push_back(pivot - row.begin());
    cells_.insert(cells_.end(), row.begin(), row.end());
  }

 private:
  void normalise(Row& row) {
    int64_t largest = 0, content = 0;
    for (int64_t& value : row) largest = std::max(largest, binary_ ? value &= 1 : std::abs(value));
    if (largest <= largest_entry) return;
    for (int64_t value : row) content = std::gcd(content, value);
    for (int64_t& value : row) value /= content;
    overflowed_ |= largest / content > largest_entry;
  }

  bool binary_ = false, overflowed_ = false;
  std::vector<int64_t> cells_;
  std::vector<size_t> pivots_;
};

}  // namespace cn122::lower
