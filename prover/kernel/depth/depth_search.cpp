#include "depth/depth_search.hpp"

#include "depth/flatten.hpp"

namespace cn122 {
namespace {

constexpr double slice_steps = 0.1;
constexpr double loose_share = 0.85, near_share = 0.3,
                 far_share = 0.1;      // of the steps, for the unlimited search
constexpr double near_gap = 0.1;       // up to which the limit costs few gates
constexpr double sweeps = 50;          // of a round
constexpr double pressing_sweeps = 1;  // of a round above the limit, for each round of the run
constexpr double first_rounds = 4, growth = 1.25, most_rounds = 2000;  // of a run
constexpr double hot = 0.05, warm = 0.02, cold = 0.005;  // chances to keep a move that adds a gate

}  // namespace

template <class Index>
DepthSearch<Index>::DepthSearch(Matrix matrix, bool binary, uint64_t seed, std::optional<Program> start,
                                int limit)
    : matrix_(std::move(matrix)),
      binary_(binary),
      limit_(limit),
      unlimited_(matrix_, binary, seed, std::move(start)),
      unlimited_cost_(unlimited_.cost()),
      walk_(~seed),
      best_(flattened(unlimited_.best(), limit, binary)) {
  unlimited_fits_ = depth_of(unlimited_.best()) <= limit;
  begin_run();
}

template <class Index>
void DepthSearch<Index>::adopt(const Program& program) {
  if (program.cost() < cost() && depth_of(program) <= limit_) best_ = program;
}

template <class Index>
double DepthSearch<Index>::unlimited_share() const {
  if (cost() == unlimited_cost_ && unlimited_fits_) return loose_share;
  return cost() <= unlimited_cost_ * (1 + near_gap) ? near_share : far_share;
}

template <class Index>
void DepthSearch<Index>::run(Budget& budget, int stop_at) {
  while (cost() > stop_at && !budget.exhausted()) {
    Budget slice(slice_steps, INFINITY);
    const bool unlimited = unlimited_credit_ > 0 && unlimited_cost_ > stop_at;
    unlimited ? search_unlimited(slice, stop_at) : search_limited(slice, stop_at);
    unlimited_credit_ += (unlimited_share() - unlimited) * slice.steps_spent();
    budget.spend(static_cast<uint64_t>(slice.steps_spent() * Budget::ticks_per_step));
  }
}

template <class Index>
void DepthSearch<Index>::search_unlimited(Budget& budget, int stop_at) {
  unlimited_.run(budget, stop_at);
  budget.spend(1);
  // Until its first greedy circuit is done, asking for its cost is not free.
  if (unlimited_.moves() == 0 && budget.exhausted()) return;
  if (unlimited_.cost() >= unlimited_cost_) return;
  const Program found = unlimited_.best();
  unlimited_cost_ = found.cost();
  unlimited_fits_ = depth_of(found) <= limit_;
  adopt(found);
}

template <class Index>
void DepthSearch<Index>::search_limited(Budget& budget, int stop_at) {
  while (cost() > stop_at && !budget.exhausted()) {
    if (greedy_) {
      if (!greedy_->advance(budget)) return;
      const Program start = greedy_->program();
      greedy_.reset();
      adopt(flattened(start, limit_, binary_));
      begin_round(start);
    } else if (moves_left_ > 0) {
      --moves_left_;
      ++moves_;
      walk_.move(layers_, keep_);
      if (layers_.cost() < cost() && layers_.limit() == limit_) adopt(layers_.program());
    } else {
      end_round();
    }
    budget.spend(layers_.take_ticks());
  }
}

// The sources take turns, and runs grow longer: the search can't know its budget.
template <class Index>
void DepthSearch<Index>::begin_run() {
  rounds_ = static_cast<int>(std::min(first_rounds * std::pow(growth, std::min(runs_, 100)), most_rounds));
  round_ = 0;
  source_ = static_cast<Source>(runs_++ % sources);
  if (source_ == from_greedy)
    greedy_.emplace(matrix_, walk_.random.next());
  else
    begin_round(source_ == from_best ? best_ : unlimited_.best());
}

template <class Index>
void DepthSearch<Index>::begin_round(const Program& program) {
  layers_.load(program, limit_, binary_, walk_.random);
  const bool pressing = layers_.limit() > limit_;
  const double first = source_ == from_greedy ? hot : warm;
  keep_ = pressing ? warm : first * std::pow(cold / first, round_ / (rounds_ - 1.0));
  moves_left_ = static_cast<int64_t>(layers_.range() * (pressing ? pressing_sweeps * rounds_ : sweeps));
}

template <class Index>
void DepthSearch<Index>::end_round() {
  walk_.prune(layers_);
  const Program found = layers_.program();
  adopt(found);
  if (const int excess = layers_.limit() - limit_; excess > 0) {
    begin_round(flattened(found, layers_.limit() - 1 - excess / 4, binary_));
  } else if (++round_ < rounds_) {
    begin_round(found);
  } else {
    begin_run();
  }
}

template class DepthSearch<DirectionIndex>;
template class DepthSearch<PointIndex>;

}  // namespace cn122
