#include "dense/elimination.hpp"

#include "common/scan.hpp"

namespace cn122 {
namespace {

constexpr double unit = 1 << 14;  // scores are integers, so their sums are exact
constexpr int most_idle = 16;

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

}  // namespace

Elimination::Elimination(const BitMatrix& matrix, const Recipe& recipe, const std::vector<LineSum>& given,
                         int longest, uint64_t seed)
    : matrix_(matrix),
      dual_(recipe.with_inverse ? matrix.dual() : std::nullopt),
      with_crossing_(recipe.with_crossing),
      longest_(longest),
      random_(seed) {
  // An empty line is worth as much as a single entry: neither takes a gate.
  worth_.assign(std::max(matrix.rows().count(), matrix.rows().length()) + 2, 0);
  for (int weight = 2; weight < std::ssize(worth_); ++weight)
    worth_[weight] = static_cast<int>(unit * (std::pow(weight, recipe.power) - 1) / recipe.power + 0.5);
  for (LineSum sum : given)
    if (std::ssize(sums_) < longest) apply(sum);
  best_score_ = score();
}

bool Elimination::advance(Budget& budget) {
  while (std::ssize(sums_) < longest_ && best_score_ > 0 && idle_ < most_idle) {
    if (budget.exhausted()) return false;
    apply(best_sum(budget));
    const int64_t reached = score();
    idle_ = reached < best_score_ ? 0 : idle_ + 1;
    best_score_ = std::min(best_score_, reached);
  }
  return true;
}

void Elimination::apply(LineSum sum) {
  matrix_.add(sum);
  if (dual_) dual_->add({sum.of_columns, sum.from, sum.to});
  sums_.push_back(sum);
}

int64_t Elimination::score() const {
  int64_t total = 0;
  for (bool columns : {false, true})
    for (int line = 0; line < matrix_.lines(columns).count(); ++line) {
      total += worth_[matrix_.lines(columns).weight(line)];
      if (dual_) total += worth_[dual_->lines(columns).weight(line)];
    }
  return total;
}

// Ties are broken at random. A sum that gained nothing is not undone, so that a plateau can be crossed.
LineSum Elimination::best_sum(Budget& budget) {
  LineSum best{false, 0, 1};
  int least = INT32_MAX, ties = 0;
  for (bool of_columns : {false, true}) {
    auto weigh = [&](const BitMatrix& matrix, std::vector<int>& changes) {
      const Lines* crossing = with_crossing_ ? &matrix.lines(!of_columns) : nullptr;
      budget.spend(weigh_sums(matrix.lines(of_columns), crossing, worth_.data(), changes, scratch_));
    };
    weigh(matrix_, changes_);
    if (dual_) weigh(*dual_, dual_changes_);
    const int count = matrix_.lines(of_columns).count();
    for (int from = 0; from < count; ++from)
      for (int to = 0; to < count; ++to) {
        const int change = changes_[from * count + to] + (dual_ ? dual_changes_[to * count + from] : 0);
        if (change > least || to == from) continue;
        const LineSum sum{of_columns, to, from};
        if (std::find(sums_.end() - idle_, sums_.end(), sum) != sums_.end()) continue;
        ties = std::exchange(least, change) == change ? ties + 1 : 1;
        if (random_.below(ties) == 0) best = sum;
      }
    budget.spend(60 + count * count / 5);
  }
  return best;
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
