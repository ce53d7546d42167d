#include "dense/start_search.hpp"

namespace cn122 {
namespace {

constexpr std::array powers = {0.65, 0.45, 0.2, -0.15, -0.5, -0.8};
constexpr size_t gentle_powers = 4;  // the first: the others finish single lines, and are poor to the end

// Where each line has its one entry, if the matrix is a permutation.
std::optional<std::vector<int>> places(const BitMatrix& matrix, bool columns) {
  std::vector<int> result;
  for (int line = 0; line < matrix.lines(!columns).count(); ++line)
    if (matrix.lines(!columns).weight(line) != 1) return std::nullopt;
  for (int line = 0; line < matrix.lines(columns).count(); ++line) {
    if (matrix.lines(columns).weight(line) != 1) return std::nullopt;
    matrix.lines(columns).each_one(line, [&](int place) { result.push_back(place); });
  }
  return result;
}

}  // namespace

StartSearch::StartSearch(const BitMatrix& matrix, Order order, uint64_t seed)
    : matrix_(matrix), order_(std::move(order)), random_(seed) {
  if (order_.must_match) begin_greedy(order_.sums);
}

bool StartSearch::advance(Budget& budget) {
  while (elimination_ || greedy_ || order_.tries > 0) {
    if (budget.exhausted()) return false;
    if (elimination_) {
      if (!elimination_->advance(budget)) return false;
      begin_greedy(elimination_->sums());
      elimination_.reset();
    } else if (greedy_) {
      if (!greedy_->advance(budget)) return false;
      Program found = around(greedy_->program(), tried_);
      greedy_.reset();
      if (program_ && found.cost() > program_->cost()) continue;
      program_ = std::move(found);
      order_.sums = tried_;
    } else {
      --order_.tries;
      const double power =
          powers[random_.below(order_.longest == Order::unlimited ? gentle_powers : powers.size())];
      const Recipe recipe{power, order_.with_inverse, random_.chance(0.5)};
      elimination_.emplace(matrix_, recipe, kept_sums(), order_.longest, random_.next());
      budget.spend(4 * matrix_.rows().count() * matrix_.rows().length() + 30 * order_.sums.size());
    }
  }
  return true;
}

BitMatrix StartSearch::rest_after(const std::vector<LineSum>& sums) const {
  BitMatrix rest = matrix_;
  for (LineSum sum : sums) rest.add(sum);
  return rest;
}

// Sums of rows commute with sums of columns, so each side may be cut anywhere. And next to a permutation
// a sum of one kind equals one of the other, so any stretch of a whole elimination can be found anew.
std::vector<LineSum> StartSearch::kept_sums() {
  std::array<std::vector<LineSum>, 2> sides;
  for (LineSum sum : order_.sums) sides[sum.of_columns].push_back(sum);
  const bool giving = random_.chance(0.5);
  if (const auto place = places(rest_after(order_.sums), giving)) {
    for (int moved = random_.below(sides[giving].size() + 1); moved > 0; --moved) {
      const LineSum sum = sides[giving].back();
      sides[giving].pop_back();
      sides[!giving].push_back({!giving, (*place)[sum.from], (*place)[sum.to]});
    }
  }
  std::vector<LineSum> kept;
  for (const auto& side : sides)
    kept.insert(kept.end(), side.begin(), side.begin() + random_.below(side.size() + 1));
  return kept;
}

void StartSearch::begin_greedy(std::vector<LineSum> sums) {
  tried_ = std::move(sums);
  greedy_.emplace(rest_after(tried_).sparse(), random_.next());
}

}  // namespace cn122
