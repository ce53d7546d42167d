// Sandwiching: trace(ABC) does not change when one matrix is multiplied by P on the left and its
// neighbour by the inverse of P on the right. Here P adds one row to another.
//
// A form keeps its value when the coefficient of x gains s times that of y and the input y loses s
// times x. So the networks keep their targets, and only take other nodes as inputs.
#include "tensor/tensor.hpp"

namespace cn122 {

template <class Each>
void Tensor::for_entries(const Transvection& move, Each&& each) const {
  const int before = (move.factor + 2) % 3, width = sides_[(move.factor + 1) % 3], size = sides_[move.factor];
  for (int column = 0; column < width; ++column)
    if (!each(0, move.factor, move.to * width + column, move.from * width + column, move.sign)) return;
  for (int row = 0; row < sides_[before]; ++row)
    if (!each(1, before, row * size + move.from, row * size + move.to, -move.sign)) return;
}

bool Tensor::allowed(const Transvection& move) const {
  bool small = true;
  for_entries(move, [&](int, int k, int to, int from, int sign) {
    return small = factors_[k].can_add(factors_[k].entry(to), factors_[k].entry(from), sign);
  });
  return small;
}

int Tensor::first_guess(const Transvection& move) const {
  int guess = 0;
  for_entries(move, [&](int, int k, int to, int from, int sign) {
    const Network& net = factors_[k].network;
    const Wire input = net.inputs()[from];
    guess += !net.holds_sum(input, negated(net.inputs()[to], sign > 0)) - (net.pins(node_of(input)) == 1);
    return true;
  });
  return guess;
}

void Tensor::begin(const Transvection& move, std::array<Touched, 2>& touched) {
  for (Touched& each : touched) each.nodes.clear();
  for_entries(move, [&](int which, int k, int to, int from, int sign) {
    Network& net = network(k);
    touched[which].factor = k;
    touched[which].nodes.push_back(node_of(net.inputs()[from]));
    net.add_to_input(from, negated(net.inputs()[to], sign > 0));
    touched[which].nodes.push_back(node_of(net.inputs()[from]));
    return true;
  });
}

void Tensor::finish(const Transvection& move) {
  for_entries(move, [&](int, int k, int to, int from, int sign) {
    factors_[k].add(factors_[k].entry(to), factors_[k].entry(from), sign);
    return true;
  });
  commit();
}

}  // namespace cn122
