#include "lower/board.hpp"

#include <climits>
#include <utility>

namespace cn122::lower {

Board::Board(const Instance& instance) : hashing_{instance.hashing().binary} {
  std::vector<int> numbers, columns;
  for (int number = 0; number < instance.size(); ++number)
    if (instance.stands(number)) numbers.push_back(number);
  for (int column = 0; column < instance.inputs(); ++column)
    if (const Signed at = instance.resolve(column); at.sign && instance.coordinate(at.number, column))
      columns.push_back(column);
  width_ = dimension_ = static_cast<int>(columns.size());
  hash_.resize(numbers.size() + 1);
  column_of_.assign(hash_.size(), -1);
  cells_.resize(hash_.size() * width_);
  words_ = (size() + 63) / 64;
  column_bits_.resize(width_ * words_);
  column_count_.resize(width_);
  for (int column = 0; column < width_; ++column) {
    const uint64_t unit = hashing_.of_column(column);
    for (int piece = 1; piece < size(); ++piece) {
      const int value = instance.coordinate(numbers[piece - 1], columns[column]);
      if (!value) continue;
      set_cell(piece, column, value);
      hash_[piece] = hashing_.add(hash_[piece], value, unit);
      if (numbers[piece - 1] == instance.resolve(columns[column]).number) {
        column_of_[piece] = static_cast<int16_t>(column);
        overflowed_ |= std::abs(value) != 1;
      }
    }
  }
  index();
}

void Board::set_cell(int piece, int column, int value) {
  if (binary()) value &= 1;
  overflowed_ |= std::abs(value) > largest_coordinate;
  const bool held = std::exchange(cells_[piece * width_ + column], static_cast<int8_t>(value)) != 0;
  column_count_[column] = static_cast<int16_t>(column_count_[column] + (value != 0) - held);
  column_bits_[column * words_ + (piece >> 6)] ^= uint64_t{held != (value != 0)} << (piece & 63);
}

size_t Board::slot_of(uint64_t hash) const {
  const uint64_t key = hashing_.unsigned_key(hash);
  size_t slot = key << 1 >> shift_;
  while (slots_[slot] && hashing_.unsigned_key(hash_[slots_[slot]]) != key)
    slot = (slot + 1) & (slots_.size() - 1);
  return slot;
}

void Board::index() {
  const size_t slots = std::bit_ceil(2 * hash_.size() + 2);
  shift_ = 64 - std::countr_zero(slots);
  slots_.assign(slots, 0);
  sieve_.assign(slots / 4, 0);
  next_twin_.resize(hash_.size());
  for (int piece = 1; piece < size(); ++piece) {
    if (is_zero(piece)) continue;
    int16_t& head = slots_[slot_of(hash_[piece])];
    next_twin_[piece] = head;
    head = static_cast<int16_t>(piece);
    for (const size_t bit : {sieve_place(hash_[piece]), sieve_place(-hash_[piece])})
      sieve_[bit >> 6] |= uint64_t{1} << (bit & 63);
  }
}

Tie Board::tie(Corner first, Corner second, Corner third) const {
  if (first > second) std::swap(first, second);
  if (second > third) std::swap(second, third);
  if (first > second) std::swap(first, second);
  const Corner flip = (first ? first : second) & 1;
  return Tie(first ? first ^ flip : 0) << 32 | Tie(second ^ flip) << 16 | Tie(third ^ flip);
}

Tie Board::image(Tie old) const {
  auto corners = corners_of(old);
  if (!is_zero(corners[1] >> 1) && !is_zero(corners[2] >> 1) && !(corners[0] && is_zero(corners[0] >> 1)))
    return old;
  for (Corner& corner : corners)
    if (is_zero(corner >> 1)) corner = 0;
  const Tie result = tie(corners[0], corners[1], corners[2]);
  return corners_of(result)[1] >> 1 == corners_of(result)[2] >> 1 ? 0 : result;
}

// One of the other two corners is non-zero in any given column of this one.
template <bool binary>
void Board::list_triangles(int column, int piece, std::vector<Tie>& ties, const uint8_t* done) const {
  const uint64_t own = hash_[piece];
  each_piece(column, [&](int other) {
    for (int negative = 0; negative <= !binary; ++negative) {
      const uint64_t rest = binary ? own ^ hash_[other] : negative ? own - hash_[other] : own + hash_[other];
      if (const size_t bit = sieve_place(rest); !(sieve_[bit >> 6] >> (bit & 63) & 1)) continue;
      if (!rest || (done && done[other])) continue;
      for (int third = slots_[slot_of(rest)]; third; third = next_twin_[third])
        if ((third >= other || !row(third)[column]) && (!done || !done[third]))
          ties.push_back(tie(2 * piece, 2 * other + negative, 2 * third + (!binary && hash_[third] == rest)));
    }
  });
}

int Board::list_ties(int piece, std::vector<Tie>& ties, const uint8_t* done) const {
  int rarest = INT_MAX;
  const int8_t* cells = row(piece);
  for (int column = 0; column < width_; ++column)
    rarest = std::min(rarest, cells[column] ? column_count_[column] << 16 | column : INT_MAX);
  const int column = rarest & 0xffff;
  binary() ? list_triangles<true>(column, piece, ties, done)
           : list_triangles<false>(column, piece, ties, done);
  if (done) return column_count_[column];
  for (int twin = slots_[slot_of(hash_[piece])]; twin; twin = next_twin_[twin])
    if (twin != piece)
      ties.push_back(tie(0, 2 * piece, 2 * twin + (!binary() && hash_[twin] == hash_[piece])));
  return column_count_[column];
}

void Board::list_twins(std::vector<Tie>& ties) const {
  for (int piece = 1; piece < size(); ++piece)
    for (int twin = is_zero(piece) ? 0 : next_twin_[piece]; twin; twin = next_twin_[twin])
      ties.push_back(tie(0, 2 * piece, 2 * twin + (!binary() && hash_[twin] == hash_[piece])));
}

bool Board::is_linear(const std::vector<int>& support, const std::vector<int>& values) const {
  std::vector<std::pair<int, int>> slopes;
  for (int piece : support)
    if (const int column = column_of_[piece]; column >= 0)
      slopes.emplace_back(column, values[piece] * row(piece)[column]);
  if (slopes.empty()) return false;
  for (int piece = 1; piece < size(); ++piece) {
    int gap = values[piece];
    for (const auto& [column, slope] : slopes) gap -= slope * row(piece)[column];
    if (binary() ? gap & 1 : gap) return false;
  }
  return true;
}

void Board::assign_quotient(const Board& old, int piece, std::vector<int>& moved) {
  *this = old;
  const int8_t* taken = old.row(piece);
  int pivot = -1;
  for (int column = 0; column < width_; ++column)
    if (std::abs(taken[column]) == 1 && (pivot < 0 || column_count_[column] < column_count_[pivot]))
      pivot = column;
  moved.clear();
  if (pivot < 0) {
    overflowed_ = true;
    return;
  }
  each_piece(pivot, [&](int other) { moved.push_back(other); });
  const auto factor = [&](int other) { return old.row(other)[pivot] * taken[pivot]; };
  for (int column = 0; column < width_; ++column)
    if (taken[column])
      for (int other : moved) set_cell(other, column, row(other)[column] - factor(other) * taken[column]);
  for (int other : moved) {
    hash_[other] = hashing_.add(hash_[other], -factor(other), old.hash_[piece]);
    column_of_[other] = -1;
  }
  --dimension_;
  index();
}

}  // namespace cn122::lower
