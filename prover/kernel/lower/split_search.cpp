#include "lower/split_search.hpp"

#include <algorithm>
#include <set>

namespace cn122::lower {
namespace {

constexpr int largest_gain = 16;
constexpr size_t largest_split_set = 5;
constexpr size_t largest_last_set = 16;
constexpr int member_score = 12;
constexpr int assumption_score = 2;
constexpr int merge_score = 3;
constexpr int span_first = 1;
constexpr int easy = 1;
constexpr int noise = 2;
constexpr int pool = 8;

using Landing = std::vector<int>;  // the directions on which auxiliaries landed, ascending

bool holds(const std::vector<int>& numbers, int number) {
  return std::find(numbers.begin(), numbers.end(), number) != numbers.end();
}

bool revives(const Landing& landing, const TriangleTable::Corners& corners, unsigned lone_corners) {
  unsigned hit = 0;
  for (int corner = 0; corner < 3; ++corner)
    hit |= unsigned{holds(landing, corners[corner].number)} << corner;
  return (hit & lone_corners) || (hit & (hit - 1));
}

Landing joined(Landing landing, int first, int second) {
  for (int number : {first, second})
    if (!holds(landing, number))
      landing.insert(std::lower_bound(landing.begin(), landing.end(), number), number);
  return landing;
}

bool applies(const Tree& tree, int gain, const TriangleSet& possible) {
  return tree.gain >= gain &&
         std::none_of(tree.assumed.begin(), tree.assumed.end(), [&](int id) { return possible.has(id); });
}

void sort_and_merge(std::vector<int>& ids) {
  std::sort(ids.begin(), ids.end());
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
}

}  // namespace

Task<Proof> SplitSearch::finish(const Instance& root, const Chain& chain, size_t kept, int excess,
                                Effort effort) {
  const int gain = excess - static_cast<int>(kept);
  ran_out_ = false;
  if (gain > largest_gain) co_return Proof{};
  stack_.resize(largest_gain + 1);
  stack_[0].assign(root);
  for (size_t place = 0; place < kept; ++place) take(stack_[0], chain[place]);
  if (stack_[0].overflowed()) co_return Proof{};
  deadline_ = root.ticks() + effort.ticks;
  width_ = effort.width;
  const auto quotient = quotient_of(stack_[0]);
  const TriangleSet all(quotient->table.size(), true);
  const TreePointer tree = co_await prove({stack_[0], *quotient, all}, gain, 0);
  if (!tree) co_return Proof{};
  Proof proof = proof_of(std::span(chain).first(kept), tariff_);
  append(proof, tree);
  proof.burden += tariff_.of_quotient(stack_[0].dimension());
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
  const auto weight = [&](Signed corner) {
    const auto place = std::find(step.members.begin(), step.members.end(), corner.number);
    if (place == step.members.end()) return 0;
    return step.rule == Rule::blocked ? 1 : corner.sign * step.weights[place - step.members.begin()];
  };
  std::vector<int> assumed;
  for (size_t place = 0; place < step.members.size(); ++place)
    for (const auto& [triangle, id] : position.quotient.table.at(step.members[place])) {
      const int others = weight(triangle.first) + weight(triangle.second);
      const int gap = step.rule == Rule::blocked ? !others : step.weights[place] - others;
      if (position.instance.hashing().binary ? gap & 1 : gap) assumed.push_back(id);
      position.instance.charge(2);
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
    scratch_.send_to_zero(number);
    known[number] = scratch_.overflowed()
                        ? 1 << 20
                        : TriangleTable(scratch_).size() - position.quotient.table.size() +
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
  keep_best(wanted + pool);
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
  if (gain <= easy && !all.within(position.possible)) {
    const TreePointer tree = co_await prove({position.instance, quotient, all}, gain, depth);
    if (tree) co_return tree;
  }
  const std::vector<Option> tried = options(position, gain);
  for (const Option& option : tried) {
    const std::vector<int>& members = option.step.members;
    // The whole set to zero gives the shorter proof; one member at a time gives the stronger.
    for (int whole = members.size() > 1 && span_first; whole >= 0; --whole) {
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
  take(instance, {Rule::zero, zero, {}});
  if (instance.overflowed()) co_return false;
  const auto quotient = quotient_of(instance);
  const TriangleTable& table = quotient->table;
  const auto [entry, is_new] = position.quotient.origins.try_emplace(
      quotient->serial, position.instance, position.quotient.table, instance, table);
  const Origins& origins = entry->second;
  if (is_new) bytes_ += 200 + origins.bytes();
  TriangleSet inherited(table.size(), false);
  std::vector<int> doubtful;
  for (int id = 0; id < table.size(); ++id) {
    const auto preimages = origins.preimages(id);
    if (std::any_of(preimages.begin(), preimages.end(), [&](int old) { return position.possible.has(old); }))
      inherited.add(id);
    else
      doubtful.push_back(id);
  }
  instance.charge(40 + table.size() / 2);

  tree.burden += tariff_.of_part(zero.size());
  Tree::Part part{std::move(zero), {}};
  const auto smaller = [](const Landing& one, const Landing& other) {
    return one.size() != other.size() ? one.size() < other.size() : one < other;
  };
  std::set<Landing, decltype(smaller)> open(smaller);
  open.emplace();
  while (!open.empty()) {
    const Landing landing = std::move(open.extract(open.begin()).value());
    const int rest = tree.gain - std::max(1, static_cast<int>(landing.size()));
    if (rest <= 0) break;
    TriangleSet possible = inherited;
    for (int id : doubtful)
      if (revives(landing, table.corners(id), origins.lone_corners(id))) possible.add(id);
    instance.charge(15 + doubtful.size() + part.cases.size());
    size_t place = 0;
    while (place < part.cases.size() && !applies(*part.cases[place], rest, possible)) ++place;
    tree.burden += tariff_.of_landing(place);
    if (place == part.cases.size()) {
      const TreePointer answer = co_await prove({instance, *quotient, possible}, rest, depth + 1);
      if (!answer) co_return false;
      part.cases.push_back(answer);
      tree.burden += answer->burden;
      for (int id : answer->assumed)
        tree.assumed.insert(tree.assumed.end(), origins.preimages(id).begin(), origins.preimages(id).end());
    } else {
      co_await Pause{};
    }
    ran_out_ |= instance.ticks() >= deadline_;
    if (ran_out_ || tree.burden > most_burden_) co_return false;
    if (static_cast<int>(landing.size()) + 1 >= tree.gain) continue;
    for (int id : part.cases[place]->assumed)
      for (int corner = 0; corner < 3; ++corner) {
        const int here = table.corners(id)[corner].number, next = table.corners(id)[(corner + 1) % 3].number;
        if (origins.lone_corners(id) >> corner & 1) open.insert(joined(landing, here, here));
        open.insert(joined(landing, here, next));
        instance.charge(20);
      }
  }
  tree.parts.push_back(std::move(part));
  co_return true;
}

}  // namespace cn122::lower
