// The exact coefficients of one factor map in motion: bytes, or over Q residues.
#pragma once

#include "common/matrix.hpp"
#include "tensor/coefficients.hpp"
#include "tensor/scalars.hpp"

namespace cn122 {

// `count` coefficients, `stride` apart: a product's form, or one entry across all products.
struct Line {
  int start, stride, count;
};

template <class Scalar>
class Factor {
  static constexpr bool scales = std::is_same_v<Scalar, Residue>;
  using Value = std::conditional_t<scales, Residue, int8_t>;

 public:
  Factor() = default;
  Factor(const Matrix& matrix, Coefficients coefficients)
      : entries_(matrix.inputs),
        products_(std::ssize(matrix.rows)),
        coefficients_(coefficients),
        values_(entries_ * products_) {
    for (int row = 0; row < products_; ++row)
      for (auto [entry, value] : matrix.rows[row]) values_[entry * products_ + row] = value_of(value);
  }

  Line product(int row) const { return {row, products_, entries_}; }
  Line entry(int index) const { return {index * products_, 1, products_}; }
  Value at(int row, int index) const { return values_[index * products_ + row]; }

  // Whether to + by * from is small enough.
  bool can_add(Line to, Line from, Scalar by) const {
    if (coefficients_.binary) return true;
    const int largest = coefficients_.largest;
    const Value *a = &values_[to.start], *b = &values_[from.start];
    if constexpr (!scales)
      if (to.stride == 1) return peak_of_sum(a, b, to.count, by) <= largest;
    for (int k = 0; k < to.count * to.stride; k += to.stride)
      if (b[k] && !fits(sum(a[k], b[k], by), largest)) return false;
    return true;
  }

  // How many more coefficients of `to` would then not be zero.
  int growth(Line to, Line from, Scalar by) const {
    const Value *a = &values_[to.start], *b = &values_[from.start];
    int more = 0;
    for (int k = 0; k < to.count * to.stride; k += to.stride)
      if (b[k]) more += !!sum(a[k], b[k], by) - !!a[k];
    return more;
  }

  void add(Line to, Line from, Scalar by) {
    Value *a = &values_[to.start], *b = &values_[from.start];
    for (int k = 0; k < to.count * to.stride; k += to.stride) a[k] = sum(a[k], b[k], by);
  }

  Matrix matrix() const {
    Matrix result{entries_, {}};
    for (int row = 0; row < products_; ++row) {
      Form& form = result.rows.emplace_back();
      for (int index = 0; index < entries_; ++index)
        if (const Value value = at(row, index)) form.emplace_back(index, number_of(value));
    }
    return result;
  }

 private:
  static Value value_of(int64_t number) {
    if constexpr (scales)
      return Residue::of(number);
    else
      return static_cast<int8_t>(number);
  }
  static int64_t number_of(int8_t value) { return value; }
  static int64_t number_of(Residue value) { return static_cast<int64_t>(value.value); }
  static bool fits(int8_t value, int largest) { return std::abs(value) <= largest; }
  static bool fits(Residue value, int largest) { return is_small(value, largest); }

  int8_t sum(int8_t a, int8_t b, int sign) const {
    return static_cast<int8_t>(coefficients_.binary ? a ^ b : a + sign * b);
  }
  Residue sum(Residue a, Residue b, Residue by) const { return dot(a, Residue{1}, b, by); }

  int entries_ = 0, products_ = 0;
  Coefficients coefficients_{};
  std::vector<Value> values_;  // entry by entry, as transvections read them
};

}  // namespace cn122
