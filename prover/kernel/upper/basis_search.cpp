#include "upper/basis_search.hpp"

#include "upper/greedy.hpp"

namespace cn122 {
namespace {

constexpr Cooling::Range temperatures = {0.6, 0.2};  // in additions
constexpr int rewirings = 6;                         // between two shifts
constexpr int longest_shift = 4;                     // in gates
constexpr double remake_rate = 0.3, keep_rate = 0.05;
constexpr double cost_of_a_term = 0.7;  // a guess that saves most of the greedy circuits

int terms_of(const std::vector<Residue>& row) {
  return static_cast<int>(row.size() - std::count(row.begin(), row.end(), Residue{}));
}

template <class Term>
int greedy_cost(const Matrix& matrix, Budget& budget) {
  BasicGreedy<Term> greedy(matrix, 0);
  greedy.advance(budget);
  return greedy.cost();
}

}  // namespace

template <class Index>
BasisSearch<Index>::BasisSearch(Program core, const Matrix& basis, bool binary, bool rational, uint64_t seed)
    : binary_(binary),
      rational_(rational),
      walk_(seed),
      best_(std::move(core)),
      most_additions_(best_.cost()) {
  for (const Form& form : basis.rows) {
    Row& row = best_basis_.emplace_back(basis.inputs);
    for (auto [input, coefficient] : form) row[input] = Residue::of(coefficient);
  }
}

template <class Index>
void BasisSearch<Index>::run(Budget& budget) {
  if (most_additions_ == 0) return;
  for (Cooling cooling(temperatures, best_.inputs + best_.cost(), budget);
       best_estimate_ > 0 && cooling.begin();) {
    network_.load(best_, binary_, walk_.random);
    basis_ = best_basis_;
    estimate_ = estimate(budget);
    const int before = best_estimate_ = std::min(best_estimate_, estimate_);
    while (best_estimate_ > 0 && cooling.goes_on()) move(cooling.temperature(), budget);
    if (best_estimate_ < before) cooling.note_gain();
  }
}

template <class Index>
void BasisSearch<Index>::move(double temperature, Budget& budget) {
  for (int moves = 0; moves < rewirings; ++moves) rewire();
  try_shift(temperature * walk_.random.exponential(), budget);
  if (estimate_ < best_estimate_ && network_.cost() <= most_additions_) {
    best_estimate_ = estimate_;
    best_ = network_.program();
    best_basis_ = basis_;
    most_additions_ = best_.cost();
  }
  budget.spend(10 * rewirings + network_.take_ticks() + std::exchange(ticks_, 0));
}

template <class Index>
void BasisSearch<Index>::rewire() {
  const int node = walk_.random.below(network_.range());
  if (network_.degree(node) == 0) return;
  if (walk_.random.chance(remake_rate))
    network_.try_remake(walk_.random_link(network_, node));
  else
    walk_.remove_or_move_at(network_, node, network_.cost() <= most_additions_ ? keep_rate : 0);
  network_.commit();
}

// One input moves along a few gates, and stays there if the estimate rises by `allowance` at most.
template <class Index>
void BasisSearch<Index>::try_shift(double allowance, Budget& budget) {
  const int input = walk_.random.below(basis_.size());
  const Row before = basis_[input];
  for (int shifts = 1 + walk_.random.below(longest_shift); shifts > 0; --shifts) {
    const int node = node_of(network_.inputs()[input]);
    if (network_.degree(node) == 0) return;
    const int link = walk_.random_link(network_, node), made = network_.made_by(link);
    if (made < 0) break;
    const Row& form = form_of(made);
    if (network_.try_shift_input(link)) basis_[input] = form;
  }
  if (network_.mark() == 0) return;
  if (cost_of_a_term * (terms_of(basis_[input]) - terms_of(before)) <= allowance) {
    const int after = estimate(budget);
    if (after <= estimate_ + allowance) {
      estimate_ = after;
      return network_.commit();
    }
  }
  basis_[input] = before;
  network_.roll_back(0);
}

// Loading and shifting leave no sign or weight on an input, so its node has its very form.
template <class Index>
auto BasisSearch<Index>::form_of(int wanted) -> const Row& {
  forms_.resize(network_.range(), Row(basis_.size()));
  known_in_.resize(network_.range());
  ++move_;
  auto known = [&](int node) -> const Row* {
    if (network_.maker(node) >= 0) return known_in_[node] == move_ ? &forms_[node] : nullptr;
    size_t input = 0;
    while (node_of(network_.inputs()[input]) != node) ++input;
    return &basis_[input];
  };
  for (pending_.assign(1, wanted); !pending_.empty();) {
    const int node = pending_.back();
    const auto& link = network_.link(network_.maker(node));
    const Row *a = known(node_of(link.first)), *b = known(node_of(link.second));
    if (!a || !b) {
      pending_.push_back(node_of(a ? link.second : link.first));
      continue;
    }
    const auto gate = network_.gate(node);
    const ScaledWire left = gate[0], right = gate[1];
    for (size_t k = 0; k < basis_.size(); ++k)
      forms_[node][k] =
          binary_ ? Residue{(*a)[k].value ^ (*b)[k].value} : dot(left.weight, (*a)[k], right.weight, (*b)[k]);
    ticks_ += (Index::scales ? 25 : 5) + basis_.size() / 4;
    known_in_[node] = move_;
    pending_.pop_back();
  }
  return forms_[wanted];
}

template <class Index>
int BasisSearch<Index>::estimate(Budget& budget) {
  Matrix matrix{static_cast<int>(basis_.size()), {}};
  for (const Row& row : basis_) {
    Form& form = matrix.rows.emplace_back();
    for (int input = 0; input < matrix.inputs; ++input) {
      const auto size = static_cast<int64_t>(row[input].magnitude().value);
      if (size) form.emplace_back(input, row[input] == row[input].magnitude() ? size : -size);
    }
    ticks_ += 10 + row.size() / 8 + (rational_ ? 20 : 4) * form.size();
  }
  return rational_ ? greedy_cost<ScaledWire>(matrix, budget) : greedy_cost<Wire>(matrix, budget);
}

template class BasisSearch<DirectionIndex>;
template class BasisSearch<PointIndex>;

}  // namespace cn122
