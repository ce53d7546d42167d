#include "tensor/annealer.hpp"

#include <cmath>

#include "tensor/lines.hpp"

namespace cn122 {
namespace {

constexpr double hot = 0.4;
constexpr double cold = 0.2;
constexpr double circuit_share = 0.2;       // of the moves, which leave the tensor alone
constexpr double transvection_share = 0.1;  // the rest are flips
constexpr double keep_rate = 0.01;          // of insertions that free nothing
constexpr double polish_interval = 2e4;     // in ticks a product
constexpr double polish_sweeps = 1.5;
constexpr int repair_rounds = 3;
constexpr int shifts = 2;               // of the inputs, in the place of a transvection, with a free basis
constexpr double thinning_rate = 0.05;  // how often the coefficients then make one all the same
constexpr double thinning_temperature = 2;  // in coefficients that are not zero
constexpr double blind_rate = 0.2;  // over Q, of moves that take a sign where no node offers a multiple

}  // namespace

template <class Index>
Annealer<Index>::Annealer(const Scheme& start, Coefficients coefficients, uint64_t seed)
    : walk_(seed),
      tensor_(start, coefficients, walk_.random),
      best_(tensor_.scheme()),
      best_cost_(best_.cost()) {}

template <class Index>
void Annealer<Index>::cool(double ticks, Budget& budget, int stop_at) {
  for (double spent = 0; spent < ticks && best_cost_ > stop_at && !budget.exhausted();) {
    if (until_polish_ <= 0) {
      polish();
      until_polish_ = polish_interval * tensor_.rank();
    }
    for (int k = 0; k < 16; ++k) step(hot + (cold - hot) * spent / ticks);
    for (int k = 0; k < 3; ++k) ticks_ += tensor_.network(k).take_ticks();
    spent += static_cast<double>(ticks_);
    until_polish_ -= static_cast<double>(ticks_);
    budget.spend(std::exchange(ticks_, 0));
  }
}

template <class Index>
void Annealer<Index>::step(double temperature) {
  const double draw = walk_.random.unit();
  ticks_ += 10;
  ++moves_;
  if (draw < circuit_share) {
    walk_.wander(tensor_.network(walk_.random.below(3)), 1, keep_rate);
  } else if (draw < circuit_share + transvection_share) {
    if (tensor_.free()) shift_inputs();
    if (!tensor_.free() || walk_.random.chance(thinning_rate)) try_transvection(temperature);
  } else {
    try_flip(temperature);
  }
  keep_if_best();
}

template <class Index>
void Annealer<Index>::keep_if_best() {
  if (tensor_.cost() >= best_cost_) return;
  for (int k = 0; k < 3; ++k) walk_.prune(tensor_.network(k));
  tensor_.commit();
  best_ = tensor_.scheme();
  best_cost_ = best_.cost();
  ticks_ += 30 * tensor_.rank();
}

template <class Index>
bool Annealer<Index>::try_transvection(double temperature) {
  Random& random = walk_.random;
  const int factor = random.below(3), size = tensor_.side(factor);
  if (size < 2) return false;
  const int to = random.below(size), from = (to + 1 + random.below(size - 1)) % size;
  ticks_ += 20;
  Transvection<Scalar> move{factor, to, from, {}};
  move.by = multiple(move);
  return move.by && (tensor_.free() ? try_thinning(move) : attempt(move, temperature, {1, 2}));
}

// With a free basis a transvection leaves the cores alone. Sparse coefficients keep the conversions short,
// and leave room for flips.
template <class Index>
bool Annealer<Index>::try_thinning(const Transvection<Scalar>& move) {
  Factors<Scalar>& factors = tensor_.factors();
  ticks_ += tensor_.rank() * factors.shears(move) / 8;
  const bool thins =
      factors.growth(move) <= thinning_temperature * walk_.random.exponential() && factors.allowed(move);
  if (thins) factors.make(move);
  return thins;
}

template <class Index>
void Annealer<Index>::shift_inputs() {
  walk_.shift_inputs(tensor_.network(walk_.random.below(3)), shifts);
  tensor_.commit();
}

template <class Index>
auto Annealer<Index>::multiple(const Transvection<Scalar>& move) -> Scalar {
  if constexpr (Index::scales) {
    const Factors<Scalar>& factors = tensor_.factors();
    const auto [side, k, to, from, by] = factors.shear(move, walk_.random.below(factors.shears(move)));
    const Network& network = tensor_.network(k);
    const Residue found =
        multiple_to_a_node(network, network.inputs()[from], network.inputs()[to], walk_.random);
    return or_sign(side == 0 ? -found : found);
  } else {
    return walk_.random.sign();
  }
}

template <class Index>
auto Annealer<Index>::multiple(const Flip<Scalar>& move) -> Scalar {
  if constexpr (Index::scales) {
    const Term first = tensor_.wire(move.grows, move.first), second = tensor_.wire(move.grows, move.second);
    return or_sign(multiple_to_a_node(tensor_.network(move.grows), first, second, walk_.random));
  } else {
    return walk_.random.sign();
  }
}

template <class Index>
auto Annealer<Index>::or_sign(Scalar found) -> Scalar {
  if (found || !walk_.random.chance(blind_rate)) return found;
  return walk_.random.sign() > 0 ? Scalar{1} : -Scalar{1};
}

template <class Index>
bool Annealer<Index>::try_flip(double temperature) {
  Random& random = walk_.random;
  const int shared = random.below(3), first = random.below(tensor_.rank());
  const Network& network = tensor_.network(shared);
  const int node = node_of(network.outputs()[first]);
  if (network.pins(node) < 2) return false;
  partners_.clear();
  for (int other = 0; other < tensor_.rank(); ++other)
    if (node_of(network.outputs()[other]) == node && other != first) partners_.push_back(other);
  ticks_ += 8 + tensor_.rank() / 8;
  if (partners_.empty()) return false;
  const int grows = (shared + 1 + random.below(2)) % 3;
  Flip<Scalar> move{shared, grows, 3 - shared - grows, first, random.pick(partners_), {}};
  move.by = multiple(move);
  return move.by && attempt(move, temperature, {0, 0});
}

template <class Index>
template <class Move>
bool Annealer<Index>::attempt(const Move& move, double temperature, Slack slack) {
  const int allowance = static_cast<int>(temperature * walk_.random.exponential());
  if (tensor_.first_guess(move) > allowance + slack.guessed || !tensor_.allowed(move)) return false;
  const int limit = tensor_.cost() + allowance;
  tensor_.begin(move, touched_);
  for (const Touched& touched : touched_) {
    Network& network = tensor_.network(touched.factor);
    for (int node : touched.nodes) network.try_remove(node);
    for (int node : touched.nodes)
      if (network.pins(node) >= 0 && tensor_.cost() > limit) walk_.prune_near(network, node);
  }
  if (tensor_.cost() <= limit + slack.pruned) {
    for (int round = 0; round < repair_rounds && tensor_.cost() > limit; ++round)
      for (const Touched& touched : touched_)
        walk_.repair(tensor_.network(touched.factor), touched.nodes, 2 * std::ssize(touched.nodes));
  }
  const bool accepted = tensor_.cost() <= limit;
  accepted ? tensor_.finish(move) : tensor_.undo();
  return accepted;
}

template <class Index>
void Annealer<Index>::polish() {
  const bool binary = tensor_.binary();
  for (int k = 0; k < 3; ++k) {
    Network& network = tensor_.network(k);
    walk_.prune(network);
    transpose_.load(transposed(network.program(), walk_.random), binary, walk_.random);
    walk_.wander(transpose_, static_cast<int>(transpose_.range() * polish_sweeps), 0);
    network.load(transposed(transpose_.program(), walk_.random), binary, walk_.random);
    ticks_ += transpose_.take_ticks();
  }
  keep_if_best();
}

template class Annealer<DirectionIndex>;
template class Annealer<PointIndex>;

}  // namespace cn122
