#include "tensor/tensor.hpp"

#include "tensor/lines.hpp"

namespace cn122 {

template <class Index>
Tensor<Index>::Tensor(const BasicScheme<Term>& scheme, Coefficients coefficients, Random& random)
    : factors_(scheme.sides, scheme.maps, coefficients),
      rank_(scheme.rank()),
      binary_(coefficients.binary),
      free_(scheme.free) {
  for (int k = 0; k < 3; ++k) networks_[k].load(scheme.programs[k], binary_, random);
}

template <class Index>
auto Tensor<Index>::scheme() const -> BasicScheme<Term> {
  return {factors_.sides(),
          factors_.maps(),
          {networks_[0].program(), networks_[1].program(), networks_[2].program()},
          free_};
}

template <class Index>
void Tensor<Index>::undo() {
  for (Network& each : networks_) each.roll_back(0);
}

template <class Index>
void Tensor<Index>::commit() {
  for (Network& each : networks_) each.commit();
}

template <class Index>
int Tensor<Index>::guess(int factor, Term old, Term other) const {
  return !holds_sum(networks_[factor], old, other) - (networks_[factor].pins(node_of(old)) == 1);
}

// A form keeps its value when the coefficient of x gains s times that of y and the input y loses s
// times x. So in a transvection the networks keep their targets, and only take other nodes as inputs.
template <class Index>
int Tensor<Index>::first_guess(const Transvection<Scalar>& move) const {
  int total = 0;
  for (int number = 0; number < factors_.shears(move); ++number) {
    const auto [side, k, to, from, by] = factors_.shear(move, number);
    total += guess(k, networks_[k].inputs()[from], multiplied(networks_[k].inputs()[to], -by));
  }
  return total;
}

template <class Index>
void Tensor<Index>::begin(const Transvection<Scalar>& move, std::array<Touched, 2>& touched) {
  for (Touched& each : touched) each.nodes.clear();
  for (int number = 0; number < factors_.shears(move); ++number) {
    const auto [side, k, to, from, by] = factors_.shear(move, number);
    Network& net = networks_[k];
    touched[side].factor = k;
    touched[side].nodes.push_back(node_of(net.inputs()[from]));
    net.add_to_input(from, multiplied(net.inputs()[to], -by));
    touched[side].nodes.push_back(node_of(net.inputs()[from]));
  }
}

template <class Index>
void Tensor<Index>::finish(const Transvection<Scalar>& move) {
  factors_.make(move);
  commit();
}

template <class Index>
bool Tensor<Index>::cancels(const Flip<Scalar>& move) const {
  auto vanishes = [&](int k, int to, int from, Scalar by) {
    return node_of(wire(k, to)) == node_of(wire(k, from)) &&
           (binary_ || wire(k, to) == multiplied(wire(k, from), -by));
  };
  return vanishes(move.grows, move.first, move.second, move.by) ||
         vanishes(move.shrinks, move.second, move.first, returned(move));
}

template <class Index>
bool Tensor<Index>::allowed(const Flip<Scalar>& move) const {
  const Factor<Scalar>&grows = factors_[move.grows], &shrinks = factors_[move.shrinks];
  return !cancels(move) && grows.can_add(grows.product(move.first), grows.product(move.second), move.by) &&
         shrinks.can_add(shrinks.product(move.second), shrinks.product(move.first), returned(move));
}

template <class Index>
int Tensor<Index>::first_guess(const Flip<Scalar>& move) const {
  return guess(move.grows, wire(move.grows, move.first), multiplied(wire(move.grows, move.second), move.by)) +
         guess(move.shrinks, wire(move.shrinks, move.second),
               multiplied(wire(move.shrinks, move.first), returned(move)));
}

template <class Index>
void Tensor<Index>::begin(const Flip<Scalar>& move, std::array<Touched, 2>& touched) {
  auto change = [&](Touched& record, int k, int to, int from, Scalar by) {
    const Term before = wire(k, to), after = networks_[k].sum(before, multiplied(wire(k, from), by));
    networks_[k].set_output(to, after);
    record.factor = k;
    record.nodes.assign({node_of(before), node_of(after)});
  };
  change(touched[0], move.grows, move.first, move.second, move.by);
  change(touched[1], move.shrinks, move.second, move.first, returned(move));
}

template <class Index>
void Tensor<Index>::finish(const Flip<Scalar>& move) {
  Factor<Scalar>&grows = factors_[move.grows], &shrinks = factors_[move.shrinks];
  grows.add(grows.product(move.first), grows.product(move.second), move.by);
  shrinks.add(shrinks.product(move.second), shrinks.product(move.first), returned(move));
  commit();
}

template class Tensor<DirectionIndex>;
template class Tensor<PointIndex>;

}  // namespace cn122
