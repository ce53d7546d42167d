#include "dense/race.hpp"

namespace cn122 {
namespace {

constexpr int whole_laps = 6, partial_laps = 4;  // of the first heat
constexpr size_t thinning = 3;       // one in so many goes on to the next heat, which is as many times longer
constexpr double hot = 0.02;         // the chance to keep a needless gate, as a heat begins
constexpr double varied_rate = 0.7;  // of entrants that vary another
constexpr int most_tries = 48;       // for the start of one entrant
constexpr size_t fresh_entrants = 4;
constexpr size_t most_entrants = 2000;  // then a new race begins, which bounds the memory
constexpr double most_sums_a_line = 2;  // in a partial elimination that varies no other
constexpr double inverse_rate = 0.25;   // of partial eliminations

}  // namespace

Race::Race(const Matrix& matrix, Kind kind, uint64_t seed)
    : matrix_(matrix), kind_(kind), random_(seed), runner_(random_.next()) {
  begin_next();
}

void Race::run(Budget& budget) {
  while (!budget.exhausted()) {
    if (making_) {
      if (!making_->advance(budget)) return;
      entrants_.push_back({making_->result(), making_->program()});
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
  making_.emplace(matrix_, next_order(), random_.next());
}

// One of the best in a late heat, or none.
const Order* Race::random_parent() {
  // A whole elimination needs hundreds of tries to settle, and so is handed on from the first.
  if (entrants_.size() < (kind_ == whole ? 1 : fresh_entrants) || !random_.chance(varied_rate))
    return nullptr;
  const auto& heat = heats_[std::max(0, static_cast<int>(heats_.size()) - 2 - random_.below(2))];
  return &entrants_[heat[random_.below(1 + heat.size() / (2 * thinning))].entrant].start;
}

Order Race::next_order() {
  const Order* parent = random_parent();
  Order order = parent ? *parent : Order{};
  // Few at first, for short budgets.
  order.tries = std::min(most_tries, 1 + 12 * static_cast<int>(entrants_.size()));
  const double draw = random_.unit();
  if (kind_ == whole) {
    order.must_match = parent != nullptr;
  } else if (parent) {
    order.longest = static_cast<int>((order.sums.size() + 4) * 0.7 * (1 + draw));
  } else {
    const int lines = matrix_.rows().count() + matrix_.rows().length();
    order.longest = static_cast<int>(most_sums_a_line * lines * draw);
    order.with_inverse = random_.chance(inverse_rate);
  }
  return order;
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
