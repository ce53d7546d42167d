// The methods of an instance that differ over Q, where all multiples of a vector share a direction.
//
// A vector is stored without a common divisor, so that one direction has one hash up to sign, as over Z.
// The factor that was taken out is kept beside it, as the evidence's weights refer to the whole vector.
#include <climits>
#include <numeric>

#include "lower/instance.hpp"

namespace cn122::lower {
namespace {

constexpr size_t most_triangles = 5000;  // at one direction: a long line has quadratically many

}  // namespace

void Instance::rescale(int number, int64_t times, int64_t over) {
  Scale& scale = scales_[number];
  if (times == over || !scale.times) return;
  if (times > largest_rational) {
    scale = {0, 1};
    return;
  }
  times *= scale.times;
  over *= scale.over;
  const int64_t common = std::gcd(times, over);
  times /= common;
  over /= common;
  scale = std::max(times, over) > largest_rational ? Scale{0, 1}
                                                   : Scale{static_cast<int>(times), static_cast<int>(over)};
}

Instance::Residue Instance::residue(int number, int centre, int column) const {
  Residue rest{number, centre, cell(centre, column), cell(number, column), 0};
  if (rest.own < 0) rest.own = -rest.own, rest.taken = -rest.taken;
  if (const int64_t common = rest.own == 1 ? 1 : std::gcd(rest.own, rest.taken); common > 1)
    rest.own /= common, rest.taken /= common;
  for (int word = 0; word < row_words_; ++word)
    for (uint64_t left = either_bits(number, centre, word); left && rest.content != 1; left &= left - 1) {
      const int64_t value = std::abs(undivided(rest, word * 64 + std::countr_zero(left)));
      rest.content = value == 1 ? 1 : std::gcd(rest.content, value);
    }
  return rest;
}

uint64_t Instance::hash(const Residue& rest) const {
  if (rest.content <= 1) return hashing_.add(hash_[rest.number] * rest.own, -rest.taken, hash_[rest.centre]);
  uint64_t sum = 0;
  each_column_of_either(rest.number, rest.centre, [&](int column) {
    sum = hashing_.add(sum, cell(rest, column), hashing_.of_column(column));
  });
  return sum;
}

bool Instance::same_direction(const Residue& first, const Residue& second) const {
  bool same = true, opposite = true;
  const auto compare = [&](int column) {
    const int64_t one = cell(first, column), other = cell(second, column);
    same &= one == other;
    opposite &= one == -other;
  };
  each_column_of_either(first.number, second.number, compare);
  each_column(first.centre, compare);
  charge(6);
  return same || opposite;
}

void Instance::project(int centre, int column, const std::vector<int>& moved) {
  const auto replace = [&](int number) {
    leave(number);
    const Residue rest = residue(number, centre, column);
    hash_[number] = hash(rest);
    each_column_of_either(number, centre, [&](int each) { set_cell(number, each, cell(rest, each)); });
    rescale(number, rest.content, rest.own);
  };
  for (int number : moved)
    if (number != centre) replace(number);
  replace(centre);
  charge(6 * moved.size());
}

// Two directions are on a line with `number` if they become one when it goes to zero.
void Instance::list_lines(int number, int column, std::vector<Triangle>& triangles) const {
  struct Seen {
    uint64_t key;
    Residue rest;
  };
  static thread_local std::vector<Seen> storage;
  auto& seen = storage;
  seen.clear();
  const size_t most = triangles.size() + most_triangles;
  const auto note = [&](const Residue& first, const Residue& second) {
    if (!same_direction(first, second)) return;
    triangles.push_back({{static_cast<int16_t>(first.number), 1}, {static_cast<int16_t>(second.number), 1}});
    overflowed_ |= triangles.size() > most;
  };
  each_vector(column, [&](int other) {
    if (other == number) return;
    const Residue rest = residue(other, number, column);
    const uint64_t key = hash(rest);
    seen.push_back({hashing_.unsigned_key(key), rest});
    if (!may_hold(key)) return;
    for (int16_t at = head_[bucket(key)]; at >= 0; at = next_[at])
      if ((hash_[at] == key || hash_[at] == -key) && !cell(at, column)) note(rest, {at, number, 1, 0, 1});
  });
  std::sort(seen.begin(), seen.end(), [](const Seen& one, const Seen& other) {
    return std::pair(one.key, one.rest.number) < std::pair(other.key, other.rest.number);
  });
  for (size_t first = 0; first < seen.size() && !overflowed_; ++first)
    for (size_t second = first + 1; second < seen.size() && seen[second].key == seen[first].key; ++second)
      note(seen[first].rest, seen[second].rest);
  charge(4 + 4 * seen.size());
}

// Any two columns in which the plane shows give the relation, as a cross product.
Relation Instance::relation_on_line(int number, int first, int second) const {
  int pivot = -1;
  each_column(number, [&](int column) { pivot = column; });
  const auto minor_at = [&](int one, int other, int column) {
    return int64_t{cell(one, pivot)} * cell(other, column) - int64_t{cell(one, column)} * cell(other, pivot);
  };
  charge(3);
  for (int word = 0;; ++word)
    for (uint64_t left = either_bits(number, first, word); left; left &= left - 1)
      if (const int column = word * 64 + std::countr_zero(left); minor_at(number, first, column))
        return {minor_at(second, first, column), minor_at(second, number, column),
                minor_at(number, first, column)};
}

bool Instance::true_weights(const std::vector<int>& numbers, std::vector<int>& weights) const {
  if (numbers.size() == 1) return true;
  int64_t common = 1;
  for (int number : numbers) {
    common = std::lcm(common, int64_t{scales_[number].over});
    if (!scales_[number].times || common > largest_rational) return false;
  }
  for (size_t place = 0; place < numbers.size(); ++place) {
    const Scale scale = scales_[numbers[place]];
    const int64_t factor = common / scale.over * scale.times;
    if (factor > INT_MAX / std::abs(weights[place])) return false;
    weights[place] *= static_cast<int>(factor);
  }
  return true;
}

}  // namespace cn122::lower
