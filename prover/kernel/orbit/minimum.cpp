#include "orbit/minimum.hpp"

namespace cn122::orbit {

int Minimiser::easiest(const std::array<Excess*, 3>& maps) {
  int chosen = -1;
  for (int k = 0; k < 3; ++k)
    if (!maps[k]->met && (chosen < 0 || maps[k]->least < maps[chosen]->least)) chosen = k;
  return chosen;
}

Minimum Minimiser::of_orbit(const BitScheme& scheme, int cap, Budget& budget) {
  Table table = Table::of_floors(scheme);
  std::vector<Excess> excesses(table.places());
  const std::array forms{directions(scheme, 0), directions(scheme, 1), directions(scheme, 2)};
  std::vector<Bits> map;
  int total = table.least_total();
  for (; budget.spend(table.places() / 3), total <= cap; ++total) {
    for (auto at = table.first_within(total, {}); at; at = table.first_within(total, *at)) {
      const auto excess = [&](int k) { return &excesses[table.place(k, *at)]; };
      const int k = easiest({excess(0), excess(1), excess(2)});
      if (k < 0) return {total, true, *at};
      const auto chosen = bases_at(scheme, *at);
      map = forms[k];
      for (Bits& form : map) form = moved(form, chosen[k], chosen[after(k)]);
      excess(k)->met =
          circuit_.exists(map, scheme.sides[k], scheme.sides[after(k)], excess(k)->least, budget);
      if (budget.exhausted()) return {total, false, {}};
      if (excess(k)->met) continue;
      ++excess(k)->least;
      table.set(k, *at, table.entry(k, *at) + 1);
    }
  }
  return {total, false, {}};
}

// Each factor map of a matrix product has full rank.
Minimum Minimiser::of_cores(const BitScheme& scheme, int cap, Budget& budget) {
  const std::array forms{directions(scheme, 0), directions(scheme, 1), directions(scheme, 2)};
  const auto rank = [&](int k) { return scheme.sides[k] * scheme.sides[after(k)]; };
  std::array<Excess, 3> excesses;
  int total = 0;
  for (int k = 0; k < 3; ++k) total += static_cast<int>(forms[k].size()) - rank(k);
  while (total <= cap) {
    const int k = easiest({&excesses[0], &excesses[1], &excesses[2]});
    if (k < 0) return {total, true, {}};
    const auto exists = core_.exists(forms[k], rank(k), excesses[k].least, budget);
    if (!exists) break;
    excesses[k].met = *exists;
    if (*exists) continue;
    ++excesses[k].least;
    ++total;
  }
  return {total, false, {}};
}

}  // namespace cn122::orbit
