#include "upper/greedy.hpp"

#include <algorithm>

namespace cn122 {

Greedy::Greedy(const Matrix& matrix, uint64_t seed) : random_(seed) {
  pairs_.inputs = matrix.inputs;
  std::vector<std::vector<Wire>> doublings(matrix.inputs);
  auto power_of_two = [&](int input, size_t exponent) {
    auto& chain = doublings[input];
    if (chain.empty()) chain.push_back(wire_to(input));
    while (chain.size() <= exponent) chain.push_back(pairs_.add(chain.back(), chain.back()));
    return chain[exponent];
  };
  for (const Form& form : matrix.rows) {
    auto& row = rows_.emplace_back();
    for (auto [input, coefficient] : form) {
      // Signed binary digits: 7 is 8 - 1, but 3 stays 2 + 1, which needs one doubling less.
      int64_t rest = coefficient < 0 ? -coefficient : coefficient;
      for (size_t exponent = 0; rest; ++exponent, rest /= 2) {
        if (rest % 2 == 0) continue;
        const bool borrow = rest % 4 == 3 && rest != 3;
        row.push_back(negated(power_of_two(input, exponent), borrow != (coefficient < 0)));
        rest += borrow ? 1 : -1;
      }
    }
    cost_ += std::max(static_cast<int>(row.size()) - 1, 0);
  }
  cost_ += pairs_.cost();
  columns_.resize(pairs_.inputs + pairs_.cost());
  for (int row = 0; row < std::ssize(rows_); ++row)
    for (Wire term : rows_[row]) columns_[node_of(term)].push_back(negated(wire_to(row), is_negated(term)));
  for (int slot = 0; slot < std::ssize(columns_); ++slot) enqueue(slot, std::ssize(columns_[slot]));
}

void Greedy::enqueue(int slot, int count) {
  if (count > 1) queue_.emplace(static_cast<uint64_t>(count) << 32 | random_.next() >> 32, slot);
}

Greedy::Partner Greedy::best_partner(int slot, Budget& budget) {
  counts_.resize(2 * columns_.size());
  counted_.clear();
  for (Wire row : columns_[slot]) {
    for (Wire term : rows_[node_of(row)]) {
      const Wire relative = negated(term, is_negated(row));
      if (node_of(term) != slot && counts_[relative]++ == 0) counted_.push_back(relative);
    }
    budget.spend(1 + rows_[node_of(row)].size() / 3);
  }
  Partner best{0, zero_wire};
  int ties = 0;
  for (Wire wire : counted_) {
    const int count = std::exchange(counts_[wire], 0);
    if (count > best.count) ties = 0;
    if (count >= best.count && random_.below(++ties) == 0) best = {count, wire};
  }
  budget.spend(20);
  return best;
}

void Greedy::merge(int slot, Wire partner) {
  const Wire sum = pairs_.add(wire_to(slot), partner);
  std::vector<Wire> merged;
  std::erase_if(columns_[slot], [&](Wire row) {
    auto& terms = rows_[node_of(row)];
    const auto found = std::find(terms.begin(), terms.end(), negated(partner, is_negated(row)));
    if (found == terms.end()) return false;
    *found = negated(sum, is_negated(row));
    std::erase(terms, negated(wire_to(slot), is_negated(row)));
    merged.push_back(row);
    return true;
  });
  // Columns stay in the order of their rows, which the search below relies on.
  std::erase_if(columns_[node_of(partner)], [&](Wire row) {
    return std::binary_search(merged.begin(), merged.end(), negated(row, is_negated(partner)));
  });
  cost_ += 1 - static_cast<int>(merged.size());
  enqueue(node_of(sum), std::ssize(merged));
  columns_.push_back(std::move(merged));
}

bool Greedy::advance(Budget& budget) {
  while (!queue_.empty()) {
    if (budget.exhausted()) return false;
    const auto [key, slot] = queue_.top();
    queue_.pop();
    const Partner partner = best_partner(slot, budget);
    if (partner.count == static_cast<int>(key >> 32)) merge(slot, partner.wire);
    enqueue(slot, partner.count);
  }
  return true;
}

Program Greedy::program() const {
  Program result = pairs_;
  Random random = random_;
  for (auto terms : rows_) result.outputs.push_back(result.sum(terms, random));
  return result;
}

}  // namespace cn122
