#include "dense/elimination.hpp"

#include <tuple>

#include "common/scan.hpp"

namespace cn122 {
namespace {

constexpr double unit = 1 << 14;  // scores are integers, so their sums are exact
constexpr int most_idle_levels = 16;
constexpr int tie_bits = 16;

// Sets changes[from * count + to] to what adding line `from` to line `to` does to the worth of the lines, and
// to that of the `crossing` ones if they are given. Gives the ticks spent.
CN122_ALSO_AVX2 uint64_t weigh_sums(const Lines& lines, const Lines* crossing, const int* worth,
                                    std::vector<int>& changes, std::vector<int>& scratch) {
  const int count = lines.count();
  changes.resize(count * count);
  scratch.resize((lines.length() + 2) * count);
  int *const before = scratch.data(), *const weights = before + count, *const flips = weights + count;
  for (int line = 0; line < count; ++line) before[line] = worth[lines.weight(line)];
  for (int place = 0; crossing && place < lines.length(); ++place) {
    const int weight = crossing->weight(place);
    std::fill_n(flips + place * count, count, worth[weight + 1] - worth[weight]);
    crossing->each_one(place, [&](int to) { flips[place * count + to] = worth[weight - 1] - worth[weight]; });
  }
  uint64_t passes = 0;
  for (int from = 0; from < count; ++from) {
    int* const change = &changes[from * count];
    std::fill_n(weights, count, 0);
    for (int index = 0; index < lines.words(); ++index) {
      const uint64_t* const word = lines.word(index);
      for (int to = 0; to < count; ++to) weights[to] += std::popcount(word[to] ^ word[from]);
    }
    for (int to = 0; to < count; ++to) change[to] = worth[weights[to]] - before[to];
    for (int index = 0; crossing && index < lines.words(); ++index)
      for (uint64_t rest = lines.word(index)[from]; rest; rest &= rest - 1) {
        const int* const flip = flips + (64 * index + std::countr_zero(rest)) * count;
        for (int to = 0; to < count; ++to) change[to] += flip[to];
        ++passes;
      }
  }
  return count * (passes + 8 * count * (1 + lines.words())) / 64;
}

// The same for any order of the rows.
uint64_t fingerprint(const Lines& rows) {
  uint64_t total = 0;
  for (int row = 0; row < rows.count(); ++row) {
    uint64_t hash = 0;
    for (int index = 0; index < rows.words(); ++index) hash = Random(hash ^ rows.word(index)[row]).next();
    total += hash;
  }
  return total;
}

}  // namespace

Elimination::Elimination(const BitMatrix& matrix, const Recipe& recipe, const std::vector<LineSum>& given,
                         int longest, uint64_t seed)
    : recipe_(recipe), random_(seed), levels_left_(longest - static_cast<int>(given.size())) {
  // An empty line is worth as much as a single entry: neither takes a gate.
  worth_.assign(std::max(matrix.rows().count(), matrix.rows().length()) + 2, 0);
  for (int weight = 2; weight < std::ssize(worth_); ++weight)
    worth_[weight] = static_cast<int>(unit * (std::pow(weight, recipe.power) - 1) / recipe.power + 0.5);
  State first{matrix, recipe.with_inverse ? matrix.dual() : std::nullopt};
  for (LineSum sum : given) {
    apply(first, sum);
    trail_.push_back({sum, std::exchange(first.last, static_cast<int>(trail_.size()))});
  }
  best_ = first.last;
  best_score_ = first.score = score(first);
  beam_.push_back(std::move(first));
}

bool Elimination::advance(Budget& budget) {
  while (levels_left_ > 0 && best_score_ > 0 && idle_levels_ < most_idle_levels && !beam_.empty()) {
    if (budget.exhausted()) return false;
    candidates_.clear();
    admitted_ = INT64_MAX;
    for (int state = 0; state < std::ssize(beam_); ++state)
      for (bool of_columns : {false, true}) gather_candidates(state, of_columns, budget);
    next_level(budget);
  }
  return true;
}

std::vector<LineSum> Elimination::sums() const {
  std::vector<LineSum> result;
  for (int at = best_; at >= 0; at = trail_[at].previous) result.push_back(trail_[at].sum);
  std::reverse(result.begin(), result.end());
  return result;
}

void Elimination::apply(State& state, LineSum sum) const {
  state.matrix.add(sum);
  if (state.dual) state.dual->add({sum.of_columns, sum.from, sum.to});
}

int64_t Elimination::score(const State& state) const {
  int64_t total = 0;
  for (bool columns : {false, true})
    for (int line = 0; line < state.matrix.lines(columns).count(); ++line) {
      total += worth_[state.matrix.lines(columns).weight(line)];
      if (state.dual) total += worth_[state.dual->lines(columns).weight(line)];
    }
  return total;
}

void Elimination::gather_candidates(int index, bool of_columns, Budget& budget) {
  const State& state = beam_[index];
  auto weigh = [&](const BitMatrix& matrix, std::vector<int>& changes) {
    const Lines* crossing = recipe_.with_crossing ? &matrix.lines(!of_columns) : nullptr;
    budget.spend(weigh_sums(matrix.lines(of_columns), crossing, worth_.data(), changes, scratch_));
  };
  weigh(state.matrix, changes_);
  if (state.dual) weigh(*state.dual, dual_changes_);
  const int count = state.matrix.lines(of_columns).count();
  for (int from = 0; from < count; ++from)
    for (int to = 0; to < count; ++to) {
      const int64_t reached =
          state.score + changes_[from * count + to] + (state.dual ? dual_changes_[to * count + from] : 0);
      if (reached > admitted_ || to == from) continue;
      candidates_.push_back(
          {reached * (1 << tie_bits) + random_.below(1 << tie_bits), index, {of_columns, to, from}});
      if (std::ssize(candidates_) >= 8 * recipe_.width + 16) keep_best_candidates();
    }
  budget.spend(100 + count * count / 5);
}

// Several for each place in the beam, as sums that commute reach one matrix in many ways.
void Elimination::keep_best_candidates() {
  auto key = [](const Candidate& each) {
    return std::tuple(each.rank, each.state, each.sum.of_columns, each.sum.to, each.sum.from);
  };
  std::sort(candidates_.begin(), candidates_.end(),
            [&](const Candidate& a, const Candidate& b) { return key(a) < key(b); });
  if (std::ssize(candidates_) < 4 * recipe_.width + 8) return;
  candidates_.resize(4 * recipe_.width + 8);
  admitted_ = candidates_.back().rank >> tie_bits;
}

void Elimination::next_level(Budget& budget) {
  keep_best_candidates();
  --levels_left_;
  ++idle_levels_;
  std::vector<State> next;
  for (const Candidate& candidate : candidates_) {
    if (std::ssize(next) == recipe_.width) break;
    State state = beam_[candidate.state];
    apply(state, candidate.sum);
    budget.spend(40 + 2 * worth_.size());
    if (!seen_.insert(fingerprint(state.matrix.rows())).second) continue;
    trail_.push_back({candidate.sum, std::exchange(state.last, static_cast<int>(trail_.size()))});
    state.score = score(state);
    if (state.score < best_score_) {
      best_score_ = state.score;
      best_ = state.last;
      idle_levels_ = 0;
    }
    next.push_back(std::move(state));
  }
  beam_ = std::move(next);
}

// A sum undoes itself. Adding column j to column i is made up for by adding input i to input j.
Program around(const Program& rest, const std::vector<LineSum>& sums) {
  Program result{rest.inputs, {}, {}};
  std::vector<Wire> wires;
  for (int input = 0; input < rest.inputs; ++input) wires.push_back(wire_to(input));
  for (LineSum sum : sums)
    if (sum.of_columns) wires[sum.from] = result.add(wires[sum.from], wires[sum.to]);
  for (auto [left, right] : rest.gates)
    wires.push_back(result.add(rewired(left, wires), rewired(right, wires)));
  std::vector<Wire>& outputs = result.outputs;
  for (Wire output : rest.outputs) outputs.push_back(rewired(output, wires));
  for (auto sum = sums.rbegin(); sum != sums.rend(); ++sum)
    if (!sum->of_columns) outputs[sum->to] = result.add(outputs[sum->to], outputs[sum->from]);
  return result;
}

}  // namespace cn122
