// The methods of an instance that differ over Q, where all multiples of a vector share a direction.
//
// A vector is stored without a common divisor. The factor that was taken out is kept beside it, as the
// evidence's weights refer to the whole vector. Its hash is the ratio of two linear hashes modulo 2^32, so
// a multiple is recognised without a look at its coordinates.
#include <climits>
#include <numeric>

#include "lower/instance.hpp"

namespace cn122::lower {
namespace {

constexpr size_t most_triangles = 5000;  // at one direction: a long line has quadratically many

// Newton's iteration doubles the five bits that are right at first.
uint32_t inverse_of_odd(uint32_t odd) {
  uint32_t inverse = (3 * odd) ^ 2;
  for (int round = 0; round < 3; ++round) inverse *= 2 - odd * inverse;
  return inverse;
}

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
      if (value == 1 || !rest.content)
        rest.content = value;
      else if (const int64_t over = value % rest.content)
        rest.content = std::gcd(rest.content, over);
    }
  return rest;
}

Instance::Print Instance::print(const Residue& rest) const {
  Print sum;
  each_column_of_either(rest.number, rest.centre, [&](int column) {
    const auto value = static_cast<uint64_t>(cell(rest, column));
    const uint64_t weight = Hashing{}.of_column(column);
    sum.first += value * weight;
    sum.second += value * std::rotl(weight, 32);
  });
  return sum;
}

// 0 where a power of two has left too few bits to tell.
uint64_t Instance::key_of(Print print) const {
  const uint64_t either = print.first | print.second;
  if (!static_cast<uint32_t>(either)) return 0;
  const int twos = std::countr_zero(either);
  const auto first = static_cast<uint32_t>(print.first >> twos);
  const auto second = static_cast<uint32_t>(print.second >> twos);
  const uint32_t ratio = (second & 1 ? first : second) * inverse_of_odd(second & 1 ? second : first);
  const uint64_t mixed = (uint64_t{ratio} << 1 | (second & 1)) * 0x9e3779b97f4a7c15ULL;
  return mixed >> (64 - hashing_.bits) << (64 - hashing_.bits) | 1;
}

void Instance::imprint(int number, Print print) {
  prints_[number] = print;
  hash_[number] = key_of(print);
  // Such a hash is as good as never met. Its multiples could not be found.
  overflowed_ |= !hash_[number] && terms(number);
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
  charge(10 + terms(first.number) / 2);
  return same || opposite;
}

void Instance::project(int centre, int column, const std::vector<int>& moved) {
  size_t terms = 0;
  const auto replace = [&](int number) {
    leave(number);
    const Residue rest = residue(number, centre, column);
    const auto update = [&](int each) {
      set_cell(number, each, cell(rest, each));
      ++terms;
    };
    if (rest.own == 1 && rest.content == 1)
      each_column(centre, update);
    else
      each_column_of_either(number, centre, update);
    imprint(number, rest.content == 1 ? undivided_print(rest) : print({number, number, 1, 0, 1}));
    rescale(number, rest.content, rest.own);
  };
  for (int number : moved)
    if (number != centre) replace(number);
  replace(centre);
  charge(3 * moved.size() + terms / 2);
}

// Two directions are on a line with `number` if they become one when it goes to zero.
void Instance::list_lines(int number, int column, std::vector<Triangle>& triangles) const {
  struct Seen {
    uint64_t key;
    int number, earlier;  // the place of the one before it in its slot
  };
  static thread_local std::vector<Seen> seen_storage;
  static thread_local std::vector<int> slot_storage;
  auto& seen = seen_storage;
  auto& slots = slot_storage;
  const int slot_bits = std::bit_width(static_cast<unsigned>(column_count_[column])) + 2;
  seen.clear();
  slots.assign(size_t{1} << slot_bits, -1);
  const size_t most = triangles.size() + most_triangles;
  const auto image = [&](int other) {
    return cell(other, column) ? residue(other, number, column) : Residue{other, number, 1, 0, 1};
  };
  const auto note = [&](int first, int second) {
    if (overflowed_ || !same_direction(image(first), image(second))) return;
    triangles.push_back({{static_cast<int16_t>(first), 1}, {static_cast<int16_t>(second), 1}});
    overflowed_ |= triangles.size() > most;
  };
  const int pivot = cell(number, column);
  each_vector(column, [&](int other) {
    if (other == number) return;
    uint64_t key = key_of(undivided_print({other, number, pivot, cell(other, column), 1}));
    if (!key) key = key_of(print(image(other)));
    overflowed_ |= !key;
    if (may_hold(key))
      for (int16_t at = head_[bucket(key)]; at >= 0; at = next_[at])
        if (hash_[at] == key && !cell(at, column)) note(other, at);
    int& slot = slots[key >> (64 - slot_bits)];
    for (int at = slot; at >= 0; at = seen[at].earlier)
      if (seen[at].key == key) note(seen[at].number, other);
    seen.push_back({key, other, slot});
    slot = static_cast<int>(seen.size()) - 1;
  });
  charge(6 + seen.size());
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
