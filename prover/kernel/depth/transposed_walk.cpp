#include "depth/transposed_walk.hpp"

#include "depth/flatten.hpp"

namespace cn122 {
namespace {

constexpr int fraction_bits = 40;  // a reader that is so much shallower than the deepest counts as that deep
constexpr double dearest_drawn_gate = 4.6;  // the price at which the walk without a limit runs

}  // namespace

template <class Index>
void TransposedWalk<Index>::load(const Program& program, int goal, bool binary) {
  network_.load(transposed(program, walk_.random), binary, walk_.random);
  inputs_ = static_cast<int>(network_.inputs().size());
  goal_ = goal;
  nodes_.assign(range(), {});
  // A new network has its nodes in the order in which they are made.
  for (int node = range(); node-- > 0;) nodes_[node] = {operands(node), level_by_readers(node)};
  ticks_ += 8 * range();
}

template <class Index>
auto TransposedWalk<Index>::program() -> Program {
  ticks_ += (Index::scales ? 60 : 20) * range();
  return regrouped(transposed(network_.program(), walk_.random), walk_.random);
}

template <class Index>
void TransposedWalk<Index>::explore(int moves, const Prices& prices) {
  // The walk draws for the gates that it adds, but keeps some leaps however cold it is.
  const Prices surcharge = {std::max(prices.gate - dearest_drawn_gate, 0.0), prices.level};
  const double keep = std::exp(surcharge.gate - prices.gate);
  ticks_ += 9 * moves;
  for (; moves > 0; --moves) {
    const int before = network_.cost();
    walk_.explore_once(network_, keep);
    if (network_.mark() == 0) continue;
    nodes_.resize(range());
    is_awaited_.resize(range());
    network_.for_changed_nodes([this](int node) { note_gate(node); });
    const int added = network_.cost() - before;
    if ((added > 0 ? surcharge : prices).accepts(added, settle_levels(), walk_.random)) {
      network_.commit();
      log_.clear();
    } else {
      network_.roll_back(0);
      for (; !log_.empty(); log_.pop_back()) nodes_[log_.back().first] = log_.back().second;
    }
  }
}

template <class Index>
std::array<int, 2> TransposedWalk<Index>::operands(int node) const {
  if (network_.maker(node) < 0) return {-1, -1};
  const auto& gate = network_.link(network_.maker(node));
  return {node_of(gate.first), node_of(gate.second)};
}

template <class Index>
int TransposedWalk<Index>::level_by_readers(int node) const {
  if (network_.pins(node) < 0) return unread;
  int deepest = 0;
  uint64_t leaves = static_cast<uint64_t>(network_.pins(node) - (node < inputs_)) << fraction_bits;
  auto lessened = [](uint64_t value, int levels) { return ((value - 1) >> std::min(levels, 63)) + 1; };
  for (int link = network_.first_link(node); link >= 0; link = network_.link(link).next) {
    const int reader = network_.made_by(link);
    if (reader < 0 || reader == node || nodes_[reader].level == unread) continue;
    const int level = nodes_[reader].level;
    if (level > deepest && leaves) leaves = lessened(leaves, level - deepest);
    deepest = std::max(deepest, level);
    leaves += lessened(uint64_t{1} << fraction_bits, deepest - level);
  }
  return leaves ? deepest + static_cast<int>(std::bit_width(leaves - 1)) - fraction_bits : unread;
}

template <class Index>
void TransposedWalk<Index>::note_gate(int node) {
  log_.push_back({node, nodes_[node]});
  if (!std::exchange(is_awaited_[node], true)) awaited_.push_back(node);
  await_operands(node);
  nodes_[node].operands = operands(node);
  await_operands(node);
}

template <class Index>
void TransposedWalk<Index>::await_operands(int node) {
  for (int operand : nodes_[node].operands)
    if (operand >= 0 && !std::exchange(is_awaited_[operand], true)) awaited_.push_back(operand);
}

// Gives what the excess has grown by.
template <class Index>
int64_t TransposedWalk<Index>::settle_levels() {
  int64_t growth = 0;
  for (size_t at = 0; at < awaited_.size(); ++at) {
    const int node = awaited_[at], level = level_by_readers(node);
    is_awaited_[node] = false;
    if (level == nodes_[node].level) continue;
    if (node < inputs_) growth += std::max(level, goal_) - std::max(nodes_[node].level, goal_);
    log_.push_back({node, nodes_[node]});
    nodes_[node].level = level;
    await_operands(node);
  }
  ticks_ += 4 + 3 * awaited_.size();
  awaited_.clear();
  return growth;
}

template class TransposedWalk<DirectionIndex>;
template class TransposedWalk<PointIndex>;

}  // namespace cn122
