#include "tensor/hop.hpp"

#include <map>

#include "tensor/flip_walk.hpp"
#include "upper/greedy.hpp"

namespace cn122 {
namespace {

constexpr double patience = 200;  // flips a product, above the rank, before one more plus transition
constexpr double overrun = 10;    // a walk is given up at this many times its length

bool wander(FlipWalk& walk, int rank, double flips, Budget& budget) {
  double since_plus = 0;
  for (double done = 0; done < flips || walk.excess() > 0; ++done, ++since_plus) {
    budget.spend(12 + rank / 8);
    if (done > overrun * flips + 2 * patience * rank || budget.exhausted()) return false;
    const bool climb = walk.excess() == 0 || walk.stuck() || since_plus > patience * rank;
    if (done < flips && climb && walk.plus()) since_plus = 0;
    walk.flip();
  }
  return true;
}

// The old program still serves the rows that have not changed, unless those are few.
Program program_for(const Matrix& map, const Matrix& old_map, Program old_program, Random& random,
                    Budget& budget) {
  std::map<Form, Wire> known;
  for (size_t row = 0; row < old_map.rows.size(); ++row) known[old_map.rows[row]] = old_program.outputs[row];
  Matrix changed{map.inputs, {}};
  for (const Form& row : map.rows)
    if (!known.contains(row)) changed.rows.push_back(row);
  const bool anew = 2 * changed.rows.size() > map.rows.size();

  Greedy greedy(anew ? map : changed, random.next());
  greedy.advance(budget);
  if (anew) return greedy.program();
  const std::vector<Wire> added = old_program.append(greedy.program());
  for (size_t row = 0; row < added.size(); ++row) known[changed.rows[row]] = added[row];
  for (size_t row = 0; row < map.rows.size(); ++row) old_program.outputs[row] = known[map.rows[row]];
  return old_program;
}

}  // namespace

std::optional<CyclicScheme> hop(const CyclicScheme& from, Coefficients coefficients, double flips,
                                Random& random, Budget& budget) {
  FlipWalk walk(from.maps, coefficients, random.next());
  budget.spend(static_cast<uint64_t>(from.rank()) * (100 + from.rank() / 4));
  if (!wander(walk, from.rank(), flips, budget)) return std::nullopt;
  CyclicScheme result{from.sides, walk.maps(), {}};
  for (int k = 0; k < 3; ++k)
    result.programs[k] = program_for(result.maps[k], from.maps[k], from.programs[k], random, budget);
  return result;
}

}  // namespace cn122
