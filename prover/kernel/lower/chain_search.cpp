#include "lower/chain_search.hpp"

#include <cmath>

namespace cn122::lower {
namespace {

constexpr double dimension_worth = 0.2;  // in steps
constexpr double temperature = 0.1;
constexpr int tries_per_place = 12;
constexpr int largest_set = 10;
constexpr int growth = 2;  // how much larger a set may come out when it is grown again
constexpr double removal_chance = 0.05;
constexpr double replacement_chance = 0.2;
constexpr int closure_rest = 8;        // the closure gets at most one part in this many of the time
constexpr int largest_closure = 2000;  // directions; the closure is quadratic, and cannot pause

}  // namespace

void ChainSearch::start(const Instance& root, const Chain& hint) {
  root_.assign(root);
  trial_.assign(root);
  chain_ = hint;
  best_.clear();
  next_closure_ = cursor_ = tail_size_ = 0;
  tail_.resize(root.dimension() + 2);
  if (!replay(0, -HUGE_VAL)) {
    trial_.assign(root);
    tail_size_ = 0;
  }
  adopt();
  cursor_ = chain_.size();
  tries_left_ = 0;
}

// What a quotient leaves standing is room for further steps.
double ChainSearch::worth(size_t steps, const Instance& quotient) const {
  return static_cast<double>(steps) + dimension_worth * quotient.dimension();
}

void ChainSearch::advance_cursor() {
  if (cursor_ < chain_.size()) {
    take(prefix_, chain_[cursor_++]);
  } else {
    prefix_.assign(root_);
    cursor_ = 0;
  }
  prefix_finder_.look_at(prefix_);
  tries_left_ = tries_per_place;
  if (cursor_ == chain_.size()) tries_left_ += prefix_.directions();
}

bool ChainSearch::move() {
  if (tries_left_-- <= 0) advance_cursor();
  root_.charge(3);
  const bool at_end = cursor_ == chain_.size();
  tail_size_ = 0;
  if (at_end || !random_.chance(removal_chance)) {
    const Signed seed = prefix_.resolve(random_.below(prefix_.size()));
    if (!seed.sign || !prefix_finder_.grow(seed.number, largest_set, {}, random_, tail_[0])) return false;
    tail_size_ = 1;
  }
  const bool drops_step = !at_end && (!tail_size_ || random_.chance(replacement_chance));
  trial_.assign(prefix_);
  if (tail_size_) take(trial_, tail_[0]);
  if (!replay(cursor_ + drops_step, worth_ + temperature * std::log(1 - random_.unit()))) return false;
  adopt();
  return true;
}

bool ChainSearch::regrow(const Step& old, Step& step) {
  trial_finder_.look_at(trial_);
  for (int member : old.members)
    if (const Signed seed = trial_.resolve(member); seed.sign)
      return trial_finder_.grow(seed.number, old.members.size() + growth, old.members, random_, step);
  return false;
}

// Carries the steps from `from` on over to the trial, and gives up once it can't be worth enough.
bool ChainSearch::replay(size_t from, double least_worth) {
  for (size_t place = from;; ++place) {
    const size_t left = chain_.size() - place;
    const double hope =
        worth(cursor_ + tail_size_ + left, trial_) - dimension_worth * static_cast<double>(left);
    overflowed_ |= trial_.overflowed();
    if (hope < least_worth || trial_.overflowed()) return false;
    if (!left) return true;
    if (regrow(chain_[place], tail_[tail_size_])) take(trial_, tail_[tail_size_++]);
  }
}

void ChainSearch::adopt() {
  chain_.resize(cursor_ + tail_size_);
  for (size_t place = 0; place < tail_size_; ++place) std::swap(chain_[cursor_ + place], tail_[place]);
  worth_ = worth(chain_.size(), trial_);
  if (chain_.size() < best_.size()) return;
  if (chain_.size() > best_.size()) best_ = chain_;
  // Whatever the closure leaves is one more step, too wasteful to keep in the middle of a chain.
  const uint64_t began = root_.ticks();
  if (began < next_closure_ || trial_.directions() > largest_closure) return;
  trial_finder_.look_at(trial_);
  if (trial_finder_.unreached_targets(tail_[0])) {
    best_ = chain_;
    best_.push_back(tail_[0]);
  }
  next_closure_ = began + closure_rest * (root_.ticks() - began);
}

}  // namespace cn122::lower
