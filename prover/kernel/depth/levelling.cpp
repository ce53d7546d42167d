#include "depth/levelling.hpp"

#include "depth/press.hpp"

namespace cn122 {
namespace {

constexpr Prices frozen = {Prices::prohibitive, 4};
constexpr Prices warm = {4, 0.3}, cold = {7, 2};
constexpr int most_gates_to_warm = 300;  // a larger circuit does not find its way back to its count
constexpr int fewest_rounds = 2, rounds_growth = 8;  // a pressing has one in so many of the rounds so far
constexpr int stale_rounds_a_gate = 4, patience = 3;

}  // namespace

Program levelled(const Program& program, bool binary, uint64_t seed, Budget& budget) {
  Random random(seed);
  Front<Wire> front;
  front.offer(regrouped(program, random));
  Press<DirectionIndex> press(binary, random.next());
  const int64_t stale_rounds = int64_t{stale_rounds_a_gate} * program.cost();
  for (int64_t done = 0, done_at_gain = 0; done < stale_rounds + patience * done_at_gain;) {
    const int depth = front.greatest_depth(), rounds = static_cast<int>(fewest_rounds + done / rounds_growth);
    if (depth <= 1) break;
    // A lower goal presses on more outputs, which makes room for the deepest.
    const int goal = depth - 1 - random.below(1 + depth / 2);
    const bool warms = program.cost() <= most_gates_to_warm && random.chance(0.5);
    press.begin(front.shortest(), {goal, rounds, warms ? warm : frozen, warms ? cold : frozen});
    if (!press.advance(budget, front)) break;
    done += rounds;
    if (front.greatest_depth() < depth) done_at_gain = done;
  }
  return front.shortest();
}

}  // namespace cn122
