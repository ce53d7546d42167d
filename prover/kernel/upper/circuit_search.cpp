#include "upper/circuit_search.hpp"

namespace cn122 {
namespace {

constexpr double keep_rate = 0.01;  // of insertions that free nothing
constexpr int stale_rounds = 200;   // a run ends after this many rounds without a gain...
constexpr double patience = 3;      // ...and this many times the rounds that its last gain took
constexpr int fewest_stale_rounds = 20;
constexpr int shifts = 4, moves_between_shifts = 16;  // of the inputs, with a free basis

constexpr double slow_greedy_pairs = 2e6;  // the greedy start then takes most of a second, or far more
constexpr double most_heat_pairs = 2e7;     // the other side's start would cost more than it may gain

// How much work the greedy start is: it counts the pairs within each row.
double pair_count(const Matrix& matrix) {
  double pairs = 0;
  for (const Form& row : matrix.rows)
    pairs += static_cast<double>(row.size()) * static_cast<double>(row.size());
  return pairs;
}

int nonzero_rows(const Matrix& matrix) {
  return static_cast<int>(matrix.rows.size() - std::count(matrix.rows.begin(), matrix.rows.end(), Form{}));
}

}  // namespace

template <class Index>
BasicCircuitSearch<Index>::BasicCircuitSearch(Matrix matrix, bool binary, uint64_t seed,
                                              std::optional<Program> start, bool free)
    : matrix_(std::move(matrix)), binary_(binary), free_(free), walk_(seed), best_(std::move(start)) {
  const Matrix transpose = matrix_.transposed();
  offset_ = nonzero_rows(matrix_) - nonzero_rows(transpose);
  const double pairs = pair_count(matrix_), transposed_pairs = pair_count(transpose);
  schedule_ = Schedule::of(offset_);
  begin_greedy(transposed_pairs < pairs);
  slow_start_ = std::min(pairs, transposed_pairs) > slow_greedy_pairs;
  if (slow_start_) offer(greedy_->halved(), on_transpose_);
  in_heats_ =
      schedule_.heat_rounds > 0 && !slow_start_ && std::max(pairs, transposed_pairs) <= most_heat_pairs;
}

template <class Index>
int BasicCircuitSearch<Index>::cost() const {
  return best_ ? best_->cost() : best().cost();
}

template <class Index>
auto BasicCircuitSearch<Index>::best() const -> Program {
  if (best_) return *best_;
  Random random(0);
  return on_transpose_ ? transposed(greedy_->program(), random) : greedy_->program();
}

template <class Index>
void BasicCircuitSearch<Index>::run(Budget& budget, int stop_at) {
  while (!(best_ && best_->cost() <= stop_at) && !budget.exhausted()) {
    if (greedy_) {
      if (!greedy_->advance(budget)) {
        if (slow_start_ && plain_cost(greedy_->cost(), on_transpose_) < best_->cost())
          offer(greedy_->program(), on_transpose_);
        return;
      }
      const Program start = greedy_->program();
      greedy_.reset();
      rounds_ = last_gain_ = 0;
      // The program that came with the file is the first start, unless the greedy one is shorter.
      if (runs_ == 1 && best_ && best_->cost() <= plain_cost(start.cost(), on_transpose_))
        begin_round(*best_, false);
      else
        begin_round(start, on_transpose_);
      offer(network_.program(), on_transpose_);
      run_best_ = INT32_MAX;
    } else if (moves_left_ > 0) {
      const int moves = static_cast<int>(std::min<int64_t>(moves_left_, 256));
      walk(moves);
      moves_left_ -= moves;
      moves_ += moves;
      budget.spend(9 * moves);
    } else {
      end_round();
    }
    budget.spend(network_.take_ticks() + graft_.take_ticks());
  }
}

template <class Index>
void BasicCircuitSearch<Index>::adopt(const Program& program) {
  best_ = program;
  greedy_.reset();
  in_heats_ = false;
  first_heat_.reset();
  last_gain_ = rounds_;
  run_best_ = program.cost();
  begin_round(program, false);
}

template <class Index>
void BasicCircuitSearch<Index>::walk(int moves) {
  if (!free_ || on_transpose_) return walk_.explore(network_, moves, keep_rate);
  for (; moves > 0; moves -= moves_between_shifts) {
    walk_.shift_inputs(network_, shifts);
    walk_.explore(network_, std::min(moves, moves_between_shifts), keep_rate);
  }
}

template <class Index>
void BasicCircuitSearch<Index>::begin_greedy(bool on_transpose) {
  ++runs_;
  on_transpose_ = began_on_transpose_ = on_transpose;
  greedy_.emplace(on_transpose ? matrix_.transposed() : matrix_, walk_.random.next());
}

template <class Index>
void BasicCircuitSearch<Index>::begin_round(const Program& program, bool on_transpose) {
  on_transpose_ = on_transpose;
  network_.load(program, binary_, walk_.random);
  const Schedule::Side& side = is_narrow(on_transpose) ? schedule_.narrow : schedule_.wide;
  const double sweeps = rounds_ < schedule_.opening_rounds ? side.opening_sweeps : side.later_sweeps;
  moves_left_ = static_cast<int64_t>(network_.range() * sweeps);
  walk_.tactics = side.tactics;
}

template <class Index>
void BasicCircuitSearch<Index>::end_round() {
  walk_.prune(network_);
  const Program found = network_.program();
  offer(found, on_transpose_);
  if (in_heats_ && rounds_ >= schedule_.heat_rounds && is_narrow(on_transpose_)) return end_heat(found);
  // On the wide side the differences all hang together, and there is nothing to choose.
  if (!free_ && rounds_ >= schedule_.opening_rounds && is_narrow(on_transpose_)) {
    const Program host = on_transpose_ ? transposed(*best_, walk_.random) : *best_;
    offer(graft_.graft(host, found, binary_, walk_.random), on_transpose_);
  }
  const int cost = plain_cost(found.cost(), on_transpose_);
  ++rounds_;
  if (cost < run_best_) {
    run_best_ = cost;
    last_gain_ = rounds_;
  }
  if (is_stale()) {
    begin_greedy(!began_on_transpose_);
  } else {
    begin_round(transposed(found, walk_.random), !on_transpose_);
  }
}

template <class Index>
void BasicCircuitSearch<Index>::end_heat(const Program& found) {
  if (!first_heat_) {
    first_heat_ = found;
    return begin_greedy(!began_on_transpose_);
  }
  // The parts of a sum may each prefer another start.
  if (!free_) offer(graft_.graft(*first_heat_, found, binary_, walk_.random), on_transpose_);
  adopt(Program(*best_));
}

// Over Q, a fair part of all runs settle early in a basin that they never leave. So most runs get little
// patience, and every 2^k-th gets 2^k times as much, for the maps that need long ones.
template <class Index>
bool BasicCircuitSearch<Index>::is_stale() const {
  if constexpr (Index::scales) {
    const int64_t least = std::clamp(best_->cost() / 2, fewest_stale_rounds, stale_rounds);
    return rounds_ > least * (runs_ & -runs_) + last_gain_;
  }
  return rounds_ > stale_rounds + patience * last_gain_;
}

template <class Index>
void BasicCircuitSearch<Index>::offer(const Program& program, bool on_transpose) {
  if (best_ && plain_cost(program.cost(), on_transpose) >= best_->cost()) return;
  Program plain = on_transpose ? transposed(program, walk_.random) : program;
  if (!best_ || plain.cost() < best_->cost()) best_ = std::move(plain);
}

template class BasicCircuitSearch<DirectionIndex>;
template class BasicCircuitSearch<PointIndex>;

}  // namespace cn122
