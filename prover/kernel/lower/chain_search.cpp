#include "lower/chain_search.hpp"

#include <cmath>

namespace cn122::lower {
namespace {

constexpr double dimension_worth = 0.1;  // in steps
constexpr double temperature = 0.17;
constexpr int tries_per_place = 12;
constexpr int focused_tries_per_place = 4;
constexpr size_t largest_set = 14;
constexpr size_t greedy_sizes[] = {1, 2, 3, 5, 8, largest_set};
constexpr int growth = 2;  // how much larger a set may come out when it is grown again
constexpr double removal_chance = 0.05;
constexpr double replacement_chance = 0.2;
constexpr double reshaping_chance = 0.25;
constexpr double widening_chance = 0.6;
constexpr double cluster_chance = 0.05;
constexpr double rest_chance = 0.5;        // that what a narrowed flat leaves is tried as a step
constexpr double greedy_flat_yield = 0.7;  // the least gain for each dimension
constexpr int closure_rest = 8;            // the closure gets at most one part in this many of the time
constexpr int largest_closure = 2000;      // directions; the closure is quadratic, and cannot pause

}  // namespace

void ChainSearch::start(const Instance& root, const Chain& hint) {
  replay_only(root, hint);
  try_closure();
}

void ChainSearch::replay_only(const Instance& root, const Chain& hint) {
  root_.assign(root);
  trial_.assign(root);
  chain_ = hint;
  best_.clear();
  seeds_.clear();
  next_closure_ = cursor_ = tail_size_ = 0;
  tail_.resize(root.dimension() + 3);
  if (!replay(0, -HUGE_VAL)) {
    trial_.assign(root);
    tail_size_ = 0;
  }
  adopt();
  cursor_ = chain_.size();
  tries_left_ = 0;
}

Task<bool> ChainSearch::focus() {
  prefix_finder_.look_at(root_);
  for (int number = 0; number < root_.size(); ++number)
    if (root_.stands(number)) {
      if (prefix_finder_.grow(number, largest_set, {}, random_, tail_[0])) seeds_.push_back(number);
      co_await Pause{};
    }
  co_return true;
}

Task<bool> ChainSearch::fill(bool flats_first, int least_dimension) {
  std::vector<int> seeds = seeds_;
  for (int number = 0; number < root_.size() && seeds_.empty(); ++number)
    if (root_.stands(number)) seeds.push_back(number);
  random_.shuffle(seeds);
  prefix_.assign(trial_);
  prefix_finder_.look_at(prefix_);
  const auto has_room = [&] { return prefix_.dimension() > least_dimension; };
  // Whole clusters of triangles, where most dimensions gain.
  std::vector<uint8_t> met(root_.size());
  for (int seed : seeds)
    if (flats_first && !met[seed] && has_room() && prefix_.stands(seed)) {
      Step& step = tail_[0];
      const bool whole =
          flat_finder_.cluster(prefix_, seed, 1, FlatFinder::largest_cluster, random_, step.members);
      for (int member : step.members) met[member] = true;
      if (whole && begin_with_flat() &&
          step.gain() >= greedy_flat_yield * static_cast<double>(step.members.size()))
        append();
      co_await Pause{};
    }
  // A long vector makes the fewest new triangles. But over Q it also makes the numbers grow.
  const int order = root_.model().rational ? 1 : -1;
  std::stable_sort(seeds.begin(), seeds.end(),
                   [&](int one, int other) { return order * root_.terms(one) < order * root_.terms(other); });
  for (const size_t most : greedy_sizes)
    for (int seed : seeds)
      if (has_room() && prefix_.stands(seed)) {
        if (insert_set(seed, most)) append();
        co_await Pause{};
      }
  trial_.assign(prefix_);
  try_closure();
  co_return true;
}

// Takes the trial's one step at the end of the chain, and stays at the end.
void ChainSearch::append() {
  overflowed_ |= trial_.overflowed();
  if (trial_.overflowed()) return;
  tail_[0].largest = trial_.largest();
  adopt();
  ++cursor_;
  std::swap(prefix_, trial_);
  prefix_finder_.look_at(prefix_);
}

// What a quotient leaves standing is room for further steps.
double ChainSearch::worth(int gain, const Instance& quotient) const {
  return gain + dimension_worth * quotient.dimension();
}

void ChainSearch::advance_cursor() {
  if (cursor_ < chain_.size()) {
    take(prefix_, chain_[cursor_++]);
  } else {
    prefix_.assign(root_);
    cursor_ = 0;
  }
  prefix_finder_.look_at(prefix_);
  tries_left_ = seeds_.empty() ? tries_per_place : focused_tries_per_place;
  if (cursor_ == chain_.size())
    tries_left_ += seeds_.empty() ? prefix_.directions() : static_cast<int>(seeds_.size());
}

bool ChainSearch::move() {
  if (tries_left_-- <= 0) advance_cursor();
  root_.charge(3);
  const bool at_end = cursor_ == chain_.size();
  bool drops_step = !at_end;
  tail_size_ = 0;
  if (!at_end && random_.chance(removal_chance)) {
    trial_.assign(prefix_);
  } else if (!at_end && chain_[cursor_].members.size() > 1 && random_.chance(reshaping_chance)) {
    if (!(random_.chance(widening_chance) ? widen() : narrow())) return false;
  } else {
    const bool clusters = random_.chance(cluster_chance);
    const int seed = random_seed();
    if (!(clusters ? insert_cluster(seed, random_.chance(0.5) ? 1 : random_.unit())
                   : insert_set(seed, largest_set)))
      return false;
    drops_step = !at_end && random_.chance(replacement_chance);
  }
  if (!replay(cursor_ + drops_step, worth_ + temperature * std::log(1 - random_.unit()))) return false;
  adopt();
  try_closure();
  if (at_end && !seeds_.empty()) advance_cursor();
  return true;
}

int ChainSearch::random_seed() {
  return seeds_.empty() ? random_.below(prefix_.size()) : random_.pick(seeds_);
}

bool ChainSearch::insert_set(int number, size_t most) {
  Step& step = tail_[0];
  const Signed seed = prefix_.resolve(number);
  if (!seed.sign || !prefix_finder_.grow(seed.number, most, {}, random_, step)) return false;
  trial_.assign(prefix_);
  tail_size_ = 1;
  if (step.members.size() == 1) return take(trial_, step), true;
  std::vector<int> basis = step.members;
  if ((step.flat_gain = flat_finder_.take(prefix_, trial_, basis, FlatFinder::least_gain))) {
    step.rule = Rule::flat;
    step.members = std::move(basis);
  }
  return true;
}

bool ChainSearch::insert_cluster(int number, double reach) {
  const Signed seed = prefix_.resolve(number);
  return seed.sign &&
         flat_finder_.cluster(prefix_, seed.number, reach, FlatFinder::largest_cluster, random_,
                              tail_[0].members) &&
         begin_with_flat();
}

// Joins to the step at the cursor a set that takes away a pair of its twins.
bool ChainSearch::widen() {
  const std::vector<int>& own = chain_[cursor_].members;
  trial_.assign(prefix_);
  take(trial_, chain_[cursor_]);
  const std::vector<int>& twins = flat_finder_.twins(prefix_, trial_);
  if (twins.empty()) return false;
  const int twin = twins[random_.below(static_cast<int>(twins.size()))];
  Step& step = tail_[0];
  trial_finder_.look_at(trial_);
  if (!trial_finder_.grow(twin, largest_set, {}, random_, step)) return false;
  step.members.insert(step.members.begin(), own.begin(), own.end());
  return begin_with_flat();
}

// Cuts the step at the cursor down to one region of it. What is left over may make a step of its own.
bool ChainSearch::narrow() {
  std::vector<int>& members = tail_[0].members;
  trial_.assign(prefix_);
  take(trial_, chain_[cursor_]);
  flat_finder_.vanished(prefix_, trial_, random_, members);
  if (members.size() < 3) return false;
  tail_[2].rule = Rule::flat;
  tail_[2].members = members;
  members.resize(2 + random_.below(static_cast<int>(members.size()) - 2));
  if (!begin_with_flat()) return false;
  if (random_.chance(rest_chance) && regrow(tail_[2], tail_[1])) ++tail_size_;
  return true;
}

// Starts the trial with the flat whose members are in the tail's first step.
bool ChainSearch::begin_with_flat() {
  Step& step = tail_[0];
  trial_.assign(prefix_);
  step.rule = Rule::flat;
  step.flat_gain = flat_finder_.take(prefix_, trial_, step.members, FlatFinder::least_gain);
  tail_size_ = 1;
  return step.flat_gain;
}

// Takes the step in the trial, if one is found.
bool ChainSearch::regrow(const Step& old, Step& step) {
  if (old.rule == Rule::flat) {
    before_flat_.assign(trial_);
    step.rule = Rule::flat;
    step.members = old.members;
    if ((step.flat_gain = flat_finder_.take(before_flat_, trial_, step.members, FlatFinder::least_gain)))
      return true;
    trial_.assign(before_flat_);
  }
  trial_finder_.look_at(trial_);
  for (int member : old.members)
    if (const Signed seed = trial_.resolve(member); seed.sign) {
      if (!trial_finder_.grow(seed.number, old.members.size() + growth, old.members, random_, step)) break;
      take(trial_, step);
      return true;
    }
  return false;
}

// Carries the steps from `from` on over to the trial, and gives up once it can't be worth enough.
bool ChainSearch::replay(size_t from, double least_worth) {
  const std::span<const Step> steps = chain_;
  int gain = gain_of(steps.first(cursor_)) + gain_of(std::span(tail_).first(tail_size_));
  int left = gain_of(steps.subspan(from));
  for (size_t place = from;; ++place) {
    overflowed_ |= trial_.overflowed();
    if (tail_size_) tail_[tail_size_ - 1].largest = trial_.largest();
    if (worth(gain + left, trial_) - dimension_worth * left < least_worth || trial_.overflowed())
      return false;
    if (place == steps.size()) return true;
    left -= steps[place].gain();
    if (regrow(steps[place], tail_[tail_size_])) gain += tail_[tail_size_++].gain();
  }
}

void ChainSearch::adopt() {
  chain_.resize(cursor_ + tail_size_);
  for (size_t place = 0; place < tail_size_; ++place) std::swap(chain_[cursor_ + place], tail_[place]);
  const int gain = gain_of(chain_);
  worth_ = worth(gain, trial_);
  if (gain > gain_of(best_)) best_ = chain_;
}

// Whatever the closure leaves is one more step, too wasteful to keep in the middle of a chain.
void ChainSearch::try_closure() {
  if (gain_of(chain_) < gain_of(best_)) return;
  const uint64_t began = root_.ticks();
  if (began < next_closure_ || trial_.directions() > largest_closure) return;
  trial_finder_.look_at(trial_);
  if (trial_finder_.unreached_targets(tail_[0])) {
    tail_[0].largest = trial_.largest();
    best_ = chain_;
    best_.push_back(tail_[0]);
  }
  next_closure_ = began + closure_rest * (root_.ticks() - began);
}

}  // namespace cn122::lower
