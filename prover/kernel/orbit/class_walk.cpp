#include "orbit/class_walk.hpp"

#include <algorithm>

#include "orbit/canonical.hpp"
#include "tensor/flip_walk.hpp"

namespace cn122::orbit {
namespace {

constexpr std::array temperatures{1.0, 1.0, 2.0, 4.0};
constexpr double plus_share = 0.5, start_share = 0.1;
constexpr int moves_a_leg = 1000, flips_to_return = 3000;
// A trip goes on after a leg that has met so many new classes.
constexpr size_t news_to_go_on = 100;
constexpr double steps_a_class = 300;
constexpr int most_undecided = 4;

std::array<Matrix, 3> maps_of(const BitScheme& scheme) {
  std::array<Matrix, 3> maps;
  for (int k = 0; k < 3; ++k) {
    maps[k].inputs = longest_side * longest_side;
    for (const Product& product : scheme.products) {
      Form& form = maps[k].rows.emplace_back();
      for (unsigned rest = product[k]; rest; rest &= rest - 1) form.emplace_back(std::countr_zero(rest), 1);
    }
  }
  return maps;
}

BitScheme scheme_of(const std::array<Matrix, 3>& maps, std::array<int, 3> sides) {
  BitScheme scheme{sides, std::vector<Product>(maps[0].rows.size())};
  for (int k = 0; k < 3; ++k)
    for (size_t r = 0; r < scheme.products.size(); ++r)
      for (auto [entry, value] : maps[k].rows[r]) scheme.products[r][k] |= static_cast<Bits>(1 << entry);
  return scheme;
}

}  // namespace

ClassWalk::ClassWalk(std::vector<BitScheme> starts, std::vector<BitScheme> cheap, std::vector<Sighting> seen,
                     bool free_basis, int cap, std::optional<int> margin, uint64_t seed)
    : starts_(std::move(starts)),
      cheap_(std::move(cheap)),
      seen_(std::move(seen)),
      minimiser_(free_basis),
      cap_(cap),
      margin_(margin),
      random_(seed) {}

void ClassWalk::run(Budget& budget, int stop_at) {
  stop_at_ = stop_at;
  for (size_t at = 0; at < starts_.size() && goes_on(budget); ++at) visit(starts_[at], budget);
  while (goes_on(budget)) {
    BitScheme current = random_.pick(cheap_.empty() || random_.chance(start_share) ? starts_ : cheap_);
    const double temperature = random_.pick(temperatures);
    while (leg(current, temperature, budget) >= news_to_go_on) continue;
  }
}

bool ClassWalk::goes_on(Budget& budget) const {
  return !budget.exhausted() && best_ > stop_at_ && undecided_ < most_undecided;
}

size_t ClassWalk::leg(BitScheme& current, double temperature, Budget& budget) {
  const size_t known = fresh_.size();
  std::optional<int> cost = visit(current, budget);
  for (int move = 0; cost && move < moves_a_leg && goes_on(budget); ++move) {
    auto next = neighbour(current, budget);
    const auto found = next ? visit(*next, budget) : std::nullopt;
    if (!found || *found > *cost + temperature * random_.exponential()) continue;
    current = std::move(*next);
    cost = found;
  }
  return fresh_.size() - known;
}

// A few flips; or a plus transition, and flips until the rank is back.
std::optional<BitScheme> ClassWalk::neighbour(const BitScheme& from, Budget& budget) {
  FlipWalk walk(maps_of(from), static_cast<int>(from.products.size()), {true, 1}, random_.next());
  budget.spend(50 * from.products.size());
  ++moves_;
  bool changed = false;
  if (walk.stuck() || random_.chance(plus_share)) {
    changed = walk.plus();
    for (int flip = 0; flip < flips_to_return && walk.excess() > 0 && !walk.stuck(); ++flip, budget.spend(6))
      walk.flip();
  } else {
    for (int flips = 1 + random_.below(3); flips > 0; --flips) changed |= walk.flip();
  }
  if (!changed || walk.excess() > 0) return std::nullopt;
  return scheme_of(walk.maps(), from.sides);
}

std::optional<int> ClassWalk::visit(const BitScheme& scheme, Budget& budget) {
  const auto named = canonical(scheme, budget);
  if (!named) return std::nullopt;
  const uint64_t key = fingerprint(*named) >> bound_bits;
  const auto old = std::ranges::lower_bound(seen_, key << bound_bits);
  if (old != seen_.end() && *old >> bound_bits == key) return static_cast<int>(*old - (key << bound_bits));
  if (const auto known = fresh_.find(key); known != fresh_.end()) return known->second;

  Budget own(steps_a_class, INFINITY);
  const auto [lower, exact, at] = minimiser_(scheme, cap_, own);
  budget.spend(static_cast<uint64_t>(own.steps_spent() * Budget::ticks_per_step));
  if (lower <= cap_) finds_.push_back({*named, moved(scheme, bases_at(scheme, at)), lower, exact});
  if (exact) {
    cheap_.push_back(scheme);
    best_ = std::min(best_, lower);
    if (margin_) cap_ = std::min(cap_, lower + *margin_);
  }
  undecided_ += !exact && lower <= cap_;
  // A class that is undecided must not draw the walk by its weak bound.
  return fresh_[key] = std::min(exact ? lower : std::max(lower, cap_ + 1), (1 << bound_bits) - 1);
}

std::vector<Sighting> ClassWalk::sightings() const {
  std::vector<Sighting> result;
  for (auto [key, cost] : fresh_) result.push_back(key << bound_bits | static_cast<uint64_t>(cost));
  std::ranges::sort(result);
  return result;
}

}  // namespace cn122::orbit
