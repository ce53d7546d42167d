// Over Q a scheme's cost varies widely within its orbit, and follows the count of coefficients that are not
// zero. That count is far cheaper to anneal than circuits are, so it crosses barriers that they can't.
#include <cmath>

#include "tensor/factors.hpp"
#include "tensor/hop.hpp"
#include "upper/greedy.hpp"

namespace cn122 {
namespace {

constexpr double coolest = 0.05, hottest = 0.5;  // at the start, in coefficients a product
constexpr double moves_a_pair = 60;              // of rows that can be added to each other

// The multiple that cancels some coefficient, or a sign where none does.
Residue cancelling(const Factors<Residue>& factors, Transvection<Residue> move, int rank, Random& random) {
  move.by = Residue{1};
  for (int draw = 0; draw < 4 * rank; ++draw) {
    const auto [side, k, to, from, by] = factors.shear(move, random.below(factors.shears(move)));
    const int product = random.below(rank);
    const Residue target = factors[k].at(product, to), source = factors[k].at(product, from) * by;
    if (target && source) return -target * source.inverse();
  }
  return Residue::of(random.sign());
}

}  // namespace

std::optional<ScaledScheme> hop(const ScaledScheme& from, Coefficients coefficients, double, Random& random,
                                Budget& budget) {
  Factors<Residue> factors(from.sides, from.maps, coefficients);
  const auto [n, m, p] = from.sides;
  const double moves = moves_a_pair * (n * (n - 1) + m * (m - 1) + p * (p - 1));
  const double first = from.rank() * coolest * std::pow(hottest / coolest, random.unit());
  const double last = first * random.unit() / 2;
  budget.spend(100);
  for (double done = 0; done < moves; ++done) {
    const int factor = random.below(3), size = from.sides[factor];
    if (size < 2) continue;
    const int to = random.below(size);
    Transvection<Residue> move{factor, to, (to + 1 + random.below(size - 1)) % size, {}};
    move.by = cancelling(factors, move, from.rank(), random);
    const double allowance = (first + (last - first) * done / moves) * random.exponential();
    if (factors.growth(move) <= allowance && factors.allowed(move)) factors.make(move);
    budget.spend(30 + from.rank() * factors.shears(move) / 4);
    if (budget.exhausted()) return std::nullopt;
  }
  ScaledScheme result{from.sides, factors.maps(), {}, from.free};
  for (int k = 0; k < 3; ++k) {
    BasicGreedy<ScaledWire> greedy(result.maps[k], random.next());
    greedy.advance(budget);
    result.programs[k] = greedy.program();
  }
  return result;
}

}  // namespace cn122
