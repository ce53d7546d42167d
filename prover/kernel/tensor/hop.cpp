#include "tensor/hop.hpp"

#include <map>

#include "tensor/flip_walk.hpp"
#include "upper/greedy.hpp"

namespace cn122 {
namespace {

constexpr int largest_in_a_byte = 63;
constexpr double overrun = 10;  // a walk is given up at this many times its length

bool wander(FlipWalk& walk, int rank, double flips, Budget& budget) {
  double since_plus = 0;
  for (double done = 0; done < flips || walk.excess() > 0; ++done, ++since_plus) {
    budget.spend(12 + rank / 8);
    if (done > overrun * flips + 2 * FlipWalk::patience * rank || budget.exhausted()) return false;
    const bool climb = walk.excess() == 0 || walk.stuck() || since_plus > FlipWalk::patience * rank;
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

// The map with what the core reads from its own basis after each row, so that flips move both alike.
std::optional<Matrix> beside_core(const Matrix& map, const Program& core, Coefficients coefficients) {
  std::vector<std::vector<int64_t>> slots(core.inputs, std::vector<int64_t>(core.inputs));
  for (int input = 0; input < core.inputs; ++input) slots[input][input] = 1;
  auto read = [&](Wire wire, int input) { return (is_negated(wire) ? -1 : 1) * slots[node_of(wire)][input]; };
  for (auto [left, right] : core.gates) {
    std::vector<int64_t> sum(core.inputs);
    for (int input = 0; input < core.inputs; ++input) {
      sum[input] = (read(left, input) + read(right, input)) & (coefficients.binary ? 1 : -1);
      if (std::abs(sum[input]) > largest_in_a_byte) return std::nullopt;
    }
    slots.push_back(std::move(sum));
  }
  Matrix both{2 * map.inputs, map.rows};
  for (size_t row = 0; row < map.rows.size(); ++row)
    for (int input = 0; input < core.inputs; ++input)
      if (const int64_t value = read(core.outputs[row], input))
        both.rows[row].emplace_back(map.inputs + input, coefficients.binary ? 1 : value);
  return both;
}

Matrix columns(const Matrix& matrix, int first, int count) {
  Matrix part{count, {}};
  for (const Form& row : matrix.rows) {
    Form& kept = part.rows.emplace_back();
    for (auto [input, value] : row)
      if (input >= first && input < first + count) kept.emplace_back(input - first, value);
  }
  return part;
}

}  // namespace

std::optional<CyclicScheme> hop(const CyclicScheme& from, Coefficients coefficients, double flips,
                                Random& random, Budget& budget) {
  budget.spend(static_cast<uint64_t>(from.rank()) * (100 + from.rank() / 4));
  std::array<Matrix, 3> before = from.maps;
  for (int k = 0; k < 3 && from.free; ++k) {
    const std::optional<Matrix> both = beside_core(from.maps[k], from.programs[k], coefficients);
    if (!both) return std::nullopt;
    before[k] = *both;
  }
  FlipWalk walk(before, from.rank(), coefficients, random.next());
  if (!wander(walk, from.rank(), flips, budget)) return std::nullopt;
  const std::array<Matrix, 3> after = walk.maps();
  CyclicScheme result{from.sides, {}, {}, from.free};
  for (int k = 0; k < 3; ++k) {
    const int size = from.maps[k].inputs, read = from.free ? size : 0;
    result.maps[k] = columns(after[k], 0, size);
    result.programs[k] = program_for(columns(after[k], read, size), columns(before[k], read, size),
                                     from.programs[k], random, budget);
  }
  return result;
}

}  // namespace cn122
