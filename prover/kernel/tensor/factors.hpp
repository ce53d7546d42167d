// The coefficients of a scheme, and its moves within its orbit.
//
// Sandwiching: trace(ABC) does not change when one matrix is multiplied by P on the left and its
// neighbour by the inverse of P on the right. Here P adds a multiple of one row to another.
#pragma once

#include <array>

#include "tensor/factor.hpp"

namespace cn122 {

// Row `to` of one factor gains `by` times row `from`, and the factor before it undoes that on its columns.
template <class Scalar>
struct Transvection {
  int factor, to, from;
  Scalar by;
};

// One entry's part in it. `side` is 0 in the move's own factor, and 1 in the one before.
template <class Scalar>
struct Shear {
  int side, factor, to, from;
  Scalar by;
};

template <class Scalar>
class Factors {
 public:
  using Move = Transvection<Scalar>;

  Factors(std::array<int, 3> sides, const std::array<Matrix, 3>& maps, Coefficients coefficients)
      : sides_(sides),
        factors_{{{maps[0], coefficients}, {maps[1], coefficients}, {maps[2], coefficients}}} {}

  Factor<Scalar>& operator[](int k) { return factors_[k]; }
  const Factor<Scalar>& operator[](int k) const { return factors_[k]; }
  const std::array<int, 3>& sides() const { return sides_; }
  std::array<Matrix, 3> maps() const {
    return {factors_[0].matrix(), factors_[1].matrix(), factors_[2].matrix()};
  }

  int shears(const Move& move) const { return sides_[(move.factor + 1) % 3] + sides_[(move.factor + 2) % 3]; }
  Shear<Scalar> shear(const Move& move, int number) const {
    const int width = sides_[(move.factor + 1) % 3], row = (number - width) * sides_[move.factor];
    if (number < width)
      return {0, move.factor, move.to * width + number, move.from * width + number, move.by};
    return {1, (move.factor + 2) % 3, row + move.from, row + move.to, -move.by};
  }

  // Whether the move keeps the coefficients small.
  bool allowed(const Move& move) const {
    for (int number = 0; number < shears(move); ++number) {
      const auto [side, k, to, from, by] = shear(move, number);
      if (!factors_[k].can_add(factors_[k].entry(to), factors_[k].entry(from), by)) return false;
    }
    return true;
  }

  // How many more coefficients would not be zero.
  int growth(const Move& move) const {
    int more = 0;
    for (int number = 0; number < shears(move); ++number) {
      const auto [side, k, to, from, by] = shear(move, number);
      more += factors_[k].growth(factors_[k].entry(to), factors_[k].entry(from), by);
    }
    return more;
  }

  void make(const Move& move) {
    for (int number = 0; number < shears(move); ++number) {
      const auto [side, k, to, from, by] = shear(move, number);
      factors_[k].add(factors_[k].entry(to), factors_[k].entry(from), by);
    }
  }

 private:
  std::array<int, 3> sides_;
  std::array<Factor<Scalar>, 3> factors_;
};

}  // namespace cn122
