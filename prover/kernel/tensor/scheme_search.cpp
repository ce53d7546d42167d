#include "tensor/scheme_search.hpp"

#include <cmath>

#include "tensor/hop.hpp"

namespace cn122 {
namespace {

constexpr double temperature = 1;    // between trials
constexpr double first_stage = 2e3;  // ticks a product; each stage is twice as long as the last
constexpr double deep_stages = 6;    // for the start, and for a trial that has a new best
constexpr double optimism = 1.5;     // how much more a trial may gain than in its last two stages
constexpr double first_reach = 30;
constexpr double longest_reach = 1000;
constexpr double reach_spread = 10;  // a hop is up to this many times the reach
constexpr double acceptance = 0.4;   // the share of trials that the reach is steered to
constexpr double steering = 0.2;

}  // namespace

template <class Index>
SchemeSearch<Index>::SchemeSearch(const Scheme& start, Coefficients coefficients, uint64_t seed)
    : best_(start), current_(start), coefficients_(coefficients), random_(seed), reach_(first_reach) {}

template <class Index>
void SchemeSearch<Index>::run(Budget& budget, int stop_at) {
  trial(current_, deep_stages, budget, stop_at);
  while (best_.cost() > stop_at && !budget.exhausted()) {
    const double flips = current_.rank() * reach_ * std::pow(reach_spread, random_.unit());
    const std::optional<Scheme> landing = hop(current_, coefficients_, flips, random_, budget);
    if (!landing) continue;
    const bool accepted = trial(*landing, 0, budget, stop_at);
    reach_ = std::clamp<double>(reach_ * std::exp(steering * (accepted - acceptance)), 1, longest_reach);
  }
}

template <class Index>
bool SchemeSearch<Index>::trial(const Scheme& start, int least_stages, Budget& budget, int stop_at) {
  const double limit = current_.cost() + temperature * random_.exponential();
  Annealer<Index> annealer(start, coefficients_, random_.next());
  std::array<double, 2> earlier = {INFINITY, INFINITY};
  for (int stage = 1; annealer.cost() > stop_at && !budget.exhausted(); ++stage) {
    annealer.cool(std::ldexp(first_stage * start.rank(), stage - 1), budget, stop_at);
    const int cost = annealer.cost();
    const double gain = std::exchange(earlier[stage % 2], cost) - cost;
    if (stage < (cost < best_.cost() ? deep_stages : least_stages)) continue;
    if (gain == 0 || cost - optimism * gain > limit) break;
  }
  moves_ += annealer.moves();
  const bool is_best = annealer.cost() < best_.cost();
  if (is_best) best_ = annealer.best();
  if (annealer.cost() > limit) return false;
  current_ = annealer.best();
  is_at_best_ = is_best;
  return true;
}

template class SchemeSearch<DirectionIndex>;
template class SchemeSearch<PointIndex>;

}  // namespace cn122
