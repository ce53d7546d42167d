#include "dense/race.hpp"

namespace cn122 {
namespace {

constexpr int whole_laps = 6;
constexpr int partial_laps = 3;  // of the first heat
constexpr size_t thinning = 3;   // one in so many goes on to the next heat, which is as many times longer
constexpr double hot = 0.02;
constexpr double varied_rate = 0.6;
constexpr int most_tries = 48;
constexpr size_t fresh_entrants = 4;
constexpr size_t most_entrants = 2000;  // then a new race begins, which bounds the memory
constexpr double most_sums_a_line = 3;  // in a partial elimination that varies no other
constexpr std::array powers = {-0.8, -0.5, -0.2, 0.1, 0.4, 0.6};
constexpr int gentle_powers = 4;  // the last ones: the others finish single lines, and seldom the matrix

}  // namespace

Race::Race(const Matrix& matrix, Kind kind, uint64_t seed)
    : matrix_(matrix), kind_(kind), random_(seed), runner_(random_.next()) {
  begin_next();
}

void Race::run(Budget& budget) {
  while (!budget.exhausted()) {
    if (making_) {
      if (!making_->advance(budget)) return;
      entrants_.push_back({making_->start(), making_->program()});
      making_.reset();
      begin_heat(static_cast<int>(entrants_.size()) - 1);
    }
    const bool ended = runner_.advance(budget);
    if (!best_ || runner_.best().cost() < best_->cost()) best_ = runner_.best();
    if (ended) end_heat();
  }
}

void Race::begin_next() {
  for (int heat = static_cast<int>(heats_.size()); heat-- > 0;)
    for (size_t place = 0; place < heats_[heat].size() / thinning; ++place)
      if (const int entrant = heats_[heat][place].entrant; entrants_[entrant].heats == heat + 1)
        return begin_heat(entrant);
  if (entrants_.size() == most_entrants) {
    entrants_.clear();
    heats_.clear();
  }
  const Start* parent = random_parent();
  Order order = kind_ == whole ? whole_order(parent) : partial_order(parent);
  making_.emplace(matrix_, std::move(order), random_.next());
}

// One of the best in a late heat, or none.
const Start* Race::random_parent() {
  if (entrants_.size() < fresh_entrants || !random_.chance(varied_rate)) return nullptr;
  const auto& heat = heats_[std::max(0, static_cast<int>(heats_.size()) - 2 - random_.below(2))];
  return &entrants_[heat[random_.below(1 + heat.size() / (2 * thinning))].entrant].start;
}

// Here the cost of a start does tell something, and a try is cheap beside a heat.
Order Race::whole_order(const Start* parent) {
  Order order{{}, INT32_MAX, parent ? parent->sums : std::vector<LineSum>{}, parent != nullptr};
  order.recipes.resize(std::min<size_t>(most_tries, 1 + 8 * entrants_.size()));
  for (Recipe& recipe : order.recipes) {
    recipe.power = powers[powers.size() - 1 - random_.below(gentle_powers)];
    recipe.with_crossing = random_.chance(0.5);
  }
  return order;
}

Order Race::partial_order(const Start* parent) {
  Recipe recipe{random_.pick(powers), random_.chance(0.4), random_.chance(0.7), 1 << random_.below(4)};
  const double draw = random_.unit();
  if (!parent) {
    const int lines = matrix_.rows().count() + matrix_.rows().length();
    return {{recipe}, static_cast<int>(most_sums_a_line * lines * draw * draw), {}, false};
  }
  if (random_.chance(0.5)) recipe = parent->recipe;
  return {{recipe}, static_cast<int>((parent->sums.size() + 4) * 0.7 * (1 + draw)), parent->sums, false};
}

void Race::begin_heat(int entrant) {
  running_ = entrant;
  const double laps =
      (kind_ == whole ? whole_laps : partial_laps) * std::pow(thinning, entrants_[entrant].heats);
  runner_.begin(entrants_[entrant].program, static_cast<int>(laps), hot);
}

void Race::end_heat() {
  Entrant& entrant = entrants_[running_];
  entrant.program = runner_.best();
  if (entrant.heats == std::ssize(heats_)) heats_.emplace_back();
  auto& results = heats_[entrant.heats++];
  const int cost = entrant.program.cost();
  results.insert(std::find_if(results.begin(), results.end(), [&](Result each) { return each.cost >= cost; }),
                 {cost, running_});
  begin_next();
}

}  // namespace cn122
