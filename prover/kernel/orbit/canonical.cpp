#include "orbit/canonical.hpp"

#include <algorithm>

namespace cn122::orbit {
namespace {

using Colour = uint64_t;

constexpr Colour mix(Colour a, Colour b) {
  Colour z = (a ^ a >> 31) * 0xbf58476d1ce4e5b9ULL + b + 0x9e3779b97f4a7c15ULL;
  z = (z ^ z >> 29) * 0x94d049bb133111ebULL;
  return z ^ z >> 32;
}

BitScheme turned(BitScheme scheme) {
  std::ranges::rotate(scheme.sides, scheme.sides.begin() + 1);
  for (Product& product : scheme.products) product = {product[1], product[2], product[0]};
  return scheme;
}

BitScheme mirrored(BitScheme scheme) {
  std::swap(scheme.sides[0], scheme.sides[2]);
  for (Product& each : scheme.products)
    each = {transposed(each[1]), transposed(each[0]), transposed(each[2])};
  return scheme;
}

// The size of its kernel stands for a matrix's rank.
Colour ranks_of(const Product& product) {
  Colour colour = 0;
  for (Bits form : product) colour = mix(colour, static_cast<Colour>(std::ranges::count(images(form), 0)));
  return colour;
}

class Labelling {
 public:
  Labelling(const BitScheme& scheme, std::optional<BitScheme>& least, Budget& budget)
      : scheme_(scheme), least_(least), budget_(budget) {
    Colours colours;
    for (const Product& product : scheme.products) {
      colours.products.push_back(ranks_of(product));
      for (Bits form : product) actions_.push_back({images(form), images(transposed(form))});
    }
    for (auto& side : colours.vectors) side[0][0] = side[1][0] = 1;
    refine(colours);
    choose(colours, {}, 0, 0);
  }

 private:
  // Of each side: its row vectors, and its column vectors.
  using Vectors = std::array<std::array<std::array<Colour, 16>, 2>, 3>;
  struct Colours {
    Vectors vectors{};
    std::vector<Colour> products;
  };

  // Two rounds tell nearly all vectors apart that can be.
  void refine(Colours& colours) {
    for (int round = 0; round < 2; ++round) {
      Vectors next = colours.vectors;
      for (size_t r = 0; r < colours.products.size(); ++r) spread_through(r, colours, next);
      for (int k = 0; k < 3; ++k)
        for (unsigned y = 1; y < 1u << scheme_.sides[k]; ++y)
          for (unsigned x = 1; x < 1u << scheme_.sides[k]; ++x) {
            if (std::popcount(x & y) & 1) continue;
            const Colour incidence = mix(colours.vectors[k][0][y], colours.vectors[k][1][x]);
            next[k][0][y] += incidence;
            next[k][1][x] += incidence;
          }
      colours.vectors = next;
    }
    budget_.spend(30 * colours.products.size() << (scheme_.sides[2] - 1) / 3);
  }

  // A factor takes the row vectors of its side to those of the next, and column vectors the other way.
  void spread_through(size_t r, Colours& colours, Vectors& next) const {
    Colour& own = colours.products[r];
    const Colour before = own;
    for (int k = 0; k < 3; ++k)
      for (int kind = 0; kind < 2; ++kind) {
        const int from = kind ? after(k) : k, to = kind ? k : after(k);
        const Colour role = before + static_cast<Colour>(2 * k + kind);
        for (int x = 1; x < 1 << scheme_.sides[from]; ++x) {
          const int image = actions_[3 * r + k][kind][x];
          const Colour edge = mix(role + colours.vectors[from][kind][x], colours.vectors[to][kind][image]);
          own += edge;
          next[from][kind][x] += edge;
          next[to][kind][image] += std::rotl(edge, 23);
        }
      }
  }

  // `chosen[k]` has the column vectors that are chosen for side k as its rows.
  void choose(const Colours& colours, std::array<Bits, 3> chosen, int k, int filled) {
    if (filled == scheme_.sides[k]) return k == 2 ? offer(chosen) : choose(colours, chosen, k + 1, 0);
    const auto span = images(chosen[k]);
    const auto& colour = colours.vectors[k][1];
    std::vector<int> ties;
    for (int x = 1; x < 1 << scheme_.sides[k]; ++x) {
      if (std::ranges::find(span, x) != span.end() || (!ties.empty() && colour[x] > colour[ties[0]]))
        continue;
      if (!ties.empty() && colour[x] < colour[ties[0]]) ties.clear();
      ties.push_back(x);
    }
    for (int x : ties) {
      if (budget_.exhausted()) return;
      auto longer = chosen;
      longer[k] = static_cast<Bits>(chosen[k] | x << 4 * filled);
      if (ties.size() == 1) return choose(colours, longer, k, filled + 1);
      Colours marked = colours;
      marked.vectors[k][1][x] = mix(colour[x], static_cast<Colour>(filled));
      refine(marked);
      choose(marked, longer, k, filled + 1);
    }
  }

  void offer(const std::array<Bits, 3>& chosen) {
    const auto basis = [&](int k) { return Basis(chosen[k], scheme_.sides[k]); };
    BitScheme candidate = moved(scheme_, {basis(0), basis(1), basis(2)});
    std::ranges::sort(candidate.products);
    if (!least_ || candidate.products < least_->products) least_ = std::move(candidate);
    budget_.spend(10 * scheme_.products.size());
  }

  const BitScheme& scheme_;
  std::optional<BitScheme>& least_;
  Budget& budget_;
  std::vector<std::array<std::array<uint8_t, 16>, 2>> actions_;
};

}  // namespace

std::optional<BitScheme> canonical(const BitScheme& scheme, Budget& budget) {
  std::vector<std::pair<Colour, BitScheme>> orientations;
  for (BitScheme each : {scheme, mirrored(scheme)})
    for (int turn = 0; turn < 3; ++turn, each = turned(each)) {
      if (!std::ranges::is_sorted(each.sides)) continue;
      Colour colour = 0;
      for (const Product& product : each.products) colour += ranks_of(product);
      orientations.emplace_back(colour, each);
    }
  Colour least_colour = orientations[0].first;
  for (const auto& each : orientations) least_colour = std::min(least_colour, each.first);
  std::optional<BitScheme> least;
  for (const auto& [colour, each] : orientations)
    if (colour == least_colour) Labelling(each, least, budget);
  return budget.exhausted() ? std::nullopt : least;
}

uint64_t fingerprint(const BitScheme& scheme) {
  uint64_t hash = 0;
  for (const auto& [u, v, w] : scheme.products) hash = mix(hash, u | uint64_t{v} << 16 | uint64_t{w} << 32);
  return hash;
}

}  // namespace cn122::orbit
