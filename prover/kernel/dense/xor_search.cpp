#include "dense/xor_search.hpp"

namespace cn122 {
namespace {

constexpr size_t fewest_lines = 12, most_lines = 256, most_entries = 160 * 160;
constexpr size_t least_weight = 4;  // of a row and of a column, on average

constexpr double turn_steps = 0.25;
constexpr double halving_gap = 0.02;  // so far behind the lead, a rival gets half the leader's steps
// Beside the leader's 1. A race is slow to show what it can do, so it is never starved.
constexpr double least_race_claim = 0.3;
constexpr double least_plain_claim = 0.08;

}  // namespace

// Past the upper limits, one elimination would outlast most budgets.
bool is_worth_eliminating(const Matrix& matrix) {
  const size_t rows = matrix.rows.size(), columns = matrix.inputs, longer = std::max(rows, columns);
  size_t ones = 0;
  for (const Form& row : matrix.rows) ones += row.size();
  return std::min(rows, columns) >= fewest_lines && longer <= most_lines && rows * columns <= most_entries &&
         ones >= least_weight * longer;
}

XorSearch::XorSearch(const Matrix& matrix, bool binary, uint64_t seed, std::optional<Program> start)
    : plain_(matrix, binary, seed, std::move(start)) {
  if (!binary || !is_worth_eliminating(matrix)) return;
  Random random(seed + 1);
  for (Race::Kind kind : {Race::whole, Race::partial}) races_.emplace_back(matrix, kind, random.next());
}

uint64_t XorSearch::moves() const {
  uint64_t total = plain_.moves();
  for (const Race& race : races_) total += race.moves();
  return total;
}

void XorSearch::run(Budget& budget, int stop_at) {
  if (races_.empty()) return plain_.run(budget, stop_at);
  while (!(best_ && best_->cost() <= stop_at) && !budget.exhausted()) {
    const auto most_owed = std::max_element(credit_.begin(), credit_.end());
    // The others are measured against the plain search, so they wait until it walks.
    const int rival = best_ ? static_cast<int>(most_owed - credit_.begin()) : plain;
    Budget turn(turn_steps, INFINITY);
    take_turn(rival, turn, stop_at);
    budget.spend(static_cast<uint64_t>(turn.steps_spent() * Budget::ticks_per_step));
    if (!best_) continue;
    const auto share = shares();
    for (int each = 0; each < rivals; ++each)
      credit_[each] += (share[each] - (each == rival)) * turn.steps_spent();
  }
}

auto XorSearch::shares() const -> std::array<double, rivals> {
  std::array<int, rivals> costs;
  for (int each = 0; each < plain; ++each)
    costs[each] = races_[each].best() ? races_[each].best()->cost() : INT32_MAX;
  costs[plain] = plain_.cost();
  const double lead = *std::min_element(costs.begin(), costs.end()) + 1;
  std::array<double, rivals> result;
  double claims = 0;
  for (int each = 0; each < rivals; ++each) {
    const double lag = ((costs[each] + 1.0) / lead - 1) / halving_gap;
    result[each] = std::max(each == plain ? least_plain_claim : least_race_claim, 1 / (1 + lag * lag));
    claims += result[each];
  }
  for (double& share : result) share /= claims;
  return result;
}

void XorSearch::take_turn(int rival, Budget& budget, int stop_at) {
  if (rival == plain) {
    plain_.run(budget, stop_at);
    // Until its first greedy circuit is done, asking for its cost is not free.
    const bool has_circuit = plain_.moves() > 0 || !budget.exhausted();
    if (has_circuit && (!best_ || plain_.cost() < best_->cost())) best_ = plain_.best();
  } else {
    races_[rival].run(budget);
    if (const auto& found = races_[rival].best(); found && found->cost() < best_->cost()) best_ = found;
  }
}

}  // namespace cn122
