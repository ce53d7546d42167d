#include "orbit/exact_core.hpp"

namespace cn122::orbit {

std::optional<bool> ExactCore::exists(const std::vector<Bits>& forms, int rank, int excess, Budget& budget) {
  if (excess > largest_excess) return std::nullopt;
  nodes_.shrink_to(0);
  closed_.shrink_to(0);
  overflowed_ = false;
  int spare = rank;
  for (Bits form : forms) {
    spare += nodes_.pairs(form) - 1;
    nodes_.push(form);
    closed_.close(form);
  }
  if (extends(spare, excess, budget)) return true;
  return overflowed_ || budget.exhausted() ? std::nullopt : std::optional(false);
}

bool ExactCore::extends(int spare, int excess, Budget& budget) {
  if (excess == 0) return is_core(spare, budget);
  const size_t count = nodes_.size(), closed = closed_.size();
  // The last auxiliary is in two gates, or it could be left out.
  const int needed = excess > 1 ? 1 : std::max(2, 1 - spare);
  budget.spend(count * count / 16);
  for (size_t a = 0; a < count && !budget.exhausted(); ++a)
    for (size_t b = 0; b < a; ++b) {
      const Bits auxiliary = nodes_[a] ^ nodes_[b];
      const int triangles = nodes_.pairs(auxiliary);
      if (triangles < needed || !closed_.close(auxiliary)) continue;
      nodes_.push(auxiliary);
      if (extends(spare + triangles - 1, excess - 1, budget)) return true;
      nodes_.shrink_to(count);
    }
  closed_.shrink_to(closed);
  return false;
}

bool ExactCore::is_core(int spare, Budget& budget) {
  if (spare < 0) return false;
  const size_t count = nodes_.size();
  stars_.assign(count, {});
  budget.spend(count * count / 4);
  Triangles all;
  size_t listed = 0;
  for (size_t c = 0; c < count; ++c) {
    for (size_t b = 0; b < c && nodes_.pairs(nodes_[c]); ++b) {
      const Bits third = nodes_[b] ^ nodes_[c];
      if (!closed_.holds(third)) continue;
      for (size_t a = 0; a < b; ++a) {
        if (nodes_[a] != third) continue;
        if (listed == all.size()) return !(overflowed_ = true);
        for (Triangles* set : {&all, &stars_[a], &stars_[b], &stars_[c]}) set->set(listed);
        ++listed;
      }
    }
  }
  return peels(all, spare, budget);
}

// Whether the triangles are peelable once at most `spare` of them are left out.
bool ExactCore::peels(Triangles left, int spare, Budget& budget) const {
  for (Triangles before; before != left;) {
    before = left;
    for (const Triangles& star : stars_)
      if ((left & star).count() == 1) left &= ~star;
    budget.spend(stars_.size() / 2);
  }
  if (left.none()) return true;
  for (const Triangles& star : stars_) {
    const int lost = static_cast<int>((left & star).count()) - 1;
    if (lost >= 1 && lost <= spare && !budget.exhausted() && peels(left & ~star, spare - lost, budget))
      return true;
  }
  return false;
}

}  // namespace cn122::orbit
