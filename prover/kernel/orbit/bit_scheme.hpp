// A scheme mod 2 with sides up to 4, as trace(ABC): factor k is a sides[k] x sides[k + 1] matrix.
#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <vector>

namespace cn122::orbit {

constexpr int longest_side = 4;

// Entry (i, j) is bit 4 i + j, whatever the sides. A vector has its entry i in bit i.
using Bits = uint16_t;
using Product = std::array<Bits, 3>;

struct BitScheme {
  std::array<int, 3> sides;
  std::vector<Product> products;
};

constexpr int after(int k) { return k == 2 ? 0 : k + 1; }

constexpr int row_of(Bits matrix, int i) { return matrix >> 4 * i & 15; }

// A bit at the start of row i, for each entry i of the vector.
constexpr unsigned spread(int vector) {
  return (vector & 1) | (vector & 2) << 3 | (vector & 4) << 6 | (vector & 8) << 9;
}

constexpr Bits outer(int column, int row) { return static_cast<Bits>(spread(column) * row); }

constexpr Bits times(Bits left, Bits right) {
  unsigned result = 0;
  for (int k = 0; k < longest_side; ++k) result ^= (left >> k & 0x1111u) * row_of(right, k);
  return static_cast<Bits>(result);
}

constexpr Bits transposed(Bits matrix) {
  unsigned result = 0;
  for (int i = 0; i < longest_side; ++i) result |= spread(row_of(matrix, i)) << i;
  return static_cast<Bits>(result);
}

// The product of each row vector with the matrix.
constexpr std::array<uint8_t, 16> images(Bits matrix) {
  std::array<uint8_t, 16> result{};
  for (unsigned y = 1; y < 16; ++y)
    result[y] = static_cast<uint8_t>(result[y & (y - 1)] ^ row_of(matrix, std::countr_zero(y)));
  return result;
}

// Zero for a singular matrix.
constexpr Bits inverse(Bits matrix, int side) {
  const auto image = images(matrix);
  unsigned result = 0;
  for (int y = 1; y < 1 << side; ++y) {
    if (!image[y]) return 0;
    if (std::has_single_bit(image[y])) result |= y << 4 * std::countr_zero(image[y]);
  }
  return static_cast<Bits>(result);
}

// A matrix P among P, Q and R. It multiplies the factor on its right by `dual` = P^-T from the left, and the
// one on its left by `columns` = P^T from the right.
struct Basis {
  Bits rows, columns, dual;

  Basis(Bits matrix, int side) : rows(matrix), columns(transposed(matrix)), dual(inverse(columns, side)) {}
};

inline Bits moved(Bits form, const Basis& left, const Basis& right) {
  return times(times(left.dual, form), right.columns);
}

inline BitScheme moved(BitScheme scheme, const std::array<Basis, 3>& bases) {
  for (Product& product : scheme.products)
    for (int k = 0; k < 3; ++k) product[k] = moved(product[k], bases[k], bases[after(k)]);
  return scheme;
}

}  // namespace cn122::orbit
