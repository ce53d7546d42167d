#include "depth/limited_search.hpp"

#include <stdexcept>

namespace cn122 {
namespace {

constexpr double slice_steps = 0.1;
constexpr double least_share = 0.85;
constexpr double wide_gap = 0.02;         // of the gates, between the least depth and the next
constexpr double head_start_a_gate = 50;  // moves of the first search, before the gap means anything

}  // namespace

template <class Index>
LimitedSearch<Index>::LimitedSearch(Matrix matrix, bool binary, uint64_t seed, std::optional<Program> start,
                                    int least_depth, int limit)
    : limit_(limit),
      is_least_(limit == least_depth),
      every_(std::move(matrix), binary, seed, std::move(start), least_depth) {
  if (limit < least_depth) throw std::invalid_argument("no circuit keeps this limit on the depth");
}

template <class Index>
auto LimitedSearch<Index>::best() const -> const Program& {
  const Program& first = every_.front().within(limit_);
  return least_find_ && least_find_->cost() < first.cost() ? *least_find_ : first;
}

template <class Index>
void LimitedSearch<Index>::run(Budget& budget, int stop_at) {
  while (best().cost() > stop_at && !budget.exhausted()) {
    Budget slice(slice_steps, INFINITY);
    const bool shares = needs_second_search(), second = shares && least_credit_ >= 0;
    second ? search_least(slice) : every_.run(slice);
    if (shares) least_credit_ += (least_share - second) * slice.steps_spent();
    budget.spend(static_cast<uint64_t>(slice.steps_spent() * Budget::ticks_per_step));
  }
}

template <class Index>
bool LimitedSearch<Index>::needs_second_search() const {
  if (!is_least_ || static_cast<double>(every_.moves()) < head_start_a_gate * best().cost()) return false;
  const int cost = least_ ? std::min(best().cost(), least_->front().cost(limit_)) : best().cost();
  return cost > 1 + (1 + wide_gap) * every_.front().cost(limit_ + 1);
}

template <class Index>
void LimitedSearch<Index>::search_least(Budget& budget) {
  if (!least_) least_.emplace(every_).keep_to_least_depth();
  for (int depth : {limit_, limit_ + 1})
    if (every_.front().cost(depth) < least_->front().cost(depth)) least_->adopt(every_.front().within(depth));
  least_->run(budget);
  const Program& found = least_->front().within(limit_);
  if (found.cost() < best().cost() && found.cost() >= every_.front().cost(limit_ + 1)) least_find_ = found;
}

template class LimitedSearch<DirectionIndex>;
template class LimitedSearch<PointIndex>;

}  // namespace cn122
