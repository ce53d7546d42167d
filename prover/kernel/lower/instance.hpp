// The directions that a circuit must hold, and their quotients (docs/methods/lower-bounds.md).
//
// Vectors keep their numbers and their signs for life, as they do in the evidence. A linear hash
// only finds where to look: every hit is confirmed on the exact coordinates.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstdlib>
#include <vector>

#include "common/matrix.hpp"
#include "common/random.hpp"

namespace cn122::lower {

// sign * (vector `number`). The zero vector has sign 0.
struct Signed {
  int16_t number = 0, sign = 0;
};

// left + sign * right.
struct Sum {
  int left, sign, right;
};

// The other two corners of a triangle: the vector asked about equals first + second, except over Q.
struct Triangle {
  Signed first, second;
};

// own * (the vector asked about) = first * (one corner) + second * (the other).
struct Relation {
  int64_t own, first, second;
};

// What the cost model asks beyond the arithmetic of `Hashing`.
struct Model {
  bool rational = false;
  // The inputs are then some of the rows, and serve only as coordinates.
  bool free_basis = false;
  int64_t unit = 1;  // each input is this multiple of a unit vector

  bool branches() const { return !rational && !free_basis; }
};

// Whether no other corner of a triangle at `number` comes before it in `numbers`, which ascend.
inline bool is_first_corner(int number, Triangle triangle, const std::vector<int>& numbers) {
  const auto earlier = [&](int other) {
    return other < number && std::binary_search(numbers.begin(), numbers.end(), other);
  };
  return !earlier(triangle.first.number) && !earlier(triangle.second.number);
}

// The arithmetic of linear hashes in either ring.
struct Hashing {
  bool binary = false;
  int bits = 64;  // tests narrow this to force collisions

  uint64_t add(uint64_t left, int64_t factor, uint64_t right) const {
    return binary ? left ^ (right * (factor & 1)) : left + static_cast<uint64_t>(factor) * right;
  }
  uint64_t unsigned_key(uint64_t hash) const { return binary || hash < -hash ? hash : -hash; }
  uint64_t of_column(int column) const { return Random(column).next() >> (64 - bits) << (64 - bits); }
};

class Instance {
 public:
  static constexpr int largest_coordinate = 16000, largest_rational = 1 << 30, most_vectors = 20000;

  Instance() = default;
  // Numbers the inputs, then the rows. `spare` more vectors can be added later.
  // It and its copies count their work in `ticks`.
  Instance(const Matrix& matrix, Hashing hashing, Model model, int spare, uint64_t& ticks);

  const Hashing& hashing() const { return hashing_; }
  const Model& model() const { return model_; }
  int size() const { return size_; }
  int inputs() const { return width_; }
  int spare() const { return static_cast<int>(hash_.size()) - size_; }
  int dimension() const { return dimension_; }
  int directions() const { return directions_; }
  // No coordinate has been larger on the way here.
  int largest() const { return largest_; }
  // A coordinate grew too large, or a line too long to list: the instance means nothing any more.
  bool overflowed() const { return overflowed_; }

  // Whether `number` is the lowest of its direction, and so stands for it.
  bool stands(int number) const { return alias_[number].number == number && alias_[number].sign; }
  // Whether some vector is non-zero there: a quotient clears the column of its pivot.
  bool has_column(int column) const { return column_count_[column]; }
  bool is_input(int number) const { return number < width_; }
  Signed resolve(int number) const {
    Signed at{static_cast<int16_t>(number), 1};
    while (at.sign && !stands(at.number))
      at = {alias_[at.number].number, static_cast<int16_t>(at.sign * alias_[at.number].sign)};
    return at;
  }

  // The vectors named in what follows must stand.
  // Those that take a sum are not for Q.
  int coordinate(int number, int column) const { return cell(number, column); }
  // How many coordinates are not zero.
  int terms(int number) const {
    int count = 0;
    for (int word = 0; word < row_words_; ++word)
      count += std::popcount(row_bits_[number * row_words_ + word]);
    return count;
  }
  uint64_t hash(Sum sum) const { return hashing_.add(hash_[sum.left], sum.sign, hash_[sum.right]); }
  Signed find(Sum sum) const;
  bool is_zero(Sum sum) const { return sum.left == sum.right && (hashing_.binary || sum.sign < 0); }
  bool same_direction(Sum first, Sum second) const;
  // Appends the triangles at `number`, each once.
  void list_triangles(int number, std::vector<Triangle>& triangles) const;
  Relation relation(int number, Triangle triangle) const {
    if (model_.rational) return relation_on_line(number, triangle.first.number, triangle.second.number);
    return {1, triangle.first.sign, triangle.second.sign};
  }
  // Over Q, turns weights of the stored vectors into those of the evidence's. False if they are too large.
  bool true_weights(const std::vector<int>& numbers, std::vector<int>& weights) const;
  // How many triangles have a corner that stands among `numbers`, which ascend.
  int count_triangles(const std::vector<int>& numbers) const;
  // Whether a linear function takes these values here, and zero on every other direction.
  bool is_linear(const std::vector<int>& numbers, const std::vector<int>& values) const;

  void add(Sum sum);
  // `changed` receives the vectors that moved, ascending.
  void send_to_zero(int number, std::vector<int>* changed = nullptr);
  void assign(const Instance& other);

  void charge(uint64_t ticks) const { *ticks_ += ticks; }
  uint64_t ticks() const { return *ticks_; }

 private:
  // The evidence's vector is times / over of the stored one. `times` is 0 once that grew too large.
  struct Scale {
    int times = 1, over = 1;
  };
  // Two linear hashes. Their ratio is the same for all multiples of a vector.
  struct Print {
    uint64_t first = 0, second = 0;
  };
  // (own * vector `number` - taken * vector `centre`) / content: its image when `centre` goes to zero.
  struct Residue {
    int number, centre;
    int64_t own, taken, content;
  };

  int cell(int number, int column) const {
    const int place = number * width_ + column;
    return model_.rational ? wide_cells_[place] : cells_[place];
  }
  int cell(Sum sum, int column) const {
    return reduced(cell(sum.left, column) + sum.sign * cell(sum.right, column));
  }
  int reduced(int value) const { return hashing_.binary ? value & 1 : value; }
  void set_cell(int number, int column, int64_t value);
  size_t bucket(uint64_t hash) const { return (hashing_.unsigned_key(hash) << 1) >> shift_; }
  size_t sieve_place(uint64_t hash) const { return hash >> (shift_ - sieve_bits); }
  // False only if no direction has this hash, under either sign.
  bool may_hold(uint64_t hash) const {
    return sieve_[sieve_place(hash) >> 6] >> (sieve_place(hash) & 63) & 1;
  }
  template <bool binary>
  int sift(int number, int column, int* hits) const;
  int sign_against(Sum sum, int number) const;
  void enter(int number);
  void leave(int number);
  void retire(int number, Signed twin);
  void scale_all(int factor);
  bool subtract(int number, int column, const std::vector<int>& moved);
  void subtract_in_column(int column, int value, const std::vector<int>& moved,
                          const std::vector<int>& factors);

  // Over Q, in projective.cpp.
  void rescale(int number, int64_t times, int64_t over);
  Residue residue(int number, int centre, int column) const;
  int64_t undivided(const Residue& rest, int column) const {
    return rest.own * cell(rest.number, column) - rest.taken * cell(rest.centre, column);
  }
  int64_t cell(const Residue& rest, int column) const {
    return rest.content > 1 ? undivided(rest, column) / rest.content : undivided(rest, column);
  }
  Print print(const Residue& rest) const;
  uint64_t key_of(Print print) const;
  void imprint(int number, Print print);
  Print undivided_print(const Residue& rest) const {
    const Print own = prints_[rest.number], taken = prints_[rest.centre];
    const auto times = static_cast<uint64_t>(rest.own), less = static_cast<uint64_t>(rest.taken);
    return {times * own.first - less * taken.first, times * own.second - less * taken.second};
  }
  bool same_direction(const Residue& first, const Residue& second) const;
  void project(int centre, int column, const std::vector<int>& moved);
  void list_lines(int number, int column, std::vector<Triangle>& triangles) const;
  Relation relation_on_line(int number, int first, int second) const;

  template <class Visit>
  static void each_bit(const uint64_t* words, int count, Visit&& visit) {
    for (int word = 0; word < count; ++word)
      for (uint64_t rest = words[word]; rest; rest &= rest - 1) visit(word * 64 + std::countr_zero(rest));
  }
  template <class Visit>
  void each_column(int number, Visit&& visit) const {
    each_bit(&row_bits_[number * row_words_], row_words_, visit);
  }
  uint64_t either_bits(int one, int other, int word) const {
    return row_bits_[one * row_words_ + word] | row_bits_[other * row_words_ + word];
  }
  template <class Visit>
  void each_column_of_either(int one, int other, Visit&& visit) const {
    for (int word = 0; word < row_words_; ++word) {
      const uint64_t used = either_bits(one, other, word);
      each_bit(&used, 1, [&](int bit) { visit(word * 64 + bit); });
    }
  }
  template <class Visit>
  void each_vector(int column, Visit&& visit) const {
    each_bit(&column_bits_[column * column_words_], column_words_, visit);
  }

  static constexpr int sieve_bits = 5;  // the sieve has 2^5 bits for each bucket

  Hashing hashing_;
  Model model_;
  int width_ = 0, size_ = 0, dimension_ = 0, directions_ = 0;
  int row_words_ = 0, column_words_ = 0, shift_ = 0;
  int largest_ = 1;
  int scale_ = 1;  // an input whose column is left is this multiple of a unit vector
  mutable bool overflowed_ = false;
  std::vector<int16_t> cells_, column_count_, head_, next_;
  std::vector<uint64_t> row_bits_, column_bits_, hash_, sieve_;
  std::vector<Signed> alias_;
  std::vector<int> wide_cells_;  // in place of `cells_` over Q
  std::vector<Scale> scales_;
  std::vector<Print> prints_;  // over Q, where `hash_` holds their ratios
  uint64_t* ticks_ = nullptr;
};

}  // namespace cn122::lower
