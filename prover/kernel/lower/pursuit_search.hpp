// Pursuits (docs/methods/lower-bounds.md, "Pursuits"): a game in which the prover sends a piece to zero, and
// the circuit answers with the landing of the one auxiliary that this loses.
//
// The search answers the most harmful landing first. That proof serves every landing that revives no tie
// which it assumes, and only the others need proofs of their own.
#pragma once

#include <memory>
#include <unordered_map>

#include "lower/board.hpp"
#include "lower/proof.hpp"
#include "lower/task.hpp"

namespace cn122::lower {

class PursuitSearch {
 public:
  struct Effort {
    uint64_t ticks;
    int slack;  // how far a line of play may stray from the most promising sets
  };

  PursuitSearch(Tariff tariff, size_t most_bytes, uint64_t seed)
      : tariff_(tariff), most_bytes_(most_bytes), random_(seed) {}

  // Whether the search can work on this instance at all: not over Q, and only in small numbers.
  static bool suits(const Instance& instance);

  // A proof of `excess` that begins with `chain`, or one of excess 0.
  Task<Proof> finish(const Instance& root, std::span<const Step> chain, int excess, Effort effort);

  // Whether the last search failed for want of ticks rather than of slack.
  bool ran_out() const { return ran_out_; }

 private:
  // A corner with the sign that the auxiliary has beside it. 0 and 1 land on zero: old twins, and new ones.
  using Landing = int;
  struct Revival {
    Landing landing;
    Tie tie;
    auto operator<=>(const Revival&) const = default;
  };
  // What sending one piece to zero does.
  struct Move {
    bool legal = false;
    int moved = 0;                  // how many pieces change their coordinates
    uint64_t key = 0;               // of the quotient
    std::vector<int> vanished;      // the pieces that go to zero
    std::vector<Revival> revivals;  // ascending
  };
  struct Strategy {
    TreePointer tree;
    std::vector<Tie> assumed;  // ascending
  };
  using StrategyPointer = std::shared_ptr<const Strategy>;
  struct Failure {
    int gain, slack;
    std::vector<Tie> revived;
  };
  struct Quotient {
    Board board;
    uint64_t key = 0;
    uint64_t last_use = 0;
    int highest_gain = 0;  // that was asked here
    size_t bytes = 0;
    std::vector<Tie> given;  // what has become of the instance's own triangles
    std::unordered_map<int, std::vector<Tie>> ties;
    std::unordered_map<int, Move> moves;
    std::vector<StrategyPointer> strategies;
    std::vector<Failure> failures;
  };
  struct Position {
    Quotient& quotient;
    const std::vector<Tie>& revived;  // ascending. These and the given ties may be gates
  };
  struct Option {
    Step step;
    std::vector<Tie> assumed;
    int score = 0;
    size_t lookups = 0;  // that a checker spends on it
  };

  bool start(const Instance& instance);
  std::shared_ptr<Quotient> quotient_after(const Quotient& old, int piece, const Move& move);
  void remember(Quotient& quotient, size_t bytes) { quotient.bytes += bytes, bytes_ += bytes; }
  void forget_least_useful();
  const std::vector<Tie>& ties_at(Quotient& quotient, int piece);
  const Move& move_of(Quotient& quotient, int piece);
  void list_gates(const Position& position);
  bool grow(const Board& board, int seed, size_t most, Step& step);
  bool unreached(const Board& board, Step& step);
  std::vector<Tie> assumptions(Quotient& quotient, const Step& step);
  int harm(std::span<const Revival> revivals);
  int harm_of_move(Quotient& quotient, int piece);
  std::vector<Option> options(const Position& position, int gain, size_t wanted);
  StrategyPointer recall(const Position& position, int gain);
  Task<StrategyPointer> prove(Position position, int gain, int slack);
  Task<bool> add_part(Position position, int piece, int slack, Tree& tree, Option& option);
  void charge(uint64_t ticks) const { instance_.charge(ticks); }

  Tariff tariff_;
  size_t most_bytes_, bytes_ = 0;
  Random random_;
  Instance instance_;
  std::vector<int> numbers_;  // of the pieces
  std::vector<uint64_t> keys_;
  std::shared_ptr<Quotient> root_;
  std::unordered_map<uint64_t, std::shared_ptr<Quotient>> quotients_;  // by the pieces that are zero
  Board scratch_;
  std::vector<Tie> gates_, listed_;
  std::vector<int> begin_, weight_, moved_, past_harm_;
  std::vector<uint8_t> marked_;
  uint64_t deadline_ = 0, next_pause_ = 0;
  int most_slack_ = 0;
  bool ran_out_ = false;
};

}  // namespace cn122::lower
