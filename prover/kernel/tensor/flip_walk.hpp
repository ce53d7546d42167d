// A random walk on the flip graph with no circuits to repair, which makes it far faster than
// the annealer. Plus transitions take it above the rank, and it often comes down in another component
// (Y. Arai, Y. Ichikawa and K. Hukushima, "Adaptive Flip Graph Algorithm").
#pragma once

#include <array>

#include "common/matrix.hpp"
#include "common/random.hpp"
#include "tensor/coefficients.hpp"

namespace cn122 {

class FlipWalk {
 public:
  static constexpr int spare_products = 2;
  static constexpr double patience = 200;  // flips a product, above the goal, before one more plus transition

  // `goal` is the rank to come down to: that of `maps`, or a lower one.
  FlipWalk(const std::array<Matrix, 3>& maps, int goal, Coefficients coefficients, uint64_t seed);

  // Each gives false, and changes nothing, where the move that it drew is not allowed.
  // A flip that leaves two products with two forms in common merges them, down to the goal.
  bool flip();
  bool plus();

  int excess() const { return rank_ - goal_; }
  // How far it is above the lowest rank that it has had.
  int climb() const { return rank_ - lowest_; }
  // A flip takes longer with each pair of products that share a form.
  size_t twins() const { return twinned_.size(); }
  bool stuck() const { return twinned_.empty(); }
  std::array<Matrix, 3> maps() const;

 private:
  struct Forms {
    int entries, stride;
    std::vector<int8_t> values;  // product by product
    std::vector<uint64_t> hashes;
    std::vector<uint32_t> keys;  // of the hashes, blind to signs

    int8_t* row(int product) { return &values[product * stride]; }
  };

  // A factor and a product in one number.
  using Place = int;
  static Place place(int factor, int product) { return product * 4 + factor; }

  struct Twins {
    Place one, other;

    // The factor and the two products.
    std::array<int, 3> unpacked() const { return {one & 3, one >> 2, other >> 2}; }
  };

  bool can_add(int factor, int to, int from, int sign);
  void add(int factor, int to, int from, int sign);
  // `add`, for a form whose twins have been forgotten.
  void add_form(int factor, int to, int from, int sign);
  bool make_flip(int shared, int grows, int first, int second, int sign);
  // 1 or -1 if the two forms are equal or opposite, and 0 otherwise.
  int relative_sign(int factor, int one, int other) const;
  void find_twins(int factor, int product);
  void forget_twins(Place one, Place other);
  // Makes one product of two that share a second form too.
  bool merge(int shared, int one, int other);
  void drop(int product);

  std::array<Forms, 3> forms_;
  std::vector<Twins> twinned_;  // the pairs of products that share a direction
  bool binary_;
  int largest_, goal_, lowest_, rank_;
  Random random_;
};

}  // namespace cn122
