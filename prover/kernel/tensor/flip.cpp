// Flips (M. Kauers and J. Moosbauer, "Flip Graphs for Matrix Multiplication").
#include "tensor/tensor.hpp"

namespace cn122 {

// The second product gives back what the first has gained.
int Tensor::return_sign(const Flip& move) const {
  return -move.sign * relative_sign(move.shared, move.first, move.second);
}

bool Tensor::cancels(const Flip& move) const {
  auto opposite = [&](int k, int sign) {
    return same_direction(k, move.first, move.second) &&
           (coefficients_.binary || relative_sign(k, move.first, move.second) != sign);
  };
  return opposite(move.grows, move.sign) || opposite(move.shrinks, return_sign(move));
}

bool Tensor::allowed(const Flip& move) const {
  const Factor &grows = factors_[move.grows], &shrinks = factors_[move.shrinks];
  return !cancels(move) && grows.can_add(grows.product(move.first), grows.product(move.second), move.sign) &&
         shrinks.can_add(shrinks.product(move.second), shrinks.product(move.first), return_sign(move));
}

int Tensor::first_guess(const Flip& move) const {
  auto guess = [&](int k, int to, int from, int sign) {
    const Network& net = factors_[k].network;
    return !net.holds_sum(wire(k, to), negated(wire(k, from), sign < 0)) -
           (net.pins(node_of(wire(k, to))) == 1);
  };
  return guess(move.grows, move.first, move.second, move.sign) +
         guess(move.shrinks, move.second, move.first, return_sign(move));
}

void Tensor::begin(const Flip& move, std::array<Touched, 2>& touched) {
  auto change = [&](Touched& record, int k, int to, int from, int sign) {
    const Wire before = wire(k, to), after = network(k).sum(before, negated(wire(k, from), sign < 0));
    network(k).set_output(to, after);
    record.factor = k;
    record.nodes.assign({node_of(before), node_of(after)});
  };
  change(touched[0], move.grows, move.first, move.second, move.sign);
  change(touched[1], move.shrinks, move.second, move.first, return_sign(move));
}

void Tensor::finish(const Flip& move) {
  Factor &grows = factors_[move.grows], &shrinks = factors_[move.shrinks];
  grows.add(grows.product(move.first), grows.product(move.second), move.sign);
  shrinks.add(shrinks.product(move.second), shrinks.product(move.first), return_sign(move));
  commit();
}

}  // namespace cn122
