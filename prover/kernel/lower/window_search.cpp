#include "lower/window_search.hpp"

#include <cmath>
#include "/tmp/lw/knob.hpp"

namespace cn122::lower {
namespace {

const double narrowest = KNOB(K0, 4), widest = KNOB(K1, 32);  // in steps
const double effort = KNOB(EFF, 2);  // of a window's annealing, where setting it up is 1
const double temperature = KNOB(T2, 0.17);
const double rebuilding_chance = KNOB(RB, 0.3);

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

Task<bool> WindowSearch::move() {
  const uint64_t began = root_.ticks();
  auto wanted = static_cast<int>(narrowest * std::pow(widest / narrowest, random_.unit()));
  Chain kept, last;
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
