// A linear map as it arrives from Python.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace cn122 {

using Form = std::vector<std::pair<int, int64_t>>;  // (input, coefficient), inputs ascending

struct Matrix {
  int inputs = 0;
  std::vector<Form> rows;

  Matrix transposed() const {
    Matrix result{static_cast<int>(rows.size()), std::vector<Form>(inputs)};
    for (int row = 0; row < result.inputs; ++row)
      for (auto [input, coefficient] : rows[row]) result.rows[input].emplace_back(row, coefficient);
    return result;
  }
};

}  // namespace cn122
