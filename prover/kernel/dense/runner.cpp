#include "dense/runner.hpp"

namespace cn122 {
namespace {

constexpr double sweeps = 4;  // of a round on a square map; a side with fewer inputs than outputs gets more
constexpr double cold = 0.01;

}  // namespace

void Runner::begin(const Program& program, int laps, double hot) {
  best_ = program;
  rounds_ = 2 * laps;
  round_ = 0;
  hot_ = hot;
  begin_round(program);
}

bool Runner::advance(Budget& budget) {
  while (round_ < rounds_) {
    if (budget.exhausted()) return false;
    const int moves = std::min(moves_left_, 256);
    walk_.explore(network_, moves, keep_);
    moves_ += moves;
    if ((moves_left_ -= moves) == 0) end_round();
    budget.spend(9 * moves + network_.take_ticks());
  }
  return true;
}

void Runner::begin_round(const Program& program) {
  network_.load(program, true, walk_.random);
  const double aspect = static_cast<double>(program.outputs.size()) / program.inputs;
  moves_left_ = static_cast<int>(network_.range() * sweeps * std::min(aspect, 2.5));
  keep_ = hot_ + (cold - hot_) * round_ / rounds_;
}

void Runner::end_round() {
  walk_.prune(network_);
  const Program found = network_.program(), turned = transposed(found, walk_.random);
  const Program& plain = round_ % 2 ? turned : found;
  if (plain.cost() <= best_.cost()) best_ = plain;
  if (++round_ < rounds_) begin_round(turned);
}

}  // namespace cn122
