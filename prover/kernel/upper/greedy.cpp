#include "upper/greedy.hpp"

#include <algorithm>

#include "upper/halving.hpp"

namespace cn122 {

template <>
void BasicGreedy<Wire>::add_rows(const Matrix& matrix) {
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
  }
}

template <>
void BasicGreedy<ScaledWire>::add_rows(const Matrix& matrix) {
  for (const Form& form : matrix.rows) {
    auto& row = rows_.emplace_back();
    for (auto [input, coefficient] : form)
      if (const Residue weight = Residue::of(coefficient)) row.emplace_back(input, weight);
  }
}

template <>
size_t BasicGreedy<Wire>::place_of(Wire relative) const {
  return relative;
}

template <>
size_t BasicGreedy<ScaledWire>::place_of(ScaledWire relative) const {
  const uint64_t hash =
      (relative.weight.value * 0x9e3779b97f4a7c15ULL + relative.node) * 0xbf58476d1ce4e5b9ULL;
  size_t place = (hash >> 32) & (counts_.size() - 1);
  while (counts_[place].count && counts_[place].wire != relative) place = (place + 1) & (counts_.size() - 1);
  return place;
}

template <class Term>
BasicGreedy<Term>::BasicGreedy(const Matrix& matrix, uint64_t seed) : random_(seed) {
  pairs_.inputs = matrix.inputs;
  add_rows(matrix);
  for (const auto& row : rows_) cost_ += std::max(static_cast<int>(row.size()) - 1, 0);
  cost_ += pairs_.cost();
  columns_.resize(pairs_.inputs + pairs_.cost());
  for (int row = 0; row < std::ssize(rows_); ++row)
    for (Term term : rows_[row]) columns_[node_of(term)].push_back(over(Term(wire_to(row)), term));
  for (int slot = 0; slot < std::ssize(columns_); ++slot) enqueue(slot, std::ssize(columns_[slot]));
}

template <class Term>
void BasicGreedy<Term>::enqueue(int slot, int count) {
  if (count > 1) queue_.emplace(static_cast<uint64_t>(count) << 32 | random_.next() >> 32, slot);
}

template <class Term>
auto BasicGreedy<Term>::best_partner(int slot, Budget& budget) -> Partner {
  size_t most = columns_.size();
  if constexpr (std::is_same_v<Term, ScaledWire>)
    for (Term row : columns_[slot]) most += rows_[node_of(row)].size();
  if (counts_.size() < 2 * most) counts_.resize(std::bit_ceil(2 * most));
  counted_.clear();
  for (Term row : columns_[slot]) {
    for (Term term : rows_[node_of(row)]) {
      if (node_of(term) == slot) continue;
      const Term relative = times(term, row);
      const size_t place = place_of(relative);
      counts_[place].wire = relative;
      if (counts_[place].count++ == 0) counted_.push_back(place);
    }
    budget.spend(1 + rows_[node_of(row)].size() / 3);
  }
  Partner best;
  int ties = 0;
  for (size_t place : counted_) {
    const auto [count, wire] = std::exchange(counts_[place], {});
    if (count > best.count) ties = 0;
    if (count >= best.count && random_.below(++ties) == 0) best = {count, wire};
  }
  budget.spend(20);
  return best;
}

template <class Term>
void BasicGreedy<Term>::merge(int slot, Term partner) {
  const Term sum = pairs_.add(wire_to(slot), partner);
  std::vector<Term> merged;
  std::erase_if(columns_[slot], [&](Term row) {
    auto& terms = rows_[node_of(row)];
    const auto found =
        std::find_if(terms.begin(), terms.end(), [&](Term term) { return times(term, row) == partner; });
    if (found == terms.end()) return false;
    const auto own =
        std::find_if(terms.begin(), terms.end(), [&](Term term) { return node_of(term) == slot; });
    *found = times(sum, *own);
    terms.erase(own);
    merged.push_back(row);
    return true;
  });
  // Columns stay in the order of their rows, which the search below relies on.
  std::erase_if(columns_[node_of(partner)], [&](Term row) {
    return std::binary_search(merged.begin(), merged.end(), row,
                              [](Term a, Term b) { return node_of(a) < node_of(b); });
  });
  cost_ += 1 - static_cast<int>(merged.size());
  enqueue(node_of(sum), std::ssize(merged));
  columns_.push_back(std::move(merged));
}

template <class Term>
bool BasicGreedy<Term>::advance(Budget& budget) {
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

template <class Term>
auto BasicGreedy<Term>::program() const -> Program {
  Program result = pairs_;
  Random random = random_;
  for (auto terms : rows_) result.outputs.push_back(result.sum(terms, random));
  return result;
}

template <class Term>
auto BasicGreedy<Term>::halved() const -> Program {
  Program result = pairs_;
  Halving<Term> halving(result);
  for (const auto& terms : rows_) result.outputs.push_back(halving.sum(terms));
  return result;
}

template class BasicGreedy<Wire>;
template class BasicGreedy<ScaledWire>;

}  // namespace cn122
