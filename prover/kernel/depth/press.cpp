#include "depth/press.hpp"

namespace cn122 {
namespace {

// Of a round.
struct Sweeps {
  double plain, transposed;
};

constexpr Sweeps loose_sweeps = {1, 4}, tight_sweeps = {2, 4};
// With more outputs than inputs, few nodes of the transpose are gates. It then gets fewer and shorter walks.
constexpr double most_tallness = 3;
constexpr int most_slack = 2;  // by which the walk may deepen a circuit that keeps the goal
constexpr int rounds_a_pruning = 4;
constexpr double forcing_begins = 0.4, forcing_ends = 0.6, ban_begins = 0.75;  // of the rounds

}  // namespace

template <class Index>
void Press<Index>::begin(Program program, const Pressing& pressing) {
  program_ = std::move(program);
  pressing_ = pressing;
  round_ = 0;
  side_ = neither;
  moves_left_ = 0;
}

template <class Index>
bool Press<Index>::advance(Budget& budget, Front<Term>& front) {
  while (round_ < pressing_.rounds) {
    if (budget.exhausted()) return false;
    if (const int moves = static_cast<int>(std::min<int64_t>(moves_left_, 64))) {
      side_ == plain ? walk_plain(moves, front) : transposed_.explore(moves, prices_);
      moves_left_ -= moves;
      moves_ += moves;
    } else {
      turn(front);
    }
    budget.spend(layers_.take_ticks() + transposed_.take_ticks());
  }
  return true;
}

template <class Index>
void Press<Index>::turn(Front<Term>& front) {
  if (side_ == plain) {
    if ((pressing_.rounds - ++round_) % rounds_a_pruning == 0) walk_.prune(layers_, prices_);
    front.offer(program_ = layers_.program());
    side_ = neither;
    return;
  }
  const Sweeps sweeps = pressing_.tight ? tight_sweeps : loose_sweeps;
  const double aspect = static_cast<double>(program_.outputs.size()) / program_.inputs;
  const int tallness = static_cast<int>(std::clamp(aspect, 1.0, most_tallness));
  side_ == neither ? begin_round() : front.offer(program_ = transposed_.program());
  if (side_ == neither && (round_ + 1) % tallness == 0) {
    transposed_.load(program_, pressing_.goal, binary_);
    moves_left_ = static_cast<int64_t>(transposed_.range() * sweeps.transposed / tallness);
    side_ = transposed;
  } else {
    // Where a transpose makes one sum twice, its walk keeps either, which may be the deeper.
    if (prices_.level == Prices::prohibitive) program_ = flattened(program_, pressing_.goal, binary_);
    const int slack = std::min(most_slack, prices_.levels_a_gate());
    layers_.load(program_, pressing_.goal, slack, binary_, walk_.random);
    moves_left_ = static_cast<int64_t>(layers_.range() * sweeps.plain * tallness);
    side_ = plain;
  }
}

template <class Index>
void Press<Index>::begin_round() {
  const auto& [goal, rounds, first, last, forced, tight] = pressing_;
  const double progress = (round_ + 1.0) / rounds;
  prices_ = {std::lerp(first.gate, last.gate, progress),
             first.level * std::pow(last.level / first.level, progress)};
  if (forced && progress > ban_begins) prices_.level = Prices::prohibitive;
  const int excess = depth_of(program_) - goal;
  if (!forced || progress < forcing_begins || excess <= 0) return;
  // A level at a time costs least, if there are rounds enough.
  const int rounds_left = std::max(0, static_cast<int>((forcing_ends - progress) * rounds));
  program_ = flattened(program_, goal + excess - (excess + rounds_left / 2) / (rounds_left + 1), binary_);
  prices_.level = std::max(prices_.level, prices_.gate);
  layers_.spend(10 * program_.cost());
}

template <class Index>
void Press<Index>::walk_plain(int moves, Front<Term>& front) {
  for (int bar = front.cost(pressing_.goal); moves > 0; --moves) {
    walk_.move(layers_, prices_);
    if (layers_.cost() >= bar || layers_.excess() > 0) continue;
    front.offer(layers_.program());
    bar = front.cost(pressing_.goal);
  }
}

template class Press<DirectionIndex>;
template class Press<PointIndex>;

}  // namespace cn122
