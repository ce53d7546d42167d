#include "lower/split_search.hpp"

#include <algorithm>
#include <set>

namespace cn122::lower {
namespace {

constexpr int deepest_split = 32;
constexpr size_t most_landings = 200000;
constexpr size_t largest_split_set = 5;
constexpr size_t largest_last_set = 16;

// A set's score, the lower the better, counts these; the best few are then charged their damage.
constexpr int member_score = 12;
constexpr int assumption_score = 2;
constexpr int merge_score = 3;
constexpr int noise = 2;
constexpr int shortlist = 8;

bool applies(const Tree& tree, int gain, const TriangleSet& possible) {
  return tree.gain >= gain && tree.depth < deepest_split &&
         std::none_of(tree.assumed.begin(), tree.assumed.end(), [&](int id) { return possible.has(id); });
}

}  // namespace

Task<Proof> SplitSearch::finish(const Instance& root, const Chain& chain, size_t kept, int excess,
                                Effort effort) {
  const int gain = excess - gain_of(std::span(chain).first(kept));
  ran_out_ = false;
  if (gain > Landings::largest_gain) co_return Proof{};
  stack_.resize(Landings::largest_gain + 1);
  stack_[0].assign(root);
  for (size_t place = 0; place < kept; ++place) take(stack_[0], chain[place]);
  if (stack_[0].overflowed()) co_return Proof{};
  deadline_ = root.ticks() + effort.ticks;
  width_ = effort.width;
  const auto quotient = quotient_of(stack_[0]);
  if (quotient->table.crowded()) co_return Proof{};
  const TriangleSet all(quotient->table.size(), true);
  const TreePointer tree = co_await prove({stack_[0], *quotient, all}, gain, 0);
  if (!tree) co_return Proof{};
  Proof proof = proof_of(std::span(chain).first(kept), tariff_);
  append(proof, {tree, whole_burden(*tree) + tariff_.of_quotient(stack_[0].dimension())});
  co_return proof;
}

// A quotient is spanned by vectors of the instance, so those that are zero name it exactly.
std::shared_ptr<SplitSearch::Quotient> SplitSearch::quotient_of(const Instance& instance) {
  std::string key((instance.size() + 7) / 8, 0);
  for (int number = 0; number < instance.size(); ++number)
    if (!instance.resolve(number).sign) key[number / 8] |= static_cast<char>(1 << number % 8);
  instance.charge(10 + instance.size() / 3);
  if (bytes_ > most_bytes_) {
    quotients_.clear();
    bytes_ = 0;
  }
  auto& quotient = quotients_[key];
  if (!quotient) {
    quotient = std::make_shared<Quotient>(instance, ++serials_);
    bytes_ += 500 + 2 * quotient->table.bytes();
  }
  return quotient;
}

// The triangles that would let a circuit pass the step's set by without an auxiliary.
std::vector<int> SplitSearch::assumptions(const Position& position, const Step& step) const {
  const Instance& instance = position.instance;
  const auto weight = [&](Signed corner) {
    const auto place = std::find(step.members.begin(), step.members.end(), corner.number);
    if (place == step.members.end()) return 0;
    return step.rule == Rule::blocked ? 1 : step.weights[place - step.members.begin()];
  };
  std::vector<int> assumed;
  for (size_t place = 0; place < step.members.size(); ++place)
    for (const auto& [triangle, id] : position.quotient.table.at(step.members[place])) {
      const int first = weight(triangle.first), second = weight(triangle.second);
      if (step.rule == Rule::blocked ? !first && !second
                                     : imbalance(instance, instance.relation(step.members[place], triangle),
                                                 step.weights[place], first, second) != 0)
        assumed.push_back(id);
      instance.charge(2);
    }
  sort_and_merge(assumed);
  return assumed;
}

// How much of the room for further steps is lost when this direction goes to zero.
int SplitSearch::damage(const Position& position, int number) {
  std::vector<int>& known = position.quotient.damage;
  constexpr int unknown = 1 << 30;
  known.resize(position.instance.size(), unknown);
  if (known[number] == unknown) {
    scratch_.assign(position.instance);
    moved_.clear();
    scratch_.send_to_zero(number, &moved_);
    known[number] = scratch_.overflowed()
                        ? 1 << 20
                        : scratch_.count_triangles(moved_) - position.quotient.table.count_at(moved_) +
                              merge_score * (position.instance.directions() - scratch_.directions());
  }
  return known[number];
}

// The most promising sets, the best first.
std::vector<SplitSearch::Option> SplitSearch::options(const Position& position, int gain) {
  const Instance& instance = position.instance;
  const size_t wanted = gain == 1 ? 1 : width_;
  finder_.look_at(instance, position.quotient.table, position.possible);
  std::vector<Option> found;
  std::set<std::vector<int>> seen;
  Step step;
  const auto keep = [&] {
    std::vector<int> members = step.members;
    std::sort(members.begin(), members.end());
    if (!seen.insert(std::move(members)).second) return;
    found.push_back({step, assumptions(position, step)});
    found.back().score =
        member_score * static_cast<int>(step.members.size()) +
        (gain == 1 ? 4 * member_score : assumption_score) * static_cast<int>(found.back().assumed.size()) +
        random_.below(noise);
    instance.charge(40);
  };
  for (const size_t most : {size_t{1}, gain == 1 ? largest_last_set : largest_split_set}) {
    if (found.size() >= wanted) break;
    for (int seed = 0; seed < instance.size(); ++seed)
      if (instance.stands(seed) && finder_.grow(seed, most, {}, random_, step)) {
        keep();
        if (gain == 1 && found.back().assumed.empty()) break;
      }
  }
  if (gain == 1 && found.empty() && finder_.unreached_targets(step)) keep();
  const auto keep_best = [&](size_t count) {
    std::stable_sort(found.begin(), found.end(),
                     [](auto& one, auto& other) { return one.score < other.score; });
    found.resize(std::min(found.size(), count));
  };
  keep_best(wanted + shortlist);
  if (gain > 1)
    for (Option& option : found)
      for (int member : option.step.members) option.score += 2 * damage(position, member);
  keep_best(wanted);
  return found;
}

Task<TreePointer> SplitSearch::prove(Position position, int gain, size_t depth) {
  Quotient& quotient = position.quotient;
  position.instance.charge(15 + quotient.trees.size() + quotient.failures.size());
  for (const TreePointer& tree : quotient.trees)
    if (applies(*tree, gain, position.possible)) co_return tree;
  for (const Failure& failure : quotient.failures)
    if (failure.gain <= gain && failure.width >= width_ && failure.possible.within(position.possible))
      co_return nullptr;
  ran_out_ |= position.instance.ticks() >= deadline_;
  if (ran_out_ || gain > position.instance.dimension()) co_return nullptr;

  // A proof that assumes nothing answers every landing at once.
  const TriangleSet all(quotient.table.size(), true);
  if (gain == 1 && !all.within(position.possible)) {
    const TreePointer tree = co_await prove({position.instance, quotient, all}, gain, depth);
    if (tree) co_return tree;
  }
  const std::vector<Option> tried = options(position, gain);
  for (const Option& option : tried) {
    const std::vector<int>& members = option.step.members;
    // The whole set to zero gives the shorter proof; one member at a time gives the stronger.
    for (int whole = members.size() > 1; whole >= 0; --whole) {
      Tree tree{option.step, gain, {}, option.assumed, tariff_.of_set(option.step)};
      bool proved = true;
      for (size_t part = 0; gain > 1 && proved && part < (whole ? 1 : members.size()); ++part) {
        std::vector<int> zero = members;
        if (!whole) zero.assign(1, members[part]);
        proved = co_await add_part(position, zero, tree, depth);
      }
      if (!proved) continue;
      sort_and_merge(tree.assumed);
      bytes_ += 300;
      co_return quotient.trees.emplace_back(std::make_shared<Tree>(std::move(tree)));
    }
  }
  if (!ran_out_) quotient.failures.push_back({gain, width_, position.possible});
  bytes_ += 80 + quotient.table.size() / 8;
  co_return nullptr;
}

// Sends `zero` to zero and finds a case for every landing, in the order in which a checker asks.
Task<bool> SplitSearch::add_part(Position position, std::vector<int> zero, Tree& tree, size_t depth) {
  Instance& instance = stack_[depth + 1];
  instance.assign(position.instance);
  take(instance, {Rule::zero, zero, {}, {}});
  if (instance.overflowed()) co_return false;
  const auto quotient = quotient_of(instance);
  const TriangleTable& table = quotient->table;
  if (table.crowded()) co_return false;
  const auto [entry, is_new] = position.quotient.origins.try_emplace(
      quotient->serial, position.instance, position.quotient.table, instance, table);
  const Origins& origins = entry->second;
  if (is_new) bytes_ += 200 + origins.bytes();
  TriangleSet inherited(table.size(), false);
  for (int id = 0; id < table.size(); ++id) {
    const auto preimages = origins.preimages(id);
    if (std::any_of(preimages.begin(), preimages.end(), [&](int old) { return position.possible.has(old); }))
      inherited.add(id);
  }
  instance.charge(40 + table.size() / 2);

  Landings landings(tree.gain, instance, table, origins);
  while (!landings.done()) {
    if (!landings.serve()) {
      TriangleSet possible = inherited;
      landings.add_revived(possible);
      TreePointer answer = co_await prove({instance, *quotient, possible}, landings.wanted_gain(), depth + 1);
      if (!answer || answer->depth >= deepest_split) co_return false;
      landings.add_case(std::move(answer));
    }
    ran_out_ |= instance.ticks() >= deadline_;
    if (ran_out_ || landings.waiting() > most_landings ||
        tariff_.of_lookups(landings.lookups()) > most_burden_)
      co_return false;
    if (instance.ticks() >= next_pause_) {
      next_pause_ = instance.ticks() + 1000;
      co_await Pause{};
    }
  }
  Tree::Part part{std::move(zero), landings.cases()};
  double lookups = landings.lookups();

  // The later cases answered the harder landings, so put first they often leave others idle.
  if (part.cases.size() > 1) {
    Landings again(tree.gain, instance, table, origins);
    std::for_each(part.cases.rbegin(), part.cases.rend(),
                  [&](const TreePointer& each) { again.add_case(each); });
    while (!again.done() && again.lookups() < 2 * lookups && again.serve()) continue;
    if (again.done() && again.cases().size() < part.cases.size()) {
      part.cases = again.cases();
      lookups = again.lookups();
    }
  }
  for (const TreePointer& each : part.cases) {
    for (int id : each->assumed) {
      tree.assumed.insert(tree.assumed.end(), origins.preimages(id).begin(), origins.preimages(id).end());
      lookups += Tariff::lookups_to_hold + origins.pairs(id);
    }
    tree.depth = std::max(tree.depth, each->depth + 1);
    if (!each->depth) tree.burden += each->burden;
  }
  tree.burden += tariff_.of_part(part.zero.size(), part.cases.size()) + tariff_.of_lookups(lookups);
  tree.parts.push_back(std::move(part));
  co_return true;
}

}  // namespace cn122::lower
