// A circuit of limited depth as a set of directions, with the three-term relations among them.
//
// A node's level is the least depth at which the relations make it. No target's level may pass the limit, and
// what they pass the goal by is their excess. A removal only marks its nodes until it is committed, so
// undoing restores numbers.
#pragma once

#include "upper/direction_index.hpp"
#include "upper/point_index.hpp"
#include "upper/program.hpp"

namespace cn122 {

template <class Index>
class Layers {
 public:
  using Term = typename Index::Term;
  using Print = typename Index::Print;
  using Link = std::array<Wire, 2>;  // the other members of a relation, whose sum is its owner

  // Replaces the content by the directions of `program`. The limit is their depth, or goal + slack if more.
  void load(const BasicProgram<Term>& program, int goal, int slack, bool binary, Random& random);
  // The gates that the outputs need, each at its level. They are at most cost().
  BasicProgram<Term> program();

  int cost() const { return index_.size() - static_cast<int>(inputs_.size()) - removed_; }
  int limit() const { return limit_; }
  int64_t excess() const { return excess_; }
  bool binary() const { return binary_; }
  int range() const { return index_.range(); }
  bool holds(int node) const { return nodes_[node].level < absent; }
  bool is_auxiliary(int node) const { return holds(node) && !nodes_[node].pinned; }
  int level(int node) const { return nodes_[node].level; }
  // The level at which `link` makes its owner.
  int level(Link link) const { return 1 + std::max(level(node_of(link[0])), level(node_of(link[1]))); }
  // The deepest level at which the node is of use.
  int deadline(int node) const { return limit_ - !nodes_[node].pinned; }
  const std::vector<Link>& links(int node) const { return nodes_[node].links; }
  Index& index() { return index_; }

  // Adds a direction with at least `least` relations that an auxiliary can use. Gives its node, or -1.
  int insert(const Print& print, size_t least);
  // Removes an auxiliary, and those that then come too late, if every target keeps the limit and the excess
  // grows by at most `allowance`. Unless `thorough`, it gives up where many levels would change.
  bool try_remove(int node, int allowance, bool thorough = false);
  // Each ends a move, in which all insertions come before the removals.
  void commit();
  void roll_back();

  void spend(uint64_t ticks) { ticks_ += ticks; }
  uint64_t take_ticks() { return 2 * std::exchange(ticks_, 0); }

 private:
  static constexpr int absent = 1 << 28;

  struct Node {
    std::vector<Link> links;
    int level = absent;
    bool pinned = false;
  };
  struct Change {
    int node, level;
  };

  void gather_sums(const Print& print, int widest);
  int add_node(const Print& print);
  void relate(int node, Link link);
  void erase(int node);
  int least_level(int node) const;
  void assign_level(int node, int level);
  void set_level(int node, int level);
  void restore_levels(size_t mark);
  void lower_from(int node);
  bool starves_a_reader(int node) const;
  bool unsettle_from(int node, int allowance, size_t most);

  Index index_;
  std::vector<Node> nodes_;
  std::vector<Term> inputs_, outputs_;
  bool binary_ = false;
  int goal_ = 0, limit_ = 0, removed_ = 0;
  int64_t excess_ = 0;
  std::vector<Change> log_;
  std::vector<int> inserted_;
  uint64_t ticks_ = 0;

  // Scratch space, kept so that a move allocates nothing.
  std::vector<Link> sums_;
  std::vector<int> lowered_;
};

}  // namespace cn122
