// The triangles and blocked sets among the rows of a map, for the rules that only a free basis has.
#pragma once

#include <optional>

#include "lower/step.hpp"

namespace cn122::lower {

class Directions {
 public:
  using Triangles = std::vector<std::array<int, 3>>;

  // The rows must have distinct directions, and each input must be one of them. Numbers are those of rows.
  Directions(const Matrix& matrix, Hashing hashing, Model model)
      : instance_(matrix, hashing, model, 0, ticks_), row_of_(instance_.size()) {
    finder_.look_at(instance_);
    for (int row = 0; row < std::ssize(matrix.rows); ++row) row_of_[number_of(row)] = row;
    if (instance_.overflowed()) return;
    const TriangleTable table(instance_);
    if (table.crowded()) return;
    triangles_.emplace();
    for (int id = 0; id < table.size(); ++id) {
      const auto [first, second, third] = table.corners(id);
      triangles_->push_back({row_of_[first.number], row_of_[second.number], row_of_[third.number]});
    }
  }
  Directions(const Directions&) = delete;

  // None where they are too many, or the numbers too large.
  const std::optional<Triangles>& triangles() const { return triangles_; }

  // The largest subset of these rows into which no triangle leads.
  std::vector<int> blocked_within(std::vector<int> rows) {
    std::erase_if(rows, [&](int row) { return row < 0 || row >= instance_.size() - instance_.inputs(); });
    for (int& each : rows) each = number_of(each);
    finder_.shrink_to_blocked(rows);
    for (int& each : rows) each = row_of_[each];
    return rows;
  }

 private:
  int number_of(int row) const { return instance_.resolve(instance_.inputs() + row).number; }

  uint64_t ticks_ = 0;
  Instance instance_;
  StepFinder finder_;
  std::vector<int> row_of_;
  std::optional<Triangles> triangles_;
};

}  // namespace cn122::lower
