#include "lower/pursuit_search.hpp"

#include <algorithm>
#include <cmath>

namespace cn122::lower {
namespace {

constexpr int deepest_pursuit = 100;
constexpr size_t largest_set = 5;
constexpr size_t largest_last_set = 16;
constexpr size_t most_ties = 30000;
constexpr double gain_worth = 4;  // a quotient with one more move to go is kept this many times as long

// A set's score, the lower the better, counts these. The best few are then charged for their landings.
constexpr int member_score = 100;
constexpr int assumption_score = 8;
constexpr size_t shortlist = 5;
constexpr int worst_landing_score = 2;
constexpr int moved_score = 1;
constexpr int vanishing_score = 24;

// A revived tie's harm, and what it adds as the first, second and third gate of a piece.
constexpr int tie_harm = 3;
constexpr int gate_harm[] = {0, 26, 8, 4};

// The set of rank r spends log2(r) of the slack. A landing after the first may borrow some more,
// as the hardest has been answered by then.
constexpr int widest_slack = 4;
constexpr int borrowed_slack = 2;
constexpr int most_overdraft = 1;
constexpr size_t spare_options = 4;  // for those that are skipped

bool holds(const std::vector<Tie>& ties, Tie tie) {
  return std::binary_search(ties.begin(), ties.end(), tie);
}

int mean(const Step& step, const std::vector<int>& values) {
  int total = 0;
  for (int member : step.members) total += values[member];
  return total / static_cast<int>(step.members.size());
}

int imbalance(const Board& board, Tie tie, const std::vector<int>& weights) {
  int gap = 0;
  for (Corner corner : corners_of(tie)) gap += corner & 1 ? -weights[corner >> 1] : weights[corner >> 1];
  return board.binary() ? gap & 1 : gap;
}

}  // namespace

bool PursuitSearch::suits(const Instance& instance) {
  return !instance.model().rational && !Board(instance).overflowed();
}

Task<Proof> PursuitSearch::finish(const Instance& root, std::span<const Step> chain, int excess,
                                  Effort effort) {
  ran_out_ = false;
  instance_.assign(root);
  for (const Step& step : chain) take(instance_, step);
  if (instance_.overflowed() || !start(instance_)) co_return Proof{};
  most_slack_ = effort.slack + most_overdraft;
  deadline_ = root.ticks() + effort.ticks;
  const std::vector<Tie> none;
  const int gain = std::max(1, excess - gain_of(chain));
  const StrategyPointer found = co_await prove({*root_, none}, gain, effort.slack);
  if (!found) co_return Proof{};
  Proof proof = proof_of(chain, tariff_);
  append(proof, {found->tree, whole_burden(*found->tree) + tariff_.of_quotient(instance_.dimension())});
  co_return proof;
}

// Keeps what it remembers if the instance is that of the last search.
bool PursuitSearch::start(const Instance& instance) {
  std::vector<int> numbers{0};
  uint64_t key = 0;
  for (int number = 0; number < instance.size(); ++number) {
    if (instance.stands(number)) numbers.push_back(number);
    if (!instance.resolve(number).sign) key = Random(key + number).next();
  }
  if (root_ && root_->key == key) return true;
  quotients_.clear();
  bytes_ = 0;
  root_ = nullptr;
  numbers_ = std::move(numbers);
  auto root = std::make_shared<Quotient>();
  root->board = Board(instance);
  root->key = key;
  const int size = root->board.size();
  charge(size * (size + instance.inputs()) / 4);
  if (root->board.overflowed()) return false;
  marked_.assign(size, false);
  for (int piece = 1; piece < size && root->given.size() <= most_ties; marked_[piece++] = true)
    root->board.list_ties(piece, root->given, marked_.data());
  marked_.assign(size, false);
  if (root->given.size() > most_ties) return false;
  sort_and_merge(root->given);
  weight_.assign(size, 0);
  past_harm_.assign(size, 0);
  keys_.resize(size);
  for (uint64_t& each : keys_) each = random_.next();
  root_ = std::move(root);
  return true;
}

std::shared_ptr<PursuitSearch::Quotient> PursuitSearch::quotient_after(const Quotient& old, int piece,
                                                                       const Move& move) {
  if (bytes_ > most_bytes_) forget_least_useful();
  auto& quotient = quotients_[move.key];
  if (quotient) return quotient;
  quotient = std::make_shared<Quotient>();
  quotient->key = move.key;
  Board& board = quotient->board;
  board.assign_quotient(old.board, piece, moved_);
  quotient->given.reserve(old.given.size());
  for (Tie tie : old.given)
    if (const Tie image = board.image(tie)) quotient->given.push_back(image);
  remember(*quotient, 600 + board.bytes() + 8 * old.given.size());
  charge(60 + 2 * board.size() + old.given.size() / 3);
  return quotient;
}

// Down to half. A quotient near the root stands for more work than one near the leaves.
void PursuitSearch::forget_least_useful() {
  std::vector<std::pair<double, uint64_t>> ranked;
  for (const auto& [key, quotient] : quotients_) {
    const double age = static_cast<double>(instance_.ticks() - quotient->last_use);
    ranked.emplace_back(
        quotient.use_count() > 1 ? 0 : (1 + age) / std::pow(gain_worth, quotient->highest_gain), key);
  }
  std::sort(ranked.begin(), ranked.end());
  bytes_ = 0;
  for (const auto& [rank, key] : ranked) {
    const auto entry = quotients_.find(key);
    if (bytes_ < most_bytes_ / 2)
      bytes_ += entry->second->bytes;
    else
      quotients_.erase(entry);
  }
  charge(20 * ranked.size());
}

const std::vector<Tie>& PursuitSearch::ties_at(Quotient& quotient, int piece) {
  const auto [entry, is_new] = quotient.ties.try_emplace(piece);
  if (is_new) {
    listed_.clear();
    charge(quotient.board.list_ties(piece, listed_) / 2);
    sort_and_merge(listed_);
    entry->second = listed_;
    remember(quotient, 80 + 8 * listed_.size());
    charge(20 + 3 * listed_.size());
  }
  return entry->second;
}

const PursuitSearch::Move& PursuitSearch::move_of(Quotient& quotient, int piece) {
  const auto [entry, is_new] = quotient.moves.try_emplace(piece);
  Move& move = entry->second;
  if (!is_new) return move;
  const Board& old = quotient.board;
  scratch_.assign_quotient(old, piece, moved_);
  charge(30 + 3 * old.size() / 2);
  if (scratch_.overflowed()) return move;
  const uint64_t ahead = old.place(2 * piece), behind = old.binary() ? ahead : -ahead;
  bool has_twin = false;
  move.key = quotient.key;
  move.moved = static_cast<int>(moved_.size());
  listed_.clear();
  // A tie none of whose corners moved is old, and no landing revives it.
  for (int other : moved_)
    if (scratch_.is_zero(other)) {
      move.vanished.push_back(other);
      move.key += keys_[other];
      has_twin |= other != piece && (old.place(2 * other) == ahead || old.place(2 * other) == behind);
    } else if (listed_.size() <= most_ties) {
      charge(8 + scratch_.list_ties(other, listed_, marked_.data()) / 2);
      marked_[other] = true;
    }
  for (int other : moved_) marked_[other] = false;
  if (listed_.size() > most_ties) return move;
  scratch_.list_twins(listed_);
  const auto revive = [&](Corner corner, bool negative, Tie tie) {
    move.revivals.push_back({old.binary() ? corner : corner ^ negative, tie});
  };
  const auto fits = [&](Tie tie, uint64_t sum, uint64_t taken) {
    const uint64_t rest = old.plus(sum, taken);
    const auto closes = [&](int gone) { return rest == old.place(2 * gone) || rest == -old.place(2 * gone); };
    return !rest || (!corners_of(tie)[0] && std::any_of(move.vanished.begin(), move.vanished.end(), closes));
  };
  for (Tie tie : listed_) {
    const auto corners = corners_of(tie);
    const uint64_t sum = old.sum(tie);
    if (!corners[0] && (sum || has_twin)) move.revivals.push_back({sum != 0, tie});
    for (int place = 0; place < 3; ++place) {
      const Corner corner = corners[place];
      if (!corner) continue;
      const bool twice = corner == corners[(place + 1) % 3];
      if (fits(tie, sum, behind) || (twice && sum == 2 * ahead)) revive(corner, false, tie);
      if (fits(tie, sum, ahead) || (twice && sum == 2 * behind)) revive(corner, true, tie);
    }
  }
  sort_and_merge(move.revivals);
  move.legal = true;
  remember(quotient, 150 + 24 * move.revivals.size());
  charge(3 * listed_.size() + 4 * move.revivals.size());
  return move;
}

// Fills `gates_` with the ties that may be gates, piece by piece.
void PursuitSearch::list_gates(const Position& position) {
  const int size = position.quotient.board.size();
  const auto each_corner = [&](auto visit) {
    for (const auto* ties : {&std::as_const(position.quotient.given), &position.revived})
      for (Tie tie : *ties)
        for (Corner corner : corners_of(tie)) visit(corner >> 1, tie);
  };
  begin_.assign(size + 2, 0);
  each_corner([&](int piece, Tie) { ++begin_[piece + 2]; });
  for (int piece = 2; piece < size + 2; ++piece) begin_[piece] += begin_[piece - 1];
  gates_.resize(begin_.back());
  each_corner([&](int piece, Tie tie) { gates_[begin_[piece + 1]++] = tie; });
  charge(10 + size / 4 + gates_.size() / 3);
}

// As `StepFinder::grow`, among the ties of `gates_`.
bool PursuitSearch::grow(const Board& board, int seed, size_t most, Step& step) {
  std::vector<int>& members = step.members;
  members.clear();
  bool balanced = true, blocked = !instance_.model().free_basis;
  const auto admit = [&](int piece, int weight) {
    members.push_back(piece);
    weight_[piece] = weight;
    blocked &= !instance_.is_input(numbers_[piece]);
  };
  const auto hopeful = [&] { return members.size() <= most && (balanced || blocked); };
  const auto burden = [&](Corner corner) {
    return 4 * (begin_[corner / 2 + 1] - begin_[corner / 2]) + random_.below(6);
  };
  admit(seed, 1);
  for (size_t done = 0; done < members.size() && hopeful(); ++done)
    for (int place = begin_[members[done]]; place < begin_[members[done] + 1] && hopeful(); ++place) {
      charge(2);
      const int gap = imbalance(board, gates_[place], weight_);
      if (!gap) continue;
      int inside = 0, outside = 0;
      Corner others[3];
      for (Corner corner : corners_of(gates_[place]))
        if (weight_[corner >> 1])
          ++inside;
        else if (corner)
          others[outside++] = corner;
      if (inside > 1 && (blocked || !outside || std::abs(gap) > 64)) {
        balanced = false;
        continue;
      }
      if (outside == 2) {
        balanced &= others[0] != others[1];
        const int first_burden = burden(others[0]);
        if (first_burden >= burden(others[1])) others[0] = others[1];
      }
      admit(others[0] >> 1, board.binary() || others[0] & 1 ? gap : -gap);
    }
  const bool found = hopeful() && (blocked || !board.is_linear(members, weight_));
  step.rule = blocked ? Rule::blocked : Rule::loose;
  step.weights.clear();
  for (int member : members) step.weights.push_back(std::exchange(weight_[member], 0));
  return found;
}

// The pieces that the closure does not reach, which are blocked.
bool PursuitSearch::unreached(const Board& board, Step& step) {
  if (instance_.model().free_basis) return false;
  step = {Rule::blocked, {}, {}, {}};
  for (int piece = 1; piece < board.size(); ++piece)
    if (!board.is_zero(piece) && !instance_.is_input(numbers_[piece])) {
      step.members.push_back(piece);
      marked_[piece] = true;
    }
  const auto reach = [&](int piece) {
    charge(1);
    for (int place = begin_[piece]; place < begin_[piece + 1] && marked_[piece]; ++place) {
      const auto [first, second, third] = corners_of(gates_[place]);
      marked_[piece] = marked_[first >> 1] + marked_[second >> 1] + marked_[third >> 1] > 1;
    }
    return !marked_[piece];
  };
  while (std::erase_if(step.members, reach)) continue;
  for (int member : step.members) marked_[member] = false;
  return !step.members.empty();
}

// The ties that would let a circuit pass the step's set by without an auxiliary.
std::vector<Tie> PursuitSearch::assumptions(Quotient& quotient, const Step& step) {
  const bool blocked = step.rule == Rule::blocked;
  for (size_t place = 0; place < step.members.size(); ++place)
    weight_[step.members[place]] = blocked ? 1 : step.weights[place];
  std::vector<Tie> assumed;
  for (int member : step.members)
    for (Tie tie : ties_at(quotient, member)) {
      const auto [first, second, third] = corners_of(tie);
      if (blocked ? weight_[first >> 1] + weight_[second >> 1] + weight_[third >> 1] == 1
                  : imbalance(quotient.board, tie, weight_) != 0)
        assumed.push_back(tie);
    }
  for (int member : step.members) weight_[member] = 0;
  if (step.members.size() > 1) sort_and_merge(assumed);
  charge(8 + assumed.size());
  return assumed;
}

// How much room these ties take from further steps: most where they reach pieces that had few gates.
int PursuitSearch::harm(std::span<const Revival> revivals) {
  int total = 0;
  for (const Revival& revival : revivals)
    for (Corner corner : corners_of(revival.tie)) {
      const int piece = corner >> 1, gates = begin_[piece + 1] - begin_[piece] + ++weight_[piece];
      if (piece && gates < 4) total += gate_harm[gates];
    }
  for (const Revival& revival : revivals)
    for (Corner corner : corners_of(revival.tie)) weight_[corner >> 1] = 0;
  charge(1 + revivals.size());
  return total + tie_harm * static_cast<int>(revivals.size());
}

template <class Revivals, class Visit>
static void each_landing(const Revivals& revivals, Visit&& visit) {
  for (size_t from = 0, to = 0; from < revivals.size(); from = to) {
    while (to < revivals.size() && revivals[to].landing == revivals[from].landing) ++to;
    visit(std::span(revivals).subspan(from, to - from));
  }
}

int PursuitSearch::harm_of_move(Quotient& quotient, int piece) {
  const Move& move = move_of(quotient, piece);
  if (!move.legal) return 1 << 20;
  int worst = 0;
  each_landing(move.revivals, [&](auto revivals) { worst = std::max(worst, harm(revivals)); });
  const int total = worst_landing_score * worst + harm(move.revivals) + moved_score * move.moved +
                    vanishing_score * (static_cast<int>(move.vanished.size()) - 1);
  past_harm_[piece] += (total - past_harm_[piece]) / 4;
  return total;
}

// The most promising sets, the best first.
std::vector<PursuitSearch::Option> PursuitSearch::options(const Position& position, int gain, size_t wanted) {
  Quotient& quotient = position.quotient;
  const Board& board = quotient.board;
  list_gates(position);
  std::vector<Option> found;
  Step step;
  const auto keep = [&] {
    for (const Option& other : found)
      if (step.members.size() > 1 &&
          std::is_permutation(step.members.begin(), step.members.end(), other.step.members.begin(),
                              other.step.members.end()))
        return;
    Option& option = found.emplace_back(Option{step, assumptions(quotient, step)});
    const int members = static_cast<int>(step.members.size());
    const int assumed = static_cast<int>(option.assumed.size());
    option.score = member_score * members + (gain == 1 ? 8 * member_score : assumption_score) * assumed;
    if (gain > 1) option.score += mean(step, past_harm_);
  };
  for (const bool alone : {true, false}) {
    if (found.size() >= wanted) break;
    const size_t most = gain == 1 ? largest_last_set : largest_set;
    for (int seed = 1; seed < board.size(); ++seed) {
      const size_t gates = begin_[seed + 1] - begin_[seed];
      if (board.is_zero(seed) || alone != !gates || gates >= most || !grow(board, seed, most, step)) continue;
      keep();
      if (gain == 1 && (found.back().assumed.empty() || (!alone && found.size() > 3))) break;
    }
  }
  if (gain == 1 && found.empty() && unreached(board, step)) keep();
  const auto keep_best = [&](size_t count) {
    std::stable_sort(found.begin(), found.end(),
                     [](auto& one, auto& other) { return one.score < other.score; });
    found.resize(std::min(found.size(), count));
  };
  keep_best(wanted + shortlist);
  if (gain > 1)
    for (Option& option : found) {
      option.score -= mean(option.step, past_harm_);
      int worst = 0;
      Step& set = option.step;
      // The member that is likeliest to fail goes first.
      for (size_t place = 0; place < set.members.size(); ++place)
        if (const int each = harm_of_move(quotient, set.members[place]); each > worst) {
          worst = each;
          std::swap(set.members[0], set.members[place]);
          std::swap(set.weights[0], set.weights[place]);
        }
      option.score += worst;
    }
  keep_best(wanted);
  return found;
}

PursuitSearch::StrategyPointer PursuitSearch::recall(const Position& position, int gain) {
  const auto& strategies = position.quotient.strategies;
  for (auto each = strategies.rbegin(); each != strategies.rend(); ++each) {
    const auto breaks = [&](Tie tie) { return charge(2), holds((*each)->assumed, tie); };
    if ((*each)->tree->gain >= gain && std::none_of(position.revived.begin(), position.revived.end(), breaks))
      return *each;
  }
  return nullptr;
}

Task<PursuitSearch::StrategyPointer> PursuitSearch::prove(Position position, int gain, int slack) {
  if (gain == 1) slack = 0;
  Quotient& quotient = position.quotient;
  const std::vector<Tie>& revived = position.revived;
  charge(15 + 2 * quotient.failures.size());
  quotient.last_use = instance_.ticks();
  quotient.highest_gain = std::max(quotient.highest_gain, gain);
  if (StrategyPointer known = recall(position, gain)) co_return known;
  for (const Failure& failure : quotient.failures)
    if (failure.gain <= gain && failure.slack >= slack &&
        std::includes(revived.begin(), revived.end(), failure.revived.begin(), failure.revived.end()))
      co_return nullptr;
  ran_out_ |= instance_.ticks() >= deadline_;
  if (ran_out_ || gain > std::min(quotient.board.dimension(), deepest_pursuit)) co_return nullptr;
  if (instance_.ticks() >= next_pause_) {
    next_pause_ = instance_.ticks() + 1000;
    co_await Pause{};
  }
  const size_t wanted = size_t{1} << std::min(slack, widest_slack);
  std::vector<Option> tried = options(position, gain, wanted + (slack ? spare_options : 0));
  std::vector<int> hopeless;  // a piece that fails in one set fails in all
  unsigned rank = 0;
  for (Option& option : tried) {
    if (ran_out_ || rank == wanted) break;
    const std::vector<int>& members = option.step.members;
    if (std::find_first_of(members.begin(), members.end(), hopeless.begin(), hopeless.end()) != members.end())
      continue;
    const int left = slack - static_cast<int>(std::bit_width(rank++));
    Tree tree{option.step, gain, {}, {}};
    for (int& member : tree.step.members) member = numbers_[member];
    bool proved = true;
    for (size_t part = 0; gain > 1 && proved && part < members.size(); ++part) {
      proved = co_await add_part(position, members[part], left, tree, option);
      if (!proved) hopeless.push_back(members[part]);
    }
    if (!proved) continue;
    // A remembered case may gain more than was asked.
    int least = tree.parts.empty() ? 0 : quotient.board.dimension();
    for (const Tree::Part& part : tree.parts)
      for (const TreePointer& each : part.cases) least = std::min(least, each->gain);
    tree.gain = least + 1;
    tree.pursues = true;
    sort_and_merge(option.assumed);
    for (int member : option.step.members) option.lookups += ties_at(quotient, member).size();
    const double held = static_cast<double>(option.assumed.size() + 1);
    tree.burden = tariff_.of_move(tree, static_cast<double>(option.lookups) + Tariff::lookups_to_hold * held);
    charge(20 + 4 * option.assumed.size());
    remember(quotient, 300 + 8 * option.assumed.size());
    co_return quotient.strategies.emplace_back(
        std::make_shared<Strategy>(Strategy{std::make_shared<Tree>(std::move(tree)), option.assumed}));
  }
  if (!ran_out_) quotient.failures.push_back({gain, slack, revived});
  remember(quotient, 60 + 8 * revived.size());
  co_return nullptr;
}

// Sends `piece` to zero and finds cases until no landing revives them all.
Task<bool> PursuitSearch::add_part(Position position, int piece, int slack, Tree& tree, Option& option) {
  const Board& old = position.quotient.board;
  const Move& move = move_of(position.quotient, piece);
  if (!move.legal) co_return false;
  const auto quotient = quotient_after(position.quotient, piece, move);
  const Board& board = quotient->board;
  if (board.overflowed()) co_return false;
  std::vector<Tie> inherited, revived;
  for (Tie tie : position.revived)
    if (const Tie image = board.image(tie)) inherited.push_back(image);
  sort_and_merge(inherited);

  std::vector<std::pair<int, std::span<const Revival>>> open;
  list_gates({*quotient, inherited});
  each_landing(move.revivals, [&](auto revivals) { open.emplace_back(harm(revivals), revivals); });
  std::stable_sort(open.begin(), open.end(), [](auto& one, auto& other) { return one.first > other.first; });
  if (open.empty()) open.emplace_back();
  std::vector<StrategyPointer> cases;
  while (!open.empty()) {
    revived = inherited;
    for (const Revival& revival : open.front().second) revived.push_back(revival.tie);
    sort_and_merge(revived);
    charge(10 + 2 * revived.size());
    const bool may_borrow = tree.gain > 2 && !(tree.parts.empty() && cases.empty());
    const int most = may_borrow ? std::min(slack + borrowed_slack, most_slack_) : slack;
    StrategyPointer answer;
    for (int each = slack; !answer && each <= most; ++each)
      answer = co_await prove({*quotient, revived}, tree.gain - 1, each);
    if (!answer || answer->tree->depth + 1 >= deepest_pursuit) co_return false;
    std::erase_if(open, [&](const auto& landing) {
      return std::none_of(landing.second.begin(), landing.second.end(), [&](const Revival& revival) {
        return charge(2), holds(answer->assumed, revival.tie);
      });
    });
    cases.push_back(answer);
  }

  Tree::Part part{{numbers_[piece]}, {}};
  std::vector<Tie>& assumed = option.assumed;
  for (const StrategyPointer& each : cases) {
    for (Tie tie : each->assumed) {
      const uint64_t sum = old.sum(tie);
      if (!sum) assumed.push_back(tie);
      if (const auto [zero, first, second] = corners_of(tie); !zero)
        for (int gone : move.vanished)
          for (Corner corner = 2 * gone; corner <= 2 * gone + !old.binary(); ++corner)
            if (!old.plus(sum, old.place(corner))) assumed.push_back(old.tie(corner, first, second));
    }
    charge(each->assumed.size());
    option.lookups += 1 + each->assumed.size() * (1 + move.vanished.size());
    tree.depth = std::max(tree.depth, each->tree->depth + 1);
    part.cases.push_back(each->tree);
  }
  tree.parts.push_back(std::move(part));
  co_return true;
}

}  // namespace cn122::lower
