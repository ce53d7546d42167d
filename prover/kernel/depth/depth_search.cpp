#include "depth/depth_search.hpp"

namespace cn122 {
namespace {

// Of the steps, for the search without a limit.
struct Shares {
  double gaining, stalled;
};
constexpr Shares plain_shares = {0.3, 0.1}, racing_shares = {0.65, 0.45};
constexpr double patience = 3;  // it counts as gaining until this many times the steps of its last gain

// Of pressings, those that flatten the shortest circuit a little. Beside a race they are its polish too.
constexpr double shortest_rate = 0.15, racing_shortest_rate = 0.4;
constexpr double fresh_rate = 0.25;  // of those, with the shortest of the search without a limit
constexpr double greedy_rate = 0.4;  // of long pressings with a tight goal
constexpr double short_own_rate = 0.85, own_rate = 0.35;  // of the others, those that start within their goal
constexpr double strict_rate = 0.3;     // of both kinds, those that begin with a ban on any excess
constexpr double goal_spread = 2;       // a goal's chance is as 1 / (this + its distance from the least)
constexpr double descent_ratio = 0.65;  // of that distance, from one step of a descent to the next

constexpr int first_room = 2;           // above the least depth, for the first pressing
constexpr double rounds_growth = 0.04;  // a pressing has up to this part of the rounds so far
constexpr double fewest_rounds = 2, long_rounds = 100, most_rounds = 2000;

constexpr Prices hot = {2, 1.5}, warm = {3.7, 0.1}, cool = {4.5, 3};
constexpr Prices cold = {5.5, 8}, cold_and_soft = {6.5, 1};

}  // namespace

template <class Index>
DepthSearch<Index>::DepthSearch(Matrix matrix, bool binary, uint64_t seed, std::optional<Program> start,
                                int least_depth)
    : matrix_(std::move(matrix)),
      binary_(binary),
      races_(binary && is_worth_eliminating(matrix_)),
      least_depth_(least_depth),
      unlimited_(matrix_, binary, seed, start),
      unlimited_cost_(unlimited_.cost()),
      random_(~seed),
      press_(binary, random_.next()) {
  if (start) front_.offer(*start);
  offer_flattened(unlimited_.best());
}

// So that every limit has a circuit that is not far from this one.
template <class Index>
void DepthSearch<Index>::offer_flattened(const Program& program) {
  front_.offer(program);
  Program flat = regrouped(program, random_);
  front_.offer(flat);
  for (int excess; (excess = depth_of(flat) - least_depth_) > 0;)
    front_.offer(flat = flattened(flat, least_depth_ + excess * 3 / 4, binary_));
}

template <class Index>
double DepthSearch<Index>::unlimited_share() const {
  if (unlimited_.moves() == 0) return 1;
  const Shares shares = races_ ? racing_shares : plain_shares;
  return steps_ <= patience * steps_at_gain_ ? shares.gaining : shares.stalled;
}

template <class Index>
void DepthSearch<Index>::run(Budget& turn) {
  const bool unlimited = !only_least_ && unlimited_credit_ >= 0;
  unlimited ? search_unlimited(turn) : search_limited(turn);
  steps_ += turn.steps_spent();
  unlimited_credit_ += (unlimited_share() - unlimited) * turn.steps_spent();
}

template <class Index>
void DepthSearch<Index>::search_unlimited(Budget& budget) {
  const bool starting = unlimited_.moves() == 0;
  unlimited_.run(budget, -1);
  // Until its first greedy circuit is done, asking for it is not free. It is asked whenever the steps double.
  if (unlimited_.moves() == 0 && steps_ < 2 * steps_at_gain_) return;
  if (!starting && unlimited_.cost() >= unlimited_cost_) return;
  const Program found = unlimited_.best();
  unlimited_cost_ = found.cost();
  steps_at_gain_ = steps_ + budget.steps_spent();
  starting ? offer_flattened(found) : front_.offer(found);
}

template <class Index>
void DepthSearch<Index>::search_limited(Budget& budget) {
  if (greedy_) {
    if (!greedy_->advance(budget)) return;
    const Program start = regrouped(greedy_->program(), random_);
    offer_flattened(start);
    begin(start, pressing_);
    greedy_.reset();
  }
  if (press_.advance(budget, front_)) plan();
}

// Pressings grow longer, as the search can't know its budget.
template <class Index>
void DepthSearch<Index>::plan() {
  if (descending_ && pressing_.goal > least_depth_) return plan_descent(pressing_.goal, pressing_.rounds);
  const double longest = std::min(rounds_growth * rounds_, most_rounds);
  const int rounds = static_cast<int>(fewest_rounds + longest * random_.unit());
  const int deepest = std::max(front_.greatest_depth(), least_depth_),
            range = only_least_ ? 0 : deepest - least_depth_;
  // A short pressing has no time to cool, nor to come from afar.
  const double length = std::min(1.0, std::log(rounds) / std::log(long_rounds));
  descending_ = false;
  // The first circuits are of common pairs, and gain most from a little room.
  if (rounds_ == 0) return begin(front_.shortest(), {least_depth_ + first_room, rounds, cool, cold, true});
  if (!only_least_ && random_.chance(races_ ? racing_shortest_rate : shortest_rate)) {
    const int goal = std::max(least_depth_, deepest - 1 - random_.below(1 + range / 2));
    return begin(random_.chance(fresh_rate) ? unlimited_.best() : front_.shortest(),
                 {goal, rounds, warm, cold_and_soft});
  }
  const int goal =
      least_depth_ + static_cast<int>(goal_spread * (std::pow(1 + range / goal_spread, random_.unit()) - 1));
  const int deeper = goal + static_cast<int>(std::pow(deepest - goal + 1, random_.unit()));
  // Where depth saves many gates, only a ban keeps a hot walk near its goal.
  const double level =
      random_.chance(strict_rate) ? Prices::prohibitive : std::lerp(cold.level, hot.level, length);
  const Prices heated = {std::lerp(cold.gate, hot.gate, length), level};
  if (is_tight(goal) && random_.chance(greedy_rate * length * length)) {
    pressing_ = {goal, rounds, heated, cold, true, true};
    greedy_.emplace(matrix_, random_.next());
  } else if (random_.chance(std::lerp(short_own_rate, own_rate, length))) {
    const double gate = std::lerp(heated.gate, std::max(warm.gate, heated.gate), std::sqrt(random_.unit()));
    begin(front_.within(goal), {goal, rounds, {gate, heated.level}, cold, true, is_tight(goal)});
  } else if (random_.chance(length * length)) {
    begin(front_.within(deeper), {goal, rounds, warm, cold, true, is_tight(goal)});
  } else {
    plan_descent(deeper, rounds);
  }
}

// One step from `depth`. The next follows when it ends, down to the least.
template <class Index>
void DepthSearch<Index>::plan_descent(int depth, int rounds) {
  const int goal = least_depth_ + static_cast<int>((depth - least_depth_) * descent_ratio);
  descending_ = true;
  begin(front_.within(depth), {goal, rounds, cool, cold, true, is_tight(goal)});
}

template <class Index>
void DepthSearch<Index>::begin(Program program, const Pressing& pressing) {
  rounds_ += pressing.rounds;
  press_.begin(std::move(program), pressing_ = pressing);
}

template class DepthSearch<DirectionIndex>;
template class DepthSearch<PointIndex>;

}  // namespace cn122
