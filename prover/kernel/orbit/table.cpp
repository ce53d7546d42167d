#include "orbit/table.hpp"

#include <algorithm>

namespace cn122::orbit {
namespace {

void list_bases(int side, int filled, unsigned matrix, std::vector<Basis>& found) {
  if (filled == side) {
    if (inverse(static_cast<Bits>(matrix), side)) found.emplace_back(static_cast<Bits>(matrix), side);
    return;
  }
  const int last = filled ? row_of(static_cast<Bits>(matrix), filled - 1) : 0;
  for (int row = last + 1; row < 1 << side; ++row)
    list_bases(side, filled + 1, matrix | row << 4 * filled, found);
}

// Figure [a][b] belongs to a row a of the left matrix and a row b of the right one.
using Grid = std::array<std::array<int, 16>, 16>;

// Gives each pair of bases `start` plus the figures of all its pairs of rows.
void fill(Table& table, const BitScheme& scheme, int factor, int start, const Grid& grid, Bits Basis::* left,
          Bits Basis::* right) {
  const auto &lefts = bases(scheme.sides[factor]), &rights = bases(scheme.sides[after(factor)]);
  Triple at{};
  for (int& i = at[factor]; i < std::ssize(lefts); ++i) {
    std::array<int, 16> sums{};
    for (int row = 0; row < longest_side; ++row)
      for (int b = 0; b < 16; ++b) sums[b] += grid[row_of(lefts[i].*left, row)][b];
    int& j = at[after(factor)];
    for (j = 0; j < std::ssize(rights); ++j) {
      int total = start;
      for (int row = 0; row < longest_side; ++row) total += sums[row_of(rights[j].*right, row)];
      table.set(factor, at, total);
    }
  }
}

}  // namespace

const std::vector<Basis>& bases(int side) {
  static const auto lists = [] {
    std::array<std::vector<Basis>, longest_side + 1> found;
    for (int each = 1; each <= longest_side; ++each) list_bases(each, 0, 0, found[each]);
    return found;
  }();
  return lists[side];
}

std::vector<Bits> directions(const BitScheme& scheme, int factor) {
  std::vector<Bits> forms;
  for (const Product& product : scheme.products)
    if (product[factor] && std::ranges::find(forms, product[factor]) == forms.end())
      forms.push_back(product[factor]);
  return forms;
}

std::array<Basis, 3> bases_at(const BitScheme& scheme, Triple triple) {
  const auto basis = [&](int k) { return bases(scheme.sides[k])[triple[k]]; };
  return {basis(0), basis(1), basis(2)};
}

Table::Table(const BitScheme& scheme) {
  for (int k = 0; k < 3; ++k) counts_[k] = static_cast<int>(bases(scheme.sides[k]).size());
  for (int k = 0; k < 3; ++k)
    starts_[k + 1] = starts_[k] + static_cast<size_t>(counts_[k]) * counts_[after(k)];
  entries_.resize(starts_[3]);
}

// A form becomes an input exactly if it is a row of the left basis times a row of the right one's dual.
Table Table::of_floors(const BitScheme& scheme) {
  Table table(scheme);
  for (int k = 0; k < 3; ++k) {
    const std::vector<Bits> forms = directions(scheme, k);
    Grid grid{};
    for (Bits form : forms) {
      const int first = std::countr_zero(form);
      const int column = row_of(transposed(form), first % 4), row = row_of(form, first / 4);
      if (outer(column, row) == form) grid[column][row] = -1;
    }
    fill(table, scheme, k, static_cast<int>(forms.size()), grid, &Basis::rows, &Basis::dual);
  }
  table.note_minima();
  return table;
}

Table Table::of_weights(const BitScheme& scheme) {
  Table table(scheme);
  for (int k = 0; k < 3; ++k) {
    Grid grid{};
    for (const Product& product : scheme.products)
      for (int a = 0; a < 16; ++a)
        for (int b = 0; b < 16; ++b) grid[a][b] += std::popcount<Bits>(product[k] & outer(a, b)) & 1;
    fill(table, scheme, k, 0, grid, &Basis::dual, &Basis::rows);
  }
  table.note_minima();
  return table;
}

void Table::raise_all(int factor, int value) {
  for (size_t at = starts_[factor]; at < starts_[factor + 1]; ++at)
    entries_[at] = std::max(entries_[at], static_cast<int16_t>(value));
  note_minima();
}

void Table::note_minima() {
  const auto minima = [&](int factor) {
    std::vector<int16_t> least;
    for (size_t at = starts_[factor]; at < starts_[factor + 1]; at += counts_[2])
      least.push_back(*std::min_element(&entries_[at], &entries_[at] + counts_[2]));
    return least;
  };
  least_v_ = minima(1);
  least_w_ = minima(2);
}

int Table::least_over_r(int p, int q) const {
  const int16_t *v = &entries_[place(1, {p, q, 0})], *w = &entries_[place(2, {p, q, 0})];
  int16_t least = INT16_MAX;
  for (int r = 0; r < counts_[2]; ++r) least = std::min(least, static_cast<int16_t>(v[r] + w[r]));
  return least;
}

int Table::least_total() const {
  int least = INT32_MAX;
  for (int p = 0; p < counts_[0]; ++p)
    for (int q = 0; q < counts_[1]; ++q)
      if (const int u = entry(0, {p, q, 0}); u + least_v_[q] + least_w_[p] < least)
        least = std::min(least, u + least_over_r(p, q));
  return least;
}

std::optional<Triple> Table::first_within(int total, Triple from) const {
  for (auto& [p, q, r] = from; p < counts_[0]; ++p, q = 0) {
    for (; q < counts_[1]; ++q, r = 0) {
      const int rest = total - entry(0, from);
      if (rest < least_v_[q] + least_w_[p] || rest < least_over_r(p, q)) continue;
      for (; r < counts_[2]; ++r)
        if (entry(1, from) + entry(2, from) <= rest) return from;
    }
  }
  return std::nullopt;
}

}  // namespace cn122::orbit
