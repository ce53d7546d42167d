// The plain walk on the transpose of a circuit, held to a goal for the depth of the circuit itself.
//
// A node of the transpose stands for the sum of what its readers stand for. So its level is the least n with
// 2^n >= 2^l1 + 2^l2 + ... over the levels of its readers, and those of the inputs are the outputs' depths.
#pragma once

#include "depth/prices.hpp"
#include "upper/walk.hpp"

namespace cn122 {

template <class Index>
class TransposedWalk {
 public:
  using Program = BasicProgram<typename Index::Term>;

  explicit TransposedWalk(uint64_t seed) : walk_(seed) {}

  // This and program() are on the circuit's own side.
  void load(const Program& program, int goal, bool binary);
  Program program();
  void explore(int moves, const Prices& prices);

  int range() const { return network_.range(); }
  uint64_t take_ticks() { return network_.take_ticks() + std::exchange(ticks_, 0); }

 private:
  static constexpr int unread = -1;

  struct Node {
    std::array<int, 2> operands = {-1, -1};
    int level = unread;
  };

  std::array<int, 2> operands(int node) const;
  int level_by_readers(int node) const;
  void note_gate(int node);
  void await_operands(int node);
  int64_t settle_levels();

  BasicWalk<Index> walk_;
  BasicNetwork<Index> network_;
  std::vector<Node> nodes_;
  std::vector<std::pair<int, Node>> log_;
  std::vector<int> awaited_;
  std::vector<uint8_t> is_awaited_;
  int inputs_ = 0, goal_ = 0;
  uint64_t ticks_ = 0;
};

}  // namespace cn122
