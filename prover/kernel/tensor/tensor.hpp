// A matrix multiplication scheme with its three networks, and the moves that keep it one.
#pragma once

#include "tensor/cyclic_scheme.hpp"
#include "tensor/factor.hpp"

namespace cn122 {

// Row `to` of one factor gains `sign` times row `from`, and the factor before it undoes that on its
// columns. This changes which directions are the inputs, and no target.
struct Transvection {
  int factor, to, from, sign;
};

// Two products share their form a in one factor, up to sign: a.b.c + a.b'.c' = a.(b+b').c + a.b'.(c'-c).
// This changes one target in each of the other two factors.
struct Flip {
  int shared, grows, shrinks;  // the three factors
  int first, second;           // the two products
  int sign;
};

// The nodes that a move inserted or set free in one factor's network.
struct Touched {
  int factor = 0;
  std::vector<int> nodes;
};

class Tensor {
 public:
  Tensor(const CyclicScheme& scheme, Coefficients coefficients, Random& random);

  CyclicScheme scheme() const;

  int rank() const { return rank_; }
  int side(int factor) const { return sides_[factor]; }
  Coefficients coefficients() const { return coefficients_; }
  Wire wire(int factor, int product) const { return factors_[factor].wire(product); }
  Network& network(int factor) { return factors_[factor].network; }

  // As CyclicScheme::cost, counting the auxiliaries that nothing needs too.
  int cost() const {
    int total = rank_ - sides_[0] * sides_[2];
    for (const Factor& factor : factors_) total += factor.network.cost();
    return total;
  }

  // A move is `allowed` if it keeps the coefficients small. `begin` makes it in the networks, where it
  // can be weighed and repaired, and must be followed by `finish` or by `undo`.
  bool allowed(const Transvection& move) const;
  // New inputs that are not in the networks yet, less old ones that no product reads.
  int first_guess(const Transvection& move) const;
  void begin(const Transvection& move, std::array<Touched, 2>& touched);
  void finish(const Transvection& move);

  bool allowed(const Flip& move) const;
  int first_guess(const Flip& move) const;
  void begin(const Flip& move, std::array<Touched, 2>& touched);
  void finish(const Flip& move);

  void undo();
  void commit();

 private:
  // Calls each(side, factor, to, from, sign) for every pair of entries with to += sign * from.
  template <class Each>
  void for_entries(const Transvection& move, Each&& each) const;
  int return_sign(const Flip& move) const;
  // Whether the flip would cancel a form, and with it a product.
  bool cancels(const Flip& move) const;
  bool same_direction(int factor, int one, int other) const {
    return node_of(wire(factor, one)) == node_of(wire(factor, other));
  }
  int relative_sign(int factor, int one, int other) const {
    return wire(factor, one) == wire(factor, other) ? 1 : -1;
  }

  std::array<int, 3> sides_;
  std::array<Factor, 3> factors_;
  Coefficients coefficients_;
  int rank_;
};

}  // namespace cn122
