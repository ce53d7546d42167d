#include "lower/window_search.hpp"

#include <cmath>

namespace cn122::lower {
namespace {

constexpr double narrowest = 6, widest = 48;  // in steps
constexpr double effort = 4;                  // of a window's annealing, where setting it up is 1
constexpr double temperature = 0.17;
constexpr double rebuilding_chance = 0.3;  // that a window's steps are dropped, and it is filled anew
constexpr double opening_chance = 0.5;
constexpr int opening_tries = 20;

Chain joined(Chain first, const Chain& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

}  // namespace

Task<bool> WindowSearch::restart(bool flats_first, std::function<void(const Chain&)> grown) {
  window_.start(root_, {});
  Task<bool> filling = window_.fill(flats_first, least_dimension_);
  for (size_t seen = 0; !filling.done(); filling.advance()) {
    if (const Chain& chain = window_.current(); chain.size() > seen + seen / 8) {
      seen = chain.size();
      grown(chain);
    }
    co_await Pause{};
  }
  best_ = window_.best();
  if (window_.worth() <= worth_) co_return false;
  chain_ = window_.current();
  worth_ = window_.worth();
  co_return true;
}

void WindowSearch::adopt(const Chain& chain) {
  rest_.replay_only(root_, chain);
  chain_ = rest_.current();
  worth_ = rest_.worth();
}

// A flat to go before all other steps, if one turns up. It may be worth the several that it spoils.
Chain WindowSearch::opening() {
  Step step;
  step.rule = Rule::flat;
  for (int tries = 0; tries < opening_tries; ++tries) {
    const Signed seed = root_.resolve(random_.below(root_.size()));
    const double reach = random_.chance(0.5) ? 1 : random_.unit();
    if (!seed.sign ||
        !flats_.cluster(root_, seed.number, reach, FlatFinder::largest_cluster, random_, step.members))
      continue;
    scratch_.assign(root_);
    if (flats_.take(root_, scratch_, step.members, FlatFinder::least_gain)) return {step};
  }
  return {};
}

Task<bool> WindowSearch::move() {
  const uint64_t began = root_.ticks();
  auto wanted = static_cast<int>(narrowest * std::pow(widest / narrowest, random_.unit()));
  Chain kept, last;
  if (random_.chance(opening_chance)) kept = opening();
  for (size_t place = 0; place < chain_.size(); ++place) {
    const bool moves = random_.below(chain_.size() - place) < wanted;
    (moves ? last : kept).push_back(chain_[place]);
    wanted -= moves;
  }
  rest_.replay_only(root_, kept);
  co_await Pause{};
  if (random_.chance(rebuilding_chance)) last.clear();
  window_.start(rest_.quotient(), last);
  co_await window_.focus();
  co_await window_.fill(random_.chance(0.5), least_dimension_);
  Chain top = window_.current();
  double worth = window_.worth();
  const auto spent = [&] { return static_cast<double>(root_.ticks() - began); };
  for (const double most = (1 + effort) * spent(); spent() < most;) {
    if (window_.move() && window_.worth() >= worth) top = window_.current(), worth = window_.worth();
    co_await Pause{};
  }
  best_ = joined(rest_.current(), window_.best());
  worth += gain_of(rest_.current());
  if (worth < worth_ - temperature * random_.exponential()) co_return false;
  chain_ = joined(rest_.current(), top);
  worth_ = worth;
  co_return true;
}

}  // namespace cn122::lower
