#include "lower/triangle_table.hpp"

#include <algorithm>

namespace cn122::lower {

TriangleTable::TriangleTable(const Instance& instance) {
  std::vector<Triangle> triangles;
  begin_.reserve(instance.size() + 1);
  begin_.push_back(0);
  for (int16_t number = 0; number < instance.size() && !crowded(); ++number) {
    triangles.clear();
    if (instance.stands(number)) instance.list_triangles(number, triangles);
    crowded_ = instance.overflowed();
    if (crowded_) break;
    for (const Triangle triangle : triangles) {
      const auto [low, high] = std::minmax(triangle.first.number, triangle.second.number);
      entries_.push_back({triangle, low < number ? id_of(low, high, number) : size()});
      if (low >= number) corners_.push_back({Signed{number, -1}, triangle.first, triangle.second});
    }
    begin_.push_back(static_cast<int>(entries_.size()));
    crowded_ = entries_.size() > most_entries;
  }
  instance.charge(30 + 2 * entries_.size());
}

int TriangleTable::id_of(int first, int second, int third) const {
  const auto entries = at(first);
  return std::find_if(entries.begin(), entries.end(),
                      [&](const Entry& entry) {
                        const int one = entry.triangle.first.number, other = entry.triangle.second.number;
                        return (one == second && other == third) || (one == third && other == second);
                      })
      ->id;
}

int TriangleTable::id_over(int first, int second, const Instance& quotient, int image) const {
  quotient.charge(at(first).size() / 4);
  for (const auto& [triangle, id] : at(first)) {
    const int one = triangle.first.number, other = triangle.second.number;
    if (one != second && other != second) continue;
    if (const Signed third = quotient.resolve(one + other - second); third.sign && third.number == image)
      return id;
  }
  return -1;
}

int TriangleTable::count_at(const std::vector<int>& numbers) const {
  int count = 0;
  for (int number : numbers)
    for (const Entry& entry : at(number)) count += is_first_corner(number, entry.triangle, numbers);
  return count;
}

Origins::Origins(const Instance& before, const TriangleTable& old_table, const Instance& after,
                 const TriangleTable& new_table)
    : begin_{0}, pairs_(new_table.size()), lone_corners_(new_table.size()) {
  // The old directions that fell on each new one, as a list that starts at the new one's number.
  std::vector<int> next(before.size(), -1), sign(before.size());
  for (int number = 0; number < before.size(); ++number) {
    if (!before.stands(number)) continue;
    const Signed image = after.resolve(number);
    sign[number] = image.sign;
    if (image.sign && image.number != number) next[number] = std::exchange(next[image.number], number);
  }
  for (int id = 0; id < new_table.size(); ++id) {
    for (int corner = 0; corner < 3; ++corner) {
      const Signed one = new_table.corners(id)[(corner + 1) % 3],
                   other = new_table.corners(id)[(corner + 2) % 3];
      // A checker lets some merged corners pass as not lone, but the one in Lean can't follow that.
      if (next[new_table.corners(id)[corner].number] >= 0)
        lone_corners_[id] |= static_cast<uint8_t>(1 << corner);
      for (int left = one.number; left >= 0; left = next[left])
        for (int right = other.number; right >= 0; right = next[right]) {
          int old = -1;
          if (before.model().rational)
            old = old_table.id_over(left, right, after, new_table.corners(id)[corner].number);
          else if (const Signed third =
                       before.find({left, one.sign * sign[left] * other.sign * sign[right], right});
                   third.sign)
            old = corner ? 0 : old_table.id_of(left, right, third.number);
          if (old < 0)
            lone_corners_[id] |= static_cast<uint8_t>(1 << corner);
          else if (corner == 0)
            preimages_.push_back(old);
          ++pairs_[id];
        }
    }
    before.charge(pairs_[id]);
    begin_.push_back(static_cast<int>(preimages_.size()));
  }
  before.charge(30 + before.size() / 2);
}

}  // namespace cn122::lower
