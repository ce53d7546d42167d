// One factor map of a scheme in motion: its exact coefficients beside the network that computes it.
//
// A move changes the network first, and the coefficients only once it is accepted.
#pragma once

#include <cstdlib>

#include "common/matrix.hpp"
#include "tensor/coefficients.hpp"
#include "upper/network.hpp"

namespace cn122 {

// `count` coefficients, `stride` apart: a product's form, or one entry across all products.
struct Line {
  int start, stride, count;
};

class Factor {
 public:
  Factor() = default;
  Factor(const Matrix& matrix, Coefficients coefficients)
      : entries_(matrix.inputs),
        products_(std::ssize(matrix.rows)),
        coefficients_(coefficients),
        values_(entries_ * products_) {
    for (int row = 0; row < products_; ++row)
      for (auto [entry, value] : matrix.rows[row])
        values_[entry * products_ + row] = static_cast<int8_t>(value);
  }

  Line product(int row) const { return {row, products_, entries_}; }
  Line entry(int index) const { return {index * products_, 1, products_}; }

  // Whether to + sign * from is small enough.
  bool can_add(Line to, Line from, int sign) const {
    if (coefficients_.binary) return true;
    const int largest = coefficients_.largest;
    const int8_t *a = &values_[to.start], *b = &values_[from.start];
    if (to.stride == 1) return peak_of_sum(a, b, to.count, sign) <= largest;
    for (int k = 0; k < to.count; ++k)
      if (std::abs(a[k * to.stride] + sign * b[k * to.stride]) > largest) return false;
    return true;
  }

  void add(Line to, Line from, int sign) {
    int8_t *a = &values_[to.start], *b = &values_[from.start];
    for (int k = 0; k < to.count * to.stride; k += to.stride)
      a[k] = static_cast<int8_t>(coefficients_.binary ? a[k] ^ b[k] : a[k] + sign * b[k]);
  }

  Matrix matrix() const {
    Matrix result{entries_, {}};
    for (int row = 0; row < products_; ++row) {
      Form& form = result.rows.emplace_back();
      for (int index = 0; index < entries_; ++index)
        if (const int value = values_[index * products_ + row]) form.emplace_back(index, value);
    }
    return result;
  }

  Wire wire(int row) const { return network.outputs()[row]; }

  Network network;

 private:
  int entries_ = 0, products_ = 0;
  Coefficients coefficients_{};
  std::vector<int8_t> values_;  // entry by entry, as transvections read them
};

}  // namespace cn122
