#include "lower/prover.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "lower/split_search.hpp"
#include "lower/window_search.hpp"

namespace cn122::lower {
namespace {

constexpr int deepest_branch = 24;
constexpr int largest_branching_block = 120;  // directions
constexpr int largest_splitting_block = 2000;
constexpr size_t split_memory = size_t{48} << 20;
constexpr double chain_weight = 2;
constexpr double halving_lag = 20;  // so far behind the windows, the annealing of whole chains gets half
constexpr int least_window_dimension = 24;
constexpr double window_weight = 8, stalled_window_weight = 0.4;
constexpr double closure_share = 0.2;  // of a checker's time, for the one auxiliary that a closure adds
constexpr double split_weight = 1.5;
constexpr double rival_split_weight = 1.2;  // where pursuits are searched too
constexpr double end_pursuit_weight = 1;
constexpr double whole_pursuit_weight = 2;
constexpr double whole_pursuit_depth = 9;    // past this many moves its weight falls quickly
constexpr double near_pursuit_weight = 0.7;  // once it is one short of the block's excess
constexpr double level_pursuit_weight = 3;   // and once it has reached that
constexpr int most_slack = 40;
constexpr double end_effort = 20;  // in ticks for each pair of directions, and one more each round
constexpr size_t whole_memory = size_t{96} << 20;
constexpr double closing_branch_weight = 3;
constexpr int end_slack = 3;
constexpr double mixing_chance = 0.5;
constexpr double first_effort = 30;  // of a split search, in ticks for each pair of directions
constexpr double effort_growth = 1.2;
constexpr uint64_t branch_effort = 100;

// For each input, the lowest input of its block.
std::vector<int> block_leaders(const Matrix& matrix) {
  std::vector<int> leader(matrix.inputs);
  std::iota(leader.begin(), leader.end(), 0);
  const auto find = [&](int input) {
    while (leader[input] != input) input = leader[input] = leader[leader[input]];
    return input;
  };
  for (const Form& row : matrix.rows)
    for (const auto& term : row) {
      const int one = find(row[0].first), other = find(term.first);
      leader[std::max(one, other)] = std::min(one, other);
    }
  for (int input = 0; input < matrix.inputs; ++input) leader[input] = find(input);
  return leader;
}

// For each step, how many are dropped before it to make room for a pursuit. Either the chain's end goes
// first, or the steps that spend more dimensions than they gain; large flats, which it could not make up for,
// go last.
std::vector<size_t> order_of_dropping(const Chain& chain, Random& random) {
  const bool mixed = random.chance(mixing_chance);
  std::vector<std::pair<double, size_t>> keys;
  for (const Step& step : chain) {
    const double gain = step.gain(), wastes = static_cast<double>(step.members.size()) > gain;
    keys.emplace_back(mixed ? random.unit() + wastes / gain - (gain > 2) : 0, keys.size());
  }
  std::sort(keys.rbegin(), keys.rend());
  std::vector<size_t> order(chain.size());
  for (size_t rank = 0; rank < keys.size(); ++rank) order[keys[rank].second] = rank;
  return order;
}

int certified(const Prover::Block& block) {
  return std::max({block.additive.excess, block.branching.excess, block.known});
}

}  // namespace

Prover::Prover(const Matrix& matrix, Hashing hashing, Model model, double passes, double allowance,
               uint64_t seed)
    : vectors_(matrix.inputs + static_cast<int>(matrix.rows.size())),
      inputs_(matrix.inputs),
      passes_(passes),
      allowance_(allowance),
      tariff_(passes, allowance),
      random_(seed) {
  const std::vector<int> leader = block_leaders(matrix);
  std::vector<std::vector<int>> numbers(inputs_);
  std::vector<Matrix> parts(inputs_);
  std::vector<int> column(inputs_);
  for (int input = 0; input < inputs_; ++input) {
    numbers[leader[input]].push_back(input);
    column[input] = parts[leader[input]].inputs++;
  }
  for (int number = inputs_; number < vectors_; ++number) {
    Form row = matrix.rows[number - inputs_];
    if (row.empty() || (row.size() == 1 && (model.rational || std::abs(row[0].second) == model.unit)))
      continue;
    const int home = leader[row[0].first];
    for (auto& term : row) term.first = column[term.first];
    numbers[home].push_back(number);
    parts[home].rows.push_back(std::move(row));
  }
  double rows = 0;
  for (const Matrix& part : parts) rows += static_cast<double>(part.rows.size());
  std::map<std::vector<Form>, Block*> originals;
  for (int home = 0; home < inputs_; ++home) {
    if (parts[home].rows.empty()) continue;
    Block& block = blocks_.emplace_back();
    block.numbers = std::move(numbers[home]);
    block.instance = Instance(parts[home], hashing, model, model.branches() ? deepest_branch : 0, ticks_);
    block.share = static_cast<double>(parts[home].rows.size()) / rows;
    if (block.instance.overflowed()) continue;
    if (const auto [first, is_new] = originals.try_emplace(parts[home].rows, &block); !is_new) {
      first->second->copies.push_back(&block);
      continue;
    }
    workers_.push_back({&block, Technique::chain, lengthen_chain(block, random_.next())});
    if (block.instance.dimension() >= least_window_dimension)
      workers_.push_back({&block, Technique::window, search_windows(block, random_.next())});
    if (block.instance.directions() <= largest_splitting_block) {
      workers_.push_back({&block, Technique::split, split_chain_end(block, random_.next())});
      block.pursued = PursuitSearch::suits(block.instance);
    }
    if (block.pursued) {
      workers_.push_back({&block, Technique::end_pursuit, pursue_chain_end(block, random_.next())});
      workers_.push_back({&block, Technique::whole_pursuit, pursue_whole(block, random_.next())});
    }
    if (model.branches())
      workers_.push_back({&block, Technique::branch, branch(block, 1, random_.next()), 1});
  }
  // Chains are the cheapest, so they get a head start.
  for (Worker& worker : workers_) worker.turn = worker.technique <= Technique::window ? 0 : 1e4;
}

void Prover::resume(const std::vector<std::pair<std::vector<int>, bool>>& sets, int excess) {
  for (Block& block : blocks_)
    for (const auto& [set, is_flat] : sets) {
      Step step;
      if (is_flat) step.rule = Rule::flat;
      for (int number : set)
        if (const auto place = std::lower_bound(block.numbers.begin(), block.numbers.end(), number);
            place != block.numbers.end() && *place == number)
          step.members.push_back(static_cast<int>(place - block.numbers.begin()));
      if (!step.members.empty()) block.recent.push_back(std::move(step));
    }
  aim_past(excess);
}

void Prover::aim_past(int excess) {
  // How an excess is shared among several blocks is not known.
  if (blocks_.size() == 1) blocks_[0].known = std::max(blocks_[0].known, excess);
  review_workers();
}

void Prover::forbid_branching() {
  std::erase_if(workers_, [](const Worker& worker) { return worker.technique == Technique::branch; });
}

Task<bool> Prover::lengthen_chain(Block& block, uint64_t seed) {
  const Instance& instance = block.instance;
  const double patience = 2000.0 * instance.directions() * instance.directions() * instance.dimension();
  ChainSearch search(seed);
  search.start(instance, block.recent);
  for (uint64_t improved = 0; static_cast<double>(ticks_ - improved) < patience;) {
    if (gain_of(search.best()) > block.annealed) {
      block.annealed = gain_of(search.best());
      offer(block, search.best(), search.current());
      improved = ticks_;
    }
    overflowed_ |= search.overflowed();
    co_await Pause{};
    if (search.move()) offer(block, search.current(), search.current());
  }
  co_return true;
}

// Greedy chains come first: on a large map they beat minutes of annealing.
Task<bool> Prover::search_windows(Block& block, uint64_t seed) {
  const Instance& instance = block.instance;
  const double unit = 1.0 * instance.directions() * instance.dimension() * instance.dimension();
  // A dimension takes a checker two passes at the least.
  WindowSearch search(instance, static_cast<int>(std::min<double>(passes_ / 2, instance.dimension())), seed);
  const std::function grown = [&](const Chain& chain) { offer(block, chain, chain); };
  block.windows_pace = 1;
  for (uint64_t round = 0, improved = 0; static_cast<double>(ticks_ - improved) < 2000 * unit; ++round) {
    if (round > 1 && gain_of(block.recent) > gain_of(search.current())) search.adopt(block.recent);
    const int before = gain_of(block.chain);
    if (round < 2)
      co_await search.restart(round, grown);
    else
      co_await search.move();
    offer(block, search.best(), search.current());
    overflowed_ |= search.overflowed();
    if (gain_of(block.chain) > before) improved = ticks_;
    const double patience = std::max(2.0 * static_cast<double>(improved), unit);
    block.windows_pace = std::min(1.0, patience / static_cast<double>(ticks_));
  }
  block.windows_pace = 0;
  co_return true;
}

// Swaps ever longer ends of a good chain for a split that gains more, with ever more effort.
Task<bool> Prover::split_chain_end(Block& block, uint64_t seed) {
  const Instance& instance = block.instance;
  const double unit = instance.directions() * instance.directions();
  const double room = 0.8 * block.share;
  SplitSearch search(tariff_, room, static_cast<size_t>(split_memory * block.share), seed);
  int width = 1;
  for (double effort = first_effort * unit; effort < 1e6 * unit; effort *= effort_growth) {
    const Chain chain = block.recent;
    bool ran_out = false;
    for (size_t dropped = 1; !ran_out; dropped += 1 + dropped / 3) {
      const size_t kept = chain.size() - std::min(dropped, chain.size());
      const SplitSearch::Effort limits{static_cast<uint64_t>(effort), width};
      for (bool gains = true; gains;) {
        Proof proof = co_await search.finish(instance, chain, kept, next_goal(block), limits);
        gains = accept(block, std::move(proof));
      }
      ran_out = search.ran_out();
      if (!kept) break;
    }
    width = ran_out ? std::max(1, width - 1) : width + 1;
  }
  co_return true;
}

// Tiny pursuits often finish one good chain in many, so the effort grows slowly and the chain keeps changing.
Task<bool> Prover::pursue_chain_end(Block& block, uint64_t seed) {
  const Instance& instance = block.instance;
  const double unit = instance.directions() * instance.directions();
  PursuitSearch search(tariff_, static_cast<size_t>(split_memory * block.share), seed);
  ChainSearch beginning(seed);
  Random random(seed);
  for (double round = 1; round < 1e5; ++round) {
    const Chain chain = block.recent;
    const std::vector<size_t> order = order_of_dropping(chain, random);
    const auto ticks = static_cast<uint64_t>(unit * (end_effort + round));
    int slack = end_slack;
    for (size_t dropped = 2; slack >= 0; dropped += 1 + dropped / 3) {
      Chain kept;
      for (size_t place = 0; place < chain.size(); ++place)
        if (order[place] >= dropped) kept.push_back(chain[place]);
      beginning.start(instance, kept);
      const PursuitSearch::Effort effort{ticks, slack};
      for (bool gains = true; gains;) {
        Proof proof = co_await search.finish(instance, beginning.current(), next_goal(block), effort);
        gains = accept(block, std::move(proof));
      }
      slack -= search.ran_out();
      if (kept.empty()) break;
    }
    co_await Pause{};
  }
  co_return true;
}

// With ever more slack. It first catches up with the other searches, which is cheap where it can pass them.
Task<bool> Prover::pursue_whole(Block& block, uint64_t seed) {
  PursuitSearch search(tariff_, static_cast<size_t>(whole_memory * block.share), seed);
  const auto wanted = [&] { return std::max(block.whole_excess + 1, next_goal(block) - 2); };
  for (int slack = 0; slack <= most_slack;) {
    const int goal = wanted();
    Task<Proof> attempt = search.finish(block.instance, {}, goal, {UINT64_MAX / 2, slack});
    for (; !attempt.done() && goal == wanted(); attempt.advance()) co_await Pause{};
    if (attempt.done()) {
      Proof proof = attempt.await_resume();
      if (proof.burden <= block.share) block.whole_excess = std::max(block.whole_excess, proof.excess);
      accept(block, std::move(proof));
    }
    slack = goal == wanted() ? slack + 1 : 0;
  }
  co_return true;
}

// Whether the proof is a gain, and small enough to write down.
bool Prover::accept(Block& block, Proof proof) {
  block.searched = std::max(block.searched, proof.excess);
  if (proof.excess <= block.additive.excess || proof.burden > block.share) return false;
  offer(block, std::move(proof));
  return true;
}

// A proof that came out too large is sought again, with more effort on closing cases early.
Task<bool> Prover::branch(Block& block, int goal, uint64_t seed) {
  const Instance& instance = block.instance;
  if (goal > deepest_branch || instance.directions() > largest_branching_block) co_return true;
  const Tariff tariff(passes_ * 0.9, allowance_ * 0.9);
  for (uint64_t effort = branch_effort; effort <= 64 * branch_effort; effort *= 8) {
    BranchSearch search(tariff, effort, seed + effort);
    const Chain hint = block.chain;
    BranchSearch::Outcome outcome = co_await search.decide(instance, goal, hint);
    block.auxiliaries = std::move(outcome.auxiliaries);
    for (Block* copy : block.copies) copy->auxiliaries = block.auxiliaries;
    changed_ = true;
    if (!outcome.proof.excess) break;
    block.searched = std::max(block.searched, goal);
    if (outcome.proof.burden > 1) continue;
    block.branching = std::move(outcome.proof);
    break;
  }
  co_return true;
}

void Prover::offer(Block& block, Proof proof) {
  if (proof.excess <= block.additive.excess) return;
  block.searched = std::max(block.searched, proof.excess);
  for (Block* copy : block.copies) offer(*copy, proof);
  block.additive = std::move(proof);
  changed_ = true;
}

// `best` may end in what the closure leaves, which can be too large a set to check.
void Prover::offer(Block& block, const Chain& best, const Chain& current) {
  if (gain_of(current) >= block.recent_gain) {
    block.recent = current;
    block.recent_gain = gain_of(current);
  }
  for (const Chain* chain : {&current, &best}) {
    if (gain_of(*chain) <= gain_of(block.chain)) continue;
    Proof proof = proof_of(*chain, tariff_);
    if (chain != &current && proof.steps.back().burden > closure_share * block.share) continue;
    block.chain = *chain;
    offer(block, std::move(proof));
  }
}

// Puts the blocks' proofs together, as far as a checker can afford, with and without a branch.
void Prover::assemble() {
  const auto bonus = [](const Block& block) { return block.branching.excess - block.additive.excess; };
  const Block& brancher = *std::max_element(
      blocks_.begin(), blocks_.end(), [&](auto& one, auto& other) { return bonus(one) < bonus(other); });
  for (const Block* last : {static_cast<const Block*>(nullptr), &brancher}) {
    if (last && bonus(*last) <= 0) break;
    std::vector<Piece> ending;
    if (last) {
      Step others;
      for (int input = 0; input < inputs_; ++input)
        if (!std::binary_search(last->numbers.begin(), last->numbers.end(), input))
          others.members.push_back(input);
      if (!others.members.empty()) ending.push_back({nullptr, proof_of({&others, 1}, tariff_)});
      ending.push_back({last, last->branching});
    }
    double burden = 0;
    for (const Piece& piece : ending) burden += piece.proof.burden;
    if (burden > 1) break;
    std::vector<Piece> pieces;
    for (const Block& block : blocks_) {
      if (&block == last) continue;
      Proof& kept = pieces.emplace_back(Piece{&block, {}}).proof;
      for (const Proof::Link& link : block.additive.steps) {
        if (burden + kept.burden + link.burden > 1) break;
        append(kept, link);
      }
      burden += kept.burden;
    }
    std::move(ending.begin(), ending.end(), std::back_inserter(pieces));
    int excess = 0;
    for (const Piece& piece : pieces) excess += piece.proof.excess;
    if (excess > excess_) excess_ = excess, pieces_ = std::move(pieces);
  }
  int added = 0, largest_bonus = 0;
  for (const Block& block : blocks_) {
    added += block.additive.excess;
    largest_bonus = std::max(largest_bonus, block.searched - block.additive.excess);
  }
  searched_ = std::max(searched_, added + largest_bonus);
}

// Moves the branching on to the next excess, and lets go of the workers that have nothing to gain.
void Prover::review_workers() {
  for (Worker& worker : workers_)
    if (Block& block = *worker.block;
        worker.technique == Technique::branch && worker.goal <= certified(block)) {
      worker.goal = certified(block) + 1;
      worker.task = branch(block, worker.goal, random_.next());
    }
  std::erase_if(workers_, [](const Worker& worker) {
    const Block& block = *worker.block;
    return worker.task.done() ||
           (block.auxiliaries && static_cast<int>(block.auxiliaries->size()) <= block.additive.excess);
  });
}

double Prover::burden() const {
  double burden = 0;
  for (const Piece& piece : pieces_) burden += piece.proof.burden;
  return burden;
}

bool Prover::finished() const {
  size_t enough = 0;
  for (const Block& block : blocks_) {
    if (!block.auxiliaries) return workers_.empty();
    enough += block.auxiliaries->size();
  }
  return workers_.empty() || excess_ >= static_cast<int>(enough);
}

// Branching gains one or two at great cost, which pays on tiny blocks or where that closes the gap.
double Prover::weight(const Worker& worker, int gap) const {
  const double share = worker.block->share * static_cast<double>(1 + worker.block->copies.size());
  if (const double pace = worker.block->windows_pace; worker.technique == Technique::window)
    return share * std::max(stalled_window_weight, window_weight * pace * pace);
  if (worker.technique == Technique::chain) {
    const double lag = (gain_of(worker.block->chain) - worker.block->annealed) / halving_lag;
    return share * chain_weight / (1 + lag * lag);
  }
  if (worker.technique == Technique::split)
    return share * (worker.block->pursued ? rival_split_weight : split_weight);
  if (worker.technique == Technique::end_pursuit) return share * end_pursuit_weight;
  if (worker.technique == Technique::whole_pursuit) {
    const double depth = std::max(1.0, (worker.block->additive.excess + 1) / whole_pursuit_depth);
    const int lag = next_goal(*worker.block) - 1 - worker.block->whole_excess;
    if (lag <= 1) return share * emphasis_ * (lag > 0 ? near_pursuit_weight : level_pursuit_weight);
    return share * emphasis_ * whole_pursuit_weight / (depth * depth * depth);
  }
  const double size = worker.block->instance.directions() / 15.0;
  return share * emphasis_ * (gap <= 2 ? closing_branch_weight : 0.5) / std::max(1.0, size * size);
}

void Prover::run(Budget& budget, int enough) {
  while (excess_ < enough && !finished() && !budget.exhausted()) {
    Worker& worker = *std::min_element(workers_.begin(), workers_.end(),
                                       [](auto& one, auto& other) { return one.turn < other.turn; });
    // Turns grow with the time spent, so small maps see every technique early and caches stay warm later.
    const uint64_t turn_ends = worker.ticks + std::min<uint64_t>(5000 + worker.ticks / 8, 500000);
    const uint64_t started = ticks_ = worker.ticks;
    while (ticks_ < turn_ends && !changed_ && !worker.task.done() && !budget.exhausted()) {
      worker.task.advance();
      budget.spend(++ticks_ - worker.ticks);
      worker.ticks = ticks_;
    }
    worker.turn += static_cast<double>(ticks_ - started) / weight(worker, enough - excess_);
    budget.spend(workers_.size());
    if (std::exchange(changed_, false)) {
      assemble();
      budget.spend(vectors_);
    }
    review_workers();
  }
}

}  // namespace cn122::lower
