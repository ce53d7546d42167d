#include "lower/instance.hpp"

#include <algorithm>
#include <climits>
#include <numeric>
#include <span>
#include <utility>

namespace cn122::lower {
namespace {

constexpr int widest_dense_row = 128;  // up to here vector instructions beat a walk over the non-zeros

}  // namespace

Instance::Instance(const Matrix& matrix, Hashing hashing, Model model, int spare, uint64_t& ticks)
    : hashing_(hashing), model_(model), width_(matrix.inputs), dimension_(matrix.inputs), ticks_(&ticks) {
  const int capacity = width_ + static_cast<int>(matrix.rows.size()) + spare;
  const int bucket_bits = std::bit_width(static_cast<unsigned>(capacity)) + 3;
  row_words_ = (width_ + 63) / 64;
  column_words_ = (capacity + 63) / 64;
  shift_ = 64 - bucket_bits;
  if (model.rational) {
    wide_cells_.resize(static_cast<size_t>(capacity) * width_);
    scales_.resize(capacity);
    prints_.resize(capacity);
  } else {
    cells_.resize(static_cast<size_t>(capacity) * width_);
    scale_ = static_cast<int>(model.unit);
  }
  column_count_.resize(width_);
  head_.assign(size_t{1} << bucket_bits, -1);
  sieve_.resize((head_.size() << sieve_bits) / 64);
  next_.resize(capacity);
  row_bits_.resize(capacity * row_words_);
  column_bits_.resize(width_ * column_words_);
  hash_.resize(capacity);
  alias_.resize(capacity);
  const auto append = [&](const Form& form) {
    int64_t content = !model.rational;
    for (auto [column, value] : form) content = std::gcd(content, value);
    for (auto [column, value] : form) {
      set_cell(size_, column, value / content);
      hash_[size_] = hashing_.add(hash_[size_], value / content, hashing_.of_column(column));
    }
    if (model.rational) {
      rescale(size_, content, 1);
      imprint(size_, print({size_, size_, 1, 0, 1}));
    }
    enter(size_++);
  };
  for (int input = 0; input < width_; ++input) append({{input, model.unit}});
  for (const Form& row : matrix.rows) append(row);
}

void Instance::assign(const Instance& other) {
  *this = other;
  charge(12 + (cells_.size() + 2 * wide_cells_.size() + head_.size()) / 80);
}

void Instance::set_cell(int number, int column, int64_t value) {
  if (hashing_.binary) value &= 1;
  if (std::abs(value) > (model_.rational ? largest_rational : largest_coordinate))
    overflowed_ = true, value = 1;
  largest_ = std::max(largest_, static_cast<int>(std::abs(value)));
  const int place = number * width_ + column;
  const bool held = (model_.rational ? std::exchange(wide_cells_[place], static_cast<int>(value))
                                     : std::exchange(cells_[place], static_cast<int16_t>(value))) != 0;
  const uint64_t flips = held != (value != 0);
  column_count_[column] = static_cast<int16_t>(column_count_[column] + (value != 0) - held);
  row_bits_[number * row_words_ + (column >> 6)] ^= flips << (column & 63);
  column_bits_[column * column_words_ + (number >> 6)] ^= flips << (number & 63);
}

// 1 or -1 where the sum is that multiple of the vector, else 0.
int Instance::sign_against(Sum sum, int number) const {
  charge(3);
  if (!model_.rational && width_ <= widest_dense_row) {
    const int16_t *left = &cells_[sum.left * width_], *right = &cells_[sum.right * width_];
    const int16_t* own = &cells_[number * width_];
    const int16_t sign = static_cast<int16_t>(sum.sign), mask = hashing_.binary ? 1 : -1;
    int16_t unlike = 0, unlike_negated = 0;
    for (int column = 0; column < width_; ++column) {
      const auto value = static_cast<int16_t>((left[column] + sign * right[column]) & mask);
      unlike |= static_cast<int16_t>(value ^ own[column]);
      unlike_negated |= static_cast<int16_t>(value ^ -own[column]);
    }
    return !unlike ? 1 : !unlike_negated ? -1 : 0;
  }
  bool same = true, opposite = true;
  for (int word = 0; word < row_words_; ++word) {
    const uint64_t used = row_bits_[sum.left * row_words_ + word] | row_bits_[sum.right * row_words_ + word] |
                          row_bits_[number * row_words_ + word];
    each_bit(&used, 1, [&](int bit) {
      const int value = cell(sum, word * 64 + bit), other = cell(number, word * 64 + bit);
      same &= value == other;
      opposite &= value == -other;
    });
  }
  return same ? 1 : opposite ? -1 : 0;
}

Signed Instance::find(Sum sum) const {
  const uint64_t key = hash(sum);
  for (int16_t at = head_[bucket(key)]; at >= 0; at = next_[at])
    if (hash_[at] == key || hash_[at] == -key)
      if (const int sign = sign_against(sum, at)) return {at, static_cast<int16_t>(sign)};
  return {};
}

bool Instance::same_direction(Sum first, Sum second) const {
  bool same = true, opposite = true;
  for (int column = 0; column < width_; ++column) {
    same &= cell(first, column) == cell(second, column);
    opposite &= cell(first, column) == -cell(second, column);
  }
  charge(width_);
  return same || opposite;
}

// Files a vector under its hash, or merges it with zero or with the direction that it equals.
void Instance::enter(int number) {
  const uint64_t* bits = &row_bits_[number * row_words_];
  const bool zero = std::all_of(bits, bits + row_words_, [](uint64_t word) { return !word; });
  const Signed twin = zero ? Signed{} : find({number, 0, number});
  if (zero || (twin.sign && twin.number < number)) return retire(number, twin);
  if (twin.sign) {
    leave(twin.number);
    retire(twin.number, {static_cast<int16_t>(number), twin.sign});
  }
  int16_t& head = head_[bucket(hash_[number])];
  next_[number] = head;
  head = static_cast<int16_t>(number);
  alias_[number] = {head, 1};
  for (const uint64_t hash : {hash_[number], hashing_.binary ? hash_[number] : -hash_[number]})
    sieve_[sieve_place(hash) >> 6] |= uint64_t{1} << (sieve_place(hash) & 63);
  ++directions_;
}

void Instance::retire(int number, Signed twin) {
  alias_[number] = twin;
  each_column(number, [&](int column) { set_cell(number, column, 0); });
}

void Instance::leave(int number) {
  int16_t* link = &head_[bucket(hash_[number])];
  while (*link != number) link = &next_[*link];
  *link = next_[number];
  --directions_;
}

void Instance::add(Sum sum) {
  for (int column = 0; column < width_; ++column) set_cell(size_, column, cell(sum, column));
  hash_[size_] = hash(sum);
  charge(width_);
  enter(size_++);
}

void Instance::scale_all(int factor) {
  overflowed_ |= int64_t{scale_} * factor > largest_coordinate;
  if (overflowed_) return;
  scale_ *= factor;
  std::fill(head_.begin(), head_.end(), -1);
  directions_ = 0;
  for (int number = 0; number < size_; ++number) {
    if (!stands(number)) continue;
    each_column(number,
                [&](int column) { set_cell(number, column, int64_t{cell(number, column)} * factor); });
    hash_[number] *= factor;
    enter(number);
  }
  charge(10 * size_);
}

// Clears `column` in the vectors `moved` by multiples of vector `number`. False if none has moved.
bool Instance::subtract(int number, int column, const std::vector<int>& moved) {
  static thread_local std::vector<std::pair<int, int>> line_storage;
  auto& line = line_storage;
  line.clear();
  int content = 0;
  each_column(number, [&](int each) {
    line.emplace_back(each, cell(number, each));
    if (content != 1) content = std::gcd(content, cell(number, each));
  });
  uint64_t line_hash = hash_[number];
  int pivot = cell(number, column);
  if (content > 1) {
    line_hash = 0;
    pivot /= content;
    for (auto& [each, value] : line) line_hash += hashing_.of_column(each) * (value /= content);
  }
  const bool unit = std::abs(pivot) == 1;
  if (!unit &&
      std::any_of(moved.begin(), moved.end(), [&](int other) { return cell(other, column) % pivot; }))
    scale_all(std::abs(pivot));
  if (overflowed_) return false;
  static thread_local std::vector<int> factor_storage;
  auto& factors = factor_storage;
  factors.clear();
  for (int other : moved) {
    leave(other);
    factors.push_back(unit ? cell(other, column) * pivot : cell(other, column) / pivot);
    hash_[other] = hashing_.add(hash_[other], -factors.back(), line_hash);
  }
  for (auto [each, value] : line) subtract_in_column(each, value, moved, factors);
  return true;
}

// As `set_cell` for each vector, with what they share kept out of the loop.
void Instance::subtract_in_column(int column, int value, const std::vector<int>& moved,
                                  const std::vector<int>& factors) {
  const int width = width_, words = row_words_, mask = hashing_.binary ? 1 : -1;
  int16_t* cells = cells_.data() + column;
  uint64_t *row_bits = row_bits_.data() + (column >> 6), *column_bits = &column_bits_[column * column_words_];
  int count = column_count_[column], largest = 0;
  for (size_t place = 0; place < moved.size(); ++place) {
    const int number = moved[place], old = cells[number * width];
    const int wanted = (old - factors[place] * value) & mask;
    const int fitting = std::clamp(wanted, -largest_coordinate, +largest_coordinate);
    largest = std::max(largest, std::abs(wanted));
    cells[number * width] = static_cast<int16_t>(fitting);
    const uint64_t flips = !old != !fitting;
    count += !old - !fitting;
    row_bits[number * words] ^= flips << (column & 63);
    column_bits[number >> 6] ^= flips << (number & 63);
  }
  column_count_[column] = static_cast<int16_t>(count);
  overflowed_ |= largest > largest_coordinate;
  largest_ = std::max(largest_, largest);
}

void Instance::send_to_zero(int number, std::vector<int>* changed) {
  if (overflowed_) return;
  static thread_local std::vector<int> moved_storage;
  auto& moved = moved_storage;
  moved.clear();
  // The least coordinate is the pivot, and among those the one in the rarest column.
  int64_t best = INT64_MAX;
  size_t terms = 0;
  each_column(number, [&](int column) {
    best =
        std::min(best, int64_t{std::abs(cell(number, column))} << 32 | column_count_[column] << 16 | column);
    ++terms;
  });
  const int column = static_cast<int>(best & 0xffff);
  each_vector(column, [&](int other) { moved.push_back(other); });
  if (model_.rational)
    project(number, column, moved);
  else if (!subtract(number, column, moved))
    return;
  for (int other : moved) enter(other);
  if (changed) *changed = moved;
  --dimension_;
  charge(12 + moved.size() * (6 + terms));
}

// Of the vectors in `column`, those that may differ from `number` by a direction, without a branch
// to mispredict. A hit is twice the vector's number, plus 1 if it is to be negated.
template <bool binary>
int Instance::sift(int number, int column, int* hits) const {
  int count = 0;
  const uint64_t own = hash_[number];
  each_vector(column, [&](int other) {
    hits[count] = 2 * other;
    count += may_hold(binary ? own ^ hash_[other] : own - hash_[other]);
    if constexpr (!binary) {
      hits[count] = 2 * other + 1;
      count += may_hold(own + hash_[other]);
    }
  });
  return count;
}

void Instance::list_triangles(int number, std::vector<Triangle>& triangles) const {
  // One of the other two corners is non-zero in any given column of this one.
  int rarest = INT_MAX;
  each_column(number, [&](int column) { rarest = std::min(rarest, column_count_[column] << 16 | column); });
  const int column = rarest & 0xffff;
  if (model_.rational) return list_lines(number, column, triangles);
  static thread_local std::vector<int> storage(2 * most_vectors + 256);
  int* hits = storage.data();
  const int count = hashing_.binary ? sift<true>(number, column, hits) : sift<false>(number, column, hits);
  charge(4 + column_count_[column] / 2 + 2 * count);
  for (const int hit : std::span(hits, count)) {
    const int first = hit >> 1, sign = hit & 1 ? -1 : 1;
    const Signed second = find({number, -sign, first});
    if (second.sign && !(second.number < first && cell(second.number, column)))
      triangles.push_back({{static_cast<int16_t>(first), static_cast<int16_t>(sign)}, second});
  }
}

int Instance::count_triangles(const std::vector<int>& numbers) const {
  static thread_local std::vector<Triangle> triangles;
  int count = 0;
  for (int number : numbers) {
    triangles.clear();
    if (stands(number)) list_triangles(number, triangles);
    for (const Triangle triangle : triangles) count += is_first_corner(number, triangle, numbers);
  }
  return count;
}

bool Instance::is_linear(const std::vector<int>& numbers, const std::vector<int>& values) const {
  // The inputs whose columns are left form a basis, so their values fix the only function to try.
  static thread_local std::vector<std::pair<int, int>> slopes;
  slopes.clear();
  for (size_t place = 0; place < numbers.size(); ++place) {
    int terms = 0, last = 0;
    each_column(numbers[place], [&](int column) { ++terms, last = column; });
    const int value = cell(numbers[place], last);
    if (terms == 1 && std::abs(value) == scale_) slopes.emplace_back(last, value / scale_ * values[place]);
  }
  bool agrees = true;
  const auto compare = [&](int number) {
    if (!agrees) return;
    const auto place = std::find(numbers.begin(), numbers.end(), number);
    int64_t gap = place == numbers.end() ? 0 : int64_t{scale_} * values[place - numbers.begin()];
    for (auto [column, slope] : slopes) gap -= int64_t{slope} * cell(number, column);
    agrees = !(hashing_.binary ? gap & 1 : gap);
    charge(2 + slopes.size());
  };
  for (int number : numbers) compare(number);
  for (auto [column, slope] : slopes) each_vector(column, compare);
  return agrees;
}

}  // namespace cn122::lower
