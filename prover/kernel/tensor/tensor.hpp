// A matrix multiplication scheme with its three networks, and the moves that keep it one.
//
// A move changes the networks first, and the coefficients only once it is accepted.
#pragma once

#include "tensor/cyclic_scheme.hpp"
#include "tensor/factors.hpp"
#include "upper/network.hpp"

namespace cn122 {

// Two products share their form a in one factor, up to a multiple: a.b.c + a.b'.c' = a.(b+b').c +
// a.b'.(c'-c). This changes one target in each of the other two factors (M. Kauers and J. Moosbauer, "Flip
// Graphs for Matrix Multiplication").
template <class Scalar>
struct Flip {
  int shared, grows, shrinks;  // the three factors
  int first, second;           // the two products
  Scalar by;
};

// The nodes that a move inserted or set free in one factor's network.
struct Touched {
  int factor = 0;
  std::vector<int> nodes;
};

template <class Index>
class Tensor {
 public:
  using Term = typename Index::Term;
  using Scalar = ScalarOf<Term>;
  using Network = BasicNetwork<Index>;

  Tensor(const BasicScheme<Term>& scheme, Coefficients coefficients, Random& random);

  BasicScheme<Term> scheme() const;

  int rank() const { return rank_; }
  int side(int factor) const { return factors_.sides()[factor]; }
  bool binary() const { return binary_; }
  bool free() const { return free_; }
  Term wire(int factor, int product) const { return networks_[factor].outputs()[product]; }
  Network& network(int factor) { return networks_[factor]; }
  Factors<Scalar>& factors() { return factors_; }

  // As BasicScheme::cost, counting the auxiliaries that nothing needs too.
  int cost() const {
    return networks_[0].cost() + networks_[1].cost() + networks_[2].cost() + rank_ - side(0) * side(2);
  }

  // A move is `allowed` if it keeps the coefficients small. `begin` makes it in the networks, where it
  // can be weighed and repaired, and must be followed by `finish` or by `undo`.
  bool allowed(const Transvection<Scalar>& move) const { return factors_.allowed(move); }
  // New inputs that are not in the networks yet, less old ones that no product reads.
  int first_guess(const Transvection<Scalar>& move) const;
  void begin(const Transvection<Scalar>& move, std::array<Touched, 2>& touched);
  void finish(const Transvection<Scalar>& move);

  bool allowed(const Flip<Scalar>& move) const;
  int first_guess(const Flip<Scalar>& move) const;
  void begin(const Flip<Scalar>& move, std::array<Touched, 2>& touched);
  void finish(const Flip<Scalar>& move);

  void undo();
  void commit();

 private:
  // The second product gives back what the first has gained.
  Scalar returned(const Flip<Scalar>& move) const {
    return -move.by * ratio(wire(move.shared, move.first), wire(move.shared, move.second));
  }
  // Whether the flip would cancel a form, and with it a product.
  bool cancels(const Flip<Scalar>& move) const;
  // What replacing `old` by old + other does to the size of a network, before any repair.
  int guess(int factor, Term old, Term other) const;

  Factors<Scalar> factors_;
  std::array<Network, 3> networks_;
  int rank_;
  bool binary_, free_;
};

}  // namespace cn122
